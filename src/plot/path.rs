//! The geometry of lines on logarithmic axes.

use std::f64::consts::LN_10;

use crate::support::logarithm::log_sum;

/// The pieces in which the arc between two thresholds is drawn.
const ARC_PIECES: u32 = 64;

/// An x and a y. An error is given by its logarithm to base 10.
pub(super) type Point = [f64; 2];

/// The line through `tests` and their mixtures, for axes that start at the corner `least`.
pub(super) fn through_mixtures(tests: &[Point], least: Point) -> Vec<Point> {
    // Zeros go just past the edge, so that the line crosses it.
    let beyond = |point: &Point| [0, 1].map(|axis| point[axis].max(least[axis] - 3.0));
    let tests: Vec<Point> = tests.iter().map(beyond).collect();
    tests
        .windows(2)
        .flat_map(|pair| arc(pair[0], pair[1]))
        .collect()
}

/// Mixtures are straight in probabilities, so they bend here. Even steps in the log-odds follow them.
fn arc(start: Point, end: Point) -> impl Iterator<Item = Point> {
    let (first, last) = (
        -(end[1] - start[1]).abs() - 2.0,
        (start[0] - end[0]).abs() + 2.0,
    );
    let mixture = move |piece: u32| {
        let odds = first + (last - first) * f64::from(piece) / f64::from(ARC_PIECES);
        let sum = |left: f64, right: f64| log_sum([left * LN_10, right * LN_10]) / LN_10;
        [0, 1].map(|axis| sum(start[axis], end[axis] + odds) - sum(0.0, odds))
    };
    std::iter::once(start)
        .chain((0..=ARC_PIECES).map(mixture))
        .chain([end])
}

/// The parts of a line that lie above and to the right of the corner `least`.
pub(super) fn clipped(line: &[Point], least: Point) -> Vec<Vec<Point>> {
    let mut parts: Vec<Vec<Point>> = Vec::new();
    for pair in line.windows(2) {
        let Some([start, end]) = clipped_piece([pair[0], pair[1]], least) else {
            continue;
        };
        match parts.last_mut() {
            Some(part) if part.last() == Some(&start) => part.push(end),
            _ => parts.push(vec![start, end]),
        }
    }
    parts
}

fn clipped_piece(mut piece: [Point; 2], least: Point) -> Option<[Point; 2]> {
    for axis in [0, 1] {
        let [start, end] = piece;
        let share = (least[axis] - start[axis]) / (end[axis] - start[axis]);
        let crossing = [0, 1].map(|axis| start[axis] + share * (end[axis] - start[axis]));
        piece = match piece.map(|point| point[axis] >= least[axis]) {
            [true, true] => piece,
            [true, false] => [start, crossing],
            [false, true] => [crossing, end],
            [false, false] => return None,
        };
    }
    Some(piece)
}
