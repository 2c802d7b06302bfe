//! Curves as shapes. An error or a chance of accepting is given by its logarithm to base 10, and a
//! parameter or a noise level as it is.

use std::sync::Arc;

use super::path::{Point, is_finite};
use crate::analysis::LowerBound;
use crate::io::curve::{Curve, Layout, Origin, Row};
use crate::support::sorting::sort_by;

/// A curve without end is shown at least down to this exponent, if it goes that far.
const USUAL_EXPONENT: f64 = -6.0;

#[derive(Clone, Debug)]
pub(super) struct Trace {
    pub(super) quantities: [Quantity; 2],
    pub(super) shape: Shape,
    /// The points that the axes should take in.
    pub(super) wanted: Vec<Point>,
}

pub(super) const NOISE_LEVEL_TITLE: &str = "Noise level p";
pub(super) const ACCEPTANCE_TITLE: &str = "Probability of accepting H0";

/// What an axis shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Quantity {
    TypeI,
    TypeII,
    NoiseLevel,
    Acceptance,
    Parameter(String),
}

impl Quantity {
    pub(super) fn title(&self) -> &str {
        match self {
            Self::TypeI => "Type-I error α",
            Self::TypeII => "Type-II error β",
            Self::NoiseLevel => NOISE_LEVEL_TITLE,
            Self::Acceptance => ACCEPTANCE_TITLE,
            Self::Parameter(name) => name,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// The tests at each threshold, from the one that always rejects.
    Roc(Vec<Point>),
    /// Dots with straight lines between them, from left to right.
    Dots(Vec<Point>),
    /// Markers, and the corners of the line that joins them, if one does.
    Markers(Vec<Marker>, Vec<Point>),
    Bound(LowerBound),
    /// Lines through points of a bound, each from left to right. One may have a single point.
    BoundLines(Vec<Vec<Point>>),
}

#[derive(Clone, Debug)]
pub(super) struct Marker {
    pub(super) centre: Point,
    row: Arc<dyn Row>,
    is_over_type_i: bool,
}

impl Marker {
    /// The lower ends of both intervals, and the upper. They are slow to find, so only drawing asks.
    pub(super) fn interval_ends(&self) -> Option<[Point; 2]> {
        let [mut across, up] = self.row.intervals()?;
        if !self.is_over_type_i {
            across = [self.centre[0]; 2];
        }
        Some([0, 1].map(|end| [across[end], up[end]]))
    }
}

impl Trace {
    /// One trace for each kind of row, since a list may mix bounds with schemes.
    pub(super) fn all(curve: &Curve, joins_markers: bool) -> Vec<Self> {
        let mut kinds: Vec<([Quantity; 2], bool, Vec<Marker>)> = Vec::new();
        for (index, row) in curve.rows.iter().enumerate() {
            let [type_i, y] = row.exponents();
            let (across, x) = match (&curve.layout, row.noise_level()) {
                (Layout::Sweep { parameter, values }, _) => {
                    (Quantity::Parameter(parameter.clone()), values[index])
                }
                (_, Some(level)) => (Quantity::NoiseLevel, level.to_f64()),
                (_, None) => (Quantity::TypeI, type_i),
            };
            let marker = Marker {
                centre: [x, y],
                row: Arc::clone(row),
                is_over_type_i: across == Quantity::TypeI,
            };
            let up = row
                .noise_level()
                .map_or(Quantity::TypeII, |_| Quantity::Acceptance);
            let (quantities, is_bound) = ([across, up], row.origin() == Origin::Bound);
            match kinds
                .iter_mut()
                .find(|kind| kind.0 == quantities && kind.1 == is_bound)
            {
                Some((.., markers)) => markers.push(marker),
                None => kinds.push((quantities, is_bound, vec![marker])),
            }
        }
        let trace =
            |(quantities, _, rows)| Self::new(&curve.layout, quantities, rows, joins_markers);
        kinds.into_iter().map(trace).collect()
    }

    fn new(layout: &Layout, quantities: [Quantity; 2], rows: Vec<Marker>, is_joined: bool) -> Self {
        let are_all = |origin| rows.iter().all(|marker| marker.row.origin() == origin);
        let is_roc = matches!(layout, Layout::ByThreshold);
        let is_swept = quantities[0] != Quantity::TypeI;
        let mut points: Vec<Point> = rows.iter().map(|marker| marker.centre).collect();
        if is_roc && are_all(Origin::Computed) {
            let tests = roc_tests(points);
            let wanted = around_the_bend(&tests);
            let shape = Shape::Roc(tests);
            return Self {
                quantities,
                shape,
                wanted,
            };
        }
        sort_by(&mut points, |left, right| {
            let falling = right[1].total_cmp(&left[1]);
            left[0].total_cmp(&right[0]).then(falling)
        });
        let wanted = match is_roc && are_all(Origin::Estimated) {
            true => around_the_bend(&points),
            false => points
                .iter()
                .copied()
                .filter(|point| is_swept || is_finite(point))
                .collect(),
        };
        let shape = if are_all(Origin::Bound) && is_swept {
            Shape::BoundLines(vec![points])
        } else if are_all(Origin::Bound) {
            // Between two values of α, a line could pass above the bound.
            Shape::BoundLines(points.into_iter().map(|point| vec![point]).collect())
        } else if are_all(Origin::Computed) && (is_swept || matches!(layout, Layout::Pairs)) {
            Shape::Dots(points)
        } else {
            Shape::Markers(rows, if is_joined { points } else { Vec::new() })
        };
        Self {
            quantities,
            shape,
            wanted,
        }
    }

    pub(super) fn is_bound(&self) -> bool {
        matches!(self.shape, Shape::Bound(_) | Shape::BoundLines(_))
    }

    pub(super) fn of_bound(bound: &LowerBound) -> Self {
        // α goes down from about 0.8, with its exponent a quarter larger each time.
        let exponents = std::iter::successors(Some(-0.1), |exponent| Some(exponent * 1.25));
        let points: Vec<Point> = exponents
            .take(50)
            .map(|exponent| [exponent, bound.log10_at(exponent)])
            .collect();
        Self {
            quantities: [Quantity::TypeI, Quantity::TypeII],
            shape: Shape::Bound(bound.clone()),
            wanted: around_the_bend(&points),
        }
    }
}

/// An approximate ROC ends where it leaves [0, 1].
fn roc_tests(points: Vec<Point>) -> Vec<Point> {
    let always_reject = [0.0, f64::NEG_INFINITY];
    let is_in_range = |point: &Point| !point.iter().any(|exponent| exponent.is_nan());
    std::iter::once(always_reject)
        .chain(points.into_iter().take_while(is_in_range))
        .collect()
}

/// A ROC falls without end, so it is followed to three times the exponent at its bend.
fn around_the_bend(points: &[Point]) -> Vec<Point> {
    let bend = points
        .iter()
        .map(|point| point[0].max(point[1]))
        .filter(|exponent| exponent.is_finite())
        .fold(0.0, f64::min);
    let floor = USUAL_EXPONENT.min(3.0 * bend);
    let raised = |exponent: f64| match exponent.is_finite() {
        true => exponent.max(floor),
        false => exponent,
    };
    points.iter().map(|point| point.map(raised)).collect()
}
