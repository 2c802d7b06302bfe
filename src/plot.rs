//! Figures of ROCs and sweeps, as SVG.

mod axes;
mod path;
mod render;
mod style;
mod text;
mod trace;

use std::fmt;
use std::path::Path;

use crate::analysis::LowerBound;
use crate::error::{Error, Result};
use crate::io::Curve;
use crate::io::file::write_atomically;
use crate::io::format::Format;
use crate::probability::IntoProbability;
use trace::Trace;

/// The Type-II error against the Type-I error, on logarithmic axes.
///
/// An exact ROC is a line, which between two thresholds follows the randomized test that mixes
/// them. Simulated and estimated errors are markers with their 95% intervals. An error of 0 has no
/// place on these axes: a line runs off the edge towards it, and a marker is left out.
///
/// A figure of [sweeps](Curve::sweep) has their parameter on its x axis instead. That axis is
/// linear, unless the values are spread over two powers of ten or more in about equal ratios.
///
/// Curves with one label share a colour and an entry in the legend, which stands below the axes.
/// Labels also differ in dashes and markers, so they can be told apart in grey.
///
/// ```
/// use hypocode::plot::Figure;
/// use hypocode::prelude::*;
///
/// let (scheme, hypotheses) = (Scheme::truncation(16)?, Hypotheses::new(0.07, 0.5)?);
/// let roc = ExactModel::new(&scheme)?.roc(&hypotheses)?;
/// let report = Simulation::new(&hypotheses).run_roc(&scheme, &scheme.distance())?;
/// let figure = Figure::new(&hypotheses).curve(&scheme, &roc).curve(&scheme, &report);
/// assert!(figure.to_svg()?.contains("truncation to 16 bits"));
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Figure {
    title: String,
    entries: Vec<Entry>,
    least_exponent: Option<f64>,
}

/// One line of the legend.
#[derive(Clone, Debug)]
struct Entry {
    label: String,
    traces: Vec<Trace>,
}

impl Figure {
    /// A figure with no curves. The title may be empty.
    pub fn new(title: impl fmt::Display) -> Self {
        Self {
            title: title.to_string(),
            entries: Vec::new(),
            least_exponent: None,
        }
    }

    /// Adds a ROC, a report, the errors of one decider, or any other [`Curve`].
    #[must_use]
    pub fn curve(self, label: impl fmt::Display, curve: impl Into<Curve>) -> Self {
        self.with_trace(label.to_string(), Trace::new(&curve.into()))
    }

    /// Adds a lower bound, as a line across the whole figure that nowhere lies above the bound.
    ///
    /// The bound holds under the paper's model alone, so do not set it beside results of other laws.
    ///
    /// ```
    /// use hypocode::analysis::LowerBound;
    /// use hypocode::plot::Figure;
    /// use hypocode::prelude::*;
    ///
    /// let hypotheses = Hypotheses::new(0.01, 0.35)?;
    /// let roc = ExactModel::new(&Scheme::truncation(11)?)?.roc(&hypotheses)?;
    /// let figure = Figure::new(&hypotheses)
    ///     .curve("truncation", &roc)
    ///     .lower_bound("any scheme", &LowerBound::new(31, 11, &hypotheses)?);
    /// assert!(figure.to_svg()?.contains("any scheme"));
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    #[must_use]
    pub fn lower_bound(self, label: impl fmt::Display, bound: &LowerBound) -> Self {
        self.with_trace(label.to_string(), Trace::of_bound(bound))
    }

    fn with_trace(mut self, label: String, trace: Trace) -> Self {
        match self.entries.iter_mut().find(|entry| entry.label == label) {
            Some(entry) => entry.traces.push(trace),
            None => self.entries.push(Entry {
                label,
                traces: vec![trace],
            }),
        }
        self
    }

    /// Starts the axes of the errors at the power of ten at or below `least`.
    ///
    /// Without it they show the bend of every curve, and every simulated point.
    ///
    /// # Errors
    /// Unless `least` is a probability strictly between 0 and 1.
    pub fn down_to(self, least: impl IntoProbability) -> Result<Self> {
        let least = least.into_probability()?;
        if least.is_zero() || least.is_one() {
            return Err(Error::invalid(
                "start of the axes",
                "it must lie strictly between 0 and 1",
            ));
        }
        Ok(Self {
            least_exponent: Some(least.log10()),
            ..self
        })
    }

    /// The figure as an SVG document.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the curves need different x axes, as a sweep and a ROC do, and
    /// [`Error::Custom`] if the drawing library fails.
    pub fn to_svg(&self) -> Result<String> {
        let traces: Vec<&Trace> = self
            .entries
            .iter()
            .flat_map(|entry| &entry.traces)
            .collect();
        let axes = axes::showing(&traces, self.least_exponent)?;
        render::svg(self, &axes).map_err(Error::custom)
    }

    /// Writes the figure to a file as SVG.
    ///
    /// # Errors
    /// Those of [`to_svg`](Self::to_svg), and [`Error::Io`], after which an existing file is unchanged.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        Self::check_format(&path)?;
        write_atomically(path.as_ref(), self.to_svg()?.as_bytes())
    }

    /// Checks that [`write`](Self::write) can give the format that a file's name promises. Call it
    /// before long work. It touches no file.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`], with the way to that format, for a name such as `roc.pdf`.
    pub fn check_format(path: impl AsRef<Path>) -> Result<()> {
        check_format(path.as_ref())
    }
}

fn check_format(path: &Path) -> Result<()> {
    let way = match Format::of(path) {
        None | Some(Format::Svg | Format::Tex) => return Ok(()),
        Some(Format::Pdf) => {
            "write a .tex file to \\input in LaTeX, or convert a .svg file with `rsvg-convert -f pdf`"
        }
        Some(Format::PostScript) => {
            "write a .tex file to \\input in LaTeX, or convert a .svg file with `rsvg-convert -f eps`"
        }
        Some(Format::Png) => "write a .svg file, and convert it with `rsvg-convert -f png`",
        Some(Format::OtherPicture) => "write a .svg file, and convert it, as with Inkscape",
        Some(Format::Csv | Format::OtherData) => {
            "end the name in .svg or .tex, or write the numbers with `io::Csv`"
        }
    };
    let reason = format!(
        "a figure is SVG or pgfplots, and {} names neither; {way}",
        path.display()
    );
    Err(Error::invalid("name of a figure's file", reason))
}
