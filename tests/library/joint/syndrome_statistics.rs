//! Statistics on the syndrome, against enumeration and against the optimum.

use std::sync::atomic::{AtomicUsize, Ordering};

use hypocode::Error;
use hypocode::analysis::SyndromeStatistic;
use hypocode::limits::{CancelToken, MemoryBudget, Resources};
use hypocode::num_rational::BigRational;
use hypocode::prelude::*;
use proptest::prelude::*;

use super::enumeration::Enumeration;
use super::strategies::{any_limit, any_scheme};
use crate::naive::{Block, to_bits, to_word};
use crate::support::{
    any_hypotheses, assert_agrees, assert_close, assert_refused, hypotheses, in_pool,
    papers_scheme, scheme, seeded,
};

/// It differs between the words of one coset, as a careless function would.
fn scrambled(word: &BitSlice, salt: u128, max_value: usize) -> usize {
    (((to_word(word) + salt) * 0x9e37_79b9) >> 13) as usize % (max_value + 1)
}

fn scores_type_ii(scheme: &Scheme, hypotheses: &Hypotheses, type_i: &Probability) -> Probability {
    let scores = SyndromeStatistic::block_scores(scheme, hypotheses).unwrap();
    let model = ExactModel::for_statistic(&scores).unwrap();
    let point = model.randomized_at(hypotheses, type_i).unwrap();
    point.type_ii().clone()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_function_has_the_errors_that_enumeration_gives(
        scheme in any_scheme(6),
        hypotheses in any_hypotheses(),
        max_value in prop::sample::select(vec![0, 1, 2, 15, 70, 300]),
        salt in 0..1000_u128,
        limit in any_limit(),
    ) {
        let function = |word: &BitSlice| Ok(scrambled(word, salt, max_value));
        let statistic = SyndromeStatistic::from_fn(&scheme, max_value, function).unwrap();
        let model = ExactModel::for_statistic(&statistic).unwrap();
        let roc = model.roc(&hypotheses).unwrap();
        let found: Vec<_> = roc.points().iter().map(|point| point.errors().clone()).collect();
        prop_assert_eq!(found, Enumeration::new(&scheme, None, &(&hypotheses).into()).roc_of(&statistic));
        prop_assert_eq!(model.randomized_at(&hypotheses, &limit).unwrap(), roc.randomized_at(&limit).unwrap());
    }

    #[test]
    fn the_distance_as_a_function_has_the_roc_of_the_distance_test(
        block in scheme(12),
        blocks in 1..4_usize,
        hypotheses in any_hypotheses(),
    ) {
        let (scheme, subcode) = (block.repeated(blocks).unwrap(), Block::new(&block).bin(0));
        let statistic = SyndromeStatistic::from_fn(&scheme, block.block_len(), |word| {
            let weights = subcode.iter().map(|codeword| (codeword ^ to_word(word)).count_ones());
            Ok(weights.min().unwrap() as usize)
        });
        prop_assert_eq!(
            ExactModel::for_statistic(&statistic.unwrap()).unwrap().roc(&hypotheses).unwrap(),
            ExactModel::new(&scheme).unwrap().roc(&hypotheses).unwrap()
        );
    }

    #[test]
    fn a_bin_has_the_codewords_that_give_its_message(block in scheme(9), x in 0..512_u128) {
        let naive = Block::new(&block);
        let message = naive.encode(x % (1 << naive.length));
        let bin = block.repeated(2).unwrap().bin_codewords(&to_bits(message, block.message_len()));
        let mut found: Vec<_> = bin.unwrap().iter().map(|word| to_word(word)).collect();
        let mut expected = naive.bin(message);
        found.sort_unstable();
        expected.sort_unstable();
        prop_assert_eq!(found, expected);
    }

    /// The noise levels include 0 and 1, which make ratios infinite.
    #[test]
    fn scores_have_their_stated_errors_and_are_near_the_optimum(
        block in scheme(3),
        blocks in 1..=2_usize,
        hypotheses in any_hypotheses(),
        limit in any_limit(),
    ) {
        let scheme = block.repeated(blocks).unwrap();
        let scores = SyndromeStatistic::block_scores(&scheme, &hypotheses).unwrap();
        let roc = ExactModel::for_statistic(&scores).unwrap().roc(&hypotheses).unwrap();
        let point = roc.randomized_at(&limit).unwrap();
        let pairs = Enumeration::new(&scheme, None, &(&hypotheses).into());
        prop_assert_eq!(point.errors(), &pairs.errors_of(&point.decider(scores).unwrap()));
        let most = pairs.optimal_type_ii(&limit) * BigRational::new(102.into(), 100.into());
        prop_assert!(point.type_ii().to_fraction() <= most);
    }

    #[test]
    fn scores_of_longer_blocks_are_within_two_percent_of_the_optimal_model(
        block in scheme(9),
        hypotheses in any_hypotheses(),
        limit in any_limit(),
    ) {
        let blocks = (14 / block.subcode().redundancy().max(1)).min(8);
        let scheme = block.repeated(blocks).unwrap();
        let best = OptimalModel::for_encoder(scheme.clone()).unwrap().decider_at(&hypotheses, &limit);
        let most = best.unwrap().type_ii().to_fraction() * BigRational::new(102.into(), 100.into());
        prop_assert!(scores_type_ii(&scheme, &hypotheses, &limit).to_fraction() <= most);
    }
}

/// The optima are from an independent implementation, and have four digits.
#[test]
fn scores_of_many_blocks_are_near_the_reference_optimum() {
    let (bch, hamming) = (
        LinearCode::bch(15, 7).unwrap(),
        LinearCode::hamming(15).unwrap(),
    );
    for (block, blocks, p0, p1, optimum) in [
        (
            Scheme::quantization(bch.clone()),
            6,
            "0.1",
            "0.25",
            0.146_25,
        ),
        (Scheme::binning(bch), 16, "0.05", "0.12", 0.017_350),
        (Scheme::binning(hamming), 40, "0.02", "0.06", 0.002_659_7),
    ] {
        let (scheme, limit) = (block.repeated(blocks).unwrap(), "0.05".parse().unwrap());
        let type_ii = scores_type_ii(&scheme, &hypotheses(p0, p1), &limit);
        assert_close(type_ii.to_f64(), optimum, 0.002);
    }
}

#[test]
fn two_distinct_ratios_lose_nothing() {
    let scheme = Scheme::binning(LinearCode::hamming(7).unwrap())
        .repeated(50)
        .unwrap();
    let (hypotheses, limit) = (hypotheses("0.02", "0.06"), "0.05".parse().unwrap());
    let scores = SyndromeStatistic::block_scores(&scheme, &hypotheses).unwrap();
    assert_eq!(scores.max_value(), 50);
    let distance_test = ExactModel::new(&scheme)
        .unwrap()
        .randomized_at(&hypotheses, &limit);
    assert_eq!(
        &scores_type_ii(&scheme, &hypotheses, &limit),
        distance_test.unwrap().type_ii()
    );
}

#[test]
fn a_tiny_noise_level_gets_the_levels_that_it_needs() {
    let scheme = Scheme::quantization(LinearCode::random(12, 4, 1).unwrap());
    let model = OptimalModel::for_encoder(scheme.clone()).unwrap();
    for (p0, limit) in [("1e-15", "0.9"), ("1e-15", "0.5"), ("1e-9", "0.9")] {
        let (hypotheses, limit) = (hypotheses(p0, "0.4"), limit.parse().unwrap());
        let best = model.decider_at(&hypotheses, &limit).unwrap();
        let type_ii = scores_type_ii(&scheme, &hypotheses, &limit);
        assert_close(type_ii.to_f64(), best.type_ii().to_f64(), 0.02);
    }
}

#[test]
fn a_few_long_blocks_get_coarser_scores_and_more_are_refused() {
    let block = Scheme::binning(LinearCode::random(400, 388, 1).unwrap());
    let scores = |blocks| {
        let scheme = block.repeated(blocks).unwrap();
        SyndromeStatistic::block_scores(&scheme, &hypotheses("0.002", "0.01"))
    };
    let steps = |blocks| scores(blocks).unwrap().max_value() / blocks;
    assert!((50..steps(2) / 3).contains(&steps(16)));
    assert_refused!(scores(17), Error::LimitExceeded { .. }, "block_scores_with");
}

#[test]
fn a_bin_that_is_too_large_to_list_is_refused() {
    let scheme = Scheme::binning(LinearCode::hamming(31).unwrap());
    let bin = scheme.bin_codewords(&BitVec::repeat(false, 5));
    assert_refused!(bin, Error::LimitExceeded { .. }, "receiver_codeword");
}

#[test]
fn a_refusal_of_scores_says_how_many_levels_fit() {
    let block = Scheme::binning(LinearCode::random(14, 6, 1).unwrap());
    let (scheme, hypotheses) = (block.repeated(100).unwrap(), hypotheses("0.05", "0.12"));
    let resources = Resources::new().memory_budget(MemoryBudget::from_mebibytes(4));
    let scores =
        |levels| SyndromeStatistic::block_scores_with(&scheme, &hypotheses, levels, &resources);
    let Err(Error::LimitExceeded { limit, .. }) = scores(None) else {
        panic!("the default levels should not fit");
    };
    let fitting = scores(Some(limit as usize)).unwrap();
    assert!(limit > 2 && fitting.max_value() < 100 * limit as usize);
    let model = ExactModel::for_statistic_with(&fitting, &resources).unwrap();
    assert!(model.roc(&hypotheses).is_ok());
    assert_refused!(
        scores(Some(4 * limit as usize)),
        Error::LimitExceeded { .. },
        "levels"
    );
    assert_refused!(
        scores(Some(1)),
        Error::InvalidArgument { .. },
        "at least two"
    );
}

#[test]
fn counts_do_not_depend_on_the_budget_or_the_threads() {
    let scheme = Scheme::binning(LinearCode::random(22, 4, 1).unwrap());
    let roc = |bytes: u64| {
        let resources = Resources::new().memory_budget(MemoryBudget::from_bytes(bytes));
        let function = |word: &BitSlice| Ok(scrambled(word, 1, 5));
        let statistic = SyndromeStatistic::from_fn_with(&scheme, 5, function, &resources)?;
        ExactModel::for_statistic_with(&statistic, &resources)?.roc(&hypotheses("0.1", "0.3"))
    };
    let Err(Error::OverBudget { needed_bytes, .. }) = roc(1000) else {
        panic!("the table should not fit");
    };
    let tight = in_pool(1, || roc(needed_bytes.ceil() as u64).unwrap());
    assert_eq!(tight, roc(1 << 30).unwrap());
}

#[test]
fn a_bad_function_is_reported_with_its_word() {
    let scheme = Scheme::binning(LinearCode::hamming(7).unwrap());
    let too_large = SyndromeStatistic::from_fn(&scheme, 2, |word| Ok(word.count_ones()));
    assert_refused!(
        too_large,
        Error::InvalidArgument { .. },
        "3 for the word 1110000"
    );
    let failing = SyndromeStatistic::from_fn(&scheme, 2, |word| match word[1] {
        true => Err(Error::custom("no value")),
        false => Ok(0),
    });
    assert_refused!(failing, Error::Custom(_), "word 0100000: no value");
}

#[test]
fn large_work_is_refused_before_the_first_call_and_a_cancel_ends_the_calls() {
    let unused = |_: &BitSlice| panic!("the function was called");
    let long = Scheme::binning(LinearCode::random(40, 8, 1).unwrap());
    let ample = Resources::new().memory_budget(MemoryBudget::from_mebibytes(1 << 20));
    let refused = SyndromeStatistic::from_fn_with(&long, 1, unused, &ample);
    assert_refused!(refused, Error::LimitExceeded { .. }, "redundancy");
    let refused = SyndromeStatistic::from_fn(&papers_scheme(), 100_000, unused);
    assert_refused!(refused, Error::LimitExceeded { .. }, "steps");
    let refused = SyndromeStatistic::from_fn(&papers_scheme(), usize::MAX, unused);
    assert_refused!(refused, Error::LimitExceeded { .. }, "largest value");
    let tight = Resources::new().memory_budget(MemoryBudget::from_mebibytes(40));
    let refused = SyndromeStatistic::from_fn_with(&papers_scheme(), 15, unused, &tight);
    assert_refused!(refused, Error::OverBudget { .. }, "fewer values");

    let (token, calls) = (CancelToken::new(), AtomicUsize::new(0));
    let resources = Resources::new().cancel_token(token.clone());
    let cancelling = |_: &BitSlice| {
        token.cancel();
        Ok(calls.fetch_add(1, Ordering::Relaxed) % 2)
    };
    let run = || SyndromeStatistic::from_fn_with(&papers_scheme(), 1, cancelling, &resources);
    assert!(matches!(in_pool(1, run), Err(Error::Cancelled)));
    assert_eq!(calls.into_inner(), 1);
}

#[test]
fn a_point_is_refused_by_another_table() {
    let scheme = Scheme::binning(LinearCode::hamming(7).unwrap());
    let [first, second] = [0, 1]
        .map(|bit| SyndromeStatistic::from_fn(&scheme, 1, |word| Ok(word[bit].into())).unwrap());
    assert_ne!(first.identity(), second.identity());
    let model = ExactModel::for_statistic(&first).unwrap();
    let point = model
        .randomized_at(&hypotheses("0.1", "0.3"), "0.1")
        .unwrap();
    assert_refused!(
        point.decider(&second),
        Error::InvalidArgument { .. },
        "another statistic"
    );
    let other = ExactModel::for_statistic(&second)
        .unwrap()
        .acceptance_under(&point, 0.2);
    assert_refused!(other, Error::InvalidArgument { .. }, "another statistic");
}

#[test]
fn a_statistic_on_the_papers_scheme_agrees_with_simulation() {
    let (scheme, hypotheses) = (papers_scheme(), hypotheses("0.01", "0.35"));
    let light = |word: &BitSlice| Ok(word.count_ones().saturating_sub(8).min(3));
    let statistic = SyndromeStatistic::from_fn(&scheme, 3, light).unwrap();
    let model = ExactModel::for_statistic(&statistic).unwrap();
    let point = model.randomized_at(&hypotheses, "0.3").unwrap();
    let decider = point.decider(statistic).unwrap();
    let report = Simulation::new(&hypotheses)
        .trials(1_000_000)
        .run(&scheme, &decider)
        .unwrap();
    assert_agrees(report.type_i(), 0.3);
    assert_agrees(report.type_ii(), point.type_ii().to_f64());
}
