//! Automata at the sizes where code breaks: just past what fits in 3, 4, 5 or 6 bits.
//!
//! A large random automaton is costly, and hides a fault about one state among many other paths.
//! These are a single accepting run that goes through every state and uses every letter. So each
//! state and letter matters to a verdict, and the machines are as cheap as they can be.

use super::{Choices, Drawn, Lot};
use crate::automaton::{Direction, Draft, Kind, Letter, Scanned, State, Word};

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
}

impl Boundary {
    /// The boundary that input `number` of a default search is at, if any.
    ///
    /// One input in eight has a turn here. Each size comes before the next, so that a fault is first
    /// met at the smallest size that shows it, and the costly sizes come seldom.
    pub(crate) fn of_input(seed: u64, number: u64) -> Option<Boundary> {
        use Boundary::{Length, Letters, States};
        const TURNS_IN_A_ROUND: u64 = 48;
        #[rustfmt::skip]
        const TURNS: [Boundary; 11] = [
            States(5), States(9), Letters(9), Length(257), States(17), Letters(17), States(33), States(65),
            States(9), Letters(9), Length(257),
        ];
        let boundary = TURNS.get((number / 8 % TURNS_IN_A_ROUND) as usize)?;
        // The very first input is never one, so that a short search starts with a small automaton.
        let least = u64::from(number < 8);
        let place = least + Lot::Boundary.draw(seed, number / 8, 8 - least as usize) as u64;
        (number % 8 == place).then_some(*boundary)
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
    let word = |variant: usize| options.iter().map(|own| own[variant % own.len()]).collect();
    let mut witnesses: Vec<Word> = (0..variants).map(word).collect();
    // A machine that takes the highest state for state 0 accepts the shortcut from one to the other.
    let cell_of = |name| run.cell_in(number.iter().position(|&own| own == name).unwrap_or(0));
    let (one, other) = (cell_of(0), cell_of(n - 1));
    witnesses.push([&witnesses[0][..one.min(other)], &witnesses[0][one.max(other)..]].concat());
    Drawn { input: draft.finish(), witnesses }
}
