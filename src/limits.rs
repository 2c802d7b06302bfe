//! What a computation may use: fixed limits, a memory budget, and a way to watch or cancel it.
//!
//! Work past a limit is refused before it allocates. A later release may raise a limit, and
//! will not lower one.

mod budget;
mod resources;
mod work;

pub use budget::MemoryBudget;
pub(crate) use budget::two_to;
pub(crate) use resources::Stage;
pub use resources::{CancelToken, Progress, Resources};
pub(crate) use work::{
    STEPS_PER_LIMB, check_big_integer_work, check_fraction_bits, check_fraction_bytes, check_work,
    roc_bytes,
};

use crate::error::{Error, Result};
use crate::support::pair::Pair;

/// The most rows in a matrix, and the most columns in a matrix file.
///
/// In memory a row may be a whole word, of up to [`MAX_SOURCE_LEN`] bits.
pub const MAX_MATRIX_SIDE: usize = 16_384;

/// The most bytes in a matrix file, read or written.
pub const MAX_MATRIX_FILE_BYTES: usize = 64 << 20;

/// The most brackets that may be open at once in a matrix file.
pub const MAX_MATRIX_NESTING: usize = 16;

/// The most bits in a code's word, and so the most that a scheme reads of one block.
pub const MAX_BLOCK_LEN: usize = 4_096;

/// The most bits that a scheme observes over all its blocks, and so the most blocks.
pub const MAX_SOURCE_LEN: usize = 65_536;

/// The most digits in a probability given as text.
pub const MAX_PROBABILITY_DIGITS: usize = 1_000;

/// The largest size of the decimal exponent in a probability given as text.
pub const MAX_PROBABILITY_EXPONENT: usize = 1_000;

/// The most bits in the common denominator of an exact ROC.
///
/// The denominator has about n · log2(d) bits, for n source bits and noise levels with
/// denominator d.
pub const MAX_FRACTION_BITS: usize = 1 << 20;

/// Counting the weights of a code visits at most 2 to this power words, of the code or its dual.
pub const MAX_ENUMERATED_DIMENSION: usize = 36;

/// The most parity checks in a lexicode, whose construction keeps a byte for each coset.
///
/// It falls by one at length 128, and at each doubling after that.
pub const MAX_LEXICODE_REDUNDANCY: usize = 26;

/// One nearest-codeword search, or one likelihood ratio without a table, may be expected to
/// compare at most 2 to this power 64-bit words.
pub const MAX_SEARCH_WORK_EXPONENT: usize = 32;

/// The most bits in a syndrome for which an exact model builds tables, whatever the budget.
pub const MAX_MODEL_SYNDROME_LEN: usize = 31;

/// The most source bits for which every pair (x, y) can be enumerated.
pub const MAX_EXHAUSTIVE_LEN: usize = 14;

/// The most bits that a table encoder reads, and that the optimal decider lists all words of.
pub const MAX_TABLE_SOURCE_LEN: usize = 24;

/// The most bytes in the file of a table encoder.
pub const MAX_TABLE_FILE_BYTES: usize = 512 << 20;

/// One exact optimal decider, or one model of two sensors, may take 2 to this power steps.
///
/// A step updates one entry of a table. An encoder from n bits to k takes n · 2^(n+k) steps for each
/// pass. There are six passes in floats, and one more for every 25 to 50 bits of the two exact
/// denominators, so the count grows with the digits of the laws. In the methods that use big
/// integers, each machine word counts as eight steps. The limit is some minutes of one core.
pub const MAX_EXACT_WORK_EXPONENT: usize = 40;

/// The largest value that a statistic may take.
pub const MAX_STATISTIC: usize = 1 << 22;

/// The most trials under each hypothesis in a simulation.
pub const MAX_TRIALS: u64 = 100_000_000_000_000;

/// The most shards in a run.
pub const MAX_SHARDS: u32 = 1_000_000;

/// The most evaluations in a search for a design.
pub const MAX_EVALUATIONS: u64 = 1_000_000_000_000;

/// The most bytes in a JSON file, saved or loaded.
pub const MAX_JSON_BYTES: usize = 256 << 20;

/// The most digits in one fraction of a JSON file.
pub const MAX_JSON_DIGITS: usize = 1_000_000;

/// Refuses `found` if it is past `limit`.
pub(crate) fn check_limit<T: TryInto<u64> + PartialOrd>(
    what: &'static str,
    found: T,
    limit: T,
    advice: &'static str,
) -> Result<()> {
    if found <= limit {
        return Ok(());
    }
    let [found, limit] = [found, limit].map_both(|value| value.try_into().unwrap_or(u64::MAX));
    Err(Error::LimitExceeded {
        what,
        found,
        limit,
        advice,
    })
}
