//! The calls that a recursion can make on one word, and their right answers.

use std::cell::RefCell;

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashMap;

use crate::model::induction::StepError;
use crate::model::{Automaton, Choices, Letter};
use crate::oracle::{Configuration, Distances};
use crate::paper::short_words::stack_layout::{CallRecord, ComputationNode};

/// The configuration graph on one word, in the nodes of the recursion.
pub(super) struct ConfigurationGraph<'a> {
    pub automaton: &'a Automaton,
    pub word: &'a [Letter],
    /// The distances to one node, and those from each node that has been asked about.
    target: Option<(ComputationNode, Distances)>,
    sources: RefCell<FxHashMap<ComputationNode, Distances>>,
}

impl<'a> ConfigurationGraph<'a> {
    pub fn new(automaton: &'a Automaton, word: &'a [Letter]) -> Self {
        ConfigurationGraph { automaton, word, target: None, sources: RefCell::default() }
    }

    /// Most inner calls end where their caller does.
    pub fn towards(self, node: ComputationNode) -> Self {
        ConfigurationGraph {
            target: Some((
                node,
                Distances::to(self.automaton, self.word, self.configurations(node)),
            )),
            ..self
        }
    }

    /// A 1NFA's node i lies between the letters i and i + 1. Acceptance is any final state.
    fn configurations(&self, (state, position): ComputationNode) -> Vec<Configuration> {
        let position = position + usize::from(!self.automaton.is_two_way());
        let states = state.map_or_else(|| self.automaton.finals().collect(), |state| vec![state]);
        states.into_iter().map(|state| Configuration { state, position }).collect()
    }

    fn distance(&self, from: ComputationNode, to: ComputationNode) -> Option<usize> {
        let source = Configuration {
            state: from.0?,
            position: from.1 + usize::from(!self.automaton.is_two_way()),
        };
        if let Some((_, distances)) = self.target.as_ref().filter(|(target, _)| *target == to) {
            return distances.of(source);
        }
        let mut sources = self.sources.borrow_mut();
        let distances = sources
            .entry(from)
            .or_insert_with(|| Distances::from(self.automaton, self.word, source));
        self.configurations(to).into_iter().filter_map(|at| distances.of(at)).min()
    }

    pub fn answer(&self, CallRecord { from, to, span, .. }: CallRecord) -> bool {
        self.distance(from, to).is_some_and(|distance| distance <= span)
    }

    /// The last position of a node with a state.
    fn last(&self) -> usize {
        self.word.len() + usize::from(self.automaton.is_two_way())
    }

    /// The most that a span need be, since a shortest path meets no node twice.
    pub fn longest_span(&self) -> usize {
        if self.automaton.is_two_way() {
            self.automaton.n() * (self.last() + 1)
        } else {
            self.last()
        }
    }

    pub fn root(&self) -> (ComputationNode, ComputationNode) {
        (
            (Some(self.automaton.initial()), 0),
            (None, self.last() + usize::from(self.automaton.is_two_way())),
        )
    }

    /// Whether the recursion can make this call.
    pub fn allows(&self, CallRecord { from, to, span, .. }: CallRecord) -> bool {
        let is_a_node = |(state, position): ComputationNode| {
            state.is_none_or(|state| state < self.automaton.n()) && position <= self.last()
        };
        let ends = match self.automaton.is_two_way() {
            true => from.0.is_some() && (to == self.root().1 || (to.0.is_some() && is_a_node(to))),
            false => is_a_node(to) && from.1 + span == to.1,
        };
        ends && is_a_node(from) && (1..=self.longest_span() + 1).contains(&span)
    }

    /// Any call that it allows, on a word that is not empty.
    pub fn any_record(&self, choices: &mut dyn Choices) -> CallRecord {
        let (n, second) = (self.automaton.n(), choices.one_in(2));
        let state =
            |choices: &mut dyn Choices| Some(choices.below(n + 1)).filter(|&state| state < n);
        if self.automaton.is_two_way() {
            let from = (Some(choices.below(n)), choices.between(0, self.last()));
            let to = state(choices)
                .map_or(self.root().1, |state| (Some(state), choices.between(0, self.last())));
            return CallRecord {
                from,
                to,
                span: choices.between(1, self.longest_span() + 1),
                second,
            };
        }
        // On a long word, the calls that read a letter would otherwise seldom come.
        let is_near_a_leaf = self.last() > 20 && choices.one_in(2);
        let span = choices.between(1, if is_near_a_leaf { 2 } else { self.last() });
        let i = choices.between(0, self.last() - span);
        CallRecord { from: (state(choices), i), to: (state(choices), i + span), span, second }
    }

    /// A call in which each detail matters: mostly to a node that can be reached, far off, and with T
    /// at its distance or just below.
    pub fn telling_record(&self, choices: &mut dyn Choices) -> CallRecord {
        let mut record = self.any_record(choices);
        let (n, is_two_way) = (self.automaton.n(), self.automaton.is_two_way());
        let positions = if is_two_way { 0..=self.last() } else { record.to.1..=record.to.1 };
        let nodes = iproduct!(0..n, positions).map(|(state, position)| (Some(state), position));
        let reached =
            nodes.filter_map(|to| Some((self.distance(record.from, to)?, to))).collect_vec();
        if choices.one_in(6) && record.from.0.is_some() && record.to.0.is_some() {
            record.to.0 = record.from.0;
        } else if !reached.is_empty() && !choices.one_in(5) {
            record.to = (0..choices.between(1, 4))
                .map(|_| choices.pick(&reached))
                .max()
                .map_or(record.to, |far| far.1);
        }
        if let Some(distance) =
            self.distance(record.from, record.to).filter(|_| is_two_way && !choices.one_in(5))
        {
            record.span = (distance + choices.pick(&[1, 1, 1, 0, 0, 2])).saturating_sub(1).max(1);
        }
        record
    }

    pub fn show(&self, CallRecord { from, to, span, .. }: CallRecord) -> String {
        let name = |(state, position): ComputationNode| {
            format!(
                "({}, {position})",
                state
                    .and_then(|state| self.automaton.states().get(state))
                    .map_or("accept", String::as_str)
            )
        };
        format!("the call from {} to {} in {span} moves", name(from), name(to))
    }

    pub fn expect(&self, record: CallRecord, result: bool) -> Result<(), StepError> {
        let observed = || format!("{} returns {result}", self.show(record));
        (result == self.answer(record)).then_some(()).ok_or_else(|| {
            StepError::broken(format!("{}, as a graph search gives", !result), observed())
        })
    }
}
