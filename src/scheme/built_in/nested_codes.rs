use std::sync::OnceLock;

use super::message_table::MessageTable;
use crate::code::{LinearCode, NearestSearch, SearchMethod};
use crate::error::Result;
use crate::gf2::simd::InstructionSet;
use crate::gf2::{BitMatrix, LinearMap};
use crate::scheme::fingerprint;

/// One block of any built-in scheme: a quantizer C, and the subcode S whose cosets are the bins.
#[derive(Clone, Debug)]
pub(super) struct NestedCodes {
    pub(super) quantizer: LinearCode,
    pub(super) binning: LinearCode,
    pub(super) subcode: LinearCode,
    /// From a codeword of C to the syndrome of its information word.
    pub(super) to_message: LinearMap,
    /// From a message to one codeword of its bin.
    pub(super) to_representative: LinearMap,
    /// The user's choices, where they replace a code's default search.
    pub(super) quantizer_search: Option<NearestSearch>,
    pub(super) receiver_search: Option<NearestSearch>,
    message_table: OnceLock<Option<MessageTable>>,
    fingerprint: OnceLock<String>,
}

impl NestedCodes {
    /// `binning` must have the quantizer's dimension as its length.
    pub(super) fn new(quantizer: LinearCode, binning: LinearCode) -> Self {
        let (generator, checks) = (quantizer.generator(), binning.parity_check());
        Self {
            subcode: LinearCode::from_basis(binning.generator().multiply(generator)),
            to_message: LinearMap::new(generator.right_inverse().multiply(&checks.transpose())),
            to_representative: LinearMap::new(
                checks.right_inverse().transpose().multiply(generator),
            ),
            quantizer,
            binning,
            quantizer_search: None,
            receiver_search: None,
            message_table: OnceLock::new(),
            fingerprint: OnceLock::new(),
        }
    }

    pub(super) fn quantizer_search(&self) -> Result<&NearestSearch> {
        self.quantizer_search
            .as_ref()
            .map_or_else(|| self.quantizer.default_search(), Ok)
    }

    pub(super) fn receiver_search(&self) -> Result<&NearestSearch> {
        self.receiver_search
            .as_ref()
            .map_or_else(|| self.subcode.default_search(), Ok)
    }

    /// The message of each block.
    pub(super) fn messages(&self, blocks: &BitMatrix) -> Result<BitMatrix> {
        if self.quantizer.redundancy() == 0 {
            return Ok(self.to_message.apply(blocks));
        }
        match self.message_table.get_or_init(|| self.new_table()) {
            Some(table) => Ok(table.messages(blocks)),
            None => self.search_messages(blocks),
        }
    }

    /// `None` if the table would be large, slow to fill or of no use.
    fn new_table(&self) -> Option<MessageTable> {
        if !MessageTable::suits(&self.quantizer, self.binning.redundancy())
            || self.quantizer_search().ok()?.method() != SearchMethod::SyndromeTable
        {
            return None;
        }
        let search = |blocks: &BitMatrix| self.search_messages(blocks);
        MessageTable::new(&self.quantizer, &self.to_message, search).ok()
    }

    /// [`messages`](Self::messages), by a search for each block's nearest codeword.
    fn search_messages(&self, blocks: &BitMatrix) -> Result<BitMatrix> {
        let errors = self
            .quantizer_search()?
            .leaders(InstructionSet::current(), blocks)?;
        Ok(self.to_message.apply(&errors.plus(blocks)))
    }

    /// That of the defining matrices. It is kept, because every simulation asks for it and a long
    /// block has megabytes of them.
    pub(super) fn fingerprint(&self) -> &str {
        self.fingerprint.get_or_init(|| {
            let matrices = self.defining_matrices().into_iter();
            fingerprint(matrices.flat_map(BitMatrix::limbs).copied())
        })
    }

    /// The generator and the binning checks fix every message and distance.
    pub(super) fn defining_matrices(&self) -> [&BitMatrix; 2] {
        [self.quantizer.generator(), self.binning.parity_check()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::SearchOptions;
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
                let table = codes.new_table().unwrap();
                assert_eq!(
                    table.messages(&blocks),
                    codes.search_messages(&blocks).unwrap()
                );
            }
        }
    }
}
