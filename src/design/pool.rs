//! A pool of workers, which shares jobs among threads and counts their evaluations.
//!
//! Each job has its own allowance of evaluations and its own generator, so no result depends on
//! which thread runs it or when.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::columns::Columns;
use super::cost::Size;
use super::evaluator::{Estimate, Evaluator, Precision, Repetition};
use super::problem::Problem;
use super::rng::SearchRng;
use crate::error::{Error, Result};
use crate::gf2::simd::InstructionSet;
use crate::limits::{MAX_EVALUATIONS, Resources, Stage, check_limit};
use crate::support::parallel;

/// Progress is reported about this many times.
const REPORTS: u64 = 2_000;

/// Does the job of a given index.
type Work<'a> = dyn Fn(usize, &mut Worker<'_>) + Sync + 'a;

/// The settings that every search has.
#[derive(Clone, Debug, Default)]
pub(super) struct Effort {
    pub(super) evaluations: Option<u64>,
    pub(super) seed: u64,
    pub(super) resources: Resources,
}

impl Effort {
    /// The evaluations that the user asked for, or else `default`.
    pub(super) fn evaluations_or(&self, default: u64) -> Result<u64> {
        let evaluations = self.evaluations.unwrap_or(default);
        if evaluations == 0 {
            let reason = "there must be at least one";
            return Err(Error::invalid("number of evaluations", reason));
        }
        let what = "the number of evaluations";
        check_limit(what, evaluations, MAX_EVALUATIONS, "ask for fewer")?;
        Ok(evaluations)
    }
}

pub(super) struct Pool<'a> {
    problem: &'a Problem,
    effort: &'a Effort,
    precision: Precision,
    /// Set if blocks are to be judged as repeated.
    pub(super) repetition: Option<Repetition>,
    stage: Stage<'a>,
    evaluations: u64,
    pub(super) spent: u64,
    round: u64,
}

impl<'a> Pool<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        effort: &'a Effort,
        precision: Precision,
        evaluations: u64,
    ) -> Self {
        Self {
            problem,
            effort,
            precision,
            repetition: None,
            stage: effort.resources.stage("searching", evaluations),
            evaluations,
            spent: 0,
            round: 0,
        }
    }

    pub(super) fn remaining(&self) -> u64 {
        self.evaluations - self.spent
    }

    /// The evaluations that one estimate counts for.
    pub(super) fn cost(&self, columns: &Columns) -> u64 {
        let for_repeating = self
            .repetition
            .map_or(0, |repetition| repetition.cost(columns));
        Size::of(columns).estimate_cost(self.precision) + for_repeating
    }

    /// Does each job within `allowance` evaluations, on tables of at most 2^`syndrome_len` entries.
    pub(super) fn run<J: Sync, R: Send + Sync>(
        &mut self,
        jobs: &[J],
        allowance: u64,
        syndrome_len: usize,
        work: impl Fn(&J, &mut Worker<'_>) -> R + Sync,
    ) -> Vec<R> {
        let results: Vec<OnceLock<R>> = jobs.iter().map(|_| OnceLock::new()).collect();
        self.run_round(jobs.len(), allowance, syndrome_len, &|index, worker| {
            // Each index comes once, so its slot is empty.
            let _ = results[index].set(work(&jobs[index], worker));
        });
        results
            .into_iter()
            .filter_map(OnceLock::into_inner)
            .collect()
    }

    fn run_round(
        &mut self,
        job_count: usize,
        allowance: u64,
        syndrome_len: usize,
        work: &Work<'_>,
    ) {
        let next = AtomicUsize::new(0);
        let run_thread = |_| {
            let mut evaluator =
                Evaluator::new(InstructionSet::current(), self.problem, self.precision);
            evaluator.repetition = self.repetition;
            std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                .take_while(|&index| index < job_count)
                .map(|index| self.run_job(index, allowance, &mut evaluator, work))
                .sum::<u64>()
        };
        let threads = self.thread_count(job_count, syndrome_len);
        let spent: u64 = parallel::map(0..threads, run_thread).iter().sum();
        self.spent += spent;
        self.round += 1;
    }

    /// As many threads as have a job, and room for their tables in the memory budget.
    fn thread_count(&self, job_count: usize, syndrome_len: usize) -> usize {
        let budget = self.effort.resources.budget();
        let bytes_each = self.precision.evaluator_bytes(syndrome_len);
        budget.thread_count(bytes_each).min(job_count).max(1)
    }

    /// Returns the evaluations that the job used.
    fn run_job(
        &self,
        index: usize,
        allowance: u64,
        evaluator: &mut Evaluator,
        work: &Work<'_>,
    ) -> u64 {
        let mut worker = Worker {
            rng: SearchRng::new(self.effort.seed, self.round, index),
            pool: self,
            evaluator,
            remaining: allowance,
            unreported: 0,
        };
        work(index, &mut worker);
        self.stage.advance(worker.unreported);
        allowance - worker.remaining
    }
}

/// A job must end: its allowance is used up, or the search was cancelled.
pub(super) struct Stop;

/// What one job works with.
pub(super) struct Worker<'a> {
    pub(super) rng: SearchRng,
    pool: &'a Pool<'a>,
    evaluator: &'a mut Evaluator,
    remaining: u64,
    unreported: u64,
}

impl Worker<'_> {
    pub(super) fn remaining(&self) -> u64 {
        self.remaining
    }

    pub(super) fn cost(&self, columns: &Columns) -> u64 {
        self.pool.cost(columns)
    }

    /// [`Evaluator::estimate`], with its cost taken from the allowance.
    pub(super) fn estimate(
        &mut self,
        columns: &Columns,
        bar: Estimate,
    ) -> Result<Option<Estimate>, Stop> {
        self.pay(self.cost(columns))?;
        Ok(self.evaluator.estimate(columns, bar))
    }

    /// [`Evaluator::distortion`], with its cost taken from the allowance.
    pub(super) fn distortion(&mut self, columns: &Columns) -> Result<Option<u64>, Stop> {
        self.pay(Size::of(columns).distortion_cost())?;
        Ok(self.evaluator.distortion(columns))
    }

    pub(super) fn pay(&mut self, cost: u64) -> Result<(), Stop> {
        if self.unreported > self.pool.evaluations / REPORTS {
            self.pool
                .stage
                .advance(std::mem::take(&mut self.unreported));
        }
        if cost > self.remaining || self.pool.effort.resources.is_cancelled() {
            return Err(Stop);
        }
        self.remaining -= cost;
        self.unreported += cost;
        Ok(())
    }
}
