//! Curves as shapes. An x is the exponent of α or the value of a parameter, and a y that of β.

use std::sync::Arc;

use super::path::Point;
use crate::analysis::LowerBound;
use crate::io::curve::{Curve, Layout, Origin, Row};
use crate::support::sorting::sort_by;

/// A curve without end is shown at least down to this exponent, if it goes that far.
const USUAL_EXPONENT: f64 = -6.0;

#[derive(Clone, Debug)]
pub(super) struct Trace {
    /// What the x axis shows, unless that is the Type-I error.
    pub(super) parameter: Option<String>,
    pub(super) shape: Shape,
    /// The points that the axes should take in.
    pub(super) wanted: Vec<Point>,
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// The tests at each threshold, from the one that always rejects.
    Roc(Vec<Point>),
    /// Points with straight lines between them, from left to right.
    Joined(Vec<Point>),
    Markers(Vec<Marker>),
    Bound(LowerBound),
}

#[derive(Clone, Debug)]
pub(super) struct Marker {
    pub(super) centre: Point,
    row: Arc<dyn Row>,
    is_in_sweep: bool,
}

impl Marker {
    /// The lower ends of both intervals, and the upper. They are slow to find, so only drawing asks.
    pub(super) fn interval_ends(&self) -> Option<[Point; 2]> {
        let [mut across, up] = self.row.intervals()?;
        if self.is_in_sweep {
            across = [self.centre[0]; 2];
        }
        Some([0, 1].map(|end| [across[end], up[end]]))
    }
}

impl Trace {
    pub(super) fn new(curve: &Curve) -> Self {
        let mut points: Vec<Point> = curve.rows.iter().map(|row| row.exponents()).collect();
        let mut parameter = None;
        if let Layout::Sweep {
            parameter: name,
            values,
        } = &curve.layout
        {
            parameter = Some(name.clone());
            for (point, &value) in points.iter_mut().zip(values) {
                point[0] = value;
            }
        }
        let levels = curve.rows.iter().map(|row| row.noise_level());
        let mut layout = &curve.layout;
        let by_level = Layout::Sweep {
            parameter: String::new(),
            values: Vec::new(),
        };
        if let (Layout::List, Some(levels)) = (layout, levels.collect::<Option<Vec<_>>>())
            && !levels.is_empty()
        {
            parameter = Some("Noise level p".into());
            layout = &by_level;
            for (point, level) in points.iter_mut().zip(levels) {
                point[0] = level.to_f64();
            }
        }
        let are_all = |origin| curve.rows.iter().all(|row| row.origin() == origin);
        let (shape, wanted) = match (layout, are_all(Origin::Computed)) {
            (Layout::ByThreshold, true) => {
                let tests = roc_tests(points);
                let wanted = around_the_bend(&tests);
                (Shape::Roc(tests), wanted)
            }
            (Layout::Pairs | Layout::Sweep { .. }, true) => {
                sort_by(&mut points, |left, right| {
                    let falling = right[1].total_cmp(&left[1]);
                    left[0].total_cmp(&right[0]).then(falling)
                });
                (Shape::Joined(points.clone()), points)
            }
            (Layout::ByThreshold, false) if are_all(Origin::Estimated) => {
                (markers(curve, &points), around_the_bend(&points))
            }
            (Layout::Sweep { .. }, false) => (markers(curve, &points), points),
            _ => {
                let shape = markers(curve, &points);
                points.retain(|point| point.iter().all(|exponent| exponent.is_finite()));
                (shape, points)
            }
        };
        Self {
            parameter,
            shape,
            wanted,
        }
    }

    pub(super) fn of_bound(bound: &LowerBound) -> Self {
        // α goes down from about 0.8, with its exponent a quarter larger each time.
        let exponents = std::iter::successors(Some(-0.1), |exponent| Some(exponent * 1.25));
        let points: Vec<Point> = exponents
            .take(50)
            .map(|exponent| [exponent, bound.log10_at(exponent)])
            .collect();
        Self {
            parameter: None,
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

fn markers(curve: &Curve, centres: &[Point]) -> Shape {
    let marker = |(row, &centre): (&Arc<dyn Row>, &Point)| Marker {
        centre,
        row: Arc::clone(row),
        is_in_sweep: matches!(curve.layout, Layout::Sweep { .. }) || row.noise_level().is_some(),
    };
    Shape::Markers(curve.rows.iter().zip(centres).map(marker).collect())
}

/// A ROC falls without end, so it is followed to three times the exponent at its bend.
fn around_the_bend(points: &[Point]) -> Vec<Point> {
    let bend = points
        .iter()
        .map(|point| point[0].max(point[1]))
        .filter(|exponent| exponent.is_finite())
        .fold(0.0, f64::min);
    let floor = USUAL_EXPONENT.min(3.0 * bend) + 0.1;
    let raised = |exponent: f64| match exponent.is_finite() {
        true => exponent.max(floor),
        false => exponent,
    };
    points.iter().map(|point| point.map(raised)).collect()
}
