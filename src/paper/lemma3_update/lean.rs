//! An update of [the tables γ and τ](super) with O(n²) states and O(n²) visits to a cell, where the
//! paper's has O(n⁶) and O(n⁵). It is not in the paper. `docs/paper.md` has the full argument.
//!
//! Take the tables as a matrix of n + 1 rows of n bits, with γ as the first row. Let L and R be the
//! matrices of the automaton's left and right moves on σ. Let M start as the identity, with γ as
//! one more row. The update is then three Boolean matrix products:
//!
//! 1. M ∪= L·τ. Now `M[p][r]` says that at most one trip to the left takes state p to state r. A
//!    *trip* is a left move off σ and the return to σ that τ allows.
//! 2. M ∪= M·M in place, which is Warshall's closure. Row p now has the states that any number of
//!    such trips take p to, which the paper calls Zₚ. The extra row is the union of those rows over
//!    the p in γ.
//! 3. The new tables are M·R.
//!
//! Each cell holds its entry of every matrix, so the state needs neither σ nor the head's position.
//! It holds only the product, an index k, a counter modulo n and a few bits.
//!
//! The rows lie on the tape one after another. Before an update, the machine that runs it, such as
//! Theorem 1's, writes on each cell what `load` gives for σ and the cell's old bit. The update then
//! starts and ends on the last cell.
//!
//! Each product has the form Z ∪= Y·X for some matrices X, Y and Z, and takes n *rounds*. Round k
//! sets `Z[i][j]` wherever both `Y[i][k]` and `X[k][j]` are set. It first marks each row i with
//! `Y[i][k]` as *flagged*, and each set cell `X[k][j]` as *pending*. Then it takes one pending cell
//! at a time, and sets Z in that column of all flagged rows. Round k of the closure changes neither
//! row k nor column k, so it is sound to work in place.

use std::mem::discriminant;

use super::layout::{TABLES_LEGEND, TABLES_TRACK, TablesLayout};
use super::updater::TableUpdater;
use crate::model::{
    self, Automaton, AutomatonQueries, Bits, Direction, Scanned, StateView, Tracks, track,
};
use crate::paper::polynomial::Poly;
use crate::paper::size_bounds::{SizeBounds, StatedDegrees};

/// What the page of a run says of the tracks that this update adds to the tables.
const LEGEND: [(&str, &str); 6] = [
    (
        "M",
        "A matrix that is laid out as γ and τ are. It ends with p→r if trips to the left can take \
         the automaton from state p to state r on the next letter σ.",
    ),
    ("L", "The automaton's moves to the left on σ, laid out as τ is."),
    ("R", "The automaton's moves to the right on σ, laid out as τ is."),
    ("flagged", "The rows that round k of a matrix product adds to."),
    ("pending", "The set bits of row k whose columns that round has still to add to."),
    ("place", "The first cell [ of the tables, the diagonal \\ of τ, and the last cell ]."),
];

/// The lean update for one 2NFA.
pub(crate) struct LeanUpdate<A = Automaton> {
    automaton: A,
    layout: TablesLayout,
}

/// The cell in row i and column j of the tables, with that entry of each matrix. It is aligned so
/// that a step copies it in one piece.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(align(8))]
pub(crate) struct LeanUpdateCell {
    place: PlaceInTables,
    /// The bit of γ or τ.
    tables: bool,
    /// The entry of M.
    m: bool,
    /// The entry of L: whether state i has a left move to state j. It is 0 in γ's row.
    l: bool,
    /// The entry of R: whether state i has a right move to state j. It is 0 in γ's row.
    r: bool,
    /// Whether `Y[i][k]` is set, in the current round k.
    flagged: bool,
    /// Whether this cell is `X[k][j]`, that entry is set, and column j is still to do.
    pending: bool,
}

/// What a cell says of where it lies. The sweeps go by this, since they know no position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum PlaceInTables {
    #[default]
    Other,
    /// The first cell of the tables.
    First,
    /// A cell (p, p) of τ, other than the last.
    Diagonal,
    /// The last cell of the tables, which is on the diagonal too.
    Last,
}

/// The three products, in order. Each has the form Z ∪= Y·X.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum MatrixProduct {
    /// M ∪= L·τ, which adds the states in which the automaton returns from one trip to the left.
    Returns,
    /// M ∪= M·M, which adds those after any number of trips.
    Closure,
    /// (γ, τ) = M·R, which gives the states in which the automaton leaves σ to the right.
    Exits,
}

impl MatrixProduct {
    /// The cell's entry of X, the right factor.
    fn x_entry(self, cell: LeanUpdateCell) -> bool {
        match self {
            MatrixProduct::Returns => cell.tables,
            MatrixProduct::Closure => cell.m,
            MatrixProduct::Exits => cell.r,
        }
    }

    /// The cell's entry of Y, the left factor.
    fn y_entry(self, cell: LeanUpdateCell) -> bool {
        if self == MatrixProduct::Returns { cell.l } else { cell.m }
    }

    /// The cell's entry of Z, the matrix that the product is added to.
    fn z_entry(self, cell: &mut LeanUpdateCell) -> &mut bool {
        if self == MatrixProduct::Exits { &mut cell.tables } else { &mut cell.m }
    }
}

/// A state of the machine during an update.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LeanUpdateState {
    /// The machine is in this sweep of this round.
    Multiply(ProductRound, ProductSweep),
    /// The products are done. The head goes left to the first cell, and then right to the last,
    /// erasing all but the tables on that way back.
    Wipe(Direction),
}

/// Round `k` of a product, which adds column k of Y times row k of X.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ProductRound {
    product: MatrixProduct,
    k: usize,
}

/// The sweeps of one round, in order. The last three repeat for each pending cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ProductSweep {
    /// The head moves left, from the last cell to the first.
    Rewind,
    /// The head sweeps right and then left, writing `flagged` and `pending`. What to write in a
    /// row is known only once the head has passed that row's cell in column k. So the sweep to the
    /// right covers the columns from k on, and the sweep to the left covers the rest.
    Flag {
        direction: Direction,
        /// The column that the head is in.
        column: usize,
        /// What column k said of this row, or `None` if the sweep has yet to pass it.
        row: Option<RowFacts>,
    },
    /// The head moves right from the first cell, to find a pending cell. If there is none, the
    /// round is over.
    Seek,
    /// The head goes on to the last cell. `offset` is its column minus that of the pending cell,
    /// modulo n.
    Count { offset: usize },
    /// The head goes back to the first cell, and sets Z in the flagged rows wherever `offset` is 0.
    /// Those cells are the pending cell's column.
    Set { offset: usize },
}

/// What the cell in column k says of its row i.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RowFacts {
    /// Whether `Y[i][k]` is set.
    has_y: bool,
    /// Whether i = k, which is so if that cell is on the diagonal.
    is_row_k: bool,
}

impl Bits for LeanUpdateCell {
    fn for_each_bit(&mut self, visit: &mut impl FnMut(&mut bool)) {
        let LeanUpdateCell { place: _, tables, m, l, r, flagged, pending } = self;
        [tables, m, l, r, flagged, pending].into_iter().for_each(visit);
    }
}

impl Bits for LeanUpdateState {
    fn for_each_bit(&mut self, visit: &mut impl FnMut(&mut bool)) {
        if let LeanUpdateState::Multiply(_, ProductSweep::Flag { row: Some(row), .. }) = self {
            visit(&mut row.has_y);
        }
    }
}

/// What a sweep does after its work on a cell.
enum SweepAction {
    /// The step ends, with this move and this next state.
    Move(Direction, LeanUpdateState),
    /// Another sweep starts on the same cell, within the same step.
    Begin(LeanUpdateState),
    /// The update is complete.
    Done,
}

impl ProductRound {
    /// Starts another `sweep` of this round on the cell under the head.
    #[inline(always)]
    fn begin(self, sweep: ProductSweep) -> SweepAction {
        SweepAction::Begin(LeanUpdateState::Multiply(self, sweep))
    }

    /// Moves the head, and goes on with this round in `sweep`.
    #[inline(always)]
    fn move_on(self, direction: Direction, sweep: ProductSweep) -> SweepAction {
        SweepAction::Move(direction, LeanUpdateState::Multiply(self, sweep))
    }

    /// Starts a `Flag` sweep in `direction`, on a cell that is in `column`.
    #[inline(always)]
    fn begin_flagging(self, direction: Direction, column: usize) -> SweepAction {
        self.begin(ProductSweep::Flag { direction, column, row: None })
    }

    /// Writes `flagged` and `pending` on a `cell` in `column`, and gives the facts of its row.
    /// Those are read off the cell in column k, and are otherwise the `carried` ones. If they are
    /// not known yet, the cell is left to the sweep in the other direction.
    fn flag_cell(
        self,
        column: usize,
        carried: Option<RowFacts>,
        cell: &mut LeanUpdateCell,
    ) -> Option<RowFacts> {
        let row = if column == self.k {
            let is_on_diagonal =
                matches!(cell.place, PlaceInTables::Diagonal | PlaceInTables::Last);
            RowFacts { has_y: self.product.y_entry(*cell), is_row_k: is_on_diagonal }
        } else {
            carried?
        };
        cell.flagged = row.has_y;
        cell.pending = row.is_row_k && self.product.x_entry(*cell);
        Some(row)
    }
}

impl<A: AutomatonQueries> LeanUpdate<A> {
    /// Does the work of `sweep` on `cell`, and says what comes next.
    #[inline(always)]
    fn multiply(
        &self,
        round: ProductRound,
        sweep: ProductSweep,
        cell: &mut LeanUpdateCell,
    ) -> SweepAction {
        let is_first = cell.place == PlaceInTables::First;
        let is_last = cell.place == PlaceInTables::Last;
        match sweep {
            ProductSweep::Rewind => {
                // The last product replaces the tables, so its first sweep clears them.
                if round.product == MatrixProduct::Exits && round.k == 0 {
                    cell.tables = false;
                }
                if is_first {
                    round.begin_flagging(Direction::Right, 0)
                } else {
                    round.move_on(Direction::Left, sweep)
                }
            }

            ProductSweep::Flag { direction, column, row } => {
                let row = round.flag_cell(column, row, cell);
                match direction {
                    Direction::Right if is_last => {
                        round.begin_flagging(Direction::Left, self.layout.n - 1)
                    }
                    Direction::Left if is_first => round.begin(ProductSweep::Seek),
                    _ => round.move_on(direction, self.flag_next_cell(direction, column, row)),
                }
            }

            ProductSweep::Seek if cell.pending => {
                cell.pending = false;
                round.begin(ProductSweep::Count { offset: 0 })
            }
            ProductSweep::Seek if is_last => SweepAction::Begin(self.state_after_round(round)),
            ProductSweep::Seek => round.move_on(Direction::Right, sweep),

            ProductSweep::Count { offset } if is_last => round.begin(ProductSweep::Set { offset }),
            ProductSweep::Count { offset } => {
                let offset = self.next_modulo_n(offset, Direction::Right);
                round.move_on(Direction::Right, ProductSweep::Count { offset })
            }

            ProductSweep::Set { offset } => {
                if offset == 0 && cell.flagged {
                    *round.product.z_entry(cell) = true;
                }
                if is_first {
                    round.begin(ProductSweep::Seek)
                } else {
                    let offset = self.next_modulo_n(offset, Direction::Left);
                    round.move_on(Direction::Left, ProductSweep::Set { offset })
                }
            }
        }
    }

    /// The `Flag` sweep one cell on from `column`. It forgets `row` if that cell is in another row.
    #[inline(always)]
    fn flag_next_cell(
        &self,
        direction: Direction,
        column: usize,
        row: Option<RowFacts>,
    ) -> ProductSweep {
        let next_column = self.next_modulo_n(column, direction);
        let stays_in_row = match direction {
            Direction::Left => next_column + 1 == column,
            Direction::Right => next_column == column + 1,
        };
        let row = if stays_in_row { row } else { None };
        ProductSweep::Flag { direction, column: next_column, row }
    }

    /// A count of columns after the head has moved in `direction`: one less or one more, modulo n.
    fn next_modulo_n(&self, count: usize, direction: Direction) -> usize {
        let highest = self.layout.n - 1;
        match direction {
            Direction::Left => count.checked_sub(1).unwrap_or(highest),
            Direction::Right if count == highest => 0,
            Direction::Right => count + 1,
        }
    }

    /// The start of the next round, or else of the next product, or else of the wipe.
    fn state_after_round(&self, ProductRound { product, k }: ProductRound) -> LeanUpdateState {
        let next_round = if k + 1 < self.layout.n {
            ProductRound { product, k: k + 1 }
        } else {
            match product {
                MatrixProduct::Returns => ProductRound { product: MatrixProduct::Closure, k: 0 },
                MatrixProduct::Closure => ProductRound { product: MatrixProduct::Exits, k: 0 },
                MatrixProduct::Exits => return LeanUpdateState::Wipe(Direction::Left),
            }
        };
        LeanUpdateState::Multiply(next_round, ProductSweep::Rewind)
    }

    /// Does the work of a `Wipe` sweep on `cell`, and says what comes next.
    fn wipe(direction: Direction, cell: &mut LeanUpdateCell) -> SweepAction {
        let place = cell.place;
        if direction == Direction::Right {
            *cell = LeanUpdateCell { tables: cell.tables, ..LeanUpdateCell::default() };
        }
        match (direction, place) {
            (Direction::Left, PlaceInTables::First) => {
                SweepAction::Begin(LeanUpdateState::Wipe(Direction::Right))
            }
            (Direction::Right, PlaceInTables::Last) => SweepAction::Done,
            _ => SweepAction::Move(direction, LeanUpdateState::Wipe(direction)),
        }
    }
}

impl<A: AutomatonQueries> TableUpdater for LeanUpdate<A> {
    type Automaton = A;
    type State = LeanUpdateState;
    type Cell = LeanUpdateCell;

    const STATED: StatedDegrees =
        StatedDegrees { states: Some(2), symbols: Some(0), visits: Some(2) };

    fn new(automaton: A) -> Self {
        LeanUpdate { layout: TablesLayout { n: automaton.n() }, automaton }
    }

    fn size(n: Poly) -> SizeBounds {
        // `Flag` has 2 directions, n columns and 5 values of `row`, which is `None` or two bits.
        // `Count` and `Set` have n offsets each, and `Rewind` and `Seek` are one state each.
        let states_of_a_round = 2 * (5 * n) + 2 * n + 2;
        SizeBounds {
            // The three products have n rounds each, and `Wipe` has two directions.
            states: 3 * n * states_of_a_round + 2,
            // A cell has one of four places, and six bits.
            symbols: Poly::constant(4 * 2_u64.pow(6)),
            // A sweep visits a cell once. Each of the 3n rounds has a sweep each way for each of at
            // most n pending cells, as `Seek` and `Count` make one sweep together. Its other four
            // are `Rewind`, two `Flag`s and the last `Seek`. Two more sweeps wipe.
            visits: 3 * n * (2 * n + 4) + 2,
        }
    }

    fn load(&self, sigma: Scanned, position: usize, bit: bool) -> LeanUpdateCell {
        // `row` is `Some(p)` in row p of τ, and `None` in γ's row.
        let (row, column) = self.layout.row_and_column(position);
        let place = if position == 0 {
            PlaceInTables::First
        } else if position == self.layout.last_position() {
            PlaceInTables::Last
        } else if row == Some(column) {
            PlaceInTables::Diagonal
        } else {
            PlaceInTables::Other
        };

        let cell = LeanUpdateCell { place, tables: bit, ..LeanUpdateCell::default() };
        match row {
            // In γ's row, M starts as γ, and L and R are empty.
            None => LeanUpdateCell { m: bit, ..cell },
            Some(row) => LeanUpdateCell {
                m: row == column,
                l: self.automaton.has_transition(row, sigma, Direction::Left, column),
                r: self.automaton.has_transition(row, sigma, Direction::Right, column),
                ..cell
            },
        }
    }

    fn cell_between_updates(bit: bool) -> LeanUpdateCell {
        LeanUpdateCell { tables: bit, ..LeanUpdateCell::default() }
    }

    fn bit(cell: LeanUpdateCell) -> bool {
        cell.tables
    }

    fn start(&self, _sigma: Scanned) -> LeanUpdateState {
        let first_round = ProductRound { product: MatrixProduct::Returns, k: 0 };
        LeanUpdateState::Multiply(first_round, ProductSweep::Rewind)
    }

    #[inline(always)]
    fn step(
        &self,
        mut state: LeanUpdateState,
        cell: &mut LeanUpdateCell,
    ) -> Option<(Direction, LeanUpdateState)> {
        // The head must move in each step, so a sweep that begins on this cell works on it at once.
        loop {
            let action = match state {
                LeanUpdateState::Multiply(round, sweep) => self.multiply(round, sweep, cell),
                LeanUpdateState::Wipe(direction) => Self::wipe(direction, cell),
            };
            match action {
                SweepAction::Move(direction, next) => return Some((direction, next)),
                SweepAction::Begin(next) => state = next,
                SweepAction::Done => return None,
            }
        }
    }

    /// Hashes a state's product and kind of sweep, without `k` or the sweep's fields, so that a
    /// fuzzer can tell the sweeps apart.
    fn phase(state: LeanUpdateState) -> u64 {
        match state {
            LeanUpdateState::Multiply(round, sweep) => {
                model::phase((round.product, discriminant(&sweep)))
            }
            LeanUpdateState::Wipe(direction) => model::phase(direction),
        }
    }

    fn state_view(&self, state: LeanUpdateState) -> StateView {
        let LeanUpdateState::Multiply(ProductRound { product, k }, sweep) = state else {
            return StateView::new("wipe the tracks");
        };
        let phase = match product {
            MatrixProduct::Returns => "multiply L by τ",
            MatrixProduct::Closure => "close M",
            MatrixProduct::Exits => "multiply M by R",
        };
        let view = StateView::new(phase)
            .with_state("k", &self.automaton.states()[k])
            .with_legend(&TABLES_LEGEND)
            .with_legend(&LEGEND);
        match sweep {
            ProductSweep::Rewind => view.with("sweep", "rewind"),
            ProductSweep::Flag { column, .. } => {
                view.with("sweep", "flag rows").with("column", column)
            }
            ProductSweep::Seek => view.with("sweep", "seek a pending cell"),
            ProductSweep::Count { offset } => {
                view.with("sweep", "count columns").with("offset", offset)
            }
            ProductSweep::Set { offset } => {
                view.with("sweep", "set the column").with("offset", offset)
            }
        }
    }

    fn tracks(cell: LeanUpdateCell) -> Tracks {
        let place = match cell.place {
            PlaceInTables::Other => "",
            PlaceInTables::First => "[",
            PlaceInTables::Diagonal => "\\",
            PlaceInTables::Last => "]",
        };
        vec![
            track(TABLES_TRACK, u8::from(cell.tables)),
            track("M", u8::from(cell.m)),
            track("L", u8::from(cell.l)),
            track("R", u8::from(cell.r)),
            track("flagged", u8::from(cell.flagged)),
            track("pending", u8::from(cell.pending)),
            track("place", place),
        ]
    }
}
