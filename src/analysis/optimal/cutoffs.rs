//! Groups the outcomes into ranks by their likelihood ratio.
//!
//! Treating a group as tied replaces an arc of the optimal ROC by its chord. If its log-ratios span
//! δ and its mass under H1 is m, the Type-II error rises by at most m · δ / 4.

use super::OptimalModel;
use crate::analysis::likelihood::{count_cutoffs_below, neutral_if_impossible};
use crate::analysis::outcomes::PIECE_LEN;
use crate::error::Result;
use crate::limits::Resources;
use crate::support::parallel;

/// With no more distinct ratios than this, each keeps its own rank.
const MAX_UNMERGED: usize = 1 << 15;

/// Outcomes that are ranked together, within the first-level cache.
const RUN_LEN: usize = 1024;

/// So many entries are sorted in well under a second, which a cancel can wait for.
const MAX_SORTED_LEN: usize = 1 << 25;

/// Log-ratios this close, in proportion to their size, differ only by rounding.
const TIE: f64 = 1e-12;

/// The rest of the tolerance covers the bits that an [`Entry`] drops.
const MERGE_TOLERANCE: f64 = OptimalModel::TOLERANCE / 5.0;

/// The log-ratios between ranks. No ratios are merged until the masses reach `least_merged_mass`.
pub(super) fn choose(
    log_ratios: &[f64],
    masses: Vec<f64>,
    least_merged_mass: f64,
    resources: &Resources,
) -> Result<Vec<f64>> {
    let entry =
        |(mass, &log_ratio): (f64, &f64)| Entry::new(neutral_if_impossible(log_ratio), mass);
    let mut entries: Vec<Entry> = masses.into_iter().zip(log_ratios).map(entry).collect();
    let part_count = parallel::thread_count().max(entries.len() / MAX_SORTED_LEN);
    sort(&mut entries, part_count, resources)?;

    let classes = || entries.chunk_by(|left, right| left.has_ratio_of(*right));
    let may_merge = classes().nth(MAX_UNMERGED).is_some();
    let mut cutoffs = Vec::new();
    let mut group = Group::starting_at(entries[0].log_ratio(), 0.0);
    for class in classes() {
        let log_ratio = class[0].log_ratio();
        let mass: f64 = class.iter().map(|entry| entry.mass()).sum();
        let tolerance = if may_merge && group.mass_before >= least_merged_mass {
            MERGE_TOLERANCE
        } else {
            0.0
        };
        if group.ends_before(log_ratio, mass, tolerance) {
            // Only the midpoint of −∞ and +∞ is NaN.
            let midpoint = group.last.midpoint(log_ratio).clamp(f64::MIN, f64::MAX);
            cutoffs.push(neutral_if_impossible(midpoint));
            group = Group::starting_at(log_ratio, group.mass_before + group.mass);
        }
        group.last = log_ratio;
        group.mass += mass;
    }
    Ok(cutoffs)
}

/// The rank of each outcome.
pub(super) fn rank(log_ratios: &[f64], cutoffs: &[f64], resources: &Resources) -> Result<Vec<u32>> {
    let mut ranks = vec![0; log_ratios.len()];
    let pieces = ranks
        .chunks_mut(PIECE_LEN)
        .zip(log_ratios.chunks(PIECE_LEN));
    parallel::try_for_each(pieces, |(ranks, log_ratios)| {
        for (ranks, log_ratios) in ranks.chunks_mut(RUN_LEN).zip(log_ratios.chunks(RUN_LEN)) {
            let possible = log_ratios.iter().copied().map(neutral_if_impossible);
            count_cutoffs_below(cutoffs, &possible.collect::<Vec<f64>>(), ranks);
        }
        resources.check_cancelled()
    })?;
    Ok(ranks)
}

/// The outcomes of the rank that is being formed.
struct Group {
    /// The least and the greatest log-ratio.
    first: f64,
    last: f64,
    /// Under H1: the mass of the group, and that of all lower ranks.
    mass: f64,
    mass_before: f64,
}

impl Group {
    fn starting_at(log_ratio: f64, mass_before: f64) -> Self {
        Self {
            first: log_ratio,
            last: log_ratio,
            mass: 0.0,
            mass_before,
        }
    }

    /// Whether taking in the next outcomes would raise the Type-II error by the share `tolerance`.
    fn ends_before(&self, log_ratio: f64, mass: f64, tolerance: f64) -> bool {
        let span = log_ratio - self.first;
        let is_tied = span.is_nan() || span <= TIE * (1.0 + self.first.abs());
        let is_costly = (self.mass + mass) * span / 4.0 >= tolerance * self.mass_before;
        span.is_infinite() || (is_costly && !is_tied)
    }
}

/// Gives each thread one range of values, since the standard sort is twice as fast as rayon's.
fn sort(entries: &mut [Entry], parts: usize, resources: &Resources) -> Result<()> {
    resources.check_cancelled()?;
    if parts == 1 || entries.len() <= RUN_LEN {
        entries.sort_unstable();
        return resources.check_cancelled();
    }
    let (lower, _, upper) = entries.select_nth_unstable(entries.len() / parts * (parts / 2));
    let halves = [(lower, parts / 2), (upper, parts.div_ceil(2))];
    parallel::try_for_each(halves.into_iter(), |(half, parts)| {
        sort(half, parts, resources)
    })
}

/// A rounded log-ratio with the leading bits of a mass below it, which sorts as an integer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry(i64);

impl Entry {
    const MASS_BITS: u32 = 12;
    const MASS_MASK: i64 = (1 << Self::MASS_BITS) - 1;

    fn new(log_ratio: f64, mass: f64) -> Self {
        let rounded = log_ratio.to_bits() as i64 + (1 << (Self::MASS_BITS - 1));
        let leading = (mass.to_bits() >> (63 - Self::MASS_BITS)) as i64;
        Self(order_bits(rounded) & !Self::MASS_MASK | leading)
    }

    fn has_ratio_of(self, other: Self) -> bool {
        self.0 >> Self::MASS_BITS == other.0 >> Self::MASS_BITS
    }

    fn log_ratio(self) -> f64 {
        f64::from_bits((order_bits(self.0) & !Self::MASS_MASK) as u64)
    }

    fn mass(self) -> f64 {
        f64::from_bits(((self.0 & Self::MASS_MASK) as u64) << (63 - Self::MASS_BITS))
    }
}

/// Makes the bits of floats sort as the floats do. It is its own inverse.
fn order_bits(bits: i64) -> i64 {
    bits ^ (bits >> 63 & i64::MAX)
}
