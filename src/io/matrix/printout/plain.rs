//! A line outside brackets, and how much it resembles a row, even a damaged one.

use super::cells::Cells;
use super::entry::{entry, is_among, is_run, truth_value, whole_number};
use super::lines::Line;
use super::words::{LOOK_ALIKES, OPENERS, is_entry_like, is_name, open_brackets};

const NOTHINGS: &str = "() [ [] {} [[]] none null";

/// So many letters are a word, and not damage.
const WORD_LEN: usize = 3;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Plain<'a> {
    pub(super) line: Line<'a>,
    pub(super) first_cell: &'a str,
    pub(super) cell_count: usize,
    /// pandas prints wider gaps and saves with commas, so its labels do not come in this form.
    pub(super) is_single_spaced: bool,
    /// The entries, sound or damaged, that stand apart from any word.
    entries: usize,
    /// The most entries inside one word. A sum would make a row of the names `c10`, `c11`.
    hidden_entries: usize,
    has_entry_cell: bool,
    /// In letters.
    longest_word: usize,
    /// One value alone, as a console gives in reply to a command: `true`, `3` or `[]`.
    is_reply: bool,
    /// Several values in brackets, such as a permutation or a list of weights.
    is_list: bool,
}

impl<'a> Plain<'a> {
    /// Measures `text`, which is the line without any size that it states.
    pub(super) fn new(line: Line<'a>, text: &'a str) -> Self {
        let (cells, value) = (Cells::of(text), text.trim_matches([' ', '\t', ':']));
        let is_nothing = value.is_empty() || is_among(NOTHINGS, &value.replace(' ', ""));
        let mut plain = Self {
            line,
            first_cell: cells.first(),
            cell_count: cells.values.len(),
            is_single_spaced: cells.separator == b' ' && !value.contains("  "),
            is_reply: is_nothing || is_number(value) || truth_value(value).is_some(),
            is_list: value.starts_with(OPENERS) && open_brackets(value) == 0 && value.contains(','),
            ..Self::default()
        };
        for cell in cells.values {
            if is_entry_like(cell) {
                plain.entries += 1;
                plain.has_entry_cell |= entry(cell).is_some();
            } else if is_run(cell) {
                plain.entries += cell.chars().count();
            } else {
                cell_words(cell, plain.cell_count > 1).for_each(|word| plain.note_word(word));
            }
        }
        plain.is_list &= plain.entries == 0 || value.starts_with('(');
        plain
    }

    fn note_word(&mut self, word: &str) {
        let count = |signs: &str| word.matches(|sign| signs.contains(sign)).count();
        let (len, look_alikes) = (word.chars().count(), count(LOOK_ALIKES));
        let is_damaged_run = 2 * look_alikes > len;
        let hidden = count(if is_damaged_run { LOOK_ALIKES } else { "01" });
        // In a sentence, `0.010` is a time or a rate.
        let is_measurement = word.starts_with("0.") && self.longest_word >= WORD_LEN;
        if look_alikes == len || is_entry_like(word) {
            self.entries += if look_alikes == len { len } else { 1 };
            return;
        } else if hidden > 1 && !is_measurement {
            self.hidden_entries = self.hidden_entries.max(hidden);
        }
        if word.parse::<f64>().is_err() {
            let letters = word.matches(char::is_alphabetic).count();
            self.longest_word = self.longest_word.max(letters);
        }
    }

    pub(super) fn cells(&self) -> Cells<'a> {
        Cells::of(self.line.text)
    }

    pub(super) fn entries_in_comment(&self) -> usize {
        Plain::new(self.line, self.line.comment).entries
    }

    /// Whether skipping the line could lose a row of a matrix with `width` columns.
    pub(super) fn resembles_row(&self, width: usize) -> bool {
        let is_full = self.has_entry_cell && self.cell_count == width;
        let is_laid_out_as_row = is_full || entry(self.first_cell).is_some();
        let is_wordless = self.longest_word < if is_laid_out_as_row { WORD_LEN } else { 1 };
        let entries = self.entries + self.hidden_entries;
        let is_other_list = self.is_list && self.cell_count != width;
        !self.is_reply && ((is_wordless && !is_other_list) || 2 * entries >= width.max(1))
    }
}

/// The most entries on a line of a table. A reply that could be one of its rows stops being one.
pub(super) fn measure_table(lines: &mut [Plain<'_>]) -> usize {
    let others = lines.iter().filter(|plain| !plain.is_reply);
    let widest = others.max_by_key(|plain| plain.entries);
    let row = widest.copied().unwrap_or_default();
    let last_cell = row.cells().values.pop().unwrap_or_default();
    let mut above = Plain::default();
    for plain in lines {
        // A number that counts on from the first cell above it may be the label of a lost row.
        let is_entry_above = above.is_single_spaced && entry(above.first_cell).is_some();
        let next_label = whole_number(above.first_cell).map_or(0, |label| label.saturating_add(1));
        let may_be_label = !is_entry_above && whole_number(plain.first_cell) == Some(next_label);
        let could_be_row = match plain.first_cell {
            cell if is_number(cell) => row.entries < 2 || is_run(last_cell) || may_be_label,
            cell => is_entry_like(cell) && (row.entries < 2 || truth_value(last_cell).is_some()),
        };
        plain.is_reply &= !could_be_row;
        above = *plain;
    }
    row.entries
}

/// The words of a cell. A date or a time is one, and so are `bit 0` and `k=11` among others.
fn cell_words(cell: &str, is_one_of_many: bool) -> impl Iterator<Item = &str> {
    let stem = cell.trim_end_matches(char::is_numeric);
    let is_parameter = stem.ends_with('=') && cell.len() <= stem.len() + 2;
    let name = stem.strip_suffix(if is_parameter { '=' } else { ' ' });
    let name = name.filter(|name| is_one_of_many && is_name(name) && !name.contains(' '));
    let is_separator = |sign| " \t,;=|[](){}\"'".contains(sign);
    let parts = name.unwrap_or(cell).split(is_separator);
    parts.flat_map(|part| if is_date_or_time(part) { "d" } else { part }.split(':'))
}

/// As `2021-10-11`, `11/10/2021` or `10:11:00`.
fn is_date_or_time(word: &str) -> bool {
    match word.as_bytes() {
        [_, _, b':', _, _] | [_, _, b':', _, _, b':', _, _] => true,
        [a, b, _, _, b'-' | b'/', _, _, b'-' | b'/', ..]
        | [_, _, b'.' | b'/', _, _, b'.' | b'/', a, b, _, _] => matches!(&[*a, *b], b"19" | b"20"),
        _ => false,
    }
}

/// A number that is not made of entries.
fn is_number(text: &str) -> bool {
    text.parse().is_ok_and(f64::is_finite) && entry(text).is_none() && !is_run(text)
}
