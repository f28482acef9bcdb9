//! A machine that measures its word, and then runs one of two end-marked machines on it.
//!
//! The head moves right from ⊢ and counts the letters in the state. It stops at ⊣ or when the count
//! reaches a threshold, so the count needs no more states than that threshold. Then it returns to
//! ⊢. Nothing has been written, so the chosen machine starts as it would by itself. The two
//! machines are the *branches*.
//!
//! Each walk of a branch has a *lane*, which is a number that selects the symbols that the walk
//! passes over. The whole machine keeps the lanes of its two branches apart.

use std::mem::discriminant;

use crate::model::induction::Snapshot;
use crate::model::{
    self, ComposedMachine, Direction, FactorCounts, Machine, StateView, Step, Symbol, Tracks, Walk,
};
use crate::paper::polynomial::Poly;
use crate::paper::size_bounds::SizeBounds;

/// The bounds of a [`ByLength`], from its threshold and the bounds of its two branches.
pub(crate) fn size(threshold: Poly, short: SizeBounds, long: SizeBounds) -> SizeBounds {
    SizeBounds {
        // `Measure` has a state for each count below the threshold, and `Rewind` has two.
        states: threshold + short.states + long.states + 2,
        symbols: short.symbols + long.symbols,
        // Only one branch runs, after one sweep by `Measure` and one by `Rewind`.
        visits: short.visits.max(long.visits) + 2,
    }
}

/// The machine that runs `S` on short words and `L` on long ones.
pub(crate) struct ByLength<S, L> {
    /// The length of the shortest word that goes to `long`. It must be at least 1.
    pub threshold: usize,
    pub short: S,
    pub long: L,
    /// The names that reports give to the short branch and to the long one. A branch that is itself
    /// a `ByLength` gives the name of its own branch instead.
    pub branches: [&'static str; 2],
}

/// A state of a [`ByLength`], where `S` and `L` are states of its two branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ByLengthState<S, L> {
    /// The head moves right, and has passed `count` letters.
    Measure { count: usize },
    /// The head moves back to ⊢, where the chosen branch takes its first step.
    Rewind { is_long: bool },
    /// The short branch is running.
    Short(S),
    /// The long branch is running.
    Long(L),
}

/// A working symbol of one of the two branches. A run writes those of only one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ByLengthCell<S, L> {
    Short(S),
    Long(L),
}

/// A tape symbol of `ByLength<S, L>`.
type ByLengthSymbol<S, L> = Symbol<ByLengthCell<<S as Machine>::Work, <L as Machine>::Work>>;

/// A step of `ByLength<S, L>`.
type ByLengthStep<S, L> = Step<
    ByLengthState<<S as Machine>::State, <L as Machine>::State>,
    ByLengthCell<<S as Machine>::Work, <L as Machine>::Work>,
>;

/// The number of the short branch. It indexes [`ByLength::branches`], and numbers lanes of walks.
const SHORT: usize = 0;
/// The number of the long branch.
const LONG: usize = 1;
/// The number of branches. A walk that branch b takes in its [lane](Walk::lane) l is a walk of the
/// whole machine in lane 2l + b.
const BRANCH_COUNT: usize = 2;

/// How each branch is shown a cell, and how its step becomes one of the whole machine.
impl<S: Machine, L: Machine> ByLength<S, L> {
    /// `symbol` as the short branch sees it, or `None` if it belongs to the long branch.
    #[inline(always)]
    fn symbol_of_short(symbol: ByLengthSymbol<S, L>) -> Option<Symbol<S::Work>> {
        symbol.try_map(|cell| match cell {
            ByLengthCell::Short(work) => Some(Symbol::Work(work)),
            ByLengthCell::Long(_) => None,
        })
    }

    /// `symbol` as the long branch sees it, or `None` if it belongs to the short branch.
    #[inline(always)]
    fn symbol_of_long(symbol: ByLengthSymbol<S, L>) -> Option<Symbol<L::Work>> {
        symbol.try_map(|cell| match cell {
            ByLengthCell::Long(work) => Some(Symbol::Work(work)),
            ByLengthCell::Short(_) => None,
        })
    }

    /// Takes one step of the short branch.
    #[inline(always)]
    fn step_of_short(
        &self,
        state: S::State,
        scanned: ByLengthSymbol<S, L>,
    ) -> Option<ByLengthStep<S, L>> {
        let step = self.short.step(state, Self::symbol_of_short(scanned)?)?;
        Some(Step {
            next: ByLengthState::Short(step.next),
            write: step.write.map(ByLengthCell::Short),
            direction: step.direction,
        })
    }

    /// Takes one step of the long branch.
    #[inline(always)]
    fn step_of_long(
        &self,
        state: L::State,
        scanned: ByLengthSymbol<S, L>,
    ) -> Option<ByLengthStep<S, L>> {
        let step = self.long.step(state, Self::symbol_of_long(scanned)?)?;
        Some(Step {
            next: ByLengthState::Long(step.next),
            write: step.write.map(ByLengthCell::Long),
            direction: step.direction,
        })
    }
}

/// The configurations once a branch has taken over, which the checks of the seams compare with
/// those that a real run reaches.
impl<S: Machine, L: Machine> ByLength<S, L> {
    /// The configuration of the whole machine that stands for this one of the short branch.
    pub fn snapshot_for_short(Snapshot { state, tape, head }: Snapshot<S>) -> Snapshot<Self> {
        let tape = tape.into_iter().map(|symbol| symbol.map(ByLengthCell::Short)).collect();
        Snapshot { state: ByLengthState::Short(state), tape, head }
    }

    /// The configuration of the whole machine that stands for this one of the long branch.
    pub fn snapshot_for_long(Snapshot { state, tape, head }: Snapshot<L>) -> Snapshot<Self> {
        let tape = tape.into_iter().map(|symbol| symbol.map(ByLengthCell::Long)).collect();
        Snapshot { state: ByLengthState::Long(state), tape, head }
    }
}

impl<S: Machine, L: Machine> Machine for ByLength<S, L> {
    type State = ByLengthState<S::State, L::State>;
    type Work = ByLengthCell<S::Work, L::Work>;

    fn end_marked(&self) -> bool {
        true
    }

    fn initial(&self) -> Self::State {
        ByLengthState::Measure { count: 0 }
    }

    fn is_final(&self, state: Self::State) -> bool {
        match state {
            ByLengthState::Short(inner) => self.short.is_final(inner),
            ByLengthState::Long(inner) => self.long.is_final(inner),
            ByLengthState::Measure { .. } | ByLengthState::Rewind { .. } => false,
        }
    }

    #[inline(always)]
    fn step(&self, state: Self::State, scanned: Symbol<Self::Work>) -> Option<ByLengthStep<S, L>> {
        match (state, scanned) {
            (ByLengthState::Measure { count: 0 }, Symbol::LeftMarker) => {
                Some(Step::right(scanned, state))
            }
            (ByLengthState::Measure { count }, Symbol::Input(_)) if count + 1 < self.threshold => {
                Some(Step::right(scanned, ByLengthState::Measure { count: count + 1 }))
            }
            // With this letter, the word has reached the threshold.
            (ByLengthState::Measure { .. }, Symbol::Input(_)) => {
                Some(Step::left(scanned, ByLengthState::Rewind { is_long: true }))
            }
            (ByLengthState::Measure { .. }, Symbol::RightMarker) => {
                Some(Step::left(scanned, ByLengthState::Rewind { is_long: false }))
            }

            (ByLengthState::Rewind { .. }, Symbol::Input(_)) => Some(Step::left(scanned, state)),
            (ByLengthState::Rewind { is_long: false }, Symbol::LeftMarker) => {
                self.step_of_short(self.short.initial(), scanned)
            }
            (ByLengthState::Rewind { is_long: true }, Symbol::LeftMarker) => {
                self.step_of_long(self.long.initial(), scanned)
            }

            (ByLengthState::Short(inner), _) => self.step_of_short(inner, scanned),
            (ByLengthState::Long(inner), _) => self.step_of_long(inner, scanned),
            _ => None,
        }
    }

    /// The [`Walk`] of the branch that is running, in a lane that says which branch that is.
    #[inline(always)]
    fn walk(&self, state: Self::State) -> Option<Walk<Self::State>> {
        match state {
            ByLengthState::Short(inner) => {
                let walk = self.short.walk(inner)?.map(ByLengthState::Short);
                Some(walk.in_sublane(SHORT, BRANCH_COUNT))
            }
            ByLengthState::Long(inner) => {
                let walk = self.long.walk(inner)?.map(ByLengthState::Long);
                Some(walk.in_sublane(LONG, BRANCH_COUNT))
            }
            ByLengthState::Measure { .. } | ByLengthState::Rewind { .. } => None,
        }
    }

    /// The state during a walk, when the head is still this many `cells` short of the walk's end,
    /// where the state is `arrival`. The method's name has nothing to do with the short branch.
    #[inline(always)]
    fn short_of(&self, arrival: Self::State, direction: Direction, cells: usize) -> Self::State {
        match arrival {
            ByLengthState::Short(inner) => {
                ByLengthState::Short(self.short.short_of(inner, direction, cells))
            }
            ByLengthState::Long(inner) => {
                ByLengthState::Long(self.long.short_of(inner, direction, cells))
            }
            ByLengthState::Measure { .. } | ByLengthState::Rewind { .. } => arrival,
        }
    }

    /// Whether the walks in `lane` pass over `symbol`.
    fn passes(&self, lane: usize, symbol: Symbol<Self::Work>) -> bool {
        let branch = lane % BRANCH_COUNT;
        let inner_lane = lane / BRANCH_COUNT;
        if branch == SHORT {
            Self::symbol_of_short(symbol).is_some_and(|inner| self.short.passes(inner_lane, inner))
        } else {
            Self::symbol_of_long(symbol).is_some_and(|inner| self.long.passes(inner_lane, inner))
        }
    }

    fn branch(&self, state: Self::State) -> Option<&'static str> {
        match state {
            ByLengthState::Short(inner) => self.short.branch(inner).or(Some(self.branches[SHORT])),
            ByLengthState::Long(inner) => self.long.branch(inner).or(Some(self.branches[LONG])),
            ByLengthState::Measure { .. } | ByLengthState::Rewind { .. } => None,
        }
    }

    /// A hash that is shared by the states that do one job, such as those of one sweep.
    fn phase(&self, state: Self::State) -> u64 {
        let phase_of_branch = match state {
            ByLengthState::Short(inner) => self.short.phase(inner),
            ByLengthState::Long(inner) => self.long.phase(inner),
            ByLengthState::Measure { .. } | ByLengthState::Rewind { .. } => 0,
        };
        model::phase((discriminant(&state), phase_of_branch))
    }

    fn state_view(&self, state: Self::State) -> StateView {
        match state {
            ByLengthState::Measure { count } => {
                StateView::new("pick a branch").with("letters", count)
            }
            ByLengthState::Rewind { is_long } => {
                StateView::new("rewind to ⊢").with_flag("long word", is_long)
            }
            ByLengthState::Short(inner) => self.short.state_view(inner),
            ByLengthState::Long(inner) => self.long.state_view(inner),
        }
    }

    /// The named parts of `cell`, as a trace shows them.
    fn tracks(&self, cell: Self::Work, alphabet: &[String]) -> Tracks {
        match cell {
            ByLengthCell::Short(work) => self.short.tracks(work, alphabet),
            ByLengthCell::Long(work) => self.long.tracks(work, alphabet),
        }
    }
}

/// The states that measure the word are a term of the bound on states and no factor of it, so only
/// the branches' factors are noted in `counts`.
impl<S: ComposedMachine, L: ComposedMachine> ComposedMachine for ByLength<S, L> {
    fn note_state_factors(&self, state: Self::State, counts: &mut FactorCounts) {
        match state {
            ByLengthState::Short(inner) => self.short.note_state_factors(inner, counts),
            ByLengthState::Long(inner) => self.long.note_state_factors(inner, counts),
            ByLengthState::Measure { .. } | ByLengthState::Rewind { .. } => {}
        }
    }

    fn note_work_factors(&self, cell: Self::Work, counts: &mut FactorCounts) {
        match cell {
            ByLengthCell::Short(work) => self.short.note_work_factors(work, counts),
            ByLengthCell::Long(work) => self.long.note_work_factors(work, counts),
        }
    }
}
