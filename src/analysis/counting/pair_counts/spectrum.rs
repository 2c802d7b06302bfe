//! Multiplies the transforms of two sets of syndromes, and sums the products by weight.
//!
//! # The plain algorithm
//! The Walsh-Hadamard transform of a set has one entry for each word u of r bits: the sum of
//! (−1)^(u · s) over the members s. Call it Q for the leaders' syndromes, and F for the other set.
//!
//! 1. Write each set as a table of 2^r zeros and ones.
//! 2. Transform both tables in r *stages*. Stage i replaces each pair of entries (a, b) whose indices
//!    differ in bit i by (a + b, a − b). The stages may come in any order.
//! 3. For each u, add F(u) · Q(u) to the sum for the weight of uH, where H holds the r checks.
//!    `pair_counts` turns these sums into counts. Q alone is summed too, and there may be several F.
//!
//! The tests below do just that. It takes two tables of 2^r integers, which is far from any cache.
//!
//! # What is done faster
//! - **Slices.** A *slice* is all u that share their low six bits. A set holds the 64 syndromes that
//!   differ in those bits as one limb. So for one slice, those six stages turn a limb into one number:
//!   its members that count +1, less those that count −1. With a mask of the 64 signs, that is
//!   popcount(limb XOR mask) − popcount(mask). The table that is left is 64 times smaller.
//!   Each of the 64 slices reads the whole set, and threads take whole slices.
//! - **Narrow values.** The stages for up to eight of the highest bits come next, while every value still fits
//!   16 bits, so that a vector holds twice as many.
//! - **Blocks.** The other stages act within blocks of consecutive entries. Each block is widened to
//!   32 bits, finished and added to the sums while it is in the first-level cache. So a finished F
//!   is never held. Q is held for one slice, and serves all the sets.

use fearless_simd::prelude::*;

use super::weight_sums::{Classes, WeightSums};
use crate::analysis::Syndromes;
use crate::error::Result;
use crate::gf2::butterfly::{Hadamard, transform, transform_columns};
use crate::gf2::simd::{InstructionSet, dispatch};
use crate::gf2::{Aligned, BitMatrix, Span, SyndromeSet, all_sums};
use crate::limits::{Resources, Stage, two_to};
use crate::support::parallel;

const LIMB_BITS: usize = 6;

/// A limb gives a value of up to 2^6 in size, and each stage can double it.
const NARROW_STAGES: usize = 8;

/// Shorter blocks would save no time.
const MIN_BLOCK_LEN: usize = 1 << 10;

/// The limbs that fill the widest vector with their values.
const BATCH_LIMBS: usize = 32;

/// A set is read at this many places at once, which memory serves faster than a single one.
const STREAMS: usize = 8;

/// Sums over u, indexed by the weight of uH.
///
/// By Parseval's identity Σ |F · Q| ≤ 2^r · √(2^r · leaders) < 2^62, so they cannot overflow.
type Sums = Vec<i64>;

pub(super) struct Spectrum {
    instruction_set: InstructionSet,
    leaders: SyndromeSet,
    /// uH for the low bits of u, one row for each slice, and for the high bits.
    slice_words: BitMatrix,
    high_words: Span,
    classes: Option<Classes>,
    slice_len: usize,
    worker_count: usize,
}

impl Spectrum {
    /// One for each slice.
    pub(super) const MAX_WORKERS: usize = 1 << LIMB_BITS;

    pub(super) fn worker_bytes(syndrome_len: usize) -> f64 {
        // The buffers take about 8 bytes for each entry, and the rest covers the classes.
        10.0 * two_to(syndrome_len.saturating_sub(LIMB_BITS))
    }

    pub(super) fn new(
        instruction_set: InstructionSet,
        syndromes: &Syndromes,
        worker_count: usize,
    ) -> Self {
        let checks = &syndromes.cosets.checks.basis;
        let low_bits = checks.row_count().min(LIMB_BITS);
        Self {
            instruction_set,
            leaders: SyndromeSet::new(
                checks.row_count(),
                syndromes.leaders.iter().map(|&leader| leader as usize),
            ),
            slice_words: all_sums(&checks.select_rows(0..low_bits)),
            high_words: Span::new(&checks.select_rows(low_bits..checks.row_count())),
            classes: Classes::new(&syndromes.cosets.checks, low_bits),
            slice_len: syndromes.count() >> low_bits,
            worker_count,
        }
    }

    /// Σ Q, and Σ F · Q for each of `sets`.
    pub(super) fn sum_by_weight(
        &self,
        sets: &[SyndromeSet],
        resources: &Resources,
    ) -> Result<(Sums, Vec<Sums>)> {
        let stage = resources.stage("transforming", self.slice_words.row_count() as u64);
        let weight_count = self.slice_words.column_count() + 1;
        let sum_share = |first, totals: &mut [i64]| self.sum_share(first, sets, &stage, totals);
        let totals = parallel::try_sum(
            self.worker_count,
            (sets.len() + 1) * weight_count,
            &sum_share,
        )?;
        let mut totals: Vec<Sums> = totals.chunks(weight_count).map(Vec::from).collect();
        Ok((totals.remove(0), totals))
    }

    /// Adds Σ Q and then each Σ F · Q to `totals`, over one worker's slices.
    fn sum_share(
        &self,
        first_slice: usize,
        sets: &[SyndromeSet],
        stage: &Stage<'_>,
        totals: &mut [i64],
    ) -> Result<()> {
        let instruction_set = self.instruction_set;
        let block_len = (self.slice_len >> NARROW_STAGES)
            .max(MIN_BLOCK_LEN)
            .min(self.slice_len);
        let mut weights = vec![0; self.slice_len];
        // Q on the whole slice, and F on one block.
        let (mut leaders, mut block) = (Aligned::zeros(self.slice_len), Aligned::zeros(block_len));
        let mut narrow = Aligned::zeros(self.slice_len);
        let (leader_totals, set_totals) = totals.split_at_mut(self.slice_words.column_count() + 1);
        let mut sums = WeightSums::new(self.classes.as_ref(), leader_totals.len());

        for slice in (first_slice..self.slice_words.row_count()).step_by(self.worker_count) {
            let slice_word = self.slice_words.packed_row(slice);
            self.high_words
                .distances(instruction_set, slice_word, 0, &mut weights);

            start_slice(
                instruction_set,
                &self.leaders,
                slice,
                &mut narrow,
                block_len,
            );
            block.fill(1);
            for start in (0..self.slice_len).step_by(block_len) {
                let leaders = &mut leaders[start..][..block_len];
                finish_block(instruction_set, &narrow[start..], leaders);
                sums.add_block(instruction_set, &weights, start, [&block, leaders]);
            }
            sums.empty_into(&weights, leader_totals);

            for (set, totals) in sets.iter().zip(set_totals.chunks_mut(leader_totals.len())) {
                stage.check_cancelled()?;
                start_slice(instruction_set, set, slice, &mut narrow, block_len);
                for start in (0..self.slice_len).step_by(block_len) {
                    finish_block(instruction_set, &narrow[start..], &mut block);
                    sums.add_block(
                        instruction_set,
                        &weights,
                        start,
                        [&block, &leaders[start..]],
                    );
                }
                sums.empty_into(&weights, totals);
            }
            stage.try_advance(1)?;
        }
        Ok(())
    }
}

/// Does the stages within limbs, and those between blocks.
fn start_slice(
    instruction_set: InstructionSet,
    set: &SyndromeSet,
    slice: usize,
    values: &mut [i16],
    block_len: usize,
) {
    // The members at these bits of a limb count as −1, and the others as 1.
    let negative = (0..64).fold(0_u64, |mask, bit: usize| {
        mask | u64::from((bit & slice).count_ones() % 2) << bit
    });
    let excess = negative.count_ones() as i16;
    if values.len() < STREAMS * BATCH_LIMBS {
        for (value, limb) in values.iter_mut().zip(set.limbs()) {
            *value = (limb ^ negative).count_ones() as i16 - excess;
        }
        return;
    }
    let (batches, targets) = (set.limbs().as_chunks().0, values.as_chunks_mut().0);
    let stream_len = targets.len() / STREAMS;
    dispatch!(instruction_set, simd => for step in 0..targets.len() {
        let batch = step % STREAMS * stream_len + step / STREAMS;
        signed_counts(simd, &batches[batch], negative, &mut targets[batch]);
    });
    transform_columns(instruction_set, values, block_len, Hadamard);
}

/// The ones of each limb outside `negative`, less those inside it.
#[inline(always)]
fn signed_counts<S: Simd>(
    simd: S,
    limbs: &[u64; BATCH_LIMBS],
    negative: u64,
    values: &mut [i16; BATCH_LIMBS],
) {
    let lanes = S::u64s::LEN;
    let batches = values
        .chunks_exact_mut(4 * lanes)
        .zip(limbs.chunks_exact(4 * lanes));
    for (values, limbs) in batches {
        let mut counts = [S::u64s::splat(simd, 0); 4];
        for (index, count) in counts.iter_mut().enumerate() {
            *count = (S::u64s::from_slice(simd, &limbs[index * lanes..][..lanes]) ^ negative)
                .count_ones();
        }
        let (low, high) = (
            counts[0].relaxed_narrow(counts[1]),
            counts[2].relaxed_narrow(counts[3]),
        );
        let counts: S::i16s = low.relaxed_narrow(high).bitcast();
        (counts - negative.count_ones() as i16).store_slice(values);
    }
}

/// Does the stages within the block that `narrow` starts with.
fn finish_block(instruction_set: InstructionSet, narrow: &[i16], block: &mut [i32]) {
    dispatch!(instruction_set, _ => for (wide, &value) in block.iter_mut().zip(narrow) {
        *wide = value.into();
    });
    transform(instruction_set, block, Hadamard);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::LinearCode;

    /// The Walsh-Hadamard transform of a set, one pair at a time.
    fn naive_transform(count: usize, members: &[usize]) -> Vec<i64> {
        let mut values = vec![0; count];
        members.iter().for_each(|&member| values[member] = 1);
        for bit in (0..count.ilog2()).map(|bit| 1 << bit) {
            for low in (0..count).filter(|low| low & bit == 0) {
                let (first, second) = (values[low], values[low | bit]);
                (values[low], values[low | bit]) = (first + second, first - second);
            }
        }
        values
    }

    #[test]
    fn sums_are_their_definition_with_and_without_classes() {
        for (length, dimension, has_classes) in
            [(7, 2, false), (27, 9, false), (20, 2, true), (21, 0, true)]
        {
            let subcode = LinearCode::random(length, dimension, 1).unwrap();
            let mut syndromes = Syndromes::new(
                &LinearCode::random(length, length, 1).unwrap(),
                &subcode,
                &Resources::new(),
            )
            .unwrap();
            let count = syndromes.count();
            let leaders: Vec<usize> = (0..count).step_by(29).collect();
            syndromes.leaders = leaders.iter().map(|&leader| leader as u32).collect();
            // Its first half is full, which takes the 16-bit values far.
            let members: Vec<usize> = (0..count)
                .filter(|&syndrome| syndrome < count / 2 || syndrome % 11 > 0)
                .collect();

            let (q, f) = (
                naive_transform(count, &leaders),
                naive_transform(count, &members),
            );
            let mut expected = (vec![0; length + 1], vec![vec![0; length + 1]]);
            for (u, word) in all_sums(&syndromes.cosets.checks.basis)
                .limbs()
                .iter()
                .enumerate()
            {
                expected.0[word.count_ones() as usize] += q[u];
                expected.1[0][word.count_ones() as usize] += f[u] * q[u];
            }
            let sets = [SyndromeSet::new(subcode.redundancy(), members)];
            for instruction_set in InstructionSet::every() {
                let spectrum = Spectrum::new(instruction_set, &syndromes, 3);
                assert_eq!(spectrum.classes.is_some(), has_classes);
                assert_eq!(
                    spectrum.sum_by_weight(&sets, &Resources::new()).unwrap(),
                    expected
                );
            }
        }
    }
}
