//! The text of each format.

use std::fmt::{Display, Write};

use super::alist::Order;
use crate::error::Result;
use crate::gf2::{BitMatrix, packed};
use crate::limits::{MAX_MATRIX_FILE_BYTES, MAX_MATRIX_SIDE, check_limit};
use crate::support::pair::Pair;

pub(super) fn dense(matrix: &BitMatrix) -> Result<String> {
    let (row_count, column_count) = (matrix.row_count(), matrix.column_count());
    if row_count * column_count == 0 {
        return Ok(format!("# {row_count} x {column_count}\n"));
    }
    check_size(2 * row_count * column_count)?;
    let mut text = Text::default();
    for row in matrix.packed_rows() {
        let digit = |column| if packed::bit(row, column) { '1' } else { '0' };
        text.line((0..column_count).map(digit))?;
    }
    Ok(text.0)
}

pub(super) fn alist(matrix: &BitMatrix, order: Order) -> Result<String> {
    let sides = match order {
        Order::ColumnsFirst => [&matrix.transpose(), matrix],
        Order::RowsFirst => [matrix, &matrix.transpose()],
    };
    let weights = sides.map_both(|side| side.packed_rows().map(packed::weight).collect::<Vec<_>>());
    let largest = weights
        .each_ref()
        .map_both(|weights| weights.iter().copied().max().unwrap_or(0));
    let mut text = Text::default();
    text.line(sides.map_both(BitMatrix::row_count))?;
    text.line(largest)?;
    weights.iter().try_for_each(|weights| text.line(weights))?;
    for (side, largest) in sides.into_iter().zip(largest) {
        for list in side.packed_rows() {
            let indices = packed::ones(list).map(|index| index + 1);
            text.line(indices.chain(std::iter::repeat(0)).take(largest))?;
        }
    }
    // Last, where a reader that counts its way through the lists never looks.
    let is_wide = matrix.column_count() >= matrix.row_count().max(1);
    if order == Order::RowsFirst {
        text.line(["# alist, rows first"])?;
    } else if !is_wide {
        text.line(["# alist, columns first"])?;
    }
    Ok(text.0)
}

/// Not `pattern`, where a last line that is cut short can still be a valid entry.
pub(super) fn market(matrix: &BitMatrix) -> Result<String> {
    let mut text = Text::default();
    text.line(["%%MatrixMarket matrix coordinate integer general"])?;
    text.line([
        matrix.row_count(),
        matrix.column_count(),
        packed::weight(matrix.limbs()),
    ])?;
    for (row, limbs) in matrix.packed_rows().enumerate() {
        packed::ones(limbs).try_for_each(|column| text.line([row + 1, column + 1, 1]))?;
    }
    Ok(text.0)
}

/// Text that stays small enough to be read back.
#[derive(Default)]
struct Text(String);

impl Text {
    fn line(&mut self, words: impl IntoIterator<Item: Display>) -> Result<()> {
        for (index, word) in words.into_iter().enumerate() {
            if index > 0 {
                self.0.push(' ');
            }
            // Writing to a string cannot fail.
            let _ = write!(self.0, "{word}");
        }
        self.0.push('\n');
        check_size(self.0.len())
    }
}

/// A batch of long words is wider than a file may be.
pub(super) fn check_sides(matrix: &BitMatrix) -> Result<()> {
    let (what, side) = (
        "the longer side of the matrix",
        matrix.row_count().max(matrix.column_count()),
    );
    check_limit(
        what,
        side,
        MAX_MATRIX_SIDE,
        "save long words with `gf2::pack_bytes`",
    )
}

fn check_size(bytes: usize) -> Result<()> {
    check_limit(
        "the size in bytes that the matrix file would reach",
        bytes,
        MAX_MATRIX_FILE_BYTES,
        "write a sparse matrix as Matrix Market, and any other as dense rows",
    )
}
