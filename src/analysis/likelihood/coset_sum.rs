use crate::analysis::Syndromes;
use crate::code::{Cosets, leader_table};
use crate::error::Result;
use crate::gf2::simd::InstructionSet;
use crate::gf2::{BitMatrix, Span};
use crate::limits::{MAX_SEARCH_WORK_EXPONENT, MemoryBudget, check_limit};
use crate::probability::Probability;
use crate::scheme::Scheme;
use crate::support::logarithm::{log_sum, log_word_chances};

/// A scheme's likelihood ratio under the paper's model, without a table.
///
/// The noise is the residual plus a leader q plus a word of the subcode. So the likelihood sums
/// p^d · (1 − p)^(n − d) over the distances d from the residual to all those sums.
pub(super) struct CosetSum {
    scheme: Scheme,
    words: Span,
    log_chances: [Vec<f64>; 2],
}

impl CosetSum {
    pub(super) fn new(
        scheme: &Scheme,
        noise_levels: [&Probability; 2],
        budget: MemoryBudget,
    ) -> Result<Self> {
        let (quantizer, subcode) = (scheme.quantizer(), scheme.subcode());
        budget.check(
            "the list of the quantizer's coset leaders",
            2.0 * Syndromes::bytes(quantizer),
            "use the distance test",
        )?;
        check_limit(
            "log2 of the work for one likelihood ratio without a table",
            quantizer.redundancy()
                + subcode.dimension()
                + quantizer.generator().stride().ilog2() as usize,
            MAX_SEARCH_WORK_EXPONENT,
            "raise the memory budget so that a table fits, or use the distance test",
        )?;
        Ok(Self {
            scheme: scheme.clone(),
            words: Span::around(
                leader_table(&Cosets::new(quantizer.parity_check())),
                subcode.generator(),
            ),
            log_chances: noise_levels
                .map(|noise_level| log_word_chances(noise_level, quantizer.length())),
        })
    }

    pub(super) fn log_ratios(&self, messages: &BitMatrix, y: &BitMatrix) -> Result<Vec<f64>> {
        let residuals = self.scheme.residuals(messages, y)?;
        let blocks = residuals
            .packed_rows()
            .map(|residual| self.log_ratio(residual));
        Ok(self.scheme.sum_blocks(blocks.collect()))
    }

    fn log_ratio(&self, residual: &[u64]) -> f64 {
        let mut counts = vec![0; self.log_chances[0].len()];
        self.words.count_by_distance(
            InstructionSet::current(),
            residual,
            0..self.words.offset_count(),
            &mut counts,
        );
        let seen = counts.iter().enumerate().filter(|&(_, &count)| count > 0);
        let log_counts: Vec<(usize, f64)> = seen
            .map(|(distance, &count)| (distance, libm::log(count as f64)))
            .collect();
        let log_likelihood = |chances: &[f64]| {
            log_sum(
                log_counts
                    .iter()
                    .map(|&(distance, log_count)| log_count + chances[distance]),
            )
        };
        log_likelihood(&self.log_chances[1]) - log_likelihood(&self.log_chances[0])
    }
}
