//! Theorem 5: a 1NFA with n states becomes a weight-reducing Hennie machine that is right on words
//! of at least n letters.
//!
//! This is the powerset construction, with the set on the tape. γ is the set of states that the
//! automaton can be in after the letters read so far. Its n bits lie on the n cells before the next
//! letter σ. Those cells and σ's own are the *working segment*, whose *positions* are 0 to n. So
//! position j says whether the state qⱼ is in γ, and the code uses a position as that state.
//!
//! Each cell has two tracks. The new γ goes on the track that does not hold the old one, and one
//! cell further right, on the positions 1 to n. The head sweeps there and back once for each state
//! qᵢ. Going left, it looks for a qⱼ in γ that has a move on σ to qᵢ. Going right, it writes the
//! answer at position i + 1. The paper suggests moving the head there and back for each pair of
//! states instead, but that would take n times more visits than the theorem allows.
//!
//! The first γ lies on the n blanks to the left of the word, which Lemma 2 folds onto the word.

use std::sync::OnceLock;

use super::lemma2_fold::{self, Fold, FoldStyle};
use super::polynomial::{N, Poly, SIGMA};
use super::size_bounds::{SizeBounds, StatedDegrees};
use super::theorem_bounds::TheoremBounds;
use super::theorem1_window::WINDOW_STATES;
use crate::model::{
    Automaton, AutomatonQueries, Bits, ComposedMachine, Direction, FactorCounts, Letter, Machine,
    RegionBits, Scanned, State, StateView, Step, Symbol, Tracks, Walk, track,
};

/// The orders of growth that the paper states, each as the k of O(nᵏ).
pub(crate) const STATED: StatedDegrees =
    StatedDegrees { states: Some(3), symbols: Some(0), visits: Some(2) };

/// Theorem 5's machine for a 1NFA, before Lemma 1's counters are added. The fold is the *tagged*
/// one, which corrects Lemma 2 so that the blanks on the two sides of the word cannot get mixed up.
pub(crate) fn machine<A: AutomatonQueries>(automaton: &A) -> Fold<Powerset<A>> {
    Fold::new(Powerset::new(automaton), FoldStyle::Tagged)
}

/// All that the theorem promises.
pub(crate) fn bounds() -> TheoremBounds {
    // The machine is right on words of at least this length.
    let agrees_from = N;
    TheoremBounds::weight_reducing(size(), agrees_from)
}

/// The states, symbols and visits of the folded machine.
pub(super) fn size() -> SizeBounds {
    lemma2_fold::size(unfolded_size())
}

/// The states, symbols and visits of a [`Powerset`].
pub(super) fn unfolded_size() -> SizeBounds {
    // `Gather` and `Write` each hold a position and a `GammaUpdate`, which is σ, qᵢ and three bits.
    let sweeps = 2 * (8 * SIGMA * N * N);
    SizeBounds {
        // `Lay` and `Return` have n positions each. The 5 are `Start` and four `Read`s.
        states: sweeps + 2 * N + 5,
        // One bit on each of two tracks.
        symbols: Poly::constant(4),
        // A cell is visited n times as the right end of a working segment, 2n times in each of the
        // next n − 1 segments, and n times as a left end. That makes 2n². Reading its letter adds
        // 1, and writing the first γ adds 2.
        visits: 2 * N * N + 3,
    }
}

/// Theorem 5's machine before it is folded. It has no end-markers, and uses n blanks on the left.
pub(crate) struct Powerset<A = Automaton> {
    automaton: A,
    /// For each state, the letter and the source of each move into it, sorted. Only the walks need
    /// these lists, which are made for the first of them.
    moves_into: OnceLock<Vec<Vec<(Scanned, State)>>>,
}

/// One bit on each of the two tracks, which are numbered 0 and 1.
type PowersetCell = [bool; 2];

/// The names that traces give to the two tracks.
const TRACK_NAMES: [&str; 2] = ["γ 0", "γ 1"];

/// What the page of a run says of the two tracks.
const LEGEND: [(&str, &str); 1] = [(
    "γ 0, γ 1",
    "γ is the set of states that the automaton can be in after the letters read so far, with a bit \
     for each state. One of these two tracks holds γ, while the γ for the next letter σ is written \
     on the other.",
)];

/// A state of a [`Powerset`]. A `position` is that of the head in the working segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PowersetState {
    /// The head is on the first letter, and nothing has been written.
    Start,
    /// The head moves left over the blanks, writing the first γ, which has only the initial state.
    Lay { position: usize },
    /// The head moves back to the first letter.
    Return { position: usize },
    /// The head is on the next letter, or on the blank after the word. γ is on `track`, and
    /// `accepting` says whether γ has a final state. On the first letter it is always false, which
    /// does no harm, since the machine does not halt there.
    Read { track: usize, accepting: bool },
    /// The head moves left, looking for a qⱼ in γ that has a move on σ to qᵢ.
    Gather { update: GammaUpdate, position: usize },
    /// The head moves right, and writes the bit of qᵢ in the new γ as it passes position i + 1.
    Write { update: GammaUpdate, position: usize },
}

/// What the machine remembers while it works out whether the state qᵢ is in the new γ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GammaUpdate {
    /// The letter that is being read.
    sigma: Letter,
    /// The track of the old γ. The new γ goes on track `1 - track`.
    track: usize,
    /// The number of qᵢ.
    i: State,
    /// Whether a state of the old γ has been found that has a move on σ to qᵢ.
    reached: bool,
    /// Whether some state before qᵢ is final and in the new γ.
    accepting: bool,
}

impl Bits for PowersetState {
    fn for_each_bit(&mut self, visit: &mut impl FnMut(&mut bool)) {
        match self {
            PowersetState::Read { accepting, .. } => visit(accepting),
            PowersetState::Gather { update, .. } | PowersetState::Write { update, .. } => {
                visit(&mut update.accepting);
                visit(&mut update.reached);
            }
            _ => {}
        }
    }
}

/// Making the machine, and the parts of its step function.
impl<A: AutomatonQueries> Powerset<A> {
    pub fn new(automaton: &A) -> Self {
        Powerset { automaton: automaton.clone(), moves_into: OnceLock::new() }
    }

    fn n(&self) -> usize {
        self.automaton.n()
    }

    /// Writes one bit of the first γ on track 0, and turns round at position 0.
    fn lay_step(&self, position: usize) -> Step<PowersetState, PowersetCell> {
        let write = Symbol::Work([position == self.automaton.initial(), false]);
        if position > 0 {
            Step::left(write, PowersetState::Lay { position: position - 1 })
        } else {
            Step::right(write, self.state_on_the_way_back(position + 1))
        }
    }

    /// The state at `position` on the way back to the first letter, which is at position n.
    fn state_on_the_way_back(&self, position: usize) -> PowersetState {
        if position < self.n() {
            PowersetState::Return { position }
        } else {
            PowersetState::Read { track: 0, accepting: false }
        }
    }

    /// The state in which a sweep to the left begins, on the last bit of the old γ.
    fn start_of_gathering(&self, update: GammaUpdate) -> PowersetState {
        PowersetState::Gather { update, position: self.n() - 1 }
    }

    /// Tests whether the state whose number is `position` is in γ and has a move on σ to qᵢ. At
    /// position 0, the sweep to the right begins within the same step.
    #[inline(always)]
    fn gather_step(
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
        if position > 0 {
            Step::left(Symbol::Work(cell), PowersetState::Gather { update, position: position - 1 })
        } else {
            self.write_step(update, position, cell)
        }
    }

    /// One step of the sweep to the right. At position n the head turns round for the next qᵢ, or
    /// goes on to the next letter if the new γ is complete.
    #[inline(always)]
    fn write_step(
        &self,
        update: GammaUpdate,
        position: usize,
        mut cell: PowersetCell,
    ) -> Step<PowersetState, PowersetCell> {
        let GammaUpdate { track: old_track, i, reached, .. } = update;
        let new_track = 1 - old_track;
        let is_last_sweep = i + 1 == self.n();
        if position == i + 1 {
            cell[new_track] = reached;
        }
        // Nothing reads the old γ again. Erasing it leaves the prover fewer different tapes to
        // explore, when it checks the machine on all words.
        if is_last_sweep {
            cell[old_track] = false;
        }
        let write = Symbol::Work(cell);

        if position < self.n() {
            return Step::right(write, PowersetState::Write { update, position: position + 1 });
        }
        let accepting = update.accepting || (reached && self.automaton.is_final(i));
        if is_last_sweep {
            Step::right(write, PowersetState::Read { track: new_track, accepting })
        } else {
            let next_update = GammaUpdate { i: i + 1, reached: false, accepting, ..update };
            Step::left(write, self.start_of_gathering(next_update))
        }
    }

    /// The highest state up to `position` that has a move on σ to qᵢ. Its cell is the next one
    /// whose content matters to a `Gather` sweep.
    fn last_source(&self, update: GammaUpdate, position: usize) -> Option<State> {
        let moves = &self.moves_into.get_or_init(|| self.list_moves_into())[update.i];
        let sigma = Scanned::Letter(update.sigma);
        let end = moves.partition_point(|&entry| entry <= (sigma, position));
        let &(read, source) = moves[..end].last()?;
        if read == sigma { Some(source) } else { None }
    }

    /// The lists of [`Powerset::moves_into`].
    fn list_moves_into(&self) -> Vec<Vec<(Scanned, State)>> {
        let mut moves_into = vec![Vec::new(); self.n()];
        for transition in self.automaton.all_transitions() {
            moves_into[transition.to].push((transition.read, transition.from));
        }
        for moves in &mut moves_into {
            moves.sort_unstable();
        }
        moves_into
    }
}

/// What the proof says of the time between two letters, for checking it one letter at a time.
impl Powerset {
    /// The state on a new letter, with γ on `track` of the cells just left of that letter.
    /// `accepting` says whether γ has a final state.
    pub fn between_letters(track: usize, accepting: bool) -> PowersetState {
        PowersetState::Read { track, accepting }
    }

    pub fn is_between_letters(state: PowersetState) -> bool {
        matches!(state, PowersetState::Read { .. })
    }

    /// The cell that holds this `bit` of γ on `track`, between two letters. Its other track holds
    /// the bit 0.
    pub fn cell_between_letters(track: usize, bit: bool) -> Symbol<PowersetCell> {
        Symbol::Work([bit && track == 0, bit && track == 1])
    }

    /// The visits for one letter to each position of the working segment. The head sweeps there and
    /// back for each of the n states. So it passes an inner cell 2n times, and turns n times on
    /// each end. It visits the right end once more, to read the letter.
    pub fn visits_for_a_letter(n: usize) -> Vec<u64> {
        let sweeps = n as u64;
        [vec![sweeps], vec![2 * sweeps; n - 1], vec![sweeps + 1]].concat()
    }
}

impl<A: AutomatonQueries> Machine for Powerset<A> {
    type State = PowersetState;
    type Work = PowersetCell;

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> PowersetState {
        PowersetState::Start
    }

    /// The machine halts on the blank after the word, without writing there. It is then in `Read`,
    /// or still in `Start` if the word is empty.
    fn is_final(&self, state: PowersetState) -> bool {
        match state {
            PowersetState::Start => self.automaton.is_final(self.automaton.initial()),
            PowersetState::Read { accepting, .. } => accepting,
            _ => false,
        }
    }

    #[inline(always)]
    fn step(
        &self,
        state: PowersetState,
        scanned: Symbol<PowersetCell>,
    ) -> Option<Step<PowersetState, PowersetCell>> {
        let step = match (state, scanned) {
            (PowersetState::Start, Symbol::Input(_)) => {
                Step::left(scanned, PowersetState::Lay { position: self.n() - 1 })
            }
            (PowersetState::Lay { position }, Symbol::Blank) => self.lay_step(position),
            (PowersetState::Return { position }, Symbol::Work(_)) => {
                Step::right(scanned, self.state_on_the_way_back(position + 1))
            }
            (PowersetState::Read { track, .. }, Symbol::Input(sigma)) => {
                let update = GammaUpdate { sigma, track, i: 0, reached: false, accepting: false };
                Step::left(Symbol::Work([false; 2]), self.start_of_gathering(update))
            }
            (PowersetState::Gather { update, position }, Symbol::Work(cell)) => {
                self.gather_step(update, position, cell)
            }
            (PowersetState::Write { update, position }, Symbol::Work(cell)) => {
                self.write_step(update, position, cell)
            }
            _ => return None,
        };
        Some(step)
    }

    /// A sweep only moves the head until the next cell that it must read or write, or else until
    /// its end, so those steps form a [`Walk`]. The last `Write` sweep erases each cell that it
    /// passes, and has no walk.
    #[inline(always)]
    fn walk(&self, state: PowersetState) -> Option<Walk<PowersetState>> {
        match state {
            PowersetState::Gather { update, position } => {
                // Once qᵢ is reached, no further cell can change the answer.
                let next_source =
                    if update.reached { None } else { self.last_source(update, position) };
                let goal = next_source.unwrap_or(0);
                let arrival = PowersetState::Gather { update, position: goal };
                Walk::new(Direction::Left, position - goal, arrival)
            }
            PowersetState::Write { update, position } if update.i + 1 < self.n() => {
                let goal = if position <= update.i + 1 { update.i + 1 } else { self.n() };
                let arrival = PowersetState::Write { update, position: goal };
                Walk::new(Direction::Right, goal - position, arrival)
            }
            _ => None,
        }
    }

    /// The state of a walk that has this many `cells` to go before it is in the state `arrival`.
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

    /// A walk passes any cell that the machine has written.
    fn passes(&self, _lane: usize, symbol: Symbol<PowersetCell>) -> bool {
        matches!(symbol, Symbol::Work(_))
    }

    fn state_view(&self, state: PowersetState) -> StateView {
        let n = self.n();
        let (name, update, position) = match state {
            PowersetState::Start => return StateView::new("start"),
            PowersetState::Lay { position } => {
                return StateView::new("write the first γ").with("cell", position);
            }
            PowersetState::Return { position } => {
                return StateView::new("return to the word").with("cell", position);
            }
            PowersetState::Read { track, accepting } => {
                let view = StateView::new("read a letter").with_flag("final state in γ", accepting);
                // γ is at the positions `0..n`, and the head is at position n.
                return view
                    .with_region("γ", RegionBits::States, TRACK_NAMES[track], 0..n, n)
                    .with_whole_tables(true)
                    .with_legend(&LEGEND);
            }
            PowersetState::Gather { update, position } => ("seek a move to q", update, position),
            PowersetState::Write { update, position } => ("write q's bit", update, position),
        };
        StateView::new(name)
            .with("σ", &self.automaton.alphabet()[update.sigma])
            .with_state("q", &self.automaton.states()[update.i])
            .with_flag("reached", update.reached)
            .with("cell", position)
            .with_region("γ", RegionBits::States, TRACK_NAMES[update.track], 0..n, position)
            .with_region(
                "new γ",
                RegionBits::States,
                TRACK_NAMES[1 - update.track],
                1..n + 1,
                position,
            )
    }

    fn tracks(&self, cell: PowersetCell, _alphabet: &[String]) -> Tracks {
        TRACK_NAMES.into_iter().zip(cell).map(|(name, bit)| track(name, u8::from(bit))).collect()
    }
}

/// Inside section 5's larger machine, the number of this machine's states is one factor of the
/// size. That factor has the same name as the one for the states of Theorem 1's window.
impl<A: AutomatonQueries> ComposedMachine for Powerset<A> {
    fn note_state_factors(&self, state: PowersetState, counts: &mut FactorCounts) {
        counts.note(WINDOW_STATES, state);
    }
}
