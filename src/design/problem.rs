//! What a scheme is judged by, and its exact score.

use super::Candidate;
use crate::analysis::{OperatingPoint, OptimalModel, OptimalTest};
use crate::error::Result;
use crate::limits::{CancelToken, Resources};
use crate::probability::{Hypotheses, IntoProbability, Probability};
use crate::scheme::{Scheme, ThresholdDecider};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Goal {
    pub(crate) hypotheses: Hypotheses,
    pub(crate) type_i_limit: Probability,
}

impl Goal {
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
