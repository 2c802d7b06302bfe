//! The counts from a simulation.

mod merge;
mod outcomes;
mod roc;
mod run;

use std::fmt;
use std::marker::PhantomData;

use super::{Frequency, Shard};
use crate::error::{Error, Result};
use crate::probability::Hypothesis;
use crate::support::pair::Pair;
pub use outcomes::{BinningReport, DeciderReport};
pub use roc::{RocReport, SimulatedPoint};
pub(crate) use run::Run;

/// Markers that tell the kinds of [`Report`] apart.
pub mod kind {
    /// Marks a [`DeciderReport`](super::DeciderReport).
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    pub struct Verdicts;

    /// Marks a [`RocReport`](super::RocReport).
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    pub struct Thresholds;

    /// Marks a [`BinningReport`](super::BinningReport).
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    pub struct Codewords;
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ending {
    /// Every trial ran.
    AllTrials,
    /// The trials under one hypothesis or both stopped early, because enough errors had been seen.
    EnoughErrors,
    /// The run was cancelled. What it had finished is kept.
    Cancelled,
}

/// What a [`Simulation`](super::Simulation) counted: a [`DeciderReport`], a [`RocReport`] or a
/// [`BinningReport`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Report<K> {
    pub(crate) run: Run,
    ending: Ending,
    /// For each hypothesis, the trials with each outcome.
    pub(crate) counts: [Vec<u64>; 2],
    kind: PhantomData<K>,
}

impl<K> Report<K> {
    /// Checks that the counts could have come from this run.
    pub(crate) fn new(run: Run, ending: Ending, counts: [Vec<u64>; 2]) -> Result<Self> {
        run.check()?;
        let share = run.shard.trials(run.trials);
        let share = u128::from(share.end - share.start);
        let is_possible = |counts: &Vec<u64>| {
            let trials: u128 = counts.iter().copied().map(u128::from).sum();
            trials == share || (trials < share && ending != Ending::AllTrials)
        };
        let may_end_so = ending != Ending::EnoughErrors || run.shard.count() == 1;
        if counts[0].is_empty()
            || counts[0].len() != counts[1].len()
            || !counts.iter().all(is_possible)
            || !may_end_so
        {
            return Err(Error::invalid(
                "report",
                format!("its counts do not fit its {share} trials; run it again"),
            ));
        }
        Ok(Self {
            run,
            ending,
            counts,
            kind: PhantomData,
        })
    }

    /// The number of trials that ran under one hypothesis.
    pub fn trials(&self, truth: Hypothesis) -> u64 {
        self.counts[truth as usize].iter().sum()
    }

    /// The seed of the run.
    pub fn seed(&self) -> u64 {
        self.run.seed
    }

    /// The share of the run that this report covers.
    pub fn shard(&self) -> Shard {
        self.run.shard
    }

    /// Why the run ended.
    pub fn ending(&self) -> Ending {
        self.ending
    }

    fn frequency(&self, truth: Hypothesis, outcome: usize) -> Frequency {
        Frequency {
            events: self.counts[truth as usize][outcome],
            trials: self.trials(truth),
        }
    }

    /// The line above a report's table.
    fn write_heading(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [null, alternative] = Hypothesis::BOTH.map_both(|truth| self.trials(truth));
        write!(
            formatter,
            "Simulated: {null} trials under H0 and {alternative} under H1, seed {}",
            self.seed()
        )?;
        if self.shard().count() > 1 {
            write!(formatter, ", shard {}", self.shard())?;
        }
        if self.ending == Ending::Cancelled {
            write!(formatter, ", cancelled")?;
        }
        writeln!(formatter, "; 95% intervals")
    }
}
