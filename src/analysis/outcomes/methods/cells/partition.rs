//! The *cells* of an encoder: the words that share a message.

use std::collections::HashSet;
use std::sync::Arc;

use crate::analysis::outcomes::{IMPOSSIBLE, PIECE_LEN};
use crate::error::Result;
use crate::gf2::{BitMatrix, LinearMap, packed};
use crate::limits::{Resources, two_to};
use crate::scheme::{Encoder, encode_checked};

/// Words are numbers whose bit j is the j-th of some positions. Cells go by their sorted messages.
pub(super) struct Partition {
    /// All words, cell by cell.
    words: Vec<u64>,
    /// Where each cell starts in `words`, and where the last one ends.
    starts: Vec<usize>,
    messages: Arc<Messages>,
}

/// The messages that an encoder uses, in the order of its cells.
pub(super) struct Messages(BitMatrix);

impl Partition {
    /// The most that [`new`](Self::new) allocates.
    pub(super) fn bytes(encoder: &dyn Encoder, len: usize) -> f64 {
        let message_bytes = 8.0 * packed::limb_count(encoder.message_len()) as f64;
        let most_cells = two_to(len.min(encoder.message_len()));
        two_to(len) * (12.0 + message_bytes) + most_cells * (8.0 + message_bytes)
    }

    /// The cells that a sample of the words meets, which is quick to find.
    pub(super) fn least_cell_count(encoder: &dyn Encoder, positions: &[usize]) -> Result<usize> {
        /// Multiples of this odd number vary in all their high bits.
        const SCRAMBLE: u64 = 0x9e37_79b9_7f4a_7c15;
        let word = |index: u64| index.wrapping_mul(SCRAMBLE) >> (64 - positions.len());
        let sample = (0..PIECE_LEN.min(1 << positions.len()) as u64).map(word);
        let words = BitMatrix::from_limbs(positions.len(), sample.collect());
        let messages = encode_checked(
            encoder,
            &words.multiply(&placement(positions, encoder.source_len())),
        )?;
        Ok(messages.packed_rows().collect::<HashSet<&[u64]>>().len())
    }

    /// Encodes every word that is 0 outside `positions`.
    pub(super) fn new(
        encoder: &dyn Encoder,
        positions: &[usize],
        resources: &Resources,
    ) -> Result<Self> {
        let to_source = LinearMap::new(placement(positions, encoder.source_len()));
        let mut words: Vec<u64> = (0..1 << positions.len()).collect();
        let stride = packed::limb_count(encoder.message_len());
        let mut limbs = Vec::with_capacity(words.len() * stride);
        let stage = resources.stage("encoding every word", words.len() as u64);
        for batch in words.chunks(PIECE_LEN) {
            let x = to_source.apply(&BitMatrix::from_limbs(positions.len(), batch.to_vec()));
            limbs.extend_from_slice(encode_checked(encoder, &x)?.limbs());
            stage.try_advance(batch.len() as u64)?;
        }

        let message_of = |word: u64| &limbs[word as usize * stride..][..stride];
        words.sort_by_key(|&word| message_of(word));
        let (mut starts, mut messages) = (vec![0], BitMatrix::blank(0, encoder.message_len()));
        for cell in words.chunk_by(|&left, &right| message_of(left) == message_of(right)) {
            starts.push(starts[starts.len() - 1] + cell.len());
            messages.push_row(message_of(cell[0]));
        }
        Ok(Self {
            words,
            starts,
            messages: Arc::new(Messages(messages)),
        })
    }

    pub(super) fn word_len(&self) -> usize {
        self.words.len().ilog2() as usize
    }

    pub(super) fn messages(&self) -> Arc<Messages> {
        Arc::clone(&self.messages)
    }

    pub(super) fn cell_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn cell(&self, cell: usize) -> &[u64] {
        &self.words[self.starts[cell]..self.starts[cell + 1]]
    }

    /// The cell of each word.
    pub(super) fn cells_by_word(&self) -> Vec<u32> {
        let mut cells = vec![0; self.words.len()];
        for cell in 0..self.cell_count() {
            for &word in self.cell(cell) {
                cells[word as usize] = cell as u32;
            }
        }
        cells
    }
}

impl Messages {
    pub(super) fn rows(&self) -> &BitMatrix {
        &self.0
    }

    /// The cell of each message. One that no word gives is impossible.
    pub(super) fn cells(&self, messages: &BitMatrix) -> Vec<usize> {
        let Self(known) = self;
        let cell = |message: &[u64]| {
            let (mut low, mut count) = (0, known.row_count());
            while count > 1 {
                let half = count / 2;
                let is_upper = known.packed_row(low + half) <= message;
                low += usize::from(is_upper) * half;
                count -= half;
            }
            if known.packed_row(low) == message {
                low
            } else {
                IMPOSSIBLE
            }
        };
        messages.packed_rows().map(cell).collect()
    }
}

/// The matrix that moves bit j of a word to `positions[j]`, in a word of `len` bits.
pub(super) fn placement(positions: &[usize], len: usize) -> BitMatrix {
    BitMatrix::tabulate(positions.len(), len, |row, column| positions[row] == column)
}
