//! Matrices and tables in, results out.

mod csv;
pub(crate) mod curve;
mod encoder_table;
mod encoding;
pub(crate) mod file;
pub(crate) mod format;
#[cfg(feature = "serde")]
mod json;
mod matrix;
mod recording;

pub use crate::error::{MatrixFault, MatrixFileError};
pub use csv::Csv;
pub use curve::Curve;
#[allow(deprecated)]
pub use encoder_table::read_table;
pub use encoder_table::{read_table_encoder, read_table_encoder_as};
#[cfg(feature = "serde")]
pub use json::{Stored, from_json, load, save, to_json};
pub use matrix::{
    MatrixFormat, format_matrix, parse_matrix, parse_matrix_as, read_matrix, read_matrix_as,
    write_matrix,
};
pub use recording::Recording;
