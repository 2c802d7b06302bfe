//! Encodes short blocks with one table look-up, in place of a search and two linear maps.
//!
//! A block is a codeword plus the one word of its coset that is 0 outside the pivots of the parity
//! checks. Its message is the sum of their messages. The first is linear in the block, and the
//! second is listed by syndrome.

use super::nested_codes::NestedCodes;
use crate::code::{Cosets, SearchMethod};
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
    /// `None` if the table would be large, slow to fill or of no use.
    pub(super) fn new(codes: &NestedCodes) -> Option<Self> {
        let (length, redundancy) = (codes.quantizer.length(), codes.quantizer.redundancy());
        let dimension = length - redundancy;
        let message_len = codes.binning.redundancy();
        let fits = length <= 64
            && (1..=MAX_REDUNDANCY).contains(&redundancy)
            && message_len <= u16::BITS as usize;
        if !fits || codes.quantizer_search().ok()?.method() != SearchMethod::SyndromeTable {
            return None;
        }
        // With the pivots last, their bits stay in place and need no look-up.
        let cosets = Cosets::with_last_pivots(codes.quantizer.parity_check());
        let pivot_words = cosets.pivot_words();
        let codewords = cosets
            .columns
            .multiply(&pivot_words)
            .plus(&BitMatrix::identity(length));
        let mut parts = codes.to_message.apply(&codewords).into_limbs();
        for (part, syndrome) in parts.iter_mut().zip(cosets.columns.limbs()) {
            *part |= syndrome << dimension;
        }
        let messages = codes.search_messages(&all_sums(&pivot_words)).ok()?;
        Some(Self {
            to_parts: LinearMap::new(BitMatrix::from_limbs(length, parts)),
            by_syndrome: messages
                .limbs()
                .iter()
                .map(|&message| message as u16)
                .collect(),
            dimension,
            message_len,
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::{LinearCode, NearestSearch, SearchOptions};
    use crate::gf2::simd::InstructionSet;
    use crate::random::{Lanes, Purpose, generator};

    #[test]
    fn the_table_gives_the_messages_of_the_search() {
        for (length, dimension, sent) in
            [(3, 1, 1), (9, 5, 0), (20, 12, 7), (31, 16, 16), (64, 54, 8)]
        {
            for seed in 0..4 {
                let quantizer = LinearCode::random(length, dimension, seed).unwrap();
                // Reversing the positions moves the pivots of a systematic matrix.
                let reversed = quantizer
                    .permuted(&(0..length).rev().collect::<Vec<_>>())
                    .unwrap();
                let quantizer = if seed % 2 == 0 { quantizer } else { reversed };
                let options = SearchOptions::new().method(SearchMethod::SyndromeTable);
                let search = NearestSearch::new(&quantizer, options).unwrap();
                let binning = LinearCode::random(dimension, dimension - sent, seed).unwrap();
                let mut codes = NestedCodes::new(quantizer, binning);
                codes.quantizer_search = Some(search);

                let mut lanes = Lanes::seeded_by(&mut generator(seed, Purpose::Trials, 0, 0));
                let blocks = lanes.uniform_words(InstructionSet::current(), 200, length);
                let table = MessageTable::new(&codes).unwrap();
                assert_eq!(
                    table.messages(&blocks),
                    codes.search_messages(&blocks).unwrap()
                );
            }
        }
    }
}
