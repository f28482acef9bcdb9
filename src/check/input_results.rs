//! What a search asks of one trial, and the record of the cases that it then checks.

use std::ops::Range;

use super::any_subject::AnySubject;
use super::case_outcome::CaseOutcome;
use super::checked_run::CheckedRun;
use super::checklist::Checklist;
use super::draw::{Draw, InputOrigin};
use super::failure::Failure;
use super::feature::Features;
use super::proof::{Proof, ProofMethod};
use super::reference::Reference;
use crate::cases::generate::Drawn;
use crate::cases::generate::words::DrawnWords;
use crate::construction::Built;
use crate::model::induction::Start;
use crate::model::{Case, Claims, Document, Letter, Run, Word};
use crate::tuning;

/// Where the cases of one input come from.
pub(crate) struct CaseSource<'a> {
    /// The choices that are left after drawing the input.
    pub draw: Draw<'a>,
    pub witnesses: Vec<Word>,
    /// Whether the input is of a costly family. Its witnesses are then its only words.
    pub is_costly: bool,
    /// Whether words are so costly that those which matter most must go first.
    pub needs_word_schedule: bool,
    /// Further steps, for the needed words alone.
    pub reserve_steps: u64,
}

impl CaseSource<'_> {
    pub fn is_given(&self) -> bool {
        self.draw.origin == InputOrigin::Given
    }

    /// See [`Builder::needed_lengths`](super::Builder::needed_lengths).
    pub fn needed_lengths(&self, on: &InputResults, built: &Built) -> Vec<Range<usize>> {
        let subject = on.subject.builder().filter(|_| self.needs_word_schedule);
        subject.map(|subject| subject.needed_lengths(&on.input, built)).unwrap_or_default()
    }

    /// The words for a machine with these `claims`. [`Draw`] explains the other two.
    pub fn words(
        &mut self,
        on: &InputResults,
        claims: Claims,
        needed: &[Range<usize>],
        longest: usize,
    ) -> DrawnWords {
        let witnesses = self.witnesses.clone();
        let Some(subject) = on.subject.builder().filter(|_| !self.is_costly) else {
            return DrawnWords { needed: witnesses, ..DrawnWords::default() };
        };
        let choices = &mut *self.draw.choices;
        let draw = &mut Draw {
            choices,
            name_choices: None,
            needed_lengths: needed,
            max_ordinary_word_length: longest,
            ..self.draw
        };
        subject.words(&Drawn { input: on.input.clone(), witnesses }, draw, claims)
    }
}

/// What became of one case, or of one proof.
#[derive(Clone, Debug)]
pub(crate) struct Observation {
    /// The input and the word.
    pub case: Case,
    /// The run, unless this was a proof or a panic.
    pub run: Option<Run>,
    /// False if it was given up.
    pub decided: bool,
    /// The first failure of this case.
    pub failure: Option<Failure>,
}

/// A failing case, as it was found.
pub(crate) struct FailingCase {
    pub case: Case,
    /// The words that must be run first, if the failure needs what the machine met on them.
    pub earlier_words: Vec<Word>,
    pub failure: Failure,
}

/// All that one input showed.
pub(crate) struct InputResults<'a> {
    pub subject: AnySubject<'a>,
    pub input: Document,
    /// This counts the cases. The trial's ledger is added to it when the trial is over.
    pub checklist: Checklist,
    /// The first failing case for each property.
    pub failing_cases: Vec<FailingCase>,
    /// How many cases it took to meet the first failure.
    pub cases_to_failure: u64,
    /// The words whose runs were given up with nothing to explain that, and the steps of each.
    pub unfinished_runs: Vec<(Word, u64)>,
    /// How the construction failed to answer in time, if the input is small.
    pub possible_hang: Option<Failure>,
    /// These two take time, so they are kept only on request.
    pub observations: Option<Vec<Observation>>,
    pub features: Option<Features>,
}

impl<'a> InputResults<'a> {
    pub fn new(subject: AnySubject<'a>, input: Document) -> Self {
        InputResults {
            subject,
            input,
            checklist: Checklist::default(),
            failing_cases: Vec::new(),
            cases_to_failure: 0,
            unfinished_runs: Vec::new(),
            possible_hang: None,
            observations: None,
            features: None,
        }
    }

    pub fn case(&self, word: &[Letter]) -> Case {
        Case { input: self.input.clone(), word: word.to_vec() }
    }

    /// `outcome` is that of `word`, on a machine that had run the `earlier` words before.
    pub fn record(&mut self, word: &Word, earlier: &[Word], outcome: CaseOutcome) {
        let none = CheckedRun::default();
        let (checked, decided) = (outcome.checked().unwrap_or(&none), outcome.is_decided());
        if matches!(outcome, CaseOutcome::OutOfSteps(_)) && !checked.is_long_run_explained {
            self.unfinished_runs.push((word.clone(), outcome.run().effort));
        }
        self.checklist.tally.count_steps(outcome.run());
        self.checklist.tally.count_case(self.input.states(), word.len(), checked, decided);
        if let Some(features) = self.features.as_mut().filter(|_| decided) {
            features.add_run(self.subject.name(), self.input.states(), word.len(), checked);
            let automaton = self
                .input
                .as_automaton()
                .filter(|_| word.len() <= tuning::LONGEST_WORD_FOR_FEATURES);
            automaton.inspect(|automaton| features.add_case(automaton, word));
            features.dedup_if_large();
        }
        self.observe(word, checked.run, decided, checked.failures.first());
        for failure in outcome.into_failures() {
            let after = if failure.property.is_cumulative() { earlier } else { &[] };
            self.fail(FailingCase {
                case: self.case(word),
                earlier_words: after.to_vec(),
                failure,
            });
        }
    }

    /// Records the outcome of one start, for a step of a proof.
    pub fn record_start(&mut self, start: Start, outcome: CaseOutcome) {
        let (tally, n) = (&mut self.checklist.tally, self.input.states());
        tally.count_steps(outcome.run());
        *if outcome.is_decided() { &mut tally.cases } else { &mut tally.skipped } += 1;
        if let (Some(features), CaseOutcome::Held(checked)) = (&mut self.features, &outcome) {
            features.add_run(self.subject.name(), n, start.word.len(), checked);
            features.add_start(self.subject.name(), n, &start.values);
            features.dedup_if_large();
        }
        if let Some((failure, automaton)) =
            outcome.into_failures().pop().zip(self.input.automaton())
        {
            self.fail(FailingCase {
                case: Case::of_step(automaton, start),
                earlier_words: Vec::new(),
                failure,
            });
        }
    }

    /// `proof` took this many `steps`, on a machine with these `claims`.
    pub fn record_proof(&mut self, proof: Proof, steps: u64, claims: Claims) {
        let tally = &mut self.checklist.tally;
        tally.steps += steps;
        match proof {
            Proof::Proved { max_visits, word, method, .. } => {
                tally.proved = 1;
                if claims.short_words.is_none() && method != ProofMethod::Automata.name() {
                    tally.note_visits(self.input.states(), max_visits, claims.visits);
                }
                self.observe(&word, None, true, None);
            }
            Proof::Refuted { word, failure, .. } => {
                tally.refuted = 1;
                self.observe(&word, None, true, Some(&failure));
                self.fail(FailingCase {
                    case: self.case(&word),
                    earlier_words: Vec::new(),
                    failure,
                });
            }
            Proof::Undecided { .. } => {
                tally.undecided = 1;
                self.observe(&[], None, false, None);
            }
        }
    }

    /// Whether a proof has decided this input, one way or the other.
    pub fn is_decided_by_proof(&self) -> bool {
        self.checklist.tally.proved + self.checklist.tally.refuted > 0
    }

    /// `word` was skipped, and has ended on a second try.
    pub fn record_second_try(&mut self, word: &Word, outcome: CaseOutcome) {
        self.checklist.tally.skipped -= 1;
        if let Some(observations) = &mut self.observations {
            observations.retain(|earlier| earlier.decided || earlier.case.word != *word);
        }
        self.record(word, &[], outcome);
    }

    /// See [`Reference::returns_needed`]. `outcome` is that of `word`.
    pub fn count_returns(
        &mut self,
        reference: &dyn Reference,
        word: &[Letter],
        outcome: &CaseOutcome,
    ) {
        if matches!(outcome, CaseOutcome::Held(checked) if checked.verdict == Some(true)) {
            self.checklist.tally.case_statistics.count_returns(reference.returns_needed(word));
        }
    }

    /// Counts this input as sampled, once all its cases have been recorded.
    pub fn count_input_as_sampled(&mut self) {
        let tally = &mut self.checklist.tally;
        tally.sampled = 1 - tally.proved - tally.refuted;
        tally.case_statistics.both_verdicts =
            u64::from(tally.case_statistics.accepted > 0 && tally.case_statistics.rejected > 0);
    }

    /// Records what is wrong with a table or an automaton before any run. Such a case has the empty
    /// word.
    pub fn record_failures_without_word(&mut self, failures: Vec<Failure>) {
        for failure in failures {
            self.fail(FailingCase { case: self.case(&[]), earlier_words: Vec::new(), failure });
        }
    }

    fn fail(&mut self, find: FailingCase) {
        if self.failing_cases.is_empty() {
            self.cases_to_failure = self.checklist.tally.cases;
        }
        if self.checklist.tally.failed_by_property.insert(find.failure.property, 1).is_none() {
            self.failing_cases.push(find);
        }
    }

    fn observe(
        &mut self,
        word: &[Letter],
        run: Option<Run>,
        decided: bool,
        failure: Option<&Failure>,
    ) {
        if let Some(observations) = &mut self.observations {
            let case = Case { input: self.input.clone(), word: word.to_vec() };
            observations.push(Observation { case, run, decided, failure: failure.cloned() });
        }
    }
}
