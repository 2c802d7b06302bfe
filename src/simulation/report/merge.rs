use super::{Ending, Report};
use crate::error::{Error, Result, check_len};
use crate::simulation::Shard;
use crate::simulation::runner::total;
use crate::support::pair::Pair;

impl<K> Report<K> {
    /// Joins the shards of one run, in any order, into exactly the report of the unsharded run.
    ///
    /// ```
    /// use hypocode::prelude::*;
    /// use hypocode::simulation::{Report, Shard};
    ///
    /// let scheme = Scheme::truncation(8)?;
    /// let whole = Simulation::new(&Hypotheses::new(0.1, 0.5)?).trials(5_000);
    /// let run = |simulation: Simulation| simulation.run_roc(&scheme, &scheme.distance());
    ///
    /// let first = run(whole.clone().shard(Shard::new(0, 2)?))?;
    /// let second = run(whole.clone().shard(Shard::new(1, 2)?))?;
    /// assert_eq!(Report::merge([second, first])?, run(whole)?);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ShardMismatch`], [`Error::DuplicateShard`], [`Error::UnfinishedShard`] and
    /// [`Error::MissingShards`], and [`Error::InvalidArgument`] if there is no report.
    pub fn merge(reports: impl IntoIterator<Item = Self>) -> Result<Self> {
        let mut reports = reports.into_iter();
        let mut merged = reports
            .next()
            .ok_or_else(|| Error::invalid("merge", "give at least one report"))?;
        let count = merged.shard().count();
        let mut is_given = vec![false; count as usize];
        merged.enter(&mut is_given)?;
        for report in reports {
            merged.check_same_run(&report)?;
            report.enter(&mut is_given)?;
            merged.counts =
                [0, 1].map_both(|truth| total([&merged.counts[truth], &report.counts[truth]]));
        }
        let missing: Vec<u32> = (0..count)
            .filter(|&index| !is_given[index as usize])
            .collect();
        if !missing.is_empty() {
            return Err(Error::MissingShards { missing, count });
        }
        merged.run.shard = Shard::default();
        Ok(merged)
    }

    fn enter(&self, is_given: &mut [bool]) -> Result<()> {
        let index = self.shard().index();
        if std::mem::replace(&mut is_given[index as usize], true) {
            return Err(Error::DuplicateShard { index });
        }
        match self.ending {
            Ending::Cancelled => Err(Error::UnfinishedShard { index }),
            Ending::AllTrials | Ending::EnoughErrors => Ok(()),
        }
    }

    fn check_same_run(&self, other: &Self) -> Result<()> {
        for ((what, first), (_, second)) in
            self.run.settings().into_iter().zip(other.run.settings())
        {
            if first != second {
                let [first, second] = [first, second]
                    .map_both(|value| value.unwrap_or_else(|| "one without an identity".into()));
                return Err(Error::ShardMismatch {
                    what,
                    first,
                    second,
                });
            }
        }
        check_len(
            "a later shard's list of counts",
            self.counts[0].len(),
            other.counts[0].len(),
        )
    }
}
