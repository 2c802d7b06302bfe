//! Deciding whether the first row and the first column of a table hold labels or entries.
//!
//! The header decides if it can, and otherwise the labels themselves. Labels that could be entries
//! need a stated size.

use super::Parsed;
use super::cells::Cells;
use super::entry::{entry, is_among, is_run, whole_number};
use super::faults::ambiguous;
use super::lines::Line;
use super::plain::Plain;
use super::stated::Stated;
use super::words::{is_entry_like, is_name};
use crate::error::MatrixFault::{Ragged, Unsupported};
use crate::support::pair::Pair;

const INDEX_NAMES: &str = "index idx id row no nr unnamed";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Labels {
    None,
    /// The first cell of each row.
    Index,
    /// What precedes a colon in each row.
    Captions,
}

/// What stands above the rows.
#[derive(Debug, Default)]
pub(super) struct Front<'a> {
    /// Column numbers, or else the last line of text, which may name the columns or be a title.
    pub(super) header: Option<Line<'a>>,
    pub(super) is_numbered: bool,
    pub(super) has_size: bool,
}

/// The labels of one or more `rows`, and the rows without a header found among them.
pub(super) fn find<'a>(
    front: &Front<'_>,
    rows: &'a [Plain<'a>],
    stated: &Stated<'_>,
) -> Parsed<(Labels, &'a [Plain<'a>])> {
    let captions = rows.iter().map(|row| Some(split_caption(row.line.text)?.0));
    if captions.collect::<Option<_>>().is_some_and(are_distinct) {
        return Ok((Labels::Captions, rows));
    } else if let Some(header) = front.header
        && let Some(labels) = by_header(header, front.is_numbered, rows)?
    {
        if front.is_numbered && labels == Labels::Index {
            check_blank_name(header, rows, stated)?;
        }
        return Ok((labels, rows));
    } else if has_index(rows, stated)? {
        return Ok((Labels::Index, rows));
    }
    let shapes = [[rows.len() - 1, 2], [rows.len(), 2]];
    let is_header = rows[0].cells().values == ["0", "1"]
        && !(rows[0].is_single_spaced || stated.is_unlabelled || front.has_size)
        && settle(&rows[0], "a header, or a first row", shapes, stated)?;
    Ok((Labels::None, &rows[usize::from(is_header)..]))
}

/// Above named rows, the header `,0,1` may be a row whose name is blank.
fn check_blank_name(header: Line<'_>, rows: &[Plain<'_>], stated: &Stated<'_>) -> Parsed<()> {
    let numbers = Cells::of(header.text).values;
    let may_be_row = numbers.iter().all(|cell| entry(cell).is_some());
    let has_names = rows
        .iter()
        .any(|row| whole_number(row.first_cell).is_none());
    if may_be_row && has_names && stated.count(0).is_none() {
        let choice = format!(
            "a header, or a row with a blank name; add the line `# {} x {}` for the first, or \
             name the row",
            rows.len(),
            numbers.len()
        );
        return Err(ambiguous(header.number, &choice));
    }
    Ok(())
}

/// A header beside the first row below it.
struct Header<'a> {
    line: Line<'a>,
    is_numbered: bool,
    names: Cells<'a>,
    row: &'a Plain<'a>,
    cells: Cells<'a>,
}

fn by_header(line: Line<'_>, is_numbered: bool, rows: &[Plain<'_>]) -> Parsed<Option<Labels>> {
    let header = Header {
        line,
        is_numbered,
        names: Cells::of(line.text),
        row: &rows[0],
        cells: rows[0].cells(),
    };
    if header.names.margin > header.cells.margin && header.names.first().starts_with("Unnamed:") {
        let cause = "the table has two index columns; remove the column `Unnamed: 0`";
        return Err(Unsupported.at(line.number, cause));
    }
    let column = first_column(rows);
    if header.has_corner(&column) && are_distinct(column.clone()) {
        Ok(Some(Labels::Index))
    } else if header.names_every_column(&column) {
        Ok(Some(Labels::None))
    } else {
        header.refuse_unless_title().map(|()| None)
    }
}

impl Header<'_> {
    /// The cells in the header, and in the row.
    fn widths(&self) -> (usize, usize) {
        (self.names.values.len(), self.cells.values.len())
    }

    fn has_word_before_numbers(&self) -> bool {
        self.is_numbered && whole_number(self.names.first()).is_none()
    }

    /// The corner above an index is left empty, or holds a name for it.
    fn has_corner(&self, column: &[&str]) -> bool {
        let (count, width) = self.widths();
        let is_title = count == 1 && !self.is_numbered && self.names.margin == self.cells.margin;
        let stands_clear =
            is_set_in(self.line, self.row) || (self.is_numbered && are_counted(column));
        let is_empty = count + 1 == width && stands_clear && !is_title;
        let corner = self.names.first().trim_end_matches(": 0");
        let is_named = self.has_word_before_numbers() || is_among(INDEX_NAMES, corner);
        width > 1 && (is_empty || (count == width && is_named))
    }

    fn names_every_column(&self, column: &[&str]) -> bool {
        let (count, width) = self.widths();
        let is_full = count == width || (width == 1 && count == self.row.first_cell.len());
        let has_entries = column.iter().all(|cell| entry(cell).is_some());
        let is_named =
            count > 1 && are_alike(self.names.first(), self.names.values[1]) && has_entries;
        is_full && !self.has_word_before_numbers() && (self.is_numbered || is_named)
    }

    /// A header that does not fit may show that the rows have lost cells.
    fn refuse_unless_title(&self) -> Parsed<()> {
        let ((count, width), separator) = (self.widths(), self.cells.separator);
        let is_padded = self.cells.margin > 0 || self.row.line.text.ends_with([',', ';', '"']);
        let has_empty_cells = separator == b'\t' || (is_padded && separator != b' ');
        let is_wider = count > width && self.names.separator == separator;
        if self.is_numbered || (is_wider && has_empty_cells) {
            let cause = format!("this row has {width} cells, but the header has {count}");
            return Err(Ragged.at(self.row.line.number, cause + "; correct one of them"));
        }
        Ok(())
    }
}

/// Whether the first column itself shows that it is an index.
fn has_index(rows: &[Plain<'_>], stated: &Stated<'_>) -> Parsed<bool> {
    let (row, column) = (&rows[0], first_column(rows));
    let (label, rest) = row.line.text.split_once('|').unwrap_or_default();
    let is_barred = label.trim() == row.first_cell && !rest.contains('|');
    let (width, is_set_apart) = match &row.cells().values[..] {
        [] | [_] => return Ok(false),
        [_, run] if is_run(run) => (run.chars().count(), true),
        [_, entries @ ..] => (entries.len(), is_barred || !row.is_single_spaced),
    };
    let shapes = [[rows.len(), width], [rows.len(), width + 1]];
    let settle = || settle(row, "an index column, or one of entries", shapes, stated);
    match column[..] {
        [_, _, ..] if column.iter().all(|cell| is_name(cell)) => Ok(are_distinct(column)),
        [_, _, _, ..] => Ok(are_counted(&column)),
        ["1", "2"] => settle(),
        ["0"] | ["0", "1"] if is_set_apart && !stated.is_unlabelled => settle(),
        _ => Ok(false),
    }
}

/// Whether the stated sizes pick the first of two `readings`, which give these shapes.
fn settle(row: &Plain, readings: &str, shapes: [[usize; 2]; 2], stated: &Stated) -> Parsed<bool> {
    if shapes.iter().all(|&shape| stated.allows(shape)) {
        let [first, second] = shapes.map_both(|[rows, columns]| format!("`# {rows} x {columns}`"));
        let choice = format!("{readings}; add the line {first} for the first, or {second}");
        return Err(ambiguous(row.line.number, &choice));
    }
    Ok(stated.allows(shapes[0]))
}

/// Splits `row 1: 1 0 1` at its colon.
pub(super) fn split_caption(text: &str) -> Option<(&str, &str)> {
    let (label, entries) = text.split_once(':')?;
    let is_label = match label.split_whitespace().take(3).collect::<Vec<_>>()[..] {
        [word] if word.len() > 2 && word.starts_with('0') => !is_run(word),
        [word] => !word.contains([',', ';']),
        [word, _] => !is_entry_like(word) && word.starts_with(char::is_alphabetic),
        _ => false,
    };
    is_label.then_some((label, entries))
}

/// Whether the line is surely column numbers, after any name for the index.
pub(super) fn numbers_columns(plain: &Plain<'_>, below: &[Plain<'_>]) -> bool {
    let cells = plain.cells();
    let has_corner = cells.first().contains(char::is_alphabetic) && entry(cells.first()).is_none();
    let numbers = &cells.values[usize::from(has_corner)..];
    // One or two numbers could be entries, unless they stand clear of an index.
    let rows = &below[..below.len().min(3)];
    let index = first_column(rows);
    let is_other_name =
        |label: &&str| is_name(label) && !label.contains(':') && !are_alike(cells.first(), label);
    let is_index = index.iter().all(is_other_name) || (are_counted(&index) && index != ["1"]);
    let stands_clear = |row: &Plain<'_>| {
        row.cell_count == numbers.len() + 1 && (has_corner || is_set_in(plain.line, row))
    };
    let are_enough = rows.len() >= if has_corner { 3 } else { 1 };
    let is_sure = numbers.len() > 2 || (is_index && are_enough && rows.iter().all(stands_clear));
    is_sure && !numbers.is_empty() && are_counted(numbers)
}

/// Whether the header starts to the right of the row's first cell.
fn is_set_in(header: Line<'_>, row: &Plain<'_>) -> bool {
    let indentation = |text: &str| text.len() - text.trim_start_matches([' ', '\t', '|']).len();
    Cells::of(header.text).margin > row.cells().margin
        || (indentation(header.text) > indentation(row.line.text) && !row.is_single_spaced)
}

fn first_column<'a>(rows: &[Plain<'a>]) -> Vec<&'a str> {
    rows.iter().map(|row| row.first_cell).collect()
}

/// Whether `cells` count up from 0 or from 1.
fn are_counted(cells: &[&str]) -> bool {
    counts_from(0, cells) || counts_from(1, cells)
}

pub(super) fn counts_from(first: usize, cells: &[&str]) -> bool {
    let mut numbered = (first..).zip(cells);
    numbered.all(|(number, cell)| *cell == number.to_string())
}

fn are_distinct(mut labels: Vec<&str>) -> bool {
    crate::support::sorting::sort_by_key(&mut labels, |&label| label);
    labels.windows(2).all(|pair| pair[0] != pair[1])
}

/// As `c0` and `c1`, or `a` and `b`.
fn are_alike(left: &str, right: &str) -> bool {
    match [left, right].map_both(|name| name.trim_end_matches(char::is_numeric).as_bytes()) {
        [[left], [right]] if left + 1 == *right => true,
        [left, right] => left == right,
    }
}
