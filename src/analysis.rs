//! Exact error probabilities, the optimal decider, and error exponents.
//!
//! | To get | Use |
//! |---|---|
//! | the true errors of a scheme's distance test | [`ExactModel`] |
//! | the best decider for any encoder or for two, with its errors | [`OptimalModel`] |
//! | that decider for a scheme too large to analyse | [`LikelihoodRatio`] |
//! | a statistic of your own on the syndrome, or a good decider for repeated blocks | [`SyndromeStatistic`] |
//! | the true errors of your own small encoder and decider | [`ExhaustiveModel`], [`ExhaustiveDeciderModel`] |
//! | the paper's Proposition 2, which is not exact | [`Proposition2Approximation`] |
//! | a Type-II error that no scheme can go below | [`LowerBound`] |
//! | what long blocks can achieve | [`ExponentBounds`] |

mod bounds;
mod counting;
mod exhaustive;
mod likelihood;
mod optimal;
mod outcomes;
mod roc;
mod statistics;

pub use bounds::{ExponentBounds, LowerBound, LowerBoundKind, LowerBoundPoint};
pub(crate) use counting::{Law, Syndromes};
pub use exhaustive::{ExhaustiveDeciderModel, ExhaustiveModel};
pub use likelihood::{LikelihoodDecider, LikelihoodLevels, LikelihoodRatio};
pub use optimal::{OptimalDecider, OptimalModel, OptimalTest};
pub use roc::{ErrorModel, ErrorProbabilities, OperatingPoint, Roc};
pub(crate) use statistics::quantization_law;
pub use statistics::{
    ExactModel, Proposition2Approximation, Proposition2Point, Proposition2Roc, Proposition2Terms,
    SyndromeStatistic,
};
