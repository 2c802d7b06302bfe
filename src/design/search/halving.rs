//! Successive halving. Each round anneals half as many candidates as the last, for twice as long.
//!
//! The candidates of a round get equal work, so one of a large shape takes fewer steps.

use super::candidate::EstimatedCandidate;
use super::moves::neighbour;
use crate::design::anneal::anneal;
use crate::design::cost::Size;
use crate::design::evaluator::Precision;
use crate::design::pool::Pool;
use crate::support::sorting::{sort_by, sort_by_key};

/// How many candidates each round anneals.
const ROUND_SIZES: [usize; 5] = [32, 16, 8, 4, 2];

/// A round passes over a candidate that could not take this many steps.
const LEAST_STEPS: u64 = 20;

/// One part in this many of the evaluations is left for simplifying the shortlist.
const RESERVE: u64 = 30;

/// Takes each shape's starting points, the best first, and returns them all improved and ranked.
pub(super) fn successive_halving(
    starting_points: Vec<Vec<EstimatedCandidate>>,
    pool: &mut Pool<'_>,
) -> Vec<EstimatedCandidate> {
    let mut candidates = interleave(starting_points);
    let reserve = pool.remaining() / RESERVE;
    for (round, size) in ROUND_SIZES.into_iter().enumerate() {
        let rounds_left = (ROUND_SIZES.len() - round) as u64;
        let allowance = (pool.remaining() - reserve) / rounds_left / size as u64;
        let mut chosen = affordable(&candidates, allowance, pool.precision);
        if round > 0 {
            sort_by_key(&mut chosen, |&index| is_repeat(&candidates, index));
        }
        chosen.truncate(size);
        improve(&mut candidates, &chosen, allowance, pool);
        sort_by(&mut candidates, EstimatedCandidate::by_estimate);
    }
    candidates
}

/// The best of every shape, then the second best of every shape, and so on. A first estimate says
/// too little to rank one shape above another.
fn interleave(starting_points: Vec<Vec<EstimatedCandidate>>) -> Vec<EstimatedCandidate> {
    let mut ranked: Vec<(usize, EstimatedCandidate)> = starting_points
        .into_iter()
        .flat_map(|of_one_shape| of_one_shape.into_iter().enumerate())
        .collect();
    sort_by(&mut ranked, |(left_rank, left), (right_rank, right)| {
        left_rank.cmp(right_rank).then(left.by_estimate(right))
    });
    ranked.into_iter().map(|(_, candidate)| candidate).collect()
}

/// The indices of the candidates for which `allowance` pays for enough steps.
fn affordable(
    candidates: &[EstimatedCandidate],
    allowance: u64,
    precision: Precision,
) -> Vec<usize> {
    let step_cost = |index: usize| Size::of(candidates[index].columns()).estimate_cost(precision);
    (0..candidates.len())
        .filter(|&index| step_cost(index) <= allowance / LEAST_STEPS)
        .collect()
}

/// A candidate that ties with the one before it is most likely the same scheme in another form.
fn is_repeat(ranked: &[EstimatedCandidate], index: usize) -> bool {
    index > 0 && !ranked[index - 1].beats(&ranked[index])
}

/// Anneals the candidates at the indices `chosen`.
fn improve(
    candidates: &mut [EstimatedCandidate],
    chosen: &[usize],
    allowance: u64,
    pool: &mut Pool<'_>,
) {
    let syndrome_lens = chosen
        .iter()
        .map(|&index| candidates[index].shape.syndrome_len());
    let longest = syndrome_lens.max().unwrap_or(0);
    let results = pool.run(chosen, allowance, longest, |&index, worker| {
        let EstimatedCandidate { shape, found } = &candidates[index];
        anneal(found, worker, |columns, rng| {
            neighbour(columns, shape.max_source_len, rng)
        })
    });
    for (&index, found) in chosen.iter().zip(results) {
        candidates[index].found = found;
    }
}
