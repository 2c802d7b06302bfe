//! Counts the pairs (leader q, noise word e) by the weight of e and the set of syndromes in which
//! q + e lands.
//!
//! With F the transform of a set of syndromes, Q that of the leaders' syndromes and K_j the
//! Krawtchouk polynomials, the pairs that land in the set with noise of weight j number
//! 2^−r · Σ_u F(u) · Q(u) · K_j(weight of uH). For the distance, the sets are the balls T ≤ t.

mod spectrum;
mod weight_sums;

use num_bigint::{BigInt, BigUint};

use super::Syndromes;
use crate::code::Balls;
use crate::code::combinatorics::{binomials, counts_bytes, krawtchouk, macwilliams};
use crate::error::Result;
use crate::gf2::SyndromeSet;
use crate::gf2::simd::InstructionSet;
use crate::limits::{MemoryBudget, Resources};
use crate::scheme::Scheme;
use crate::support::parallel;
use spectrum::Spectrum;
pub(crate) use weight_sums::WeightSums;

/// Growing needs two balls. The leaders' set is held beside them.
const LEAST_BALLS: usize = 2;

const SIMULATE: &str = "simulate the scheme";

/// Entry \[t\]\[j\] counts the pairs with T = t and noise of weight j, for one block.
pub(crate) fn counts_by_distance(
    instruction_set: InstructionSet,
    scheme: &Scheme,
    resources: &Resources,
) -> Result<Vec<Vec<BigUint>>> {
    let plan = Plan::new(scheme, resources.budget())?;
    let syndromes = Syndromes::new(scheme.quantizer(), scheme.subcode(), resources)?;
    let (length, syndrome_len) = (syndromes.cosets.length(), syndromes.cosets.syndrome_len());
    let sums = ball_sums(instruction_set, &syndromes, plan, resources)?;
    // There is a row for each ball, and one more while it is summed.
    let bytes = (sums.len() + 2) as f64 * counts_bytes(length);
    (resources.budget()).check_if_large("the exact model's counts", bytes, SIMULATE)?;
    let counts = |sums| macwilliams(sums, syndrome_len, resources);
    let in_balls = parallel::map(sums.into_iter(), counts).into_iter();
    let mut in_balls = in_balls.collect::<Result<Vec<_>>>()?;
    // The last ball holds every pair.
    let word_counts = binomials(length).into_iter();
    in_balls.push(
        word_counts
            .map(|words| words << syndromes.leader_bits())
            .collect(),
    );
    Ok(differences(in_balls))
}

/// The least that [`counts_in_sets`] allocates.
pub(crate) fn counts_in_sets_bytes(syndrome_len: usize) -> f64 {
    SyndromeSet::bytes(syndrome_len) + Spectrum::worker_bytes(syndrome_len)
}

/// Entry \[s\]\[j\] counts the pairs that land in set s with noise of weight j. The sets must not
/// overlap, and a last row counts the pairs outside them all. `spare_bytes` buys more threads.
pub(crate) fn counts_in_sets(
    syndromes: &Syndromes,
    sets: &[SyndromeSet],
    spare_bytes: f64,
    resources: &Resources,
) -> Result<Vec<Vec<BigUint>>> {
    let syndrome_len = syndromes.cosets.syndrome_len();
    let worker_bytes = Spectrum::worker_bytes(syndrome_len);
    let room = MemoryBudget::from_bytes((spare_bytes + worker_bytes) as u64);
    let workers = room.thread_count(worker_bytes).min(Spectrum::MAX_WORKERS);
    let spectrum = Spectrum::new(InstructionSet::current(), syndromes, workers);
    let (_, sums) = spectrum.sum_by_weight(sets, resources)?;

    let word_counts = binomials(syndromes.cosets.length()).into_iter();
    let mut outside: Vec<BigUint> = word_counts
        .map(|words| words << syndromes.leader_bits())
        .collect();
    let mut counts = Vec::new();
    for sums in sums {
        let inside = macwilliams(
            sums.into_iter().map(BigInt::from).collect(),
            syndrome_len,
            resources,
        )?;
        for (outside, inside) in outside.iter_mut().zip(&inside) {
            *outside -= inside;
        }
        counts.push(inside);
    }
    counts.push(outside);
    Ok(counts)
}

/// How the memory budget is spent.
#[derive(Clone, Copy)]
struct Plan {
    workers: usize,
    /// The most balls that are held at once.
    held_balls: usize,
}

impl Plan {
    fn new(scheme: &Scheme, budget: MemoryBudget) -> Result<Self> {
        let (quantizer, subcode) = (scheme.quantizer(), scheme.subcode());
        let set_bytes = SyndromeSet::bytes(subcode.redundancy());
        let worker_bytes = Spectrum::worker_bytes(subcode.redundancy());
        let ball_bytes = (LEAST_BALLS + 1) as f64 * set_bytes;
        let tables = ("the exact model", ball_bytes + worker_bytes);
        Syndromes::check_size(quantizer, subcode, tables, budget, SIMULATE)?;

        // Spare memory buys more threads first, and then room to transform more balls together.
        let budget = budget.holding(Syndromes::bytes(quantizer) + ball_bytes);
        let workers = budget.thread_count(worker_bytes).min(Spectrum::MAX_WORKERS);
        let spare_sets = (budget.spare_bytes() - workers as f64 * worker_bytes) / set_bytes;
        Ok(Self {
            workers,
            held_balls: LEAST_BALLS + spare_sets.min(subcode.length() as f64) as usize,
        })
    }
}

/// Σ F · Q by weight, for each ball that is not yet everything.
fn ball_sums(
    instruction_set: InstructionSet,
    syndromes: &Syndromes,
    plan: Plan,
    resources: &Resources,
) -> Result<Vec<Vec<BigInt>>> {
    let spectrum = Spectrum::new(instruction_set, syndromes, plan.workers);
    let mut balls = Balls::new(&syndromes.cosets);
    let mut held = vec![grow_past_packing(
        instruction_set,
        syndromes,
        &mut balls,
        resources,
    )?];
    let packed_radii = balls.radius();

    let mut later_sums = Vec::new();
    loop {
        while !balls.cover_everything() && held.len() < plan.held_balls {
            let mut next = SyndromeSet::new(syndromes.cosets.syndrome_len(), []);
            balls.grow(instruction_set, &held[held.len() - 1], &mut next, resources)?;
            held.push(next);
        }
        // The outermost ball waits to seed the next round, unless it is everything.
        let seed = held.pop().filter(|_| !balls.cover_everything());
        let (leader_sums, sums) = spectrum.sum_by_weight(&held, resources)?;
        for sums in sums {
            later_sums.push(sums.into_iter().map(BigInt::from).collect());
        }
        let Some(seed) = seed else {
            let mut sums = packed_ball_sums(&leader_sums, packed_radii, resources)?;
            sums.append(&mut later_sums);
            return Ok(sums);
        };
        held = vec![seed];
    }
}

/// Grows to the first ball in which two words share a syndrome, or which is everything. The
/// transforms of the balls inside it are sums of Krawtchouk polynomials, and cost nothing.
fn grow_past_packing(
    instruction_set: InstructionSet,
    syndromes: &Syndromes,
    balls: &mut Balls,
    resources: &Resources,
) -> Result<SyndromeSet> {
    let sphere_sizes = binomials(syndromes.cosets.length());
    let mut current = SyndromeSet::new(syndromes.cosets.syndrome_len(), [0]);
    let mut next = SyndromeSet::new(syndromes.cosets.syndrome_len(), []);
    while !balls.cover_everything() {
        let added = balls.grow(instruction_set, &current, &mut next, resources)?;
        std::mem::swap(&mut current, &mut next);
        if sphere_sizes[balls.radius()] != added.into() {
            break;
        }
    }
    Ok(current)
}

/// Turns the counts within each distance into those at it.
fn differences(mut counts: Vec<Vec<BigUint>>) -> Vec<Vec<BigUint>> {
    for radius in (1..counts.len()).rev() {
        let (inner, outer) = counts.split_at_mut(radius);
        for (outer, inner) in outer[0].iter_mut().zip(&inner[radius - 1]) {
            *outer -= inner;
        }
    }
    counts
}

/// Σ F · Q by weight, for each of the first `radii` balls, from Σ Q by weight.
fn packed_ball_sums(
    leader_sums: &[i64],
    radii: usize,
    resources: &Resources,
) -> Result<Vec<Vec<BigInt>>> {
    let length = leader_sums.len() - 1;
    let mut sums = vec![vec![BigInt::ZERO; length + 1]; radii];
    for (weight, &leader_sum) in leader_sums.iter().enumerate().filter(|&(_, &sum)| sum != 0) {
        let mut ball = BigInt::ZERO;
        for (sums, sphere) in sums
            .iter_mut()
            .zip(krawtchouk(length, weight, leader_sum.into()))
        {
            ball += sphere;
            sums[weight] = ball.clone();
        }
        resources.check_cancelled()?;
    }
    Ok(sums)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::LinearCode;

    #[test]
    fn counts_do_not_depend_on_the_instruction_set_or_the_budget() {
        for (length, dimension, sent, seed) in [
            (24, 12, 8, 1),
            (70, 66, 9, 2),
            (9, 5, 1, 3),
            (22, 22, 19, 4),
        ] {
            let binning = LinearCode::random(dimension, dimension - sent, seed).unwrap();
            let scheme = Scheme::quantize_binning(
                LinearCode::random(length, dimension, seed).unwrap(),
                binning,
            )
            .unwrap();
            let portable =
                counts_by_distance(InstructionSet::portable(), &scheme, &Resources::new()).unwrap();
            let syndrome_len = scheme.subcode().redundancy();
            let least = 3.0 * SyndromeSet::bytes(syndrome_len)
                + Spectrum::worker_bytes(syndrome_len)
                + Syndromes::bytes(scheme.quantizer());
            let tight =
                Resources::new().memory_budget(MemoryBudget::from_bytes(least.ceil() as u64));
            for instruction_set in InstructionSet::every() {
                assert_eq!(
                    counts_by_distance(instruction_set, &scheme, &tight).unwrap(),
                    portable
                );
            }
        }
    }
}
