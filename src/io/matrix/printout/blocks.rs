//! Wide matrices that MATLAB, Octave and pandas print as blocks of columns, one below another.

use super::Parsed;
use super::bare_rows::read_rows;
use super::cells::Cells;
use super::entry::{entry, whole_number};
use super::faults::{abridged, several_matrices, truncated};
use super::labels::{Labels, counts_from};
use super::lines::{Gap, Line, announces_more_columns};
use super::plain::{Plain, measure_table};
use super::rows::Row;
use crate::error::MatrixFault::{Inconsistent, Ragged};

pub(super) fn is_heading(plain: &Plain<'_>) -> bool {
    column_range(plain.line.text).is_some() || announces_more_columns(plain.line.text)
}

/// Joins the blocks side by side. One of `lines` is a heading.
pub(super) fn assemble(lines: &[Plain<'_>]) -> Parsed<Vec<Row>> {
    let (titles, mut rest) = lines.split_at(lines.iter().position(is_heading).unwrap_or(0));
    let is_frame = announces_more_columns(rest[0].line.text);
    let (mut rows, mut columns) = (Vec::<Row>::new(), 0);
    while let [heading, below @ ..] = rest {
        let line = heading.line.number;
        let has_sequel = announces_more_columns(heading.line.text);
        // The last header of a frame has no mark, but a gap comes before it.
        let has_gap = |plain: &Plain<'_>| has_sequel && plain.line.gap != Gap::None;
        let end = below.iter().position(|at| is_heading(at) || has_gap(at));
        let (block, after) = below.split_at(end.unwrap_or(below.len()));
        let width = announced_width(heading.line, columns)?;
        let block = read_block(block.to_vec(), width, is_frame)?;
        // No tool announces a block when one holds all the columns.
        if block.is_empty() || (after.is_empty() && (has_sequel || columns == 0)) {
            return Err(truncated(line, "the last block of columns"));
        } else if columns == 0 {
            if let Some(title) = titles.iter().find(|title| title.resembles_row(width)) {
                return Err(several_matrices(title.line.number));
            }
            rows.resize_with(block.len(), Row::default);
        }
        if block.len() != rows.len() || block.iter().any(|row| row.entries.len() != width) {
            let cause = "this block does not fit its heading, or the blocks above it; copy the \
                         whole printout again";
            return Err(Ragged.at(line, cause));
        }
        for (row, part) in rows.iter_mut().zip(block) {
            row.entries.extend(part.entries);
            row.line = part.line;
        }
        (rest, columns) = (after, columns + width);
    }
    Ok(rows)
}

/// The rows among `lines`. Only a frame has an index.
fn read_block(mut lines: Vec<Plain<'_>>, width: usize, is_frame: bool) -> Parsed<Vec<Row>> {
    measure_table(&mut lines);
    lines.retain(|plain| plain.resembles_row(width));
    match lines.first() {
        None => Ok(Vec::new()),
        Some(row) if is_frame && row.cell_count > width => read_rows(&lines, Labels::Index),
        Some(_) => read_rows(&lines, Labels::None),
    }
}

/// How many columns stand under a heading, which must go on from the `columns` before it.
fn announced_width(heading: Line<'_>, columns: usize) -> Parsed<usize> {
    let names = Cells::of(heading.text.trim_end_matches('\\')).values;
    let is_name = |name: &&str| name.starts_with(char::is_alphabetic) && entry(name).is_none();
    let is_numbered = counts_from(columns, &names) || counts_from(columns + 1, &names);
    match column_range(heading.text) {
        Some([first, last]) if first == columns + 1 && last >= first => Ok(last - columns),
        Some([1, _]) => Err(several_matrices(heading.number)),
        None if names.contains(&"...") => Err(abridged(heading.number)),
        None if is_numbered || names.iter().all(is_name) => Ok(names.len()),
        _ => {
            let cause = format!("this heading does not go on from the {columns} columns above it");
            Err(Inconsistent.at(heading.number, cause + "; copy the whole printout again"))
        }
    }
}

/// The first and last column, from 1, in `Columns 1 through 13` or `Column 14:`.
fn column_range(text: &str) -> Option<[usize; 2]> {
    let words = text.trim_end_matches(':').split_whitespace();
    match words.take(5).collect::<Vec<_>>()[..] {
        ["Columns", first, "through" | "and" | "to", last] => {
            Some([whole_number(first)?, whole_number(last)?])
        }
        ["Column", only] => Some([whole_number(only)?; 2]),
        _ => None,
    }
}
