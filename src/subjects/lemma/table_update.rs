//! Lemma 3 on trial: from the tables (γ, τ) of z, the update must leave those of zσ.
//!
//! It is tried in two settings. On its own it gets any moves and any tables, whether or not some
//! prefix has them. Inside Theorem 1's window it gets a whole automaton, and after each letter the
//! window must hold the tables of the prefix read.

use std::marker::PhantomData;
use std::ops::Range;

use itertools::Itertools;

use crate::cases::generate::exhaustive::{self, AutomatonSpace};
use crate::cases::generate::words::DrawnWords;
use crate::cases::generate::{Boundary, Choices, CostlyCase, Drawn, costly, lemmas};
use crate::cases::shrink::{self, SmallerCases};
use crate::check::{
    Builder, Draw, Enumeration, EnumerationSize, Expectation, Failure, Input, InputOrigin,
    Reference, UnsupportedRequest, draw_automaton, words_for_automaton, wrong_output,
};
use crate::construction::{
    BuildError, Built, CostModel, DeclaredBounds, Profile, UpdateCost, WindowCostFormulas,
};
use crate::model::{
    Automaton, Case, Claims, Direction, Document, Draft, Execution, Kind, Letter, Run, Scanned,
    Symbol, Transition, Word, must_stop,
};
use crate::oracle;
use crate::paper::lemma3_update::{StandaloneUpdate, TableUpdater};
use crate::paper::theorem1_window::{self, WindowMachine};
use crate::paper::{N, Poly};

/// The one letter of an automaton that holds only moves.
const SIGMA: Scanned = Scanned::Letter(0);

pub(crate) struct TableUpdate<U> {
    name: &'static str,
    source: &'static str,
    update: PhantomData<fn() -> U>,
}

impl<U> TableUpdate<U> {
    pub fn new(name: &'static str, source: &'static str) -> Self {
        TableUpdate { name, source, update: PhantomData }
    }
}

#[derive(Clone)]
pub(crate) enum TableUpdateInput {
    /// The moves on σ. The words are tables, as bits.
    Alone(Automaton),
    InWindow(Automaton),
}

impl Input for TableUpdateInput {
    fn to_document(&self) -> Document {
        match self {
            TableUpdateInput::Alone(moves) => Document::Moves(moves.clone()),
            TableUpdateInput::InWindow(automaton) => Document::Automaton(automaton.clone()),
        }
    }

    fn from_document(document: &Document) -> Option<Self> {
        match document {
            Document::Moves(moves) => Some(TableUpdateInput::Alone(moves.clone())),
            other => other.as_automaton().cloned().map(TableUpdateInput::InWindow),
        }
    }

    fn smaller(case: &Case<Self>, pass: usize) -> Option<SmallerCases<Self>> {
        let (TableUpdateInput::Alone(automaton) | TableUpdateInput::InWindow(automaton)) =
            &case.input;
        let plain = Case { input: automaton.clone(), word: case.word.clone() };
        let (edits, setting): (_, fn(Automaton) -> TableUpdateInput) = match case.input {
            TableUpdateInput::Alone(_) if pass > 0 => return None,
            TableUpdateInput::Alone(_) => (shrink::moves::smaller(&plain), TableUpdateInput::Alone),
            TableUpdateInput::InWindow(_) => {
                (Automaton::smaller(&plain, pass)?, TableUpdateInput::InWindow)
            }
        };
        Some(Box::new(edits.map(move |edit| edit.map(setting))))
    }
}

impl<U: UpdateCost> Builder for TableUpdate<U> {
    type Input = TableUpdateInput;

    fn profile(&self) -> Profile {
        Profile {
            source: self.source,
            gives: "DHM that updates γ and τ",
            kind: Some(Kind::TwoWay),
            inputs: 100,
            boundary_states: 17,
            declared: Some(Box::new(DeclaredBounds::new(StandaloneUpdate::<U>::size(), U::STATED))),
            ..Profile::of_lemma(self.name, "a 2NFA")
        }
    }

    fn takes(&self, setting: &TableUpdateInput) -> bool {
        match setting {
            TableUpdateInput::Alone(moves) => moves.is_two_way() && moves.letters() == 1,
            TableUpdateInput::InWindow(_) => true,
        }
    }

    /// One input in three, and each at a boundary, is a whole automaton.
    fn draw(&self, draw: &mut Draw) -> Drawn<TableUpdateInput> {
        let wants_an_automaton = draw.origin == InputOrigin::Uniform
            || draw.min_letters > 1
            || draw.boundary.is_some_and(|boundary| !matches!(boundary, Boundary::Length(_)));
        if wants_an_automaton || draw.choices.one_in(3) {
            let Drawn { input, witnesses } = draw_automaton(draw);
            return Drawn { input: TableUpdateInput::InWindow(input), witnesses };
        }
        Drawn::new(TableUpdateInput::Alone(lemmas::moves(draw.choices, draw.states)))
    }

    fn words(
        &self,
        drawn: &Drawn<TableUpdateInput>,
        draw: &mut Draw,
        claims: Claims,
    ) -> DrawnWords {
        match &drawn.input {
            TableUpdateInput::Alone(moves) if draw.origin == InputOrigin::Enumerated => {
                DrawnWords {
                    is_exhaustive: true,
                    ..DrawnWords::new(exhaustive::all_tables(moves.n()))
                }
            }
            TableUpdateInput::Alone(moves) => {
                DrawnWords::new((0..32).map(|_| lemmas::tables(draw.choices, moves.n())).collect())
            }
            TableUpdateInput::InWindow(automaton) => {
                let whole = Drawn { input: automaton.clone(), witnesses: drawn.witnesses.clone() };
                let long = words_for_automaton(&whole, draw, claims);
                // Every prefix is checked, which is quadratic.
                let prefixes = |words: &[Word]| {
                    words.iter().map(|word| word[..word.len().min(10)].to_vec()).unique().collect()
                };
                DrawnWords {
                    others: prefixes(&long.others),
                    needed: prefixes(&long.needed),
                    ..long
                }
            }
        }
    }

    /// Each letter is checked on the way, so a short word says as much as a long one.
    fn needed_lengths(&self, setting: &TableUpdateInput, _: &Built) -> Vec<Range<usize>> {
        matches!(setting, TableUpdateInput::InWindow(_)).then_some(2..3).into_iter().collect()
    }

    fn enumerate(
        &self,
        extent: EnumerationSize,
    ) -> Result<Enumeration<TableUpdateInput>, UnsupportedRequest> {
        let space = AutomatonSpace::of_moves(extent.states).ok_or(UnsupportedRequest::TooMany)?;
        Ok(Enumeration::new(space.len(), move |number| TableUpdateInput::Alone(space.nth(number))))
    }

    fn build(&self, setting: &TableUpdateInput) -> Result<Built, BuildError> {
        Ok(match setting {
            TableUpdateInput::Alone(moves) => {
                let claims = StandaloneUpdate::<U>::size().claims(moves.n(), 0);
                let claims = Claims { blank_cells: Some(0), ..claims };
                let built = Built::new(StandaloneUpdate::<U>::new(moves), claims);
                Built { cost: Some(CostModel::default()), ..built }
            }
            TableUpdateInput::InWindow(automaton) => {
                let n = automaton.n();
                let claims = theorem1_window::size::<U>(N).claims(n, automaton.letters());
                let blank_cells = Some((n * n + n + 1) as u64);
                let built = Built::new(
                    WindowMachine::<U>::new(automaton),
                    Claims { blank_cells, ..claims },
                );
                let cost = Some(WindowCostFormulas::of_tables::<U>(Poly::ZERO).model(automaton));
                Built { cost, is_enclosing_machine: true, ..built }
            }
        })
    }

    fn reference(&self, setting: &TableUpdateInput) -> Box<dyn Reference> {
        match setting {
            TableUpdateInput::Alone(moves) => Box::new(NextTablesReference(moves.clone())),
            TableUpdateInput::InWindow(automaton) => Box::new(PrefixTablesReference {
                automaton: automaton.to_two_way(),
                window: WindowMachine::<U>::new(automaton),
            }),
        }
    }

    /// The update alone, with the automaton's moves on one symbol: by default its first letter.
    fn input_to_show(
        &self,
        setting: TableUpdateInput,
        symbol: Option<&str>,
    ) -> Result<TableUpdateInput, UnsupportedRequest> {
        let TableUpdateInput::InWindow(automaton) = setting else { return Ok(setting) };
        let automaton = automaton.to_two_way();
        let symbol = symbol.map(|name| if name == "-|" { "⊣" } else { name });
        let sigma = Scanned::all(automaton.letters())
            .skip(1)
            .find(|read| symbol.is_none_or(|name| read.name(automaton.alphabet()) == name))
            .ok_or(UnsupportedRequest::UnknownSymbol)?;
        let on_sigma = automaton.transitions().iter().filter(|t| t.read == sigma);
        let transitions = on_sigma.map(|&t| Transition { read: SIGMA, ..t }).collect();
        Ok(TableUpdateInput::Alone(
            Draft { transitions, ..Draft::new(true, automaton.n(), 1) }.finish(),
        ))
    }

    fn costly_families(&self, n: usize) -> Vec<CostlyCase<TableUpdateInput>> {
        let alone = |CostlyCase { family, case }: CostlyCase<_>| CostlyCase {
            family,
            case: case.map(TableUpdateInput::Alone),
        };
        costly::moves(n).into_iter().map(alone).collect()
    }

    /// Flips a left move or a bit of τ, whose gaps make the closure take more passes.
    fn next_costly_case(
        &self,
        n: usize,
        from: Option<Case<TableUpdateInput>>,
        choices: &mut dyn Choices,
    ) -> Option<Case<TableUpdateInput>> {
        let Some(Case { input: TableUpdateInput::Alone(moves), mut word }) = from else {
            return None;
        };
        let (mut draft, from, to) = (moves.draft(), choices.below(n), choices.below(n));
        if choices.one_in(2) {
            draft.flip(Transition { from, read: SIGMA, direction: Direction::Left, to });
        } else {
            word[n + from * n + to] ^= 1;
        }
        Some(Case { input: TableUpdateInput::Alone(draft.finish()), word })
    }
}

fn bits(tables: Vec<bool>) -> Word {
    tables.into_iter().map(Letter::from).collect()
}

/// The tables of zσ, by graph search.
struct NextTablesReference(Automaton);

impl Reference for NextTablesReference {
    fn expect(&mut self, word: &[Letter], _: &Run, claims: Claims, _: u64) -> Expectation {
        let tables: Vec<_> = word.iter().map(|&bit| bit == 1).collect();
        let output = Some(bits(oracle::tables_after(&self.0, &tables, SIGMA)));
        Expectation { output, ..Expectation::new(claims).with_verdict(true) }
    }
}

/// The tables of each prefix, by graph search.
struct PrefixTablesReference<U> {
    automaton: Automaton,
    window: WindowMachine<U>,
}

impl<U: TableUpdater> Reference for PrefixTablesReference<U> {
    /// The visits here are Theorem 1's, so they are kept out of the lemma's own growth.
    fn expect(&mut self, word: &[Letter], run: &Run, claims: Claims, steps: u64) -> Expectation {
        Expectation {
            counts_toward_declared_bound: false,
            ..self.automaton.expect(word, run, claims, steps)
        }
    }

    fn returns_needed(&self, word: &[Letter]) -> usize {
        self.automaton.returns_needed(word)
    }

    fn audit(&mut self, word: &[Letter]) -> Option<Failure> {
        let mut execution = Execution::new(&self.window, word);
        (1..=word.len()).take_while(|_| !must_stop()).find_map(|read| {
            while execution.position() <= read as i64 && execution.step().is_some() {
                if execution.steps.is_multiple_of(1 << 16) && must_stop() {
                    return None;
                }
            }
            let expected = bits(oracle::tables_of_prefix(&self.automaton, &word[..read]));
            let bit = |back: usize| match execution.symbol(read as i64 - back as i64) {
                Symbol::Work(cell) => Symbol::Input(U::bit(cell).into()),
                _ => Symbol::<()>::Blank,
            };
            let window = (0..expected.len()).rev().map(bit);
            wrong_output(&format!("after {read} letters the tables"), &expected, window)
        })
    }
}
