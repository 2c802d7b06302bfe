//! A matrix with one row to a line and no brackets.

use super::Parsed;
use super::cells::Cells;
use super::code::{check_target, reassigns};
use super::entry::{is_run, push_cell, whole_numbers, words};
use super::faults::{abridged, ambiguous, expression, not_an_entry, several_matrices};
use super::labels::{self, Front, Labels, numbers_columns, split_caption};
use super::plain::{Plain, measure_table};
use super::rows::Row;
use super::size::{Size, bare_size};
use super::stated::Stated;
use super::words::assignment;

/// Every line from the first that resembles a row to the last must be one, but for a size and a
/// header at the top.
pub(super) fn assemble<'a>(lines: &mut [Plain<'a>], stated: &mut Stated<'a>) -> Parsed<Vec<Row>> {
    let width = measure_table(lines);
    let last = lines.iter().rposition(|plain| plain.resembles_row(width));
    let (above_last, below) = lines.split_at(last.map_or(0, |last| last + 1));
    let (front, rows) = read_front(above_last, width, stated)?;
    if rows.is_empty() {
        return Ok(Vec::new());
    } else if let Some(code) = below.iter().find(|plain| reassigns(plain.line.text)) {
        return Err(expression(code.line.number, code.line.text));
    }
    let caption = front.header.filter(|line| line.text.ends_with('='));
    check_target(caption.unwrap_or(rows[0].line), &[])?;
    let (labels, rows) = labels::find(&front, rows, stated)?;
    let assembled = read_rows(rows, labels).map_err(|error| {
        let is_title =
            |row: &Plain<'_>| row.line.number == error.line() && !row.resembles_row(width);
        if rows.iter().any(is_title) {
            several_matrices(error.line())
        } else {
            error
        }
    })?;
    if labels != Labels::None {
        let above = &above_last[..above_last.len() - rows.len()];
        check_names(above.iter().chain(below), assembled[0].entries.len())?;
    }
    Ok(assembled)
}

/// Where rows have names, one such as `check #3` would turn its row into a title with a comment.
fn check_names<'a>(mut skipped: impl Iterator<Item = &'a Plain<'a>>, width: usize) -> Parsed<()> {
    let choice = "a title with a comment, or a row with `#`, `%` or `//` in its name; rename the \
                  row, or start the line with `#`";
    match skipped.find(|plain| plain.entries_in_comment() >= width) {
        Some(plain) => Err(ambiguous(plain.line.number, choice)),
        None => Ok(()),
    }
}

/// The titles, the size and the header at the top of `lines`, and the lines below them.
fn read_front<'a, 'b>(
    mut lines: &'b [Plain<'a>],
    width: usize,
    stated: &mut Stated<'a>,
) -> Parsed<(Front<'a>, &'b [Plain<'a>])> {
    let mut front = Front::default();
    while let [plain, rest @ ..] = lines {
        let is_open = !front.is_numbered;
        if is_open && numbers_columns(plain, rest) {
            (front.header, front.is_numbered) = (Some(plain.line), true);
        } else if !plain.resembles_row(width) {
            // MATLAB and Octave print no labels under `G =`.
            stated.is_unlabelled |= matches!(assignment(plain.line.text), Some((_, "")));
            if is_open {
                front.header = Some(plain.line);
            }
        } else if let Some(size) = size_above(plain, rest)?.filter(|_| is_open && !front.has_size) {
            stated.add(plain.line.number, plain.line.text, size)?;
            front.has_size = true;
        } else {
            break;
        }
        lines = rest;
    }
    Ok((front, lines))
}

/// Two numbers that cannot be a row like the last.
fn size_above(plain: &Plain<'_>, rows: &[Plain<'_>]) -> Parsed<Option<Size>> {
    let text = plain.line.text;
    let (Some(sides), Some(last)) = (whole_numbers::<2>(text), rows.last()) else {
        return Ok(None);
    };
    let row = last.cells().values;
    let is_binary = !text.contains(|digit| matches!(digit, '2'..='9'));
    let is_tiny = rows.len() == 1 && row.len() <= 2 && !row.iter().any(|cell| is_run(cell));
    if is_binary && row.len() == 2 && words(text).last().map(str::len) == Some(row[1].len()) {
        return Ok(None);
    } else if is_tiny && sides.contains(&1) && sides.contains(&row.len()) {
        let choice = "a size, or a row; write a size as `# 1 x 2`, or correct the rows";
        return Err(ambiguous(plain.line.number, choice));
    }
    Ok(bare_size(text))
}

/// Reads one or more rows. They must agree in their layout, because a difference may be damage.
pub(super) fn read_rows(block: &[Plain<'_>], labels: Labels) -> Parsed<Vec<Row>> {
    let (first_line, mut rows) = (block[0].line.number, Vec::new());
    let first = entry_cells(block[0].line.text, labels, true);
    let group_lens = |cells: &Cells<'_>| Vec::from_iter(cells.values.iter().map(|cell| cell.len()));
    let (mut has_groups, mut has_leading_zero) = (false, false);
    for plain in block {
        let (line, gap, mut entries) = (plain.line.number, plain.line.gap, Vec::new());
        let cells = entry_cells(plain.line.text, labels, rows.is_empty());
        // Groups such as `1000 110` need spaces between them, and the same lengths in every row.
        let is_grouped = cells.values.len() > 1 && cells.values.iter().any(|cell| is_run(cell));
        let is_regular = || cells.separator == b' ' && group_lens(&cells) == group_lens(&first);
        let allows_runs = !is_grouped || (is_regular() && !plain.line.text.contains('.'));
        if plain.line.text.contains("..") {
            return Err(abridged(line));
        }
        for cell in &cells.values {
            push_cell(&mut entries, cell, allows_runs).ok_or_else(|| not_an_entry(line, cell))?;
            has_leading_zero |= is_grouped && is_run(cell) && cell.starts_with('0');
        }
        if entries.is_empty() || cells.margin != first.margin {
            let is_first = cells.margin < first.margin;
            return Err(not_an_entry(if is_first { first_line } else { line }, ""));
        }
        has_groups |= is_grouped;
        rows.push(Row { line, gap, entries });
    }
    let could_be_row = |cell: &&str| matches!(*cell, "0,0" | "1,0");
    if has_groups && !has_leading_zero {
        let choice = "groups of entries, or numbers; put a space between all entries, or none";
        return Err(ambiguous(first_line, choice));
    } else if block.len() == 1 && first.separator == b';' && first.values.iter().all(could_be_row) {
        let choice = "one row with decimal commas, or several; put the matrix in square brackets";
        return Err(ambiguous(first_line, choice));
    }
    Ok(rows)
}

/// The cells of a row, without its label or the `G =` before a first row.
fn entry_cells(text: &str, labels: Labels, is_first: bool) -> Cells<'_> {
    let parts = match labels {
        Labels::Captions => split_caption(text),
        Labels::None if is_first => assignment(text),
        _ => None,
    };
    let mut cells = Cells::of(parts.map_or(text, |(_, entries)| entries));
    if labels == Labels::Index && !cells.values.is_empty() {
        cells.values.remove(0);
    }
    cells
}
