//! Sums over a large bin by its syndromes, as on a trellis.
//!
//! Given y, the bits of x are independent. One pass for each position gives the law of x's syndrome
//! under the subcode's checks, and the likelihood is P(y) times the chance of the bin's syndromes.

use crate::analysis::counting::{SyndromeNumbers, Syndromes};
use crate::analysis::outcomes::{LEAST_LOG_MASS, log_pass};
use crate::error::Result;
use crate::gf2::butterfly::{Mix, mix_pairs};
use crate::gf2::simd::InstructionSet;
use crate::gf2::{BitMatrix, packed};
use crate::limits::Resources;
use crate::probability::{JointHypotheses, JointLaw, Probability};
use crate::scheme::Scheme;
use crate::support::pair::Pair;

pub(super) struct Trellis {
    syndromes: Syndromes,
    numbers: SyndromeNumbers,
    posteriors: [Posterior; 2],
}

/// One law, as seen from a bit of y. The arrays go by that bit.
struct Posterior {
    log_marginal: [f64; 2],
    /// P(x = 0 | y) and P(x = 1 | y).
    chances: [[f64; 2]; 2],
    log_chances: [[f64; 2]; 2],
    fits_floats: bool,
}

impl Trellis {
    pub(super) fn new(
        scheme: &Scheme,
        hypotheses: &JointHypotheses,
        resources: &Resources,
    ) -> Result<Self> {
        let syndromes = Syndromes::new(scheme.quantizer(), scheme.subcode(), resources)?;
        Ok(Self {
            numbers: SyndromeNumbers::new(&syndromes.cosets),
            posteriors: hypotheses
                .laws()
                .map_both(|law| Posterior::new(law, &syndromes)),
            syndromes,
        })
    }

    /// The log-ratio of each block, from one codeword of its bin and its y.
    pub(super) fn log_ratios(&self, codewords: &BitMatrix, y: &BitMatrix) -> Result<Vec<f64>> {
        let resources = &Resources::lent();
        let mut table = vec![0.0; self.syndromes.count()];
        let log_ratio = |(syndrome, y): (usize, &[u64])| {
            let [null, alternative] = self.posteriors.each_ref().map_both(|posterior| {
                self.log_likelihood(posterior, syndrome, y, &mut table, resources)
            });
            Ok(alternative? - null?)
        };
        let blocks = self.numbers.of(codewords).zip(y.packed_rows());
        blocks.map(log_ratio).collect()
    }

    fn log_likelihood(
        &self,
        law: &Posterior,
        syndrome: usize,
        y: &[u64],
        table: &mut [f64],
        resources: &Resources,
    ) -> Result<f64> {
        let (others, leader) = if law.fits_floats {
            (0.0, 1.0)
        } else {
            (f64::NEG_INFINITY, 0.0)
        };
        self.syndromes.mark_leaders(table, others, leader);
        let mut log_y = 0.0;
        for (position, &column) in self.syndromes.cosets.columns.limbs().iter().enumerate() {
            resources.check_cancelled()?;
            let bit = usize::from(packed::bit(y, position));
            log_y += law.log_marginal[bit];
            if law.fits_floats {
                let [keep, flip] = law.chances[bit];
                mix_pairs(
                    InstructionSet::current(),
                    table,
                    column as usize,
                    Mix { keep, flip },
                );
            } else {
                let [keep, flip] = law.log_chances[bit];
                log_pass(
                    table,
                    0..table.len(),
                    column as usize,
                    [keep, flip, flip, keep],
                );
            }
        }
        let chance = table[syndrome];
        let log_chance = if law.fits_floats {
            libm::log(chance)
        } else {
            chance
        };
        Ok(log_y + log_chance)
    }
}

impl Posterior {
    fn new(law: &JointLaw, syndromes: &Syndromes) -> Self {
        let from_y = law.transposed();
        let [zero_to_one, one_to_zero] = from_y.flips().clone();
        let chances = [
            [zero_to_one.complement(), zero_to_one],
            [one_to_zero.clone(), one_to_zero.complement()],
        ];
        let log_chances = chances
            .each_ref()
            .map_both(|given| given.each_ref().map_both(Probability::ln));
        let possible = log_chances
            .as_flattened()
            .iter()
            .filter(|log| log.is_finite());
        // Without zeros, the pivot positions alone reach any syndrome.
        let unlikely_bits = match possible.clone().count() {
            4 => syndromes.cosets.syndrome_len(),
            _ => syndromes.cosets.length(),
        };
        let least_log_mass = possible.copied().fold(0.0, f64::min) * unlikely_bits as f64;
        Self {
            log_marginal: [from_y.bias().complement().ln(), from_y.bias().ln()],
            chances: chances.map_both(|given| given.each_ref().map_both(Probability::to_f64)),
            log_chances,
            fits_floats: least_log_mass > LEAST_LOG_MASS,
        }
    }
}
