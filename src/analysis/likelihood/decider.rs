use bitvec::prelude::BitSlice;
use rand::Rng;

use super::LikelihoodRatio;
use crate::error::{Error, Result};
use crate::gf2::BitMatrix;
use crate::probability::Hypothesis;
use crate::scheme::Decider;

/// Accepts H0 when the log-likelihood ratio is at most a cutoff. Get it from [`LikelihoodRatio::decider`].
#[derive(Clone, Debug)]
pub struct LikelihoodDecider {
    ratio: LikelihoodRatio,
    cutoff: f64,
}

impl LikelihoodRatio {
    /// The Neyman-Pearson test that accepts H0 when ln(P1 / P0) ≤ `cutoff`.
    ///
    /// The cutoff 0 makes α + β least. To meet a Type-I limit, simulate
    /// [`fine_levels`](Self::fine_levels).
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the cutoff is NaN.
    pub fn decider(&self, cutoff: f64) -> Result<LikelihoodDecider> {
        if cutoff.is_nan() {
            return Err(Error::invalid("cutoff", "it is NaN; give a number"));
        }
        Ok(LikelihoodDecider {
            ratio: self.clone(),
            cutoff,
        })
    }
}

impl LikelihoodDecider {
    /// The ratio that it compares.
    pub fn likelihood_ratio(&self) -> &LikelihoodRatio {
        &self.ratio
    }

    /// The largest log-likelihood ratio at which H0 is accepted.
    pub fn cutoff(&self) -> f64 {
        self.cutoff
    }

    fn verdict(&self, log_ratio: f64) -> Hypothesis {
        if log_ratio <= self.cutoff {
            Hypothesis::H0
        } else {
            Hypothesis::H1
        }
    }
}

impl Decider for LikelihoodDecider {
    fn decide(&self, message: &BitSlice, y: &BitSlice, _: &mut dyn Rng) -> Result<Hypothesis> {
        Ok(self.verdict(self.ratio.log_likelihood_ratio(message, y)?))
    }

    fn decide_batch(
        &self,
        messages: &BitMatrix,
        y: &BitMatrix,
        _: &mut dyn Rng,
    ) -> Result<Vec<Hypothesis>> {
        Ok(self
            .ratio
            .log_ratios(messages, y)?
            .into_iter()
            .map(|log_ratio| self.verdict(log_ratio))
            .collect())
    }

    fn identity(&self) -> Option<String> {
        let (cutoff, ratio) = (cutoff_text(self.cutoff), self.ratio.identity_text()?);
        Some(format!("cutoff {cutoff} on the {ratio}"))
    }
}

/// The fewest digits that read back as the cutoff. Stored reports hold this text, so it must never
/// change.
fn cutoff_text(cutoff: f64) -> String {
    if cutoff != 0.0 && !(1e-4..1e16).contains(&cutoff.abs()) {
        format!("{cutoff:e}")
    } else if cutoff.fract() == 0.0 {
        format!("{cutoff}.0")
    } else {
        cutoff.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cutoff_is_written_as_the_first_release_wrote_it() {
        let cutoffs = [
            0.0,
            -0.0,
            2.0,
            -0.25,
            1e-4,
            9e-5,
            1e15,
            1e16,
            f64::MIN,
            f64::INFINITY,
        ];
        assert_eq!(
            cutoffs.map(cutoff_text).join(" "),
            "0.0 -0.0 2.0 -0.25 0.0001 9e-5 1000000000000000.0 1e16 -1.7976931348623157e308 inf"
        );
    }
}
