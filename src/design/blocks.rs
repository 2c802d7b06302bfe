//! The search over parities and repeated blocks.

mod block_design;
mod scoring;

use super::columns::Columns;
use super::cost::verification_allowance;
use super::evaluator::{Estimate, Evaluator, Precision, Repetition};
use super::pool::Pool;
use super::problem::Problem;
use super::receiver::KeptReceiver;
use super::search::{MAX_RUNNERS_UP, SizeClass, explore};
use super::{Candidate, SchemeSearch, SkipReason, Skipped};
use crate::error::Result;
use crate::gf2::simd::InstructionSet;
use crate::limits::{MAX_BLOCK_LEN, Resources};
use crate::probability::{Hypotheses, IntoProbability};
use crate::scheme::Encoder;
use crate::support::sorting::sort_by;
pub use block_design::BlockDesign;
use scoring::{Scoring, planned_cost};

/// Past this many bits sent, one block is too slow to improve, and loses to several.
const MAX_SINGLE_MESSAGE_LEN: usize = 24;

/// The most checks in a block that is repeated.
const MAX_BLOCK_SYNDROME_LEN: usize = 16;

/// A size of block is tried if the evaluations would pay for this many estimates of it.
const LEAST_TRIES: u64 = 1_000;

/// A size of block is tried if it sends this share of the bits that the best-fitting size sends.
const LEAST_SHARE_SENT: f64 = 0.85;

/// Estimates whose logarithms are this close cannot be told apart.
const TIE: f64 = 1e-4;

/// Searches parities, repeated blocks and single blocks for the least Type-II error.
///
/// It tries parities of every width. It then anneals blocks of up to 16 checks, with and without a
/// quantizer, and repeats each as often as the budget allows. Their starting points are named
/// codes, as in [`SchemeSearch`]. If at most 24 bits are sent, it also runs that search.
///
/// The result is never worse than the best parities, and the Type-II error of its decider is within
/// 3% of the optimum for its encoder. Blocks whose exact errors would take too long to find are
/// left out, so for thousands of bits sent the result is usually parities.
///
/// ```
/// use hypocode::design::BlockSearch;
/// use hypocode::prelude::*;
///
/// let hypotheses = Hypotheses::new(0.04, 0.4)?;
/// let design = BlockSearch::new(40, 96, &hypotheses, 0.01)?.evaluations(100_000).run()?;
/// assert!(design.type_ii() < design.parities().type_ii());
/// println!("{design}");
///
/// let report = Simulation::new(&hypotheses).run(design.scheme(), &design.decider()?)?;
/// assert!((report.type_i().value() - 0.01).abs() < 0.002);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BlockSearch {
    /// It holds the settings, and may allow more bits than one block can have.
    search: SchemeSearch,
}

/// A scheme with exact errors, and the number of levels in its scores if it has several blocks.
type Finalist = (Candidate, Option<usize>);

impl BlockSearch {
    /// A search among schemes that send at most `message_len` bits and observe at most
    /// `max_source_len`.
    ///
    /// # Errors
    /// If a length is 0, `max_source_len` is past [`MAX_SOURCE_LEN`](crate::limits::MAX_SOURCE_LEN),
    /// or the limit is not a probability.
    pub fn new(
        message_len: usize,
        max_source_len: usize,
        hypotheses: &Hypotheses,
        type_i_limit: impl IntoProbability,
    ) -> Result<Self> {
        let problem = Problem::new(hypotheses, type_i_limit)?;
        let search = SchemeSearch::for_any_word(message_len, max_source_len, problem)?;
        Ok(Self { search })
    }

    /// Limits the work, counted as for [`SchemeSearch::evaluations`].
    ///
    /// Single and repeated blocks get half each, where both are tried. By default single blocks get
    /// as many as a [`SchemeSearch`] has, so the result is no worse than that search's, and the
    /// total is at most 30 million.
    #[must_use]
    pub fn evaluations(mut self, evaluations: u64) -> Self {
        self.search = self.search.evaluations(evaluations);
        self
    }

    /// Sets the seed. The default is 0.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.search = self.search.seed(seed);
        self
    }

    /// Sets the memory budget, progress and cancelling.
    ///
    /// The budget decides which blocks are tried. A cancelled search returns its best scheme so far
    /// among those whose exact errors take about a second at most.
    #[must_use]
    pub fn resources(mut self, resources: Resources) -> Self {
        self.search = self.search.resources(resources);
        self
    }

    /// Runs the search.
    ///
    /// # Errors
    /// Before any search: if the evaluations are 0 or past
    /// [`MAX_EVALUATIONS`](crate::limits::MAX_EVALUATIONS), or if even truncation has fractions past
    /// [`MAX_FRACTION_BITS`](crate::limits::MAX_FRACTION_BITS). Schemes that are too large are not
    /// an error, and are listed in [`BlockDesign::skipped`].
    ///
    /// With thousands of bits sent even the parities take seconds, and a cancel before their errors
    /// are known gives [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn run(&self) -> Result<BlockDesign> {
        let SchemeSearch {
            message_len,
            max_source_len,
            problem,
            effort,
        } = &self.search;
        let evaluations = effort.evaluations_or(self.search.default_evaluations())?;
        let mut design = BlockDesign {
            problem: problem.clone(),
            max_source_len: *max_source_len,
            truncation: problem.truncation(*message_len, &effort.resources)?,
            parities: problem.verify_parities(
                problem.best_exact_parities(*message_len, *max_source_len)?,
                &effort.resources,
            )?,
            found: Vec::new(),
            score_levels: None,
            skipped: Vec::new(),
            seed: effort.seed,
            evaluations_used: 0,
            was_cancelled: false,
            receiver: KeptReceiver::default(),
        };
        // An error of 1 means that H0 must always be accepted, whatever is sent.
        let type_ii = design.type_ii();
        if message_len == max_source_len || type_ii.is_zero() || type_ii.is_one() {
            return Ok(design);
        }
        let tries_one_block = *message_len <= MAX_SINGLE_MESSAGE_LEN;
        let for_blocks = evaluations / if tries_one_block { 2 } else { 1 };
        let mut finalists = self.repeated_blocks(for_blocks, &mut design)?;
        if tries_one_block {
            let for_one_block = match effort.evaluations {
                Some(_) => evaluations - design.evaluations_used,
                None => evaluations,
            };
            finalists.extend(self.single_blocks(for_one_block, &mut design)?);
        }

        finalists.retain(|(candidate, _)| candidate.type_ii() < design.parities.type_ii());
        sort_by(&mut finalists, |left, right| {
            left.0.type_ii().cmp(right.0.type_ii())
        });
        finalists.truncate(MAX_RUNNERS_UP + 1);
        design.score_levels = finalists.first().and_then(|&(_, levels)| levels);
        design.found = finalists
            .into_iter()
            .map(|(candidate, _)| candidate)
            .collect();
        if self.source_len() < *max_source_len {
            let too_long = self.source_len() + 1..=*max_source_len;
            design.skipped.push(Skipped::new(
                1..=*max_source_len,
                too_long,
                SkipReason::Cost,
            ));
        }
        design.was_cancelled = effort.resources.is_cancelled();
        Ok(design)
    }

    /// The most bits that may be observed, and whose exact fractions are not too long.
    fn source_len(&self) -> usize {
        self.search
            .max_source_len
            .min(self.search.problem.longest_exact_len())
    }

    fn single_blocks(&self, evaluations: u64, design: &mut BlockDesign) -> Result<Vec<Finalist>> {
        let search = SchemeSearch {
            max_source_len: self.source_len().min(MAX_BLOCK_LEN),
            ..self.search.clone()
        };
        let single = search.evaluations(evaluations).run()?;
        design.evaluations_used += single.evaluations_used;
        design.skipped.extend(single.skipped);
        let mut finalists = vec![(single.best, None)];
        for candidate in single.runners_up {
            finalists.push((candidate, None));
        }
        Ok(finalists)
    }

    fn repeated_blocks(&self, evaluations: u64, design: &mut BlockDesign) -> Result<Vec<Finalist>> {
        let SchemeSearch {
            message_len,
            problem,
            effort,
            ..
        } = &self.search;
        let (type_i, to_beat) = (&problem.type_i_limit, design.parities.type_ii());
        let repetition = Repetition::new(*message_len, self.source_len(), type_i, to_beat);
        // The tables hold one block, whose masses stay large however small the errors are.
        let precision = Precision::needed(problem, 1.0);
        let mut pool = Pool::new(problem, effort, precision, evaluations);
        pool.repetition = Some(repetition);
        let classes = self.size_classes(&pool, design);
        let shortlist = explore(&classes, &mut pool);
        design.evaluations_used = pool.spent;

        // Annealing favours the blocks that the coarse grid flatters, so a fine one ranks them anew.
        let fine = repetition.refined();
        let mut evaluator = Evaluator::new(InstructionSet::current(), problem, precision);
        evaluator.repetition = Some(fine);
        let mut ranked: Vec<(f64, Columns)> = Vec::new();
        for block in shortlist {
            let estimate = evaluator.estimate(&block, Estimate::ANY);
            ranked.extend(estimate.map(|estimate| (fine.log_type_ii(estimate), block)));
        }
        drop(evaluator);
        sort_by(&mut ranked, |left, right| left.0.total_cmp(&right.0));
        // Blocks that tie are most likely one block in several forms.
        ranked.dedup_by(|later, earlier| later.0 - earlier.0 < TIE);
        ranked.retain(|&(log_optimum, _)| log_optimum < design.parities.type_ii().ln());

        let mut scoring = Scoring::new(&self.search, verification_allowance(evaluations));
        for (log_optimum, block) in ranked {
            scoring.verify(&block, repetition.block_count(&block), log_optimum)?;
        }
        design.skipped.extend(scoring.skipped);
        Ok(scoring.finalists)
    }

    /// The sizes of block to try, the largest first. Those left out are added to the design.
    fn size_classes(&self, pool: &Pool<'_>, design: &mut BlockDesign) -> Vec<SizeClass> {
        let (search, source_len) = (&self.search, self.source_len());
        let most_sent = (search.message_len / 2).min(MAX_BLOCK_SYNDROME_LEN);
        let block_count = |sent: usize| search.message_len / sent;
        let best_fit = (most_sent.div_ceil(2).max(1)..=most_sent)
            .map(|sent| sent * block_count(sent))
            .max();
        let least_total = LEAST_SHARE_SENT * best_fit.unwrap_or(0) as f64;
        // Good blocks observe about as many bits in all as the best parities do.
        let usual_len = design.parities.scheme().source_len();
        let allowance = verification_allowance(pool.remaining());

        let (mut classes, mut reason) = (Vec::new(), SkipReason::Cost);
        for syndrome_len in 1..=MAX_BLOCK_SYNDROME_LEN {
            if !search.fits_memory(syndrome_len, syndrome_len / 2) {
                reason = SkipReason::Memory;
                break;
            }
            // A quantizer with more checks than there are bits sent distorts too much.
            for message_len in syndrome_len.div_ceil(2)..=syndrome_len.min(most_sent) {
                let (blocks, quantizer_redundancy) =
                    (block_count(message_len), syndrome_len - message_len);
                let max_source_len = (source_len / blocks).min(MAX_BLOCK_LEN);
                let shortest =
                    Columns::new(message_len, quantizer_redundancy, vec![1; syndrome_len]);
                if max_source_len >= syndrome_len
                    && (message_len * blocks) as f64 >= least_total
                    && pool.remaining() / pool.cost(&shortest) >= LEAST_TRIES
                    && planned_cost(&search.problem, syndrome_len, usual_len / blocks, blocks)
                        <= allowance
                {
                    classes.push(SizeClass {
                        message_len,
                        quantizer_redundancy,
                        max_source_len,
                    });
                }
            }
        }
        classes.reverse();

        let untried = classes.first().map_or(0, |class| class.syndrome_len()) + 1;
        let too_large = untried..=(source_len / 2).min(MAX_BLOCK_LEN);
        if most_sent > 0 && !too_large.is_empty() {
            design
                .skipped
                .push(Skipped::new(too_large.clone(), too_large, reason).repeated());
        }
        classes
    }
}
