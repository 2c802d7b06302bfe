//! The law of the syndrome under each hypothesis, in reused tables.

use fearless_simd::prelude::*;
use fearless_simd::{SimdFloatElement, f32x16, f64x8};

use super::Repetition;
use super::boundary::{Estimate, least_type_ii};
use crate::design::columns::Columns;
use crate::design::problem::Problem;
use crate::gf2::Aligned;
use crate::gf2::butterfly::{Entry, Mix, mix_pairs, transform};
use crate::gf2::simd::InstructionSet;
use crate::probability::Probability;
use crate::support::pair::Pair;

pub(super) struct TablePair<T> {
    instruction_set: InstructionSet,
    type_i_limit: f64,
    /// Under H0, and under H1.
    tables: [SyndromeTable<T>; 2],
}

impl<T: TableFloat> TablePair<T> {
    pub(super) fn new(instruction_set: InstructionSet, problem: &Problem) -> Self {
        Self {
            instruction_set,
            type_i_limit: problem.type_i_limit.to_f64(),
            tables: problem
                .hypotheses
                .levels()
                .map_both(|noise_level| SyndromeTable {
                    noise: SummedNoise::new(noise_level),
                    entries: Aligned::zeros(0),
                }),
        }
    }

    /// `reduced` is the systematic form of `columns`, and labels the `leaders`.
    pub(super) fn estimate(
        &mut self,
        columns: &Columns,
        reduced: &[u32],
        leaders: &Leaders,
        repetition: Option<Repetition>,
        bar: Estimate,
    ) -> Option<Estimate> {
        let len = 1 << columns.syndrome_len();
        for table in &mut self.tables {
            table.start_at(leaders, len);
            table.add_noise(self.instruction_set, columns, reduced);
        }
        let total = T::CEILING * f64::from(1_u32 << columns.quantizer_redundancy);
        let tables = self
            .tables
            .each_ref()
            .map_both(|table| &table.entries[..len]);
        if let Some(repetition) = repetition {
            return repetition.estimate(columns, tables, [2.0 / T::CEILING, total], bar);
        }
        // The floor under the entries must not count against a limit of 0.
        let limit = self.type_i_limit + 2.0 * len as f64 / T::CEILING / total;
        least_type_ii(self.instruction_set, tables, total, limit, bar)
    }
}

/// The law of the syndrome at one noise level. It fills the first of the entries.
struct SyndromeTable<T> {
    noise: SummedNoise,
    entries: Aligned<T>,
}

impl<T: TableFloat> SyndromeTable<T> {
    /// Makes it the law without noise, over `len` syndromes.
    fn start_at(&mut self, leaders: &Leaders, len: usize) {
        if self.entries.len() < len {
            // The old table goes first, so that the two are never held together.
            self.entries = Aligned::zeros(0);
            self.entries = Aligned::zeros(len);
        }
        let table = &mut self.entries[..len];
        table.fill(T::rounded(1.0 / T::CEILING));
        for syndrome in leaders.labels() {
            table[syndrome] = T::rounded(T::CEILING);
        }
    }

    fn add_noise(&mut self, instruction_set: InstructionSet, columns: &Columns, reduced: &[u32]) {
        let table = &mut self.entries[..1 << columns.syndrome_len()];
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

    fn on<T: TableFloat>(&mut self, copies: usize) -> Mix<T> {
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

/// An entry holds a leader's weight from this bit up, and its label below.
const WEIGHT_SHIFT: u32 = 32;
const UNREACHED: u64 = 1 << 62;

/// For each coset of the quantizer, the weight of its leader and the sum of its positions' labels.
#[derive(Default)]
pub(super) struct Leaders {
    entries: Vec<u64>,
}

impl Leaders {
    /// Takes a label for each column. A leader never uses a second copy of one.
    pub(super) fn find(&mut self, columns: &Columns, labels: &[u32]) {
        self.entries.clear();
        self.entries
            .resize(1 << columns.quantizer_redundancy, UNREACHED);
        let entries = &mut self.entries[..];
        entries[0] = 0;
        // Going backwards, with the new position winning ties, follows the encoder's tie rule.
        for (column, &label) in columns.list.iter().zip(labels).rev() {
            let step = (column.checks & columns.quantizer_mask()) as usize;
            for coset in 0..entries.len() {
                let leader = entries[coset];
                let rival = (entries[coset ^ step] + (1 << WEIGHT_SHIFT)) ^ u64::from(label);
                let wins = rival >> WEIGHT_SHIFT <= leader >> WEIGHT_SHIFT;
                entries[coset] = std::hint::select_unpredictable(wins, rival, leader);
            }
        }
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = usize> {
        self.entries.iter().map(|&entry| entry as u32 as usize)
    }

    pub(super) fn total_weight(&self) -> u64 {
        self.entries.iter().map(|entry| entry >> WEIGHT_SHIFT).sum()
    }
}

/// The floats in which tables are kept.
pub(super) trait TableFloat:
    Entry + SimdFloatElement + Default + PartialOrd + Into<f64>
{
    /// A vector of the same width on every CPU, so that sums round the same way.
    type Lanes<S: Simd>: SimdFloat<S, Element = Self>;

    /// Entries stay between this and its inverse, clear of overflow and of slow subnormal numbers.
    const CEILING: f64;

    fn rounded(value: f64) -> Self;
}

impl TableFloat for f32 {
    type Lanes<S: Simd> = f32x16<S>;
    const CEILING: f64 = 1e18;

    fn rounded(value: f64) -> Self {
        value as f32
    }
}

impl TableFloat for f64 {
    type Lanes<S: Simd> = f64x8<S>;
    const CEILING: f64 = 1e150;

    fn rounded(value: f64) -> Self {
        value
    }
}
