//! What no scheme can beat, and what long blocks can achieve.

mod exponent;
mod lower_bound;

pub use exponent::ExponentBounds;
pub use lower_bound::{LowerBound, LowerBoundKind, LowerBoundPoint};
