//! The testing problem that schemes are judged on, and a scheme with its exact errors there.

use std::fmt;
use std::sync::Arc;

use super::cost::{finishing_if_quick, verification_cost};
use super::receiver::{Receiver, Test};
use crate::analysis::{
    ErrorProbabilities, ExactModel, OperatingPoint, OptimalModel, OptimalTest, SyndromeStatistic,
};
use crate::error::Result;
use crate::limits::{MAX_BLOCK_LEN, MAX_FRACTION_BITS, Resources};
use crate::probability::{Hypotheses, IntoProbability, Probability};
use crate::scheme::{Encoder, Scheme, ThresholdDecider};
use crate::support::pair::Pair;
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

    /// The exact errors. A cancelled search still owes them, unless they are slow to find.
    pub(super) fn verify(&self, scheme: Scheme, resources: &Resources) -> Result<Candidate> {
        let cost = verification_cost(self, scheme.subcode().redundancy(), scheme.source_len());
        let (_, point) = self.optimal_point(&scheme, &finishing_if_quick(resources, cost))?;
        Ok(Candidate {
            scheme,
            errors: point.errors().clone(),
        })
    }

    /// Past the length of one block, each bit is a block of its own.
    pub(crate) fn truncation(
        &self,
        message_len: usize,
        resources: &Resources,
    ) -> Result<Candidate> {
        let scheme = match message_len <= MAX_BLOCK_LEN {
            true => Scheme::truncation(message_len)?,
            false => Scheme::parities(1, message_len)?,
        };
        self.verify_parities(scheme, resources)
    }

    /// The bits that each position adds to the exact fractions, under H0 and under H1.
    pub(super) fn bits_per_position(&self) -> [usize; 2] {
        let levels = self.hypotheses.levels();
        levels.map_both(|level| level.lowest_terms().1.bits() as usize)
    }

    /// The most bits that a scheme can observe and still have exact errors.
    pub(super) fn longest_exact_len(&self) -> usize {
        let [null_bits, alternative_bits] = self.bits_per_position();
        MAX_FRACTION_BITS / null_bits.max(alternative_bits)
    }

    pub(super) fn decider(
        &self,
        scheme: &Scheme,
        resources: &Resources,
    ) -> Result<ThresholdDecider<OptimalTest>> {
        let (test, point) = self.optimal_point(scheme, resources)?;
        point.decider(test)
    }

    /// The block scores with this many levels, and their randomized test at the Type-I limit.
    pub(super) fn scored_receiver(
        &self,
        scheme: &Scheme,
        levels: usize,
        resources: &Resources,
    ) -> Result<Receiver> {
        let scores = SyndromeStatistic::block_scores_with(
            scheme,
            &self.hypotheses,
            Some(levels),
            resources,
        )?;
        let model = ExactModel::for_statistic_with(&scores, resources)?;
        let point = model.randomized_at(&self.hypotheses, &self.type_i_limit)?;
        let test = Test::Summed(Arc::new(scores), model);
        Ok(Receiver { point, test })
    }

    pub(super) fn optimal_point(
        &self,
        scheme: &Scheme,
        resources: &Resources,
    ) -> Result<(OptimalTest, OperatingPoint)> {
        let test = OptimalModel::new_with(scheme, resources)?.test(&self.hypotheses)?;
        let point = test.roc().randomized_at(&self.type_i_limit)?;
        Ok((test, point))
    }
}

/// A scheme, with the exact errors of its randomized decider.
///
/// That is the optimal one, except for the repeated blocks of a [`BlockDesign`](super::BlockDesign).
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
