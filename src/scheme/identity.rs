//! Two ways to tell parts apart: a fingerprint, which stored reports hold, and a provenance, which
//! ties a ROC to the statistic that it was computed for.

use std::hash::{DefaultHasher, Hash, Hasher};

/// The 128-bit FNV-1a hash of some words. Stored reports hold it, so it must never change.
pub(crate) fn fingerprint(words: impl IntoIterator<Item = u64>) -> String {
    const OFFSET: u128 = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;
    const PRIME: u128 = (1 << 88) + 0x13b;
    let bytes = words.into_iter().flat_map(u64::to_le_bytes);
    format!(
        "{:032x}",
        bytes.fold(OFFSET, |hash, byte| (hash ^ u128::from(byte))
            .wrapping_mul(PRIME))
    )
}

/// A hash of all that decides a built-in statistic's errors. It is never stored.
///
/// No other crate can name this type, so a user's statistic has none and is taken on trust.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Provenance(u64);

impl Provenance {
    pub(crate) fn of(parts: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        parts.hash(&mut hasher);
        Self(hasher.finish())
    }
}
