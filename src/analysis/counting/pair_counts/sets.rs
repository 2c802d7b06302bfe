//! The same counts for any sets of syndromes, such as those that a decider accepts.

use num_bigint::{BigInt, BigUint};

use super::spectrum::Spectrum;
use crate::analysis::Syndromes;
use crate::code::combinatorics::{binomials, macwilliams};
use crate::error::Result;
use crate::gf2::SyndromeSet;
use crate::gf2::simd::InstructionSet;
use crate::limits::Resources;
use crate::support::parallel;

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
    let spare_workers = (spare_bytes / Spectrum::worker_bytes(syndrome_len)).min(63.0) as usize;
    let workers = parallel::thread_count().min(spare_workers + 1);
    let spectrum = Spectrum::new(InstructionSet::current(), syndromes, workers);
    let (_, sums) = spectrum.sum_by_weight(sets, resources)?;

    let word_counts = binomials(syndromes.cosets.length()).into_iter();
    let mut outside: Vec<BigUint> = word_counts
        .map(|words| words << syndromes.leader_bits())
        .collect();
    let mut counts = Vec::new();
    for sums in sums {
        let inside = macwilliams(sums.into_iter().map(BigInt::from).collect(), syndrome_len);
        for (outside, inside) in outside.iter_mut().zip(&inside) {
            *outside -= inside;
        }
        counts.push(inside);
    }
    counts.push(outside);
    Ok(counts)
}
