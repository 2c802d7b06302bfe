//! Finds the likelihood ratio at which the Type-I limit falls, without sorting.
//!
//! # The plain algorithm
//! Sort the outcomes by their ratio P1 / P0. Accept them from the least ratio up, until their mass
//! under H0 reaches 1 − α, and draw lots on the last one. That takes a table of every outcome.
//!
//! # What is done in less memory
//! Only the place of the boundary matters, and not the order on either side of it. A *window* is a
//! range of ratios that is known to hold the boundary. It starts as all finite ratios.
//!
//! 1. Visit every outcome. Add the two masses of each one inside the window to a histogram, whose 2^16
//!    bins divide the window.
//! 2. Add up the bins' masses under H0, from the nearer end, until they pass the share that is still to
//!    be accepted or rejected. That bin is the next window.
//! 3. Stop when the ratios in the window are so close that treating them as one tie raises the Type-II
//!    error by less than the tolerance. One or two sweeps are usually enough.
//!
//! `sweeps` does the visiting. All this is in floats, so `one_point` then counts the result exactly, and
//! opens a new window if rounding has put the boundary outside this one.
//!
//! A ratio is held as the bits of its float, which sort as the ratio does and grow about as its
//! logarithm. So a bin is found by a subtraction and a shift. The first histogram spends its bins on a
//! *focus*, the 32 octaves below 2 / α, and keeps one more bin for each side of it. An
//! infinite ratio lies past every window, so it is always rejected.
//!
//! A window divides its masses by its own mass under H0, so they do not underflow as it shrinks.

use std::ops::Range;

use crate::analysis::outcomes::Marks;
use crate::analysis::{OperatingPoint, Roc};
use crate::probability::Probability;

pub(super) type Ratios = Range<u64>;

const INFINITE: u64 = f64::INFINITY.to_bits();

/// Doubling a ratio adds this to its bits.
const OCTAVE: u64 = 1 << 52;

/// The first sweep looks closely at this many octaves.
const FIRST_OCTAVES: u64 = 32;

const BIN_BITS: u32 = 16;

pub(super) struct Window {
    ratios: Ratios,
    /// The part of `ratios` that the next histogram divides finely.
    focus: Ratios,
    /// The shares of the window's mass under H0 to accept and to reject. Each is precise when small.
    accepted: f64,
    rejected: f64,
    /// The mass under H1 of all lower ratios, over the window's mass under H0.
    mass_before: f64,
}

impl Window {
    pub(super) fn everything(type_i: &Probability) -> Self {
        // By Markov's inequality, the ratios above 1 / α have a mass of at most α under H0.
        let highest = (2.0 / type_i.to_f64()).to_bits().min(INFINITE);
        Self {
            ratios: 0..INFINITE,
            focus: highest - FIRST_OCTAVES * OCTAVE..highest,
            accepted: type_i.complement().to_f64(),
            rejected: type_i.to_f64(),
            mass_before: 0.0,
        }
    }

    /// The rank at which `point` draws lots, on the exact ROC of the marks for `marked`.
    pub(super) fn of_rank(marked: &Ratios, roc: &Roc, point: &OperatingPoint) -> Self {
        let rank = point.threshold();
        let ratios = match rank {
            Marks::BOUNDARY => marked.clone(),
            Marks::REJECTED => marked.end..INFINITE,
            _ => 0..marked.start,
        };
        let mass_before = rank.checked_sub(1).map_or(0.0, |below| {
            let (below, own) = (&roc.points()[below], &roc.points()[rank]);
            libm::exp(below.type_ii().ln() - below.type_i().minus(own.type_i()).ln())
        });
        let acceptance = point.acceptance_at_threshold();
        Self {
            focus: ratios.clone(),
            ratios,
            accepted: acceptance.to_f64(),
            rejected: acceptance.complement().to_f64(),
            mass_before,
        }
    }

    pub(super) fn ratios(&self) -> Ratios {
        self.ratios.clone()
    }

    /// Whether drawing lots within the window raises the Type-II error by at most this share.
    ///
    /// For each unit of the window's mass, the rise is at most accepted · rejected · (highest −
    /// lowest), and the error is at least the mass before plus accepted · lowest.
    pub(super) fn is_settled(&self, tolerance: f64) -> bool {
        let lowest = f64::from_bits(self.ratios.start);
        let highest = f64::from_bits(self.ratios.end.saturating_sub(1));
        let before = if self.mass_before > 0.0 {
            self.mass_before / self.accepted
        } else {
            0.0
        };
        self.rejected * (highest - lowest) <= tolerance * (before + lowest)
    }

    pub(super) fn empty_histogram(&self) -> Histogram {
        let width = self.focus.end - self.focus.start;
        Histogram {
            ratios: self.ratios(),
            focus: self.focus.clone(),
            shift: width.next_power_of_two().ilog2().saturating_sub(BIN_BITS),
            bins: vec![[0.0; 2]; Histogram::BIN_COUNT],
        }
    }

    /// The bin of `histogram` in which the limit falls.
    pub(super) fn narrowed(&self, histogram: &Histogram) -> Self {
        let null_masses = histogram.bins.iter().map(|&[null, _]| null);
        let total: f64 = null_masses.clone().sum();
        // Counting from the nearer end keeps a tiny share precise.
        let (bin, accepted, rejected) = if self.accepted <= self.rejected {
            locate(&mut null_masses.enumerate(), self.accepted * total)
        } else {
            let (bin, near, far) =
                locate(&mut null_masses.enumerate().rev(), self.rejected * total);
            (bin, far, near)
        };
        let lower_bins = histogram.bins[..bin].iter();
        let lower_mass: f64 = lower_bins.map(|&[_, alternative]| alternative).sum();
        let ratios = histogram.ratios_of(bin);
        Self {
            focus: ratios.clone(),
            ratios,
            accepted,
            rejected,
            mass_before: (self.mass_before * total + lower_mass) / histogram.bins[bin][0],
        }
    }
}

/// The bin in which the masses add up to `wanted`, with its shares before and after that point.
fn locate(bins: &mut dyn Iterator<Item = (usize, f64)>, mut wanted: f64) -> (usize, f64, f64) {
    let mut found = (0, 1.0, 0.0);
    for (bin, mass) in bins.filter(|&(_, mass)| mass > 0.0) {
        let share = (wanted / mass).min(1.0);
        found = (bin, share, 1.0 - share);
        if wanted <= mass {
            break;
        }
        wanted -= mass;
    }
    found
}

/// The masses under H0 and H1 in equal parts of a focus, with one bin below it and one above.
pub(super) struct Histogram {
    ratios: Ratios,
    focus: Ratios,
    /// A bin of the focus holds 2 to this power values.
    shift: u32,
    bins: Vec<[f64; 2]>,
}

impl Histogram {
    const BIN_COUNT: usize = (1 << BIN_BITS) + 2;
    pub(super) const BYTES: f64 = (Self::BIN_COUNT * 16) as f64;

    pub(super) fn add_outcomes(&mut self, null: &[f64], alternative: &[f64]) {
        let (start, width) = (self.ratios.start, self.ratios.end - self.ratios.start);
        for (&null, &alternative) in null.iter().zip(alternative) {
            let ratio = ratio_bits(null, alternative);
            if ratio.wrapping_sub(start) >= width {
                continue;
            }
            let bin = match ratio.checked_sub(self.focus.start) {
                Some(above) => ((above >> self.shift) as usize + 1).min(Self::BIN_COUNT - 1),
                None => 0,
            };
            self.bins[bin][0] += null;
            self.bins[bin][1] += alternative;
        }
    }

    pub(super) fn add(&mut self, other: &Self) {
        let terms = other.bins.as_flattened();
        for (sum, term) in self.bins.as_flattened_mut().iter_mut().zip(terms) {
            *sum += term;
        }
    }

    fn ratios_of(&self, bin: usize) -> Ratios {
        let start_of = |bin: usize| match bin {
            0 => self.ratios.start,
            Self::BIN_COUNT => self.ratios.end,
            _ => (self.focus.start + ((bin as u64 - 1) << self.shift)).min(self.ratios.end),
        };
        start_of(bin)..start_of(bin + 1)
    }
}

/// An outcome that H0 rules out gives ∞ or NaN, whose bits lie past those of every number.
#[inline(always)]
pub(super) fn ratio_bits(null: f64, alternative: f64) -> u64 {
    (alternative / null).to_bits()
}
