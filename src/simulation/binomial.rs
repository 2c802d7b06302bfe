//! Tails of the binomial law, precise and quick at any number of trials.

use std::f64::consts::TAU;

use crate::support::bisection::bisect_floats;

/// The continued fraction needs at most about the cube root of the number of trials in terms, so
/// it never reaches this limit.
const MAX_TERMS: u64 = 1 << 20;

/// The ends of the Clopper-Pearson interval. At the lower end, the chance of `events` or more is
/// `tail`, and at the upper end that of `events` or fewer is. `tail` is at most 1/2.
pub(super) fn clopper_pearson(events: u64, trials: u64, tail: f64) -> (f64, f64) {
    let share = events as f64 / trials as f64;
    let is_plausible = |p| at_least(events, trials, p, 1.0 - p) > tail;
    let lower = match events {
        0 => 0.0,
        _ => bisect_floats(0.0, share, is_plausible).next_down(),
    };
    let upper = match trials - events {
        0 => 1.0,
        others => bisect_floats(share, 1.0, |p| at_least(others, trials, 1.0 - p, p) <= tail),
    };
    (lower, upper)
}

/// The chance of `events` or more, for `events` at or above the mean.
///
/// This is the incomplete beta function, by the continued fraction of DiDonato and Morris. It takes
/// q = 1 − p on its own, so that nothing is lost when either is tiny.
fn at_least(events: u64, trials: u64, p: f64, q: f64) -> f64 {
    let (a, b) = (events as f64, (trials - events + 1) as f64);
    let excess = a * q - b * p + 1.0;
    let mut fraction = a * excess / (a + 1.0);
    let (mut forward, mut backward) = (fraction, 0.0);
    for m in (1..=(trials - events).min(MAX_TERMS)).map(|m| m as f64) {
        let shared = m * (b - m) * p / (a + 2.0 * m - 1.0);
        let numerator = shared * (a + m - 1.0) * (a + b + m - 1.0) * p / (a + 2.0 * m - 1.0);
        let denominator = m + shared + (a + m) * (excess + m * (1.0 + q)) / (a + 2.0 * m + 1.0);
        forward = denominator + numerator / forward;
        backward = 1.0 / (denominator + numerator * backward);
        fraction *= forward * backward;
        if (forward * backward - 1.0).abs() <= 2.0 * f64::EPSILON {
            break;
        }
    }
    a * q * exactly(a, trials as f64, p, q) / fraction
}

/// The chance of exactly k ≥ 1 events in n trials, in Loader's saddle-point form.
fn exactly(k: f64, n: f64, p: f64, q: f64) -> f64 {
    if k == n {
        return libm::exp(n * if p < q { libm::log(p) } else { libm::log1p(-q) });
    }
    let exponent = stirling_error(n)
        - stirling_error(k)
        - stirling_error(n - k)
        - deviance(k, n * p)
        - deviance(n - k, n * q);
    libm::exp(exponent) * (n / (TAU * k * (n - k))).sqrt()
}

/// ln n! less Stirling's formula.
fn stirling_error(n: f64) -> f64 {
    if n < 30.0 {
        return libm::lgamma(n + 1.0) - n * libm::log(n) + n - libm::log(TAU * n) / 2.0;
    }
    let square = n * n;
    (1.0 / 12.0 - (1.0 / 360.0 - (1.0 / 1260.0 - 1.0 / 1680.0 / square) / square) / square) / n
}

/// count · ln(count / mean) + mean − count, by a series where the terms would cancel.
fn deviance(count: f64, mean: f64) -> f64 {
    let ratio = (count - mean) / (count + mean);
    if ratio.abs() > 0.1 {
        return count * libm::log(count / mean) + mean - count;
    }
    let series = (1..=9).rev().fold(0.0, |rest, term| {
        ratio * ratio * (1.0 / f64::from(2 * term + 1) + rest)
    });
    (count - mean) * ratio + 2.0 * count * ratio * series
}
