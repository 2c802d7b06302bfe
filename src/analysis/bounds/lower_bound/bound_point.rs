use std::f64::consts::LN_10;
use std::fmt;

use num_bigint::BigUint;
use num_traits::Pow;

use crate::probability::Probability;
use crate::support::text_table::digits;

/// The significant digits that a bound keeps.
const DIGITS: usize = 10;

/// A bound below this power of ten becomes 0, because its fraction would take too long to write.
const LEAST_EXPONENT: f64 = -5e6;

/// The argument that gives a [`LowerBound`](super::LowerBound) its value at some Type-I error α.
///
/// Below, n bits are observed and k are sent, h is the binary entropy in bits, ρi = 1 − 2·pi, and
/// a ∗ b = a + b − 2ab. The manual's theory page has the proofs.
///
/// Each of the three can be the highest:
///
/// ```
/// use hypocode::Hypotheses;
/// use hypocode::analysis::LowerBound;
///
/// for (k, p0, p1, type_i, expected) in [
///     (11, 0.03, 0.35, 0.01, "0.002609 (centralized bound)"),
///     (16, 0.07, 0.5, 0.05, "0.0002084 (information bound)"),
///     (11, 0.01, 0.35, 0.05, "0.0005163 (hypercontractive bound)"),
/// ] {
///     let point = LowerBound::new(31, k, &Hypotheses::new(p0, p1)?)?.at(type_i)?;
///     assert!(format!("{point:.4}").ends_with(expected));
/// }
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LowerBoundKind {
    /// β is at least that of a receiver that sees all of x.
    ///
    /// By the Neyman-Pearson lemma, that receiver's best test accepts H0 if the weight of x + y is
    /// below some t, and with some chance c if it is t. So β ≥ P1(weight < t) + c · P1(weight = t),
    /// where t and c make the Type-I error α.
    ///
    /// Source: [the paper](crate), in its section on truncation, which here keeps all n bits.
    Centralized,
    /// The binary divergence D(1 − α ‖ β) is at most the mean of s · (1 − h(p0 ∗ δ)).
    ///
    /// Here s is binomial, with n trials of chance 1 − ρ1/ρ0, and h(δ) = max(0, 1 − k/s).
    ///
    /// It rests on Mrs. Gerber's lemma of Wyner and Ziv. See S. Shamai and A. D. Wyner, *A binary
    /// analog to the entropy-power inequality*, IEEE Transactions on Information Theory 36(6), 1990.
    Information,
    /// β ≥ (1 − α)^q · 2^(−k·q·ρ0² / (q − 1 + ρ0²)), at the best q ≥ 1 + ρ0. It holds for any n.
    ///
    /// It rests on Bonami's hypercontractivity theorem. See R. O'Donnell, *Analysis of Boolean
    /// Functions*, chapter 9.
    Hypercontractive,
}

impl fmt::Display for LowerBoundKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Centralized => "centralized",
            Self::Information => "information",
            Self::Hypercontractive => "hypercontractive",
        })
    }
}

/// A [`LowerBound`](super::LowerBound) at one Type-I error. No decider need attain it.
///
/// `Display` rounds the bound down to the digits that it shows.
#[derive(Clone, Debug, PartialEq)]
pub struct LowerBoundPoint {
    type_i: Probability,
    type_ii: Probability,
    ln_type_ii: f64,
    kind: LowerBoundKind,
}

impl LowerBoundPoint {
    pub(super) fn new(type_i: Probability, ln_type_ii: f64, kind: LowerBoundKind) -> Self {
        Self {
            type_i,
            type_ii: rounded_down(ln_type_ii, DIGITS),
            ln_type_ii,
            kind,
        }
    }

    /// The limit on α.
    pub fn type_i(&self) -> &Probability {
        &self.type_i
    }

    /// No scheme that meets the limit on α has a β below this.
    pub fn type_ii(&self) -> &Probability {
        &self.type_ii
    }

    /// Which of the bounds is the highest here.
    pub fn kind(&self) -> LowerBoundKind {
        self.kind
    }
}

impl fmt::Display for LowerBoundPoint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = digits(formatter);
        write!(
            formatter,
            "Type I {:.digits$}, Type II at least {:.digits$} ({} bound)",
            self.type_i,
            rounded_down(self.ln_type_ii, digits.clamp(1, DIGITS)),
            self.kind
        )
    }
}

/// The decimal with this many significant digits at or below e^`logarithm`, which is below 1.
fn rounded_down(logarithm: f64, digits: usize) -> Probability {
    let exponent = (logarithm / LN_10).floor();
    if exponent < LEAST_EXPONENT {
        return Probability::zero();
    }
    let places = (digits - 1) as f64 - exponent;
    let numerator = libm::exp(logarithm + places * LN_10) as u64;
    Probability::from_parts(numerator.into(), BigUint::from(10_u8).pow(places as u64))
}
