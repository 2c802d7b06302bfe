//! Each kind of result as rows.

use num_rational::BigRational;

use super::row::{Cell, ERROR_NAMES, Origin, Row, Value};
use super::{Curve, Layout};
use crate::analysis::{
    ErrorProbabilities, LowerBoundPoint, OperatingPoint, OptimalDecider, Proposition2Point,
    Proposition2Roc, Roc,
};
use crate::probability::{Decimal, Probability, format_float};
use crate::simulation::{
    DeciderReport, Estimate, EstimatedPoint, EstimatedRoc, Frequency, ImportanceReport, RocReport,
    SimulatedPoint,
};
use crate::support::pair::Pair;

/// Both pandas and pgfplots read this as a missing number.
pub(in crate::io) const MISSING: &str = "nan";

impl Value for Probability {
    const PREFIX: &str = "";
    const ORIGIN: Origin = Origin::Computed;

    fn text(&self, has_fractions: bool) -> String {
        if has_fractions {
            self.to_fraction().to_string()
        } else {
            self.to_string()
        }
    }

    fn exponent(&self) -> f64 {
        self.log10()
    }
}

fn exact_row(errors: &ErrorProbabilities) -> [Probability; 2] {
    [errors.type_i().clone(), errors.type_ii().clone()]
}

impl From<&Roc> for Curve {
    fn from(roc: &Roc) -> Self {
        let rows = roc.points().iter().map(|point| exact_row(point.errors()));
        Self::new(Layout::ByThreshold, rows)
    }
}

impl From<&ErrorProbabilities> for Curve {
    fn from(errors: &ErrorProbabilities) -> Self {
        Self::new(Layout::Single, [exact_row(errors)])
    }
}

impl From<&OptimalDecider> for Curve {
    fn from(decider: &OptimalDecider) -> Self {
        decider.errors().into()
    }
}

impl From<&OperatingPoint> for Curve {
    fn from(point: &OperatingPoint) -> Self {
        point.errors().into()
    }
}

/// What Proposition 2 gives for an error. It can lie outside [0, 1].
#[derive(Debug)]
struct Approximation(BigRational);

impl Value for Approximation {
    const PREFIX: &str = "proposition_2_";
    const ORIGIN: Origin = Origin::Computed;

    fn text(&self, has_fractions: bool) -> String {
        if has_fractions {
            self.0.to_string()
        } else {
            Decimal(self.0.clone()).to_string()
        }
    }

    fn exponent(&self) -> f64 {
        Probability::new(&self.0).map_or(f64::NAN, |error| error.log10())
    }
}

impl From<&Proposition2Roc> for Curve {
    fn from(roc: &Proposition2Roc) -> Self {
        let row = |point: &Proposition2Point| {
            [point.approximate_type_i(), point.approximate_type_ii()].map_both(Approximation)
        };
        Self::new(Layout::ByThreshold, roc.points().iter().map(row))
    }
}

impl Value for Frequency {
    const PREFIX: &str = "simulated_";
    const ORIGIN: Origin = Origin::Counted;

    fn text(&self, _: bool) -> String {
        match self.trials() {
            0 => MISSING.into(),
            _ => format_float(self.value(), None),
        }
    }

    fn exponent(&self) -> f64 {
        libm::log10(self.value())
    }

    fn interval_texts(&self) -> Option<[String; 2]> {
        let interval = self.interval();
        Some([interval.lower(), interval.upper()].map_both(|end| format_float(end, None)))
    }

    fn interval_exponents(&self) -> Option<[f64; 2]> {
        let interval = self.interval();
        Some([interval.lower(), interval.upper()].map_both(libm::log10))
    }
}

impl From<&RocReport> for Curve {
    fn from(report: &RocReport) -> Self {
        let points = report.points();
        let rows = points.iter().map(|point| [point.type_i(), point.type_ii()]);
        Self::new(Layout::ByThreshold, rows)
    }
}

impl From<&SimulatedPoint> for Curve {
    fn from(point: &SimulatedPoint) -> Self {
        Self::new(Layout::Single, [[point.type_i(), point.type_ii()]])
    }
}

impl From<&DeciderReport> for Curve {
    fn from(report: &DeciderReport) -> Self {
        Self::new(Layout::Single, [[report.type_i(), report.type_ii()]])
    }
}

impl Value for Estimate {
    const PREFIX: &str = "estimated_";
    const ORIGIN: Origin = Origin::Estimated;

    fn text(&self, _: bool) -> String {
        let [value, ..] = self.to_decimals(None);
        value
    }

    fn exponent(&self) -> f64 {
        self.log10()
    }

    fn interval_texts(&self) -> Option<[String; 2]> {
        let [_, ends @ ..] = self.to_decimals(None);
        Some(ends)
    }

    fn interval_exponents(&self) -> Option<[f64; 2]> {
        let interval = self.log10_interval();
        Some([interval.lower(), interval.upper()])
    }
}

impl From<&EstimatedRoc> for Curve {
    fn from(roc: &EstimatedRoc) -> Self {
        let points = roc.points();
        let rows = points.iter().map(|point| [point.type_i(), point.type_ii()]);
        Self::new(Layout::ByThreshold, rows)
    }
}

impl From<&EstimatedPoint> for Curve {
    fn from(point: &EstimatedPoint) -> Self {
        Self::new(Layout::Single, [[point.type_i(), point.type_ii()]])
    }
}

fn estimates(report: &ImportanceReport) -> [Estimate; 2] {
    [report.type_i().estimate(), report.type_ii().estimate()]
}

/// Its estimates, and then how far to trust each.
impl Row for ImportanceReport {
    fn cells(&self, has_fractions: bool) -> Vec<Cell> {
        let mut cells = estimates(self).cells(has_fractions);
        for (name, error) in ERROR_NAMES.iter().zip([self.type_i(), self.type_ii()]) {
            let size = format_float(error.effective_sample_size(), None);
            cells.push((format!("{name}_effective_sample_size"), size));
            let warning = error
                .warning()
                .map_or("none".into(), |warning| warning.to_string());
            cells.push((format!("{name}_warning"), warning));
        }
        cells
    }

    fn origin(&self) -> Origin {
        Origin::Estimated
    }

    fn exponents(&self) -> [f64; 2] {
        estimates(self).exponents()
    }

    fn intervals(&self) -> Option<[[f64; 2]; 2]> {
        estimates(self).intervals()
    }
}

impl From<&ImportanceReport> for Curve {
    fn from(report: &ImportanceReport) -> Self {
        Self::new(Layout::Single, [report.clone()])
    }
}

/// The column of the Type-I error at which a lower bound holds.
pub(in crate::io) const BOUND_TYPE_I: &str = "lower_bound_type_i";

/// A bound is rounded, so it is never printed as a fraction.
impl Row for LowerBoundPoint {
    fn cells(&self, has_fractions: bool) -> Vec<Cell> {
        vec![
            (BOUND_TYPE_I.into(), self.type_i().text(has_fractions)),
            ("type_ii_lower_bound".into(), self.type_ii().to_string()),
        ]
    }

    fn origin(&self) -> Origin {
        Origin::Bound
    }

    fn exponents(&self) -> [f64; 2] {
        [self.type_i().log10(), self.type_ii().log10()]
    }
}

impl From<&LowerBoundPoint> for Curve {
    fn from(point: &LowerBoundPoint) -> Self {
        Self::new(Layout::Single, [point.clone()])
    }
}
