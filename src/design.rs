//! Finds a good scheme for a budget, and the budget for a wanted pair of errors.
//!
//! | To get | Use |
//! |---|---|
//! | the best scheme that sends k bits and observes at most n, up to 65,536 | [`BlockSearch`] |
//! | the best such scheme of a single block | [`SchemeSearch`] |
//! | the best interleaver between a quantizer and a binning code | [`InterleaverSearch`] |
//! | the fewest bits that meet limits on both errors | [`Sizing`] |
//!
//! Schemes are compared by the Type-II error of the randomized optimal decider, or for repeated
//! blocks of one within 3% of it. While it runs, a search compares floating-point estimates. Every
//! error that it returns is an exact fraction, and those fractions decide the final ranking.
//! A seed gives the same result with every instruction set and any number of threads.

mod anneal;
mod best_scheme;
mod blocks;
mod columns;
mod cost;
mod evaluator;
mod interleaver;
mod parities;
mod pool;
pub(crate) mod problem;
mod receiver;
mod rng;
mod search;
mod sizing;
mod skipped;

pub use best_scheme::Design;
pub use blocks::{BlockDesign, BlockSearch};
pub use interleaver::{Interleaver, InterleaverSearch};
pub use problem::Candidate;
pub use search::SchemeSearch;
pub use sizing::Sizing;
pub use skipped::{SkipReason, Skipped};
