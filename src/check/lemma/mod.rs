//! The lemmas as subjects of their own: the machine that each builds, and what it must do.

mod wrapped;

use super::property::{self, Expectation, Failure};
use crate::automaton::{Automaton, Letter, Scanned, Word};
use crate::case::Input;
use crate::construction::lemma1_counter::Counted;
use crate::construction::lemma2_fold::{self, Fold, Style};
use crate::construction::lemma3_update::{Lean, Paper, Standalone, Update};
use crate::construction::theorem1_window::Window;
use crate::construction::{Built, Poly, Size, Stated};
use crate::machine::{Claims, Execution, Machine, Symbol, Table};
use crate::oracle;
pub(super) use wrapped::Wrapped;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lemma {
    VisitCounter,
    TapeFold,
    TableUpdate,
    TableUpdateLean,
    TapeFoldUntagged,
}

impl Lemma {
    pub const ALL: [Lemma; 5] = [
        Lemma::VisitCounter,
        Lemma::TapeFold,
        Lemma::TableUpdate,
        Lemma::TableUpdateLean,
        Lemma::TapeFoldUntagged,
    ];

    fn about(self) -> [&'static str; 3] {
        match self {
            Lemma::VisitCounter => ["visit-counter", "Lemma 1", "wrDTM"],
            Lemma::TapeFold => ["tape-fold", "Lemma 2", "wrDHM, right for m ≥ C"],
            Lemma::TableUpdate => ["table-update", "Lemma 3", "DHM that updates γ and τ"],
            Lemma::TableUpdateLean => {
                ["table-update-lean", "Lemma 3, lean", "DHM that updates γ and τ"]
            }
            Lemma::TapeFoldUntagged => {
                ["tape-fold-untagged", "Lemma 2, as printed", "wrDHM, right for m ≥ C"]
            }
        }
    }

    pub fn name(self) -> &'static str {
        self.about()[0]
    }

    pub fn source(self) -> &'static str {
        self.about()[1]
    }

    pub fn gives(self) -> &'static str {
        self.about()[2]
    }

    /// Its declared and stated bounds, where they are functions of n.
    pub fn bounds(self) -> Option<(Size, Stated)> {
        match self {
            Lemma::TableUpdate => Some((Standalone::<Paper>::size(), Paper::STATED)),
            Lemma::TableUpdateLean => Some((Standalone::<Lean>::size(), Lean::STATED)),
            _ => None,
        }
    }

    pub fn takes_automata(self) -> bool {
        matches!(self, Lemma::TableUpdate | Lemma::TableUpdateLean)
    }

    pub(super) fn takes(self, input: &Input) -> bool {
        match input {
            Input::Automaton(_) => self.takes_automata(),
            Input::Moves(moves) => {
                self.takes_automata() && moves.is_two_way() && moves.letters() == 1
            }
            Input::Machine(table) if self == Lemma::VisitCounter => table.claims().visits.is_some(),
            Input::Machine(table) => !self.takes_automata() && !table.end_marked(),
        }
    }

    /// For an input that it takes. Given a whole automaton, Lemma 3 runs inside Theorem 1's window.
    pub(super) fn build(self, input: &Input) -> Built {
        match (self, input) {
            (Lemma::VisitCounter, Input::Machine(table)) => counted(table),
            (Lemma::TapeFold, Input::Machine(table)) => folded(table, Style::Tagged),
            (_, Input::Machine(table)) => folded(table, Style::Untagged),
            (Lemma::TableUpdate, Input::Moves(moves)) => standalone::<Paper>(moves),
            (_, Input::Moves(moves)) => standalone::<Lean>(moves),
            (Lemma::TableUpdate, Input::Automaton(automaton)) => {
                Built::new(Window::<Paper>::new(automaton), Claims::default())
            }
            (_, Input::Automaton(automaton)) => {
                Built::new(Window::<Lean>::new(automaton), Claims::default())
            }
        }
    }

    /// Whether, after each letter of a run of Theorem 1, the window holds the tables that graph
    /// search gives for the prefix read.
    pub(super) fn on_prefixes(self, automaton: &Automaton, word: &[Letter]) -> Option<Failure> {
        let automaton = &automaton.to_two_way();
        if self == Lemma::TableUpdate {
            on_prefixes::<Paper>(automaton, word)
        } else {
            on_prefixes::<Lean>(automaton, word)
        }
    }
}

fn sized(size: Size, n: usize, letters: usize) -> Claims {
    let [states, symbols] = [size.states, size.symbols].map(|poly| Some(poly.at(n, letters)));
    Claims { states, symbols, blank_cells: Some(0), ..Claims::default() }
}

fn counted(table: &Table) -> Built {
    let (parts, k) = (table.parts(), table.claims().visits.unwrap_or(0));
    let claims = Claims {
        weight_reducing: true,
        states: Some(parts.states.len() as u64),
        symbols: Some(k.saturating_mul((parts.work.len() + parts.alphabet.len()) as u64)),
        // A marker has no counter. It can be one visit ahead of its neighbour, and on ε it has none.
        visits: Some(k.saturating_add(table.end_marked().into())),
        short_words: table.end_marked().then_some((1, u64::MAX)),
        ..Claims::default()
    };
    Built::new(Counted::new(table.clone(), k), claims)
}

fn folded(table: &Table, style: Style) -> Built {
    let [states, symbols] = [&table.parts().states, &table.parts().work]
        .map(|names| Poly::constant(names.len() as u64));
    let size = lemma2_fold::size(Size { states, symbols, visits: Poly::ZERO });
    let claims = Claims {
        weight_reducing: table.reduces_weight(),
        ..sized(size, 1, table.alphabet().len())
    };
    Built::new(Fold::new(table.clone(), style), claims)
}

fn standalone<U: Update>(moves: &Automaton) -> Built {
    let size = Standalone::<U>::size();
    // One σ, where the bounds allow for Σ ∪ {⊣}.
    let claims = Claims { visits: Some(size.visits.at(moves.n(), 0)), ..sized(size, moves.n(), 0) };
    Built::new(Standalone::<U>::new(moves), claims)
}

fn on_prefixes<U: Update>(automaton: &Automaton, word: &[Letter]) -> Option<Failure> {
    let machine = Window::<U>::new(automaton);
    let mut execution = Execution::new(&machine, word);
    (1..=word.len()).find_map(|read| {
        while execution.position() <= read as i64 && execution.step().is_some() {}
        let expected = bits(oracle::tables_of_prefix(automaton, &word[..read]));
        let window = (0..expected.len() as i64).rev().map(|back| {
            match execution.symbol(read as i64 - back) {
                Symbol::Work(cell) => Symbol::Input(U::bit(cell).into()),
                _ => Symbol::<()>::Blank,
            }
        });
        property::on_output(&format!("after {read} letters the tables"), &expected, window)
    })
}

fn bits(tables: Vec<bool>) -> Word {
    tables.into_iter().map(Letter::from).collect()
}

/// Lemma 3 leaves the tables of zσ.
pub(super) fn expect_tables(moves: &Automaton, word: &[Letter], claims: Claims) -> Expectation {
    let tables: Vec<_> = word.iter().map(|&bit| bit == 1).collect();
    let output = bits(oracle::tables_after(moves, &tables, Scanned::Letter(0)));
    Expectation { verdict: Some(true), output: Some(output), ..Expectation::of(claims) }
}
