//! Finds where a condition turns true.
//!
//! Each function takes an end `before` the turn and an end `past` it, and tries neither. It returns
//! the least value that is past the turn.

use std::convert::Infallible;

use num_traits::PrimInt;

/// Bisects whole numbers, with a condition that can fail.
pub(crate) fn try_bisect<T: PrimInt, E>(
    mut before: T,
    mut past: T,
    mut is_past: impl FnMut(T) -> Result<bool, E>,
) -> Result<T, E> {
    while past - before > T::one() {
        let middle = before + ((past - before) >> 1);
        if is_past(middle)? {
            past = middle;
        } else {
            before = middle;
        }
    }
    Ok(past)
}

/// Bisects whole numbers.
pub(crate) fn bisect<T: PrimInt>(before: T, past: T, is_past: impl Fn(T) -> bool) -> T {
    let Ok(least) = try_bisect::<T, Infallible>(before, past, |middle| Ok(is_past(middle)));
    least
}

/// Bisects floats that are not negative. Their bit patterns rise with them, so 63 steps are enough.
pub(crate) fn bisect_floats(before: f64, past: f64, is_past: impl Fn(f64) -> bool) -> f64 {
    let bits = bisect(before.to_bits(), past.to_bits(), |bits| {
        is_past(f64::from_bits(bits))
    });
    f64::from_bits(bits)
}
