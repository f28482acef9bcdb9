//! The further checks of a result that is an automaton and not a machine.
//!
//! Such a result is called an *answer*. It may claim a *shape*: to be deterministic, to be a
//! minimal DFA, or to halt on every run. The first two have no property of their own, and their
//! failures count under `size`. The third counts under `halting`.
//!
//! One more check is about the answer's alphabet. It counts under `agreement`.

use indexmap::IndexMap;
use itertools::Itertools;

use crate::check::failure::{Failure, Fault};
use crate::check::property::Property;
use crate::format::Limits;
use crate::model::{
    Answer, ClaimedShape, Claims, Draft, Letter, Operand, Scanned, State, Transition,
};
use crate::oracle::{self, Redundancy, redundancy};

/// A failure shows at most this many configurations of a loop.
const MOST_CONFIGURATIONS_SHOWN: usize = 24;

/// The failure of an answer that claims `shape` and does not have it, as `observed` describes.
fn failure_of_shape(shape: ClaimedShape, observed: String) -> Failure {
    let (property, expected) = match shape {
        ClaimedShape::Deterministic => (Property::Size, "a deterministic automaton"),
        ClaimedShape::Minimal => (Property::Size, "a minimal DFA"),
        ClaimedShape::Halting => (Property::Halting, "that every run ends"),
    };
    Failure { fault: Fault::Shape(shape), ..Failure::new(property, expected, observed) }
}

/// The failure, if `claims` say that `answer` is deterministic or minimal and it is not.
pub(in crate::check) fn broken_shape(answer: &Answer, claims: Claims) -> Option<Failure> {
    // Both claims need determinism. If both are made, a nondeterministic answer is reported as
    // breaking the weaker claim, `Deterministic`.
    let weakest_claim = [ClaimedShape::Deterministic, ClaimedShape::Minimal]
        .into_iter()
        .find(|&shape| claims.has_shape(shape))?;
    // This phrase says what, if anything, was nondeterministic in the answer as its author wrote
    // it, such as an ε-move.
    if let Some(nondeterminism) = &answer.as_written.nondeterminism {
        return Some(failure_of_shape(weakest_claim, nondeterminism.clone()));
    }

    if !claims.has_shape(ClaimedShape::Minimal) {
        return None;
    }
    Some(failure_of_shape(ClaimedShape::Minimal, why_not_minimal(answer)?))
}

/// Why the deterministic `answer` is not a minimal DFA, in words. It is `None` if the answer is
/// one, or if the time ran out.
fn why_not_minimal(answer: &Answer) -> Option<String> {
    let automaton_or_expression = answer.operand();
    let dfa = match automaton_or_expression.to_automaton(&Limits::NO_STATE_OR_TABLE_LIMIT) {
        Ok(automaton) => automaton,
        // Only the deadline limits this conversion. The checker then leaves the claim undecided.
        Err(error) if error.is_about_a_limit() => return None,
        Err(error) => return Some(error.to_string()),
    };
    if dfa.is_two_way() {
        return Some("a two-way automaton".to_owned());
    }

    let names = dfa.states();
    Some(match redundancy(&dfa)? {
        Redundancy::Unreachable(state) => format!("no word reaches its state {}", names[state]),
        Redundancy::Equivalent(one, other) => {
            format!("no word tells its states {} and {} apart", names[one], names[other])
        }
    })
}

/// The failure, if some run of `answer` on `word` never ends. It shows the loop that the run
/// enters.
pub(in crate::check) fn loop_on(answer: &Operand, word: &[Letter]) -> Option<Failure> {
    let cycle = oracle::loop_on(answer, word)?;
    let mut shown = cycle
        .iter()
        .take(MOST_CONFIGURATIONS_SHOWN)
        .map(|at| format!("{}@{}", answer.states()[at.state], at.position))
        .join(" ");
    if cycle.len() > MOST_CONFIGURATIONS_SHOWN {
        shown += " …";
    }
    Some(failure_of_shape(ClaimedShape::Halting, format!("this loop, as state@cell: {shown}")))
}

/// The failure, if the one-way `answer` accepts a word with a *foreign* letter, which is one that
/// the input does not have. The input's letters are the first `input_letters` of the answer's
/// alphabet.
///
/// Such an answer has the wrong language, but comparing the two on the input's words would never
/// show it. So this searches the answer's graph, breadth first, for a path to a final state that
/// reads a foreign letter.
pub(in crate::check) fn foreign_word(answer: &Draft, input_letters: usize) -> Option<Failure> {
    if answer.two_way || answer.alphabet.len() <= input_letters {
        return None;
    }

    // A node of the search is a state, and whether the path to it has read a foreign letter. Its
    // value is the first such letter. The map keeps its order, and so is also the queue.
    let mut reached: IndexMap<(State, bool), Option<Letter>> =
        answer.initial.iter().map(|&state| ((state, false), None)).collect();
    let mut next = 0;
    while let Some((&(state, _), &foreign)) = reached.get_index(next) {
        if answer.finals[state]
            && let Some(letter) = foreign
        {
            let expected = "only words over the automaton's letters";
            let observed = format!("it accepts a word with {:?}", answer.alphabet[letter]);
            return Some(Failure::new(Property::Agreement, expected, observed));
        }
        for to in answer.epsilon_targets(state) {
            reached.entry((to, foreign.is_some())).or_insert(foreign);
        }
        for &Transition { read, to, .. } in answer.transitions_from(state) {
            let foreign = match read {
                Scanned::Letter(letter) if letter >= input_letters => foreign.or(Some(letter)),
                _ => foreign,
            };
            reached.entry((to, foreign.is_some())).or_insert(foreign);
        }
        next += 1;
    }
    None
}
