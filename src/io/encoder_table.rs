//! An encoder's table as a file of numbers.

use std::path::Path;

use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::encoding::decode;
use super::file::read_limited;
use crate::error::{Error, Result};
use crate::limits::MAX_TABLE_FILE_BYTES;
use crate::probability::parse_decimal;
use crate::scheme::TableEncoder;

/// No tool prints a whole number of 64 bits with more characters than this.
const MAX_NUMBER_LEN: usize = 80;

/// Reads a [`TableEncoder`] from 2^n whole numbers, as `numpy.savetxt` writes them.
///
/// White space or commas part the numbers, `3.000000e+00` is 3, and `#` starts a comment.
///
/// # Errors
/// [`Error::Io`], [`Error::LimitExceeded`] past [`MAX_TABLE_FILE_BYTES`], those of
/// [`TableEncoder::new`], and [`Error::InvalidArgument`] with the line of an entry that is missing,
/// negative, fractional or not a number.
pub fn read_table(path: impl AsRef<Path>) -> Result<TableEncoder> {
    let bytes = read_limited(path.as_ref(), MAX_TABLE_FILE_BYTES)?;
    if bytes.starts_with(b"\x93NUMPY") {
        let reason = "this is a binary .npy file; write it with `numpy.savetxt`";
        return Err(Error::invalid("table", reason));
    }
    parse_table(&decode(&bytes))
}

fn parse_table(text: &str) -> Result<TableEncoder> {
    let lines = text.trim_start_matches('\u{feff}').lines();
    let (mut entries, mut row_count) = (Vec::new(), 0);
    for (line, number) in lines.flat_map(|line| line.split('\r')).zip(1_usize..) {
        let content = line.split('#').next().unwrap_or_default().trim();
        // A spreadsheet saves a blank row as commas alone.
        if content.chars().all(|character| character == ',') {
            continue;
        }
        row_count += 1;
        for cell in content.split_terminator(',') {
            let missing = cell.trim().is_empty().then_some("");
            for word in cell.split_whitespace().chain(missing) {
                entries.push(entry(word).map_err(|fault| refusal(number, word, fault))?);
                TableEncoder::check_entry_count(entries.len())?;
            }
        }
    }
    if has_index_column(&entries, row_count) {
        let reason = "its first column counts its rows, as an index does; save the messages alone, \
                      one on each line";
        return Err(Error::invalid("table", reason));
    }
    TableEncoder::new(entries)
}

/// Whether two columns seem to be (index, message), which would read as a table of twice the length.
fn has_index_column(entries: &[u64], row_count: usize) -> bool {
    let counts_from = |first: u64| {
        entries
            .iter()
            .step_by(2)
            .copied()
            .eq(first..first + row_count as u64)
    };
    row_count >= 4 && entries.len() == 2 * row_count && (counts_from(0) || counts_from(1))
}

fn entry(word: &str) -> Result<u64, &'static str> {
    let word = word.trim_matches('"');
    if let Ok(entry) = word.parse() {
        return Ok(entry);
    }
    if word.starts_with("00") {
        return Err("seems to follow a decimal comma");
    }
    let size = word.strip_prefix(['+', '-', '−']).unwrap_or(word);
    let fraction = match size.len() {
        0 => return Err("is missing"),
        1..=MAX_NUMBER_LEN => parse_decimal(size).ok().flatten(),
        _ => return Err("is too long"),
    };
    let (numerator, denominator) = fraction.ok_or("is not a number")?;
    let (whole, rest) = numerator.div_rem(&denominator);
    if word.starts_with(['-', '−']) && !numerator.is_zero() {
        return Err("is negative");
    }
    if !rest.is_zero() {
        return Err("is fractional");
    }
    whole.to_u64().ok_or("needs more than 64 bits")
}

fn refusal(line: usize, word: &str, fault: &str) -> Error {
    let start: String = word.chars().take(30).collect();
    let reason = format!(
        "the entry {start:?} on line {line} {fault}; write each message as a whole number from 0 \
         up, and start any other line with #"
    );
    Error::invalid("table", reason)
}
