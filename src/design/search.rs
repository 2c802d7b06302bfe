//! The search for a scheme under a budget.

mod catalog;
mod halving;
mod moves;
mod shortlist;
mod size_classes;
mod starting_points;
mod verification;

use super::Design;
use super::columns::Columns;
use super::cost::{DEFAULT_EVALUATIONS, Size};
use super::evaluator::Precision;
use super::pool::{Effort, Pool};
use super::problem::Problem;
use crate::analysis::{OptimalModel, Syndromes};
use crate::error::{Error, Result};
use crate::limits::{
    MAX_BLOCK_LEN, MAX_MODEL_SYNDROME_LEN, MAX_SOURCE_LEN, Resources, check_limit, two_to,
};
use crate::probability::{Hypotheses, IntoProbability};
use halving::successive_halving;
use shortlist::shortlist;
use size_classes::Plan;
use starting_points::starting_points;

pub(super) const MAX_RUNNERS_UP: usize = 4;

/// Searches the four kinds of scheme, on a single block, for the least Type-II error.
///
/// One block can send about 20 bits at most. [`BlockSearch`](super::BlockSearch) also tries
/// parities and repeated blocks, and is the one to use for longer messages.
///
/// Its starting points are named codes, and random quantizers of low distortion. It improves their
/// matrices by simulated annealing, in five rounds of successive halving: each round keeps the
/// better half of the candidates, and works on them twice as long. It then finds the exact errors
/// of the best few.
///
/// The result is never worse than truncation, but a better scheme may exist.
/// [`Design::lower_bound`] limits how much better it can be.
///
/// ```
/// use hypocode::design::SchemeSearch;
/// use hypocode::prelude::*;
///
/// let hypotheses = Hypotheses::new(0.01, 0.35)?;
/// let design = SchemeSearch::new(4, 12, &hypotheses, 0.05)?.seed(1).run()?;
/// assert!(design.type_ii() < design.truncation().type_ii());
/// println!("{design}");
///
/// let (scheme, decider) = (design.scheme(), design.decider()?);
/// let report = Simulation::new(&hypotheses).run(scheme, &decider)?;
/// assert!((report.type_ii().value() - design.type_ii().to_f64()).abs() < 0.01);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SchemeSearch {
    pub(super) message_len: usize,
    pub(super) max_source_len: usize,
    pub(super) problem: Problem,
    pub(super) effort: Effort,
}

impl SchemeSearch {
    /// A search among schemes that send at most `message_len` bits and observe at most
    /// `max_source_len`.
    ///
    /// # Errors
    /// If a length is 0, `max_source_len` is past [`MAX_BLOCK_LEN`], or the limit is not a probability.
    pub fn new(
        message_len: usize,
        max_source_len: usize,
        hypotheses: &Hypotheses,
        type_i_limit: impl IntoProbability,
    ) -> Result<Self> {
        let advice = "allow fewer, or search over blocks with `BlockSearch`";
        check_limit(
            "the number of bits observed",
            max_source_len,
            MAX_BLOCK_LEN,
            advice,
        )?;
        Self::for_any_word(
            message_len,
            max_source_len,
            Problem::new(hypotheses, type_i_limit)?,
        )
    }

    /// The settings alone, for a word that may be too long for this search to run on.
    pub(super) fn for_any_word(
        message_len: usize,
        max_source_len: usize,
        problem: Problem,
    ) -> Result<Self> {
        if message_len == 0 {
            return Err(Error::invalid(
                "message length",
                "at least one bit must be sent",
            ));
        }
        if max_source_len == 0 {
            return Err(Error::invalid(
                "source length",
                "at least one bit must be observed",
            ));
        }
        check_limit(
            "the number of bits observed",
            max_source_len,
            MAX_SOURCE_LEN,
            "allow fewer",
        )?;
        Ok(Self {
            message_len: message_len.min(max_source_len),
            max_source_len,
            problem,
            effort: Effort::default(),
        })
    }

    /// Limits the work, and so the time that the search takes.
    ///
    /// Trying a small scheme counts as one evaluation. Trying one whose subcode has r parity checks,
    /// with n different columns, counts as about n · 2^r / 2^15. A million evaluations take a few
    /// seconds on one core. The default grows with the bits sent and observed, to at most 20 million.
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
    /// The budget decides which schemes are tried. A cancelled search returns its best scheme so far
    /// among those whose exact errors take about a second at most.
    #[must_use]
    pub fn resources(mut self, resources: Resources) -> Self {
        self.effort.resources = resources;
        self
    }

    /// Runs the search.
    ///
    /// # Errors
    /// Before any search: if the evaluations are 0 or past
    /// [`MAX_EVALUATIONS`](crate::limits::MAX_EVALUATIONS), or the exact fractions would pass
    /// [`MAX_FRACTION_BITS`](crate::limits::MAX_FRACTION_BITS). Schemes that are too large are not
    /// an error, and are listed in [`Design::skipped`].
    ///
    /// With long words and noise levels of many digits even truncation takes seconds, and a cancel
    /// before its errors are known gives [`Error::Cancelled`].
    pub fn run(&self) -> Result<Design> {
        let evaluations = self.effort.evaluations_or(self.default_evaluations())?;
        let mut design = self.truncation_design()?;
        if design.type_ii() == design.uncompressed.type_ii() {
            return Ok(design);
        }

        let precision = Precision::needed(&self.problem, design.type_ii().to_f64());
        let Plan { classes, skipped } = Plan::new(self, precision, evaluations);
        design.skipped = skipped;

        let mut pool = Pool::new(&self.problem, &self.effort, precision, evaluations);
        let shortlist = explore(&classes, &mut pool);
        design.evaluations_used = pool.spent;

        let verified = verification::verify(self, evaluations, &shortlist, &mut design.skipped)?;
        verification::rank(verified, &mut design);
        design.was_cancelled = self.effort.resources.is_cancelled();
        Ok(design)
    }

    /// The design before any search, whose best scheme is truncation.
    fn truncation_design(&self) -> Result<Design> {
        let uncompressed = self
            .problem
            .truncation(self.max_source_len, &self.effort.resources)?;
        let truncation = self
            .problem
            .truncation(self.message_len, &self.effort.resources)?;
        Ok(Design {
            problem: self.problem.clone(),
            best: truncation.clone(),
            runners_up: Vec::new(),
            truncation,
            uncompressed,
            skipped: Vec::new(),
            seed: self.effort.seed,
            evaluations_used: 0,
            was_cancelled: false,
        })
    }

    /// Whether the exact model of a block with these numbers of checks fits. An evaluator takes less.
    pub(super) fn fits_memory(&self, syndrome_len: usize, message_len: usize) -> bool {
        let leader_count = two_to(syndrome_len.saturating_sub(message_len));
        let leader_bytes =
            Syndromes::bytes_per_leader(self.max_source_len.min(MAX_BLOCK_LEN)) * leader_count;
        let budget = self.effort.resources.budget();
        syndrome_len <= MAX_MODEL_SYNDROME_LEN
            && budget.allows(OptimalModel::table_bytes(syndrome_len) + leader_bytes)
    }

    /// Fewer for short messages, and for words so short that every scheme is cheap.
    pub(super) fn default_evaluations(&self) -> u64 {
        /// Matrices with this many entries get the full count.
        const LARGE: u64 = 320;
        const LEAST: u64 = 20_000;
        let entries = ((self.message_len * self.max_source_len.min(64)) as u64).min(LARGE);
        let largest = Size {
            message_len: self.message_len,
            quantizer_redundancy: self.max_source_len - self.message_len,
            column_count: self.max_source_len,
        };
        let for_the_entries = DEFAULT_EVALUATIONS * entries.pow(3) / LARGE.pow(3);
        let for_the_cost = LEAST.saturating_mul(largest.estimate_cost(Precision::Single));
        for_the_entries.min(for_the_cost).max(LEAST)
    }
}

/// The blocks with these numbers of checks, at any length up to a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SizeClass {
    pub(super) message_len: usize,
    pub(super) quantizer_redundancy: usize,
    pub(super) max_source_len: usize,
}

impl SizeClass {
    pub(super) fn syndrome_len(self) -> usize {
        self.quantizer_redundancy + self.message_len
    }
}

/// Spends the pool's evaluations on these classes, of which the largest come first. Returns the
/// best block of each of the best few, by rising estimate.
pub(super) fn explore(classes: &[SizeClass], pool: &mut Pool<'_>) -> Vec<Columns> {
    let starting_points = starting_points(classes, pool);
    let contenders = successive_halving(starting_points, pool);
    shortlist(&contenders, pool)
}
