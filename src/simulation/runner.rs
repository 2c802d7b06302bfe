//! Shares trials among threads, so that the outcome of each depends on its number alone.
//!
//! Trials come in streams, such as the two hypotheses, and a stream comes in chunks. Each chunk has
//! its own generator, and is drawn whole even if only a part of it is wanted.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use rand::Rng;

use crate::code::combinatorics::add_each;
use crate::error::{Error, Result};
use crate::limits::{MAX_TRIALS, Stage, check_limit};
use crate::random::{Purpose, generator};
use crate::support::parallel;

/// Seeded results depend on it, so it must never change.
pub(crate) const CHUNK_LEN: u64 = 1024;

pub(super) const DEFAULT_TRIALS: u64 = 100_000;

/// A worker reports progress, and looks for a cancel, about this often or at each claim.
const HEARTBEAT: Duration = Duration::from_millis(20);

/// The most trials claimed at once.
const MAX_PACE: u64 = 64 * CHUNK_LEN;

/// Which chunk of which stream.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) stream: usize,
    pub(super) chunk: u64,
}

pub(super) trait Experiment: Sync {
    /// Sums of integers, so that their order does not matter.
    type Tally: Send;

    /// The words of [`CHUNK_LEN`] trials.
    type Chunk: Send;

    /// Whether [`observe`](Self::observe) may draw random numbers.
    fn is_randomized(&self) -> bool;

    fn empty_tally(&self) -> Self::Tally;

    /// What each thread needs for its tally, if that can be large.
    fn tally_bytes(&self) -> f64 {
        0.0
    }

    /// `spent` is the worker's last chunk, whose memory may serve again.
    fn draw(
        &self,
        place: Place,
        rng: &mut dyn Rng,
        spent: Option<Self::Chunk>,
    ) -> Result<Self::Chunk>;

    fn observe(
        &self,
        stream: usize,
        chunk: &Self::Chunk,
        rows: Range<usize>,
        rng: &mut dyn Rng,
        tally: &mut Self::Tally,
    ) -> Result<()>;
}

pub(super) struct Runner<'a, E: Experiment> {
    job: Job<'a, E>,
    workers: Vec<Worker<E>>,
}

struct Job<'a, E> {
    experiment: &'a E,
    seed: u64,
    purpose: Purpose,
    stage: &'a Stage<'a>,
    /// What is left of each stream. They take turns, so that a cancelled run has some of each.
    queue: Mutex<VecDeque<(usize, Range<u64>)>>,
}

struct Worker<E: Experiment> {
    tally: E::Tally,
    spent: Option<E::Chunk>,
    /// About the trials that fit in a heartbeat. It sets the size of batches, never a result.
    pace: u64,
}

impl<'a, E: Experiment> Runner<'a, E> {
    pub(super) fn new(
        experiment: &'a E,
        seed: u64,
        purpose: Purpose,
        stage: &'a Stage<'a>,
    ) -> Self {
        let threads = stage.budget().thread_count(experiment.tally_bytes());
        let worker = |_| Worker {
            tally: experiment.empty_tally(),
            spent: None,
            pace: 1,
        };
        Self {
            job: Job {
                experiment,
                seed,
                purpose,
                stage,
                queue: Mutex::default(),
            },
            workers: (0..threads).map(worker).collect(),
        }
    }

    /// Runs the given trials of each stream, or as many as come before a cancel.
    pub(super) fn run(&mut self, streams: impl IntoIterator<Item = Range<u64>>) -> Result<()> {
        let job = &self.job;
        *job.queue() = streams
            .into_iter()
            .enumerate()
            .filter(|(_, trials)| !trials.is_empty())
            .collect();
        parallel::try_for_each(self.workers.iter_mut(), |worker| {
            match job.stage.lend(&mut || job.work(worker)) {
                // The cancel ended a batch, which is then not counted.
                Err(Error::Cancelled) if job.stage.is_cancelled() => Ok(()),
                result => result.inspect_err(|_| job.queue().clear()),
            }
        })
    }

    /// Each worker's share of all that has run.
    pub(super) fn tallies(&self) -> impl Iterator<Item = &E::Tally> {
        self.workers.iter().map(|worker| &worker.tally)
    }
}

impl<E: Experiment> Job<'_, E> {
    fn queue(&self) -> MutexGuard<'_, VecDeque<(usize, Range<u64>)>> {
        parallel::lock(&self.queue)
    }

    /// Takes whole chunks from the stream whose turn it is.
    fn claim(&self, pace: u64) -> Option<(usize, Range<u64>)> {
        let mut queue = self.queue();
        let (stream, trials) = queue.pop_front().filter(|_| !self.stage.is_cancelled())?;
        let end = trials
            .end
            .min((trials.start + pace).next_multiple_of(CHUNK_LEN));
        if end < trials.end {
            queue.push_back((stream, end..trials.end));
        }
        Some((stream, trials.start..end))
    }

    fn work(&self, worker: &mut Worker<E>) -> Result<()> {
        while let Some((stream, trials)) = self.claim(worker.pace) {
            let mut beat = Beat::new(self.stage);
            for chunk in trials.start / CHUNK_LEN..trials.end.div_ceil(CHUNK_LEN) {
                let first = chunk * CHUNK_LEN;
                let wanted = trials.start.saturating_sub(first)..CHUNK_LEN.min(trials.end - first);
                self.run_chunk(stream, chunk, wanted, worker, &mut beat)?;
            }
            beat.report(&mut worker.pace);
        }
        Ok(())
    }

    fn run_chunk(
        &self,
        stream: usize,
        chunk: u64,
        wanted: Range<u64>,
        worker: &mut Worker<E>,
        beat: &mut Beat<'_>,
    ) -> Result<()> {
        let mut rng = generator(self.seed, self.purpose, stream as u64, chunk);
        let words = self
            .experiment
            .draw(Place { stream, chunk }, &mut rng, worker.spent.take())?;
        let mut observe = |rows: Range<u64>, tally: &mut E::Tally| {
            let rows = rows.start as usize..rows.end as usize;
            self.experiment
                .observe(stream, &words, rows, &mut rng, tally)
        };
        if self.experiment.is_randomized() && wanted.start > 0 {
            // Another shard counts these, but they leave the generator where one long run would.
            observe(0..wanted.start, &mut self.experiment.empty_tally())?;
        }
        let mut start = wanted.start;
        while start < wanted.end && !self.stage.is_cancelled() {
            let end = wanted.end.min(start + worker.pace);
            observe(start..end, &mut worker.tally)?;
            beat.trials += end - start;
            if beat.trials >= worker.pace {
                beat.report(&mut worker.pace);
            }
            start = end;
        }
        worker.spent = Some(words);
        Ok(())
    }
}

/// The trials that one worker has run since it last reported.
struct Beat<'a> {
    stage: &'a Stage<'a>,
    trials: u64,
    since: Instant,
}

impl<'a> Beat<'a> {
    fn new(stage: &'a Stage<'a>) -> Self {
        Self {
            stage,
            trials: 0,
            since: Instant::now(),
        }
    }

    fn report(&mut self, pace: &mut u64) {
        if self.trials == 0 {
            return;
        }
        *pace = if self.since.elapsed() < HEARTBEAT {
            MAX_PACE.min(2 * *pace)
        } else {
            pace.div_ceil(2)
        };
        self.stage.advance(self.trials);
        *self = Self::new(self.stage);
    }
}

pub(super) fn check_trials(trials: u64) -> Result<()> {
    if trials == 0 {
        return Err(Error::invalid(
            "number of trials",
            "there must be at least one",
        ));
    }
    check_limit("the number of trials", trials, MAX_TRIALS, "use fewer")
}

/// Adds up lists of counts.
pub(super) fn total<'a>(lists: impl IntoIterator<Item = &'a Vec<u64>>) -> Vec<u64> {
    lists.into_iter().fold(Vec::new(), |mut sums, counts| {
        sums.resize(counts.len(), 0);
        add_each(&mut sums, counts);
        sums
    })
}
