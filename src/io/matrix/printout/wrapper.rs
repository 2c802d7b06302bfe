//! The words around the lists. Only those known to leave the entries as they are may pass.

use super::Parsed;
use super::entry::{is_among, whole_number};
use super::faults::{ambiguous, check_field, expression, not_an_entry, other_field};
use super::size::Sides;
use super::words::{assignment, is_name, open_brackets, unquote};

/// Ways to say "over GF(2)", each before any that it contains.
const FIELDS: &str = "*One(GF(2)) One(GF(2))* *Z(2)^0 Z(2)^0* *Z(2) Z(2)* GF(2) GF(2^1) \
    FiniteField(2) Integers(2) Zmod(2) IsGF2VectorRep";

/// A name is harmless if it is a container, a qualifier, or a qualifier and then a container, as
/// `FloatTensor` and `csr_matrix` are.
const CONTAINERS: &str = "array tensor matrix mat vector vec list dataframe matrixspace \
    vectorspace matrixform constant variable code generatormatcode checkmatcode";
const QUALIFIERS: &str = "as astype ascontiguous to from convert new nd copy clone detach cpu \
    cuda gpu device eager bit bool byte ubyte char short int uint long half float single double \
    logical true false dense todense sparse csr csc coo lil immutable mutable immutabledense \
    binary field linear block gf gf2 f k r zz galois np numpy pd sympy torch local return";

/// Arguments whose values say only how the entries are stored.
const STORAGE_KEYS: &str = "dtype device layout order copy ndmin name sparse immutable \
    requires_grad grad_fn stop_gradient trainable place ctx weak_type";
/// Arguments whose values are the rows, their field or their size.
const CONTENT_KEYS: &str = "data value numpy entries generator_matrix check_matrix ring shape size";

/// The rows and columns that the wrapper states, if it is harmless. `has_rows` says that it wraps a
/// list of rows, and not one of entries.
pub(super) fn stated_sides(line: usize, wrapper: &str, has_rows: bool) -> Parsed<Sides> {
    let text = squeeze(wrapper);
    check_field(line, &text)?;
    let text = text.trim_start_matches(['<', '=']).trim_end_matches('>');
    let mut text = text.replace(")!", ")").replace("Tensor:", "Tensor,");
    for spelling in FIELDS.split(' ') {
        text = text.replace(spelling, ",");
    }
    // Beside the rows, a number or a name would be an entry.
    let (_, opened) = text.split_once(['[', '{']).unwrap_or_default();
    let (inside, _) = opened.rsplit_once([']', '}']).unwrap_or_default();
    let beside_rows = numbers_in(inside).map_err(|word| not_an_entry(line, word))?;
    if !beside_rows.is_empty() {
        return Err(expression(line, wrapper));
    }
    let numbers = numbers_in(&text).map_err(|word| expression(line, word))?;
    match numbers[..] {
        [] => Ok([None, None]),
        // MATLAB's `gf(G, m)` is over GF(2^m).
        [1] if text.starts_with("gf(") => Ok([None, None]),
        [_] if text.starts_with("gf(") => Err(other_field(line, wrapper)),
        [len] if wrapper.contains("shape=") => Ok([Some(1), Some(len)]),
        [length] if text.contains("Code(") && !text.contains("atrix(") => Ok([None, Some(length)]),
        [rows] if has_rows && text.contains("matrix(") => Ok([Some(rows), None]),
        [_] => {
            let choice = "a number of rows, as in Sage, or of columns, as in Magma; give both";
            Err(ambiguous(line, choice))
        }
        [rows, columns] => Ok([Some(rows), Some(columns)]),
        _ => Err(expression(line, wrapper)),
    }
}

/// What the outer brackets of `text` hold, if they are closed and the words around them are
/// harmless.
pub(crate) fn unwrap_list(text: &str) -> Option<&str> {
    let value = match assignment(text) {
        Some((target, value)) if super::code::is_part(target, value, &[]) => return None,
        Some((_, value)) => value,
        None => text,
    };
    let pairs = [['[', ']'], ['{', '}'], ['(', ')']];
    let [opener, closer] = pairs.into_iter().find(|pair| value.contains(pair[0]))?;
    let (before, rest) = value.split_once(opener)?;
    let (list, after) = rest.rsplit_once(closer)?;
    let sides = stated_sides(1, &format!("{before},{after}"), false);
    (open_brackets(value) == 0 && sides == Ok([None, None])).then_some(list)
}

/// Keeps a space only between two words.
fn squeeze(wrapper: &str) -> String {
    let mut text = String::new();
    for word in wrapper.split_whitespace() {
        if text.ends_with(char::is_alphanumeric) && word.starts_with(char::is_alphanumeric) {
            text.push(' ');
        }
        text.push_str(word);
    }
    text
}

/// The numbers in `text`, or its first word that may do harm.
fn numbers_in(text: &str) -> Result<Vec<usize>, &str> {
    let mut numbers = Vec::new();
    for argument in text.split(['(', ')', '[', ']', '{', '}', ',', ';']) {
        let value = match argument.split_once('=') {
            Some((key, _)) if is_among(STORAGE_KEYS, key) => "",
            Some((key, value)) if is_among(CONTENT_KEYS, key) => value,
            None if argument.starts_with(['"', '\'']) && is_name(unquote(argument)) => "",
            _ => argument,
        };
        for word in value.split([' ', ':', '|', '\\']) {
            match whole_number(word) {
                Some(number) => numbers.push(number),
                None if is_harmless(word) => {}
                None => return Err(word),
            }
        }
    }
    Ok(numbers)
}

fn is_harmless(word: &str) -> bool {
    // A lone `'` transposes and a lone `!` negates, but not those in `'int'` and `vec!`.
    let word = unquote(word).to_ascii_lowercase();
    let bare = word.strip_suffix('!').filter(|name| !name.is_empty());
    let word = bare.unwrap_or(&word);
    // The module of a function changes nothing, but each method after the rows may.
    let is_in_path = |sign: char| sign.is_alphanumeric() || matches!(sign, '.' | '_');
    let is_path = word.starts_with(char::is_alphabetic) && word.chars().all(is_in_path);
    let names = word.rsplit('.').take(if is_path { 1 } else { usize::MAX });
    names.flat_map(|name| name.split('_')).all(is_harmless_name)
}

fn is_harmless_name(name: &str) -> bool {
    let is_qualifier = |start: &str| start.is_empty() || is_among(QUALIFIERS, start);
    let stem = name.trim_end_matches(char::is_numeric);
    let is_container = |container| stem.strip_suffix(container).is_some_and(is_qualifier);
    name.is_empty() || is_among(QUALIFIERS, stem) || CONTAINERS.split(' ').any(is_container)
}
