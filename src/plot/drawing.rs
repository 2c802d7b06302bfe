//! What is drawn for one entry of the legend, in shares of the axes and all within the frame.

use std::collections::HashSet;

use super::Entry;
use super::axes::{Axes, shares};
use super::path::{DETAIL, Point, arc, clipped, hatching, is_finite, is_inside, is_near, thinned};
use super::style::Style;
use super::trace::{Marker, Shape};
use crate::analysis::LowerBound;

/// The values of α at which a lower bound is computed.
const BOUND_STEPS: u32 = 246;

/// How far a bound's line is moved to the left and down, to allow for the rounding of pixels.
const BOUND_SLACK: Point = [0.001, 0.002];

/// How far the bar for a single point of a bound reaches to each side.
const BAR_REACH: f64 = 0.02;

/// Markers or dots that are closer than this hide one another.
const CROWDED: f64 = 0.013;

/// A line through more points than this shows its shape without dots, which would hide its dashes.
const MAX_DOTS: usize = 25;

pub(super) struct Drawing {
    pub(super) style: Style,
    pub(super) lines: Vec<Vec<Point>>,
    /// Thin and solid: intervals, and the hatching of a bound.
    pub(super) strokes: Vec<[Point; 2]>,
    pub(super) dots: Vec<Point>,
    pub(super) markers: Vec<Point>,
    pub(super) sample: Sample,
}

/// What the legend shows, even if the curve lies outside the axes.
#[derive(Default)]
pub(super) struct Sample {
    pub(super) has_line: bool,
    pub(super) has_hatching: bool,
    pub(super) has_dot: bool,
    pub(super) has_marker: bool,
}

impl Drawing {
    pub(super) fn all(entries: &[Entry], axes: &Axes) -> Vec<Self> {
        let (mut drawings, mut bounds) = (Vec::new(), 0);
        for (index, entry) in entries.iter().enumerate() {
            let mut style = Style::nth(index);
            if entry.is_bound {
                style = style.for_nth_bound(bounds);
                bounds += 1;
            }
            drawings.push(Self::new(entry, style, axes));
        }
        drawings
    }

    fn new(entry: &Entry, style: Style, axes: &Axes) -> Self {
        let mut drawing = Self {
            style,
            lines: Vec::new(),
            strokes: Vec::new(),
            dots: Vec::new(),
            markers: Vec::new(),
            sample: Sample::default(),
        };
        let placed = |points: &[Point]| -> Vec<Point> {
            points.iter().map(|&point| shares(axes, point)).collect()
        };
        for trace in &entry.traces {
            match &trace.shape {
                Shape::Roc(tests) => drawing.add_line(&through_mixtures(tests, axes)),
                Shape::Dots(points) => drawing.add_dots(&placed(points)),
                Shape::Markers(markers, line) => {
                    drawing.add_markers(markers, axes);
                    drawing.add_line(&placed(line));
                }
                Shape::Bound(bound) => drawing.add_bound(clipped(&line_below(bound, axes))),
                Shape::BoundLines(lines) => {
                    let mut parts = Vec::new();
                    let mut crowd = Crowd::default();
                    for line in lines.iter().map(|line| placed(line)) {
                        parts.extend(thinned(&line));
                        let bar =
                            |[x, y]: Point| clipped(&[[x - BAR_REACH, y], [x + BAR_REACH, y]]);
                        let bars = lone_points(&line).filter(|&point| crowd.admits(point));
                        parts.extend(bars.flat_map(bar));
                    }
                    drawing.add_bound(parts);
                }
            }
        }
        drawing
    }

    fn add_line(&mut self, line: &[Point]) {
        self.lines.extend(thinned(line));
        self.sample.has_line |= !line.is_empty();
    }

    fn add_dots(&mut self, line: &[Point]) {
        self.add_line(line);
        let are_few = line.len() <= MAX_DOTS;
        let mut dots = if are_few {
            line.to_vec()
        } else {
            lone_points(line).collect()
        };
        let mut crowd = Crowd::default();
        dots.retain(|&dot| crowd.admits(dot));
        self.dots.extend(dots);
        self.sample.has_dot |= are_few;
    }

    fn add_markers(&mut self, markers: &[Marker], axes: &Axes) {
        let mut crowd = Crowd::default();
        for marker in markers {
            let [x, y] = shares(axes, marker.centre);
            if !crowd.admits([x, y]) {
                continue;
            }
            self.markers.push([x, y]);
            if let Some(ends) = marker.interval_ends() {
                let within = |end| shares(axes, end).map(|share| share.clamp(0.0, 1.0));
                let [[left, bottom], [right, top]] = ends.map(within);
                let bars = [[[left, y], [right, y]], [[x, bottom], [x, top]]];
                let is_drawn =
                    |[start, end]: &[Point; 2]| start != end && is_finite(start) && is_finite(end);
                self.strokes.extend(bars.into_iter().filter(is_drawn));
            }
        }
        self.sample.has_marker = true;
    }

    fn add_bound(&mut self, parts: Vec<Vec<Point>>) {
        self.strokes
            .extend(parts.iter().flat_map(|part| hatching(part)));
        self.lines.extend(parts);
        (self.sample.has_line, self.sample.has_hatching) = (true, true);
    }
}

/// The markers so far. It keeps their number within what the frame can show.
#[derive(Default)]
struct Crowd {
    last: Option<Point>,
    taken_cells: HashSet<[u32; 2]>,
}

impl Crowd {
    fn admits(&mut self, point: Point) -> bool {
        let cell = point.map(|share| (share / (1.5 * CROWDED)) as u32);
        let is_admitted = is_inside(&point)
            && !self.last.is_some_and(|last| is_near(last, point, CROWDED))
            && self.taken_cells.insert(cell);
        if is_admitted {
            self.last = Some(point);
        }
        is_admitted
    }
}

/// The points of a line that have no neighbour to be joined to.
fn lone_points(line: &[Point]) -> impl Iterator<Item = Point> {
    let runs = line.split(|point| !is_finite(point));
    runs.filter(|run| run.len() == 1).map(|run| run[0])
}

/// The line through `tests` and their mixtures.
fn through_mixtures(tests: &[Point], axes: &Axes) -> Vec<Point> {
    // Zeros go just past the edge, so that the line crosses it.
    let floor = axes.each_ref().map(|axis| axis.negligible_exponent());
    let raised = |test: Point| [0, 1].map(|axis| test[axis].max(floor[axis]));
    let mut line = vec![shares(axes, raised(tests[0]))];
    for pair in tests.windows(2) {
        let (start, end) = (raised(pair[0]), raised(pair[1]));
        if !is_near(shares(axes, start), shares(axes, end), DETAIL) {
            line.extend(arc(start, end).map(|point| shares(axes, point)));
        }
        line.push(shares(axes, end));
    }
    line
}

/// The bound falls with α, so a piece that starts no higher than the bound at its right end, and
/// falls, stays below it. Each corner therefore takes its height from the next one.
fn line_below(bound: &LowerBound, axes: &Axes) -> Vec<Point> {
    let corner = |step: u32| {
        let [x, next] = [step, step + 1].map(|step| f64::from(step) / f64::from(BOUND_STEPS));
        let type_i = axes[0].exponent_at(next + BOUND_SLACK[0]).min(0.0);
        let [_, y] = shares(axes, [type_i, bound.log10_at(type_i)]);
        // A bound of 0 leaves the figure straight down.
        [x, (y - BOUND_SLACK[1]).max(-1e3)]
    };
    (0..=BOUND_STEPS).map(corner).collect()
}
