//! Binomial coefficients and Krawtchouk polynomials.

use std::ops::AddAssign;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use crate::error::Result;
use crate::limits::Resources;

/// C(n, 0) to C(n, n).
pub(crate) fn binomials(n: usize) -> Vec<BigUint> {
    let mut row = vec![BigUint::one()];
    for k in 0..n {
        row.push(&row[k] * (n - k) / (k + 1));
    }
    row
}

/// C(n, 0) to C(n, n) as floats, for costs.
pub(crate) fn approximate_binomials(n: usize) -> Vec<f64> {
    let mut row = vec![1.0];
    for k in 0..n {
        row.push(if 2 * k < n {
            row[k] * (n - k) as f64 / (k + 1) as f64
        } else {
            row[n - k - 1]
        });
    }
    row
}

/// `scale` times K_0(weight) to K_n(weight): the coefficients of (1 − z)^weight (1 + z)^(n − weight).
pub(crate) fn krawtchouk(n: usize, weight: usize, scale: BigInt) -> Vec<BigInt> {
    let mut row = vec![scale];
    for j in 0..n {
        let mut next = &row[j] * (n as i64 - 2 * weight as i64);
        if j > 0 {
            next -= &row[j - 1] * (n - j + 1);
        }
        row.push(next / (j + 1));
    }
    row
}

/// The MacWilliams transform: entry j is 2^−`shift` · Σ_w sums\[w\] · K_j(w), a count.
pub(crate) fn macwilliams(
    sums: Vec<BigInt>,
    shift: usize,
    resources: &Resources,
) -> Result<Vec<BigUint>> {
    let n = sums.len() - 1;
    let mut counts = vec![BigInt::zero(); n + 1];
    for (weight, sum) in sums
        .into_iter()
        .enumerate()
        .filter(|(_, sum)| !sum.is_zero())
    {
        add_each(&mut counts, krawtchouk(n, weight, sum));
        resources.check_cancelled()?;
    }
    let counts = counts.into_iter().map(|count| exact_count(count, shift));
    Ok(counts.collect())
}

/// About the size of one count of words for each weight up to `length`, such as the binomials.
pub(crate) fn counts_bytes(length: usize) -> f64 {
    // The binomials have 0.72 · n bits on average, and each has a header of its own.
    (length + 1) as f64 * (0.09 * length as f64 + 32.0)
}

/// Divides a transform's output by 2^`shift`. Anything but a whole, nonnegative result is a fault
/// in this crate, which must not be printed as a number.
pub(crate) fn exact_count(scaled: BigInt, shift: usize) -> BigUint {
    let is_whole = scaled
        .trailing_zeros()
        .is_none_or(|zeros| zeros >= shift as u64);
    let count = BigUint::try_from(scaled).ok().filter(|_| is_whole);
    count.expect("the inverse transform of counts gives counts") >> shift
}

/// The product of two polynomials, given from the constant term up.
pub(crate) fn convolve<T>(left: &[T], right: &[T]) -> Vec<T>
where
    T: Zero + Clone + AddAssign,
    for<'a> &'a T: std::ops::Mul<Output = T>,
{
    let mut product = vec![T::zero(); (left.len() + right.len()).saturating_sub(1)];
    for (offset, left) in left.iter().enumerate() {
        add_each(
            &mut product[offset..],
            right.iter().map(|right| left * right),
        );
    }
    product
}

/// Adds each term to the sum in its place.
pub(crate) fn add_each<T: AddAssign<U>, U>(sums: &mut [T], terms: impl IntoIterator<Item = U>) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += term;
    }
}
