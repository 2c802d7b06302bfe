//! Search by comparing with every codeword.

use super::best::Best;
use super::short_code::ShortCode;
use crate::gf2::simd::InstructionSet;
use crate::gf2::{BitMatrix, Span};

pub(super) struct Scan {
    span: Span,
    /// A quicker way to the distances alone, if the code is small enough.
    pub(super) short_code: Option<ShortCode>,
}

impl Scan {
    pub(super) fn new(generator: &BitMatrix) -> Self {
        Self {
            span: Span::new(generator),
            short_code: ShortCode::new(generator),
        }
    }

    pub(super) fn leaders(&self, instruction_set: InstructionSet, words: &BitMatrix) -> BitMatrix {
        let mut leaders = words.clone();
        let mut best = Best::new(words.stride());
        let mut shifted = vec![0; words.stride()];
        for word in leaders.packed_rows_mut() {
            best.reset();
            for offset in 0..self.span.offset_count() {
                self.span.add_offset(offset, word, &mut shifted);
                let (list, radius) = (&self.span.list, best.weight);
                list.visit_nearest(
                    instruction_set,
                    &shifted,
                    0,
                    radius,
                    &mut |index, weight| {
                        best.consider(weight, |pattern| list.add_entry(index, &shifted, pattern));
                    },
                );
            }
            word.copy_from_slice(&best.pattern);
        }
        leaders
    }
}
