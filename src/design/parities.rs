//! The best parities for a budget of bits, and their exact errors at one Type-I error.
//!
//! The number of parities in which x and y disagree is binomial, and the optimal decider compares
//! it with a threshold. Floats choose the width, and the exact model then counts its errors.

use std::sync::Arc;

use super::cost::{is_quick, parities_cost};
use super::problem::{Candidate, Problem};
use super::receiver::{Receiver, Test};
use crate::analysis::ExactModel;
use crate::error::Result;
use crate::limits::{MAX_BLOCK_LEN, MemoryBudget, Resources};
use crate::scheme::Scheme;
use crate::support::logarithm::{log_difference, log_factorial, log_sum};
use crate::support::pair::Pair;

/// Logarithms that agree to this share of their size are a tie, which the narrower parities win.
const TIE: f64 = 1e-11;

impl Problem {
    /// The best among those whose exact fractions are not too long.
    pub(super) fn best_exact_parities(
        &self,
        message_len: usize,
        source_len: usize,
    ) -> Result<Scheme> {
        let source_len = source_len.min(self.longest_exact_len()).max(message_len);
        self.best_parities(message_len, source_len)
    }

    /// Tries every width, with as many parities as the two lengths allow. Neither length is 0.
    pub(super) fn best_parities(&self, message_len: usize, source_len: usize) -> Result<Scheme> {
        let count = |width: usize| message_len.min(source_len / width);
        let log_factorials: Vec<f64> = (0..=message_len).map(log_factorial).collect();
        let (mut best, mut least) = (1, f64::INFINITY);
        for (width, log_chances) in
            (1..=source_len.min(MAX_BLOCK_LEN)).zip(log_chances_by_width(self))
        {
            let count = count(width);
            let is_reversed = self.reverses(width);
            let log_mass = |truth: usize, value: usize| {
                let odd = if is_reversed { count - value } else { value };
                let power = |parity: usize, exponent: usize| match exponent {
                    0 => 0.0,
                    _ => log_chances[truth][parity] * exponent as f64 - log_factorials[exponent],
                };
                log_factorials[count] + power(0, count - odd) + power(1, odd)
            };
            let log_type_ii = self.log_type_ii(count, &log_mass);
            if width == 1 || log_type_ii * (1.0 - TIE) + TIE < least {
                (best, least) = (width, log_type_ii);
            }
        }
        Scheme::parities(best, count(best))
    }

    /// The exact errors of parities or truncation, which every search owes. They take a few
    /// fractions of memory and no table, so the budget does not bind them. Only slow ones report
    /// progress and can be cancelled.
    pub(crate) fn verify_parities(
        &self,
        scheme: Scheme,
        resources: &Resources,
    ) -> Result<Candidate> {
        let resources = match is_quick(parities_cost(self, &scheme)) {
            true => Resources::new(),
            false => resources.clone().memory_budget(MemoryBudget::default()),
        };
        let Receiver { point, .. } = self.parities_receiver(&scheme, &resources)?;
        Ok(Candidate {
            scheme,
            errors: point.errors().clone(),
        })
    }

    /// The optimal statistic of parities or truncation, and its randomized test at the Type-I limit.
    pub(super) fn parities_receiver(
        &self,
        scheme: &Scheme,
        resources: &Resources,
    ) -> Result<Receiver> {
        if scheme
            .parity_width()
            .is_some_and(|width| self.reverses(width))
        {
            // With two levels, the scores count the parities that agree.
            return self.scored_receiver(scheme, 2, resources);
        }
        let model = ExactModel::new_with(scheme, resources)?;
        let point = model.randomized_at(&self.hypotheses, &self.type_i_limit)?;
        let test = Test::Summed(Arc::new(scheme.distance()), model);
        Ok(Receiver { point, test })
    }

    /// Whether it is agreement that speaks for H1. Noise near 1 leaves an even parity as it is.
    fn reverses(&self, width: usize) -> bool {
        let [p0, p1] = self.hypotheses.levels();
        width.is_multiple_of(2) && *p1 > p0.complement()
    }

    /// The logarithm of the Type-II error of the randomized test on a value from 0 to `last`, given
    /// the logarithm of each value's chance under each hypothesis.
    fn log_type_ii(&self, last: usize, log_mass: &dyn Fn(usize, usize) -> f64) -> f64 {
        let type_i = &self.type_i_limit;
        if type_i.is_one() {
            return f64::NEG_INFINITY;
        }
        // Only the smaller of α and 1 − α keeps its digits, so the sum starts at that end.
        let is_from_top = !type_i.is_above_half();
        let (mut threshold, log_wanted) = match is_from_top {
            true => (last, type_i.ln()),
            false => (0, type_i.complement().ln()),
        };
        let (mut before, mut with) = (f64::NEG_INFINITY, log_mass(0, threshold));
        while with <= log_wanted {
            threshold = if is_from_top {
                threshold - 1
            } else {
                threshold + 1
            };
            (before, with) = (with, log_sum([with, log_mass(0, threshold)]));
        }
        let log_accepted_there = match is_from_top {
            true => log_difference(with, log_wanted),
            false => log_difference(log_wanted, before),
        };
        let there = log_accepted_there - log_mass(0, threshold) + log_mass(1, threshold);
        let below = (0..threshold).map(|value| log_mass(1, value));
        log_sum(below.chain([there]))
    }
}

/// For widths from 1 on, the logarithms of the chances of even and of odd noise under each hypothesis.
fn log_chances_by_width(problem: &Problem) -> impl Iterator<Item = [[f64; 2]; 2]> {
    let levels = problem.hypotheses.levels();
    let one_bit = levels.map_both(|level| [level.complement().ln(), level.ln()]);
    std::iter::successors(Some(one_bit), move |last| {
        Some([0, 1].map_both(|truth| {
            let ([even, odd], [keep, flip]) = (last[truth], one_bit[truth]);
            [
                log_sum([even + keep, odd + flip]),
                log_sum([odd + keep, even + flip]),
            ]
        }))
    })
}
