use super::simd::{InstructionSet, dispatch};
use super::{BitMatrix, all_sums, packed};

/// Longer inputs have no tables, because those would not stay in the cache.
const MAX_TABULATED_INPUT: usize = 256;

/// Up to this many bits of input share a single table, which stays in the first-level cache.
const SINGLE_TABLE_BITS: usize = 11;

/// Starting a loop over limbs costs about as much as this many limbs.
const LOOP_COST: usize = 8;

/// Multiplies batches of words by one matrix, a byte of input at a time.
#[derive(Clone, Debug)]
pub(crate) struct LinearMap {
    matrix: BitMatrix,
    is_identity: bool,
    /// The bits of a word of one limb that pass into its image as they are, and need no table.
    copied_bits: u64,
    /// Row 256 · i + b is the image of the value b in byte i. If the bits share a single table, row b
    /// is the image of their value b. Long inputs have no tables.
    tables: BitMatrix,
    table_count: usize,
    /// Set where it is quicker than a sum of rows.
    columns: Option<Columns>,
}

/// Finds an image column by column, which suits the long matrices of codes with few checks. Those
/// have few columns, or are an identity matrix but for a few.
#[derive(Clone, Debug)]
struct Columns {
    /// Runs of bits that pass as they are: the start in the image, that in the word, and the length.
    copies: Vec<[usize; 3]>,
    /// The other positions of the image, and in the rows of `summed` the bits that each sums.
    positions: Vec<usize>,
    summed: BitMatrix,
}

impl Columns {
    /// `None` unless it beats adding up `row_sums` rows for each word.
    fn if_quicker(matrix: &BitMatrix, row_sums: usize) -> Option<Self> {
        let columns = matrix.transpose();
        let (mut copies, mut positions) = (Vec::<[usize; 3]>::new(), Vec::new());
        for (position, column) in columns.packed_rows().enumerate() {
            let mut ones = packed::ones(column);
            match (ones.next(), ones.next(), copies.last_mut()) {
                (None, ..) => {}
                (Some(bit), None, Some([to, from, len]))
                    if (*to + *len, *from + *len) == (position, bit) =>
                {
                    *len += 1
                }
                (Some(bit), None, _) => copies.push([position, bit, 1]),
                _ => positions.push(position),
            }
        }
        let cost = positions.len() * (columns.stride() + LOOP_COST) + copies.len() * LOOP_COST;
        (cost < row_sums * (matrix.stride() + LOOP_COST)).then(|| Self {
            summed: columns.select_rows(positions.iter().copied()),
            copies,
            positions,
        })
    }

    fn apply(&self, words: &BitMatrix, image_len: usize) -> BitMatrix {
        let mut images = BitMatrix::blank(words.row_count(), image_len);
        for (word, image) in words.packed_rows().zip(images.packed_rows_mut()) {
            for &[to, from, len] in &self.copies {
                packed::add_range(image, to, word, from, len);
            }
            for (&position, summed) in self.positions.iter().zip(self.summed.packed_rows()) {
                image[position / 64] |=
                    u64::from(!packed::are_orthogonal(word, summed)) << (position % 64);
            }
        }
        images
    }
}

impl LinearMap {
    pub(crate) fn new(matrix: BitMatrix) -> Self {
        let is_identity = matrix.row_count() == matrix.column_count()
            && matrix == BitMatrix::identity(matrix.row_count());
        let (mut rows, mut copied_bits) = (matrix.clone(), 0);
        if is_short(&matrix) {
            for (index, row) in rows.limbs_mut().iter_mut().enumerate() {
                if *row == 1 << index {
                    copied_bits |= std::mem::take(row);
                }
            }
        }
        // Bits past the last row that is not 0 add nothing.
        let used = rows
            .packed_rows()
            .rposition(|row| packed::weight(row) > 0)
            .unwrap_or(0)
            + 1;
        let (table_count, table_bits) = match used {
            ..=SINGLE_TABLE_BITS if is_short(&matrix) => (1, SINGLE_TABLE_BITS),
            ..=MAX_TABULATED_INPUT => (used.div_ceil(8).next_power_of_two(), 8),
            _ => (0, 0),
        };
        let row_sums = if table_count > 0 {
            used.div_ceil(8)
        } else {
            used / 2
        };
        let columns =
            (!is_identity && !is_short(&matrix)).then(|| Columns::if_quicker(&matrix, row_sums));
        rows.resize_rows(table_count * table_bits);
        let mut limbs = Vec::new();
        for table in 0..table_count {
            let table_rows = rows.select_rows(table * table_bits..(table + 1) * table_bits);
            limbs.extend_from_slice(all_sums(&table_rows).limbs());
        }
        Self {
            tables: BitMatrix::from_limbs(matrix.column_count(), limbs),
            table_count,
            columns: columns.flatten(),
            matrix,
            is_identity,
            copied_bits,
        }
    }

    /// The product `words` · matrix.
    pub(crate) fn apply(&self, words: &BitMatrix) -> BitMatrix {
        let image_len = self.matrix.column_count();
        if self.is_identity {
            words.clone()
        } else if image_len == 0 {
            BitMatrix::blank(words.row_count(), 0)
        } else if is_short(&self.matrix) {
            BitMatrix::from_limbs(image_len, self.map_short(words, |image| image))
        } else if let Some(columns) = &self.columns {
            columns.apply(words, image_len)
        } else if self.table_count > 0 {
            self.apply_long(words)
        } else {
            words.multiply(&self.matrix)
        }
    }

    /// `finish` of each word's image, where words and images have one limb.
    pub(crate) fn map_short(&self, words: &BitMatrix, finish: impl Fn(u64) -> u64) -> Vec<u64> {
        match self.table_count {
            1 => self.look_up::<1, { 1 << SINGLE_TABLE_BITS }>(words, finish),
            2 => self.look_up::<2, 256>(words, finish),
            4 => self.look_up::<4, 256>(words, finish),
            _ => self.look_up::<8, 256>(words, finish),
        }
    }

    fn look_up<const TABLES: usize, const ROWS: usize>(
        &self,
        words: &BitMatrix,
        finish: impl Fn(u64) -> u64,
    ) -> Vec<u64> {
        let copied_bits = self.copied_bits;
        let tables: &[[u64; ROWS]; TABLES] = self
            .tables
            .limbs()
            .as_chunks()
            .0
            .try_into()
            .expect("the tables' shape");
        let image = move |word: &u64| {
            let (mut image, mut rest) = (word & copied_bits, *word);
            for table in tables {
                image ^= table[(rest % ROWS as u64) as usize];
                rest /= ROWS as u64;
            }
            finish(image)
        };
        words.limbs().iter().map(image).collect()
    }

    fn apply_long(&self, words: &BitMatrix) -> BitMatrix {
        let bytes = self.table_count.min(words.column_count().div_ceil(8));
        let mut images = BitMatrix::blank(words.row_count(), self.matrix.column_count());
        for (word, image) in words.packed_rows().zip(images.packed_rows_mut()) {
            for index in 0..bytes {
                let byte = (word[index / 8] >> (8 * (index % 8))) as u8;
                packed::add(
                    image,
                    self.tables.packed_row(256 * index + usize::from(byte)),
                );
            }
        }
        images
    }
}

fn is_short(matrix: &BitMatrix) -> bool {
    matrix.row_count() <= 64 && matrix.stride() == 1
}

impl BitMatrix {
    /// The product `self` · `right`.
    pub(crate) fn multiply(&self, right: &Self) -> Self {
        let mut product = Self::blank(self.row_count(), right.column_count());
        for (row, sum) in self.packed_rows().zip(product.packed_rows_mut()) {
            packed::ones(row).for_each(|index| packed::add(sum, right.packed_row(index)));
        }
        product
    }

    /// The sum of two matrices of one shape.
    pub(crate) fn plus(mut self, other: &Self) -> Self {
        let (sums, terms) = (self.limbs_mut(), other.limbs());
        dispatch!(InstructionSet::current(), _ => packed::add(sums, terms));
        self
    }

    /// The weight of each row.
    pub(crate) fn row_weights(&self, instruction_set: InstructionSet) -> Vec<usize> {
        if self.stride() >= LOOP_COST {
            let mut weights = vec![0; self.row_count()];
            dispatch!(instruction_set, _ => for (weight, row) in weights.iter_mut().zip(self.packed_rows()) {
                *weight = packed::weight(row);
            });
            return weights;
        }
        let mut weights = vec![0; self.limbs().len()];
        dispatch!(instruction_set, _ => for (weight, limb) in weights.iter_mut().zip(self.limbs()) {
            *weight = limb.count_ones() as usize;
        });
        match self.stride() {
            1 => weights,
            stride => weights
                .chunks_exact(stride)
                .map(|row| row.iter().sum())
                .collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_give_the_product_of_a_nearly_systematic_matrix() {
        // Three dense columns, one of zeros, and two runs of an identity matrix.
        let entry = |row: usize, column: usize| match column {
            0 | 70 | 299 => (row * row + column).count_ones() % 2 == 1,
            1 => false,
            _ => row == (column + 100) % 280,
        };
        let map = LinearMap::new(BitMatrix::tabulate(280, 300, entry));
        assert!(map.columns.is_some());
        let words = BitMatrix::tabulate(9, 280, |row, column| {
            (column * (row + 3)).count_ones() % 2 == 1
        });
        let product = BitMatrix::tabulate(9, 300, |row, column| {
            let terms = (0..280).filter(|&index| words.entry(row, index) && entry(index, column));
            terms.count() % 2 == 1
        });
        assert_eq!(map.apply(&words), product);
    }

    #[test]
    fn every_shape_of_table_gives_the_product() {
        let scrambled = |row: usize, column: usize| {
            (row * row + 31 * row * column + column).count_ones() % 2 == 1
        };
        for input_len in [0, 1, 8, 11, 12, 17, 33, 64, 65, 256, 257] {
            for (image_len, unit_rows) in [
                (0, 0..0),
                (5, 0..3),
                (64, 9..64),
                (70, 0..0),
                (input_len, 0..input_len),
            ] {
                let matrix = BitMatrix::tabulate(input_len, image_len, |row, column| {
                    if unit_rows.contains(&row) {
                        row == column
                    } else {
                        scrambled(row, column)
                    }
                });
                let words =
                    BitMatrix::tabulate(40, input_len, |row, column| scrambled(column, row + 3));
                let product = BitMatrix::tabulate(40, image_len, |row, column| {
                    let terms = (0..input_len)
                        .filter(|&index| words.entry(row, index) && matrix.entry(index, column));
                    terms.count() % 2 == 1
                });
                assert_eq!(LinearMap::new(matrix).apply(&words), product);
            }
        }
    }
}
