//! Draws an automaton that has some given facts.
//!
//! An obligation that needs no solver finds a departure after a few answers about the automaton.
//! Whether that leads to a wrong result depends on the other facts too, so those are drawn at
//! random.

use crate::model::{AutomatonQueries, Choices};
use crate::symbolic::{Answers, Fact, UnknownAutomaton};

/// The true facts of an instance of `automaton` that gives these `answers`. Of two answers about
/// one fact, the first counts. In half of the draws the instance has no other move.
pub(super) fn draw_facts(
    automaton: &UnknownAutomaton,
    answers: &Answers,
    choices: &mut dyn Choices,
) -> Vec<Fact> {
    let n = automaton.n();
    let has_other_moves = choices.one_in(2);
    // Each possible move is there once in this many times. On each symbol and in each direction, a
    // state then has on average from a quarter of a move to two.
    let moves_one_in = choices.between(n.div_ceil(2), 4 * n);

    let mut true_facts = Vec::new();
    for fact in automaton.facts() {
        let is_true = match (answers.iter().find(|(asked, _)| *asked == fact), fact) {
            (Some(&(_, answer)), _) => answer,
            // The initial state is the lowest one for which this fact is true. With these odds,
            // each state has the same chance.
            (None, Fact::Initial(state)) => choices.one_in(n - state),
            (None, Fact::Final(_)) => choices.one_in(2),
            (None, Fact::Move(_)) => has_other_moves && choices.one_in(moves_one_in),
        };
        if is_true {
            true_facts.push(fact);
        }
    }
    true_facts
}
