//! A scheme's likelihood ratio under any two laws, one decision at a time.
//!
//! A block's likelihood is Σ P(x, y) over the words x that give its message: one codeword of the
//! bin, plus a leader, plus a word of the subcode.

mod trellis;
mod words;

use super::bin_words::{self, USE_DISTANCE};
use crate::error::Result;
use crate::gf2::{BitMatrix, packed};
use crate::limits::{Resources, two_to};
use crate::probability::JointHypotheses;
use crate::scheme::{Encoder, Scheme};
use crate::support::logarithm::log_word_chances;
use crate::support::pair::Pair;
use crate::support::parallel::Turns;
use trellis::Trellis;
use words::WordSum;

pub(super) struct JointSum {
    scheme: Scheme,
    summation: Summation,
    /// As many as the budget has room for tables.
    turns: Turns,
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
        resources: &Resources,
    ) -> Result<Self> {
        let subcode = scheme.subcode();
        let by_words = bin_words::work_exponent(scheme);
        let by_trellis = subcode.redundancy() + subcode.length().ilog2() as usize;
        bin_words::check_work(by_words.min(by_trellis), USE_DISTANCE)?;
        bin_words::check_size(scheme, resources.budget(), Ok(()))?;

        let budget = resources.budget().holding(bin_words::bytes(scheme));
        let table_bytes = if by_words <= by_trellis {
            WordSum::table_bytes(subcode.length(), by_words)
        } else {
            8.0 * two_to(subcode.redundancy())
        };
        budget.check_if_large("the table for one sum", table_bytes, USE_DISTANCE)?;
        let summation = if by_words <= by_trellis {
            Summation::Words(WordSum::new(scheme, hypotheses, resources)?)
        } else {
            Summation::Trellis(Box::new(Trellis::new(scheme, hypotheses, resources)?))
        };
        let unused_len = scheme.source_len() - scheme.compared_len();
        let [null, alternative] = hypotheses
            .laws()
            .map_both(|law| log_word_chances(law.transposed().bias(), unused_len));
        let unused = alternative.iter().zip(null);
        Ok(Self {
            scheme: scheme.clone(),
            summation,
            turns: Turns::new((budget.spare_bytes() / table_bytes) as usize),
            unused_log_ratios: unused
                .map(|(alternative, null)| alternative - null)
                .collect(),
        })
    }

    pub(super) fn log_ratios(&self, messages: &BitMatrix, y: &BitMatrix) -> Result<Vec<f64>> {
        let scheme = &self.scheme;
        let y_blocks = scheme.blocks("y", y)?;
        let codewords = scheme.residuals(messages, y)?.plus(&y_blocks);
        let by_block = self.turns.take(|| match &self.summation {
            Summation::Words(sum) => sum.log_ratios(&codewords, &y_blocks),
            Summation::Trellis(trellis) => trellis.log_ratios(&codewords, &y_blocks),
        })?;
        let compared = scheme.sum_blocks(y_blocks.packed_rows().map(packed::weight).collect());
        let mut totals = scheme.sum_blocks(by_block);
        for ((total, y), compared) in totals.iter_mut().zip(y.packed_rows()).zip(compared) {
            *total += self.unused_log_ratios[packed::weight(y) - compared];
        }
        Ok(totals)
    }
}
