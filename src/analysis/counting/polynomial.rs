//! High powers of short polynomials, which is what convolving many blocks comes to.

use std::collections::VecDeque;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Pow, Zero};

use crate::code::combinatorics::{add_each, convolve};

/// The coefficients of the product of each polynomial raised to its exponent, from the constant term
/// up. No polynomial may be 0. Only the last few coefficients are held at a time.
pub(crate) fn product_of_powers(
    factors: &[(&[BigUint], usize)],
) -> impl Iterator<Item = BigUint> + use<> {
    let (mut shift, mut single, mut repeated) = (0, vec![BigUint::one()], Vec::new());
    for &(polynomial, exponent) in factors {
        let zeros = polynomial
            .iter()
            .take_while(|coefficient| coefficient.is_zero())
            .count();
        shift += zeros * exponent;
        let rest = &polynomial[zeros..];
        match exponent {
            0 => {}
            1 => single = convolve(&single, rest),
            _ => repeated.push((rest.iter().cloned().map(BigInt::from).collect(), exponent)),
        }
    }
    let powers = by_recurrence(&repeated);
    let product: Box<dyn Iterator<Item = BigUint>> = if repeated.is_empty() {
        Box::new(single.into_iter())
    } else if single == [BigUint::one()] {
        Box::new(powers)
    } else {
        Box::new(times(single, powers))
    };
    std::iter::repeat_n(BigUint::zero(), shift).chain(product)
}

/// J. C. P. Miller's method. G = Π fᵢ^eᵢ satisfies D · G′ = E · G with D = Π fᵢ and
/// E = D · Σ eᵢ fᵢ′ / fᵢ, so each coefficient follows from the last few. Constant terms are not 0.
fn by_recurrence(factors: &[(Vec<BigInt>, usize)]) -> impl Iterator<Item = BigUint> + use<> {
    let (mut d, mut e) = (vec![BigInt::one()], vec![BigInt::zero()]);
    let (mut degree, mut constant) = (0, BigInt::one());
    for (polynomial, exponent) in factors {
        let derivative: Vec<BigInt> = (1..polynomial.len())
            .map(|power| &polynomial[power] * (power * exponent))
            .collect();
        e = convolve(&e, polynomial);
        add_each(&mut e, convolve(&d, &derivative));
        d = convolve(&d, polynomial);
        degree += (polynomial.len() - 1) * exponent;
        constant *= Pow::pow(&polynomial[0], *exponent);
    }
    // Rounded scores leave most terms 0.
    let is_used = |&lag: &usize| !(d[lag].is_zero() && e[lag - 1].is_zero());
    let lags: Vec<usize> = (1..d.len()).filter(is_used).collect();

    // Entry i is the coefficient that came i + 1 places before.
    let mut earlier: VecDeque<BigInt> = VecDeque::new();
    (0..=degree).map(move |k| {
        let coefficient = if k == 0 {
            std::mem::take(&mut constant)
        } else {
            let mut sum = BigInt::zero();
            for &lag in &lags[..lags.partition_point(|&lag| lag <= k)] {
                if !earlier[lag - 1].is_zero() {
                    // In this order the long term's memory is reused.
                    sum = (&e[lag - 1] - &d[lag] * (k - lag)) * &earlier[lag - 1] + sum;
                }
            }
            sum / (&d[0] * k)
        };
        earlier.push_front(coefficient.clone());
        earlier.truncate(d.len());
        coefficient.into_parts().1
    })
}

/// The product of a short polynomial and a long one.
fn times(
    short: Vec<BigUint>,
    long: impl Iterator<Item = BigUint>,
) -> impl Iterator<Item = BigUint> {
    let mut latest = VecDeque::new();
    let padding = std::iter::repeat_n(BigUint::zero(), short.len() - 1);
    long.chain(padding).map(move |coefficient| {
        latest.push_front(coefficient);
        latest.truncate(short.len());
        let terms = short.iter().zip(&latest);
        terms.map(|(short, long)| short * long).sum()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_multiplying_out() {
        let polynomials: [&[u32]; 5] = [&[3, 1], &[0, 0, 2, 5], &[7], &[1, 0, 4, 0], &[0, 1]];
        for (left, right) in polynomials
            .iter()
            .flat_map(|left| polynomials.map(|right| (*left, right)))
        {
            for (left_exponent, right_exponent) in [(0, 0), (1, 1), (0, 3), (5, 1), (4, 6)] {
                let mut expected = vec![1_u128];
                for factor in std::iter::repeat_n(left, left_exponent)
                    .chain(std::iter::repeat_n(right, right_exponent))
                {
                    let term = |k: usize| {
                        (0..=k)
                            .filter_map(|i| {
                                Some(expected.get(k - i)? * u128::from(*factor.get(i)?))
                            })
                            .sum()
                    };
                    expected = (0..expected.len() + factor.len() - 1).map(term).collect();
                }
                let big = |polynomial: &[u32]| {
                    polynomial
                        .iter()
                        .map(|&value| value.into())
                        .collect::<Vec<BigUint>>()
                };
                let product = product_of_powers(&[
                    (&big(left), left_exponent),
                    (&big(right), right_exponent),
                ]);
                assert_eq!(
                    product.collect::<Vec<_>>(),
                    expected.into_iter().map(BigUint::from).collect::<Vec<_>>()
                );
            }
        }
    }
}
