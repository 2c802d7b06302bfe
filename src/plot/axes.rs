//! The range, the scale and the ticks of each axis.

use super::trace::Trace;
use crate::error::{Error, Result};
use crate::probability::format_float;
use crate::support::sorting::sort_by;

/// The most steps between the labels of an axis.
const MAX_STEPS: f64 = 10.0;

/// An axis of errors that spans no more decades than this has ticks at 2 and 5 too.
const MAX_DIVIDED_DECADES: f64 = 2.0;

/// The x axis, then the y axis.
pub(super) type Axes = [Axis; 2];

#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub(super) title: String,
    /// The ends, which are exponents unless the scale is linear.
    pub(super) least: f64,
    most: f64,
    scale: Scale,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scale {
    /// An error, which comes as its exponent.
    Exponent,
    /// A parameter, on a logarithmic axis.
    Logarithmic,
    /// A parameter, as it is.
    Linear,
}

/// Axes that take in what the traces want. `least_exponent` overrides where those of errors start.
pub(super) fn showing(traces: &[&Trace], least_exponent: Option<f64>) -> Result<Axes> {
    let wanted = |axis: usize| -> Vec<f64> {
        let points = traces.iter().flat_map(|trace| &trace.wanted);
        let values = points.map(|point| point[axis]);
        values.filter(|value| value.is_finite()).collect()
    };
    let mut type_ii = Axis::of_error("Type-II error β", &wanted(1), least_exponent);
    let Some(parameter) = shared_parameter(traces)? else {
        let type_i = Axis::of_error("Type-I error α", &wanted(0), least_exponent);
        return Ok([type_i, type_ii]);
    };
    if parameter == "Noise level p" {
        type_ii.title = "Probability of accepting H0".into();
    }
    // Unlike a ROC, a sweep need not come near 1.
    if let Some(highest) = wanted(1).into_iter().reduce(f64::max) {
        type_ii.most = (highest + 0.1).ceil().clamp(type_ii.least + 1.0, 0.0);
    }
    Ok([Axis::of_parameter(parameter, wanted(0)), type_ii])
}

fn shared_parameter<'a>(traces: &[&'a Trace]) -> Result<Option<&'a str>> {
    let mut parameters = traces.iter().map(|trace| trace.parameter.as_deref());
    let first = parameters.next().flatten();
    let Some(other) = parameters.find(|&parameter| parameter != first) else {
        return Ok(first);
    };
    let [first, other] = [first, other].map(|name| name.unwrap_or("the Type-I error"));
    Err(Error::invalid(
        "figure",
        format!("one curve runs over {first} and another over {other}; draw them in two figures"),
    ))
}

impl Axis {
    /// From a power of ten up to 1.
    fn of_error(title: &str, exponents: &[f64], least_exponent: Option<f64>) -> Self {
        let least = match least_exponent {
            // The logarithm of a power of ten may come out a little low.
            Some(exponent) => exponent + 1e-9,
            None => exponents.iter().copied().fold(0.0, f64::min) - 0.1,
        };
        Self {
            title: title.to_owned(),
            least: least.floor().min(-1.0),
            most: 0.0,
            scale: Scale::Exponent,
        }
    }

    fn of_parameter(title: &str, mut values: Vec<f64>) -> Self {
        sort_by(&mut values, f64::total_cmp);
        values.dedup();
        let (scale, first, last) = match values[..] {
            [] => (Scale::Linear, 0.0, 1.0),
            [only] => {
                let reach = if only == 0.0 { 1.0 } else { only.abs() / 2.0 };
                (Scale::Linear, only - reach, (only + reach).min(f64::MAX))
            }
            [first, .., last] if is_geometric(&values) => {
                (Scale::Logarithmic, libm::log10(first), libm::log10(last))
            }
            [first, .., last] => (Scale::Linear, first, last),
        };
        // Markers at the ends stay clear of the frame.
        let margin = last / 30.0 - first / 30.0;
        Self {
            title: title.to_owned(),
            least: first - margin,
            most: last + margin,
            scale,
        }
    }

    /// Where a trace's value lies, in the units of the ends.
    pub(super) fn place(&self, value: f64) -> f64 {
        match self.scale {
            Scale::Logarithmic => libm::log10(value),
            Scale::Exponent | Scale::Linear => value,
        }
    }

    pub(super) fn contains(&self, place: f64) -> bool {
        (self.least..=self.most).contains(&place)
    }

    /// How far along the axis a place is, from 0 to 1.
    pub(super) fn share(&self, place: f64) -> f64 {
        ((place - self.least) / (self.most - self.least)).clamp(0.0, 1.0)
    }

    pub(super) fn at_share(&self, share: f64) -> f64 {
        self.most - (1.0 - share) * (self.most - self.least)
    }

    /// The round places on the axis, from the highest down, with their labels.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        let span = self.most - self.least;
        if self.scale == Scale::Exponent && span <= MAX_DIVIDED_DECADES {
            return self.ticks_within_decades();
        }
        let step = match self.scale {
            // Decimals are longer than powers of ten, so they get more room.
            Scale::Linear => round_step(span / (MAX_STEPS - 2.0)),
            Scale::Exponent | Scale::Logarithmic => round_step(span / MAX_STEPS).max(1.0),
        };
        let highest = (self.most / step).floor();
        (0..=MAX_STEPS as u32)
            .map(|index| (highest - f64::from(index)) * step)
            .filter(|&place| self.contains(place))
            .map(|place| (place, self.label(place)))
            .collect()
    }

    /// Powers of ten alone are too few to read a value from on a short axis.
    fn ticks_within_decades(&self) -> Vec<(f64, String)> {
        let mut ticks = vec![(self.most, self.label(self.most))];
        for exponent in (self.least as i64..self.most as i64).rev() {
            let power = power_of_ten(exponent);
            for digit in [5.0, 2.0] {
                ticks.push((
                    exponent as f64 + libm::log10(digit),
                    format!("{digit}·{power}"),
                ));
            }
            ticks.push((exponent as f64, power));
        }
        ticks
    }

    fn label(&self, place: f64) -> String {
        match self.scale {
            Scale::Linear => {
                // Fourteen digits drop the rounding error in a product such as 3 · 0.1.
                let rounded = format!("{place:.13e}").parse().unwrap_or(place);
                format_float(rounded, None)
            }
            Scale::Exponent | Scale::Logarithmic => power_of_ten(place as i64),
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

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
fn round_step(least: f64) -> f64 {
    let power = libm::exp10(libm::log10(least).floor());
    let steps = [1.0, 2.0, 5.0].map(|digit| digit * power);
    let step = steps.into_iter().find(|&step| step >= least);
    step.unwrap_or(10.0 * power)
}

/// With Unicode superscripts.
fn power_of_ten(exponent: i64) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    if exponent == 0 {
        return "1".into();
    }
    let raised = |character: char| {
        character
            .to_digit(10)
            .map_or('⁻', |digit| DIGITS[digit as usize])
    };
    let superscript: String = exponent.to_string().chars().map(raised).collect();
    format!("10{superscript}")
}
