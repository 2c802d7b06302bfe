use std::sync::atomic::{AtomicU64, Ordering};

use fearless_simd::prelude::*;

use super::simd::{InstructionSet, dispatch, exchange_indices};
use super::{Aligned, packed};
use crate::error::Result;
use crate::limits::{Resources, two_to};
use crate::support::parallel;

/// A cache line, which is the widest vector and so the least storage.
const LINE_LIMBS: usize = 8;

/// A set grows in tiles of this many limbs, which stay in the first-level cache.
const TILE_LIMBS: usize = 1024;

/// A set with this many limbs for each member grows faster member by member.
const SPARSE_LIMBS: usize = 16;

/// A set of syndromes, with one bit for each.
pub(crate) struct SyndromeSet {
    limbs: Aligned<u64>,
}

impl SyndromeSet {
    /// What a set of syndromes of `syndrome_len` bits allocates.
    pub(crate) fn bytes(syndrome_len: usize) -> f64 {
        two_to(syndrome_len) / 8.0 + (16 * LINE_LIMBS) as f64
    }

    pub(crate) fn new(syndrome_len: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut limbs = Aligned::zeros((1_usize << syndrome_len.saturating_sub(6)).max(LINE_LIMBS));
        members
            .into_iter()
            .for_each(|member| limbs[member / 64] |= 1 << (member % 64));
        Self { limbs }
    }

    pub(crate) fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    pub(crate) fn limbs_mut(&mut self) -> &mut [u64] {
        &mut self.limbs
    }

    /// Becomes `inner`, which has `inner_size` members, and all their sums with one of `columns`.
    /// Returns the new size.
    pub(crate) fn grow_from(
        &mut self,
        instruction_set: InstructionSet,
        inner: &Self,
        inner_size: u64,
        columns: &[u64],
        resources: &Resources,
    ) -> Result<u64> {
        if inner_size <= (self.limbs.len() / SPARSE_LIMBS) as u64 {
            return Ok(inner_size + self.grow_by_members(inner, columns, resources)?);
        }
        let size = AtomicU64::new(0);
        parallel::try_for_each(
            self.limbs.chunks_mut(TILE_LIMBS).enumerate(),
            |(index, tile)| {
                let members = dispatch!(instruction_set, simd => grow_tile(simd, tile, index, inner, columns));
                size.fetch_add(members, Ordering::Relaxed);
                resources.check_cancelled()
            },
        )?;
        Ok(size.into_inner())
    }

    /// Returns how many members are new.
    fn grow_by_members(
        &mut self,
        inner: &Self,
        columns: &[u64],
        resources: &Resources,
    ) -> Result<u64> {
        let (limbs, mut added) = (&mut *self.limbs, 0);
        limbs.copy_from_slice(&inner.limbs);
        for member in packed::ones(&inner.limbs) {
            resources.check_cancelled()?;
            for &column in columns {
                let sum = member ^ column as usize;
                added += u64::from(!packed::bit(limbs, sum));
                limbs[sum / 64] |= 1 << (sum % 64);
            }
        }
        Ok(added)
    }
}

/// Makes `tile` the part number `index` of the grown set, and returns its size.
///
/// Adding a column exchanges tiles, vectors in a tile, bytes in a vector and bits in a byte. The
/// last is the dearest, so it is done to the tile, once for all columns that move bits alike.
#[inline(always)]
fn grow_tile<S: Simd>(
    simd: S,
    tile: &mut [u64],
    index: usize,
    inner: &SyndromeSet,
    columns: &[u64],
) -> u64 {
    let len = tile.len();
    let inner_tile = |index: usize| &inner.limbs[index * len..][..len];
    tile.copy_from_slice(inner_tile(index));
    // A Gray code: the bits pass through each of their eight orders, and back to the first.
    let mut bit_offset = 0;
    for step in [1, 2, 1, 4, 1, 2, 1, 4] {
        for &column in columns {
            if column % 8 == bit_offset {
                let byte_offset = (column / 8) as usize;
                let source = inner_tile(index ^ (byte_offset / (8 * len)));
                unite(simd, tile, source, byte_offset % (8 * len));
            }
        }
        if tile.iter().all(|&limb| limb == u64::MAX) {
            break;
        }
        exchange_bits(tile, step);
        bit_offset ^= step;
    }
    packed::weight(tile) as u64
}

/// Adds the members of byte i ^ `byte_offset` of `source` to byte i of `target`.
#[inline(always)]
fn unite<S: Simd>(simd: S, target: &mut [u64], source: &[u64], byte_offset: usize) {
    let lanes = S::u64s::LEN;
    let (targets, sources) = (
        target.as_chunks_mut::<LINE_LIMBS>().0,
        source.as_chunks::<LINE_LIMBS>().0,
    );
    let (line_offset, byte_offset) = (
        byte_offset / (8 * LINE_LIMBS),
        byte_offset % (8 * LINE_LIMBS),
    );
    let limb_offset = byte_offset / (8 * lanes) * lanes;
    let bytes = exchange_indices(simd, byte_offset % (8 * lanes));
    for (line, target) in targets.iter_mut().enumerate() {
        let source = &sources[line ^ line_offset];
        for (index, target) in target.chunks_exact_mut(lanes).enumerate() {
            let mut moved =
                S::u64s::from_slice(simd, &source[(index * lanes) ^ limb_offset..][..lanes]);
            if byte_offset != 0 {
                moved = moved.swizzle_dyn(bytes);
            }
            (moved | S::u64s::from_slice(simd, target)).store_slice(target);
        }
    }
}

/// Moves bit i of each limb to bit i ^ `step`, which is a power of 2.
#[inline(always)]
fn exchange_bits(limbs: &mut [u64], step: u64) {
    let low_bits = u64::MAX / ((1 << step) + 1);
    for limb in limbs {
        *limb = (*limb & low_bits) << step | (*limb >> step) & low_bits;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_grows_sparse_dense_and_full_sets() {
        for syndrome_len in [2, 9, 18] {
            let count = 1_usize << syndrome_len;
            let scattered = (1..24).map(|index: u64| (index * index * 0x9e37_79b9) >> 7);
            let units = (0..syndrome_len).map(|bit| 1 << bit);
            let columns: Vec<u64> = scattered
                .chain(units)
                .map(|column| column % count as u64)
                .collect();
            let mut members = vec![0];
            while members.len() < count {
                let mut is_reached = vec![false; count];
                for &member in &members {
                    for &column in columns.iter().chain(&[0]) {
                        is_reached[member ^ column as usize] = true;
                    }
                }
                let (inner, inner_size) = (
                    SyndromeSet::new(syndrome_len, members.clone()),
                    members.len(),
                );
                members = (0..count)
                    .filter(|&syndrome| is_reached[syndrome])
                    .collect();
                for instruction_set in InstructionSet::every() {
                    let mut grown = SyndromeSet::new(syndrome_len, [1]);
                    let size = grown
                        .grow_from(
                            instruction_set,
                            &inner,
                            inner_size as u64,
                            &columns,
                            &Resources::new(),
                        )
                        .unwrap();
                    assert_eq!(size, members.len() as u64);
                    assert!(packed::ones(grown.limbs()).eq(members.iter().copied()));
                }
            }
        }
    }
}
