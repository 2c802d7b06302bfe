use std::f64::consts::LN_2;

use crate::error::{Error, Result};
use crate::probability::{Hypotheses, IntoProbability};
use crate::support::bisection::bisect;

/// Error exponents that long blocks can achieve, when R bits are sent for each bit observed.
///
/// An exponent θ says that the Type-II error of n bits falls like 2^(−nθ) or faster as n grows, at
/// any fixed Type-I error. In the formulas, logarithms are to base 2, and
///
/// - H(p) = −p·log p − (1 − p)·log(1 − p) is the binary entropy;
/// - D(p‖q) = p·log(p/q) + (1 − p)·log((1 − p)/(1 − q)) is the binary divergence;
/// - p ∗ δ = p·(1 − δ) + δ·(1 − p) is the level of two independent noises added together;
/// - δ is the quantizer's distortion, which is the share of the bits that it changes.
///
/// Source: [the paper](crate), in its section on the error exponent. It prints the bound for
/// quantize-binning with ≤, but that exponent can be achieved, so the best one is at least as large.
///
/// # Precision
/// The exponents are floats, and are within about 10^−15 of their true values. An exponent that is
/// smaller than that has no correct digit.
///
/// ```
/// use hypocode::{Hypotheses, analysis::ExponentBounds};
///
/// let bounds = ExponentBounds::new(&Hypotheses::new(0.05, 0.5)?, 0.4)?;
/// let rounded = |exponent: f64| format!("{exponent:.4}");
/// assert_eq!(rounded(bounds.centralized()), "0.7136");
/// assert_eq!(rounded(bounds.truncation()), "0.2854");
/// assert_eq!(rounded(bounds.quantization()), "0.3167");
/// assert_eq!(rounded(bounds.quantize_binning()), "0.3167");
/// assert_eq!(rounded(bounds.quantize_binning_at(0.1)?), "0.2848");
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExponentBounds {
    p0: f64,
    p1: f64,
    rate: f64,
}

impl ExponentBounds {
    /// The exponents at `rate` message bits for each source bit.
    ///
    /// # Errors
    /// If the rate is outside [0, 1], or p1 is above 1/2, where the bound does not apply.
    pub fn new(hypotheses: &Hypotheses, rate: impl IntoProbability) -> Result<Self> {
        if hypotheses.p1().is_above_half() {
            return Err(Error::invalid(
                "hypotheses",
                format!("the exponent bound needs p1 ≤ 1/2, not {}", hypotheses.p1()),
            ));
        }
        Ok(Self {
            p0: hypotheses.p0().to_f64(),
            p1: hypotheses.p1().to_f64(),
            rate: rate.into_probability()?.to_f64(),
        })
    }

    /// D(p0‖p1), for a receiver that sees all of x. No scheme does better.
    pub fn centralized(&self) -> f64 {
        self.testing_exponent(0.0)
    }

    /// R · D(p0‖p1), for a sensor that sends a share R of its bits as they are.
    pub fn truncation(&self) -> f64 {
        self.rate * self.centralized()
    }

    /// D(p0∗δ‖p1∗δ), for quantization alone. The distortion δ is the one for which 1 − H(δ) = R.
    pub fn quantization(&self) -> f64 {
        self.testing_exponent(least_distortion(|distortion| {
            1.0 - entropy(distortion) <= self.rate
        }))
    }

    /// The largest value of [`quantize_binning_at`](Self::quantize_binning_at), over all δ.
    pub fn quantize_binning(&self) -> f64 {
        self.bound(self.best_distortion())
    }

    /// The δ at which [`quantize_binning_at`](Self::quantize_binning_at) is largest.
    pub fn best_distortion(&self) -> f64 {
        // One term rises with δ and the other falls, so the best δ is where they cross.
        least_distortion(|distortion| {
            self.binning_exponent(distortion) >= self.testing_exponent(distortion)
        })
    }

    /// The paper's bound at one δ: the lesser of R − H(p0∗δ) + H(δ) and D(p0∗δ‖p1∗δ).
    ///
    /// It is negative where the rate is too low for that δ.
    ///
    /// # Errors
    /// If `distortion` is outside [0, 1].
    pub fn quantize_binning_at(&self, distortion: impl IntoProbability) -> Result<f64> {
        Ok(self.bound(distortion.into_probability()?.to_f64()))
    }

    fn bound(&self, distortion: f64) -> f64 {
        self.binning_exponent(distortion)
            .min(self.testing_exponent(distortion))
    }

    fn binning_exponent(&self, distortion: f64) -> f64 {
        self.rate - (entropy(cascade(self.p0, distortion)) - entropy(distortion))
    }

    fn testing_exponent(&self, distortion: f64) -> f64 {
        let (null, alternative) = (cascade(self.p0, distortion), cascade(self.p1, distortion));
        (cross_entropy(null, alternative) - entropy(null)).max(0.0)
    }
}

/// The noise level of two binary symmetric channels in a row.
fn cascade(first: f64, second: f64) -> f64 {
    first * (1.0 - second) + second * (1.0 - first)
}

fn entropy(p: f64) -> f64 {
    cross_entropy(p, p)
}

fn cross_entropy(p: f64, q: f64) -> f64 {
    let term = |weight: f64, logarithm: f64| {
        if weight == 0.0 {
            0.0
        } else {
            -weight * logarithm
        }
    };
    (term(p, libm::log(q)) + term(1.0 - p, libm::log1p(-q))) / LN_2
}

/// The least δ in [0, 1/2] from which on `is_enough` holds.
fn least_distortion(is_enough: impl Fn(f64) -> bool) -> f64 {
    /// δ is found to the nearest of this many equal steps.
    const STEPS: u128 = 1 << 100;
    if is_enough(0.0) {
        return 0.0;
    }
    let distortion = |step: u128| 0.5 * step as f64 / STEPS as f64;
    distortion(bisect(0, STEPS, |step| is_enough(distortion(step))))
}
