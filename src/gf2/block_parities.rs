//! The parity of each block of a long word.
//!
//! The plain way cuts each block out and counts its ones, so its cost grows with the number of
//! blocks. This way costs the same for each limb, whatever the width:
//!
//! 1. Replace each bit by the *running parity*, which is the sum of the bits up to it.
//! 2. Gather the running parities at the ends of the blocks.
//! 3. A block's parity is the sum of the value at its end and the value at the end before it.
//!
//! Within a limb, each of the first two steps takes six shifts, by 1, 2, 4, 8, 16 and 32 places. A
//! gathered bit joins the shifts whose lengths add up to the way that it has to go. Vectors do that
//! for several limbs at once, and the parity of all earlier limbs is added afterwards.

use fearless_simd::prelude::*;
use fearless_simd::u64x8;

use super::simd::{InstructionSet, dispatch};
use super::{BitMatrix, packed};

const LANES: usize = 8;
const SHIFTS: usize = u64::BITS.ilog2() as usize;

pub(crate) struct BlockParities {
    masks: Vec<Masks>,
    count: usize,
}

/// Where the blocks lie in [`LANES`] consecutive limbs.
#[derive(Clone, Default)]
struct Masks {
    /// The bits that belong to a parity.
    read: [u64; LANES],
    /// The last such bit of each block.
    ends: [u64; LANES],
    /// The gathered bits that join each shift.
    moving: [[u64; LANES]; SHIFTS],
    /// The places that the gathered bits fill, and their number.
    filled: [u64; LANES],
    filled_len: [usize; LANES],
}

impl BlockParities {
    /// For the first `width` bits of each of `count` blocks of `block_len` bits.
    pub(crate) fn new(width: usize, block_len: usize, count: usize) -> Self {
        let mut all_masks = vec![Masks::default(); (block_len * count).div_ceil(64 * LANES)];
        for position in (0..block_len * count).filter(|position| position % block_len < width) {
            let masks = &mut all_masks[position / (64 * LANES)];
            let (lane, mut place) = (position / 64 % LANES, position % 64);
            masks.read[lane] |= 1 << place;
            if position % block_len + 1 < width {
                continue;
            }
            masks.ends[lane] |= 1 << place;
            let way = place - masks.filled_len[lane];
            for shift in (0..SHIFTS).filter(|shift| way >> shift & 1 == 1) {
                masks.moving[shift][lane] |= 1 << place;
                place -= 1 << shift;
            }
            masks.filled[lane] |= 1 << place;
            masks.filled_len[lane] += 1;
        }
        Self {
            masks: all_masks,
            count,
        }
    }

    /// The parities of each word.
    pub(crate) fn apply(&self, instruction_set: InstructionSet, words: &BitMatrix) -> BitMatrix {
        let mut parities = BitMatrix::blank(words.row_count(), self.count);
        dispatch!(instruction_set, simd => {
            for (word, parities) in words.packed_rows().zip(parities.packed_rows_mut()) {
                self.gather_running_parities(simd, word, parities);
                let mut before = 0;
                for limb in parities {
                    (*limb, before) = (*limb ^ (*limb << 1 | before), *limb >> 63);
                }
            }
        });
        parities.clear_spare_bits();
        parities
    }

    #[inline(always)]
    fn gather_running_parities<S: Simd>(&self, simd: S, word: &[u64], target: &mut [u64]) {
        let (whole, rest) = word.as_chunks::<LANES>();
        let last: [u64; LANES] = std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(0));
        let mut writer = packed::Writer::new(target);
        // The parity of all earlier limbs, in every place.
        let mut earlier = 0;
        for (index, masks) in self.masks.iter().enumerate() {
            let limbs = whole.get(index).unwrap_or(&last);
            let mut running = u64x8::from_slice(simd, limbs) & u64x8::from_slice(simd, &masks.read);
            for shift in 0..SHIFTS {
                running ^= running << (1 << shift);
            }
            let mut gathered = running & u64x8::from_slice(simd, &masks.ends);
            for (shift, moving) in masks.moving.iter().enumerate() {
                let moving = gathered & u64x8::from_slice(simd, moving);
                gathered ^= moving ^ moving >> (1 << shift);
            }
            for lane in 0..LANES {
                let bits = gathered.as_slice()[lane] ^ (earlier & masks.filled[lane]);
                writer.push(bits, masks.filled_len[lane]);
                earlier ^= (running.as_slice()[lane] >> 63).wrapping_neg();
            }
        }
        writer.flush();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Lanes, Purpose, generator};

    #[test]
    fn every_instruction_set_gives_the_parities_of_a_count_bit_by_bit() {
        let mut lanes = Lanes::seeded_by(&mut generator(1, Purpose::Trials, 0, 0));
        for width in (1..=70).chain([128, 600]) {
            for (count, unread, trailing) in [(1, 0, 0), (64, 0, 0), (65, 2, 1), (131, 0, 600)] {
                let block_len = width + unread;
                let len = block_len * count + trailing;
                let words = lanes.uniform_words(InstructionSet::current(), 3, len);
                let expected = BitMatrix::tabulate(3, count, |row, block| {
                    let bits = (0..width).map(|bit| words.entry(row, block * block_len + bit));
                    bits.filter(|&bit| bit).count() % 2 == 1
                });
                let parities = BlockParities::new(width, block_len, count);
                for instruction_set in InstructionSet::every() {
                    assert_eq!(parities.apply(instruction_set, &words), expected);
                }
            }
        }
    }
}
