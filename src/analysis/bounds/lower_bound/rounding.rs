//! The margin that keeps rounding from raising a bound.

/// The largest error is that of ln C(n, j): three values of ln Γ, each below 30,000 and good to a
/// few parts in 10^16.
const ABSOLUTE_MARGIN: f64 = 1e-10;

/// The other errors are a few parts in 10^16 of the logarithm itself.
const RELATIVE_MARGIN: f64 = 1e-14;

/// A value that is not above the true one, from a computed logarithm.
pub(super) fn lowered(logarithm: f64) -> f64 {
    logarithm - margin(logarithm)
}

/// A value that is not below the true one, from a computed logarithm.
pub(super) fn raised(logarithm: f64) -> f64 {
    logarithm + margin(logarithm)
}

fn margin(logarithm: f64) -> f64 {
    if logarithm.is_finite() {
        ABSOLUTE_MARGIN + RELATIVE_MARGIN * logarithm.abs()
    } else {
        0.0
    }
}
