//! Big masses from their residues, by the Chinese remainder theorem.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use crate::analysis::Law;
use crate::analysis::outcomes::parts::passes::PassLaw;

/// The bits in each modulus, for a law of one pair that has been scaled to whole numbers.
///
/// Small entries leave room for a larger modulus. Large ones are themselves reduced by it.
fn modulus_bits(pair: &Law) -> u64 {
    let entry_bits = pair.denominator.value().bits();
    PassLaw::PRODUCT_BITS - entry_bits.min(PassLaw::PRODUCT_BITS.div_ceil(2))
}

/// Enough moduli for any mass of `len` pairs. Each is more than half of 2^`modulus_bits`.
pub(super) fn modulus_count(pair: &Law, len: usize) -> u64 {
    (pair.denominator.value().bits() * len as u64).div_ceil(modulus_bits(pair) - 1)
}

/// Numbers that are known modulo the product of the moduli so far.
pub(super) struct Remainders {
    numbers: Vec<BigUint>,
    product: BigUint,
    modulus: u64,
}

impl Remainders {
    pub(super) fn new(pair: &Law, count: usize) -> Self {
        Self {
            numbers: vec![BigUint::zero(); count],
            product: BigUint::one(),
            modulus: 1 << modulus_bits(pair),
        }
    }

    /// Moves to the next modulus that shares no factor with the earlier ones, and gives the law
    /// modulo it. There is none once numbers up to `largest` are known.
    pub(super) fn next_law(&mut self, pair: &Law, largest: &BigUint) -> Option<PassLaw> {
        if self.product > *largest {
            return None;
        }
        self.modulus -= 1;
        while self.residue(&self.product).gcd(&self.modulus) != 1 {
            self.modulus -= 1;
        }
        let entries = std::array::from_fn(|index| self.residue(&pair.masses[index]));
        Some(PassLaw::modulo(entries, self.modulus))
    }

    /// Takes in what each number is congruent to, modulo the present modulus.
    pub(super) fn learn(&mut self, congruents: &[i128]) {
        let modulus = i128::from(self.modulus);
        let product = i128::from(self.residue(&self.product));
        let inverse = product.extended_gcd(&modulus).x;
        for (index, congruent) in congruents.iter().enumerate() {
            let shortfall = (congruent - i128::from(self.residue(&self.numbers[index]))) % modulus;
            let steps = (shortfall * inverse).rem_euclid(modulus) as u64;
            self.numbers[index] += &self.product * steps;
        }
        self.product *= self.modulus;
    }

    pub(super) fn into_numbers(self) -> Vec<BigUint> {
        self.numbers
    }

    fn residue(&self, number: &BigUint) -> u64 {
        (number % self.modulus).to_u64().unwrap_or_default()
    }
}
