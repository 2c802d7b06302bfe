use std::f64::consts::LN_10;
use std::fmt;

use super::Interval;
use crate::probability::format_float;
use crate::support::text_table::{digits, write_roc};

/// Several times the relative error of a logarithm.
const ROUNDING: f64 = 1e-14;

/// An estimate of a probability that may be far too small to count, with a 95% interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// Natural logarithms of the estimate and of the interval's ends.
    pub(crate) logarithms: [f64; 3],
}

impl Estimate {
    pub(super) fn from_logarithms(value: f64, lower: f64, upper: f64) -> Self {
        // Rounding must put neither the estimate nor a value known exactly outside the interval.
        let widened = |end: f64, sign: f64| match end.is_finite() {
            true => end + sign * ROUNDING * (1.0 + end.abs()),
            false => end,
        };
        Self {
            logarithms: [
                value,
                widened(lower.min(value), -1.0),
                widened(upper.max(value), 1.0),
            ]
            .map(|logarithm| logarithm.min(0.0)),
        }
    }

    /// The estimate. A value below about 10^−324 comes out as 0, so use [`log10`](Self::log10) there.
    pub fn value(self) -> f64 {
        libm::exp(self.logarithms[0])
    }

    /// The 95% interval. If its upper end is too small for an `f64`, it is rounded up to
    /// [`f64::MIN_POSITIVE`].
    pub fn interval(self) -> Interval {
        let [_, lower, upper] = self.logarithms.map(libm::exp);
        let least = if self.logarithms[2].is_finite() {
            f64::MIN_POSITIVE
        } else {
            0.0
        };
        Interval {
            lower,
            upper: upper.max(least),
        }
    }

    /// The estimate's logarithm to base 10, which works at any size.
    pub fn log10(self) -> f64 {
        self.logarithms[0] / LN_10
    }

    /// The logarithms to base 10 of the interval's ends.
    pub fn log10_interval(self) -> Interval {
        let [_, lower, upper] = self.logarithms.map(|logarithm| logarithm / LN_10);
        Interval { lower, upper }
    }

    /// The estimate and the interval's ends as decimals, also below the range of floats.
    pub(crate) fn to_decimals(self, digits: Option<usize>) -> [String; 3] {
        self.logarithms.map(|logarithm| {
            if libm::exp(logarithm).is_normal() || logarithm.is_infinite() {
                return format_float(libm::exp(logarithm), digits);
            }
            let exponent = (logarithm / LN_10).floor();
            format!(
                "{}e{exponent}",
                format_float(libm::exp(logarithm - exponent * LN_10), digits)
            )
        })
    }
}

/// The estimate and its interval.
impl fmt::Display for Estimate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [value, lower, upper] = self.to_decimals(Some(digits(formatter)));
        formatter.pad_integral(true, "", &format!("{value} [{lower}, {upper}]"))
    }
}

/// The estimated errors at one threshold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EstimatedPoint {
    pub(crate) threshold: usize,
    pub(crate) type_i: Estimate,
    pub(crate) type_ii: Estimate,
}

impl EstimatedPoint {
    /// H0 is accepted when the statistic is at most this.
    pub fn threshold(&self) -> usize {
        self.threshold
    }

    /// The chance of rejecting H0 when it is true.
    pub fn type_i(&self) -> Estimate {
        self.type_i
    }

    /// The chance of accepting H0 when H1 is true.
    pub fn type_ii(&self) -> Estimate {
        self.type_ii
    }
}

/// A ROC from a [`LeaderSample`](super::LeaderSample). With 95% confidence, all its intervals hold at once.
#[derive(Clone, Debug, PartialEq)]
pub struct EstimatedRoc {
    pub(crate) points: Vec<EstimatedPoint>,
}

impl EstimatedRoc {
    /// The errors, indexed by threshold.
    pub fn points(&self) -> &[EstimatedPoint] {
        &self.points
    }
}

impl fmt::Display for EstimatedRoc {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            formatter,
            "Estimated from sampled coset leaders; 95% intervals"
        )?;
        write_roc(
            formatter,
            self.points
                .iter()
                .map(|point| [point.type_i, point.type_ii]),
        )
    }
}
