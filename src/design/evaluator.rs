//! The optimal decider's Type-II error in floating point, fast enough to search by.

mod boundary;
mod repetition;
mod tables;
#[cfg(test)]
mod tests;

use super::columns::Columns;
use super::problem::Problem;
use crate::gf2::simd::InstructionSet;
use crate::limits::two_to;
use crate::probability::Probability;
pub(super) use boundary::Estimate;
pub(super) use repetition::Repetition;
use tables::{Leaders, TablePair};

/// The float in which the tables are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Precision {
    Single,
    Double,
}

impl Precision {
    /// The faster one if it resolves the problem's numbers, and errors well below `known_type_ii`.
    pub(super) fn needed(problem: &Problem, known_type_ii: f64) -> Self {
        let [p0, p1] = problem.hypotheses.levels();
        let is_resolved = |small: &Probability| small.is_zero() || small.to_f64() > 1e-15;
        let resolves_noise = is_resolved(p0) && is_resolved(&p1.complement());
        let separates_noise = p1.to_f64() - p0.to_f64() > 1e-6;
        let resolves_type_i =
            is_resolved(&problem.type_i_limit) && problem.type_i_limit.to_f64() < 0.999;
        let resolves_type_ii = known_type_ii > 1e-15;
        if resolves_noise && separates_noise && resolves_type_i && resolves_type_ii {
            Self::Single
        } else {
            Self::Double
        }
    }

    pub(super) fn entry_bytes(self) -> f64 {
        match self {
            Self::Single => 4.0,
            Self::Double => 8.0,
        }
    }

    /// The most that an evaluator holds: two laws, and the leaders when one bit is sent.
    pub(super) fn evaluator_bytes(self, syndrome_len: usize) -> f64 {
        (2.0 * self.entry_bytes() + 4.0) * two_to(syndrome_len)
    }
}

enum Tables {
    Single(TablePair<f32>),
    Double(TablePair<f64>),
}

/// Estimates one scheme after another in the same buffers.
pub(super) struct Evaluator {
    /// Set if blocks are to be judged as repeated.
    pub(super) repetition: Option<Repetition>,
    tables: Tables,
    leaders: Leaders,
    reduced: Vec<u32>,
}

impl Evaluator {
    pub(super) fn new(
        instruction_set: InstructionSet,
        problem: &Problem,
        precision: Precision,
    ) -> Self {
        Self {
            repetition: None,
            tables: match precision {
                Precision::Single => Tables::Single(TablePair::new(instruction_set, problem)),
                Precision::Double => Tables::Double(TablePair::new(instruction_set, problem)),
            },
            leaders: Leaders::default(),
            reduced: Vec::new(),
        }
    }

    /// The estimate, unless it is above the bar or the checks are dependent.
    pub(super) fn estimate(&mut self, columns: &Columns, bar: Estimate) -> Option<Estimate> {
        self.find_leaders(columns)?;
        match &mut self.tables {
            Tables::Single(pair) => {
                pair.estimate(columns, &self.reduced, &self.leaders, self.repetition, bar)
            }
            Tables::Double(pair) => {
                pair.estimate(columns, &self.reduced, &self.leaders, self.repetition, bar)
            }
        }
    }

    /// The sum of the weights of the quantizer's leaders, unless the checks are dependent.
    pub(super) fn distortion(&mut self, columns: &Columns) -> Option<u64> {
        self.find_leaders(columns)?;
        Some(self.leaders.total_weight())
    }

    fn find_leaders(&mut self, columns: &Columns) -> Option<()> {
        columns
            .systematic(&mut self.reduced)
            .then(|| self.leaders.find(columns, &self.reduced))
    }
}
