//! Gives each repeated block a decider that adds rounded scores, and finds its exact errors.
//!
//! Rounding costs more with every block, and finer scores make the fractions slower to find. So
//! the levels double until the errors are close to the optimum, which a fine grid has estimated.

use super::Finalist;
use crate::design::columns::Columns;
use crate::design::cost::{finishing_if_quick, scores_cost};
use crate::design::problem::Problem;
use crate::design::receiver::Receiver;
use crate::design::search::MAX_RUNNERS_UP;
use crate::design::{Candidate, SchemeSearch, SkipReason, Skipped};
use crate::error::{Error, Result};

/// The levels double from the first of these to the second.
const FEWEST_LEVELS: usize = 32;
const MOST_LEVELS: usize = 1_024;

/// A decider is kept if its Type-II error is at most this share above the estimated optimum. That
/// leaves room for the error of the estimate, within the 3% that the search promises.
const MOST_LOSS: f64 = 0.025;

/// A loss below this is not worth more levels.
const SMALL_LOSS: f64 = 0.003;

/// Once there is a design, one more try may take one part in this many of the allowance.
const SHARE_FOR_EXTRAS: u64 = 20;

/// The exact errors of a shortlist, found within an allowance of evaluations.
pub(super) struct Scoring<'a> {
    search: &'a SchemeSearch,
    remaining: u64,
    most_for_an_extra: u64,
    pub(super) finalists: Vec<Finalist>,
    pub(super) skipped: Vec<Skipped>,
}

impl<'a> Scoring<'a> {
    pub(super) fn new(search: &'a SchemeSearch, allowance: u64) -> Self {
        Self {
            search,
            remaining: allowance,
            most_for_an_extra: allowance / SHARE_FOR_EXTRAS,
            finalists: Vec::new(),
            skipped: Vec::new(),
        }
    }

    /// Adds the repeated block to the finalists, if a decider close to the optimum is affordable.
    pub(super) fn verify(
        &mut self,
        block: &Columns,
        blocks: usize,
        log_optimum: f64,
    ) -> Result<()> {
        let (problem, resources) = (&self.search.problem, &self.search.effort.resources);
        let is_runner_up = !self.finalists.is_empty();
        if self.finalists.len() > MAX_RUNNERS_UP || (is_runner_up && resources.is_cancelled()) {
            return Ok(());
        }
        let (syndrome_len, block_len) = (block.syndrome_len(), block.source_len());
        let scheme = block.to_scheme()?.repeated(blocks)?;
        let (mut best, mut least_loss, mut reason) = (None, MOST_LOSS, SkipReason::Cost);
        let mut levels = FEWEST_LEVELS;
        while levels <= MOST_LEVELS && least_loss > SMALL_LOSS {
            let cost = scores_cost(problem, syndrome_len, block_len, blocks, levels);
            let is_extra = is_runner_up || best.is_some();
            if cost > self.remaining || (is_extra && cost > self.most_for_an_extra) {
                break;
            }
            self.remaining -= cost;
            match problem.scored_receiver(&scheme, levels, &finishing_if_quick(resources, cost)) {
                Ok(Receiver { point, .. }) => {
                    let loss = libm::expm1(point.type_ii().ln() - log_optimum);
                    if loss < least_loss {
                        (best, least_loss) = (Some((point.errors().clone(), levels)), loss);
                    }
                }
                Err(Error::Cancelled | Error::LimitExceeded { .. }) => break,
                Err(Error::OverBudget { .. }) => {
                    reason = SkipReason::Memory;
                    break;
                }
                Err(error) => return Err(error),
            }
            levels *= 2;
        }
        match best {
            Some((errors, levels)) => self
                .finalists
                .push((Candidate { scheme, errors }, Some(levels))),
            None if is_runner_up || resources.is_cancelled() => {}
            None => {
                let skipped =
                    Skipped::new(syndrome_len..=syndrome_len, block_len..=block_len, reason);
                self.skipped.push(skipped.repeated());
            }
        }
        Ok(())
    }
}

/// What verifying such a block will cost, with as many levels as it usually needs.
pub(super) fn planned_cost(
    problem: &Problem,
    syndrome_len: usize,
    block_len: usize,
    blocks: usize,
) -> u64 {
    let levels = 24 * blocks.isqrt();
    scores_cost(problem, syndrome_len, block_len, blocks, levels)
}
