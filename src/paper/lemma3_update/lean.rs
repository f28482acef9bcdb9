//! A table update with O(n) states and O(n²) visits. It is not in the paper.
//!
//! With L and R the matrices of left and right moves on σ, the update is three Boolean products,
//! each of the form Z ∪= Y·X. The control knows the product, the index k that it sums over, and a
//! counter modulo n. All else, σ's moves included, is on the tape. `docs/paper.md` has the argument.

use std::mem::discriminant;

use super::{Layout, TABLES, Update};
use crate::model::{self, Automaton, Direction, Scanned, StateView, Tracks, track};
use crate::paper::bounds::{Poly, Size, Stated};

pub(crate) struct Lean {
    automaton: Automaton,
    layout: Layout,
}

/// One entry of each matrix, and the flags that replace a position in the control. It is aligned so
/// that a step copies it in one piece.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(align(8))]
pub(crate) struct Cell {
    place: Place,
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
enum Place {
    #[default]
    Other,
    First,
    Diagonal,
    /// It is on the diagonal too.
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Product {
    /// M ∪= L·τ, where M starts as the identity with γ as one more row.
    Returns,
    /// M ∪= M·M in place, which is Warshall's closure.
    Closure,
    /// (γ, τ) = M·R.
    Exits,
}

impl Product {
    fn x(self, cell: Cell) -> bool {
        match self {
            Product::Returns => cell.tables,
            Product::Closure => cell.m,
            Product::Exits => cell.r,
        }
    }

    fn y(self, cell: Cell) -> bool {
        if self == Product::Returns { cell.l } else { cell.m }
    }

    fn z(self, cell: &mut Cell) -> &mut bool {
        if self == Product::Exits { &mut cell.tables } else { &mut cell.m }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Control {
    Multiply(Round, Sweep),
    /// A sweep each way at the end. The second leaves nothing but the tables.
    Wipe(Direction),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Round {
    product: Product,
    k: usize,
}

/// The sweeps of one round, in order. The last three repeat for each pending column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sweep {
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
enum Then {
    Move(Direction, Control),
    /// Another sweep starts on the same cell, within the same step.
    Begin(Control),
    Done,
}

impl Lean {
    #[inline(always)]
    fn multiply(&self, round: Round, sweep: Sweep, cell: &mut Cell) -> Then {
        let Round { product, k } = round;
        let (first, last) = (cell.place == Place::First, cell.place == Place::Last);
        let begin = |sweep| Then::Begin(Control::Multiply(round, sweep));
        let go = |direction, sweep| Then::Move(direction, Control::Multiply(round, sweep));
        let flag = |direction, column| Sweep::Flag { direction, column, row: None };
        match sweep {
            Sweep::Rewind => {
                if (product, k) == (Product::Exits, 0) {
                    cell.tables = false;
                }
                if first { begin(flag(Direction::Right, 0)) } else { go(Direction::Left, sweep) }
            }
            Sweep::Flag { direction, column, row } => {
                let row = Self::flag(round, column, row, cell);
                let next = self.beside(column, direction);
                let same_row = next.abs_diff(column) == 1
                    && (next > column) == (direction == Direction::Right);
                match direction {
                    Direction::Right if last => begin(flag(Direction::Left, self.layout.n - 1)),
                    Direction::Left if first => begin(Sweep::Seek),
                    _ => go(
                        direction,
                        Sweep::Flag { direction, column: next, row: row.filter(|_| same_row) },
                    ),
                }
            }
            Sweep::Seek if cell.pending => {
                cell.pending = false;
                begin(Sweep::Count { offset: 0 })
            }
            Sweep::Seek if last => Then::Begin(self.after(round)),
            Sweep::Seek => go(Direction::Right, sweep),
            Sweep::Count { offset } if last => begin(Sweep::Set { offset }),
            Sweep::Count { offset } => {
                go(Direction::Right, Sweep::Count { offset: self.beside(offset, Direction::Right) })
            }
            Sweep::Set { offset } => {
                if offset == 0 && cell.flagged {
                    *product.z(cell) = true;
                }
                let onward = Sweep::Set { offset: self.beside(offset, Direction::Left) };
                if first { begin(Sweep::Seek) } else { go(Direction::Left, onward) }
            }
        }
    }

    fn flag(
        round: Round,
        column: usize,
        carried: Option<RowFacts>,
        cell: &mut Cell,
    ) -> Option<RowFacts> {
        let on_diagonal = matches!(cell.place, Place::Diagonal | Place::Last);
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

    fn after(&self, Round { product, k }: Round) -> Control {
        let round = match product {
            _ if k + 1 < self.layout.n => Round { product, k: k + 1 },
            Product::Returns => Round { product: Product::Closure, k: 0 },
            Product::Closure => Round { product: Product::Exits, k: 0 },
            Product::Exits => return Control::Wipe(Direction::Left),
        };
        Control::Multiply(round, Sweep::Rewind)
    }

    fn wipe(direction: Direction, cell: &mut Cell) -> Then {
        let place = cell.place;
        if direction == Direction::Right {
            *cell = Cell { tables: cell.tables, ..Cell::default() };
        }
        match (direction, place) {
            (Direction::Left, Place::First) => Then::Begin(Control::Wipe(Direction::Right)),
            (Direction::Right, Place::Last) => Then::Done,
            _ => Then::Move(direction, Control::Wipe(direction)),
        }
    }
}

impl Update for Lean {
    type State = Control;
    type Cell = Cell;

    const STATED: Stated = Stated::degrees(2, 0, 2);
    const TYPICAL_STEPS: u64 = 18;
    const BOUNDARY_STATES: [usize; 2] = [33, 17];
    const RESTS_ON: [&'static [&'static str]; 3] = [
        &["window-step-lean", "table-update-lean", "visit-counter"],
        &[
            "window-step-lean",
            "crease-step",
            "fold-step",
            "table-update-lean",
            "visit-counter",
            "tape-fold",
        ],
        &[
            "trie-step",
            "window-step-lean",
            "crease-step",
            "fold-step",
            "table-update-lean",
            "visit-counter",
            "tape-fold",
        ],
    ];

    fn new(automaton: Automaton) -> Self {
        Lean { layout: Layout { n: automaton.n() }, automaton }
    }

    /// There are 3n rounds. Each has one `Rewind`, two `Flag`s, a sweep each way for each of at
    /// most n columns, and a last `Seek`. Two more sweeps wipe. A cell has six bits and a place.
    fn size(n: Poly) -> Size {
        let sweeps = 2 * (5 * n) + 2 * n + 2;
        Size {
            states: 3 * n * sweeps + 2,
            symbols: Poly::constant(4 << 6),
            visits: 3 * n * (2 * n + 4) + 2,
        }
    }

    fn load(&self, sigma: Scanned, position: usize, bit: bool) -> Cell {
        let (row, column) = self.layout.row_and_column(position);
        let moves = |direction| {
            row.is_some_and(|row| self.automaton.has_transition(row, sigma, direction, column))
        };
        let place = match position {
            0 => Place::First,
            _ if position == self.layout.last() => Place::Last,
            _ if row == Some(column) => Place::Diagonal,
            _ => Place::Other,
        };
        let m = row.map_or(bit, |row| row == column);
        Cell {
            place,
            tables: bit,
            m,
            l: moves(Direction::Left),
            r: moves(Direction::Right),
            ..Cell::default()
        }
    }

    fn resting(bit: bool) -> Cell {
        Cell { tables: bit, ..Cell::default() }
    }

    fn bit(cell: Cell) -> bool {
        cell.tables
    }

    fn start(&self, _sigma: Scanned) -> Control {
        Control::Multiply(Round { product: Product::Returns, k: 0 }, Sweep::Rewind)
    }

    #[inline(always)]
    fn step(&self, mut control: Control, cell: &mut Cell) -> Option<(Direction, Control)> {
        loop {
            let then = match control {
                Control::Multiply(round, sweep) => self.multiply(round, sweep, cell),
                Control::Wipe(direction) => Self::wipe(direction, cell),
            };
            match then {
                Then::Move(direction, next) => return Some((direction, next)),
                Then::Begin(next) => control = next,
                Then::Done => return None,
            }
        }
    }

    fn phase(control: Control) -> u64 {
        match control {
            Control::Multiply(round, sweep) => model::phase((round.product, discriminant(&sweep))),
            Control::Wipe(direction) => model::phase(direction),
        }
    }

    fn state_view(&self, control: Control) -> StateView {
        let Control::Multiply(Round { product, k }, sweep) = control else {
            return StateView::new("wipe the tracks");
        };
        let phase = match product {
            Product::Returns => "multiply L by τ",
            Product::Closure => "close M",
            Product::Exits => "multiply M by R",
        };
        let view = StateView::new(phase).with_state("k", &self.automaton.states()[k]);
        match sweep {
            Sweep::Rewind => view.with("sweep", "rewind"),
            Sweep::Flag { column, .. } => view.with("sweep", "flag rows").with("column", column),
            Sweep::Seek => view.with("sweep", "seek a pending cell"),
            Sweep::Count { offset } => view.with("sweep", "count columns").with("offset", offset),
            Sweep::Set { offset } => view.with("sweep", "set the column").with("offset", offset),
        }
    }

    fn tracks(cell: Cell) -> Tracks {
        let Cell { place, tables, m, l, r, flagged, pending } = cell;
        let place = match place {
            Place::Other => "",
            Place::First => "[",
            Place::Diagonal => "\\",
            Place::Last => "]",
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
