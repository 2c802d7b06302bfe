//! From bytes to text with one spelling for each line end, space and sign. Every line keeps its
//! number.

use std::borrow::Cow;

use super::lines::announces_more_columns;
use super::{Parsed, tex};
use crate::error::MatrixFault::Unsupported;
use crate::io::encoding::decode;

const NUMPY: &str = "load it in Python and save the matrix with `numpy.savetxt`";
const MATLAB: &str = "load it and save the matrix with `writematrix` or `save -ascii`";
const EXPORT: &str = "open it and save the matrix as CSV";
const UNPACK: &str = "unpack it first";
const PLAIN: &str = "copy the matrix into a plain text file";

/// The first bytes of formats that are not plain text, with their names and the way out.
const SIGNATURES: [(&[u8], &str, &str); 14] = [
    (b"\x93NUMPY", "a NumPy .npy file", NUMPY),
    (b"\x80\x04\x95", "a Python pickle", NUMPY),
    (b"\x80\x05\x95", "a Python pickle", NUMPY),
    (b"MATLAB 5.0 MAT", "a MATLAB .mat file", MATLAB),
    (b"MATLAB 7.3 MAT", "a MATLAB .mat file", MATLAB),
    (b"Octave-1-", "a binary Octave file", MATLAB),
    (b"\x89HDF", "an HDF5 file", EXPORT),
    (b"PK\x03\x04", "a zip, .xlsx, .ods or .npz file", EXPORT),
    (b"\xd0\xcf\x11\xe0", "an .xls or other Office file", EXPORT),
    (b"\x1f\x8b", "a gzip file", UNPACK),
    (b"BZh9", "a bzip2 file", UNPACK),
    (b"\xfd7zXZ", "an xz file", UNPACK),
    (b"%PDF-", "a PDF file", PLAIN),
    (b"{\\rtf", "an RTF file", PLAIN),
];

/// The name of the file's format if it is not plain text, and the way out for a matrix.
pub(crate) fn binary_format(bytes: &[u8]) -> Option<(&'static str, &'static str)> {
    let &(_, name, way_out) = SIGNATURES.iter().find(|known| bytes.starts_with(known.0))?;
    Some((name, way_out))
}

pub(super) fn from_bytes(bytes: &[u8]) -> Parsed<Cow<'_, str>> {
    if let Some((name, way_out)) = binary_format(bytes) {
        let cause = format!("this is {name}, and only plain text can be read; {way_out}");
        return Err(Unsupported.at(1, cause));
    }
    let mut text = decode(bytes);
    let is_plain = |byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
    if !text.bytes().all(is_plain) {
        text = respell(&text)?.into();
    }
    if tex::is_tex(&text) {
        text = tex::respell(&text).into();
    } else if text.contains("\\\n") {
        text = join_continued_lines(&text).into();
    }
    Ok(text)
}

fn respell(text: &str) -> Parsed<String> {
    // DOS ends a file with this character.
    let text = text.trim_end_matches('\x1a');
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            ' '..='~' | '\n' | '\t' => plain.push(character),
            '\r' | '\x0b' | '\x0c' | '\u{85}' | '\u{2028}' | '\u{2029}' => plain.push('\n'),
            '\u{feff}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' => {}
            '…' | '⋮' | '⋯' | '⋱' => plain.push_str("..."),
            '“' | '”' | '„' => plain.push('"'),
            '‘' | '’' => plain.push('\''),
            '·' | '∙' | '•' | '・' => plain.push('⋅'),
            '×' => plain.push('x'),
            '−' => plain.push('-'),
            // The full-width forms are ASCII in the same order.
            '！'..='～' => plain.push(char::from((character as u32 - 0xfee0) as u8)),
            _ if character.is_whitespace() => plain.push(' '),
            _ if character.is_ascii_control() => {
                let cause = "this is binary data or damaged text; save the matrix as plain text";
                return Err(Unsupported.at(1 + plain.matches('\n').count(), cause));
            }
            _ if character.is_control() => plain.push(char::REPLACEMENT_CHARACTER),
            _ => plain.push(character),
        }
    }
    Ok(plain)
}

/// GAP breaks a long line anywhere, even inside an entry, and marks the break with `\`.
fn join_continued_lines(text: &str) -> String {
    let has_comment = |line: &str| line.contains(['#', '%']) || line.contains("//");
    let mut joined = String::with_capacity(text.len());
    let mut owed_line_ends = 0;
    let mut lines = text.lines().peekable();
    while let Some(line) = lines.next() {
        owed_line_ends += 1;
        let has_sequel = lines.peek().is_some_and(|next| !next.is_empty());
        match line.strip_suffix('\\') {
            Some(start) if has_sequel && !has_comment(line) && !announces_more_columns(line) => {
                joined.push_str(start);
            }
            _ => {
                joined.push_str(line);
                joined.extend(std::iter::repeat_n('\n', owed_line_ends));
                owed_line_ends = 0;
            }
        }
    }
    joined
}
