//! The noise level of one pair of words, from the parities or bits in which they disagree.

use std::fmt;

use bitvec::prelude::BitSlice;

use super::{Frequency, Interval};
use crate::error::{Error, Result};
use crate::limits::MAX_BLOCK_LEN;
use crate::probability::{IntoProbability, format_float};
use crate::scheme::{Scheme, Statistic};
use crate::support::text_table::digits;

/// An estimate of the noise level p from [parities](Scheme::parities) or from truncation.
///
/// A parity of w bits differs between x and y with chance q(p) = (1 − (1 − 2p)^w) / 2, and
/// truncation is the case w = 1. If T of k parities disagree, the likeliest p has q(p) = T / k. The
/// ends of the Clopper-Pearson interval for T / k pass through the same map. So the interval for p
/// is exact: it holds the true level with at least its stated confidence, at any k.
///
/// That needs each bit of y to differ from that of x independently, with one chance p ≤ 1/2. It
/// needs nothing of x. Neither the estimate nor its interval passes 1/2.
///
/// ```
/// use hypocode::prelude::*;
/// use hypocode::simulation::NoiseEstimate;
///
/// let scheme = Scheme::parities(8, 128)?;
/// let x = BitVec::repeat(false, 1_024);
/// let y: BitVec = (0..1_024).map(|position| position % 30 == 0).collect();
///
/// let estimate = NoiseEstimate::new(&scheme, &scheme.encode(&x)?, &y)?;
/// assert_eq!(
///     format!("{estimate:.3}"),
///     "p = 0.0471 [0.0306, 0.0733], as 35 of 128 parities disagree"
/// );
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NoiseEstimate {
    width: usize,
    disagreements: Frequency,
}

impl NoiseEstimate {
    /// The estimate from the sensor's message and the receiver's word.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the scheme sends parities or all the bits that it reads,
    /// and [`Error::WrongLength`] for a message or word of the wrong length.
    pub fn new(scheme: &Scheme, message: &BitSlice, y: &BitSlice) -> Result<Self> {
        let none = Self::from_disagreements(scheme, 0)?;
        Ok(none.with_disagreements(scheme.distance().evaluate(message, y)?))
    }

    /// The estimate from the messages of two sensors that both use `scheme`. It is the same.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn for_two_sensors(scheme: &Scheme, from_x: &BitSlice, from_y: &BitSlice) -> Result<Self> {
        let none = Self::from_disagreements(scheme, 0)?;
        Ok(none.with_disagreements(scheme.bin_distance().evaluate(from_x, from_y)?))
    }

    /// The estimate from the number of parities or bits that disagree, which is the scheme's
    /// [`distance`](Scheme::distance).
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] as for [`new`](Self::new), or if the scheme sends fewer than that.
    pub fn from_disagreements(scheme: &Scheme, disagreements: usize) -> Result<Self> {
        let (width, count) = match scheme.parity_width() {
            Some(width) => (width, scheme.block_count()),
            None if scheme.is_lossless() => (1, scheme.compared_len()),
            None => {
                let reason = format!(
                    "{scheme} gives no estimate of the noise level; use parities or truncation"
                );
                return Err(Error::invalid("scheme", reason));
            }
        };
        if disagreements > count {
            let reason =
                format!("the scheme sends {count} bits, so {disagreements} cannot disagree");
            return Err(Error::invalid("number of disagreements", reason));
        }
        let disagreements = Frequency::new(disagreements as u64, count as u64)?;
        Ok(Self {
            width,
            disagreements,
        })
    }

    /// The same scheme's estimate at another of its distances.
    pub(crate) fn with_disagreements(mut self, distance: usize) -> Self {
        self.disagreements.events = distance as u64;
        self
    }

    /// The width at which a parity tells most about a noise level near this one. It is about 0.4 / p.
    ///
    /// It has the greatest Fisher information q′(p)² / (q · (1 − q)), among the widths up to
    /// [`MAX_BLOCK_LEN`]. Parities that are too wide lose much more than those that are too narrow, so
    /// give the highest level that you expect. If the word is too short for this width, the widest
    /// that fits is the best.
    ///
    /// ```
    /// use hypocode::simulation::NoiseEstimate;
    ///
    /// assert_eq!(NoiseEstimate::best_width(0.01)?, 39);
    /// assert_eq!(NoiseEstimate::best_width(0.3)?, 1);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Probability::new`](crate::Probability::new).
    pub fn best_width(noise_level: impl IntoProbability) -> Result<usize> {
        let level = noise_level.into_probability()?.to_f64();
        // With this decay d, the information is in proportion to w² / (e^(d·w) − 1), which has one peak.
        let decay = -2.0 * libm::log1p(-2.0 * level.clamp(f64::EPSILON, 0.5));
        let cost = |width: usize| libm::expm1(decay * width as f64) / (width * width) as f64;
        let peak = (1..MAX_BLOCK_LEN).find(|&width| cost(width) <= cost(width + 1));
        Ok(peak.unwrap_or(MAX_BLOCK_LEN))
    }

    /// How many of the parities disagree, and how many there are.
    pub fn disagreements(self) -> Frequency {
        self.disagreements
    }

    /// The likeliest noise level. It is 1/2 if at least half of the parities disagree.
    pub fn value(self) -> f64 {
        self.level(self.disagreements.value())
    }

    /// The 95% interval.
    pub fn interval(self) -> Interval {
        self.levels(self.disagreements.interval())
    }

    /// The interval that holds the true level with at least this confidence.
    ///
    /// # Errors
    /// Those of [`Probability::new`](crate::Probability::new).
    pub fn interval_at(self, confidence: impl IntoProbability) -> Result<Interval> {
        Ok(self.levels(self.disagreements.interval_at(confidence)?))
    }

    /// Whether the 95% interval reaches 1/2, so that only its lower end says anything.
    ///
    /// The parities then disagree about as often as those of unrelated words. Use narrower or more
    /// parities.
    pub fn is_saturated(self) -> bool {
        self.disagreements.interval().upper >= 0.5
    }

    fn levels(self, chances: Interval) -> Interval {
        Interval {
            lower: self.level(chances.lower),
            upper: self.level(chances.upper),
        }
    }

    /// The noise level at which a parity disagrees with this chance.
    fn level(self, chance: f64) -> f64 {
        let chance = chance.min(0.5);
        match self.width {
            1 => chance,
            width => -libm::expm1(libm::log1p(-2.0 * chance) / width as f64) / 2.0,
        }
    }
}

/// The estimate, its 95% interval, and what it rests on.
impl fmt::Display for NoiseEstimate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = digits(formatter);
        let (value, interval) = (format_float(self.value(), Some(digits)), self.interval());
        let Frequency { events, trials } = self.disagreements;
        let (unit, advice) = match self.width {
            1 => ("bits", "the words may be unrelated"),
            _ => ("parities", "use narrower parities"),
        };
        write!(
            formatter,
            "p = {value} {interval:.digits$}, as {events} of {trials} {unit} disagree"
        )?;
        if self.is_saturated() {
            write!(formatter, "; saturated, so {advice}")?;
        }
        Ok(())
    }
}
