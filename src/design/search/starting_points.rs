//! Where annealing starts for each size class: named codes, and quantizers of low distortion.

use super::SizeClass;
use super::catalog::{Catalog, SystematicCode};
use super::halving::Contender;
use crate::design::anneal::Found;
use crate::design::columns::Columns;
use crate::design::evaluator::Estimate;
use crate::design::pool::{Pool, Stop, Worker};
use crate::design::rng::SearchRng;
use crate::support::sorting::{sort_by, sort_by_key};

/// Finding the starting points takes at most one part in this many of the evaluations.
const SHARE: u64 = 4;

/// The most schemes drawn at random for one size class.
const MAX_DRAWS: usize = 1_000;

/// The most columns in a starting point. Longer schemes repeat theirs.
const MAX_COLUMNS: usize = 128;

/// The fewest and the most steps in lowering a quantizer's distortion.
const MIN_DISTORTION_STEPS: u64 = 16;
const MAX_DISTORTION_STEPS: u64 = 400;

/// For each size class, its best scheme with each number of columns, the best first.
pub(super) fn starting_points(classes: &[SizeClass], pool: &mut Pool<'_>) -> Vec<Vec<Contender>> {
    let Some(largest) = classes.first() else {
        return Vec::new();
    };
    let most_checks = |class: &SizeClass| class.message_len.max(class.quantizer_redundancy);
    let catalog = Catalog::new(classes.iter().map(most_checks).max().unwrap_or(0));
    let allowance = pool.remaining() / SHARE / classes.len() as u64;
    pool.run(
        classes,
        allowance,
        largest.syndrome_len(),
        |&class, worker| {
            let mut points = StartingPoints {
                class,
                catalog: &catalog,
                best: Vec::new(),
            };
            // What was found before a stop still counts.
            let (Ok(()) | Err(Stop)) = points
                .try_named(worker)
                .and_then(|()| points.try_random(worker));
            points.into_ranked()
        },
    )
}

/// The starting points of one size class.
struct StartingPoints<'a> {
    class: SizeClass,
    catalog: &'a Catalog,
    /// The best scheme so far with each number of columns, by that number.
    best: Vec<(usize, Found<Columns>)>,
}

impl StartingPoints<'_> {
    /// Tries the named codes, until half of the evaluations are used.
    fn try_named(&mut self, worker: &mut Worker<'_>) -> Result<(), Stop> {
        let reserve = worker.remaining() / 2;
        let schemes = match self.class.quantizer_redundancy {
            0 => self.named_binnings(&mut worker.rng),
            _ => self.named_quantizers(&mut worker.rng),
        };
        for columns in schemes {
            self.try_lengths(columns, worker)?;
            if worker.remaining() < reserve {
                break;
            }
        }
        Ok(())
    }

    fn try_random(&mut self, worker: &mut Worker<'_>) -> Result<(), Stop> {
        for _ in 0..MAX_DRAWS {
            let columns = self.random_scheme(worker)?;
            self.try_lengths(columns, worker)?;
        }
        Ok(())
    }

    /// Tries the scheme, and repeats its columns for as long as that helps.
    fn try_lengths(&mut self, mut columns: Columns, worker: &mut Worker<'_>) -> Result<(), Stop> {
        columns.tidy();
        let (column_count, shortest) = (columns.list.len(), columns.source_len());
        let mut bar = Estimate::ANY;
        while let Some(estimate) = worker.estimate(&columns, bar)? {
            let found = Found {
                state: columns.clone(),
                estimate,
            };
            match (self.best).binary_search_by_key(&column_count, |(count, _)| *count) {
                Ok(place) if found.beats(&self.best[place].1) => self.best[place].1 = found,
                Ok(_) => {}
                Err(place) => self.best.insert(place, (column_count, found)),
            }
            let len = columns.source_len();
            if len == self.class.max_source_len {
                break;
            }
            let copies = len / shortest;
            let more_copies = (3 * copies).div_ceil(2);
            columns.stretch((more_copies * shortest).min(self.class.max_source_len));
            bar = estimate;
        }
        Ok(())
    }

    fn into_ranked(self) -> Vec<Contender> {
        let class = self.class;
        let contender = |(_, found)| Contender { class, found };
        let mut contenders: Vec<_> = self.best.into_iter().map(contender).collect();
        sort_by(&mut contenders, Contender::by_estimate);
        contenders
    }

    /// The largest dimension that a starting point's quantizer may have.
    fn max_dimension(&self) -> usize {
        self.class.max_source_len.min(MAX_COLUMNS) - self.class.quantizer_redundancy
    }

    /// Binning alone, with each named code.
    fn named_binnings(&self, rng: &mut SearchRng) -> Vec<Columns> {
        let message_len = self.class.message_len;
        let scheme = |code: &SystematicCode| {
            let dimension = self.max_dimension().min(message_len + code.len());
            self.join(&[], code, dimension, rng)
        };
        let codes = self.catalog.with_redundancy(message_len);
        codes.iter().map(scheme).collect()
    }

    /// Each named code as the quantizer. Those whose dimension suits the size class come first.
    fn named_quantizers(&self, rng: &mut SearchRng) -> Vec<Columns> {
        let (least, most) = (self.class.message_len, self.max_dimension());
        let mut codes = self
            .catalog
            .with_redundancy(self.class.quantizer_redundancy)
            .to_vec();
        sort_by_key(&mut codes, |code| (code.len() < least, code.len() > most));
        let scheme =
            |code: &SystematicCode| self.with_any_binning(code, code.len().clamp(least, most), rng);
        codes.iter().map(scheme).collect()
    }

    /// A scheme whose quantizer is built from named codes, or is random and then improved.
    fn random_scheme(&self, worker: &mut Worker<'_>) -> Result<Columns, Stop> {
        let (message_len, redundancy) = (self.class.message_len, self.class.quantizer_redundancy);
        let rng = &mut worker.rng;
        // Good schemes bin lightly more often than not.
        let most_binned = self.max_dimension() - message_len;
        let binned = rng.log_uniform(1, most_binned + 1) - 1;
        let dimension = message_len + binned;
        if redundancy == 0 || rng.one_in(3) {
            let quantizer = self.catalog.draw(redundancy, dimension, rng);
            return Ok(self.with_any_binning(&quantizer, dimension, rng));
        }
        let quantizer: SystematicCode = (0..dimension).map(|_| rng.bits(redundancy)).collect();
        let mut columns = self.with_any_binning(&quantizer, dimension, rng);
        lower_distortion(&mut columns, worker)?;
        Ok(columns)
    }

    /// The quantizer with a binning code that is named half of the time, and otherwise random.
    fn with_any_binning(
        &self,
        quantizer: &[u32],
        dimension: usize,
        rng: &mut SearchRng,
    ) -> Columns {
        let message_len = self.class.message_len;
        let binning = if rng.one_in(2) {
            self.catalog.draw(message_len, dimension - message_len, rng)
        } else {
            SystematicCode::new()
        };
        self.join(quantizer, &binning, dimension, rng)
    }

    /// The scheme of these two codes, with `dimension` information positions. If the quantizer is
    /// too short, it leaves the others as they are. If the binning code is, they are binned at random.
    fn join(
        &self,
        quantizer: &[u32],
        binning: &[u32],
        dimension: usize,
        rng: &mut SearchRng,
    ) -> Columns {
        let (message_len, redundancy) = (self.class.message_len, self.class.quantizer_redundancy);
        let mut checks: Vec<u32> = (0..redundancy).map(|row| 1 << row).collect();
        for position in 0..dimension {
            let own_checks = quantizer.get(position).copied().unwrap_or(0);
            let message = if position < message_len {
                1 << position
            } else {
                let given = binning.get(position - message_len).copied();
                given.unwrap_or_else(|| rng.bits(message_len))
            };
            checks.push(own_checks | (message << redundancy));
        }
        Columns::new(message_len, redundancy, checks)
    }
}

/// Keeps random changes to the quantizer that do not raise its distortion. Distortion is far cheaper
/// to find than the errors, and goes a long way to predict them.
fn lower_distortion(columns: &mut Columns, worker: &mut Worker<'_>) -> Result<(), Stop> {
    let redundancy = columns.quantizer_redundancy;
    let messages = 1_u64 << columns.message_len;
    let steps = (messages / 4).clamp(MIN_DISTORTION_STEPS, MAX_DISTORTION_STEPS);
    let mut least = u64::MAX;
    for _ in 0..steps {
        let index = redundancy + worker.rng.below(columns.list.len() - redundancy);
        let change = worker.rng.bits(redundancy);
        columns.list[index].checks ^= change;
        match worker.distortion(columns)? {
            Some(distortion) if distortion <= least => least = distortion,
            _ => columns.list[index].checks ^= change,
        }
    }
    Ok(())
}
