//! Local search by simulated annealing.

use std::cmp::Ordering;

use super::columns::Columns;
use super::evaluator::Estimate;
use super::pool::{Stop, Worker};
use super::rng::SearchRng;

/// A walk starts by accepting, on average, a step that is worse by one of these shares.
const TEMPERATURES: [f64; 3] = [0.002, 0.005, 0.012];

/// A walk with fewer steps than this for each column starts cooler, as it has no time to recover.
const STEPS_PER_COLUMN: f64 = 300.0;

/// A point of the search, with its estimate.
#[derive(Clone, Debug)]
pub(super) struct Found<S> {
    pub(super) state: S,
    pub(super) estimate: Estimate,
}

impl<S> Found<S> {
    pub(super) fn by_estimate(&self, other: &Self) -> Ordering {
        self.estimate.type_ii.total_cmp(&other.estimate.type_ii)
    }

    /// Whether it is better by more than rounding.
    pub(super) fn beats(&self, other: &Self) -> bool {
        self.estimate.with_tolerance().type_ii < other.estimate.type_ii
    }
}

/// Walks from `start` until the worker must stop, and returns the best point seen.
pub(super) fn anneal<S: AsRef<Columns> + Clone + PartialEq>(
    start: &Found<S>,
    worker: &mut Worker<'_>,
    neighbour: impl Fn(&S, &mut SearchRng) -> S,
) -> Found<S> {
    let allowance = worker.remaining() as f64;
    let first_temperature = first_temperature(start.state.as_ref(), worker);
    let (mut current, mut best) = (start.clone(), start.clone());
    loop {
        let state = neighbour(&current.state, &mut worker.rng);
        if state == current.state {
            // Paying for an idle step ends the walk even if no other step exists.
            match worker.pay(1) {
                Ok(()) => continue,
                Err(Stop) => break,
            }
        }
        let temperature = first_temperature * worker.remaining() as f64 / allowance;
        // This is the Metropolis rule, with the random number drawn first so that the estimate can stop early.
        let bar = current
            .estimate
            .raised(temperature * worker.rng.exponential());
        match worker.estimate(state.as_ref(), bar) {
            Ok(Some(estimate)) => current = Found { state, estimate },
            Ok(None) => continue,
            Err(Stop) => break,
        }
        if current.beats(&best) {
            best = current.clone();
        }
    }
    best
}

fn first_temperature(columns: &Columns, worker: &mut Worker<'_>) -> f64 {
    let steps = worker.remaining() as f64 / worker.cost(columns) as f64;
    let ample_steps = STEPS_PER_COLUMN * columns.list.len() as f64;
    worker.rng.pick(&TEMPERATURES) * (steps / ample_steps).min(1.0)
}
