//! The names that most programs need: `use hypocode::prelude::*;`.

pub use bitvec::prelude::{BitSlice, BitVec};
pub use rand::Rng;

pub use crate::analysis::{ErrorModel, ExactModel, LowerBound, OptimalModel};
pub use crate::code::LinearCode;
pub use crate::probability::{Hypotheses, Hypothesis, JointHypotheses, JointLaw, Probability};
pub use crate::scheme::{Decider, Encoder, Scheme, Statistic};
pub use crate::simulation::{Simulation, Source};
