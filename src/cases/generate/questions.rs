//! Inputs on both sides of a question's answer, and near it.
//!
//! Nearly any automaton that is drawn is neither empty nor universal, and a short word shows that. So
//! these start from an answer of yes, and then may change the verdict on one single word.

use itertools::{Itertools, iproduct};

use super::Choices;
use crate::model::{Automaton, Direction, Draft, Kind, Letter, Scanned, State, Transition, Word};
use crate::oracle;

/// `automaton` with no accepted word. It keeps its final states where they are out of reach.
pub(crate) fn with_empty_language(automaton: &Automaton) -> Automaton {
    let mut draft = automaton.draft();
    // No move enters a final state from another, and no run starts in one.
    draft.finals[automaton.initial()] = false;
    let finals = draft.finals.clone();
    draft.transitions.retain(|t| finals[t.from] || !finals[t.to]);
    draft.finish()
}

/// `automaton` with every word accepted, since some run stays among its final states.
pub(crate) fn with_universal_language(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    kind: Kind,
) -> Automaton {
    let mut draft = automaton.draft();
    draft.finals[automaton.initial()] = true;
    let finals = draft.finals.iter().positions(|&is_final| is_final).collect_vec();
    for (&from, read) in iproduct!(&finals, Scanned::all(automaton.letters())) {
        let onward = automaton.targets(from, read, Direction::Right).find(|&to| draft.finals[to]);
        let to = onward.unwrap_or_else(|| choices.pick(&finals));
        draft.add(from, read, Direction::Right, to);
    }
    // Where only one move can stay, it is the new one.
    draft.transitions.reverse();
    draft.finish_as(kind)
}

/// The same language with `spare` more states: twins, each of which takes over some moves into its original.
pub(crate) fn with_equivalent_states(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    spare: usize,
) -> Automaton {
    let mut draft = automaton.draft();
    for number in 0..spare {
        let (original, twin) =
            (choices.below(draft.states.len()), draft.add_state(&format!("t{number}")));
        draft.finals[twin] = draft.finals[original];
        for t in draft.transitions.clone().into_iter().filter(|t| t.from == original) {
            draft.add(twin, t.read, t.direction, t.to);
        }
        for t in draft.transitions.iter_mut().filter(|t| t.to == original) {
            t.to = choices.pick(&[original, twin]);
        }
    }
    shuffled(choices, draft)
}

/// `automaton` with `spare` more states, which follow one word. Its verdict on that word alone is
/// changed if `changes`. With one spare state, or two for a 2NFA, that word is ε.
pub(crate) fn with_path_for_one_word(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    spare: usize,
    changes: bool,
) -> Automaton {
    let Some(length) = spare.checked_sub(1 + usize::from(automaton.is_two_way())) else {
        return with_equivalent_states(choices, automaton, spare);
    };
    let (word, mut draft) = (a_way_through(choices, automaton, length), automaton.draft());
    let path = (0..=length).map(|place| draft.add_state(&format!("p{place}"))).collect_vec();
    draft.set_initial(path[0]);
    if automaton.is_two_way() {
        rewind_from(&path, &word, automaton, &mut draft);
    } else {
        branch_off(&path, &word, automaton, &mut draft);
    }
    for (pair, &letter) in path.windows(2).zip(&word) {
        draft.add(pair[0], Scanned::Letter(letter), Direction::Right, pair[1]);
    }
    // The model drops the second of these where it does not apply.
    draft.finals[path[length]] = oracle::accepts(automaton, &word) != changes;
    draft.add(path[length], Scanned::RightMarker, Direction::Right, path[length]);
    shuffled(choices, draft)
}

/// A word that some moves of `automaton` spell, as far as there are any.
fn a_way_through(choices: &mut dyn Choices, automaton: &Automaton, length: usize) -> Word {
    let mut state = automaton.initial();
    let next = |_| {
        let moves = automaton.transitions_from(state);
        let taken = (!moves.is_empty()).then(|| choices.pick(moves)).inspect(|t| state = t.to);
        match taken.map(|t| t.read) {
            Some(Scanned::Letter(letter)) => letter,
            _ => choices.below(automaton.letters()),
        }
    };
    (0..length).map(next).collect()
}

/// Off its word, each state of `path` does what the 1NFA would do there.
fn branch_off(path: &[State], word: &[Letter], automaton: &Automaton, draft: &mut Draft) {
    let mut states = vec![automaton.initial()];
    for (place, &from) in path.iter().enumerate() {
        let next = word.get(place).map(|&letter| Scanned::Letter(letter));
        draft.finals[from] = states.iter().any(|&state| automaton.is_final(state));
        let moves = states.iter().flat_map(|&state| automaton.transitions_from(state));
        let (along, off): (Vec<&Transition>, Vec<_>) = moves.partition(|t| Some(t.read) == next);
        off.into_iter().for_each(|t| draft.add(from, t.read, t.direction, t.to));
        states = along.into_iter().map(|t| t.to).unique().collect();
    }
}

/// Off its word, each state of `path` goes back to ⊢ and starts the 2NFA.
fn rewind_from(path: &[State], word: &[Letter], automaton: &Automaton, draft: &mut Draft) {
    let (rewind, letters) = (draft.add_state("rewind"), automaton.letters());
    draft.add(path[0], Scanned::LeftMarker, Direction::Right, path[0]);
    for (place, &from) in path.iter().enumerate() {
        let others = Scanned::all(letters).filter(|&read| read != Scanned::at(word, place + 1));
        others.for_each(|read| draft.add(from, read, Direction::Left, rewind));
    }
    Scanned::all(letters).for_each(|read| draft.add(rewind, read, Direction::Left, rewind));
    for t in automaton.moves(automaton.initial(), Scanned::LeftMarker) {
        draft.add(rewind, t.read, t.direction, t.to);
    }
}

fn shuffled(choices: &mut dyn Choices, mut draft: Draft) -> Automaton {
    let n = draft.states.len();
    draft.map_states(&choices.permutation(n).into_iter().map(Some).collect_vec(), n);
    draft.rename();
    draft.finish()
}
