//! Every entry, row by row, as a person or a tool writes it.
//!
//! Each line is measured once and sorted by its kind, the rows are assembled, and the matrix is checked. Three rules
//! decide the hard cases:
//!
//! 1. Text that resembles a row (`plain`), or that could alter the matrix (`code`), is an error.
//! 2. Other text is skipped.
//! 3. A stated size (`size`, `stated`) must agree.

mod bare_rows;
mod blocks;
mod brackets;
mod cells;
mod code;
mod labels;
mod lists;
mod plain;
mod rows;
mod size;
mod stated;
mod words;
mod wrapper;

use super::faults::check_side;
use super::lines::{Line, Lines};
use super::{Parsed, entry, faults, lines};
use crate::gf2::BitMatrix;
use crate::limits::MAX_MATRIX_SIDE;
use brackets::Bracketed;
use plain::Plain;
use stated::Stated;
pub(crate) use words::is_entry_like;
pub(crate) use wrapper::unwrap_list;

/// The most lines outside brackets, and the most bytes on one. Both leave room for titles, wide
/// spellings and blocks of columns.
const MAX_EXTENT: usize = 64 * MAX_MATRIX_SIDE;

/// If `is_unlabelled`, the caller or the tool says that whatever can be an entry of one matrix is.
pub(super) fn read(text: &str, is_unlabelled: bool) -> Parsed<BitMatrix> {
    // The exponents of a base matrix are too unlike rows for the steps below to blame them.
    assemble(text, is_unlabelled).map_err(|error| match Lines::new(text).find(has_exponents) {
        Some(line) => faults::not_an_entry(line.number, "-1"),
        None => error,
    })
}

/// Whether the line is a list of several whole numbers and -1, which marks a block of zeros.
fn has_exponents(line: &Line<'_>) -> bool {
    let (_, list) = line.text.rsplit_once('=').unwrap_or(("", line.text));
    let list = list
        .split_once(['[', '{'])
        .map_or(list, |(_, inside)| inside);
    let numbers = || {
        list.split(['[', ']', '{', '}', '(', ')'])
            .flat_map(entry::words)
    };
    list.contains("-1")
        && numbers().all(|word| word == "-1" || entry::whole_number(word).is_some())
        && numbers().nth(2).is_some()
}

fn assemble(text: &str, is_unlabelled: bool) -> Parsed<BitMatrix> {
    let (mut stated, bracketed, mut plain) = classify(text)?;
    stated.is_unlabelled = is_unlabelled;
    let rows = if !bracketed.text.is_empty() {
        let rows = lists::assemble(&bracketed, &mut stated)?;
        code::check_around_brackets(&plain, &rows, bracketed.name, &mut stated)?;
        rows
    } else if plain.iter().any(blocks::is_heading) {
        blocks::assemble(&plain)?
    } else {
        bare_rows::assemble(&mut plain, &mut stated)?
    };
    let matrix = rows::stack(&rows, &stated)?;
    stated.check(&matrix)?;
    Ok(matrix)
}

/// Sorts the lines into stated sizes, brackets with entries, and plain lines. Whether a plain line
/// is a row or other text depends on the width of the matrix.
fn classify(text: &str) -> Parsed<(Stated<'_>, Bracketed<'_>, Vec<Plain<'_>>)> {
    let (mut stated, mut bracketed, mut plain) = <(Stated, Bracketed, Vec<_>)>::default();
    let mut lines = Lines::new(text);
    while let Some(line) = lines.next() {
        stated.note(line.number, line.comment)?;
        if line.text.is_empty() {
            continue;
        } else if bracketed.is_open() {
            bracketed.push(line)?;
            continue;
        }
        let rest = stated.note(line.number, line.text)?;
        code::check_caption(line, rest != Some(line.text))?;
        let Some(text) = rest else { continue };
        if brackets::start_on(text) {
            let Some(below) = brackets::skip_words(text, lines.clone()) else {
                code::check_target(line, &plain)?;
                bracketed.push(Line { text, ..line })?;
                continue;
            };
            lines = below;
        }
        if text.len().max(plain.len()) > MAX_EXTENT {
            check_side(line.number, "rows or columns", MAX_EXTENT)?;
        }
        plain.push(Plain::new(line, text));
    }
    Ok((stated, bracketed, plain))
}
