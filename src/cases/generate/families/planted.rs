//! Families built around one accepting run, with little more than that run needs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{AutomatonDimensions, FamilyMember};
use crate::cases::generate::Choices;
use crate::model::{Direction, Draft, Scanned, State, Transition, Word};
use crate::oracle;

/// A 1NFA whose run goes through every state, with some repeats, so that each is needed.
pub(super) fn path(choices: &mut dyn Choices, shape: AutomatonDimensions) -> FamilyMember {
    let mut draft = shape.draft();
    let mut run: Vec<State> = (0..shape.n).collect();
    for _ in 0..choices.below(shape.n + 2) {
        run.insert(choices.between(1, run.len()), choices.below(shape.n));
    }
    let word = choices.word(shape.letters, run.len() - 1);
    for (pair, &letter) in run.windows(2).zip(&word) {
        draft.add(pair[0], Scanned::Letter(letter), Direction::Right, pair[1]);
    }
    draft.finals[run[word.len()]] = true;
    shape.finish_one_way(draft, vec![word])
}

/// The longest of several random deterministic runs that accept. Being deterministic, it has no
/// shortcut: all its turns are needed.
pub(super) fn zigzag(choices: &mut dyn Choices, shape: AutomatonDimensions) -> FamilyMember {
    let length = choices.between(1, 7);
    let word = choices.word(shape.letters, length);
    let runs = (0..choices.between(4, 60)).filter_map(|_| walk(choices, shape, &word));
    let draft =
        runs.max_by_key(|(steps, _)| *steps).map_or_else(|| shape.draft(), |(_, draft)| draft);
    FamilyMember { draft, witnesses: vec![word] }
}

/// Walks over `word`, inventing each transition when it is first needed. Fails on meeting its own path.
fn walk(
    choices: &mut dyn Choices,
    shape: AutomatonDimensions,
    word: &Word,
) -> Option<(usize, Draft)> {
    let mut delta: FxHashMap<(State, Scanned), (Direction, State)> = FxHashMap::default();
    let mut seen = FxHashSet::default();
    let (mut state, mut position) = (0, 0);
    while position <= word.len() + 1 {
        if !seen.insert((state, position)) {
            return None;
        }
        let read = Scanned::at(word, position);
        let (direction, to) = *delta.entry((state, read)).or_insert_with(|| {
            let leftwards = read != Scanned::LeftMarker
                && choices.chance(if read == Scanned::RightMarker { 3 } else { 2 }, 5);
            let direction = if leftwards { Direction::Left } else { Direction::Right };
            let first = choices.below(shape.n);
            let unseen = (first..shape.n)
                .chain(0..first)
                .find(|&to| !seen.contains(&(to, direction.moved(position))));
            (direction, unseen.unwrap_or(first))
        });
        (state, position) = (to, direction.moved(position));
    }
    let mut draft = shape.draft();
    draft.finals[state] = true;
    draft.transitions = delta
        .into_iter()
        .map(|((from, read), (direction, to))| Transition { from, read, direction, to })
        .collect();
    // The order of a hash map differs between platforms.
    draft.transitions.sort_unstable();
    Some((seen.len(), draft))
}

/// Starts dense, and keeps deleting a transition of the shortest accepting run while the word stays
/// accepted. What is left has a long shortest run, amid nondeterministic dead ends.
pub(super) fn thinned(choices: &mut dyn Choices, shape: AutomatonDimensions) -> FamilyMember {
    let length = choices.between(1, if shape.two_way { 5 } else { 2 * shape.n.min(8) });
    let word = choices.word(shape.letters, length);
    let mut draft = shape.draft();
    draft.finals[shape.last()] = true;
    draft.transitions = (0..2 * shape.n * shape.n.min(6) * (shape.letters + 2))
        .map(|_| shape.transition(choices))
        .collect();
    let mut automaton = draft.finish();
    let mut needed: Vec<Transition> = Vec::new();
    for _ in 0..120.min(12_000 / shape.n) {
        let Some(run) = oracle::accepting_run(&automaton, &word) else { break };
        let used = run.windows(2).map(|pair| {
            let direction = if pair[1].position < pair[0].position {
                Direction::Left
            } else {
                Direction::Right
            };
            Transition {
                from: pair[0].state,
                read: Scanned::at(&word, pair[0].position),
                direction,
                to: pair[1].state,
            }
        });
        let mut spare: Vec<_> = used.filter(|transition| !needed.contains(transition)).collect();
        // Right moves go first, which forces the run to turn.
        if spare.iter().any(|t| t.direction == Direction::Right) {
            spare.retain(|t| t.direction == Direction::Right);
        }
        if spare.is_empty() {
            break;
        }
        let (victim, mut thinner) = (choices.pick(&spare), automaton.draft());
        thinner.transitions.retain(|&transition| transition != victim);
        let thinner = thinner.finish();
        if oracle::accepts(&thinner, &word) { automaton = thinner } else { needed.push(victim) }
    }
    // Most of the transitions that the word never meets go too, or all other words would be accepted.
    let (mut draft, kept) = (automaton.draft(), choices.below(4));
    draft.transitions.retain(|transition| needed.contains(transition) || choices.chance(kept, 4));
    FamilyMember { draft, witnesses: vec![word] }
}

/// A run that climbs through the states one *rung* at a time, and returns to one cell for each.
/// The cell is a letter or ⊣. Each trip turns on its neighbour, or on ⊢, or on a letter far away.
pub(super) fn ladder(choices: &mut dyn Choices, shape: AutomatonDimensions) -> FamilyMember {
    let mut draft = shape.draft();
    let top = if choices.one_in(4) { choices.below(shape.n) } else { shape.last() };
    let (filler, second, third) = (0, 1 % shape.letters, 2 % shape.letters);
    let pivot = if second == filler || choices.one_in(3) {
        Scanned::RightMarker
    } else {
        Scanned::Letter(second)
    };
    let wall =
        choices.pick(&[Scanned::Letter(filler), Scanned::LeftMarker, Scanned::Letter(third)]);
    let travels = wall != Scanned::Letter(filler);
    // The state changes on the way out, or on the way back, or takes a detour through another.
    let outbound: Vec<State> = match choices.below(3) {
        0 => (1..=top).collect(),
        1 if travels => (0..top).collect(),
        _ if travels => choices.permutation(top + 1),
        _ => (1..=top).collect(),
    };
    draft.add(0, Scanned::LeftMarker, Direction::Right, 0);
    for (rung, &out) in outbound.iter().enumerate().take(top) {
        draft.add(rung, pivot, Direction::Left, out);
        draft.add(out, wall, Direction::Right, rung + 1);
        if travels {
            draft.add(out, Scanned::Letter(filler), Direction::Left, out);
        }
    }
    (0..=top).for_each(|state| draft.add(state, Scanned::Letter(filler), Direction::Right, state));
    draft.finals[top] = true;
    draft.add(top, Scanned::RightMarker, Direction::Right, top);
    let mut word = Word::new();
    if let Scanned::Letter(letter) = wall {
        draft.add(0, wall, Direction::Right, 0);
        word.push(letter);
    }
    word.extend(vec![filler; choices.below(5)]);
    if let Scanned::Letter(letter) = pivot {
        // Leaving on the lowest rung makes the next such letter a whole climb again.
        let again = choices.one_in(2);
        draft.add(top, pivot, Direction::Right, if again { 0 } else { top });
        draft.add(if again { 0 } else { top }, Scanned::RightMarker, Direction::Right, top);
        word.push(letter);
    }
    FamilyMember { draft, witnesses: vec![word] }
}
