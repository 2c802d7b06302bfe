//! Shares out a page between the text and the frame of the axes. Lengths are in ems of the text.

use super::axes::{self, Axes};
use super::drawing::Drawing;
use super::text::{width, wrap};
use super::ticks::Ticks;
use super::{Figure, Legend};
use crate::error::{Error, Result};

/// The em of text of 8 points, as in a figure of a stated size.
pub(super) const MILLIMETRES_PER_EM: f64 = 8.0 * 25.4 / 72.0;

/// The shortest side of a frame.
const LEAST_FRAME: f64 = 4.0;

/// The room between the labels of two ticks, side by side and one above the other.
const LABEL_GAP: f64 = 0.7;
const LABEL_HEIGHT: f64 = 1.6;

/// What a format says of its room and its text.
pub(super) struct Page {
    pub(super) width: f64,
    pub(super) height: Height,
    pub(super) line_height: f64,
    /// The width of its glyphs, over that which `text` assumes.
    pub(super) glyph_scale: f64,
    /// What the left margin holds beside its text, and the height beside the frame, titles and legend.
    pub(super) padding: [f64; 2],
    /// To the left of the frame, and to its right.
    pub(super) least_margins: [f64; 2],
    /// What a line of the legend holds beside its label.
    pub(super) sample_width: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Height {
    Whole(f64),
    OfFrame(f64),
}

/// All that a format needs to draw a figure. Each text comes as its lines.
pub(super) struct Layout {
    pub(super) axes: Axes,
    pub(super) ticks: [Ticks; 2],
    /// To the left of the frame, and to its right.
    pub(super) margins: [f64; 2],
    pub(super) frame_height: f64,
    pub(super) title: Vec<String>,
    pub(super) axis_titles: [Vec<String>; 2],
    /// One for each entry of the figure, as are the drawings.
    pub(super) labels: Vec<Vec<String>>,
    pub(super) drawings: Vec<Drawing>,
}

impl Layout {
    pub(super) fn new(figure: &Figure, page: &Page) -> Result<Self> {
        let axes = axes::of(figure)?;
        let ems = |text: &str| width(text) * page.glyph_scale;
        let lines = |text: &str, room: f64| wrap(text, room / page.glyph_scale);
        let [x_labels, y_labels] = axes.each_ref().map(|axis| Ticks::finest(axis).labelled);
        let widest_label = y_labels
            .iter()
            .map(|(_, label)| ems(label))
            .fold(0.0, f64::max);
        let overhang =
            |(share, label): &(f64, String)| ems(label) / 2.0 - (1.0 - share) * page.width / 2.0;
        let right = x_labels
            .iter()
            .map(overhang)
            .fold(page.least_margins[1], f64::max);
        let is_below = figure.legend == Legend::Below;

        // A title of more lines on the y axis narrows the frame, which can add lines to the others.
        for y_title_lines in 0.. {
            let left = page.padding[0] + y_title_lines as f64 * page.line_height + widest_label;
            let left = left.max(page.least_margins[0]);
            let frame_width = page.width - left - right;
            let label_width = frame_width - page.sample_width - if is_below { 0.0 } else { 2.0 };
            let labels = figure
                .entries
                .iter()
                .map(|entry| lines(&entry.label, label_width));
            let labels: Vec<Vec<String>> = labels.collect();
            let [title, x_title] =
                [&figure.title, &axes[0].title].map(|text| lines(text, frame_width));
            let legend_lines = if is_below {
                labels.iter().map(Vec::len).sum()
            } else {
                0
            };
            let text_height =
                (title.len() + x_title.len() + legend_lines) as f64 * page.line_height;
            let frame_height = match page.height {
                Height::Whole(height) => height - page.padding[1] - text_height,
                Height::OfFrame(height) => height,
            };
            if frame_width.min(frame_height) < LEAST_FRAME {
                break;
            }
            let y_title = lines(&axes[1].title, frame_height);
            if y_title.len() > y_title_lines {
                continue;
            }
            return Ok(Self {
                ticks: [
                    Ticks::fitting(&axes[0], &|label| (ems(label) + LABEL_GAP) / frame_width),
                    Ticks::fitting(&axes[1], &|_| LABEL_HEIGHT / frame_height),
                ],
                drawings: Drawing::all(&figure.entries, &axes),
                axes,
                margins: [left, right],
                frame_height,
                title,
                axis_titles: [x_title, y_title],
                labels,
            });
        }
        Err(Error::invalid(
            "size of the figure",
            "its titles and its legend leave no room for the axes; make it larger or shorten them",
        ))
    }
}

impl Legend {
    /// The corner of the frame that holds it, as whether that is on the right and at the top.
    pub(super) fn corner(self) -> Option<[bool; 2]> {
        match self {
            Self::Below => None,
            Self::TopLeft => Some([false, true]),
            Self::TopRight => Some([true, true]),
            Self::BottomLeft => Some([false, false]),
            Self::BottomRight => Some([true, false]),
        }
    }
}
