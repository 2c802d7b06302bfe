//! The chance of each syndrome, in floats.
//!
//! # The plain algorithm
//! The receiver learns the syndrome of q + e, where q is one of the quantizer's coset leaders and e is
//! the noise. Start from a table with 1 at the syndrome of each leader. Then add the noise one position
//! at a time: if that position has the syndrome h, entry s becomes (1 − p) · table\[s\] +
//! p · table\[s + h\]. After n such passes, each entry is its syndrome's chance times the number of
//! leaders. `Syndromes::write_law` does this, and a whole curve uses it.
//!
//! # In slices, for one point
//! One point needs each chance only in passing, so the table need not be held whole. But a pass mixes
//! entries from all over the table, and so a part of it must be found another way.
//!
//! 1. The words x that send the message 0 are the sums of a leader and a word of the subcode. Call them
//!    the *cell*. With that message, the syndrome of q + e is the syndrome of y.
//! 2. The checks are systematic: each has a pivot position of its own. So the word that holds s on the
//!    pivots and 0 on the other, *free*, positions has the syndrome s.
//! 3. Adding a word of the subcode to y only permutes the cell. So all y with one syndrome are equally
//!    likely, and that word stands for them: entry s is Σ P(y | x) over the cell, for that y.
//!
//! Such a sum, for every y that has given high bits, is what `passes` computes. Here the high bits are
//! those of s that name the slice, followed by the zeros on the free positions. A slice fits the cache,
//! and costs one visit to each word of the cell and one pass for each of its own bits.
//!
//! Exact masses come from `digits` for a whole curve, and from `pair_counts` for one point.

use num_bigint::BigUint;

use super::digits;
use crate::analysis::counting::SyndromeNumbers;
use crate::analysis::counting::law::Noise;
use crate::analysis::counting::pair_counts::{counts_in_sets, counts_in_sets_bytes};
use crate::analysis::outcomes::parts::passes::{PassLaw, Slice, log_pass};
use crate::analysis::outcomes::{
    CURVE_BYTES_PER_OUTCOME, LEAST_LOG_MASS, Marks, Masses, PIECE_LEN, Ranks, Scale, Sizes, Wanted,
};
use crate::analysis::{Law, Syndromes};
use crate::code::LinearCode;
use crate::error::Result;
use crate::limits::{MemoryBudget, Resources, two_to};
use crate::probability::{Hypothesis, Probability};
use crate::scheme::Scheme;
use crate::support::parallel;

/// A slice of this many bits stays in the second-level cache.
const LEAST_SLICE_BITS: usize = 16;

const POINT: &str = "one optimal point";

/// Two bits for each syndrome.
const MARK_BYTES: f64 = 0.25;

const SIMULATE: &str = "simulate the same decider with `analysis::LikelihoodRatio`";

pub(crate) struct CosetMasses {
    syndromes: Syndromes,
    noise_levels: [Probability; 2],
    sizes: Sizes,
    /// For slices: every x that sends the message 0, with its bits on the pivots first and those on
    /// the free positions above them.
    cell: Vec<u64>,
}

impl CosetMasses {
    /// All syndromes in one slice. The caller checks the size.
    pub(crate) fn whole(
        [quantizer, subcode]: [&LinearCode; 2],
        noise_levels: [&Probability; 2],
    ) -> Self {
        Self {
            syndromes: Syndromes::new(quantizer, subcode),
            noise_levels: noise_levels.map(Clone::clone),
            sizes: whole_sizes([quantizer, subcode], noise_levels),
            cell: Vec::new(),
        }
    }

    /// The syndromes of all blocks together.
    pub(super) fn new(
        scheme: &Scheme,
        noise_levels: [&Probability; 2],
        wanted: Wanted,
        budget: MemoryBudget,
    ) -> Result<Self> {
        match wanted {
            Wanted::Curve => Self::check_curve(scheme, budget)?,
            Wanted::Point { .. } => check_size(scheme, POINT, MARK_BYTES, budget, SIMULATE)?,
        }
        let codes = scheme.joined_codes()?;
        let codes = codes.each_ref();
        for noise_level in noise_levels {
            Noise::new(noise_level, scheme.compared_len())?;
        }
        let whole = whole_sizes(codes, noise_levels);
        if !whole.suits_sweeps(wanted) {
            return Ok(Self::whole(codes, noise_levels));
        }

        let sizes = swept_sizes(codes, whole);
        budget.check(POINT, sizes.bytes + Marks::bytes(&sizes), SIMULATE)?;
        let mut masses = Self {
            sizes,
            ..Self::whole(codes, noise_levels)
        };
        if sizes.slice_count > 1 {
            masses.cell = cell(&masses.syndromes, sizes.slice_len.ilog2());
        }
        Ok(masses)
    }

    /// Refuses a scheme whose whole curve does not fit.
    pub(crate) fn check_curve(scheme: &Scheme, budget: MemoryBudget) -> Result<()> {
        let advice = "ask for one point with `OptimalModel::for_encoder` and `decider_at`, or \
                      simulate the same decider with `analysis::LikelihoodRatio`";
        let what = "the optimal decider's tables";
        check_size(scheme, what, CURVE_BYTES_PER_OUTCOME, budget, advice)
    }

    /// A word's syndrome is the number of its outcome.
    pub(crate) fn numbers(&self) -> SyndromeNumbers {
        SyndromeNumbers::new(&self.syndromes.cosets)
    }

    fn write_all(&self, noise_level: &Probability, scale: Scale, masses: &mut [f64]) {
        let least = least_log_mass(noise_level, self.syndromes.cosets.syndrome_len());
        if scale == Scale::Logarithmic && least <= LEAST_LOG_MASS {
            self.syndromes.mark_leaders(masses, f64::NEG_INFINITY, 0.0);
            let law = noise_entries(noise_level).map(|entry| entry.ln());
            for &column in self.syndromes.cosets.columns.limbs() {
                log_pass(masses, column as usize, law);
            }
            return;
        }
        self.syndromes.write_law(noise_level, masses);
        if scale == Scale::Logarithmic {
            parallel::for_each(masses.chunks_mut(PIECE_LEN), |piece| {
                piece.iter_mut().for_each(|mass| *mass = libm::log(*mass));
            });
        }
    }

    fn count_marked(&self, marks: &Marks, resources: &Resources) -> Result<Vec<Vec<BigUint>>> {
        let held_bytes = self.sizes.bytes + Marks::bytes(&self.sizes);
        let spare_bytes = resources.budget().bytes() as f64 - held_bytes;
        counts_in_sets(&self.syndromes, &marks.sets, spare_bytes, resources)
    }
}

impl Masses for CosetMasses {
    fn sizes(&self) -> Sizes {
        self.sizes
    }

    /// The common factor is the number of leaders.
    fn write_floats(&self, slice: usize, truth: Hypothesis, scale: Scale, masses: &mut [f64]) {
        let noise_level = &self.noise_levels[truth as usize];
        if self.sizes.slice_count == 1 {
            return self.write_all(noise_level, scale, masses);
        }
        let low_len = masses.len().ilog2() as usize;
        let slice = Slice {
            low_len,
            high_len: self.syndromes.cosets.length() - low_len,
            high_bits: slice as u64,
        };
        PassLaw::new(&noise_entries(noise_level), scale).spread(&self.cell, slice, masses);
    }

    fn count(&self, ranks: Ranks<'_>, resources: &Resources) -> Result<[Law; 2]> {
        let length = self.syndromes.cosets.length();
        let [null, alternative] = &self.noise_levels;
        let noises = [Noise::new(null, length)?, Noise::new(alternative, length)?];
        let Ranks::Marked { marks, .. } = ranks else {
            return digits::laws(&self.syndromes, ranks, &noises, resources);
        };
        let counts = self.count_marked(marks, resources)?;
        Ok(noises.map(|noise| noise.law(&counts, length, self.syndromes.leader_bits())))
    }

    fn has_pinned_ranks(&self) -> bool {
        true
    }
}

fn check_size(
    scheme: &Scheme,
    what: &'static str,
    bytes_per_syndrome: f64,
    budget: MemoryBudget,
    advice: &'static str,
) -> Result<()> {
    let bytes = bytes_per_syndrome * two_to(scheme.subcode().redundancy() * scheme.block_count());
    // Joining many long blocks is itself slow, so most refusals come before it.
    budget.check(what, bytes, advice)?;
    let [quantizer, subcode] = scheme.joined_codes()?;
    Syndromes::check_size(&quantizer, &subcode, (what, bytes), budget, advice)
}

/// Cuts the syndromes into slices, unless the cell is nearly as large as all of them.
fn swept_sizes([quantizer, subcode]: [&LinearCode; 2], whole: Sizes) -> Sizes {
    let syndrome_len = subcode.redundancy();
    let bytes = whole.bytes + counts_in_sets_bytes(syndrome_len);
    // Each slice starts from the whole cell and a table for the other bits of a word, so it should
    // be at least as large as both.
    let cell_bits = quantizer.redundancy() + subcode.dimension();
    let slice_bits = cell_bits
        .max(subcode.length().div_ceil(2))
        .max(LEAST_SLICE_BITS);
    if slice_bits + 2 > syndrome_len {
        return Sizes { bytes, ..whole };
    }
    Sizes {
        slice_count: 1 << (syndrome_len - slice_bits),
        slice_len: 1 << slice_bits,
        bytes: bytes + 8.0 * two_to(cell_bits),
        ..whole
    }
}

fn whole_sizes([quantizer, subcode]: [&LinearCode; 2], noise_levels: [&Probability; 2]) -> Sizes {
    let [null, alternative] =
        noise_levels.map(|noise_level| least_log_mass(noise_level, subcode.redundancy()));
    let fraction_bytes = noise_levels
        .map(|noise_level| noise_level.lowest_terms().1.bits() * subcode.length() as u64 / 8);
    Sizes {
        slice_count: 1,
        slice_len: 1 << subcode.redundancy(),
        least_log_mass: null.min(alternative),
        bytes: Syndromes::bytes(quantizer),
        fraction_bytes: (fraction_bytes[0] + fraction_bytes[1]) as f64,
    }
}

/// The pivot positions alone reach any syndrome, which bounds its mass from below.
fn least_log_mass(noise_level: &Probability, syndrome_len: usize) -> f64 {
    if noise_level.is_zero() || noise_level.is_one() {
        return 0.0;
    }
    noise_level.ln().min(noise_level.complement().ln()) * syndrome_len as f64
}

/// P(y | x) for 00, 01, 10 and 11.
fn noise_entries(noise_level: &Probability) -> [Probability; 4] {
    let (flip, keep) = (noise_level.clone(), noise_level.complement());
    [keep.clone(), flip.clone(), flip, keep]
}

/// Every sum of a leader and a word of the subcode, in the order in which a slice visits them.
fn cell(syndromes: &Syndromes, slice_bits: u32) -> Vec<u64> {
    let mut words: Vec<u64> = syndromes
        .leaders
        .iter()
        .map(|&leader| leader.into())
        .collect();
    let free_positions = syndromes.cosets.free_positions();
    for ((_, column), bit) in free_positions.zip(syndromes.cosets.syndrome_len()..) {
        let known = words.len();
        words.extend_from_within(..);
        for word in &mut words[known..] {
            *word ^= column as u64 | 1 << bit;
        }
    }
    words.sort_unstable_by_key(|word| word.rotate_right(slice_bits));
    words
}
