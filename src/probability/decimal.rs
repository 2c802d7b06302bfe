//! Prints probabilities as decimals.

use std::f64::consts::LOG10_2;
use std::fmt;

use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Pow, Signed, Zero};

use super::{Probability, quotient};

/// Numbers with these decimal exponents are written without one.
const PLAIN_EXPONENTS: std::ops::Range<i64> = -4..16;

/// Prints a float to `digits` significant digits, or with just enough to read it back.
pub(crate) fn format_float(value: f64, digits: Option<usize>) -> String {
    let size = match digits.map(|digits| digits.clamp(1, 17) - 1) {
        Some(decimals) if value != 0.0 => format!("{:.decimals$e}", value.abs()),
        _ => format!("{:e}", value.abs()),
    };
    format!("{}{}", if value < 0.0 { "-" } else { "" }, simplified(size))
}

fn split_exponent(scientific: &str) -> (&str, i64) {
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((scientific, "0"));
    (mantissa, exponent.parse().unwrap_or(0))
}

/// Drops the exponent of a number of ordinary size.
fn simplified(scientific: String) -> String {
    let (mantissa, exponent) = split_exponent(&scientific);
    if !PLAIN_EXPONENTS.contains(&exponent) {
        return scientific;
    }
    let (digits, shift) = (mantissa.replace('.', ""), exponent.unsigned_abs() as usize);
    match exponent {
        ..0 => format!("0.{}{digits}", "0".repeat(shift - 1)),
        0 => mantissa.to_owned(),
        _ if digits.len() <= shift + 1 => format!("{digits:0<width$}", width = shift + 1),
        _ => format!("{}.{}", &digits[..=shift], &digits[shift + 1..]),
    }
}

/// A fraction with an exponent: rounded to `digits`, or with those of the nearest float.
fn scientific(numerator: &BigUint, denominator: &BigUint, digits: Option<usize>) -> String {
    if numerator.is_zero() {
        return "0e0".to_owned();
    }
    // The true decimal exponent, or up to three less.
    let exponent = ((numerator.bits() as f64 - denominator.bits() as f64) * LOG10_2) as i64 - 2;
    let scaled = |by: i64| {
        let power = BigUint::from(10_u8).pow(by.unsigned_abs());
        match by {
            0.. => (numerator * power, denominator.clone()),
            _ => (numerator.clone(), denominator * power),
        }
    };
    let Some(digits) = digits.map(|digits| digits.max(1)) else {
        let value = quotient(numerator, denominator);
        if value.is_normal() {
            return format!("{value:e}");
        }
        // Out of a float's range: print a scaled copy, and put the scale into the exponent.
        let (numerator, denominator) = scaled(-exponent);
        let text = format!("{:e}", quotient(&numerator, &denominator));
        let (mantissa, rest) = split_exponent(&text);
        return format!("{mantissa}e{}", exponent + rest);
    };
    let mut exponent = exponent;
    loop {
        let (numerator, denominator) = scaled(digits as i64 - 1 - exponent);
        let (whole, rest) = numerator.div_rem(&denominator);
        let rounds_up = (rest << 1_u8) + u8::from(whole.is_odd()) > denominator;
        let mut mantissa = (whole + u8::from(rounds_up)).to_string();
        if mantissa.len() <= digits {
            mantissa.insert(1, '.');
            return format!("{}e{exponent}", mantissa.trim_end_matches('.'));
        }
        exponent += 1;
    }
}

/// Prints any fraction as a [`Probability`] is printed.
pub(crate) struct Decimal(pub(crate) BigRational);

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (numerator, denominator) = (self.0.numer().magnitude(), self.0.denom().magnitude());
        let size = simplified(scientific(numerator, denominator, formatter.precision()));
        formatter.pad_integral(!self.0.is_negative(), "", &size)
    }
}

impl fmt::Display for Probability {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = scientific(&self.0.numerator, self.denominator(), formatter.precision());
        formatter.pad_integral(true, "", &simplified(text))
    }
}

/// Always with an exponent. As for floats, a precision here counts the digits after the point.
impl fmt::LowerExp for Probability {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = formatter.precision().map(|decimals| decimals + 1);
        formatter.pad_integral(
            true,
            "",
            &scientific(&self.0.numerator, self.denominator(), digits),
        )
    }
}

impl fmt::Debug for Probability {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Probability({})", self.to_fraction())
    }
}
