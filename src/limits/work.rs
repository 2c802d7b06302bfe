//! Refuses exact work that would take too long.
//!
//! Every long computation is guarded in the same four steps.
//!
//! 1. It estimates its steps and its bytes, before it allocates.
//! 2. It hands the verdict on the steps to `MemoryBudget::check_with_limits`, with the bytes.
//! 3. It passes `Resources::holding` on to its parts, so that their tables count beside its own, and
//!    asks `MemoryBudget::thread_count` how many threads have room.
//! 4. It calls `Stage::try_advance` or `Resources::check_cancelled` several times a second.

use num_bigint::BigUint;

use super::{MAX_EXACT_WORK_EXPONENT, MAX_FRACTION_BITS, check_limit};
use crate::error::Result;

/// One step on a limb of a big integer takes about as long as this many on the entries of a table.
pub(crate) const STEPS_PER_LIMB: f64 = 8.0;

/// Refuses fractions over `scale`^len that would be too long, and gives their number of bits.
pub(crate) fn check_fraction_bits(scale: &BigUint, len: usize) -> Result<u64> {
    let bits = scale.bits().saturating_mul(len as u64);
    check_limit(
        "the number of bits in the exact fractions",
        bits,
        MAX_FRACTION_BITS as u64,
        "write the noise levels with fewer digits",
    )?;
    Ok(bits)
}

/// [`check_fraction_bits`] under both hypotheses. It gives the size of one outcome's two masses.
pub(crate) fn check_fraction_bytes([null, alternative]: [&BigUint; 2], len: usize) -> Result<f64> {
    let bits = check_fraction_bits(null, len)? + check_fraction_bits(alternative, len)?;
    Ok(bits as f64 / 8.0)
}

/// About what it takes to build a ROC whose points each have two fractions of `fraction_bytes` in all.
pub(crate) fn roc_bytes(point_count: usize, fraction_bytes: f64) -> f64 {
    /// A point, its chance of drawing lots, and the lists that it is made from.
    const POINT_BYTES: f64 = 256.0;
    point_count as f64 * (POINT_BYTES + fraction_bytes)
}

/// [`check_work`] for steps on the limbs of big integers, which no vector unit shares.
pub(crate) fn check_big_integer_work(limb_steps: f64) -> Result<()> {
    check_work(STEPS_PER_LIMB * limb_steps)
}

/// Refuses an exact method that would take too many steps.
pub(crate) fn check_work(steps: f64) -> Result<()> {
    check_limit(
        "log2 of the number of steps for the exact errors",
        libm::log2(steps).ceil() as usize,
        MAX_EXACT_WORK_EXPONENT,
        "read or send fewer bits (for a table, 30 in all), write long laws with fewer digits, or \
         simulate a decider",
    )
}
