//! What the exact methods need to know about a built-in scheme.

use std::borrow::Cow;

use super::Scheme;
use crate::code::LinearCode;
use crate::error::{Result, check_len};
use crate::gf2::{BitMatrix, Echelon, packed};
use crate::limits::{MAX_BLOCK_LEN, check_limit};
use crate::probability::{JointLaw, Probability};
use crate::scheme::{Encoder, Provenance, check_pairs};
use crate::support::pair::Pair;

impl Scheme {
    /// The number of bits that the receiver compares, over all blocks.
    pub(crate) fn compared_len(&self) -> usize {
        self.quantizer().length() * self.block_count
    }

    /// The positions of those bits.
    pub(crate) fn compared_positions(&self) -> Vec<usize> {
        let starts = (0..self.block_count).map(|block| block * self.block_len);
        starts
            .flat_map(|start| start..start + self.quantizer().length())
            .collect()
    }

    /// One block, without any unread bits.
    pub(crate) fn one_block(&self) -> Result<Self> {
        self.with_blocks(self.quantizer().length(), 1)
    }

    /// Whether the message is a linear function of x, because nothing is quantized.
    pub(crate) fn is_linear(&self) -> bool {
        self.quantizer().redundancy() == 0
    }

    /// The noise level at which the paper's model gives the syndrome the same law as `law` does.
    /// Without a quantizer there always is one, since the syndrome is then that of x + y.
    pub(crate) fn noise_level_under(&self, law: &JointLaw) -> Option<Probability> {
        (self.is_linear() || law.symmetric_noise_level().is_some()).then(|| law.disagreement())
    }

    /// Whether the receiver learns every bit that it compares.
    pub(crate) fn is_lossless(&self) -> bool {
        self.is_linear() && self.subcode().dimension() == 0
    }

    /// The number of bits that each block compares, if its whole message is their parity.
    pub(crate) fn parity_width(&self) -> Option<usize> {
        let (width, checks) = (self.quantizer().length(), self.subcode().parity_check());
        let is_one_parity = checks.row_count() == 1 && packed::weight(checks.limbs()) == width;
        (self.is_linear() && is_one_parity).then_some(width)
    }

    /// Whether both give the same message for every word, whatever unread bits follow the last block.
    pub(crate) fn sends_the_same_as(&self, other: &Self) -> bool {
        self.codes.defining_matrices() == other.codes.defining_matrices()
            && self.compared_positions() == other.compared_positions()
    }

    /// The quantizer and the subcode of all blocks together, as one long code each.
    pub(crate) fn joined_codes(&self) -> Result<[LinearCode; 2]> {
        let (what, advice) = ("the number of bits in all blocks", "use fewer blocks");
        check_limit(what, self.compared_len(), MAX_BLOCK_LEN, advice)?;
        let join = |code: &LinearCode| {
            (1..self.block_count).try_fold(code.clone(), |sum, _| sum.direct_sum(code))
        };
        Ok([join(self.quantizer())?, join(self.subcode())?])
    }

    /// The linear map that gives a codeword's message, on any words of one block.
    pub(crate) fn linear_messages(&self, blocks: &BitMatrix) -> BitMatrix {
        self.codes.to_message.apply(blocks)
    }

    /// One codeword of the bin that each block's message names.
    pub(crate) fn representatives(&self, block_messages: &BitMatrix) -> BitMatrix {
        self.codes.to_representative.apply(block_messages)
    }

    /// The message of each block, in a row of its own.
    pub(crate) fn block_messages<'a>(&self, messages: &'a BitMatrix) -> Cow<'a, BitMatrix> {
        let sent = self.binning_code().redundancy();
        messages.split_rows(self.block_count, sent)
    }

    /// The sum of two sensors' messages, with one row for each block.
    pub(crate) fn message_sums(&self, from_x: &BitMatrix, from_y: &BitMatrix) -> Result<BitMatrix> {
        self.check_messages(from_x, from_y)?;
        let sums = self.block_messages(from_x).into_owned();
        Ok(sums.plus(&self.block_messages(from_y)))
    }

    pub(super) fn check_messages(&self, from_x: &BitMatrix, from_y: &BitMatrix) -> Result<()> {
        check_len("the message", self.message_len(), from_x.column_count())?;
        let what = "y's message, which `TwoSensors` makes from y,";
        check_len(what, self.message_len(), from_y.column_count())?;
        check_pairs(from_x, from_y)
    }

    /// The same for any two schemes whose joined codes have the same words, as those fix the errors.
    pub(crate) fn provenance(&self) -> Provenance {
        let length = self.quantizer().length();
        // A row is known by its first 1 and its shape from there, which every block shares.
        let joined_rows = |code: &LinearCode| -> Vec<(usize, Provenance)> {
            let Echelon { basis, pivots } = code.generator().echelon(0..length);
            let shape = |(row, pivot): (&[u64], &usize)| {
                Provenance::of(packed::ones(row).map(|one| one - pivot).collect::<Vec<_>>())
            };
            let shapes: Vec<Provenance> = basis.packed_rows().zip(&pivots).map(shape).collect();
            let mut rows = Vec::new();
            for block in 0..self.block_count {
                let firsts = pivots.iter().map(|pivot| block * length + pivot);
                rows.extend(firsts.zip(shapes.iter().copied()));
            }
            rows
        };
        let codes = [self.quantizer(), self.subcode()].map_both(joined_rows);
        Provenance::of((self.compared_len(), codes))
    }
}
