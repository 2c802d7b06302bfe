//! The Neyman-Pearson boundary, found without sorting.
//!
//! Accepting H0 where P1 ≤ λ·P0 gives the point of the optimal ROC whose tangent has slope −λ. The
//! ROC is convex, so each tangent bounds the Type-II error from below and each chord from above.
//! One pass at the last good slope is enough to turn most candidates down.

use fearless_simd::prelude::*;

use super::tables::TableFloat;
use crate::gf2::simd::{InstructionSet, dispatch};
use crate::support::pair::Pair;

/// Lanes are emptied into `f64` after this many entries.
const RUN_LEN: usize = 1 << 9;
const MAX_LANES: usize = 16;

/// The search ends when the bounds are within this share of each other, or after so many passes.
const TOLERANCE: f64 = 1e-5;
const MAX_PASSES: usize = 100;

/// Until the limit is bracketed, the slope changes by this factor, which is squared at each pass.
const FIRST_STRIDE: f64 = 1.2;

/// A Type-II error in floating point, and the slope of the ROC there.
///
/// As a *bar*, it is what a candidate must reach, and where its boundary is likely to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::design) struct Estimate {
    pub(in crate::design) type_ii: f64,
    pub(super) slope: f64,
}

impl Estimate {
    /// A bar that every scheme passes.
    pub(in crate::design) const ANY: Self = Self {
        type_ii: f64::INFINITY,
        slope: 1.0,
    };

    /// A bar that is higher by `share` of the Type-II error, or of the power if that is less.
    pub(in crate::design) fn raised(self, share: f64) -> Self {
        let scale = self
            .type_ii
            .min(1.0 - self.type_ii)
            .max(self.type_ii / 100.0);
        Self {
            type_ii: self.type_ii + share * scale,
            ..self
        }
    }

    /// The highest bar that rounding cannot tell from this estimate.
    pub(in crate::design) fn with_tolerance(self) -> Self {
        self.raised(TOLERANCE)
    }
}

/// A point of the optimal ROC.
#[derive(Clone, Copy)]
struct Point {
    type_i: f64,
    type_ii: f64,
}

impl Point {
    /// The height at `type_i` of the line that falls through this point with this slope.
    fn along(self, slope: f64, type_i: f64) -> f64 {
        self.type_ii + slope * (self.type_i - type_i)
    }
}

/// The nearest points seen on each side of the Type-I limit.
#[derive(Default)]
struct Bracket {
    /// It rejects more than the limit allows.
    strict: Option<Point>,
    lenient: Option<Point>,
}

impl Bracket {
    fn narrow(&mut self, point: Point, limit: f64) {
        if point.type_i > limit {
            self.strict = Some(point);
        } else {
            self.lenient = Some(point);
        }
    }

    /// The slope of the chord, and its height at the limit. An end of the ROC stands in for a
    /// point that has not been seen.
    fn chord(&self, limit: f64) -> (f64, f64) {
        let strict = self.strict.unwrap_or(Point {
            type_i: 1.0,
            type_ii: 0.0,
        });
        let lenient = self.lenient.unwrap_or(Point {
            type_i: 0.0,
            type_ii: 1.0,
        });
        let slope = (lenient.type_ii - strict.type_ii) / (strict.type_i - lenient.type_i);
        (slope, strict.along(slope, limit))
    }
}

/// The least Type-II error at `limit`, unless it is above the bar. Each law sums to `total`.
pub(super) fn least_type_ii<T: TableFloat>(
    instruction_set: InstructionSet,
    [null, alternative]: [&[T]; 2],
    total: f64,
    limit: f64,
    bar: Estimate,
) -> Option<Estimate> {
    let point_at = |slope: f64| {
        let [rejected, accepted] =
            dispatch!(instruction_set, simd => masses(simd, null, alternative, T::rounded(slope)));
        Point {
            type_i: rejected / total,
            type_ii: accepted / total,
        }
    };
    search_slopes(&point_at, T::CEILING * T::CEILING, limit, bar)
}

/// Tries slopes until the highest tangent and the chord agree at `limit`.
fn search_slopes(
    point_at: &dyn Fn(f64) -> Point,
    max_slope: f64,
    limit: f64,
    bar: Estimate,
) -> Option<Estimate> {
    let mut bracket = Bracket::default();
    let mut lower = Estimate {
        type_ii: 0.0,
        ..bar
    };
    let mut upper = 1.0;
    let (mut slope, mut stride) = (bar.slope, FIRST_STRIDE);
    for _ in 0..MAX_PASSES {
        let point = point_at(slope);
        let tangent = point.along(slope, limit);
        if tangent > bar.type_ii {
            return None;
        }
        if tangent > lower.type_ii {
            lower = Estimate {
                type_ii: tangent,
                slope,
            };
        }
        bracket.narrow(point, limit);
        let chord_slope;
        (chord_slope, upper) = bracket.chord(limit);
        // A chord whose slope has just been tried is a piece of the ROC.
        if upper <= lower.with_tolerance().type_ii || chord_slope == slope {
            break;
        }
        let next_slope = match (bracket.strict, bracket.lenient) {
            (Some(_), Some(_)) => chord_slope,
            (Some(_), None) => slope * stride,
            (None, _) => slope / stride,
        };
        slope = next_slope.clamp(1.0 / max_slope, max_slope);
        stride *= stride;
    }
    (upper <= bar.type_ii).then_some(Estimate {
        type_ii: upper,
        ..lower
    })
}

/// The mass rejected under H0 and that accepted under H1.
#[inline(always)]
fn masses<S: Simd, T: TableFloat>(simd: S, null: &[T], alternative: &[T], slope: T) -> [f64; 2] {
    let (lanes, zero) = (T::Lanes::<S>::LEN, T::Lanes::<S>::splat(simd, T::default()));
    if null.len() < lanes {
        let mut totals = [0.0; 2];
        for (&null, &alternative) in null.iter().zip(alternative) {
            let accepts = alternative <= null * slope;
            totals[usize::from(accepts)] += if accepts { alternative } else { null }.into();
        }
        return totals;
    }
    let mut totals = [[0.0; MAX_LANES]; 2];
    for (null, alternative) in null.chunks(RUN_LEN).zip(alternative.chunks(RUN_LEN)) {
        let (mut rejected, mut accepted) = (zero, zero);
        for (null, alternative) in null
            .chunks_exact(lanes)
            .zip(alternative.chunks_exact(lanes))
        {
            let null = T::Lanes::<S>::from_slice(simd, null);
            let alternative = T::Lanes::<S>::from_slice(simd, alternative);
            let accepts = alternative.simd_le(null * slope);
            rejected += accepts.select(zero, null);
            accepted += accepts.select(alternative, zero);
        }
        for lane in 0..lanes {
            totals[0][lane] += rejected[lane].into();
            totals[1][lane] += accepted[lane].into();
        }
    }
    totals.map_both(|lanes| lanes.iter().sum())
}
