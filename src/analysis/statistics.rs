//! The exact errors of a threshold test on a scheme's syndrome, and the paper's two propositions.

mod block_scores;
mod exact_model;
mod proposition_1;
mod proposition_2;
mod syndrome_statistic;
mod value_table;

pub use exact_model::ExactModel;
pub(crate) use proposition_1::quantization_law;
pub use proposition_2::{
    Proposition2Approximation, Proposition2Point, Proposition2Roc, Proposition2Terms,
};
pub use syndrome_statistic::SyndromeStatistic;
