use fearless_simd::prelude::*;
use fearless_simd::u64x8;
use rand::Rng;

use super::Coin;
use crate::gf2::simd::{InstructionSet, dispatch};
use crate::gf2::{BitMatrix, packed};

/// Fixed, not the CPU's vector width, so that every CPU draws the same words.
const LANES: usize = 8;

/// All 512 bits are usually settled by this digit. Asking sooner costs a mispredicted branch.
const UNCHECKED_DIGITS: u32 = 11;

/// Eight xoshiro256++ generators (Blackman and Vigna) side by side, for drawing whole batches.
pub(crate) struct Lanes {
    state: [[u64; LANES]; 4],
}

impl Lanes {
    pub(crate) fn seeded_by(rng: &mut dyn Rng) -> Self {
        let mut state = [[0; LANES]; 4];
        state.as_flattened_mut().fill_with(|| rng.next_u64());
        Self { state }
    }

    /// `count` words of `len` fair bits.
    pub(crate) fn uniform_words(
        &mut self,
        instruction_set: InstructionSet,
        count: usize,
        len: usize,
    ) -> BitMatrix {
        self.words(instruction_set, Coin::FAIR, count, len)
    }

    /// `count` words of `len` bits, each a flip of `coin`.
    pub(crate) fn words(
        &mut self,
        instruction_set: InstructionSet,
        coin: Coin,
        count: usize,
        len: usize,
    ) -> BitMatrix {
        let mut words = BitMatrix::blank(count, len);
        self.redraw(instruction_set, coin, &mut words);
        words
    }

    /// Replaces each bit of `words` by a flip of `coin`.
    pub(crate) fn redraw(
        &mut self,
        instruction_set: InstructionSet,
        coin: Coin,
        words: &mut BitMatrix,
    ) {
        let len = words.column_count();
        // Short words share a limb: the first part of the batch is drawn, and shifted into the others.
        let sharing = (64 / len.max(1)).max(1);
        let drawn_len = words.limbs().len().div_ceil(sharing);
        let (drawn, rest) = words.limbs_mut().split_at_mut(drawn_len);
        dispatch!(instruction_set, simd => self.fill(simd, coin, drawn));
        if sharing == 1 {
            words.clear_spare_bits();
        } else {
            dispatch!(instruction_set, _ => share_out(drawn, rest, len));
        }
    }

    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, coin: Coin, limbs: &mut [u64]) {
        let Coin::Digits(digits) = coin else {
            return limbs.fill(u64::MAX);
        };
        let mut state = [u64x8::splat(simd, 0); 4];
        for (vector, lanes) in state.iter_mut().zip(&self.state) {
            *vector = u64x8::from_slice(simd, lanes);
        }
        let (whole, rest) = limbs.as_chunks_mut::<LANES>();
        for limbs in whole {
            flip(simd, &mut state, digits).store_slice(limbs);
        }
        if !rest.is_empty() {
            rest.copy_from_slice(&flip(simd, &mut state, digits).as_slice()[..rest.len()]);
        }
        for (vector, lanes) in state.iter().zip(&mut self.state) {
            vector.store_slice(lanes);
        }
    }
}

/// Leaves the first `len` bits of each limb in `drawn`, and moves each further `len` to `rest`.
#[inline(always)]
fn share_out(drawn: &mut [u64], rest: &mut [u64], len: usize) {
    let mask = packed::low_mask(len);
    for (index, part) in rest.chunks_mut(drawn.len().max(1)).enumerate() {
        let shift = (index + 1) * len;
        for (word, limb) in part.iter_mut().zip(&*drawn) {
            *word = limb >> shift & mask;
        }
    }
    for limb in drawn {
        *limb &= mask;
    }
}

/// Compares a uniform number with the coin's digits, for all bits at once and a digit at a time.
#[inline(always)]
fn flip<S: Simd>(simd: S, state: &mut [u64x8<S>; 4], mut digits: u128) -> u64x8<S> {
    let (mut ones, mut open) = (u64x8::splat(simd, 0), u64x8::splat(simd, u64::MAX));
    for index in 0..128 - digits.trailing_zeros() {
        let is_zero = step(state);
        if digits >> 127 == 1 {
            ones |= open & is_zero;
            open &= !is_zero;
        } else {
            open &= is_zero;
        }
        digits <<= 1;
        if index >= UNCHECKED_DIGITS && open.simd_eq(0).all_true() {
            break;
        }
    }
    ones
}

#[inline(always)]
fn step<S: Simd>(state: &mut [u64x8<S>; 4]) -> u64x8<S> {
    let [first, second, third, fourth] = *state;
    let (third, fourth) = (third ^ first, fourth ^ second);
    let sum = first + state[3];
    *state = [
        first ^ fourth,
        second ^ third,
        third ^ (second << 17),
        fourth << 45 | fourth >> 19,
    ];
    (sum << 23 | sum >> 41) + first
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand::rngs::Xoshiro256PlusPlus;

    use super::*;
    use crate::probability::Probability;

    fn lanes() -> Lanes {
        Lanes::seeded_by(&mut Xoshiro256PlusPlus::seed_from_u64(1))
    }

    #[test]
    fn each_lane_is_the_published_generator() {
        let state = lanes().state;
        let words = lanes().uniform_words(InstructionSet::current(), 80, 64);
        for lane in 0..LANES {
            let seed: Vec<u8> = state
                .iter()
                .flat_map(|part| part[lane].to_le_bytes())
                .collect();
            let mut published = Xoshiro256PlusPlus::from_seed(seed.try_into().unwrap());
            for &limb in words.limbs().iter().skip(lane).step_by(LANES) {
                assert_eq!(limb, published.next_u64());
            }
        }
    }

    #[test]
    fn biased_bits_compare_a_uniform_number_with_the_odds() {
        let coin = Coin::new(&Probability::new("0.35").unwrap());
        let biased = lanes().words(InstructionSet::current(), coin, LANES, 64);
        let fair = lanes().uniform_words(InstructionSet::current(), 40 * LANES, 64);
        for (lane, position) in
            (0..LANES).flat_map(|lane| (0..64).map(move |position| (lane, position)))
        {
            let zeros = (0..40).filter(|digit| !fair.entry(digit * LANES + lane, position));
            let uniform: f64 = zeros.map(|digit| 0.5_f64.powi(digit as i32 + 1)).sum();
            assert_eq!(biased.entry(lane, position), uniform < 0.35);
        }
    }

    #[test]
    fn every_instruction_set_draws_the_same_words() {
        for (odds, len) in [
            ("0.03", 31),
            ("1/3", 7),
            ("0.5", 64),
            ("1", 65),
            ("0", 9),
            ("0.9", 200),
        ] {
            let coin = Coin::new(&Probability::new(odds).unwrap());
            let portable = lanes().words(InstructionSet::portable(), coin, 101, len);
            for instruction_set in InstructionSet::every() {
                assert_eq!(lanes().words(instruction_set, coin, 101, len), portable);
            }
        }
    }
}
