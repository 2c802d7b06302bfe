//! Signs that the numbers of a table with no stated lengths are not all messages.

use super::refusal;
use super::sheet::{Sheet, cells, count_up, is_size};
use crate::error::{Error, Result};
use crate::io::matrix::is_run;
use crate::scheme::TableEncoder;
use crate::support::pair::Pair;

/// With fewer words, messages come in the order of an index too often by chance.
const MIN_INDEX_LEN: usize = 4;
/// The same for an index in any order, and for words beside one-bit messages.
const MIN_PATTERN_LEN: usize = 8;

/// All numbers of a file, which show no header and no index.
pub(super) struct Grid {
    numbers: Vec<u64>,
    /// The rows and the columns. Rows of different lengths count as one.
    shape: [usize; 2],
    /// Whether all are strings of bits of one length, such as `01` and `11`.
    are_bit_strings: bool,
}

impl Grid {
    pub(super) fn read(sheet: &Sheet<'_>) -> Result<Self> {
        let first_row = sheet.rows().next().unwrap_or_default();
        let (width, mut is_even, mut numbers) = (cells(first_row).count(), true, Vec::new());
        for row in sheet.rows() {
            let start = numbers.len();
            for cell in cells(row) {
                numbers.push(sheet.number(cell)?);
                TableEncoder::check_entry_count(numbers.len())?;
            }
            is_even &= numbers.len() - start == width;
        }
        let count = numbers.len();
        let is_spare = !count.is_power_of_two() || (!is_even && is_size(first_row, count - width));
        if is_spare && (count - width).is_power_of_two() && count - width > 1 {
            return Err(refusal(format!(
                "its length is {count}, and a power of 2 without line {}, which seems to be a \
                 header; remove that line, or state the table's lengths",
                sheet.line(first_row)
            )));
        }
        let digits = cells(first_row).next().map_or(0, str::len);
        let is_bit_string = |cell: &str| cell.len() == digits && is_run(cell);
        let grid = Self {
            numbers,
            shape: if is_even && count > 0 {
                [count / width, width]
            } else {
                [1, count]
            },
            are_bit_strings: sheet.rows().flat_map(cells).all(is_bit_string),
        };
        grid.refuse_labels().map(|()| grid)
    }

    pub(super) fn into_table(self) -> Result<TableEncoder> {
        TableEncoder::new(self.numbers)
    }

    /// What else the file may be, if it may also be a message for each number.
    pub(super) fn second_reading(&self) -> Option<String> {
        let [row_count, width] = self.shape;
        if self.are_bit_strings && self.numbers.iter().any(|&number| number > 1) {
            return Some("one whose messages are strings of bits".to_owned());
        } else if row_count < 2 || width < 2 || !row_count.is_power_of_two() {
            return None;
        }
        let (source_len, mut rows) = (row_count.ilog2() as usize, self.numbers.chunks(width));
        let are_bits = self.numbers.iter().all(|&number| number <= 1);
        let is_one_hot = are_bits && rows.clone().all(|row| row.iter().sum::<u64>() == 1);
        let table = |sent, layout| format!("one from {source_len} bits to {sent} with {layout}");
        if is_one_hot {
            Some(table(
                width.next_power_of_two().ilog2() as usize,
                "a column for each message",
            ))
        } else if are_bits && width <= source_len {
            Some(table(width, "a column for each bit"))
        } else if self.columns().spell_words() {
            Some(table(width - source_len, "each word beside its message"))
        } else if row_count == 2 && self.rows().are_an_index_twice() {
            Some("one under a header that numbers its columns".to_owned())
        } else {
            let has_zero_decimals = width == 2 && row_count > 2 && rows.all(|row| row[1] == 0);
            has_zero_decimals.then(|| "one column with decimal commas".to_owned())
        }
    }

    pub(super) fn ambiguous(&self, second_reading: &str) -> Error {
        let readings = match TableEncoder::new(self.numbers.iter().copied()) {
            Ok(table) => format!("it can be {table} with a number for each message, or"),
            Err(_) => format!(
                "its length is {}, not a power of 2, but it can be",
                self.numbers.len()
            ),
        };
        refusal(format!(
            "{readings} {second_reading}; state its lengths, as in `read_table_encoder_as(path, n, k)`"
        ))
    }

    fn refuse_labels(&self) -> Result<()> {
        let (columns, rows) = (self.columns(), self.rows());
        // An encoder that sends x, or its first bits, counts too.
        let may_be_messages = rows.are_an_index_twice() || count_up(self.numbers.iter().copied());
        let cause = if columns.have_labels() {
            "some of its columns count its rows or spell their words, as an index does"
        } else if rows.have_labels() && !may_be_messages {
            "some of its rows count its columns or spell their words, as a header does"
        } else {
            return Ok(());
        };
        Err(refusal(format!(
            "{cause}; save the messages alone, one on each line, or state the table's lengths"
        )))
    }

    fn columns(&self) -> Fields<'_> {
        let [len, count] = self.shape;
        Fields {
            numbers: &self.numbers,
            count,
            len,
            steps: [1, count],
        }
    }

    fn rows(&self) -> Fields<'_> {
        let [count, len] = self.shape;
        Fields {
            numbers: &self.numbers,
            count,
            len,
            steps: [len, 1],
        }
    }
}

/// The columns of a grid, or its rows, each taken as one fact about `len` words.
struct Fields<'a> {
    numbers: &'a [u64],
    count: usize,
    len: usize,
    /// How far it is to the next field, and to the next word.
    steps: [usize; 2],
}

impl Fields<'_> {
    fn field(&self, index: usize) -> impl Iterator<Item = u64> {
        let numbers = self.numbers[index * self.steps[0]..].iter().copied();
        numbers.step_by(self.steps[1]).take(self.len)
    }

    /// Whether the first or the last fields surely say which word a message belongs to.
    fn have_labels(&self) -> bool {
        if self.count < 2 || self.len < MIN_INDEX_LEN {
            return false;
        }
        let ends = [0, self.count - 1];
        let is_bit = |index| self.field(index).all(|number| number <= 1);
        let as_bits = |number: u64| u64::from_str_radix(&number.to_string(), 2).unwrap_or(u64::MAX);
        let has_bit_strings = ends
            .iter()
            .any(|&end| self.is_permutation(self.field(end).map(as_bits)));
        // In a wide table of a linear map, a field may count, but then none is a bit.
        let has_index = ends.iter().any(|&end| count_up(self.field(end)))
            && (self.count == 2 || (0..self.count).any(is_bit));
        let is_long = self.len >= MIN_PATTERN_LEN;
        let [first, last] = ends.map_both(|end| self.is_permutation(self.field(end)));
        let has_shuffled_index = is_long && self.count == 2 && first != last;
        let has_words = self.spell_words() && (is_long || !(0..self.count).all(is_bit));
        has_bit_strings || has_index || has_shuffled_index || has_words
    }

    fn are_an_index_twice(&self) -> bool {
        let is_long = self.count == 2 && self.len >= MIN_INDEX_LEN;
        is_long && count_up(self.field(0)) && self.field(0).eq(self.field(1))
    }

    /// Whether the first or the last n fields are the bits of all 2^n words, in either order.
    fn spell_words(&self) -> bool {
        let source_len = self.len.ilog2() as usize;
        let is_position = |index, position| {
            self.field(index)
                .eq((0..self.len as u64).map(|word| word >> position & 1))
        };
        let start_at = |start: usize| {
            let fields = start..start + source_len;
            fields
                .clone()
                .zip(0_usize..)
                .all(|(index, position)| is_position(index, position))
                || fields
                    .rev()
                    .zip(0..)
                    .all(|(index, position)| is_position(index, position))
        };
        let has_room = self.len >= MIN_INDEX_LEN && self.count > source_len;
        has_room && (start_at(0) || start_at(self.count - source_len))
    }

    fn is_permutation(&self, mut field: impl Iterator<Item = u64>) -> bool {
        let mut is_seen = vec![false; self.len];
        field.all(|word| {
            word < self.len as u64 && !std::mem::replace(&mut is_seen[word as usize], true)
        })
    }
}
