//! Proves that Theorems 3 and 4 are right on their shortest words.
//!
//! Both decide those words with the *trie*, a machine that has one state for each of them.
//!
//! For each of those words, the trie must sweep once from ⊢ to ⊣, and halt in the state that stands
//! for the word. That state is final if a search finds an accepting path in its
//! [`ComputationGraph`]. The graph is proved to be the automaton's, one node at a time. The course
//! of the search depends on the whole automaton, and so cannot be followed for them all. It is
//! assumed to be right, and is tested here on a few drawn automata for each word.

use itertools::{Itertools, iproduct};

use super::completion::draw_facts;
use super::obligation::{
    CandidateCase, Obligation, ObligationContext, ObligationError, ObligationResult,
};
use crate::model::induction::{Bench, Snapshot, Start};
use crate::model::{
    Automaton, AutomatonQueries, Choices, Direction, Letter, Machine, Scanned, SeededChoices,
    enumerate_choices, initial_segment,
};
use crate::oracle;
use crate::paper::short_words::Trie;
use crate::paper::short_words::computation_graph::{ComputationGraph, GraphNode};
use crate::symbolic::{Answers, UnknownAutomaton};

/// On how many drawn automata the trie's verdict is tested, for each word.
const TESTED_AUTOMATA: usize = 64;

/// How many candidates are drawn for the departures on one word.
const DRAWN_CANDIDATES: usize = 4_000;

type UnknownTrie = Trie<UnknownAutomaton>;

/// Builds a theorem's whole machine, and takes its trie out.
pub(super) type BuildTrie = fn(&UnknownAutomaton) -> UnknownTrie;

/// The obligation which says that the trie of `build` is right on the words of fewer than
/// `length_limit` letters, for every 2NFA with `n` states. `theorem` is the name of its
/// construction.
///
/// Unless the theorem `is_unary`, the trie is proved for each size of alphabet up to one that has
/// more letters than any of those words can use.
pub(super) fn obligation(
    theorem: &str,
    build: BuildTrie,
    n: usize,
    length_limit: usize,
    is_unary: bool,
) -> Obligation {
    Obligation::new(format!("{theorem}-trie-n{n}"), move |context| {
        let most_letters = if is_unary { 1 } else { length_limit + 1 };
        for letters in 1..=most_letters {
            let is_two_way = true;
            let automaton = UnknownAutomaton::new(is_two_way, n, letters);
            let trie = build(&automaton.as_given());
            for length in 0..length_limit {
                for word in enumerate_choices(|choices| choices.word(letters, length)) {
                    prove_word(&trie, &automaton, &word, context)?;
                }
            }
        }
        Ok(())
    })
}

fn prove_word(
    trie: &UnknownTrie,
    automaton: &UnknownAutomaton,
    word: &[Letter],
    context: &ObligationContext,
) -> ObligationResult {
    let end_marked = true;
    let tape = initial_segment(end_marked, word).collect_vec();
    let mut now = Snapshot { state: trie.initial(), tape: tape.clone(), head: 0 };
    let mut bench = Bench::new(u64::MAX);
    bench.hold_visits_to(1);
    bench.run(trie, &mut now, |_state, _scanned| false)?;

    let graph = trie.graph_of(now.state);
    if now.tape != tape || now.head != word.len() + 1 || graph.word != word {
        let automata = draw_automata(automaton, &[Answers::new()]);
        return Err(departure("the trie does not sweep to the state of its word", automata, word));
    }

    let departures = departures_of_graph(&graph, context)?;
    if !departures.is_empty() {
        let automata = draw_automata(automaton, &departures);
        return Err(departure("the trie has the wrong graph", automata, word));
    }

    let choices: &mut dyn Choices = &mut SeededChoices::new(0, 0);
    for _ in 0..TESTED_AUTOMATA {
        let facts = draw_facts(automaton, &Answers::new(), choices);
        let accepts = automaton.with_facts(&facts, || trie.is_final(now.state));
        let instance = automaton.instance(facts);
        if accepts != oracle::accepts(&instance, word) {
            return Err(departure("the trie has the wrong verdict", vec![instance], word));
        }
    }
    Ok(())
}

/// Draws instances of `automaton`, each of which gives the answers of one of the `departures`.
fn draw_automata(automaton: &UnknownAutomaton, departures: &[Answers]) -> Vec<Automaton> {
    let choices: &mut dyn Choices = &mut SeededChoices::new(0, 0);
    let in_rotation = departures.iter().cycle().take(DRAWN_CANDIDATES);
    in_rotation.map(|answers| automaton.instance(draw_facts(automaton, answers, choices))).collect()
}

/// The departure `what` on `word`, which may show with one of `automata`.
fn departure(what: &str, automata: Vec<Automaton>, word: &[Letter]) -> ObligationError {
    let mut candidates = Vec::new();
    for automaton in automata {
        candidates.push(CandidateCase {
            step: "trie-step",
            automaton,
            start: Start::on(word.to_vec()),
        });
    }
    ObligationError::Departure {
        what: format!("{what}, on a word of length {}", word.len()),
        candidates,
    }
}

/// Compares `graph` with the definition of a 2NFA's moves, for every automaton. Gives some answers
/// about the automaton for each place at which the two differ.
fn departures_of_graph(
    graph: &ComputationGraph<UnknownAutomaton>,
    context: &ObligationContext,
) -> ObligationResult<Vec<Answers>> {
    let automaton = graph.automaton;
    let starts_correctly = || graph.initial_node() == (automaton.initial(), 0);
    let mut departures =
        Vec::from_iter(automaton.first_exception(starts_correctly, context.resources)?);

    let nodes = iproduct!(0..automaton.n(), 0..=graph.word.len() + 2);
    for (node, direction) in iproduct!(nodes, [Direction::Left, Direction::Right]) {
        let is_correct = || is_correct_at(graph, node, direction);
        departures.extend(automaton.first_exception(is_correct, context.resources)?);
    }
    Ok(departures)
}

/// Whether `node` is accepting just if it is past ⊣, and otherwise has the automaton's moves in
/// `direction`.
fn is_correct_at(
    graph: &ComputationGraph<UnknownAutomaton>,
    node @ (p, position): GraphNode,
    direction: Direction,
) -> bool {
    if position == graph.word.len() + 2 {
        return graph.is_accepting(node);
    }
    let automaton = graph.automaton;
    let read = Scanned::at(&graph.word, position);
    let targets = (0..automaton.n()).filter(|&q| automaton.has_transition(p, read, direction, q));
    let successors = targets.map(|q| (q, direction.moved(position)));
    !graph.is_accepting(node) && graph.successors(node, direction).eq(successors)
}
