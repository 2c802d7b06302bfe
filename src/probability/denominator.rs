use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Pow, ToPrimitive, Zero};

use crate::support::pair::Pair;

/// A denominator that many probabilities share.
///
/// It is usually a high power of a small number. Knowing that number turns reduction into a few
/// short divisions, where a general gcd would take milliseconds.
#[derive(Debug)]
pub(crate) struct Denominator {
    value: BigUint,
    /// A multiple of every prime that divides `value`.
    primes: BigUint,
}

impl Denominator {
    pub(crate) fn new(value: BigUint) -> Arc<Self> {
        Arc::new(Self {
            primes: value.clone(),
            value,
        })
    }

    /// The product of each base raised to its exponent.
    pub(crate) fn from_powers(powers: &[(&BigUint, usize)]) -> Arc<Self> {
        Arc::new(Self {
            value: powers
                .iter()
                .map(|&(base, exponent)| Pow::pow(base, exponent))
                .product(),
            primes: powers.iter().map(|&(base, _)| base).product(),
        })
    }

    pub(crate) fn times(&self, other: &Self) -> Arc<Self> {
        Arc::new(Self {
            value: &self.value * &other.value,
            primes: &self.primes * &other.primes,
        })
    }

    pub(crate) fn power(&self, exponent: usize) -> Arc<Self> {
        Arc::new(Self {
            value: Pow::pow(&self.value, exponent),
            primes: self.primes.clone(),
        })
    }

    pub(crate) fn value(&self) -> &BigUint {
        &self.value
    }

    /// The numerator and denominator of `numerator / self` in lowest terms.
    pub(crate) fn reduce(&self, numerator: &BigUint) -> (BigUint, BigUint) {
        if numerator.is_zero() {
            return (BigUint::zero(), BigUint::one());
        }
        let (mut numerator, mut denominator) = (numerator.clone(), self.value.clone());
        let mut primes = self.primes.clone();
        loop {
            let shared = gcd(&numerator, &primes);
            let shared = gcd(&denominator, &shared);
            if shared.is_one() {
                return (numerator, denominator);
            }
            numerator /= &shared;
            denominator /= &shared;
            // Squaring removes a high power in few rounds.
            primes = &shared * &shared;
        }
    }
}

/// Lehmer's method: Euclid's steps run on the leading digits alone for as long as those settle the
/// quotients, and are then applied to the whole numbers at once. `num_integer` takes one bit at a
/// time, which is seconds for the fractions of a long word.
fn gcd(any: &BigUint, positive: &BigUint) -> BigUint {
    const LEADING_BITS: u64 = 124;
    let (mut larger, mut smaller) = (BigInt::from(positive.clone()), BigInt::from(any % positive));
    while smaller.bits() > LEADING_BITS {
        let shift = larger.bits() - LEADING_BITS;
        let leading = |number: &BigInt| (number >> shift).to_i128().unwrap_or_default();
        let (mut high, mut low) = (leading(&larger), leading(&smaller));
        // The two numbers become a · larger + b · smaller and c · larger + d · smaller.
        let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1_i128];
        while low + c > 0 && low + d > 0 && (high + a) / (low + c) == (high + b) / (low + d) {
            let quotient = (high + a) / (low + c);
            [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
            (high, low) = (low, high - quotient * low);
        }
        (larger, smaller) = match b {
            0 => (smaller.clone(), larger % smaller),
            _ => (&larger * a + &smaller * b, larger * c + smaller * d),
        };
    }
    let [larger, smaller] = [larger, smaller].map_both(|number| number.into_parts().1);
    if smaller.is_zero() {
        return larger;
    }
    (larger % &smaller).gcd(&smaller)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_divisor_is_that_of_the_binary_method() {
        let number = |base: u32, exponent: u32| BigUint::from(base).pow(exponent) + exponent;
        let mut fibonacci = (BigUint::one(), BigUint::one());
        for exponent in 0..200 {
            fibonacci = (
                &fibonacci.0 * 2_u8 + &fibonacci.1,
                fibonacci.0 + fibonacci.1,
            );
            let shared = number(7, exponent % 90);
            for (left, right) in [
                (number(3, 5 * exponent), number(5, 3 * exponent)),
                (number(2, 9 * exponent), number(2, exponent)),
                (number(11, exponent), number(11, exponent) + 1_u8),
                (BigUint::zero(), number(3, exponent)),
                fibonacci.clone(),
            ] {
                let (left, right) = (left * &shared, right * &shared);
                assert_eq!(gcd(&left, &right), left.gcd(&right));
            }
        }
    }
}
