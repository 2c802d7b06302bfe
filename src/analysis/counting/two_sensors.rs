//! The law of the sum d of two messages, when both sensors use one scheme under the paper's model.
//!
//! # The plain algorithm
//! Let H_C check the quantizer, and let H_+ give a codeword's message. The sensors move x and y = x + e
//! by the coset leaders q and q′, so d = H_+(q + e + q′). Here q is uniform, and q′ is the leader of
//! q + e. For each of the 2^(n−m) leaders q and the 2^n noise words e, find d, and count the pair under
//! d and the weight of e. Those counts give the law of d at any noise level.
//!
//! # What is done faster
//! The sum over e goes, because noise only scales the entries of a Walsh-Hadamard transform.
//!
//! 1. Fix a word a of k bits. Give each leader q the sign (−1)^(aH_+ · q), and list the signs by the
//!    leaders' syndromes. Let F_a be the transform of that list.
//! 2. The mean of (−1)^(a · d) is that of the sign of q, times the sign of q′, times (−1)^(aH_+ · e).
//!    Write both signs as sums over their transforms. Since q is uniform, only the terms with the same
//!    index b are left, and e then appears as (−1)^((aH_+ + bH_C) · e). So
//!
//!    E[(−1)^(a · d)] = 4^−(n−m) · Σ_b F_a(b)² · (1 − 2p)^(weight of aH_+ + bH_C).
//!
//! 3. Group that sum by weight. Its coefficients are integers that do not depend on p.
//! 4. Those means are the transform of the law of d. So one transform over a, for each weight, gives
//!    the chance of each d as a polynomial in 1 − 2p.
//!
//! That takes 2^k transforms of size 2^(n−m). Values of d with one polynomial are kept as one class.

use std::collections::HashMap;

use num_bigint::{BigInt, BigUint};

use crate::analysis::counting::law::{Law, Noise};
use crate::analysis::counting::pair_counts::WeightSums;
use crate::code::combinatorics::{add_each, exact_count, macwilliams};
use crate::code::{Cosets, leader_table};
use crate::error::Result;
use crate::gf2::butterfly::{Hadamard, transform};
use crate::gf2::simd::{InstructionSet, dispatch};
use crate::gf2::{BitMatrix, Span, all_sums};
use crate::limits::{
    MAX_MODEL_SYNDROME_LEN, MemoryBudget, Resources, check_big_integer_work, check_limit,
    check_work, two_to,
};
use crate::probability::Probability;
use crate::scheme::Scheme;
use crate::support::parallel;

/// The sums are at most 2^(k + 2(n − m)), and must fit 64-bit integers. A transform then fits 32.
const MAX_SUM_BITS: usize = 61;

/// For each leader, a thread holds a sign and a weight.
const WORKER_BYTES_PER_LEADER: f64 = 6.0;

const SIMULATE: &str = "simulate `scheme.bin_distance()` inside `scheme::TwoSensors`";

/// One block. The values of d that have one law at every noise level form a *class*.
pub(crate) struct BinSums {
    class_of: Vec<usize>,
    /// Entry \[c\]\[w\] is the coefficient of (1 − 2p)^w in the chance of one d of class c, times
    /// 2^(k + 2(n − m)).
    coefficients: Vec<Vec<i64>>,
    length: usize,
    leader_bits: usize,
}

impl BinSums {
    pub(crate) fn new(scheme: &Scheme, resources: &Resources) -> Result<Self> {
        let (length, leader_bits) = (scheme.quantizer().length(), scheme.quantizer().redundancy());
        let message_len = scheme.binning_code().redundancy();
        let workers = check_size(length, leader_bits, message_len, resources.budget())?;
        check_work(two_to(message_len + leader_bits) * (leader_bits + length.div_ceil(64)) as f64)?;

        let mut table = squares_by_weight(scheme, workers, resources)?;
        for weight in 0..=length {
            let entries = table[weight..].iter().step_by(length + 1);
            let mut column: Vec<i64> = entries.copied().collect();
            transform(InstructionSet::current(), &mut column, Hadamard);
            for (row, coefficient) in table.chunks_mut(length + 1).zip(column) {
                row[weight] = coefficient;
            }
            resources.check_cancelled()?;
        }

        let (mut classes, mut coefficients) = (HashMap::new(), Vec::new());
        let class_of = table.chunks(length + 1).map(|row| {
            *classes.entry(row).or_insert_with(|| {
                coefficients.push(row.to_vec());
                coefficients.len() - 1
            })
        });
        Ok(Self {
            class_of: class_of.collect(),
            coefficients,
            length,
            leader_bits,
        })
    }

    /// The class of each d.
    pub(crate) fn classes(&self) -> &[usize] {
        &self.class_of
    }

    /// The chance of each class at a noise level.
    pub(crate) fn class_law(&self, noise_level: &Probability, budget: MemoryBudget) -> Result<Law> {
        let noise = Noise::new(noise_level, self.length)?;
        let denominator = noise.denominator(self.length, self.leader_bits);
        let (class_count, bits) = (
            self.coefficients.len() as f64,
            denominator.value().bits() as f64,
        );
        let advice = "write the noise levels with fewer digits";
        budget.check(
            "the exact masses of the outcomes",
            class_count * bits / 2.0,
            advice,
        )?;
        // The costliest step is to reduce each class's ratio, a bit at a time.
        check_big_integer_work(class_count * bits * bits / 64.0)?;

        let mut sizes = vec![0_u64; self.coefficients.len()];
        self.class_of.iter().for_each(|&class| sizes[class] += 1);
        let powers = noise.bias_powers(self.length);
        let mass = |(coefficients, size): (&Vec<i64>, u64)| {
            let terms = powers.iter().zip(coefficients);
            let sum: BigInt = terms.map(|(power, &coefficient)| power * coefficient).sum();
            exact_count(sum, self.excess_bits()) * size
        };
        Ok(Law {
            masses: self.coefficients.iter().zip(sizes).map(mass).collect(),
            denominator,
        })
    }

    /// Entry \[t\]\[j\] counts the pairs of a leader and a noise word of weight j for which the two
    /// bins lie at distance t.
    pub(crate) fn counts_by_distance(&self, scheme: &Scheme) -> Result<Vec<Vec<BigUint>>> {
        let sums = all_sums(&BitMatrix::identity(scheme.binning_code().redundancy()));
        let distances = scheme.residual_distances(&scheme.representatives(&sums))?;
        let farthest = distances.iter().copied().max().unwrap_or(0);
        let mut by_distance = vec![vec![0_i128; self.length + 1]; farthest + 1];
        for (&class, distance) in self.class_of.iter().zip(distances) {
            let coefficients = self.coefficients[class].iter().copied();
            add_each(&mut by_distance[distance], coefficients.map(i128::from));
        }
        let counts = |sums: Vec<i128>| {
            macwilliams(
                sums.into_iter().map(BigInt::from).collect(),
                self.excess_bits(),
            )
        };
        Ok(by_distance.into_iter().map(counts).collect())
    }

    /// Dividing the coefficients by 2 to this power leaves a chance times the number of leaders.
    fn excess_bits(&self) -> usize {
        self.class_of.len().ilog2() as usize + self.leader_bits
    }
}

/// Refuses tables that do not fit, and says how many threads the budget has room for.
fn check_size(
    length: usize,
    leader_bits: usize,
    message_len: usize,
    budget: MemoryBudget,
) -> Result<usize> {
    let word_bytes = 8.0 * length.div_ceil(64) as f64;
    let sum_bytes = 16.0 * (length + 1) as f64 + word_bytes + 80.0;
    let shared_bytes = two_to(message_len) * sum_bytes + two_to(leader_bits) * (word_bytes + 8.0);
    let worker_bytes = two_to(leader_bits) * WORKER_BYTES_PER_LEADER;
    budget.check(
        "the model of two sensors",
        shared_bytes + worker_bytes,
        SIMULATE,
    )?;
    check_limit(
        "the number of bits sent",
        message_len,
        MAX_MODEL_SYNDROME_LEN,
        SIMULATE,
    )?;
    let what = "the message's length plus twice the quantizer's redundancy";
    check_limit(what, message_len + 2 * leader_bits, MAX_SUM_BITS, SIMULATE)?;
    let room = (budget.bytes() as f64 - shared_bytes) / worker_bytes;
    Ok(parallel::thread_count().min(room as usize).max(1))
}

/// Row a holds Σ F_a(b)² for each weight of aH_+ + bH_C.
fn squares_by_weight(scheme: &Scheme, workers: usize, resources: &Resources) -> Result<Vec<i64>> {
    let (instruction_set, length) = (InstructionSet::current(), scheme.quantizer().length());
    let cosets = Cosets::new(scheme.quantizer().parity_check());
    let leader_messages = scheme.linear_messages(&leader_table(&cosets));
    let leader_messages: Vec<u32> = leader_messages
        .limbs()
        .iter()
        .map(|&limb| limb as u32)
        .collect();
    let quantizer_duals = Span::new(&cosets.checks.basis);
    let message_checks = scheme
        .linear_messages(&BitMatrix::identity(length))
        .transpose();
    let message_duals = all_sums(&message_checks);

    let mut table = vec![0; message_duals.row_count() * (length + 1)];
    let share_len = message_duals.row_count().div_ceil(workers);
    let stage = resources.stage("transforming", message_duals.row_count() as u64);
    let shares = table.chunks_mut(share_len * (length + 1)).enumerate();
    parallel::try_for_each(shares, |(share, rows)| {
        let mut signs = vec![0_i32; leader_messages.len()];
        let mut weights = vec![0_u16; leader_messages.len()];
        let mut squares = WeightSums::new(None, length + 1);
        for (row, a) in rows.chunks_mut(length + 1).zip(share * share_len..) {
            dispatch!(instruction_set, _ => write_signs(&leader_messages, a as u32, &mut signs));
            transform(instruction_set, &mut signs, Hadamard);
            quantizer_duals.distances(
                instruction_set,
                message_duals.packed_row(a),
                0,
                &mut weights,
            );
            squares.add_block(instruction_set, &weights, 0, [&signs, &signs]);
            squares.empty_into(&weights, row);
            stage.try_advance(1)?;
        }
        Ok(())
    })?;
    Ok(table)
}

#[inline(always)]
fn write_signs(messages: &[u32], a: u32, signs: &mut [i32]) {
    for (sign, message) in signs.iter_mut().zip(messages) {
        *sign = if (message & a).count_ones().is_multiple_of(2) {
            1
        } else {
            -1
        };
    }
}
