//! The syndrome s = H(q + e), which holds all that the receiver knows.

use num_bigint::BigInt;
use num_traits::Pow;

use super::law::Noise;
use crate::code::{Cosets, LinearCode, leader_table};
use crate::error::Result;
use crate::gf2::butterfly::{Mix, mix_pairs, transform};
use crate::gf2::simd::InstructionSet;
use crate::gf2::{BitMatrix, LinearMap, packed};
use crate::limits::{MAX_MODEL_SYNDROME_LEN, MemoryBudget, Resources, check_limit, two_to};
use crate::probability::Probability;
use crate::support::parallel;

/// A thread fills this many entries of a table at a time.
const FILL_LEN: usize = 1 << 16;

/// The cosets of the subcode, and those among them in which the quantization errors lie.
#[derive(Clone, Debug)]
pub(crate) struct Syndromes {
    pub(crate) cosets: Cosets,
    /// The syndrome of each of the quantizer's coset leaders. All differ, and all are equally likely.
    pub(crate) leaders: Vec<u32>,
}

/// Numbers each word by its syndrome, as every table over the cosets does.
#[derive(Clone, Debug)]
pub(crate) struct SyndromeNumbers(LinearMap);

impl SyndromeNumbers {
    pub(crate) fn new(cosets: &Cosets) -> Self {
        Self(LinearMap::new(cosets.columns.clone()))
    }

    pub(crate) fn of(&self, words: &BitMatrix) -> impl Iterator<Item = usize> + use<> {
        let syndromes = self.0.apply(words).into_limbs();
        syndromes.into_iter().map(|syndrome| syndrome as usize)
    }
}

impl Syndromes {
    /// The most that [`new`](Self::new) allocates.
    pub(crate) fn bytes(quantizer: &LinearCode) -> f64 {
        two_to(quantizer.redundancy()) * Self::bytes_per_leader(quantizer.length())
    }

    pub(crate) fn bytes_per_leader(length: usize) -> f64 {
        (8 * packed::limb_count(length) + 12) as f64
    }

    /// Refuses a computation whose own tables of `table_bytes` would not fit beside this one.
    pub(crate) fn check_size(
        quantizer: &LinearCode,
        subcode: &LinearCode,
        (what, table_bytes): (&'static str, f64),
        budget: MemoryBudget,
        advice: &'static str,
    ) -> Result<()> {
        let limits = Self::check_limits(quantizer.redundancy(), subcode.redundancy(), advice);
        budget.check_with_limits(what, Self::bytes(quantizer) + table_bytes, advice, limits)
    }

    /// Refuses sizes that no budget allows.
    pub(crate) fn check_limits(
        leader_bits: usize,
        syndrome_len: usize,
        advice: &'static str,
    ) -> Result<()> {
        let most = MAX_MODEL_SYNDROME_LEN;
        check_limit("the subcode's redundancy", syndrome_len, most, advice)?;
        // Transforms of the leaders' indicator must fit 32-bit integers.
        check_limit("the quantizer's redundancy", leader_bits, most - 1, advice)
    }

    pub(crate) fn new(
        quantizer: &LinearCode,
        subcode: &LinearCode,
        resources: &Resources,
    ) -> Result<Self> {
        let cosets = Cosets::new(subcode.parity_check());
        let leaders = leader_table(&Cosets::new(quantizer.parity_check()), resources)?;
        let leaders = SyndromeNumbers::new(&cosets).of(&leaders);
        Ok(Self {
            cosets,
            leaders: leaders.map(|syndrome| syndrome as u32).collect(),
        })
    }

    /// The number of syndromes.
    pub(crate) fn count(&self) -> usize {
        1 << self.cosets.syndrome_len()
    }

    /// log2 of the number of leaders.
    pub(crate) fn leader_bits(&self) -> usize {
        self.leaders.len().ilog2() as usize
    }

    /// Fills `table` with `others`, and puts `one` at each leader.
    pub(crate) fn mark_leaders<T: Copy + Send + Sync>(&self, table: &mut [T], others: T, one: T) {
        // Fresh pages are mapped when first written, which is worth sharing among threads.
        parallel::for_each(table.chunks_mut(FILL_LEN), |piece| piece.fill(others));
        for &leader in &self.leaders {
            table[leader as usize] = one;
        }
    }

    /// Writes each syndrome's probability times the number of leaders, one noisy position at a time.
    pub(crate) fn write_law(
        &self,
        noise_level: &Probability,
        table: &mut [f64],
        resources: &Resources,
    ) -> Result<()> {
        let instruction_set = InstructionSet::current();
        let mix = Mix {
            keep: noise_level.complement().to_f64(),
            flip: noise_level.to_f64(),
        };
        self.mark_leaders(table, 0.0, 1.0);
        transform(instruction_set, table, mix);
        for (_, column) in self.cosets.free_positions() {
            resources.check_cancelled()?;
            mix_pairs(instruction_set, table, column, mix);
        }
        Ok(())
    }
}

/// [`Noise::bias_powers`] one at a time, since together they can take gigabytes.
pub(crate) fn bias_powers(noise: &Noise, len: usize) -> impl Iterator<Item = BigInt> + use<> {
    let factors = noise.bias_powers(1);
    let first = Pow::pow(&factors[0], len);
    let next = move |power: &BigInt| Some(power / &factors[0] * &factors[1]);
    std::iter::successors(Some(first), next).take(len + 1)
}
