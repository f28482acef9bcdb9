//! The configuration that each theorem's machine must reach once it has finished setting up.
//!
//! A machine first picks a *branch* by the length of its word, and prepares its tape. Its *arrival*
//! is the configuration after that, in which one of the other proof steps takes over:
//!
//! - the trie, which looks up very short words, is at its root;
//! - a recursion, `reachable` or `reachableOneWay`, enters its first call; or
//! - the first tables, γ and τ or just γ, have been written left of the word.
//!
//! The [check of the seams](super::seams_step) runs the real machine from its initial
//! configuration, and compares the result with the arrival. So every threshold and distance in this
//! file is taken from the paper, and never from the values that the machine was built with.
//!
//! A theorem's machine is a nest of wrappers. Its arrival is written down for the innermost
//! machine, and each wrapper's `snapshot_for` method then translates that to the wrapper's own
//! tape. Every arrival requires a word that is not empty, and long enough for the theorem to apply.

use itertools::chain;

use super::configuration_graph::ConfigurationGraph;
use crate::model::induction::Snapshot;
use crate::model::{Automaton, Letter, Machine, Scanned, Symbol, initial_segment};
use crate::oracle;
use crate::paper::lemma2_fold::{Fold, FoldStyle};
use crate::paper::lemma3_update::{PaperUpdate, TableUpdater};
use crate::paper::section5_one_way::Section5Machine;
use crate::paper::short_words::stack::StackMachine;
use crate::paper::short_words::stack_layout::{CallRecord, ReachabilityRecursion};
use crate::paper::short_words::{ByLength, Trie};
use crate::paper::theorem1_window::WindowMachine;
use crate::paper::theorem2_long::{Crease, Theorem2Machine};
use crate::paper::theorem3_unary::Theorem3Machine;
use crate::paper::theorem4_savitch::Theorem4Machine;
use crate::paper::theorem5_powerset::Powerset;

/// The initial configuration of a theorem's `machine` on `word`, for an automaton with `n` states.
/// Its tape has the same cells as that of the theorem's arrival.
pub(super) fn initial_configuration<M: Machine>(
    machine: &M,
    n: usize,
    word: &[Letter],
) -> Snapshot<M> {
    let state = machine.initial();
    if machine.end_marked() {
        return Snapshot { state, tape: end_marked_tape(word), head: 0 };
    }
    // Only Theorem 1's machine has no end-markers.
    let blanks = left_blanks_for_theorem_1(n);
    let tape = chain!(vec![Symbol::Blank; blanks], letters(word), [Symbol::Blank]).collect();
    Snapshot { state, tape, head: blanks }
}

/// Theorem 1 writes the tables of the prefix ⊢ on the blanks left of the word.
pub(super) fn theorem_1<U: TableUpdater<Automaton = Automaton>>(
    automaton: &Automaton,
    word: &[Letter],
) -> Snapshot<WindowMachine<U>> {
    first_window(automaton, word, left_blanks_for_theorem_1(automaton.n()), Symbol::Blank)
}

/// Theorem 2 has Theorem 1's arrival, folded twice. The *crease* turns the blanks beyond the
/// distance n² back over the nearer ones, and Lemma 2 folds the remaining n² cells onto the word.
pub(super) fn theorem_2<U: TableUpdater<Automaton = Automaton>>(
    automaton: &Automaton,
    word: &[Letter],
) -> Snapshot<Theorem2Machine<U>> {
    let distance = automaton.n().pow(2);
    // The crease's own cell has `distance - 1` cells on each side of it.
    // A `LeftOnly` fold folds no blank on the right, and shows the machine ⊣ after the word.
    let unfolded = first_window(automaton, word, 2 * distance - 1, Symbol::RightMarker);

    let crease = Crease { inner: WindowMachine::<U>::new(automaton), distance };
    // This would matter only with the head on the crease, which it can reach from either side.
    let head_came_from_far = false;
    let creased = crease.snapshot_for(&unfolded, head_came_from_far);

    let word_cells = distance..distance + word.len();
    Fold::new(crease, FoldStyle::LeftOnly).snapshot_for(&creased, word_cells)
}

/// Theorem 3 gives words of fewer than n² letters to the trie, and the others to Theorem 2.
pub(super) fn theorem_3<U: TableUpdater<Automaton = Automaton>>(
    automaton: &Automaton,
    word: &[Letter],
) -> Snapshot<Theorem3Machine<U>> {
    if word.len() < automaton.n().pow(2) {
        ByLength::snapshot_for_short(trie_at_root(word))
    } else {
        ByLength::snapshot_for_long(theorem_2(automaton, word))
    }
}

/// Theorem 4 gives words of at least n² letters to Theorem 2. Among the shorter words, a second
/// choice gives those of at most log n letters to the trie, and the others to `reachable`.
pub(super) fn theorem_4(automaton: &Automaton, word: &[Letter]) -> Snapshot<Theorem4Machine> {
    let n = automaton.n();
    if word.len() >= n * n {
        return ByLength::snapshot_for_long(theorem_2::<PaperUpdate>(automaton, word));
    }
    let second_choice = if word.len() <= n.ilog2() as usize {
        ByLength::snapshot_for_short(trie_at_root(word))
    } else {
        ByLength::snapshot_for_long(first_call(automaton, word))
    };
    ByLength::snapshot_for_short(second_choice)
}

/// Theorem 5 writes γ = {q₀} on the n blanks left of the word, using the first of its two tracks
/// for γ, and Lemma 2 folds those cells onto the word.
pub(super) fn theorem_5(automaton: &Automaton, word: &[Letter]) -> Snapshot<Fold<Powerset>> {
    let n = automaton.n();
    let track = 0;
    let gamma =
        (0..n).map(|state| Powerset::cell_between_letters(track, state == automaton.initial()));
    let tape = chain!(gamma, letters(word), [Symbol::Blank]).collect();
    // A letter follows, so the machine does not note whether this first γ has a final state.
    let has_final_state = false;
    let state = Powerset::between_letters(track, has_final_state);
    let unfolded = Snapshot { state, tape, head: n };

    let word_cells = n..n + word.len();
    // `Tagged` marks each folded symbol with the side that wrote it. That corrects Lemma 2, in
    // which one side can read the other's symbols.
    Fold::new(Powerset::new(automaton), FoldStyle::Tagged).snapshot_for(&unfolded, word_cells)
}

/// Section 5 gives words of at most n letters to `reachableOneWay`, and the others to Theorem 5.
pub(super) fn section_5(automaton: &Automaton, word: &[Letter]) -> Snapshot<Section5Machine> {
    if word.len() <= automaton.n() {
        ByLength::snapshot_for_short(first_call(automaton, word))
    } else {
        ByLength::snapshot_for_long(theorem_5(automaton, word))
    }
}

/// How many blanks to put left of the word for Theorem 1. That is the n² + n blanks that it may
/// use, and one more, so that it shows if the machine writes beyond them.
fn left_blanks_for_theorem_1(n: usize) -> usize {
    n * n + n + 1
}

/// Theorem 1's machine just before its first update of the tables.
///
/// Its *window*, the n + n² cells for the tables of the prefix ⊢, ends on the cell of the first
/// letter, and the head is on that cell. The tape has `cells_on_the_left` cells before that one,
/// and has the symbol `end` after the word.
fn first_window<U: TableUpdater<Automaton = Automaton>>(
    automaton: &Automaton,
    word: &[Letter],
    cells_on_the_left: usize,
    end: Symbol<U::Cell>,
) -> Snapshot<WindowMachine<U>> {
    let no_letters = [];
    let tables = oracle::tables_of_prefix(automaton, &no_letters);
    let first_letter = Scanned::at(word, 1);
    let (state, window) =
        WindowMachine::<U>::new(automaton).before_first_update(first_letter, &tables);
    let unused_blanks = vec![Symbol::Blank; cells_on_the_left + 1 - window.len()];
    let tape = chain!(unused_blanks, window, letters(&word[1..]), [end]).collect();
    Snapshot { state, tape, head: cells_on_the_left }
}

/// The trie on the first letter. Its default state is its root, which stands for the empty prefix.
fn trie_at_root(word: &[Letter]) -> Snapshot<Trie> {
    Snapshot { state: Default::default(), tape: end_marked_tape(word), head: 1 }
}

/// The recursion `R` as it enters the call that asks for any accepting computation. The stack is
/// empty, and the head is on the first letter, whose cell takes the first *record*, which is the
/// arguments of a call.
fn first_call<R: ReachabilityRecursion<Automaton = Automaton>>(
    automaton: &Automaton,
    word: &[Letter],
) -> Snapshot<StackMachine<R>> {
    let graph = ConfigurationGraph::new(automaton, word);
    // `longest_distance` is the most moves that a shortest path in the graph can have. The paper's
    // `reachable` starts with a bound of one more, which is the number of nodes.
    let span = if R::IS_TWO_WAY { graph.longest_distance() + 1 } else { graph.longest_distance() };
    // The call asks for a path of at most `span` moves, and is not the `second` half of another.
    let call =
        CallRecord { from: graph.initial_node(), to: graph.accepting_node(), span, second: false };

    let machine = R::machine(automaton);
    let no_result_yet = None;
    let head = 1;
    let depth = 0;
    let state = machine.state_for_call(call, no_result_yet, word.len(), head, depth);
    Snapshot { state, tape: machine.tape_with_stack(word, &[]), head }
}

/// The tape ⊢w⊣.
fn end_marked_tape<W: Copy>(word: &[Letter]) -> Vec<Symbol<W>> {
    let end_marked = true;
    initial_segment(end_marked, word).collect()
}

/// The letters of `word`, as symbols of a machine whose working symbols are of type `W`.
fn letters<W: Copy>(word: &[Letter]) -> impl Iterator<Item = Symbol<W>> {
    word.iter().map(|&letter| Symbol::Input(letter))
}
