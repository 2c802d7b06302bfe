//! A shard names its decider by a text. The files in `fixtures/stored/v1/shards` are first shards that
//! release 0.1.1 saved, one for each kind of decider, and are never rewritten.

use hypocode::JointHypotheses;
use hypocode::analysis::LikelihoodRatio;
use hypocode::io::{from_json, load, to_json};
use hypocode::prelude::*;
use hypocode::scheme::{Padded, TableEncoder, TwoSensors, WeightEncoder};
use hypocode::simulation::{DeciderReport, Report, Shard};

use crate::support::in_pool;

#[track_caller]
fn assert_merges(name: &str, laws: &JointHypotheses, encoder: &dyn Encoder, decider: &dyn Decider) {
    let whole = Simulation::joint(laws).trials(3_000).seed(5);
    let shard = |index| {
        let share = whole.clone().shard(Shard::new(index, 2).unwrap());
        share.run(encoder, decider).unwrap()
    };
    let folder = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/fixtures/stored/v1/shards"
    );
    let stored: DeciderReport = load(format!("{folder}/{name}.json")).unwrap();
    assert_eq!(
        Report::merge([stored, shard(1)]).unwrap(),
        whole.run(encoder, decider).unwrap()
    );
}

#[track_caller]
fn assert_optimum_merges(
    name: &str,
    laws: &JointHypotheses,
    encoder: impl Encoder + Clone + 'static,
) {
    let model = OptimalModel::for_encoder(encoder.clone()).unwrap();
    assert_merges(
        name,
        laws,
        &encoder,
        &model.decider_at(laws, "0.05").unwrap(),
    );
}

fn symmetric() -> JointHypotheses {
    JointHypotheses::new("0.03", "1/3").unwrap()
}

fn biased() -> JointHypotheses {
    JointHypotheses::new("0.2:0.03", "0.4:0.2:0.15:0.25").unwrap()
}

fn binned() -> Scheme {
    let (quantizer, binning) = (LinearCode::hamming(7), LinearCode::repetition(4));
    Scheme::quantize_binning(quantizer.unwrap(), binning.unwrap()).unwrap()
}

#[test]
fn shards_of_distance_tests_merge() {
    let (scheme, laws) = (binned(), symmetric());
    let roc = ExactModel::new(&scheme).unwrap().joint_roc(&laws).unwrap();
    let point = roc.randomized_at("0.05").unwrap();
    let randomized = point.decider(scheme.distance()).unwrap();
    assert_merges("distance", &laws, &scheme, &scheme.decider(1));
    assert_merges("randomized_distance", &laws, &scheme, &randomized);

    let roc = ExactModel::for_two_sensors(&scheme)
        .unwrap()
        .joint_roc(&laws);
    let point = roc.unwrap().randomized_at("0.05").unwrap();
    let receiver = TwoSensors::new(&scheme, point.decider(scheme.bin_distance()).unwrap());
    assert_merges("bin_distance", &laws, &scheme, &receiver);
}

#[test]
fn shards_of_likelihood_deciders_merge() {
    let scheme = binned();
    for (name, laws) in [("tabulated", symmetric()), ("summed", biased())] {
        let ratio = LikelihoodRatio::joint(&scheme, &laws).unwrap();
        let decider = ratio.decider(-0.25).unwrap();
        assert_merges(&format!("{name}_ratio"), &laws, &scheme, &decider);
    }
    let ratio = LikelihoodRatio::joint(&scheme, &biased()).unwrap();
    let decider = ratio.decider(1e-7).unwrap();
    assert_merges("tiny_cutoff", &biased(), &scheme, &decider);
    let levels = hypocode::scheme::ThresholdDecider::new(ratio.fine_levels(), 10_000);
    assert_merges("levels", &biased(), &scheme, &levels);
}

#[test]
fn shards_of_ranked_optimal_deciders_merge() {
    let truncation = Scheme::truncation(5).unwrap();
    let parities = Scheme::binning(LinearCode::single_parity_check(3).unwrap());
    assert_optimum_merges("ranked_syndromes", &symmetric(), binned());
    assert_optimum_merges("ranked_cells", &biased(), binned());
    assert_optimum_merges(
        "ranked_parities",
        &symmetric(),
        parities.repeated(6).unwrap(),
    );
    assert_optimum_merges("optimal_truncation", &symmetric(), truncation.clone());
    assert_optimum_merges(
        "ranked_types",
        &biased(),
        Padded::new(truncation, 8).unwrap(),
    );
    assert_optimum_merges("ranked_weights", &biased(), WeightEncoder::new(9).unwrap());

    let (scheme, laws) = (binned(), symmetric());
    let model = OptimalModel::for_two_sensors(scheme.clone(), scheme.clone()).unwrap();
    let receiver = TwoSensors::new(&scheme, model.decider_at(&laws, "0.05").unwrap());
    assert_merges("ranked_two_sensors", &laws, &scheme, &receiver);
}

/// A point is swept for past two million outcomes.
#[test]
fn shards_of_swept_optimal_deciders_merge() {
    let scheme = Scheme::binning(LinearCode::random(26, 4, 1).unwrap());
    assert_optimum_merges("swept_syndromes", &symmetric(), scheme);
    let table = TableEncoder::from_fn(14, 8, |x| x * x / 7 % 251).unwrap();
    assert_optimum_merges("swept_cells", &biased(), table);
}

/// The identity holds the cutoffs or the marks' window, the threshold and the coin.
#[test]
fn a_decider_is_rebuilt_from_its_saved_encoder_laws_and_limit() {
    let swept = Scheme::binning(LinearCode::random(24, 2, 1).unwrap());
    for (scheme, laws) in [(binned(), biased()), (swept, symmetric())] {
        let limit = Probability::new("1/30").unwrap();
        let model = OptimalModel::for_encoder(scheme.clone()).unwrap();
        let first = model.decider_at(&laws, &limit).unwrap();

        let text = |law: &hypocode::JointLaw| {
            let entries = law.entries().each_ref();
            entries
                .map(|entry| entry.to_fraction().to_string())
                .join(":")
        };
        let [null, alternative] = Hypothesis::BOTH.map(|truth| text(laws.law(truth)));
        let loaded: Scheme = from_json(to_json(&scheme).unwrap()).unwrap();
        let second = in_pool(3, || {
            let laws = JointHypotheses::new(null, alternative).unwrap();
            let model = OptimalModel::for_encoder(loaded).unwrap();
            model
                .decider_at(&laws, limit.to_fraction().to_string())
                .unwrap()
        });

        assert_eq!(first.identity().unwrap(), second.identity().unwrap());
        assert_eq!(first.errors(), second.errors());
        let run = |decider| Simulation::joint(&laws).run(&scheme, decider).unwrap();
        assert_eq!(run(&first), run(&second));
    }
}
