//! Successive halving. Each round anneals half as many contenders as the last, for twice as long.
//!
//! The contenders of a round get equal work, so one of a large size class takes fewer steps.

use std::cmp::Ordering;

use super::SizeClass;
use super::moves::neighbour;
use crate::design::anneal::{Found, anneal};
use crate::design::columns::Columns;
use crate::design::pool::Pool;
use crate::support::sorting::{sort_by, sort_by_key};

/// How many contenders each round anneals.
const ROUND_SIZES: [usize; 5] = [32, 16, 8, 4, 2];

/// A round passes over a contender that could not take this many steps.
const LEAST_STEPS: u64 = 20;

/// One part in this many of the evaluations is left for simplifying the shortlist.
const RESERVE: u64 = 30;

/// A scheme that the search is still working on. Its Type-II error is only an estimate.
#[derive(Clone, Debug)]
pub(super) struct Contender {
    pub(super) class: SizeClass,
    pub(super) found: Found<Columns>,
}

impl Contender {
    pub(super) fn columns(&self) -> &Columns {
        &self.found.state
    }

    pub(super) fn by_estimate(&self, other: &Self) -> Ordering {
        self.found.by_estimate(&other.found)
    }

    /// Whether it is better by more than rounding.
    pub(super) fn beats(&self, other: &Self) -> bool {
        self.found.beats(&other.found)
    }
}

/// Takes each size class's starting points, the best first, and returns them all improved and ranked.
pub(super) fn successive_halving(
    starting_points: Vec<Vec<Contender>>,
    pool: &mut Pool<'_>,
) -> Vec<Contender> {
    let mut contenders = interleave(starting_points);
    let reserve = pool.remaining() / RESERVE;
    for (round, size) in ROUND_SIZES.into_iter().enumerate() {
        let rounds_left = (ROUND_SIZES.len() - round) as u64;
        let allowance = (pool.remaining() - reserve) / rounds_left / size as u64;
        let mut chosen = affordable(&contenders, allowance, pool);
        if round > 0 {
            sort_by_key(&mut chosen, |&index| is_repeat(&contenders, index));
        }
        chosen.truncate(size);
        improve(&mut contenders, &chosen, allowance, pool);
        sort_by(&mut contenders, Contender::by_estimate);
    }
    contenders
}

/// The best of every size class, then the second best of each, and so on. A first estimate says
/// too little to rank one class above another.
fn interleave(starting_points: Vec<Vec<Contender>>) -> Vec<Contender> {
    let mut ranked: Vec<(usize, Contender)> = starting_points
        .into_iter()
        .flat_map(|of_one_class| of_one_class.into_iter().enumerate())
        .collect();
    sort_by(&mut ranked, |(left_rank, left), (right_rank, right)| {
        left_rank.cmp(right_rank).then(left.by_estimate(right))
    });
    ranked.into_iter().map(|(_, contender)| contender).collect()
}

/// The indices of the contenders for which `allowance` pays for enough steps.
fn affordable(contenders: &[Contender], allowance: u64, pool: &Pool<'_>) -> Vec<usize> {
    let step_cost = |index: usize| pool.cost(contenders[index].columns());
    (0..contenders.len())
        .filter(|&index| step_cost(index) <= allowance / LEAST_STEPS)
        .collect()
}

/// A contender that ties with the one before it is most likely the same scheme in another form.
fn is_repeat(ranked: &[Contender], index: usize) -> bool {
    index > 0 && !ranked[index - 1].beats(&ranked[index])
}

/// Anneals the contenders at the indices `chosen`.
fn improve(contenders: &mut [Contender], chosen: &[usize], allowance: u64, pool: &mut Pool<'_>) {
    let syndrome_lens = chosen
        .iter()
        .map(|&index| contenders[index].class.syndrome_len());
    let longest = syndrome_lens.max().unwrap_or(0);
    let results = pool.run(chosen, allowance, longest, |&index, worker| {
        let Contender { class, found } = &contenders[index];
        anneal(found, worker, |columns, rng| {
            neighbour(columns, class.max_source_len, rng)
        })
    });
    for (&index, found) in chosen.iter().zip(results) {
        contenders[index].found = found;
    }
}
