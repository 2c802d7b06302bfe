use std::fmt;

use super::{Hypotheses, Hypothesis, IntoJointLaw, JointLaw, Probability};
use crate::error::{Error, Result};
use crate::support::pair::Pair;

/// Any two different laws, as H0 and H1. Either may be the noisier one.
///
/// The paper's [`Hypotheses`] convert into it.
///
/// ```
/// use hypocode::{Hypotheses, JointHypotheses};
///
/// let symmetric = JointHypotheses::new("0.03", "0.35")?;
/// assert_eq!(symmetric, (&Hypotheses::new(0.03, 0.35)?).into());
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct JointHypotheses {
    laws: [JointLaw; 2],
}

impl JointHypotheses {
    /// Takes the law under H0 and the law under H1, each as a [`JointLaw`] or as its text.
    ///
    /// # Errors
    /// If text is not a law, and [`Error::InvalidArgument`] if the two laws are equal.
    pub fn new(null: impl IntoJointLaw, alternative: impl IntoJointLaw) -> Result<Self> {
        Self::of_laws(null.into_joint_law()?, alternative.into_joint_law()?)
    }

    fn of_laws(null: JointLaw, alternative: JointLaw) -> Result<Self> {
        if null == alternative {
            let reason =
                format!("the two laws are equal ({null}), so no test tells them apart; change one");
            return Err(Error::invalid("hypotheses", reason));
        }
        Ok(Self {
            laws: [null, alternative],
        })
    }

    /// For methods that count two laws at once, where only `law` is wanted. The second costs least.
    pub(crate) fn beside_noiseless(law: &JointLaw) -> Self {
        Self {
            laws: [law.clone(), JointLaw::symmetric(&Probability::zero())],
        }
    }

    /// The law under either hypothesis.
    pub fn law(&self, hypothesis: Hypothesis) -> &JointLaw {
        &self.laws[hypothesis as usize]
    }

    pub(crate) fn laws(&self) -> [&JointLaw; 2] {
        self.laws.each_ref()
    }

    /// The same hypotheses with the names x and y exchanged.
    pub(crate) fn transposed(&self) -> Self {
        Self {
            laws: self.laws().map_both(JointLaw::transposed),
        }
    }

    /// The two noise levels, in either order, if both laws are the paper's model.
    pub(crate) fn symmetric_noise_levels(&self) -> Option<[&Probability; 2]> {
        let [null, alternative] = self.laws().map_both(JointLaw::symmetric_noise_level);
        Some([null?, alternative?])
    }

    /// The same hypotheses, if both laws are the paper's model and H0 is the less noisy.
    pub(crate) fn to_papers_model(&self) -> Option<Hypotheses> {
        let [p0, p1] = self.symmetric_noise_levels()?;
        Hypotheses::new(p0, p1).ok()
    }
}

impl From<&Hypotheses> for JointHypotheses {
    fn from(hypotheses: &Hypotheses) -> Self {
        Self {
            laws: hypotheses.levels().map_both(JointLaw::symmetric),
        }
    }
}

/// Lets one method take a reference to either kind of hypotheses.
impl From<&Self> for JointHypotheses {
    fn from(hypotheses: &Self) -> Self {
        hypotheses.clone()
    }
}

impl fmt::Display for JointHypotheses {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [null, alternative] = self.laws();
        write!(formatter, "H0 = {null}, H1 = {alternative}")
    }
}
