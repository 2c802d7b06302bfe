//! The geometry of lines. Except for arcs it is in shares of the axes, so the frame is the unit square.

use std::f64::consts::LN_10;

use crate::support::logarithm::log_sum;

/// The pieces in which the arc between two thresholds is drawn.
const ARC_PIECES: u32 = 64;

/// The narrowest detail of a line that is drawn. In a column of a paper it is 0.15 mm.
pub(super) const DETAIL: f64 = 1.0 / 500.0;

/// How far a straight piece may stray from the points that it replaces.
const TOLERANCE: f64 = DETAIL / 5.0;

/// About the height of the frame, over its width.
const ASPECT: f64 = 0.7;

/// The length of the strokes that hatch a bound, and their distance, as shares of the width.
const HATCH: f64 = 0.016;

/// An x and a y.
pub(super) type Point = [f64; 2];

/// The exponents of the mixtures between two tests. They are straight in probabilities, so they bend
/// here. Even steps in the log-odds follow them.
pub(super) fn arc(start: Point, end: Point) -> impl Iterator<Item = Point> {
    let (first, last) = (
        -(end[1] - start[1]).abs() - 2.0,
        (start[0] - end[0]).abs() + 2.0,
    );
    let mixture = move |piece: u32| {
        let odds = first + (last - first) * f64::from(piece) / f64::from(ARC_PIECES);
        let sum = |left: f64, right: f64| log_sum([left * LN_10, right * LN_10]) / LN_10;
        [0, 1].map(|axis| sum(start[axis], end[axis] + odds) - sum(0.0, odds))
    };
    (0..=ARC_PIECES).map(mixture)
}

pub(super) fn is_finite(point: &Point) -> bool {
    point.iter().all(|share| share.is_finite())
}

pub(super) fn is_inside(point: &Point) -> bool {
    point.iter().all(|share| (0.0..=1.0).contains(share))
}

pub(super) fn is_near(left: Point, right: Point, distance: f64) -> bool {
    (left[0] - right[0])
        .abs()
        .max((left[1] - right[1]).abs() * ASPECT)
        < distance
}

/// The visible parts of a line from left to right. A point that is not finite leaves a gap.
///
/// However many points there are, at most four remain for each [`DETAIL`] of the width, and far
/// fewer if the line is smooth.
pub(super) fn thinned(line: &[Point]) -> Vec<Vec<Point>> {
    let column = |point: &Point| (point[0] / DETAIL).floor().clamp(-1.0, 1.0 / DETAIL + 1.0);
    let mut outline = Vec::new();
    for points in line.chunk_by(|left, right| column(left) == column(right)) {
        let by_height =
            |&left: &usize, &right: &usize| points[left][1].total_cmp(&points[right][1]);
        let lowest = (0..points.len()).min_by(by_height).unwrap_or(0);
        let highest = (0..points.len()).max_by(by_height).unwrap_or(0);
        let kept = [
            0,
            lowest.min(highest),
            lowest.max(highest),
            points.len() - 1,
        ];
        outline.extend(kept.map(|index| points[index]));
    }
    outline.dedup();
    let parts = outline.split(|point| !is_finite(point)).flat_map(clipped);
    parts.map(|part| straightened(&part)).collect()
}

/// The method of Ramer, Douglas and Peucker: a piece is split at its farthest point until none is far.
fn straightened(line: &[Point]) -> Vec<Point> {
    let (mut kept, mut start, mut ends) = (vec![line[0]], 0, vec![line.len() - 1]);
    while let Some(&end) = ends.last() {
        let distances =
            (start + 1..end).map(|at| (distance(line[at], [line[start], line[end]]), at));
        match distances.max_by(|left, right| left.0.total_cmp(&right.0)) {
            Some((distance, farthest)) if distance > TOLERANCE => ends.push(farthest),
            _ => {
                kept.push(line[end]);
                start = end;
                ends.pop();
            }
        }
    }
    kept
}

/// From a point to the nearest one of a piece.
fn distance(point: Point, [start, end]: [Point; 2]) -> f64 {
    let [x, y] = [0, 1].map(|axis| point[axis] - start[axis]);
    let [across, up] = [0, 1].map(|axis| end[axis] - start[axis]);
    let square = (across * across + up * up).max(f64::MIN_POSITIVE);
    let share = ((x * across + y * up) / square).clamp(0.0, 1.0);
    libm::hypot(x - share * across, y - share * up)
}

fn between([start, end]: [Point; 2], share: f64) -> Point {
    [0, 1].map(|axis| start[axis] + share * (end[axis] - start[axis]))
}

/// The parts of a line that lie within the frame.
pub(super) fn clipped(line: &[Point]) -> Vec<Vec<Point>> {
    let mut parts: Vec<Vec<Point>> = Vec::new();
    for pair in line.windows(2) {
        let Some([start, end]) = clipped_piece([pair[0], pair[1]]) else {
            continue;
        };
        match parts.last_mut() {
            Some(part) if part.last() == Some(&start) => part.push(end),
            _ => parts.push(vec![start, end]),
        }
    }
    parts
}

fn clipped_piece(mut piece: [Point; 2]) -> Option<[Point; 2]> {
    for (axis, edge, inwards) in [(0, 0.0, 1.0), (0, 1.0, -1.0), (1, 0.0, 1.0), (1, 1.0, -1.0)] {
        let [start, end] = piece;
        let mut crossing = between(piece, (edge - start[axis]) / (end[axis] - start[axis]));
        crossing[axis] = edge;
        piece = match piece.map(|point| (point[axis] - edge) * inwards >= 0.0) {
            [true, true] => piece,
            [true, false] => [start, crossing],
            [false, true] => [crossing, end],
            [false, false] => return None,
        };
    }
    Some(piece)
}

/// Short strokes at right angles, on the lower side of a line from left to right.
pub(super) fn hatching(line: &[Point]) -> Vec<[Point; 2]> {
    let (mut strokes, mut ahead) = (Vec::new(), HATCH / 4.0);
    for pair in line.windows(2) {
        let (across, up) = (pair[1][0] - pair[0][0], (pair[1][1] - pair[0][1]) * ASPECT);
        let length = libm::hypot(across, up);
        while ahead < length {
            let [x, y] = between([pair[0], pair[1]], ahead / length);
            let tip = [
                x + HATCH * up / length,
                y - HATCH * across / length / ASPECT,
            ];
            strokes.extend(clipped_piece([[x, y], tip]));
            ahead += HATCH;
        }
        ahead -= length;
    }
    strokes
}
