//! The exact mass of each rank of syndromes.
//!
//! # The plain algorithm
//! Noise acts simply on the Walsh-Hadamard transform of a law: it multiplies entry u by (1 − 2p)^w,
//! where w is the weight of uH and H holds the r checks. Let Q be the transform of the set of the
//! leaders' syndromes.
//!
//! 1. Fill a table with Q(u) · (1 − 2p)^w, as integers over one common denominator.
//! 2. Transform it again, and divide by 2^r. That gives each syndrome's exact mass.
//! 3. Add up the masses of each rank.
//!
//! Those integers have hundreds of bits, so this would take 2^r big integers and r · 2^r sums of them.
//!
//! # What is done faster
//! All three steps are linear in the n + 1 powers of 1 − 2p. So each power is cut into *digits*, which
//! are so short that no entry of the transform can pass 64 bits. The steps run once for each place of a
//! digit, in machine integers. Only each rank's total is then multiplied by the value of the place, and
//! added to a big integer.
//!
//! Where the powers are long, there are more places than weights. The steps then run once for each
//! weight, with 1 for that weight's power and 0 for the others, and each rank's total is multiplied by
//! the power itself. One such run serves both hypotheses.

use std::sync::Mutex;

use num_bigint::{BigInt, Sign};
use num_traits::{One, Zero};

use crate::analysis::Syndromes;
use crate::analysis::counting::law::{Law, Noise};
use crate::analysis::outcomes::Ranks;
use crate::code::combinatorics::{add_each, exact_count};
use crate::error::Result;
use crate::gf2::Span;
use crate::gf2::butterfly::{Hadamard, transform};
use crate::gf2::simd::InstructionSet;
use crate::limits::Resources;
use crate::support::parallel;

/// One transform: the factor for each weight, and what its result counts for under each hypothesis.
struct Digit {
    by_weight: Vec<i64>,
    scales: [BigInt; 2],
}

/// The law of the rank under each hypothesis.
pub(super) fn laws(
    syndromes: &Syndromes,
    ranks: Ranks<'_>,
    noises: &[Noise; 2],
    resources: &Resources,
) -> Result<[Law; 2]> {
    let length = syndromes.cosets.length();
    let mut spectrum = vec![0_i32; syndromes.count()];
    syndromes.mark_leaders(&mut spectrum, 0, 1);
    transform(InstructionSet::current(), &mut spectrum, Hadamard);
    // No entry of a transform passes the sum of its inputs' sizes.
    let total: u64 = spectrum
        .iter()
        .map(|value| u64::from(value.unsigned_abs()))
        .sum();
    let powers = noises.each_ref().map(|noise| noise.bias_powers(length));
    let digits = digits(powers, (i64::MAX as u64 / total).ilog2());

    let dual_words = Span::new(&syndromes.cosets.checks.basis);
    let mut table = vec![0; syndromes.count()];
    let mut sums = [(); 2].map(|()| vec![BigInt::zero(); ranks.count()]);
    let stage = resources.stage("summing exact errors", digits.len() as u64);
    for digit in digits {
        scale_by_weight(&spectrum, &dual_words, length, &digit.by_weight, &mut table);
        transform(InstructionSet::current(), &mut table, Hadamard);
        let digit_sums = sum_by_rank(&table, ranks);
        for (sums, scale) in sums.iter_mut().zip(&digit.scales) {
            add_each(sums, digit_sums.iter().map(|&sum| scale * sum));
        }
        stage.try_advance(1)?;
    }

    let law = |sums: Vec<BigInt>, noise: &Noise| {
        let mass = |sum: BigInt| exact_count(sum, syndromes.cosets.syndrome_len());
        Law {
            masses: sums.into_iter().map(mass).collect(),
            denominator: noise.denominator(length, syndromes.leader_bits()),
        }
    };
    let [null, alternative] = sums;
    Ok([law(null, &noises[0]), law(alternative, &noises[1])])
}

/// Writes Q(u) times the factor for the weight of uH, for each u.
fn scale_by_weight(
    spectrum: &[i32],
    dual_words: &Span,
    length: usize,
    factors: &[i64],
    table: &mut [i64],
) {
    let (run_len, zero) = (dual_words.list.len(), vec![0; length.div_ceil(64)]);
    let runs = table.chunks_mut(run_len).zip(spectrum.chunks(run_len));
    parallel::for_each(runs.enumerate(), |(offset, (entries, spectrum))| {
        let mut weights = vec![0; run_len];
        dual_words.distances(
            InstructionSet::current(),
            &zero,
            offset as u64,
            &mut weights,
        );
        for ((entry, &value), weight) in entries.iter_mut().zip(spectrum).zip(weights) {
            *entry = i64::from(value) * factors[usize::from(weight)];
        }
    });
}

/// Cuts the powers into digits of `digit_bits`, or takes one weight at a time if that is less work.
fn digits(powers: [Vec<BigInt>; 2], digit_bits: u32) -> Vec<Digit> {
    let weight_count = powers[0].len();
    // The low bits that are 0 in every power need no digit.
    let shifts = powers.each_ref().map(|powers| {
        let lowest = powers.iter().filter_map(BigInt::trailing_zeros).min();
        (lowest.unwrap_or(0) as usize..powers[0].bits() as usize).step_by(digit_bits as usize)
    });
    if shifts[0].len() + shifts[1].len() > weight_count {
        let one_weight = |weight: usize| Digit {
            by_weight: (0..weight_count)
                .map(|other| (other == weight).into())
                .collect(),
            scales: powers.each_ref().map(|powers| powers[weight].clone()),
        };
        return (0..weight_count).map(one_weight).collect();
    }
    let mut digits = Vec::new();
    for (truth, shifts) in shifts.into_iter().enumerate() {
        for shift in shifts {
            let mut scales = [BigInt::zero(), BigInt::zero()];
            scales[truth] = BigInt::one() << shift;
            let cut = |power: &BigInt| digit_of(power, shift, digit_bits);
            let by_weight = powers[truth].iter().map(cut).collect();
            digits.push(Digit { by_weight, scales });
        }
    }
    digits
}

/// `digit_bits` bits of the number from bit `shift` on, with its sign.
fn digit_of(number: &BigInt, shift: usize, digit_bits: u32) -> i64 {
    // Reading two limbs takes the same time however long the number is.
    let mut limbs = number.iter_u64_digits().skip(shift / 64);
    let [low, high] = [(); 2].map(|()| u128::from(limbs.next().unwrap_or(0)));
    let size = (((high << 64 | low) >> (shift % 64)) % (1 << digit_bits)) as i64;
    if number.sign() == Sign::Minus {
        -size
    } else {
        size
    }
}

fn sum_by_rank(table: &[i64], ranks: Ranks<'_>) -> Vec<i128> {
    let total = Mutex::new(vec![0; ranks.count()]);
    let share_len = table.len().div_ceil(parallel::thread_count());
    parallel::for_each(table.chunks(share_len).enumerate(), |(share, entries)| {
        let mut sums = vec![0; ranks.count()];
        ranks
            .skip(share * share_len)
            .add_up(entries, |entry| entry, &mut sums);
        add_each(&mut parallel::lock(&total), sums);
    });
    std::mem::take(&mut parallel::lock(&total))
}
