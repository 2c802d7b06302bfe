//! Writes a figure as SVG. plotters works in whole pixels, so they are finer than those of a screen.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::drawing::Drawing;
use super::layout::{Height, Layout, MILLIMETRES_PER_EM, Page};
use super::path::Point;
use super::style::{
    DOT_RADIUS, LINE_WIDTH, MARKER_LINE_WIDTH, SAMPLE_HATCH_LEN, SAMPLE_HATCHES, SAMPLE_WIDTH,
    STROKE_WIDTH, Style, UNITS_PER_POINT,
};
use super::{Figure, Legend, text};
use crate::error::{Error, Result};

/// plotters takes the height of a line, and makes an em 1/1.24 of it.
const FONT_SIZE_PER_EM: f64 = 1.24;

/// The pixels of an em, in a figure for the screen and in one of a stated size.
const SCREEN_EM: f64 = 34.0 / FONT_SIZE_PER_EM;
const PRINT_EM: f64 = 8.0 * UNITS_PER_POINT;

/// In ems: above the title, between the frame and the title of the x axis, and below all text.
const TOP_PADDING: f64 = 0.7;
const TICK_LABEL_HEIGHT: f64 = 1.9;
const BOTTOM_PADDING: f64 = 0.3;

/// In pixels.
const LABEL_INDENT: i32 = SAMPLE_WIDTH + 20;
const GAP: i32 = 14;
const TICK_LEN: i32 = 14;

const GRID: RGBColor = RGBColor(221, 221, 221);

type Pixel = (i32, i32);
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

struct Canvas<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    layout: &'a Layout,
    em: f64,
    line_height: i32,
    /// The corners of the frame.
    top_left: Pixel,
    bottom_right: Pixel,
}

pub(super) fn document(figure: &Figure) -> Result<String> {
    let (page, em) = page(figure);
    let layout = Layout::new(figure, &page)?;
    let pixels = |ems: f64| (ems * em).round() as i32;
    let (width, line_height) = (pixels(page.width), pixels(page.line_height));
    let title_height = line_height * layout.title.len() as i32;
    let top = match page.height {
        Height::Whole(_) => pixels(TOP_PADDING) + title_height,
        Height::OfFrame(_) => 30 + title_height.max(line_height),
    };
    let bottom = top + pixels(layout.frame_height);
    let legend_top =
        bottom + pixels(TICK_LABEL_HEIGHT) + line_height * layout.axis_titles[0].len() as i32;
    let legend_height = line_height * layout.labels.iter().map(Vec::len).sum::<usize>() as i32;
    let height = match page.height {
        Height::Whole(height) => pixels(height),
        Height::OfFrame(_) if figure.legend == Legend::Below => {
            legend_top + legend_height + 2 * GAP
        }
        Height::OfFrame(_) => legend_top + GAP,
    };
    if figure.legend != Legend::Below && legend_height + 3 * GAP > bottom - top {
        let reason = "it is higher than the axes; put it below them, or make the figure higher";
        return Err(Error::invalid("place of the legend", reason));
    }

    let mut svg = String::new();
    let canvas = Canvas {
        area: SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area(),
        layout: &layout,
        em,
        line_height,
        top_left: (pixels(layout.margins[0]), top),
        bottom_right: (width - pixels(layout.margins[1]), bottom),
    };
    (canvas.frame())
        .and_then(|()| {
            layout
                .drawings
                .iter()
                .try_for_each(|drawing| canvas.drawing(drawing))
        })
        .and_then(|()| canvas.legend(figure.legend, legend_top, legend_height))
        .and_then(|()| canvas.area.present())
        .map_err(Error::custom)?;
    drop(canvas);
    let size = match figure.millimetres {
        Some([width, height]) => format!("width=\"{width}mm\" height=\"{height}mm\""),
        None => format!("width=\"{}\" height=\"{}\"", width / 2, height / 2),
    };
    Ok(svg.replacen(&format!("width=\"{width}\" height=\"{height}\""), &size, 1))
}

/// The page, and the pixels of its em.
fn page(figure: &Figure) -> (Page, f64) {
    let em = figure.millimetres.map_or(SCREEN_EM, |_| PRINT_EM);
    let screen = Page {
        width: 1440.0 / em,
        height: Height::OfFrame(860.0 / em),
        line_height: 42.0 / em,
        glyph_scale: 1.0,
        padding: [
            2.0 * f64::from(GAP) / em,
            TOP_PADDING + TICK_LABEL_HEIGHT + BOTTOM_PADDING,
        ],
        least_margins: [170.0 / em, 40.0 / em],
        sample_width: f64::from(LABEL_INDENT) / em,
    };
    let page = match figure.millimetres {
        None => screen,
        Some([width, height]) => Page {
            width: width / MILLIMETRES_PER_EM,
            height: Height::Whole(height / MILLIMETRES_PER_EM),
            line_height: 1.3,
            least_margins: [1.5, 0.5],
            ..screen
        },
    };
    (page, em)
}

fn colour(style: Style) -> RGBColor {
    let [red, green, blue] = style.colour;
    RGBColor(red, green, blue)
}

impl Canvas<'_> {
    fn pixel(&self, [x, y]: Point) -> Pixel {
        let ((left, top), (right, bottom)) = (self.top_left, self.bottom_right);
        (
            left + (x * f64::from(right - left)).round() as i32,
            bottom - (y * f64::from(bottom - top)).round() as i32,
        )
    }

    fn stroke(&self, path: impl Into<Vec<Pixel>>, colour: RGBColor, width: u32) -> Drawn {
        self.area
            .draw(&PathElement::new(path, colour.stroke_width(width)))
    }

    /// plotters escapes the text.
    fn text(&self, text: &str, at: Pixel, anchor: HPos, transform: FontTransform) -> Drawn {
        let font = ("sans-serif", self.em * FONT_SIZE_PER_EM)
            .into_font()
            .transform(transform);
        self.area.draw_text(
            text,
            &TextStyle::from(font).pos(Pos::new(anchor, VPos::Center)),
            at,
        )
    }

    /// The middle of the line with this index, in a paragraph that starts at `start`.
    fn middle_of_line(&self, start: i32, index: usize) -> i32 {
        start + self.line_height * index as i32 + self.line_height / 2
    }

    fn paragraph(&self, lines: &[String], (x, top): Pixel, anchor: HPos) -> Drawn {
        lines.iter().enumerate().try_for_each(|(index, line)| {
            self.text(
                line,
                (x, self.middle_of_line(top, index)),
                anchor,
                FontTransform::None,
            )
        })
    }

    fn frame(&self) -> Drawn {
        let ((left, top), (right, bottom)) = (self.top_left, self.bottom_right);
        let (centre, middle) = self.pixel([0.5, 0.5]);
        let Layout {
            title,
            axis_titles: [x_title, y_title],
            ticks,
            ..
        } = self.layout;
        self.area.fill(&WHITE)?;
        let title_top = top - GAP - self.line_height * title.len() as i32;
        self.paragraph(title, (centre, title_top), HPos::Center)?;

        let below = bottom + (TICK_LABEL_HEIGHT * self.em) as i32;
        for (share, label) in &ticks[0].labelled {
            let (x, _) = self.pixel([*share, 0.0]);
            self.stroke([(x, top), (x, bottom)], GRID, STROKE_WIDTH)?;
            self.stroke([(x, bottom), (x, bottom - TICK_LEN)], BLACK, STROKE_WIDTH)?;
            self.text(
                label,
                (x, bottom + self.em as i32),
                HPos::Center,
                FontTransform::None,
            )?;
        }
        for (share, label) in &ticks[1].labelled {
            let (_, y) = self.pixel([0.0, *share]);
            self.stroke([(left, y), (right, y)], GRID, STROKE_WIDTH)?;
            self.stroke([(left, y), (left + TICK_LEN, y)], BLACK, STROKE_WIDTH)?;
            self.text(label, (left - GAP, y), HPos::Right, FontTransform::None)?;
        }
        for (x, _) in ticks[0].minor.iter().map(|&share| self.pixel([share, 0.0])) {
            self.stroke(
                [(x, bottom), (x, bottom - TICK_LEN / 2)],
                BLACK,
                STROKE_WIDTH,
            )?;
        }
        for (_, y) in ticks[1].minor.iter().map(|&share| self.pixel([0.0, share])) {
            self.stroke([(left, y), (left + TICK_LEN / 2, y)], BLACK, STROKE_WIDTH)?;
        }
        let corners = [self.top_left, self.bottom_right];
        self.area
            .draw(&Rectangle::new(corners, BLACK.stroke_width(STROKE_WIDTH)))?;

        self.paragraph(x_title, (centre, below), HPos::Center)?;
        y_title.iter().enumerate().try_for_each(|(index, line)| {
            let at = (self.middle_of_line(GAP / 2, index), middle);
            self.text(line, at, HPos::Center, FontTransform::Rotate270)
        })
    }

    fn drawing(&self, drawing: &Drawing) -> Drawn {
        let style = drawing.style;
        for stroke in &drawing.strokes {
            self.stroke(
                stroke.map(|end| self.pixel(end)),
                colour(style),
                STROKE_WIDTH,
            )?;
        }
        for line in &drawing.lines {
            self.line(line.iter().map(|&point| self.pixel(point)).collect(), style)?;
        }
        for &dot in &drawing.dots {
            self.dot(self.pixel(dot), style)?;
        }
        (drawing.markers.iter()).try_for_each(|&centre| self.marker(self.pixel(centre), style))
    }

    /// `top_if_below` is where the text below the axes ends.
    fn legend(&self, legend: Legend, top_if_below: i32, height: i32) -> Drawn {
        let Layout {
            labels, drawings, ..
        } = self.layout;
        let (mut left, mut top) = (self.top_left.0, top_if_below + GAP / 2);
        if let Some([is_right, is_top]) = legend.corner().filter(|_| height > 0) {
            let widest = labels
                .iter()
                .flatten()
                .map(|line| text::width(line))
                .fold(0.0, f64::max);
            let width = LABEL_INDENT + (widest * self.em) as i32;
            let inset = TICK_LEN + GAP;
            left = if is_right {
                self.bottom_right.0 - inset - width
            } else {
                left + inset
            };
            top = if is_top {
                self.top_left.1 + inset
            } else {
                self.bottom_right.1 - inset - height
            };
            let pad = GAP / 2;
            let corners = [
                (left - pad, top - pad),
                (left + width + pad, top + height + pad),
            ];
            self.area.draw(&Rectangle::new(corners, WHITE.filled()))?;
            self.area
                .draw(&Rectangle::new(corners, GRID.stroke_width(STROKE_WIDTH)))?;
        }
        for (drawing, label) in drawings
            .iter()
            .zip(labels)
            .filter(|(_, label)| !label.is_empty())
        {
            self.sample(drawing, (left, self.middle_of_line(top, 0)))?;
            self.paragraph(label, (left + LABEL_INDENT, top), HPos::Left)?;
            top += self.line_height * label.len() as i32;
        }
        Ok(())
    }

    fn sample(&self, Drawing { style, sample, .. }: &Drawing, (left, y): Pixel) -> Drawn {
        let centre = (left + SAMPLE_WIDTH / 2, y);
        if sample.has_line {
            self.line(vec![(left, y), (left + SAMPLE_WIDTH, y)], *style)?;
        }
        if sample.has_hatching {
            for x in SAMPLE_HATCHES.map(|x| left + x) {
                self.stroke(
                    [(x, y), (x, y + SAMPLE_HATCH_LEN)],
                    colour(*style),
                    STROKE_WIDTH,
                )?;
            }
        }
        if sample.has_dot {
            self.dot(centre, *style)?;
        }
        if sample.has_marker {
            self.marker(centre, *style)?;
        }
        Ok(())
    }

    fn line(&self, path: Vec<Pixel>, style: Style) -> Drawn {
        let pen = colour(style).stroke_width(LINE_WIDTH);
        match style.dashes {
            Some((dash, gap)) => self
                .area
                .draw(&DashedPathElement::new(path, dash, gap, pen)),
            None => self.stroke(path, colour(style), LINE_WIDTH),
        }
    }

    fn dot(&self, centre: Pixel, style: Style) -> Drawn {
        self.area
            .draw(&Circle::new(centre, DOT_RADIUS, colour(style).filled()))
    }

    fn marker(&self, (x, y): Pixel, style: Style) -> Drawn {
        let pixel = |[right, up]: [f64; 2]| (x + right.round() as i32, y - up.round() as i32);
        let mut outline: Vec<Pixel> = style.marker().into_iter().map(pixel).collect();
        // One corner more than a full turn closes the last join.
        outline.extend_from_within(..2);
        self.stroke(outline, colour(style), MARKER_LINE_WIDTH)
    }
}
