use std::fmt;

use super::binomial::clopper_pearson;
use crate::error::{Error, Result};
use crate::limits::{MAX_TRIALS, check_limit};
use crate::probability::{IntoProbability, format_float};
use crate::support::pair::Pair;
use crate::support::text_table::digits;

/// The chance that the true value lies outside a default interval, on either side.
pub(super) const MISS: f64 = 0.05;

/// How often something happened in a number of trials.
///
/// ```
/// let frequency = hypocode::simulation::Frequency::new(37, 10_000)?;
/// assert_eq!(format!("{frequency:.3}"), "0.00370 [0.00261, 0.00510]");
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frequency {
    pub(super) events: u64,
    pub(super) trials: u64,
}

impl Frequency {
    /// Takes counts from a simulator of your own.
    ///
    /// # Errors
    /// If there are more events than trials, or more trials than [`MAX_TRIALS`].
    pub fn new(events: u64, trials: u64) -> Result<Self> {
        check_limit("the number of trials", trials, MAX_TRIALS, "use fewer")?;
        if events > trials {
            return Err(Error::invalid(
                "frequency",
                format!("{events} events are more than the {trials} trials"),
            ));
        }
        Ok(Self { events, trials })
    }

    /// The number of trials in which it happened.
    pub fn events(self) -> u64 {
        self.events
    }

    /// The number of trials in all.
    pub fn trials(self) -> u64 {
        self.trials
    }

    /// The events divided by the trials. It is NaN if there was no trial.
    pub fn value(self) -> f64 {
        self.events as f64 / self.trials as f64
    }

    /// The 95% Clopper-Pearson interval.
    pub fn interval(self) -> Interval {
        self.interval_missing(MISS)
    }

    /// The Clopper-Pearson interval that holds the true probability with at least this confidence.
    ///
    /// # Errors
    /// Those of [`Probability::new`](crate::Probability::new).
    pub fn interval_at(self, confidence: impl IntoProbability) -> Result<Interval> {
        Ok(self.interval_missing(confidence.into_probability()?.complement().to_f64()))
    }

    pub(super) fn interval_missing(self, miss: f64) -> Interval {
        let (lower, upper) = if miss > 0.0 {
            clopper_pearson(self.events, self.trials, miss / 2.0)
        } else {
            (0.0, 1.0)
        };
        Interval { lower, upper }
    }
}

/// The value and its 95% interval.
impl fmt::Display for Frequency {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = digits(formatter);
        let text = format!(
            "{} {:.digits$}",
            format_float(self.value(), Some(digits)),
            self.interval()
        );
        formatter.pad_integral(true, "", &text)
    }
}

/// A confidence interval, with both ends included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub(super) lower: f64,
    pub(super) upper: f64,
}

impl Interval {
    /// The lower end.
    pub fn lower(self) -> f64 {
        self.lower
    }

    /// The upper end.
    pub fn upper(self) -> f64 {
        self.upper
    }

    /// Whether `value` lies in it.
    pub fn contains(self, value: f64) -> bool {
        (self.lower..=self.upper).contains(&value)
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [lower, upper] =
            [self.lower, self.upper].map_both(|end| format_float(end, Some(digits(formatter))));
        formatter.pad_integral(true, "", &format!("[{lower}, {upper}]"))
    }
}
