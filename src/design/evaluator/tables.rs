//! The law of the syndrome under each hypothesis, in reused tables.

use super::boundary::{Estimate, least_type_ii};
use super::leaders::Leaders;
use super::mass::Mass;
use crate::design::columns::Columns;
use crate::design::problem::Goal;
use crate::gf2::Aligned;
use crate::gf2::butterfly::{Mix, mix_pairs, transform};
use crate::gf2::simd::InstructionSet;
use crate::probability::Probability;

pub(super) struct Laws<T> {
    instruction_set: InstructionSet,
    type_i_limit: f64,
    /// Under H0, and under H1.
    laws: [Law<T>; 2],
}

impl<T: Mass> Laws<T> {
    pub(super) fn new(instruction_set: InstructionSet, goal: &Goal) -> Self {
        Self {
            instruction_set,
            type_i_limit: goal.type_i_limit.to_f64(),
            laws: goal.hypotheses.levels().map(|noise_level| Law {
                noise: SummedNoise::new(noise_level),
                table: Aligned::zeros(0),
            }),
        }
    }

    /// `reduced` is the systematic form of `columns`, and labels the `leaders`.
    pub(super) fn estimate(
        &mut self,
        columns: &Columns,
        reduced: &[u32],
        leaders: &Leaders,
        bar: Estimate,
    ) -> Option<Estimate> {
        let len = 1 << columns.syndrome_len();
        for law in &mut self.laws {
            law.start_at(leaders, len);
            law.add_noise(self.instruction_set, columns, reduced);
        }
        let total = T::CEILING * f64::from(1_u32 << columns.quantizer_redundancy);
        // The floor under the entries must not count against a limit of 0.
        let limit = self.type_i_limit + 2.0 * len as f64 / T::CEILING / total;
        let tables = self.laws.each_ref().map(|law| &law.table[..len]);
        least_type_ii(self.instruction_set, tables, total, limit, bar)
    }
}

/// The law of the syndrome at one noise level. It fills the start of the table.
struct Law<T> {
    noise: SummedNoise,
    table: Aligned<T>,
}

impl<T: Mass> Law<T> {
    /// Makes it the law without noise, over `len` syndromes.
    fn start_at(&mut self, leaders: &Leaders, len: usize) {
        if self.table.len() < len {
            // The old table goes first, so that the two are never held together.
            self.table = Aligned::zeros(0);
            self.table = Aligned::zeros(len);
        }
        let table = &mut self.table[..len];
        table.fill(T::rounded(1.0 / T::CEILING));
        for syndrome in leaders.labels() {
            table[syndrome] = T::rounded(T::CEILING);
        }
    }

    fn add_noise(&mut self, instruction_set: InstructionSet, columns: &Columns, reduced: &[u32]) {
        let table = &mut self.table[..1 << columns.syndrome_len()];
        let copies = columns.list.iter().map(|column| column.copies);
        let positions = reduced.iter().copied().zip(copies);

        // One transform adds the noise of this many copies of every unit vector.
        let units = positions
            .clone()
            .filter(|(checks, _)| checks.is_power_of_two());
        let shared = units.map(|(_, copies)| copies).min().unwrap_or(0);
        transform(instruction_set, table, self.noise.on(shared));

        let mut units_seen = 0;
        for (checks, mut copies) in positions {
            if checks.is_power_of_two() && units_seen & checks == 0 {
                units_seen |= checks;
                copies -= shared;
            }
            if copies > 0 {
                mix_pairs(
                    instruction_set,
                    table,
                    checks as usize,
                    self.noise.on(copies),
                );
            }
        }
    }
}

/// Entry c is the noise on the sum of c positions. The list grows as needed.
struct SummedNoise(Vec<Mix<f64>>);

impl SummedNoise {
    fn new(noise_level: &Probability) -> Self {
        let none = Mix {
            keep: 1.0,
            flip: 0.0,
        };
        let one = Mix {
            keep: noise_level.complement().to_f64(),
            flip: noise_level.to_f64(),
        };
        Self(vec![none, one])
    }

    fn on<T: Mass>(&mut self, copies: usize) -> Mix<T> {
        let mixes = &mut self.0;
        while mixes.len() <= copies {
            let (one, last) = (mixes[1], mixes[mixes.len() - 1]);
            mixes.push(Mix {
                keep: last.keep * one.keep + last.flip * one.flip,
                flip: last.flip * one.keep + last.keep * one.flip,
            });
        }
        Mix {
            keep: T::rounded(mixes[copies].keep),
            flip: T::rounded(mixes[copies].flip),
        }
    }
}
