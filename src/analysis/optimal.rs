//! The Neyman-Pearson decider, with exact errors.

mod curve;
mod cutoffs;
mod decider;
mod disagreements;
mod one_point;
mod ranking;

use std::sync::{Arc, Mutex};

use super::outcomes::{CURVE_BYTES_PER_OUTCOME, CosetMasses, Outcomes, Request, Sensors, Wanted};
use super::{ErrorModel, Roc};
use crate::error::{Error, Result};
use crate::limits::{Resources, two_to};
use crate::probability::{Hypotheses, IntoProbability, JointHypotheses, Probability};
use crate::scheme::{Encoder, Scheme};
use crate::support::parallel;
pub use curve::OptimalTest;
pub use decider::OptimalDecider;
use disagreements::Disagreements;
use ranking::Problem;

/// The best decider for one encoder or for two, and its exact errors.
///
/// An *outcome* is what the receiver sees. By the Neyman-Pearson lemma, the best decider accepts H0
/// on the outcomes of least likelihood ratio P1 / P0, and draws lots at the boundary. The ratios
/// depend on the hypotheses, so unlike [`ExactModel`](super::ExactModel) this model does its work
/// anew for each pair. Keep what it returns.
///
/// | To get | Call | Memory for each outcome |
/// |---|---|---|
/// | the whole ROC | [`test`](Self::test), [`joint_test`](Self::joint_test) | 24 bytes |
/// | one point | [`decider_at`](Self::decider_at) | 2 bits |
///
/// The model picks the cheapest exact method for the encoders and the laws. The manual's page on
/// theory lists the methods and their reach. Under the paper's model it answers for any number of
/// [parities](Scheme::parities).
///
/// ```
/// use hypocode::prelude::*;
///
/// let scheme = Scheme::binning(LinearCode::simplex(15)?);
/// let hypotheses = Hypotheses::new(0.03, 0.35)?;
/// let test = OptimalModel::new(&scheme)?.test(&hypotheses)?;
/// let point = test.roc().randomized_at(0.01)?;
/// assert_eq!(format!("{:.4}", point.type_ii()), "0.09053");
///
/// let report = Simulation::new(&hypotheses).run(&scheme, &point.decider(test)?)?;
/// assert!((report.type_ii().value() - 0.09053).abs() < 0.005);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OptimalModel {
    sensors: Sensors,
    resources: Resources,
    /// The small curve that the last point was taken from, for the next point under the same laws.
    last_curve: Arc<Mutex<Option<(JointHypotheses, OptimalTest)>>>,
}

impl OptimalModel {
    /// The largest share by which a randomized test's Type-II error is above the true optimum.
    pub const TOLERANCE: f64 = 1e-6;

    /// The model of a built-in scheme whose whole ROC is wanted, under the paper's model.
    ///
    /// It checks at once that a table of the subcode's 2^r cosets fits the default memory budget.
    /// Several blocks count as one long code. Truncation and parities need no such table.
    ///
    /// # Errors
    /// [`Error::OverBudget`] if it does not.
    /// [`for_encoder`](Self::for_encoder) may still give one point of such a scheme, and
    /// [`LikelihoodRatio`](super::LikelihoodRatio) still decides for it.
    pub fn new(scheme: &Scheme) -> Result<Self> {
        Self::new_with(scheme, &Resources::new())
    }

    /// [`new`](Self::new), with a budget, progress and cancelling for every later ROC.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn new_with(scheme: &Scheme, resources: &Resources) -> Result<Self> {
        if !scheme.is_lossless() && scheme.parity_width().is_none() {
            CosetMasses::check_curve(scheme, resources.budget())?;
        }
        Ok(Self::for_encoder(scheme.clone())?.resources(resources.clone()))
    }

    /// The model of any encoder, for a receiver that sees its message and all of y.
    ///
    /// ```
    /// use hypocode::prelude::*;
    /// use hypocode::scheme::TableEncoder;
    /// use hypocode::{JointHypotheses, JointLaw};
    ///
    /// let laws = JointHypotheses::new(JointLaw::biased(0.2, 0.03)?, JointLaw::biased(0.2, 0.35)?)?;
    /// let majority = |x: u64, group: u64| u64::from((x >> (3 * group) & 7).count_ones() >= 2);
    /// let encoder = TableEncoder::from_fn(12, 4, |x| (0..4).map(|g| majority(x, g) << g).sum())?;
    ///
    /// let best = OptimalModel::for_encoder(encoder.clone())?.decider_at(&laws, "0.05")?;
    /// assert_eq!(best.errors().to_string(), "Type I 0.0500000, Type II 0.269479");
    ///
    /// let report = Simulation::joint(&laws).run(&encoder, &best)?;
    /// assert!((report.type_ii().value() - 0.269479).abs() < 0.01);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the encoder takes no bits, or if it is not a built-in scheme and takes more than
    /// [`MAX_BLOCK_LEN`](crate::limits::MAX_BLOCK_LEN). The other limits depend on the laws, so the
    /// later calls check them.
    pub fn for_encoder(encoder: impl Encoder + 'static) -> Result<Self> {
        Self::of(Arc::new(encoder), None)
    }

    /// The model of two sensors, for a receiver that sees only their two messages.
    ///
    /// Both encoders start at position 0, and may differ in length. Every decider and statistic of
    /// this model takes y's message in place of y, so wrap it in
    /// [`TwoSensors`](crate::scheme::TwoSensors) to simulate it.
    ///
    /// ```
    /// use hypocode::prelude::*;
    /// use hypocode::scheme::{TwoSensors, WeightEncoder};
    /// use hypocode::JointHypotheses;
    ///
    /// let laws = JointHypotheses::new("0.6:0.05:0.05:0.3", "0.4:0.2:0.15:0.25")?;
    /// let (x_vote, y_vote) = (WeightEncoder::vote(100, 37)?, WeightEncoder::vote(100, 40)?);
    /// let best = OptimalModel::for_two_sensors(x_vote, y_vote)?.decider_at(&laws, 0.05)?;
    /// assert_eq!(format!("{:.4}", best.type_ii()), "0.5970");
    ///
    /// let report = Simulation::joint(&laws).run(&x_vote, &TwoSensors::new(y_vote, best))?;
    /// assert!((report.type_ii().value() - 0.5970).abs() < 0.01);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`for_encoder`](Self::for_encoder).
    pub fn for_two_sensors(
        x_encoder: impl Encoder + 'static,
        y_encoder: impl Encoder + 'static,
    ) -> Result<Self> {
        Self::of(Arc::new(x_encoder), Some(Arc::new(y_encoder)))
    }

    fn of(x: Arc<dyn Encoder>, y: Option<Arc<dyn Encoder>>) -> Result<Self> {
        Ok(Self {
            sensors: Sensors::new(x, y)?,
            resources: Resources::new(),
            last_curve: Arc::default(),
        })
    }

    /// Sets the budget, progress and cancelling for every later ROC and point.
    #[must_use]
    pub fn resources(self, resources: Resources) -> Self {
        Self {
            resources,
            last_curve: Arc::default(),
            ..self
        }
    }

    /// What [`test`](Self::test) allocates for a scheme's tables, beside its list of leaders.
    pub(crate) fn table_bytes(syndrome_len: usize) -> f64 {
        CURVE_BYTES_PER_OUTCOME * two_to(syndrome_len)
    }

    /// The optimal statistic under the paper's model, with its whole ROC.
    ///
    /// # Errors
    /// As for [`joint_test`](Self::joint_test).
    pub fn test(&self, hypotheses: &Hypotheses) -> Result<OptimalTest> {
        self.joint_test(&hypotheses.into())
    }

    /// The optimal statistic under any two laws, with its whole ROC.
    ///
    /// # Errors
    /// [`Error::OverBudget`], or [`Error::LimitExceeded`] past
    /// [`MAX_EXACT_WORK_EXPONENT`](crate::limits::MAX_EXACT_WORK_EXPONENT),
    /// [`MAX_TABLE_SOURCE_LEN`](crate::limits::MAX_TABLE_SOURCE_LEN) or
    /// [`MAX_FRACTION_BITS`](crate::limits::MAX_FRACTION_BITS). These come as soon as the size is
    /// known: at once for most, after the ranking for the size of the ROC's fractions, and after the
    /// first block for two sensors on repeated blocks. Also [`Error::Cancelled`], and any error of
    /// an encoder.
    pub fn joint_test(&self, hypotheses: &JointHypotheses) -> Result<OptimalTest> {
        let problem = self.problem(hypotheses);
        let by_outcomes = || OptimalTest::new(&outcomes(problem, Wanted::Curve)?, problem);
        solve(problem, by_outcomes, Disagreements::test)
    }

    /// The randomized optimal decider whose Type-I error is exactly `type_i`.
    ///
    /// It takes a reference to [`Hypotheses`] or to [`JointHypotheses`]. Where the outcomes are
    /// many, it needs a hundredth of the memory of the whole ROC, and so reaches further.
    ///
    /// # Errors
    /// If `type_i` is not a probability, and as for [`joint_test`](Self::joint_test).
    pub fn decider_at(
        &self,
        hypotheses: impl Into<JointHypotheses>,
        type_i: impl IntoProbability,
    ) -> Result<OptimalDecider> {
        self.find_decider(&hypotheses.into(), &type_i.into_probability()?)
    }

    fn find_decider(
        &self,
        hypotheses: &JointHypotheses,
        type_i: &Probability,
    ) -> Result<OptimalDecider> {
        if let Some(test) = self.kept_curve(hypotheses) {
            return test.decider_at(type_i);
        }
        let problem = self.problem(hypotheses);
        let by_outcomes = || self.decider_by_outcomes(problem, type_i);
        solve(problem, by_outcomes, |count| count.decider_at(type_i))
    }

    fn decider_by_outcomes(
        &self,
        problem: Problem<'_>,
        type_i: &Probability,
    ) -> Result<OptimalDecider> {
        let wanted = Wanted::Point {
            is_extreme: one_point::is_extreme(type_i),
        };
        let listed = outcomes(problem, wanted)?;
        let sizes = listed.masses.sizes();
        if sizes.has_few_outcomes() {
            let refusal = match OptimalTest::new(&listed, problem) {
                Ok(test) => {
                    let kept = (problem.hypotheses.clone(), test.clone());
                    *parallel::lock(&self.last_curve) = Some(kept);
                    return test.decider_at(type_i);
                }
                Err(error) if error.is_too_large() && sizes.allows_sweeps(wanted) => error,
                Err(error) => return Err(error),
            };
            // Sweeps count three ranks in place of thousands, so they may fit where the curve does not.
            return match one_point::find(listed, type_i, problem) {
                Err(error) if error.is_too_large() => Err(refusal),
                found => found?.ok_or(refusal),
            };
        }
        // The curve lists the outcomes anew, so these must be gone by then.
        if let Some(listed) = sizes.suits_sweeps(wanted).then_some(listed)
            && let Some(decider) = one_point::find(listed, type_i, problem)?
        {
            return Ok(decider);
        }
        outcomes(problem, Wanted::Curve)
            .and_then(|listed| OptimalTest::new(&listed, problem))
            .map_err(blame_tiny_errors)?
            .decider_at(type_i)
    }

    /// The last curve, if it is for these laws. Any other is dropped, to free the budget.
    fn kept_curve(&self, hypotheses: &JointHypotheses) -> Option<OptimalTest> {
        let mut kept = parallel::lock(&self.last_curve);
        kept.take_if(|(laws, _)| laws != hypotheses);
        kept.as_ref().map(|(_, test)| test.clone())
    }

    fn problem<'a>(&'a self, hypotheses: &'a JointHypotheses) -> Problem<'a> {
        Problem {
            sensors: &self.sensors,
            hypotheses,
            resources: &self.resources,
        }
    }
}

fn outcomes(problem: Problem<'_>, wanted: Wanted) -> Result<Outcomes> {
    problem.sensors.outcomes(Request {
        hypotheses: problem.hypotheses,
        numbered_for: None,
        wanted,
        resources: problem.resources,
    })
}

/// Ranks the outcomes, or counts disagreements where that is optimal too and the outcomes are too many.
fn solve<'a, T>(
    problem: Problem<'a>,
    by_outcomes: impl FnOnce() -> Result<T>,
    by_disagreements: impl FnOnce(&Disagreements<'a>) -> Result<T>,
) -> Result<T> {
    let Some(disagreements) = Disagreements::of(problem) else {
        return by_outcomes();
    };
    if !disagreements.comes_first() {
        match by_outcomes() {
            Err(error) if error.is_too_large() => {}
            found => return found,
        }
    }
    by_disagreements(&disagreements)
}

/// Rewords the refusal of a whole curve that only one point was wanted of.
fn blame_tiny_errors(mut error: Error) -> Error {
    if let Error::OverBudget { what, advice, .. } = &mut error {
        *what = "the whole ROC, which these laws need for a point with an error below 10^-130,";
        *advice = "ask for a less extreme point, or use fewer bits";
    }
    error
}

impl ErrorModel for OptimalModel {
    fn roc(&self, hypotheses: &Hypotheses) -> Result<Roc> {
        self.joint_roc(&hypotheses.into())
    }

    fn joint_roc(&self, hypotheses: &JointHypotheses) -> Result<Roc> {
        Ok(self.joint_test(hypotheses)?.roc().clone())
    }
}
