//! The result of a search.

use std::fmt;

use super::problem::Problem;
use super::{Candidate, Skipped};
use crate::analysis::{ErrorProbabilities, LowerBound, LowerBoundPoint, OptimalTest};
use crate::error::Result;
use crate::limits::Resources;
use crate::probability::{Hypotheses, Probability};
use crate::scheme::{Encoder, Scheme, ThresholdDecider};
use crate::support::text_table::{digits, write_table};

/// The best scheme that a [`SchemeSearch`](super::SchemeSearch) found, and what to compare it with.
///
/// Every error in it is exact, for the randomized optimal decider at the Type-I limit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Design {
    pub(crate) problem: Problem,
    pub(crate) best: Candidate,
    pub(crate) runners_up: Vec<Candidate>,
    pub(crate) truncation: Candidate,
    pub(crate) uncompressed: Candidate,
    pub(crate) skipped: Vec<Skipped>,
    pub(crate) seed: u64,
    pub(crate) evaluations_used: u64,
    pub(crate) was_cancelled: bool,
}

impl Design {
    /// The best scheme. It may observe, and send, fewer bits than were allowed.
    ///
    /// To run it on longer words, use [`Scheme::with_source_len`].
    pub fn scheme(&self) -> &Scheme {
        self.best.scheme()
    }

    /// Both errors of the best scheme.
    pub fn errors(&self) -> &ErrorProbabilities {
        self.best.errors()
    }

    /// α, which the randomized decider makes equal to the limit.
    pub fn type_i(&self) -> &Probability {
        self.best.type_i()
    }

    /// β, which is never above that of [`truncation`](Self::truncation).
    pub fn type_ii(&self) -> &Probability {
        self.best.type_ii()
    }

    /// Builds the decider that has these errors, within the default memory budget.
    ///
    /// # Errors
    /// [`Error::OverBudget`](crate::Error::OverBudget) if the search needed a larger budget.
    pub fn decider(&self) -> Result<ThresholdDecider<OptimalTest>> {
        self.decider_with(&Resources::new())
    }

    /// [`decider`](Self::decider), with a budget, progress and cancelling.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn decider_with(&self, resources: &Resources) -> Result<ThresholdDecider<OptimalTest>> {
        self.problem.decider(self.scheme(), resources)
    }

    /// Up to four good schemes of other sizes, by rising Type-II error.
    ///
    /// Schemes whose exact errors would take long to find are left out, so there may be none. Some
    /// may be worse than [`truncation`](Self::truncation), and the printout marks those.
    pub fn runners_up(&self) -> &[Candidate] {
        &self.runners_up
    }

    /// The baseline to beat: truncation to as many bits as may be sent.
    pub fn truncation(&self) -> &Candidate {
        &self.truncation
    }

    /// The best plain parities within the same budget, if they beat this design.
    ///
    /// That is usual past about 20 bits sent. A [`BlockSearch`](super::BlockSearch) is never worse
    /// than they are.
    pub fn better_parities(&self) -> Option<Candidate> {
        let source_len = self.uncompressed.scheme().source_len();
        let message_len = self.truncation.scheme().message_len();
        let scheme = self
            .problem
            .best_exact_parities(message_len, source_len)
            .ok()?;
        let parities = self
            .problem
            .verify_parities(scheme, &Resources::new())
            .ok()?;
        (parities.type_ii() < self.type_ii()).then_some(parities)
    }

    /// A receiver that sees every bit that may be observed. No scheme does better.
    pub fn uncompressed(&self) -> &Candidate {
        &self.uncompressed
    }

    /// A Type-II error that no scheme within the budget of bits can go below, linear or not.
    ///
    /// The design could improve at most this far, and perhaps much less. See [`LowerBound`].
    pub fn lower_bound(&self) -> LowerBoundPoint {
        let source_len = self.uncompressed.scheme().source_len();
        let message_len = self.truncation.scheme().message_len();
        LowerBound::within_limit(source_len, message_len, self.hypotheses())
            .point(self.problem.type_i_limit.clone())
    }

    /// The schemes that were too large to try.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// The hypotheses that it was designed for.
    pub fn hypotheses(&self) -> &Hypotheses {
        &self.problem.hypotheses
    }

    /// The seed of the search.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// How many of its evaluations the search used. It uses none if truncation cannot be beaten.
    pub fn evaluations_used(&self) -> u64 {
        self.evaluations_used
    }

    /// Whether the search was cancelled, so that this is only its best until then.
    pub fn was_cancelled(&self) -> bool {
        self.was_cancelled
    }
}

impl fmt::Display for Design {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = digits(formatter);
        writeln!(
            formatter,
            "{}, Type I {:.digits$}",
            self.hypotheses(),
            self.type_i()
        )?;
        let row = |(role, candidate): (&str, &Candidate)| {
            let scheme = candidate.scheme();
            [
                role.to_owned(),
                scheme.kind().to_string(),
                scheme.source_len().to_string(),
                scheme.quantizer().dimension().to_string(),
                scheme.message_len().to_string(),
                format!("{:.digits$}", candidate.type_ii()),
            ]
        };
        let role = |other: &Candidate| match other.type_ii() > self.truncation.type_ii() {
            true => "worse than truncation",
            false => "runner-up",
        };
        let mut rows = vec![("best", &self.best)];
        rows.extend(self.runners_up.iter().map(|other| (role(other), other)));
        rows.push(("yardstick", &self.truncation));
        rows.push(("uncompressed", &self.uncompressed));
        let header = ["", "kind", "n", "m", "k", "Type II"];
        write_table(formatter, header, rows.into_iter().map(row))?;
        write!(formatter, "\nlower bound: {:.digits$}", self.lower_bound())?;
        if let Some(parities) = self.better_parities() {
            let (scheme, type_ii) = (parities.scheme(), parities.type_ii());
            write!(
                formatter,
                "\n{} plain parities of {} bits do better, with Type II {type_ii:.digits$}; \
                 search over blocks",
                scheme.block_count(),
                scheme.block_len()
            )?;
        }
        let cancelled_after = self.was_cancelled.then_some(self.evaluations_used);
        write_closing_lines(formatter, &self.skipped, cancelled_after)
    }
}

/// Ends a design's printout with what the search left undone.
pub(super) fn write_closing_lines(
    formatter: &mut fmt::Formatter<'_>,
    skipped: &[Skipped],
    cancelled_after: Option<u64>,
) -> fmt::Result {
    for sizes in skipped {
        write!(formatter, "\n{sizes}")?;
    }
    match cancelled_after {
        Some(evaluations) => write!(formatter, "\ncancelled after {evaluations} evaluations"),
        None => Ok(()),
    }
}
