//! Proves the trie, with which Theorems 3 and 4 decide their shortest words.
//!
//! For each of those words, the trie must sweep once from ⊢ to ⊣, and halt in the state that stands
//! for the word. That state is final if a search finds an accepting path in its [`ComputationGraph`].
//! The graph is proved to be the automaton's, one node at a time. The search is assumed to be right,
//! since its course depends on the whole automaton, and so cannot be followed for them all.

use itertools::{Itertools, chain, iproduct};

use super::completion::{DRAWN_CANDIDATES, draw_instance};
use super::part::{CandidateCase, PartContext, PartError, PartResult, ProofPart};
use crate::model::induction::{Bench, Snapshot, Start};
use crate::model::{
    AutomatonQueries, Choices, Direction, Letter, Machine, Scanned, SeededChoices, Symbol,
    enumerate_choices,
};
use crate::paper::short_words::Trie;
use crate::paper::short_words::computation_graph::{ComputationGraph, GraphNode};
use crate::symbolic::{Answers, UnknownAutomaton};

/// Builds a theorem's whole machine, and takes its trie out.
pub(super) type BuildTrie = fn(&UnknownAutomaton) -> Trie<UnknownAutomaton>;

/// The part which says that the trie of `build` is right on the words of fewer than `length_limit`
/// letters, for every 2NFA with `n` states. `theorem` is the name of its construction.
///
/// Unless the theorem `is_unary`, the alphabet has enough letters for all those of a word to differ.
pub(super) fn part(
    theorem: &str,
    build: BuildTrie,
    n: usize,
    length_limit: usize,
    is_unary: bool,
) -> ProofPart {
    ProofPart::new(format!("{theorem}-trie-n{n}"), move |context| {
        let letters = if is_unary { 1 } else { length_limit.max(2) };
        let is_two_way = true;
        let automaton = UnknownAutomaton::new(is_two_way, n, letters);
        let trie = build(&automaton);
        for length in 0..length_limit {
            for word in enumerate_choices(|choices| choices.word(letters, length)) {
                prove_word(&trie, &automaton, &word, context)?;
            }
        }
        Ok(())
    })
}

fn prove_word(
    trie: &Trie<UnknownAutomaton>,
    automaton: &UnknownAutomaton,
    word: &[Letter],
    context: &PartContext,
) -> PartResult {
    let letters = word.iter().map(|&letter| Symbol::Input(letter));
    let tape = chain!([Symbol::LeftMarker], letters, [Symbol::RightMarker]).collect_vec();
    let mut now = Snapshot { state: trie.initial(), tape: tape.clone(), head: 0 };
    let mut bench = Bench::new(u64::MAX);
    bench.hold_visits_to(1);
    bench.run(trie, &mut now, |_state, _scanned| false)?;
    let graph = trie.graph_of(now.state);

    let has_swept = now.tape == tape && now.head == word.len() + 1 && graph.word == word;
    let departures =
        if has_swept { departures_of_graph(&graph, context)? } else { vec![Vec::new()] };
    if departures.is_empty() {
        return Ok(());
    }

    let choices: &mut dyn Choices = &mut SeededChoices::new(0, 0);
    let mut candidates = Vec::new();
    for answers in departures.iter().cycle().take(DRAWN_CANDIDATES) {
        let automaton = draw_instance(automaton, answers, choices);
        candidates.push(CandidateCase {
            step: "trie-step",
            automaton,
            start: Start::on(word.to_vec()),
        });
    }
    let what = format!("the trie has the wrong graph for a word of length {}", word.len());
    Err(PartError::Departure { what, candidates })
}

/// Compares `graph` with the definition of a 2NFA's moves, for every automaton. Gives some answers
/// about the automaton for each place at which the two differ.
fn departures_of_graph(
    graph: &ComputationGraph<UnknownAutomaton>,
    context: &PartContext,
) -> PartResult<Vec<Answers>> {
    let automaton = graph.automaton;
    let mut departures = Vec::new();
    for node in iproduct!(0..automaton.n(), 0..=graph.word.len() + 2) {
        for direction in [Direction::Left, Direction::Right] {
            let failure = automaton
                .first_failure(|| check_node(graph, node, direction), context.resources)?;
            departures.extend(failure.map(|((), answers)| answers));
        }
    }
    let failure = automaton.first_failure(|| check_initial_node(graph), context.resources)?;
    departures.extend(failure.map(|((), answers)| answers));
    Ok(departures)
}

fn check_initial_node(graph: &ComputationGraph<UnknownAutomaton>) -> Result<(), ()> {
    if graph.initial_node() == (graph.automaton.initial(), 0) { Ok(()) } else { Err(()) }
}

/// Checks that `node` is accepting just if it is past ⊣, and otherwise has the right successors in
/// `direction`.
fn check_node(
    graph: &ComputationGraph<UnknownAutomaton>,
    node @ (p, position): GraphNode,
    direction: Direction,
) -> Result<(), ()> {
    let automaton = graph.automaton;
    let is_right = if position == graph.word.len() + 2 {
        graph.is_accepting(node)
    } else {
        let read = Scanned::at(&graph.word, position);
        let targets =
            (0..automaton.n()).filter(|&q| automaton.has_transition(p, read, direction, q));
        let successors = targets.map(|q| (q, direction.moved(position)));
        !graph.is_accepting(node) && graph.successors(node, direction).eq(successors)
    };
    if is_right { Ok(()) } else { Err(()) }
}
