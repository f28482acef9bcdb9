//! Checking input number i of one subject. The result is a pure function of the recipe and i.

use super::{Checked, Observation, Recipe, Source};
use crate::automaton::{Automaton, Kind, Word};
use crate::case::{Case, Input};
use crate::check::{
    Effort, Lemma, Outcome, Proof, ProofBudget, Refusal, Subject, Trial, prove_within,
};
use crate::construction::BuildError;
use crate::generate::exhaustive::{self, Space};
use crate::generate::words::Words;
use crate::generate::{self, Choices, Drawn, Seeded, lemmas, uniform};

/// One subject with its supply of inputs.
pub(crate) struct Task<'a> {
    pub subject: Subject<'a>,
    recipe: &'a Recipe,
    kind: Option<Kind>,
    given: Vec<Input>,
    space: Option<Space>,
}

impl<'a> Task<'a> {
    /// Every so many inputs, much more of the table is listed.
    const THOROUGH_EVERY: u64 = 64;
    const PROOF_MEMORY: usize = 64 << 20;

    /// The error says why the recipe has nothing for this subject.
    pub fn new(subject: Subject<'a>, recipe: &'a Recipe) -> Result<Self, String> {
        let name = subject.name();
        let kind = match (subject.kind(), recipe.kind) {
            (Some(Kind::TwoWay), Some(narrower)) => Some(narrower),
            (own, Some(other)) if own != Some(other) => {
                return Err(format!("{name} takes {}", subject.input_description()));
            }
            (own, _) => own,
        };
        let mut task = Task { subject, recipe, kind, given: Vec::new(), space: None };
        match &recipe.source {
            Source::Generated | Source::Uniform => {}
            Source::Given { automata, machines } => {
                let inputs = automata
                    .iter()
                    .cloned()
                    .map(Input::Automaton)
                    .chain(machines.iter().cloned().map(Input::Machine));
                task.given = inputs.filter(|input| subject.takes(input).is_ok()).collect();
                if task.given.is_empty() {
                    return Err(format!(
                        "{name} takes {}, and none was given",
                        subject.input_description()
                    ));
                }
            }
            Source::Exhaustive { letters } => task.space = Some(task.space_of(*letters)?),
        }
        Ok(task)
    }

    fn space_of(&self, letters: Option<usize>) -> Result<Space, String> {
        let name = self.subject.name();
        let n = self
            .recipe
            .states
            .or(self.recipe.max_states)
            .ok_or("--exhaustive needs a size: give --states")?;
        let space = match (
            self.subject,
            self.kind.ok_or_else(|| format!("{name} takes machines, which are not enumerated"))?,
        ) {
            (Subject::Lemma(_), _) => Space::of_moves(n),
            (_, Kind::Unary) if letters.is_some_and(|letters| letters != 1) => {
                return Err(format!("{name} is tried on one letter"));
            }
            (_, Kind::Unary) => Space::of_automata(Kind::Unary, n, 1),
            (_, kind) => Space::of_automata(kind, n, letters.unwrap_or(2)),
        };
        space.ok_or_else(|| format!("{name} has too many inputs of this size to go through"))
    }

    /// How many inputs there are to check, if the user asked for `wanted`. `None` is no end.
    pub fn total(&self, wanted: Option<u64>, open_ended: bool) -> Option<u64> {
        match (&self.space, self.given.len() as u64) {
            (Some(space), _) => Some(wanted.unwrap_or(u64::MAX).min(space.len())),
            (None, 0) => wanted.or((!open_ended).then(|| self.subject.defaults().1)),
            // A proof has nothing to add the second time round.
            (None, files) if self.proves() => Some(files),
            (None, files) => {
                wanted.map(|wanted| wanted.max(files)).or((!open_ended).then_some(files))
            }
        }
    }

    fn proves(&self) -> bool {
        (self.recipe.all_words || self.space.is_some())
            && !matches!(self.subject, Subject::Lemma(_))
    }

    /// Input number `index`, and the words that it was built around.
    fn input(&self, choices: &mut dyn Choices, index: u64) -> (Input, Vec<Word>) {
        let lemma = self.subject.lemma();
        if let Some(space) = &self.space {
            return (
                if lemma.is_some() { Input::Moves } else { Input::Automaton }(space.nth(index)),
                Vec::new(),
            );
        }
        if !self.given.is_empty() {
            return (self.given[(index % self.given.len() as u64) as usize].clone(), Vec::new());
        }
        let most = self.recipe.max_states.unwrap_or(self.subject.defaults().0);
        let n = self.recipe.states.unwrap_or_else(|| generate::states(choices, most));
        match self.kind {
            None => (
                Input::Machine(lemmas::busy_machine(
                    choices,
                    n,
                    lemma == Some(Lemma::VisitCounter),
                )),
                Vec::new(),
            ),
            Some(_)
                if lemma.is_some()
                    && !index.is_multiple_of(3)
                    && self.recipe.source != Source::Uniform =>
            {
                (Input::Moves(lemmas::moves(choices, n)), Vec::new())
            }
            Some(kind) if self.recipe.source == Source::Uniform => {
                (Input::Automaton(uniform::automaton(choices, kind, n)), Vec::new())
            }
            Some(kind) => {
                let Drawn { automaton, witnesses } = generate::automaton(choices, kind, n);
                (Input::Automaton(automaton), witnesses)
            }
        }
    }

    fn words(
        &self,
        choices: &mut dyn Choices,
        input: &Input,
        witnesses: Vec<Word>,
        agrees_from: usize,
    ) -> Words {
        let words = match input {
            Input::Moves(moves) if self.space.is_some() => exhaustive::all_tables(moves.n()),
            Input::Moves(moves) => (0..32).map(|_| lemmas::tables(choices, moves.n())).collect(),
            Input::Machine(table) => lemmas::machine_words(choices, table.alphabet().len()),
            Input::Automaton(automaton) => {
                let mut drawn = match self.recipe.source {
                    Source::Uniform => {
                        Words { words: uniform::words(choices, automaton), too_long: 0 }
                    }
                    _ => generate::words::draw(
                        choices,
                        &Drawn { automaton: automaton.clone(), witnesses },
                        agrees_from,
                    ),
                };
                if let Subject::Lemma(_) = self.subject {
                    // Lemma 3 is checked after every prefix, which is quadratic.
                    drawn.words.iter_mut().for_each(|word| word.truncate(10));
                    drawn.words = itertools::Itertools::unique(drawn.words.into_iter()).collect();
                }
                return drawn;
            }
        };
        Words { words, too_long: 0 }
    }

    /// Input number `index` and its words, as they are for a machine with no unusual threshold.
    pub fn draw(&self, index: u64) -> (Input, Vec<Word>) {
        let choices = &mut Seeded::new(self.recipe.seed, index);
        let (input, witnesses) = self.input(choices, index);
        let words = self.words(choices, &input, witnesses, 0).words;
        (input, words)
    }

    /// Once `cancelled` answers true, what is left counts as skipped.
    ///
    /// # Errors
    /// If the construction fails to give a machine. The message includes the input.
    pub fn check(
        &self,
        index: u64,
        observe: bool,
        cancelled: &dyn Fn() -> bool,
    ) -> Result<Checked, BuildError> {
        let choices = &mut Seeded::new(self.recipe.seed, index);
        let (input, witnesses) = self.input(choices, index);
        let mut checked = Checked::default();
        checked.tally.automata = 1;
        checked.tally.sizes.entry(input.states()).or_default().automata = 1;
        let name_input = |error: BuildError| match &input {
            Input::Automaton(automaton) => {
                BuildError::Failed(format!("{error}\nThe automaton was: {}", automaton.to_json()))
            }
            _ => error,
        };
        if let (Input::Automaton(automaton), true) = (&input, self.proves()) {
            self.prove(automaton, observe, cancelled, &mut checked).map_err(name_input)?;
            return Ok(checked);
        }

        let effort = if index.is_multiple_of(Task::THOROUGH_EVERY) {
            Effort::THOROUGH
        } else {
            Effort::QUICK
        };
        let trial = Trial::open(self.subject, &input, effort);
        let agrees_from = trial.as_ref().map_or(0, |trial| trial.built.claims.agrees_from);
        let Words { mut words, too_long } = self.words(choices, &input, witnesses, agrees_from);
        let affordable =
            |word: &Word| self.subject.affords(input.states(), word.len(), self.recipe.max_steps);
        checked.tally.unaffordable =
            too_long + words.extract_if(.., |word| !affordable(word)).count() as u64;
        words.sort_by_key(Vec::len);
        match trial {
            Ok(trial) => self.sample(trial, &input, words, observe, cancelled, &mut checked),
            Err(Refusal::Build(BuildError::TooLarge(_))) => {
                checked.tally.skipped = words.len() as u64
            }
            Err(Refusal::Build(error)) => return Err(name_input(error)),
            Err(Refusal::Panic(failure)) => {
                let outcome = Outcome { failures: vec![failure], ..Outcome::default() };
                checked.record(
                    &input,
                    words.into_iter().next().unwrap_or_default(),
                    outcome,
                    observe,
                );
            }
        }
        Ok(checked)
    }

    /// Shorter words go first, and each may take half of the steps that are left.
    fn sample(
        &self,
        mut trial: Trial,
        input: &Input,
        words: Vec<Word>,
        observe: bool,
        cancelled: &dyn Fn() -> bool,
        checked: &mut Checked,
    ) {
        let (claims, mut on_table) = (trial.built.claims, trial.table());
        // There the visits are Theorem 1's, and say nothing about the lemma's own bound.
        let inside_a_window =
            self.subject.lemma().is_some() && matches!(input, Input::Automaton(_));
        // A wrapped machine that runs this long is not about to halt.
        let per_word = if matches!(input, Input::Machine(_)) && self.given.is_empty() {
            100_000
        } else {
            u64::MAX
        };
        for word in words {
            let steps = per_word.min((self.recipe.max_steps - checked.tally.steps) / 2);
            let outcome =
                if cancelled() { Outcome::default() } else { trial.word(&word, steps, cancelled) };
            let outcome = outcome.after(std::mem::take(&mut on_table));
            let polynomial = claims.short_words.is_none_or(|(below, _)| word.len() >= below);
            if let Some(run) = outcome.run.filter(|_| polynomial && !inside_a_window) {
                checked.note_visits(input.states(), run.max_visits, claims.visits);
            }
            checked.record(input, word, outcome, observe);
        }
        let tested = &mut checked.tally.tested;
        tested.both_verdicts = u64::from(tested.accepted > 0 && tested.rejected > 0);
        checked.tally.sampled = 1;
    }

    fn prove(
        &self,
        automaton: &Automaton,
        observe: bool,
        cancelled: &dyn Fn() -> bool,
        checked: &mut Checked,
    ) -> Result<(), BuildError> {
        let budget =
            ProofBudget { steps: self.recipe.max_steps, memory: Task::PROOF_MEMORY, cancelled };
        let (proof, steps) = prove_within(self.subject, automaton, budget)?;
        checked.tally.steps = steps;
        let case = |word| Case { input: Input::Automaton(automaton.clone()), word };
        let (word, decided, failure) = match proof {
            Proof::Proved { max_visits, word, .. } => {
                checked.tally.proved = 1;
                let claims = if let Subject::Theorem(theorem) = self.subject {
                    Some(theorem.claims(automaton.n(), automaton.letters()))
                } else {
                    None
                };
                if claims.is_none_or(|claims| claims.short_words.is_none()) {
                    checked.note_visits(
                        automaton.n(),
                        max_visits,
                        claims.and_then(|claims| claims.visits),
                    );
                }
                (word, true, None)
            }
            Proof::Refuted { word, failure } => {
                checked.tally.refuted = 1;
                checked.fail(case(word.clone()), failure.clone());
                (word, true, Some(failure))
            }
            Proof::Undecided { .. } => {
                checked.tally.undecided = 1;
                (Word::new(), false, None)
            }
        };
        checked.observations.extend(observe.then(|| Observation {
            case: case(word),
            run: None,
            decided,
            failure,
        }));
        Ok(())
    }
}
