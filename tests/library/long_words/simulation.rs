use hypocode::Error;
use hypocode::limits::MAX_SOURCE_LEN;
use hypocode::prelude::*;
use hypocode::simulation::{ImportanceSampling, LeaderSample, SymmetricSource};

use super::disagreement_law;
use crate::support::{Plain, assert_agrees, assert_close, assert_refused, hypotheses};

/// The figures are those of release 0.1.1.
#[test]
fn a_seed_gives_the_pinned_counts_on_long_words() {
    let (bch, hamming) = (
        LinearCode::bch(15, 7).unwrap(),
        LinearCode::hamming(511).unwrap(),
    );
    let padded = Scheme::parities(9, 1).unwrap().with_block_len(11).unwrap();
    let laws = JointHypotheses::new("0.003", "0.5:0.1:0.01:0.39").unwrap();
    let simulation = Simulation::joint(&laws).trials(2_500).seed(7);
    for (scheme, pinned) in [
        (Scheme::parities(16, 256), [369_602, 39_438_734, 750, 0]),
        (padded.repeated(100), [23_848, 5_004_132, 749, 0]),
        (Scheme::parities(200, 3), [4_466, 7_402, 750, 1_229]),
        (Scheme::truncation(4_000), [387_441, 484_028_320, 755, 0]),
        (
            Scheme::quantization(bch.clone()).repeated(256),
            [1_017_278_635, 2_092_889_763, 750, 0],
        ),
        (
            Scheme::binning(bch).repeated(40),
            [12_598, 8_633_637, 755, 0],
        ),
        (
            Ok(Scheme::binning(hamming.clone())),
            [1_956, 2_494, 765, 1_563],
        ),
        (
            Ok(Scheme::quantization(hamming)),
            [20_103, 8_246_279, 760, 0],
        ),
    ] {
        let scheme = scheme.unwrap();
        let roc = simulation.run_roc(&scheme, &scheme.distance()).unwrap();
        let [null, alternative]: [u64; 2] = Hypothesis::BOTH.map(|truth| {
            let counts = roc.counts(truth).iter().zip(0..);
            counts.map(|(count, value)| count * value * value).sum()
        });
        let decider = roc.calibrated_decider(scheme.distance(), "0.3").unwrap();
        let report = simulation.run(&scheme, &decider).unwrap();
        let errors = [report.type_i(), report.type_ii()].map(|error| error.events());
        assert_eq!(
            [null, alternative, errors[0], errors[1]],
            pinned,
            "{scheme}"
        );
    }
}

#[test]
fn the_longest_parities_err_as_the_binomial_law_says() {
    let (scheme, threshold) = (Scheme::parities(64, 1_024).unwrap(), 185);
    let accepted = |level| {
        disagreement_law(64, 1_024, level)[..=threshold]
            .iter()
            .sum::<f64>()
    };
    let decider = scheme.decider(threshold);
    let simulation = Simulation::new(&hypotheses("0.003", "0.004")).trials(3_000);
    let report = simulation.run(&scheme, &decider).unwrap();
    assert_agrees(report.type_i(), 1.0 - accepted(0.003));
    assert_agrees(report.type_ii(), accepted(0.004));
    assert_agrees(
        simulation
            .acceptance_under(&scheme, &decider, "0.0035")
            .unwrap(),
        accepted(0.0035),
    );
}

#[test]
fn parts_of_ones_own_take_long_words() {
    let scheme = Scheme::parities(1, 17_000).unwrap();
    let source = |level| Plain(SymmetricSource::new(level).unwrap());
    let simulation = Simulation::with_sources(source("0"), source("1")).trials(20);
    let report = simulation
        .run(&Plain(&scheme), &Plain(scheme.decider(16_999)))
        .unwrap();
    assert_eq!(
        [report.type_i().events(), report.type_ii().events()],
        [0, 0]
    );
}

#[test]
fn rare_errors_are_sampled_up_to_4096_bits() {
    let hypotheses = hypotheses("0.03", "0.5");
    let sampling = ImportanceSampling::new(&hypotheses).trials(20_000);
    let hamming = LinearCode::hamming(7).unwrap();
    let scheme =
        Scheme::quantize_binning(hamming.clone(), LinearCode::repetition(4).unwrap()).unwrap();
    let scheme = scheme.repeated(4).unwrap().with_source_len(33).unwrap();
    let roc = ExactModel::new(&scheme).unwrap().roc(&hypotheses).unwrap();
    let report = sampling.run(&scheme, &scheme.decider(3)).unwrap();
    assert_close(
        report.type_ii().estimate().value(),
        roc.points()[3].type_ii().to_f64(),
        0.2,
    );

    let long = Scheme::quantization(hamming)
        .repeated(MAX_SOURCE_LEN / 7)
        .unwrap();
    assert_refused!(
        sampling.run(&long, &long.decider(0)),
        Error::LimitExceeded { .. },
        "`Simulation`"
    );
    assert_refused!(
        LeaderSample::new(&long, 10, 0),
        Error::LimitExceeded { .. },
        "`Simulation`"
    );
}
