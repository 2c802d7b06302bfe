//! From the bytes of a table file to rows of numbers.

use std::str::{Split, SplitTerminator, SplitWhitespace};

use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::refusal;
use crate::error::Result;
use crate::io::encoding::decode;
use crate::io::matrix::{binary_format, is_entry_like, is_spreadsheet_error, unwrap_list};
use crate::probability::parse_decimal;

/// No tool prints a whole number of 64 bits with more characters than this.
const MAX_NUMBER_LEN: usize = 80;
const NOT_A_NUMBER: &str = "is not a number";

/// The text of a file, in which every line keeps its number.
pub(super) fn without_comments(bytes: &[u8]) -> Result<String> {
    if let Some((name, _)) = binary_format(bytes) {
        return Err(refusal(format!(
            "this is {name}; save the table as plain text, as `numpy.savetxt` does"
        )));
    }
    let text = decode(bytes);
    let mut content = String::with_capacity(text.len());
    let lines = text.trim_start_matches('\u{feff}').lines();
    for line in lines.flat_map(|line| line.split('\r')) {
        let mut marks = line.match_indices('#').map(|(offset, _)| offset);
        let comment = marks.find(|&offset| !is_spreadsheet_error(&line[offset..]));
        // Excel takes its separator from such a line.
        if !line.trim_start_matches('"').starts_with("sep=") {
            content.push_str(&line[..comment.unwrap_or(line.len())]);
        }
        content.push('\n');
    }
    Ok(content)
}

pub(super) struct Sheet<'a> {
    text: &'a str,
    /// The text inside any brackets.
    body: &'a str,
    row_ends: &'static [char],
    /// What may stand between rows, or fills a blank one.
    padding: &'static [char],
}

impl<'a> Sheet<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        let last_line = text.trim_end().rsplit('\n').next().unwrap_or_default();
        let (body, row_ends, padding): (_, &[_], &[_]) = if !last_line.contains([']', '}', ')']) {
            (text, &['\n'], &[])
        } else if let Some(list) = unwrap_list(text) {
            match list.trim_start().starts_with(['[', '{', '(']) {
                true => (
                    list,
                    &[']', '}', ')'],
                    &['[', '{', '(', ',', ' ', '\t', '\n'],
                ),
                false => (list, &[';', '\n'], &[]),
            }
        } else {
            return Err(refusal(
                "its brackets are not one whole list, or the text around them may change it; keep \
                 only the messages",
            ));
        };
        Ok(Self {
            text,
            body,
            row_ends,
            padding,
        })
    }

    /// The rows that are not blank. A spreadsheet saves a blank row as its separators.
    pub(super) fn rows(&self) -> impl Iterator<Item = &'a str> + Clone {
        Rows {
            rest: self.body.split(self.row_ends),
            padding: self.padding,
        }
    }

    /// The line on which `part`, a slice of the text, starts.
    pub(super) fn line(&self, part: &str) -> usize {
        let offset = part.as_ptr().addr() - self.text.as_ptr().addr();
        1 + self.text[..offset].matches('\n').count()
    }

    pub(super) fn number(&self, cell: &str) -> Result<u64> {
        whole_number(cell).map_err(|fault| {
            let (start, line) = (String::from_iter(cell.chars().take(30)), self.line(cell));
            let header =
                (self.rows().next()).filter(|row| has_names(row) && self.line(row) == line);
            let way_out = match header {
                Some(_) => "if that line is a header, start it with # or state the table's lengths",
                None => {
                    "write each message as a whole number from 0 up, and start any other line \
                         with #"
                }
            };
            refusal(format!(
                "the entry {start:?} on line {line} {fault}; {way_out}"
            ))
        })
    }
}

#[derive(Clone)]
struct Rows<'a> {
    rest: Split<'a, &'static [char]>,
    padding: &'static [char],
}

impl<'a> Iterator for Rows<'a> {
    type Item = &'a str;

    #[inline(never)]
    fn next(&mut self) -> Option<&'a str> {
        loop {
            let row = self.rest.next()?.trim_start_matches(self.padding).trim();
            if !row.chars().all(|sign| matches!(sign, ',' | ';')) {
                return Some(row);
            }
        }
    }
}

/// The cells of a row, empty ones included. Between semicolons, a comma is a decimal comma.
pub(super) fn cells(row: &str) -> Cells<'_> {
    let row = row.strip_suffix(';').unwrap_or(row);
    let separator = if row.contains(';') { ';' } else { ',' };
    Cells {
        fields: row.split_terminator(separator),
        words: "".split_whitespace(),
    }
}

#[derive(Clone)]
pub(super) struct Cells<'a> {
    fields: SplitTerminator<'a, char>,
    /// What is left of the field in hand.
    words: SplitWhitespace<'a>,
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a str;

    #[inline(never)]
    fn next(&mut self) -> Option<&'a str> {
        if let Some(word) = self.words.next() {
            return Some(word.trim_matches('"'));
        }
        let field = self.fields.next()?;
        self.words = field.split_whitespace();
        Some(self.words.next().unwrap_or(field.trim()).trim_matches('"'))
    }
}

/// Whether the row has an empty corner or a word, and so may be a header. A damaged cell such as
/// `nan` is no word.
pub(super) fn has_names(row: &str) -> bool {
    let is_name = |cell| whole_number(cell) == Err(NOT_A_NUMBER) && !is_entry_like(cell);
    let is_list = row.starts_with(['[', '{']) || row.contains("...");
    !is_list && (cells(row).next() == Some("") || cells(row).any(is_name))
}

/// Whether the row gives the size of a vector of `len` numbers, as Octave does above integers.
pub(super) fn is_size(row: &str, len: usize) -> bool {
    cells(row).filter(|&side| side != "1").eq([len.to_string()])
}

pub(super) fn whole_number(cell: &str) -> Result<u64, &'static str> {
    if let Ok(number) = cell.parse() {
        return Ok(number);
    }
    if cell.starts_with("00") {
        return Err("seems to follow a decimal comma");
    }
    let size = cell.strip_prefix(['+', '-', '−']).unwrap_or(cell);
    let fraction = match size.len() {
        0 => return Err("is missing"),
        _ if size == "..." => return Err("stands for entries that were left out"),
        1..=MAX_NUMBER_LEN => parse_decimal(size).ok().flatten(),
        _ => return Err("is too long"),
    };
    let (numerator, denominator) = fraction.ok_or(NOT_A_NUMBER)?;
    let (whole, rest) = numerator.div_rem(&denominator);
    if cell.starts_with(['-', '−']) && !numerator.is_zero() {
        return Err("is negative");
    }
    if !rest.is_zero() {
        return Err("is fractional");
    }
    whole.to_u64().ok_or("needs more than 64 bits")
}

/// Whether `numbers` count up from 0 or from 1, as an index does.
pub(super) fn count_up(mut numbers: impl Iterator<Item = u64>) -> bool {
    let first = numbers.next().filter(|&first| first <= 1);
    first.is_some_and(|first| numbers.zip(first + 1..).all(|(found, next)| found == next))
}
