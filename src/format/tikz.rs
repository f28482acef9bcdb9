//! A state diagram as a LaTeX document with one TikZ picture, which `pdflatex` compiles.

use std::f64::consts::PI;

use itertools::Itertools;

use super::state_diagram::StateDiagram;
use super::text::{LONGEST_NAME, shortened};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{tikz}
\usetikzlibrary{automata,arrows.meta}
% The page is cut to the picture. To use it in a paper, copy the tikzpicture and the two lines above.
\newsavebox{\drawing}
\begin{document}
\begin{lrbox}{\drawing}
\begin{tikzpicture}[>=Stealth, auto, initial text=, align=center, font=\ttfamily]";

const END: &str = r"\end{tikzpicture}
\end{lrbox}
\pdfpagewidth=\dimexpr\wd\drawing+1cm \pdfpageheight=\dimexpr\ht\drawing+\dp\drawing+1cm
\hoffset=\dimexpr5mm-1in \voffset=\dimexpr5mm-1in
\shipout\box\drawing
\end{document}
";

/// The states lie on a circle, and each line of `caption` stands below it.
pub(crate) fn document(diagram: &StateDiagram, caption: &[String]) -> String {
    let n = diagram.states.len();
    let widest = diagram.states.iter().map(|name| escaped_width(name)).max().unwrap_or(0);
    // In centimetres, from one state to the next.
    let between = 2.5 + 0.2 * widest as f64;
    let radius = if n == 1 { 0.0 } else { between / 2.0 / (PI / n as f64).sin() };
    // TikZ counts angles the other way round.
    let degrees = |state: usize| (720.0 - diagram.angle(state).to_degrees()).round() as i32 % 360;

    let mut lines = vec![PREAMBLE.to_owned()];
    for (state, name) in diagram.states.iter().enumerate() {
        let (angle, accepting) =
            (degrees(state), if diagram.finals[state] { ", accepting" } else { "" });
        lines.push(format!(
            r"  \node[state{accepting}] (s{state}) at ({angle}:{radius:.1}) {{{}}};",
            escaped(name, LONGEST_STATE)
        ));
        if diagram.initial.contains(&state) {
            lines.push(format!(r"  \draw[<-] (s{state}.{angle}) -- ++({angle}:0.6);"));
        }
    }
    for (&(from, to), labels) in &diagram.arrows {
        // An initial state's outward side has the entry arrow, so its loop goes beside that.
        let side = degrees(from) - if diagram.initial.contains(&from) { 60 } else { 0 };
        let shape = match from == to {
            true => format!("loop, out={}, in={}, looseness=6", side + 20, side - 20),
            false => "bend left=15".to_owned(),
        };
        let labels = labels.iter().map(|label| escaped(label, LONGEST_STATE)).join(r" \\ ");
        lines.push(format!(r"  \draw[->] (s{from}) edge[{shape}] node {{{labels}}} (s{to});"));
    }
    if !caption.is_empty() {
        let caption = caption.iter().map(|line| escaped(line, LONGEST_NAME)).join(r" \\ ");
        lines.push(format!(
            r"  \node[below=3mm, align=left] at (current bounding box.south) {{{caption}}};"
        ));
    }
    lines.push(END.to_owned());
    lines.join("\n")
}

/// The most characters of a state's name or a label.
const LONGEST_STATE: usize = 30;

fn escaped_width(name: &str) -> usize {
    shortened(name, LONGEST_STATE)
        .chars()
        .map(|c| if command_for(c).is_some() { 1 } else { 8 })
        .sum::<usize>()
        .min(40)
}

/// The braces keep a leading `[` or `*` from being an option of the line break before it.
fn escaped(text: &str, most: usize) -> String {
    let spelt = |c: char| command_for(c).unwrap_or_else(|| format!("<U+{:04X}>", u32::from(c)));
    format!("{{{}}}", shortened(text, most).chars().map(spelt).join(""))
}

/// `None` if LaTeX's standard fonts lack it. The typewriter font has each ASCII character at its own code.
fn command_for(c: char) -> Option<String> {
    match c {
        ' ' => Some(r"\ ".to_owned()),
        _ if c.is_ascii_alphanumeric() || ",.:/()+-=".contains(c) => Some(c.to_string()),
        _ if c.is_ascii() => Some(format!(r"\symbol{{{}}}", u32::from(c))),
        _ if "àáâäèéêëìíîïòóôöùúûüçñß".contains(c) => Some(c.to_string()),
        _ => mathematics(c).map(|formula| format!("${formula}$")),
    }
}

fn mathematics(c: char) -> Option<String> {
    const SIGNS: &str = "⊢ vdash ⊣ dashv ∅ emptyset → to ← gets × times … ldots □ sqcup ∪ cup ∩ cap ⊥ bot ⊤ top \
        α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu \
        ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi χ chi ψ psi ω omega Γ Gamma Δ Delta \
        Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega";
    let among = |these: &str, plain: &str| these.chars().zip(plain.chars()).find(|it| it.0 == c);
    let sign = SIGNS.split(' ').tuples().find(|(sign, _)| sign.starts_with(c));
    (sign.map(|(_, name)| format!(r"\{name}")))
        .or(among("₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₘₙ", "0123456789+-ijkmn").map(|(_, low)| format!("_{low}")))
        .or(among("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁱⁿ", "0123456789+-in").map(|(_, high)| format!("^{high}")))
        .or(among("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo")
            .map(|(_, same)| format!(r"\mathrm{{{same}}}")))
}
