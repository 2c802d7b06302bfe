use std::fmt;
use std::sync::Arc;

use super::experiments::{
    Classifier, Codewords, Counting, Supply, Values, Verdicts, count_acceptances, tally_bytes,
};
use super::report::Run;
use super::runner::{CHUNK_LEN, DEFAULT_TRIALS, Runner, check_trials, total};
use super::{
    BinningReport, DeciderReport, Ending, Frequency, Report, RocReport, Shard, Source,
    SymmetricSource,
};
use crate::error::{Error, Result};
use crate::limits::Resources;
use crate::probability::{Hypotheses, Hypothesis, IntoJointLaw, JointHypotheses};
use crate::random::Purpose;
use crate::scheme::{Decider, Encoder, Scheme, Statistic, check_max_value};
use crate::support::pair::Pair;

/// The stopping rule is checked each time the trials have grown by one part in this many.
const GROWTH_BETWEEN_CHECKS: u64 = 8;

/// The settings of a Monte Carlo run, which draws x and y and calls the encoder and the decider.
///
/// It uses every thread of the current rayon pool. A seed gives the same counts for any number of
/// threads or shards, on any CPU, and a longer run starts with the trials of a shorter one.
///
/// ```
/// use hypocode::prelude::*;
///
/// let scheme = Scheme::quantization(LinearCode::golay(23)?);
/// let simulation = Simulation::new(&Hypotheses::new(0.05, 0.5)?).trials(50_000).seed(1);
///
/// let report = simulation.run(&scheme, &scheme.decider(6))?;
/// let roc = simulation.run_roc(&scheme, &scheme.distance())?;
/// assert_eq!(roc.points()[6].type_i(), report.type_i());
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone)]
pub struct Simulation {
    sources: [Arc<dyn Source>; 2],
    trials: u64,
    seed: u64,
    shard: Shard,
    enough_errors: Option<u64>,
    watched_threshold: Option<usize>,
    resources: Resources,
}

impl Simulation {
    /// Simulates the paper's source, with 100,000 trials under each hypothesis and the seed 0.
    pub fn new(hypotheses: &Hypotheses) -> Self {
        Self::with_sources(
            SymmetricSource::at(hypotheses.p0()),
            SymmetricSource::at(hypotheses.p1()),
        )
    }

    /// Simulates any two laws, with the defaults of [`new`](Self::new).
    pub fn joint(hypotheses: &JointHypotheses) -> Self {
        let [null, alternative] = hypotheses.laws();
        Self::with_sources(null.clone(), alternative.clone())
    }

    /// Simulates one source of your own under H0, and another under H1.
    pub fn with_sources(null: impl Source + 'static, alternative: impl Source + 'static) -> Self {
        Self {
            sources: [Arc::new(null), Arc::new(alternative)],
            trials: DEFAULT_TRIALS,
            seed: 0,
            shard: Shard::default(),
            enough_errors: None,
            watched_threshold: None,
            resources: Resources::new(),
        }
    }

    /// Sets the trials under each hypothesis, over all shards.
    #[must_use]
    pub fn trials(self, trials: u64) -> Self {
        Self { trials, ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Runs only one share of the trials. [`Report::merge`] joins the shares.
    ///
    /// The sources, the encoder and the decider or statistic must each have an
    /// [`identity`](Encoder::identity), as all built-in ones do.
    #[must_use]
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// Ends the trials of each hypothesis soon after it has seen this many errors.
    ///
    /// [`trials`](Self::trials) is then the most that may run. The stop comes within an eighth more
    /// trials, or 1,024 if that is more, and repeats exactly with the seed. Stopping on the data
    /// biases a frequency upwards by less than about one part in `errors`, and intervals ignore it.
    #[must_use]
    pub fn stop_at_errors(self, errors: u64) -> Self {
        Self {
            enough_errors: Some(errors),
            ..self
        }
    }

    /// Names the threshold at which [`run_roc`](Self::run_roc) counts errors for
    /// [`stop_at_errors`](Self::stop_at_errors).
    #[must_use]
    pub fn watch_threshold(self, threshold: usize) -> Self {
        Self {
            watched_threshold: Some(threshold),
            ..self
        }
    }

    /// Sets the budget, progress and cancelling. A cancelled run returns the trials that it has finished.
    ///
    /// A scheme's table of coset leaders outlives the run, and so has a budget of its own, in
    /// [`SearchOptions`](crate::code::SearchOptions).
    #[must_use]
    pub fn resources(self, resources: Resources) -> Self {
        Self { resources, ..self }
    }

    /// Counts the errors of one decider.
    ///
    /// # Errors
    /// If the trials are 0 or past [`MAX_TRIALS`](crate::limits::MAX_TRIALS), if a shard has a
    /// stopping rule or lacks an identity, and any error of a source, the encoder or the decider.
    pub fn run(&self, encoder: &dyn Encoder, decider: &dyn Decider) -> Result<DeciderReport> {
        self.report(encoder, &Verdicts(decider))
    }

    /// Counts the errors at every threshold of a statistic, in one run.
    ///
    /// # Errors
    /// As for [`run`](Self::run). Also if the statistic passes its own maximum, or a stopping rule
    /// has no [`watch_threshold`](Self::watch_threshold) within that.
    pub fn run_roc(&self, encoder: &dyn Encoder, statistic: &dyn Statistic) -> Result<RocReport> {
        let max_value = check_max_value(statistic)?;
        let watched = self
            .watched_threshold
            .filter(|&threshold| threshold <= max_value);
        if self.enough_errors.is_some() && watched.is_none() {
            let reason = format!(
                "a ROC has errors at every threshold; name one from 0 to {max_value} with \
                 `watch_threshold`"
            );
            return Err(Error::invalid("stopping rule", reason));
        }
        self.report(
            encoder,
            &Values {
                statistic,
                max_value,
                watched_threshold: watched.unwrap_or(0),
            },
        )
    }

    /// Counts how often the receiver picks a codeword other than the sensor's, in any block.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_binning(&self, scheme: &Scheme) -> Result<BinningReport> {
        self.report(scheme, &Codewords(scheme))
    }

    /// Counts how often a decider accepts H0 under `law`, which takes the place of both sources.
    ///
    /// Over several laws, these are the simulated points of an operating characteristic. The points
    /// of one seed share their random numbers, so they tend to err together. A shard counts its
    /// share of the trials.
    ///
    /// ```
    /// use hypocode::prelude::*;
    ///
    /// let scheme = Scheme::truncation(2)?;
    /// let simulation = Simulation::new(&Hypotheses::new(0.01, 0.5)?);
    /// let acceptance = simulation.acceptance_under(&scheme, &scheme.decider(0), "0.1")?;
    /// assert!((acceptance.value() - 0.81).abs() < 0.01);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `law` is not a law, if the trials are 0 or past [`MAX_TRIALS`](crate::limits::MAX_TRIALS),
    /// if there is a stopping rule, and any error of the encoder or the decider.
    pub fn acceptance_under(
        &self,
        encoder: &dyn Encoder,
        decider: &dyn Decider,
        law: impl IntoJointLaw,
    ) -> Result<Frequency> {
        let source: Arc<dyn Source> = Arc::new(law.into_joint_law()?);
        check_trials(self.trials)?;
        if self.enough_errors.is_some() {
            return Err(Error::invalid(
                "stopping rule",
                "under a law of its own no verdict is an error; give a fixed number of trials",
            ));
        }
        let (supply, trials) = (Supply::Drawn(&[source]), self.shard.trials(self.trials));
        count_acceptances(
            supply,
            (encoder, decider),
            trials,
            self.seed,
            &self.resources,
        )
    }

    fn report<K>(&self, encoder: &dyn Encoder, classifier: &dyn Classifier) -> Result<Report<K>> {
        let run = self.describe(encoder, classifier);
        self.check(&run)?;
        let (ending, counts) = self.count(encoder, classifier)?;
        Report::new(run, ending, counts)
    }

    fn describe(&self, encoder: &dyn Encoder, classifier: &dyn Classifier) -> Run {
        Run {
            seed: self.seed,
            trials: self.trials,
            shard: self.shard,
            sources: self.sources.each_ref().map_both(|source| source.identity()),
            encoder: encoder.identity(),
            receiver: classifier.identity(),
        }
    }

    /// Runs this shard's trials in rounds, and counts the outcomes under each hypothesis.
    fn count(
        &self,
        encoder: &dyn Encoder,
        classifier: &dyn Classifier,
    ) -> Result<(Ending, [Vec<u64>; 2])> {
        let trials = self.shard.trials(self.trials);
        let wanted = trials.end - trials.start;
        // The totals are held beside each thread's counts.
        let bytes = tally_bytes(classifier);
        let resources = self.resources.holding(bytes);
        let advice = "give the statistic a lower `max_value`";
        resources
            .budget()
            .check_if_large("the counts of the outcomes", bytes, advice)?;
        let stage = resources.stage("simulating", 2 * wanted);
        let experiment = Counting {
            supply: Supply::Drawn(&self.sources),
            encoder,
            classifier,
        };
        let mut runner = Runner::new(&experiment, self.seed, Purpose::Trials, &stage);
        let counts = |runner: &Runner<'_, Counting<'_>>| {
            [0, 1].map_both(|stream| total(runner.tallies().map(|tally| &tally[stream])))
        };

        let (mut start, mut is_open) = (trials.start, [true; 2]);
        while start < trials.end && is_open.contains(&true) && !stage.is_cancelled() {
            let end = self.end_of_round(start).min(trials.end);
            runner.run(is_open.map_both(|is_open| if is_open { start..end } else { 0..0 }))?;
            is_open = self.needs_more_errors(&counts(&runner), classifier);
            start = end;
        }
        let counts = counts(&runner);
        Ok((ending(&counts, wanted, is_open), counts))
    }

    /// The trial before which the stopping rule is next checked.
    fn end_of_round(&self, start: u64) -> u64 {
        if self.enough_errors.is_none() {
            return u64::MAX;
        }
        let end = start + CHUNK_LEN.max(start / GROWTH_BETWEEN_CHECKS);
        end - end % CHUNK_LEN
    }

    /// Whether the stopping rule lets each hypothesis go on.
    fn needs_more_errors(&self, counts: &[Vec<u64>; 2], classifier: &dyn Classifier) -> [bool; 2] {
        Hypothesis::BOTH.map_both(|truth| {
            let errors: u64 = counts[truth as usize][classifier.errors(truth)]
                .iter()
                .sum();
            self.enough_errors.is_none_or(|enough| errors < enough)
        })
    }

    fn check(&self, run: &Run) -> Result<()> {
        run.check()?;
        match self.enough_errors {
            Some(0) => Err(Error::invalid(
                "stopping rule",
                "it must wait for at least one error",
            )),
            Some(_) if self.shard.count() > 1 => Err(Error::invalid(
                "stopping rule",
                "a shard cannot see the errors of the others; give a sharded run a fixed number \
                 of trials",
            )),
            _ => Ok(()),
        }
    }
}

/// Why a run ended. A hypothesis that is still open lacks trials only after a cancel.
fn ending(counts: &[Vec<u64>; 2], wanted: u64, is_open: [bool; 2]) -> Ending {
    let is_short = |stream: usize| counts[stream].iter().sum::<u64>() < wanted;
    if (0..2).any(|stream| is_short(stream) && is_open[stream]) {
        Ending::Cancelled
    } else if (0..2).any(is_short) {
        Ending::EnoughErrors
    } else {
        Ending::AllTrials
    }
}

impl fmt::Debug for Simulation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Simulation")
            .field(
                "sources",
                &self.sources.each_ref().map_both(|source| source.identity()),
            )
            .field("trials", &self.trials)
            .field("seed", &self.seed)
            .field("shard", &self.shard)
            .finish_non_exhaustive()
    }
}
