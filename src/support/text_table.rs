//! Aligned text tables, for `Display`.

use std::fmt;

/// The significant digits to show: those that the format asks for, or six.
pub(crate) fn digits(formatter: &fmt::Formatter<'_>) -> usize {
    formatter.precision().unwrap_or(6)
}

/// Writes right-aligned columns, with no line break at the end.
pub(crate) fn write_table<const COLUMNS: usize>(
    formatter: &mut fmt::Formatter<'_>,
    header: [&str; COLUMNS],
    rows: impl IntoIterator<Item = [String; COLUMNS]>,
) -> fmt::Result {
    let mut cells: Vec<String> = header.iter().map(|&name| name.to_owned()).collect();
    for row in rows {
        cells.extend(row);
    }
    write_cells(formatter, &cells, COLUMNS)
}

fn write_cells(
    formatter: &mut fmt::Formatter<'_>,
    cells: &[String],
    column_count: usize,
) -> fmt::Result {
    let mut widths = vec![0; column_count];
    for (index, cell) in cells.iter().enumerate() {
        let width = &mut widths[index % column_count];
        *width = cell.chars().count().max(*width);
    }
    for (index, cell) in cells.iter().enumerate() {
        let (column, width) = (index % column_count, widths[index % column_count]);
        let gap = match (index, column) {
            (0, _) => "",
            (_, 0) => "\n",
            _ => "  ",
        };
        write!(formatter, "{gap}{cell:>width$}")?;
    }
    Ok(())
}

/// Writes the Type-I and Type-II errors at thresholds 0, 1 and so on.
pub(crate) fn write_roc(
    formatter: &mut fmt::Formatter<'_>,
    errors: impl Iterator<Item = [impl fmt::Display; 2]>,
) -> fmt::Result {
    let digits = digits(formatter);
    let rows = errors.enumerate().map(|(threshold, [type_i, type_ii])| {
        [
            threshold.to_string(),
            format!("{type_i:.digits$}"),
            format!("{type_ii:.digits$}"),
        ]
    });
    write_table(formatter, ["threshold", "Type I", "Type II"], rows)
}
