use std::fmt;

use super::{Report, kind};
use crate::analysis::{Law, Roc};
use crate::error::{Error, Result};
use crate::probability::{Denominator, Hypothesis, IntoProbability};
use crate::scheme::{Statistic, ThresholdDecider};
use crate::simulation::estimate::{interpolate, write_point};
use crate::simulation::frequency::MISS;
use crate::simulation::{EstimatedPoint, Frequency, Interval};
use crate::support::pair::Pair;
use crate::support::text_table::write_roc;

/// The errors at every threshold, from [`Simulation::run_roc`](crate::simulation::Simulation::run_roc).
pub type RocReport = Report<kind::Thresholds>;

/// The simulated errors at one threshold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SimulatedPoint {
    threshold: usize,
    type_i: Frequency,
    type_ii: Frequency,
}

impl SimulatedPoint {
    /// H0 is accepted when the statistic is at most this.
    pub fn threshold(&self) -> usize {
        self.threshold
    }

    /// How often H0 was rejected when it was true.
    pub fn type_i(&self) -> Frequency {
        self.type_i
    }

    /// How often H0 was accepted when H1 was true.
    pub fn type_ii(&self) -> Frequency {
        self.type_ii
    }
}

impl fmt::Display for SimulatedPoint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_point(formatter, self.threshold, [&self.type_i, &self.type_ii])
    }
}

impl RocReport {
    /// How many trials under one hypothesis gave each value of the statistic.
    pub fn counts(&self, truth: Hypothesis) -> &[u64] {
        &self.counts[truth as usize]
    }

    /// The errors, indexed by threshold.
    pub fn points(&self) -> Vec<SimulatedPoint> {
        let [null, alternative] = Hypothesis::BOTH.map_both(|truth| self.trials(truth));
        let (mut type_i, mut type_ii) = (
            Frequency {
                events: null,
                trials: null,
            },
            Frequency {
                events: 0,
                trials: alternative,
            },
        );
        let point = |threshold: usize| {
            type_i.events -= self.counts[0][threshold];
            type_ii.events += self.counts[1][threshold];
            SimulatedPoint {
                threshold,
                type_i,
                type_ii,
            }
        };
        (0..self.counts[0].len()).map(point).collect()
    }

    /// The plain test of least Type-II error whose Type-I error is at most the limit *on these trials*.
    ///
    /// Its true Type-I error may be above the limit, as its interval shows.
    ///
    /// # Errors
    /// If the limit is not a probability, or the report has no trials.
    pub fn best_under(&self, type_i_limit: impl IntoProbability) -> Result<SimulatedPoint> {
        let threshold = self.counted_roc()?.best_under(type_i_limit)?.threshold();
        Ok(self.points()[threshold])
    }

    /// Estimates what [`Roc::randomized_at`] would give: the Type-II error of the randomized test
    /// whose Type-I error is exactly `type_i`.
    ///
    /// The trials under H0 place that test only roughly, and the interval allows for it. It is
    /// therefore wider than that of a single threshold, and holds with more than 95% confidence. It
    /// reaches 1 if there are too few trials to show so small a Type-I error.
    ///
    /// ```
    /// use hypocode::prelude::*;
    ///
    /// let (scheme, hypotheses) = (Scheme::truncation(11)?, Hypotheses::new(0.01, 0.35)?);
    /// let report = Simulation::new(&hypotheses).run_roc(&scheme, &scheme.distance())?;
    /// assert!(report.randomized_at(0.05)?.type_ii().interval().contains(0.03723));
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`best_under`](Self::best_under).
    pub fn randomized_at(&self, type_i: impl IntoProbability) -> Result<EstimatedPoint> {
        let counted = self.counted_roc()?.randomized_at(type_i)?;
        let (type_i, points) = (counted.type_i().ln(), self.points());
        // The true test mixes two thresholds, so it is enough that their four intervals hold.
        let [lower, upper] = [Interval::lower, Interval::upper].map_both(|end| {
            interpolate(type_i, points.len(), &|threshold| {
                [points[threshold].type_i, points[threshold].type_ii]
                    .map_both(|error| libm::log(end(error.interval_missing(MISS / 4.0))))
            })
        });
        let type_ii = [counted.type_ii().ln(), lower, upper];
        Ok(EstimatedPoint::randomized(
            counted.threshold(),
            type_i,
            type_ii,
        ))
    }

    /// The randomized test on `statistic` whose Type-I error is `type_i` *on these trials*.
    ///
    /// Its true Type-I error is a little different, because the trials are only a sample. To measure
    /// it, simulate the decider with another seed.
    ///
    /// # Errors
    /// If `type_i` is not a probability, the report is of another statistic, or it has no trials.
    pub fn calibrated_decider<S: Statistic>(
        &self,
        statistic: S,
        type_i: impl IntoProbability,
    ) -> Result<ThresholdDecider<S>> {
        let max_value = self.counts[0].len() - 1;
        if (statistic.max_value(), &statistic.identity()) != (max_value, &self.run.receiver) {
            return Err(Error::invalid(
                "statistic",
                "the report is of another one; pass the one that was simulated",
            ));
        }
        self.counted_roc()?
            .randomized_at(type_i)?
            .decider(statistic)
    }

    /// The ROC whose errors are the frequencies of these trials.
    fn counted_roc(&self) -> Result<Roc> {
        if Hypothesis::BOTH
            .iter()
            .any(|&truth| self.trials(truth) == 0)
        {
            return Err(Error::invalid(
                "report",
                "it has no trials under one of the hypotheses; run some",
            ));
        }
        let law = |truth: Hypothesis| Law {
            masses: self
                .counts(truth)
                .iter()
                .map(|&count| count.into())
                .collect(),
            denominator: Denominator::new(self.trials(truth).into()),
        };
        Ok(Roc::from_laws(
            Hypothesis::BOTH.map_both(law),
            self.counts[0].len() - 1,
        ))
    }
}

impl fmt::Display for RocReport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_heading(formatter)?;
        write_roc(
            formatter,
            self.points()
                .iter()
                .map(|point| [point.type_i, point.type_ii]),
        )
    }
}
