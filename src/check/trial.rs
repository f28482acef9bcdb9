//! One machine on trial: its table once, then word after word.

use super::guard::guarded;
use super::lemma::{self, Wrapped};
use super::property::{self, Expectation, Failure, size, weight_reducing};
use super::{Lemma, Subject, broken_rule};
use crate::automaton::{Letter, Word};
use crate::case::Input;
use crate::construction::lemma1_counter::Counted;
use crate::construction::{BuildError, Built};
use crate::machine::{
    Allowance, Ending, Listing, Machine, Numbered, RowOf, Run, Runner, Symbol, Table, Watch,
};
use crate::oracle;

/// How much goes into the checks that are far slower than a run.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// How many entries of a computed table are listed.
    listing: usize,
    /// How many steps are repeated with Lemma 1's real counters, besides 1 in 128 of all steps.
    counted_steps: u64,
    /// Whether a run that is past its claims may be cut short.
    stops_early: bool,
}

impl Effort {
    pub const QUICK: Effort = Effort { listing: 1_000, counted_steps: 2_000, stops_early: true };
    pub const THOROUGH: Effort =
        Effort { listing: 200_000, counted_steps: 200_000, stops_early: true };
    pub const JUST_RUN: Effort = Effort { listing: 0, counted_steps: 0, stops_early: false };
}

/// Why there is no machine to try.
pub(crate) enum Refusal {
    Build(BuildError),
    Panic(Failure),
}

/// What one word showed.
#[derive(Default)]
pub(crate) struct Outcome {
    /// `None` after a panic.
    pub run: Option<Run>,
    /// The reference's verdict, if it has one, and whether the machine was held to it.
    pub verdict: Option<bool>,
    pub compared: bool,
    /// At most one for each property, in their order.
    pub failures: Vec<Failure>,
}

impl Outcome {
    /// Whether the case was checked to the end, or to a failure.
    pub fn is_decided(&self) -> bool {
        !self.failures.is_empty() || self.run.is_some_and(|run| run.ending != Ending::Unfinished)
    }

    pub fn steps(&self) -> u64 {
        self.run.map_or(0, |run| run.steps)
    }

    /// With the table's failures too. They explain more, so they come first.
    pub fn after(mut self, on_table: Vec<Failure>) -> Self {
        let on_word = std::mem::replace(&mut self.failures, on_table);
        self.add(on_word);
        self
    }

    fn add(&mut self, failures: impl IntoIterator<Item = Failure>) {
        self.failures.extend(failures);
        self.failures.sort_by_key(|failure| failure.property);
        self.failures.dedup_by_key(|failure| failure.property);
    }
}

/// The table and one word, from scratch.
pub(crate) fn judge(
    subject: Subject,
    input: &Input,
    word: &[Letter],
    effort: Effort,
    max_steps: u64,
) -> Result<Outcome, BuildError> {
    match Trial::open(subject, input, effort) {
        Ok(mut trial) => {
            let on_table = trial.table();
            Ok(trial.word(word, max_steps, &|| false).after(on_table))
        }
        Err(Refusal::Panic(failure)) => {
            Ok(Outcome { failures: vec![failure], ..Outcome::default() })
        }
        Err(Refusal::Build(error)) => Err(error),
    }
}

pub(crate) struct Trial {
    lemma: Option<Lemma>,
    input: Input,
    pub built: Built,
    runner: Runner,
    counted: Option<Counted<Numbered>>,
    wrapped: Option<Wrapped>,
    effort: Effort,
}

impl Trial {
    pub fn open(subject: Subject, input: &Input, effort: Effort) -> Result<Self, Refusal> {
        let open = || Ok(Trial::new(subject.build(input)?, input.clone(), subject.lemma(), effort));
        guarded(open).map_err(Refusal::Panic)?.map_err(Refusal::Build)
    }

    /// A listed machine, with nothing to agree with.
    pub fn alone(table: &Table, effort: Effort) -> Self {
        Trial::new(Built::listed(table.clone()), Input::Machine(table.clone()), None, effort)
    }

    fn new(built: Built, input: Input, lemma: Option<Lemma>, effort: Effort) -> Self {
        let wrapped = match (lemma, &input) {
            (Some(lemma), Input::Machine(table)) => Some(Wrapped::new(lemma, table)),
            _ => None,
        };
        let (runner, counted) = (Runner::of(built.machine.fresh()), built.counted());
        Trial { lemma, input, built, runner, counted, wrapped, effort }
    }

    /// How many states and working symbols the runs so far have met.
    pub fn met(&self) -> (usize, usize) {
        self.runner.machine().met()
    }

    /// Checks every row of a listed table, and as many as the effort allows of a computed one.
    pub fn table(&self) -> Vec<Failure> {
        guarded(|| self.check_table()).unwrap_or_else(|panic| vec![panic])
    }

    fn check_table(&self) -> Vec<Failure> {
        let (built, alphabet) = (&self.built, self.input.alphabet());
        if let Some(table) = &built.table {
            let mut failures =
                rules(table, table.rows(), built, self.bare_reduces_weight(), alphabet);
            failures.extend(property::determinism(table));
            failures.extend(size::on_counts(
                (table.parts().states.len(), table.parts().work.len()),
                &built.claims,
            ));
            return failures;
        }
        let list = |machine| Listing::closure(machine, alphabet.len(), self.effort.listing);
        let bare = list(&built.machine);
        let mut failures =
            rules(&bare.machine, &bare.rows, built, self.bare_reduces_weight(), alphabet);
        failures.extend(size::on_counts(bare.machine.met(), &built.claims));
        let copies = built.counters.map(|k| k.saturating_mul(bare.rows.len() as u64));
        if bare.complete && copies.is_some_and(|rows| rows <= self.effort.listing as u64) {
            let whole = list(&built.whole());
            failures.extend(rules(&whole.machine, &whole.rows, built, true, alphabet));
        }
        failures
    }

    fn bare_reduces_weight(&self) -> bool {
        self.built.claims.weight_reducing && self.built.counters.is_none()
    }

    /// Runs the machine on `word`, and holds it to the reference and to its claims.
    pub fn word(
        &mut self,
        word: &[Letter],
        max_steps: u64,
        cancelled: &dyn Fn() -> bool,
    ) -> Outcome {
        guarded(|| self.check_word(word, max_steps, cancelled))
            .unwrap_or_else(|panic| Outcome { failures: vec![panic], ..Outcome::default() })
    }

    /// What the last run left where the word was, if that is all letters.
    pub fn output(&self) -> Option<Word> {
        self.runner
            .output()
            .map(|symbol| if let Symbol::Input(letter) = symbol { Some(letter) } else { None })
            .collect()
    }

    fn check_word(
        &mut self,
        word: &[Letter],
        max_steps: u64,
        cancelled: &dyn Fn() -> bool,
    ) -> Outcome {
        let (claims, alphabet) = (self.built.claims, self.input.alphabet());
        let bare_claims = crate::Claims { weight_reducing: self.bare_reduces_weight(), ..claims };
        let mut outcome = Outcome::default();
        let claimed = Allowance {
            steps: max_steps,
            visits: claims.visits_on(word.len()),
            blank_cells: claims.blank_cells,
        };
        let allowance = if self.effort.stops_early { claimed } else { Allowance::steps(max_steps) };
        let inspect = &mut |machine: &Numbered, row| {
            if let Some(failure) = broken_rule(machine, &row, &bare_claims, alphabet) {
                outcome.add([failure]);
            }
        };
        let run = self.runner.run_watched(word, allowance, &mut Watch { inspect, cancelled });

        let expectation = match (&self.input, &mut self.wrapped) {
            (_, Some(wrapped)) => wrapped.expect(word, &run, claims, max_steps),
            (Input::Moves(moves), _) => lemma::expect_tables(moves, word, claims),
            (Input::Automaton(automaton), _) => {
                outcome.verdict = Some(oracle::accepts(automaton, word));
                Expectation {
                    verdict: outcome.verdict.filter(|_| word.len() >= claims.agrees_from),
                    ..Expectation::of(claims)
                }
            }
            (Input::Machine(_), None) => Expectation::of(claims),
        };
        outcome.run = Some(run);
        outcome.compared = expectation.verdict.is_some();
        outcome.verdict =
            outcome.verdict.or(expectation.verdict.filter(|_| expectation.output.is_none()));
        outcome.add(
            property::on_run(&run, word.len(), &expectation)
                .chain(size::on_counts(self.met(), &claims)),
        );
        if outcome.failures.is_empty() && matches!(run.ending, Ending::Accepted | Ending::Rejected)
        {
            outcome.add(self.after_halting(word, &run, &expectation));
        }
        outcome
    }

    fn after_halting(
        &mut self,
        word: &[Letter],
        run: &Run,
        expectation: &Expectation,
    ) -> Option<Failure> {
        if let Some(tables) = &expectation.output {
            return property::on_output("the tables", tables, self.runner.output());
        }
        if let (Some(lemma), Input::Automaton(automaton)) = (self.lemma, &self.input) {
            return lemma.on_prefixes(automaton, word);
        }
        let counted = self.counted.as_ref()?;
        self.effort.counted_steps += run.steps / 128;
        self.effort.counted_steps = self.effort.counted_steps.checked_sub(run.steps)?;
        weight_reducing::on_counted_run(counted, word, run, self.input.alphabet())
    }
}

/// The rules that `rows` break, one failure for each.
fn rules<M: Machine>(
    machine: &M,
    rows: &[RowOf<M>],
    built: &Built,
    weight_reducing: bool,
    alphabet: &[String],
) -> Vec<Failure> {
    let claims = crate::Claims { weight_reducing, ..built.claims };
    let mut found = Outcome::default();
    found.add(weight_reducing.then(|| weight_reducing::on_rows(machine, rows, alphabet)).flatten());
    rows.iter()
        .filter_map(|row| broken_rule(machine, row, &claims, alphabet))
        .for_each(|failure| found.add([failure]));
    found.failures
}
