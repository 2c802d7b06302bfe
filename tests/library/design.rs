mod blocks;
mod interleaver;
mod sizing;

use std::sync::{Arc, Mutex};

use hypocode::Error;
use hypocode::design::{Design, SchemeSearch, SkipReason};
use hypocode::limits::{CancelToken, MemoryBudget, Resources};
use hypocode::prelude::*;
use num_traits::ToPrimitive;
use proptest::prelude::*;

use crate::naive::Block;
use crate::support::{
    any_hypotheses, assert_close, assert_refused, hypotheses, in_pool, probability, seeded,
};

fn search(message_len: usize, max_source_len: usize) -> SchemeSearch {
    SchemeSearch::new(
        message_len,
        max_source_len,
        &hypotheses("0.03", "0.35"),
        "0.05",
    )
    .unwrap()
}

fn exact_type_ii(scheme: &Scheme, hypotheses: &Hypotheses, limit: &Probability) -> Probability {
    let roc = OptimalModel::new(scheme).unwrap().roc(hypotheses).unwrap();
    roc.randomized_at(limit).unwrap().type_ii().clone()
}

/// Cancels once this many evaluations are reported.
fn cancelled_after(evaluations: u64) -> Resources {
    let token = CancelToken::new();
    Resources::new()
        .cancel_token(token.clone())
        .on_progress(move |progress| {
            if progress.stage() == "searching" && progress.done() >= evaluations {
                token.cancel();
            }
        })
}

#[track_caller]
fn assert_verified(design: &Design) {
    let exact = |scheme| exact_type_ii(scheme, design.hypotheses(), design.type_i());
    assert_eq!(design.type_ii(), &exact(design.scheme()));
    for other in design.runners_up() {
        assert_eq!(other.type_ii(), &exact(other.scheme()));
        assert!(design.type_ii() <= other.type_ii());
    }
    assert!(
        design
            .runners_up()
            .is_sorted_by_key(|other| other.type_ii())
    );
    assert!(design.type_ii() <= design.truncation().type_ii());
    assert!(design.type_ii() >= design.uncompressed().type_ii());
}

#[test]
fn a_seed_gives_one_design_on_any_number_of_threads() {
    let run = |seed| search(6, 16).evaluations(20_000).seed(seed).run().unwrap();
    let design = in_pool(1, || run(1));
    assert_eq!(design, in_pool(3, || run(1)));
    assert_ne!(design.scheme(), run(2).scheme());
    assert_eq!(
        design.scheme().to_string(),
        "quantize-binning by a (14,10) code and a (10,4) code"
    );
    assert_eq!(format!("{:.6}", design.type_ii()), "0.136041");
}

#[test]
fn a_short_search_beats_the_papers_encoder() {
    // With the optimal decider the paper's encoder has 0.0345 here.
    let design = search(11, 31).evaluations(200_000).run().unwrap();
    assert!(design.type_ii() < &probability("0.033"), "{design}");
    assert!(design.evaluations_used() <= 200_000);
}

#[test]
fn the_manuals_matrices_have_their_errors() {
    for (search, p0, limit, expected) in [
        ("default", "0.01", "0.05", "0.005143"),
        ("long", "0.01", "0.05", "0.004949"),
        ("default", "0.03", "0.05", "0.02785"),
        ("long", "0.03", "0.05", "0.02637"),
        ("default", "0.03", "0.01", "0.07848"),
        ("long", "0.03", "0.01", "0.07795"),
    ] {
        let code = |role: &str| {
            let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/designs");
            let matrix =
                hypocode::io::read_matrix(format!("{folder}/{search}-{p0}-{limit}-{role}.txt"));
            LinearCode::from_generator(&matrix.unwrap()).unwrap()
        };
        let scheme = Scheme::quantize_binning(code("quantizer"), code("binning")).unwrap();
        let type_ii = exact_type_ii(&scheme, &hypotheses(p0, "0.35"), &probability(limit));
        assert_eq!((scheme.message_len(), scheme.source_len()), (11, 31));
        assert_eq!(format!("{type_ii:.4}"), expected);
    }
}

#[test]
fn a_tiny_search_finds_the_best_of_all_schemes() {
    let (hypotheses, limit) = (hypotheses("0.03", "0.35"), probability("0.05"));
    let code = |entries: usize, rows: usize, length: usize| {
        let entry = |row, column| entries >> (row * length + column) & 1 == 1;
        LinearCode::from_parity_check(
            &hypocode::gf2::BitMatrix::from_fn(rows, length, entry).unwrap(),
        )
        .unwrap()
    };
    let mut least = Probability::one();
    for quantizer in (0..1 << 8).map(|entries| code(entries, 2, 4)) {
        let length = quantizer.dimension();
        for binning_code in (0..1 << (2 * length)).map(|entries| code(entries, 2, length)) {
            let scheme = Scheme::quantize_binning(quantizer.clone(), binning_code).unwrap();
            least = least.min(exact_type_ii(&scheme, &hypotheses, &limit));
        }
    }
    assert_eq!(search(2, 4).run().unwrap().type_ii(), &least);
}

#[test]
fn simulating_the_decider_confirms_the_errors() {
    let design = search(5, 14).evaluations(20_000).run().unwrap();
    let simulation = Simulation::new(design.hypotheses()).trials(200_000);
    let report = simulation
        .run(design.scheme(), &design.decider().unwrap())
        .unwrap();
    assert_close(report.type_i().value(), 0.05, 0.04);
    assert_close(report.type_ii().value(), design.type_ii().to_f64(), 0.02);
}

#[test]
fn faint_noise_uses_a_long_word() {
    let search = SchemeSearch::new(3, 300, &hypotheses("0.0005", "0.01"), "0.05").unwrap();
    let design = search.evaluations(20_000).run().unwrap();
    assert_verified(&design);
    assert!(design.scheme().source_len() > 100, "{design}");
    assert!(design.type_ii().to_f64() < design.truncation().type_ii().to_f64() / 2.0);
}

#[test]
fn progress_counts_the_evaluations() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let seen = reports.clone();
    let resources = Resources::new().on_progress(move |progress| {
        if progress.stage() == "searching" {
            seen.lock()
                .unwrap()
                .push((progress.done(), progress.total()));
        }
    });
    let design = search(4, 12)
        .evaluations(10_000)
        .resources(resources)
        .run()
        .unwrap();
    let reports = reports.lock().unwrap();
    assert!(reports.is_sorted() && reports.len() > 100);
    assert_eq!(reports.last(), Some(&(design.evaluations_used(), 10_000)));
}

#[test]
fn a_cancelled_search_returns_its_best_so_far() {
    let run = |after| {
        search(6, 14)
            .evaluations(20_000_000)
            .resources(cancelled_after(after))
            .run()
            .unwrap()
    };
    let (at_once, later) = (run(0), run(30_000));
    assert_eq!(at_once.scheme(), &Scheme::truncation(6).unwrap());
    assert!(later.type_ii() < at_once.type_ii());
    for design in [at_once, later] {
        assert!(design.was_cancelled() && design.evaluations_used() < 2_000_000);
        assert!(design.to_string().contains("cancelled after"));
        assert_verified(&design);
    }
}

#[test]
fn schemes_too_large_are_named() {
    let run = |bytes| {
        let resources = Resources::new().memory_budget(MemoryBudget::from_bytes(bytes));
        search(6, 40)
            .evaluations(5_000)
            .resources(resources)
            .run()
            .unwrap()
    };
    let skipped = |design: &Design| -> Vec<_> {
        let entries = design.skipped().iter();
        entries
            .map(|entry| (entry.reason(), entry.subcode_redundancies()))
            .collect()
    };
    let roomy = run(1 << 24);
    assert_eq!(
        skipped(&roomy),
        [(SkipReason::Cost, 16..=19), (SkipReason::Memory, 20..=40)]
    );
    assert!(
        roomy.to_string().ends_with(
            "skipped for memory: schemes with n from 20 to 40 and n − m + k from 20 to 40"
        )
    );

    let none = run(0);
    assert_eq!(skipped(&none), [(SkipReason::Memory, 1..=40)]);
    assert_eq!(none.scheme(), &Scheme::truncation(6).unwrap());
}

#[test]
fn a_message_too_long_for_tables_is_cut_short() {
    let search = SchemeSearch::new(40, 200, &hypotheses("0.001", "0.02"), "0.05").unwrap();
    let design = search.evaluations(5_000).run().unwrap();
    assert!(design.scheme().message_len() < 20 && design.type_ii() < design.truncation().type_ii());
    assert_eq!(design.truncation().scheme().message_len(), 40);
}

#[test]
fn nothing_is_searched_when_every_bit_can_be_sent() {
    let design = search(usize::MAX, 9).run().unwrap();
    assert_eq!(
        (design.scheme(), design.evaluations_used()),
        (&Scheme::truncation(9).unwrap(), 0)
    );
}

#[test]
fn bad_requests_are_refused() {
    let usual = hypotheses("0.03", "0.35");
    assert_refused!(
        SchemeSearch::new(0, 9, &usual, 0.05),
        Error::InvalidArgument { .. },
        "must be sent"
    );
    assert_refused!(
        SchemeSearch::new(3, 0, &usual, 0.05),
        Error::InvalidArgument { .. },
        "must be observed"
    );
    assert_refused!(
        SchemeSearch::new(3, usize::MAX, &usual, 0.05),
        Error::LimitExceeded { .. },
        "4096"
    );
    assert_refused!(
        SchemeSearch::new(3, 9, &usual, -0.05),
        Error::InvalidProbability { .. },
        "-0.05"
    );
    assert_refused!(
        search(3, 9).evaluations(0).run(),
        Error::InvalidArgument { .. },
        "at least one"
    );
    assert_refused!(
        search(3, 9).evaluations(u64::MAX).run(),
        Error::LimitExceeded { .. },
        "fewer"
    );
    let long_fractions = SchemeSearch::new(3, 4096, &hypotheses("1e-900", "0.35"), 0.05).unwrap();
    assert_refused!(
        long_fractions.run(),
        Error::LimitExceeded { .. },
        "fewer digits"
    );
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_budget_gives_a_verified_design_within_it(
        message_len in 1..6_usize,
        max_source_len in 1..14_usize,
        hypotheses in any_hypotheses(),
        limit in prop::sample::select(&["0", "1e-30", "1e-4", "0.05", "0.05", "1/2", "1"]),
        evaluations in prop_oneof![1..400_u64, 400..4_000_u64],
    ) {
        let search = SchemeSearch::new(message_len, max_source_len, &hypotheses, limit).unwrap();
        let design = search
            .evaluations(evaluations)
            .seed(evaluations)
            .run()
            .unwrap();
        assert_verified(&design);
        let scheme = design.scheme();
        prop_assert!(scheme.message_len() <= message_len && scheme.source_len() <= max_source_len);
        prop_assert!(design.evaluations_used() <= evaluations && !design.was_cancelled());
        prop_assert_eq!(design.type_i(), &probability(limit));
        if scheme.source_len() <= 5 {
            let expected =
                Block::new(scheme).optimal_type_ii(&hypotheses, &design.type_i().to_fraction());
            assert_close(design.type_ii().to_f64(), expected.to_f64().unwrap(), 1e-6);
        }
    }
}
