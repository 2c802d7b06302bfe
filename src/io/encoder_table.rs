//! An encoder's table as a file of numbers.
//!
//! `sheet` cuts the text into rows of numbers. If the caller states the table's lengths, `layout`
//! finds the messages in those rows. If not, each number is a message, and `doubts` looks for signs
//! that the numbers mean something else.

mod doubts;
mod layout;
mod sheet;

use std::path::Path;

use super::file::read_limited;
use crate::error::{Error, Result};
use crate::limits::MAX_TABLE_FILE_BYTES;
use crate::scheme::TableEncoder;
use doubts::Grid;
use sheet::Sheet;

/// Reads a [`TableEncoder`] from a file of 2^n whole numbers, as `numpy.savetxt` writes them.
///
/// White space, commas or semicolons part the numbers, which may stand in brackets. `3.000000e+00`
/// is 3, and `#` starts a comment. The lengths follow from the numbers, so prefer
/// [`read_table_encoder_as`] if you know them: it checks them, and reads more layouts.
///
/// # Errors
/// [`Error::Io`], [`Error::LimitExceeded`] past [`MAX_TABLE_FILE_BYTES`], those of
/// [`TableEncoder::new`], and [`Error::InvalidArgument`] with the line of an entry that is missing,
/// negative, fractional or not a number. A file with a header or an index is refused too, and so
/// is one with two readings, such as one that may have a column for each bit.
pub fn read_table_encoder(path: impl AsRef<Path>) -> Result<TableEncoder> {
    let grid = read_grid(path.as_ref())?;
    match grid.second_reading() {
        Some(reading) => Err(grid.ambiguous(&reading)),
        None => grid.into_table(),
    }
}

/// Reads a [`TableEncoder`] that reads `source_len` bits and sends `message_len`.
///
/// The file holds one number for each message, as for [`read_table_encoder`]. Or it has one row
/// for each message, with a column for each bit, or with a single 1 in the message's column. It may
/// have one header line and a first column of indices. Messages from 1 to 2^`message_len` are taken
/// to count from 1.
///
/// ```
/// use hypocode::io::{read_table_encoder, read_table_encoder_as};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("table.txt");
/// std::fs::write(&path, "0 0\n1 0\n1 0\n1 1\n")?;
/// assert_eq!(read_table_encoder_as(&path, 2, 2)?.entries(), [0, 1, 1, 3]);
/// assert_eq!(read_table_encoder_as(&path, 3, 1)?.entries(), [0, 0, 1, 0, 1, 0, 1, 1]);
/// assert!(read_table_encoder(&path).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Io`], [`Error::LimitExceeded`] past [`MAX_TABLE_FILE_BYTES`], those of
/// [`TableEncoder::from_fn`], and [`Error::InvalidArgument`] if an entry is no whole number or the
/// file does not fit the lengths.
pub fn read_table_encoder_as(
    path: impl AsRef<Path>,
    source_len: usize,
    message_len: usize,
) -> Result<TableEncoder> {
    layout::read(&read_text(path.as_ref())?, source_len, message_len)
}

/// As [`read_table_encoder`], but where a file has two readings, each number is a message.
///
/// # Errors
/// The others of [`read_table_encoder`].
#[deprecated(
    note = "it takes a file with a column for each bit for a longer table of one-bit messages; \
            use `read_table_encoder_as` or `read_table_encoder`"
)]
pub fn read_table(path: impl AsRef<Path>) -> Result<TableEncoder> {
    read_grid(path.as_ref())?.into_table()
}

fn read_text(path: &Path) -> Result<String> {
    sheet::without_comments(&read_limited(path, MAX_TABLE_FILE_BYTES)?)
}

fn read_grid(path: &Path) -> Result<Grid> {
    Grid::read(&Sheet::new(&read_text(path)?)?)
}

fn refusal(reason: impl Into<String>) -> Error {
    Error::invalid("table", reason.into())
}
