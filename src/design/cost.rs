//! What work counts for, in evaluations of a small scheme.
//!
//! The counts come from sizes alone, never from a clock. They steer the search, so changing one
//! changes seeded results.

use super::columns::Columns;
use super::evaluator::Precision;
use super::problem::Problem;
use crate::limits::{CancelToken, Resources, two_to};
use crate::scheme::{Encoder, Scheme};
use crate::support::pair::Pair;

/// The most evaluations that a search makes unless it is given a count.
pub(super) const DEFAULT_EVALUATIONS: u64 = 20_000_000;

/// Work of this many evaluations takes about a second.
const QUICK_EVALUATIONS: u64 = 400_000;

/// One evaluation is this many updates of a single-precision entry by one column.
const UPDATES_PER_EVALUATION: f64 = 32_768.0;

/// A step on one limb of a big integer takes as long as this many updates.
const UPDATES_PER_LIMB_STEP: f64 = 5.0;

/// How much longer the work takes on tables that are too large for a cache. The largest come first.
const SLOWDOWNS: [Slowdown; 2] = [
    Slowdown {
        past_bytes: 8_388_608.0,
        transform: 1.5,
        pass: 3.5,
    },
    Slowdown {
        past_bytes: 1_048_576.0,
        transform: 1.2,
        pass: 1.7,
    },
];

struct Slowdown {
    past_bytes: f64,
    /// For the transform, which adds the noise of the unit columns.
    transform: f64,
    /// For the pass that each further column takes.
    pass: f64,
}

/// The sizes on which the work of an estimate depends.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) message_len: usize,
    pub(super) quantizer_redundancy: usize,
    pub(super) column_count: usize,
}

impl Size {
    pub(super) fn of(columns: &Columns) -> Self {
        Self {
            message_len: columns.message_len,
            quantizer_redundancy: columns.quantizer_redundancy,
            column_count: columns.list.len(),
        }
    }

    pub(super) fn estimate_cost(self, precision: Precision) -> u64 {
        let syndrome_len = self.quantizer_redundancy + self.message_len;
        let bytes = two_to(syndrome_len) * precision.entry_bytes();
        let mut transform = (syndrome_len + 4) as f64;
        let mut passes = self.column_count.saturating_sub(syndrome_len) as f64;
        if let Some(slowdown) = SLOWDOWNS
            .iter()
            .find(|slowdown| bytes > slowdown.past_bytes)
        {
            transform *= slowdown.transform;
            passes *= slowdown.pass;
        }
        let updates = bytes / Precision::Single.entry_bytes() * (transform + passes);
        evaluations(updates + self.leader_updates())
    }

    pub(super) fn distortion_cost(self) -> u64 {
        evaluations(self.leader_updates())
    }

    /// Finding the leaders, and tidying the columns before that.
    fn leader_updates(self) -> f64 {
        let columns = self.column_count as f64;
        columns * (8.0 * two_to(self.quantizer_redundancy) + 2.0 * columns + 100.0)
    }
}

/// The work of [`Problem::verify`]: a sort, then a transform and a sum for each digit of the fractions.
pub(super) fn verification_cost(problem: &Problem, syndrome_len: usize, source_len: usize) -> u64 {
    let [null_bits, alternative_bits] = problem.bits_per_position();
    let fraction_bits = (null_bits + alternative_bits) as f64 * source_len as f64;
    let digits = (fraction_bits / 30.0 + 2.0).min(source_len as f64 + 1.0);
    let entries = two_to(syndrome_len);
    let ranks = entries.min(65_536.0);
    let for_each_entry = 600.0 + 6.0 * source_len as f64 + 60.0 * digits;
    let for_each_digit_of_a_rank = 1_000.0 + fraction_bits / 8.0;
    evaluations(entries * for_each_entry + ranks * digits * for_each_digit_of_a_rank)
}

/// The work of the exact errors of block scores: counting each level, then the convolution.
pub(super) fn scores_cost(
    problem: &Problem,
    syndrome_len: usize,
    block_len: usize,
    blocks: usize,
    levels: usize,
) -> u64 {
    let [levels, length, blocks] = [levels, block_len, blocks].map(|count| count as f64);
    let block_limbs = problem
        .bits_per_position()
        .map_both(|bits| (bits as f64 * length + syndrome_len as f64) / 64.0 + 1.0);
    let counting = levels
        * (two_to(syndrome_len) * (syndrome_len + 4) as f64
            + length * length * (length / 64.0 + 20.0));
    let convolving = block_limbs
        .map_both(|limbs| (blocks * levels) * levels * (blocks * limbs * (limbs + 1.0) + 60.0));
    evaluations(UPDATES_PER_LIMB_STEP * (counting + convolving[0] + convolving[1]))
}

/// The work of the exact errors of parities or truncation: a few passes over a fraction for each count.
pub(super) fn parities_cost(problem: &Problem, scheme: &Scheme) -> u64 {
    let position_limbs = problem.bits_per_position().iter().sum::<usize>() as f64 / 64.0;
    let (counts, length) = (scheme.message_len() as f64, scheme.compared_len() as f64);
    let passes = 8.0 + position_limbs * length / counts;
    evaluations(UPDATES_PER_LIMB_STEP * counts * position_limbs * length * passes)
}

/// Whether work of this cost takes about a second at most.
pub(super) fn is_quick(cost: u64) -> bool {
    cost <= QUICK_EVALUATIONS
}

/// The resources for work that is owed even after a cancel, provided that it is quick.
pub(super) fn finishing_if_quick(resources: &Resources, cost: u64) -> Resources {
    match is_quick(cost) {
        true => resources.clone().cancel_token(CancelToken::new()),
        false => resources.clone(),
    }
}

/// The most that verifying one scheme may cost, beside a search of this many evaluations.
pub(super) fn verification_allowance(evaluations: u64) -> u64 {
    evaluations.max(DEFAULT_EVALUATIONS) / 4
}

fn evaluations(updates: f64) -> u64 {
    ((updates / UPDATES_PER_EVALUATION).round() as u64).max(1)
}
