use super::{bin_words, table_pays};
use crate::error::Result;
use crate::gf2::simd::InstructionSet;
use crate::gf2::{BitMatrix, Span};
use crate::limits::{MemoryBudget, Resources};
use crate::probability::Probability;
use crate::scheme::Scheme;
use crate::support::logarithm::{log_sum, log_word_chances};
use crate::support::pair::Pair;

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
        resources: &Resources,
    ) -> Result<Self> {
        let (budget, exponent) = (resources.budget(), bin_words::work_exponent(scheme));
        if table_pays(scheme, MemoryBudget::from_bytes(u64::MAX)) {
            bin_words::check_size(scheme, budget, Ok(()))?;
            let advice = "raise the memory budget so that a table fits, or use the distance test";
            bin_words::check_work(exponent, advice)?;
        } else {
            let limits = bin_words::check_work(exponent, bin_words::USE_DISTANCE);
            bin_words::check_size(scheme, budget, limits)?;
        }
        Ok(Self {
            scheme: scheme.clone(),
            words: bin_words::list(scheme, resources)?,
            log_chances: noise_levels
                .map_both(|noise_level| log_word_chances(noise_level, scheme.quantizer().length())),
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
