//! The test that a design's errors belong to.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::analysis::{ExactModel, OperatingPoint, OptimalTest};
use crate::error::Result;
use crate::probability::{JointLaw, Probability};
use crate::scheme::{Statistic, ThresholdDecider};

/// A randomized test at the Type-I limit, with the model that counted its errors.
pub(super) struct Receiver {
    pub(super) point: OperatingPoint,
    pub(super) test: Test,
}

pub(super) enum Test {
    /// A sum over the blocks.
    Summed(Arc<dyn Statistic>, ExactModel),
    Optimal(OptimalTest),
}

impl Receiver {
    pub(super) fn decider(&self) -> Result<ThresholdDecider<Arc<dyn Statistic>>> {
        self.point.decider(match &self.test {
            Test::Summed(statistic, _) => Arc::clone(statistic),
            Test::Optimal(test) => Arc::new(test.clone()),
        })
    }

    pub(super) fn acceptance_under(&self, law: &JointLaw) -> Result<Probability> {
        match &self.test {
            Test::Summed(_, model) => model.acceptance_under(&self.point, law),
            Test::Optimal(test) => test.acceptance_under(&self.point, law),
        }
    }
}

/// A receiver that is built on first use. It follows from its design, so all of them are equal.
#[derive(Clone, Default)]
pub(crate) struct KeptReceiver(Arc<OnceLock<Receiver>>);

impl KeptReceiver {
    pub(super) fn get_or_build(&self, build: &dyn Fn() -> Result<Receiver>) -> Result<&Receiver> {
        if let Some(receiver) = self.0.get() {
            return Ok(receiver);
        }
        // Building uses the thread pool, so it must not run inside the cell's lock.
        let receiver = build()?;
        Ok(self.0.get_or_init(|| receiver))
    }
}

impl PartialEq for KeptReceiver {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for KeptReceiver {}

impl fmt::Debug for KeptReceiver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("..")
    }
}
