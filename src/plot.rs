//! Figures of ROCs, sweeps and operating characteristics, as SVG or for LaTeX.

// A curve becomes a `trace`. The `axes` take in all traces, which turns each legend entry into a
// `drawing`, and `layout` places the text. Only the last step, `svg` or `tex`, knows the format.
mod axes;
mod drawing;
mod layout;
mod path;
mod style;
mod svg;
mod tex;
mod text;
mod ticks;
mod trace;

use std::fmt;
use std::ops::RangeInclusive;
use std::path::Path;

use crate::analysis::LowerBound;
use crate::error::{Error, Result};
use crate::io::Curve;
use crate::io::file::write_atomically;
use crate::io::format::Format;
use crate::probability::IntoProbability;
use axes::Range;
use trace::Trace;

/// The widths and heights that a figure may have, in millimetres.
const SIDES: RangeInclusive<f64> = 30.0..=1000.0;

/// The Type-II error against the Type-I error, on logarithmic axes.
///
/// An exact ROC is a line, which between two thresholds follows the randomized test that mixes
/// them. Simulated and estimated errors are markers with their 95% intervals. An error of 0 has no
/// place on a logarithmic axis: a line runs off the edge towards it, and a marker is left out.
///
/// A figure of [sweeps](Curve::sweep) has their parameter on its x axis instead. That axis is
/// linear, unless the values are spread over two powers of ten or more in about equal ratios. An
/// [operating characteristic](Curve::operating_characteristic) has the noise level there, and the
/// chance of accepting H0 on a linear axis from 0 to 1.
///
/// Curves with one label share a colour and an entry in the legend, and an empty label has no
/// entry. Labels also differ in dashes and markers, so they can be told apart in grey. A lower bound
/// is hatched on the side that no scheme reaches, and "(lower bound)" is added to its label unless
/// that has the word "bound".
///
/// ```
/// use hypocode::plot::{Figure, Legend};
/// use hypocode::prelude::*;
///
/// let (scheme, hypotheses) = (Scheme::truncation(16)?, Hypotheses::new(0.07, 0.5)?);
/// let roc = ExactModel::new(&scheme)?.roc(&hypotheses)?;
/// let report = Simulation::new(&hypotheses).run_roc(&scheme, &scheme.distance())?;
/// let figure = Figure::new(&hypotheses)
///     .curve(&scheme, &roc)
///     .curve(&scheme, &report)
///     .x_title("False alarms")
///     .x_range("1e-4", 1)?
///     .legend(Legend::BottomLeft);
/// assert!(figure.to_svg()?.contains("truncation to 16 bits"));
/// assert!(figure.to_tex()?.contains("xmin=1e-4"));
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Figure {
    title: String,
    entries: Vec<Entry>,
    least_exponent: Option<f64>,
    axis_titles: [Option<String>; 2],
    ranges: [Option<Range>; 2],
    millimetres: Option<[f64; 2]>,
    legend: Legend,
    has_tex_labels: bool,
}

/// Where the legend of a [`Figure`] stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Legend {
    /// Below the axes, where it hides nothing.
    #[default]
    Below,
    /// Inside the axes, at the top left.
    TopLeft,
    /// Inside the axes, at the top right.
    TopRight,
    /// Inside the axes, at the bottom left, which a ROC leaves free.
    BottomLeft,
    /// Inside the axes, at the bottom right.
    BottomRight,
}

/// One line of the legend.
#[derive(Clone, Debug)]
struct Entry {
    label: String,
    is_bound: bool,
    traces: Vec<Trace>,
}

impl Figure {
    /// A figure with no curves. The title may be empty.
    pub fn new(title: impl fmt::Display) -> Self {
        Self {
            title: title.to_string(),
            entries: Vec::new(),
            least_exponent: None,
            axis_titles: [None, None],
            ranges: [None, None],
            millimetres: None,
            legend: Legend::Below,
            has_tex_labels: false,
        }
    }

    /// Adds a ROC, a report, the errors of one decider, or any other [`Curve`].
    #[must_use]
    pub fn curve(self, label: impl fmt::Display, curve: impl Into<Curve>) -> Self {
        self.with_traces(&label.to_string(), Trace::all(&curve.into(), false))
    }

    /// Adds a curve as [`curve`](Self::curve) does, and joins its markers from left to right by
    /// straight lines. That suits simulated points that have no exact line beside them.
    #[must_use]
    pub fn joined_curve(self, label: impl fmt::Display, curve: impl Into<Curve>) -> Self {
        self.with_traces(&label.to_string(), Trace::all(&curve.into(), true))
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
    ///     .lower_bound("11 of 31 bits", &LowerBound::new(31, 11, &hypotheses)?);
    /// assert!(figure.to_svg()?.contains("11 of 31 bits (lower bound)"));
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    #[must_use]
    pub fn lower_bound(self, label: impl fmt::Display, bound: &LowerBound) -> Self {
        self.with_traces(&label.to_string(), vec![Trace::of_bound(bound)])
    }

    fn with_traces(mut self, label: &str, traces: Vec<Trace>) -> Self {
        for trace in traces {
            let is_bound = trace.is_bound();
            let label = match label.trim() {
                "" if is_bound => "lower bound".into(),
                _ if is_bound && !says_bound(label) => format!("{label} (lower bound)"),
                _ => label.to_owned(),
            };
            let is_same = |entry: &&mut Entry| entry.label == label && entry.is_bound == is_bound;
            match self.entries.iter_mut().find(is_same) {
                Some(entry) => entry.traces.push(trace),
                None => self.entries.push(Entry {
                    label,
                    is_bound,
                    traces: vec![trace],
                }),
            }
        }
        self
    }

    /// Starts the axes of the errors at the power of ten at or below `least`. It also puts the
    /// chances of an operating characteristic on such a logarithmic axis.
    ///
    /// Without it the axes start at the power of ten next to the data: they show the bend of every
    /// curve, and every simulated point.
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

    /// Sets both ends of the x axis exactly, whatever [`down_to`](Self::down_to) says.
    ///
    /// An end is anything that prints as a decimal or as a probability, such as `16` or `"1e-400"`.
    /// The axis keeps its scale, except that one which takes in 0 is linear.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless both are numbers, and `least` is the smaller.
    pub fn x_range(mut self, least: impl fmt::Display, most: impl fmt::Display) -> Result<Self> {
        self.ranges[0] = Some(Range::parse(&least.to_string(), &most.to_string())?);
        Ok(self)
    }

    /// Sets both ends of the y axis.
    ///
    /// # Errors
    /// As for [`x_range`](Self::x_range).
    pub fn y_range(mut self, least: impl fmt::Display, most: impl fmt::Display) -> Result<Self> {
        self.ranges[1] = Some(Range::parse(&least.to_string(), &most.to_string())?);
        Ok(self)
    }

    /// Replaces the title of the x axis.
    #[must_use]
    pub fn x_title(mut self, title: impl fmt::Display) -> Self {
        self.axis_titles[0] = Some(title.to_string());
        self
    }

    /// Replaces the title of the y axis.
    #[must_use]
    pub fn y_title(mut self, title: impl fmt::Display) -> Self {
        self.axis_titles[1] = Some(title.to_string());
        self
    }

    /// Sets the size of the whole figure, with its titles and its legend. A column of an IEEE paper
    /// is 88 mm wide.
    ///
    /// An SVG then has text of 8 points. Without a size, it is 720 pixels wide, and a picture for
    /// LaTeX is as wide as `\linewidth`.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless both sides are from 30 to 1,000 mm.
    pub fn size_in_mm(mut self, width: impl Into<f64>, height: impl Into<f64>) -> Result<Self> {
        let sides = [width.into(), height.into()];
        if !sides.iter().all(|side| SIDES.contains(side)) {
            let reason = format!("give a width and a height in millimetres, within {SIDES:?}");
            return Err(Error::invalid("size of the figure", reason));
        }
        self.millimetres = Some(sides);
        Ok(self)
    }

    /// Moves the legend.
    #[must_use]
    pub fn legend(self, legend: Legend) -> Self {
        Self { legend, ..self }
    }

    /// Whether the titles and labels are TeX, such as `$p_0 = 0.01$`, which
    /// [`to_tex`](Self::to_tex) passes on as they are. An SVG always shows them as text.
    #[must_use]
    pub fn tex_labels(mut self, has_tex_labels: bool) -> Self {
        self.has_tex_labels = has_tex_labels;
        self
    }

    /// The figure as an SVG document.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the curves need different axes, as a sweep and a ROC do, or if
    /// the text leaves no room for the axes. [`Error::Custom`] if the drawing library fails.
    pub fn to_svg(&self) -> Result<String> {
        svg::document(self)
    }

    /// The figure as one `tikzpicture`, for `\input` in a LaTeX document that loads pgfplots.
    ///
    /// Its text is in the document's font, at `\footnotesize`. Titles and labels appear as they are
    /// written, unless you choose [`tex_labels`](Self::tex_labels). A character that the document
    /// cannot set appears as its code, such as `[U+6F22]`.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`], as for [`to_svg`](Self::to_svg).
    pub fn to_tex(&self) -> Result<String> {
        tex::picture(self)
    }

    /// Writes the figure to a file: for LaTeX if its name ends in `.tex`, `.tikz` or `.pgf`, and
    /// otherwise as SVG.
    ///
    /// # Errors
    /// Those of [`check_format`](Self::check_format) and [`to_svg`](Self::to_svg), and
    /// [`Error::Io`]. An existing file is then unchanged.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        write_atomically(path, writer_for(path)?(self)?.as_bytes())
    }

    /// Checks that [`write`](Self::write) can give the format that a file's name promises. Call it
    /// before long work. It touches no file.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`], with the way to that format, for a name such as `roc.pdf`.
    pub fn check_format(path: impl AsRef<Path>) -> Result<()> {
        writer_for(path.as_ref()).map(drop)
    }
}

fn says_bound(label: &str) -> bool {
    let mut words = label.split(|character: char| !character.is_alphabetic());
    words.any(|word| word.eq_ignore_ascii_case("bound"))
}

fn writer_for(path: &Path) -> Result<fn(&Figure) -> Result<String>> {
    let convert =
        |format| format!("write a .svg file and convert it with `rsvg-convert -f {format}`");
    let for_latex = "write a .tex file to \\input in LaTeX";
    let way = match Format::of(path) {
        None | Some(Format::Svg) => return Ok(Figure::to_svg),
        Some(Format::Tex) => return Ok(Figure::to_tex),
        Some(Format::Pdf) => format!("{for_latex}, or {}", convert("pdf")),
        Some(Format::PostScript) => format!("{for_latex}, or {}", convert("eps")),
        Some(Format::Png) => convert("png"),
        Some(Format::OtherPicture) => "write a .svg file and convert it, as with Inkscape".into(),
        Some(Format::Csv | Format::OtherData) => {
            "end the name in .svg or .tex, or write the numbers with `io::Csv`".into()
        }
    };
    let path = path.display();
    let reason = format!("a figure is SVG or pgfplots, and {path} names neither; {way}");
    Err(Error::invalid("name of a figure's file", reason))
}
