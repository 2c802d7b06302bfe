//! Tests of the public API. They share one binary, so that they share `naive` and link once.

mod naive;
mod support;

mod bad_input;
mod codes;
mod curves;
mod design;
mod exact_errors;
#[cfg(all(feature = "plot", feature = "serde"))]
mod examples;
#[cfg(feature = "plot")]
mod figures;
mod joint;
mod long_words;
mod lower_bounds;
mod matrix_files;
mod optimal;
mod pinned_optimal;
mod pitfalls;
mod polar;
mod probabilities;
mod progress;
mod rare_errors;
mod reference;
mod results;
mod search;
mod shards;
mod simulated_points;
mod simulation;
#[cfg(feature = "serde")]
mod stored;
#[cfg(feature = "serde")]
mod stored_shards;
#[cfg(unix)]
mod streams;
mod table_files;
