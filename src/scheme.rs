//! What the sensor and the receiver do: the traits, and the built-in encoders and statistics.
//!
//! | To | Use |
//! |---|---|
//! | encode with linear codes, as the paper does | [`Scheme`] |
//! | encode with a table, such as a learned quantizer | [`TableEncoder`] |
//! | send the weight of x, or a vote on it | [`WeightEncoder`] |
//! | give an encoder a longer word | [`Padded`] |
//! | encode y as well | [`TwoSensors`] |
//! | write a part of your own | [`Encoder`], [`Decider`], [`Statistic`] |

mod built_in;
mod contracts;
mod decider;
mod distance;
mod encoder;
mod identity;
mod padded;
mod pointers;
mod statistic;
mod table_encoder;
mod threshold;
mod two_sensors;
mod weight_encoder;

pub use built_in::{Scheme, SchemeKind};
pub(crate) use contracts::{
    check_max_value, check_pairs, check_value, encode_checked, value_too_large,
};
pub use decider::Decider;
pub use distance::{BinDistance, Distance};
pub use encoder::Encoder;
pub(crate) use encoder::Form;
pub(crate) use identity::{Provenance, fingerprint};
pub use padded::Padded;
pub(crate) use pointers::forward_through_pointers;
pub use statistic::Statistic;
pub use table_encoder::TableEncoder;
pub use threshold::ThresholdDecider;
pub use two_sensors::TwoSensors;
pub use weight_encoder::WeightEncoder;
