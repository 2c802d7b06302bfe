//! Truncation and parities under the paper's model, where a count of disagreements is optimal.
//!
//! Each bit of the message disagrees with the one that y gives, independently and with one chance. So
//! the likelihood ratio is monotone in their number, and no table is needed however many they are.

use std::sync::Arc;

use bitvec::prelude::BitSlice;

use super::ranking::{BatchStatistic, KeptRanks, Problem, Ranking};
use super::{OptimalDecider, OptimalTest};
use crate::analysis::outcomes::Receive;
use crate::analysis::{ErrorModel, ExactModel, LikelihoodRatio, SyndromeStatistic};
use crate::error::Result;
use crate::gf2::BitMatrix;
use crate::probability::Probability;
use crate::scheme::{Encoder, Scheme, Statistic};

pub(super) struct Disagreements<'a> {
    problem: Problem<'a>,
    scheme: Scheme,
    /// Whether H0 makes disagreements the more common, so that agreements are counted.
    is_reversed: bool,
}

impl<'a> Disagreements<'a> {
    pub(super) fn of(problem: Problem<'a>) -> Option<Self> {
        let scheme = problem.sensors.common_scheme()?;
        let [p0, p1] = problem.hypotheses.symmetric_noise_levels()?;
        // A parity disagrees with chance (1 − (1 − 2p)^w) / 2. For an even w, that is the same at 1 − p.
        let folded = |p: &Probability| p.complement().min(p.clone());
        let is_reversed = match scheme.parity_width() {
            Some(width) if width.is_multiple_of(2) => folded(p0) > folded(p1),
            Some(_) => p0 > p1,
            None if scheme.is_lossless() && p0 < p1 => false,
            None => return None,
        };
        Some(Self {
            problem,
            scheme,
            is_reversed,
        })
    }

    /// Whether this comes before the general methods. Elsewhere stored shards hold their ranks.
    pub(super) fn comes_first(&self) -> bool {
        let sensors = self.problem.sensors;
        self.scheme.is_lossless()
            && !self.is_reversed
            && !sensors.are_two()
            && sensors.is_plain_scheme()
    }

    pub(super) fn test(&self) -> Result<OptimalTest> {
        let Problem {
            sensors,
            hypotheses,
            resources,
        } = self.problem;
        let (model, ranking) = self.ranking()?;
        let roc = model.joint_roc(hypotheses).map_err(|error| {
            error.with_advice(
                "ask for one point with `decider_at`, or write the noise levels with fewer digits",
            )
        })?;
        let mut ratio = LikelihoodRatio::joint_with(&self.scheme, hypotheses, resources)?;
        if sensors.are_two() {
            ratio = ratio.adapted(self.problem.subject(), |ratio| self.on_two_messages(ratio));
        }
        Ok(OptimalTest::from_parts(roc, ratio, ranking))
    }

    pub(super) fn decider_at(&self, type_i: &Probability) -> Result<OptimalDecider> {
        let (model, ranking) = self.ranking()?;
        OptimalDecider::new(
            model.randomized_at(self.problem.hypotheses, type_i)?,
            ranking,
        )
    }

    fn ranking(&self) -> Result<(ExactModel, Arc<Ranking>)> {
        let (scheme, resources) = (&self.scheme, self.problem.resources);
        let (model, mut statistic): (_, Arc<dyn Statistic>) = if self.is_reversed {
            let agrees = |word: &BitSlice| Ok(usize::from(word.not_any()));
            let statistic = SyndromeStatistic::from_fn_with(scheme, 1, agrees, resources)?;
            (
                ExactModel::for_statistic_with(&statistic, resources)?,
                Arc::new(statistic),
            )
        } else {
            (
                ExactModel::new_with(scheme, resources)?,
                Arc::new(scheme.distance()),
            )
        };
        if self.problem.sensors.are_two() {
            let one_sensor = Arc::clone(&statistic);
            let values = Arc::new(move |sums: &_, y: &_| one_sensor.evaluate_batch(sums, y));
            // Stored reports hold this text, so it must never change.
            let describe = |text| format!("{text}, on the sum of two messages");
            statistic = Arc::new(BatchStatistic {
                values: self.on_two_messages(values),
                max_value: statistic.max_value(),
                identity: statistic.identity().map(describe),
                provenance: statistic.provenance_for_rocs(),
            });
        }
        let ranks = KeptRanks::Model(model.clone());
        Ok((model, Ranking::new(self.problem, statistic, ranks)))
    }

    /// The two messages sum to that of the noise, which is what one sensor would send beside y = 0.
    fn on_two_messages<T: 'static>(&self, one_sensor: Receive<T>) -> Receive<T> {
        let scheme = self.scheme.clone();
        Arc::new(move |from_x, from_y| {
            let sums = scheme
                .message_sums(from_x, from_y)?
                .join_rows(scheme.block_count());
            one_sensor(
                &sums,
                &BitMatrix::blank(sums.row_count(), scheme.source_len()),
            )
        })
    }
}
