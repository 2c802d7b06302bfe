use std::fmt;
use std::hash::{Hash, Hasher};

use crate::error::{Error, Result};
use crate::probability::Probability;
use crate::scheme::{Provenance, Statistic, ThresholdDecider};
use crate::support::text_table::digits;

/// The two exact error probabilities of one decider.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ErrorProbabilities {
    type_i: Probability,
    type_ii: Probability,
}

impl ErrorProbabilities {
    /// Pairs a Type-I error with a Type-II error.
    pub fn new(type_i: Probability, type_ii: Probability) -> Self {
        Self { type_i, type_ii }
    }

    /// α: the chance of rejecting H0 when it is true.
    pub fn type_i(&self) -> &Probability {
        &self.type_i
    }

    /// β: the chance of accepting H0 when H1 is true.
    pub fn type_ii(&self) -> &Probability {
        &self.type_ii
    }
}

impl fmt::Display for ErrorProbabilities {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = digits(formatter);
        write!(
            formatter,
            "Type I {:.digits$}, Type II {:.digits$}",
            self.type_i, self.type_ii
        )
    }
}

/// A threshold test, plain or randomized, with its exact errors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OperatingPoint {
    threshold: usize,
    pub(super) origin: Origin,
    acceptance_at_threshold: Probability,
    errors: ErrorProbabilities,
}

/// What a point knows of the statistic whose ROC it is from.
#[derive(Clone, Copy, Debug, Eq)]
pub(crate) struct Origin {
    pub(crate) last_threshold: usize,
    /// Only a ROC that was computed here knows it, so it takes no part in equality.
    pub(crate) statistic: Option<Provenance>,
}

impl PartialEq for Origin {
    fn eq(&self, other: &Self) -> bool {
        self.last_threshold == other.last_threshold
    }
}

impl Hash for Origin {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.last_threshold.hash(state);
    }
}

impl Origin {
    pub(crate) fn of(statistic: &dyn Statistic) -> Self {
        Self {
            last_threshold: statistic.max_value(),
            statistic: statistic.provenance_for_rocs(),
        }
    }

    fn check(&self, other: Self) -> Result<()> {
        let (last_value, last_threshold) = (other.last_threshold, self.last_threshold);
        let is_other = |own: Provenance| other.statistic.is_some_and(|given| given != own);
        let cause = if last_value != last_threshold {
            format!(
                "its values end at {last_value}, but this point is from a ROC whose thresholds end \
                 at {last_threshold}"
            )
        } else if self.statistic.is_some_and(is_other) {
            "this point is from the ROC of another statistic, scheme or pair of hypotheses".into()
        } else {
            return Ok(());
        };
        let reason = format!(
            "{cause}; use a point only with the model that gave it, and with that model's statistic: \
             the `SyndromeStatistic` that it was made for, `scheme.distance()` for `ExactModel::new`, \
             `scheme.bin_distance()` for two sensors, or the `OptimalTest` for an `OptimalModel`"
        );
        Err(Error::invalid("statistic", reason))
    }
}

impl OperatingPoint {
    pub(crate) fn new(
        threshold: usize,
        origin: Origin,
        acceptance_at_threshold: Probability,
        errors: ErrorProbabilities,
    ) -> Self {
        Self {
            threshold,
            origin,
            acceptance_at_threshold,
            errors,
        }
    }

    /// The test whose Type-I error is `type_i`, between this plain test and the one below it.
    pub(crate) fn mixed_with(&self, lower: &ErrorProbabilities, type_i: Probability) -> Self {
        let acceptance = type_i.position_between(lower.type_i(), self.type_i());
        let type_ii = acceptance.interpolate(lower.type_ii(), self.type_ii());
        let errors = ErrorProbabilities::new(type_i, type_ii);
        Self::new(self.threshold, self.origin, acceptance, errors)
    }

    /// Refuses a point that is from the ROC of another statistic.
    pub(crate) fn check_origin(&self, origin: Origin) -> Result<()> {
        self.origin.check(origin)
    }

    /// H0 is accepted below this value of the statistic, and rejected above it.
    pub fn threshold(&self) -> usize {
        self.threshold
    }

    /// The chance of accepting H0 at the threshold itself. It is 1 for a plain test.
    pub fn acceptance_at_threshold(&self) -> &Probability {
        &self.acceptance_at_threshold
    }

    /// Both errors.
    pub fn errors(&self) -> &ErrorProbabilities {
        &self.errors
    }

    /// α: the chance of rejecting H0 when it is true.
    pub fn type_i(&self) -> &Probability {
        self.errors.type_i()
    }

    /// β: the chance of accepting H0 when H1 is true.
    pub fn type_ii(&self) -> &Probability {
        self.errors.type_ii()
    }

    /// The decider that has these errors, given the statistic whose ROC this point is from.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the statistic's largest value is not the ROC's last threshold,
    /// or if it is another built-in statistic than the ROC was computed for. A ROC that was loaded
    /// from a file or made by [`Roc::new`](super::Roc::new) does not know its statistic.
    pub fn decider<S: Statistic>(&self, statistic: S) -> Result<ThresholdDecider<S>> {
        self.check_origin(Origin::of(&statistic))?;
        let acceptance = self.acceptance_at_threshold.clone();
        Ok(ThresholdDecider::randomized(
            statistic,
            self.threshold,
            acceptance,
        ))
    }
}

impl fmt::Display for OperatingPoint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = digits(formatter);
        write!(formatter, "threshold {}", self.threshold)?;
        if !self.acceptance_at_threshold.is_one() {
            write!(
                formatter,
                " (accepted with probability {:.digits$})",
                self.acceptance_at_threshold
            )?;
        }
        write!(formatter, ": {:.digits$}", self.errors)
    }
}
