//! The exact methods, one in each module.
//!
//! | Module | One outcome is | It serves |
//! |---|---|---|
//! | `cosets` | a syndrome | a built-in scheme under the paper's model |
//! | `bins` | the sum of two messages | one scheme on both sides under the paper's model |
//! | `truncation` | a joint type | truncation, and the bits that only one side reads |
//! | `weights` | a pair of weights or votes | weights and votes |
//! | `cells` | a message with y, or with y's message | any other short encoder |

pub(super) mod bins;
pub(super) mod cells;
pub(super) mod cosets;
pub(super) mod truncation;
pub(super) mod weights;
