//! Exact answers about one decider, beside the paper's optimal point as a yardstick.

mod support;

use criterion::{Criterion, criterion_group, criterion_main};
use hypocode::analysis::{OptimalDecider, SyndromeStatistic};
use hypocode::prelude::*;
use support::{bch, group, papers_scheme, time};

fn hypotheses() -> Hypotheses {
    Hypotheses::new("0.01", "0.35").unwrap()
}

fn optimal_decider(scheme: &Scheme) -> OptimalDecider {
    let model = OptimalModel::for_encoder(scheme.clone()).unwrap();
    model.decider_at(&hypotheses(), "0.05").unwrap()
}

/// Sixteen values with no structure, from a function that takes next to no time.
fn scrambled(word: &BitSlice) -> hypocode::Result<usize> {
    let bits = word.domain().next().unwrap_or(0) as u64;
    Ok((bits.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 60) as usize)
}

fn roc(statistic: &SyndromeStatistic, hypotheses: &Hypotheses) -> hypocode::analysis::Roc {
    let model = ExactModel::for_statistic(statistic).unwrap();
    model.roc(hypotheses).unwrap()
}

fn deciders(criterion: &mut Criterion) {
    let group = &mut group(criterion, "deciders");
    time(group, "optimal_point", 2, papers_scheme, optimal_decider);
    time(group, "100_noise_levels", 2, papers_scheme, |scheme| {
        let best = optimal_decider(scheme);
        let acceptance = |step: u32| best.acceptance_under(format!("{step}/200")).unwrap();
        (1..=100).map(acceptance).collect::<Vec<Probability>>()
    });
    time(
        group,
        "statistic_of_16_values",
        2,
        papers_scheme,
        |scheme| {
            let statistic = SyndromeStatistic::from_fn(scheme, 15, scrambled).unwrap();
            roc(&statistic, &hypotheses())
        },
    );
    let blocks = || Scheme::binning(bch(15, 7)).repeated(16).unwrap();
    time(group, "scores_of_16_blocks", 2, blocks, |scheme| {
        let hypotheses = Hypotheses::new("0.05", "0.12").unwrap();
        let scores = SyndromeStatistic::block_scores(scheme, &hypotheses).unwrap();
        roc(&scores, &hypotheses)
    });
}

criterion_group!(benches, deciders);
criterion_main!(benches);
