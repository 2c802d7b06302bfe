//! Breaks text into lines that fit, although the viewer picks the font.

pub(super) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The words of a text, without the characters that XML and TeX cannot hold.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_break = |character: char| {
        character.is_whitespace()
            || character.is_control()
            || matches!(character, '\u{fffe}' | '\u{ffff}')
    };
    text.split(is_break).filter(|word| !word.is_empty())
}

/// Lines of at most `ems`. A text without words has none.
pub(super) fn wrap(text: &str, ems: f64) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for word in words(text) {
        if !line.is_empty() {
            if width(&line) + glyph_width(' ') + width(word) > ems {
                lines.push(std::mem::take(&mut line));
            } else {
                line.push(' ');
            }
        }
        // Only a word that is longer than a whole line is cut.
        let mut used = width(&line);
        for character in word.chars() {
            used += glyph_width(character);
            if used > ems {
                lines.push(std::mem::take(&mut line));
                used = glyph_width(character);
            }
            line.push(character);
        }
    }
    lines.extend((!line.is_empty()).then_some(line));
    lines
}

pub(super) fn width(text: &str) -> f64 {
    text.chars().map(glyph_width).sum()
}

/// The most ems that a character takes in DejaVu Sans, which is wider than Arial and Helvetica, or
/// in the fonts that stand in for other scripts.
fn glyph_width(character: char) -> f64 {
    match character {
        ' ' | '.' | ',' | ':' | ';' | '\'' | 'i' | 'j' | 'l' | 'I' => 0.34,
        '(' | ')' | '[' | ']' | '!' | '-' | '/' | 'f' | 'r' | 't' => 0.42,
        'm' | 'w' | 'M' | 'W' | '%' | '@' => 1.02,
        'a'..='z' | '0'..='9' => 0.64,
        '!'..='~' | '−' => 0.84,
        '·' => 0.34,
        '⁻' => 0.54,
        _ if SUPERSCRIPTS.contains(&character) => 0.42,
        // Latin with accents, Greek, Cyrillic, superscripts, and the scripts of East Asia.
        '\u{80}'..='\u{17f}' | '\u{370}'..='\u{45f}' | '\u{2070}'..='\u{209f}' => 1.12,
        '\u{3000}'..='\u{9fff}' | '\u{ac00}'..='\u{d7af}' => 1.12,
        // Long dashes, ligatures of whole phrases, and cuneiform.
        '\u{2e3a}' | '\u{2e3b}' | '\u{fdfa}'..='\u{fdfd}' | '\u{12000}'..='\u{1254f}' => 10.0,
        _ => 2.0,
    }
}
