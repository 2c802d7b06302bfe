//! Binary linear codes: families, constructions, weights and nearest-codeword search.

pub(crate) mod combinatorics;
mod constructions;
mod cosets;
mod families;
mod linear_code;
mod search;
mod weights;

pub(crate) use cosets::{Balls, Cosets};
pub use linear_code::LinearCode;
pub(crate) use search::leader_table;
pub use search::{NearestSearch, SearchMethod, SearchOptions};
pub(crate) use weights::count_weights;
