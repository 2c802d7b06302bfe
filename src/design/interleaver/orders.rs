//! Moves among the orders of a binning code's positions, by swaps.

use crate::design::anneal::{Found, anneal};
use crate::design::columns::Columns;
use crate::design::evaluator::Estimate;
use crate::design::pool::{Pool, Stop, Worker};
use crate::design::rng::SearchRng;
use crate::gf2::BitMatrix;
use crate::scheme::Scheme;

/// The number of walks from the given order. It is fixed, so that threads change no result.
const WALKS: u64 = 2;

/// An order, with the scheme that it gives.
#[derive(Clone, PartialEq)]
struct Interleaved {
    order: Vec<usize>,
    columns: Columns,
}

impl AsRef<Columns> for Interleaved {
    fn as_ref(&self) -> &Columns {
        &self.columns
    }
}

pub(super) struct Orders {
    identity: Interleaved,
    /// A codeword times this is its information word.
    to_information: BitMatrix,
    /// Row i is the message that position i of the binning code gives.
    messages: BitMatrix,
}

impl Orders {
    /// `columns` are those of `scheme`.
    pub(super) fn new(scheme: &Scheme, columns: Columns) -> Self {
        let order = (0..scheme.binning_code().length()).collect();
        Self {
            identity: Interleaved { order, columns },
            to_information: scheme.quantizer().generator().right_inverse(),
            messages: scheme.binning_code().parity_check().transpose(),
        }
    }

    /// The best of all orders. Each job takes those that end in one position.
    pub(super) fn try_all(&self, pool: &mut Pool<'_>) -> Option<Vec<usize>> {
        let last = self.identity.order.len() - 1;
        let ends: Vec<usize> = (0..=last).collect();
        let allowance = pool.remaining() / ends.len() as u64;
        let results = pool.run(&ends, allowance, self.syndrome_len(), |&end, worker| {
            let (mut state, mut best) = (self.identity.clone(), None);
            self.swap(&mut state, end, last);
            // What was found before a stop still counts.
            let (Ok(()) | Err(Stop)) = self.permute(&mut state, last, &mut best, worker);
            best
        });
        best_order(results)
    }

    /// The best order that annealing finds.
    pub(super) fn walk(&self, pool: &mut Pool<'_>) -> Option<Vec<usize>> {
        let len = self.identity.order.len();
        let allowance = pool.remaining() / WALKS;
        let neighbour = |state: &Interleaved, rng: &mut SearchRng| {
            let mut next = state.clone();
            self.swap(&mut next, rng.below(len), rng.below(len));
            next
        };
        let jobs = [(); WALKS as usize];
        let results = pool.run(&jobs, allowance, self.syndrome_len(), |(), worker| {
            let state = self.identity.clone();
            let Ok(Some(estimate)) = worker.estimate(&state.columns, Estimate::ANY) else {
                return None;
            };
            Some(anneal(&Found { state, estimate }, worker, neighbour))
        });
        best_order(results)
    }

    fn syndrome_len(&self) -> usize {
        self.identity.columns.syndrome_len()
    }

    /// Tries every order of the first `count` positions.
    fn permute(
        &self,
        state: &mut Interleaved,
        count: usize,
        best: &mut Option<Found<Interleaved>>,
        worker: &mut Worker<'_>,
    ) -> Result<(), Stop> {
        if count == 0 {
            let bar = best.as_ref().map_or(Estimate::ANY, |best| best.estimate);
            if let Some(estimate) = worker.estimate(&state.columns, bar)? {
                *best = Some(Found {
                    state: state.clone(),
                    estimate,
                });
            }
        }
        for position in 0..count {
            self.swap(state, position, count - 1);
            self.permute(state, count - 1, best, worker)?;
            self.swap(state, position, count - 1);
        }
        Ok(())
    }

    fn swap(&self, state: &mut Interleaved, first: usize, second: usize) {
        let message = |position: usize| self.messages.limbs()[state.order[position]] as u32;
        let change = (message(first) ^ message(second)) << state.columns.quantizer_redundancy;
        for (row, column) in state.columns.list.iter_mut().enumerate() {
            if self.to_information.entry(row, first) != self.to_information.entry(row, second) {
                column.checks ^= change;
            }
        }
        state.order.swap(first, second);
    }
}

fn best_order(results: Vec<Option<Found<Interleaved>>>) -> Option<Vec<usize>> {
    let best = results.into_iter().flatten().min_by(Found::by_estimate)?;
    Some(best.state.order)
}
