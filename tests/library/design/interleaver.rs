use hypocode::Error;
use hypocode::design::InterleaverSearch;
use hypocode::prelude::*;

use super::{cancelled_after, exact_type_ii};
use crate::support::{assert_close, assert_refused, hypotheses, in_pool, probability};

fn search(quantizer: &LinearCode, binning_code: &LinearCode) -> InterleaverSearch {
    InterleaverSearch::new(
        quantizer.clone(),
        binning_code.clone(),
        &hypotheses("0.03", "0.35"),
        "0.05",
    )
    .unwrap()
}

fn type_ii(quantizer: &LinearCode, binning_code: &LinearCode, order: &[usize]) -> Probability {
    let scheme = Scheme::quantize_binning(quantizer.clone(), binning_code.permuted(order).unwrap());
    exact_type_ii(
        &scheme.unwrap(),
        &hypotheses("0.03", "0.35"),
        &probability("0.05"),
    )
}

#[test]
fn a_tiny_search_finds_the_best_of_all_orders() {
    let sequences =
        (0..5_usize.pow(5)).map(|index| [1, 5, 25, 125, 625].map(|place| index / place % 5));
    let orders: Vec<_> = sequences
        .filter(|order| (0..5).all(|position| order.contains(&position)))
        .collect();
    for seed in 0..4 {
        let (quantizer, binning_code) = (
            LinearCode::random(9, 5, seed).unwrap(),
            LinearCode::random(5, 2, seed).unwrap(),
        );
        let error = |order: &[usize]| type_ii(&quantizer, &binning_code, order);
        let least = orders.iter().map(|order| error(order)).min().unwrap();
        let found = search(&quantizer, &binning_code).run().unwrap();
        assert!(found.is_exhaustive());
        assert_close(found.type_ii().to_f64(), least.to_f64(), 1e-5);
        assert_eq!(found.type_ii(), &error(found.order()));
        assert_eq!(found.identity().type_ii(), &error(&[0, 1, 2, 3, 4]));
    }
}

#[test]
fn annealing_improves_on_the_identity_and_repeats() {
    let (quantizer, binning_code) = (
        LinearCode::hamming(15).unwrap(),
        LinearCode::random(11, 5, 1).unwrap(),
    );
    let run = || {
        search(&quantizer, &binning_code)
            .evaluations(3_000)
            .seed(1)
            .run()
            .unwrap()
    };
    let found = in_pool(1, run);
    assert_eq!(found, in_pool(3, run));
    assert!(!found.is_exhaustive() && found.type_ii() < found.identity().type_ii());
    assert_eq!(
        found.scheme().binning_code(),
        &binning_code.permuted(found.order()).unwrap()
    );
    assert_eq!(found.order(), [9, 4, 6, 7, 0, 8, 5, 3, 2, 10, 1]);
    assert!(
        found.to_string().contains("best  0.0500000  0.139572"),
        "{found}"
    );

    let simulation = Simulation::new(&hypotheses("0.03", "0.35")).trials(200_000);
    let report = simulation
        .run(found.scheme(), &found.decider().unwrap())
        .unwrap();
    assert_close(report.type_ii().value(), found.type_ii().to_f64(), 0.02);
}

#[test]
fn a_cancelled_search_is_not_exhaustive() {
    let (quantizer, binning_code) = (
        LinearCode::bch(15, 7).unwrap(),
        LinearCode::hamming(7).unwrap(),
    );
    let found = search(&quantizer, &binning_code)
        .resources(cancelled_after(0))
        .run()
        .unwrap();
    assert!(found.was_cancelled() && !found.is_exhaustive());
    assert_eq!(found.order(), [0, 1, 2, 3, 4, 5, 6]);
}

#[test]
fn binning_codes_without_structure_keep_their_order() {
    let quantizer = LinearCode::full(40).unwrap();
    for binning_code in [quantizer.dual(), quantizer.clone()] {
        let found = search(&quantizer, &binning_code).run().unwrap();
        assert!(found.is_exhaustive() && found.order().is_sorted());
    }
}

#[test]
fn bad_requests_are_refused() {
    let (long, hamming) = (
        LinearCode::bch(63, 7).unwrap(),
        LinearCode::hamming(7).unwrap(),
    );
    let mismatched = InterleaverSearch::new(
        hamming.clone(),
        hamming.clone(),
        &hypotheses("0", "1"),
        0.05,
    );
    assert_refused!(mismatched, Error::BinningLength { .. }, "dimension, 4");
    assert_refused!(
        search(&long, &hamming).run(),
        Error::OverBudget { .. },
        "budget"
    );
    assert_refused!(
        search(&long, &hamming).evaluations(0).run(),
        Error::InvalidArgument { .. },
        "at least one"
    );
}

#[test]
fn a_cancel_stops_exact_errors_that_are_slow() {
    let token = hypocode::limits::CancelToken::new();
    token.cancel();
    let resources = hypocode::limits::Resources::new().cancel_token(token);
    let search = search(
        &LinearCode::bch(31, 16).unwrap(),
        &LinearCode::random(16, 7, 1).unwrap(),
    );
    assert!(matches!(
        search.resources(resources).run(),
        Err(Error::Cancelled)
    ));
}
