//! State diagrams for Graphviz.

use std::fmt::Write;

use itertools::Itertools;

use super::diagram::Diagram;
use super::text::visible;

impl Diagram {
    /// Nodes are numbered, so names appear only inside labels.
    pub fn to_dot(&self) -> String {
        let mut dot = "digraph {\n  rankdir=LR;\n".to_owned();
        for state in &self.initial {
            let _ = writeln!(dot, "  start{state} [shape=point];\n  start{state} -> {state};");
        }
        for (state, name) in self.states.iter().enumerate() {
            let shape = if self.finals[state] { "doublecircle" } else { "circle" };
            let _ = writeln!(dot, "  {state} [shape={shape}, label=\"{}\"];", escape(name));
        }
        for ((from, to), labels) in &self.arrows {
            let _ = writeln!(
                dot,
                "  {from} -> {to} [label=\"{}\"];",
                labels.iter().map(|label| escape(label)).join("\\n")
            );
        }
        dot + "}\n"
    }
}

/// Graphviz reads both backslash escapes and HTML entities in a quoted label.
fn escape(text: &str) -> String {
    visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
