//! What the benchmarks share.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, Throughput};
use hypocode::prelude::*;
use rayon::ThreadPoolBuilder;

pub type Group<'a> = BenchmarkGroup<'a, WallTime>;

/// Some work takes seconds, so a group takes the fewest samples that criterion allows.
pub fn group<'a>(criterion: &'a mut Criterion, name: &str) -> Group<'a> {
    let mut group = criterion.benchmark_group(name);
    group
        .sampling_mode(SamplingMode::Flat)
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2));
    group
}

/// Times `work` on so many threads. `prepare` is not timed, and runs only if the command line
/// selects this benchmark, so that one benchmark's memory is its own.
pub fn time<Input: Sync, Output: Send>(
    group: &mut Group<'_>,
    name: &str,
    threads: usize,
    prepare: impl Fn() -> Input,
    work: impl Fn(&Input) -> Output + Sync,
) {
    let mut prepared = None;
    group.bench_function(name, |bencher| {
        let (pool, input) = prepared.get_or_insert_with(|| {
            let pool = ThreadPoolBuilder::new().num_threads(threads).build();
            (pool.expect("threads can be started"), prepare())
        });
        let input = &*input;
        // Entering the pool takes as long as the quickest work, so it stays outside the timing.
        pool.install(|| bencher.iter(|| work(input)));
    });
}

/// Times one thread, and counts the trials under both hypotheses as the elements of the throughput.
pub fn time_simulation<S: Statistic>(
    group: &mut Group<'_>,
    name: &str,
    (simulation, trials): (Simulation, u64),
    scheme: impl Fn() -> Scheme,
    statistic: fn(&Scheme) -> S,
) {
    let simulation = simulation.trials(trials);
    let prepare = || {
        let scheme = scheme();
        (statistic(&scheme), scheme)
    };
    group.throughput(Throughput::Elements(2 * trials));
    time(group, name, 1, prepare, |(statistic, scheme)| {
        simulation.run_roc(scheme, statistic).unwrap()
    });
}

pub fn bch(length: usize, dimension: usize) -> LinearCode {
    LinearCode::bch(length, dimension).unwrap()
}

pub fn papers_scheme() -> Scheme {
    Scheme::quantize_binning(bch(31, 16), LinearCode::reed_muller(1, 4).unwrap()).unwrap()
}
