//! Checking input number i of a task: on its words, or by a proof.

use super::{Checked, Observation};
use crate::automaton::{Automaton, Word};
use crate::case::{Case, Input};
use crate::check::{Effort, Outcome, Proof, ProofBudget, Refusal, Subject, Trial, prove_within};
use crate::construction::BuildError;
use crate::generate::Seeded;
use crate::generate::words::Words;

use super::Task;

impl Task<'_> {
    /// Every so many inputs, much more of the table is listed.
    const THOROUGH_EVERY: u64 = 64;
    /// The steps for a word that is not expected to end in time. A machine that takes the wrong
    /// branch on it, or runs out of room, shows that at once.
    const GLANCE: u64 = 1_000;
    const PROOF_MEMORY: usize = 64 << 20;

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
        checked.tally.unaffordable = too_long;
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
            let affordable =
                self.subject.affords(input.states(), word.len(), self.recipe.max_steps);
            let most = if affordable { per_word } else { Task::GLANCE };
            let steps = most.min((self.recipe.max_steps - checked.tally.steps) / 2);
            let outcome =
                if cancelled() { Outcome::default() } else { trial.word(&word, steps, cancelled) };
            let outcome = outcome.after(std::mem::take(&mut on_table));
            if !affordable && !outcome.is_decided() {
                checked.tally.unaffordable += 1;
                checked.tally.steps += outcome.steps();
                continue;
            }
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
