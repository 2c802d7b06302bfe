//! What a table and a figure need to know about a result.

#![cfg_attr(
    not(feature = "plot"),
    allow(dead_code, reason = "figures use the rest")
)]

use std::fmt;
use std::panic::RefUnwindSafe;

use crate::probability::Probability;
use crate::support::pair::Pair;

/// The name of a column, and a row's text in it.
pub(crate) type Cell = (String, String);

/// One row of a table, which is one point of a figure. Pairs hold α and then β, or a noise level
/// and then the chance of accepting H0.
pub(crate) trait Row: fmt::Debug + Send + Sync + RefUnwindSafe {
    fn cells(&self, has_fractions: bool) -> Vec<Cell>;

    fn origin(&self) -> Origin;

    /// The logarithms to base 10. One that is not finite has no place in a figure.
    fn exponents(&self) -> [f64; 2];

    /// The lower and the upper end of each 95% interval, as exponents.
    fn intervals(&self) -> Option<[[f64; 2]; 2]> {
        None
    }

    /// The noise level, if this is a point of an operating characteristic.
    fn noise_level(&self) -> Option<&Probability> {
        None
    }
}

/// How a row was found, which decides how it is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// From a formula, so a line may join it to its neighbours.
    Computed,
    /// From counted errors, so it is never far below one over the trials.
    Counted,
    /// From weighted samples, so it can be of any size.
    Estimated,
    /// A lower bound, which must not look like a scheme.
    Bound,
}

/// One probability, of any kind. Two of them make a [`Row`].
pub(in crate::io) trait Value: fmt::Debug + Send + Sync + RefUnwindSafe {
    /// What the names of its columns start with.
    const PREFIX: &str;
    const ORIGIN: Origin;

    fn text(&self, has_fractions: bool) -> String;

    fn exponent(&self) -> f64;

    fn interval_texts(&self) -> Option<[String; 2]> {
        None
    }

    fn interval_exponents(&self) -> Option<[f64; 2]> {
        None
    }
}

pub(super) const ERROR_NAMES: [&str; 2] = ["type_i", "type_ii"];

/// A cell for each value, and then the cells of their intervals.
pub(super) fn value_cells<V: Value>(
    names: &[&str],
    values: &[V],
    has_fractions: bool,
) -> Vec<Cell> {
    let (mut cells, mut interval_cells) = (Vec::new(), Vec::new());
    for (name, value) in names.iter().zip(values) {
        let name = format!("{}{name}", V::PREFIX);
        if let Some([lower, upper]) = value.interval_texts() {
            interval_cells.push((format!("{name}_lower"), lower));
            interval_cells.push((format!("{name}_upper"), upper));
        }
        cells.push((name, value.text(has_fractions)));
    }
    cells.extend(interval_cells);
    cells
}

impl<V: Value> Row for [V; 2] {
    fn cells(&self, has_fractions: bool) -> Vec<Cell> {
        value_cells(&ERROR_NAMES, self, has_fractions)
    }

    fn origin(&self) -> Origin {
        V::ORIGIN
    }

    fn exponents(&self) -> [f64; 2] {
        self.each_ref().map_both(V::exponent)
    }

    fn intervals(&self) -> Option<[[f64; 2]; 2]> {
        Some([self[0].interval_exponents()?, self[1].interval_exponents()?])
    }
}
