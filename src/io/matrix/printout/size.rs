//! The ways to state a size.

use super::entry::{is_among, whole_number, whole_numbers};
use crate::support::pair::Pair;

const MAX_STATEMENT_BYTES: usize = 200;

/// A line with any other word is a title, whose numbers may mean anything.
const FILLERS: &str = "a an and ans array binary bitmatrix check dense double dtype empty float g \
    generator h immutable int is logical matrix number numpy of parity single sparse \
    sparsematrixcsc table tensor tf the uint with";
const LINKS: &str = "x by size shape dimensions dims";

/// Words that show `[7, 4, 3]` to be the parameters of a code.
const CODE_CUES: &str = "code codes over hamming bch golay";
/// After one of these, a size is that of another code, as in `Extension of [7, 4] Hamming Code`.
const RELATIONS: &str = "of from for in on to with";
/// The phrases in which they do lead to the matrix's own code.
const OWN_SIZE: &str = "matrix of, generator matrix for, check matrix for, generator of, \
    basis of, basis for, construction of, bounds on, with parameters";

/// The rows and the columns, as far as they are stated.
pub(super) type Sides = [Option<usize>; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Size {
    Shape(Sides),
    /// Two numbers with no word to say which is which.
    Pair([usize; 2]),
    Code(Code),
}

/// The size of a code or a space, which the matrix may generate or check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Code {
    pub(super) length: Option<usize>,
    pub(super) dimension: usize,
    /// A tool gives the true dimension. A person may count the rows, as is usual for LDPC codes.
    pub(super) is_from_tool: bool,
}

impl Size {
    /// Whether the size fits a matrix of this shape, whatever its rank.
    pub(super) fn fits(self, [rows, columns]: [usize; 2]) -> bool {
        let is = |stated: Option<usize>, count| stated.is_none_or(|stated| stated == count);
        match self {
            Self::Shape(sides) => is(sides[0], rows) && is(sides[1], columns),
            Self::Pair(sides) => sides == [rows, columns] || sides == [columns, rows],
            Self::Code(code) => is(code.length, columns),
        }
    }
}

/// The size that `text` states, and what else it says unless it only states a shape.
pub(super) fn size_in(text: &str) -> Option<(Size, Option<&str>)> {
    if let Some(sides) = declared_shape(text) {
        return Some((Size::Shape(sides), Some(text)));
    } else if text.len() > MAX_STATEMENT_BYTES || !text.contains(char::is_numeric) {
        return None;
    } else if let Some(sides) = shape(text) {
        return Some((Size::Shape(sides), None));
    } else if let Some(pair) = bare_size(text).filter(|_| text.ends_with(')')) {
        return Some((pair, Some("")));
    }
    let (before, length, dimension, after) = code_parameters(text).or_else(|| space_size(text))?;
    let mut before = before.to_ascii_lowercase();
    for phrase in OWN_SIZE.split(", ") {
        before = before.replace(phrase, "");
    }
    let code = Code {
        length,
        dimension,
        is_from_tool: text.contains(" over "),
    };
    (!has_word(RELATIONS, &before)).then_some((Size::Code(code), Some(after)))
}

/// `4 7` or `(4, 7)`, but not two entries.
pub(super) fn bare_size(text: &str) -> Option<Size> {
    let sides = whole_numbers(text.trim().trim_matches(['(', ')']))?;
    (sides != [1, 1] && !sides.contains(&0)).then_some(Size::Pair(sides))
}

pub(super) fn announces_basis(text: &str) -> bool {
    let captions = ["Generator matrix:", "Basis matrix:", "Echelonized basis:"];
    captions.contains(&text.trim())
}

/// The rows and columns in `4 x 7`, `[4 rows x 7 columns]`, `# rows: 4` and the like.
fn shape(text: &str) -> Option<Sides> {
    // Julia follows the size with a type, such as `Matrix{Int64}`.
    let is_typed = text.starts_with(char::is_numeric);
    let text = text.split(" over ").next()?;
    let text = text.split(|sign| is_typed && sign == '{').next()?;
    let (mut numbers, mut sides, mut is_linked, mut last) = (Vec::new(), String::new(), false, "");
    for word in letter_and_digit_runs(text) {
        match whole_number(word) {
            Some(_) if is_among("int uint float", last) && is_among("8 16 32 64", word) => {}
            Some(number) => numbers.push(number),
            // `Column 14` heads a block and `row 1` labels a row, but `1 row` is a count.
            None if is_among("row column", word) && numbers.len() <= sides.len() => return None,
            None if is_among("row rows nrows", word) => sides.push('r'),
            None if is_among("column columns cols ncols", word) => sides.push('c'),
            // The x in `1 + x^3` or in the header `x1,x2` is no multiplication sign.
            None if is_among("x", word) && (last.is_empty() || text.contains(['+', '^'])) => {
                return None;
            }
            None if is_among(LINKS, word) => is_linked = true,
            None if is_among(FILLERS, word) => {}
            None => return None,
        }
        last = word;
    }
    match (&numbers[..], &*sides) {
        (&[rows, columns], "rc") | (&[columns, rows], "cr") => Some([Some(rows), Some(columns)]),
        (&[rows, columns], "") if is_linked => Some([Some(rows), Some(columns)]),
        (&[rows], "r") => Some([Some(rows), None]),
        (&[columns], "c") => Some([None, Some(columns)]),
        _ => None,
    }
}

/// The size in `int G[4][7] =`.
fn declared_shape(text: &str) -> Option<Sides> {
    let (declaration, _) = text.split_once('=')?;
    let (name, sides) = declaration.trim().strip_suffix(']')?.split_once('[')?;
    let (rows, columns) = sides.split_once("][").filter(|_| name.contains(' '))?;
    Some([whole_number(rows.trim())?, whole_number(columns.trim())?].map_both(Some))
}

/// The text before the size of a code or a space, its length and dimension, and the text after.
type Heading<'a> = (&'a str, Option<usize>, usize, &'a str);

/// As in `[7, 4, 3] Linear Code`, or `[7, 4, 3]` alone.
fn code_parameters(text: &str) -> Option<Heading<'_>> {
    text.match_indices(['[', '(']).find_map(|(start, bracket)| {
        let (before, (inside, after)) = (&text[..start], text[start + 1..].split_once([']', ')'])?);
        // GUAVA gives a range for a distance that it has not computed.
        let inside = inside.split("..").next().filter(|_| inside.contains(','))?;
        let with_distance = whole_numbers(inside).map(|[length, dimension, _]| [length, dimension]);
        let [length, dimension] = with_distance.or(whole_numbers(inside))?;
        let others =
            letter_and_digit_runs(inside).filter(|word| !word.trim_matches(['0', '1']).is_empty());
        let is_unlike_row = others.count() > 1 && (length > 2 || with_distance.is_some());
        let after = after
            .trim_start_matches("_2")
            .trim_end_matches([',', ';', '"']);
        let is_alone = letter_and_digit_runs(before)
            .chain(letter_and_digit_runs(after))
            .next()
            .is_none();
        // Double brackets hold rows, or the parameters of a quantum code.
        let is_nested = before.trim_end().ends_with(['[', ']', '(', ',']);
        let has_cue = has_word(CODE_CUES, text) || text.contains("[n, k");
        let is_heading = (bracket == "[" && has_cue) || (is_alone && is_unlike_row);
        let is_valid = length > 1 && dimension <= length && !is_nested;
        (is_heading && is_valid).then_some((before, Some(length), dimension, after))
    })
}

/// As in `Vector space of degree 7 and dimension 4 over GF(2)`.
fn space_size(text: &str) -> Option<Heading<'_>> {
    let noun = letter_and_digit_runs(text)
        .find(|word| is_among("code space subspace rspace module", word))?;
    let (before, after) = text.split_once(noun)?;
    let number_after = |names| {
        let mut rest = letter_and_digit_runs(after).skip_while(|word| !is_among(names, word));
        whole_number(rest.nth(1)?)
    };
    let length = number_after("length degree");
    let dimension = number_after("dimension rank")?;
    let field = after.find(" over ").map_or("", |start| &after[start..]);
    (length.is_some() || !field.is_empty()).then_some((before, length, dimension, field))
}

fn has_word(vocabulary: &str, text: &str) -> bool {
    letter_and_digit_runs(text).any(|word| is_among(vocabulary, word))
}

fn letter_and_digit_runs(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start_matches(|sign: char| !sign.is_alphanumeric());
        let is_number = text.chars().next()?.is_numeric();
        let ends = |sign: char| !sign.is_alphanumeric() || sign.is_numeric() != is_number;
        let word;
        (word, text) = text.split_at(text.find(ends).unwrap_or(text.len()));
        Some(word)
    })
}
