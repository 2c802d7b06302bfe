//! High powers of short polynomials, which is what convolving many blocks comes to.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Pow, Zero};

use crate::code::combinatorics::{add_each, convolve};

/// The product of each polynomial raised to its exponent. No polynomial may be 0.
pub(crate) fn product_of_powers(factors: &[(&[BigUint], usize)]) -> Vec<BigUint> {
    let (mut shift, mut single, mut repeated) = (0, vec![BigUint::one()], Vec::new());
    for &(polynomial, exponent) in factors {
        let zeros = polynomial
            .iter()
            .take_while(|coefficient| coefficient.is_zero())
            .count();
        shift += zeros * exponent;
        match exponent {
            0 => {}
            1 => single = convolve(&single, &polynomial[zeros..]),
            _ => repeated.push((
                polynomial[zeros..]
                    .iter()
                    .cloned()
                    .map(BigInt::from)
                    .collect(),
                exponent,
            )),
        }
    }
    let mut product = vec![BigUint::zero(); shift];
    let powers = by_recurrence(&repeated);
    product.extend(if single == [BigUint::one()] {
        powers
    } else {
        convolve(&single, &powers)
    });
    product
}

/// J. C. P. Miller's method. G = Π fᵢ^eᵢ satisfies D · G′ = E · G with D = Π fᵢ and
/// E = D · Σ eᵢ fᵢ′ / fᵢ, so each coefficient follows from the last few. Constant terms are not 0.
fn by_recurrence(factors: &[(Vec<BigInt>, usize)]) -> Vec<BigUint> {
    let (mut d, mut e) = (vec![BigInt::one()], vec![BigInt::zero()]);
    for (polynomial, exponent) in factors {
        let derivative: Vec<BigInt> = (1..polynomial.len())
            .map(|power| &polynomial[power] * (power * exponent))
            .collect();
        e = convolve(&e, polynomial);
        add_each(&mut e, convolve(&d, &derivative));
        d = convolve(&d, polynomial);
    }
    let degree = factors
        .iter()
        .map(|(polynomial, exponent)| (polynomial.len() - 1) * exponent)
        .sum();
    let mut g: Vec<BigInt> = vec![
        factors
            .iter()
            .map(|(polynomial, exponent)| Pow::pow(&polynomial[0], *exponent))
            .product(),
    ];
    for k in 1..=degree {
        let sum: BigInt = (1..d.len().min(k + 1))
            .map(|i| (&e[i - 1] - &d[i] * (k - i)) * &g[k - i])
            .sum();
        g.push(sum / (&d[0] * k));
    }
    g.into_iter()
        .map(|coefficient| coefficient.into_parts().1)
        .collect()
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
                    product,
                    expected.into_iter().map(BigUint::from).collect::<Vec<_>>()
                );
            }
        }
    }
}
