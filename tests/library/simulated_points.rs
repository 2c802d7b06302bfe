//! Simulation at one Type-I error, and under one law.

use hypocode::Error;
use hypocode::io::Csv;
use hypocode::prelude::*;
use hypocode::simulation::{LeaderSample, Shard};

use crate::support::{assert_agrees, assert_close, assert_refused, hypotheses, truncation_roc};

#[test]
fn acceptance_is_counted_under_any_law() {
    let scheme = Scheme::truncation(3).unwrap();
    let decider = scheme.decider(0);
    let simulation = Simulation::new(&hypotheses("0.1", "0.5")).trials(20_000);
    let under = |simulation: &Simulation, law| simulation.acceptance_under(&scheme, &decider, law);
    for (law, agreement) in [
        ("0", 1.0_f64),
        ("0.3", 0.7),
        ("0.5:0.15:0.05:0.3", 0.8),
        ("1", 0.0),
    ] {
        assert_agrees(under(&simulation, law).unwrap(), agreement.powi(3));
    }
    let whole = under(&simulation, "0.1").unwrap();
    let rejected = simulation.run(&scheme, &decider).unwrap().type_i().events();
    assert_eq!(whole.events() + rejected, 20_000);

    let share = |index| {
        under(
            &simulation.clone().shard(Shard::new(index, 3).unwrap()),
            "0.1",
        )
    };
    assert_eq!(
        (0..3)
            .map(|index| share(index).unwrap().events())
            .sum::<u64>(),
        whole.events()
    );
    assert_refused!(
        under(&simulation.clone().trials(0), "0.1"),
        Error::InvalidArgument { .. },
        "trials"
    );
    assert_refused!(
        under(&simulation.stop_at_errors(5), "0.1"),
        Error::InvalidArgument { .. },
        "stopping"
    );
}

#[test]
fn a_simulated_roc_answers_at_one_type_i_error() {
    let scheme = Scheme::truncation(12).unwrap();
    let simulation = Simulation::new(&hypotheses("0.1", "0.5")).trials(200_000);
    let report = simulation.run_roc(&scheme, &scheme.distance()).unwrap();
    let roc = truncation_roc(12, "0.1");
    for type_i in ["0.9", "0.5", "0.05", "0.01"] {
        let (exact, found) = (
            roc.randomized_at(type_i).unwrap(),
            report.randomized_at(type_i).unwrap(),
        );
        assert_eq!(found.threshold(), exact.threshold());
        assert!(found.type_i().interval().contains(exact.type_i().to_f64()));
        assert!(
            found
                .type_ii()
                .interval()
                .contains(exact.type_ii().to_f64())
        );
        assert_eq!(
            report.best_under(type_i).unwrap(),
            report.points()[exact.threshold()]
        );
    }
    let interval = report.randomized_at("0.05").unwrap().type_ii().interval();
    assert!(interval.upper() < 1.1 * interval.lower());
    for too_small in ["0", "1e-6"] {
        let found = report.randomized_at(too_small).unwrap();
        assert_eq!(found.type_ii().interval().upper(), 1.0);
    }
    assert_eq!(
        report
            .randomized_at(1)
            .unwrap()
            .type_ii()
            .interval()
            .upper(),
        0.0
    );

    let table = Csv::new()
        .curve(&report.randomized_at("0.05").unwrap())
        .curve(&report.best_under("0.05").unwrap());
    assert!(
        ["estimated_type_ii_upper", "simulated_type_ii_upper"]
            .iter()
            .all(|name| table.to_string().contains(name))
    );
}

/// Here the doubt about the threshold is most of the doubt about the Type-II error.
#[test]
fn the_interval_allows_for_a_threshold_that_is_placed_roughly() {
    let (scheme, hypotheses) = (Scheme::truncation(40).unwrap(), hypotheses("0.1", "0.25"));
    let roc = ExactModel::new(&scheme).unwrap().roc(&hypotheses).unwrap();
    let exact = roc.randomized_at("0.01").unwrap().type_ii().to_f64();
    let misses = (0..200).filter(|&seed| {
        let simulation = Simulation::new(&hypotheses).trials(2_000).seed(seed);
        let report = simulation.run_roc(&scheme, &scheme.distance()).unwrap();
        !report
            .randomized_at("0.01")
            .unwrap()
            .type_ii()
            .interval()
            .contains(exact)
    });
    assert!(misses.count() <= 10);
}

#[test]
fn an_estimated_roc_answers_at_one_type_i_error() {
    let hypotheses = hypotheses("0.07", "0.5");
    // All leaders of a perfect code lie within its packing radius, so nothing is left to estimate.
    for (code, share) in [
        (LinearCode::golay(23), 1e-9),
        (LinearCode::bch(31, 16), 0.05),
    ] {
        let scheme = Scheme::quantization(code.unwrap());
        let roc = ExactModel::new(&scheme).unwrap().roc(&hypotheses).unwrap();
        let estimated = LeaderSample::new(&scheme, 20_000, 1)
            .unwrap()
            .estimated_roc(&hypotheses)
            .unwrap();
        for type_i in ["0", "1e-9", "0.05", "0.9", "1"] {
            let exact = roc.randomized_at(type_i).unwrap();
            let found = estimated.randomized_at(type_i).unwrap();
            assert_close(found.type_ii().value(), exact.type_ii().to_f64(), share);
            assert!(
                found
                    .type_ii()
                    .interval()
                    .contains(exact.type_ii().to_f64()),
                "{found} against {exact}"
            );
            assert_eq!(
                estimated.best_under(type_i).unwrap().threshold(),
                exact.threshold()
            );
        }
    }
}
