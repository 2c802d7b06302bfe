//! What a decider does under a law that it was not made for.

use hypocode::Error;
use hypocode::analysis::{ExhaustiveDeciderModel, SyndromeStatistic};
use hypocode::num_rational::BigRational;
use hypocode::prelude::*;
use hypocode::scheme::{Padded, TwoSensors, WeightEncoder};
use proptest::prelude::*;

use super::enumeration::Enumeration;
use super::strategies::{
    AnyEncoder, any_encoder, any_laws, any_limit, any_scheme, laws, symmetric_laws,
};
use crate::naive::to_word;
use crate::support::{
    assert_agrees, assert_close, assert_refused, hypotheses, papers_scheme, seeded,
};

/// Asserts that `acceptance` gives the enumerated chance under each of the two `others`.
#[track_caller]
fn assert_enumerated(
    (x, y): (&dyn Encoder, Option<&dyn Encoder>),
    decider: &dyn Decider,
    others: &JointHypotheses,
    acceptance: impl Fn(&JointLaw) -> hypocode::Result<Probability>,
) {
    let errors = Enumeration::new(x, y, others).errors_of(decider);
    let found = Hypothesis::BOTH.map(|truth| acceptance(others.law(truth)).unwrap());
    assert_eq!(
        found,
        [errors.type_i().complement(), errors.type_ii().clone()]
    );
}

fn check_optimal(
    (x, y): (AnyEncoder, Option<AnyEncoder>),
    [laws, others]: [&JointHypotheses; 2],
    limit: &Probability,
    place: prop::sample::Index,
) {
    let model = match &y {
        None => OptimalModel::for_encoder(x.0.clone()),
        Some(y) => OptimalModel::for_two_sensors(x.0.clone(), y.0.clone()),
    };
    let (model, encoders) = (model.unwrap(), (&*x.0, y.as_ref().map(|y| &*y.0)));
    let best = model.decider_at(laws, limit).unwrap();
    assert_enumerated(encoders, &best, others, |law| best.acceptance_under(law));
    assert_eq!(
        Hypothesis::BOTH.map(|truth| best.acceptance_under(laws.law(truth)).unwrap()),
        [limit.complement(), best.type_ii().clone()]
    );

    let test = model.joint_test(laws).unwrap();
    for point in [place.get(test.roc().points()), &test.roc().points()[0]] {
        let decider = point.decider(&test).unwrap();
        assert_enumerated(encoders, &decider, others, |law| {
            test.acceptance_under(point, law)
        });
    }
}

fn shared(scheme: &Scheme) -> AnyEncoder {
    AnyEncoder(std::sync::Arc::new(scheme.clone()))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_optimal_decider_accepts_as_enumeration_says(
        x in any_encoder(4),
        y in prop::option::of(any_encoder(4)),
        laws in any_laws(),
        others in any_laws(),
        limit in any_limit(),
        place in any::<prop::sample::Index>(),
    ) {
        check_optimal((x, y), [&laws, &others], &limit, place);
    }

    /// Under the paper's model, schemes have methods that hold for that model alone.
    #[test]
    fn a_schemes_optimal_decider_accepts_as_enumeration_says(
        scheme in any_scheme(5),
        sides in 0..3,
        laws in symmetric_laws(),
        others in prop_oneof![any_laws(), symmetric_laws()],
        limit in any_limit(),
        place in any::<prop::sample::Index>(),
    ) {
        let whole_word = Scheme::truncation(scheme.source_len()).unwrap();
        let encoders = match sides {
            0 => (shared(&scheme), None),
            1 => (shared(&scheme), Some(shared(&scheme))),
            _ => (shared(&whole_word), Some(shared(&scheme))),
        };
        check_optimal(encoders, [&laws, &others], &limit, place);
    }

    #[test]
    fn a_threshold_test_accepts_as_enumeration_says(
        scheme in any_scheme(5),
        kind in 0..3,
        laws in symmetric_laws(),
        others in any_laws(),
        limit in any_limit(),
    ) {
        let table = SyndromeStatistic::from_fn(&scheme, 4, |word| Ok(to_word(word) as usize % 5)).unwrap();
        let (model, statistic, y): (_, Box<dyn Statistic>, Option<&dyn Encoder>) = match kind {
            0 => (ExactModel::new(&scheme), Box::new(scheme.distance()), None),
            1 => (ExactModel::for_two_sensors(&scheme), Box::new(scheme.bin_distance()), Some(&scheme)),
            _ => (ExactModel::for_statistic(&table), Box::new(table), None),
        };
        let model = model.unwrap();
        let roc = model.joint_roc(&laws).unwrap();
        let randomized = model.randomized_at(&laws, &limit).unwrap();
        prop_assert_eq!(&randomized, &roc.randomized_at(&limit).unwrap());
        for point in [&randomized, &roc.best_under(&limit).unwrap(), roc.points().last().unwrap()] {
            let decider = point.decider(&statistic).unwrap();
            assert_enumerated((&scheme, y), &decider, &others, |law| model.acceptance_under(point, law));
            prop_assert_eq!(
                Hypothesis::BOTH.map(|truth| model.acceptance_under(point, laws.law(truth)).unwrap()),
                [point.type_i().complement(), point.type_ii().clone()]
            );
        }
    }
}

/// The values are from an independent implementation. Its optimal decider breaks ties otherwise.
#[test]
fn acceptances_match_the_reference() {
    let hypotheses = hypotheses("0.01", "0.35");
    #[rustfmt::skip]
    let cases = [
        (Scheme::quantization(LinearCode::bch(15, 7).unwrap()),
         [[0.856_249_363_4, 0.853_369], [0.025_612_198_39, 0.020_786_8], [2.911_747_945e-4, 2.040_86e-4]]),
        (papers_scheme(),
         [[0.830_232_222_9, 0.805_398], [0.009_850_161_126, 0.003_710_43], [0.066_887_604_21, 0.036_081]]),
    ];
    for (scheme, expected) in cases {
        let model = ExactModel::new(&scheme).unwrap();
        let point = model.randomized_at(&hypotheses, 0.05).unwrap();
        let optimal = OptimalModel::for_encoder(scheme.clone()).unwrap();
        let best = optimal.decider_at(&hypotheses, 0.05).unwrap();
        for (level, [distance, optimum]) in [0.03, 0.5, 0.75].into_iter().zip(expected) {
            assert_close(
                model.acceptance_under(&point, level).unwrap().to_f64(),
                distance,
                1e-9,
            );
            assert_close(
                best.acceptance_under(level).unwrap().to_f64(),
                optimum,
                1e-3,
            );
        }
        assert_eq!(best.acceptance_under(0).unwrap(), Probability::one());
        assert_eq!(
            best.acceptance_under(0.01).unwrap(),
            best.type_i().complement()
        );
        assert_eq!(&best.acceptance_under(0.35).unwrap(), best.type_ii());

        let noisier = Simulation::new(&crate::support::hypotheses("0.01", "0.06"));
        let report = noisier.trials(1_000_000).run(&scheme, &best).unwrap();
        assert_agrees(
            report.type_ii(),
            best.acceptance_under(0.06).unwrap().to_f64(),
        );
    }
}

#[test]
fn acceptances_under_any_law_match_the_reference() {
    let laws = laws("0.776:0.024:0.006:0.194", "0.52:0.28:0.07:0.13");
    let truncation = Padded::new(Scheme::truncation(3).unwrap(), 7).unwrap();
    let quantization = Scheme::quantization(LinearCode::hamming(7).unwrap());
    let (weight, vote) = (
        WeightEncoder::new(7).unwrap(),
        WeightEncoder::vote(7, 2).unwrap(),
    );
    for (model, expected) in [
        (
            OptimalModel::for_encoder(truncation),
            [0.790_336, 0.163_463, 0.773_953],
        ),
        (
            OptimalModel::for_encoder(weight),
            [0.766_046, 0.332_138, 0.647_739],
        ),
        (
            OptimalModel::for_encoder(quantization),
            [0.828_320, 0.189_063, 0.905_586],
        ),
        (
            OptimalModel::for_two_sensors(weight, vote),
            [0.817_650, 0.652_174, 0.812_340],
        ),
    ] {
        let best = model.unwrap().decider_at(&laws, 0.05).unwrap();
        let others = [
            "0.63:0.07:0.03:0.27",
            "0.25:0.25:0.25:0.25",
            "0.5:0:0.1:0.4",
        ];
        for (law, expected) in others.into_iter().zip(expected) {
            assert_close(best.acceptance_under(law).unwrap().to_f64(), expected, 1e-5);
        }
    }
}

#[test]
fn a_long_quantizer_under_a_biased_law_is_sent_to_simulation() {
    let scheme = Scheme::quantization(LinearCode::bch(31, 26).unwrap());
    let hypotheses = hypotheses("0.01", "0.35");
    let model = ExactModel::new(&scheme).unwrap();
    let point = model.randomized_at(&hypotheses, 0.05).unwrap();
    let refused = model.acceptance_under(&point, "0.2:0.03");
    assert_refused!(
        refused,
        Error::LimitExceeded { .. },
        "Simulation::acceptance_under"
    );

    let binning = LinearCode::random(26, 20, 1).unwrap();
    let scheme = Scheme::quantize_binning(scheme.quantizer().clone(), binning).unwrap();
    let best = OptimalModel::for_encoder(scheme)
        .unwrap()
        .decider_at(&hypotheses, 0.05);
    let refused = best.unwrap().acceptance_under("0.2:0.03");
    assert_refused!(
        refused,
        Error::LimitExceeded { .. },
        "Simulation::acceptance_under"
    );
}

#[test]
fn an_optimal_decider_prints_what_it_is_for() {
    let model = OptimalModel::for_encoder(Scheme::truncation(2).unwrap()).unwrap();
    let best = model.decider_at(&hypotheses("0.1", "0.5"), 0.19).unwrap();
    assert_eq!(
        format!("{best:.2}"),
        "the optimal decider for truncation to 2 bits, with H0 = 0.1, H1 = 0.5: Type I 0.19, Type II 0.25"
    );
}

/// P(T ≤ t) for a binomial T, straight from its formula.
fn binomial_at_most(threshold: usize, count: usize, chance: &BigRational) -> BigRational {
    let whole = |number: usize| BigRational::from_integer(number.into());
    let (mut sum, mut ways) = (whole(0), whole(1));
    for events in 0..=threshold.min(count) {
        sum += &ways * chance.pow(events as i32) * (whole(1) - chance).pow((count - events) as i32);
        ways = ways * whole(count - events) / whole(events + 1);
    }
    sum
}

#[test]
fn parities_have_binomial_errors_and_reach_the_reference() {
    let scheme = Scheme::parities(3, 40).unwrap();
    let roc = ExactModel::new(&scheme)
        .unwrap()
        .roc(&hypotheses("0.1", "0.25"))
        .unwrap();
    assert_eq!(roc.points().len(), 121);
    let chance = BigRational::new(7.into(), 16.into());
    for point in roc.points().iter().step_by(7) {
        assert_eq!(
            point.type_ii().to_fraction(),
            binomial_at_most(point.threshold(), 40, &chance)
        );
    }

    for (width, count, p0, p1, type_i, type_ii) in [
        (6, 32, "0.02", "0.1", 0.05, 0.024_487_866_63),
        (9, 256, "0.03", "0.06", 0.01, 0.010_937_655_64),
        (64, 1024, "0.003", "0.004", 0.001, 0.352_705_444_6),
    ] {
        let model = OptimalModel::new(&Scheme::parities(width, count).unwrap()).unwrap();
        let best = model.decider_at(&hypotheses(p0, p1), type_i).unwrap();
        assert_close(best.type_ii().to_f64(), type_ii, 1e-9);
    }
}

/// A budget with no room for a table of syndromes makes the model count disagreements.
#[test]
fn counting_disagreements_is_as_good_as_ranking_syndromes() {
    use hypocode::limits::{MemoryBudget, Resources};
    let tight = Resources::new().memory_budget(MemoryBudget::from_bytes(40_000));
    for (width, [p0, p1]) in [
        (2, ["0.1", "0.3"]),
        (2, ["0.3", "0.9"]),
        (2, ["0.3", "0.7"]),
        (2, ["0", "1"]),
        (3, ["0.3", "0.9"]),
        (3, ["0.4", "0.1"]),
        (1, ["0.4", "0"]),
        (4, ["0.8", "0.6"]),
    ] {
        let (scheme, laws) = (Scheme::parities(width, 14).unwrap(), laws(p0, p1));
        let one = OptimalModel::for_encoder(scheme.clone()).unwrap();
        let ranked = one.decider_at(&laws, 0.1).unwrap();
        let one = one.resources(tight.clone());
        let counted = one.decider_at(&laws, 0.1).unwrap();
        assert_eq!(counted.errors(), ranked.errors());
        assert!(width == 1 || counted.identity() != ranked.identity());
        let point = one.joint_roc(&laws).unwrap().randomized_at(0.1).unwrap();
        assert_eq!(point.errors(), ranked.errors());

        let two = OptimalModel::for_two_sensors(scheme.clone(), scheme.clone()).unwrap();
        let both = two.resources(tight.clone()).decider_at(&laws, 0.1).unwrap();
        assert_eq!(both.errors(), ranked.errors());
        let simulation = Simulation::joint(&laws).trials(20_000);
        for decider in [&counted as &dyn Decider, &TwoSensors::new(&scheme, both)] {
            let report = simulation.run(&scheme, decider).unwrap();
            assert_agrees(report.type_i(), 0.1);
            assert_agrees(report.type_ii(), ranked.type_ii().to_f64());
        }
    }
}

#[test]
fn a_short_scheme_has_its_optimal_decider_on_a_long_word() {
    let scheme = Scheme::quantization(LinearCode::hamming(7).unwrap());
    let long = scheme.with_source_len(10_000).unwrap();
    let hypotheses = hypotheses("0.05", "0.3");
    let decider = |scheme: &Scheme| {
        let model = OptimalModel::for_encoder(scheme.clone()).unwrap();
        model.decider_at(&hypotheses, 0.1).unwrap()
    };
    let (best, on_long) = (decider(&scheme), decider(&long));
    assert_eq!(on_long.errors(), best.errors());
    let enumerated = ExhaustiveDeciderModel::new(&scheme, &best).unwrap();
    let law = "0.2:0.1";
    assert_eq!(
        on_long.acceptance_under(law).unwrap(),
        enumerated.acceptance_under(law).unwrap()
    );
    let report = Simulation::new(&hypotheses)
        .trials(5_000)
        .run(&long, &on_long)
        .unwrap();
    assert_agrees(report.type_ii(), best.type_ii().to_f64());
}

#[test]
fn padded_parities_have_the_optimal_decider_of_the_parities() {
    use hypocode::scheme::Padded;
    let (parities, hypotheses) = (Scheme::parities(4, 40).unwrap(), hypotheses("0.05", "0.12"));
    let expected = ExactModel::new(&parities)
        .unwrap()
        .randomized_at(&hypotheses, 0.05);
    for len in [161, 5_000] {
        let padded = Padded::new(parities.clone(), len).unwrap();
        let model = OptimalModel::for_encoder(padded.clone()).unwrap();
        let best = model.decider_at(&hypotheses, 0.05).unwrap();
        assert_eq!(best.errors(), expected.as_ref().unwrap().errors());
        let report = Simulation::new(&hypotheses)
            .trials(5_000)
            .run(&padded, &best);
        assert_agrees(report.unwrap().type_ii(), best.type_ii().to_f64());
    }
}

#[test]
fn a_roc_that_is_too_large_still_has_its_points() {
    use hypocode::limits::{MemoryBudget, Resources};
    let scheme = Scheme::quantization(LinearCode::hamming(7).unwrap())
        .repeated(600)
        .unwrap();
    let hypotheses = hypotheses("0.1", "0.12");
    let tight = Resources::new().memory_budget(MemoryBudget::from_mebibytes(4));
    let model = ExactModel::new_with(&scheme, &tight).unwrap();
    assert_refused!(
        model.roc(&hypotheses),
        Error::OverBudget { .. },
        "randomized_at"
    );
    let roc = ExactModel::new(&scheme).unwrap().roc(&hypotheses).unwrap();
    assert_eq!(
        model.randomized_at(&hypotheses, 0.05).unwrap(),
        roc.randomized_at(0.05).unwrap()
    );
}

#[test]
fn a_result_does_not_keep_the_observer_alive() {
    let (sender, receiver) = std::sync::mpsc::channel();
    let resources = hypocode::limits::Resources::new().on_progress(move |step| {
        sender.send(step).unwrap();
    });
    let scheme = Scheme::binning(LinearCode::hamming(7).unwrap());
    let _model = ExactModel::new_with(&scheme, &resources).unwrap();
    let optimal = OptimalModel::for_encoder(scheme)
        .unwrap()
        .resources(resources);
    let _best = optimal.decider_at(&hypotheses("0.1", "0.3"), 0.1).unwrap();
    drop(optimal);
    assert!(receiver.try_iter().count() > 0);
    assert_eq!(
        receiver.try_recv(),
        Err(std::sync::mpsc::TryRecvError::Disconnected)
    );
}
