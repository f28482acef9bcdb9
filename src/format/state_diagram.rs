//! The state diagram of an automaton or a machine, as a graph with labels and without a layout.
//!
//! All three ways of drawing start from a [`StateDiagram`]: `dot.rs` writes it for Graphviz,
//! `tikz.rs` for LaTeX, and `svg` for a browser. The last two put the states on a circle, at the
//! angles that [`StateDiagram::angle`] gives.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use super::Limits;
use crate::model::{AnyMove, Document, Draft, Operand, Table};

/// A state diagram, in which all transitions from one state to another share one arrow. The states
/// are numbered from 0. Names and labels are not escaped.
#[derive(Default)]
pub(crate) struct StateDiagram {
    /// The name of each state.
    pub states: Vec<String>,
    /// The numbers of the initial states.
    pub initial: Vec<usize>,
    /// For each state, whether it is final.
    pub finals: Vec<bool>,
    /// For the source and the target of each arrow, the label of each transition on it.
    pub arrows: BTreeMap<(usize, usize), Vec<String>>,
}

impl StateDiagram {
    /// The diagram of `document`. It is `None` for a value of a user's own type, which has no
    /// states to draw, and for an expression that cannot be converted within the default limits.
    pub fn of(document: &Document) -> Option<Self> {
        match document {
            // `Moves` is Lemma 3's input, a 2NFA whose only letter is σ. Of a proof step's start,
            // only the automaton is drawn.
            Document::Automaton(automaton)
            | Document::Moves(automaton)
            | Document::Start { automaton, .. } => {
                Some(StateDiagram::of_draft(automaton.as_draft()))
            }
            Document::Machine(table) => Some(StateDiagram::of_table(table)),
            Document::Operands(operands) => StateDiagram::of_operands(&operands.list),
            Document::Custom { .. } => None,
        }
    }

    /// The angle at which `state` lies, if all the states are spread evenly on a circle.
    ///
    /// The angle is in radians from the positive x-axis, and at least π. The first initial state
    /// has the angle π, which puts it on the left, and the others follow in their order.
    pub fn angle(&self, state: usize) -> f64 {
        let n = self.states.len();
        let leftmost = self.initial.first().copied().unwrap_or(0);
        let steps_from_leftmost = (state + n - leftmost) % n;
        PI + TAU * steps_from_leftmost as f64 / n as f64
    }

    fn of_draft(draft: &Draft) -> Self {
        let mut diagram = StateDiagram {
            states: draft.states.clone(),
            initial: draft.initial.clone(),
            finals: draft.finals.clone(),
            arrows: BTreeMap::new(),
        };
        for any_move in draft.all_moves() {
            diagram.add_transition(any_move.from, any_move.to, label_of_move(draft, any_move));
        }
        diagram
    }

    /// The diagram of a machine, whose labels have the form `read / write, direction`.
    fn of_table(table: &Table) -> Self {
        let parts = table.parts();
        let mut diagram = StateDiagram {
            states: parts.states.clone(),
            initial: vec![parts.initial as usize],
            finals: parts.finals.clone(),
            arrows: BTreeMap::new(),
        };
        for row in table.rows() {
            let read = table.symbol_name(row.read);
            let write = table.symbol_name(row.step.write);
            let label = format!("{read} / {write}, {}", row.step.direction.name());
            diagram.add_transition(row.state as usize, row.step.next as usize, label);
        }
        diagram
    }

    /// One diagram that holds all the `operands` of an operation.
    ///
    /// Two operands may have the same names for their states. So if there are several, each name
    /// starts with the number of its operand, as in `2: q0`.
    fn of_operands(operands: &[Operand]) -> Option<Self> {
        let mut whole = StateDiagram::default();
        for (number, operand) in (1..).zip(operands) {
            let prefix = if operands.len() > 1 { format!("{number}: ") } else { String::new() };
            whole.append(StateDiagram::of_operand(operand)?, &prefix);
        }
        Some(whole)
    }

    /// The diagram of one operand. An expression is converted to an automaton first.
    fn of_operand(operand: &Operand) -> Option<Self> {
        if let Some(draft) = operand.as_draft() {
            return Some(StateDiagram::of_draft(draft));
        }
        let automaton = operand.to_automaton(&Limits::DEFAULT).ok()?;
        Some(StateDiagram::of_draft(automaton.as_draft()))
    }

    /// Adds `label` to the arrow between two states, and adds that arrow if it is new.
    fn add_transition(&mut self, from: usize, to: usize, label: String) {
        self.arrows.entry((from, to)).or_default().push(label);
    }

    /// Adds all of `other`. Its states are numbered after those that are here, and their names
    /// start with `prefix`.
    fn append(&mut self, other: StateDiagram, prefix: &str) {
        let offset = self.states.len();
        self.states.extend(other.states.iter().map(|name| format!("{prefix}{name}")));
        self.initial.extend(other.initial.iter().map(|state| offset + state));
        self.finals.extend(other.finals);
        for ((from, to), labels) in other.arrows {
            self.arrows.insert((offset + from, offset + to), labels);
        }
    }
}

/// The label for a move of `draft`: ε, or the symbol that it reads. The symbol of a two-way move is
/// followed by its direction.
fn label_of_move(draft: &Draft, any_move: AnyMove) -> String {
    let Some((read, direction)) = any_move.label else {
        return "ε".to_owned();
    };
    let symbol = read.name(&draft.alphabet);
    if draft.two_way { format!("{symbol}, {}", direction.name()) } else { symbol.to_owned() }
}
