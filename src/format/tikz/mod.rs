//! Writing a state diagram as a LaTeX document with one TikZ picture, which `pdflatex` compiles.
//!
//! The states lie on a circle. A loop and the *entry arrow*, which marks an initial state, lie
//! outside that circle. Lengths are in centimetres, and angles in degrees, as TikZ takes them.
//!
//! This file does the layout, and [`escape`] turns a user's names into LaTeX.

mod escape;

use std::f64::consts::PI;

use itertools::Itertools;

use super::state_diagram::StateDiagram;
use escape::{to_latex, width_in_characters};

/// The most characters of a state's name or of an arrow's label that are shown.
const LONGEST_LABEL: usize = 30;
/// The most characters of a line of the caption that are shown.
const LONGEST_CAPTION_LINE: usize = super::text::LONGEST_NAME;

/// The text before the picture's content. It puts the picture into a box, so that [`END`] can
/// measure it.
const PREAMBLE: &str = r"\documentclass{article}
\usepackage{tikz}
\usetikzlibrary{automata,arrows.meta}
% The page is cut to the picture. To use it in a paper, copy the tikzpicture and the two lines above.
\newsavebox{\drawing}
\begin{document}
\begin{lrbox}{\drawing}
\begin{tikzpicture}[>=Stealth, auto, initial text=, align=center, font=\ttfamily]";

/// The text after the picture's content. It makes one page that is the size of the picture, with a
/// margin of 5 mm.
const END: &str = r"\end{tikzpicture}
\end{lrbox}
\pdfpagewidth=\dimexpr\wd\drawing+1cm \pdfpageheight=\dimexpr\ht\drawing+\dp\drawing+1cm
\hoffset=\dimexpr5mm-1in \voffset=\dimexpr5mm-1in
\shipout\box\drawing
\end{document}
";

/// The text of a `.tex` file that draws `diagram`, with the lines of `caption` below it.
pub(crate) fn latex_document(diagram: &StateDiagram, caption: &[String]) -> String {
    let mut lines = vec![PREAMBLE.to_owned()];
    lines.extend(state_commands(diagram));
    for (&(from, to), labels) in &diagram.arrows {
        lines.push(arrow_command(diagram, from, to, labels));
    }
    if !caption.is_empty() {
        let caption = to_latex_lines(caption, LONGEST_CAPTION_LINE);
        lines.push(format!(
            r"  \node[below=3mm, align=left] at (current bounding box.south) {{{caption}}};"
        ));
    }
    lines.push(END.to_owned());
    lines.join("\n")
}

/// The commands that draw the states and the entry arrows. State number 3 is the node `s3`.
fn state_commands(diagram: &StateDiagram) -> Vec<String> {
    const ENTRY_ARROW_LENGTH: f64 = 0.6;

    let radius = circle_radius(diagram);
    let mut commands = Vec::new();
    for (state, name) in diagram.states.iter().enumerate() {
        let angle = angle_in_degrees(diagram, state);
        let accepting = if diagram.finals[state] { ", accepting" } else { "" };
        let name = to_latex(name, LONGEST_LABEL);
        commands.push(format!(
            r"  \node[state{accepting}] (s{state}) at ({angle}:{radius:.1}) {{{name}}};"
        ));
        if diagram.initial.contains(&state) {
            commands.push(format!(
                r"  \draw[<-] (s{state}.{angle}) -- ++({angle}:{ENTRY_ARROW_LENGTH});"
            ));
        }
    }
    commands
}

/// The command that draws one arrow. Between two states it bends 15 degrees to its left, and so
/// keeps clear of any arrow the other way.
fn arrow_command(diagram: &StateDiagram, from: usize, to: usize, labels: &[String]) -> String {
    let shape = if from == to { loop_options(diagram, from) } else { "bend left=15".to_owned() };
    let labels = to_latex_lines(labels, LONGEST_LABEL);
    format!(r"  \draw[->] (s{from}) edge[{shape}] node {{{labels}}} (s{to});")
}

/// The options of the `edge` that is a loop on `state`, which points away from the circle. The
/// option `looseness` sets how far the loop reaches.
fn loop_options(diagram: &StateDiagram, state: usize) -> String {
    /// The angle by which the loop of an initial state is turned, to keep clear of the entry arrow.
    const TURN_PAST_THE_ENTRY_ARROW: i32 = 60;
    /// The angle between the middle of the loop and each of its ends.
    const END_ANGLE: i32 = 20;

    let mut direction = angle_in_degrees(diagram, state);
    if diagram.initial.contains(&state) {
        direction -= TURN_PAST_THE_ENTRY_ARROW;
    }
    format!("loop, out={}, in={}, looseness=6", direction + END_ANGLE, direction - END_ANGLE)
}

/// The radius of the circle, chosen so that neighbours on it leave room for the widest name.
fn circle_radius(diagram: &StateDiagram) -> f64 {
    /// The distance between the centres of two neighbours whose names are empty.
    const BASE_SPACING: f64 = 2.5;
    const SPACING_PER_CHARACTER: f64 = 0.2;
    /// A name that is wider than this many characters adds no more spacing. Even a shortened name
    /// can be that wide, since a character that `escape` cannot typeset is shown by its code, as in
    /// `<U+72B6>`.
    const WIDEST_NAME: usize = 40;

    let n = diagram.states.len();
    if n == 1 {
        return 0.0;
    }
    let widths = diagram.states.iter().map(|name| width_in_characters(name, LONGEST_LABEL));
    let widest = widths.max().unwrap_or(0).min(WIDEST_NAME);
    let spacing = BASE_SPACING + SPACING_PER_CHARACTER * widest as f64;
    // The states are the corners of a regular polygon whose sides have the length `spacing`.
    spacing / 2.0 / (PI / n as f64).sin()
}

/// The angle of `state` on the circle, from 0 to 359.
fn angle_in_degrees(diagram: &StateDiagram, state: usize) -> i32 {
    // The angles of `diagram` are from π up to 3π. The states go round clockwise, but TikZ counts
    // angles anticlockwise. So the angle is negated, and two full turns are added to keep it
    // positive.
    (720.0 - diagram.angle(state).to_degrees()).round() as i32 % 360
}

/// LaTeX for some `lines` of text in one node, each shortened to `max_chars` characters.
fn to_latex_lines(lines: &[String], max_chars: usize) -> String {
    lines.iter().map(|line| to_latex(line, max_chars)).join(r" \\ ")
}
