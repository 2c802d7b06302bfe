//! Exact counts that do not depend on the noise level, and the step from counts to a law.
//!
//! | Module | Job |
//! |---|---|
//! | `syndromes` | the cosets of a scheme's subcode, and where the quantization errors lie among them |
//! | `pair_counts` | how many pairs of a quantization error and a noise word land in a set of cosets |
//! | `two_sensors` | the same for the sum of two sensors' messages |
//! | `law` | counts at a noise level, as integers over one denominator |
//! | `sum_law` | the law of a sum over blocks |
//! | `polynomial` | the high powers that such a sum comes to |

pub(super) mod law;
pub(super) mod pair_counts;
pub(super) mod polynomial;
pub(super) mod sum_law;
mod syndromes;
pub(super) mod two_sensors;

pub(crate) use law::Law;
pub(crate) use syndromes::{SyndromeNumbers, Syndromes, bias_powers};
