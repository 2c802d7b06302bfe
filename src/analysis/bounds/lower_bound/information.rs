//! The bound from data processing and Mrs. Gerber's lemma. Information is in nats here.

use std::f64::consts::LN_2;

use super::{TypeI, correlation, half, raised};
use crate::probability::Hypotheses;
use crate::support::bisection::bisect_floats;
use crate::support::logarithm::{log_binomial_law, log_sum};

#[derive(Clone, Debug)]
pub(super) struct Information {
    /// The logarithm of the most that D(1 − α ‖ β) can be.
    ln_divergence: f64,
}

impl Information {
    pub(super) fn new(source_len: usize, message_len: usize, hypotheses: &Hypotheses) -> Self {
        if message_len == 0 {
            return Self {
                ln_divergence: f64::NEG_INFINITY,
            };
        }
        // ε = 1 − ρ1/ρ0: the chance that, under H1, a bit of y is drawn afresh.
        let (p0, p1) = (hypotheses.p0(), hypotheses.p1());
        let redrawn = p1.position_between(&half(), p0).complement();
        let ln_chances = log_binomial_law(&redrawn, source_len);
        let ln_correlation = correlation(p0).ln();
        let ln_term = |positions: usize| {
            let rate = message_len as f64 / positions as f64;
            let ln_per_position = ln_capacity(ln_correlation + ln_correlation_at(rate));
            ln_chances[positions] + libm::log(positions as f64) + ln_per_position
        };
        let ln_terms: Vec<f64> = (1..=source_len).map(ln_term).collect();
        Self {
            ln_divergence: raised(log_sum(ln_terms)),
        }
    }

    /// Solves for the gap ln((1 − α)/β), with both sides divided by 1 − α so that neither underflows.
    pub(super) fn ln_type_ii(&self, type_i: TypeI) -> f64 {
        let allowed = libm::exp(self.ln_divergence - type_i.ln_accepted);
        let odds = libm::exp(type_i.ln_accepted - type_i.ln_rejected);
        let gap = bisect_floats(0.0, f64::INFINITY, |gap| {
            scaled_divergence(gap, odds) > allowed
        });
        type_i.ln_accepted - gap
    }
}

/// D(1 − α ‖ β) / (1 − α), where β = (1 − α) · e^−`gap` and `odds` = (1 − α)/α.
fn scaled_divergence(gap: f64, odds: f64) -> f64 {
    let shortfall = -libm::expm1(-gap);
    if odds < f64::EPSILON {
        gap - shortfall
    } else if odds.is_finite() {
        gap - libm::log1p(odds * shortfall) / odds
    } else {
        gap
    }
}

/// ln(1 − 2δ), for the least distortion δ of a quantizer that sends `rate` bits for each position.
fn ln_correlation_at(rate: f64) -> f64 {
    if rate >= 1.0 {
        return 0.0;
    }
    let correlation = bisect_floats(0.0, 1.0, |correlation| capacity(correlation) >= rate * LN_2);
    libm::log(correlation)
}

/// The information between two uniform bits that have this correlation.
fn capacity(correlation: f64) -> f64 {
    if correlation == 1.0 {
        return LN_2;
    }
    let term = |signed: f64| (1.0 + signed) * libm::log1p(signed);
    (term(correlation) + term(-correlation)) / 2.0
}

/// The logarithm of [`capacity`], by its series where the terms would cancel or underflow.
fn ln_capacity(ln_correlation: f64) -> f64 {
    let correlation = libm::exp(ln_correlation);
    if correlation < 1e-3 {
        2.0 * ln_correlation + libm::log(0.5 + correlation * correlation / 12.0)
    } else {
        libm::log(capacity(correlation))
    }
}
