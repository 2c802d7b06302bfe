//! Picks the few contenders whose exact errors are worth finding, and simplifies them.

use super::halving::Contender;
use crate::design::anneal::Found;
use crate::design::columns::Columns;
use crate::design::evaluator::Estimate;
use crate::design::pool::{Pool, Stop, Worker};
use crate::support::sorting::sort_by;

const MAX_SHORTLIST_LEN: usize = 8;

/// The best scheme of each of the best size classes, simplified, and the best first.
pub(super) fn shortlist(ranked: &[Contender], pool: &mut Pool<'_>) -> Vec<Columns> {
    let chosen = best_of_each_class(ranked);
    let syndrome_lens = chosen
        .iter()
        .map(|contender| contender.class.syndrome_len());
    let longest = syndrome_lens.max().unwrap_or(0);
    let allowance = pool.remaining() / MAX_SHORTLIST_LEN as u64;
    let mut simplified = pool.run(&chosen, allowance, longest, |contender, worker| {
        simplify(&contender.found, worker)
    });
    sort_by(&mut simplified, Found::by_estimate);
    simplified.into_iter().map(|found| found.state).collect()
}

fn best_of_each_class(mut ranked: &[Contender]) -> Vec<&Contender> {
    let size = |contender: &&Contender| {
        (
            contender.class.syndrome_len(),
            contender.columns().source_len(),
        )
    };
    let mut chosen: Vec<&Contender> = Vec::new();
    while let Some(first) = ranked.first() {
        // Candidates that tie are most likely one scheme in several forms, so only the smallest counts.
        let tie_len = ranked.partition_point(|other| !first.beats(other));
        let (tied, rest) = ranked.split_at(tie_len);
        let smallest = tied.iter().min_by_key(size).unwrap_or(first);
        if chosen.iter().all(|other| other.class != smallest.class) {
            chosen.push(smallest);
        }
        ranked = rest;
    }
    chosen.truncate(MAX_SHORTLIST_LEN);
    chosen
}

/// Removes the columns that do not help. Annealing leaves such columns behind.
fn simplify(start: &Found<Columns>, worker: &mut Worker<'_>) -> Found<Columns> {
    let bar = start.estimate.with_tolerance();
    let mut found = start.clone();
    while let Ok(Some(simpler)) = without_one_column(&found.state, bar, worker) {
        found = simpler;
    }
    found
}

/// A scheme with one column less that still passes the bar, if there is one.
fn without_one_column(
    columns: &Columns,
    bar: Estimate,
    worker: &mut Worker<'_>,
) -> Result<Option<Found<Columns>>, Stop> {
    for index in (0..columns.list.len()).rev() {
        let mut shortened = columns.clone();
        shortened.list.remove(index);
        for state in columns.punctured(index).into_iter().chain([shortened]) {
            if let Some(estimate) = worker.estimate(&state, bar)? {
                return Ok(Some(Found { state, estimate }));
            }
        }
    }
    Ok(None)
}
