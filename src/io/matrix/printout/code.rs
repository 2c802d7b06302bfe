//! Text around a matrix that could alter it, or that shows it to be no dense binary matrix.

use super::entry::entry;
use super::faults::{check_field, expression, not_an_entry, quote, several_matrices};
use super::lines::Line;
use super::plain::Plain;
use super::rows::Row;
use super::stated::Stated;
use super::words::{OPENERS, assignment, open_brackets};
use super::{Parsed, size};
use crate::error::MatrixFault::{Malformed, Unsupported};

/// Refuses the caption of a matrix over another field, and `(1,2)  1` from a sparse printout.
pub(super) fn check_caption(line: Line<'_>, states_size: bool) -> Parsed<()> {
    let text = line.text.trim_start();
    if text.contains(") array") || text.contains("matrix over") {
        check_field(line.number, text)?;
    } else if let Some((_, field)) = text.rsplit_once(" over ").filter(|_| states_size) {
        check_field(
            line.number,
            field.split_inclusive(')').next().unwrap_or(field),
        )?;
    }
    if let Some((place, value)) = text.strip_prefix('(').and_then(|rest| rest.split_once(')'))
        && place.matches(',').count() == 1
        && entry(value.trim_start_matches([' ', '\t', '-', '>'])).is_some()
    {
        let cause = "is from the printout of a sparse matrix, which may leave out entries or the \
                     size; print `full(H)` or `H.toarray()`, or save it as Matrix Market";
        return Err(Unsupported.at(line.number, format!("{} {cause}", quote(text))));
    }
    Ok(())
}

/// Refuses entries that are assigned to a part of a variable. `above` are lines that may make it.
pub(super) fn check_target(line: Line<'_>, above: &[Plain<'_>]) -> Parsed<()> {
    match assignment(line.text) {
        Some((target, value)) if is_part(target, value, above) => {
            let cause = "is only a part of a matrix, and code is not run; print or save the whole";
            Err(Unsupported.at(line.number, format!("{} {cause}", quote(target))))
        }
        _ => Ok(()),
    }
}

/// As `G(:,3:4)` and `G[0]`, but not `int G[2][3]`, `Out[1]`, `codes["a"]` or the title `H(7,4)`.
pub(super) fn is_part(target: &str, value: &str, above: &[Plain<'_>]) -> bool {
    let (name, subscript) = target.split_at(target.find(OPENERS).unwrap_or(target.len()));
    let name = name.trim_end();
    let is_variable = !name.contains([' ', '\t', ':'])
        && !name.ends_with(['_', '^'])
        && !matches!(name, "In" | "Out");
    let is_key = subscript.contains(['"', '\'']) || subscript.starts_with("(:,:,");
    if !is_variable || is_key || !subscript.ends_with([']', ')', '}']) {
        return false;
    }
    let is_made_above = || {
        let mut assignments = above.iter().filter_map(|plain| assignment(plain.line.text));
        assignments.any(|(target, _)| target == name)
    };
    match subscript.split_at(1) {
        // A plain index may pick a whole matrix from a list of them.
        ("[", index) => {
            let is_slice = index.starts_with('[') || index.contains([':', '.', ';', '(']);
            let is_one_row = open_brackets(value) == 0
                && value.matches(['[', '{']).count() == 1
                && !value.trim_end_matches(';').contains(';');
            is_slice || is_one_row || is_made_above()
        }
        ("(", index) => index.contains([':', '[']) || is_made_above(),
        (_, index) => index.starts_with('['),
    }
}

/// Makes sure that the plain lines around the `rows` of brackets can be skipped. `name` is that of
/// their variable, or empty.
pub(super) fn check_around_brackets<'a>(
    lines: &[Plain<'a>],
    rows: &[Row],
    name: &str,
    stated: &mut Stated<'a>,
) -> Parsed<()> {
    let width = rows.first().map_or(0, |row| row.entries.len());

    for plain in lines {
        let (line, text) = (plain.line.number, plain.line.text.trim_start());
        let rows_above = rows.partition_point(|row| row.line < line);
        let alters = match rows_above {
            0 => leaves_operand(text),
            _ => reassigns(text) || goes_on_with(text, name),
        };
        let is_row = plain.resembles_row(width);
        if text == "." {
            // The full stop of a sentence in TeX.
        } else if let Some(size) = size::bare_size(text) {
            stated.add(line, text, size)?;
        } else if is_row && (text.contains("...") || text.starts_with(OPENERS)) {
            return Err(not_an_entry(line, text));
        } else if alters {
            return Err(expression(line, text));
        } else if is_row {
            let cause = "looks like a row, but stands outside the brackets; keep one matrix in a \
                         file, and start other lines with `#`";
            return Err(Malformed.at(line, format!("{} {cause}", quote(text))));
        } else if (1..rows.len()).contains(&rows_above) {
            return Err(several_matrices(rows[rows_above].line));
        }
    }
    Ok(())
}

/// As `G = 1 -`.
fn leaves_operand(text: &str) -> bool {
    let (_, value) = assignment(text).unwrap_or_default();
    value.ends_with(['*', '+', '-', '@', '⋅']) && value.contains(char::is_alphanumeric)
}

/// As `G = G'`, which changes what was printed above it.
pub(super) fn reassigns(text: &str) -> bool {
    assignment(text).is_some_and(|(target, value)| uses(value, target).next().is_some())
}

/// Whether a line below source code may continue it, or change its variable.
fn goes_on_with(text: &str, name: &str) -> bool {
    let mut uses = uses(text, name);
    match assignment(text) {
        // As `G[0] = v`, `G += H` and `H = null(G)`.
        Some((target, _)) => !target.ends_with(char::is_alphanumeric) || uses.next().is_some(),
        None => text.starts_with(|sign| ".*'^+@)]}".contains(sign)) || uses.any(may_change),
    }
}

/// As `G.reverse()`, `del G[0]`, `Add(G, v)`, `reverse!(G)` and `~G`.
fn may_change((before, after): (&str, &str)) -> bool {
    let is_method = after.starts_with('.') && after[1..].starts_with(char::is_alphabetic);
    let is_argument = before.ends_with("!(") || (before.ends_with('(') && after.starts_with(','));
    is_method || is_argument || after.starts_with('[') || before.ends_with('~')
}

/// The text before and after each use of the variable `name`.
fn uses<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    let is_in_name = |sign: char| sign.is_alphanumeric() || sign == '_';
    text.match_indices(name).filter_map(move |(start, _)| {
        let (before, after) = (&text[..start], &text[start + name.len()..]);
        let is_whole = !before.ends_with(is_in_name) && !after.starts_with(is_in_name);
        (is_whole && !name.is_empty()).then_some((before, after))
    })
}
