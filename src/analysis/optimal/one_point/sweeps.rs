//! Visits every outcome's masses, a slice at a time, with the same result on any number of threads.

use std::ops::Range;
use std::sync::Mutex;

use super::window::{Histogram, Ratios, Window, ratio_bits};
use crate::analysis::outcomes::{Marks, Masses, Scale};
use crate::error::Result;
use crate::gf2::Aligned;
use crate::gf2::simd::{InstructionSet, dispatch};
use crate::limits::Resources;
use crate::probability::Hypothesis;
use crate::support::pair::Pair;
use crate::support::parallel;

/// Slices are summed in this many fixed groups, so that floats add up in one order.
const MAX_GROUPS: usize = 32;

pub(super) struct Sweeps<'a> {
    masses: &'a dyn Masses,
    resources: &'a Resources,
    group_len: usize,
    workers: Vec<Worker>,
}

/// One thread's tables, and the slice that they hold.
struct Worker {
    tables: [Aligned<f64>; 2],
    slice: Option<usize>,
}

impl<'a> Sweeps<'a> {
    pub(super) fn new(masses: &'a dyn Masses, resources: &'a Resources) -> Result<Self> {
        let (sizes, budget) = (masses.sizes(), resources.budget());
        let group_count = sizes.slice_count.min(MAX_GROUPS);
        let histogram_bytes = (group_count + 1) as f64 * Histogram::BYTES;
        let shared_bytes = sizes.bytes + Marks::bytes(&sizes) + histogram_bytes;
        // A slice's masses may take a third table.
        let worker_bytes = if group_count == 1 { 16.0 } else { 24.0 } * sizes.slice_len as f64;
        budget.check(
            "one optimal point",
            shared_bytes + worker_bytes,
            "send fewer bits, or simulate a decider, such as `analysis::LikelihoodRatio`",
        )?;
        let threads = budget
            .holding(shared_bytes)
            .thread_count(worker_bytes + sizes.scratch_bytes);
        let worker = |_| Worker {
            tables: [(); 2].map_both(|()| Aligned::zeros(sizes.slice_len)),
            slice: None,
        };
        Ok(Self {
            masses,
            resources,
            group_len: sizes.slice_count.div_ceil(group_count),
            workers: (0..threads.min(group_count)).map(worker).collect(),
        })
    }

    pub(super) fn histogram(&mut self, window: &Window) -> Result<Histogram> {
        let groups = self.masses.sizes().slice_count.div_ceil(self.group_len);
        let mut parts: Vec<Histogram> = (0..groups).map(|_| window.empty_histogram()).collect();
        self.sweep(
            "finding the boundary",
            &mut parts,
            |part, _, null, alternative| {
                part.add_outcomes(null, alternative);
            },
        )?;
        let mut total = window.empty_histogram();
        parts.iter().for_each(|part| total.add(part));
        Ok(total)
    }

    /// Accepts the ratios below `boundary`, and rejects those above it.
    pub(super) fn into_marks(mut self, boundary: Ratios) -> Result<Marks> {
        let sizes = self.masses.sizes();
        let instruction_set = InstructionSet::current();
        let slice_limbs = sizes.slice_len.div_ceil(64);
        let mut marks = Marks::all_rejected(sizes);
        let [accepted, tied] = marks.sets.each_mut().map_both(|set| {
            let used = &mut set.limbs_mut()[..sizes.slice_count * slice_limbs];
            used.chunks_mut(self.group_len * slice_limbs)
        });
        let mut parts: Vec<(&mut [u64], &mut [u64])> = accepted.zip(tied).collect();
        self.sweep(
            "marking outcomes",
            &mut parts,
            |(accepted, tied), index, null, alternative| {
                let limbs = [
                    &mut accepted[index * slice_limbs..],
                    &mut tied[index * slice_limbs..],
                ];
                dispatch!(instruction_set, _ => mark(null, alternative, &boundary, limbs));
            },
        )?;
        Ok(marks)
    }

    /// Calls `visit` with a group's part, a slice's place in the group, and its two masses.
    fn sweep<P: Send>(
        &mut self,
        name: &'static str,
        parts: &mut [P],
        visit: impl Fn(&mut P, usize, &[f64], &[f64]) + Sync,
    ) -> Result<()> {
        let (masses, resources, group_len) = (self.masses, self.resources, self.group_len);
        let slice_count = masses.sizes().slice_count;
        let slices_of = |group: usize| -> Range<usize> {
            group * group_len..slice_count.min((group + 1) * group_len)
        };
        let stage = self.resources.stage(name, slice_count as u64);
        let queue = Mutex::new(parts.iter_mut().enumerate());
        let next_group = || parallel::lock(&queue).next();
        parallel::try_for_each(self.workers.iter_mut(), |worker| {
            while let Some((group, part)) = next_group() {
                for (index, slice) in slices_of(group).enumerate() {
                    worker.load(masses, slice, resources)?;
                    visit(part, index, &worker.tables[0], &worker.tables[1]);
                    stage.try_advance(1)?;
                }
            }
            Ok(())
        })
    }
}

impl Worker {
    /// Where all outcomes are one slice, only the first sweep finds their masses.
    fn load(&mut self, masses: &dyn Masses, slice: usize, resources: &Resources) -> Result<()> {
        if self.slice.replace(slice) != Some(slice) {
            for (table, truth) in self.tables.iter_mut().zip(Hypothesis::BOTH) {
                masses.write_floats(slice, truth, Scale::Linear, table, resources)?;
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn mark(null: &[f64], alternative: &[f64], boundary: &Ratios, [accepted, tied]: [&mut [u64]; 2]) {
    let runs = null.chunks(64).zip(alternative.chunks(64));
    for ((null, alternative), (accepted, tied)) in runs.zip(accepted.iter_mut().zip(tied)) {
        let (mut below_start, mut below_end) = (0, 0);
        for (bit, (&null, &alternative)) in null.iter().zip(alternative).enumerate() {
            let ratio = ratio_bits(null, alternative);
            below_start |= u64::from(ratio < boundary.start) << bit;
            below_end |= u64::from(ratio < boundary.end) << bit;
        }
        (*accepted, *tied) = (below_start, below_end & !below_start);
    }
}
