//! A scheme's likelihood ratio under any two laws, one decision at a time.
//!
//! A block's likelihood is Σ P(x, y) over the words x that give its message: one codeword of the
//! bin, plus a leader, plus a word of the subcode.

mod trellis;
mod words;

use crate::analysis::Syndromes;
use crate::error::Result;
use crate::gf2::{BitMatrix, packed};
use crate::limits::{MAX_SEARCH_WORK_EXPONENT, MemoryBudget, check_limit, two_to};
use crate::probability::JointHypotheses;
use crate::scheme::{Encoder, Scheme};
use crate::support::logarithm::log_word_chances;
use crate::support::parallel;
use trellis::Trellis;
use words::WordSum;

pub(super) struct JointSum {
    scheme: Scheme,
    summation: Summation,
    /// The log-ratio of the bits of y that no block compares, by their weight.
    unused_log_ratios: Vec<f64>,
}

enum Summation {
    Words(WordSum),
    Trellis(Box<Trellis>),
}

impl JointSum {
    pub(super) fn new(
        scheme: &Scheme,
        hypotheses: &JointHypotheses,
        budget: MemoryBudget,
    ) -> Result<Self> {
        let (quantizer, subcode) = (scheme.quantizer(), scheme.subcode());
        let limb_bits = quantizer.generator().stride().ilog2() as usize;
        let by_words = quantizer.redundancy() + subcode.dimension() + limb_bits;
        let by_trellis = subcode.redundancy() + subcode.length().ilog2() as usize;
        let advice = "use the distance test";
        let what = "log2 of the work for one likelihood ratio";
        check_limit(
            what,
            by_words.min(by_trellis),
            MAX_SEARCH_WORK_EXPONENT,
            advice,
        )?;
        let leader_bytes = 2.0 * Syndromes::bytes(quantizer);
        budget.check(
            "the list of the quantizer's coset leaders",
            leader_bytes,
            advice,
        )?;

        let summation = if by_words <= by_trellis {
            Summation::Words(WordSum::new(scheme, hypotheses))
        } else {
            let tables = parallel::thread_count() as f64 * 8.0 * two_to(subcode.redundancy());
            let advice = "use fewer threads, or the distance test";
            budget.check(
                "each thread's table of syndromes",
                leader_bytes + tables,
                advice,
            )?;
            Summation::Trellis(Box::new(Trellis::new(scheme, hypotheses)))
        };
        let unused_len = scheme.source_len() - scheme.compared_len();
        let [null, alternative] = hypotheses
            .laws()
            .map(|law| log_word_chances(law.transposed().bias(), unused_len));
        let unused = alternative.iter().zip(null);
        Ok(Self {
            scheme: scheme.clone(),
            summation,
            unused_log_ratios: unused
                .map(|(alternative, null)| alternative - null)
                .collect(),
        })
    }

    pub(super) fn log_ratios(&self, messages: &BitMatrix, y: &BitMatrix) -> Result<Vec<f64>> {
        let scheme = &self.scheme;
        let y_blocks = scheme.blocks("y", y)?;
        let codewords = scheme.residuals(messages, y)?.plus(&y_blocks);
        let by_block = match &self.summation {
            Summation::Words(sum) => sum.log_ratios(&codewords, &y_blocks),
            Summation::Trellis(trellis) => trellis.log_ratios(&codewords, &y_blocks),
        };
        let compared = scheme.sum_blocks(y_blocks.packed_rows().map(packed::weight).collect());
        let mut totals = scheme.sum_blocks(by_block);
        for ((total, y), compared) in totals.iter_mut().zip(y.packed_rows()).zip(compared) {
            *total += self.unused_log_ratios[packed::weight(y) - compared];
        }
        Ok(totals)
    }
}
