//! Large automata that are cheap to check.
//!
//! A large random automaton is costly, and hides a fault about one state among many other paths.
//! These have little more than one accepting run, so each state and letter on it matters to a verdict.

use itertools::Itertools;

use super::{Choices, Drawn};
use crate::model::{Direction, Draft, Kind, Letter, Scanned, State, Word};

/// One round of a cycle. For a 2NFA it steps back now and then.
struct CycleSteps {
    /// Each step: the cell that is read, and the way that the head goes. Step i leaves state i.
    steps: Vec<(usize, Direction)>,
    cells: usize,
}

impl CycleSteps {
    fn new(choices: &mut dyn Choices, states: usize, two_way: bool) -> Self {
        let mut round = CycleSteps { steps: Vec::new(), cells: 0 };
        while round.steps.len() < states {
            let cell = round.cells;
            // Stepping back and forth takes two states, and the step onwards a third.
            if two_way && cell > 0 && round.steps.len() + 3 <= states && choices.one_in(2) {
                round.steps.extend([(cell, Direction::Left), (cell - 1, Direction::Right)]);
            }
            round.steps.push((cell, Direction::Right));
            round.cells += 1;
        }
        round
    }

    /// The cell on which `state` is left, if `names` has it among the states of the round.
    fn cell_of(&self, names: &[State], state: State) -> Option<usize> {
        Some(self.steps.get(names.iter().position(|&name| name == state)?)?.0)
    }
}

/// One cycle, through all the `n` states or now and then through just a few, so that its words are
/// short however large n is. It uses every letter, and always has the highest state.
pub(crate) fn single_cycle(
    choices: &mut dyn Choices,
    kind: Kind,
    n: usize,
    letters: usize,
) -> Drawn {
    // Just past a power of two, only the highest state has the top bit. So it takes every role there.
    let is_an_edge = (n - 1).is_power_of_two();
    let takes_every_role = is_an_edge || choices.one_in(2);
    let used = if !is_an_edge && choices.one_in(3) { choices.between(1, n.min(4)) } else { n };
    let round = CycleSteps::new(choices, used, kind.is_two_way() && letters < n);

    let mut names = choices.permutation(n - 1);
    names.insert(if takes_every_role { 0 } else { choices.below(used) }, n - 1);
    // On one cell, taking the highest state for state 0 could skip a step back and change no verdict.
    if round.cell_of(&names, 0) == round.cell_of(&names, n - 1) {
        let lowest = names.iter().position(|&name| name == 0).unwrap_or(0);
        names.swap(lowest, used - 1);
    }

    // With more letters than cells, a cell takes any of several. Otherwise each has one of its own.
    let mut options: Vec<Vec<Letter>> = vec![Vec::new(); round.cells];
    for turn in 0..letters.max(round.cells) {
        let letter = if turn < letters { turn } else { choices.below(letters) };
        options[turn % round.cells].push(letter);
    }
    let mut draft = Draft::new(kind.is_two_way(), n, letters);
    for (state, &(cell, direction)) in round.steps.iter().enumerate() {
        for &letter in &options[cell] {
            draft.add(names[state], Scanned::Letter(letter), direction, names[(state + 1) % used]);
        }
    }

    // A word is accepted if it ends this many cells into a round.
    let rest = if takes_every_role { 0 } else { choices.below(round.cells) };
    let last = names[round.steps.iter().position(|&(cell, _)| cell == rest).unwrap_or(0)];
    let is_free = kind.is_two_way() && !takes_every_role;
    let [initial, accepting] =
        [names[0], last].map(|state| if is_free { choices.below(n) } else { state });
    draft.set_initial(initial);
    draft.finals[accepting] = true;
    if kind.is_two_way() {
        draft.add(initial, Scanned::LeftMarker, Direction::Right, names[0]);
        draft.add(last, Scanned::RightMarker, Direction::Right, accepting);
    }

    let letter_at = |place: usize| {
        let variants = &options[place % round.cells];
        variants[place / round.cells % variants.len()]
    };
    let word: Word = (0..options[0].len() * round.cells + rest).map(letter_at).collect();
    // A machine that takes the highest state for state 0 accepts the shortcut from one to the other.
    let ends = [0, n - 1]
        .iter()
        .filter_map(|&state| round.cell_of(&names, state))
        .sorted()
        .collect_tuple();
    let shortcut = ends.map(|(one, other)| [&word[..one], &word[other..]].concat());
    // The shortest word may be all that a large machine can afford.
    let shortest = word[..rest].to_vec();
    Drawn {
        input: draft.finish(),
        witnesses: [word, shortest].into_iter().chain(shortcut).collect(),
    }
}

/// The states lie in layers of two or three. On one letter each moves to most of the next layer, and
/// the last layer leads back to the first state. So many runs meet and part, and yet the DFA is small.
pub(crate) fn layered(choices: &mut dyn Choices, kind: Kind, n: usize, letters: usize) -> Drawn {
    let number = choices.permutation(n);
    let (mut layers, mut rest) = (vec![&number[..1]], &number[1..]);
    while !rest.is_empty() {
        let (layer, further) = rest.split_at(choices.between(2, 3).min(rest.len()));
        layers.push(layer);
        rest = further;
    }
    let mut draft = Draft::new(false, n, letters);
    let (word, last) = (choices.word(letters, layers.len() - 1), layers[layers.len() - 1]);
    draft.set_initial(number[0]);
    draft.finals[choices.pick(last)] = true;
    for (pair, &letter) in layers.windows(2).zip(&word) {
        for &to in pair[1] {
            let sure = choices.pick(pair[0]);
            for &from in pair[0].iter().filter(|&&from| from == sure || choices.chance(3, 4)) {
                draft.add(from, Scanned::Letter(letter), Direction::Right, to);
            }
            // A way back into the layer before, from which the run has to come forward again.
            if kind.is_two_way() && choices.one_in(3) {
                draft.add(to, Scanned::Letter(choices.below(letters)), Direction::Left, sure);
            }
        }
    }
    for (&from, letter) in itertools::iproduct!(last, 0..letters) {
        draft.add(from, Scanned::Letter(letter), Direction::Right, number[0]);
    }
    if kind.is_two_way() {
        draft.add_markers(number[0]);
    }
    Drawn { input: draft.finish_as(kind), witnesses: vec![word] }
}
