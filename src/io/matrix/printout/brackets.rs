//! Finds and gathers the lines of a matrix in brackets.

use super::Parsed;
use super::entry::{entry, is_run};
use super::faults::{check_nesting, check_side, expression, several_matrices};
use super::lines::{Gap, Line, Lines};
use super::words::{OPENERS, assignment, open_brackets};
use crate::limits::MAX_MATRIX_NESTING;

/// Whether a matrix may start in `text`: it breaks off inside brackets, or most words of its first
/// list are entries.
pub(super) fn start_on(text: &str) -> bool {
    let text = assignment(text).map_or(text, |(_, value)| value).trim();
    let last_sign = text.trim_end_matches([' ', '.']).chars().last();
    let breaks_off = last_sign.is_some_and(|sign| "[({,".contains(sign)) && open_brackets(text) > 0;
    // TeX, a code in Magma and an empty array of NumPy show themselves without their entries.
    let marks = [["{{", "},{"], ["Code<", ","], ["[]", "shape=("]];
    let has_both = |pair: &[&str; 2]| pair.iter().all(|mark| text.contains(mark));
    if breaks_off || marks.iter().any(has_both) {
        return true;
    }
    // Parentheses in a sentence hold no row.
    let (inside, closers) = match text.split_once(['[', '{']) {
        Some((_, inside)) => (inside, [']', '}']),
        None => (text.strip_prefix('(').unwrap_or(""), [')'; 2]),
    };
    let (nest, after) = inside.split_once(closers).unwrap_or((inside, ""));
    let list = nest.rsplit(['[', '{']).next().unwrap_or_default();
    let entries = list_words(list).filter(|word| is_entries(word)).count();
    // `[1]` beside other words is a reference.
    let is_alone = text.starts_with(['[', '{']) && !after.contains(char::is_alphanumeric);
    let is_reference = nest.len() < 3 && !nest.starts_with(OPENERS) && nest != inside && !is_alone;
    2 * entries > list_words(list).count() && !is_reference
}

/// In a tuple, the word may have a parenthesis too many or too few.
fn is_entries(word: &str) -> bool {
    let bare = word.trim_matches(['"', '\'', '(', ')']);
    let is_entry = entry(bare).or(entry(&format!("{bare})"))).is_some();
    is_entry || word == "..." || (is_run(bare) && word.len() > 3)
}

/// If the brackets that `text` leaves open hold words but no entries, the lines after them.
pub(super) fn skip_words<'a>(mut text: &'a str, mut below: Lines<'a>) -> Option<Lines<'a>> {
    let (mut depth, mut has_letters) = (open_brackets(text), text.contains(char::is_alphabetic));
    let is_bracket = |sign| "[]{}".contains(sign);
    let has_entries = |text: &str| text.split(is_bracket).flat_map(list_words).any(is_entries);
    while (1..=MAX_MATRIX_NESTING as isize).contains(&depth) && !has_entries(text) {
        text = below.next_text()?.text;
        depth += open_brackets(text);
        has_letters |= text.contains(char::is_alphabetic);
        if depth == 0 && has_letters && !has_entries(text) {
            return Some(below);
        }
    }
    None
}

/// Sage draws its subdivisions with bars.
pub(super) fn list_words(list: &str) -> impl Iterator<Item = &str> {
    let words = list.split([' ', '\t', '\n', ',', ';', '|']);
    words.filter(|word| !word.is_empty())
}

#[derive(Debug, Default)]
pub(super) struct Bracketed<'a> {
    /// The variable that the matrix is assigned to, or empty.
    pub(super) name: &'a str,
    pub(super) first: Line<'a>,
    pub(super) text: String,
    /// The first line that ends in `...`, which continues it in MATLAB and abridges it in NumPy.
    pub(super) continued_line: Option<usize>,
    /// The offset in `text` of each line, and its number and gap.
    starts: Vec<(u32, u32, Gap)>,
    depth: isize,
    /// How often brackets have started.
    count: usize,
    has_angles: bool,
}

impl<'a> Bracketed<'a> {
    pub(super) fn is_open(&self) -> bool {
        self.depth > 0
    }

    /// Adds a line. Brackets that start after the first must be a bare row.
    pub(super) fn push(&mut self, mut line: Line<'a>) -> Parsed<()> {
        // A `//` that starts a comment is gone by now.
        if line.text.contains("//") {
            return Err(expression(line.number, line.text));
        } else if self.text.is_empty() {
            self.first = line;
        }
        self.count += usize::from(!self.is_open());
        check_side(line.number, "rows", self.count)?;
        if self.is_open() {
            // Only a gap between bare rows can part two matrices.
            line.gap = Gap::None;
        } else if !self.text.is_empty() && !line.text.trim_start().starts_with(OPENERS) {
            return Err(several_matrices(line.number));
        } else if let Some((target, value)) = assignment(line.text) {
            if target.ends_with(['+', '-', '*', '^', '|', '&', '@']) {
                return Err(expression(line.number, line.text));
            }
            let untyped = target.split(':').next().unwrap_or(target);
            self.name = untyped.split_whitespace().last().unwrap_or(target);
            line.text = value;
        }
        let (offset, number) = (self.text.len() as u32, line.number as u32);
        self.starts.push((offset, number, line.gap));
        let text = self.respell(line.text);
        self.depth += open_brackets(&text);
        match text.strip_suffix("...") {
            Some(start) if !start.trim().is_empty() => {
                self.continued_line.get_or_insert(line.number);
                self.text.extend([start, " "]);
            }
            _ => self.text.extend([&text, "\n"]),
        }
        check_nesting(line.number, self.depth.max(0) as usize)
    }

    /// Writes what some tools have in their brackets as the others do.
    fn respell(&mut self, text: &str) -> String {
        let mut text = text.replace(", order=2)", ")");
        if let Some((before, after)) = text.split_once("shape=[") {
            text = format!("{before}shape=({}", after.replacen(']', ")", 1));
        }
        // Magma gives a code as `LinearCode<GF(2), 3 | rows>`.
        self.has_angles |= text.contains("Code<") || text.contains("sub<");
        if self.has_angles {
            text = text.replace("sub<", "Code(").replace('<', "(");
            text = text.replace('|', ",[").replace('>', "])");
        }
        text
    }

    /// Where `part`, a slice of the text, starts.
    pub(super) fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.text.as_ptr().addr()
    }

    /// The number and the gap of the line on which `part` starts.
    pub(super) fn place(&self, part: &str) -> (usize, Gap) {
        let offset = self.offset(part) as u32;
        let (_, line, gap) = self.starts[self.starts.partition_point(|at| at.0 <= offset) - 1];
        (line as usize, gap)
    }

    pub(super) fn line(&self, part: &str) -> usize {
        self.place(part).0
    }

    pub(super) fn last_line(&self) -> usize {
        self.line(&self.text[self.text.len()..])
    }
}
