//! Exact laws, as integers over one denominator.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Pow, Zero};

use crate::error::Result;
use crate::limits::check_fraction_bits;
use crate::probability::{Denominator, JointLaw, Probability};

/// The law of a statistic: value t has probability `masses[t] / denominator`.
pub(crate) struct Law {
    pub(crate) masses: Vec<BigUint>,
    pub(crate) denominator: Arc<Denominator>,
}

impl Law {
    /// The law of one pair of bits: 00, 01, 10 and 11.
    pub(crate) fn of_pair(law: &JointLaw) -> Self {
        Self::of_entries(law.entries())
    }

    /// The law of one bit of y.
    pub(crate) fn of_y(law: &JointLaw) -> Self {
        let one = law.transposed().bias().clone();
        Self::of_entries(&[one.complement(), one])
    }

    fn of_entries(entries: &[Probability]) -> Self {
        let fractions: Vec<(BigUint, BigUint)> =
            entries.iter().map(Probability::lowest_terms).collect();
        let scale = (fractions.iter()).fold(BigUint::one(), |scale, (_, below)| scale.lcm(below));
        Self {
            masses: fractions
                .iter()
                .map(|(above, below)| above * (&scale / below))
                .collect(),
            denominator: Denominator::new(scale),
        }
    }

    /// The law of a label below `count`, where `labels` has one for each value of this law.
    pub(crate) fn regrouped(&self, labels: impl Iterator<Item = usize>, count: usize) -> Self {
        let mut masses = vec![BigUint::zero(); count];
        for (label, mass) in labels.zip(&self.masses) {
            masses[label] += mass;
        }
        Self {
            masses,
            denominator: Arc::clone(&self.denominator),
        }
    }

    /// P(T ≤ t) for t = 0, 1 and so on without end.
    pub(crate) fn into_cumulative(self) -> impl Iterator<Item = Probability> {
        // Each route to a law counts every outcome once. If not, no number may leave the crate.
        assert!(
            self.masses.iter().sum::<BigUint>() == *self.denominator.value(),
            "the masses of a law add up to 1"
        );
        let sums = self
            .masses
            .into_iter()
            .scan(BigUint::zero(), move |sum, mass| {
                *sum += mass;
                Some(Probability::over(sum.clone(), &self.denominator))
            });
        // Parities have far more thresholds than values, and those must cost no long fractions.
        sums.chain(std::iter::repeat(Probability::one()))
    }
}

/// A value lies below a threshold, at it or above it.
pub(crate) const SIDE_COUNT: usize = 3;

/// Numbers those three sides from 0.
pub(crate) fn side_of(threshold: usize, value: usize) -> usize {
    usize::from(value >= threshold) + usize::from(value > threshold)
}

/// A noise level in lowest terms: p = `flip / scale` and 1 − p = `keep / scale`.
pub(crate) struct Noise {
    pub(crate) flip: BigUint,
    pub(crate) keep: BigUint,
    pub(crate) scale: BigUint,
}

impl Noise {
    /// Refuses a level whose fractions over `len` bits would be too long.
    pub(crate) fn new(level: &Probability, len: usize) -> Result<Self> {
        let (flip, scale) = level.lowest_terms();
        check_fraction_bits(&scale, len)?;
        Ok(Self {
            keep: &scale - &flip,
            flip,
            scale,
        })
    }

    /// The law of a statistic from `counts[t][j]`, the outcomes with value t and noise of weight j.
    /// Each noise word is paired with 2^`other_bits` equally likely outcomes of the rest.
    pub(crate) fn law(&self, counts: &[Vec<BigUint>], len: usize, other_bits: usize) -> Law {
        let chances = geometric(&self.keep, &self.flip, len);
        let mass = |row: &Vec<BigUint>| {
            row.iter()
                .zip(&chances)
                .map(|(count, chance)| count * chance)
                .sum()
        };
        Law {
            masses: counts.iter().map(mass).collect(),
            denominator: self.denominator(len, other_bits),
        }
    }

    /// (1 − 2p)^w for each weight w, over the denominator `scale`^len.
    pub(crate) fn bias_powers(&self, len: usize) -> Vec<BigInt> {
        let (sign, bias) =
            (BigInt::from(self.keep.clone()) - BigInt::from(self.flip.clone())).into_parts();
        let signed = |(weight, power): (usize, BigUint)| {
            BigInt::from_biguint(if weight % 2 == 1 { sign } else { Sign::Plus }, power)
        };
        let powers = geometric(&self.scale, &bias, len);
        powers.into_iter().enumerate().map(signed).collect()
    }

    pub(crate) fn denominator(&self, len: usize, other_bits: usize) -> Arc<Denominator> {
        Denominator::from_powers(&[(&self.scale, len), (&2_u8.into(), other_bits)])
    }
}

/// Entry j is `falling`^(len − j) · `rising`^j.
pub(crate) fn geometric(falling: &BigUint, rising: &BigUint, len: usize) -> Vec<BigUint> {
    if falling.is_zero() {
        let mut terms = vec![BigUint::zero(); len];
        terms.push(Pow::pow(rising, len));
        return terms;
    }
    let mut terms = vec![Pow::pow(falling, len)];
    (0..len).for_each(|index| terms.push(&terms[index] / falling * rising));
    terms
}
