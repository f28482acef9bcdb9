//! Whether an automaton accepts a word, and by which run.
//!
//! The automaton accepts if its [configuration graph](super::configuration) has a path from the
//! initial configuration to an accepting one. Each verdict here is one [search](super::search) for
//! such a path. The search tells a callback how it came to each configuration. A verdict has no use
//! for that, and so passes [`ignore_discovery`].

use super::configuration::{Configuration, successors, transitions_at};
use super::search::{find_accepting, ignore_discovery, shortest_accepting_run};
use crate::model::{Automaton, Letter, must_stop};

/// How many configurations [`accepts_before_deadline`] expands between two looks at the deadline.
const EXPANSIONS_BETWEEN_DEADLINE_CHECKS: u32 = 4096;

/// Whether `automaton` accepts `word`. The time is linear in the size of the configuration graph.
///
/// See [`Automaton::new`] for an example.
pub fn accepts(automaton: &Automaton, word: &[Letter]) -> bool {
    let edges = |at| successors(automaton, word, at);
    find_accepting(automaton.as_draft(), word, edges, ignore_discovery).is_some()
}

/// Whether `automaton` accepts `word`, or `None` if the search [must stop](must_stop) first.
pub(crate) fn accepts_before_deadline(automaton: &Automaton, word: &[Letter]) -> Option<bool> {
    let mut expansions = 0_u32;
    let mut gave_up = false;
    let accepting = find_accepting(
        automaton.as_draft(),
        word,
        |at| {
            expansions = expansions.wrapping_add(1);
            if !gave_up && expansions.is_multiple_of(EXPANSIONS_BETWEEN_DEADLINE_CHECKS) {
                gave_up = must_stop();
            }
            // With no more edges, the search ends as soon as its queue is empty.
            let transitions = if gave_up { &[] } else { transitions_at(automaton, word, at) };
            transitions.iter().map(move |transition| at.after(transition))
        },
        ignore_discovery,
    );
    if gave_up { None } else { Some(accepting.is_some()) }
}

/// Whether `automaton` would accept `word` if its left moves were deleted.
pub(crate) fn accepts_without_left_moves(automaton: &Automaton, word: &[Letter]) -> bool {
    let edges = |at| successors_to_the_right(automaton, word, at);
    find_accepting(automaton.as_draft(), word, edges, ignore_discovery).is_some()
}

/// The configurations that one right move leads to from `at`.
fn successors_to_the_right(
    automaton: &Automaton,
    word: &[Letter],
    at: Configuration,
) -> impl Iterator<Item = Configuration> {
    successors(automaton, word, at).filter(move |next| next.position > at.position)
}

/// A shortest run on which `automaton` accepts `word`, or `None` if it rejects the word. The run
/// lists every configuration from the initial one to the accepting one. The word's first letter is
/// at position 1.
///
/// ```
/// # let automaton = hennie::Automaton::from_json(
/// #     r#"{"kind": "1nfa", "alphabet": ["a"], "states": ["p", "q"], "initial": "p",
/// #         "final": ["q"], "transitions": [["p", "a", "q"]]}"#)?;
/// let run = hennie::accepting_run(&automaton, &[0]).expect("it accepts a");
/// assert!(run.iter().map(|step| (step.state, step.position)).eq([(0, 1), (1, 2)]));
/// # Ok::<(), hennie::FormatError>(())
/// ```
pub fn accepting_run(automaton: &Automaton, word: &[Letter]) -> Option<Vec<Configuration>> {
    shortest_accepting_run(automaton.as_draft(), word, |at| successors(automaton, word, at))
}

/// The most times that `run` leaves any one cell to the left, and so has to return to that cell.
/// The result is a count of returns, and not a distance. The function is named after the field
/// `deepest_return` of a report's JSON.
///
/// `run` must be an accepting run, which ends to the right of all its other positions, or be empty.
pub(crate) fn deepest_return(run: &[Configuration]) -> usize {
    let cell_count = run.last().map_or(0, |last| last.position);
    let mut returns_to_cell = vec![0; cell_count];
    for pair in run.windows(2) {
        let from = pair[0].position;
        let to = pair[1].position;
        if to < from {
            returns_to_cell[from] += 1;
        }
    }
    returns_to_cell.into_iter().max().unwrap_or(0)
}
