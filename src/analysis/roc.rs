//! The form in which every model gives its errors.

mod error_model;
mod operating_point;

use std::fmt;
use std::sync::Arc;

use super::Law;
use crate::error::{Error, Result};
use crate::probability::{Hypothesis, IntoProbability, Probability};
use crate::scheme::Provenance;
use crate::support::text_table::write_roc;
pub use error_model::ErrorModel;
pub(super) use error_model::uncovered_laws;
pub(super) use operating_point::Origin;
pub use operating_point::{ErrorProbabilities, OperatingPoint};

/// A receiver operating characteristic: the exact errors at each threshold from 0 up.
///
/// ```
/// use hypocode::prelude::*;
///
/// let roc = ExactModel::new(&Scheme::truncation(2)?)?.roc(&Hypotheses::new("0.05", "0.5")?)?;
/// assert_eq!(roc.best_under("0.5")?.type_i(), &Probability::new("39/400")?);
/// assert_eq!(roc.randomized_at("0.05")?.type_i(), &Probability::new("0.05")?);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Roc {
    points: Arc<[OperatingPoint]>,
}

impl Roc {
    /// Takes the errors at thresholds 0, 1 and so on. It is for your own [`ErrorModel`].
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if there are none, if the Type-I error ever rises, or if the
    /// Type-II error ever falls.
    pub fn new(errors: impl IntoIterator<Item = ErrorProbabilities>) -> Result<Self> {
        let roc = Self::from_errors(errors);
        if roc.points.is_empty() {
            return Err(Error::invalid(
                "ROC",
                "it needs the errors of at least one threshold",
            ));
        }
        let is_disordered = |pair: &[OperatingPoint]| {
            pair[1].type_i() > pair[0].type_i() || pair[1].type_ii() < pair[0].type_ii()
        };
        match roc.points.windows(2).position(is_disordered) {
            None => Ok(roc),
            Some(threshold) => Err(Error::invalid(
                "ROC",
                format!(
                    "after threshold {threshold} the Type-I error rises or the Type-II error \
                     falls; list the errors by rising threshold"
                ),
            )),
        }
    }

    fn from_errors(errors: impl IntoIterator<Item = ErrorProbabilities>) -> Self {
        let errors: Vec<ErrorProbabilities> = errors.into_iter().collect();
        let origin = Origin {
            last_threshold: errors.len().saturating_sub(1),
            statistic: None,
        };
        let point = |(threshold, errors)| {
            OperatingPoint::new(threshold, origin, Probability::one(), errors)
        };
        Self {
            points: errors.into_iter().enumerate().map(point).collect(),
        }
    }

    /// The ROC of a statistic whose law under each hypothesis is `law`.
    pub(super) fn of_statistic(
        max_value: usize,
        law: &(dyn Fn(Hypothesis) -> Result<Law> + Sync),
    ) -> Result<Self> {
        /// Below this many thresholds a second thread costs more than it saves.
        const PARALLEL_THRESHOLDS: usize = 256;
        let errors = |truth: Hypothesis| Ok(errors_by_threshold(law(truth)?, truth, max_value));
        let (null, alternative) = (|| errors(Hypothesis::H0), || errors(Hypothesis::H1));
        let (null, alternative): (Result<_>, Result<_>) = if max_value < PARALLEL_THRESHOLDS {
            (null(), alternative())
        } else {
            rayon::join(null, alternative)
        };
        Ok(Self::from_columns(null?, alternative?))
    }

    /// The ROC of a statistic with these laws under H0 and H1.
    pub(crate) fn from_laws([null, alternative]: [Law; 2], max_value: usize) -> Self {
        Self::from_columns(
            errors_by_threshold(null, Hypothesis::H0, max_value),
            errors_by_threshold(alternative, Hypothesis::H1, max_value),
        )
    }

    fn from_columns(type_i: Vec<Probability>, type_ii: Vec<Probability>) -> Self {
        let pairs = type_i.into_iter().zip(type_ii);
        Self::from_errors(pairs.map(|(type_i, type_ii)| ErrorProbabilities::new(type_i, type_ii)))
    }

    /// Records the statistic whose ROC this is, if it is a built-in one.
    pub(super) fn computed_for(mut self, statistic: Option<Provenance>) -> Self {
        for point in Arc::make_mut(&mut self.points) {
            point.origin.statistic = statistic;
        }
        self
    }

    /// The plain tests, indexed by threshold.
    pub fn points(&self) -> &[OperatingPoint] {
        &self.points
    }

    /// The plain test of least Type-II error whose Type-I error is at most the limit.
    ///
    /// The limit is inclusive, and compared exactly.
    ///
    /// # Errors
    /// If the limit is not a probability, and [`Error::Unattainable`] if no threshold meets it,
    /// which only a ROC from [`new`](Self::new) allows.
    pub fn best_under(&self, type_i_limit: impl IntoProbability) -> Result<OperatingPoint> {
        let limit = type_i_limit.into_probability()?;
        let threshold = self.points.partition_point(|point| *point.type_i() > limit);
        let least = self.points[self.points.len() - 1].type_i();
        let unattainable = || Error::Unattainable {
            reason: format!("the least Type-I error is {least}; raise the limit from {limit}"),
        };
        self.points.get(threshold).cloned().ok_or_else(unattainable)
    }

    /// The randomized test whose Type-I error is exactly `type_i`.
    ///
    /// It mixes two neighbouring thresholds. Use it to compare schemes at equal Type-I error.
    ///
    /// # Errors
    /// As for [`best_under`](Self::best_under).
    pub fn randomized_at(&self, type_i: impl IntoProbability) -> Result<OperatingPoint> {
        let type_i = type_i.into_probability()?;
        let upper = self.best_under(&type_i)?;
        let always_reject = ErrorProbabilities::new(Probability::one(), Probability::zero());
        let lower = upper
            .threshold()
            .checked_sub(1)
            .map_or(&always_reject, |below| self.points[below].errors());
        Ok(upper.mixed_with(lower, type_i))
    }
}

/// The chance of a wrong verdict at each threshold up to `max_value`, if `truth` has this law.
fn errors_by_threshold(law: Law, truth: Hypothesis, max_value: usize) -> Vec<Probability> {
    let error = |acceptance: Probability| match truth {
        Hypothesis::H0 => acceptance.complement(),
        Hypothesis::H1 => acceptance,
    };
    law.into_cumulative()
        .take(max_value + 1)
        .map(error)
        .collect()
}

impl fmt::Display for Roc {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_roc(
            formatter,
            self.points
                .iter()
                .map(|point| [point.type_i(), point.type_ii()]),
        )
    }
}
