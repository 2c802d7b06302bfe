//! Sums F(u) · Q(u) over one slice, by the weight of uH.
//!
//! Adding each term to the sum for its weight takes one step for each term. But H is systematic, so
//! the weight of uH is that of u, plus that of uH on the positions without a pivot. Where those are
//! few, the runs of consecutive u fall into few *classes*, within which all runs have the same
//! weights in the same order. The runs of a class are then added up first, as vectors.

use crate::gf2::Echelon;
use crate::gf2::simd::{InstructionSet, dispatch};

const RUN_BITS: usize = 3;
const RUN_LEN: usize = 1 << RUN_BITS;

/// More positions without a pivot give more sums than the cache holds.
const MAX_FREE_POSITIONS: usize = 8;

/// The class of each run of a slice, which is the same in every slice.
pub(crate) struct Classes {
    of_run: Vec<u16>,
    /// One run of each class. An empty class has the run 0.
    examples: Vec<usize>,
}

impl Classes {
    /// For slices that fix the first `fixed_bits` of u. `None` if classes would not pay.
    pub(super) fn new(checks: &Echelon, fixed_bits: usize) -> Option<Self> {
        let free_positions = checks.free_columns();
        let rows = fixed_bits + RUN_BITS..checks.basis.row_count();
        // There must be more runs than classes.
        let class_bits = free_positions.len() + 5;
        if free_positions.len() > MAX_FREE_POSITIONS || rows.len() <= class_bits {
            return None;
        }
        let mut examples = vec![0; (rows.len() + 1) << free_positions.len()];
        let free_part = checks
            .basis
            .select_rows(rows)
            .select_columns(&free_positions);
        let mut of_run = vec![0_u16; 1 << free_part.row_count()];
        for run in 1..of_run.len() {
            // A run's number is that of an earlier one, with one more bit.
            let (earlier, row) = (run & (run - 1), run.trailing_zeros() as usize);
            let class =
                (of_run[earlier] ^ free_part.limbs()[row] as u16) + (1 << free_positions.len());
            of_run[run] = class;
            examples[usize::from(class)] = run;
        }
        Some(Self { of_run, examples })
    }
}

/// The sums for one set, to which each slice is added a block at a time.
pub(crate) struct WeightSums<'a> {
    classes: Option<&'a Classes>,
    by_class: Vec<[i64; RUN_LEN]>,
    /// Four sums for each weight, so that equal neighbours do not wait on one another.
    by_weight: Vec<[i64; 4]>,
}

impl<'a> WeightSums<'a> {
    pub(crate) fn new(classes: Option<&'a Classes>, weight_count: usize) -> Self {
        Self {
            classes,
            by_class: vec![[0; RUN_LEN]; classes.map_or(0, |classes| classes.examples.len())],
            by_weight: vec![[0; 4]; weight_count],
        }
    }

    /// Adds the products of `factors`, which belong to the entries of the slice from `start` on.
    pub(crate) fn add_block(
        &mut self,
        instruction_set: InstructionSet,
        weights: &[u16],
        start: usize,
        factors: [&[i32]; 2],
    ) {
        match self.classes {
            Some(classes) => {
                let (of_run, sums) = (&classes.of_run[start / RUN_LEN..], &mut self.by_class);
                dispatch!(instruction_set, _ => add_by_class(sums, of_run, factors));
            }
            None => add_by_weight(&mut self.by_weight, &weights[start..], factors),
        }
    }

    /// Ends a slice, and adds its sum for each weight to `totals`.
    pub(crate) fn empty_into(&mut self, weights: &[u16], totals: &mut [i64]) {
        for (total, sums) in totals.iter_mut().zip(&mut self.by_weight) {
            *total += std::mem::take(sums).iter().sum::<i64>();
        }
        let Some(classes) = self.classes else { return };
        for (sums, &run) in self.by_class.iter_mut().zip(&classes.examples) {
            for (sum, &weight) in sums.iter_mut().zip(&weights[run * RUN_LEN..]) {
                totals[usize::from(weight)] += std::mem::take(sum);
            }
        }
    }
}

#[inline(always)]
fn add_by_class(sums: &mut [[i64; RUN_LEN]], classes: &[u16], [left, right]: [&[i32]; 2]) {
    let runs = left
        .as_chunks::<RUN_LEN>()
        .0
        .iter()
        .zip(right.as_chunks::<RUN_LEN>().0);
    for ((left, right), &class) in runs.zip(classes) {
        let mut run_sums = sums[usize::from(class)];
        for lane in 0..RUN_LEN {
            run_sums[lane] =
                run_sums[lane].wrapping_add(i64::from(left[lane]) * i64::from(right[lane]));
        }
        sums[usize::from(class)] = run_sums;
    }
}

fn add_by_weight(sums: &mut [[i64; 4]], weights: &[u16], [left, right]: [&[i32]; 2]) {
    let (fours, rest) = weights[..left.len()].as_chunks::<4>();
    let factors = left.as_chunks::<4>().0.iter().zip(right.as_chunks::<4>().0);
    for (weights, (left, right)) in fours.iter().zip(factors) {
        for lane in 0..4 {
            sums[usize::from(weights[lane])][lane] +=
                i64::from(left[lane]) * i64::from(right[lane]);
        }
    }
    // Only a block shorter than four has a remainder.
    for (index, &weight) in rest.iter().enumerate() {
        sums[usize::from(weight)][0] += i64::from(left[index]) * i64::from(right[index]);
    }
}
