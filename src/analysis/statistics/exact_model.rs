use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use num_bigint::BigUint;

use super::{SyndromeStatistic, quantization_law};
use crate::analysis::counting::law::{Law, Noise};
use crate::analysis::counting::pair_counts::counts_by_distance;
use crate::analysis::counting::sum_law::{SumLaw, SumSizes};
use crate::analysis::counting::two_sensors::BinSums;
use crate::analysis::outcomes::Sensors;
use crate::analysis::roc::{Origin, uncovered_laws};
use crate::analysis::{ErrorModel, ErrorProbabilities, OperatingPoint, Roc};
use crate::error::Result;
use crate::gf2::BitMatrix;
use crate::gf2::simd::InstructionSet;
use crate::limits::{MAX_BLOCK_LEN, Resources, check_big_integer_work, check_fraction_bits};
use crate::probability::{
    Hypotheses, Hypothesis, IntoJointLaw, IntoProbability, JointHypotheses, JointLaw, Probability,
};
use crate::scheme::{Encoder, Scheme, Statistic};
use crate::support::pair::Pair;

/// An answer that takes no more bytes and no more steps than this is given at once, with no progress.
const SMALL_ANSWER: f64 = 1e6;

/// The true errors of a scheme's distance test, or of a [`SyndromeStatistic`], as fractions. This is
/// the model to quote.
///
/// Truncation and quantization use the binomial law and the paper's Proposition 1. With binning,
/// it counts the pairs of a quantization error and a noise word by a Walsh-Hadamard transform
/// over the subcode's 2^r cosets. Blocks are convolved. The counts do not depend on the noise
/// levels, so the model is slow to build at worst and quick to ask. If N\[t\]\[j\] of the pairs
/// have distance t and noise of weight j, then
///
/// P(T = t) = 2^−(n−m) · Σ_j N\[t\]\[j\] · p^j · (1 − p)^(n−j).
///
/// ```
/// use hypocode::prelude::*;
///
/// let scheme = Scheme::quantize_binning(LinearCode::hamming(7)?, LinearCode::repetition(4)?)?;
/// let point = ExactModel::new(&scheme)?.operating_point(&Hypotheses::new(0.03, 0.35)?, 2)?;
/// assert_eq!(point.type_ii().to_fraction().to_string(), "13484897/25600000");
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExactModel {
    scheme: Scheme,
    counts: Counts,
    tested: Tested,
    origin: Origin,
    /// The model has no state that a panic in the user's observer could leave half changed.
    resources: Arc<AssertUnwindSafe<Resources>>,
}

/// The statistic that the receiver compares with its threshold.
#[derive(Clone, Debug)]
enum Tested {
    Distance,
    BinDistance,
    Table(SyndromeStatistic),
}

#[derive(Clone, Debug)]
enum Counts {
    /// Without binning, the quantizer's coset-leader weights are enough.
    LeaderWeights(Vec<BigUint>),
    /// Entry \[t\]\[j\] counts the pairs of a leader and a noise word of weight j with the value t.
    Pairs(Vec<Vec<BigUint>>),
}

impl ExactModel {
    /// Builds the model within the default memory budget.
    ///
    /// # Errors
    /// [`Error::OverBudget`](crate::Error::OverBudget), at once, if its tables do not fit, and
    /// [`Error::LimitExceeded`](crate::Error::LimitExceeded) past
    /// [`MAX_MODEL_SYNDROME_LEN`](crate::limits::MAX_MODEL_SYNDROME_LEN).
    pub fn new(scheme: &Scheme) -> Result<Self> {
        Self::new_with(scheme, &Resources::new())
    }

    /// [`new`](Self::new), with a budget, progress and cancelling. They also hold for each later
    /// ROC or point that is long enough to need them.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn new_with(scheme: &Scheme, resources: &Resources) -> Result<Self> {
        let counts = match scheme.subcode().dimension() {
            0 => Counts::LeaderWeights(
                scheme
                    .quantizer()
                    .coset_leader_weight_distribution_with(resources)?,
            ),
            _ => Counts::Pairs(counts_by_distance(
                InstructionSet::current(),
                scheme,
                resources,
            )?),
        };
        Ok(Self::of(scheme, counts, Tested::Distance, resources))
    }

    fn of(scheme: &Scheme, counts: Counts, tested: Tested, resources: &Resources) -> Self {
        let origin = match &tested {
            Tested::Distance => Origin::of(&scheme.distance()),
            Tested::BinDistance => Origin::of(&scheme.bin_distance()),
            Tested::Table(statistic) => Origin::of(statistic),
        };
        Self {
            scheme: scheme.clone(),
            counts,
            tested,
            origin,
            resources: Arc::new(AssertUnwindSafe(resources.for_later())),
        }
    }

    /// The model of a statistic on the syndrome, within the default memory budget.
    ///
    /// It takes one transform over the 2^r syndromes for each value that the statistic takes.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The budget that made the statistic has room for its model.
    pub fn for_statistic(statistic: &SyndromeStatistic) -> Result<Self> {
        Self::for_statistic_with(statistic, &Resources::new())
    }

    /// [`for_statistic`](Self::for_statistic), with a budget, progress and cancelling.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn for_statistic_with(
        statistic: &SyndromeStatistic,
        resources: &Resources,
    ) -> Result<Self> {
        let counts = Counts::Pairs(statistic.counts(resources)?);
        let tested = Tested::Table(statistic.clone());
        Ok(Self::of(statistic.scheme(), counts, tested, resources))
    }

    /// The model of two sensors that both use `scheme`, and of the distance between their bins.
    ///
    /// With n − m checks in the quantizer and k bits sent, it takes 2^k transforms of size 2^(n−m).
    /// Truncation and binning lose nothing to a second sensor, so they have the errors of one.
    ///
    /// ```
    /// use hypocode::prelude::*;
    /// use hypocode::scheme::TwoSensors;
    ///
    /// let scheme = Scheme::quantization(LinearCode::bch(15, 7)?);
    /// let hypotheses = Hypotheses::new(0.03, 0.35)?;
    /// let point = ExactModel::for_two_sensors(&scheme)?.operating_point(&hypotheses, 0)?;
    /// assert_eq!(format!("{:.4}", point.type_i()), "0.2563");
    ///
    /// let receiver = TwoSensors::new(&scheme, point.decider(scheme.bin_distance())?);
    /// let report = Simulation::new(&hypotheses).run(&scheme, &receiver)?;
    /// assert!((report.type_i().value() - 0.2563).abs() < 0.01);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`new`](Self::new), and [`Error::LimitExceeded`](crate::Error::LimitExceeded) past
    /// [`MAX_EXACT_WORK_EXPONENT`](crate::limits::MAX_EXACT_WORK_EXPONENT).
    pub fn for_two_sensors(scheme: &Scheme) -> Result<Self> {
        Self::for_two_sensors_with(scheme, &Resources::new())
    }

    /// [`for_two_sensors`](Self::for_two_sensors), with a budget, progress and cancelling.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn for_two_sensors_with(scheme: &Scheme, resources: &Resources) -> Result<Self> {
        if scheme.is_linear() {
            return Self::new_with(scheme, resources);
        }
        let counts = Counts::Pairs(BinSums::counts_by_distance(scheme, resources)?);
        Ok(Self::of(scheme, counts, Tested::BinDistance, resources))
    }

    /// The randomized test whose Type-I error is exactly `type_i`, without the rest of the ROC.
    ///
    /// It is the point that [`Roc::randomized_at`] gives. It needs room for only a few fractions, so
    /// it answers for long words whose ROC would not fit. It takes a reference to [`Hypotheses`] or
    /// to [`JointHypotheses`].
    ///
    /// # Errors
    /// If `type_i` is not a probability, and those of [`joint_roc`](Self::joint_roc).
    pub fn randomized_at(
        &self,
        hypotheses: impl Into<JointHypotheses>,
        type_i: impl IntoProbability,
    ) -> Result<OperatingPoint> {
        self.point_at(&hypotheses.into(), type_i.into_probability()?)
    }

    fn point_at(
        &self,
        hypotheses: &JointHypotheses,
        type_i: Probability,
    ) -> Result<OperatingPoint> {
        let [null, alternative] = self.noise_levels(hypotheses)?;
        let laws = [self.law(&null)?, self.law(&alternative)?];
        let resources = self.guard(&laws, SumSizes::point_bytes)?;
        let (threshold, [null_below, null]) = laws[0].quantile(&type_i.complement(), &resources)?;
        let [alternative_below, alternative] = laws[1].around(threshold, &resources)?;
        let lower = ErrorProbabilities::new(null_below.complement(), alternative_below);
        let upper = ErrorProbabilities::new(null.complement(), alternative);
        let plain = OperatingPoint::new(threshold, self.origin, Probability::one(), upper);
        Ok(plain.mixed_with(&lower, type_i))
    }

    /// The exact chance that the test at `point` accepts H0, if the truth is `law`.
    ///
    /// The law is a noise level of the paper's model, or any [`JointLaw`]. With t the point's
    /// threshold and c its chance of accepting there, the result is P(T < t) + c · P(T = t). At p0
    /// that is 1 − α, and at p1 it is β.
    ///
    /// ```
    /// use hypocode::prelude::*;
    ///
    /// let model = ExactModel::new(&Scheme::quantization(LinearCode::bch(15, 7)?))?;
    /// let point = model.randomized_at(&Hypotheses::new(0.01, 0.35)?, 0.05)?;
    /// assert_eq!(model.acceptance_under(&point, 0.01)?, Probability::new(0.95)?);
    /// assert_eq!(format!("{:.4}", model.acceptance_under(&point, 0.03)?), "0.8562");
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`](crate::Error::InvalidArgument) if the point is from another model,
    /// and those of [`roc`](Self::roc). A scheme that quantizes covers a law outside the paper's
    /// model by listing the words of a block, so a long block gives
    /// [`Error::LimitExceeded`](crate::Error::LimitExceeded) or
    /// [`Error::OverBudget`](crate::Error::OverBudget) there.
    pub fn acceptance_under(
        &self,
        point: &OperatingPoint,
        law: impl IntoJointLaw,
    ) -> Result<Probability> {
        self.acceptance(point, &law.into_joint_law()?)
    }

    pub(crate) fn acceptance(&self, point: &OperatingPoint, law: &JointLaw) -> Result<Probability> {
        point.check_origin(self.origin)?;
        let law = match self.scheme.noise_level_under(law) {
            Some(noise_level) => self.law(&noise_level)?,
            None => self.law_by_listing(law)?,
        };
        let resources = self.guard(std::slice::from_ref(&law), SumSizes::point_bytes)?;
        let [below, within] = law.around(point.threshold(), &resources)?;
        Ok(point.acceptance_at_threshold().interpolate(&below, &within))
    }

    fn noise_levels(&self, hypotheses: &JointHypotheses) -> Result<[Probability; 2]> {
        let level = |law: &JointLaw| {
            self.scheme
                .noise_level_under(law)
                .ok_or_else(uncovered_laws)
        };
        let [null, alternative] = hypotheses.laws().map_both(level);
        Ok([null?, alternative?])
    }

    fn roc_at(&self, [null, alternative]: [&Probability; 2]) -> Result<Roc> {
        let laws = [self.law(null)?, self.law(alternative)?];
        let resources = self.guard(&laws, SumSizes::roc_bytes)?;
        let law = |truth: Hypothesis| laws[truth as usize].listed(&resources);
        let roc = Roc::of_statistic(self.origin.last_threshold, &law)?;
        Ok(roc.computed_for(self.origin.statistic))
    }

    fn law(&self, level: &Probability) -> Result<SumLaw> {
        let (quantizer, blocks) = (self.scheme.quantizer(), self.scheme.block_count());
        match &self.counts {
            Counts::LeaderWeights(weights) => {
                quantization_law(weights, quantizer.length(), blocks, level)
            }
            Counts::Pairs(counts) => {
                let noise = Noise::new(level, self.scheme.compared_len())?;
                let block = noise.law(counts, quantizer.length(), quantizer.redundancy());
                Ok(SumLaw::of_blocks(block, blocks, self.origin.last_threshold))
            }
        }
    }

    /// Outside the paper's model the syndrome is not all that matters, so a block's words are listed.
    fn law_by_listing(&self, law: &JointLaw) -> Result<SumLaw> {
        let block = Arc::new(self.scheme.one_block()?);
        let (statistic, second_sensor): (Box<dyn Statistic>, Option<Arc<dyn Encoder>>) =
            match &self.tested {
                Tested::Distance => (Box::new(block.distance()), None),
                Tested::BinDistance => (Box::new(block.bin_distance()), Some(block.clone())),
                Tested::Table(statistic) => (Box::new(statistic.one_block()?), None),
            };
        check_fraction_bits(
            Law::of_pair(law).denominator.value(),
            self.scheme.compared_len(),
        )?;
        let values =
            |first: &BitMatrix, second: &BitMatrix| statistic.evaluate_batch(first, second);
        let (sensors, count) = (
            Sensors::new(block, second_sensor)?,
            statistic.max_value() + 1,
        );
        let block_law = sensors.law_by_listing(&values, count, law, &self.resources)?;
        let blocks = self.scheme.block_count();
        Ok(SumLaw::of_blocks(
            block_law,
            blocks,
            self.origin.last_threshold,
        ))
    }

    /// Refuses laws that are too large, and gives the resources with which to compute them.
    fn guard(&self, laws: &[SumLaw], bytes: fn(&SumSizes) -> f64) -> Result<Resources> {
        let sizes: Vec<SumSizes> = laws.iter().map(SumLaw::sizes).collect();
        let bytes: f64 = sizes.iter().map(bytes).sum();
        let limb_steps: f64 = sizes.iter().map(SumSizes::limb_steps).sum();
        if bytes.max(limb_steps) <= SMALL_ANSWER {
            return Ok(Resources::new());
        }
        // The limit on fractions already bounds the work for a distance on a word of one block's size.
        if matches!(self.tested, Tested::Table(_)) || self.scheme.compared_len() > MAX_BLOCK_LEN {
            let advice = "write the noise levels with fewer digits, as text and not as computed \
                          floats, or use fewer values or blocks, or simulate";
            check_big_integer_work(limb_steps).map_err(|error| error.with_advice(advice))?;
        }
        self.resources.budget().check(
            "the exact fractions",
            bytes,
            "ask for one point with `ExactModel::randomized_at`, write the noise levels with fewer \
             digits, or simulate",
        )?;
        Ok(self.resources.0.clone())
    }
}

impl ErrorModel for ExactModel {
    /// A ROC whose fractions do not fit the memory budget gives
    /// [`Error::OverBudget`](crate::Error::OverBudget), at once.
    fn roc(&self, hypotheses: &Hypotheses) -> Result<Roc> {
        self.roc_at(hypotheses.levels())
    }

    /// It covers symmetric laws in either order. For truncation and binning it covers all laws,
    /// because their syndrome depends on x + y alone.
    fn joint_roc(&self, hypotheses: &JointHypotheses) -> Result<Roc> {
        self.roc_at(self.noise_levels(hypotheses)?.each_ref())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::LinearCode;

    /// A scheme with no binning never takes the transform by itself.
    #[test]
    fn the_transform_with_the_zero_binning_code_is_proposition_1() {
        let hypotheses = Hypotheses::new("0.07", "2/3").unwrap();
        for seed in 0..100 {
            let (length, resources) = (1 + seed % 14, Resources::new());
            let code = LinearCode::random(length, seed / 7 % (length + 1), seed as u64).unwrap();
            let scheme = Scheme::quantization(code);
            let counts = counts_by_distance(InstructionSet::current(), &scheme, &resources);
            let counts = Counts::Pairs(counts.unwrap());
            let transformed = ExactModel::of(&scheme, counts, Tested::Distance, &resources);
            assert_eq!(
                transformed.roc(&hypotheses).unwrap(),
                ExactModel::new(&scheme).unwrap().roc(&hypotheses).unwrap()
            );
        }
    }
}
