//! The chance of each syndrome, in floats.
//!
//! # The plain algorithm
//! The receiver learns the syndrome of q + e, where q is one of the quantizer's coset leaders and e is
//! the noise. Start from a table with 1 at the syndrome of each leader. Then add the noise one position
//! at a time: if that position has the syndrome h, entry s becomes (1 − p) · table\[s\] +
//! p · table\[s + h\]. After a pass for each of the n positions, each entry is its syndrome's chance
//! times the number of leaders. `Syndromes::write_law` does this, and a whole curve uses it. Where a
//! chance could underflow, the same passes run on logarithms.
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
//! those of s that name the slice, followed by the zeros on the free positions. A slice costs one
//! visit to each word of the cell and one pass for each of its own bits, so it is made at least as
//! large as the cell. Where that is nearly the whole table, as for any code of high rate, one point
//! uses the plain algorithm too.
//!
//! Exact masses come from `digits` for ranks, and from `pair_counts` for the marks of one point.

use super::digits;
use crate::analysis::counting::SyndromeNumbers;
use crate::analysis::counting::law::Noise;
use crate::analysis::counting::pair_counts::{counts_in_sets, counts_in_sets_bytes};
use crate::analysis::outcomes::parts::passes::{LOG_PASS_COST, PassLaw, Slice, log_pass};
use crate::analysis::outcomes::{
    CURVE_BYTES_PER_OUTCOME, LEAST_LOG_MASS, Marks, Masses, PIECE_LEN, Ranks, Scale, Sizes, Wanted,
};
use crate::analysis::{Law, Syndromes};
use crate::code::LinearCode;
use crate::error::Result;
use crate::limits::{
    MAX_MODEL_SYNDROME_LEN, MemoryBudget, Resources, check_fraction_bytes, check_work, two_to,
};
use crate::probability::{Hypothesis, Probability};
use crate::scheme::Scheme;
use crate::support::pair::Pair;
use crate::support::parallel;

/// A slice of this many bits stays in the second-level cache.
const LEAST_SLICE_BITS: usize = 16;

const POINT: &str = "one optimal point";
const CURVE: &str = "the optimal decider's tables";

/// Two bits for each syndrome.
const MARK_BYTES: f64 = 0.25;

const SIMULATE: &str = "simulate the same decider with `analysis::LikelihoodRatio`";
const ONE_POINT: &str = "ask for one point with `OptimalModel::for_encoder` and `decider_at`, or \
                         simulate the same decider with `analysis::LikelihoodRatio`";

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
        resources: &Resources,
    ) -> Result<Self> {
        Ok(Self {
            syndromes: Syndromes::new(quantizer, subcode, resources)?,
            noise_levels: noise_levels.map_both(Clone::clone),
            sizes: whole_sizes([quantizer, subcode], noise_levels),
            cell: Vec::new(),
        })
    }

    /// The syndromes of all blocks together.
    pub(super) fn new(
        scheme: &Scheme,
        noise_levels: [&Probability; 2],
        wanted: Wanted,
        resources: &Resources,
    ) -> Result<Self> {
        let budget = resources.budget();
        let scales = noise_levels.map_both(|noise_level| noise_level.lowest_terms().1);
        let fractions = check_fraction_bytes(scales.each_ref(), scheme.compared_len());
        let limits = fractions.and(check_work(steps(scheme, noise_levels, wanted)));
        check_size(scheme, wanted, budget, limits)?;
        let codes = scheme.joined_codes()?;
        let codes = codes.each_ref();
        let whole = whole_sizes(codes, noise_levels);
        if !whole.suits_sweeps(wanted) {
            return Self::whole(codes, noise_levels, resources);
        }

        let sizes = swept_sizes(codes, whole);
        // One thread's two tables are needed too, and the leaders can be slow to list.
        let bytes = sizes.bytes + Marks::bytes(&sizes) + 16.0 * sizes.slice_len as f64;
        budget.check(POINT, bytes, SIMULATE)?;
        let mut masses = Self {
            sizes,
            ..Self::whole(codes, noise_levels, resources)?
        };
        if sizes.slice_count > 1 {
            masses.cell = cell(&masses.syndromes, sizes.slice_len.ilog2());
        }
        Ok(masses)
    }

    /// Refuses a scheme whose whole curve does not fit.
    pub(crate) fn check_curve(scheme: &Scheme, budget: MemoryBudget) -> Result<()> {
        check_size(scheme, Wanted::Curve, budget, Ok(()))
    }

    /// A word's syndrome is the number of its outcome.
    pub(crate) fn numbers(&self) -> SyndromeNumbers {
        SyndromeNumbers::new(&self.syndromes.cosets)
    }

    fn write_all(
        &self,
        noise_level: &Probability,
        scale: Scale,
        masses: &mut [f64],
        resources: &Resources,
    ) -> Result<()> {
        let least = least_log_mass(noise_level, self.syndromes.cosets.syndrome_len());
        if scale == Scale::Logarithmic && least <= LEAST_LOG_MASS {
            self.syndromes.mark_leaders(masses, f64::NEG_INFINITY, 0.0);
            let (law, len) = (
                noise_entries(noise_level).map(|entry| entry.ln()),
                masses.len(),
            );
            for &column in self.syndromes.cosets.columns.limbs() {
                for start in (0..len).step_by(PIECE_LEN) {
                    log_pass(
                        masses,
                        start..len.min(start + PIECE_LEN),
                        column as usize,
                        law,
                    );
                    resources.check_cancelled()?;
                }
            }
            return Ok(());
        }
        self.syndromes.write_law(noise_level, masses, resources)?;
        if scale == Scale::Logarithmic {
            parallel::for_each(masses.chunks_mut(PIECE_LEN), |piece| {
                piece.iter_mut().for_each(|mass| *mass = libm::log(*mass));
            });
        }
        Ok(())
    }
}

impl Masses for CosetMasses {
    fn sizes(&self) -> Sizes {
        self.sizes
    }

    /// The common factor is the number of leaders.
    fn write_floats(
        &self,
        slice: usize,
        truth: Hypothesis,
        scale: Scale,
        masses: &mut [f64],
        resources: &Resources,
    ) -> Result<()> {
        let noise_level = &self.noise_levels[truth as usize];
        if self.sizes.slice_count == 1 {
            return self.write_all(noise_level, scale, masses, resources);
        }
        let low_len = masses.len().ilog2() as usize;
        let slice = Slice {
            low_len,
            high_len: self.syndromes.cosets.length() - low_len,
            high_bits: slice as u64,
        };
        PassLaw::new(&noise_entries(noise_level), scale).spread(&self.cell, slice, masses);
        Ok(())
    }

    fn count(&self, ranks: Ranks<'_>, resources: &Resources) -> Result<[Law; 2]> {
        let length = self.syndromes.cosets.length();
        let [null, alternative] = &self.noise_levels;
        let noises = [Noise::new(null, length)?, Noise::new(alternative, length)?];
        let Ranks::Marked { marks, .. } = ranks else {
            return digits::laws(&self.syndromes, ranks, &noises, resources);
        };
        let spare_bytes = resources.budget().spare_bytes();
        let counts = counts_in_sets(&self.syndromes, &marks.sets, spare_bytes, resources)?;
        Ok(noises.map_both(|noise| noise.law(&counts, length, self.syndromes.leader_bits())))
    }

    fn counting_bytes_per_outcome(&self) -> f64 {
        digits::BYTES_PER_SYNDROME
    }

    fn has_pinned_ranks(&self) -> bool {
        true
    }
}

/// The quantizer's redundancy and the subcode's, over all blocks. Joining the blocks would be slow.
fn redundancies(scheme: &Scheme) -> [usize; 2] {
    [scheme.quantizer(), scheme.subcode()].map_both(|code| code.redundancy() * scheme.block_count())
}

fn check_size(
    scheme: &Scheme,
    wanted: Wanted,
    budget: MemoryBudget,
    limits: Result<()>,
) -> Result<()> {
    let [leader_bits, syndrome_len] = redundancies(scheme);
    let (what, bytes_per_syndrome, advice) = match wanted {
        Wanted::Curve if syndrome_len <= MAX_MODEL_SYNDROME_LEN => {
            (CURVE, CURVE_BYTES_PER_OUTCOME, ONE_POINT)
        }
        Wanted::Curve => (CURVE, CURVE_BYTES_PER_OUTCOME, SIMULATE),
        Wanted::Point { .. } => (POINT, MARK_BYTES, SIMULATE),
    };
    let limits = Syndromes::check_limits(leader_bits, syndrome_len, advice).and(limits);
    let mut bytes = bytes_per_syndrome * two_to(syndrome_len);
    // Where the tables alone are too large, their round size is the plainer message.
    if budget.allows(bytes) {
        bytes += Syndromes::bytes_per_leader(scheme.compared_len()) * two_to(leader_bits);
    }
    budget.check_with_limits(what, bytes, advice, limits)
}

/// The work to list the leaders, to find the floats, and to count the ranks.
fn steps(scheme: &Scheme, noise_levels: [&Probability; 2], wanted: Wanted) -> f64 {
    let ([leader_bits, syndrome_len], length) = (redundancies(scheme), scheme.compared_len());
    let is_swept = matches!(wanted, Wanted::Point { is_extreme: false });
    let (mut float_passes, mut fraction_bits) = (0.0, 0);
    for noise_level in noise_levels {
        let needs_logs = !is_swept && least_log_mass(noise_level, syndrome_len) <= LEAST_LOG_MASS;
        float_passes += length as f64 * if needs_logs { LOG_PASS_COST } else { 1.0 };
        fraction_bits += noise_level.lowest_terms().1.bits() * length as u64;
    }
    // A point transforms its two sets and the leaders. A curve takes a transform for each digit.
    let transforms = match wanted {
        Wanted::Curve => (fraction_bits / 64).min(length as u64 + 1) as f64,
        Wanted::Point { .. } => 3.0,
    };
    let limbs = length.div_ceil(64);
    two_to(leader_bits) * length as f64 * limbs as f64
        + two_to(syndrome_len) * (float_passes + transforms * (syndrome_len + limbs) as f64)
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
        noise_levels.map_both(|noise_level| least_log_mass(noise_level, subcode.redundancy()));
    let fraction_bytes = noise_levels
        .map_both(|noise_level| noise_level.lowest_terms().1.bits() * subcode.length() as u64 / 8);
    Sizes {
        slice_count: 1,
        slice_len: 1 << subcode.redundancy(),
        least_log_mass: null.min(alternative),
        bytes: Syndromes::bytes(quantizer),
        scratch_bytes: 0.0,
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
