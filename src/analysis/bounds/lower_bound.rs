//! Lower bounds on the Type-II error of every scheme. docs/theory.md proves them.
//!
//! They are computed as natural logarithms, since they can lie far below the range of `f64`.

mod bound_point;
mod centralized;
mod hypercontractive;
mod information;

use crate::error::Result;
use crate::limits::check_limit;
use crate::probability::{Hypotheses, IntoProbability, Probability};
pub use bound_point::{LowerBoundKind, LowerBoundPoint};
use centralized::Centralized;
use hypercontractive::Hypercontractive;
use information::Information;

/// The most bits for which the margins below cover the bounds that depend on n.
const MAX_SUMMED_LEN: usize = 4_096;

/// Logarithms that agree to this share of their size are a tie, which rounding must not decide.
const TIE: f64 = 1e-9;

/// A margin keeps rounding from raising a bound. The largest error is that of ln C(n, j):
/// three values of ln Γ, each below 30,000 and good to a few parts in 10^16.
const ABSOLUTE_MARGIN: f64 = 1e-10;

/// The other errors are a few parts in 10^16 of the logarithm itself.
const RELATIVE_MARGIN: f64 = 1e-14;

/// A Type-II error that no scheme can go below, if it observes n bits and sends k.
///
/// It holds for every encoder, linear or not, and for every decider, when x is uniform and the
/// noise is independent. It is the highest of three bounds, whose formulas are under
/// [`LowerBoundKind`]. For p1 > 1/2 only the centralized one holds. The best scheme may lie well
/// above the bound.
///
/// Past 4,096 bits observed it is the hypercontractive bound alone, which holds for any n. There is
/// then no bound for p1 > 1/2.
///
/// A straight line between two of its points can pass above it, so ask for each Type-I error that
/// you need, and never interpolate.
///
/// # Precision
/// Each logarithm x in the computation is moved by 10^−10 + 10^−14 · |x| in the direction that
/// lowers the bound, which is several times its rounding error. The result is then rounded down to
/// ten digits. So it is never too high, and at ordinary sizes it is low by a few parts in 10^9.
/// A bound below 10^−5,000,000 is rounded down to 0.
///
/// ```
/// use hypocode::Hypotheses;
/// use hypocode::analysis::{LowerBound, LowerBoundKind};
///
/// let bound = LowerBound::new(31, 11, &Hypotheses::new(0.01, 0.35)?)?;
/// let point = bound.at(0.05)?;
/// assert_eq!(point.kind(), LowerBoundKind::Hypercontractive);
/// assert_eq!(
///     format!("{point:.4}"),
///     "Type I 0.05000, Type II at least 0.0005163 (hypercontractive bound)"
/// );
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LowerBound {
    /// Each is present where it holds.
    centralized: Option<Centralized>,
    information: Option<Information>,
    hypercontractive: Option<Hypercontractive>,
}

/// The logarithms of α and of 1 − α. Each keeps the digits that the other loses.
#[derive(Clone, Copy)]
struct TypeI {
    ln_rejected: f64,
    ln_accepted: f64,
}

impl LowerBound {
    /// The bound for schemes that observe at most `source_len` bits and send at most `message_len`.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`](crate::Error::LimitExceeded) if `source_len` is past 4,096 and p1 is
    /// above 1/2.
    pub fn new(source_len: usize, message_len: usize, hypotheses: &Hypotheses) -> Result<Self> {
        if hypotheses.p1().is_above_half() {
            let what = "the number of bits observed, for a lower bound with p1 above 1/2,";
            check_limit(
                what,
                source_len,
                MAX_SUMMED_LEN,
                "observe fewer, or do without the bound",
            )?;
        }
        Ok(Self::within_limit(source_len, message_len, hypotheses))
    }

    /// [`new`](Self::new), with a bound of 0 in place of its error.
    pub(crate) fn within_limit(
        source_len: usize,
        message_len: usize,
        hypotheses: &Hypotheses,
    ) -> Self {
        let (is_short, is_degraded) = (
            source_len <= MAX_SUMMED_LEN,
            !hypotheses.p1().is_above_half(),
        );
        // A sensor that may send all of x attains the centralized bound.
        let is_attained = is_short && message_len >= source_len;
        let uses_message_len = is_degraded && !is_attained;
        Self {
            centralized: is_short.then(|| Centralized::new(source_len, hypotheses)),
            information: (uses_message_len && is_short)
                .then(|| Information::new(source_len, message_len, hypotheses)),
            hypercontractive: uses_message_len
                .then(|| Hypercontractive::new(message_len.min(source_len), hypotheses.p0())),
        }
    }

    /// The bound for deciders whose Type-I error is at most `type_i`.
    ///
    /// # Errors
    /// Those of [`Probability::new`].
    pub fn at(&self, type_i: impl IntoProbability) -> Result<LowerBoundPoint> {
        Ok(self.point(type_i.into_probability()?))
    }

    pub(crate) fn point(&self, type_i: Probability) -> LowerBoundPoint {
        let (kind, ln_type_ii) = self.highest(TypeI {
            ln_rejected: type_i.ln(),
            ln_accepted: type_i.complement().ln(),
        });
        LowerBoundPoint::new(type_i, ln_type_ii, kind)
    }

    /// The bound's logarithm to base 10, from that of α.
    #[cfg(feature = "plot")]
    pub(crate) fn log10_at(&self, log10_type_i: f64) -> f64 {
        use std::f64::consts::LN_10;
        let ln_rejected = log10_type_i * LN_10;
        let (_, ln_type_ii) = self.highest(TypeI {
            ln_rejected,
            ln_accepted: crate::support::logarithm::log_difference(0.0, ln_rejected),
        });
        ln_type_ii / LN_10
    }

    /// The winner, and the logarithm of its value less the margin. A tie goes to the simpler bound.
    fn highest(&self, type_i: TypeI) -> (LowerBoundKind, f64) {
        let mut winner = match self.centralized {
            Some(_) => LowerBoundKind::Centralized,
            None => LowerBoundKind::Hypercontractive,
        };
        let mut highest = f64::NEG_INFINITY;
        if type_i.ln_accepted == f64::NEG_INFINITY {
            return (winner, highest);
        }
        let mut consider = |kind: LowerBoundKind, value: f64| {
            if value - highest > TIE * (1.0 + value.abs()) {
                winner = kind;
            }
            highest = highest.max(value);
        };
        if let Some(bound) = &self.centralized {
            consider(LowerBoundKind::Centralized, bound.ln_type_ii(type_i));
        }
        if let Some(bound) = &self.information {
            consider(LowerBoundKind::Information, bound.ln_type_ii(type_i));
        }
        if let Some(bound) = &self.hypercontractive {
            consider(LowerBoundKind::Hypercontractive, bound.ln_type_ii(type_i));
        }
        (winner, lowered(highest))
    }
}

/// A value that is not above the true one, from a computed logarithm.
fn lowered(logarithm: f64) -> f64 {
    logarithm - margin(logarithm)
}

/// A value that is not below the true one, from a computed logarithm.
fn raised(logarithm: f64) -> f64 {
    logarithm + margin(logarithm)
}

fn margin(logarithm: f64) -> f64 {
    if logarithm.is_finite() {
        ABSOLUTE_MARGIN + RELATIVE_MARGIN * logarithm.abs()
    } else {
        0.0
    }
}

/// The probability 1/2, at which y tells nothing of x.
fn half() -> Probability {
    Probability::from_parts(1_u8.into(), 2_u8.into())
}

/// ρ = 1 − 2p, for a noise level p ≤ 1/2.
fn correlation(noise_level: &Probability) -> Probability {
    noise_level.position_between(&half(), &Probability::zero())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// n, k, then p0, p1 and α, then the three bounds from an independent implementation.
    #[rustfmt::skip]
    const REFERENCE: [(usize, usize, [f64; 3], [f64; 3]); 4] = [
        (31, 11, [0.01, 0.35, 0.05], [2.6720213429e-5, 3.8582155945e-4, 5.1639796990e-4]),
        (31, 11, [0.03, 0.35, 0.01], [2.6098029461e-3, 1.2118042709e-3, 9.9194934092e-4]),
        (31, 16, [0.07, 0.5, 0.05], [3.9357249836e-5, 2.0845865421e-4, 1.3945423823e-4]),
        (7, 4, [0.1, 0.4, 0.2], [0.14096478464, 0.078674664315, 0.073542534049]),
    ];

    #[test]
    fn the_bounds_that_lose_match_the_reference_too() {
        for (source_len, message_len, [p0, p1, type_i], expected) in REFERENCE {
            let hypotheses = Hypotheses::new(p0, p1).unwrap();
            let bound = LowerBound::new(source_len, message_len, &hypotheses).unwrap();
            let type_i = TypeI {
                ln_rejected: type_i.ln(),
                ln_accepted: (1.0 - type_i).ln(),
            };
            let found = [
                bound.centralized.unwrap().ln_type_ii(type_i),
                bound.information.unwrap().ln_type_ii(type_i),
                bound.hypercontractive.unwrap().ln_type_ii(type_i),
            ];
            for (found, expected) in found.into_iter().zip(expected) {
                assert!((found - expected.ln()).abs() < 1e-8, "{expected}");
            }
        }
    }
}
