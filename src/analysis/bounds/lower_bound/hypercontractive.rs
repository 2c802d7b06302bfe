//! The bound from hypercontractivity, at its best q.

use std::f64::consts::LN_2;

use super::{TypeI, correlation};
use crate::probability::Probability;

#[derive(Clone, Debug)]
pub(super) struct Hypercontractive {
    message_nats: f64,
    p0: f64,
    /// ρ0 = 1 − 2·p0.
    correlation: f64,
}

impl Hypercontractive {
    pub(super) fn new(message_len: usize, p0: &Probability) -> Self {
        Self {
            message_nats: message_len as f64 * LN_2,
            p0: p0.to_f64(),
            correlation: correlation(p0).to_f64(),
        }
    }

    /// With the best q put in, no term is negative, so none cancels and none that underflows matters.
    pub(super) fn ln_type_ii(&self, type_i: TypeI) -> f64 {
        let Self {
            message_nats,
            p0,
            correlation,
        } = *self;
        let loss = -type_i.ln_accepted;
        let is_least_q_best = message_nats * p0 < loss * (1.0 - p0);
        if is_least_q_best {
            return -((1.0 + correlation) * loss + correlation * message_nats);
        }
        let root = (4.0 * p0 * (1.0 - p0) * loss).sqrt() + correlation * message_nats.sqrt();
        -(root * root)
    }
}
