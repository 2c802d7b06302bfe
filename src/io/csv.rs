mod heading;
mod keys;

use std::fmt;
use std::path::Path;

use super::curve::{BOUND_TYPE_I, Curve, Layout, MISSING, NOISE_LEVEL};
use super::file::write_atomically;
use super::format::Format;
use crate::error::{Error, Result};
use heading::heading;
use keys::{Key, SharedKey};

/// A table of results that pandas and pgfplots read as it is. `Display` prints it.
///
/// | Result | Columns |
/// |---|---|
/// | exact, or plain pairs | `type_i`, `type_ii` |
/// | Proposition 2 | `proposition_2_type_i`, `proposition_2_type_ii` |
/// | simulated | `simulated_type_i`, `simulated_type_ii`, then each with `_lower` and `_upper` |
/// | estimated | the same, with `estimated_` |
/// | lower bound | `lower_bound_type_i`, `type_ii_lower_bound` |
/// | operating characteristic | `acceptance`, or `simulated_acceptance` and its `_lower` and `_upper` |
///
/// A ROC has a row for each threshold, under a first column `threshold`. A [sweep](Curve::sweep) has
/// one for each value of its parameter, an [operating characteristic](Curve::operating_characteristic)
/// one for each noise level `p`, and a [list](Curve) one for each result, in order. Curves over
/// different values share sorted rows. A cell that has no value holds `nan`. The errors of a single
/// decider fill every row.
///
/// A bound needs no label, since its columns say what it is. Without one, it leaves out its Type-I
/// error in a table of one row whose exact Type-I errors all equal that.
///
/// ```
/// use hypocode::io::Csv;
/// use hypocode::prelude::*;
///
/// let roc = ExactModel::new(&Scheme::truncation(1)?)?.roc(&Hypotheses::new(0.1, 0.5)?)?;
/// assert_eq!(Csv::new().curve(&roc).to_string(), "threshold,type_i,type_ii\n0,0.1,0.5\n1,0,1\n");
/// # Ok::<(), hypocode::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Csv {
    curves: Vec<(Option<String>, Curve)>,
    has_fractions: bool,
}

impl Csv {
    /// A table with no columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to print exact values as fractions such as `3/8`, in place of decimals.
    #[must_use]
    pub fn fractions(self, has_fractions: bool) -> Self {
        Self {
            has_fractions,
            ..self
        }
    }

    /// Adds the columns of one result.
    #[must_use]
    pub fn curve(mut self, curve: impl Into<Curve>) -> Self {
        self.curves.push((None, curve.into()));
        self
    }

    /// Adds the columns of one result, with `label` and a space before each name.
    ///
    /// The label is changed where a reader would trip on it:
    ///
    /// | In the label | In the table | For |
    /// |---|---|---|
    /// | a comma | braces around the label | pgfplots |
    /// | `%` and `#` | `percent` and `no.` | pgfplots |
    /// | a backslash | nothing | pgfplots |
    /// | `~` and `^^` | a space, and `^ ^` | pgfplots |
    /// | braces that do not match | parentheses | pgfplots |
    /// | `=`, `+`, `-` or `@` at the start | an apostrophe before it | spreadsheets |
    /// | a line break | a space | all |
    #[must_use]
    pub fn labelled_curve(mut self, label: impl fmt::Display, curve: impl Into<Curve>) -> Self {
        self.curves.push((Some(label.to_string()), curve.into()));
        self
    }

    /// Writes the table to a file.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the name ends as those of another format do, such as `.xlsx`,
    /// and [`Error::Io`]. An existing file is then unchanged.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write_to(path.as_ref())
    }

    fn write_to(&self, path: &Path) -> Result<()> {
        let way = match Format::of(path) {
            None | Some(Format::Csv) => return write_atomically(path, self.to_string().as_bytes()),
            Some(Format::OtherData) => "convert that, as with pandas or a spreadsheet",
            Some(_) => "draw the same curves with `plot::Figure`",
        };
        let path = path.display();
        let reason = format!("{path} would hold CSV; write a .csv file, and {way}");
        Err(Error::invalid("name of a table's file", reason))
    }

    fn columns(&self) -> Vec<Column> {
        let key_of = |(_, curve): &(_, Curve)| Key::of(curve, self.has_fractions);
        let keys: Vec<Option<Key>> = self.curves.iter().map(key_of).collect();
        let shared = SharedKey::all(&keys.iter().flatten().collect::<Vec<_>>());
        let mut columns: Vec<Column> = shared.iter().map(SharedKey::column).collect();
        let has_one_type_i = self.has_one_type_i();
        for ((label, curve), key) in self.curves.iter().zip(&keys) {
            let places = shared
                .iter()
                .find_map(|shared| shared.rows_of(key.as_ref()?));
            let places = places.unwrap_or_else(|| (0..curve.rows.len()).collect());
            for mut column in self.columns_of(curve, &places) {
                let is_shown_elsewhere = match column.name.as_str() {
                    NOISE_LEVEL => curve.noise_levels().is_some(),
                    BOUND_TYPE_I => has_one_type_i && label.is_none(),
                    _ => false,
                };
                if is_shown_elsewhere {
                    continue;
                }
                if let Some(label) = label {
                    column.name = heading(label, &format!(" {}", column.name));
                }
                column.fills_every_row = matches!(curve.layout, Layout::Single);
                columns.push(column);
            }
        }
        columns
    }

    /// Whether the table has one row, in which a decider states its exact Type-I error, and every
    /// other such decider and every bound has that one too. A bound then need not repeat it.
    fn has_one_type_i(&self) -> bool {
        let (mut stated, mut has_decider) = (Vec::new(), false);
        for (_, curve) in &self.curves {
            let [row] = &curve.rows[..] else {
                return false;
            };
            for (name, text) in row.cells(self.has_fractions) {
                has_decider |= name == "type_i";
                if name == "type_i" || name == BOUND_TYPE_I {
                    stated.push(text);
                }
            }
        }
        has_decider && stated.iter().all(|text| *text == stated[0])
    }

    /// `places` holds the row of the table for each row of the curve.
    fn columns_of(&self, curve: &Curve, places: &[usize]) -> Vec<Column> {
        let mut columns: Vec<Column> = Vec::new();
        for (row, &place) in curve.rows.iter().zip(places) {
            for (name, text) in row.cells(self.has_fractions) {
                let index = columns.iter().position(|column| column.name == name);
                let index = index.unwrap_or_else(|| {
                    columns.push(Column::new(name));
                    columns.len() - 1
                });
                columns[index].set(place, text);
            }
        }
        columns
    }
}

impl fmt::Display for Csv {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = self.columns();
        let names: Vec<&str> = columns.iter().map(|column| &*column.name).collect();
        writeln!(formatter, "{}", names.join(","))?;
        let row_count = columns.iter().map(|column| column.cells.len()).max();
        for row in 0..row_count.unwrap_or(0) {
            let cells: Vec<&str> = columns.iter().map(|column| column.cell(row)).collect();
            writeln!(formatter, "{}", cells.join(","))?;
        }
        Ok(())
    }
}

struct Column {
    name: String,
    cells: Vec<String>,
    fills_every_row: bool,
}

impl Column {
    fn new(name: String) -> Self {
        Self {
            name,
            cells: Vec::new(),
            fills_every_row: false,
        }
    }

    fn set(&mut self, row: usize, text: String) {
        if row >= self.cells.len() {
            self.cells.resize(row + 1, MISSING.into());
        }
        self.cells[row] = text;
    }

    fn cell(&self, row: usize) -> &str {
        let row = if self.fills_every_row { 0 } else { row };
        self.cells.get(row).map_or(MISSING, String::as_str)
    }
}
