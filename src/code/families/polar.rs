use num_bigint::BigUint;

use super::{check_member, check_shape};
use crate::code::LinearCode;
use crate::error::Result;
use crate::gf2::BitMatrix;
use crate::limits::MAX_BLOCK_LEN;
use crate::support::sorting::sort_by_key;

impl LinearCode {
    /// The polar code of a length 2^m, designed for the channel that erases half of the bits.
    ///
    /// Its generator consists of rows of the m-th Kronecker power of the matrix with rows `10` and `11`.
    /// Row i of that power has a 1 at each position whose binary digits are a subset of those of i.
    ///
    /// Each row has an erasure probability z. Start from z = 1/2, and read the m digits of i from the
    /// highest down: a 0 turns z into 2z − z², and a 1 turns it into z². The generator keeps the rows of
    /// least z, in their original order. The probabilities are compared exactly.
    ///
    /// Source: E. Arıkan, *Channel polarization: a method for constructing capacity-achieving codes for
    /// symmetric binary-input memoryless channels*, IEEE Transactions on Information Theory 55(7), 2009.
    ///
    /// ```
    /// # use hypocode::prelude::*;
    /// // The four rows have z = 15/16, 9/16, 7/16 and 1/16.
    /// let code = LinearCode::polar(4, 2)?;
    /// assert_eq!(code.generator().to_row_strings(), ["1010", "1111"]);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSuchCode`](crate::Error::NoSuchCode) if the length is not a power of 2, or is
    /// below the dimension.
    pub fn polar(length: usize, dimension: usize) -> Result<Self> {
        let lengths: Vec<usize> = (0..=MAX_BLOCK_LEN.ilog2())
            .map(|exponent| 1 << exponent)
            .collect();
        check_member("polar", length, &lengths)?;
        check_shape("polar", length, dimension)?;
        let erasures = erasure_numerators(length);
        let mut rows: Vec<usize> = (0..length).rev().collect();
        sort_by_key(&mut rows, |&row| &erasures[row]);
        rows.truncate(dimension);
        sort_by_key(&mut rows, |&row| row);
        Ok(Self::from_basis(BitMatrix::tabulate(
            dimension,
            length,
            |row, position| position & !rows[row] == 0,
        )))
    }
}

/// Each row's erasure probability, times 2^`length`. Many differ by less than a float resolves.
fn erasure_numerators(length: usize) -> Vec<BigUint> {
    let mut numerators = vec![BigUint::from(1_u8)];
    while numerators.len() < length {
        // The denominator is 2^`bits`, and each step squares it.
        let bits = numerators.len();
        let split = |numerator: &BigUint| {
            let square = numerator * numerator;
            [(numerator << (bits + 1)) - &square, square]
        };
        numerators = numerators.iter().flat_map(split).collect();
    }
    numerators
}
