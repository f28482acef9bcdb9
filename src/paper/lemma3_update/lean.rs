//! A table update with O(n) states and O(n²) visits. It is not in the paper.
//!
//! With L and R the matrices of left and right moves on σ, the update is three Boolean products,
//! each of the form Z ∪= Y·X. The control knows the product, the index k that it sums over, and a
//! counter modulo n. All else, σ's moves included, is on the tape. `docs/paper.md` has the argument.

use std::mem::discriminant;

use super::{TABLES, TableUpdater, TablesLayout};
use crate::model::{self, Automaton, Direction, Scanned, StateView, Tracks, track};
use crate::paper::polynomial::Poly;
use crate::paper::size_bounds::{SizeBounds, StatedDegrees};

pub(crate) struct LeanUpdate {
    automaton: Automaton,
    layout: TablesLayout,
}

/// One entry of each matrix, and the flags that replace a position in the control. It is aligned so
/// that a step copies it in one piece.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(align(8))]
pub(crate) struct LeanUpdateCell {
    place: PlaceInTables,
    /// γ and τ.
    tables: bool,
    m: bool,
    l: bool,
    r: bool,
    /// This cell's row i has `Y[i][k]`.
    flagged: bool,
    /// This is `X[k][j]`, it is set, and column j is still to do.
    pending: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum PlaceInTables {
    #[default]
    Other,
    First,
    Diagonal,
    /// It is on the diagonal too.
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum MatrixProduct {
    /// M ∪= L·τ, where M starts as the identity with γ as one more row.
    Returns,
    /// M ∪= M·M in place, which is Warshall's closure.
    Closure,
    /// (γ, τ) = M·R.
    Exits,
}

impl MatrixProduct {
    fn x(self, cell: LeanUpdateCell) -> bool {
        match self {
            MatrixProduct::Returns => cell.tables,
            MatrixProduct::Closure => cell.m,
            MatrixProduct::Exits => cell.r,
        }
    }

    fn y(self, cell: LeanUpdateCell) -> bool {
        if self == MatrixProduct::Returns { cell.l } else { cell.m }
    }

    fn z(self, cell: &mut LeanUpdateCell) -> &mut bool {
        if self == MatrixProduct::Exits { &mut cell.tables } else { &mut cell.m }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LeanUpdateState {
    Multiply(ProductRound, ProductSweep),
    /// A sweep each way at the end. The second leaves nothing but the tables.
    Wipe(Direction),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ProductRound {
    product: MatrixProduct,
    k: usize,
}

/// The sweeps of one round, in order. The last three repeat for each pending column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ProductSweep {
    Rewind,
    /// Once each way. From column k to the end of each row, it carries what column k said of that row.
    Flag {
        direction: Direction,
        column: usize,
        row: Option<RowFacts>,
    },
    Seek,
    /// On to the last cell, counting the columns since the pending one.
    Count {
        offset: usize,
    },
    /// Back to the first cell, setting Z in that column of the flagged rows.
    Set {
        offset: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RowFacts {
    has_y: bool,
    is_row_k: bool,
}

/// What a sweep does after its work on a cell.
enum SweepAction {
    Move(Direction, LeanUpdateState),
    /// Another sweep starts on the same cell, within the same step.
    Begin(LeanUpdateState),
    Done,
}

impl LeanUpdate {
    #[inline(always)]
    fn multiply(
        &self,
        round: ProductRound,
        sweep: ProductSweep,
        cell: &mut LeanUpdateCell,
    ) -> SweepAction {
        let ProductRound { product, k } = round;
        let (first, last) = (cell.place == PlaceInTables::First, cell.place == PlaceInTables::Last);
        let begin = |sweep| SweepAction::Begin(LeanUpdateState::Multiply(round, sweep));
        let go = |direction, sweep| {
            SweepAction::Move(direction, LeanUpdateState::Multiply(round, sweep))
        };
        let flag = |direction, column| ProductSweep::Flag { direction, column, row: None };
        match sweep {
            ProductSweep::Rewind => {
                if (product, k) == (MatrixProduct::Exits, 0) {
                    cell.tables = false;
                }
                if first { begin(flag(Direction::Right, 0)) } else { go(Direction::Left, sweep) }
            }
            ProductSweep::Flag { direction, column, row } => {
                let row = Self::flag(round, column, row, cell);
                let next = self.beside(column, direction);
                let same_row = next.abs_diff(column) == 1
                    && (next > column) == (direction == Direction::Right);
                match direction {
                    Direction::Right if last => begin(flag(Direction::Left, self.layout.n - 1)),
                    Direction::Left if first => begin(ProductSweep::Seek),
                    _ => go(
                        direction,
                        ProductSweep::Flag {
                            direction,
                            column: next,
                            row: row.filter(|_| same_row),
                        },
                    ),
                }
            }
            ProductSweep::Seek if cell.pending => {
                cell.pending = false;
                begin(ProductSweep::Count { offset: 0 })
            }
            ProductSweep::Seek if last => SweepAction::Begin(self.after(round)),
            ProductSweep::Seek => go(Direction::Right, sweep),
            ProductSweep::Count { offset } if last => begin(ProductSweep::Set { offset }),
            ProductSweep::Count { offset } => go(
                Direction::Right,
                ProductSweep::Count { offset: self.beside(offset, Direction::Right) },
            ),
            ProductSweep::Set { offset } => {
                if offset == 0 && cell.flagged {
                    *product.z(cell) = true;
                }
                let onward = ProductSweep::Set { offset: self.beside(offset, Direction::Left) };
                if first { begin(ProductSweep::Seek) } else { go(Direction::Left, onward) }
            }
        }
    }

    fn flag(
        round: ProductRound,
        column: usize,
        carried: Option<RowFacts>,
        cell: &mut LeanUpdateCell,
    ) -> Option<RowFacts> {
        let on_diagonal = matches!(cell.place, PlaceInTables::Diagonal | PlaceInTables::Last);
        let here = RowFacts { has_y: round.product.y(*cell), is_row_k: on_diagonal };
        let row = if column == round.k { here } else { carried? };
        cell.flagged = row.has_y;
        cell.pending = row.is_row_k && round.product.x(*cell);
        Some(row)
    }

    fn beside(&self, column: usize, direction: Direction) -> usize {
        let last = self.layout.n - 1;
        match direction {
            Direction::Left => column.checked_sub(1).unwrap_or(last),
            Direction::Right if column == last => 0,
            Direction::Right => column + 1,
        }
    }

    fn after(&self, ProductRound { product, k }: ProductRound) -> LeanUpdateState {
        let round = match product {
            _ if k + 1 < self.layout.n => ProductRound { product, k: k + 1 },
            MatrixProduct::Returns => ProductRound { product: MatrixProduct::Closure, k: 0 },
            MatrixProduct::Closure => ProductRound { product: MatrixProduct::Exits, k: 0 },
            MatrixProduct::Exits => return LeanUpdateState::Wipe(Direction::Left),
        };
        LeanUpdateState::Multiply(round, ProductSweep::Rewind)
    }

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

impl TableUpdater for LeanUpdate {
    type State = LeanUpdateState;
    type Cell = LeanUpdateCell;

    const STATED: StatedDegrees =
        StatedDegrees { states: Some(2), symbols: Some(0), visits: Some(2) };

    fn new(automaton: Automaton) -> Self {
        LeanUpdate { layout: TablesLayout { n: automaton.n() }, automaton }
    }

    /// There are 3n rounds. Each has one `Rewind`, two `Flag`s, a sweep each way for each of at
    /// most n columns, and a last `Seek`. Two more sweeps wipe. A cell has six bits and a place.
    fn size(n: Poly) -> SizeBounds {
        let sweeps = 2 * (5 * n) + 2 * n + 2;
        SizeBounds {
            states: 3 * n * sweeps + 2,
            symbols: Poly::constant(4 << 6),
            visits: 3 * n * (2 * n + 4) + 2,
        }
    }

    fn load(&self, sigma: Scanned, position: usize, bit: bool) -> LeanUpdateCell {
        let (row, column) = self.layout.row_and_column(position);
        let moves = |direction| {
            row.is_some_and(|row| self.automaton.has_transition(row, sigma, direction, column))
        };
        let place = match position {
            0 => PlaceInTables::First,
            _ if position == self.layout.last() => PlaceInTables::Last,
            _ if row == Some(column) => PlaceInTables::Diagonal,
            _ => PlaceInTables::Other,
        };
        let m = row.map_or(bit, |row| row == column);
        LeanUpdateCell {
            place,
            tables: bit,
            m,
            l: moves(Direction::Left),
            r: moves(Direction::Right),
            ..LeanUpdateCell::default()
        }
    }

    fn cell_between_updates(bit: bool) -> LeanUpdateCell {
        LeanUpdateCell { tables: bit, ..LeanUpdateCell::default() }
    }

    fn bit(cell: LeanUpdateCell) -> bool {
        cell.tables
    }

    fn start(&self, _sigma: Scanned) -> LeanUpdateState {
        LeanUpdateState::Multiply(
            ProductRound { product: MatrixProduct::Returns, k: 0 },
            ProductSweep::Rewind,
        )
    }

    #[inline(always)]
    fn step(
        &self,
        mut control: LeanUpdateState,
        cell: &mut LeanUpdateCell,
    ) -> Option<(Direction, LeanUpdateState)> {
        loop {
            let then = match control {
                LeanUpdateState::Multiply(round, sweep) => self.multiply(round, sweep, cell),
                LeanUpdateState::Wipe(direction) => Self::wipe(direction, cell),
            };
            match then {
                SweepAction::Move(direction, next) => return Some((direction, next)),
                SweepAction::Begin(next) => control = next,
                SweepAction::Done => return None,
            }
        }
    }

    fn phase(control: LeanUpdateState) -> u64 {
        match control {
            LeanUpdateState::Multiply(round, sweep) => {
                model::phase((round.product, discriminant(&sweep)))
            }
            LeanUpdateState::Wipe(direction) => model::phase(direction),
        }
    }

    fn state_view(&self, control: LeanUpdateState) -> StateView {
        let LeanUpdateState::Multiply(ProductRound { product, k }, sweep) = control else {
            return StateView::new("wipe the tracks");
        };
        let phase = match product {
            MatrixProduct::Returns => "multiply L by τ",
            MatrixProduct::Closure => "close M",
            MatrixProduct::Exits => "multiply M by R",
        };
        let view = StateView::new(phase).with_state("k", &self.automaton.states()[k]);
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
        let LeanUpdateCell { place, tables, m, l, r, flagged, pending } = cell;
        let place = match place {
            PlaceInTables::Other => "",
            PlaceInTables::First => "[",
            PlaceInTables::Diagonal => "\\",
            PlaceInTables::Last => "]",
        };
        let bits = [
            (TABLES, tables),
            ("M", m),
            ("L", l),
            ("R", r),
            ("flagged", flagged),
            ("pending", pending),
        ];
        bits.into_iter()
            .map(|(name, bit)| track(name, u8::from(bit)))
            .chain([track("place", place)])
            .collect()
    }
}
