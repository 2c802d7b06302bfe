//! The randomized test on the weight of x + y, which is optimal for a receiver that sees all of x.

use std::f64::consts::LN_2;

use super::{TypeI, lowered, raised};
use crate::probability::Hypotheses;
use crate::support::bisection::bisect;
use crate::support::logarithm::{log_binomial_law, log_difference, log_sum};

/// The logarithm of each weight's chance, under H0 and under H1.
#[derive(Clone, Debug)]
pub(super) struct Centralized {
    null: Vec<f64>,
    alternative: Vec<f64>,
}

impl Centralized {
    pub(super) fn new(source_len: usize, hypotheses: &Hypotheses) -> Self {
        Self {
            null: log_binomial_law(hypotheses.p0(), source_len),
            alternative: log_binomial_law(hypotheses.p1(), source_len),
        }
    }

    /// The ROC is convex, so each of its straight pieces lies below it when extended. If rounding
    /// picks the wrong threshold, the result is therefore still a lower bound.
    pub(super) fn ln_type_ii(&self, type_i: TypeI) -> f64 {
        // The smaller of α and 1 − α is the one that is known to all its digits.
        let (threshold, ln_accepted_there) = if type_i.ln_rejected < -LN_2 {
            self.boundary_rejecting(raised(type_i.ln_rejected))
        } else {
            self.boundary_accepting(lowered(type_i.ln_accepted))
        };
        let ln_acceptance = lowered(ln_accepted_there) - self.null[threshold];
        let ln_below = ln_total(&self.alternative[..threshold]);
        log_sum([ln_below, ln_acceptance + self.alternative[threshold]])
    }

    /// The threshold of the test that rejects this much of H0, and the mass that it accepts there.
    fn boundary_rejecting(&self, ln_rejected: f64) -> (usize, f64) {
        let ln_from = |weight: usize| ln_total(&self.null[weight..]);
        let threshold = bisect(0, self.null.len(), |weight| ln_from(weight) <= ln_rejected) - 1;
        (threshold, log_difference(ln_from(threshold), ln_rejected))
    }

    /// The same, for the test that accepts this much of H0.
    fn boundary_accepting(&self, ln_accepted: f64) -> (usize, f64) {
        let ln_below = |weight: usize| ln_total(&self.null[..weight]);
        let threshold = bisect(0, self.null.len(), |weight| ln_below(weight) >= ln_accepted) - 1;
        (threshold, log_difference(ln_accepted, ln_below(threshold)))
    }
}

fn ln_total(ln_chances: &[f64]) -> f64 {
    log_sum(ln_chances.iter().copied())
}
