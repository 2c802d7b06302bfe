//! The operating characteristic: the chance of accepting H0, against the noise level.

use std::slice;

use super::row::{Cell, Origin, Row, Value, value_cells};
use super::{Curve, Layout};
use crate::error::{Error, Result};
use crate::probability::{IntoProbability, Probability};
use crate::simulation::Frequency;

/// The column of the noise level.
pub(in crate::io) const NOISE_LEVEL: &str = "p";

impl Curve {
    /// The chance that one decider accepts H0, at each noise level.
    ///
    /// The chances are exact [`Probability`]s or simulated [`Frequency`]s, or references to them. A
    /// table has a row for each level, in the order given, and a level may be repeated. A figure
    /// shows the chance against the level.
    ///
    /// ```
    /// use hypocode::Probability;
    /// use hypocode::io::{Csv, Curve};
    ///
    /// // A decider that accepts H0 if one bit agrees does so with chance 1 − p.
    /// let levels = [Probability::new("1/3")?, Probability::zero()];
    /// let curve = Curve::operating_characteristic(&levels, levels.iter().map(|p| p.complement()))?;
    /// let table = Csv::new().fractions(true).curve(curve);
    /// assert_eq!(table.to_string(), "p,acceptance\n1/3,2/3\n0,1\n");
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Probability::new`] for a level, and [`Error::InvalidArgument`] if the two lists
    /// are empty or differ in length.
    pub fn operating_characteristic(
        noise_levels: impl IntoIterator<Item = impl IntoProbability>,
        acceptances: impl IntoIterator<Item = impl Acceptance>,
    ) -> Result<Self> {
        let refuse = |reason| Err(Error::invalid("operating characteristic", reason));
        let (mut levels, mut acceptances) = (noise_levels.into_iter(), acceptances.into_iter());
        let mut points = Vec::new();
        loop {
            match (levels.next(), acceptances.next()) {
                (Some(level), Some(chance)) => points.push(chance.at(level.into_probability()?)),
                (None, None) if points.is_empty() => {
                    return refuse("give at least one noise level");
                }
                (None, None) => return Ok(Self::from_iter(points)),
                _ => return refuse("give exactly one acceptance for each noise level"),
            }
        }
    }

    /// The level of each row, if the curve is an operating characteristic.
    pub(in crate::io) fn noise_levels(&self) -> Option<Vec<&Probability>> {
        let levels = self.rows.iter().map(|row| row.noise_level());
        let is_list = matches!(self.layout, Layout::List) && !self.rows.is_empty();
        levels.collect::<Option<_>>().filter(|_| is_list)
    }
}

/// A chance of accepting H0. Other crates cannot name this trait, so they cannot add to its kinds.
pub trait Acceptance {
    fn at(&self, level: Probability) -> Curve;
}

impl Acceptance for Probability {
    fn at(&self, level: Probability) -> Curve {
        let acceptance = self.clone();
        Curve::new(Layout::List, [Point { level, acceptance }])
    }
}

impl Acceptance for Frequency {
    fn at(&self, level: Probability) -> Curve {
        let acceptance = *self;
        Curve::new(Layout::List, [Point { level, acceptance }])
    }
}

impl<T: Acceptance> Acceptance for &T {
    fn at(&self, level: Probability) -> Curve {
        T::at(self, level)
    }
}

#[derive(Debug)]
struct Point<V> {
    level: Probability,
    acceptance: V,
}

impl<V: Value> Row for Point<V> {
    fn cells(&self, has_fractions: bool) -> Vec<Cell> {
        let mut cells = vec![(NOISE_LEVEL.into(), self.level.text(has_fractions))];
        let values = slice::from_ref(&self.acceptance);
        cells.extend(value_cells(&["acceptance"], values, has_fractions));
        cells
    }

    fn origin(&self) -> Origin {
        V::ORIGIN
    }

    fn exponents(&self) -> [f64; 2] {
        [self.level.exponent(), self.acceptance.exponent()]
    }

    fn intervals(&self) -> Option<[[f64; 2]; 2]> {
        Some([
            [self.level.exponent(); 2],
            self.acceptance.interval_exponents()?,
        ])
    }

    fn noise_level(&self) -> Option<&Probability> {
        Some(&self.level)
    }
}
