//! The searches' random generator. It uses only raw words, which no release of `rand` changes.

use rand::Rng;
use rand::rngs::ChaCha8Rng;

use crate::gf2::packed::low_mask;
use crate::random::{Purpose, generator};

pub(super) struct SearchRng(ChaCha8Rng);

impl SearchRng {
    pub(super) fn new(seed: u64, round: u64, job: usize) -> Self {
        Self(generator(seed, Purpose::Design, round, job as u64))
    }

    /// A number from 0 to `bound` − 1.
    pub(super) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    pub(super) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub(super) fn bits(&mut self, count: usize) -> u32 {
        (self.0.next_u64() & low_mask(count)) as u32
    }

    /// The list must not be empty.
    pub(super) fn pick<'a, T>(&mut self, list: &'a [T]) -> &'a T {
        &list[self.below(list.len())]
    }

    /// A number from `least` to `most`, with each doubling about as likely as the next.
    pub(super) fn log_uniform(&mut self, least: usize, most: usize) -> usize {
        let ratio = (most + 1) as f64 / least as f64;
        let drawn = least as f64 * libm::pow(ratio, self.fraction());
        (drawn as usize).clamp(least, most)
    }

    /// Exponential, with mean 1.
    pub(super) fn exponential(&mut self) -> f64 {
        -libm::log(1.0 - self.fraction())
    }

    /// Uniform on [0, 1).
    fn fraction(&mut self) -> f64 {
        f64::from(self.bits(32)) / (1_u64 << 32) as f64
    }
}
