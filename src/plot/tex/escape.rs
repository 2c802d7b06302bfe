//! Text as TeX that pdflatex compiles with no package, and in any font encoding.

use crate::plot::text::{SUPERSCRIPTS, width, words};

/// It takes a character and its code, and sets the code unless the document knows the character.
pub(super) const CHARACTER_MACRO: &str = r"\hypocodechar";
pub(super) const CHARACTER_DEFINITION: &str = r"\protected\def\hypocodechar#1#2{\ifdefined\Umathcode#1\else
  \ifcsname u8:\detokenize{#1}\endcsname#1\else[U+#2]\fi\fi}";

/// A word of more ems than this may be broken anywhere.
const LONGEST_WORD: f64 = 12.0;

/// LaTeX knows these, but refuses them in its default font encoding.
const ONLY_IN_T1: &str = "«»‹›‚„ÐðÞþĄąĐđĘęĮįŊŋŲųǪǫ˛";

/// Each character, and then its name in a formula.
const SYMBOLS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta
    ι\iota κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon
    φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon
    Φ\Phi Ψ\Psi Ω\Omega ≤\leq ≥\geq ≠\neq ≈\approx ≡\equiv ∼\sim ≪\ll ≫\gg ∈\in ⊂\subset ⊕\oplus
    ⊗\otimes ×\times ·\cdot ±\pm −- →\to ←\gets ∞\infty √\surd ∑\Sigma ℓ\ell ′{}' ⁻{}^- ⁺{}^+ ⁿ{}^n";

/// `text` as it is written. If it `is_tex`, only the characters past ASCII are replaced.
pub(super) fn escaped(text: &str, is_tex: bool) -> String {
    let word = |word: &str| {
        let (mut tex, mut last) = (String::new(), ' ');
        let may_break = !is_tex && width(word) > LONGEST_WORD;
        for character in word.chars() {
            if may_break {
                tex += r"\hspace{0pt}";
            }
            // Pairs such as -- would melt into one other sign.
            if !is_tex && character == last && "-',".contains(character) {
                tex += r"\kern0pt";
            }
            match character.is_ascii() {
                true if is_tex => tex.push(character),
                true => tex += &ascii(character),
                false => tex += &beyond_ascii(character),
            }
            last = character;
        }
        tex
    };
    words(text).map(word).collect::<Vec<_>>().join(" ")
}

/// The label of a tick, such as `2·10⁻³`.
pub(super) fn formula(label: &str) -> String {
    let lowered = |character: char| match SUPERSCRIPTS.iter().position(|&other| other == character)
    {
        Some(digit) => digit.to_string(),
        None => character
            .to_string()
            .replace(['⁻', '−'], "-")
            .replace('·', r"{\cdot}"),
    };
    let is_raised = |character| character == '⁻' || SUPERSCRIPTS.contains(&character);
    let (base, exponent) = label.split_at(label.find(is_raised).unwrap_or(label.len()));
    match [base, exponent].map(|part| part.chars().map(lowered).collect::<String>()) {
        [base, exponent] if exponent.is_empty() => format!("${base}$"),
        [base, exponent] => format!("${base}^{{{exponent}}}$"),
    }
}

fn ascii(character: char) -> String {
    let name = match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => return format!(r"\{character}"),
        '"' => return r"\texttt{\char34}".into(),
        '`' => return r"\`{}".into(),
        '\\' => "backslash",
        '^' => "asciicircum",
        '~' => "asciitilde",
        '<' => "less",
        '>' => "greater",
        '|' => "bar",
        _ => return character.into(),
    };
    format!(r"\text{name}{{}}")
}

fn beyond_ascii(character: char) -> String {
    let mut symbols = SYMBOLS.split_whitespace();
    if let Some(symbol) = symbols.find_map(|symbol| symbol.strip_prefix(character)) {
        format!(r"\ensuremath{{{symbol}}}")
    } else if let Some(digit) = SUPERSCRIPTS.iter().position(|&other| other == character) {
        format!(r"\ensuremath{{{{}}^{digit}}}")
    } else if ('₀'..='₉').contains(&character) {
        format!(r"\ensuremath{{{{}}_{}}}", character as u32 - '₀' as u32)
    } else if ONLY_IN_T1.contains(character) {
        format!(r"{{\ifdefined\Umathcode\else\fontencoding{{T1}}\selectfont\fi {character}}}")
    } else {
        format!(
            "{CHARACTER_MACRO}{{{character}}}{{{:04X}}}",
            character as u32
        )
    }
}
