//! The title, the range and the scale of each axis.

use super::Figure;
use super::path::Point;
use super::trace::{Quantity, Trace};
use crate::error::{Error, Result};
use crate::probability::Probability;
use crate::support::sorting::sort_by;

/// The logarithm of a power of ten may be this far off, and so may a point on the frame.
pub(super) const ROUNDING: f64 = 1e-9;

/// The x axis, then the y axis.
pub(super) type Axes = [Axis; 2];

/// A *place* on an axis is a number if the axis is linear, and its exponent if it is logarithmic. A
/// *share* says how far along the axis that is, from 0 to 1.
#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub(super) title: String,
    /// The places of the ends.
    pub(super) least: f64,
    pub(super) most: f64,
    pub(super) is_logarithmic: bool,
    /// Whether it counts something, so that ticks between whole numbers would mean nothing.
    pub(super) is_whole: bool,
    /// Whether traces give their values on this axis as exponents.
    takes_exponents: bool,
}

/// The ends that the user asked for. Only their exponents can hold a tiny probability.
#[derive(Clone, Copy, Debug)]
pub(super) struct Range {
    values: [f64; 2],
    exponents: [f64; 2],
}

impl Range {
    pub(super) fn parse(least: &str, most: &str) -> Result<Self> {
        let ends = [least, most].map(parse_end);
        let (values, exponents) = (ends.map(|end| end.0), ends.map(|end| end.1));
        if !rises(values) && !rises(exponents) {
            let reason = format!("`{least}` to `{most}`; give two numbers, the smaller first");
            return Err(Error::invalid("range of an axis", reason));
        }
        Ok(Self { values, exponents })
    }
}

/// The value and its exponent, which are NaN unless the text is a number.
fn parse_end(text: &str) -> (f64, f64) {
    if let Ok(end) = Probability::new(text) {
        return (end.to_f64(), end.log10());
    }
    let number = |text: &str| text.trim().parse().unwrap_or(f64::NAN);
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent.trim().parse::<i32>().map_or(f64::NAN, f64::from);
    (number(text), libm::log10(number(mantissa)) + exponent)
}

fn rises([least, most]: [f64; 2]) -> bool {
    least < most && (most - least).is_normal()
}

/// Axes that take in what the traces want, unless the figure sets them.
pub(super) fn of(figure: &Figure) -> Result<Axes> {
    let traces = figure.entries.iter().flat_map(|entry| &entry.traces);
    let traces: Vec<&Trace> = traces.collect();
    let quantities = shared_quantities(&traces)?;
    Ok([0, 1].map(|index| {
        let points = traces.iter().flat_map(|trace| &trace.wanted);
        let values = points.map(|point| point[index]);
        let wanted: Vec<f64> = values.filter(|value| value.is_finite()).collect();
        let mut axis = match quantities[index] {
            Quantity::NoiseLevel | Quantity::Parameter(_) => Axis::of_parameter(wanted),
            Quantity::Acceptance if figure.least_exponent.is_none() => Axis {
                takes_exponents: true,
                ..Axis::linear(0.0, 1.0)
            },
            // Unlike a ROC, a sweep need not come near 1.
            _ => Axis::of_error(
                &wanted,
                figure.least_exponent,
                quantities[0] == Quantity::TypeI,
            ),
        };
        let title = figure.axis_titles[index].as_deref();
        axis.title = title.unwrap_or(quantities[index].title()).to_owned();
        if let Some(range) = figure.ranges[index] {
            axis.set_range(range);
        }
        axis
    }))
}

fn shared_quantities(traces: &[&Trace]) -> Result<[Quantity; 2]> {
    let mut all = traces.iter().map(|trace| &trace.quantities);
    let Some(first) = all.next() else {
        return Ok([Quantity::TypeI, Quantity::TypeII]);
    };
    let Some(other) = all.find(|&quantities| quantities != first) else {
        return Ok(first.clone());
    };
    let [first, other] =
        [first, other].map(|[x, y]| format!("`{}` over `{}`", y.title(), x.title()));
    Err(Error::invalid(
        "figure",
        format!(
            "one curve shows {first} and another {other}; draw them in two figures, or if one is a \
             lower bound beside a sweep, make a `Curve::sweep` of its points"
        ),
    ))
}

/// The shares of a trace's point. One outside the axes has a share outside 0 to 1.
pub(super) fn shares(axes: &Axes, point: Point) -> Point {
    [0, 1].map(|index| axes[index].share(axes[index].place(point[index])))
}

impl Axis {
    /// With margins, so that markers at the ends stay clear of the frame.
    fn linear(first: f64, last: f64) -> Self {
        let margin = last / 30.0 - first / 30.0;
        Self {
            title: String::new(),
            least: (first - margin).max(f64::MIN),
            most: (last + margin).min(f64::MAX),
            is_logarithmic: false,
            is_whole: false,
            takes_exponents: false,
        }
    }

    /// Between the powers of ten next to two exponents.
    fn logarithmic(first: f64, last: f64) -> Self {
        let least = (first + ROUNDING).floor();
        Self {
            least,
            most: (last - ROUNDING).ceil().max(least + 1.0),
            is_logarithmic: true,
            ..Self::linear(first, last)
        }
    }

    fn of_error(exponents: &[f64], least_exponent: Option<f64>, ends_at_one: bool) -> Self {
        let lowest = least_exponent.unwrap_or(exponents.iter().copied().fold(0.0, f64::min));
        let highest = exponents.iter().copied().reduce(f64::max);
        let highest = highest.filter(|_| !ends_at_one).unwrap_or(0.0);
        Self {
            takes_exponents: true,
            ..Self::logarithmic(lowest.min(-1.0), highest)
        }
    }

    fn of_parameter(mut values: Vec<f64>) -> Self {
        sort_by(&mut values, f64::total_cmp);
        values.dedup();
        match values[..] {
            [] => Self::linear(0.0, 1.0),
            [only] => {
                let reach = if only == 0.0 { 1.0 } else { only.abs() / 2.0 };
                Self::linear(only - reach, (only + reach).min(f64::MAX))
            }
            [first, .., last] if is_geometric(&values) => {
                Self::logarithmic(libm::log10(first), libm::log10(last))
            }
            [first, .., last] => Self {
                is_whole: values.iter().all(|value| value.fract() == 0.0),
                ..Self::linear(first, last)
            },
        }
    }

    fn set_range(&mut self, Range { values, exponents }: Range) {
        self.is_logarithmic = rises(exponents) && (self.is_logarithmic || !rises(values));
        [self.least, self.most] = if self.is_logarithmic {
            exponents
        } else {
            values
        };
        self.is_whole &= self.most - self.least >= 2.0;
    }

    /// Where a trace's value lies.
    fn place(&self, value: f64) -> f64 {
        match (self.takes_exponents, self.is_logarithmic) {
            (true, false) => libm::exp10(value),
            (false, true) => libm::log10(value),
            _ => value,
        }
    }

    pub(super) fn share(&self, place: f64) -> f64 {
        // Halves cannot overflow.
        let share = (place / 2.0 - self.least / 2.0) / (self.most / 2.0 - self.least / 2.0);
        let is_within = (-ROUNDING..=1.0 + ROUNDING).contains(&share);
        if is_within {
            share.clamp(0.0, 1.0)
        } else {
            share
        }
    }

    pub(super) fn place_at(&self, share: f64) -> f64 {
        (1.0 - share) * self.least + share * self.most
    }

    pub(super) fn exponent_at(&self, share: f64) -> f64 {
        match self.is_logarithmic {
            true => self.place_at(share),
            false => libm::log10(self.place_at(share).max(0.0)),
        }
    }

    /// An exponent below which a probability adds nothing visible to one on the axis.
    pub(super) fn negligible_exponent(&self) -> f64 {
        match self.is_logarithmic {
            true => self.least - 3.0,
            false => libm::log10(self.most - self.least) - 6.0,
        }
    }
}

/// Whether sorted values span two powers of ten, with their median nearer the geometric mean of the
/// ends than the arithmetic one.
fn is_geometric(values: &[f64]) -> bool {
    let (first, last) = (values[0], values[values.len() - 1]);
    let median = values[(values.len() - 1) / 2];
    let geometric_mean = first.sqrt() * last.sqrt();
    first > 0.0 && last / first > 99.9 && median < geometric_mean.midpoint(first.midpoint(last))
}
