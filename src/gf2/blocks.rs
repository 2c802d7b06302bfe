//! Cuts and joins matrices by blocks of rows or columns.

use std::borrow::Cow;
use std::ops::Range;

use super::{BitMatrix, packed};

impl BitMatrix {
    pub(crate) fn row_range(&self, rows: Range<usize>) -> Cow<'_, Self> {
        if rows.len() == self.row_count() {
            Cow::Borrowed(self)
        } else {
            let limbs = &self.limbs()[rows.start * self.stride()..rows.end * self.stride()];
            Cow::Owned(Self::from_limbs(self.column_count(), limbs.to_vec()))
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
        if (1..=64).contains(&kept) {
            match block_len {
                ..=16 => self.split_short_rows::<4>(block_len, &mut blocks),
                17..=32 => self.split_short_rows::<2>(block_len, &mut blocks),
                _ => self.split_short_rows::<1>(block_len, &mut blocks),
            }
            return Cow::Owned(blocks);
        }
        let mut targets = blocks.packed_rows_mut();
        for row in self.packed_rows() {
            for (index, target) in (0..count).zip(&mut targets) {
                packed::add_range(target, 0, row, index * block_len, kept);
            }
        }
        Cow::Owned(blocks)
    }

    /// Fills `blocks` of one limb each, `GROUP` at a time from 64 bits of a row.
    fn split_short_rows<const GROUP: usize>(&self, block_len: usize, blocks: &mut Self) {
        let count = (blocks.row_count() / self.row_count().max(1)).max(1);
        let mask = packed::low_mask(blocks.column_count());
        for (row, targets) in self
            .packed_rows()
            .zip(blocks.limbs_mut().chunks_exact_mut(count))
        {
            let (groups, rest) = targets.as_chunks_mut::<GROUP>();
            let mut start = 0;
            for group in groups {
                let bits = packed::window(row, start);
                *group = std::array::from_fn(|index| bits >> (index * block_len) & mask);
                start += GROUP * block_len;
            }
            for target in rest {
                *target = packed::window(row, start) & mask;
                start += block_len;
            }
        }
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
        if block_len <= 64 && self.stride() == 1 {
            for (row, blocks) in joined
                .packed_rows_mut()
                .zip(self.limbs().chunks_exact(count))
            {
                let mut writer = packed::Writer::new(row);
                blocks
                    .iter()
                    .for_each(|&block| writer.push(block, block_len));
                writer.flush();
            }
            return joined;
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_are_cut_and_joined_as_they_would_be_bit_by_bit() {
        for block_len in [1, 7, 15, 32, 63, 64, 65, 130] {
            for (count, unread, trailing) in [(1, 0, 3), (2, 1, 0), (9, 0, 70), (70, 1, 1)] {
                let (len, kept) = (block_len * count, block_len - unread);
                let words = BitMatrix::tabulate(3, len + trailing, |row, column| {
                    (column * column + 5 * row).count_ones() % 2 == 1
                });
                let blocks = BitMatrix::tabulate(3 * count, kept, |row, column| {
                    words.entry(row / count, row % count * block_len + column)
                });
                assert_eq!(*words.split_padded_rows(count, block_len, kept), blocks);
                let joined = BitMatrix::tabulate(3, len, |row, column| {
                    column % block_len < kept && words.entry(row, column)
                });
                assert_eq!(blocks.join_padded_rows(count, block_len), joined);
            }
        }
    }
}
