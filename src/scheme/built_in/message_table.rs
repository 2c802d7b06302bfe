//! Encodes short blocks with one table look-up, in place of a search and two linear maps.
//!
//! A block is a codeword plus the one word of its coset that is 0 outside the pivots of the parity
//! checks. Its message is the sum of their messages. The first is linear in the block, and the
//! second is listed by syndrome.

use crate::code::{Cosets, LinearCode};
use crate::error::Result;
use crate::gf2::{BitMatrix, LinearMap, all_sums, packed};

/// The table then stays in the second-level cache.
const MAX_REDUNDANCY: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct MessageTable {
    /// From a block to the message of its codeword, and its syndrome from bit `dimension` on.
    to_parts: LinearMap,
    by_syndrome: Vec<u16>,
    dimension: usize,
    message_len: usize,
}

impl MessageTable {
    /// Whether a table would be small and of use.
    pub(super) fn suits(quantizer: &LinearCode, message_len: usize) -> bool {
        quantizer.length() <= 64
            && (1..=MAX_REDUNDANCY).contains(&quantizer.redundancy())
            && message_len <= u16::BITS as usize
    }

    /// `to_message` gives the message of a codeword, and `search_messages` those of any blocks.
    pub(super) fn new(
        quantizer: &LinearCode,
        to_message: &LinearMap,
        search_messages: impl FnOnce(&BitMatrix) -> Result<BitMatrix>,
    ) -> Result<Self> {
        let (length, dimension) = (quantizer.length(), quantizer.dimension());
        // With the pivots last, their bits stay in place and need no look-up.
        let cosets = Cosets::with_last_pivots(quantizer.parity_check());
        let pivot_words = cosets.pivot_words();
        let codewords = cosets
            .columns
            .multiply(&pivot_words)
            .plus(&BitMatrix::identity(length));
        let mut parts = to_message.apply(&codewords).into_limbs();
        for (part, syndrome) in parts.iter_mut().zip(cosets.columns.limbs()) {
            *part |= syndrome << dimension;
        }
        let messages = search_messages(&all_sums(&pivot_words))?;
        Ok(Self {
            to_parts: LinearMap::new(BitMatrix::from_limbs(length, parts)),
            by_syndrome: messages
                .limbs()
                .iter()
                .map(|&message| message as u16)
                .collect(),
            dimension,
            message_len: messages.column_count(),
        })
    }

    pub(super) fn messages(&self, blocks: &BitMatrix) -> BitMatrix {
        let by_syndrome = &self.by_syndrome[..];
        let (dimension, mask) = (self.dimension, packed::low_mask(self.message_len));
        let messages = self.to_parts.map_short(blocks, move |parts| {
            parts & mask ^ u64::from(by_syndrome[(parts >> dimension) as usize])
        });
        BitMatrix::from_limbs(self.message_len, messages)
    }
}
