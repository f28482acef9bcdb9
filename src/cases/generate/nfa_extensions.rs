//! Gives a 1NFA ε-moves and further initial states that matter to its verdicts.
//!
//! The paper's 1NFAs have neither of these two *extensions*, but a user's routine may take them. If
//! they were scattered at random, most would change no verdict. So they are made by *splits*, each
//! of which hands some moves or the role of an old state to a new one. A routine that overlooks an
//! extension then rejects words that it should accept.
//!
//! Each split adds a state. So that the result has the size which the search wants, the caller
//! first asks [`spare_states`] how many states to keep back, and draws an automaton that much
//! smaller.

use itertools::Itertools;

use super::empty_drafts::one_way_draft;
use super::words::short_words;
use crate::model::{Automaton, Choices, Draft, Nfa, NfaExtensions, Operand, State};
use crate::oracle::operation::accepts;

/// The most states that are kept back for splits.
const MOST_SPARE_STATES: usize = 6;

/// The most states that [`initial_state_that_adds_words`] tries.
const MOST_CANDIDATES: usize = 8;

/// The most short words on which each of those states is tried.
const MOST_TEST_WORDS: usize = 40;

/// Draws how many of `n` states to keep back for [`with_extensions`] to add. At least one state is
/// left for the drawn automaton, and none is kept back if no extension is `allowed`.
pub(crate) fn spare_states(choices: &mut dyn Choices, allowed: NfaExtensions, n: usize) -> usize {
    if allowed == NfaExtensions::NONE || choices.one_in(8) {
        0
    } else {
        choices.between(1, (n / 2 + 1).min(MOST_SPARE_STATES)).min(n - 1)
    }
}

/// Gives `automaton` with `spare_states` more states, and with some of the `allowed` extensions.
/// Its language may grow, and its states are shuffled. A 2NFA is given back as it is.
pub(crate) fn with_extensions(
    choices: &mut dyn Choices,
    automaton: Automaton,
    allowed: NfaExtensions,
    spare_states: usize,
) -> Operand {
    // A move and an ε-move are split alike, so the splitting works on an `Nfa`'s one list of both.
    let Ok(mut nfa) = Nfa::try_from(&automaton) else { return Operand::TwoWay(automaton) };
    for _ in 0..spare_states {
        if !allowed.epsilon_moves || (allowed.initial_states && choices.one_in(3)) {
            add_an_initial_state(choices, &mut nfa);
        } else {
            split_by_an_epsilon_move(choices, &mut nfa);
        }
    }

    // These two edits need no new state.
    let mut draft = nfa.to_draft().expect("splitting adds each state that it uses");
    let n = draft.n();
    if allowed.epsilon_moves && choices.one_in(3) {
        let from = choices.below(n);
        let to = choices.below(n);
        draft.epsilon_moves.push((from, to));
    }
    if allowed.initial_states && (draft.initial.len() == 1 || choices.one_in(3)) {
        draft.initial.extend(initial_state_that_adds_words(choices, draft.clone()));
    }

    // Shuffle the states. Each gets `Some` new number, since `None` would remove it.
    let new_numbers = choices.permutation(n).into_iter().map(Some).collect_vec();
    draft.map_states(&new_numbers, n);
    // The states get the standard names of a new draft, and the letters keep theirs.
    let letters = 0;
    draft.states = one_way_draft(n, letters).states;
    draft.into()
}

/// Adds a state that is joined to an old one by ε-moves. The language stays the same.
///
/// Each of `nfa.moves` is a source, a letter and a target. An ε-move has `None` for its letter.
fn split_by_an_epsilon_move(choices: &mut dyn Choices, nfa: &mut Nfa) {
    let new = nfa.add_state();
    match choices.below(6) {
        // The new state is final in place of an old one, which has an ε-move to it. This catches a
        // routine that follows no ε-move after the last letter.
        0 if !nfa.finals.is_empty() => {
            let index = choices.below(nfa.finals.len());
            let old = std::mem::replace(&mut nfa.finals[index], new);
            nfa.moves.push((old, None, new));
        }
        // The new state and an old one share the old one's moves, and have ε-moves to each other.
        // This catches a routine that cannot cope with a cycle of ε-moves.
        1 => {
            let old = choices.below(new);
            for (from, _, to) in &mut nfa.moves {
                for end in [from, to] {
                    if *end == old {
                        *end = choices.pick(&[old, new]);
                    }
                }
            }
            nfa.moves.extend([(old, None, new), (new, None, old)]);
        }
        // Any move is split in two. This catches a routine that follows no ε-move between letters.
        2 if !nfa.moves.is_empty() => {
            let index = choices.below(nfa.moves.len());
            split_a_move(choices, nfa, index, new);
        }
        // The same, with an ε-move if there is one, which makes a chain of them. This catches a
        // routine that follows only one ε-move at a time.
        3 | 4 if !nfa.moves.is_empty() => {
            let epsilon_moves =
                nfa.moves.iter().positions(|(_, letter, _)| letter.is_none()).collect_vec();
            let index = if epsilon_moves.is_empty() {
                choices.below(nfa.moves.len())
            } else {
                choices.pick(&epsilon_moves)
            };
            split_a_move(choices, nfa, index, new);
        }
        // The new state is initial in place of an old one, and has an ε-move to it. This catches a
        // routine that follows no ε-move before the first letter.
        _ => {
            let index = choices.below(nfa.initial.len());
            let old = std::mem::replace(&mut nfa.initial[index], new);
            nfa.moves.push((new, None, old));
        }
    }
}

/// Replaces the move at `index` by two moves through the state `middle`. One of the two reads what
/// the old move read, and the other is an ε-move.
fn split_a_move(choices: &mut dyn Choices, nfa: &mut Nfa, index: usize, middle: State) {
    let (from, letter, to) = nfa.moves.swap_remove(index);
    let [first, second] = choices.pick(&[[letter, None], [None, letter]]);
    nfa.moves.extend([(from, first, middle), (middle, second, to)]);
}

/// Adds a new state that is initial. If a random old initial state has several moves, the new state
/// takes over one of them. Otherwise the new state is final, or has a random move of its own.
fn add_an_initial_state(choices: &mut dyn Choices, nfa: &mut Nfa) {
    let old = choices.pick(&nfa.initial);
    let leaving_old = nfa.moves.iter().positions(|&(from, _, _)| from == old).collect_vec();
    let new = nfa.add_state();
    nfa.initial.push(new);
    if leaving_old.len() > 1 {
        let (from, _, _) = &mut nfa.moves[choices.pick(&leaving_old)];
        *from = new;
    } else if choices.one_in(2) || nfa.alphabet.is_empty() {
        nfa.finals.push(new);
    } else {
        let letter = choices.below(nfa.alphabet.len());
        let to = choices.below(new);
        nfa.moves.push((new, Some(letter), to));
    }
}

/// Looks among a few random states for one that would add to the language if it were initial too.
/// From such a state, some short word is accepted that `draft` rejects.
fn initial_state_that_adds_words(choices: &mut dyn Choices, draft: Draft) -> Option<State> {
    // The oracle looks moves up by binary search, for which they have to be sorted.
    let mut draft = draft.tidied();
    let mut rejected = short_words(draft.alphabet.len(), MOST_TEST_WORDS);
    rejected.retain(|word| !accepts(&draft, word));
    for state in choices.permutation(draft.n()).into_iter().take(MOST_CANDIDATES) {
        // This makes `state` the only initial state.
        draft.set_initial(state);
        if rejected.iter().any(|word| accepts(&draft, word)) {
            return Some(state);
        }
    }
    None
}
