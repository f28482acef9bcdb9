//! Turning a user's text into LaTeX that compiles, whatever characters it has.
//!
//! The text goes into the LaTeX document with a state diagram that the parent module writes. That
//! document loads no package for fonts. So it can show ASCII, some accented letters, and the signs
//! and Greek letters of LaTeX's math mode. Any other character is shown by its code point, as in
//! `<U+72B6>`.

use crate::format::text::shortened;

/// LaTeX that shows the first `max_chars` characters of `text`, and then `…` if it has more.
pub(super) fn to_latex(text: &str, max_chars: usize) -> String {
    let mut latex = String::new();
    for c in shortened(text, max_chars).chars() {
        match latex_for(c) {
            Some(command) => latex.push_str(&command),
            None => latex.push_str(&format!("<U+{:04X}>", u32::from(c))),
        }
    }
    // Without the braces, a leading `[` or `*` would be an option of the line break before it.
    format!("{{{latex}}}")
}

/// About how many characters wide the result of [`to_latex`] is on the page.
pub(super) fn width_in_characters(text: &str, max_chars: usize) -> usize {
    const CODE_POINT_WIDTH: usize = "<U+XXXX>".len();
    let shown = shortened(text, max_chars);
    shown.chars().map(|c| if latex_for(c).is_some() { 1 } else { CODE_POINT_WIDTH }).sum()
}

/// LaTeX that shows `c`, or `None` if LaTeX's standard fonts lack it.
fn latex_for(c: char) -> Option<String> {
    match c {
        ' ' => Some(r"\ ".to_owned()),
        _ if c.is_ascii_alphanumeric() || ",.:/()+-=".contains(c) => Some(c.to_string()),
        // The picture is set in the typewriter font, which has each ASCII character at its own
        // code. So this works even for the characters that are syntax to LaTeX.
        _ if c.is_ascii() => Some(format!(r"\symbol{{{}}}", u32::from(c))),
        _ if "àáâäèéêëìíîïòóôöùúûüçñß".contains(c) => Some(c.to_string()),
        _ => math_formula_for(c).map(|formula| format!("${formula}$")),
    }
}

/// The formula that shows `c` in math mode, if there is one.
fn math_formula_for(c: char) -> Option<String> {
    if let Some(command) = math_command_for(c) {
        return Some(format!(r"\{command}"));
    }
    if let Some(subscript) = translate(c, "₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₘₙ", "0123456789+-ijkmn")
    {
        return Some(format!("_{subscript}"));
    }
    if let Some(superscript) = translate(c, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁱⁿ", "0123456789+-in")
    {
        return Some(format!("^{superscript}"));
    }
    // LaTeX has no commands for the Greek letters that look like Latin ones.
    let latin = translate(c, "ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo")?;
    Some(format!(r"\mathrm{{{latin}}}"))
}

/// If `c` is one of the characters of `from`, returns the character at the same position in `to`.
fn translate(c: char, from: &str, to: &str) -> Option<char> {
    let position = from.chars().position(|known| known == c)?;
    to.chars().nth(position)
}

/// The name of the command that shows `c` in math mode, without its backslash.
fn math_command_for(c: char) -> Option<&'static str> {
    let command = match c {
        '⊢' => "vdash",
        '⊣' => "dashv",
        '∅' => "emptyset",
        '→' => "to",
        '←' => "gets",
        '×' => "times",
        '…' => "ldots",
        '□' => "sqcup",
        '∪' => "cup",
        '∩' => "cap",
        '⊥' => "bot",
        '⊤' => "top",
        'α' => "alpha",
        'β' => "beta",
        'γ' => "gamma",
        'δ' => "delta",
        'ε' => "varepsilon",
        'ϵ' => "epsilon",
        'ζ' => "zeta",
        'η' => "eta",
        'θ' => "theta",
        'ι' => "iota",
        'κ' => "kappa",
        'λ' => "lambda",
        'μ' => "mu",
        'ν' => "nu",
        'ξ' => "xi",
        'π' => "pi",
        'ρ' => "rho",
        'σ' => "sigma",
        'ς' => "varsigma",
        'τ' => "tau",
        'υ' => "upsilon",
        'φ' => "varphi",
        'χ' => "chi",
        'ψ' => "psi",
        'ω' => "omega",
        'Γ' => "Gamma",
        'Δ' => "Delta",
        'Θ' => "Theta",
        'Λ' => "Lambda",
        'Ξ' => "Xi",
        'Π' => "Pi",
        'Σ' => "Sigma",
        'Υ' => "Upsilon",
        'Φ' => "Phi",
        'Ψ' => "Psi",
        'Ω' => "Omega",
        _ => return None,
    };
    Some(command)
}
