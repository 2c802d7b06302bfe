//! The lines that say something, each split into its text and its comment.

/// A line of only these is blank. A spreadsheet writes an empty row as its separators.
const BLANKS: &[u8] = b" \t\n,;\"";

/// What precedes a line, in rising order of the evidence that a new matrix starts there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    #[default]
    None,
    /// Blank lines, rules or comments.
    Blank,
    /// A comment such as `# H` or `% parity-check matrix`.
    Heading,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Line<'a> {
    /// Counts from 1.
    pub(super) number: usize,
    /// Has no prompt, but keeps its indentation. It is empty if the line is only a comment.
    pub(super) text: &'a str,
    pub(super) comment: &'a str,
    pub(super) gap: Gap,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    number: usize,
    gap: Gap,
    /// What ends the block comment that is open.
    comment_end: Option<&'static str>,
    is_after_python_prompt: bool,
}

impl<'a> Lines<'a> {
    pub(super) fn new(rest: &'a str) -> Self {
        Self {
            rest,
            ..Self::default()
        }
    }

    /// The next line that is more than a comment.
    pub(super) fn next_text(&mut self) -> Option<Line<'a>> {
        self.find(|line| !line.text.is_empty())
    }

    /// Passes over blank lines and empty comments in one step, since a file may hold millions.
    fn next_raw(&mut self) -> Option<&'a str> {
        let bytes = self.rest.as_bytes();
        let is_mark = |byte| !BLANKS.contains(byte) && !b"#%".contains(byte);
        let first_mark = bytes.iter().position(is_mark)?;
        let last_blank_end = bytes[..first_mark].iter().rposition(|&byte| byte == b'\n');
        let start = last_blank_end.map_or(0, |end| end + 1);
        if start > 0 {
            self.gap = self.gap.max(Gap::Blank);
        }
        self.number += 1 + bytes[..start].iter().filter(|&&byte| byte == b'\n').count();
        let rest = &self.rest[start..];
        let (line, below) = rest.split_once('\n').unwrap_or((rest, ""));
        self.rest = below;
        Some(line)
    }

    /// Leaves a `/*` in the middle of a line in place, so that what follows it is never lost.
    fn split_block_comment(&mut self, line: &'a str) -> (&'a str, &'a str) {
        self.comment_end = self.comment_end.or(match line.trim_ascii() {
            "%{" => Some("%}"),
            "#{" => Some("#}"),
            start if start.starts_with("/*") => Some("*/"),
            _ => None,
        });
        match self.comment_end.map(|end| line.split_once(end)) {
            None => ("", line),
            Some(None) => (line, ""),
            Some(Some(parts)) => {
                self.comment_end = None;
                parts
            }
        }
    }

    fn skip_prompt(&mut self, text: &'a str) -> &'a str {
        let start = text.trim_ascii_start();
        if let Some(input) = start.strip_prefix("In [") {
            return input.split_once("]:").map_or(text, |(_, rest)| rest);
        }
        if let Some(output) = after_form_label(start) {
            return output;
        }
        let (word, rest) = start.split_once(' ').unwrap_or((start, ""));
        let is_prompt = match word {
            ">>>" | ">>" | ">" | "gap>" | "julia>" | "sage:" | "...:" | "....:" => true,
            "..." => self.is_after_python_prompt && rest.contains(['[', ']']),
            _ if word.starts_with("octave:") => word.ends_with('>'),
            _ => word.starts_with("Out[") && word.ends_with("]:"),
        };
        self.is_after_python_prompt = is_prompt && matches!(word, ">>>" | "...");
        if is_prompt { rest } else { text }
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        let raw = self.next_raw()?;
        let (block, rest) = self.split_block_comment(raw);
        let (text, comment) = split_comment(self.skip_prompt(rest));
        let comment = if block.is_empty() { comment } else { block };
        let mut line = Line {
            number: self.number,
            text: text.trim_ascii_end(),
            comment,
            gap: std::mem::take(&mut self.gap),
        };
        if text.bytes().all(|byte| BLANKS.contains(&byte)) || is_rule(text.trim_ascii()) {
            line.text = "";
            self.gap = line.gap.max(gap_of(text, comment));
        }
        Some(line)
    }
}

fn split_comment(text: &str) -> (&str, &str) {
    let bytes = text.as_bytes();
    let start = (0..bytes.len()).find(|&offset| match bytes[offset] {
        b'#' => !is_spreadsheet_error(&text[offset..]),
        b'%' => !bytes[..offset].last().is_some_and(u8::is_ascii_digit),
        b'/' => bytes.get(offset + 1) == Some(&b'/'),
        _ => false,
    });
    match text.split_at(start.unwrap_or(text.len())) {
        (before, comment) if is_operator(before, comment) => (text, ""),
        parts => parts,
    }
}

/// Whether `rest` starts with a `//` that is code: Julia's `1//1`, or Mathematica's
/// `{...} // Transpose` and `g //= Transpose`. A name that ends in `Form` only prints.
fn is_operator(before: &str, rest: &str) -> bool {
    let Some(after) = rest.strip_prefix("//") else {
        return false;
    };
    let first_number = before.trim_start_matches(|sign: char| !sign.is_ascii_digit());
    let is_fraction = matches!(first_number, "0" | "1") && after.starts_with(char::is_numeric);
    let is_update = before.trim_end().ends_with(char::is_alphabetic) && after.starts_with("= ");
    let stages = after.split("(*").next().unwrap_or(after).split("//");
    let mut functions = stages.map_while(function_name);
    let follows_list = before.trim_end_matches([' ', '\t', ')']).ends_with('}');
    is_fraction || is_update || (follows_list && functions.any(|name| !name.ends_with("Form")))
}

/// The name in `Transpose;` or `Map[Reverse]`.
fn function_name(code: &str) -> Option<&str> {
    let code = code.trim_matches([' ', '\t', ';', '&']);
    let call = code.split_once('[').filter(|_| code.ends_with(']'));
    let name = call.map_or(code, |(name, _)| name);
    let is_word = name.starts_with(char::is_uppercase) && name.chars().all(char::is_alphanumeric);
    is_word.then_some(name)
}

/// What follows Mathematica's `Out[1]//MatrixForm=`.
fn after_form_label(text: &str) -> Option<&str> {
    let (label, output) = text.split_once('=')?;
    let (source, form) = label.split_once("//")?;
    let is_name = |word: &str| word.chars().all(char::is_alphabetic);
    let is_output =
        source.starts_with("Out[") || (is_name(source) && form.trim().ends_with("Form"));
    (is_output && is_name(form.trim())).then_some(output)
}

/// `#N/A` and `#DIV/0!` are damaged cells. As comments they would hide a row.
pub(crate) fn is_spreadsheet_error(text: &str) -> bool {
    let Some(name) = text.strip_prefix('#') else {
        return false;
    };
    let rest = name.trim_start_matches(|next| matches!(next, 'A'..='Z' | '/' | '0'));
    let name = &name[..name.len() - rest.len()];
    matches!(name.trim_end_matches('0'), "N/A" | "NV" | "N/D")
        || (name.len() > 2 && rest.starts_with(['!', '?']))
}

/// pandas ends a header in this way when more columns follow in a block below.
pub(super) fn announces_more_columns(text: &str) -> bool {
    text.ends_with("  \\") && !text.contains(['[', ','])
}

/// An underline, a code fence, or a subdivision of Sage such as `[---+---]`.
fn is_rule(text: &str) -> bool {
    if let Some(language) = text.strip_prefix("```") {
        return language.chars().all(char::is_alphabetic);
    }
    let marks = text.trim_matches(['[', ']']).as_bytes();
    let is_stroke = |mark: &u8| b"-=_+*~".contains(mark);
    let is_drawn = |mark: &u8| is_stroke(mark) || b" \t|:".contains(mark);
    let is_whole = text.starts_with('[') == text.ends_with(']');
    is_whole && marks.iter().all(is_drawn) && marks.windows(2).any(|two| two.iter().all(is_stroke))
}

/// The gap that a rule or a comment makes.
fn gap_of(rule: &str, comment: &str) -> Gap {
    let name = comment.trim_matches(|mark: char| !mark.is_alphabetic());
    let is_letter = name.len() == 1 && name.starts_with(char::is_uppercase);
    if is_letter || name.contains("matrix") || name.contains("Matrix") {
        Gap::Heading
    } else if rule.contains('[') {
        // A subdivision lies inside one matrix.
        Gap::None
    } else {
        Gap::Blank
    }
}
