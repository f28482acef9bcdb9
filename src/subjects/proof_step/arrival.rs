//! Where each theorem's machine stands on a word once its wrappers have handed over.
//!
//! That is where the checks of the other steps begin: the trie at its root, a recursion at its first
//! call, or a window with the first tables in it. Each configuration is written down here from the
//! paper's own thresholds and distances, and never from those that the machine was built with.

use itertools::chain;

use super::configuration_graph::ConfigurationGraph;
use crate::model::induction::Snapshot;
use crate::model::{Automaton, Letter, Scanned, Symbol};
use crate::oracle;
use crate::paper::lemma2_fold::{Fold, FoldStyle};
use crate::paper::lemma3_update::{PaperUpdate, TableUpdater};
use crate::paper::short_words::stack::StackMachine;
use crate::paper::short_words::stack_layout::{CallRecord, ReachabilityRecursion};
use crate::paper::short_words::{ByLength, Trie};
use crate::paper::theorem1_window::WindowMachine;
use crate::paper::theorem2_long::{self, Crease};
use crate::paper::theorem5_powerset::Powerset;
use crate::paper::{section5_one_way, theorem3_unary, theorem4_savitch};

/// This many blanks, `cells`, the letters of `word`, and `end`.
pub(super) fn tape<W: Copy>(
    blanks: usize,
    cells: Vec<Symbol<W>>,
    word: &[Letter],
    end: Symbol<W>,
) -> Vec<Symbol<W>> {
    let letters = word.iter().map(|&letter| Symbol::Input(letter));
    chain!(vec![Symbol::Blank; blanks], cells, letters, [end]).collect()
}

/// The window ends on the first letter, which has `room` cells to its left.
fn window<U: TableUpdater>(
    automaton: &Automaton,
    word: &[Letter],
    room: usize,
    end: Symbol<U::Cell>,
) -> Snapshot<WindowMachine<U>> {
    let tables = oracle::tables_of_prefix(automaton, &[]);
    let (state, cells) =
        WindowMachine::<U>::new(automaton).before_first_update(Scanned::at(word, 1), &tables);
    Snapshot { state, tape: tape(room + 1 - cells.len(), cells, &word[1..], end), head: room }
}

/// The blanks that Theorem 1 may use on the left, and one more, so that it can be seen to overrun.
pub(super) fn room(n: usize) -> usize {
    n * n + n + 1
}

pub(super) fn theorem_1<U: TableUpdater>(
    automaton: &Automaton,
    word: &[Letter],
) -> Snapshot<WindowMachine<U>> {
    window(automaton, word, room(automaton.n()), Symbol::Blank)
}

pub(super) fn theorem_2<U: TableUpdater>(
    automaton: &Automaton,
    word: &[Letter],
) -> Snapshot<theorem2_long::Theorem2Machine<U>> {
    let distance = automaton.n().pow(2);
    let crease = Crease { inner: WindowMachine::<U>::new(automaton), distance };
    let creased =
        crease.snapshot_for(&window(automaton, word, 2 * distance - 1, Symbol::RightMarker), false);
    Fold::new(crease, FoldStyle::LeftOnly).snapshot_for(&creased, distance..distance + word.len())
}

fn trie(word: &[Letter]) -> Snapshot<Trie> {
    let tape = tape(0, vec![Symbol::LeftMarker], word, Symbol::RightMarker);
    Snapshot { state: Default::default(), tape, head: 1 }
}

pub(super) fn theorem_3<U: TableUpdater>(
    automaton: &Automaton,
    word: &[Letter],
) -> Snapshot<theorem3_unary::Theorem3Machine<U>> {
    match word.len() < automaton.n().pow(2) {
        true => ByLength::snapshot_for_short(trie(word)),
        false => ByLength::snapshot_for_long(theorem_2(automaton, word)),
    }
}

/// The call that asks for any accepting run. A 2NFA's also counts the move off ⊣.
fn first_call<R: ReachabilityRecursion>(
    automaton: &Automaton,
    word: &[Letter],
) -> Snapshot<StackMachine<R>> {
    let (stack, graph) = (R::machine(automaton), ConfigurationGraph::new(automaton, word));
    let ((from, to), span) = (
        (graph.initial_node(), graph.accepting_node()),
        graph.longest_distance() + usize::from(R::IS_TWO_WAY),
    );
    let state =
        stack.state_for_call(CallRecord { from, to, span, second: false }, None, word.len(), 1, 0);
    Snapshot { state, tape: stack.tape_with_stack(word, &[]), head: 1 }
}

pub(super) fn theorem_4(
    automaton: &Automaton,
    word: &[Letter],
) -> Snapshot<theorem4_savitch::Theorem4Machine> {
    match (word.len(), automaton.n()) {
        (m, n) if m >= n * n => {
            ByLength::snapshot_for_long(theorem_2::<PaperUpdate>(automaton, word))
        }
        (m, n) if m <= n.ilog2() as usize => {
            ByLength::snapshot_for_short(ByLength::snapshot_for_short(trie(word)))
        }
        _ => ByLength::snapshot_for_short(ByLength::snapshot_for_long(first_call(automaton, word))),
    }
}

pub(super) fn theorem_5(automaton: &Automaton, word: &[Letter]) -> Snapshot<Fold<Powerset>> {
    let n = automaton.n();
    let gamma = (0..n)
        .map(|state| Powerset::cell_between_letters(0, state == automaton.initial()))
        .collect();
    let state = Powerset::between_letters(0, false);
    let unfolded = Snapshot { state, tape: tape(0, gamma, word, Symbol::Blank), head: n };
    Fold::new(Powerset::new(automaton), FoldStyle::Tagged)
        .snapshot_for(&unfolded, n..n + word.len())
}

pub(super) fn section_5(
    automaton: &Automaton,
    word: &[Letter],
) -> Snapshot<section5_one_way::Section5Machine> {
    match word.len() <= automaton.n() {
        true => ByLength::snapshot_for_short(first_call(automaton, word)),
        false => ByLength::snapshot_for_long(theorem_5(automaton, word)),
    }
}
