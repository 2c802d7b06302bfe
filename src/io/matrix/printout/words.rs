//! What a word or a line looks like, whatever surrounds it.

use super::entry::{entry, is_among};
use super::lines::is_spreadsheet_error;

pub(super) const OPENERS: [char; 3] = ['[', '(', '{'];

/// What typing or scanning makes of entries.
pub(super) const LOOK_ALIKES: &str = "01⋅lIO";
const MISSING_VALUES: &str = "nan na n/a <na> none null inf -inf ?";

/// An entry, or what damage leaves in place of one.
pub(crate) fn is_entry_like(cell: &str) -> bool {
    let is_missing = || is_spreadsheet_error(cell) || is_among(MISSING_VALUES, cell);
    entry(cell).is_some() || matches!(cell, "l" | "I" | "O" | "o") || is_missing()
}

/// A label such as `r1`, but not a damaged group of entries such as `l011`.
pub(super) fn is_name(cell: &str) -> bool {
    let is_damaged = is_entry_like(cell) || cell.chars().all(|sign| LOOK_ALIKES.contains(sign));
    cell.starts_with(char::is_alphabetic) && !is_damaged
}

pub(super) fn unquote(cell: &str) -> &str {
    let cell = cell.trim_ascii();
    match cell.as_bytes() {
        [b'"', .., b'"'] | [b'\'', .., b'\''] => cell[1..cell.len() - 1].trim_ascii(),
        _ => cell,
    }
}

/// The two sides of `G = ...` or `G := ...`.
pub(super) fn assignment(text: &str) -> Option<(&str, &str)> {
    let (target, value) = text.trim_start().split_once('=')?;
    let mut words = target.trim_start_matches(['{', '\\']).split_whitespace();
    let is_name = words.next()?.starts_with(char::is_alphabetic)
        && words.clone().count() < 4
        && !words.any(is_entry_like)
        && open_brackets(target) == 0;
    is_name.then_some((target.trim_end_matches([' ', '\t', ':']), value))
}

/// How many more brackets `text` opens than it closes.
pub(super) fn open_brackets(text: &str) -> isize {
    let count = |brackets: [char; 3]| text.matches(brackets).count() as isize;
    count(['[', '(', '{']) - count([']', ')', '}'])
}
