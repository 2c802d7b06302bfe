use std::f64::consts::LN_10;
use std::fmt;

use super::Interval;
use crate::error::{Error, Result};
use crate::probability::{IntoProbability, format_float};
use crate::support::bisection::bisect;
use crate::support::logarithm::{log_difference, log_sum};
use crate::support::pair::Pair;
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

/// The estimated errors at one threshold, or of the randomized test at one Type-I error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EstimatedPoint {
    pub(crate) threshold: usize,
    pub(crate) type_i: Estimate,
    pub(crate) type_ii: Estimate,
}

impl EstimatedPoint {
    /// H0 is accepted when the statistic is at most this. A randomized test accepts at the
    /// threshold itself only with some chance.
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

    /// A randomized test, from the logarithms of its α, and of its β and that one's interval.
    pub(super) fn randomized(
        threshold: usize,
        type_i: f64,
        [value, lower, upper]: [f64; 3],
    ) -> Self {
        Self {
            threshold,
            type_i: Estimate::from_logarithms(type_i, type_i, type_i),
            type_ii: Estimate::from_logarithms(value, lower, upper),
        }
    }
}

impl fmt::Display for EstimatedPoint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_point(formatter, self.threshold, [&self.type_i, &self.type_ii])
    }
}

pub(super) fn write_point(
    formatter: &mut fmt::Formatter<'_>,
    threshold: usize,
    [type_i, type_ii]: [&dyn fmt::Display; 2],
) -> fmt::Result {
    let digits = digits(formatter);
    write!(
        formatter,
        "threshold {threshold}: Type I {type_i:.digits$}, Type II {type_ii:.digits$}"
    )
}

/// The β at `type_i` on the straight lines between the thresholds of a ROC. `errors` gives α and β
/// at a threshold, and all are logarithms.
///
/// That β never falls when an error rises. So the lower ends of all intervals give its lower end,
/// and the upper ends give its upper end.
pub(super) fn interpolate(
    type_i: f64,
    threshold_count: usize,
    errors: &dyn Fn(usize) -> [f64; 2],
) -> f64 {
    let always_reject = [0.0, f64::NEG_INFINITY];
    if type_i == always_reject[0] {
        return always_reject[1];
    }
    let threshold = bisect(0, threshold_count + 1, |end| errors(end - 1)[0] <= type_i) - 1;
    if threshold == threshold_count {
        // Only always accepting is sure to meet the limit.
        return 0.0;
    }
    let (before, after) = (
        threshold.checked_sub(1).map_or(always_reject, errors),
        errors(threshold),
    );
    if after[0] == type_i {
        return after[1];
    }
    let terms = [
        log_difference(type_i, after[0]) + before[1],
        log_difference(before[0], type_i) + after[1],
    ];
    log_sum(terms) - log_difference(before[0], after[0])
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

    /// The plain test of least Type-II error whose *estimated* Type-I error is at most the limit.
    ///
    /// # Errors
    /// If the limit is not a probability, and [`Error::Unattainable`] if no threshold meets it.
    pub fn best_under(&self, type_i_limit: impl IntoProbability) -> Result<EstimatedPoint> {
        let limit = type_i_limit.into_probability()?;
        let ln_limit = limit.ln();
        let meets_limit = |point: &&EstimatedPoint| point.type_i.logarithms[0] <= ln_limit;
        self.points
            .iter()
            .find(meets_limit)
            .copied()
            .ok_or_else(|| Error::Unattainable {
                reason: format!(
                    "no threshold has so low a Type-I error; raise the limit from {limit}"
                ),
            })
    }

    /// Estimates what [`Roc::randomized_at`](crate::analysis::Roc::randomized_at) would give.
    ///
    /// The interval of the Type-II error allows for the doubt about both errors.
    ///
    /// # Errors
    /// As for [`best_under`](Self::best_under).
    pub fn randomized_at(&self, type_i: impl IntoProbability) -> Result<EstimatedPoint> {
        let type_i = type_i.into_probability()?;
        let threshold = self.best_under(&type_i)?.threshold;
        let type_ii = [0, 1, 2].map(|part| {
            let errors = |threshold: usize| {
                let point = &self.points[threshold];
                [point.type_i, point.type_ii].map_both(|error| error.logarithms[part])
            };
            interpolate(type_i.ln(), self.points.len(), &errors)
        });
        Ok(EstimatedPoint::randomized(threshold, type_i.ln(), type_ii))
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
