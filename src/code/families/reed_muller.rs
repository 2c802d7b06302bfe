use std::cmp::Reverse;

use super::no_such_code;
use crate::code::LinearCode;
use crate::error::Result;
use crate::gf2::BitMatrix;
use crate::limits::{MAX_BLOCK_LEN, check_limit};
use crate::support::sorting::sort_by_key;

impl LinearCode {
    /// The Reed-Muller code RM(r, m), for an order r and m variables.
    ///
    /// Its codewords are the tables of values of the polynomials in m binary variables whose degree is
    /// at most r. It has length 2^m, dimension C(m, 0) + … + C(m, r), and distance 2^(m − r).
    ///
    /// Position j is the point whose coordinate i is bit i of j. Each row of the generator is a product
    /// of variables. The rows go from degree r down to the constant 1, and those of one degree are in
    /// lexicographic order of their variables.
    ///
    /// Source: the manual of komm 0.37, `ReedMullerCode`.
    ///
    /// ```
    /// # use hypocode::prelude::*;
    /// let code = LinearCode::reed_muller(1, 2)?;
    /// assert_eq!(code.generator().to_row_strings(), ["0101", "0011", "1111"]);
    /// # Ok::<(), hypocode::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSuchCode`](crate::Error::NoSuchCode) if the order is above the number of
    /// variables, and an error if the length is past [`MAX_BLOCK_LEN`].
    pub fn reed_muller(order: usize, variables: usize) -> Result<Self> {
        let advice = "the length is 2 to that power, so use fewer";
        check_limit(
            "the number of variables",
            variables,
            MAX_BLOCK_LEN.ilog2() as usize,
            advice,
        )?;
        if order > variables {
            let parameters = format!("order {order} and {variables} variables");
            return Err(no_such_code(
                "Reed-Muller",
                parameters,
                "the order is at most the number of variables",
            ));
        }
        let length = 1_usize << variables;
        let mut monomials: Vec<usize> = (0..length)
            .filter(|monomial| monomial.count_ones() as usize <= order)
            .collect();
        sort_by_key(&mut monomials, |monomial| {
            Reverse((monomial.count_ones(), monomial.reverse_bits()))
        });
        Ok(Self::from_basis(BitMatrix::tabulate(
            monomials.len(),
            length,
            |row, point| monomials[row] & !point == 0,
        )))
    }
}
