//! The exact mass of each rank of syndromes.
//!
//! # The plain algorithm
//! Noise acts simply on the Walsh-Hadamard transform of a law: it multiplies entry u by (1 − 2p)^w,
//! where w is the weight of uH and H holds the r checks. Let Q be the transform of the set of the
//! leaders' syndromes.
//!
//! 1. Fill a table with Q(u) · (1 − 2p)^w, as integers over one common denominator.
//! 2. Transform it again, and divide by 2^r. That gives each syndrome's exact mass, times the number of
//!    leaders.
//! 3. Add up the masses of each *rank*: the syndromes that the ROC treats as tied.
//!
//! Those integers have hundreds of bits, so this would take 2^r big integers and r · 2^r sums of them.
//!
//! # What is done faster
//! All three steps are linear in the n + 1 powers of 1 − 2p. So each power is cut into *digits*, which
//! are so short that no entry of the transform can pass 64 bits. The steps run once for each place of a
//! digit and each hypothesis, in machine integers. Only each rank's total is then multiplied by the value
//! of the place, and added to a big integer.
//!
//! Where the powers are long, there are more places than weights that some uH has. The steps then run
//! once for each such weight, with 1 for its power and 0 for the others, and each rank's total is
//! multiplied by the power itself. One such run serves both hypotheses, and holds no other power, so
//! this way is also taken when all the powers would not fit the memory budget.

use num_bigint::{BigInt, Sign};
use num_traits::{One, Zero};

use crate::analysis::Syndromes;
use crate::analysis::counting::bias_powers;
use crate::analysis::counting::law::{Law, Noise};
use crate::analysis::outcomes::Ranks;
use crate::code::combinatorics::exact_count;
use crate::code::count_weights;
use crate::error::Result;
use crate::gf2::Span;
use crate::gf2::butterfly::{Hadamard, transform};
use crate::gf2::simd::InstructionSet;
use crate::limits::{MemoryBudget, Resources, check_big_integer_work};
use crate::support::pair::Pair;
use crate::support::parallel;

/// Q, and the table that is transformed.
pub(super) const BYTES_PER_SYNDROME: f64 = 12.0;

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
    let weight_counts = count_weights(&syndromes.cosets.checks.basis, resources)?;
    let digit_bits = (i64::MAX as u64 / total).ilog2();
    let (digit_count, digits) = digits(noises, &weight_counts, digit_bits, resources.budget());
    let fraction_bits: u64 = noises
        .iter()
        .map(|noise| noise.scale.bits() * length as u64)
        .sum();
    check_big_integer_work(
        (digit_count as f64 * ranks.count() as f64) * fraction_bits as f64 / 64.0,
    )?;

    let dual_words = Span::new(&syndromes.cosets.checks.basis);
    let mut table = vec![0; syndromes.count()];
    let mut sums = [(); 2].map_both(|()| vec![BigInt::zero(); ranks.count()]);
    let stage = resources.stage("summing exact errors", digit_count as u64);
    for digit in digits {
        scale_by_weight(
            &spectrum,
            &dual_words,
            &digit.by_weight,
            &mut table,
            resources,
        )?;
        transform(InstructionSet::current(), &mut table, Hadamard);
        let digit_sums = sum_by_rank(&table, ranks, resources)?;
        for (sums, scale) in sums.iter_mut().zip(&digit.scales) {
            for (sum, &digit_sum) in sums.iter_mut().zip(&digit_sums) {
                *sum += scale * digit_sum;
                resources.check_cancelled()?;
            }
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
    factors: &[i64],
    table: &mut [i64],
    resources: &Resources,
) -> Result<()> {
    let length = factors.len() - 1;
    let (run_len, zero) = (dual_words.list.len(), vec![0; length.div_ceil(64)]);
    let runs = table.chunks_mut(run_len).zip(spectrum.chunks(run_len));
    parallel::try_for_each(runs.enumerate(), |(offset, (entries, spectrum))| {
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
        resources.check_cancelled()
    })
}

/// Cuts the powers into digits of `digit_bits`, or takes one weight at a time if that is less work or
/// the powers do not fit. It gives the number of digits, and makes each only when it is needed.
fn digits<'a>(
    noises: &[Noise; 2],
    weight_counts: &'a [u64],
    digit_bits: u32,
    budget: MemoryBudget,
) -> (usize, Box<dyn Iterator<Item = Digit> + 'a>) {
    let length = weight_counts.len() - 1;
    let powers = |truth: usize| occurring_powers(&noises[truth], weight_counts);
    let weight_count = weight_counts.iter().filter(|&&count| count > 0).count();
    // The low bits that are 0 in every power need no digit.
    let bits = [0, 1].map_both(|truth| {
        let lowest = powers(truth)
            .filter_map(|(_, power)| power.trailing_zeros())
            .min();
        let highest = powers(truth).next().map(|(_, power)| power.bits());
        lowest.unwrap_or(0) as usize..highest.unwrap_or(0) as usize
    });
    let power_bytes = weight_count as f64 * bits[0].end.max(bits[1].end) as f64 / 8.0;
    let shifts = bits.map_both(|bits| bits.step_by(digit_bits as usize));
    let place_count = shifts[0].len() + shifts[1].len();
    if place_count > weight_count || !budget.allows(power_bytes) {
        let one_weight = move |((weight, null), (_, alternative))| Digit {
            by_weight: (0..=length).map(|other| (other == weight).into()).collect(),
            scales: [null, alternative],
        };
        return (
            weight_count,
            Box::new(powers(0).zip(powers(1)).map(one_weight)),
        );
    }
    let by_truth = [powers(0), powers(1)].into_iter().zip(shifts).enumerate();
    let digits = by_truth.flat_map(move |(truth, (powers, shifts))| {
        let powers: Vec<(usize, BigInt)> = powers.collect();
        shifts.map(move |shift| {
            let mut by_weight = vec![0; length + 1];
            for (weight, power) in &powers {
                by_weight[*weight] = digit_of(power, shift, digit_bits);
            }
            let mut scales = [BigInt::zero(), BigInt::zero()];
            scales[truth] = BigInt::one() << shift;
            Digit { by_weight, scales }
        })
    });
    (place_count, Box::new(digits))
}

/// Each weight that some uH has, with its power of 1 − 2p.
#[inline(never)]
fn occurring_powers<'a>(
    noise: &Noise,
    weight_counts: &'a [u64],
) -> Box<dyn Iterator<Item = (usize, BigInt)> + 'a> {
    let powers = bias_powers(noise, weight_counts.len() - 1).enumerate();
    Box::new(powers.filter(|&(weight, _)| weight_counts[weight] > 0))
}

/// `digit_bits` bits of the number from bit `shift` on, with its sign.
fn digit_of(number: &BigInt, shift: usize, digit_bits: u32) -> i64 {
    // Reading two limbs takes the same time however long the number is.
    let mut limbs = number.iter_u64_digits().skip(shift / 64);
    let [low, high] = [(); 2].map_both(|()| u128::from(limbs.next().unwrap_or(0)));
    let size = (((high << 64 | low) >> (shift % 64)) % (1 << digit_bits)) as i64;
    if number.sign() == Sign::Minus {
        -size
    } else {
        size
    }
}

fn sum_by_rank(table: &[i64], ranks: Ranks<'_>, resources: &Resources) -> Result<Vec<i128>> {
    let shares = resources.budget().thread_count(16.0 * ranks.count() as f64);
    let shares: Vec<&[i64]> = table.chunks(table.len().div_ceil(shares)).collect();
    parallel::try_sum(shares.len(), ranks.count(), &|share, sums| {
        let ranks = ranks.skip(share * shares[0].len());
        ranks.add_up(shares[share], |entry| entry, sums);
        resources.check_cancelled()
    })
}
