//! Exact probabilities and the pair of hypotheses.

mod convert;
mod decimal;
mod denominator;
mod hypotheses;
mod joint_hypotheses;
mod joint_law;
mod mixing;
mod parse;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

pub use convert::IntoProbability;
pub(crate) use decimal::{Decimal, format_float};
pub(crate) use denominator::Denominator;
pub use hypotheses::{Hypotheses, Hypothesis};
pub use joint_hypotheses::JointHypotheses;
pub use joint_law::{IntoJointLaw, JointLaw};
pub(crate) use parse::parse_decimal;

/// An exact rational number from 0 to 1.
///
/// It parses from `0.03`, `3/100`, `3e-2`, `3%` and `0,03`. An `f64` stands for the shortest
/// decimal that prints it, so `0.03_f64` is exactly 3/100.
///
/// `Display` prints a decimal with the digits of the nearest `f64`, and keeps going below the
/// range of `f64`. A precision, as in `{:.4}`, counts significant digits, which are rounded from
/// the exact value with ties to even. For the fraction, print [`to_fraction`](Self::to_fraction).
///
/// ```
/// use hypocode::Probability;
///
/// let level: Probability = "3%".parse()?;
/// assert_eq!(level, Probability::new(0.03)?);
/// assert_eq!(level.to_fraction().to_string(), "3/100");
///
/// let tiny = Probability::new("1e-400")?;
/// assert_eq!(tiny.to_string(), "1e-400");
/// assert!((tiny.log10() + 400.0).abs() < 1e-12);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone)]
pub struct Probability(Arc<Fraction>);

/// Not in lowest terms: reducing costs more than computing, and a ROC shares one denominator.
struct Fraction {
    numerator: BigUint,
    denominator: Arc<Denominator>,
}

impl Probability {
    /// Converts text, a float or a fraction.
    ///
    /// # Errors
    /// [`Error::InvalidProbability`](crate::Error::InvalidProbability) if the value is not a
    /// number from 0 to 1, and [`Error::LimitExceeded`](crate::Error::LimitExceeded) if text has
    /// too many digits or too large an exponent.
    pub fn new(value: impl IntoProbability) -> crate::Result<Self> {
        value.into_probability()
    }

    /// The probability 0.
    pub fn zero() -> Self {
        Self::from_parts(BigUint::zero(), BigUint::one())
    }

    /// The probability 1.
    pub fn one() -> Self {
        Self::zero().complement()
    }

    /// One minus this probability.
    #[must_use]
    pub fn complement(&self) -> Self {
        Self::over(self.denominator() - &self.0.numerator, &self.0.denominator)
    }

    /// The exact value, in lowest terms.
    pub fn to_fraction(&self) -> BigRational {
        let (numerator, denominator) = self.lowest_terms();
        BigRational::new_raw(numerator.into(), denominator.into())
    }

    /// The nearest `f64`, with ties to even. Below about 10^−324 that is 0.
    pub fn to_f64(&self) -> f64 {
        quotient(&self.0.numerator, self.denominator())
    }

    /// The natural logarithm, which is finite for every probability but 0.
    ///
    /// # Precision
    /// The relative error is a few parts in 10^16, also next to 1.
    pub fn ln(&self) -> f64 {
        if self.0.numerator.is_zero() {
            return f64::NEG_INFINITY;
        }
        if self.is_above_half() {
            return libm::log1p(-self.complement().to_f64()) + 0.0;
        }
        let shift = (self.denominator().bits() - self.0.numerator.bits()).saturating_sub(1);
        let scaled = quotient(&(&self.0.numerator << shift), self.denominator());
        libm::log(scaled) - shift as f64 * std::f64::consts::LN_2
    }

    /// The logarithm to base 10, as precise as [`ln`](Self::ln).
    pub fn log10(&self) -> f64 {
        self.ln() / std::f64::consts::LN_10
    }

    pub(crate) fn from_parts(numerator: BigUint, denominator: BigUint) -> Self {
        Self::over(numerator, &Denominator::new(denominator))
    }

    pub(crate) fn over(numerator: BigUint, denominator: &Arc<Denominator>) -> Self {
        assert!(
            numerator <= *denominator.value(),
            "a probability is at most 1"
        );
        Self(Arc::new(Fraction {
            numerator,
            denominator: Arc::clone(denominator),
        }))
    }

    pub(crate) fn numerator(&self) -> &BigUint {
        &self.0.numerator
    }

    pub(crate) fn denominator(&self) -> &BigUint {
        self.0.denominator.value()
    }

    pub(crate) fn lowest_terms(&self) -> (BigUint, BigUint) {
        self.0.denominator.reduce(&self.0.numerator)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.numerator.is_zero()
    }

    pub(crate) fn is_above_half(&self) -> bool {
        &self.0.numerator << 1u8 > *self.denominator()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.0.numerator == *self.denominator()
    }
}

fn quotient(numerator: &BigUint, denominator: &BigUint) -> f64 {
    let fraction = BigRational::new_raw(numerator.clone().into(), denominator.clone().into());
    fraction
        .to_f64()
        .expect("only 0/0 has no float, and a denominator is positive")
}

impl Ord for Probability {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.denominator() == other.denominator() {
            return self.0.numerator.cmp(&other.0.numerator);
        }
        (&self.0.numerator * other.denominator()).cmp(&(&other.0.numerator * self.denominator()))
    }
}

impl PartialOrd for Probability {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Probability {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Probability {}

impl Hash for Probability {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.lowest_terms().hash(state);
    }
}
