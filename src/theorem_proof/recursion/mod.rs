//! Proves the branches that decide a short word by a recursion: Theorem 4's `reachable`, and
//! section 5's `reachableOneWay`.
//!
//! Such a branch is a [`StackMachine`] around a function, and the two are proved apart, for each
//! length of word. A whole run takes longer than any computer has, but one call is quick.
//!
//! | file | its job |
//! |---|---|
//! | [`definition`] | It says what the function must do. |
//! | [`function`] | It proves that the function does that. |
//! | [`stack`] | It proves that the machine runs any function rightly. |
//! | [`candidates`] | It draws automata on which a departure of the function may show. |

mod candidates;
mod definition;
mod function;
mod stack;

use num_bigint::BigUint;

use super::obligation::{Obligation, ObligationContext, ObligationError, ObligationResult};
use crate::model::{Choices, SeededChoices};
use crate::paper::short_words::stack::StackMachine;
use crate::paper::short_words::stack_layout::ReachabilityRecursion;
use crate::subjects::proof_step::recursion::start::stack_capacity;
use crate::symbolic::UnknownAutomaton;
use definition::RecursionDefinition;
use function::FunctionProof;

/// How many letters the alphabet has beyond those of the word. With these, it shows if the size of
/// the alphabet is taken for the length of the word or for its last position.
const SPARE_LETTERS: usize = 3;

/// How many candidates are drawn for the departures on the words of one length.
const CANDIDATES_PER_LENGTH: usize = 500;

/// Builds a theorem's whole machine, and takes its recursive branch out.
pub(super) type BuildRecursion<R> = fn(&UnknownAutomaton) -> StackMachine<R>;

/// The obligation which says that the machine of `build` is right on the words of `m` letters, for
/// every automaton with `n` states. `theorem` is the name of the construction that it belongs to.
pub(super) fn obligation<R: ReachabilityRecursion>(
    theorem: &str,
    build: BuildRecursion<R>,
    n: usize,
    m: usize,
) -> Obligation {
    Obligation::new(format!("{theorem}-recursion-n{n}-m{m}"), move |context| {
        prove(build, n, m, context)
    })
}

/// The most visits to a cell on a word of `m` letters, if the [`obligation`] is proved. A call has
/// at most two tasks, and a task visits a cell at most once, as does the sweep that measures the
/// word.
pub(super) fn visits_in_all<R: ReachabilityRecursion>(n: usize, m: usize) -> BigUint {
    let calls = RecursionDefinition::new(R::IS_TWO_WAY, n, m).most_calls();
    calls * 2_u8 + 1_u8
}

fn prove<R: ReachabilityRecursion>(
    build: BuildRecursion<R>,
    n: usize,
    m: usize,
    context: &ObligationContext,
) -> ObligationResult {
    let definition = &RecursionDefinition::new(R::IS_TWO_WAY, n, m);
    let automaton = &UnknownAutomaton::new(R::IS_TWO_WAY, n, m + SPARE_LETTERS);
    let StackMachine { function, length_limit } = build(&automaton.as_given());
    if definition.most_records() > stack_capacity::<R>(m) {
        return Err(ObligationError::departure(format!("the stack does not fit on {m} letters")));
    }
    stack::prove::<R>(length_limit, m, definition.most_records(), context)?;

    let proof =
        FunctionProof { function: &function, automaton, definition, resources: context.resources };
    let departures = proof.departures()?;
    if departures.is_empty() {
        return Ok(());
    }

    let step = if R::IS_TWO_WAY { "reachable-step" } else { "reachable-one-way-step" };
    let choices: &mut dyn Choices = &mut SeededChoices::new(0, 0);
    let mut candidates = Vec::new();
    for _ in 0..CANDIDATES_PER_LENGTH {
        let departure = &departures[choices.below(departures.len())];
        candidates.push(candidates::draw(step, automaton, definition, departure, choices));
    }
    let what = format!("a call departs from the recursion's definition, on a word of length {m}");
    Err(ObligationError::Departure { what, candidates })
}
