//! The testing problem that schemes are judged on, and a scheme with its exact errors there.

use std::fmt;

use crate::analysis::{ErrorProbabilities, OperatingPoint, OptimalModel, OptimalTest};
use crate::error::Result;
use crate::limits::{CancelToken, Resources};
use crate::probability::{Hypotheses, IntoProbability, Probability};
use crate::scheme::{Scheme, ThresholdDecider};
use crate::support::text_table::digits;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    pub(crate) hypotheses: Hypotheses,
    pub(crate) type_i_limit: Probability,
}

impl Problem {
    pub(crate) fn new(hypotheses: &Hypotheses, type_i_limit: impl IntoProbability) -> Result<Self> {
        Ok(Self {
            hypotheses: hypotheses.clone(),
            type_i_limit: type_i_limit.into_probability()?,
        })
    }

    /// The exact errors. It runs to its end, since a cancelled search still owes them.
    pub(super) fn verify(&self, scheme: Scheme, resources: &Resources) -> Result<Candidate> {
        let resources = resources.clone().cancel_token(CancelToken::new());
        let (_, point) = self.optimal_point(&scheme, &resources)?;
        Ok(Candidate {
            scheme,
            errors: point.errors().clone(),
        })
    }

    pub(super) fn truncation(&self, message_len: usize) -> Result<Candidate> {
        self.verify(Scheme::truncation(message_len)?, &Resources::new())
    }

    pub(super) fn decider(
        &self,
        scheme: &Scheme,
        resources: &Resources,
    ) -> Result<ThresholdDecider<OptimalTest>> {
        let (test, point) = self.optimal_point(scheme, resources)?;
        point.decider(test)
    }

    fn optimal_point(
        &self,
        scheme: &Scheme,
        resources: &Resources,
    ) -> Result<(OptimalTest, OperatingPoint)> {
        let test = OptimalModel::new_with(scheme, resources)?.test(&self.hypotheses)?;
        let point = test.roc().randomized_at(&self.type_i_limit)?;
        Ok((test, point))
    }
}

/// A scheme, with the exact errors of its randomized optimal decider.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub(crate) scheme: Scheme,
    pub(crate) errors: ErrorProbabilities,
}

impl Candidate {
    /// The scheme.
    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// Both errors.
    pub fn errors(&self) -> &ErrorProbabilities {
        &self.errors
    }

    /// α, which the randomized decider makes equal to the limit.
    pub fn type_i(&self) -> &Probability {
        self.errors.type_i()
    }

    /// β: the chance of accepting H0 when H1 is true.
    pub fn type_ii(&self) -> &Probability {
        self.errors.type_ii()
    }
}

impl fmt::Display for Candidate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = digits(formatter);
        write!(formatter, "{}: {:.digits$}", self.scheme, self.errors)
    }
}
