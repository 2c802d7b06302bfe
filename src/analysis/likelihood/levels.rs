use std::sync::Arc;

use bitvec::prelude::BitSlice;

use super::LikelihoodRatio;
use crate::error::{Error, Result};
use crate::gf2::BitMatrix;
use crate::limits::{MAX_STATISTIC, check_limit};
use crate::scheme::{Provenance, Statistic, fingerprint};

/// The log-likelihood ratio cut into ranks, so that one simulation gives its whole ROC.
///
/// Threshold t accepts H0 when the ratio is at most cutoff t. Get it from
/// [`LikelihoodRatio::fine_levels`], or from [`LikelihoodRatio::levels`] with cutoffs of your own.
#[derive(Clone, Debug)]
pub struct LikelihoodLevels {
    ratio: LikelihoodRatio,
    cutoffs: Arc<[f64]>,
}

/// Fine cutoffs are the hyperbolic sines of this many steps either side of 0, of this size.
const FINE_STEPS: i32 = 10_000;
const FINE_STEP: f64 = 1e-3;

impl LikelihoodRatio {
    /// The log-likelihood ratio as a statistic, with ranks fine enough for any simulation.
    ///
    /// Its cutoffs lie 0.001 apart near 0 and 0.1% apart far from it, out to ±11,000.
    ///
    /// ```
    /// use hypocode::analysis::LikelihoodRatio;
    /// use hypocode::prelude::*;
    ///
    /// let scheme = Scheme::quantization(LinearCode::bch(15, 7)?).repeated(2)?;
    /// let hypotheses = Hypotheses::new(0.1, 0.5)?;
    /// let levels = LikelihoodRatio::new(&scheme, &hypotheses)?.fine_levels();
    ///
    /// let simulation = Simulation::new(&hypotheses).trials(20_000);
    /// let decider = simulation.run_roc(&scheme, &levels)?.calibrated_decider(levels, 0.05)?;
    /// let report = simulation.seed(1).run(&scheme, &decider)?;
    /// assert!((report.type_i().value() - 0.05).abs() < 0.015);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    pub fn fine_levels(&self) -> LikelihoodLevels {
        let cutoffs =
            (-FINE_STEPS..=FINE_STEPS).map(|step| libm::sinh(f64::from(step) * FINE_STEP));
        LikelihoodLevels {
            ratio: self.clone(),
            cutoffs: cutoffs.collect(),
        }
    }

    /// The statistic that counts the `cutoffs` below the log-likelihood ratio.
    ///
    /// # Errors
    /// If the cutoffs do not rise strictly, or there are more than [`MAX_STATISTIC`].
    pub fn levels(&self, cutoffs: impl IntoIterator<Item = f64>) -> Result<LikelihoodLevels> {
        let cutoffs: Arc<[f64]> = cutoffs.into_iter().take(MAX_STATISTIC + 1).collect();
        check_limit(
            "the number of cutoffs so far",
            cutoffs.len(),
            MAX_STATISTIC,
            "use fewer",
        )?;
        if cutoffs.iter().any(|cutoff| cutoff.is_nan())
            || !cutoffs.is_sorted_by(|lower, higher| lower < higher)
        {
            return Err(Error::invalid(
                "cutoffs",
                "each must be a number above the one before",
            ));
        }
        Ok(LikelihoodLevels {
            ratio: self.clone(),
            cutoffs,
        })
    }
}

impl LikelihoodLevels {
    /// The ratio that is cut into ranks.
    pub fn likelihood_ratio(&self) -> &LikelihoodRatio {
        &self.ratio
    }

    /// The largest log-likelihood ratio of each rank but the last.
    pub fn cutoffs(&self) -> &[f64] {
        &self.cutoffs
    }
}

/// Counts the cutoffs below each ratio. The binary searches go in step, so that their loads overlap.
pub(crate) fn count_cutoffs_below(cutoffs: &[f64], log_ratios: &[f64], ranks: &mut [u32]) {
    ranks.fill(0);
    let mut candidates = cutoffs.len() + 1;
    while candidates > 1 {
        let half = candidates / 2;
        for (rank, &log_ratio) in ranks.iter_mut().zip(log_ratios) {
            let is_past = cutoffs[*rank as usize + half - 1] < log_ratio;
            *rank = std::hint::select_unpredictable(is_past, *rank + half as u32, *rank);
        }
        candidates -= half;
    }
}

impl Statistic for LikelihoodLevels {
    fn max_value(&self) -> usize {
        self.cutoffs.len()
    }

    fn evaluate(&self, message: &BitSlice, y: &BitSlice) -> Result<usize> {
        Ok(self.evaluate_batch(&BitMatrix::from_word(message), &BitMatrix::from_word(y))?[0])
    }

    fn evaluate_batch(&self, messages: &BitMatrix, y: &BitMatrix) -> Result<Vec<usize>> {
        let mut ranks = vec![0; y.row_count()];
        count_cutoffs_below(
            &self.cutoffs,
            &self.ratio.log_ratios(messages, y)?,
            &mut ranks,
        );
        Ok(ranks.into_iter().map(|rank| rank as usize).collect())
    }

    fn identity(&self) -> Option<String> {
        let cutoffs = fingerprint(self.cutoffs.iter().map(|cutoff| cutoff.to_bits()));
        Some(format!(
            "levels {cutoffs} of the {}",
            self.ratio.identity_text()?
        ))
    }

    fn provenance_for_rocs(&self) -> Option<Provenance> {
        let cutoffs: Vec<u64> = self.cutoffs.iter().map(|cutoff| cutoff.to_bits()).collect();
        Some(Provenance::of((self.ratio.subject.provenance, cutoffs)))
    }
}
