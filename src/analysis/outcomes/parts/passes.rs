//! The masses of one set of words x beside every y, one slice of y at a time.
//!
//! A slice fixes the high bits of y. Each x puts the chance of its high bits at the entry that its
//! low bits name. One pass for each low position then turns that bit of x into a bit of y:
//! the pair (a, b) becomes (a · P00 + b · P10, a · P01 + b · P11).

use std::ops::Range;

use crate::analysis::outcomes::Scale;
use crate::gf2::butterfly::{Arithmetic, Butterfly, transform};
use crate::gf2::simd::InstructionSet;
use crate::probability::Probability;
use crate::support::logarithm::log_sum;

/// A pass in logarithms costs as much as this many in vectors.
pub(crate) const LOG_PASS_COST: f64 = 64.0;

/// The factors that a pass applies to one pair of bits, in one of three kinds of number that a float can hold.
#[derive(Clone, Copy)]
pub(crate) struct PassLaw {
    /// P(x, y) for 00, 01, 10 and 11.
    entries: [f64; 4],
    numbers: Numbers,
}

#[derive(Clone, Copy)]
enum Numbers {
    Masses(Scale),
    /// Whole numbers modulo this one, which are exact.
    Residues(u64),
}

/// Which words y a table stands for.
#[derive(Clone, Copy)]
pub(crate) struct Slice {
    pub(crate) low_len: usize,
    pub(crate) high_len: usize,
    pub(crate) high_bits: u64,
}

impl PassLaw {
    /// The product of a modulus and an entry must fit this many bits, so that floats stay exact.
    pub(crate) const PRODUCT_BITS: u64 = 51;

    pub(crate) fn new(entries: &[Probability; 4], scale: Scale) -> Self {
        let number = match scale {
            Scale::Linear => Probability::to_f64,
            Scale::Logarithmic => Probability::ln,
        };
        Self {
            entries: entries.each_ref().map(number),
            numbers: Numbers::Masses(scale),
        }
    }

    /// A law that was scaled to whole numbers, and reduced by `modulus`.
    pub(crate) fn modulo(entries: [u64; 4], modulus: u64) -> Self {
        Self {
            entries: entries.map(|entry| entry as f64),
            numbers: Numbers::Residues(modulus),
        }
    }

    /// Fills `table` with Σ P(x, y) over `words`, for each y of the slice.
    pub(crate) fn spread(&self, words: &[u64], slice: Slice, table: &mut [f64]) {
        let instruction_set = InstructionSet::current();
        table.fill(self.zero());
        let chances = self.high_chances(slice);
        let low_mask = table.len() - 1;
        for &word in words {
            let entry = &mut table[word as usize & low_mask];
            *entry = self.add(*entry, chances[(word >> slice.low_len) as usize]);
        }
        match self.numbers {
            Numbers::Masses(Scale::Linear) => transform(instruction_set, table, Pass(self.entries)),
            Numbers::Masses(Scale::Logarithmic) => {
                let len = table.len();
                (0..slice.low_len).for_each(|bit| log_pass(table, 0..len, 1 << bit, self.entries));
            }
            Numbers::Residues(modulus) => {
                let pass = ModularPass {
                    pass: Pass(self.entries),
                    modulus: modulus as f64,
                    reciprocal: 1.0 / modulus as f64,
                };
                transform(instruction_set, table, pass);
            }
        }
    }

    /// The chance of the slice's high bits of y with each value of those of x.
    fn high_chances(&self, slice: Slice) -> Vec<f64> {
        let mut chances = vec![self.one(); 1 << slice.high_len];
        for position in 0..slice.high_len {
            let y = (slice.high_bits >> position & 1) as usize;
            let (beside_zero, beside_one) = chances.split_at_mut(1 << position);
            for (zero, one) in beside_zero.iter_mut().zip(beside_one) {
                *one = self.multiply(*zero, self.entries[0b10 | y]);
                *zero = self.multiply(*zero, self.entries[y]);
            }
        }
        chances
    }

    pub(crate) fn zero(&self) -> f64 {
        match self.numbers {
            Numbers::Masses(Scale::Logarithmic) => f64::NEG_INFINITY,
            _ => 0.0,
        }
    }

    fn one(&self) -> f64 {
        match self.numbers {
            Numbers::Masses(Scale::Logarithmic) => 0.0,
            _ => 1.0,
        }
    }

    /// Residues stay smaller than the modulus, of either sign.
    #[inline(always)]
    pub(crate) fn add(&self, left: f64, right: f64) -> f64 {
        let sum = left + right;
        match self.numbers {
            Numbers::Masses(Scale::Linear) => sum,
            Numbers::Masses(Scale::Logarithmic) => log_sum([left, right]),
            Numbers::Residues(modulus) => {
                let excess = (modulus as f64).copysign(sum);
                std::hint::select_unpredictable(sum.abs() < excess.abs(), sum, sum - excess)
            }
        }
    }

    #[inline(always)]
    fn multiply(&self, left: f64, right: f64) -> f64 {
        match self.numbers {
            Numbers::Masses(Scale::Linear) => left * right,
            Numbers::Masses(Scale::Logarithmic) => left + right,
            Numbers::Residues(modulus) => {
                // The product of a residue and an entry fits `PRODUCT_BITS`.
                ((left * right) as u64 % modulus) as f64
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Pass([f64; 4]);

impl Butterfly<f64> for Pass {
    #[inline(always)]
    fn apply<V: Arithmetic<f64>>(self, zero: V, one: V) -> (V, V) {
        let Self(law) = self;
        (
            zero * law[0b00] + one * law[0b10],
            zero * law[0b01] + one * law[0b11],
        )
    }
}

#[derive(Clone, Copy)]
struct ModularPass {
    pass: Pass,
    modulus: f64,
    reciprocal: f64,
}

impl ModularPass {
    /// Adding this and taking it away rounds a float to a whole number.
    const ROUNDER: f64 = (3_u64 << 51) as f64;

    /// Takes away the nearest multiple of the modulus. Every whole number here is below 2^53.
    #[inline(always)]
    fn reduce<V: Arithmetic<f64>>(self, value: V) -> V {
        let quotient = value * self.reciprocal + Self::ROUNDER + -Self::ROUNDER;
        value - quotient * self.modulus
    }
}

impl Butterfly<f64> for ModularPass {
    #[inline(always)]
    fn apply<V: Arithmetic<f64>>(self, zero: V, one: V) -> (V, V) {
        let (zero, one) = self.pass.apply(zero, one);
        (self.reduce(zero), self.reduce(one))
    }
}

/// One pass in logarithms, over the pairs of entries whose indices differ by `offset`, bitwise.
/// It takes those pairs whose lower index is in `lows`.
pub(crate) fn log_pass(table: &mut [f64], lows: Range<usize>, offset: usize, law: [f64; 4]) {
    for low in lows.filter(|&low| low < low ^ offset) {
        let (zero, one) = (table[low], table[low ^ offset]);
        table[low] = log_sum([zero + law[0b00], one + law[0b10]]);
        table[low ^ offset] = log_sum([one + law[0b11], zero + law[0b01]]);
    }
}
