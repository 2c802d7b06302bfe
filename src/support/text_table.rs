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
    let rows: Vec<_> = std::iter::once(header.map(String::from))
        .chain(rows)
        .collect();
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: [usize; COLUMNS] = std::array::from_fn(width);
    let line = |row: &[String; COLUMNS]| {
        row.iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell:>width$}"))
            .collect::<Vec<_>>()
            .join("  ")
    };
    formatter.write_str(&rows.iter().map(line).collect::<Vec<_>>().join("\n"))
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
