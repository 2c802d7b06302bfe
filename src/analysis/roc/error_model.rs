use std::sync::Arc;

use super::{OperatingPoint, Roc};
use crate::error::{Error, Result};
use crate::probability::{Hypotheses, JointHypotheses};
use crate::scheme::forward_through_pointers;

/// Gives the exact errors of a threshold test, for any pair of hypotheses.
///
/// A model is its own object, apart from the scheme. Build it once, and ask it for many ROCs.
pub trait ErrorModel: Send + Sync {
    /// The errors at every threshold.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if the fractions would pass
    /// [`MAX_FRACTION_BITS`](crate::limits::MAX_FRACTION_BITS), and whatever the model adds.
    fn roc(&self, hypotheses: &Hypotheses) -> Result<Roc>;

    /// The errors at every threshold, under any two laws.
    ///
    /// # Errors
    /// Those of [`roc`](Self::roc), and [`Error::InvalidArgument`] if the model does not cover these
    /// laws. Unless a model overrides this method, it covers the paper's model alone.
    fn joint_roc(&self, hypotheses: &JointHypotheses) -> Result<Roc> {
        self.roc(&hypotheses.to_papers_model().ok_or_else(uncovered_laws)?)
    }

    /// The errors at one threshold.
    ///
    /// # Errors
    /// Those of [`roc`](Self::roc), and [`Error::InvalidArgument`] past the last threshold.
    fn operating_point(&self, hypotheses: &Hypotheses, threshold: usize) -> Result<OperatingPoint> {
        let roc = self.roc(hypotheses)?;
        let too_high = || {
            Error::invalid(
                "threshold",
                format!(
                    "{threshold} is past the last one, {}",
                    roc.points().len() - 1
                ),
            )
        };
        roc.points().get(threshold).cloned().ok_or_else(too_high)
    }
}

pub(crate) fn uncovered_laws() -> Error {
    Error::invalid(
        "hypotheses",
        "this model does not cover these laws; use `OptimalModel` for the best decider, \
         `ExhaustiveModel` for a short word, or `Simulation::joint`",
    )
}

forward_through_pointers!(ErrorModel {
    fn joint_roc(hypotheses: &JointHypotheses) -> Result<Roc>;
    fn roc(hypotheses: &Hypotheses) -> Result<Roc>;
    fn operating_point(hypotheses: &Hypotheses, threshold: usize) -> Result<OperatingPoint>;
});
