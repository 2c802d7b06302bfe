use std::collections::BTreeMap;

use hypocode::Error;
use hypocode::analysis::SyndromeStatistic;
use hypocode::design::{BlockDesign, BlockSearch, SchemeSearch, SkipReason};
use hypocode::limits::{MemoryBudget, Resources};
use hypocode::prelude::*;
use proptest::prelude::*;

use super::cancelled_after;
use crate::naive::to_bits;
use crate::support::{
    any_hypotheses, assert_agrees, assert_close, assert_refused, hypotheses, in_pool, probability,
    seeded,
};

fn search(sent: usize, observed: usize, [p0, p1, type_i]: [&str; 3]) -> BlockSearch {
    BlockSearch::new(sent, observed, &hypotheses(p0, p1), type_i).unwrap()
}

/// Its best scheme is several short blocks with a quantizer.
fn usual_search() -> BlockSearch {
    search(30, 56, ["0.04", "0.4", "0.01"]).evaluations(30_000)
}

#[track_caller]
fn assert_simulation_agrees(design: &BlockDesign, trials: u64) {
    let simulation = Simulation::new(design.hypotheses()).trials(trials);
    let report = simulation
        .run(design.scheme(), &design.decider().unwrap())
        .unwrap();
    assert_agrees(report.type_i(), design.type_i().to_f64());
    assert_agrees(report.type_ii(), design.type_ii().to_f64());
}

/// The chances of each whole number under H0 and under H1.
type Laws = BTreeMap<i64, [f64; 2]>;

fn add_to(laws: &mut Laws, value: i64, [null, alternative]: [f64; 2]) {
    let [old_null, old_alternative] = laws.get(&value).copied().unwrap_or_default();
    laws.insert(value, [old_null + null, old_alternative + alternative]);
}

fn sum_of_copies(one: &Laws, count: usize, most: i64) -> Laws {
    let mut sum = Laws::from([(0, [1.0, 1.0])]);
    for _ in 0..count {
        for (value, masses) in std::mem::take(&mut sum) {
            for (step, chances) in one {
                let product = [masses[0] * chances[0], masses[1] * chances[1]];
                add_to(&mut sum, (value + step).min(most), product);
            }
        }
    }
    sum
}

/// For each y of the first block, its chances given that the message is all zeros. Every other
/// message gives the same chances, for y shifted by a codeword.
fn chances_of_y(design: &BlockDesign) -> Vec<[f64; 2]> {
    let (scheme, len) = (design.scheme(), design.scheme().block_len());
    let sends_zeros = |&x: &u128| {
        let message = scheme.encode(&to_bits_padded(x, scheme.source_len()));
        message.unwrap().not_any()
    };
    let cell: Vec<u128> = (0..1 << len).filter(sends_zeros).collect();
    let chance = |y: u128, level: &Probability| {
        let (flip, keep) = (level.to_f64(), level.complement().to_f64());
        let flips = cell.iter().map(|x| (x ^ y).count_ones() as i32);
        let total: f64 = flips
            .map(|flips| flip.powi(flips) * keep.powi(len as i32 - flips))
            .sum();
        total / cell.len() as f64
    };
    let levels = [design.hypotheses().p0(), design.hypotheses().p1()];
    (0..1 << len)
        .map(|y| levels.map(|level| chance(y, level)))
        .collect()
}

fn to_bits_padded(word: u128, len: usize) -> BitVec {
    let mut bits = to_bits(word, len.min(64));
    bits.resize(len, false);
    bits
}

/// Holds the errors against a convolution of the decider's own scores, and against the optimum.
#[track_caller]
fn assert_convolution_agrees(design: &BlockDesign) {
    let (scheme, decider) = (design.scheme(), design.decider().unwrap());
    let (blocks, statistic) = (scheme.block_count(), decider.statistic());
    let message = BitVec::repeat(false, scheme.message_len());
    let value = |y| {
        statistic
            .evaluate(&message, &to_bits_padded(y, scheme.source_len()))
            .unwrap() as i64
    };
    let of_the_others = value(0) - value(0) / blocks as i64;
    let (mut scores, mut ratios) = (Laws::new(), Laws::new());
    for (y, chances) in (0..).zip(chances_of_y(design)) {
        add_to(&mut scores, value(y) - of_the_others, chances);
        if chances[0] > 0.0 {
            let log_ratio = (chances[1] / chances[0]).ln().max(-1e4);
            add_to(&mut ratios, (100.0 * log_ratio).round() as i64, chances);
        }
    }

    let (mut type_i, mut type_ii) = (0.0, 0.0);
    for (sum, [null, alternative]) in sum_of_copies(&scores, blocks, statistic.max_value() as i64) {
        let accepted = match sum.cmp(&(decider.threshold() as i64)) {
            std::cmp::Ordering::Less => Probability::one(),
            std::cmp::Ordering::Equal => decider.acceptance_at_threshold().clone(),
            std::cmp::Ordering::Greater => Probability::zero(),
        };
        type_i += null * accepted.complement().to_f64();
        type_ii += alternative * accepted.to_f64();
    }
    assert_close(type_i, design.type_i().to_f64(), 1e-9);
    assert_close(type_ii, design.type_ii().to_f64(), 1e-9);

    let (mut unspent, mut optimum) = (design.type_i().to_f64(), 0.0);
    for [null, alternative] in sum_of_copies(&ratios, blocks, i64::MAX).into_values().rev() {
        let rejected = unspent.min(null);
        optimum += alternative * (1.0 - rejected / null);
        unspent -= rejected;
    }
    assert!(
        type_ii <= 1.03 * optimum + 1e-15 * type_ii.max(1e-100),
        "{optimum:e} for {design}"
    );
}

/// The least Type-II error of parities of one width, whichever way their test must point.
fn parities_type_ii(width: usize, count: usize, design: &BlockDesign) -> Probability {
    let scheme = Scheme::parities(width, count).unwrap();
    let scores = SyndromeStatistic::block_scores(&scheme, design.hypotheses()).unwrap();
    let roc = ExactModel::for_statistic(&scores)
        .unwrap()
        .roc(design.hypotheses())
        .unwrap();
    roc.randomized_at(design.type_i())
        .unwrap()
        .type_ii()
        .clone()
}

#[test]
fn short_searches_come_close_to_independent_designs() {
    // The best parities, and the best scheme that an independent annealing found.
    for (sent, observed, problem, width, parities, best) in [
        (32, 1_000, ["0.02", "0.1", "0.05"], 6, "0.02449", 0.02074),
        (64, 256, ["0.05", "0.3", "0.001"], 2, "0.0005449", 0.0003866),
        (40, 96, ["0.04", "0.4", "0.01"], 2, "6.049e-5", 1.821e-5),
        (256, 65_536, ["0.03", "0.06", "0.01"], 9, "0.01094", 0.01094),
    ] {
        let design = search(sent, observed, problem)
            .evaluations(300_000)
            .run()
            .unwrap();
        assert_eq!(
            design.parities().scheme(),
            &Scheme::parities(width, sent).unwrap()
        );
        assert_eq!(format!("{:.4}", design.parities().type_ii()), parities);
        assert!(design.type_ii().to_f64() < 1.05 * best, "{design}");

        assert_simulation_agrees(&design, 100_000);
    }
}

#[test]
fn each_kind_of_design_says_what_its_decider_does_at_another_level() {
    let one_block = search(4, 12, ["0.01", "0.35", "0.05"]).evaluations(20_000);
    let parities = search(300, 9_000, ["0.03", "0.06", "0.01"]).evaluations(1);
    for (search, blocks) in [
        (usual_search(), 2..30),
        (one_block, 1..2),
        (parities, 300..301),
    ] {
        let design = search.run().unwrap();
        assert!(blocks.contains(&design.scheme().block_count()), "{design}");
        let [p0, p1] = [design.hypotheses().p0(), design.hypotheses().p1()];
        assert_eq!(&design.acceptance_under(p1).unwrap(), design.type_ii());
        assert_eq!(
            design.acceptance_under(p0).unwrap(),
            design.type_i().complement()
        );
        let simulated = Simulation::new(design.hypotheses())
            .trials(20_000)
            .acceptance_under(design.scheme(), &design.decider().unwrap(), "0.05");
        let exact = design.acceptance_under("0.05").unwrap();
        assert_agrees(simulated.unwrap(), exact.to_f64());
    }
}

#[test]
fn a_seed_gives_one_block_design_on_any_number_of_threads() {
    let design = in_pool(1, || usual_search().seed(1).run().unwrap());
    assert_eq!(design, in_pool(3, || usual_search().seed(1).run().unwrap()));
    assert_eq!(
        format!("{}: {:.6}", design.scheme(), design.type_ii()),
        "binning by a (11,1) code, in 3 blocks: 0.000531552"
    );
    assert_convolution_agrees(&design);
}

#[test]
fn by_default_it_is_no_worse_than_the_search_for_one_block() {
    let problem = hypotheses("0.03", "0.35");
    let single = SchemeSearch::new(3, 10, &problem, "0.05")
        .unwrap()
        .run()
        .unwrap();
    let design = search(3, 10, ["0.03", "0.35", "0.05"]).run().unwrap();
    assert_eq!(
        (design.scheme(), design.errors()),
        (single.scheme(), single.errors())
    );
    assert_eq!(&design.uncompressed().unwrap(), single.uncompressed());
    assert_eq!(design.lower_bound(), single.lower_bound());
}

#[test]
fn a_design_takes_a_longer_word_in_one_step() {
    for search in [
        usual_search(),
        usual_search().evaluations(1),
        search(4, 12, ["0.01", "0.35", "0.05"]).evaluations(5_000),
    ] {
        let design = search.run().unwrap().with_source_len(100).unwrap();
        assert_eq!(design.scheme().source_len(), 100);
        assert_simulation_agrees(&design, 50_000);
    }
}

#[test]
fn errors_below_the_range_of_floats_are_still_improved() {
    let design = search(120, 240, ["1e-9", "0.9999", "1e-20"])
        .evaluations(30_000)
        .run()
        .unwrap();
    assert!(design.parities().type_ii().log10() < -330.0, "{design}");
    assert!(design.type_ii() < design.parities().type_ii(), "{design}");
}

#[test]
fn thousands_of_bits_are_sent_as_parities() {
    let resources = Resources::new().memory_budget(MemoryBudget::from_mebibytes(16));
    let search = search(5_000, 65_536, ["0.03", "0.035", "0.01"]).resources(resources);
    let design = search.run().unwrap();
    assert_eq!(design.scheme().block_count(), 5_000);
    assert_eq!(
        (design.scheme(), design.evaluations_used()),
        (design.parities().scheme(), 0)
    );
    assert!(design.type_ii() < design.truncation().type_ii());
    assert!(
        design
            .to_string()
            .contains("skipped for cost: repeated blocks")
    );
}

#[test]
fn noise_near_one_can_favour_even_parities() {
    let design = search(20, 2_000, ["0.98", "0.999", "0.05"])
        .evaluations(1)
        .run()
        .unwrap();
    let least = (1..=100)
        .map(|width| parities_type_ii(width, 20, &design))
        .min();
    assert_eq!(Some(design.parities().type_ii()), least.as_ref());
    let simulation = Simulation::new(design.hypotheses()).trials(20_000);
    let report = simulation
        .run(design.scheme(), &design.decider().unwrap())
        .unwrap();
    assert_agrees(report.type_i(), 0.05);
    assert_agrees(report.type_ii(), design.type_ii().to_f64());
}

#[test]
fn a_cancel_or_a_small_budget_still_gives_the_best_parities() {
    let run = |resources| {
        usual_search()
            .evaluations(1_000_000)
            .resources(resources)
            .run()
            .unwrap()
    };
    let (at_once, later) = (run(cancelled_after(0)), run(cancelled_after(100_000)));
    assert_eq!(at_once.scheme(), at_once.parities().scheme());
    assert!(later.type_ii() < at_once.type_ii() && later.evaluations_used() < 200_000);
    assert!(at_once.was_cancelled() && later.to_string().contains("cancelled after"));

    let cramped = run(Resources::new().memory_budget(MemoryBudget::from_bytes(0)));
    assert_eq!(cramped.scheme(), at_once.scheme());
    assert!(cramped.skipped()[0].is_repeated());
    assert_eq!(cramped.skipped()[0].reason(), SkipReason::Memory);
}

#[test]
fn words_whose_fractions_are_too_long_are_named() {
    let design = search(30, 65_536, ["1e-30", "0.1", "0.05"])
        .evaluations(1)
        .run()
        .unwrap();
    // The denominator of 10^-30 has 100 bits.
    assert_eq!(
        design.skipped().last().unwrap().source_lens(),
        10_486..=65_536
    );
    assert_refused!(
        design.uncompressed(),
        Error::LimitExceeded { .. },
        "fewer digits"
    );
}

#[test]
fn bad_requests_for_blocks_are_refused() {
    let usual = hypotheses("0.03", "0.35");
    assert_refused!(
        BlockSearch::new(0, 9, &usual, 0.05),
        Error::InvalidArgument { .. },
        "must be sent"
    );
    assert_refused!(
        BlockSearch::new(3, 65_537, &usual, 0.05),
        Error::LimitExceeded { .. },
        "65536"
    );
    assert_refused!(
        usual_search().evaluations(0).run(),
        Error::InvalidArgument { .. },
        "at least one"
    );
    assert_refused!(
        search(4_000, 9_000, ["1e-900", "0.3", "0.05"]).run(),
        Error::LimitExceeded { .. },
        "fewer digits"
    );
}

#[test]
fn the_search_for_one_block_says_when_parities_are_better() {
    let run = |sent, observed| {
        let search = SchemeSearch::new(sent, observed, &hypotheses("0.02", "0.1"), "0.05");
        search.unwrap().evaluations(5_000).run().unwrap()
    };
    let long = run(32, 1_000);
    assert_eq!(
        long.better_parities().unwrap().scheme(),
        &Scheme::parities(6, 32).unwrap()
    );
    assert!(
        long.to_string()
            .contains("32 plain parities of 6 bits do better"),
        "{long}"
    );
    let short = run(4, 6);
    assert!(short.better_parities().is_none() && !short.to_string().contains("parities"));
}

#[test]
fn runners_up_that_lose_to_truncation_are_marked() {
    let search = SchemeSearch::new(18, 20, &hypotheses("0.2", "0.5"), "0.05").unwrap();
    let design = search.evaluations(20_000).run().unwrap();
    let losers = (design.runners_up().iter())
        .filter(|other| other.type_ii() > design.truncation().type_ii());
    let marks = design.to_string().matches("worse than truncation").count();
    assert!(marks > 0 && marks == losers.count(), "{design}");
}

#[cfg(feature = "serde")]
mod stored {
    use hypocode::io::{from_json, to_json};

    use super::*;

    const FIXTURE: &str = include_str!("../../fixtures/stored/v1/block_design.json");

    #[test]
    fn a_loaded_design_has_the_same_decider() {
        let (loaded, fresh): (BlockDesign, _) =
            (from_json(FIXTURE).unwrap(), usual_search().run().unwrap());
        assert_eq!(loaded, fresh);
        let identity = |design: &BlockDesign| design.decider().unwrap().identity().unwrap();
        assert_eq!(identity(&loaded), identity(&fresh));

        let parities = usual_search().evaluations(1).run().unwrap();
        for design in [
            fresh.with_source_len(99).unwrap(),
            parities.with_source_len(99).unwrap(),
        ] {
            assert_eq!(
                from_json::<BlockDesign>(to_json(&design).unwrap()).unwrap(),
                design
            );
            let bytes = postcard::to_allocvec(&design).unwrap();
            assert_eq!(postcard::from_bytes::<BlockDesign>(&bytes).unwrap(), design);
        }
    }

    #[test]
    fn an_edited_design_is_refused() {
        for (old, new, words) in [
            (
                "\"max_message_len\": 30",
                "\"max_message_len\": 20",
                "more bits",
            ),
            (
                "\"max_source_len\": 56",
                "\"max_source_len\": 70000",
                "no search",
            ),
            ("1/100", "1/101", "limit"),
            ("\"2/5\"", "\"1/2\"", "out of order"),
        ] {
            let text = FIXTURE.replacen(old, new, 1);
            assert_refused!(
                from_json::<BlockDesign>(text),
                Error::InvalidJson { .. },
                words
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_budget_gives_true_errors_and_beats_all_parities(
        sent in prop_oneof![1..6_usize, 25..32_usize],
        observed in 1..56_usize,
        hypotheses in any_hypotheses(),
        limit in prop::sample::select(&["0", "1e-30", "1e-4", "0.05", "0.05", "1/2", "0.9", "1"]),
        evaluations in prop_oneof![1 => 1..400_u64, 4 => 8_000..12_000_u64],
    ) {
        let search = BlockSearch::new(sent, observed, &hypotheses, limit).unwrap();
        let design = search.evaluations(evaluations).seed(evaluations).run().unwrap();
        let scheme = design.scheme();
        prop_assert!(scheme.message_len() <= sent && scheme.source_len() <= observed);
        prop_assert!(design.evaluations_used() <= evaluations && !design.was_cancelled());
        prop_assert_eq!(design.type_i(), &probability(limit));
        for width in 1..=observed {
            let rival = parities_type_ii(width, sent.min(observed / width), &design);
            prop_assert!(design.type_ii().to_f64() <= rival.to_f64() * (1.0 + 1e-9), "{width}: {design}");
        }
        if scheme.block_len() <= 12 {
            assert_convolution_agrees(&design);
        }
    }
}
