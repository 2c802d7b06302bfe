//! The spellings of 0 and 1, and of whole numbers.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entry {
    Zero,
    One,
    /// A zero as GAP and Julia print it. Beside other zeros, it stands for entries left out.
    Dot,
}

/// The value of a cell that is exactly 0 or 1.
pub(super) fn entry(cell: &str) -> Option<Entry> {
    match cell {
        "0" | "0*Z(2)" => Some(Entry::Zero),
        "1" | "Z(2)^0" | "Z(2)" => Some(Entry::One),
        "." | "⋅" => Some(Entry::Dot),
        _ => decimal(scalar_argument(cell).unwrap_or(cell)).or_else(|| truth_value(cell)),
    }
}

/// Whether the cell is two or more entries with nothing between them, such as `1101000`.
pub(crate) fn is_run(cell: &str) -> bool {
    cell.chars().nth(1).is_some() && cell.chars().all(|sign| matches!(sign, '0' | '1' | '⋅'))
}

/// Adds what `cell` spells, if it is an entry or an allowed run of them.
pub(super) fn push_cell(entries: &mut Vec<Entry>, cell: &str, allows_run: bool) -> Option<()> {
    match entry(cell) {
        None if allows_run && is_run(cell) => entries.extend(cell.chars().map(|sign| match sign {
            '0' => Entry::Zero,
            '1' => Entry::One,
            _ => Entry::Dot,
        })),
        entry => entries.push(entry?),
    }
    Some(())
}

/// Works on the digits, because a float would round 1e-400 to 0.
fn decimal(cell: &str) -> Option<Entry> {
    let unsigned = cell.strip_prefix(['+', '-']).unwrap_or(cell);
    let (whole, rest) = split_digits(unsigned);
    let (fraction, rest) = rest
        .strip_prefix(['.', ','])
        .map_or(("", rest), split_digits);
    let exponent: i32 = match rest {
        "" => 0,
        _ => rest.strip_prefix(['e', 'E', 'D'])?.parse().ok()?,
    };
    // `01` is two entries.
    if whole.len() > 1 || whole.len() + fraction.len() == 0 {
        return None;
    }
    let digits = whole.bytes().chain(fraction.bytes());
    let mut nonzero = digits.enumerate().filter(|&(_, digit)| digit != b'0');
    match (nonzero.next(), nonzero.next()) {
        (None, _) => Some(Entry::Zero),
        (Some((place, b'1')), None) if !cell.starts_with('-') => {
            (whole.len() as i64 - 1 - place as i64 + i64::from(exponent) == 0).then_some(Entry::One)
        }
        _ => None,
    }
}

/// With those of German, French and Spanish spreadsheets.
pub(super) fn truth_value(cell: &str) -> Option<Entry> {
    if is_among("false np.False_ falsch faux falso", cell) {
        return Some(Entry::Zero);
    }
    is_among("true np.True_ wahr vrai verdadero", cell).then_some(Entry::One)
}

/// A Python list of NumPy or galois elements shows `np.int64(1)` or `GF(1)`.
fn scalar_argument(cell: &str) -> Option<&str> {
    let (name, argument) = cell.strip_suffix(')')?.split_once('(')?;
    let name = name.trim_end_matches(char::is_numeric);
    is_among("np.int np.uint np.float GF", name).then_some(argument)
}

/// Whether `word`, in any case, is one of the words of `vocabulary`.
pub(super) fn is_among(vocabulary: &str, word: &str) -> bool {
    let mut known = vocabulary.split_ascii_whitespace();
    known.any(|known| known.eq_ignore_ascii_case(word))
}

pub(super) fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// A size or an index. One too large for the type saturates, and so fails its check of range.
pub(super) fn whole_number(cell: &str) -> Option<usize> {
    let (digits, rest) = split_digits(cell);
    (!digits.is_empty() && rest.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
}

/// The words of a line of sizes or indices.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '\t', ',', ';', '"'])
        .filter(|word| !word.is_empty())
}

/// The numbers on a line that holds `COUNT` whole numbers and nothing else.
pub(super) fn whole_numbers<const COUNT: usize>(text: &str) -> Option<[usize; COUNT]> {
    let mut words = words(text);
    let mut numbers = [0; COUNT];
    for number in &mut numbers {
        *number = whole_number(words.next()?)?;
    }
    words.next().is_none().then_some(numbers)
}
