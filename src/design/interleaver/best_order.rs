//! The result of a search for an interleaver.

use std::fmt;

use crate::analysis::{ErrorProbabilities, OptimalTest};
use crate::design::Candidate;
use crate::design::problem::Problem;
use crate::error::Result;
use crate::limits::Resources;
use crate::probability::Probability;
use crate::scheme::{Scheme, ThresholdDecider};
use crate::support::pair::Pair;
use crate::support::text_table::{digits, write_table};

/// The best order that an [`InterleaverSearch`](super::InterleaverSearch) found, with exact errors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interleaver {
    pub(super) problem: Problem,
    pub(super) order: Vec<usize>,
    pub(super) best: Candidate,
    pub(super) identity: Candidate,
    pub(super) is_exhaustive: bool,
    pub(super) was_cancelled: bool,
}

impl Interleaver {
    /// Information bit i enters the binning code at position `order()[i]`.
    ///
    /// It is the argument for [`LinearCode::permuted`](crate::code::LinearCode::permuted).
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The quantizer with the permuted binning code.
    pub fn scheme(&self) -> &Scheme {
        self.best.scheme()
    }

    /// Both errors of its randomized optimal decider.
    pub fn errors(&self) -> &ErrorProbabilities {
        self.best.errors()
    }

    /// α, which the randomized decider makes equal to the limit.
    pub fn type_i(&self) -> &Probability {
        self.best.type_i()
    }

    /// β, which is never above that of the [`identity`](Self::identity).
    pub fn type_ii(&self) -> &Probability {
        self.best.type_ii()
    }

    /// The codes as they were given, with no interleaver.
    pub fn identity(&self) -> &Candidate {
        &self.identity
    }

    /// Builds the decider for [`scheme`](Self::scheme), within the default memory budget.
    ///
    /// # Errors
    /// As for [`Design::decider`](crate::design::Design::decider).
    pub fn decider(&self) -> Result<ThresholdDecider<OptimalTest>> {
        self.decider_with(&Resources::new())
    }

    /// [`decider`](Self::decider), with a budget, progress and cancelling.
    ///
    /// # Errors
    /// As for [`Design::decider_with`](crate::design::Design::decider_with).
    pub fn decider_with(&self, resources: &Resources) -> Result<ThresholdDecider<OptimalTest>> {
        self.problem.decider(self.best.scheme(), resources)
    }

    /// Whether every order was tried.
    ///
    /// The search compares estimates that are good to about five digits. Another order can therefore
    /// still be better than this one, by about one part in 10^5.
    pub fn is_exhaustive(&self) -> bool {
        self.is_exhaustive
    }

    /// Whether the search was cancelled, so that this is only its best until then.
    pub fn was_cancelled(&self) -> bool {
        self.was_cancelled
    }
}

impl fmt::Display for Interleaver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = digits(formatter);
        let row = |(name, candidate): (&str, &Candidate)| {
            let [type_i, type_ii] = [candidate.type_i(), candidate.type_ii()]
                .map_both(|error| format!("{error:.digits$}"));
            [name.to_owned(), type_i, type_ii]
        };
        let rows = [("best", &self.best), ("identity", &self.identity)];
        write_table(
            formatter,
            ["order", "Type I", "Type II"],
            rows.map_both(row),
        )?;
        let standing = match (self.was_cancelled, self.is_exhaustive) {
            (true, _) => "best until cancelled",
            (false, true) => "best of all",
            (false, false) => "best found",
        };
        write!(formatter, "\n{standing}: {:?}", self.order)
    }
}
