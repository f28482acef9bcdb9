//! Proving that a run never halts, by a closed set of what the head can see.
//!
//! A *gram* is k neighbouring symbols on one side of the head, nearest to the head first. A *view*
//! is a state, the scanned symbol, and the gram next to the head on each side. Take a set of views
//! and a set of grams for each side, such that
//!
//! 1. they hold the view of the present configuration, and every gram on its tape;
//! 2. no view halts;
//! 3. after the step from any view, the gram behind the head is in its side's set;
//! 4. the new view is in the set too, for each gram ahead of the head that is in its side's set and
//!    starts with the k − 1 symbols that the old view shows beyond the newly scanned one.
//!
//! Then 1 holds after every step, by induction, and so by 2 the run never halts. This catches runs
//! that never repeat, such as one that zigzags ever further outwards. The busy beaver project knows
//! the method as *n-gram CPS*, for "closed position set". [`ViewsAndGrams::close`] searches for
//! such sets, and [`ViewsAndGrams::proves_endless`] checks them independently of that search.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::definition::Machine;
use super::numbered::NumberedMachine;
use super::symbol_code::SymbolCode;
use crate::model::automaton::Direction;

/// The largest gram length k that is tried.
const LONGEST_GRAM: usize = 4;

/// Up to [`LONGEST_GRAM`] symbols, nearest to the head first, and padded with blanks.
type Gram = [SymbolCode; LONGEST_GRAM];

/// A view: a state, and the symbols under and beside the head.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LocalView {
    state: u32,
    scanned: SymbolCode,
    /// The gram on each side of the head, indexed by `Direction as usize`.
    sides: [Gram; 2],
}

/// A set of views, and a set of grams for each side.
#[derive(Clone)]
struct ViewsAndGrams {
    /// The number of symbols in a gram, k.
    gram_length: usize,
    views: IndexSet<LocalView, FxBuildHasher>,
    /// The grams of each side, indexed by `Direction as usize`. Each map takes the first k − 1
    /// symbols of a gram to the possible last symbols, which is the look-up that rule 4 needs.
    grams: [FxHashMap<Gram, IndexSet<SymbolCode, FxBuildHasher>>; 2],
}

/// What the machine's step from one view leads to.
struct ViewStep {
    /// The side that the head moves away from.
    behind: Direction,
    /// The new gram on that side, which starts with the symbol just written.
    gram_behind: Gram,
    /// The views that may follow, one for each symbol that may come into sight ahead.
    next_views: Vec<LocalView>,
}

/// Whether `machine`, in `state` on cell `head` of `tape`, is proved never to halt. False means
/// only that no proof was found. There are blanks beyond `tape`.
///
/// Each gram length is tried in turn, and each gets this `budget` for [`ViewsAndGrams::close`].
/// The symbols in `tape` are renumbered in place, so pass a copy.
pub(super) fn never_halts(
    machine: &NumberedMachine,
    mut state: u32,
    tape: &mut [SymbolCode],
    head: usize,
    budget: u64,
) -> bool {
    // `machine` numbers and counts each state that a step leads to. Some views occur in no run, and
    // their states must not be counted. So the search uses a copy of the machine with a numbering
    // of its own, into which this call also translates `state` and `tape`.
    let machine = machine.renumbered(&mut state, &mut tape.iter_mut());
    (1..=LONGEST_GRAM).any(|gram_length| {
        let present = ViewsAndGrams::of_configuration(gram_length, state, tape, head);
        let closed = present.clone().close(&machine, budget);
        closed.is_some_and(|closed| closed.proves_endless(&machine, &present))
    })
}

impl ViewsAndGrams {
    /// The least sets that rule 1 allows: the one view of this configuration, and its grams.
    fn of_configuration(gram_length: usize, state: u32, tape: &[SymbolCode], head: usize) -> Self {
        let mut sets =
            ViewsAndGrams { gram_length, views: IndexSet::default(), grams: Default::default() };
        let mut sides = [Gram::default(); 2];
        for side in [Direction::Left, Direction::Right] {
            let mut outwards: Vec<_> = match side {
                Direction::Left => tape[..head].iter().rev().copied().collect(),
                Direction::Right => tape[head + 1..].to_vec(),
            };
            // The tape goes on in blanks. These are enough to give every gram that has any of them.
            outwards.extend([SymbolCode::BLANK; LONGEST_GRAM]);
            for window in outwards.windows(gram_length) {
                sets.insert_gram(side, gram_of(window));
            }
            sides[side as usize] = gram_of(&outwards[..gram_length]);
        }
        sets.views.insert(LocalView { state, scanned: tape[head], sides });
        sets
    }

    /// Adds `gram` to the set of `side`. Returns true if it is new there.
    fn insert_gram(&mut self, side: Direction, gram: Gram) -> bool {
        let prefix = gram_of(&gram[..self.gram_length - 1]);
        let last = gram[self.gram_length - 1];
        self.grams[side as usize].entry(prefix).or_default().insert(last)
    }

    fn contains_gram(&self, side: Direction, gram: Gram) -> bool {
        let prefix = &gram[..self.gram_length - 1];
        self.last_symbols(side, prefix).any(|last| last == gram[self.gram_length - 1])
    }

    /// The last symbol of each gram of `side` that starts with the k − 1 symbols of `prefix`.
    fn last_symbols(
        &self,
        side: Direction,
        prefix: &[SymbolCode],
    ) -> impl Iterator<Item = SymbolCode> {
        self.grams[side as usize].get(&gram_of(prefix)).into_iter().flatten().copied()
    }

    /// Takes the machine's step from `view`, or returns `None` if the machine halts there.
    fn step(&self, machine: &NumberedMachine, view: LocalView) -> Option<ViewStep> {
        let k = self.gram_length;
        let step = machine.step(view.state, view.scanned.symbol())?;
        let ahead = step.direction;
        let behind = ahead.reversed();

        // Behind the head, the written symbol comes in, and the farthest one goes out of sight.
        let written = SymbolCode::of(step.write);
        let gram_behind = gram_of(&[&[written], &view.sides[behind as usize][..k - 1]].concat());

        // Ahead, the nearest symbol is now scanned, and an unknown one comes into sight.
        let old_gram_ahead = view.sides[ahead as usize];
        let still_ahead = &old_gram_ahead[1..k];
        let mut next_views = Vec::new();
        for last in self.last_symbols(ahead, still_ahead) {
            let mut gram_ahead = gram_of(still_ahead);
            gram_ahead[k - 1] = last;
            let sides = match ahead {
                Direction::Left => [gram_ahead, gram_behind],
                Direction::Right => [gram_behind, gram_ahead],
            };
            next_views.push(LocalView { state: step.next, scanned: old_gram_ahead[0], sides });
        }
        Some(ViewStep { behind, gram_behind, next_views })
    }

    /// Adds what rules 3 and 4 ask for, until nothing is new.
    ///
    /// Returns `None` if a view halts, or if the `budget` runs out. The step from a view
    /// costs 1, and 1 more for each view that may follow.
    fn close(mut self, machine: &NumberedMachine, mut budget: u64) -> Option<ViewsAndGrams> {
        loop {
            // One pass over all views, including those that the pass itself adds.
            let mut has_new_grams = false;
            let mut index = 0;
            while let Some(&view) = self.views.get_index(index) {
                let step = self.step(machine, view)?;
                budget = budget.checked_sub(1 + step.next_views.len() as u64)?;
                has_new_grams |= self.insert_gram(step.behind, step.gram_behind);
                self.views.extend(step.next_views);
                index += 1;
            }
            // A new gram can give an earlier view a new successor, which takes another pass.
            if !has_new_grams {
                return Some(self);
            }
        }
    }

    /// Whether these sets meet all four rules, however they were found. `present` has the view and
    /// the grams of the present configuration.
    fn proves_endless(&self, machine: &NumberedMachine, present: &ViewsAndGrams) -> bool {
        self.views.is_superset(&present.views)
            && self.has_all_grams_of(present, Direction::Left)
            && self.has_all_grams_of(present, Direction::Right)
            && self.views.iter().all(|&view| self.is_closed_at(machine, view))
    }

    /// Whether every gram that `other` has on `side` is in this set for `side` too.
    fn has_all_grams_of(&self, other: &ViewsAndGrams, side: Direction) -> bool {
        let own = &self.grams[side as usize];
        other.grams[side as usize].iter().all(|(prefix, last_symbols)| {
            own.get(prefix).is_some_and(|own_last| own_last.is_superset(last_symbols))
        })
    }

    /// Whether rules 2, 3 and 4 hold for `view`.
    fn is_closed_at(&self, machine: &NumberedMachine, view: LocalView) -> bool {
        let Some(step) = self.step(machine, view) else { return false };
        self.contains_gram(step.behind, step.gram_behind)
            && step.next_views.iter().all(|next| self.views.contains(next))
    }
}

/// Pads `symbols` with blanks to make a [`Gram`].
fn gram_of(symbols: &[SymbolCode]) -> Gram {
    std::array::from_fn(|index| symbols.get(index).copied().unwrap_or(SymbolCode::BLANK))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::machine::row::{Step, Symbol};

    /// A machine that overwrites each blank that it meets and turns round there, so it never halts
    /// and never repeats a configuration. Its state is the way that it is going.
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
        let gram_length = 2;
        let head = 0;
        let present = ViewsAndGrams::of_configuration(
            gram_length,
            machine.initial(),
            &[SymbolCode::BLANK],
            head,
        );
        let closed = present.clone().close(&machine, 1_000).unwrap();
        assert!(closed.proves_endless(&machine, &present));

        for index in 0..closed.views.len() {
            let mut smaller = closed.clone();
            smaller.views.swap_remove_index(index);
            assert!(!smaller.proves_endless(&machine, &present));
        }

        for side in 0..2 {
            for prefix in closed.grams[side].keys() {
                let mut smaller = closed.clone();
                smaller.grams[side].get_mut(prefix).unwrap().pop();
                assert!(!smaller.proves_endless(&machine, &present));
            }
        }
    }
}
