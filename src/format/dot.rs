//! Graphviz drawings of automata and machines.

use std::collections::BTreeMap;
use std::fmt::Write;

use itertools::Itertools;

use super::text::visible;
use crate::automaton::Automaton;
use crate::document::Document;
use crate::machine::Table;

/// A state diagram, with parallel transitions gathered on one arrow.
pub(crate) struct Diagram<'a> {
    pub states: &'a [String],
    pub initial: usize,
    pub finals: Vec<bool>,
    pub arrows: BTreeMap<(usize, usize), Vec<String>>,
}

impl<'a> Diagram<'a> {
    /// `None` for a document that has no states to draw.
    pub fn of(document: &'a Document) -> Option<Self> {
        match document {
            Document::Automaton(automaton) | Document::Moves(automaton) => {
                Some(Diagram::of_automaton(automaton))
            }
            Document::Machine(table) => Some(Diagram::of_table(table)),
            Document::Start(_) | Document::Custom(_) => None,
        }
    }

    fn of_automaton(automaton: &'a Automaton) -> Self {
        let labelled = automaton.transitions().iter().map(|t| {
            let read = t.read.name(automaton.alphabet());
            (
                (t.from, t.to),
                if automaton.is_two_way() {
                    format!("{read}, {}", t.direction.name())
                } else {
                    read.to_owned()
                },
            )
        });
        let finals = (0..automaton.n()).map(|state| automaton.is_final(state)).collect();
        Diagram {
            states: automaton.states(),
            initial: automaton.initial(),
            finals,
            arrows: gather(labelled),
        }
    }

    fn of_table(table: &'a Table) -> Self {
        let labelled = table.rows().iter().map(|row| {
            let label = format!(
                "{} / {}, {}",
                table.name(row.read),
                table.name(row.step.write),
                row.step.direction.name()
            );
            ((row.state as usize, row.step.next as usize), label)
        });
        let parts = table.parts();
        Diagram {
            states: &parts.states,
            initial: parts.initial as usize,
            finals: parts.finals.clone(),
            arrows: gather(labelled),
        }
    }

    /// Nodes are numbered, so names appear only inside labels.
    pub fn to_dot(&self) -> String {
        let mut dot = format!(
            "digraph {{\n  rankdir=LR;\n  start [shape=point];\n  start -> {};\n",
            self.initial
        );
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

fn gather(
    labelled: impl Iterator<Item = ((usize, usize), String)>,
) -> BTreeMap<(usize, usize), Vec<String>> {
    labelled.into_group_map().into_iter().collect()
}

/// Graphviz reads both backslash escapes and HTML entities in a quoted label.
fn escape(text: &str) -> String {
    visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
