use std::fmt;
use std::slice::{ChunksExact, ChunksExactMut};

use bitvec::prelude::{BitSlice, BitVec};

use super::packed;
use crate::error::{Error, Result, check_len};
use crate::limits::{MAX_MATRIX_SIDE, MAX_SOURCE_LEN, check_limit};

/// A matrix over GF(2). It also serves as a batch of words, one in each row.
///
/// ```
/// use hypocode::gf2::BitMatrix;
///
/// let matrix = BitMatrix::from_row_strings(["110", "011", "101"])?;
/// assert_eq!(matrix.get(0, 2), Some(false));
/// assert_eq!(matrix.rank(), 2);
/// assert_eq!(matrix.independent_rows().to_row_strings(), ["110", "011"]);
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BitMatrix {
    row_count: usize,
    column_count: usize,
    limbs: Vec<u64>,
}

impl BitMatrix {
    /// A matrix of zeros. Either side may be 0.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] past [`MAX_MATRIX_SIDE`] rows or [`MAX_SOURCE_LEN`] columns.
    pub fn zeros(row_count: usize, column_count: usize) -> Result<Self> {
        check_sides(row_count, column_count)?;
        Ok(Self::blank(row_count, column_count))
    }

    /// The matrix whose entries are `entry(row, column)`.
    ///
    /// # Errors
    /// As for [`zeros`](Self::zeros).
    pub fn from_fn(
        row_count: usize,
        column_count: usize,
        entry: impl FnMut(usize, usize) -> bool,
    ) -> Result<Self> {
        check_sides(row_count, column_count)?;
        Ok(Self::tabulate(row_count, column_count, entry))
    }

    /// Stacks words as rows. No rows give the 0 × 0 matrix.
    ///
    /// # Errors
    /// [`Error::WrongLength`] if the rows differ in length, and as for [`zeros`](Self::zeros).
    pub fn from_rows(rows: impl IntoIterator<Item: AsRef<BitSlice>>) -> Result<Self> {
        Self::try_from_rows(rows.into_iter().map(Ok))
    }

    /// Stacks rows written as `"1101000"`, position 0 first.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for a character other than `0` and `1`, and as for
    /// [`from_rows`](Self::from_rows).
    pub fn from_row_strings(rows: impl IntoIterator<Item: AsRef<str>>) -> Result<Self> {
        Self::try_from_rows(rows.into_iter().enumerate().map(|(index, row)| {
            let entry = |character| match character {
                '0' | '1' => Ok(character == '1'),
                _ => Err(Error::invalid(
                    "matrix",
                    format!(
                        "row {index} holds {character:?}; write only 0 and 1, or use \
                         `io::parse_matrix`"
                    ),
                )),
            };
            row.as_ref().chars().map(entry).collect::<Result<BitVec>>()
        }))
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.row_count
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.column_count
    }

    /// One entry, or `None` outside the matrix.
    pub fn get(&self, row: usize, column: usize) -> Option<bool> {
        (row < self.row_count && column < self.column_count).then(|| self.entry(row, column))
    }

    /// Borrows one row, or gives `None` outside the matrix.
    ///
    /// ```
    /// use hypocode::bitvec::prelude::*;
    /// use hypocode::gf2::BitMatrix;
    ///
    /// let batch = BitMatrix::from_row_strings(["110", "011"])?;
    /// let row = batch.row(1).expect("the batch has two rows");
    /// assert_eq!(row, bits![0, 1, 1]);
    /// assert_eq!((row.count_ones(), row.load_le::<u8>()), (2, 6));
    /// assert!(batch.row(2).is_none());
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    // A word is stored in `usize`, and only on these processors does a limb split the wrong way.
    #[cfg(not(all(target_endian = "big", target_pointer_width = "32")))]
    pub fn row(&self, row: usize) -> Option<&BitSlice> {
        let limbs = self.packed_rows().nth(row)?;
        Some(&BitSlice::from_slice(bytemuck::cast_slice(limbs))[..self.column_count])
    }

    /// A copy of each row, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = BitVec> + '_ {
        self.packed_rows()
            .map(|row| packed::unpack(row, self.column_count))
    }

    /// Each row as a string of `0` and `1`, position 0 first.
    pub fn to_row_strings(&self) -> Vec<String> {
        let digit = |row, column| if packed::bit(row, column) { '1' } else { '0' };
        self.packed_rows()
            .map(|row| {
                (0..self.column_count)
                    .map(|column| digit(row, column))
                    .collect()
            })
            .collect()
    }

    /// The matrix with rows and columns exchanged.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let mut transpose = Self::blank(self.column_count, self.row_count);
        for (index, row) in self.packed_rows().enumerate() {
            packed::ones(row).for_each(|column| transpose.flip(column, index));
        }
        transpose
    }
}

/// The packed view, for the rest of the crate. Callers keep indices and sizes in range.
impl BitMatrix {
    pub(crate) fn blank(row_count: usize, column_count: usize) -> Self {
        Self {
            row_count,
            column_count,
            limbs: vec![0; row_count * packed::limb_count(column_count)],
        }
    }

    pub(crate) fn from_limbs(column_count: usize, limbs: Vec<u64>) -> Self {
        Self {
            row_count: limbs.len() / packed::limb_count(column_count),
            column_count,
            limbs,
        }
    }

    pub(crate) fn tabulate(
        row_count: usize,
        column_count: usize,
        mut entry: impl FnMut(usize, usize) -> bool,
    ) -> Self {
        let mut matrix = Self::blank(row_count, column_count);
        for (index, row) in matrix.packed_rows_mut().enumerate() {
            (0..column_count)
                .filter(|&column| entry(index, column))
                .for_each(|column| packed::flip(row, column));
        }
        matrix
    }

    pub(crate) fn identity(side: usize) -> Self {
        let mut matrix = Self::blank(side, side);
        (0..side).for_each(|index| matrix.flip(index, index));
        matrix
    }

    /// A batch of one word.
    pub(crate) fn from_word(word: &BitSlice) -> Self {
        let mut matrix = Self::blank(1, word.len());
        packed::pack(word, &mut matrix.limbs);
        matrix
    }

    pub(crate) fn try_from_rows(
        rows: impl Iterator<Item = Result<impl AsRef<BitSlice>>>,
    ) -> Result<Self> {
        let mut matrix = Self::blank(0, 0);
        for row in rows {
            let row = row?;
            let row = row.as_ref();
            if matrix.row_count == 0 {
                matrix.column_count = row.len();
            }
            check_len("a row after the first", matrix.column_count, row.len())?;
            check_sides(matrix.row_count + 1, row.len())?;
            matrix.resize_rows(matrix.row_count + 1);
            packed::pack(row, matrix.packed_row_mut(matrix.row_count - 1));
        }
        Ok(matrix)
    }

    /// The number of limbs in a row.
    pub(crate) fn stride(&self) -> usize {
        packed::limb_count(self.column_count)
    }

    pub(crate) fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    pub(crate) fn into_limbs(self) -> Vec<u64> {
        self.limbs
    }

    pub(crate) fn limbs_mut(&mut self) -> &mut [u64] {
        &mut self.limbs
    }

    pub(crate) fn entry(&self, row: usize, column: usize) -> bool {
        packed::bit(self.packed_row(row), column)
    }

    pub(crate) fn flip(&mut self, row: usize, column: usize) {
        packed::flip(self.packed_row_mut(row), column);
    }

    pub(crate) fn word(&self, row: usize) -> BitVec {
        packed::unpack(self.packed_row(row), self.column_count)
    }

    pub(crate) fn packed_row(&self, row: usize) -> &[u64] {
        &self.limbs[row * self.stride()..][..self.stride()]
    }

    pub(crate) fn packed_row_mut(&mut self, row: usize) -> &mut [u64] {
        let stride = self.stride();
        &mut self.limbs[row * stride..][..stride]
    }

    pub(crate) fn packed_rows(&self) -> ChunksExact<'_, u64> {
        self.limbs.chunks_exact(self.stride())
    }

    pub(crate) fn packed_rows_mut(&mut self) -> ChunksExactMut<'_, u64> {
        let stride = self.stride();
        self.limbs.chunks_exact_mut(stride)
    }

    pub(crate) fn push_row(&mut self, row: &[u64]) {
        self.limbs.extend_from_slice(row);
        self.row_count += 1;
    }

    /// Restores the rule that bits past the last column are 0, after whole limbs were written.
    pub(crate) fn clear_spare_bits(&mut self) {
        let stride = self.stride();
        let mask = packed::low_mask(self.column_count - 64 * (stride - 1));
        match stride {
            1 => self.limbs.iter_mut().for_each(|limb| *limb &= mask),
            _ => self
                .packed_rows_mut()
                .for_each(|row| row[stride - 1] &= mask),
        }
    }

    /// Drops rows from the bottom, or adds rows of zeros there.
    pub(crate) fn resize_rows(&mut self, row_count: usize) {
        self.limbs.resize(row_count * self.stride(), 0);
        self.row_count = row_count;
    }
}

pub(crate) fn check_sides(row_count: usize, column_count: usize) -> Result<()> {
    check_limit(
        "the number of rows",
        row_count,
        MAX_MATRIX_SIDE,
        "use a smaller matrix or batch",
    )?;
    check_limit(
        "the number of columns",
        column_count,
        MAX_SOURCE_LEN,
        "use shorter rows",
    )
}

impl fmt::Display for BitMatrix {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.to_row_strings().join("\n"))
    }
}

impl fmt::Debug for BitMatrix {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "BitMatrix({} x {}, {:?})",
            self.row_count,
            self.column_count,
            self.to_row_strings()
        )
    }
}
