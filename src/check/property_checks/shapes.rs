//! What can be wrong with an answer that is an automaton, apart from its verdicts and its size.

use indexmap::IndexMap;
use itertools::Itertools;

use crate::check::failure::{Failure, Fault};
use crate::check::property::Property;
use crate::format::Limits;
use crate::model::{
    Answer, ClaimedShape, Claims, Draft, Letter, Operand, Scanned, State, Transition,
};
use crate::oracle::{self, Redundancy, redundancy};

fn lacking(shape: ClaimedShape, observed: String) -> Failure {
    let (property, expected) = match shape {
        ClaimedShape::Deterministic => (Property::Size, "a deterministic automaton"),
        ClaimedShape::Minimal => (Property::Size, "a minimal DFA"),
        ClaimedShape::Halting => (Property::Halting, "that every run ends"),
    };
    Failure { fault: Fault::Shape(shape), ..Failure::new(property, expected, observed) }
}

/// The claim of determinism or minimality that `answer` breaks.
pub(in crate::check) fn broken_shape(answer: &Answer, claims: Claims) -> Option<Failure> {
    let weakest = [ClaimedShape::Deterministic, ClaimedShape::Minimal]
        .into_iter()
        .find(|&one| claims.has_shape(one))?;
    if let Some(choice) = &answer.as_written.choice {
        return Some(lacking(weakest, choice.clone()));
    }
    let dfa = claims
        .has_shape(ClaimedShape::Minimal)
        .then(|| answer.operand().to_automaton(&Limits::NO_STATE_OR_TABLE_LIMIT))?;
    let observed = match dfa {
        // Only the deadline limits this conversion, and the trial then leaves the claim undecided.
        Err(error) if error.is_about_a_limit() => return None,
        Err(error) => error.to_string(),
        Ok(two_way) if two_way.is_two_way() => "a two-way automaton".to_owned(),
        Ok(dfa) => {
            let name = |state: State| &dfa.states()[state];
            match redundancy(&dfa)? {
                Redundancy::Unreachable(state) => {
                    format!("no word reaches its state {}", name(state))
                }
                Redundancy::Equivalent(one, other) => {
                    format!("no word tells its states {} and {} apart", name(one), name(other))
                }
            }
        }
    };
    Some(lacking(ClaimedShape::Minimal, observed))
}

/// The loop, if some run of `answer` on `word` is endless.
pub(in crate::check) fn loop_on(answer: &Operand, word: &[Letter]) -> Option<Failure> {
    const SHOWN: usize = 24;
    let cycle = oracle::loop_on(answer, word)?;
    let shown =
        cycle.iter().take(SHOWN).map(|at| format!("{}@{}", answer.states()[at.state], at.position));
    let shown = shown.chain((cycle.len() > SHOWN).then(|| "…".to_owned())).join(" ");
    Some(lacking(ClaimedShape::Halting, format!("this loop, as state@cell: {shown}")))
}

/// A 1NFA that accepts a word with a letter beyond the first `letters` has another language, though no
/// word of the input shows it.
pub(in crate::check) fn foreign_word(answer: &Draft, letters: usize) -> Option<Failure> {
    if answer.two_way || answer.alphabet.len() <= letters {
        return None;
    }
    let starts = answer.initial.iter();
    // Each state is reached with no such letter on the way, or with one of them.
    let mut reached: IndexMap<_, _> = starts.map(|&state| ((state, false), None)).collect();
    let mut index = 0;
    while let Some((&(state, _), &foreign)) = reached.get_index(index) {
        if let Some::<Letter>(letter) = foreign.filter(|_| answer.finals[state]) {
            let observed = format!("it accepts a word with {:?}", answer.alphabet[letter]);
            let expected = "only words over the automaton's letters";
            return Some(Failure::new(Property::Agreement, expected, observed));
        }
        for to in answer.epsilon_targets(state) {
            reached.entry((to, foreign.is_some())).or_insert(foreign);
        }
        for &Transition { read, to, .. } in answer.transitions_from(state) {
            let foreign = match read {
                Scanned::Letter(letter) if letter >= letters => foreign.or(Some(letter)),
                _ => foreign,
            };
            reached.entry((to, foreign.is_some())).or_insert(foreign);
        }
        index += 1;
    }
    None
}
