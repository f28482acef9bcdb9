//! Finds runs that never end, for checking an automaton that is claimed to halt on every word.
//!
//! An automaton has finitely many configurations on one word. So it has an *endless* run on that
//! word exactly if it can reach a cycle in its [configuration graph](super::configuration).
//! [`loop_on`] finds such a cycle.
//!
//! The words that have an endless run form a regular language, so one search of a DFA decides the
//! claim for all words at once. [`looping_words`] gives that DFA.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::configuration::{Configuration, initial_configurations, successors_in_draft};
use super::language::dfa_of_result;
use super::lazy_dfa::{DfaState, LazyDfa};
use crate::model::{
    Automaton, Direction, Draft, Letter, Operand, Operands, Operation, Scanned, State,
};

/// For each node of a graph, whether an endless path starts there. `successors` has the targets of
/// each node's edges.
///
/// A *dead end* is a node with no edge to a remaining node. Dead ends are removed until there are
/// none. Each node that then remains has an edge to another that remains, so a path can go on for
/// ever from it.
fn has_endless_path(successors: &[Vec<usize>]) -> Vec<bool> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (node, targets) in successors.iter().enumerate() {
        for &target in targets {
            predecessors[target].push(node);
        }
    }

    let mut remaining_edges = successors.iter().map(Vec::len).collect_vec();
    let mut dead_ends = remaining_edges.iter().positions(|&count| count == 0).collect_vec();
    while let Some(dead_end) = dead_ends.pop() {
        for &predecessor in &predecessors[dead_end] {
            remaining_edges[predecessor] -= 1;
            if remaining_edges[predecessor] == 0 {
                dead_ends.push(predecessor);
            }
        }
    }
    remaining_edges.into_iter().map(|count| count > 0).collect()
}

/// A cycle of configurations that some run of `operand` on `word` reaches. The cycle's first
/// configuration is repeated at its end.
///
/// The result is `None` if every run ends, or if the operand is an expression, which has no runs.
pub(crate) fn loop_on(operand: &Operand, word: &[Letter]) -> Option<Vec<Configuration>> {
    let draft = operand.as_draft()?;

    // Build the reachable part of the graph. A configuration's node is its index in `reached`.
    let mut reached: IndexSet<_, FxBuildHasher> = initial_configurations(draft).collect();
    let mut successors: Vec<Vec<usize>> = Vec::new();
    while let Some(&at) = reached.get_index(successors.len()) {
        let targets = successors_in_draft(draft, word, at).map(|next| reached.insert_full(next).0);
        successors.push(targets.collect());
    }

    // Follow an endless path until it comes to a node for the second time.
    let is_endless = has_endless_path(&successors);
    let mut path = IndexSet::<_, FxBuildHasher>::default();
    let mut node = is_endless.iter().position(|&is_endless| is_endless)?;
    while path.insert(node) {
        node = *successors[node].iter().find(|&&next| is_endless[next])?;
    }

    let repeated = node;
    let cycle = path.into_iter().skip_while(|&earlier| earlier != repeated).chain([repeated]);
    Some(cycle.map(|node| reached[node]).collect())
}

/// A DFA for finding a shortest word on which `operand` has an endless run. The result is `None` if
/// it is plain without a search that there is no such word.
///
/// Every word that the DFA accepts has an endless run, and the DFA accepts the shortest such words.
/// For a one-way operand it may reject longer ones, in which more letters follow the loop.
pub(crate) fn looping_words(operand: &Operand) -> Option<Box<dyn LazyDfa>> {
    match operand {
        Operand::OneWay(draft) => words_leading_to_an_epsilon_cycle(draft),
        Operand::TwoWay(automaton) => Some(Box::new(LoopingWordsDfa::new(automaton))),
        Operand::Expression(..) => None,
    }
}

/// A DFA for the words after which the one-way `draft` can make ε-moves for ever, or `None` if its
/// ε-moves have no cycle. A one-way run has no other way to be endless.
fn words_leading_to_an_epsilon_cycle(draft: &Draft) -> Option<Box<dyn LazyDfa>> {
    let epsilon_targets: Vec<Vec<State>> =
        (0..draft.n()).map(|state| draft.epsilon_targets(state).collect()).collect();
    let can_loop = has_endless_path(&epsilon_targets);
    if !can_loop.contains(&true) {
        return None;
    }

    // The wanted words are the language of the same automaton, with the looping states as finals.
    let accepting_at_loops = Draft { finals: can_loop, ..draft.clone() };
    // The draft is given as the operand of an operation, and `Identity` changes nothing.
    let operands = Operands::of(Operation::Identity, vec![accepting_at_loops.into()]).ok()?;
    Some(dfa_of_result(&operands))
}

/// All the ways in which a 2NFA with n states can *exit* one prefix of its tape, by moving right
/// off the prefix's last cell. The table has n + 1 rows, and each is sorted and has no repeats.
///
/// Row q < n has the states in which the head can exit after it has entered the last cell from the
/// right in state q. Row n has those in which a run from the initial configuration can exit.
///
/// A row also has the number n, called `never`, if the run can stay in the prefix for ever.
type ExitTable = Vec<Vec<State>>;

/// The estimated bytes for one row of an [`ExitTable`], apart from its exits.
const BYTES_PER_ROW: usize = 24;
/// The estimated bytes for one exit in such a row.
const BYTES_PER_EXIT: usize = 8;

/// A DFA for the words on which a 2NFA has an endless run.
///
/// It is [Shepherdson's DFA](super::shepherdson_dfa), with "never" as one more way to exit a
/// prefix. Its state after a prefix is that prefix's [`ExitTable`].
struct LoopingWordsDfa {
    automaton: Automaton,
    /// For each of the automaton's states, whether some left move leads to it. The head can enter a
    /// prefix from the right only in such a state, so the other states' rows are kept empty.
    is_an_entry: Vec<bool>,
    /// The DFA's states. The index of a table is its [`DfaState`].
    states: IndexSet<ExitTable, FxBuildHasher>,
    /// The estimate that [`LazyDfa::memory`] gives.
    bytes: usize,
}

impl LoopingWordsDfa {
    /// The DFA with only its initial state, which is the table of the prefix ⊢.
    fn new(automaton: &Automaton) -> Self {
        let n = automaton.n();
        let mut is_an_entry = vec![false; n];
        for transition in automaton.transitions() {
            if transition.direction == Direction::Left {
                is_an_entry[transition.to] = true;
            }
        }
        let mut dfa = LoopingWordsDfa {
            automaton: automaton.clone(),
            is_an_entry,
            states: IndexSet::default(),
            bytes: 0,
        };

        // A run begins as if it had just exited an empty prefix in the initial state.
        let mut empty_prefix = vec![Vec::new(); n];
        empty_prefix.push(vec![automaton.initial()]);
        let initial = dfa.table_after(&empty_prefix, Scanned::LeftMarker);
        dfa.states.insert(initial);
        dfa
    }

    /// The index of the row of an [`ExitTable`] that is for the initial configuration.
    fn start_index(&self) -> usize {
        self.automaton.n()
    }

    /// The table of a prefix that is one cell longer. `prefix` is the table of the old prefix, and
    /// `last` is the symbol on the new last cell.
    fn table_after(&self, prefix: &ExitTable, last: Scanned) -> ExitTable {
        let graph = ReturnGraph::new(&self.automaton, prefix, last);
        let start_row = graph.exits_from(&prefix[self.start_index()]);
        // If every run halts inside the prefix, the head never enters it from the right. The other
        // rows then make no difference, and are kept empty so that the DFA has fewer states.
        let is_dead = start_row.is_empty();

        let mut table = ExitTable::with_capacity(self.automaton.n() + 1);
        for (state, &is_an_entry) in self.is_an_entry.iter().enumerate() {
            let row = if is_an_entry && !is_dead { graph.exits_from(&[state]) } else { Vec::new() };
            table.push(row);
        }
        table.push(start_row);
        table
    }
}

impl LazyDfa for LoopingWordsDfa {
    fn accepts(&self, state: DfaState) -> bool {
        let never = self.automaton.n();
        let whole_tape = self.table_after(&self.states[state], Scanned::RightMarker);
        whole_tape[self.start_index()].contains(&never)
    }

    fn next(&mut self, state: DfaState, letter: Letter) -> DfaState {
        let table = self.table_after(&self.states[state], Scanned::Letter(letter));
        // No transition is cached, so each call computes a table. Its bytes are counted even if it
        // is not new, so that the caller's limit on memory bounds the time too.
        for row in &table {
            self.bytes += BYTES_PER_ROW + BYTES_PER_EXIT * row.len();
        }
        self.states.insert_full(table).0
    }

    fn memory(&self) -> usize {
        self.bytes
    }
}

/// How the head can leave the last cell of a prefix to the left, and return to that cell.
///
/// The nodes of this graph are the n states in which the head can be on the last cell, and the
/// extra node `never`, with the number n. An edge from p to q says that the head can move left in
/// state p, and next be on the last cell in state q. An edge to `never` says that the run can go on
/// for ever without coming back.
struct ReturnGraph<'a> {
    automaton: &'a Automaton,
    /// The symbol on the last cell.
    last: Scanned,
    /// For each node, the targets of its edges.
    returns: Vec<Vec<State>>,
    /// For each node, whether a run from there can stay in the prefix for ever.
    is_endless: Vec<bool>,
}

impl<'a> ReturnGraph<'a> {
    /// The graph for a last cell that holds `last`, where the cells before it have the table
    /// `before`.
    fn new(automaton: &'a Automaton, before: &ExitTable, last: Scanned) -> Self {
        let mut returns = Vec::with_capacity(automaton.n() + 1);
        for state in 0..automaton.n() {
            // A left move enters the earlier cells in some state, whose row has the ways back.
            let entries = automaton.targets(state, last, Direction::Left);
            returns.push(entries.flat_map(|entry| &before[entry]).copied().collect());
        }
        // The only successor of `never` is itself, so a path that gets there counts as endless.
        let never = automaton.n();
        returns.push(vec![never]);

        let is_endless = has_endless_path(&returns);
        ReturnGraph { automaton, last, returns, is_endless }
    }

    /// The row of an [`ExitTable`] for a run that starts at any of the nodes `starts`.
    fn exits_from(&self, starts: &[State]) -> Vec<State> {
        // The set keeps the order of insertion, so it is also the queue of a breadth-first search.
        let mut reached: IndexSet<State, FxBuildHasher> = starts.iter().copied().collect();
        let mut index = 0;
        while let Some(&node) = reached.get_index(index) {
            reached.extend(self.returns[node].iter().copied());
            index += 1;
        }

        let never = self.automaton.n();
        let mut exits = Vec::new();
        for state in reached.into_iter().filter(|&node| node != never) {
            exits.extend(self.automaton.targets(state, self.last, Direction::Right));
        }
        if starts.iter().any(|&node| self.is_endless[node]) {
            exits.push(never);
        }
        // Collect anew, since the row may be stored, and `exits` has room for many repeats.
        exits.sort_unstable();
        exits.into_iter().dedup().collect()
    }
}
