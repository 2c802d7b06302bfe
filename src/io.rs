//! Matrices and tables in, results out.

mod csv;
pub(crate) mod curve;
mod encoding;
pub(crate) mod file;
pub(crate) mod format;
#[cfg(feature = "serde")]
mod json;
mod matrix;
mod table;

pub use crate::error::{MatrixFault, MatrixFileError};
pub use csv::Csv;
pub use curve::Curve;
#[cfg(feature = "serde")]
pub use json::{Stored, from_json, load, save, to_json};
pub use matrix::{
    MatrixFormat, format_matrix, parse_matrix, parse_matrix_as, read_matrix, read_matrix_as,
    write_matrix,
};
pub use table::read_table;
