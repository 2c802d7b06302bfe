//! Importance sampling: draw noise that makes errors common, and weigh each by its likelihood ratio.

mod proposal;
mod report;
mod trials;
mod weights;

use super::Ending;
use super::runner::{DEFAULT_TRIALS, Runner, check_trials};
use crate::error::{Error, Result};
use crate::limits::{MAX_BLOCK_LEN, Resources, Stage, check_limit};
use crate::probability::{Hypotheses, Hypothesis, IntoProbability, Probability};
use crate::random::Purpose;
use crate::scheme::{Decider, Encoder};
use crate::support::pair::Pair;
use proposal::{Centre, Proposal, may_bin};
pub use report::{ImportanceEstimate, ImportanceReport, ImportanceWarning};
use trials::{Sample, Tilted};
use weights::Weights;

/// One trial in this many goes to the pilot, and as many stay spread over all levels after it.
const EXPLORING_SHARE: u64 = 5;

/// Estimates errors that are too rare to count, for any encoder and decider on the paper's source.
///
/// A pilot tries noise levels from 0 to 1 and picks the one of least variance. For a built-in
/// scheme it also tries noise around the sensor's codeword, and around the other codewords of its
/// bin, which is what makes a rare *acceptance* common. The estimate then comes from fresh trials:
/// three quarters at the chosen level, and the rest over all levels, in case errors also arise
/// elsewhere.
///
/// Always look at [`ImportanceEstimate::warning`]. An encoder of your own may bin in ways that no
/// trial finds, so its Type-II error gets a warning unless a plain simulation could nearly count
/// it. An error that needs a very rare x, or that your own decider makes only on very rare words,
/// can escape both the estimate and the warning.
///
/// The noise of the whole word is weighed, so bits that the encoder ignores only add variance. Sample
/// a scheme before you give it a longer word.
///
/// ```
/// use hypocode::prelude::*;
/// use hypocode::simulation::ImportanceSampling;
///
/// let scheme = Scheme::truncation(160)?;
/// let sampling = ImportanceSampling::new(&Hypotheses::new(0.07, 0.5)?);
/// let report = sampling.run(&scheme, &scheme.decider(39))?;
/// assert_eq!(report.type_i().warning(), None);
/// assert!((report.type_i().estimate().value() / 1.162e-12 - 1.0).abs() < 0.1);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ImportanceSampling {
    hypotheses: Hypotheses,
    trials: u64,
    seed: u64,
    fixed_level: Option<Probability>,
    resources: Resources,
}

impl ImportanceSampling {
    /// Takes 100,000 trials for each error, and the seed 0.
    pub fn new(hypotheses: &Hypotheses) -> Self {
        Self {
            hypotheses: hypotheses.clone(),
            trials: DEFAULT_TRIALS,
            seed: 0,
            fixed_level: None,
            resources: Resources::new(),
        }
    }

    /// Sets the trials for each of the two errors, the pilot's among them.
    #[must_use]
    pub fn trials(self, trials: u64) -> Self {
        Self { trials, ..self }
    }

    /// Sets the seed. It gives the same result for any number of threads, on any CPU.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Skips the pilot, and takes this level around x as the chosen one for both errors.
    ///
    /// # Errors
    /// Unless the level is a probability strictly between 0 and 1.
    pub fn noise_level(self, level: impl IntoProbability) -> Result<Self> {
        let level = level.into_probability()?;
        if level.is_zero() || level.is_one() {
            return Err(Error::invalid(
                "noise level",
                "it draws one noise word only; take a level strictly between 0 and 1",
            ));
        }
        Ok(Self {
            fixed_level: Some(level),
            ..self
        })
    }

    /// Sets progress and cancelling. A cancelled run estimates from the trials that it has finished.
    #[must_use]
    pub fn resources(self, resources: Resources) -> Self {
        Self { resources, ..self }
    }

    /// Estimates both errors.
    ///
    /// # Errors
    /// If the trials are 0 or past [`MAX_TRIALS`](crate::limits::MAX_TRIALS), if x has more than
    /// [`MAX_BLOCK_LEN`] bits, and any error of the encoder or the decider.
    pub fn run(&self, encoder: &dyn Encoder, decider: &dyn Decider) -> Result<ImportanceReport> {
        check_trials(self.trials)?;
        check_limit(
            "the number of bits in x for importance sampling",
            encoder.source_len(),
            MAX_BLOCK_LEN,
            "observe fewer, or use an `ExactModel` or a `Simulation`",
        )?;
        let stage = self
            .resources
            .stage("sampling rare errors", 2 * self.trials);
        let mut proposals = Proposal::ladder(encoder);
        proposals.extend(
            self.hypotheses
                .levels()
                .into_iter()
                .chain(&self.fixed_level)
                .map(|level| Proposal::new(Centre::Word, level, encoder.source_len())),
        );
        let experiment = Tilted {
            encoder,
            decider,
            proposals: &proposals,
        };

        // One pilot serves both errors, since the proposals do not depend on the truth.
        let (chosen, trials) = match self.fixed_level {
            Some(_) => ([proposals.len() - 1; 2], self.trials),
            None => {
                let pilot_trials = self.trials / EXPLORING_SHARE;
                let pilot = self.sample(
                    &experiment,
                    Purpose::ImportancePilot,
                    &[spread(2 * pilot_trials, proposals.len()), Vec::new()],
                    &stage,
                )?;
                let best = |truth| {
                    Weights::new(&proposals, &pilot[0], self.hypotheses.level(truth), truth)
                        .best_proposal()
                };
                (Hypothesis::BOTH.map_both(best), self.trials - pilot_trials)
            }
        };
        let plan = chosen.map_both(|chosen| {
            let mut plan = spread(trials / (EXPLORING_SHARE - 1), proposals.len());
            plan[chosen] += trials - plan.iter().sum::<u64>();
            plan
        });
        let samples = self.sample(&experiment, Purpose::ImportanceTrials, &plan, &stage)?;
        let estimate = |truth: Hypothesis| {
            let level = self.hypotheses.level(truth);
            let weights = Weights::new(&proposals, &samples[truth as usize], level, truth);
            // Acceptances gather around each word of the bin. Rejections can gather around
            // their complements, which is where a level above a half puts y.
            let may_gather = truth == Hypothesis::H1
                || self.hypotheses.p1().is_above_half()
                || weights.rests_on_heavy_noise();
            weights.estimate(
                &proposals[chosen[truth as usize]],
                may_gather && may_bin(encoder),
            )
        };
        let is_whole = samples.iter().all(|sample| sample.trial_count() == trials);
        Ok(ImportanceReport {
            errors: Hypothesis::BOTH.map_both(estimate),
            ending: if is_whole {
                Ending::AllTrials
            } else {
                Ending::Cancelled
            },
        })
    }

    /// Draws two samples side by side. Each plan gives the trials from each proposal.
    fn sample(
        &self,
        experiment: &Tilted<'_>,
        purpose: Purpose,
        plans: &[Vec<u64>; 2],
        stage: &Stage<'_>,
    ) -> Result<[Sample; 2]> {
        let mut runner = Runner::new(experiment, self.seed, purpose, stage);
        runner.run(plans.iter().flatten().map(|&trials| 0..trials))?;
        Ok([0, 1].map_both(|index| Sample::total(runner.tallies().map(|samples| &samples[index]))))
    }
}

/// Divides `trials` into `parts` shares that are as equal as can be.
fn spread(trials: u64, parts: usize) -> Vec<u64> {
    let start = |part: usize| trials * part as u64 / parts as u64;
    (0..parts)
        .map(|part| start(part + 1) - start(part))
        .collect()
}
