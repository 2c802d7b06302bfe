//! The whole optimal ROC: find the outcomes' masses, rank them, and count each rank exactly.

use std::fmt;
use std::sync::Arc;

use bitvec::prelude::BitSlice;

use super::ranking::{KeptRanks, Problem, Ranking};
use super::{OptimalDecider, cutoffs};
use crate::analysis::outcomes::{CURVE_BYTES_PER_OUTCOME, Outcomes, Ranks, tabulate};
use crate::analysis::{LikelihoodRatio, OperatingPoint, Roc};
use crate::error::Result;
use crate::gf2::BitMatrix;
use crate::limits::{MAX_STATISTIC, check_limit, roc_bytes};
use crate::probability::{IntoJointLaw, Probability};
use crate::scheme::{Provenance, Statistic};

/// Below this, a float is too close to underflow to tell what merging two ratios would cost.
const LEAST_MERGED_MASS: f64 = 1e-280;

/// A ranked outcome keeps its ratio and its rank.
const RATIO_BYTES: f64 = 8.0;
const RANKED_BYTES: f64 = RATIO_BYTES + 4.0;

/// The rank of the likelihood ratio as a [`Statistic`], with its exact ROC.
///
/// Take a point of [`roc`](Self::roc), plain or randomized, and pass this test to
/// [`OperatingPoint::decider`](crate::analysis::OperatingPoint::decider). Clones share the table.
///
/// # Precision
/// Ranks come from floats. Each distinct ratio has its own rank, to about twelve digits, if there are
/// at most 32,768; otherwise close ratios share one, at a cost within
/// [`OptimalModel::TOLERANCE`](super::OptimalModel::TOLERANCE). The errors in the ROC are exactly
/// those of the ranks used, so a Type-I limit holds exactly.
#[derive(Clone)]
pub struct OptimalTest {
    roc: Roc,
    ratio: LikelihoodRatio,
    ranking: Arc<Ranking>,
}

impl OptimalTest {
    pub(super) fn new(outcomes: &Outcomes, problem: Problem<'_>) -> Result<Self> {
        let resources = problem.resources;
        let Outcomes { masses, locator } = outcomes;
        let (sizes, budget) = (masses.sizes(), resources.budget());
        budget.check(
            "the optimal decider's tables",
            sizes.bytes + CURVE_BYTES_PER_OUTCOME * sizes.outcome_count() as f64,
            "send fewer bits, or ask for one point with `decider_at`, or simulate",
        )?;

        let [log_ratios, alternative_masses] = tabulate(&**masses, resources)?;
        let stage = resources.stage("ranking outcomes", 1);
        let least_merged_mass = if masses.has_pinned_ranks() {
            0.0
        } else {
            LEAST_MERGED_MASS
        };
        let cutoffs = cutoffs::choose(
            &log_ratios,
            alternative_masses,
            least_merged_mass,
            resources,
        )?;
        let (last_rank, count) = (cutoffs.len(), cutoffs.len() + 1);
        check_limit(
            "the number of ranks",
            last_rank,
            MAX_STATISTIC,
            "use fewer bits",
        )?;

        // The sums for the ranks take up to twice their size as they grow.
        let bytes_per_outcome = RANKED_BYTES + masses.counting_bytes_per_outcome();
        let fraction_bytes = count as f64 * sizes.fraction_bytes;
        let counting_bytes =
            bytes_per_outcome * sizes.outcome_count() as f64 + 2.0 * fraction_bytes;
        let kept_bytes =
            RATIO_BYTES * sizes.outcome_count() as f64 + roc_bytes(count, sizes.fraction_bytes);
        budget.check_if_large(
            "the optimal ROC's fractions",
            sizes.bytes + counting_bytes.max(kept_bytes),
            "write the noise levels or laws with fewer digits",
        )?;
        let ranks = cutoffs::rank(&log_ratios, &cutoffs, resources)?;
        stage.try_advance(1)?;
        let listed = Ranks::Listed {
            ranks: &ranks,
            count,
        };
        let laws = masses.count(listed, &resources.holding(sizes.bytes + counting_bytes))?;
        drop(ranks);

        let log_ratios = Arc::new(log_ratios);
        let (subject, locator) = (problem.subject(), Arc::clone(locator));
        let ratio = LikelihoodRatio::from_table(subject, locator, Arc::clone(&log_ratios));
        let levels = ratio.levels(cutoffs)?;
        let roc = Roc::from_laws(laws, last_rank).computed_for(levels.provenance_for_rocs());
        let statistic = Arc::new(levels.clone());
        let ranks = KeptRanks::Curve {
            log_ratios,
            levels,
            sizes,
        };
        Ok(Self::from_parts(
            roc,
            ratio,
            Ranking::new(problem, statistic, ranks),
        ))
    }

    pub(super) fn from_parts(roc: Roc, ratio: LikelihoodRatio, ranking: Arc<Ranking>) -> Self {
        Self {
            roc,
            ratio,
            ranking,
        }
    }

    /// The whole optimal ROC. Its thresholds are ranks, not distances.
    pub fn roc(&self) -> &Roc {
        &self.roc
    }

    /// The log-likelihood ratio that is ranked.
    pub fn likelihood_ratio(&self) -> &LikelihoodRatio {
        &self.ratio
    }

    /// The exact chance that the test at `point` accepts H0, if the truth is `law`.
    ///
    /// It is [`OptimalDecider::acceptance_under`], for any point of [`roc`](Self::roc).
    ///
    /// # Errors
    /// [`Error::InvalidArgument`](crate::Error::InvalidArgument) if the point is from another ROC, and
    /// those of that method.
    pub fn acceptance_under(
        &self,
        point: &OperatingPoint,
        law: impl IntoJointLaw,
    ) -> Result<Probability> {
        self.ranking.acceptance(point, &law.into_joint_law()?)
    }

    pub(super) fn decider_at(&self, type_i: &Probability) -> Result<OptimalDecider> {
        OptimalDecider::new(self.roc.randomized_at(type_i)?, Arc::clone(&self.ranking))
    }
}

impl Statistic for OptimalTest {
    fn max_value(&self) -> usize {
        self.ranking.statistic.max_value()
    }

    fn evaluate(&self, message: &BitSlice, y: &BitSlice) -> Result<usize> {
        self.ranking.statistic.evaluate(message, y)
    }

    fn evaluate_batch(&self, messages: &BitMatrix, y: &BitMatrix) -> Result<Vec<usize>> {
        self.ranking.statistic.evaluate_batch(messages, y)
    }

    fn identity(&self) -> Option<String> {
        self.ranking.statistic.identity()
    }

    fn provenance_for_rocs(&self) -> Option<Provenance> {
        self.ranking.statistic.provenance_for_rocs()
    }
}

impl fmt::Debug for OptimalTest {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("OptimalTest");
        fields
            .field("ratio", &self.ratio)
            .field("max_value", &self.max_value())
            .finish_non_exhaustive()
    }
}
