//! Exact errors of any small encoder and decider, by trying every pair (x, y).

mod joint_types;

use num_rational::BigRational;

use super::{ErrorModel, ErrorProbabilities, Law, Roc};
use crate::error::Result;
use crate::gf2::BitMatrix;
use crate::limits::Resources;
use crate::probability::{
    Hypotheses, Hypothesis, IntoJointLaw, JointHypotheses, JointLaw, Probability,
};
use crate::scheme::{Decider, Encoder, Provenance, Statistic, check_max_value, check_value};
use joint_types::JointTypes;

/// The exact ROC of any encoder and statistic on up to [`MAX_EXHAUSTIVE_LEN`](crate::limits::MAX_EXHAUSTIVE_LEN) bits.
///
/// P(T = t) is the sum of P(x, y) over the pairs whose statistic is t. The pairs are counted once,
/// by joint type, so the model then answers for any laws.
///
/// ```
/// use hypocode::analysis::ExhaustiveModel;
/// use hypocode::prelude::*;
///
/// let scheme = Scheme::quantization(LinearCode::hamming(7)?);
/// let hypotheses = Hypotheses::new(0.05, 0.5)?;
/// let enumerated = ExhaustiveModel::new(&scheme, &scheme.distance())?;
/// assert_eq!(enumerated.roc(&hypotheses)?, ExactModel::new(&scheme)?.roc(&hypotheses)?);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExhaustiveModel {
    pairs: JointTypes<usize>,
    max_value: usize,
    statistic: Option<Provenance>,
}

impl ExhaustiveModel {
    /// Encodes every x, and evaluates the statistic on every message with every y.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`](crate::Error::LimitExceeded) past [`MAX_EXHAUSTIVE_LEN`](crate::limits::MAX_EXHAUSTIVE_LEN), an error if
    /// the statistic passes its own maximum, and any error of the encoder or the statistic.
    pub fn new(encoder: &dyn Encoder, statistic: &dyn Statistic) -> Result<Self> {
        Self::new_with(encoder, statistic, &Resources::new())
    }

    /// [`new`](Self::new), with a budget, progress and cancelling. The budget also holds for the
    /// errors that are asked of the model.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`](crate::Error::Cancelled), and
    /// [`Error::OverBudget`](crate::Error::OverBudget) once the distinct results are too many.
    pub fn new_with(
        encoder: &dyn Encoder,
        statistic: &dyn Statistic,
        resources: &Resources,
    ) -> Result<Self> {
        let max_value = check_max_value(statistic)?;
        let values = |messages: &BitMatrix, y: &BitMatrix| statistic.evaluate_batch(messages, y);
        let pairs = JointTypes::new(encoder, resources, &values)?;
        for &value in pairs.results() {
            check_value(value, max_value)?;
        }
        Ok(Self {
            pairs,
            max_value,
            statistic: statistic.provenance_for_rocs(),
        })
    }

    fn law(&self, law: &JointLaw) -> Result<Law> {
        let values = self.pairs.results().copied();
        Ok(self.pairs.law(law).regrouped(values, self.max_value + 1))
    }
}

impl ErrorModel for ExhaustiveModel {
    fn roc(&self, hypotheses: &Hypotheses) -> Result<Roc> {
        self.joint_roc(&hypotheses.into())
    }

    fn joint_roc(&self, hypotheses: &JointHypotheses) -> Result<Roc> {
        self.pairs.check_size(hypotheses, self.max_value + 1)?;
        let law = |truth: Hypothesis| self.law(hypotheses.law(truth));
        Ok(Roc::of_statistic(self.max_value, &law)?.computed_for(self.statistic))
    }
}

/// The exact errors of any encoder and decider on up to [`MAX_EXHAUSTIVE_LEN`](crate::limits::MAX_EXHAUSTIVE_LEN) bits.
///
/// A randomized decider must implement [`Decider::acceptance_probability`].
#[derive(Clone, Debug)]
pub struct ExhaustiveDeciderModel {
    /// By the chance of accepting H0.
    pairs: JointTypes<Probability>,
}

impl ExhaustiveDeciderModel {
    /// Encodes every x, and asks the decider about every message with every y.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`](crate::Error::LimitExceeded) past [`MAX_EXHAUSTIVE_LEN`](crate::limits::MAX_EXHAUSTIVE_LEN), and any
    /// error of the encoder or of [`Decider::acceptance_probability`].
    pub fn new(encoder: &dyn Encoder, decider: &dyn Decider) -> Result<Self> {
        Self::new_with(encoder, decider, &Resources::new())
    }

    /// [`new`](Self::new), with a budget, progress and cancelling. The budget also holds for the
    /// errors that are asked of the model.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`](crate::Error::Cancelled), and
    /// [`Error::OverBudget`](crate::Error::OverBudget) once the distinct results are too many.
    pub fn new_with(
        encoder: &dyn Encoder,
        decider: &dyn Decider,
        resources: &Resources,
    ) -> Result<Self> {
        let acceptances = |messages: &BitMatrix, y: &BitMatrix| {
            let message = messages.word(0);
            y.rows()
                .map(|y| decider.acceptance_probability(&message, &y))
                .collect()
        };
        Ok(Self {
            pairs: JointTypes::new(encoder, resources, &acceptances)?,
        })
    }

    /// The decider's two errors under the paper's model.
    ///
    /// # Errors
    /// If the fractions would pass [`MAX_FRACTION_BITS`](crate::limits::MAX_FRACTION_BITS), or the budget.
    pub fn errors(&self, hypotheses: &Hypotheses) -> Result<ErrorProbabilities> {
        self.joint_errors(&hypotheses.into())
    }

    /// The decider's two errors under any two laws.
    ///
    /// # Errors
    /// As for [`errors`](Self::errors).
    pub fn joint_errors(&self, hypotheses: &JointHypotheses) -> Result<ErrorProbabilities> {
        self.pairs.check_size(hypotheses, 1)?;
        let [null, alternative] = hypotheses.laws();
        Ok(ErrorProbabilities::new(
            self.acceptance(null)?.complement(),
            self.acceptance(alternative)?,
        ))
    }

    /// The exact chance that the decider accepts H0 if the truth is `law`, which is a noise level of
    /// the paper's model or any [`JointLaw`].
    ///
    /// # Errors
    /// If `law` is not a law, and as for [`errors`](Self::errors).
    pub fn acceptance_under(&self, law: impl IntoJointLaw) -> Result<Probability> {
        self.acceptance(&law.into_joint_law()?)
    }

    fn acceptance(&self, law: &JointLaw) -> Result<Probability> {
        let parts = self.pairs.law(law);
        let mut accepted = BigRational::default();
        for (mass, acceptance) in parts.masses.into_iter().zip(self.pairs.results()) {
            let chance = Probability::over(mass, &parts.denominator).to_fraction();
            accepted = &accepted + &chance * acceptance.to_fraction();
        }
        Probability::new(accepted)
    }
}
