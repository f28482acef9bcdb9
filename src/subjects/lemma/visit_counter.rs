//! Lemma 1 on trial: for as long as a machine keeps to k visits, its counters change nothing.
//!
//! The input is a machine, and k is its claim of `visits`, which need not be true.

use crate::cases::generate::words::DrawnWords;
use crate::cases::generate::{Drawn, lemmas};
use crate::check::{Builder, Draw, Expectation, Reference};
use crate::construction::{BuildError, Built, Profile};
use crate::model::{Claims, Letter, Machine, Run, Runner, Table};
use crate::paper::lemma1_counter::Counted;

pub(crate) struct VisitCounter;

impl Builder for VisitCounter {
    type Input = Table;

    fn profile(&self) -> Profile {
        Profile {
            source: "Lemma 1",
            gives: "wrDTM",
            max_states: 4,
            inputs: 2_000,
            ..Profile::of_lemma("visit-counter", "a DTM that claims visits")
        }
    }

    fn takes(&self, table: &Table) -> bool {
        table.claims().visits.is_some()
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Table> {
        Drawn::new(lemmas::busy_machine(draw.choices, draw.states, true))
    }

    fn words(&self, drawn: &Drawn<Table>, draw: &mut Draw, _: Claims) -> DrawnWords {
        super::words_for_machine(&drawn.input, draw)
    }

    fn build(&self, table: &Table) -> Result<Built, BuildError> {
        let (parts, k) = (table.parts(), k_of(table));
        let claims = Claims {
            weight_reducing: true,
            states: Some(parts.states.len() as u64),
            symbols: Some(k.saturating_mul((parts.work.len() + parts.alphabet.len()) as u64)),
            // A marker has no counter. It can be one visit ahead of its neighbour, and on ε it has none.
            visits: Some(k.saturating_add(table.end_marked().into())),
            short_words: table.end_marked().then_some((1, u64::MAX)),
            ..Claims::default()
        };
        Ok(Built::new(Counted::new(table.clone(), k), claims))
    }

    fn reference(&self, table: &Table) -> Box<dyn Reference> {
        Box::new(UncountedReference { runner: Runner::new(table.clone()), k: k_of(table) })
    }
}

fn k_of(table: &Table) -> u64 {
    table.claims().visits.unwrap_or(0)
}

/// The wrapped machine, which the counted one must follow step for step.
struct UncountedReference {
    runner: Runner,
    k: u64,
}

impl Reference for UncountedReference {
    fn expect(&mut self, word: &[Letter], run: &Run, claims: Claims, _: u64) -> Expectation {
        let uncounted = self.runner.run(word, run.steps + 1);
        if uncounted.max_visits > self.k {
            return Expectation { halts: false, ..Expectation::new(claims) };
        }
        let blank_cells = uncounted.halted().then_some(uncounted.blank_cells);
        Expectation {
            halts: uncounted.halted(),
            verdict: uncounted.accepted(),
            steps: Some(uncounted.steps),
            ..Expectation::new(Claims { blank_cells, ..claims })
        }
    }
}
