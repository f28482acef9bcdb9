//! ε-moves and further initial states that matter.
//!
//! Scattered at random, most would change no verdict. So they are made by splitting what the automaton
//! already has, and a routine that overlooks one then loses words.

use itertools::Itertools;

use super::Choices;
use super::words::short_words;
use crate::model::{Automaton, Draft, Nfa, NfaExtensions, Operand, State};
use crate::oracle::operation::accepts;

/// How many of `n` states to leave for [`with_forms`] to add.
pub(crate) fn spare_states(choices: &mut dyn Choices, forms: NfaExtensions, n: usize) -> usize {
    if forms == NfaExtensions::NONE || choices.one_in(8) {
        0
    } else {
        choices.between(1, (n / 2 + 1).min(6)).min(n - 1)
    }
}

/// `automaton` with some of `forms`, and with `spare` more states, if it is one-way.
pub(crate) fn with_forms(
    choices: &mut dyn Choices,
    automaton: Automaton,
    forms: NfaExtensions,
    spare: usize,
) -> Operand {
    // A move and an ε-move are split alike, so the splitting works on an `Nfa`'s one list of both.
    let Ok(mut nfa) = Nfa::try_from(&automaton) else { return Operand::TwoWay(automaton) };
    for _ in 0..spare {
        match forms.epsilon_moves && !(forms.initial_states && choices.one_in(3)) {
            true => split_by_an_epsilon_move(choices, &mut nfa),
            false => split_an_initial_state(choices, &mut nfa),
        }
    }
    let mut draft = nfa.to_draft().expect("splitting adds each state that it uses");
    if forms.epsilon_moves && choices.one_in(3) {
        let from = choices.below(draft.n());
        let to = choices.below(draft.n());
        draft.epsilon_moves.push((from, to));
    }
    if forms.initial_states && (draft.initial.len() == 1 || choices.one_in(3)) {
        draft.initial.extend(telling_start(choices, draft.clone()));
    }
    let image = choices.permutation(draft.n()).into_iter().map(Some).collect_vec();
    draft.map_states(&image, image.len());
    Draft { states: Draft::new(false, draft.n(), 0).states, ..draft }.into()
}

/// Adds a state and an ε-move, and keeps the language.
fn split_by_an_epsilon_move(choices: &mut dyn Choices, nfa: &mut Nfa) {
    let silent = nfa.moves.iter().positions(|edge| edge.1.is_none()).collect_vec();
    let new = nfa.add_state();
    match choices.below(6) {
        0 if !nfa.finals.is_empty() => {
            let index = choices.below(nfa.finals.len());
            nfa.moves.push((std::mem::replace(&mut nfa.finals[index], new), None, new));
        }
        // A cycle, whose two states each have some of the moves.
        1 => {
            let old = choices.below(new);
            for (from, _, to) in &mut nfa.moves {
                [from, to]
                    .into_iter()
                    .filter(|end| **end == old)
                    .for_each(|end| *end = choices.pick(&[old, new]));
            }
            nfa.moves.extend([(old, None, new), (new, None, old)]);
        }
        // Splitting an ε-move makes a chain.
        way @ 2..=4 if !nfa.moves.is_empty() => {
            let index = if way > 2 && !silent.is_empty() {
                choices.pick(&silent)
            } else {
                choices.below(nfa.moves.len())
            };
            let (from, letter, to) = nfa.moves.swap_remove(index);
            let [first, second] = choices.pick(&[[letter, None], [None, letter]]);
            nfa.moves.extend([(from, first, new), (new, second, to)]);
        }
        _ => {
            let index = choices.below(nfa.initial.len());
            nfa.moves.push((new, None, std::mem::replace(&mut nfa.initial[index], new)));
        }
    }
}

/// One more initial state, which takes over one move of another or has a move of its own.
fn split_an_initial_state(choices: &mut dyn Choices, nfa: &mut Nfa) {
    let old = choices.pick(&nfa.initial);
    let leaving = nfa.moves.iter().positions(|edge| edge.0 == old).collect_vec();
    let new = nfa.add_state();
    nfa.initial.push(new);
    if leaving.len() > 1 {
        nfa.moves[choices.pick(&leaving)].0 = new;
    } else if choices.one_in(2) || nfa.alphabet.is_empty() {
        nfa.finals.push(new);
    } else {
        nfa.moves.push((new, Some(choices.below(nfa.alphabet.len())), choices.below(new)));
    }
}

/// A state from which some short word is accepted that `draft` rejects, if there is one.
fn telling_start(choices: &mut dyn Choices, draft: Draft) -> Option<State> {
    let mut draft = draft.tidied();
    let mut rejected = short_words(draft.alphabet.len(), 40);
    rejected.retain(|word| !accepts(&draft, word));
    choices.permutation(draft.n()).into_iter().take(8).find(|&state| {
        draft.set_initial(state);
        rejected.iter().any(|word| accepts(&draft, word))
    })
}
