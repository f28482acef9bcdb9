//! All that one input showed.

use super::observer::Observation;
use crate::automaton::Word;
use crate::check::{AnySubject, CheckedRun, Failure, Ledger, Outcome};
use crate::counterexample::Counterexample;
use crate::document::{Case, Document};
use crate::feature::Features;

pub(super) struct Examination<'a> {
    pub subject: AnySubject<'a>,
    pub input: Document,
    pub ledger: Ledger,
    /// The first failing case for each property, as it was found.
    pub finds: Vec<Counterexample>,
    /// How many cases it took to meet the very first.
    pub cases_to_failure: u64,
    /// The words whose runs were given up with nothing to explain that, and the steps of each.
    pub unended: Vec<(Word, u64)>,
    /// The input, if it is small and the construction gave no answer for it in time.
    pub hang: Option<Counterexample>,
    /// Every case, if they were asked for.
    pub observations: Option<Vec<Observation>>,
    pub features: Option<Features>,
}

/// What is noted of each case beyond its evidence. Both take time.
#[derive(Clone, Copy)]
pub(super) struct Notes {
    pub observations: bool,
    pub features: bool,
}

/// A longer word repeats the features of a shorter one, at a higher cost.
const LONGEST_FOR_FEATURES: usize = 32;

impl<'a> Examination<'a> {
    pub fn new(subject: AnySubject<'a>, input: Document, notes: Notes) -> Self {
        let mut features = notes.features.then(Features::default);
        if let Some((features, automaton)) = features.as_mut().zip(input.automaton()) {
            features.of_automaton(subject.name(), automaton);
        }
        if let Some((features, operands)) = features.as_mut().zip(input.as_operands()) {
            features.of_operands(subject.name(), operands);
        }
        Examination {
            subject,
            ledger: Ledger::of_one_input(input.states()),
            input,
            finds: Vec::new(),
            cases_to_failure: 0,
            unended: Vec::new(),
            hang: None,
            observations: notes.observations.then(Vec::new),
            features,
        }
    }

    pub fn case(&self, word: &Word) -> Case {
        Case { input: self.input.clone(), word: word.clone() }
    }

    /// `outcome` is that of `word`, on a machine that had run the `earlier` words before.
    pub fn record(&mut self, word: &Word, earlier: &[Word], outcome: Outcome) {
        self.ledger.tally.count_steps(&outcome);
        let (checked, decided) = match outcome {
            Outcome::Held(checked) | Outcome::Failed(checked) => (checked, true),
            Outcome::OutOfSteps(ref checked) if !checked.is_explained => {
                self.unended.push((word.clone(), outcome.effort()));
                (checked.clone(), false)
            }
            Outcome::OutOfSteps(checked) | Outcome::Cancelled(checked) => (checked, false),
            Outcome::NotTaken(_) => (CheckedRun::default(), false),
        };
        self.ledger.tally.count(self.input.states(), word.len(), &checked, decided);
        if decided {
            self.note_features(word, &checked);
        }
        if let Some(observations) = &mut self.observations {
            let case = Case { input: self.input.clone(), word: word.clone() };
            let failure = checked.failures.first().cloned();
            observations.push(Observation { case, run: checked.run, decided, failure });
        }
        checked.failures.into_iter().for_each(|failure| self.fail(word, earlier, failure));
    }

    fn note_features(&mut self, word: &Word, checked: &CheckedRun) {
        let Some(features) = &mut self.features else { return };
        features.of_run(self.subject.name(), self.input.states(), word.len(), checked);
        if let Some(automaton) =
            self.input.as_automaton().filter(|_| word.len() <= LONGEST_FOR_FEATURES)
        {
            features.of_case(automaton, word);
        }
        // One input has thousands, and most of them again and again.
        if features.0.len() > 4_096 {
            features.0.sort_unstable();
            features.0.dedup();
        }
    }

    /// `word` was skipped, and has ended on a second try.
    pub fn correct(&mut self, word: &Word, outcome: Outcome) {
        self.ledger.tally.skipped -= 1;
        self.observations
            .iter_mut()
            .for_each(|all| all.retain(|own| own.decided || own.case.word != *word));
        self.record(word, &[], outcome);
    }

    pub fn fail(&mut self, word: &Word, earlier: &[Word], failure: Failure) {
        let property = failure.property;
        if self.ledger.tally.failing.insert(property, 1).is_some() {
            return;
        }
        if self.finds.is_empty() {
            self.cases_to_failure = self.ledger.tally.cases;
        }
        let mut find = Counterexample::unexplained(&self.subject, self.case(word), failure);
        if property.is_cumulative() {
            find.after = earlier.to_vec();
        }
        self.finds.push(find);
    }
}
