//! The fewest bits that meet limits on both errors.

use super::problem::Problem;
use super::{Candidate, Design, SchemeSearch};
use crate::error::{Error, Result};
use crate::limits::{MAX_BLOCK_LEN, MAX_MODEL_SYNDROME_LEN, Resources, check_limit};
use crate::probability::{Hypotheses, IntoProbability, Probability};
use crate::scheme::Encoder;
use crate::support::bisection::try_bisect;

/// By default each search gets one part in this many of its usual evaluations.
const SEARCH_SHARE: u64 = 4;

/// Finds the shortest message with which the randomized optimal decider meets limits on both errors.
///
/// The limits are inclusive, and compared exactly. A message has at least one bit.
///
/// ```
/// use hypocode::design::Sizing;
/// use hypocode::prelude::*;
///
/// let sizing = Sizing::new(12, &Hypotheses::new(0.01, 0.35)?, 0.05, 0.1)?.evaluations(20_000);
/// assert_eq!(sizing.truncation()?.scheme().message_len(), 7);
/// assert!(sizing.search()?.scheme().message_len() < 7);
///
/// let long = Sizing::new(1_000, &Hypotheses::new(0.02, 0.1)?, 0.05, 0.05)?;
/// assert_eq!(long.truncation()?.scheme().message_len(), 86);
/// assert_eq!(long.parities()?.scheme(), &Scheme::parities(7, 27)?);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sizing {
    /// Its message length is set anew for each try.
    search: SchemeSearch,
    type_ii_limit: Probability,
}

impl Sizing {
    /// Sizes schemes that observe at most `max_source_len` bits.
    ///
    /// # Errors
    /// If the length is 0 or past [`MAX_SOURCE_LEN`](crate::limits::MAX_SOURCE_LEN), or a limit is
    /// not a probability.
    pub fn new(
        max_source_len: usize,
        hypotheses: &Hypotheses,
        type_i_limit: impl IntoProbability,
        type_ii_limit: impl IntoProbability,
    ) -> Result<Self> {
        Ok(Self {
            search: SchemeSearch::for_any_word(
                1,
                max_source_len,
                Problem::new(hypotheses, type_i_limit)?,
            )?,
            type_ii_limit: type_ii_limit.into_probability()?,
        })
    }

    /// Sets [`SchemeSearch::evaluations`] for each of the searches, of which there are at most six.
    ///
    /// The default is a quarter of that of a single search.
    #[must_use]
    pub fn evaluations(mut self, evaluations: u64) -> Self {
        self.search = self.search.evaluations(evaluations);
        self
    }

    /// Sets the seed of every search. The default is 0.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.search = self.search.seed(seed);
        self
    }

    /// Sets the memory budget, progress and cancelling.
    #[must_use]
    pub fn resources(mut self, resources: Resources) -> Self {
        self.search = self.search.resources(resources);
        self
    }

    /// The shortest truncation that meets the limits. No shorter one does.
    ///
    /// # Errors
    /// [`Error::Unattainable`] if even all the bits do not, and an error if the exact fractions
    /// would pass [`MAX_FRACTION_BITS`](crate::limits::MAX_FRACTION_BITS).
    /// A cancel gives [`Error::Cancelled`] once more than [`MAX_BLOCK_LEN`] bits are observed.
    pub fn truncation(&self) -> Result<Candidate> {
        self.shortest(&|message_len| {
            self.search
                .problem
                .truncation(message_len, &self.search.effort.resources)
        })
    }

    /// The fewest parities that meet the limits, with the best width for that number.
    ///
    /// Its scheme has a block for each parity. A width of 1 is truncation, so they are never more
    /// than the bits that [`truncation`](Self::truncation) sends.
    ///
    /// # Errors
    /// As for [`truncation`](Self::truncation).
    pub fn parities(&self) -> Result<Candidate> {
        let (problem, source_len) = (&self.search.problem, self.search.max_source_len);
        self.shortest(&|count| {
            let scheme = problem.best_parities(count, source_len)?;
            problem.verify_parities(scheme, &self.search.effort.resources)
        })
    }

    /// The first that meets the limits, among schemes that improve with the length of the message.
    fn shortest(&self, sending: &dyn Fn(usize) -> Result<Candidate>) -> Result<Candidate> {
        let longest = self.search.max_source_len;
        let mut observed = 0;
        let mut try_len = |len: usize| {
            // Short words take a moment, and a cancelled search owes their answer.
            if observed > MAX_BLOCK_LEN {
                self.search.effort.resources.check_cancelled()?;
            }
            sending(len).inspect(|candidate| observed = candidate.scheme().source_len())
        };
        // A length whose fractions are too long ends the search as one that meets the limits does,
        // since a shorter one may still do.
        let falls_short = |tried: &Result<Candidate>| match tried {
            Ok(candidate) => Ok(*candidate.type_ii() > self.type_ii_limit),
            Err(Error::LimitExceeded { .. }) => Ok(false),
            Err(error) => Err(error.clone()),
        };
        // Doubling first keeps the fractions short when few bits are enough.
        let (mut failing, mut len) = (0, 1);
        let mut best = try_len(len);
        while falls_short(&best)? {
            if len == longest {
                return Err(self.unattainable(&best?));
            }
            (failing, len) = (len, (2 * len).min(longest));
            best = try_len(len);
        }
        try_bisect(failing, len, |len| -> Result<bool> {
            let tried = try_len(len);
            let is_enough = !falls_short(&tried)?;
            if is_enough {
                best = tried;
            }
            Ok(is_enough)
        })?;
        best
    }

    /// The design with the shortest message that a [`SchemeSearch`] finds to meet the limits.
    ///
    /// It finds the message length by bisection, between 1 and the length that
    /// [`truncation`](Self::truncation) needs. The design always meets the limits, even if the search
    /// is cancelled. More evaluations may find a design that sends fewer bits.
    ///
    /// # Errors
    /// Those of [`truncation`](Self::truncation) and [`SchemeSearch::run`], and
    /// [`Error::LimitExceeded`] if more than [`MAX_BLOCK_LEN`] bits may be observed.
    pub fn search(&self) -> Result<Design> {
        let (what, advice) = (
            "the number of bits observed by one block",
            "allow fewer, or ask for `parities`",
        );
        check_limit(what, self.search.max_source_len, MAX_BLOCK_LEN, advice)?;
        let enough = self.truncation()?.scheme().message_len();
        let run = |message_len| {
            let search = SchemeSearch {
                message_len,
                ..self.search.clone()
            };
            let evaluations = search
                .effort
                .evaluations_or(search.default_evaluations() / SEARCH_SHARE)?;
            search.evaluations(evaluations).run()
        };
        let mut best = None;
        // Past this length a search has nothing new to try but truncation.
        let longest = enough.min(MAX_MODEL_SYNDROME_LEN + 1);
        try_bisect(0, longest, |message_len| -> Result<bool> {
            let design = run(message_len)?;
            let meets = *design.type_ii() <= self.type_ii_limit;
            if meets {
                best = Some(design);
            }
            Ok(meets)
        })?;
        let mut design = best.map_or_else(|| run(enough), Ok)?;
        design.was_cancelled = self.search.effort.resources.is_cancelled();
        Ok(design)
    }

    fn unattainable(&self, uncompressed: &Candidate) -> Error {
        let reason = format!(
            "a receiver that sees all {} bits has a Type-II error of {:.6} at a Type-I error of {}, \
             above the limit of {}; observe more bits, or raise a limit",
            self.search.max_source_len,
            uncompressed.type_ii(),
            self.search.problem.type_i_limit,
            self.type_ii_limit
        );
        Error::Unattainable { reason }
    }
}
