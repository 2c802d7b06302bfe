//! The colours, dashes and markers that tell the labels of a figure apart.

/// From the palette of Okabe and Ito, with dark and light in turn.
const COLOURS: [[u8; 3]; 6] = [
    [0, 0, 0],
    [230, 159, 0],
    [0, 114, 178],
    [204, 121, 167],
    [0, 158, 115],
    [213, 94, 0],
];

/// The lengths of a dash and of a gap. Their number shares no factor with that of the colours, so
/// styles repeat late.
const DASHES: [Option<(u32, u32)>; 7] = [
    None,
    Some((28, 12)),
    Some((5, 9)),
    Some((52, 12)),
    Some((14, 14)),
    Some((5, 22)),
    Some((34, 30)),
];

/// The corners of a marker, and the turn of the first from straight up in half steps.
const SHAPES: [(u32, u32); 7] = [(4, 1), (3, 0), (4, 0), (3, 1), (5, 0), (16, 0), (5, 1)];

/// Lengths are in units, of which five make a point in print.
pub(super) const UNITS_PER_POINT: f64 = 5.0;
pub(super) const LINE_WIDTH: u32 = 4;
pub(super) const MARKER_LINE_WIDTH: u32 = 3;
pub(super) const STROKE_WIDTH: u32 = 2;
pub(super) const DOT_RADIUS: u32 = 6;

/// The length of the line in the legend, and where the strokes of a bound hang from it.
pub(super) const SAMPLE_WIDTH: i32 = 116;
pub(super) const SAMPLE_HATCHES: [i32; 6] = [8, 28, 48, 68, 88, 108];
pub(super) const SAMPLE_HATCH_LEN: i32 = 14;

/// How the curves of one label are drawn.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) colour: [u8; 3],
    pub(super) dashes: Option<(u32, u32)>,
    shape: (u32, u32),
}

impl Style {
    pub(super) fn nth(index: usize) -> Self {
        Self {
            colour: COLOURS[index % COLOURS.len()],
            dashes: DASHES[index % DASHES.len()],
            shape: SHAPES[index % SHAPES.len()],
        }
    }

    /// Dashes would blur a bound's hatching, so the first bound has none.
    pub(super) fn for_nth_bound(self, index: usize) -> Self {
        let dashes = Self::nth(index).dashes;
        Self { dashes, ..self }
    }

    /// The corners of the marker, to the right of its centre and above it.
    pub(super) fn marker(self) -> Vec<[f64; 2]> {
        let (corners, turn) = self.shape;
        let radius = 9.0 + 12.0 / f64::from(corners);
        let corner = |index: u32| {
            let (sine, cosine) = libm::sincos(
                std::f64::consts::PI * f64::from(2 * index + turn) / f64::from(corners),
            );
            [radius * sine, radius * cosine]
        };
        (0..corners).map(corner).collect()
    }
}
