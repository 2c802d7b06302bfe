//! Finds the messages of a table whose lengths are stated.

use super::refusal;
use super::sheet::{Sheet, cells, count_up, has_names, is_size, whole_number};
use crate::error::Result;
use crate::io::matrix::is_run;
use crate::limits::{MAX_TABLE_SOURCE_LEN, check_limit};
use crate::scheme::TableEncoder;

pub(super) fn read(text: &str, source_len: usize, message_len: usize) -> Result<TableEncoder> {
    let what = "the number of bits that a table reads";
    check_limit(
        what,
        source_len,
        MAX_TABLE_SOURCE_LEN,
        "check the stated lengths",
    )?;
    if source_len == 0 || !(1..=64).contains(&message_len) {
        return Err(refusal(format!(
            "it cannot go from {source_len} bits to {message_len}; a table reads at least 1 bit, \
             and sends 1 to 64"
        )));
    }
    let (sheet, word_count) = (Sheet::new(text)?, 1_usize << source_len);
    let has_header = starts_with_header(&sheet, word_count);
    let rows = sheet.rows().skip(usize::from(has_header));
    let (row_count, cell_count) = (rows.clone().count(), rows.clone().flat_map(cells).count());

    let mut messages = if cell_count == word_count {
        let cells = rows.flat_map(cells);
        let are_bits = cells
            .clone()
            .all(|cell| cell.len() == message_len && is_run(cell));
        let message = |cell: &str| match are_bits {
            true => Ok(pack(cell.bytes().map(|digit| u64::from(digit - b'0')))),
            false => sheet.number(cell),
        };
        cells.map(message).collect::<Result<_>>()?
    } else if row_count == word_count {
        read_rows(&sheet, rows, message_len)?
    } else {
        // A bad cell is the likelier cause, and the more precise one.
        rows.flat_map(cells)
            .try_for_each(|cell| sheet.number(cell).map(drop))?;
        let header = match sheet.rows().next().filter(|_| has_header) {
            Some(row) => format!(" under its header, if line {} is one", sheet.line(row)),
            None => String::new(),
        };
        return Err(refusal(format!(
            "it has {cell_count} numbers in {row_count} rows{header}, but a table that reads \
             {source_len} bits has {word_count} numbers or {word_count} rows; check the stated \
             lengths, and that the file is whole"
        )));
    };

    let largest = messages.iter().copied().max().unwrap_or(0);
    if u128::from(largest) == 1 << message_len && !messages.contains(&0) {
        messages.iter_mut().for_each(|message| *message -= 1);
    }
    TableEncoder::with_message_len(messages, message_len)
}

/// A first row of numbers is a header only if it numbers the columns or gives the size, and the table is too long
/// with it.
fn starts_with_header(sheet: &Sheet<'_>, word_count: usize) -> bool {
    let Some(first) = sheet.rows().next() else {
        return false;
    };
    let fits =
        || sheet.rows().count() == word_count || sheet.rows().flat_map(cells).count() == word_count;
    let numbers = cells(first).map(|cell| whole_number(cell).unwrap_or(u64::MAX));
    let numbers_columns = count_up(numbers) && first != "1";
    has_names(first) || ((numbers_columns || is_size(first, word_count)) && !fits())
}

/// One message from each row, after any index.
fn read_rows<'a>(
    sheet: &Sheet<'a>,
    rows: impl Iterator<Item = &'a str> + Clone,
    message_len: usize,
) -> Result<Vec<u64>> {
    let width = rows.clone().next().map_or(0, |row| cells(row).count());
    let first_number = |row| whole_number(cells(row).next()?).ok();
    let first_column = rows
        .clone()
        .map(|row| first_number(row).unwrap_or(u64::MAX));
    // In a table of two rows, a first bit can look like an index.
    let may_be_bit = width == message_len && first_column.clone().all(|number| number <= 1);
    let index_width = usize::from(count_up(first_column) && !may_be_bit);

    let read_row = |row| {
        let cells = cells(row).skip(index_width);
        let numbers: Vec<u64> = cells
            .map(|cell| sheet.number(cell))
            .collect::<Result<_>>()?;
        let message = message_of(&numbers, message_len);
        message.filter(|_| index_width + numbers.len() == width).ok_or_else(|| {
            refusal(format!(
                "line {} is no message of {message_len} bits, or is not laid out as the first row \
                 is; after an index at most, give each row one number, a column for each bit, or \
                 a single 1 in its message's column, and leave out the words",
                sheet.line(row)
            ))
        })
    };
    rows.map(read_row).collect()
}

fn message_of(row: &[u64], message_len: usize) -> Option<u64> {
    if let [message] = row {
        return Some(*message);
    } else if row.iter().any(|&number| number > 1) {
        return None;
    } else if row.len() == message_len {
        return Some(pack(row.iter().copied()));
    }
    let has_column_for_each_message =
        row.len() > message_len && row.len() as u128 <= 1 << message_len;
    let is_one_hot = has_column_for_each_message && row.iter().sum::<u64>() == 1;
    let column = row.iter().position(|&number| number == 1)?;
    is_one_hot.then_some(column as u64)
}

/// The number whose bit j is item j.
fn pack(bits: impl DoubleEndedIterator<Item = u64>) -> u64 {
    bits.rfold(0, |number, bit| number << 1 | bit)
}
