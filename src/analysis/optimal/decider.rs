use std::fmt;
use std::sync::Arc;

use bitvec::prelude::BitSlice;
use rand::Rng;

use super::ranking::Ranking;
use crate::analysis::{ErrorProbabilities, OperatingPoint};
use crate::error::Result;
use crate::gf2::BitMatrix;
use crate::probability::{Hypothesis, IntoJointLaw, Probability};
use crate::scheme::{Decider, Statistic, ThresholdDecider};
use crate::support::text_table::digits;

/// The randomized optimal decider at one Type-I error, with its exact errors.
///
/// Get it from [`OptimalModel::decider_at`](super::OptimalModel::decider_at). Clones share its table.
/// It sees only messages, so it cannot tell if they come from other encoders than its model had.
/// `Display` names those encoders and the laws, and gives the errors.
///
/// To keep one, save its encoders, its laws and its Type-I error. Within the same memory budget,
/// `decider_at` builds it again bit for bit.
#[derive(Clone)]
pub struct OptimalDecider {
    decider: ThresholdDecider<Arc<dyn Statistic>>,
    point: OperatingPoint,
    ranking: Arc<Ranking>,
}

impl OptimalDecider {
    pub(super) fn new(point: OperatingPoint, ranking: Arc<Ranking>) -> Result<Self> {
        Ok(Self {
            decider: point.decider(Arc::clone(&ranking.statistic))?,
            point,
            ranking,
        })
    }

    /// The exact chance that it accepts H0 if the truth is `law`, and not one of its two hypotheses.
    ///
    /// The law is a noise level of the paper's model, or any [`JointLaw`](crate::JointLaw). The result is
    /// the mass of what the decider accepts, plus its chance of drawing H0 times the mass of its
    /// boundary. Under H0 that is 1 − α, and under H1 it is β. For a scheme under the paper's model,
    /// the first call counts the syndromes, and further noise levels cost next to nothing. The work
    /// uses the model's [resources](super::OptimalModel::resources).
    ///
    /// ```
    /// use hypocode::prelude::*;
    ///
    /// let model = OptimalModel::for_encoder(Scheme::quantization(LinearCode::bch(15, 7)?))?;
    /// let best = model.decider_at(&Hypotheses::new(0.01, 0.35)?, 0.05)?;
    /// assert_eq!(format!("{:.4}", best.acceptance_under(0.03)?), "0.8534");
    /// assert_eq!(&best.acceptance_under(0.35)?, best.type_ii());
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `law` is not a law, and as for [`OptimalModel::joint_test`](super::OptimalModel::joint_test).
    /// A decider that was made for a quantizer under the paper's model covers other laws by listing
    /// all words, so a long word is refused there.
    pub fn acceptance_under(&self, law: impl IntoJointLaw) -> Result<Probability> {
        self.ranking.acceptance(&self.point, &law.into_joint_law()?)
    }

    /// The errors of this very decider. The Type-I error is the one asked for, and the Type-II error
    /// is within [`OptimalModel::TOLERANCE`](super::OptimalModel::TOLERANCE) of the least possible.
    pub fn errors(&self) -> &ErrorProbabilities {
        self.point.errors()
    }

    /// α: the chance of rejecting H0 when it is true.
    pub fn type_i(&self) -> &Probability {
        self.point.type_i()
    }

    /// β: the chance of accepting H0 when H1 is true.
    pub fn type_ii(&self) -> &Probability {
        self.point.type_ii()
    }
}

impl Decider for OptimalDecider {
    fn decide(&self, message: &BitSlice, y: &BitSlice, rng: &mut dyn Rng) -> Result<Hypothesis> {
        self.decider.decide(message, y, rng)
    }

    fn decide_batch(
        &self,
        messages: &BitMatrix,
        y: &BitMatrix,
        rng: &mut dyn Rng,
    ) -> Result<Vec<Hypothesis>> {
        self.decider.decide_batch(messages, y, rng)
    }

    fn acceptance_probability(&self, message: &BitSlice, y: &BitSlice) -> Result<Probability> {
        self.decider.acceptance_probability(message, y)
    }

    fn identity(&self) -> Option<String> {
        self.decider.identity()
    }
}

impl fmt::Display for OptimalDecider {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sensors, hypotheses) = (&self.ranking.sensors, &self.ranking.hypotheses);
        let digits = digits(formatter);
        write!(
            formatter,
            "the optimal decider for {sensors}, with {hypotheses}: {:.digits$}",
            self.errors()
        )
    }
}

impl fmt::Debug for OptimalDecider {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("OptimalDecider");
        fields
            .field("sensors", &self.ranking.sensors)
            .field("hypotheses", &self.ranking.hypotheses)
            .field("errors", self.errors())
            .finish_non_exhaustive()
    }
}
