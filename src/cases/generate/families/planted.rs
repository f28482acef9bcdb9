//! Families of automata that are built around one accepting run.
//!
//! Each automaton has little more than that run needs. So a machine that loses one step of the run
//! gives the wrong verdict, where in a denser automaton another run would hide the fault. The word
//! of the run is the member's *witness*, which a search then tries. State 0 is always initial.

use rustc_hash::{FxHashMap, FxHashSet};

use super::member::{AutomatonDimensions, FamilyMember};
use crate::model::{Automaton, Choices, Direction, Draft, Scanned, State, Transition, Word};
use crate::oracle;

/// The most letters in the word of a [`zigzag`].
const LONGEST_ZIGZAG_WORD: usize = 7;

/// The fewest runs that [`zigzag`] attempts. More attempts tend to find a longer run.
const FEWEST_ZIGZAG_ATTEMPTS: usize = 4;

/// The most runs that [`zigzag`] attempts.
const MOST_ZIGZAG_ATTEMPTS: usize = 60;

/// The most letters in the word of a [`thinned`] 2NFA.
const LONGEST_THINNED_TWO_WAY_WORD: usize = 5;

/// The most letters in the word of a [`thinned`] 1NFA. Up to this limit, the word may have two
/// letters for each state.
const LONGEST_THINNED_ONE_WAY_WORD: usize = 16;

/// The dense automaton with which [`thinned`] starts draws 2n moves for each state and symbol, on
/// average, but no more than this many.
const MOST_MOVES_PER_STATE_AND_SYMBOL: usize = 12;

/// A 1NFA whose run goes through every state in order, with some random states in between. If a
/// 2NFA is wanted, it also gets a right move from ⊢ at the start of that run, and one from ⊣ at its
/// end.
pub(super) fn path(choices: &mut dyn Choices, size: AutomatonDimensions) -> FamilyMember {
    let mut run: Vec<State> = (0..size.n).collect();
    for _ in 0..choices.below(size.n + 2) {
        let place = choices.between(1, run.len());
        let state = choices.below(size.n);
        run.insert(place, state);
    }

    let word = choices.word(size.letters, run.len() - 1);
    let mut draft = size.empty_draft();
    for (pair, &letter) in run.windows(2).zip(&word) {
        draft.add(pair[0], Scanned::Letter(letter), Direction::Right, pair[1]);
    }
    draft.finals[run[word.len()]] = true;
    size.member_with_marker_moves(draft, vec![word])
}

/// The 2DFA with the longest run, among several that were made to accept one short word.
///
/// A deterministic run has no shortcut, so all its turns are needed. If every attempt loops, the
/// automaton has no transition.
pub(super) fn zigzag(choices: &mut dyn Choices, size: AutomatonDimensions) -> FamilyMember {
    let length = choices.between(1, LONGEST_ZIGZAG_WORD);
    let word = choices.word(size.letters, length);
    let attempts = choices.between(FEWEST_ZIGZAG_ATTEMPTS, MOST_ZIGZAG_ATTEMPTS);
    let runs = (0..attempts).filter_map(|_| try_to_plant_a_run(choices, size, &word));
    let draft = match runs.max_by_key(|run| run.steps) {
        Some(longest) => longest.draft,
        None => size.empty_draft(),
    };
    FamilyMember { draft, witnesses: vec![word] }
}

/// A 2DFA that has just the transitions of one accepting run.
struct PlantedRun {
    draft: Draft,
    /// The length of that run.
    steps: usize,
}

/// A state, and the head's position on ⊢w⊣, where ⊢ is at position 0.
type StateAndPosition = (State, usize);

/// Runs a 2DFA on `word`, and draws each of its transitions when the run first needs it. The state
/// in which the head arrives right of ⊣ becomes final. Gives `None` if the run loops.
fn try_to_plant_a_run(
    choices: &mut dyn Choices,
    size: AutomatonDimensions,
    word: &Word,
) -> Option<PlantedRun> {
    let mut delta: FxHashMap<(State, Scanned), Transition> = FxHashMap::default();
    let mut seen: FxHashSet<StateAndPosition> = FxHashSet::default();
    let mut state = 0;
    let mut position = 0;
    while position <= word.len() + 1 {
        if !seen.insert((state, position)) {
            return None;
        }
        let read = Scanned::at(word, position);
        let transition = *delta
            .entry((state, read))
            .or_insert_with(|| draw_next_step(choices, size.n, (state, position), read, &seen));
        state = transition.to;
        position = transition.direction.moved(position);
    }

    let mut draft = size.empty_draft();
    draft.finals[state] = true;
    draft.transitions = delta.into_values().collect();
    // The order of a hash map differs between platforms.
    draft.transitions.sort_unstable();
    Some(PlantedRun { draft, steps: seen.len() })
}

/// Draws the transition for a run that is in state `from` at `position`, and finds `read` there. If
/// possible, the step leads to a configuration that the run has not `seen`.
fn draw_next_step(
    choices: &mut dyn Choices,
    n: usize,
    (from, position): StateAndPosition,
    read: Scanned,
    seen: &FxHashSet<StateAndPosition>,
) -> Transition {
    let goes_left = match read {
        Scanned::LeftMarker => false,
        Scanned::Letter(_) => choices.chance(2, 5),
        // A right move would end the run here, so a turn is likelier.
        Scanned::RightMarker => choices.chance(3, 5),
    };
    let direction = if goes_left { Direction::Left } else { Direction::Right };

    let first_choice = choices.below(n);
    let mut candidates = (first_choice..n).chain(0..first_choice);
    let unseen = candidates.find(|&to| !seen.contains(&(to, direction.moved(position))));
    Transition { from, read, direction, to: unseen.unwrap_or(first_choice) }
}

/// Starts with a dense automaton, and keeps deleting a transition of its shortest accepting run on
/// one word, as long as the word stays accepted.
///
/// What is left has a long shortest run, amid nondeterministic dead ends.
pub(super) fn thinned(choices: &mut dyn Choices, size: AutomatonDimensions) -> FamilyMember {
    let longest = if size.two_way {
        LONGEST_THINNED_TWO_WAY_WORD
    } else {
        (2 * size.n).min(LONGEST_THINNED_ONE_WAY_WORD)
    };
    let length = choices.between(1, longest);
    let word = choices.word(size.letters, length);

    let mut draft = size.empty_draft();
    draft.finals[size.last_state()] = true;
    let letters_and_markers = size.letters + 2;
    let moves_per_state_and_symbol = (2 * size.n).min(MOST_MOVES_PER_STATE_AND_SYMBOL);
    for _ in 0..size.n * letters_and_markers * moves_per_state_and_symbol {
        draft.transitions.push(size.draw_transition(choices));
    }
    let mut automaton = draft.finish();

    // These are the transitions without which the word was rejected.
    let mut needed: Vec<Transition> = Vec::new();
    // Each round asks the oracle twice, so an automaton with over 100 states gets fewer rounds.
    let rounds = 120.min(12_000 / size.n);
    for _ in 0..rounds {
        let candidates = transitions_to_try_deleting(&automaton, &word, &needed);
        if candidates.is_empty() {
            break;
        }
        let deleted = choices.pick(&candidates);
        let mut thinner = automaton.draft();
        thinner.transitions.retain(|&transition| transition != deleted);
        let thinner = thinner.finish();
        if oracle::accepts(&thinner, &word) {
            automaton = thinner;
        } else {
            needed.push(deleted);
        }
    }

    // Many of the other transitions go too, or else all other words would be accepted.
    let mut draft = automaton.draft();
    let kept_quarters = choices.below(4);
    draft.transitions.retain(|t| needed.contains(t) || choices.chance(kept_quarters, 4));
    FamilyMember { draft, witnesses: vec![word] }
}

/// The transitions of a shortest accepting run on `word` that are not known to be `needed`. There
/// are none if the word is rejected.
///
/// While any of them is a right move, only the right moves are given. Deleting those first forces
/// the run to turn.
fn transitions_to_try_deleting(
    automaton: &Automaton,
    word: &Word,
    needed: &[Transition],
) -> Vec<Transition> {
    let run = oracle::accepting_run(automaton, word).unwrap_or_default();
    let mut candidates = Vec::new();
    for pair in run.windows(2) {
        let here = pair[0];
        let next = pair[1];
        let read = Scanned::at(word, here.position);
        let direction =
            if next.position < here.position { Direction::Left } else { Direction::Right };
        let transition = Transition { from: here.state, read, direction, to: next.state };
        if !needed.contains(&transition) {
            candidates.push(transition);
        }
    }
    if candidates.iter().any(|t| t.direction == Direction::Right) {
        candidates.retain(|t| t.direction == Direction::Right);
    }
    candidates
}

/// A 2NFA whose run comes back to one cell again and again: in state 0, then in state 1, and so on
/// up to a last state, which is final.
///
/// That cell is the *pivot*, and holds a letter or ⊣. Each round trip goes left from the pivot,
/// over any number of *filler* letters, until it meets the *turning symbol*. The witness is the
/// turning symbol, some fillers and the pivot, less whichever of those is an end-marker.
pub(super) fn round_trips(choices: &mut dyn Choices, size: AutomatonDimensions) -> FamilyMember {
    let last = if choices.one_in(4) { choices.below(size.n) } else { size.last_state() };

    // If the alphabet has no second or no third letter, the filler stands in for that letter.
    let filler_letter = 0;
    let filler = Scanned::Letter(filler_letter);
    let second_letter = Scanned::Letter(1 % size.letters);
    let third_letter = Scanned::Letter(2 % size.letters);
    let pivot = if second_letter == filler || choices.one_in(3) {
        Scanned::RightMarker
    } else {
        second_letter
    };
    // A trip turns on the pivot's neighbour, or on ⊢, or on a letter that may be far away.
    let turning_symbol = choices.pick(&[filler, Scanned::LeftMarker, third_letter]);
    let crosses_fillers = turning_symbol != filler;

    // Trip i starts in state i, goes left in state `outbound[i]`, and comes back in state i + 1.
    let outbound: Vec<State> = match choices.below(3) {
        // The state changes at the turn, far from the pivot.
        1 if crosses_fillers => (0..last).collect(),
        // The state changes twice, so the trip depends on an unrelated state.
        2 if crosses_fillers => choices.permutation(last + 1),
        // The state changes as the head leaves the pivot.
        _ => (1..=last).collect(),
    };

    let mut draft = size.empty_draft();
    draft.add(0, Scanned::LeftMarker, Direction::Right, 0);
    let trip_count = last;
    for (trip, &going_left) in outbound[..trip_count].iter().enumerate() {
        draft.add(trip, pivot, Direction::Left, going_left);
        draft.add(going_left, turning_symbol, Direction::Right, trip + 1);
        if crosses_fillers {
            draft.add(going_left, filler, Direction::Left, going_left);
        }
    }
    for state in 0..=last {
        draft.add(state, filler, Direction::Right, state);
    }
    draft.finals[last] = true;
    draft.add(last, Scanned::RightMarker, Direction::Right, last);

    // The witness, with the moves that the run needs to get past its first and last letters.
    let mut word = Word::new();
    if let Scanned::Letter(letter) = turning_symbol {
        draft.add(0, turning_symbol, Direction::Right, 0);
        word.push(letter);
    }
    word.extend(vec![filler_letter; choices.below(5)]);
    if let Scanned::Letter(letter) = pivot {
        // If the run leaves the pivot in state 0, the word's next pivot takes all the trips again.
        let after_the_pivot = if choices.one_in(2) { 0 } else { last };
        draft.add(last, pivot, Direction::Right, after_the_pivot);
        draft.add(after_the_pivot, Scanned::RightMarker, Direction::Right, last);
        word.push(letter);
    }
    FamilyMember { draft, witnesses: vec![word] }
}
