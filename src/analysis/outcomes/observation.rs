//! One of the two words, as the receiver gets it.

use std::sync::Arc;

use crate::gf2::{BitMatrix, packed};
use crate::scheme::{Encoder, Form, Scheme};

pub(crate) struct Observation {
    pub(crate) encoder: Arc<dyn Encoder>,
    pub(crate) form: Form,
    /// The positions on which the message may depend, in rising order.
    pub(crate) positions: Vec<usize>,
    /// Set if the message reveals every one of those bits.
    pub(crate) bits: Option<RevealedBits>,
}

impl Observation {
    pub(crate) fn new(encoder: Arc<dyn Encoder>, word_len: usize) -> Self {
        let form = encoder.form_for_exact_methods();
        let bits = match &form {
            Form::Scheme(scheme) if scheme.is_lossless() => Some(RevealedBits {
                scheme: scheme.clone(),
                word_len,
            }),
            _ => None,
        };
        Self {
            encoder,
            positions: form.positions(),
            form,
            bits,
        }
    }

    pub(crate) fn reads(&self, position: usize) -> bool {
        self.positions.binary_search(&position).is_ok()
    }

    /// The positions that the other side reads too, and those that it does not.
    pub(crate) fn split_by(&self, other: &Self) -> (Vec<usize>, Vec<usize>) {
        self.positions
            .iter()
            .partition(|&&position| other.reads(position))
    }
}

/// Recovers a word from the message of a scheme that loses nothing.
#[derive(Clone)]
pub(crate) struct RevealedBits {
    scheme: Scheme,
    pub(crate) word_len: usize,
}

impl RevealedBits {
    /// Whole words, with 0 at each position that was not sent.
    pub(crate) fn words(&self, messages: &BitMatrix) -> BitMatrix {
        let scheme = &self.scheme;
        scheme
            .representatives(&scheme.block_messages(messages))
            .join_padded_rows(scheme.block_count(), scheme.block_len())
            .join_padded_rows(1, self.word_len)
    }
}

/// A set of positions, for counting the ones of a word there.
pub(crate) struct Mask(Vec<u64>);

impl Mask {
    pub(crate) fn new(positions: &[usize]) -> Self {
        let len = positions.last().map_or(0, |last| last + 1);
        let mut limbs = vec![0; packed::limb_count(len)];
        for &position in positions {
            packed::flip(&mut limbs, position);
        }
        Self(limbs)
    }

    pub(crate) fn weight(&self, word: &[u64]) -> usize {
        let ones = |(limb, mask): (&u64, &u64)| (limb & mask).count_ones() as usize;
        word.iter().zip(&self.0).map(ones).sum()
    }
}
