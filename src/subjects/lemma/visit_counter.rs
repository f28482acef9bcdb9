//! Tests Lemma 1: a machine that visits no cell more than k times can be made weight-reducing.
//!
//! The construction under test is [`Counted`], which keeps on each cell a counter of the visits
//! that the cell has left. The input is a Turing machine, given as a [`Table`], and k is the bound
//! on visits that the table claims. That claim need not be true.
//!
//! The counted machine is compared with the input machine on each word. If the input machine keeps
//! to k visits there, the counters must change nothing: not the verdict, and not the number of
//! steps. On every word, the counted machine must keep to its own claims.

use crate::cases::generate::words::DrawnWords;
use crate::cases::generate::{Drawn, lemmas};
use crate::check::{Builder, Draw, Expectation, Reference};
use crate::construction::{BuildError, Built, Profile};
use crate::model::{Claims, Letter, Machine, Run, Runner, Table};
use crate::paper::lemma1_counter::Counted;

/// The subject `visit-counter`.
pub(crate) struct VisitCounter;

impl Builder for VisitCounter {
    type Input = Table;

    fn profile(&self) -> Profile {
        Profile {
            source: "Lemma 1",
            // "wrDTM" is short for weight-reducing deterministic Turing machine, which is what
            // Lemma 1 gives.
            gives: "wrDTM",
            // By default a search draws this many `inputs`, and the ordinary ones have at most
            // `max_states` states.
            max_states: 4,
            inputs: 2_000,
            ..Profile::of_lemma("visit-counter", "a DTM that claims visits")
        }
    }

    fn takes(&self, table: &Table) -> bool {
        table.claims().visits.is_some()
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Table> {
        // Most random machines halt at once, so `busy_machine` draws a few and picks the one that
        // does most on a short word. A machine for Lemma 1 claims a bound on its visits, and may
        // have end-markers.
        let for_lemma_1 = true;
        Drawn::new(lemmas::busy_machine(draw.choices, draw.states, for_lemma_1))
    }

    fn words(&self, drawn: &Drawn<Table>, draw: &mut Draw, _: Claims) -> DrawnWords {
        super::words_for_machine(&drawn.input, draw)
    }

    /// Adds the counters, and claims the lemma's bounds: the same states as the input machine, k
    /// copies of each of its letters and working symbols, and k visits to a cell.
    fn build(&self, table: &Table) -> Result<Built, BuildError> {
        let parts = table.parts();
        let k = claimed_visits(table);
        let symbols_to_copy = (parts.work.len() + parts.alphabet.len()) as u64;
        let mut claims = Claims {
            weight_reducing: true,
            states: Some(parts.states.len() as u64),
            symbols: Some(k.saturating_mul(symbols_to_copy)),
            visits: Some(k),
            ..Claims::default()
        };
        if table.end_marked() {
            // An end-marker has no counter, so only the counter of the cell beside it limits its
            // visits. The marker can get one visit more than that cell.
            claims.visits = Some(k.saturating_add(1));
            // On the empty word no cell has a counter, and the head can bounce between the markers
            // for ever. So that word gets no bound on visits.
            let shorter_than = 1;
            let max_visits = u64::MAX;
            claims.short_words = Some((shorter_than, max_visits));
        }
        Ok(Built::new(Counted::new(table.clone(), k), claims))
    }

    fn reference(&self, table: &Table) -> Box<dyn Reference> {
        let runner = Runner::new(table.clone());
        Box::new(UncountedReference { runner, k: claimed_visits(table) })
    }
}

/// The lemma's k: the most visits to one cell that `table` claims to make.
fn claimed_visits(table: &Table) -> u64 {
    table.claims().visits.unwrap_or(0)
}

/// The input machine without counters, which the counted machine must follow step for step.
struct UncountedReference {
    /// Runs the input machine.
    runner: Runner,
    /// The visits that the counters allow to each cell.
    k: u64,
}

impl Reference for UncountedReference {
    fn expect(
        &mut self,
        word: &[Letter],
        run: &Run,
        claims: Claims,
        _max_steps: u64,
    ) -> Expectation {
        // One step more than the counted machine's `run` is enough to show that it stopped early.
        let uncounted = self.runner.run(word, run.steps + 1);
        if uncounted.max_visits > self.k {
            // The lemma's hypothesis fails on this word, so the counted machine need not halt, and
            // may give either verdict. Only its claims are left to check.
            return Expectation { halts: false, ..Expectation::new(claims) };
        }

        // The lemma says that both machines use the same space.
        let blank_cells = if uncounted.halted() { Some(uncounted.blank_cells) } else { None };
        Expectation {
            halts: uncounted.halted(),
            verdict: uncounted.accepted(),
            steps: Some(uncounted.steps),
            ..Expectation::new(Claims { blank_cells, ..claims })
        }
    }
}
