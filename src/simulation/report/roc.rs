use std::fmt;

use super::{Report, kind};
use crate::analysis::{Law, Roc};
use crate::error::{Error, Result};
use crate::probability::{Denominator, Hypothesis, IntoProbability};
use crate::scheme::{Statistic, ThresholdDecider};
use crate::simulation::Frequency;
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

impl RocReport {
    /// How many trials under one hypothesis gave each value of the statistic.
    pub fn counts(&self, truth: Hypothesis) -> &[u64] {
        &self.counts[truth as usize]
    }

    /// The errors, indexed by threshold.
    pub fn points(&self) -> Vec<SimulatedPoint> {
        let [null, alternative] = Hypothesis::BOTH.map(|truth| self.trials(truth));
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
        if Hypothesis::BOTH
            .iter()
            .any(|&truth| self.trials(truth) == 0)
        {
            return Err(Error::invalid(
                "report",
                "it has no trials to calibrate on; run some",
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
        Roc::from_laws(Hypothesis::BOTH.map(law), max_value)
            .randomized_at(type_i)?
            .decider(statistic)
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
