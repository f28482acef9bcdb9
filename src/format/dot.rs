//! Writing a state diagram in the DOT language of Graphviz, which does the layout itself.

use std::fmt::Write;

use itertools::Itertools;

use super::state_diagram::StateDiagram;
use super::text::escape_invisible;

impl StateDiagram {
    /// The text of a `.dot` file. Each node is called by the number of its state, so a user's names
    /// appear only inside quoted labels.
    pub fn to_dot(&self) -> String {
        let mut dot = "digraph {\n  rankdir=LR;\n".to_owned();
        // An arrow needs a node to start from, so the arrow into an initial state starts at a dot.
        for state in &self.initial {
            let _ = writeln!(dot, "  start{state} [shape=point];\n  start{state} -> {state};");
        }
        for (state, name) in self.states.iter().enumerate() {
            let shape = if self.finals[state] { "doublecircle" } else { "circle" };
            let _ = writeln!(dot, "  {state} [shape={shape}, label=\"{}\"];", escape_label(name));
        }
        for ((from, to), labels) in &self.arrows {
            let lines = labels.iter().map(|label| escape_label(label)).join("\\n");
            let _ = writeln!(dot, "  {from} -> {to} [label=\"{lines}\"];");
        }
        dot + "}\n"
    }
}

/// Escapes `text` for a quoted label, in which Graphviz reads both backslash escapes and HTML
/// entities.
fn escape_label(text: &str) -> String {
    escape_invisible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
