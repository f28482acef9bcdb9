//! The states and the arrows of an automaton or a machine, for any way of drawing them.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use itertools::Itertools;

use super::Limits;
use super::text::escape_invisible;
use crate::model::{Document, Draft, Operand, Table};

/// A state diagram, with parallel transitions gathered on one arrow.
#[derive(Default)]
pub(crate) struct StateDiagram {
    pub states: Vec<String>,
    pub initial: Vec<usize>,
    pub finals: Vec<bool>,
    pub arrows: BTreeMap<(usize, usize), Vec<String>>,
}

impl StateDiagram {
    /// `None` for a document that has no states to draw.
    pub fn of(document: &Document) -> Option<Self> {
        match document {
            Document::Automaton(automaton) | Document::Moves(automaton) => {
                Some(StateDiagram::of_draft(automaton.as_draft()))
            }
            Document::Machine(table) => Some(StateDiagram::of_table(table)),
            Document::Operands(operands) => StateDiagram::of_operands(&operands.list),
            Document::Start { automaton, .. } => Some(StateDiagram::of_draft(automaton.as_draft())),
            Document::Custom { .. } => None,
        }
    }

    /// The angle at which `state` lies on a circle of all the states. The first initial one is on the left.
    pub fn angle(&self, state: usize) -> f64 {
        let (n, first) = (self.states.len(), self.initial.first().copied().unwrap_or(0));
        PI + TAU * ((state + n - first) % n) as f64 / n as f64
    }

    fn of_draft(draft: &Draft) -> Self {
        let labelled = draft.all_moves().map(|one| {
            let label = match one.label {
                None => "ε".to_owned(),
                Some((read, direction)) if draft.two_way => {
                    format!("{}, {}", read.name(&draft.alphabet), direction.name())
                }
                Some((read, _)) => read.name(&draft.alphabet).to_owned(),
            };
            ((one.from, one.to), label)
        });
        StateDiagram {
            states: draft.states.clone(),
            initial: draft.initial.clone(),
            finals: draft.finals.clone(),
            arrows: gather(labelled),
        }
    }

    /// Two operands may have the same names for their states, so each name then says whose it is.
    fn of_operands(operands: &[Operand]) -> Option<Self> {
        let mut all = StateDiagram::default();
        for (number, operand) in (1..).zip(operands) {
            let one = match operand.as_draft() {
                Some(draft) => StateDiagram::of_draft(draft),
                None => {
                    StateDiagram::of_draft(operand.to_automaton(&Limits::DEFAULT).ok()?.as_draft())
                }
            };
            let first = all.states.len();
            let owner = if operands.len() > 1 { format!("{number}: ") } else { String::new() };
            all.states.extend(one.states.iter().map(|name| format!("{owner}{name}")));
            all.initial.extend(one.initial.iter().map(|state| first + state));
            all.finals.extend(one.finals);
            let arrows = one.arrows.into_iter();
            all.arrows.extend(arrows.map(|((p, q), labels)| ((first + p, first + q), labels)));
        }
        Some(all)
    }

    fn of_table(table: &Table) -> Self {
        let labelled = table.rows().iter().map(|row| {
            let label = format!(
                "{} / {}, {}",
                table.symbol_name(row.read),
                table.symbol_name(row.step.write),
                row.step.direction.name()
            );
            ((row.state as usize, row.step.next as usize), label)
        });
        let parts = table.parts();
        StateDiagram {
            states: parts.states.clone(),
            initial: vec![parts.initial as usize],
            finals: parts.finals.clone(),
            arrows: gather(labelled),
        }
    }
}

fn gather(
    labelled: impl Iterator<Item = ((usize, usize), String)>,
) -> BTreeMap<(usize, usize), Vec<String>> {
    labelled.into_group_map().into_iter().collect()
}

impl StateDiagram {
    /// For Graphviz. Nodes are numbered, so names appear only inside labels.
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
    escape_invisible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
