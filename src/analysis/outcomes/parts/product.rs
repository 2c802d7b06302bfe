//! Pairs of independent outcomes, such as a message with the bits of y that its encoder ignores.

use std::sync::Arc;

use num_traits::Zero;

use super::listed::ListedMasses;
use crate::analysis::counting::law::Law;
use crate::analysis::outcomes::{
    Locator, Marks, Masses, Outcomes, Ranks, Scale, Sizes, Wanted, number_pairs,
};
use crate::code::combinatorics::add_each;
use crate::error::Result;
use crate::limits::{Resources, check_big_integer_work};
use crate::probability::Hypothesis;
use crate::support::pair::Pair;

/// The outcomes of the head, once for each outcome of the tail.
struct Product {
    head: Box<dyn Masses>,
    tail: ListedMasses,
}

impl Outcomes {
    pub(crate) fn times(
        self,
        (tail, locate_tail): (ListedMasses, Locator),
        wanted: Wanted,
    ) -> Result<Self> {
        if tail.sizes().outcome_count() == 1 {
            return Ok(self);
        }
        let (head_count, locate_head) = (self.masses.sizes().outcome_count(), self.locator);
        let head = self.masses.sizes();
        let slice_count = head.slice_count as f64 * tail.sizes().outcome_count() as f64;
        Sizes::check_count(slice_count, head.slice_len)?;
        let product = Product {
            head: self.masses,
            tail,
        };
        // A point whose curve proves too costly is found by sweeps.
        let sizes = product.sizes();
        product.check_work(if sizes.allows_sweeps(wanted) {
            (Marks::REJECTED + 1) as f64
        } else {
            sizes.usual_rank_count(wanted)
        })?;
        Ok(Self {
            masses: Box::new(product),
            locator: Arc::new(move |first, second| {
                let (tails, heads) = (locate_tail(first, second)?, locate_head(first, second)?);
                Ok(number_pairs(tails, heads, head_count))
            }),
        })
    }
}

impl Product {
    /// For each outcome of the tail, the head's masses are added up by rank and then multiplied.
    fn check_work(&self, rank_count: f64) -> Result<()> {
        let (head, tail) = (self.head.sizes(), self.tail.sizes());
        let [head_limbs, tail_limbs] = [head, tail].map_both(|sizes| sizes.fraction_bytes / 8.0);
        let head_count = head.outcome_count() as f64;
        // Only the ranks that the head's outcomes fall in have a mass to multiply.
        let products = rank_count.min(head_count) * head_limbs * tail_limbs / 2.0;
        check_big_integer_work(tail.outcome_count() as f64 * (head_count * head_limbs + products))
    }
}

impl Masses for Product {
    fn sizes(&self) -> Sizes {
        let (head, tail) = (self.head.sizes(), self.tail.sizes());
        Sizes {
            slice_count: head.slice_count * tail.outcome_count(),
            slice_len: head.slice_len,
            least_log_mass: head.least_log_mass + tail.least_log_mass,
            bytes: head.bytes + tail.bytes,
            scratch_bytes: head.scratch_bytes,
            fraction_bytes: head.fraction_bytes + tail.fraction_bytes,
        }
    }

    fn write_floats(
        &self,
        slice: usize,
        truth: Hypothesis,
        scale: Scale,
        masses: &mut [f64],
        resources: &Resources,
    ) -> Result<()> {
        let head_slices = self.head.sizes().slice_count;
        self.head
            .write_floats(slice % head_slices, truth, scale, masses, resources)?;
        let tail = self.tail.masses(truth, scale)[slice / head_slices];
        for mass in masses {
            match scale {
                Scale::Linear => *mass *= tail,
                Scale::Logarithmic => *mass += tail,
            }
        }
        Ok(())
    }

    fn count(&self, ranks: Ranks<'_>, resources: &Resources) -> Result<[Law; 2]> {
        self.check_work(ranks.count() as f64)?;
        let head_count = self.head.sizes().outcome_count();
        let tail_count = self.tail.sizes().outcome_count();
        let stage = resources.stage("adding the unread bits", tail_count as u64);
        let part = |outcome: usize| -> Result<[Law; 2]> {
            let mut laws = (self.head).count(ranks.skip(outcome * head_count), resources)?;
            for (law, tail) in laws.iter_mut().zip(self.tail.laws()) {
                for mass in law.masses.iter_mut().filter(|mass| !mass.is_zero()) {
                    *mass *= &tail.masses[outcome];
                    resources.check_cancelled()?;
                }
            }
            stage.try_advance(1).map(|()| laws)
        };
        let mut laws = part(0)?;
        for outcome in 1..tail_count {
            for (law, part) in laws.iter_mut().zip(part(outcome)?) {
                add_each(&mut law.masses, part.masses);
            }
        }
        for (law, tail) in laws.iter_mut().zip(self.tail.laws()) {
            law.denominator = law.denominator.times(&tail.denominator);
        }
        Ok(laws)
    }
}
