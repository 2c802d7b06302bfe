//! What a built-in scheme does with words. Internal batches have one row for each block.

use std::borrow::Cow;

use bitvec::prelude::{BitSlice, BitVec};

use super::Scheme;
use crate::error::{Result, check_len};
use crate::gf2::simd::InstructionSet;
use crate::gf2::{BitMatrix, BlockParities, all_sums, packed};
use crate::limits::{MemoryBudget, check_limit, two_to};
use crate::scheme::{Encoder, check_pairs};
use crate::support::pair::Pair;

/// Fewer parities than this are quicker block by block, unless a block is longer than a limb.
const MIN_JOINT_PARITIES: usize = 8;

impl Scheme {
    /// The codeword to which the sensor moves `x`; for several blocks, all of them in a row.
    ///
    /// # Errors
    /// [`Error::WrongLength`](crate::Error::WrongLength) for a word of the wrong length, and
    /// [`Error::SearchOutOfReach`](crate::Error::SearchOutOfReach) if the quantizer is too large.
    pub fn sensor_codeword(&self, x: &BitSlice) -> Result<BitVec> {
        Ok(self
            .sensor_codewords(&BitMatrix::from_word(x))?
            .join_rows(self.block_count)
            .word(0))
    }

    /// The codeword nearest to `y` in the bin that `message` names. A *binning error* is a
    /// difference from [`sensor_codeword`](Self::sensor_codeword).
    ///
    /// # Errors
    /// As for [`sensor_codeword`](Self::sensor_codeword), with the subcode in place of the quantizer.
    pub fn receiver_codeword(&self, message: &BitSlice, y: &BitSlice) -> Result<BitVec> {
        let codewords =
            self.receiver_codewords(&BitMatrix::from_word(message), &BitMatrix::from_word(y))?;
        Ok(codewords.join_rows(self.block_count).word(0))
    }

    /// The codewords of the bin that one block's message names.
    ///
    /// The message of all zeros names the [subcode](Self::subcode), and the other bins are its cosets.
    ///
    /// ```
    /// use hypocode::bitvec::prelude::*;
    /// use hypocode::prelude::*;
    ///
    /// let scheme = Scheme::quantize_binning(LinearCode::hamming(7)?, LinearCode::repetition(4)?)?;
    /// let mut bin = scheme.bin_codewords(bits![0, 1, 1])?;
    /// bin.sort();
    /// assert_eq!(bin, [bits![0, 1, 1, 1, 0, 0, 1], bits![1, 0, 0, 0, 1, 1, 0]]);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongLength`](crate::Error::WrongLength) for a message of the wrong length, and
    /// [`Error::LimitExceeded`](crate::Error::LimitExceeded) if the list would pass 2 GiB.
    pub fn bin_codewords(&self, message: &BitSlice) -> Result<Vec<BitVec>> {
        let sent = self.binning_code().redundancy();
        check_len("one block's message", sent, message.len())?;
        let generator = self.subcode().generator();
        // Each word is held twice for a time, once in a vector of its own.
        let bytes = two_to(generator.row_count()) * (16 * generator.stride() + 48) as f64;
        let advice = "find the nearest one with `receiver_codeword`";
        let [mebibytes, most] = [bytes, MemoryBudget::default().spare_bytes()]
            .map_both(|bytes| (bytes / two_to(20)).ceil() as u64);
        check_limit(
            "the MiB that a bin's codewords take",
            mebibytes,
            most,
            advice,
        )?;

        let representative = self.representatives(&BitMatrix::from_word(message));
        let mut codewords = all_sums(generator);
        for codeword in codewords.packed_rows_mut() {
            packed::add(codeword, representative.limbs());
        }
        Ok(codewords.rows().collect())
    }

    /// The used bits of each block of each word.
    pub(crate) fn blocks<'a>(
        &self,
        what: &'static str,
        words: &'a BitMatrix,
    ) -> Result<Cow<'a, BitMatrix>> {
        check_len(what, self.source_len(), words.column_count())?;
        Ok(words.split_padded_rows(self.block_count, self.block_len, self.quantizer().length()))
    }

    /// Whole words from the used bits of their blocks, with zeros in all other bits.
    pub(crate) fn words(&self, blocks: BitMatrix) -> BitMatrix {
        blocks
            .join_padded_rows(self.block_count, self.block_len)
            .join_padded_rows(1, self.source_len())
    }

    /// The quantization error q of each block.
    pub(crate) fn quantization_errors(&self, blocks: &BitMatrix) -> Result<BitMatrix> {
        self.codes
            .quantizer_search()?
            .leaders(InstructionSet::current(), blocks)
    }

    pub(crate) fn sensor_codewords(&self, x: &BitMatrix) -> Result<BitMatrix> {
        let blocks = self.blocks("x", x)?;
        Ok(self.quantization_errors(&blocks)?.plus(&blocks))
    }

    /// x with the used bits of each block replaced by their codeword.
    pub(crate) fn quantized(&self, x: &BitMatrix) -> Result<BitMatrix> {
        let errors = self.quantization_errors(&*self.blocks("x", x)?)?;
        Ok(self.words(errors).plus(x))
    }

    /// y plus one codeword of the bin: a word in the subcode's coset of q + e, which is all that
    /// the receiver knows of the noise.
    pub(crate) fn residuals(&self, messages: &BitMatrix, y: &BitMatrix) -> Result<BitMatrix> {
        check_len("the message", self.message_len(), messages.column_count())?;
        check_pairs(messages, y)?;
        let codewords = self.representatives(&self.block_messages(messages));
        Ok(codewords.plus(&*self.blocks("y", y)?))
    }

    /// The subcode's word nearest to each block of each word, with zeros in the unused bits.
    pub(crate) fn nearest_in_subcode(&self, words: &BitMatrix) -> Result<BitMatrix> {
        let blocks = self.blocks("y", words)?;
        Ok(self.words(self.residual_leaders(&blocks)?.plus(&blocks)))
    }

    pub(crate) fn can_search_bins(&self) -> bool {
        self.codes.receiver_search().is_ok()
    }

    /// The lightest word in the subcode's coset of each residual.
    pub(crate) fn residual_leaders(&self, residuals: &BitMatrix) -> Result<BitMatrix> {
        self.codes
            .receiver_search()?
            .leaders(InstructionSet::current(), residuals)
    }

    /// The distance of each residual from the subcode.
    pub(crate) fn residual_distances(&self, residuals: &BitMatrix) -> Result<Vec<usize>> {
        self.codes
            .receiver_search()?
            .distances(InstructionSet::current(), residuals)
    }

    pub(crate) fn receiver_codewords(
        &self,
        messages: &BitMatrix,
        y: &BitMatrix,
    ) -> Result<BitMatrix> {
        Ok(self
            .residual_leaders(&self.residuals(messages, y)?)?
            .plus(&*self.blocks("y", y)?))
    }

    /// The distance from each y to the bin that its message names.
    pub(crate) fn distances(&self, messages: &BitMatrix, y: &BitMatrix) -> Result<Vec<usize>> {
        let Some(parities) = self.block_parities() else {
            return Ok(self.sum_blocks(self.residual_distances(&self.residuals(messages, y)?)?));
        };
        check_len("the message", self.message_len(), messages.column_count())?;
        check_pairs(messages, y)?;
        check_len("y", self.source_len(), y.column_count())?;
        let instruction_set = InstructionSet::current();
        let disagreements = parities.apply(instruction_set, y).plus(messages);
        Ok(disagreements.row_weights(instruction_set))
    }

    /// The distance between the bins that each pair of messages names.
    pub(crate) fn bin_distances(
        &self,
        from_x: &BitMatrix,
        from_y: &BitMatrix,
    ) -> Result<Vec<usize>> {
        if self.block_parities().is_some() {
            self.check_messages(from_x, from_y)?;
            return Ok(from_x
                .clone()
                .plus(from_y)
                .row_weights(InstructionSet::current()));
        }
        let differences = self.representatives(&self.message_sums(from_x, from_y)?);
        Ok(self.sum_blocks(self.residual_distances(&differences)?))
    }

    /// A way to encode without cutting the word into blocks, if the message is parities.
    fn block_parities(&self) -> Option<&BlockParities> {
        let parities = self.block_parities.get_or_init(|| {
            let width = self.parity_width()?;
            (self.block_count >= MIN_JOINT_PARITIES || width > 64)
                .then(|| BlockParities::new(width, self.block_len, self.block_count))
        });
        parities.as_ref()
    }

    /// Adds up each trial's values over its blocks.
    pub(crate) fn sum_blocks<T: Copy + std::iter::Sum>(&self, values: Vec<T>) -> Vec<T> {
        match self.block_count {
            1 => values,
            count => values
                .chunks(count)
                .map(|blocks| blocks.iter().copied().sum())
                .collect(),
        }
    }

    /// Stored reports hold this text, so it must never change.
    pub(crate) fn identity_text(&self) -> String {
        let (length, dimension) = (self.quantizer().length(), self.quantizer().dimension());
        let (sent, blocks, block_len) = (
            self.binning_code().redundancy(),
            self.block_count,
            self.block_len,
        );
        let text = format!(
            "n={length} m={dimension} k={sent} blocks={blocks}x{block_len} matrices={}",
            self.codes.fingerprint()
        );
        match self.trailing_len {
            0 => text,
            _ => format!("{text}, on a word of {} bits", self.source_len()),
        }
    }
}

impl Encoder for Scheme {
    fn source_len(&self) -> usize {
        self.block_len * self.block_count + self.trailing_len
    }

    fn message_len(&self) -> usize {
        self.binning_code().redundancy() * self.block_count
    }

    fn encode(&self, x: &BitSlice) -> Result<BitVec> {
        Ok(self.encode_batch(&BitMatrix::from_word(x))?.word(0))
    }

    fn encode_batch(&self, x: &BitMatrix) -> Result<BitMatrix> {
        if let Some(parities) = self.block_parities() {
            check_len("x", self.source_len(), x.column_count())?;
            return Ok(parities.apply(InstructionSet::current(), x));
        }
        let messages = self.codes.messages(&*self.blocks("x", x)?)?;
        Ok(messages.join_rows(self.block_count))
    }

    fn identity(&self) -> Option<String> {
        Some(self.identity_text())
    }

    fn as_scheme(&self) -> Option<&Scheme> {
        Some(self)
    }
}
