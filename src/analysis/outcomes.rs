//! What a decider can see, with the mass of each outcome under both hypotheses.
//!
//! Each exact method supplies only [`Masses`] and a [`Locator`]. Ranking the outcomes and making a
//! ROC or a decider of them is the same for all, and is done in `optimal`.
//!
//! `sensors` holds the encoders, and `choice` picks one of the `methods` for them. `parts` has what
//! the methods share.

mod choice;
mod methods;
mod observation;
mod parts;
mod sensors;

use std::sync::Arc;

use super::Law;
use crate::error::Result;
use crate::gf2::BitMatrix;
use crate::limits::Resources;
use crate::probability::{Hypothesis, JointHypotheses};
use crate::support::parallel;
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
    /// Runs a method with y in the place of x, and x in the place of y.
    fn with_sides_exchanged(
        self,
        method: impl FnOnce(Request<'_>) -> Result<Outcomes>,
    ) -> Result<Outcomes> {
        let hypotheses = &self.hypotheses.transposed();
        let Outcomes { masses, locator } = method(Request { hypotheses, ..self })?;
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
    /// The size of the two exact masses of one rank.
    pub(super) fraction_bytes: f64,
}

impl Sizes {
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

    /// Whether what is wanted is found by sweeps, which use plain floats, and not by the whole curve.
    pub(super) fn suits_sweeps(&self, wanted: Wanted) -> bool {
        let Wanted::Point { is_extreme } = wanted else {
            return false;
        };
        !self.has_few_outcomes() && (self.scale() == Scale::Linear || !is_extreme)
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
    fn write_floats(&self, slice: usize, truth: Hypothesis, scale: Scale, masses: &mut [f64]);

    /// The exact law of the rank under H0 and under H1.
    fn count(&self, ranks: Ranks<'_>, resources: &Resources) -> Result<[Law; 2]>;

    /// Whether stored shards of the first release hold the ranks of this curve. If so, the rules that
    /// choose and limit those ranks must never change.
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
    let mut tables = [(); 2].map(|()| vec![0.0; sizes.outcome_count()]);
    for (table, truth) in tables.iter_mut().zip(Hypothesis::BOTH) {
        let slices = table.chunks_mut(sizes.slice_len).enumerate();
        parallel::try_for_each(slices, |(slice, table)| {
            masses.write_floats(slice, truth, sizes.scale(), table);
            stage.try_advance(1)
        })?;
    }

    let [null, alternative] = &mut tables;
    let pieces = null
        .chunks_mut(PIECE_LEN)
        .zip(alternative.chunks_mut(PIECE_LEN));
    parallel::for_each(pieces, |(null, alternative)| {
        for (null, alternative) in null.iter_mut().zip(alternative) {
            (*null, *alternative) = match sizes.scale() {
                Scale::Linear => (libm::log(*alternative / *null), *alternative),
                Scale::Logarithmic => (*alternative - *null, libm::exp(*alternative)),
            };
        }
    });
    Ok(tables)
}
