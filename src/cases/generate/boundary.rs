//! Automata at the sizes where code breaks: just past what fits in 3, 4, 5 or 6 bits.
//!
//! A large random automaton is costly, and hides a fault about one state among many other paths.
//! These are a single accepting run that goes through every state and uses every letter. So each
//! state and letter matters to a verdict, and the machines are as cheap as they can be.

use super::{Choices, Density, Drawn, Stream};
use crate::model::{Direction, Draft, Kind, Letter, Scanned, State, Word};

/// What is large about an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Boundary {
    /// It has this many states.
    States(usize),
    /// It has this many letters.
    Letters(usize),
    /// It is small, and some of its words are at least this long.
    Length(usize),
    /// It has this many states, more than the usual, and comes from the usual families.
    Larger(usize),
    /// It has this many states, with several moves into and out of each.
    Braid(usize),
    /// For a step of a proof: it has this many states, and moves of this density.
    Density(usize, Density),
}

impl Boundary {
    /// The boundary that input `number` of a default search is at, if any.
    ///
    /// One input in four has a turn here. Each size comes before the next, so that a fault is first
    /// met at the smallest size that shows it, and the costly sizes come seldom.
    pub(crate) fn of_input(seed: u64, number: u64) -> Option<Boundary> {
        use Boundary::{Braid, Larger, Length, Letters, States};
        const TURNS_IN_A_ROUND: u64 = 96;
        #[rustfmt::skip]
        const TURNS: [Boundary; 24] = [
            States(5), Larger(5), Larger(6), Larger(7), Larger(8), States(9), Letters(9), Braid(9),
            Length(257), States(17), Letters(17), Braid(12), States(33), Braid(17), States(65), Braid(33),
            States(9), Letters(9), Length(257), Braid(10), Larger(5), Larger(6), Larger(7), Larger(8),
        ];
        let turn = (Boundary::turn(seed, number)? % TURNS_IN_A_ROUND) as usize;
        TURNS.get(turn).copied().or(turn.is_multiple_of(4).then_some(Larger(6 + turn / 4 % 3)))
    }

    /// The boundary of input `number` for a step of a proof. The turns go through each density at
    /// each n up to `most`. The two costly densities come in the first round, and then in one round
    /// of sixteen.
    pub(crate) fn of_step(seed: u64, number: u64, most: usize) -> Option<Boundary> {
        let (turn, densities, most) =
            (Boundary::turn(seed, number)? as usize, Density::ALL.len(), most.max(1));
        let (round, n, level) =
            (turn / densities / most, 1 + turn / densities % most, turn % densities);
        Some(Boundary::Density(n, Density::ALL[if round % 16 == 0 { level } else { level % 4 }]))
    }

    /// How many inputs it takes to go through all the turns of [`Boundary::of_step`] once.
    pub(crate) fn inputs_for_a_step(most: usize) -> u64 {
        (4 * Density::ALL.len() * most) as u64
    }

    /// Which turn input `number` has among the costly inputs, which are also one in four.
    pub(crate) fn costly_turn(seed: u64, number: u64) -> Option<u64> {
        let turn = (number / 4).checked_sub(1)?;
        (number % 4 == (Boundary::place(seed, number / 4) + 1) % 4).then_some(turn)
    }

    fn turn(seed: u64, number: u64) -> Option<u64> {
        (number % 4 == Boundary::place(seed, number / 4)).then_some(number / 4)
    }

    /// Where the boundary is in a block of four inputs. A short search starts with an ordinary automaton.
    fn place(seed: u64, block: u64) -> u64 {
        let least = usize::from(block == 0);
        (least + Stream::Boundary.draw(seed, block, 4 - least)) as u64
    }

    /// The input's number of states, if that is what makes it large.
    pub(crate) fn states(self) -> Option<usize> {
        match self {
            Boundary::States(n)
            | Boundary::Larger(n)
            | Boundary::Braid(n)
            | Boundary::Density(n, _) => Some(n),
            Boundary::Letters(_) | Boundary::Length(_) => None,
        }
    }
}

/// A run through all `n` states. For a 2NFA it steps back now and then.
struct Run {
    /// Each step: the cell that is read, and the way that the head goes. Step i leaves state i.
    steps: Vec<(usize, Direction)>,
    cells: usize,
}

impl Run {
    fn new(choices: &mut dyn Choices, n: usize, two_way: bool) -> Self {
        let mut run = Run { steps: Vec::new(), cells: 0 };
        while run.steps.len() + 1 < n {
            // Stepping back and forth takes two states, and the step onwards a third.
            if two_way && run.cells > 0 && run.steps.len() + 3 < n && choices.one_in(2) {
                run.steps.extend([(run.cells, Direction::Left), (run.cells - 1, Direction::Right)]);
            }
            run.steps.push((run.cells, Direction::Right));
            run.cells += 1;
        }
        run
    }

    /// The cell that the head is on in `state`.
    fn cell_in(&self, state: State) -> usize {
        self.steps.get(state).map_or(self.cells, |&(cell, _)| cell)
    }
}

/// An automaton for w(xw)*, where x is any letter and w is the word of one run through all its states.
pub(crate) fn chain(choices: &mut dyn Choices, kind: Kind, n: usize, letters: usize) -> Drawn {
    let run = Run::new(choices, n, kind.is_two_way() && letters < n);
    // With more letters than cells, a cell takes any of several. Otherwise each has one of its own.
    let mut options: Vec<Vec<Letter>> = vec![Vec::new(); run.cells];
    for turn in (0..letters.max(run.cells)).filter(|_| run.cells > 0) {
        let letter = if turn < letters { turn } else { choices.below(letters) };
        options[turn % run.cells].push(letter);
    }

    let mut number = choices.permutation(n);
    // The highest state must be left by some move, and the final one need not be.
    if number[n - 1] == n - 1 {
        number.swap(n - 1, (n - 1) / 2);
    }
    // On one cell, taking the highest state for state 0 could skip a step back and change no verdict.
    let place_of =
        |number: &[State], name| number.iter().position(|&state| state == name).unwrap_or(0);
    let (lowest, highest) = (place_of(&number, 0), place_of(&number, n - 1));
    if run.cell_in(lowest) == run.cell_in(highest) {
        number.swap(lowest, n - 1);
    }
    let mut draft = Draft::new(false, n, letters);
    (draft.initial, draft.finals[number[n - 1]]) = (number[0], true);
    for (state, &(cell, direction)) in run.steps.iter().enumerate() {
        for &letter in &options[cell] {
            draft.add(number[state], Scanned::Letter(letter), direction, number[state + 1]);
        }
    }
    for letter in 0..letters {
        draft.add(number[n - 1], Scanned::Letter(letter), Direction::Right, number[0]);
    }
    if kind.is_two_way() {
        draft.add_markers(number[0]);
    }

    let variants = options.first().map_or(1, Vec::len);
    let word = |variant: usize| {
        options.iter().map(|variants| variants[variant % variants.len()]).collect()
    };
    let mut witnesses: Vec<Word> = (0..variants).map(word).collect();
    // A machine that takes the highest state for state 0 accepts the shortcut from one to the other.
    let cell_of = |name| run.cell_in(place_of(&number, name));
    let (one, other) = (cell_of(0), cell_of(n - 1));
    witnesses.push([&witnesses[0][..one.min(other)], &witnesses[0][one.max(other)..]].concat());
    Drawn { input: draft.finish(), witnesses }
}

/// The states lie in layers of two or three. On one letter each moves to most of the next layer, and
/// the last layer leads back to the first state. So many runs meet and part, and yet the DFA is small.
pub(crate) fn braid(choices: &mut dyn Choices, kind: Kind, n: usize, letters: usize) -> Drawn {
    let number = choices.permutation(n);
    let (mut layers, mut rest) = (vec![&number[..1]], &number[1..]);
    while !rest.is_empty() {
        let (layer, further) = rest.split_at(choices.between(2, 3).min(rest.len()));
        layers.push(layer);
        rest = further;
    }
    let mut draft = Draft::new(false, n, letters);
    let (word, last) = (choices.word(letters, layers.len() - 1), layers[layers.len() - 1]);
    (draft.initial, draft.finals[choices.pick(last)]) = (number[0], true);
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
