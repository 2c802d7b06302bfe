//! Outcomes that are few enough to list with their exact masses.

use std::f64::consts::LN_2;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::analysis::Law;
use crate::analysis::outcomes::{CURVE_BYTES_PER_OUTCOME, Masses, Ranks, Scale, Sizes};
use crate::error::Result;
use crate::limits::{MemoryBudget, Resources, check_big_integer_work};
use crate::probability::Hypothesis;
use crate::support::pair::Pair;

/// For each outcome: two big integers with their allocations, and four floats.
const OVERHEAD_BYTES: f64 = 128.0;

pub(crate) struct ListedMasses {
    laws: [Law; 2],
    float_masses: [Vec<f64>; 2],
    log_masses: [Vec<f64>; 2],
    sizes: Sizes,
}

impl ListedMasses {
    /// Refuses `count` outcomes whose two masses have `fraction_bytes`, and take `limb_steps` in all.
    pub(crate) fn check_size(
        count: f64,
        fraction_bytes: f64,
        limb_steps: f64,
        budget: MemoryBudget,
    ) -> Result<()> {
        budget.check_with_limits(
            "the exact masses of the outcomes",
            count * (fraction_bytes + OVERHEAD_BYTES + CURVE_BYTES_PER_OUTCOME),
            "use fewer bits or blocks, write the laws with fewer digits, or simulate",
            check_big_integer_work(limb_steps),
        )
    }

    pub(crate) fn new(laws: [Law; 2]) -> Self {
        let log_masses = laws.each_ref().map_both(|law| {
            let log_mass = |mass: &BigUint| log_quotient(mass, law.denominator.value());
            law.masses.iter().map(log_mass).collect::<Vec<f64>>()
        });
        let possible = log_masses.iter().flatten().filter(|mass| mass.is_finite());
        let fraction_bits: u64 = laws.iter().map(|law| law.denominator.value().bits()).sum();
        let (count, fraction_bytes) = (log_masses[0].len(), fraction_bits as f64 / 8.0);
        let sizes = Sizes {
            slice_count: 1,
            slice_len: count,
            least_log_mass: possible.copied().fold(0.0, f64::min),
            bytes: count as f64 * (fraction_bytes + OVERHEAD_BYTES),
            scratch_bytes: 0.0,
            fraction_bytes,
        };
        Self {
            laws,
            float_masses: log_masses
                .each_ref()
                .map_both(|logs| logs.iter().copied().map(libm::exp).collect()),
            log_masses,
            sizes,
        }
    }

    /// Counts a table that is kept as long as these masses are.
    pub(crate) fn count_beside(&mut self, bytes: f64) {
        self.sizes.bytes += bytes;
    }

    pub(crate) fn laws(&self) -> &[Law; 2] {
        &self.laws
    }

    pub(crate) fn masses(&self, truth: Hypothesis, scale: Scale) -> &[f64] {
        match scale {
            Scale::Linear => &self.float_masses[truth as usize],
            Scale::Logarithmic => &self.log_masses[truth as usize],
        }
    }
}

impl Masses for ListedMasses {
    fn sizes(&self) -> Sizes {
        self.sizes
    }

    fn write_floats(
        &self,
        _: usize,
        truth: Hypothesis,
        scale: Scale,
        masses: &mut [f64],
        _: &Resources,
    ) -> Result<()> {
        masses.copy_from_slice(self.masses(truth, scale));
        Ok(())
    }

    fn count(&self, ranks: Ranks<'_>, resources: &Resources) -> Result<[Law; 2]> {
        resources.check_cancelled()?;
        let labels = || (0..self.sizes.outcome_count()).map(|outcome| ranks.of(outcome));
        Ok(self
            .laws
            .each_ref()
            .map_both(|law| law.regrouped(labels(), ranks.count())))
    }
}

/// ln(`numerator` / `denominator`), from the leading 64 bits of each.
fn log_quotient(numerator: &BigUint, denominator: &BigUint) -> f64 {
    let [above, below] = [numerator, denominator].map_both(|number| {
        let dropped = number.bits().saturating_sub(64);
        let leading = (number >> dropped).to_u64().unwrap_or(u64::MAX);
        (leading as f64, dropped as f64)
    });
    libm::log(above.0 / below.0) + (above.1 - below.1) * LN_2
}
