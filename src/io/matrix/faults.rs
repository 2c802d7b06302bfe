//! The refusals that several steps share.

use super::Parsed;
use super::entry::{split_digits, whole_number};
use crate::error::MatrixFault::{
    Abridged, Ambiguous, Empty, NotBinary, SeveralMatrices, TooLarge, Truncated, Unsupported,
};
use crate::error::MatrixFileError;
use crate::limits::{MAX_MATRIX_NESTING, MAX_MATRIX_SIDE};

const MAX_QUOTED_CHARACTERS: usize = 80;

/// The start of `text`, fit to stand in a message.
pub(super) fn quote(text: &str) -> String {
    let text = text.trim().replace('\n', " ");
    match text.char_indices().nth(MAX_QUOTED_CHARACTERS) {
        Some((end, _)) => format!("`{}` (and more)", &text[..end]),
        None => format!("`{text}`"),
    }
}

pub(super) fn no_matrix() -> MatrixFileError {
    let cause = "there is no matrix: the content is empty, or has no rows of 0 and 1; check that \
                 this is the right file and that saving it worked";
    Empty.at(1, cause)
}

/// Says why `cell` is no entry.
pub(super) fn not_an_entry(line: usize, cell: &str) -> MatrixFileError {
    let cause = match cell {
        "" => "a cell is empty".to_owned(),
        _ if cell.contains("..") => return abridged(line),
        _ => format!("{} is not 0 or 1", quote(cell)),
    };
    let way_out = "a binary matrix needs 0 or 1 in every place, so correct the entry, or start the \
                   line with `#` if it is not a row";
    let is_exponent = cell == "-1" || whole_number(cell).is_some();
    let hint = match is_exponent {
        true => "; if these are the exponents of a quasi-cyclic code, expand the base matrix first",
        false => "",
    };
    NotBinary.at(line, format!("{cause}; {way_out}{hint}"))
}

pub(super) fn abridged(line: usize) -> MatrixFileError {
    let cause = "the printout is abridged with `...`, so entries are missing; save the whole \
                 matrix instead, as `numpy.savetxt`, `to_csv` and `writematrix` do";
    Abridged.at(line, cause)
}

pub(super) fn several_matrices(line: usize) -> MatrixFileError {
    let cause = "a second matrix seems to start here; keep one matrix in a file, and start other \
                 lines with `#`";
    SeveralMatrices.at(line, cause)
}

pub(super) fn expression(line: usize, text: &str) -> MatrixFileError {
    let cause = "may change the matrix, and code is not run; print or save the result, or keep \
                 only the matrix";
    Unsupported.at(line, format!("{} {cause}", quote(text)))
}

/// `choice` gives both readings, then the way out.
pub(super) fn ambiguous(line: usize, choice: &str) -> MatrixFileError {
    Ambiguous.at(line, format!("this is ambiguous: it can be {choice}"))
}

pub(super) fn truncated(line: usize, missing: &str) -> MatrixFileError {
    let cause = format!("the text ends before {missing}, so it seems cut short");
    Truncated.at(line, cause + "; copy or save it again")
}

/// Refuses a count of rows or of columns that no matrix may have.
pub(super) fn check_side(line: usize, side: &str, count: usize) -> Parsed<()> {
    if count > MAX_MATRIX_SIDE {
        let cause = format!("the number of {side} is past the limit of {MAX_MATRIX_SIDE}");
        return Err(TooLarge.at(line, cause + "; use a smaller matrix"));
    }
    Ok(())
}

pub(super) fn check_nesting(line: usize, depth: usize) -> Parsed<()> {
    if depth > MAX_MATRIX_NESTING {
        let cause = format!("the nesting of brackets is past the limit of {MAX_MATRIX_NESTING}");
        return Err(TooLarge.at(line, cause + "; a matrix needs only two levels"));
    }
    Ok(())
}

/// Refuses `GF(3)`, `GF(2^4)` and the like.
pub(super) fn check_field(line: usize, text: &str) -> Parsed<()> {
    for start in ["GF(", "FiniteField(", "Z(", "order=", "Field of size "] {
        for (order, rest) in text.split(start).skip(1).map(split_digits) {
            let is_power = rest.starts_with(['^', '*']) && !rest.starts_with("^1)");
            if !order.is_empty() && (order != "2" || is_power) {
                return Err(other_field(line, text));
            }
        }
    }
    Ok(())
}

pub(super) fn other_field(line: usize, text: &str) -> MatrixFileError {
    let cause = "names a field other than GF(2); give a binary matrix";
    NotBinary.at(line, format!("{} {cause}", quote(text)))
}
