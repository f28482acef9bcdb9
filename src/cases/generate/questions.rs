//! Inputs for a user's routine that answers a *question* with yes or no: whether a language is
//! empty, universal, a subset of another, or equal to another.
//!
//! Nearly any random automaton has the answer no, and a short word shows that. Such inputs would
//! let a careless routine pass. So the caller starts from an input whose answer is yes, which
//! [`with_empty_language`], [`with_universal_language`] and [`with_equivalent_states`] make. It may
//! then change the verdict on one single word by [`with_path_for_one_word`], and a routine has to
//! find that word to get the answer right.
//!
//! Each edit is made on a [`Draft`]. *Finishing* the draft drops any move that the paper's model
//! forbids, such as a move off ⊣ to the right into a state that is not final.

use itertools::{Itertools, iproduct};

use crate::model::{Automaton, Choices, Direction, Draft, Kind, Letter, Scanned, State, Word};
use crate::oracle;

/// Gives `automaton` edited so that it accepts no word.
///
/// Its final states stay, apart from the initial state, but no move leads from another state into
/// one of them. So a routine cannot just look whether there is a final state.
pub(crate) fn with_empty_language(automaton: &Automaton) -> Automaton {
    let mut draft = automaton.draft();
    draft.finals[automaton.initial()] = false;
    let Draft { transitions, finals, .. } = &mut draft;
    transitions.retain(|t| finals[t.from] || !finals[t.to]);
    draft.finish()
}

/// Gives `automaton` edited so that it accepts every word, and is still of this `kind`.
///
/// The initial state becomes final, and each final state gets a right move to a final state on
/// every symbol. So on any word, some run stays among the final states.
pub(crate) fn with_universal_language(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    kind: Kind,
) -> Automaton {
    let mut draft = automaton.draft();
    draft.finals[automaton.initial()] = true;
    let final_states = draft.final_states().collect_vec();
    for (&from, read) in iproduct!(&final_states, Scanned::all(automaton.letters())) {
        let existing = automaton.targets(from, read, Direction::Right).find(|&to| draft.finals[to]);
        let to = existing.unwrap_or_else(|| choices.pick(&final_states));
        draft.add(from, read, Direction::Right, to);
    }
    // For a deterministic kind, `finish_as` keeps the first move from each state on each symbol.
    // Reversing puts the new moves first.
    draft.transitions.reverse();
    draft.finish_as(kind)
}

/// Gives an automaton with the same language and `extra_states` more states. All its states are
/// numbered in a random order.
///
/// Each new state is a copy of a random state, and takes over about half of the moves into that
/// state.
pub(crate) fn with_equivalent_states(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    extra_states: usize,
) -> Automaton {
    let mut draft = automaton.draft();
    for number in 0..extra_states {
        let original = choices.below(draft.n());
        let copy = draft.add_state(&format!("t{number}"));
        draft.finals[copy] = draft.finals[original];
        for t in draft.transitions.clone().into_iter().filter(|t| t.from == original) {
            draft.add(copy, t.read, t.direction, t.to);
        }
        for t in draft.transitions.iter_mut().filter(|t| t.to == original) {
            t.to = choices.pick(&[original, copy]);
        }
    }
    finish_with_shuffled_states(choices, draft)
}

/// Gives `automaton` with `extra_states` more states, which single out one random word. If
/// `changes_the_verdict`, that word gets the opposite verdict. Every other word keeps its verdict.
///
/// The new states are a *path* that starts at the new initial state and spells the word. Once the
/// letters on the tape differ from the word, the run goes over to the old automaton.
///
/// The word is as long as the states allow. With one extra state, or two for a 2NFA, it is ε. With
/// fewer than that, this falls back on [`with_equivalent_states`].
pub(crate) fn with_path_for_one_word(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    extra_states: usize,
    changes_the_verdict: bool,
) -> Automaton {
    // The path has one state more than the word has letters. A 2NFA also needs a state that takes
    // the head back to ⊢.
    let states_for_the_empty_word = if automaton.is_two_way() { 2 } else { 1 };
    let Some(length) = extra_states.checked_sub(states_for_the_empty_word) else {
        return with_equivalent_states(choices, automaton, extra_states);
    };
    let word = word_along_random_moves(choices, automaton, length);

    let mut draft = automaton.draft();
    let path = (0..=length).map(|place| draft.add_state(&format!("p{place}"))).collect_vec();
    draft.set_initial(path[0]);
    if automaton.is_two_way() {
        leave_the_path_by_rewinding(&path, &word, automaton, &mut draft);
    } else {
        leave_the_path_one_way(&path, &word, automaton, &mut draft);
    }
    for (pair, &letter) in path.windows(2).zip(&word) {
        draft.add(pair[0], Scanned::Letter(letter), Direction::Right, pair[1]);
    }

    let end = path[length];
    let was_accepted = oracle::accepts(automaton, &word);
    draft.finals[end] = if changes_the_verdict { !was_accepted } else { was_accepted };
    // Finishing the draft drops this move unless the automaton is two-way and `end` is final.
    draft.add(end, Scanned::RightMarker, Direction::Right, end);
    finish_with_shuffled_states(choices, draft)
}

/// Draws a word of this `length` by following random moves from the initial state. Where the state
/// has no move, or the move reads an end-marker, the word gets a random letter.
fn word_along_random_moves(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    length: usize,
) -> Word {
    let mut word = Word::new();
    let mut state = automaton.initial();
    for _ in 0..length {
        let moves = automaton.transitions_from(state);
        if !moves.is_empty() {
            let taken = choices.pick(moves);
            state = taken.to;
            if let Scanned::Letter(letter) = taken.read {
                word.push(letter);
                continue;
            }
        }
        word.push(choices.below(automaton.letters()));
    }
    word
}

/// Adds to a 1NFA the moves by which a run leaves `path`, the new states that spell `word`, when
/// the letters on the tape differ from that word.
///
/// The state `path[i]` stands for all the states that `automaton` can be in after i letters of the
/// word. It gets their moves on every letter but the word's next one, and is final if any of them
/// is.
fn leave_the_path_one_way(
    path: &[State],
    word: &[Letter],
    automaton: &Automaton,
    draft: &mut Draft,
) {
    let mut states = vec![automaton.initial()];
    for (place, &path_state) in path.iter().enumerate() {
        draft.finals[path_state] = states.iter().any(|&state| automaton.is_final(state));

        let next_letter = word.get(place).map(|&letter| Scanned::Letter(letter));
        let mut next_states = Vec::new();
        for t in states.iter().flat_map(|&state| automaton.transitions_from(state)) {
            if Some(t.read) == next_letter {
                next_states.push(t.to);
            } else {
                draft.add(path_state, t.read, t.direction, t.to);
            }
        }
        states = next_states.into_iter().unique().collect();
    }
}

/// Adds to a 2NFA the moves by which a run leaves `path`, the new states that spell `word`, when
/// the letters on the tape differ from that word.
///
/// Each such move enters one further state, which takes the head back to ⊢ and there starts
/// `automaton`. Some of the moves that this adds would go left from ⊢, and finishing the draft
/// drops those.
fn leave_the_path_by_rewinding(
    path: &[State],
    word: &[Letter],
    automaton: &Automaton,
    draft: &mut Draft,
) {
    let rewind = draft.add_state("rewind");
    let letters = automaton.letters();
    draft.add(path[0], Scanned::LeftMarker, Direction::Right, path[0]);
    for (place, &path_state) in path.iter().enumerate() {
        // The path's last state expects ⊣.
        let expected = Scanned::at(word, place + 1);
        for read in Scanned::all(letters).filter(|&read| read != expected) {
            draft.add(path_state, read, Direction::Left, rewind);
        }
    }
    for read in Scanned::all(letters) {
        draft.add(rewind, read, Direction::Left, rewind);
    }
    for t in automaton.transitions_on(automaton.initial(), Scanned::LeftMarker) {
        draft.add(rewind, t.read, t.direction, t.to);
    }
}

/// Finishes `draft` with its states in a random order, and with the standard names: q0, q1, … for
/// the states, and a, b, … for the letters.
fn finish_with_shuffled_states(choices: &mut dyn Choices, mut draft: Draft) -> Automaton {
    let n = draft.n();
    // Each state gets `Some` number, since `None` would remove it.
    let new_numbers = choices.permutation(n).into_iter().map(Some).collect_vec();
    draft.map_states(&new_numbers, n);
    draft.reset_names();
    draft.finish()
}
