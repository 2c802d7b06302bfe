//! What the exact methods share.
//!
//! | Module | Job |
//! |---|---|
//! | `listed` | outcomes that are few enough to list with their exact masses |
//! | `symbol_counts` | how often each symbol comes up in independent draws |
//! | `product` | pairs of independent outcomes |
//! | `passes` | the masses of a set of words beside every y |
//! | `ranks` | the two ways to hold the rank of each outcome |

pub(super) mod listed;
pub(super) mod passes;
mod product;
pub(super) mod ranks;
pub(super) mod symbol_counts;
