//! The round places on an axis, and their labels.

use super::axes::{Axis, ROUNDING};
use super::text::SUPERSCRIPTS;
use crate::probability::format_float;

/// The most steps between the labels of an axis.
const MAX_STEPS: u32 = 10;

/// The most steps between minor ticks that stand at powers of ten.
const MAX_MINOR_STEPS: u32 = 50;

/// An axis that spans no more decades than this has labels at 2 and 5 too, where they fit.
const MAX_DIVIDED_DECADES: f64 = 2.0;

/// Shares of an axis, from left to right.
pub(super) struct Ticks {
    pub(super) labelled: Vec<(f64, String)>,
    pub(super) minor: Vec<f64>,
}

impl Ticks {
    /// As many as fit, if each label needs the share `room` of the axis.
    pub(super) fn fitting(axis: &Axis, room: &dyn Fn(&str) -> f64) -> Self {
        let fits = |ticks: &Self| {
            let mut pairs = ticks.labelled.windows(2);
            pairs.all(|pair| pair[1].0 - pair[0].0 >= room(&pair[0].1).midpoint(room(&pair[1].1)))
        };
        let mut choices = (3..=MAX_STEPS).rev().map(|steps| Self::new(axis, steps));
        choices.find(fits).unwrap_or_else(|| Self::new(axis, 2))
    }

    pub(super) fn finest(axis: &Axis) -> Self {
        Self::new(axis, MAX_STEPS)
    }

    fn new(axis: &Axis, steps: u32) -> Self {
        let (least, most) = (axis.least, axis.most);
        let (mut labelled, mut minor) = (Vec::new(), Vec::new());
        if !axis.is_logarithmic {
            let least_step = if axis.is_whole { 1.0 } else { 0.0 };
            let places = multiples(least, most, steps.min(8), least_step);
            labelled.extend(places.map(|place| (place, decimal(place, 0))));
        } else if most - least < 1.0 - ROUNDING {
            let decade = least.floor();
            let [first, last] = [least, most].map(|end| libm::exp10(end - decade));
            let tick = |factor| (decade + libm::log10(factor), decimal(factor, decade as i64));
            labelled.extend(multiples(first, last, steps, 0.0).map(tick));
        } else {
            let is_divided = most - least <= MAX_DIVIDED_DECADES + ROUNDING && steps == MAX_STEPS;
            let decades = multiples(least.floor(), most, MAX_MINOR_STEPS, 1.0);
            let digits = if most - least <= f64::from(MAX_STEPS) + ROUNDING {
                1..=9
            } else {
                1..=1
            };
            for (decade, digit) in
                decades.flat_map(|at| digits.clone().map(move |digit| (at, digit)))
            {
                let place = decade + libm::log10(f64::from(digit));
                minor.push(axis.share(place));
                if is_divided && [1, 2, 5].contains(&digit) {
                    labelled.push((place, scientific(&digit.to_string(), decade as i64)));
                }
            }
            if !is_divided {
                let places = multiples(least, most, steps, 1.0);
                labelled.extend(places.map(|place| (place, scientific("1", place as i64))));
            }
        }
        let is_shown = |share: &f64| (0.0..=1.0).contains(share);
        labelled
            .iter_mut()
            .for_each(|(place, _)| *place = axis.share(*place));
        labelled.retain(|(share, _)| is_shown(share));
        minor.retain(|share| is_shown(share) && labelled.iter().all(|(other, _)| other != share));
        Self { labelled, minor }
    }
}

/// The multiples of a round step that cover `least` to `most` in at most `steps` steps. The last few
/// may lie past `most`.
fn multiples(least: f64, most: f64, steps: u32, least_step: f64) -> impl Iterator<Item = f64> {
    let shortest = (most / f64::from(steps) - least / f64::from(steps)) * (1.0 - ROUNDING);
    let power = libm::exp10(libm::log10(shortest).floor());
    let mut round_steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power);
    let step = round_steps.find(|&step| step >= shortest);
    let step = step.unwrap_or(10.0 * power).max(least_step);
    let first = (least / step - ROUNDING).ceil();
    (0..=steps).map(move |index| (first + f64::from(index)) * step)
}

/// `factor` times a power of ten, as a plain decimal if that is short.
fn decimal(factor: f64, exponent: i64) -> String {
    // Fourteen digits drop the rounding error in a product such as 3 · 0.1.
    let text = format!("{factor:.13e}");
    let (mantissa, shift) = text.split_once('e').unwrap_or((&text, "0"));
    let exponent = exponent + shift.parse().unwrap_or(0);
    let label = match format!("{mantissa}e{exponent}").parse() {
        Ok(value) if (-4..9).contains(&exponent) => format_float(value, None),
        _ => scientific(
            mantissa.trim_end_matches('0').trim_end_matches('.'),
            exponent,
        ),
    };
    label.replace('-', "−")
}

/// With Unicode superscripts.
fn scientific(mantissa: &str, exponent: i64) -> String {
    let raised = |digit: char| {
        digit
            .to_digit(10)
            .map_or('⁻', |digit| SUPERSCRIPTS[digit as usize])
    };
    let superscript: String = exponent.to_string().chars().map(raised).collect();
    match (mantissa, exponent) {
        (_, 0) => mantissa.to_owned(),
        ("1", _) => format!("10{superscript}"),
        _ => format!("{mantissa}·10{superscript}"),
    }
}
