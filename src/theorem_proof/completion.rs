//! Draws an automaton that has some given facts.
//!
//! A part that needs no solver finds a departure after a few answers about the automaton. Whether
//! that leads to a wrong result depends on the other facts too, so those are drawn at random.

use crate::model::{Automaton, AutomatonQueries, Choices};
use crate::symbolic::{Answers, Fact, UnknownAutomaton};

/// How many candidates a part draws for its departures, if it has no solver to find one.
pub(super) const DRAWN_CANDIDATES: usize = 4_000;

/// An instance of `automaton` that gives these `answers`. Of two answers about one fact, the first
/// counts. In half of the draws it has no other move.
pub(super) fn draw_instance(
    automaton: &UnknownAutomaton,
    answers: &Answers,
    choices: &mut dyn Choices,
) -> Automaton {
    let n = automaton.n();
    let has_other_moves = choices.one_in(2);
    // A state then has from half a move to four on each symbol, on average.
    let moves_one_in = choices.between(n.div_ceil(2), 4 * n);
    automaton.instance(automaton.facts().filter(|&fact| {
        if let Some(&(_, answer)) = answers.iter().find(|(asked, _)| *asked == fact) {
            return answer;
        }
        match fact {
            Fact::Initial(state) => choices.one_in(n - state),
            Fact::Final(_) => choices.one_in(2),
            Fact::Move(_) => has_other_moves && choices.one_in(moves_one_in),
        }
    }))
}
