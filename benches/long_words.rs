//! Words of up to 65,536 bits: one exact ROC, and how the time of a simulation grows with the length.

mod support;

use criterion::{Criterion, criterion_group, criterion_main};
use hypocode::prelude::*;
use support::{bch, group, papers_scheme, time, time_simulation};

/// Each simulation draws this many bits of x under each hypothesis, so that times compare directly.
const SIMULATED_BITS: usize = 200_000_000;

fn exact_rocs(criterion: &mut Criterion) {
    let group = &mut group(criterion, "long_roc");
    let roc = |scheme: &Scheme, p0: &str, p1: &str| {
        let hypotheses = Hypotheses::new(p0, p1).unwrap();
        ExactModel::new(scheme).unwrap().roc(&hypotheses).unwrap()
    };
    time(group, "paper", 2, papers_scheme, |scheme| {
        roc(scheme, "0.03", "0.35")
    });
    let parities = || Scheme::parities(64, 1_024).unwrap();
    time(group, "1024_parities_of_64", 2, parities, |scheme| {
        roc(scheme, "0.003", "0.004")
    });
}

fn lengths(criterion: &mut Criterion) {
    let group = &mut group(criterion, "length");
    let blocks = [
        ("truncation", Scheme::truncation(400).unwrap()),
        ("parities", Scheme::parities(16, 1).unwrap()),
        ("binning", Scheme::binning(bch(15, 7))),
        ("quantization", Scheme::quantization(bch(15, 7))),
        ("quantize_binning", papers_scheme()),
    ];
    for (name, block) in blocks {
        for len in [600, 6_000, 60_000] {
            let scheme = block.repeated(len / block.source_len()).unwrap();
            let trials = (SIMULATED_BITS / scheme.source_len()) as u64;
            let run = (
                Simulation::new(&Hypotheses::new("0.03", "0.06").unwrap()),
                trials,
            );
            let name = format!("{name}_{}", scheme.source_len());
            time_simulation(group, &name, run, || scheme.clone(), Scheme::distance);
        }
    }
}

criterion_group!(benches, exact_rocs, lengths);
criterion_main!(benches);
