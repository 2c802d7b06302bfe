//! The one path from every kind of result to a table or a figure.

mod characteristic;
mod results;
mod row;

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::probability::IntoProbability;
pub(super) use characteristic::NOISE_LEVEL;
pub(super) use results::{BOUND_TYPE_I, MISSING};
#[cfg(feature = "plot")]
pub(crate) use row::Origin;
pub(crate) use row::Row;
pub(super) use row::Value;

/// Rows of errors on their way into a [`Csv`](super::Csv) or a figure.
///
/// A reference to a result converts by itself: a ROC, a report, the errors of one decider, or a
/// point of a lower bound. Name this type only to put several together.
///
/// | You have | Write | A figure draws |
/// |---|---|---|
/// | a list of results | `Curve::from_iter(&results)` | a marker for each |
/// | plain pairs (α, β) | [`Curve::from_pairs`] | dots, joined by straight lines |
/// | a result for each value of a parameter | [`Curve::sweep`] | β against the parameter |
/// | the chance of accepting H0 at each noise level | [`Curve::operating_characteristic`] | that chance against the level |
///
/// ```
/// use hypocode::io::{Csv, Curve};
/// use hypocode::prelude::*;
///
/// let roc = ExactModel::new(&Scheme::truncation(1)?)?.roc(&Hypotheses::new(0.1, 0.5)?)?;
/// let points = [roc.randomized_at(0.05)?, roc.randomized_at(0.01)?];
/// let table = Csv::new().curve(Curve::from_iter(&points));
/// assert_eq!(table.to_string(), "type_i,type_ii\n0.05,0.75\n0.01,0.95\n");
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Curve {
    pub(crate) rows: Vec<Arc<dyn Row>>,
    pub(crate) layout: Layout,
}

/// What tells the rows of a curve apart.
#[derive(Clone, Debug)]
pub(crate) enum Layout {
    /// There is one row, for one decider.
    Single,
    /// The rows are separate deciders, or the points of an operating characteristic.
    List,
    /// The rows are points of a curve whose shape between them is unknown.
    Pairs,
    /// The rows belong to thresholds 0, 1 and so on.
    ByThreshold,
    /// Each row belongs to one value of a parameter.
    Sweep { parameter: String, values: Vec<f64> },
}

impl Curve {
    /// Any list of (α, β), such as the numbers of another paper. They may be floats, text or
    /// fractions.
    ///
    /// ```
    /// use hypocode::io::{Csv, Curve};
    ///
    /// let curve = Curve::from_pairs([(0.01, 0.3), (0.1, 0.02)])?;
    /// assert_eq!(Csv::new().curve(curve).to_string(), "type_i,type_ii\n0.01,0.3\n0.1,0.02\n");
    /// assert!(Curve::from_pairs([(5.0, 0.3)]).is_err());
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Probability::new`](crate::Probability::new), if a number is not a probability.
    pub fn from_pairs(
        pairs: impl IntoIterator<Item = (impl IntoProbability, impl IntoProbability)>,
    ) -> Result<Self> {
        let mut rows = Vec::new();
        for (type_i, type_ii) in pairs {
            rows.push([type_i.into_probability()?, type_ii.into_probability()?]);
        }
        Ok(Self::new(Layout::Pairs, rows))
    }

    /// One result for each value of a parameter, such as p0 or the bits sent.
    ///
    /// A value is anything that prints as a decimal number. A table gets a first column named after
    /// the parameter, which the sweeps of that name share. A figure has it on its x axis.
    ///
    /// ```
    /// use hypocode::io::{Csv, Curve};
    /// use hypocode::prelude::*;
    ///
    /// let hypotheses = Hypotheses::new(0, 0.5)?;
    /// let mut points = Vec::new();
    /// for bits in 1..=2 {
    ///     let roc = ExactModel::new(&Scheme::truncation(bits)?)?.roc(&hypotheses)?;
    ///     points.push(roc.randomized_at(0.2)?);
    /// }
    /// let table = Csv::new().curve(Curve::sweep("bits", 1..=2, &points)?);
    /// assert_eq!(table.to_string(), "bits,type_i,type_ii\n1,0.2,0.4\n2,0.2,0.2\n");
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the two lists differ in length, if a value is repeated or is
    /// no number in the range of `f64`, or if a result is a whole ROC.
    pub fn sweep(
        parameter: impl fmt::Display,
        values: impl IntoIterator<Item = impl fmt::Display>,
        results: impl IntoIterator<Item = impl Into<Self>>,
    ) -> Result<Self> {
        let curves: Vec<Self> = results.into_iter().map(Into::into).collect();
        // One value too many is enough to refuse a range that has no end.
        let values = values.into_iter().take(curves.len() + 1);
        let values = values.map(|value| value.to_string()).collect();
        Self::checked_sweep(parameter.to_string(), values, curves)
    }

    fn checked_sweep(parameter: String, texts: Vec<String>, curves: Vec<Self>) -> Result<Self> {
        let refuse = |reason: String| Err(Error::invalid("sweep", reason));
        if texts.len() != curves.len() {
            let count = curves.len();
            return refuse(format!(
                "its {count} results need exactly {count} values of {parameter}"
            ));
        }
        let (mut values, mut rows, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        for (text, curve) in texts.iter().zip(curves) {
            let Some(value) = parse_value(text) else {
                return refuse(format!(
                    "`{text}` is not a number that an f64 can hold; give {parameter} as a \
                     decimal, such as 0.03"
                ));
            };
            if !seen.insert(value.to_bits()) {
                return refuse(format!(
                    "{parameter} = {text} comes twice; give each series a sweep of its own"
                ));
            }
            if curve.rows.len() != 1 {
                return refuse(format!(
                    "the result at {parameter} = {text} has {} rows; pick one, as with \
                     `Roc::randomized_at`",
                    curve.rows.len()
                ));
            }
            values.push(value);
            rows.extend(curve.rows);
        }
        let layout = Layout::Sweep { parameter, values };
        Ok(Self { rows, layout })
    }

    fn new<R: Row + 'static>(layout: Layout, rows: impl IntoIterator<Item = R>) -> Self {
        let shared = |row| Arc::new(row) as Arc<dyn Row>;
        Self {
            rows: rows.into_iter().map(shared).collect(),
            layout,
        }
    }
}

/// The rows of each result, one after another.
impl<T: Into<Curve>> FromIterator<T> for Curve {
    fn from_iter<I: IntoIterator<Item = T>>(results: I) -> Self {
        let mut rows = Vec::new();
        for result in results {
            rows.extend(result.into().rows);
        }
        let layout = Layout::List;
        Self { rows, layout }
    }
}

/// A decimal, unless it would overflow or underflow.
fn parse_value(text: &str) -> Option<f64> {
    let value: f64 = text.trim().parse().ok()?;
    if value.is_normal() {
        return Some(value);
    }
    let mantissa = text.split(['e', 'E']).next()?;
    let is_zero = value == 0.0 && !mantissa.contains(|digit| ('1'..='9').contains(&digit));
    is_zero.then_some(0.0)
}
