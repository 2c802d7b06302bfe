use std::fmt;
use std::sync::Arc;

use bitvec::prelude::{BitSlice, BitVec};

use super::{Encoder, fingerprint};
use crate::error::{Error, Result, check_len};
use crate::gf2::BitMatrix;
use crate::limits::{MAX_TABLE_SOURCE_LEN, check_limit};

/// Any encoder of up to [`MAX_TABLE_SOURCE_LEN`] bits, as the list of its messages.
///
/// Entry i is the message for the word whose position j is bit j of i. Likewise, position j of a
/// message is bit j of its entry. Messages need not all be used, and a clone is cheap.
/// [`read_table_encoder_as`](crate::io::read_table_encoder_as) reads one from a file.
///
/// ```
/// use hypocode::bitvec::prelude::*;
/// use hypocode::prelude::*;
/// use hypocode::scheme::TableEncoder;
///
/// let majority = TableEncoder::from_fn(3, 1, |x| u64::from(x.count_ones() >= 2))?;
/// assert_eq!(majority, TableEncoder::new([0, 0, 0, 1, 0, 1, 1, 1])?);
/// assert_eq!(majority.encode(bits![1, 0, 1])?, bits![1]);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TableEncoder {
    entries: Arc<[u64]>,
    message_len: usize,
}

impl TableEncoder {
    /// Takes 2^n entries. Messages have as many bits as the largest entry needs, and at least one.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the number of entries is 2, 4, 8 or a higher power of 2,
    /// and [`Error::LimitExceeded`] past [`MAX_TABLE_SOURCE_LEN`].
    pub fn new(entries: impl IntoIterator<Item = u64>) -> Result<Self> {
        let one_too_many = (1 << MAX_TABLE_SOURCE_LEN) + 1;
        let entries: Vec<u64> = entries.into_iter().take(one_too_many).collect();
        let all_bits = entries.iter().fold(1, |bits, entry| bits | entry);
        Self::with_message_len(entries, all_bits.ilog2() as usize + 1)
    }

    /// Calls `message` on each word of `source_len` bits, given as a number.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] past [`MAX_TABLE_SOURCE_LEN`], and [`Error::InvalidArgument`] if a
    /// length is 0, `message_len` is above 64, or a message does not fit in `message_len` bits.
    pub fn from_fn(
        source_len: usize,
        message_len: usize,
        message: impl FnMut(u64) -> u64,
    ) -> Result<Self> {
        let what = "the number of bits that a table reads";
        check_limit(what, source_len, MAX_TABLE_SOURCE_LEN, TOO_LONG)?;
        Self::with_message_len((0..1 << source_len).map(message).collect(), message_len)
    }

    pub(crate) fn with_message_len(entries: Vec<u64>, message_len: usize) -> Result<Self> {
        let count = entries.len();
        Self::check_entry_count(count)?;
        if count < 2 || !count.is_power_of_two() {
            let reason = format!(
                "its length is {count}, which is not a power of 2 from 2 on; give one entry for \
                 each of the 2^n words, with all bits of its message in one number"
            );
            return Err(Error::invalid("table", reason));
        }
        if !(1..=64).contains(&message_len) {
            let reason = format!("a table sends 1 to 64 bits, not {message_len}");
            return Err(Error::invalid("message length", reason));
        }
        let is_too_large = |&entry: &u64| u128::from(entry) >> message_len != 0;
        if let Some(word) = entries.iter().position(is_too_large) {
            let reason = format!(
                "entry {word} is {}, which does not fit in {message_len} bits; raise the message \
                 length",
                entries[word]
            );
            return Err(Error::invalid("table", reason));
        }
        Ok(Self {
            entries: entries.into(),
            message_len,
        })
    }

    pub(crate) fn check_entry_count(count: usize) -> Result<()> {
        let what = "the number of entries in the table so far";
        check_limit(what, count, 1 << MAX_TABLE_SOURCE_LEN, TOO_LONG)
    }

    /// The message for each word.
    pub fn entries(&self) -> &[u64] {
        &self.entries
    }
}

const TOO_LONG: &str = "implement `Encoder` for a longer word, and simulate it";

impl Encoder for TableEncoder {
    fn source_len(&self) -> usize {
        self.entries.len().ilog2() as usize
    }

    fn message_len(&self) -> usize {
        self.message_len
    }

    fn encode(&self, x: &BitSlice) -> Result<BitVec> {
        Ok(self.encode_batch(&BitMatrix::from_word(x))?.word(0))
    }

    fn encode_batch(&self, x: &BitMatrix) -> Result<BitMatrix> {
        check_len("x", self.source_len(), x.column_count())?;
        let messages = x.limbs().iter().map(|&word| self.entries[word as usize]);
        Ok(BitMatrix::from_limbs(self.message_len, messages.collect()))
    }

    fn identity(&self) -> Option<String> {
        let entries = fingerprint(self.entries.iter().copied());
        Some(format!("{self}, entries={entries}"))
    }
}

/// Stored reports hold this text, so it must never change.
impl fmt::Display for TableEncoder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (read, sent) = (self.source_len(), self.message_len);
        formatter.pad(&format!("a table from {read} bits to {sent}"))
    }
}

impl fmt::Debug for TableEncoder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("TableEncoder")
            .field("source_len", &self.source_len())
            .field("message_len", &self.message_len)
            .finish_non_exhaustive()
    }
}
