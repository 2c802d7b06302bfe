//! Monte Carlo runs that draw x and y and call the real encoder and decider.
//!
//! | To get | Use |
//! |---|---|
//! | the errors of one decider, a whole ROC, or the binning error | [`Simulation`] |
//! | one run spread over a cluster | [`Shard`] and [`Report::merge`] |
//! | noise of your own | [`Source`] |
//! | errors too rare to count, for any scheme | [`ImportanceSampling`] |
//! | the ROC of a quantizer too large for a table | [`LeaderSample`] |
//! | the noise level of one pair of words | [`NoiseEstimate`] |
//! | counts on recorded pairs | [`Recording`](crate::io::Recording) |

// The path of one trial:
// 1. `Simulation::count` asks a `Runner` for rounds of trials, and applies the stopping rule.
// 2. The runner's `Worker`s claim chunks from its `Job`, and report progress at each `Beat`.
// 3. An `Experiment` draws a chunk and observes it. That of a plain simulation is `Counting`.
// 4. `Counting` calls the source and the encoder. Its `Classifier` then calls the decider or the
//    statistic, and gives each trial the number under which it is counted.

mod binomial;
mod estimate;
mod experiments;
mod frequency;
mod importance;
mod leader_sample;
mod monte_carlo;
mod noise_estimate;
mod report;
mod runner;
mod shard;
mod source;

pub use estimate::{Estimate, EstimatedPoint, EstimatedRoc};
pub(crate) use experiments::{Supply, count_acceptances};
pub use frequency::{Frequency, Interval};
pub use importance::{ImportanceEstimate, ImportanceReport, ImportanceSampling, ImportanceWarning};
pub use leader_sample::LeaderSample;
pub use monte_carlo::Simulation;
pub use noise_estimate::NoiseEstimate;
#[cfg(feature = "serde")]
pub(crate) use report::Run;
pub use report::{BinningReport, DeciderReport, Ending, Report, RocReport, SimulatedPoint, kind};
pub(crate) use runner::CHUNK_LEN;
pub use shard::Shard;
pub(crate) use source::Pairs;
pub use source::{Source, SymmetricSource};
