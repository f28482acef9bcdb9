//! One subject's inputs and words. Number i is a pure function of the recipe and i.

use super::{Recipe, Source};
use crate::automaton::{Kind, Word};
use crate::case::Input;
use crate::check::{Lemma, Subject};
use crate::generate::exhaustive::{self, Space};
use crate::generate::words::Words;
use crate::generate::{self, Choices, Drawn, Seeded, lemmas, uniform};

/// One subject with its supply of inputs.
pub(crate) struct Task<'a> {
    pub subject: Subject<'a>,
    pub(super) recipe: &'a Recipe,
    kind: Option<Kind>,
    pub(super) given: Vec<Input>,
    space: Option<Space>,
}

impl<'a> Task<'a> {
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

    pub(super) fn proves(&self) -> bool {
        (self.recipe.all_words || self.space.is_some())
            && !matches!(self.subject, Subject::Lemma(_))
    }

    /// Input number `index`, and the words that it was built around.
    pub(super) fn input(&self, choices: &mut dyn Choices, index: u64) -> (Input, Vec<Word>) {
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

    pub(super) fn words(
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
}
