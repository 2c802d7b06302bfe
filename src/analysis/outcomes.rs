//! What a decider can see, with the mass of each outcome under both hypotheses.
//!
//! Each exact method supplies only [`Masses`] and a [`Locator`]. Ranking the outcomes and making a
//! ROC or a decider of them is the same for all, and is done in `optimal`.
//!
//! `sensors` holds the encoders, and `choice` picks one of the `methods` for them. `parts` has what
//! the methods share, and `other_law` counts a decider's outcomes again.

mod choice;
mod methods;
mod observation;
mod other_law;
mod parts;
mod sensors;

use std::sync::Arc;

use super::Law;
use crate::error::Result;
use crate::gf2::BitMatrix;
use crate::limits::{Resources, check_limit};
use crate::probability::{Hypothesis, JointHypotheses};
use crate::support::pair::Pair;
use crate::support::parallel;
pub(super) use choice::Numbering;
pub(super) use methods::cosets::CosetMasses;
pub(super) use parts::passes::log_pass;
pub(super) use parts::ranks::{Marks, Ranks};
pub(super) use sensors::{Sensors, Subject};

/// Floats keep their precision down to about e to this power.
pub(super) const LEAST_LOG_MASS: f64 = -680.0;

/// What a whole curve takes for each outcome: two floats, and an entry to sort.
pub(super) const CURVE_BYTES_PER_OUTCOME: f64 = 24.0;

/// With no more outcomes than this, one point is simply taken from the whole curve.
const MAX_RANKED_FOR_POINT: usize = 1 << 21;

/// About as many ranks as a curve has, where close ratios are merged.
const USUAL_CURVE_RANKS: f64 = 32_768.0;

/// The number of an outcome that neither law allows.
const IMPOSSIBLE: usize = usize::MAX;

/// Long tables are shared among threads in pieces of this many entries.
pub(super) const PIECE_LEN: usize = 1 << 14;

/// A function of what the receiver sees, for each row of a batch: the message, and y or y's message.
pub(crate) type Receive<T> = Arc<dyn Fn(&BitMatrix, &BitMatrix) -> Result<Vec<T>> + Send + Sync>;

/// Gives the number of each row's outcome.
pub(crate) type Locator = Receive<usize>;

/// Numbered outcomes: how likely each is, and how to tell which one has happened.
pub(crate) struct Outcomes {
    pub(super) masses: Box<dyn Masses>,
    pub(super) locator: Locator,
}

/// What the outcomes are wanted for.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(super) hypotheses: &'a JointHypotheses,
    /// The laws that a decider was made for, if its outcomes are counted again under others.
    pub(super) numbered_for: Option<&'a JointHypotheses>,
    pub(super) wanted: Wanted,
    pub(super) resources: &'a Resources,
}

/// The locator for a receiver that gets the two sides in the other order.
fn swapped(locator: Locator) -> Locator {
    Arc::new(move |first, second| locator(second, first))
}

/// Numbers each pair as `row` · `row_len` + `column`. An impossible part makes the pair impossible.
fn number_pairs(rows: Vec<usize>, columns: Vec<usize>, row_len: usize) -> Vec<usize> {
    let number = |(row, column): (usize, usize)| row.saturating_mul(row_len).saturating_add(column);
    rows.into_iter().zip(columns).map(number).collect()
}

impl Request<'_> {
    /// Runs a method while tables of `bytes` are kept.
    fn holding<T>(self, bytes: f64, method: impl FnOnce(Request<'_>) -> T) -> T {
        let resources = &self.resources.holding(bytes);
        method(Request { resources, ..self })
    }

    /// Runs a method under the laws of (y, x).
    fn transposed<T>(self, method: impl FnOnce(Request<'_>) -> T) -> T {
        method(Request {
            hypotheses: &self.hypotheses.transposed(),
            numbered_for: self.numbered_for.map(JointHypotheses::transposed).as_ref(),
            ..self
        })
    }

    /// Runs a method with y in the place of x, and x in the place of y.
    fn with_sides_exchanged(
        self,
        method: impl FnOnce(Request<'_>) -> Result<Outcomes>,
    ) -> Result<Outcomes> {
        let Outcomes { masses, locator } = self.transposed(method)?;
        Ok(Outcomes {
            masses,
            locator: swapped(locator),
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Curve,
    /// At an extreme Type-I limit, masses too small for a float can decide the point.
    Point {
        is_extreme: bool,
    },
}

/// How a float holds a mass.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scale {
    Linear,
    /// Slower, for masses too small for a float.
    Logarithmic,
}

/// The sizes that decide how the outcomes are ranked, and whether that fits the budget.
#[derive(Clone, Copy)]
pub(crate) struct Sizes {
    /// Masses are found one slice at a time. Slice s starts at outcome s · `slice_len`.
    pub(super) slice_count: usize,
    pub(super) slice_len: usize,
    /// No mass but 0 has a smaller logarithm.
    pub(super) least_log_mass: f64,
    /// What the method itself allocates.
    pub(super) bytes: f64,
    /// What each thread allocates to find a slice's masses.
    pub(super) scratch_bytes: f64,
    /// The size of the two exact masses of one rank.
    pub(super) fraction_bytes: f64,
}

impl Sizes {
    /// Refuses outcomes whose numbers, or whose bits in the marks, would not fit a `usize`.
    fn check_count(slice_count: f64, slice_len: usize) -> Result<()> {
        check_limit(
            "the number of outcomes",
            (slice_count * slice_len.next_multiple_of(64) as f64) as u64,
            1 << (usize::BITS - 1),
            "read or send fewer bits, or use a 64-bit target",
        )
    }

    pub(super) fn outcome_count(&self) -> usize {
        self.slice_count * self.slice_len
    }

    pub(super) fn scale(&self) -> Scale {
        if self.least_log_mass > LEAST_LOG_MASS {
            Scale::Linear
        } else {
            Scale::Logarithmic
        }
    }

    pub(super) fn has_few_outcomes(&self) -> bool {
        self.outcome_count() <= MAX_RANKED_FOR_POINT
    }

    /// Whether sweeps, which use plain floats, can find what is wanted.
    pub(super) fn allows_sweeps(&self, wanted: Wanted) -> bool {
        let Wanted::Point { is_extreme } = wanted else {
            return false;
        };
        self.scale() == Scale::Linear || !is_extreme
    }

    /// Whether sweeps come first, and not the whole curve.
    pub(super) fn suits_sweeps(&self, wanted: Wanted) -> bool {
        !self.has_few_outcomes() && self.allows_sweeps(wanted)
    }

    /// About how many ranks will be counted.
    fn usual_rank_count(&self, wanted: Wanted) -> f64 {
        if self.suits_sweeps(wanted) {
            (Marks::REJECTED + 1) as f64
        } else {
            USUAL_CURVE_RANKS.min(self.outcome_count() as f64)
        }
    }
}

/// The masses of the outcomes: floats to rank them, and integers to count each rank.
pub(crate) trait Masses: Sync {
    fn sizes(&self) -> Sizes;

    /// Writes the masses of one slice. All masses of both laws may share one constant factor.
    fn write_floats(
        &self,
        slice: usize,
        truth: Hypothesis,
        scale: Scale,
        masses: &mut [f64],
        resources: &Resources,
    ) -> Result<()>;

    /// The exact law of the rank under H0 and under H1.
    fn count(&self, ranks: Ranks<'_>, resources: &Resources) -> Result<[Law; 2]>;

    /// The tables that [`count`](Self::count) takes for a curve, beside the fractions.
    fn counting_bytes_per_outcome(&self) -> f64 {
        0.0
    }

    /// Whether stored shards of the first release hold the ranks of this curve. If so, the rules that
    /// choose those ranks must never change.
    fn has_pinned_ranks(&self) -> bool {
        false
    }
}

/// Each outcome's log-likelihood ratio, and its mass under H1.
///
/// The ratio stays NaN for an impossible outcome, so that it spoils a sum over blocks too.
pub(super) fn tabulate(masses: &dyn Masses, resources: &Resources) -> Result<[Vec<f64>; 2]> {
    let sizes = masses.sizes();
    let stage = resources.stage("finding likelihoods", 2 * sizes.slice_count as u64);
    let mut tables = [(); 2].map_both(|()| vec![0.0; sizes.outcome_count()]);
    for (table, truth) in tables.iter_mut().zip(Hypothesis::BOTH) {
        let slices = table.chunks_mut(sizes.slice_len).enumerate();
        parallel::try_for_each(slices, |(slice, table)| {
            masses.write_floats(slice, truth, sizes.scale(), table, resources)?;
            stage.try_advance(1)
        })?;
    }

    let [null, alternative] = &mut tables;
    let pieces = null
        .chunks_mut(PIECE_LEN)
        .zip(alternative.chunks_mut(PIECE_LEN));
    parallel::try_for_each(pieces, |(null, alternative)| {
        for (null, alternative) in null.iter_mut().zip(alternative) {
            (*null, *alternative) = match sizes.scale() {
                Scale::Linear => (libm::log(*alternative / *null), *alternative),
                Scale::Logarithmic => (*alternative - *null, libm::exp(*alternative)),
            };
        }
        resources.check_cancelled()
    })?;
    Ok(tables)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn more_outcomes_than_a_usize_can_number_are_refused() {
        let slices = |bits: u32| f64::from(bits - 10).exp2();
        assert!(Sizes::check_count(slices(usize::BITS - 1), 1 << 10).is_ok());
        assert!(Sizes::check_count(slices(usize::BITS), 1 << 10).is_err());
    }
}
