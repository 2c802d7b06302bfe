//! Steps that many modules share, and that know nothing of hypothesis testing.

pub(crate) mod bisection;
pub(crate) mod logarithm;
pub(crate) mod pair;
pub(crate) mod parallel;
pub(crate) mod sorting;
pub(crate) mod text_table;
