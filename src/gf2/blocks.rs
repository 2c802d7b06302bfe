//! Cuts and joins matrices by blocks of rows or columns.

use std::borrow::Cow;
use std::ops::Range;

use super::{BitMatrix, packed};

impl BitMatrix {
    pub(crate) fn row_range(&self, rows: Range<usize>) -> Cow<'_, Self> {
        if rows.len() == self.row_count() {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.select_rows(rows))
        }
    }

    /// Cuts each row into `count` equal blocks, and makes a row of the first `kept` bits of each.
    pub(crate) fn split_rows(&self, count: usize, kept: usize) -> Cow<'_, Self> {
        self.split_padded_rows(count, self.column_count() / count, kept)
    }

    /// [`split_rows`](Self::split_rows) for blocks of `block_len` bits, which other bits may follow.
    pub(crate) fn split_padded_rows(
        &self,
        count: usize,
        block_len: usize,
        kept: usize,
    ) -> Cow<'_, Self> {
        if count == 1 && kept == self.column_count() {
            return Cow::Borrowed(self);
        }
        let mut blocks = Self::blank(self.row_count() * count, kept);
        let mut targets = blocks.packed_rows_mut();
        for row in self.packed_rows() {
            for (index, target) in (0..count).zip(&mut targets) {
                packed::add_range(target, 0, row, index * block_len, kept);
            }
        }
        Cow::Owned(blocks)
    }

    /// Joins each `count` consecutive rows into one.
    pub(crate) fn join_rows(self, count: usize) -> Self {
        let block_len = self.column_count();
        self.join_padded_rows(count, block_len)
    }

    /// Pads each row with zeros to `block_len` bits, and joins each `count` of them into one.
    pub(crate) fn join_padded_rows(self, count: usize, block_len: usize) -> Self {
        if count == 1 && block_len == self.column_count() {
            return self;
        }
        let mut joined = Self::blank(self.row_count() / count, block_len * count);
        let mut blocks = self.packed_rows();
        for row in joined.packed_rows_mut() {
            for (index, block) in (0..count).zip(&mut blocks) {
                packed::add_range(row, index * block_len, block, 0, self.column_count());
            }
        }
        joined
    }

    /// `self` at the top left and `other` at the bottom right.
    pub(crate) fn direct_sum(&self, other: &Self) -> Self {
        let columns = self.column_count() + other.column_count();
        let mut sum = Self::blank(self.row_count() + other.row_count(), columns);
        let mut targets = sum.packed_rows_mut();
        for (part, start) in [(self, 0), (other, self.column_count())] {
            for (row, target) in part.packed_rows().zip(&mut targets) {
                packed::add_range(target, start, row, 0, part.column_count());
            }
        }
        sum
    }

    /// The matrix whose column i is column `columns[i]` of this one.
    pub(crate) fn select_columns(&self, columns: &[usize]) -> Self {
        Self::tabulate(self.row_count(), columns.len(), |row, column| {
            self.entry(row, columns[column])
        })
    }
}
