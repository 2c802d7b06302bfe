use num_bigint::BigUint;

use super::quantization_law;
use crate::analysis::counting::law::{Law, Noise};
use crate::analysis::counting::pair_counts::counts_by_distance;
use crate::analysis::counting::polynomial::product_of_powers;
use crate::analysis::counting::two_sensors::BinSums;
use crate::analysis::roc::uncovered_laws;
use crate::analysis::{ErrorModel, Roc};
use crate::error::Result;
use crate::gf2::simd::InstructionSet;
use crate::limits::Resources;
use crate::probability::{Hypotheses, Hypothesis, JointHypotheses, JointLaw, Probability};
use crate::scheme::{Provenance, Scheme, Statistic};

/// The true errors of a scheme's distance test, as fractions. This is the model to quote.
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
    statistic: Option<Provenance>,
}

#[derive(Clone, Debug)]
enum Counts {
    /// Without binning, the quantizer's coset-leader weights are enough.
    LeaderWeights(Vec<BigUint>),
    /// Entry \[t\]\[j\] counts the pairs of a leader and a noise word of weight j at distance t.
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

    /// [`new`](Self::new), with a budget, progress and cancelling.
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
        Ok(Self {
            scheme: scheme.clone(),
            counts,
            statistic: scheme.distance().provenance_for_rocs(),
        })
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
        Ok(Self {
            scheme: scheme.clone(),
            counts: Counts::Pairs(BinSums::new(scheme, resources)?.counts_by_distance(scheme)?),
            statistic: scheme.bin_distance().provenance_for_rocs(),
        })
    }

    fn roc_at(&self, noise_levels: [&Probability; 2]) -> Result<Roc> {
        let law = |truth: Hypothesis| self.law(noise_levels[truth as usize]);
        Ok(Roc::of_statistic(self.scheme.compared_len(), &law)?.computed_for(self.statistic))
    }

    fn law(&self, level: &Probability) -> Result<Law> {
        let (quantizer, blocks) = (self.scheme.quantizer(), self.scheme.block_count());
        match &self.counts {
            Counts::LeaderWeights(weights) => {
                quantization_law(weights, quantizer.length(), blocks, level)
            }
            Counts::Pairs(counts) => {
                let noise = Noise::new(level, self.scheme.compared_len())?;
                let block = noise.law(counts, quantizer.length(), quantizer.redundancy());
                Ok(Law {
                    masses: product_of_powers(&[(&block.masses, blocks)]),
                    denominator: noise
                        .denominator(self.scheme.compared_len(), quantizer.redundancy() * blocks),
                })
            }
        }
    }
}

impl ErrorModel for ExactModel {
    fn roc(&self, hypotheses: &Hypotheses) -> Result<Roc> {
        self.roc_at(hypotheses.levels())
    }

    /// It covers symmetric laws in either order. For truncation and binning it covers all laws,
    /// because their distance depends on x + y alone.
    fn joint_roc(&self, hypotheses: &JointHypotheses) -> Result<Roc> {
        if !self.scheme.is_linear() && hypotheses.symmetric_noise_levels().is_none() {
            return Err(uncovered_laws());
        }
        self.roc_at(hypotheses.laws().map(JointLaw::disagreement).each_ref())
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
            let transformed = ExactModel {
                counts: Counts::Pairs(
                    counts_by_distance(InstructionSet::current(), &scheme, &resources).unwrap(),
                ),
                scheme: scheme.clone(),
                statistic: None,
            };
            assert_eq!(
                transformed.roc(&hypotheses).unwrap(),
                ExactModel::new(&scheme).unwrap().roc(&hypotheses).unwrap()
            );
        }
    }
}
