//! Theorem 5: a 1NFA becomes a wrDHM that is right on words of length at least n.
//!
//! The powerset construction, with γ on the n cells before the next letter. Those cells and the
//! letter's are the *working segment*, positions 0 to n. The new γ goes on the other track of
//! positions 1 to n, one bit for each sweep there and back. The walk for each pair of states that
//! the paper suggests would cost n times more than it allows.

use super::lemma2_fold::{self, Fold, FoldStyle};
use super::polynomial::{N, Poly, SIGMA};
use super::size_bounds::{SizeBounds, StatedDegrees};
use super::theorem_bounds::TheoremBounds;
use super::theorem1_window::WINDOW_STATES;
use crate::model::{
    Automaton, ComposedMachine, Direction, FactorCounts, Letter, Machine, Scanned, State,
    StateView, Step, Symbol, Tracks, Walk, track,
};

pub(crate) const STATED: StatedDegrees =
    StatedDegrees { states: Some(3), symbols: Some(0), visits: Some(2) };

pub(crate) fn bounds() -> TheoremBounds {
    TheoremBounds::weight_reducing(size(), N)
}

pub(crate) fn machine(automaton: &Automaton) -> Fold<Powerset> {
    Fold::new(Powerset::new(automaton), FoldStyle::Tagged)
}

pub(super) fn size() -> SizeBounds {
    lemma2_fold::size(unfolded_size())
}

/// A cell is read once, visited n times at each end of a segment, and 2n times in each of the
/// n − 1 segments between. Writing the first γ adds 2.
pub(super) fn unfolded_size() -> SizeBounds {
    let sweeps = 2 * (8 * SIGMA * N * N);
    SizeBounds { states: sweeps + 2 * N + 5, symbols: Poly::constant(4), visits: 2 * N * N + 3 }
}

pub(crate) struct Powerset {
    automaton: Automaton,
    /// For each state: the letter and the source of each move into it, in order.
    moves_into: Vec<Vec<(Scanned, State)>>,
}

/// One bit on each of the two tracks.
type PowersetCell = [bool; 2];
const TRACKS: [&str; 2] = ["γ 0", "γ 1"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PowersetState {
    Start,
    /// Leftwards, writing γ of ε on the blanks.
    Lay {
        position: usize,
    },
    /// Back to the first letter.
    Return {
        position: usize,
    },
    /// On a new cell. γ is on `track`, and `accepting` says whether it meets F.
    Read {
        track: usize,
        accepting: bool,
    },
    /// Leftwards, looking for a qⱼ in γ that σ takes to qᵢ.
    Gather {
        update: GammaUpdate,
        position: usize,
    },
    /// Rightwards, writing the answer on position i + 1.
    Write {
        update: GammaUpdate,
        position: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GammaUpdate {
    sigma: Letter,
    track: usize,
    i: State,
    reached: bool,
    /// Whether a state before qᵢ is final and in the new γ.
    accepting: bool,
}

impl Powerset {
    pub fn new(automaton: &Automaton) -> Self {
        let mut moves_into = vec![Vec::new(); automaton.n()];
        automaton.transitions().iter().for_each(|t| moves_into[t.to].push((t.read, t.from)));
        moves_into.iter_mut().for_each(|moves| moves.sort_unstable());
        Powerset { automaton: automaton.clone(), moves_into }
    }

    /// The state on a new letter, with γ on `track` of the cells just left of it.
    pub fn between_letters(track: usize, accepting: bool) -> PowersetState {
        PowersetState::Read { track, accepting }
    }

    pub fn is_between_letters(phase: PowersetState) -> bool {
        matches!(phase, PowersetState::Read { .. })
    }

    /// The cell that holds this bit of γ on `track`, between two letters.
    pub fn cell_between_letters(track: usize, bit: bool) -> Symbol<PowersetCell> {
        Symbol::Work([bit && track == 0, bit && track == 1])
    }

    /// The visits for one letter to each position of the working segment. The head goes there and
    /// back for each state, so it turns on the two ends, and it also reads the letter.
    pub fn visits_for_a_letter(&self) -> Vec<u64> {
        let n = self.n() as u64;
        [vec![n], vec![2 * n; self.n() - 1], vec![n + 1]].concat()
    }

    fn n(&self) -> usize {
        self.automaton.n()
    }

    fn lay(&self, position: usize) -> Step<PowersetState, PowersetCell> {
        let write = Symbol::Work([position == self.automaton.initial(), false]);
        match position.checked_sub(1) {
            Some(position) => Step::left(write, PowersetState::Lay { position }),
            None => Step::right(write, self.returning(1)),
        }
    }

    fn returning(&self, position: usize) -> PowersetState {
        if position < self.n() {
            PowersetState::Return { position }
        } else {
            PowersetState::Read { track: 0, accepting: false }
        }
    }

    fn gathering(&self, update: GammaUpdate) -> PowersetState {
        PowersetState::Gather { update, position: self.n() - 1 }
    }

    /// The last state up to `position` that σ takes to qᵢ.
    fn last_source(&self, update: GammaUpdate, position: usize) -> Option<State> {
        let (moves, sigma) = (&self.moves_into[update.i], Scanned::Letter(update.sigma));
        let earlier = &moves[..moves.partition_point(|&entry| entry <= (sigma, position))];
        earlier.last().filter(|(read, _)| *read == sigma).map(|&(_, source)| source)
    }

    #[inline(always)]
    fn gather(
        &self,
        mut update: GammaUpdate,
        position: usize,
        cell: PowersetCell,
    ) -> Step<PowersetState, PowersetCell> {
        let leads_there = self.automaton.has_transition(
            position,
            Scanned::Letter(update.sigma),
            Direction::Right,
            update.i,
        );
        update.reached |= cell[update.track] && leads_there;
        match position.checked_sub(1) {
            Some(position) => {
                Step::left(Symbol::Work(cell), PowersetState::Gather { update, position })
            }
            None => self.write(update, position, cell),
        }
    }

    #[inline(always)]
    fn write(
        &self,
        update: GammaUpdate,
        position: usize,
        mut cell: PowersetCell,
    ) -> Step<PowersetState, PowersetCell> {
        let GammaUpdate { track, i, reached, .. } = update;
        let last_sweep = i + 1 == self.n();
        if position == i + 1 {
            cell[1 - track] = reached;
        }
        // Nothing reads the old γ again. Wiping it keeps proofs small.
        cell[track] &= !last_sweep;
        let write = Symbol::Work(cell);
        let accepting = update.accepting || (reached && self.automaton.is_final(i));
        if position < self.n() {
            Step::right(write, PowersetState::Write { update, position: position + 1 })
        } else if last_sweep {
            Step::right(write, PowersetState::Read { track: 1 - track, accepting })
        } else {
            Step::left(
                write,
                self.gathering(GammaUpdate { i: i + 1, reached: false, accepting, ..update }),
            )
        }
    }
}

impl Machine for Powerset {
    type State = PowersetState;
    type Work = PowersetCell;

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> PowersetState {
        PowersetState::Start
    }

    /// It halts on the blank after the word, without writing there.
    fn is_final(&self, phase: PowersetState) -> bool {
        match phase {
            PowersetState::Start => self.automaton.is_final(self.automaton.initial()),
            PowersetState::Read { accepting, .. } => accepting,
            _ => false,
        }
    }

    #[inline(always)]
    fn step(
        &self,
        phase: PowersetState,
        scanned: Symbol<PowersetCell>,
    ) -> Option<Step<PowersetState, PowersetCell>> {
        Some(match (phase, scanned) {
            (PowersetState::Start, Symbol::Input(_)) => {
                Step::left(scanned, PowersetState::Lay { position: self.n() - 1 })
            }
            (PowersetState::Lay { position }, Symbol::Blank) => self.lay(position),
            (PowersetState::Return { position }, Symbol::Work(_)) => {
                Step::right(scanned, self.returning(position + 1))
            }
            (PowersetState::Read { track, .. }, Symbol::Input(sigma)) => {
                let update = GammaUpdate { sigma, track, i: 0, reached: false, accepting: false };
                Step::left(Symbol::Work([false; 2]), self.gathering(update))
            }
            (PowersetState::Gather { update, position }, Symbol::Work(cell)) => {
                self.gather(update, position, cell)
            }
            (PowersetState::Write { update, position }, Symbol::Work(cell)) => {
                self.write(update, position, cell)
            }
            _ => return None,
        })
    }

    /// To the next cell that a sweep reads or writes, or else to its end. The last sweep wipes them all.
    #[inline(always)]
    fn walk(&self, phase: PowersetState) -> Option<Walk<PowersetState>> {
        match phase {
            PowersetState::Gather { update, position } => {
                let goal =
                    self.last_source(update, position).filter(|_| !update.reached).unwrap_or(0);
                Walk::new(
                    Direction::Left,
                    position - goal,
                    PowersetState::Gather { update, position: goal },
                )
            }
            PowersetState::Write { update, position } if update.i + 1 < self.n() => {
                let goal = if position <= update.i + 1 { update.i + 1 } else { self.n() };
                Walk::new(
                    Direction::Right,
                    goal - position,
                    PowersetState::Write { update, position: goal },
                )
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn short_of(
        &self,
        arrival: PowersetState,
        _direction: Direction,
        cells: usize,
    ) -> PowersetState {
        match arrival {
            PowersetState::Gather { update, position } => {
                PowersetState::Gather { update, position: position + cells }
            }
            PowersetState::Write { update, position } => {
                PowersetState::Write { update, position: position - cells }
            }
            _ => arrival,
        }
    }

    fn passes(&self, _lane: usize, symbol: Symbol<PowersetCell>) -> bool {
        matches!(symbol, Symbol::Work(_))
    }

    fn state_view(&self, phase: PowersetState) -> StateView {
        let n = self.n();
        let (name, update, position) = match phase {
            PowersetState::Start => return StateView::new("start"),
            PowersetState::Lay { position } => {
                return StateView::new("write the first γ").with("cell", position);
            }
            PowersetState::Return { position } => {
                return StateView::new("return to the word").with("cell", position);
            }
            PowersetState::Read { track, accepting } => {
                let view = StateView::new("read a letter").with_flag("final state in γ", accepting);
                return view.with_region("γ", TRACKS[track], 0..n, n);
            }
            PowersetState::Gather { update, position } => ("seek a move to q", update, position),
            PowersetState::Write { update, position } => ("write q's bit", update, position),
        };
        StateView::new(name)
            .with("σ", &self.automaton.alphabet()[update.sigma])
            .with_state("q", &self.automaton.states()[update.i])
            .with_flag("reached", update.reached)
            .with("cell", position)
            .with_region("γ", TRACKS[update.track], 0..n, position)
            .with_region("new γ", TRACKS[1 - update.track], 1..n + 1, position)
    }

    fn tracks(&self, cell: PowersetCell, _alphabet: &[String]) -> Tracks {
        TRACKS.into_iter().zip(cell).map(|(name, bit)| track(name, u8::from(bit))).collect()
    }
}

impl ComposedMachine for Powerset {
    fn note_state_factors(&self, phase: PowersetState, census: &mut FactorCounts) {
        census.note(WINDOW_STATES, phase);
    }
}
