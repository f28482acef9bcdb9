//! Proofs that a run never halts, by a closed set of what the head can see.
//!
//! A *gram* is n neighbouring symbols, nearest to the head first. A *view* is a state, the scanned
//! symbol, and the gram on each side. Take a set of views and a set of grams for each side, such that
//!
//! 1. they hold the view of the present configuration, and every gram on its tape;
//! 2. no view halts;
//! 3. after the step from any view, the gram that the head leaves behind is in its side's set;
//! 4. so is the new view, for each gram of the other side that fits the symbols already in sight.
//!
//! Then 1 holds after every step, by induction, and so by 2 the run never halts. This catches runs
//! that never repeat, such as one that zigzags ever further outwards. The busy beaver project knows it
//! as *n-gram CPS*. [`Sets::grow`] searches for such sets, and [`Sets::prove`] checks them on its own.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Machine, NumberedMachine, SymbolCode};
use crate::model::automaton::Direction;

const LONGEST_GRAM: usize = 4;

/// Padded with blanks beyond its n symbols.
type Gram = [SymbolCode; LONGEST_GRAM];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LocalView {
    state: u32,
    scanned: SymbolCode,
    /// By [`Direction`].
    sides: [Gram; 2],
}

#[derive(Clone)]
struct ViewsAndGrams {
    n: usize,
    views: IndexSet<LocalView, FxBuildHasher>,
    /// For each side: the last symbols of its grams, by the n − 1 symbols before them.
    grams: [FxHashMap<Gram, IndexSet<SymbolCode, FxBuildHasher>>; 2],
}

/// Whether `machine`, in `state` on cell `head` of `tape`, is shown never to halt. There are blanks
/// beyond `tape`. For each n, the search gives up after this many `steps`.
pub(super) fn never_halts(
    machine: &NumberedMachine,
    mut state: u32,
    tape: &mut [SymbolCode],
    head: usize,
    steps: u64,
) -> bool {
    // Some views never occur, and what they lead to must not count among the machine's states.
    let machine = machine.renumbered(&mut state, &mut tape.iter_mut());
    (1..=LONGEST_GRAM).any(|n| {
        let present = ViewsAndGrams::of_configuration(n, state, tape, head);
        present.clone().grow(&machine, steps).is_some_and(|sets| sets.prove(&machine, &present))
    })
}

impl ViewsAndGrams {
    fn of_configuration(n: usize, state: u32, tape: &[SymbolCode], head: usize) -> Self {
        let mut sets = ViewsAndGrams { n, views: IndexSet::default(), grams: Default::default() };
        let sides = [Direction::Left, Direction::Right].map(|side| {
            let mut cells: Vec<_> = match side {
                Direction::Left => tape[..head].iter().rev().copied().collect(),
                Direction::Right => tape[head + 1..].to_vec(),
            };
            cells.extend([SymbolCode::BLANK; LONGEST_GRAM]);
            for window in cells.windows(n) {
                sets.insert(side, gram(window));
            }
            gram(&cells[..n])
        });
        sets.views.insert(LocalView { state, scanned: tape[head], sides });
        sets
    }

    /// True if it is new.
    fn insert(&mut self, side: Direction, whole: Gram) -> bool {
        let (start, last) = (gram(&whole[..self.n - 1]), whole[self.n - 1]);
        self.grams[side as usize].entry(start).or_default().insert(last)
    }

    fn contains(&self, side: Direction, whole: Gram) -> bool {
        self.endings(side, &whole[..self.n - 1]).any(|last| last == whole[self.n - 1])
    }

    fn endings(&self, side: Direction, start: &[SymbolCode]) -> impl Iterator<Item = SymbolCode> {
        self.grams[side as usize].get(&gram(start)).into_iter().flatten().copied()
    }

    /// The side that the head moves away from, the gram that it leaves there, and the views that may follow.
    fn step(
        &self,
        machine: &NumberedMachine,
        view: LocalView,
    ) -> Option<(Direction, Gram, Vec<LocalView>)> {
        let step = machine.step(view.state, view.scanned.symbol())?;
        let (ahead, behind, n) = (step.direction, step.direction.reversed(), self.n);
        let (in_front, at_the_back) = (view.sides[ahead as usize], view.sides[behind as usize]);
        let left_behind = gram(&[&[SymbolCode::of(step.write)], &at_the_back[..n - 1]].concat());
        let next = self.endings(ahead, &in_front[1..n]).map(|last| {
            let mut sides = [left_behind; 2];
            sides[ahead as usize] = gram(&in_front[1..n]);
            sides[ahead as usize][n - 1] = last;
            LocalView { state: step.next, scanned: in_front[0], sides }
        });
        Some((behind, left_behind, next.collect()))
    }

    /// Adds what rules 3 and 4 ask for until nothing is new, unless a view halts or the steps run out.
    fn grow(mut self, machine: &NumberedMachine, mut steps: u64) -> Option<ViewsAndGrams> {
        let mut has_new_grams = true;
        while std::mem::take(&mut has_new_grams) {
            for index in 0.. {
                let Some(&view) = self.views.get_index(index) else { break };
                let (side, left_behind, next) = self.step(machine, view)?;
                steps = steps.checked_sub(1 + next.len() as u64)?;
                has_new_grams |= self.insert(side, left_behind);
                self.views.extend(next);
            }
        }
        Some(self)
    }

    /// The four rules, whatever these sets came from.
    fn prove(&self, machine: &NumberedMachine, present: &ViewsAndGrams) -> bool {
        let has_the_grams = |side: Direction| {
            present.grams[side as usize].iter().all(|(start, endings)| {
                self.grams[side as usize].get(start).is_some_and(|known| known.is_superset(endings))
            })
        };
        let is_closed = |(side, left_behind, next): (Direction, Gram, Vec<LocalView>)| {
            self.contains(side, left_behind) && next.iter().all(|view| self.views.contains(view))
        };
        self.views.is_superset(&present.views)
            && has_the_grams(Direction::Left)
            && has_the_grams(Direction::Right)
            && self.views.iter().all(|&view| self.step(machine, view).is_some_and(is_closed))
    }
}

fn gram(symbols: &[SymbolCode]) -> Gram {
    std::array::from_fn(|index| symbols.get(index).copied().unwrap_or(SymbolCode::BLANK))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::machine::{Step, Symbol};

    /// It turns round on each blank that it meets.
    struct Zigzag;

    impl Machine for Zigzag {
        type State = Direction;
        type Work = ();

        fn end_marked(&self) -> bool {
            false
        }

        fn initial(&self) -> Direction {
            Direction::Right
        }

        fn is_final(&self, _: Direction) -> bool {
            false
        }

        fn step(&self, way: Direction, scanned: Symbol<()>) -> Option<Step<Direction, ()>> {
            let next = if scanned == Symbol::Blank { way.reversed() } else { way };
            Some(Step { next, write: Symbol::Work(()), direction: next })
        }
    }

    #[test]
    fn the_check_refuses_sets_with_any_view_or_gram_missing() {
        let machine = NumberedMachine::new(Zigzag);
        let present = ViewsAndGrams::of_configuration(2, 0, &[SymbolCode::BLANK], 0);
        let closed = present.clone().grow(&machine, 1_000).unwrap();
        assert!(closed.prove(&machine, &present));
        for index in 0..closed.views.len() {
            let mut smaller = closed.clone();
            smaller.views.swap_remove_index(index);
            assert!(!smaller.prove(&machine, &present));
        }
        for side in 0..2 {
            for start in closed.grams[side].keys() {
                let mut smaller = closed.clone();
                smaller.grams[side].get_mut(start).unwrap().pop();
                assert!(!smaller.prove(&machine, &present));
            }
        }
    }
}
