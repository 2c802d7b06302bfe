//! The search for the best interleaver between a quantizer and a binning code.

mod best_order;
mod orders;

use super::columns::Columns;
use super::cost::{DEFAULT_EVALUATIONS, Size};
use super::evaluator::Precision;
use super::pool::{Effort, Pool};
use super::problem::Problem;
use crate::code::LinearCode;
use crate::error::{Error, Result};
use crate::limits::Resources;
use crate::probability::{Hypotheses, IntoProbability};
use crate::scheme::Scheme;
pub use best_order::Interleaver;
use orders::Orders;

/// By default it tries this many orders for each entry of a permutation matrix, which is all of them up to length 8.
const TRIES_PER_ENTRY: u64 = 1_000;

/// Searches the orders in which a quantizer's information bits can enter a binning code.
///
/// It tries every order if it has enough evaluations for that. Otherwise it uses simulated annealing,
/// and swaps two positions at each step. The result is never worse than the given order.
///
/// ```
/// use hypocode::design::InterleaverSearch;
/// use hypocode::prelude::*;
///
/// let (quantizer, binning_code) = (LinearCode::bch(15, 7)?, LinearCode::hamming(7)?);
/// let hypotheses = Hypotheses::new(0.03, 0.35)?;
/// let interleaver = InterleaverSearch::new(quantizer, binning_code, &hypotheses, 0.05)?.run()?;
/// assert!(interleaver.is_exhaustive());
/// assert!(interleaver.type_ii() < interleaver.identity().type_ii());
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct InterleaverSearch {
    scheme: Scheme,
    problem: Problem,
    effort: Effort,
}

impl InterleaverSearch {
    /// A search for the least Type-II error of the randomized optimal decider at `type_i_limit`.
    ///
    /// # Errors
    /// Those of [`Scheme::quantize_binning`], and if the limit is not a probability.
    pub fn new(
        quantizer: LinearCode,
        binning_code: LinearCode,
        hypotheses: &Hypotheses,
        type_i_limit: impl IntoProbability,
    ) -> Result<Self> {
        Ok(Self {
            scheme: Scheme::quantize_binning(quantizer, binning_code)?,
            problem: Problem::new(hypotheses, type_i_limit)?,
            effort: Effort::default(),
        })
    }

    /// Sets the most evaluations, counted as for [`SchemeSearch::evaluations`](super::SchemeSearch::evaluations).
    ///
    /// The default grows with the codes, to at most 20 million.
    #[must_use]
    pub fn evaluations(mut self, evaluations: u64) -> Self {
        self.effort.evaluations = Some(evaluations);
        self
    }

    /// Sets the seed. The default is 0.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.effort.seed = seed;
        self
    }

    /// Sets the memory budget, progress and cancelling.
    ///
    /// A cancelled search returns its best order so far, if the exact errors take about a second at
    /// most. For larger codes it returns the given order, or [`Error::Cancelled`] if even that
    /// order's errors are not yet known.
    #[must_use]
    pub fn resources(mut self, resources: Resources) -> Self {
        self.effort.resources = resources;
        self
    }

    /// Runs the search.
    ///
    /// # Errors
    /// If the evaluations are 0 or past [`MAX_EVALUATIONS`](crate::limits::MAX_EVALUATIONS), and
    /// those of [`OptimalModel`](crate::analysis::OptimalModel) for a scheme that is too large.
    pub fn run(&self) -> Result<Interleaver> {
        let (quantizer, binning_code) = (self.scheme.quantizer(), self.scheme.binning_code());
        let resources = &self.effort.resources;
        let most_evaluations = self.effort.evaluations_or(DEFAULT_EVALUATIONS)?;
        let identity = self.problem.verify(self.scheme.clone(), resources)?;
        let mut interleaver = Interleaver {
            problem: self.problem.clone(),
            order: (0..binning_code.length()).collect(),
            best: identity.clone(),
            identity,
            is_exhaustive: true,
            was_cancelled: false,
        };
        // No order changes the zero code or the full one.
        if binning_code.dimension() == 0 || binning_code.redundancy() == 0 {
            return Ok(interleaver);
        }

        let precision = Precision::needed(&self.problem, interleaver.type_ii().to_f64());
        let (found, is_exhaustive) = self.best_order(precision, most_evaluations);
        interleaver.was_cancelled = resources.is_cancelled();
        interleaver.is_exhaustive = is_exhaustive && !interleaver.was_cancelled;

        if let Some(order) = found.filter(|order| *order != interleaver.order) {
            let scheme =
                Scheme::quantize_binning(quantizer.clone(), binning_code.permuted(&order)?)?;
            match self.problem.verify(scheme, resources) {
                Ok(candidate) if candidate.type_ii() < interleaver.type_ii() => {
                    (interleaver.order, interleaver.best) = (order, candidate);
                }
                Ok(_) => {}
                Err(Error::Cancelled) => {
                    (interleaver.was_cancelled, interleaver.is_exhaustive) = (true, false);
                }
                Err(error) => return Err(error),
            }
        }
        Ok(interleaver)
    }

    /// The order with the best estimate, and whether the evaluations paid for trying all orders.
    fn best_order(
        &self,
        precision: Precision,
        most_evaluations: u64,
    ) -> (Option<Vec<usize>>, bool) {
        let len = self.scheme.binning_code().length() as u64;
        let columns = Columns::from_codes(self.scheme.quantizer(), self.scheme.binning_code());
        let cost_of_one = Size::of(&columns).estimate_cost(precision);
        let cost_of_all = (1..=len).try_fold(cost_of_one, u64::checked_mul);
        let ample = cost_of_one.saturating_mul(TRIES_PER_ENTRY * len * len);
        let evaluations = self
            .effort
            .evaluations
            .unwrap_or(ample.min(most_evaluations));

        let mut pool = Pool::new(&self.problem, &self.effort, precision, evaluations);
        let orders = Orders::new(&self.scheme, columns);
        if cost_of_all.is_some_and(|cost| cost <= evaluations) {
            (orders.try_all(&mut pool), true)
        } else {
            (orders.walk(&mut pool), false)
        }
    }
}
