//! Search by a table of coset leaders.

use crate::code::{Cosets, LinearCode};
use crate::error::Result;
use crate::gf2::simd::{InstructionSet, dispatch};
use crate::gf2::{BitMatrix, LinearMap, all_sums, packed};
use crate::limits::{Resources, two_to};

pub(super) struct SyndromeTable {
    syndromes: LinearMap,
    leaders: BitMatrix,
}

impl SyndromeTable {
    pub(super) fn new(parity_check: &BitMatrix, resources: &Resources) -> Result<Self> {
        let cosets = Cosets::new(parity_check);
        Ok(Self {
            leaders: leader_table(&cosets, resources)?,
            syndromes: LinearMap::new(cosets.columns),
        })
    }

    pub(super) fn leaders(&self, words: &BitMatrix) -> BitMatrix {
        let syndromes = self.syndromes.apply(words);
        if words.stride() > 1 {
            let rows = syndromes.limbs().iter().map(|&syndrome| syndrome as usize);
            return self.leaders.select_rows(rows);
        }
        let (leaders, mut limbs) = (self.leaders.limbs(), syndromes.into_limbs());
        for limb in &mut limbs {
            *limb = leaders[*limb as usize];
        }
        BitMatrix::from_limbs(words.column_count(), limbs)
    }
}

pub(super) fn bytes(code: &LinearCode) -> f64 {
    two_to(code.redundancy()) * (8 * code.generator().stride()) as f64
}

/// Row s is the leader of the coset with syndrome s.
///
/// The table starts from the pivot positions alone, and admits the others one by one. That is
/// sound because adding a new position to two words does not change which precedes.
pub(crate) fn leader_table(cosets: &Cosets, resources: &Resources) -> Result<BitMatrix> {
    leader_table_at(InstructionSet::current(), cosets, resources)
}

fn leader_table_at(
    instruction_set: InstructionSet,
    cosets: &Cosets,
    resources: &Resources,
) -> Result<BitMatrix> {
    resources.check_cancelled()?;
    let mut leaders = all_sums(&cosets.pivot_words());
    let stride = leaders.stride();
    for (position, column) in cosets.free_positions() {
        resources.check_cancelled()?;
        dispatch!(instruction_set, _ => match stride {
            1 => admit_short(leaders.limbs_mut(), position, column),
            _ => admit(&mut leaders, position, column),
        });
    }
    Ok(leaders)
}

#[inline(always)]
fn admit(leaders: &mut BitMatrix, position: usize, column: usize) {
    let mut candidate = vec![0; leaders.stride()];
    for syndrome in 0..leaders.row_count() {
        candidate.copy_from_slice(leaders.packed_row(syndrome ^ column));
        packed::flip(&mut candidate, position);
        if packed::precedes(&candidate, leaders.packed_row(syndrome)) {
            leaders.packed_row_mut(syndrome).copy_from_slice(&candidate);
        }
    }
}

/// [`admit`] for words of one limb, without branches.
#[inline(always)]
fn admit_short(leaders: &mut [u64], position: usize, column: usize) {
    for syndrome in 0..leaders.len() {
        let (leader, candidate) = (
            leaders[syndrome],
            leaders[syndrome ^ column] ^ 1 << position,
        );
        let difference = leader ^ candidate;
        let sorts_first = candidate & difference & difference.wrapping_neg() != 0;
        let precedes = candidate.count_ones() < leader.count_ones() + u32::from(sorts_first);
        leaders[syndrome] = std::hint::select_unpredictable(precedes, candidate, leader);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_builds_the_same_table() {
        for length in [20, 64, 100] {
            let cosets = Cosets::new(
                LinearCode::random(length, length - 9, 1)
                    .unwrap()
                    .parity_check(),
            );
            let table_at = |set| leader_table_at(set, &cosets, &Resources::new()).unwrap();
            let portable = table_at(InstructionSet::portable());
            InstructionSet::every()
                .into_iter()
                .for_each(|instruction_set| assert_eq!(table_at(instruction_set), portable));
        }
    }
}
