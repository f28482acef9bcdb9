//! Lemma 2: a machine that uses few blanks can be made to stay between the end-markers.
//!
//! The blanks on both sides of the word are folded back onto a second track of the word's own
//! cells, beside the *main* track, which has the word. The blank at distance d to the left lies on
//! the d-th cell, and the blank at distance d to the right lies on the d-th cell from the end. So
//! the tape bends at the two markers. When the wrapped machine steps off the word, the head meets a
//! marker, turns round and changes track. On the second track it moves against the wrapped
//! machine's direction.
//!
//! The paper lets the two sides share the second track freely. That is wrong, since in a run that
//! never halts they can meet, and one then reads the other's symbols. Here each folded symbol is
//! tagged with its side. A cell that the other side holds, or that lies past the far marker, was
//! never written from this side, so it reads as a blank. The wrapped machine may halt on that
//! blank. If it would write there instead, the fold is out of room, and rejects.
//!
//! In this file, a `side` of type `Option<Direction>` says where the wrapped machine's head is:
//! `None` on the word, and `Some` on the blanks to its left or right.

use std::ops::Range;

use super::polynomial::SIGMA;
use super::size_bounds::SizeBounds;
use crate::model::induction::Snapshot;
use crate::model::{
    self, ComposedMachine, Direction, FactorCounts, Machine, StateView, Step, Symbol, Tracks, Walk,
    track, tracks_of,
};

/// The bounds of the folded machine, from those of the machine inside it.
pub(crate) fn size(inner: SizeBounds) -> SizeBounds {
    // A track holds a working symbol of the wrapped machine, or one of the |Σ| letters.
    let on_one_track = inner.symbols + SIGMA;
    SizeBounds {
        // Each state on each of the three sides, and `Rejected`.
        states: 3 * inner.states + 1,
        // A main symbol, with a folded symbol from either side or with none, and `Spent`.
        symbols: on_one_track * (2 * on_one_track + 1) + 1,
        // A cell stands for two of the wrapped machine's. A marker is visited only straight after
        // its neighbour, and ⊢ once more at the start.
        visits: 2 * inner.visits + 1,
    }
}

/// What the page of a run says of the tracks that the fold adds.
const LEGEND: [(&str, &str); 1] = [(
    "fold L …, fold R …",
    "The cells to the left (L) and to the right (R) of the word, which the machine may not step \
     on. They are folded back onto the word, so they read backwards.",
)];

/// The machine `M`, which has no end-markers, with its blanks folded onto the word.
pub(crate) struct Fold<M> {
    pub inner: M,
    pub style: FoldStyle,
}

/// How the two sides share the second track.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FoldStyle {
    /// The corrected lemma, in which neither side reads or overwrites the other's symbols.
    Tagged,
    /// The lemma as the paper has it. The tags are ignored, so each side reads what the other
    /// wrote.
    Untagged,
    /// Only the left side folds. The wrapped machine is shown ⊣ in place of the blank after the
    /// word, and must turn or halt there. Theorem 2 uses this style.
    LeftOnly,
}

/// A state of the folded machine, where `S` is a state of the wrapped one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FoldState<S> {
    /// The wrapped machine is in this state, on the word (`None`) or on the blanks of one side.
    On(Option<Direction>, S),
    /// The fold has run out of room. The machine halts in this state.
    Rejected,
}

/// A working symbol of the folded machine, where `W` is one of the wrapped machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FoldCell<W> {
    /// Two cells of the wrapped machine. A letter with nothing on its second track is not written
    /// in this form, but stays a plain letter.
    Tracks {
        /// What the wrapped machine has on this cell of the word.
        main: Symbol<W>,
        /// The second track.
        folded: FoldedSymbol<W>,
    },
    /// What the fold writes when it rejects on a cell of the word. The fold of a weight-reducing
    /// machine must write a symbol of lower [weight](Machine::weight) in that step too, as in any
    /// other. So this symbol has weight 0.
    Spent,
}

/// The second track of a cell: the side that wrote there and its symbol, or `None` for a blank.
type FoldedSymbol<W> = Option<(Direction, Symbol<W>)>;

/// A step of `Fold<M>`, or `None` if it halts.
type FoldMachineStep<M> =
    Option<Step<FoldState<<M as Machine>::State>, FoldCell<<M as Machine>::Work>>>;

/// The three sides, in the order that numbers the [lanes](Walk::lane) of walks. A walk's *lane* is
/// a number that selects which symbols it passes. A walk of the wrapped machine in lane l, on the
/// side `SIDES[i]`, is a walk of the fold in lane 3l + i.
const SIDES: [Option<Direction>; 3] = [None, Some(Direction::Left), Some(Direction::Right)];

/// Turns a direction of the wrapped machine into that of the fold's head, or the other way round.
/// The two are the same on the word, and opposite on the second track.
fn direction_on(side: Option<Direction>, direction: Direction) -> Direction {
    if side.is_some() { direction.reversed() } else { direction }
}

/// The tape symbol that has `main` and `folded` on its two tracks.
#[inline(always)]
fn join_tracks<W>(main: Symbol<W>, folded: FoldedSymbol<W>) -> Symbol<FoldCell<W>> {
    match (main, folded) {
        (Symbol::Input(letter), None) => Symbol::Input(letter),
        (main, folded) => Symbol::Work(FoldCell::Tracks { main, folded }),
    }
}

/// Making a fold, and its step on a marker and on each of the two tracks.
impl<M: Machine> Fold<M> {
    pub fn new(inner: M, style: FoldStyle) -> Self {
        Fold { inner, style }
    }

    /// The step on the marker at the end `marker_end` of the word. The head always turns round.
    fn step_on_marker(
        &self,
        side: Option<Direction>,
        state: M::State,
        marker_end: Direction,
    ) -> FoldMachineStep<M> {
        let next = match side {
            // The right side is not folded, so the wrapped machine reads ⊣ itself. It must leave ⊣
            // there and move left, so only its next state is used.
            None if marker_end == Direction::Right && self.style == FoldStyle::LeftOnly => {
                FoldState::On(None, self.inner.step(state, Symbol::RightMarker)?.next)
            }
            // The wrapped machine has stepped off the word, onto the blanks at this end.
            None => FoldState::On(Some(marker_end), state),
            // The wrapped machine has stepped from those blanks back onto the word.
            Some(folded_side) if folded_side == marker_end => FoldState::On(None, state),
            // The blanks of the other end reach past this marker. The wrapped machine may halt on
            // such a blank, but there is no room for it to write.
            Some(_) => {
                self.inner.step(state, Symbol::Blank)?;
                FoldState::Rejected
            }
        };
        let write = match marker_end {
            Direction::Left => Symbol::LeftMarker,
            Direction::Right => Symbol::RightMarker,
        };
        Some(Step { next, write, direction: marker_end.reversed() })
    }

    /// The step while the wrapped machine is on the word. The second track stays as it is.
    #[inline(always)]
    fn step_on_main_track(
        &self,
        state: M::State,
        main: Symbol<M::Work>,
        folded: FoldedSymbol<M::Work>,
    ) -> FoldMachineStep<M> {
        let Step { next, write, direction } = self.inner.step(state, main)?;
        Some(Step { next: FoldState::On(None, next), write: join_tracks(write, folded), direction })
    }

    /// The step while the wrapped machine is on the blanks of `side`. The main track stays as it
    /// is, unless the fold rejects.
    #[inline(always)]
    fn step_on_second_track(
        &self,
        side: Direction,
        state: M::State,
        main: Symbol<M::Work>,
        folded: FoldedSymbol<M::Work>,
    ) -> FoldMachineStep<M> {
        let other_side_holds_it =
            folded.is_some_and(|(writer, _)| writer != side) && self.style != FoldStyle::Untagged;
        let scanned = match folded {
            Some((_, symbol)) if !other_side_holds_it => symbol,
            _ => Symbol::Blank,
        };
        let Step { next, write, direction } = self.inner.step(state, scanned)?;
        if other_side_holds_it {
            return Some(Step::right(Symbol::Work(FoldCell::Spent), FoldState::Rejected));
        }
        let write = Symbol::Work(FoldCell::Tracks { main, folded: Some((side, write)) });
        Some(Step { next: FoldState::On(Some(side), next), write, direction: direction.reversed() })
    }
}

/// The lemma's invariant, for checking its proof one step at a time.
impl<M: Machine> Fold<M> {
    /// The folded configuration that stands for the configuration `inner` of the wrapped machine,
    /// whose tape has the word on the cells `input`.
    pub fn snapshot_for(&self, inner: &Snapshot<M>, input: Range<usize>) -> Snapshot<Self> {
        // Position k of the folded tape ⊢w⊣ carries the cells `input.start - k` and
        // `input.end + m - k` of the unfolded tape on its second track.
        let m = input.len();
        let mut tape = vec![Symbol::LeftMarker];
        for k in 1..=m {
            let left = written_at(&inner.tape, input.start.checked_sub(k), Direction::Left);
            let right = written_at(&inner.tape, Some(input.end + m - k), Direction::Right);
            tape.push(join_tracks(inner.tape[input.start + k - 1], left.or(right)));
        }
        tape.push(Symbol::RightMarker);

        // If only the left side folds, a head just past the word is on ⊣, and on the main track.
        let (side, head) = if inner.head < input.start {
            (Some(Direction::Left), input.start - inner.head)
        } else if inner.head < input.end || self.style == FoldStyle::LeftOnly {
            (None, inner.head + 1 - input.start)
        } else {
            (Some(Direction::Right), input.end + m - inner.head)
        };
        Snapshot { state: FoldState::On(side, inner.state), tape, head }
    }

    /// Whether the step in `state` on `scanned` only turns the head round and changes track, so
    /// that it stands for no step of the wrapped machine.
    pub fn only_turns_on_marker(
        &self,
        state: FoldState<M::State>,
        scanned: Symbol<FoldCell<M::Work>>,
    ) -> bool {
        match (state, scanned) {
            (FoldState::On(None | Some(Direction::Left), _), Symbol::LeftMarker) => true,
            (FoldState::On(None | Some(Direction::Right), _), Symbol::RightMarker) => {
                self.style != FoldStyle::LeftOnly
            }
            _ => false,
        }
    }
}

/// What the cell `index` of an unfolded `tape`, which lies on `side` of the word, puts on the
/// second track. That is nothing if there is no such cell, or if nothing has been written on it.
/// Such a cell is a blank, or the ⊣ that [`FoldStyle::LeftOnly`] shows after the word.
fn written_at<W: Copy>(
    tape: &[Symbol<W>],
    index: Option<usize>,
    side: Direction,
) -> FoldedSymbol<W> {
    match *tape.get(index?)? {
        Symbol::Blank | Symbol::RightMarker => None,
        symbol => Some((side, symbol)),
    }
}

impl<M: Machine> Machine for Fold<M> {
    type State = FoldState<M::State>;
    type Work = FoldCell<M::Work>;

    fn end_marked(&self) -> bool {
        true
    }

    /// The fold starts on ⊢ as if it came from the left blanks. Its first step therefore puts the
    /// head on the first letter and on the main track, where the wrapped machine starts.
    fn initial(&self) -> Self::State {
        FoldState::On(Some(Direction::Left), self.inner.initial())
    }

    fn is_final(&self, state: Self::State) -> bool {
        matches!(state, FoldState::On(_, inner_state) if self.inner.is_final(inner_state))
    }

    // Several theorems wrap the same folded machine. If this were inlined, that whole machine would
    // be compiled anew in each of them.
    #[inline(never)]
    fn step(&self, state: Self::State, scanned: Symbol<Self::Work>) -> FoldMachineStep<M> {
        let FoldState::On(side, inner_state) = state else { return None };
        let (main, folded) = match scanned {
            Symbol::LeftMarker => return self.step_on_marker(side, inner_state, Direction::Left),
            Symbol::RightMarker => return self.step_on_marker(side, inner_state, Direction::Right),
            Symbol::Input(letter) => (Symbol::Input(letter), None),
            Symbol::Work(FoldCell::Tracks { main, folded }) => (main, folded),
            Symbol::Blank | Symbol::Work(FoldCell::Spent) => return None,
        };
        match side {
            None => self.step_on_main_track(inner_state, main, folded),
            Some(side) => self.step_on_second_track(side, inner_state, main, folded),
        }
    }

    /// A cell weighs as much as its two tracks together, of which each step lowers one. One more is
    /// added, so that `Spent` is lighter than any such cell.
    fn weight(&self, symbol: Symbol<Self::Work>) -> Option<u64> {
        let (main, second) = match symbol {
            Symbol::Input(letter) => (Symbol::Input(letter), Symbol::Blank),
            Symbol::Work(FoldCell::Tracks { main, folded: None }) => (main, Symbol::Blank),
            Symbol::Work(FoldCell::Tracks { main, folded: Some((_, second)) }) => (main, second),
            _ => return Some(0),
        };
        Some(1 + self.inner.weight(main)? + self.inner.weight(second)?)
    }

    /// The wrapped machine's [`Walk`], in a lane that says which side it is on. No walk passes a
    /// marker, so a walk never changes sides.
    #[inline(always)]
    fn walk(&self, state: Self::State) -> Option<Walk<Self::State>> {
        let FoldState::On(side, inner_state) = state else { return None };
        let walk = self.inner.walk(inner_state)?.map(|arrival| FoldState::On(side, arrival));
        let side_number = SIDES.iter().position(|&each| each == side)?;
        let direction = direction_on(side, walk.direction);
        let walk_in_lane = walk.in_sublane(side_number, SIDES.len());
        Some(Walk { direction, ..walk_in_lane })
    }

    /// The state during a walk that ends in the state `arrival`, when this many `cells` are left to
    /// pass.
    #[inline(always)]
    fn short_of(&self, arrival: Self::State, direction: Direction, cells: usize) -> Self::State {
        let FoldState::On(side, inner_arrival) = arrival else { return arrival };
        let inner_direction = direction_on(side, direction);
        FoldState::On(side, self.inner.short_of(inner_arrival, inner_direction, cells))
    }

    /// A walk passes a cell if the wrapped machine's walk passes the symbol of its side there.
    fn passes(&self, lane: usize, symbol: Symbol<Self::Work>) -> bool {
        let side = SIDES[lane % SIDES.len()];
        let inner_lane = lane / SIDES.len();
        let inner_symbol = match (side, symbol) {
            (None, Symbol::Input(letter)) => Symbol::Input(letter),
            (None, Symbol::Work(FoldCell::Tracks { main, .. })) => main,
            (Some(side), Symbol::Work(FoldCell::Tracks { folded: Some((writer, second)), .. }))
                if writer == side =>
            {
                second
            }
            _ => return false,
        };
        self.inner.passes(inner_lane, inner_symbol)
    }

    /// Two states are in one phase if they are on the same side, and the wrapped machine's two
    /// states are in one phase.
    fn phase(&self, state: Self::State) -> u64 {
        let FoldState::On(side, inner_state) = state else { return 0 };
        model::phase((side, self.inner.phase(inner_state)))
    }

    fn state_view(&self, state: Self::State) -> StateView {
        match state {
            FoldState::On(side, inner_state) => {
                self.inner.state_view(inner_state).inside_fold(side).with_legend(&LEGEND)
            }
            FoldState::Rejected => StateView::new("reject"),
        }
    }

    /// How a trace shows a cell. `Spent` is shown as `×`.
    fn tracks(&self, work: Self::Work, alphabet: &[String]) -> Tracks {
        let FoldCell::Tracks { main, folded } = work else { return vec![track("input", "×")] };
        let mut tracks = tracks_of(&self.inner, main, alphabet);
        if let Some((side, second)) = folded {
            for (name, content) in tracks_of(&self.inner, second, alphabet) {
                tracks.push((format!("fold {} {name}", side.name()), content));
            }
        }
        tracks
    }
}

/// The fold adds no factor of its own to the declared size, and reports the wrapped machine's.
impl<M: ComposedMachine> ComposedMachine for Fold<M> {
    fn note_state_factors(&self, state: Self::State, counts: &mut FactorCounts) {
        if let FoldState::On(_, inner_state) = state {
            self.inner.note_state_factors(inner_state, counts);
        }
    }

    fn note_work_factors(&self, work: Self::Work, counts: &mut FactorCounts) {
        let FoldCell::Tracks { main, folded } = work else { return };
        self.inner.note_symbol_factors(main, counts);
        if let Some((_, second)) = folded {
            self.inner.note_symbol_factors(second, counts);
        }
    }
}
