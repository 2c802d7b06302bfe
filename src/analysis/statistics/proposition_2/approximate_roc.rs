use std::fmt;

use num_rational::BigRational;
use num_traits::One;

use crate::probability::{Decimal, Hypothesis};
use crate::support::pair::Pair;
use crate::support::text_table::write_roc;

/// The two terms of Proposition 2 at one noise level. Their sum stands for the chance of accepting H0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Proposition2Terms {
    pub(super) right_codeword: BigRational,
    pub(super) wrong_codeword: BigRational,
}

/// What Proposition 2 gives at one threshold.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Proposition2Point {
    pub(super) threshold: usize,
    pub(super) terms: [Proposition2Terms; 2],
}

/// What Proposition 2 gives at every threshold. Its values are approximate, and can leave [0, 1].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Proposition2Roc {
    pub(super) points: Vec<Proposition2Point>,
}

impl Proposition2Terms {
    /// The paper's P_B: H0 is accepted, and the receiver picked the sensor's codeword.
    pub fn right_codeword(&self) -> &BigRational {
        &self.right_codeword
    }

    /// The paper's P_B̄: H0 is accepted, and the receiver picked another codeword.
    pub fn wrong_codeword(&self) -> &BigRational {
        &self.wrong_codeword
    }
}

impl Proposition2Point {
    /// The threshold.
    pub fn threshold(&self) -> usize {
        self.threshold
    }

    /// The two terms at the noise level of `hypothesis`.
    pub fn terms(&self, hypothesis: Hypothesis) -> &Proposition2Terms {
        &self.terms[hypothesis as usize]
    }

    /// One minus the sum of the two terms at p0. It can be negative.
    pub fn approximate_type_i(&self) -> BigRational {
        BigRational::one() - &self.terms[0].right_codeword - &self.terms[0].wrong_codeword
    }

    /// The sum of the two terms at p1. It can pass 1.
    pub fn approximate_type_ii(&self) -> BigRational {
        &self.terms[1].right_codeword + &self.terms[1].wrong_codeword
    }
}

impl Proposition2Roc {
    /// The values, indexed by threshold.
    pub fn points(&self) -> &[Proposition2Point] {
        &self.points
    }
}

impl fmt::Display for Proposition2Roc {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let errors = |point: &Proposition2Point| {
            [point.approximate_type_i(), point.approximate_type_ii()].map_both(Decimal)
        };
        writeln!(formatter, "Proposition 2, an approximation")?;
        write_roc(formatter, self.points.iter().map(errors))
    }
}
