//! The timings in `docs/performance.md`.
//!
//! `compare_commits.py` builds this file against older commits too, so it calls only what release
//! 0.1.1 has.

mod support;

use criterion::{Criterion, criterion_group, criterion_main};
use hypocode::JointHypotheses;
use hypocode::analysis::LikelihoodRatio;
use hypocode::prelude::*;
use hypocode::rand::SeedableRng;
use hypocode::rand::rngs::Xoshiro256PlusPlus;
use hypocode::scheme::TableEncoder;
use support::{bch, group, papers_scheme, time, time_simulation};

fn papers_quantizer() -> Scheme {
    Scheme::quantization(bch(31, 16))
}

fn papers_hypotheses() -> Hypotheses {
    Hypotheses::new("0.03", "0.35").unwrap()
}

fn biased_laws() -> JointHypotheses {
    JointHypotheses::new("0.2:0.03", "0.2:0.35").unwrap()
}

fn codes(criterion: &mut Criterion) {
    let mut group = group(criterion, "code");
    time(
        &mut group,
        "bch63_39_weights_and_leaders",
        1,
        || (),
        |()| {
            let code = bch(63, 39);
            (
                code.weight_distribution().unwrap(),
                code.coset_leader_weight_distribution().unwrap(),
            )
        },
    );
}

fn distance_tests(criterion: &mut Criterion) {
    let (mut group, hypotheses) = (group(criterion, "exact_roc"), papers_hypotheses());
    let model = |scheme: &Scheme| ExactModel::new(scheme).unwrap();
    let roc = |model: &ExactModel| model.roc(&hypotheses).unwrap();
    let whole = |scheme: &Scheme| roc(&model(scheme));
    let golay_blocks = || {
        Scheme::quantization(LinearCode::golay(23).unwrap())
            .repeated(178)
            .unwrap()
    };

    time(&mut group, "paper", 2, papers_scheme, whole);
    time(
        &mut group,
        "paper_from_its_model",
        1,
        || model(&papers_scheme()),
        roc,
    );
    time(&mut group, "golay_178_blocks", 2, golay_blocks, whole);
    time(
        &mut group,
        "bch31_16_two_sensors",
        2,
        papers_quantizer,
        |scheme| roc(&ExactModel::for_two_sensors(scheme).unwrap()),
    );
}

fn optimal_deciders(criterion: &mut Criterion) {
    let mut group = group(criterion, "optimal");
    let model = |scheme: &Scheme| OptimalModel::new(scheme).unwrap();
    let random_table = || {
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(1);
        TableEncoder::from_fn(18, 8, |_| generator.next_u64() >> 56).unwrap()
    };

    time(&mut group, "paper_point", 2, papers_scheme, |scheme| {
        model(scheme)
            .decider_at(&papers_hypotheses(), "0.05")
            .unwrap()
    });
    time(&mut group, "paper_roc", 2, papers_scheme, |scheme| {
        model(scheme).roc(&papers_hypotheses()).unwrap()
    });
    time(
        &mut group,
        "table_18_to_8_point",
        2,
        random_table,
        |table| {
            let model = OptimalModel::for_encoder(table.clone()).unwrap();
            model.decider_at(biased_laws(), "0.05").unwrap()
        },
    );
    time(
        &mut group,
        "bch31_16_point",
        2,
        papers_quantizer,
        |scheme| {
            let hypotheses = Hypotheses::new("0.07", "0.5").unwrap();
            let model = OptimalModel::for_encoder(scheme.clone()).unwrap();
            model.decider_at(&hypotheses, "0.05").unwrap()
        },
    );
}

fn simulations(criterion: &mut Criterion) {
    let group = &mut group(criterion, "simulation");
    let symmetric = |trials| (Simulation::new(&papers_hypotheses()), trials);
    let biased = |trials| (Simulation::joint(&biased_laws()), trials);
    let distance = Scheme::distance;
    let ratio = |scheme: &Scheme| {
        LikelihoodRatio::new(scheme, &papers_hypotheses())
            .unwrap()
            .fine_levels()
    };
    let long_quantizer = || Scheme::quantization(bch(63, 30));
    let huge_bins = || {
        let [quantizer, binning] = [(64, 54, 1), (54, 46, 2)]
            .map(|(length, dimension, seed)| LinearCode::random(length, dimension, seed).unwrap());
        Scheme::quantize_binning(quantizer, binning).unwrap()
    };

    time_simulation(
        group,
        "paper",
        symmetric(5_000_000),
        papers_scheme,
        distance,
    );
    time_simulation(
        group,
        "paper_biased",
        biased(5_000_000),
        papers_scheme,
        distance,
    );
    time_simulation(
        group,
        "random64_54_sending_8",
        symmetric(1_000_000),
        huge_bins,
        distance,
    );
    time_simulation(
        group,
        "bch63_30",
        symmetric(20_000),
        long_quantizer,
        distance,
    );
    time_simulation(
        group,
        "bch31_16_likelihood_ratio",
        symmetric(2_000),
        papers_quantizer,
        ratio,
    );
}

fn long_simulations(criterion: &mut Criterion) {
    let group = &mut group(criterion, "simulation");
    let parity = || Scheme::binning(LinearCode::single_parity_check(16).unwrap());
    let schemes: [(&str, u64, &dyn Fn() -> Scheme); 4] = [
        ("256_parities_of_16", 50_000, &|| {
            parity().repeated(256).unwrap()
        }),
        ("truncation_400", 500_000, &|| {
            Scheme::truncation(400).unwrap()
        }),
        ("truncation_4000", 10_000, &|| {
            Scheme::truncation(4_000).unwrap()
        }),
        ("bch15_7_256_blocks", 50_000, &|| {
            Scheme::quantization(bch(15, 7)).repeated(256).unwrap()
        }),
    ];
    for (name, trials, scheme) in schemes {
        let simulation = Simulation::new(&papers_hypotheses());
        time_simulation(group, name, (simulation, trials), scheme, Scheme::distance);
    }
}

criterion_group!(
    benches,
    codes,
    distance_tests,
    optimal_deciders,
    simulations,
    long_simulations
);
criterion_main!(benches);
