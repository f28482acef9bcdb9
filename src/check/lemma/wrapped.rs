//! What Lemmas 1 and 2 must do, given what the machine that they wrap does.

use super::Lemma;
use crate::automaton::Letter;
use crate::check::property::Expectation;
use crate::generate::words::short_words;
use crate::machine::{Claims, Ending, Run, Runner, Table};

/// The machine that Lemma 1 or 2 wraps, as the reference.
pub(in crate::check) struct Wrapped {
    lemma: Lemma,
    table: Table,
    runner: Runner,
    halting_blanks: Option<u64>,
}

impl Wrapped {
    pub fn new(lemma: Lemma, table: &Table) -> Self {
        Wrapped {
            lemma,
            table: table.clone(),
            runner: Runner::new(table.clone()),
            halting_blanks: None,
        }
    }

    /// What the wrapper's `run` on `word` should have been.
    pub fn expect(
        &mut self,
        word: &[Letter],
        run: &Run,
        claims: Claims,
        max_steps: u64,
    ) -> Expectation {
        if self.lemma == Lemma::VisitCounter {
            self.expect_counted(word, run, claims)
        } else {
            self.expect_folded(word, claims, max_steps)
        }
    }

    /// For as long as the wrapped machine keeps to k visits, the counters change nothing.
    fn expect_counted(&mut self, word: &[Letter], run: &Run, claims: Claims) -> Expectation {
        let free = Expectation { halts: false, ..Expectation::of(claims) };
        let own = self.runner.run(word, run.steps + 1);
        if Some(own.max_visits) > self.table.claims().visits {
            return free;
        }
        let halts = matches!(own.ending, Ending::Accepted | Ending::Rejected);
        let claims = Claims { blank_cells: halts.then_some(own.blank_cells), ..claims };
        Expectation { claims, halts, verdict: own.accepted(), steps: Some(own.steps), output: None }
    }

    /// The fold is right if the wrapped machine halts on at most m blanks. If it never halts, the
    /// mended fold must not accept at all, and the paper's must not from m ≥ C on.
    fn expect_folded(&mut self, word: &[Letter], claims: Claims, max_steps: u64) -> Expectation {
        let own = self.runner.run(word, max_steps);
        let halted = matches!(own.ending, Ending::Accepted | Ending::Rejected);
        let m = word.len() as u64;
        // A machine may halt on one more blank than it overwrites. The paper's fold gets the
        // benefit of counting that one, so that it is refuted under either reading of "uses".
        let binding = match (self.lemma == Lemma::TapeFold, halted) {
            (true, true) => own.blank_cells <= m,
            (true, false) => true,
            (false, true) => own.blank_cells < m,
            (false, false) => claims.weight_reducing && self.halting_blanks() < m,
        };
        let visits = (halted && binding).then(|| 2 * own.max_visits + 1);
        let halts = claims.weight_reducing || (halted && binding);
        Expectation {
            halts,
            verdict: own.accepted().filter(|_| binding),
            ..Expectation::of(Claims { visits, ..claims })
        }
    }

    /// The lemma's C, as far as the halting runs on the first 500 words show it.
    fn halting_blanks(&mut self) -> u64 {
        *self.halting_blanks.get_or_insert_with(|| {
            let runs = short_words(self.table.alphabet().len(), 511)
                .into_iter()
                .map(|word| self.runner.run(&word, 100_000));
            runs.filter(|run| run.ending != Ending::NeverHalts)
                .map(|run| run.blank_cells)
                .max()
                .unwrap_or(0)
        })
    }
}
