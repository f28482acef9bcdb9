//! Large automata that are cheap to check.
//!
//! A large random automaton is costly to check, and its many runs hide a fault that concerns just
//! one state. The automata here have little more than one accepting run, so each state and letter
//! on that run matters to a verdict. Each comes with *witnesses*, which are the words that it was
//! built around.
//!
//! The typical fault at these sizes is a number that is stored in too few bits. With 2ᵏ + 1 states,
//! a machine that drops the top bit takes the highest state for state 0, and confuses nothing else.
//! [`single_cycle`] is built so that this confusion changes a verdict.

use itertools::iproduct;

use super::drawn::Drawn;
use crate::model::{Choices, Direction, Draft, Kind, Letter, Scanned, State, Word};

/// Draws an automaton whose moves on letters form one cycle.
///
/// The cycle goes through all `n` states, or now and then through just a few, so that its words are
/// short however large n is. It uses every letter, and the highest state is put on it.
pub(crate) fn single_cycle(
    choices: &mut dyn Choices,
    kind: Kind,
    n: usize,
    letters: usize,
) -> Drawn {
    // Just past a power of two, only the highest state has the top bit. It is then given every
    // role: it is initial, final and the start of the cycle. The cycle is then never short, so
    // state 0 is on it too.
    let is_past_a_power_of_two = (n - 1).is_power_of_two();
    let highest_has_every_role = is_past_a_power_of_two || choices.one_in(2);
    let is_short = !is_past_a_power_of_two && choices.one_in(3);
    let length = if is_short { choices.between(1, n.min(4)) } else { n };

    // A *step back* is a left move and the right move that undoes it. It uses up two states and
    // crosses no new cell. So it is left out if the letters are at least as many as the states, and
    // one *round* of the cycle then crosses a cell with each step.
    let may_step_back = kind.is_two_way() && letters < n;
    let steps = draw_steps(choices, length, may_step_back);
    let mut states = choices.permutation(n - 1);
    let place_of_the_highest = if highest_has_every_role { 0 } else { choices.below(length) };
    states.insert(place_of_the_highest, n - 1);
    let mut cycle = StateCycle { steps, states };
    cycle.separate_lowest_from_highest();

    let letters_by_cell = draw_letters_by_cell(choices, cycle.cell_count(), letters);
    let mut draft = Draft::new(kind.is_two_way(), n, letters);
    cycle.add_moves(&mut draft, &letters_by_cell);

    // A word is accepted if it ends this many cells into a round.
    let extra_cells = if highest_has_every_role { 0 } else { choices.below(cycle.cell_count()) };
    let first = cycle.states[0];
    let last = cycle.first_state_on(extra_cells);
    let mut initial = first;
    let mut accepting = last;
    // A 2NFA's moves on the end-markers can lead from any initial state, and to any final one.
    if kind.is_two_way() && !highest_has_every_role {
        initial = choices.below(n);
        accepting = choices.below(n);
    }
    draft.set_initial(initial);
    draft.finals[accepting] = true;
    if kind.is_two_way() {
        draft.add(initial, Scanned::LeftMarker, Direction::Right, first);
        draft.add(last, Scanned::RightMarker, Direction::Right, accepting);
    }

    Drawn { input: draft.finish(), witnesses: cycle.witnesses(&letters_by_cell, extra_cells) }
}

/// The cycle of [`single_cycle`]. One *round* of it takes the head over some consecutive cells of
/// the word, which are numbered from 0.
struct StateCycle {
    /// The steps of one round, in order.
    steps: Vec<CycleStep>,
    /// All the automaton's states. Step i leaves `states[i]`, and the last step leads back to
    /// `states[0]`. Any states beyond the number of steps are not on the cycle.
    states: Vec<State>,
}

/// One step of a [`StateCycle`].
#[derive(Clone, Copy)]
struct CycleStep {
    /// The cell of the round that the step reads.
    cell: usize,
    direction: Direction,
}

/// Draws `count` steps that cross some cells from left to right. If `may_step_back`, the head goes
/// one cell back and returns before it crosses about half of the cells.
fn draw_steps(choices: &mut dyn Choices, count: usize, may_step_back: bool) -> Vec<CycleStep> {
    let mut steps = Vec::new();
    let mut cell = 0;
    while steps.len() < count {
        // Going back and returning takes two steps, and going onwards takes a third.
        let has_room = cell > 0 && steps.len() + 3 <= count;
        if may_step_back && has_room && choices.one_in(2) {
            steps.push(CycleStep { cell, direction: Direction::Left });
            steps.push(CycleStep { cell: cell - 1, direction: Direction::Right });
        }
        steps.push(CycleStep { cell, direction: Direction::Right });
        cell += 1;
    }
    steps
}

/// For each cell of a round, the letters on which the cycle has moves there.
///
/// The letters are dealt out to the cells in turn, so with more letters than cells, a cell takes
/// any of several. With fewer, each cell that is left over gets one random letter.
fn draw_letters_by_cell(
    choices: &mut dyn Choices,
    cells: usize,
    letters: usize,
) -> Vec<Vec<Letter>> {
    let mut letters_by_cell = vec![Vec::new(); cells];
    for turn in 0..letters.max(cells) {
        let letter = if turn < letters { turn } else { choices.below(letters) };
        letters_by_cell[turn % cells].push(letter);
    }
    letters_by_cell
}

impl StateCycle {
    /// The number of cells that one round crosses.
    fn cell_count(&self) -> usize {
        self.steps.last().map_or(0, |step| step.cell + 1)
    }

    fn highest_state(&self) -> State {
        self.states.len() - 1
    }

    /// The cell that `state` reads, or `None` if the state is not on the cycle.
    fn cell_of(&self, state: State) -> Option<usize> {
        let place = self.states.iter().position(|&other| other == state)?;
        Some(self.steps.get(place)?.cell)
    }

    /// The state in which the head first arrives on `cell`.
    fn first_state_on(&self, cell: usize) -> State {
        self.states[self.steps.iter().position(|step| step.cell == cell).unwrap_or(0)]
    }

    /// If state 0 and the highest state read the same cell, moves state 0 to the cycle's last step.
    ///
    /// On the same cell, a machine that confused the two might only skip a step back, and that
    /// would change no verdict.
    fn separate_lowest_from_highest(&mut self) {
        if self.cell_of(0) == self.cell_of(self.highest_state()) {
            let place_of_the_lowest = self.states.iter().position(|&state| state == 0).unwrap_or(0);
            self.states.swap(place_of_the_lowest, self.steps.len() - 1);
        }
    }

    /// Adds each step to `draft`, as one transition for each letter of the step's cell.
    fn add_moves(&self, draft: &mut Draft, letters_by_cell: &[Vec<Letter>]) {
        for (place, step) in self.steps.iter().enumerate() {
            let from = self.states[place];
            let to = self.states[(place + 1) % self.steps.len()];
            for &letter in &letters_by_cell[step.cell] {
                draft.add(from, Scanned::Letter(letter), step.direction, to);
            }
        }
    }

    /// The words to try on an automaton that accepts after whole rounds and `extra_cells` more
    /// cells.
    fn witnesses(&self, letters_by_cell: &[Vec<Letter>], extra_cells: usize) -> Vec<Word> {
        // The first witness is accepted, and makes enough rounds to use every letter. No cell has
        // more letters than cell 0.
        let cells = self.cell_count();
        let rounds = letters_by_cell[0].len();
        let mut word = Word::new();
        for position in 0..rounds * cells + extra_cells {
            let options = &letters_by_cell[position % cells];
            let round = position / cells;
            word.push(options[round % options.len()]);
        }

        // The second witness is the shortest accepted word, which may be the only one on which a
        // large machine's run ends within the budget.
        let mut witnesses = vec![word.clone(), word[..extra_cells].to_vec()];

        // The third leaves out the cells between state 0 and the highest state. A machine that
        // takes one of those states for the other accepts this shortcut.
        if let Some(one) = self.cell_of(0)
            && let Some(other) = self.cell_of(self.highest_state())
        {
            word.drain(one.min(other)..one.max(other));
            witnesses.push(word);
        }
        witnesses
    }
}

/// Draws an automaton whose states lie in layers. Many of its runs meet and part, and yet an
/// equivalent DFA is small.
///
/// The first layer is the initial state alone, and the others have up to three states. Each layer
/// has one letter, on which its states move to most of the next layer. The last layer has the final
/// state, and leads back to the initial state on every letter. The witness leads from the first
/// layer to the last.
pub(crate) fn layered(choices: &mut dyn Choices, kind: Kind, n: usize, letters: usize) -> Drawn {
    let states = choices.permutation(n);
    let initial = states[0];
    let layers = split_into_layers(choices, &states);
    let last_layer = layers[layers.len() - 1];
    let word = choices.word(letters, layers.len() - 1);

    let mut draft = Draft::new(kind.is_two_way(), n, letters);
    draft.set_initial(initial);
    draft.finals[choices.pick(last_layer)] = true;

    for (pair, &letter) in layers.windows(2).zip(&word) {
        let layer = pair[0];
        let next_layer = pair[1];
        for &to in next_layer {
            // One move into each state is certain, so that every state can be reached.
            let certain_source = choices.pick(layer);
            for &from in layer {
                if from == certain_source || choices.chance(3, 4) {
                    draft.add(from, Scanned::Letter(letter), Direction::Right, to);
                }
            }
            // A way back into the layer before, from which the run has to come forward again.
            if kind.is_two_way() && choices.one_in(3) {
                let read = Scanned::Letter(choices.below(letters));
                draft.add(to, read, Direction::Left, certain_source);
            }
        }
    }

    for (&from, letter) in iproduct!(last_layer, 0..letters) {
        draft.add(from, Scanned::Letter(letter), Direction::Right, initial);
    }
    if kind.is_two_way() {
        // The initial state moves off ⊢ into itself, and the final state does the same off ⊣.
        draft.add_markers(initial);
    }
    // For a deterministic `kind`, `finish_as` keeps only each state's first move on each symbol.
    Drawn { input: draft.finish_as(kind), witnesses: vec![word] }
}

/// Splits `states` into a first layer of one state, and further layers of two or three. The last
/// layer has whatever is left.
fn split_into_layers<'a>(choices: &mut dyn Choices, states: &'a [State]) -> Vec<&'a [State]> {
    let mut layers = vec![&states[..1]];
    let mut rest = &states[1..];
    while !rest.is_empty() {
        let (layer, further) = rest.split_at(choices.between(2, 3).min(rest.len()));
        layers.push(layer);
        rest = further;
    }
    layers
}
