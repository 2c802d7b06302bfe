//! Reading takes linear time: in each form, ten times the rows should give the same throughput.

mod support;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use hypocode::gf2::BitMatrix;
use hypocode::io::{MatrixFormat, format_matrix, parse_matrix};

const COLUMNS: usize = 4_096;

/// The matrix in each form, by name.
fn texts(row_count: usize) -> [(&'static str, String); 6] {
    let entry = |row: usize, column: usize| (7 * row + column).is_multiple_of(5);
    let matrix = BitMatrix::from_fn(row_count, COLUMNS, entry).expect("within the limits");
    let write = |format| format_matrix(&matrix, format).expect("within the limits");
    let dense = write(MatrixFormat::Dense);
    let nested = dense.trim_end().replace(' ', ", ").replace('\n', "],\n [");
    [
        ("unspaced", matrix.to_string()),
        ("floats", dense.replace(' ', ".000e+00,")),
        ("brackets", format!("[[{nested}]]")),
        ("alist", write(MatrixFormat::Alist)),
        ("matrix_market", write(MatrixFormat::MatrixMarket)),
        ("spaced", dense),
    ]
}

fn reading(criterion: &mut Criterion) {
    let mut group = support::group(criterion, "reading");
    for row_count in [100, 1_000] {
        for (form, text) in texts(row_count) {
            group.throughput(Throughput::Bytes(text.len() as u64));
            let name = format!("{form}_{row_count}_rows");
            let read = |text: &&String| parse_matrix(text).expect("a valid matrix");
            support::time(&mut group, &name, 1, || &text, read);
        }
    }
}

criterion_group!(benches, reading);
criterion_main!(benches);
