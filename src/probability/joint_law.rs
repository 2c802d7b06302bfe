//! Any binary source: the law of one pair of bits.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Decimal, IntoProbability, Probability};
use crate::error::{Error, Result};
use crate::support::pair::Pair;

/// A law whose sum is this close to 1 was computed in floats.
const SUM_TOLERANCE: f64 = 1e-12;
/// Few enough to drop the error of some steps in floats, which have about 16.
const KEPT_DIGITS: usize = 13;

/// The exact law of a bit of x and the bit of y beside it. All positions are independent.
///
/// It parses from three forms of text:
///
/// | Text | Same as |
/// |---|---|
/// | `0.03` | `biased("1/2", "0.03")`, the paper's model |
/// | `0.2:0.03` | `biased("0.2", "0.03")` |
/// | `0.6:0.05:0.05:0.3` | `new(["0.6", "0.05", "0.05", "0.3"])` |
///
/// A law is also a [`Source`](crate::simulation::Source).
///
/// ```
/// use hypocode::JointLaw;
///
/// let law = JointLaw::biased("0.2", "0.03")?;
/// assert_eq!(law.to_string(), "0.776:0.024:0.006:0.194");
/// assert_eq!(law, "0.2:0.03".parse()?);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct JointLaw(Arc<Chances>);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Chances {
    /// P(x, y) for 00, 01, 10 and 11.
    entries: [Probability; 4],
    /// P(x = 1).
    bias: Probability,
    /// P(y ≠ x) given x = 0, and given x = 1. They are equal if x takes only one value.
    flips: [Probability; 2],
}

impl JointLaw {
    /// Takes P(x, y) for the pairs 00, 01, 10 and 11. Zeros are allowed.
    ///
    /// Entries that sum to exactly 1 are kept as they are. A sum that misses 1 by at most 10^−12
    /// comes from floats. Each entry is then rounded to 13 significant digits, and the largest
    /// takes up what is missing, in equal shares if several are largest. So zeros stay zeros, and
    /// equal entries stay equal. An entry that lies outside 0 to 1 by at most 10^−12, as
    /// `1.0 - 0.8 - 0.2` does, is taken as 0 or 1.
    ///
    /// ```
    /// use hypocode::JointLaw;
    ///
    /// let (b, p) = (0.2, 0.03);
    /// let law = JointLaw::new([(1.0 - b) * (1.0 - p), (1.0 - b) * p, b * p, b * (1.0 - p)])?;
    /// assert_eq!(law, JointLaw::biased(b, p)?);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Probability::new`], and [`Error::InvalidArgument`] if the sum is further from 1.
    pub fn new(entries: [impl IntoProbability; 4]) -> Result<Self> {
        let [first, second, third, fourth] =
            entries.map(|entry| forgiving_rounding(entry.into_probability()));
        Ok(Self::from_fractions(summing_to_one([
            first?, second?, third?, fourth?,
        ])?))
    }

    /// A bit of x is 1 with chance `bias`, and the bit of y differs from it with chance `noise_level`.
    ///
    /// # Errors
    /// Those of [`Probability::new`].
    pub fn biased(bias: impl IntoProbability, noise_level: impl IntoProbability) -> Result<Self> {
        let noise_level = noise_level.into_probability()?;
        Self::asymmetric(bias, &noise_level, &noise_level)
    }

    /// A bit of x is 1 with chance `bias`. The channel turns a 0 into a 1 with chance
    /// `zero_to_one`, and a 1 into a 0 with chance `one_to_zero`.
    ///
    /// # Errors
    /// Those of [`Probability::new`].
    pub fn asymmetric(
        bias: impl IntoProbability,
        zero_to_one: impl IntoProbability,
        one_to_zero: impl IntoProbability,
    ) -> Result<Self> {
        let flips = [fraction(zero_to_one)?, fraction(one_to_zero)?];
        Ok(Self::through_channel(fraction(bias)?, flips))
    }

    /// P(x, y) for the pairs 00, 01, 10 and 11.
    pub fn entries(&self) -> &[Probability; 4] {
        &self.0.entries
    }

    /// The paper's model at one noise level.
    pub(super) fn symmetric(noise_level: &Probability) -> Self {
        let half = BigRational::new(1.into(), 2.into());
        Self::through_channel(half, [(); 2].map_both(|()| noise_level.to_fraction()))
    }

    fn through_channel(one: BigRational, [zero_to_one, one_to_zero]: [BigRational; 2]) -> Self {
        let zero = BigRational::one() - &one;
        let (risen, fallen) = (&zero * zero_to_one, &one * one_to_zero);
        Self::from_fractions([zero - &risen, risen, fallen.clone(), one - fallen])
    }

    fn from_fractions(entries: [BigRational; 4]) -> Self {
        let [_, risen, fallen, _] = &entries;
        let (zero, one) = (&entries[0] + risen, &entries[3] + fallen);
        let flips = if zero.is_zero() || one.is_zero() {
            [risen + fallen, risen + fallen]
        } else {
            [risen / zero, fallen / &one]
        };
        Self(Arc::new(Chances {
            entries: entries.map(probability),
            bias: probability(one),
            flips: flips.map_both(probability),
        }))
    }

    /// The law of (y, x).
    pub(crate) fn transposed(&self) -> Self {
        Self::from_fractions([0, 2, 1, 3].map(|pair| self.0.entries[pair].to_fraction()))
    }

    pub(crate) fn bias(&self) -> &Probability {
        &self.0.bias
    }

    pub(crate) fn flips(&self) -> &[Probability; 2] {
        &self.0.flips
    }

    /// P(y ≠ x).
    pub(crate) fn disagreement(&self) -> Probability {
        probability(self.0.entries[1].to_fraction() + self.0.entries[2].to_fraction())
    }

    /// The noise level, if this is the paper's model.
    pub(crate) fn symmetric_noise_level(&self) -> Option<&Probability> {
        let is_symmetric =
            self.0.entries[0] == self.0.entries[3] && self.0.entries[1] == self.0.entries[2];
        is_symmetric.then_some(&self.0.flips[0])
    }

    /// The shortest form that parses to this law, in fractions. Stored reports hold this text, so
    /// it must never change.
    pub(crate) fn identity_text(&self) -> String {
        self.text(|entry| entry.to_fraction().to_string())
    }

    fn text(&self, number: fn(&Probability) -> String) -> String {
        match self.symmetric_noise_level() {
            Some(noise_level) => number(noise_level),
            None => self.0.entries.each_ref().map(number).join(":"),
        }
    }
}

/// Takes an entry that rounding has pushed just past 0 or 1 as that end.
fn forgiving_rounding(entry: Result<Probability>) -> Result<BigRational> {
    if let Err(Error::InvalidProbability { input, .. }) = &entry
        && let Ok(value) = input.parse::<f64>()
    {
        let end = value.clamp(0.0, 1.0);
        if value != end && (value - end).abs() <= SUM_TOLERANCE {
            return fraction(end);
        }
    }
    fraction(entry?)
}

/// The rule of [`JointLaw::new`].
fn summing_to_one(entries: [BigRational; 4]) -> Result<[BigRational; 4]> {
    let error = shortfall(&entries);
    if error.is_zero() {
        return Ok(entries);
    } else if (error.abs() - fraction(SUM_TOLERANCE)?).is_positive() {
        let sum = BigRational::one() - error;
        let reason = format!(
            "its four entries sum to {sum} ({}), and must sum to 1 within {SUM_TOLERANCE:e}; if they \
             were rounded, give fractions or use `JointLaw::asymmetric`",
            Decimal(sum.clone())
        );
        return Err(Error::invalid("law", reason));
    }
    let mut rounded = Vec::new();
    for entry in entries {
        rounded.push(Probability::new(format!(
            "{:.KEPT_DIGITS$}",
            Decimal(entry)
        ))?);
    }
    let mut entries = std::array::from_fn(|pair| rounded[pair].to_fraction());
    let is_largest = |&pair: &usize| rounded.iter().all(|other| *other <= rounded[pair]);
    let largest: Vec<usize> = (0..4).filter(is_largest).collect();
    let share = shortfall(&entries) / BigRational::from_integer(largest.len().into());
    for pair in largest {
        entries[pair] = &entries[pair] + &share;
    }
    Ok(entries)
}

/// By how much the entries sum to less than 1.
fn shortfall(entries: &[BigRational; 4]) -> BigRational {
    (entries.iter()).fold(BigRational::one(), |rest, entry| rest - entry)
}

fn fraction(value: impl IntoProbability) -> Result<BigRational> {
    Ok(value.into_probability()?.to_fraction())
}

fn probability(fraction: BigRational) -> Probability {
    let (numerator, denominator) = fraction.into_raw();
    Probability::from_parts(numerator.into_parts().1, denominator.into_parts().1)
}

impl FromStr for JointLaw {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // One comma in a number is a decimal comma.
        let is_list = |part: &&str| {
            let words = part.split([',', ';', ' ', '\t', '\n']);
            let mut numbers = words.filter(|word| word.contains(char::is_numeric));
            numbers.nth(1).is_some() && part.parse::<Probability>().is_err()
        };
        match *text.splitn(5, ':').collect::<Vec<&str>>() {
            ref parts if parts.iter().any(is_list) => {
                Err(unknown_form("colons must part its numbers"))
            }
            [noise_level] => Ok(Self::symmetric(&noise_level.parse()?)),
            [bias, noise_level] => Self::biased(bias, noise_level),
            [first, second, third, fourth] => Self::new([first, second, third, fourth]),
            _ => Err(unknown_form("it must have one, two or four numbers")),
        }
    }
}

fn unknown_form(cause: &str) -> Error {
    let forms = "write a noise level (0.03), a bias and a noise level (0.2:0.03), or P(x, y) for \
                 00, 01, 10 and 11 (0.6:0.05:0.05:0.3)";
    Error::invalid("law", format!("{cause}; {forms}"))
}

impl fmt::Display for JointLaw {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text(Probability::to_string))
    }
}

/// A value that can stand for a [`JointLaw`]: a law, its text, or a noise level of the paper's
/// model.
///
/// ```
/// use hypocode::{IntoJointLaw, JointLaw};
///
/// assert_eq!(0.03.into_joint_law()?, JointLaw::biased("1/2", "0.03")?);
/// # Ok::<(), hypocode::Error>(())
/// ```
pub trait IntoJointLaw {
    /// Converts the value exactly.
    ///
    /// # Errors
    /// If text has none of the forms that [`JointLaw`] lists, and those of its constructors.
    fn into_joint_law(self) -> Result<JointLaw>;
}

impl IntoJointLaw for JointLaw {
    fn into_joint_law(self) -> Result<JointLaw> {
        Ok(self)
    }
}

impl IntoJointLaw for &str {
    fn into_joint_law(self) -> Result<JointLaw> {
        self.parse()
    }
}

impl IntoJointLaw for String {
    fn into_joint_law(self) -> Result<JointLaw> {
        self.parse()
    }
}

impl IntoJointLaw for Probability {
    fn into_joint_law(self) -> Result<JointLaw> {
        Ok(JointLaw::symmetric(&self))
    }
}

impl IntoJointLaw for f64 {
    fn into_joint_law(self) -> Result<JointLaw> {
        self.into_probability()?.into_joint_law()
    }
}

/// For the literals 0 and 1.
impl IntoJointLaw for i32 {
    fn into_joint_law(self) -> Result<JointLaw> {
        self.into_probability()?.into_joint_law()
    }
}

impl<T: IntoJointLaw + Clone> IntoJointLaw for &T {
    fn into_joint_law(self) -> Result<JointLaw> {
        self.clone().into_joint_law()
    }
}
