//! What a plain simulation counts: each trial has one numbered outcome.

use std::ops::Range;
use std::sync::Arc;

use rand::Rng;

use super::Frequency;
use super::runner::{CHUNK_LEN, Experiment, Place, Runner, total};
use super::source::{Pairs, Source};
use crate::error::{Result, check_len};
use crate::gf2::simd::InstructionSet;
use crate::gf2::{self, BitMatrix};
use crate::limits::Resources;
use crate::probability::Hypothesis;
use crate::random::Purpose;
use crate::scheme::{Decider, Encoder, Scheme, Statistic, encode_checked, value_too_large};
use crate::support::pair::Pair;

/// Long words are encoded and decided about this many limbs or blocks at a time. What is computed
/// from them then stays in the cache, and the allocator needs no fresh pages for it.
const SLICE_LIMBS: usize = 2_048;

/// Sorts each trial into a numbered outcome, from what the receiver makes of its message.
pub(super) trait Classifier: Sync {
    fn is_randomized(&self) -> bool {
        false
    }

    fn identity(&self) -> Option<String>;

    fn outcome_count(&self) -> usize;

    fn outcomes(
        &self,
        x: &BitMatrix,
        messages: &BitMatrix,
        y: &BitMatrix,
        rng: &mut dyn Rng,
    ) -> Result<Vec<usize>>;

    /// The outcomes that are errors, for the stopping rule.
    fn errors(&self, truth: Hypothesis) -> Range<usize>;
}

/// The size of the counts of each outcome under both hypotheses.
pub(super) fn tally_bytes(classifier: &dyn Classifier) -> f64 {
    16.0 * classifier.outcome_count() as f64
}

/// Outcome 0 is the verdict H0, and 1 is H1.
pub(super) struct Verdicts<'a>(pub(super) &'a dyn Decider);

impl Classifier for Verdicts<'_> {
    fn is_randomized(&self) -> bool {
        true
    }

    fn identity(&self) -> Option<String> {
        self.0.identity()
    }

    fn outcome_count(&self) -> usize {
        2
    }

    fn outcomes(
        &self,
        _: &BitMatrix,
        messages: &BitMatrix,
        y: &BitMatrix,
        rng: &mut dyn Rng,
    ) -> Result<Vec<usize>> {
        Ok(self
            .0
            .decide_batch(messages, y, rng)?
            .into_iter()
            .map(|verdict| verdict as usize)
            .collect())
    }

    fn errors(&self, truth: Hypothesis) -> Range<usize> {
        errors_at(0, 1, truth)
    }
}

/// The outcome is the statistic's value.
pub(super) struct Values<'a> {
    pub(super) statistic: &'a dyn Statistic,
    pub(super) max_value: usize,
    pub(super) watched_threshold: usize,
}

impl Classifier for Values<'_> {
    fn identity(&self) -> Option<String> {
        self.statistic.identity()
    }

    fn outcome_count(&self) -> usize {
        self.max_value + 1
    }

    fn outcomes(
        &self,
        _: &BitMatrix,
        messages: &BitMatrix,
        y: &BitMatrix,
        _: &mut dyn Rng,
    ) -> Result<Vec<usize>> {
        self.statistic.evaluate_batch(messages, y)
    }

    fn errors(&self, truth: Hypothesis) -> Range<usize> {
        errors_at(self.watched_threshold, self.max_value, truth)
    }
}

/// Outcome 1 is a binning error in any block.
pub(super) struct Codewords<'a>(pub(super) &'a Scheme);

impl Classifier for Codewords<'_> {
    fn identity(&self) -> Option<String> {
        Some("the nearest codeword in the bin".into())
    }

    fn outcome_count(&self) -> usize {
        2
    }

    fn outcomes(
        &self,
        x: &BitMatrix,
        messages: &BitMatrix,
        y: &BitMatrix,
        _: &mut dyn Rng,
    ) -> Result<Vec<usize>> {
        let differences = self
            .0
            .receiver_codewords(messages, y)?
            .plus(&self.0.sensor_codewords(x)?);
        let trials = differences
            .limbs()
            .chunks(differences.stride() * self.0.block_count());
        Ok(trials
            .map(|limbs| limbs.iter().any(|&limb| limb != 0).into())
            .collect())
    }

    fn errors(&self, _: Hypothesis) -> Range<usize> {
        1..2
    }
}

fn errors_at(threshold: usize, max_value: usize, truth: Hypothesis) -> Range<usize> {
    match truth {
        Hypothesis::H0 => threshold + 1..max_value + 1,
        Hypothesis::H1 => 0..threshold + 1,
    }
}

/// Where the words come from.
#[derive(Clone, Copy)]
pub(crate) enum Supply<'a> {
    /// A source for each stream.
    Drawn(&'a [Arc<dyn Source>]),
    /// The pairs of each chunk, by its number. The last chunk may be short.
    Recorded(&'a (dyn Fn(u64) -> Result<Pairs> + Sync)),
}

/// How often H0 is accepted in these trials of the first stream, or in those before a cancel.
pub(crate) fn count_acceptances(
    supply: Supply<'_>,
    (encoder, decider): (&dyn Encoder, &dyn Decider),
    trials: Range<u64>,
    seed: u64,
    resources: &Resources,
) -> Result<Frequency> {
    let experiment = Counting {
        supply,
        encoder,
        classifier: &Verdicts(decider),
    };
    let stage = resources.stage("counting acceptances", trials.end - trials.start);
    let mut runner = Runner::new(&experiment, seed, Purpose::Trials, &stage);
    runner.run([trials, 0..0])?;
    let verdicts = total(runner.tallies().map(|tally| &tally[0]));
    Frequency::new(verdicts[Hypothesis::H0 as usize], verdicts.iter().sum())
}

/// Counts the outcomes. The streams are the hypotheses.
pub(super) struct Counting<'a> {
    pub(super) supply: Supply<'a>,
    pub(super) encoder: &'a dyn Encoder,
    pub(super) classifier: &'a dyn Classifier,
}

impl Experiment for Counting<'_> {
    type Tally = [Vec<u64>; 2];
    type Chunk = Pairs;

    fn is_randomized(&self) -> bool {
        self.classifier.is_randomized()
    }

    fn tally_bytes(&self) -> f64 {
        tally_bytes(self.classifier)
    }

    fn empty_tally(&self) -> Self::Tally {
        // Spare room keeps the counters of two workers off one cache line.
        [(); 2].map_both(|()| {
            let mut counts = Vec::with_capacity(self.classifier.outcome_count() + 16);
            counts.resize(self.classifier.outcome_count(), 0);
            counts
        })
    }

    fn draw(&self, place: Place, rng: &mut dyn Rng, spent: Option<Pairs>) -> Result<Pairs> {
        let source = match self.supply {
            Supply::Drawn(sources) => &sources[place.stream],
            Supply::Recorded(read) => return read(place.chunk),
        };
        let (count, len) = (CHUNK_LEN as usize, self.encoder.source_len());
        let (x, y) = source.draw_batch_over_spent_one(count, len, rng, spent)?;
        check_len("the source's x", len, x.column_count())?;
        [&x, &y].iter().try_for_each(|batch| {
            check_len("the source's batch, in rows,", count, batch.row_count())
        })?;
        Ok((x, y))
    }

    fn observe(
        &self,
        stream: usize,
        (x, y): &Self::Chunk,
        rows: Range<usize>,
        rng: &mut dyn Rng,
        tally: &mut Self::Tally,
    ) -> Result<()> {
        let block_count = self.encoder.as_scheme().map_or(1, Scheme::block_count);
        let slice_len = SLICE_LIMBS.div_ceil(x.stride().max(block_count));
        let counts = &mut tally[stream][..];
        for start in rows.clone().step_by(slice_len) {
            let slice = start..rows.end.min(start + slice_len);
            let (x, y) = (&*x.row_range(slice.clone()), &*y.row_range(slice));
            let outcomes =
                self.classifier
                    .outcomes(x, &encode_checked(self.encoder, x)?, y, rng)?;
            check_len("the batch of results", x.row_count(), outcomes.len())?;
            gf2::tally(InstructionSet::current(), &outcomes, counts)
                .map_err(|stray| value_too_large(stray, counts.len() - 1))?;
        }
        Ok(())
    }
}
