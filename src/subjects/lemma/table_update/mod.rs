//! Tests Lemma 3: from the tables (γ, τ) of a prefix z, the update must leave those of zσ.
//!
//! The update is tested in two settings, which are the two variants of [`TableUpdateInput`].
//!
//! - *Alone*, it is the lemma's own machine for one symbol σ. It gets any *moves* on σ, as a 2NFA
//!   whose only letter is σ, and any tables, even tables that no prefix has. The tables are the
//!   machine's input word, as the n bits of γ followed by the n² bits of τ, row by row.
//! - *In the window*, it runs inside Theorem 1's machine, which keeps the tables in a window of
//!   n + n² cells that slides along the word. It gets a whole automaton and an ordinary word. After
//!   each letter, the window must hold the tables of the prefix read so far.
//!
//! This file draws the inputs and builds the machines. [`input`] stores and shrinks the inputs, and
//! [`mod@reference`] says what the machines are compared with.

mod input;
mod reference;

use std::marker::PhantomData;
use std::ops::Range;

use itertools::Itertools;

use crate::cases::generate::exhaustive::{self, AutomatonSpace};
use crate::cases::generate::words::DrawnWords;
use crate::cases::generate::{Boundary, Choices, CostlyCase, Drawn, costly, lemmas};
use crate::check::{
    Builder, Draw, Enumeration, EnumerationSize, InputOrigin, Reference, UnsupportedRequest,
    draw_automaton, words_for_automaton,
};
use crate::construction::{
    BuildError, Built, CostModel, DeclaredBounds, Profile, UpdateCost, WindowCostFormulas,
};
use crate::model::{Automaton, Case, Claims, Direction, Draft, Kind, Scanned, Transition, Word};
use crate::paper::lemma3_update::StandaloneUpdate;
use crate::paper::theorem1_window::{self, WindowMachine};
use crate::paper::{N, Poly};
use input::TableUpdateInput;
use reference::{NextTablesReference, ONLY_LETTER, PrefixTablesReference};

/// How many pairs (γ, τ) are drawn for each set of moves, when Lemma 3's update is checked alone.
const TABLES_PER_INPUT: usize = 32;

/// For the update in the window: words are cut to this many letters. The oracle works out the
/// tables of every prefix, which takes time quadratic in the word's length.
const MAX_WORD_LENGTH: usize = 10;

/// For the update in the window: the search requires an accepted and a rejected word of just this
/// length. The tables are compared after each letter, so a short word says as much as a long one.
const NEEDED_WORD_LENGTH: usize = 2;

/// The most states of the few large automata that a default search draws. It is just past a power
/// of two, to catch a number or a set that is kept in too few bits.
const STATES_OF_A_LARGE_INPUT: usize = 17;

/// How many inputs a search draws, unless it is told otherwise.
const DEFAULT_INPUT_COUNT: u64 = 100;

/// The subject that tests `U`, which is one of the [updates](crate::paper::lemma3_update).
pub(crate) struct TableUpdate<U> {
    /// The subject's name, such as `table-update`.
    name: &'static str,
    /// Its place in the paper, such as `Lemma 3`.
    source: &'static str,
    update: PhantomData<fn() -> U>,
}

impl<U: UpdateCost> TableUpdate<U> {
    pub fn new(name: &'static str, source: &'static str) -> Self {
        TableUpdate { name, source, update: PhantomData }
    }

    /// The lemma's own machine, for the `moves` on σ.
    fn build_alone(moves: &Automaton) -> Built {
        // There is just one σ, so the size does not depend on an alphabet.
        let letters = 0;
        let size_claims = StandaloneUpdate::<U>::size().claims(moves.n(), letters);
        let claims = Claims { blank_cells: Some(0), ..size_claims };
        let built = Built::new(StandaloneUpdate::<U>::new(moves), claims);
        // Having a cost model, even an empty one, marks the claims as the paper's and not a user's.
        Built { cost: Some(CostModel::default()), ..built }
    }

    /// Theorem 1's machine for `automaton`, without Lemma 1's counters.
    fn build_in_window(automaton: &Automaton) -> Built {
        let n = automaton.n();
        // `size` gives polynomials in the variable `N`, and `claims` evaluates them.
        let size_claims = theorem1_window::size::<U>(N).claims(n, automaton.letters());
        // The window covers the most blanks on the empty word, where it lies on n² + n of them.
        // The machine also overwrites the blank that ends the word.
        let blank_cells = Some((n * n + n + 1) as u64);
        let built =
            Built::new(WindowMachine::<U>::new(automaton), Claims { blank_cells, ..size_claims });

        // The cost model predicts the steps of a run. Words of every length go through the window.
        let min_length = Poly::ZERO;
        let cost = WindowCostFormulas::of_tables::<U>(min_length).model(automaton);
        // The update is only a part of this machine, so a user's claims about the lemma do not
        // apply to the machine.
        Built { cost: Some(cost), is_enclosing_machine: true, ..built }
    }
}

impl<U: UpdateCost> Builder for TableUpdate<U> {
    type Input = TableUpdateInput;

    fn profile(&self) -> Profile {
        let takes = "a 2NFA";
        Profile {
            source: self.source,
            gives: "DHM that updates γ and τ",
            kind: Some(Kind::TwoWay),
            inputs: DEFAULT_INPUT_COUNT,
            boundary_states: STATES_OF_A_LARGE_INPUT,
            declared: Some(Box::new(DeclaredBounds::new(StandaloneUpdate::<U>::size(), U::STATED))),
            ..Profile::of_lemma(self.name, takes)
        }
    }

    fn takes(&self, input: &TableUpdateInput) -> bool {
        match input {
            TableUpdateInput::Alone(moves) => moves.is_two_way() && moves.letters() == 1,
            TableUpdateInput::InWindow(_) => true,
        }
    }

    /// Draws a whole automaton one time in three, and otherwise just the moves on σ.
    ///
    /// The result is always a whole automaton if `draw` asks for a uniformly random input, for
    /// several letters, or for an unusually large automaton. A [`Boundary`] says in which way an
    /// input is to be large. Each asks for a large automaton, except for `Length`, which only asks
    /// for long words.
    fn draw(&self, draw: &mut Draw) -> Drawn<TableUpdateInput> {
        let needs_an_automaton = draw.origin == InputOrigin::Uniform
            || draw.min_letters > 1
            || draw.boundary.is_some_and(|boundary| !matches!(boundary, Boundary::Length(_)));
        if needs_an_automaton || draw.choices.one_in(3) {
            let Drawn { input, witnesses } = draw_automaton(draw);
            return Drawn { input: TableUpdateInput::InWindow(input), witnesses };
        }
        Drawn::new(TableUpdateInput::Alone(lemmas::moves(draw.choices, draw.states)))
    }

    /// Draws tables for the update alone, and short words for the update in the window.
    fn words(
        &self,
        drawn: &Drawn<TableUpdateInput>,
        draw: &mut Draw,
        claims: Claims,
    ) -> DrawnWords {
        match &drawn.input {
            TableUpdateInput::Alone(moves) if draw.origin == InputOrigin::Enumerated => {
                let all_tables = exhaustive::all_tables(moves.n());
                DrawnWords { is_exhaustive: true, ..DrawnWords::new(all_tables) }
            }
            TableUpdateInput::Alone(moves) => {
                let tables = (0..TABLES_PER_INPUT).map(|_| lemmas::tables(draw.choices, moves.n()));
                DrawnWords::new(tables.collect())
            }
            TableUpdateInput::InWindow(automaton) => {
                let drawn = Drawn { input: automaton.clone(), witnesses: drawn.witnesses.clone() };
                let uncut = words_for_automaton(&drawn, draw, claims);
                DrawnWords {
                    others: cut_to_max_length(&uncut.others),
                    needed: cut_to_max_length(&uncut.needed),
                    ..uncut
                }
            }
        }
    }

    /// The ranges of lengths from each of which the search needs an accepted and a rejected word.
    /// Those are the `needed` words of a [`DrawnWords`], and are run before its `others`.
    fn needed_lengths(&self, input: &TableUpdateInput, _: &Built) -> Vec<Range<usize>> {
        match input {
            // The update alone accepts all tables, so there are no two verdicts to ask for.
            TableUpdateInput::Alone(_) => Vec::new(),
            TableUpdateInput::InWindow(_) => {
                let lengths = NEEDED_WORD_LENGTH..NEEDED_WORD_LENGTH + 1;
                vec![lengths]
            }
        }
    }

    /// Lists every set of moves on σ, for the update alone.
    fn enumerate(
        &self,
        size: EnumerationSize,
    ) -> Result<Enumeration<TableUpdateInput>, UnsupportedRequest> {
        let space = AutomatonSpace::of_moves(size.states).ok_or(UnsupportedRequest::TooMany)?;
        Ok(Enumeration::new(space.len(), move |number| TableUpdateInput::Alone(space.nth(number))))
    }

    fn build(&self, input: &TableUpdateInput) -> Result<Built, BuildError> {
        Ok(match input {
            TableUpdateInput::Alone(moves) => Self::build_alone(moves),
            TableUpdateInput::InWindow(automaton) => Self::build_in_window(automaton),
        })
    }

    fn reference(&self, input: &TableUpdateInput) -> Box<dyn Reference> {
        match input {
            TableUpdateInput::Alone(moves) => {
                Box::new(NextTablesReference { moves: moves.clone() })
            }
            TableUpdateInput::InWindow(automaton) => {
                Box::new(PrefixTablesReference::<U>::new(automaton))
            }
        }
    }

    /// Turns a whole automaton into its moves on `symbol`, so that `hennie run` and
    /// `hennie convert` show the update alone. The symbol is a letter or ⊣, and by default the
    /// first letter.
    fn input_to_show(
        &self,
        input: TableUpdateInput,
        symbol: Option<&str>,
    ) -> Result<TableUpdateInput, UnsupportedRequest> {
        let TableUpdateInput::InWindow(automaton) = input else { return Ok(input) };
        let automaton = automaton.to_two_way();
        let sigma = find_symbol(&automaton, symbol).ok_or(UnsupportedRequest::UnknownSymbol)?;
        Ok(TableUpdateInput::Alone(moves_on(&automaton, sigma)))
    }

    fn costly_families(&self, n: usize) -> Vec<CostlyCase<TableUpdateInput>> {
        let mut members = Vec::new();
        for CostlyCase { family, case } in costly::table_update_inputs(n) {
            members.push(CostlyCase { family, case: case.map(TableUpdateInput::Alone) });
        }
        members
    }

    /// Changes a case of the update alone, as one move of a climb towards the costliest case. It
    /// adds or removes one left move on σ, or flips one bit of τ. Those two relations decide how
    /// many passes the update takes to find, for each state p, the states in which the automaton
    /// can be back on σ after being there in p.
    fn next_costly_case(
        &self,
        previous: Case<TableUpdateInput>,
        choices: &mut dyn Choices,
    ) -> Option<Case<TableUpdateInput>> {
        let Case { input: TableUpdateInput::Alone(moves), word: mut tables } = previous else {
            return None;
        };
        let n = moves.n();
        let mut draft = moves.draft();
        let from = choices.below(n);
        let to = choices.below(n);
        if choices.one_in(2) {
            draft.toggle_transition(Transition {
                from,
                read: ONLY_LETTER,
                direction: Direction::Left,
                to,
            });
        } else {
            // τ follows the n bits of γ, row by row.
            let bit_of_tau = n + from * n + to;
            tables[bit_of_tau] ^= 1;
        }
        Some(Case { input: TableUpdateInput::Alone(draft.finish()), word: tables })
    }
}

/// Cuts each word to at most [`MAX_WORD_LENGTH`] letters, and drops the duplicates.
fn cut_to_max_length(words: &[Word]) -> Vec<Word> {
    words.iter().map(|word| word[..word.len().min(MAX_WORD_LENGTH)].to_vec()).unique().collect()
}

/// The letter or ⊣ that has this `name`. With no name, it is the first of those symbols.
fn find_symbol(automaton: &Automaton, name: Option<&str>) -> Option<Scanned> {
    // ⊢ comes first in the list of all symbols, and the lemma has no update for it.
    let mut candidates = Scanned::all(automaton.letters()).skip(1);
    let Some(name) = name else { return candidates.next() };
    // `-|` is the way to type ⊣ in ASCII.
    let name = if name == "-|" { "⊣" } else { name };
    candidates.find(|symbol| symbol.name(automaton.alphabet()) == name)
}

/// The moves of the 2NFA `automaton` on `symbol`, as a 2NFA whose one letter stands for σ.
fn moves_on(automaton: &Automaton, symbol: Scanned) -> Automaton {
    let transitions = automaton
        .transitions()
        .iter()
        .filter(|transition| transition.read == symbol)
        .map(|&transition| Transition { read: ONLY_LETTER, ..transition })
        .collect();
    let is_two_way = true;
    let letters = 1;
    Draft { transitions, ..Draft::new(is_two_way, automaton.n(), letters) }.finish()
}
