//! The law of the sum d of two messages, when both sensors use one scheme under the paper's model.
//!
//! # The plain algorithm
//! The quantizer has length n and dimension m, and a message has k bits. Let H_C check the quantizer,
//! and let the linear map H_+ give a codeword's message. The sensors move x and y = x + e by the coset
//! leaders q and q′, so d = H_+(q + e + q′). Here q is uniform over the leaders, and q′ leads the coset of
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
//! That takes 2^k transforms of size 2^(n−m). Values of d with the same polynomial are kept as one
//! class, and the MacWilliams identities turn a polynomial into counts by the weight of e.
//! The distance test also needs the distance between the two bins, which `bin_distances` gives.

mod bin_distances;

use std::collections::HashMap;

use num_bigint::{BigInt, BigUint};

use crate::analysis::counting::bias_powers;
use crate::analysis::counting::law::{Law, Noise};
use crate::analysis::counting::pair_counts::WeightSums;
use crate::code::combinatorics::{add_each, counts_bytes, exact_count, macwilliams};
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
use bin_distances::bin_distances;

/// The sums are at most 2^(k + 2(n − m)), and must fit 64-bit integers. A transform then fits 32.
const MAX_SUM_BITS: usize = 61;

/// For each leader, a thread holds a sign and a weight.
const WORKER_BYTES_PER_LEADER: f64 = 6.0;

const MODEL: &str = "the model of two sensors";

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
        let workers = check_size(scheme, resources.budget())?;
        let mut table = squares_by_weight(scheme, workers, resources)?;
        transform_each_weight(&mut table, length, resources)?;

        let (mut classes, mut coefficients) = (HashMap::new(), Vec::new());
        let mut class_of = Vec::with_capacity(table.len() / (length + 1));
        for row in table.chunks(length + 1) {
            class_of.push(*classes.entry(row).or_insert_with(|| {
                coefficients.push(row.to_vec());
                coefficients.len() - 1
            }));
            resources.check_cancelled()?;
        }
        Ok(Self {
            class_of,
            coefficients,
            length,
            leader_bits,
        })
    }

    /// The class of each d.
    pub(crate) fn classes(&self) -> &[usize] {
        &self.class_of
    }

    /// What the classes hold.
    pub(crate) fn bytes(&self) -> f64 {
        8.0 * (self.class_of.len() + self.coefficients.len() * (self.length + 4)) as f64
    }

    /// The chance of each class at a noise level.
    pub(crate) fn class_law(
        &self,
        noise_level: &Probability,
        resources: &Resources,
    ) -> Result<Law> {
        let noise = Noise::new(noise_level, self.length)?;
        let denominator = noise.denominator(self.length, self.leader_bits);
        let class_count = self.coefficients.len() as f64;
        let limbs = denominator.value().bits() as f64 / 64.0;
        // A class takes one short product for each weight, and then one long division for its ratio.
        let limb_steps = class_count * limbs * (self.length as f64 + limbs);
        resources.budget().check_with_limits(
            "the exact masses of the outcomes",
            class_count * 32.0 * limbs,
            "write the noise levels with fewer digits",
            check_big_integer_work(limb_steps),
        )?;

        let mut sums = vec![BigInt::ZERO; self.coefficients.len()];
        for (weight, power) in bias_powers(&noise, self.length).enumerate() {
            for (sum, coefficients) in sums.iter_mut().zip(&self.coefficients) {
                *sum += &power * coefficients[weight];
            }
            resources.check_cancelled()?;
        }
        let mut sizes = vec![0_u64; self.coefficients.len()];
        self.class_of.iter().for_each(|&class| sizes[class] += 1);
        let mass = |(sum, size): (BigInt, u64)| exact_count(sum, self.excess_bits()) * size;
        Ok(Law {
            masses: sums.into_iter().zip(sizes).map(mass).collect(),
            denominator,
        })
    }

    /// Entry \[t\]\[j\] counts the pairs of a leader and a noise word of weight j for which the two
    /// bins lie at distance t.
    pub(crate) fn counts_by_distance(
        scheme: &Scheme,
        resources: &Resources,
    ) -> Result<Vec<Vec<BigUint>>> {
        // The distances come first, so that their table is gone before that of the sums is made.
        check_size(scheme, resources.budget())?;
        let distances = bin_distances(scheme, resources)?;
        let row_count = usize::from(distances.iter().copied().max().unwrap_or(0)) + 1;
        let length = scheme.quantizer().length();
        let bytes = (row_count + 1) as f64 * counts_bytes(length);
        resources.budget().check_if_large(MODEL, bytes, SIMULATE)?;

        let sums = Self::new(scheme, resources)?;
        let mut by_distance = vec![vec![0_i128; length + 1]; row_count];
        for (&class, distance) in sums.class_of.iter().zip(distances) {
            let coefficients = sums.coefficients[class].iter().copied();
            add_each(
                &mut by_distance[usize::from(distance)],
                coefficients.map(i128::from),
            );
        }
        let counts = |row: Vec<i128>| {
            let row = row.into_iter().map(BigInt::from).collect();
            macwilliams(row, sums.excess_bits(), resources)
        };
        by_distance.into_iter().map(counts).collect()
    }

    /// Dividing the coefficients by 2 to this power leaves a chance times the number of leaders.
    fn excess_bits(&self) -> usize {
        self.class_of.len().ilog2() as usize + self.leader_bits
    }
}

/// Refuses tables that do not fit, and says how many threads the budget has room for.
fn check_size(scheme: &Scheme, budget: MemoryBudget) -> Result<usize> {
    let (length, leader_bits) = (scheme.quantizer().length(), scheme.quantizer().redundancy());
    let message_len = scheme.binning_code().redundancy();
    let word_bytes = 8.0 * length.div_ceil(64) as f64;
    let sum_bytes = 16.0 * (length + 1) as f64 + word_bytes + 80.0;
    let shared_bytes = two_to(message_len) * sum_bytes + two_to(leader_bits) * (word_bytes + 8.0);
    let worker_bytes = two_to(leader_bits) * WORKER_BYTES_PER_LEADER;
    let (sent, summed) = (
        "the number of bits sent",
        "the message's length plus twice the quantizer's redundancy",
    );
    let steps = two_to(message_len + leader_bits) * (leader_bits + length.div_ceil(64)) as f64;
    let limits = check_limit(sent, message_len, MAX_MODEL_SYNDROME_LEN, SIMULATE)
        .and(check_limit(
            summed,
            message_len + 2 * leader_bits,
            MAX_SUM_BITS,
            SIMULATE,
        ))
        .and(check_work(steps));
    budget.check_with_limits(MODEL, shared_bytes + worker_bytes, SIMULATE, limits)?;
    Ok(budget.holding(shared_bytes).thread_count(worker_bytes))
}

/// Row a is aH_+.
fn message_duals(scheme: &Scheme) -> BitMatrix {
    let positions = BitMatrix::identity(scheme.quantizer().length());
    all_sums(&scheme.linear_messages(&positions).transpose())
}

/// Transforms over a, in a table whose row a has an entry for each weight up to `length`.
fn transform_each_weight(table: &mut [i64], length: usize, resources: &Resources) -> Result<()> {
    for weight in 0..=length {
        let entries = table[weight..].iter().step_by(length + 1);
        let mut column: Vec<i64> = entries.copied().collect();
        transform(InstructionSet::current(), &mut column, Hadamard);
        for (row, coefficient) in table.chunks_mut(length + 1).zip(column) {
            row[weight] = coefficient;
        }
        resources.check_cancelled()?;
    }
    Ok(())
}

/// Row a holds Σ F_a(b)² for each weight of aH_+ + bH_C.
fn squares_by_weight(scheme: &Scheme, workers: usize, resources: &Resources) -> Result<Vec<i64>> {
    let (instruction_set, length) = (InstructionSet::current(), scheme.quantizer().length());
    let cosets = Cosets::new(scheme.quantizer().parity_check());
    let leader_messages = scheme.linear_messages(&leader_table(&cosets, resources)?);
    let leader_messages: Vec<u32> = leader_messages
        .limbs()
        .iter()
        .map(|&limb| limb as u32)
        .collect();
    let quantizer_duals = Span::new(&cosets.checks.basis);
    let message_duals = message_duals(scheme);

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
