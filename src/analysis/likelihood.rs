//! The likelihood ratio of what the receiver sees.

mod bin_words;
mod coset_sum;
mod decider;
mod joint_sum;
mod levels;

use std::fmt;
use std::sync::Arc;

use bitvec::prelude::BitSlice;

use super::Syndromes;
use super::outcomes::{CosetMasses, Locator, Receive, Sensors, Subject, tabulate};
use crate::error::Result;
use crate::gf2::BitMatrix;
use crate::limits::{MAX_MODEL_SYNDROME_LEN, MemoryBudget, Resources, two_to};
use crate::probability::{Hypotheses, JointHypotheses, Probability};
use crate::scheme::Scheme;
use coset_sum::CosetSum;
pub use decider::LikelihoodDecider;
use joint_sum::JointSum;
pub use levels::LikelihoodLevels;
pub(super) use levels::count_cutoffs_below;

/// A table is worth building if a hundred thousand sums would cost as much.
const EXPECTED_DECISIONS: f64 = 1e5;

/// What one sum costs beside its popcounts, in popcounts.
const SUM_OVERHEAD: f64 = 1e3;

/// ln(P1 / P0) of the message and y: the Neyman-Pearson statistic of a scheme, past the exact limits.
///
/// Low values speak for H0, and blocks add. A block's likelihood is Σ P(x, y) over the 2^(n−k) words
/// x that give its message. For BCH(31,16) quantization, that is 32,768 terms for each decision.
/// Under the paper's model it first builds a table over the subcode's cosets, if that fits the
/// memory budget and is the quicker way. Under other laws it sums a large bin by its syndromes.
///
/// It has no error model: get its errors by simulation. Within the exact limits,
/// [`OptimalModel`](super::OptimalModel) gives them as fractions.
///
/// # Precision
/// All ways give the same value to within rounding. What only one hypothesis can produce gives an
/// infinity, and what neither can gives 0.
///
/// ```
/// use hypocode::analysis::LikelihoodRatio;
/// use hypocode::prelude::*;
///
/// let scheme = Scheme::quantization(LinearCode::bch(31, 16)?);
/// let hypotheses = Hypotheses::new(0.07, 0.5)?;
/// let decider = LikelihoodRatio::new(&scheme, &hypotheses)?.decider(0.0)?;
/// let report = Simulation::new(&hypotheses).trials(2_000).run(&scheme, &decider)?;
/// assert!(report.type_i().value() + report.type_ii().value() < 0.1);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone)]
pub struct LikelihoodRatio {
    subject: Subject,
    method: Method,
    /// NaN stands for what neither hypothesis can produce.
    evaluate: Receive<f64>,
}

/// The two differ in rounding, so shards must agree on which they used.
#[derive(Clone, Copy, Debug)]
enum Method {
    Table,
    Sum,
}

impl LikelihoodRatio {
    /// Prepares the ratio under the paper's model, within the default memory budget.
    ///
    /// # Errors
    /// [`Error::OverBudget`](crate::Error::OverBudget) if the quantizer's coset leaders do not fit,
    /// and [`Error::LimitExceeded`](crate::Error::LimitExceeded) if there is no room for a table and
    /// one sum would take too long.
    pub fn new(scheme: &Scheme, hypotheses: &Hypotheses) -> Result<Self> {
        Self::new_with(scheme, hypotheses, &Resources::new())
    }

    /// [`new`](Self::new), with a budget, progress and cancelling.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn new_with(
        scheme: &Scheme,
        hypotheses: &Hypotheses,
        resources: &Resources,
    ) -> Result<Self> {
        Self::joint_with(scheme, &hypotheses.into(), resources)
    }

    /// Prepares the ratio under any two laws, within the default memory budget.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn joint(scheme: &Scheme, hypotheses: &JointHypotheses) -> Result<Self> {
        Self::joint_with(scheme, hypotheses, &Resources::new())
    }

    /// [`joint`](Self::joint), with a budget, progress and cancelling.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn joint_with(
        scheme: &Scheme,
        hypotheses: &JointHypotheses,
        resources: &Resources,
    ) -> Result<Self> {
        let subject = Subject::new(&Sensors::new(Arc::new(scheme.clone()), None)?, hypotheses);
        let budget = resources.budget();
        let (method, evaluate): (Method, Receive<f64>) = match hypotheses.symmetric_noise_levels() {
            Some(noise_levels) if table_pays(scheme, budget) => {
                (Method::Table, block_table(scheme, noise_levels, resources)?)
            }
            Some(noise_levels) => {
                let sum = CosetSum::new(scheme, noise_levels, resources)?;
                (
                    Method::Sum,
                    Arc::new(move |messages, y| sum.log_ratios(messages, y)),
                )
            }
            None => {
                let sum = JointSum::new(scheme, hypotheses, resources)?;
                (
                    Method::Sum,
                    Arc::new(move |messages, y| sum.log_ratios(messages, y)),
                )
            }
        };
        Ok(Self {
            subject,
            method,
            evaluate,
        })
    }

    /// Looks up the ratio of each outcome.
    pub(super) fn from_table(
        subject: Subject,
        locator: Locator,
        log_ratios: Arc<Vec<f64>>,
    ) -> Self {
        let look_up = move |messages: &BitMatrix, y: &BitMatrix| {
            let log_ratio = |outcome: usize| log_ratios.get(outcome).copied().unwrap_or(f64::NAN);
            Ok(locator(messages, y)?.into_iter().map(log_ratio).collect())
        };
        Self {
            subject,
            method: Method::Table,
            evaluate: Arc::new(look_up),
        }
    }

    /// The same ratio for a receiver that gets something else, from which `adapt` finds it.
    pub(super) fn adapted(
        self,
        subject: Subject,
        adapt: impl FnOnce(Receive<f64>) -> Receive<f64>,
    ) -> Self {
        Self {
            subject,
            method: self.method,
            evaluate: adapt(self.evaluate),
        }
    }

    /// ln(P1 / P0) for one message and the receiver's word.
    ///
    /// # Errors
    /// [`Error::WrongLength`](crate::Error::WrongLength) for a message or word of the wrong length.
    pub fn log_likelihood_ratio(&self, message: &BitSlice, y: &BitSlice) -> Result<f64> {
        Ok(self.log_ratios(&BitMatrix::from_word(message), &BitMatrix::from_word(y))?[0])
    }

    fn log_ratios(&self, messages: &BitMatrix, y: &BitMatrix) -> Result<Vec<f64>> {
        let log_ratios = (self.evaluate)(messages, y)?;
        Ok(log_ratios.into_iter().map(neutral_if_impossible).collect())
    }

    /// Stored reports hold this text, so it must never change.
    fn identity_text(&self) -> Option<String> {
        let method = match self.method {
            Method::Table => "tabulated",
            Method::Sum => "summed",
        };
        Some(format!("{method} {}", self.subject.identity.as_ref()?))
    }
}

/// Looks up each block's ratio in a table over its syndromes.
fn block_table(
    scheme: &Scheme,
    noise_levels: [&Probability; 2],
    resources: &Resources,
) -> Result<Receive<f64>> {
    let masses = CosetMasses::whole(
        [scheme.quantizer(), scheme.subcode()],
        noise_levels,
        resources,
    )?;
    let [log_ratios, _] = tabulate(&masses, resources)?;
    let (scheme, numbers) = (scheme.clone(), masses.numbers());
    Ok(Arc::new(move |messages, y| {
        let syndromes = numbers.of(&scheme.residuals(messages, y)?);
        let blocks = syndromes.map(|syndrome| log_ratios[syndrome]);
        Ok(scheme.sum_blocks(blocks.collect()))
    }))
}

/// Whether a table over one block's syndromes fits, and saves time.
fn table_pays(scheme: &Scheme, budget: MemoryBudget) -> bool {
    let (quantizer, subcode) = (scheme.quantizer(), scheme.subcode());
    let entries = two_to(subcode.redundancy());
    let fits = subcode.redundancy() <= MAX_MODEL_SYNDROME_LEN
        && budget.allows(16.0 * entries + Syndromes::bytes(quantizer));
    let sum_cost = two_to(quantizer.redundancy() + subcode.dimension()) + SUM_OVERHEAD;
    fits && entries * subcode.length() as f64 <= EXPECTED_DECISIONS * sum_cost
}

impl fmt::Debug for LikelihoodRatio {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("LikelihoodRatio");
        fields
            .field("identity", &self.identity_text())
            .finish_non_exhaustive()
    }
}

pub(super) fn neutral_if_impossible(log_ratio: f64) -> f64 {
    if log_ratio.is_nan() { 0.0 } else { log_ratio }
}
