//! The exact law of a sum of independent terms, such as a statistic over repeated blocks.

use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{Pow, Zero};

use super::Law;
use super::polynomial::product_of_powers;
use crate::error::Result;
use crate::limits::Resources;
use crate::probability::{Denominator, Probability};
use crate::support::pair::Pair;

/// What a step costs beside the limbs of its product, in steps on a limb.
const STEP_OVERHEAD: f64 = 40.0;

/// What a ROC holds for each threshold and hypothesis, beside the digits.
const THRESHOLD_BYTES: f64 = 160.0;

/// A law that is kept as the factors of its generating function. Its masses are found one after
/// another, so that one point of a ROC needs no room for the others.
pub(crate) struct SumLaw {
    /// The masses of each kind of term, and how many such terms there are.
    factors: Vec<(Vec<BigUint>, usize)>,
    denominator: Arc<Denominator>,
    /// Any larger sum counts as this one.
    max_value: usize,
}

/// The sizes that decide what the masses of a [`SumLaw`] cost.
#[derive(Clone, Copy)]
pub(crate) struct SumSizes {
    pub(crate) max_value: usize,
    /// The masses that are computed, and how many of them are held to compute the next.
    pub(crate) mass_count: usize,
    pub(crate) held_count: usize,
    /// Each mass takes this many products of a short integer and a long one.
    pub(crate) product_count: usize,
    pub(crate) short_bits: u64,
    pub(crate) long_bits: u64,
}

impl SumSizes {
    /// What the search for one point holds.
    pub(crate) fn point_bytes(&self) -> f64 {
        let mass_bytes = (self.long_bits + 2 * self.short_bits) as f64 / 8.0;
        self.held_count as f64 * (mass_bytes + THRESHOLD_BYTES)
    }

    /// What this law's half of a ROC holds.
    pub(crate) fn roc_bytes(&self) -> f64 {
        let digit_bytes = self.mass_count as f64 * self.long_bits as f64 / 8.0;
        self.point_bytes() + digit_bytes + (self.max_value + 1) as f64 * THRESHOLD_BYTES
    }

    pub(crate) fn limb_steps(&self) -> f64 {
        let [short, long] =
            [self.short_bits, self.long_bits].map_both(|bits| bits.div_ceil(64) as f64);
        self.mass_count as f64 * self.product_count as f64 * (short * long + STEP_OVERHEAD)
    }
}

impl SumLaw {
    pub(crate) fn new(
        factors: Vec<(Vec<BigUint>, usize)>,
        denominator: Arc<Denominator>,
        max_value: usize,
    ) -> Self {
        Self {
            factors,
            denominator,
            max_value,
        }
    }

    /// The sum over `blocks` blocks that each have this law.
    pub(crate) fn of_blocks(block: Law, blocks: usize, max_value: usize) -> Self {
        let denominator = block.denominator.power(blocks);
        Self::new(vec![(block.masses, blocks)], denominator, max_value)
    }

    pub(crate) fn sizes(&self) -> SumSizes {
        let mut sizes = SumSizes {
            max_value: self.max_value,
            mass_count: self.degree().min(self.max_value) + 1,
            held_count: 0,
            product_count: 0,
            short_bits: 0,
            long_bits: self.denominator.value().bits(),
        };
        // The masses of a lone term are known already.
        if self.factors.iter().map(|(_, times)| times).sum::<usize>() > 1 {
            for (masses, _) in &self.factors {
                sizes.held_count += masses.len();
                sizes.product_count += masses.iter().filter(|mass| !mass.is_zero()).count();
                sizes.short_bits += masses.iter().map(BigUint::bits).max().unwrap_or(0);
            }
        }
        sizes
    }

    fn degree(&self) -> usize {
        let degree = |(masses, times): &(Vec<BigUint>, usize)| (masses.len() - 1) * times;
        self.factors.iter().map(degree).sum()
    }

    /// Calls `visit` with each mass in turn, until it returns `false`.
    fn visit_masses(
        &self,
        resources: &Resources,
        visit: &mut dyn FnMut(BigUint) -> bool,
    ) -> Result<()> {
        // A visit that ends early never sees the total, so the terms must vouch for it.
        let total = |(masses, times): &(Vec<BigUint>, usize)| {
            Pow::pow(masses.iter().sum::<BigUint>(), *times)
        };
        let mut rest: BigUint = self.factors.iter().map(total).product();
        assert!(
            rest == *self.denominator.value(),
            "the masses of a law add up to 1"
        );

        let factors: Vec<(&[BigUint], usize)> = (self.factors.iter())
            .map(|(masses, times)| (&masses[..], *times))
            .collect();
        let is_cut_short = self.degree() > self.max_value;
        let stage = resources.stage("adding up the blocks", self.sizes().mass_count as u64);
        for (value, mass) in product_of_powers(&factors).enumerate() {
            stage.try_advance(1)?;
            if is_cut_short {
                if value == self.max_value {
                    visit(rest);
                    break;
                }
                rest -= &mass;
            }
            if !visit(mass) {
                break;
            }
        }
        Ok(())
    }

    /// Every mass.
    pub(crate) fn listed(&self, resources: &Resources) -> Result<Law> {
        let mut masses = Vec::new();
        self.visit_masses(resources, &mut |mass| {
            masses.push(mass);
            true
        })?;
        Ok(Law {
            masses,
            denominator: Arc::clone(&self.denominator),
        })
    }

    /// P(T < t) and P(T ≤ t).
    pub(crate) fn around(
        &self,
        threshold: usize,
        resources: &Resources,
    ) -> Result<[Probability; 2]> {
        let (last, chances) = self.add_up_until(resources, &|value, _| value == threshold)?;
        let [_, total] = &chances;
        Ok(if last < threshold {
            [total.clone(), total.clone()]
        } else {
            chances
        })
    }

    /// The least t for which P(T ≤ t) reaches `share`, with P(T < t) and P(T ≤ t).
    pub(crate) fn quantile(
        &self,
        share: &Probability,
        resources: &Resources,
    ) -> Result<(usize, [Probability; 2])> {
        let needed = (share.numerator() * self.denominator.value()).div_ceil(share.denominator());
        self.add_up_until(resources, &|_, sum| *sum >= needed)
    }

    /// Stops at the first value that is enough with the masses up to it, or else at the last one.
    fn add_up_until(
        &self,
        resources: &Resources,
        is_enough: &dyn Fn(usize, &BigUint) -> bool,
    ) -> Result<(usize, [Probability; 2])> {
        let (mut count, mut sum, mut last) = (0, BigUint::zero(), BigUint::zero());
        self.visit_masses(resources, &mut |mass| {
            sum += &mass;
            (count, last) = (count + 1, mass);
            !is_enough(count - 1, &sum)
        })?;
        let sums = [&sum - last, sum].map_both(|sum| Probability::over(sum, &self.denominator));
        Ok((count - 1, sums))
    }
}
