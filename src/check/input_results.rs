//! All that a search learns from one input.
//!
//! The search makes an empty [`InputResults`] and hands it to the input's checker, which records
//! each case or proof in it. A *case* is the input with one word. It is *decided* if it held or
//! failed, and *skipped* if its run was given up for lack of steps or time.
//!
//! While an input is being checked, it has two checklists. The checker's own gathers the evidence
//! for each property. The one here mostly gathers the tally, which is the statistics of the cases.
//! The search merges the checker's into this one when the checker is done.

use super::any_subject::AnySubject;
use super::case_outcome::CaseOutcome;
use super::checked_run::CheckedRun;
use super::checklist::Checklist;
use super::failure::Failure;
use super::feature::Features;
use super::proof::{Proof, ProofMethod};
use super::reference::Reference;
use crate::model::induction::Start;
use crate::model::{Case, Claims, Document, Letter, Run, Word};
use crate::tuning;

/// What became of one case or one proof. The option `--observations` writes these to a file.
#[derive(Clone, Debug)]
pub(crate) struct Observation {
    /// The input and the word. For a proof, the word is the one that refutes the machine, or the
    /// one with the most visits if the [`Proof`] holds. It is ε if the proof is undecided, or the
    /// input was left out.
    pub case: Case,
    /// The run, unless this was a proof, a panic or an input that was left out.
    pub run: Option<Run>,
    /// Why the case was skipped or the proof was undecided. It is `None` if they were decided.
    pub given_up_because: Option<String>,
    /// The first failure of this case.
    pub failure: Option<Failure>,
}

/// How a case or a proof came out, as far as its [`Observation`] tells.
enum ObservedOutcome<'a> {
    Held,
    Failed(&'a Failure),
    /// The case was skipped, or the proof was undecided, for this reason.
    Undecided(&'a str),
}

/// A failing case as it was found, before any shrinking.
pub(crate) struct FailingCase {
    pub case: Case,
    /// The words that must be run before the case, if its failure needs the rows that they use too.
    /// That is so only for a [cumulative](super::property::Property::is_cumulative) property, which
    /// is checked on the rows of all the runs so far. Weight reduction is the only one.
    pub earlier_words: Vec<Word>,
    pub failure: Failure,
}

/// The results of one subject on one input.
pub(crate) struct InputResults<'a> {
    pub subject: AnySubject<'a>,
    pub input: Document,
    /// The tally of the cases, and in the end the checker's evidence too. The tally's fields that
    /// count inputs, such as `proved`, are 0 or 1 here.
    pub checklist: Checklist,
    /// The first failing case for each property.
    pub failing_cases: Vec<FailingCase>,
    /// How many cases had been decided when the first failure was recorded.
    pub cases_to_failure: u64,
    /// The words whose runs ran out of steps, and the [effort](Run::effort) that each run had
    /// taken. The machine may hang on them, so the search gives them a second try. A run is not
    /// listed if there is a [harmless reason](CheckedRun::is_long_run_explained) for it to take so
    /// long, as when the machine is proved to halt.
    pub unfinished_runs: Vec<(Word, u64)>,
    /// The subject's timeout while it built its result from this input, as a failure. It is kept
    /// only if the input is so small that the subject has probably hung.
    pub possible_hang: Option<Failure>,
    /// A record of each case. That takes time, so it is kept only if the search puts `Some` here.
    pub observations: Option<Vec<Observation>>,
    /// The features of the cases. They too are kept only if the search puts `Some` here.
    pub features: Option<Features>,
}

impl<'a> InputResults<'a> {
    /// Results with nothing recorded yet, which keep neither observations nor features.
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

    /// The case of this input with `word`.
    pub fn case(&self, word: &[Letter]) -> Case {
        Case { input: self.input.clone(), word: word.to_vec() }
    }

    /// Whether a proof has decided this input, one way or the other.
    pub fn is_decided_by_proof(&self) -> bool {
        self.checklist.tally.proved + self.checklist.tally.refuted > 0
    }

    /// Records the `outcome` of `word`, on a machine that had run the `earlier` words before it.
    pub fn record(&mut self, word: &Word, earlier: &[Word], outcome: CaseOutcome) {
        // An outcome has no run if the subject gave no machine.
        let not_run = CheckedRun::default();
        let checked = outcome.checked().unwrap_or(&not_run);
        let is_decided = outcome.is_decided();

        if matches!(outcome, CaseOutcome::OutOfSteps(_)) && !checked.is_long_run_explained {
            self.unfinished_runs.push((word.clone(), outcome.run().effort));
        }
        self.checklist.tally.count_steps(outcome.run());
        self.checklist.tally.count_case(self.input.states(), word.len(), checked, is_decided);
        if is_decided {
            self.add_features_of_case(word, checked);
        }
        let observed = match checked.failures.first() {
            Some(failure) => ObservedOutcome::Failed(failure),
            None if is_decided => ObservedOutcome::Held,
            None => ObservedOutcome::Undecided("out of budget"),
        };
        self.observe(word, checked.run, observed);

        for failure in outcome.into_failures() {
            let earlier_words =
                if failure.property.is_cumulative() { earlier.to_vec() } else { Vec::new() };
            self.add_failing_case(FailingCase { case: self.case(word), earlier_words, failure });
        }
    }

    /// Replaces the record of `word`, which was skipped, with the decided `outcome` of its second
    /// try.
    pub fn record_second_try(&mut self, word: &Word, outcome: CaseOutcome) {
        self.checklist.tally.skipped -= 1;
        if let Some(observations) = &mut self.observations {
            observations
                .retain(|earlier| earlier.given_up_because.is_none() || earlier.case.word != *word);
        }
        let no_earlier_words = &[];
        self.record(word, no_earlier_words, outcome);
    }

    /// Records one case of a step of a proof. Such a case is no word but a `start`, which is the
    /// configuration that the step begins from.
    pub fn record_start(&mut self, start: Start, outcome: CaseOutcome) {
        let tally = &mut self.checklist.tally;
        tally.count_steps(outcome.run());
        if outcome.is_decided() {
            tally.cases += 1;
        } else {
            tally.skipped += 1;
        }

        if let Some(features) = &mut self.features
            && let CaseOutcome::Held(checked) = &outcome
        {
            let n = self.input.states();
            features.add_run(self.subject.name(), n, start.word.len(), checked);
            features.add_start(self.subject.name(), n, &start.values);
            features.dedup_if_large();
        }

        // A start has at most one failure.
        if let Some(failure) = outcome.into_failures().pop()
            && let Some(automaton) = self.input.underlying_automaton()
        {
            let case = Case::of_proof_step(automaton, start);
            self.add_failing_case(FailingCase { case, earlier_words: Vec::new(), failure });
        }
    }

    /// Records a `proof` that took this many `steps`, on a machine with these `claims`.
    pub fn record_proof(&mut self, proof: Proof, steps: u64, claims: Claims) {
        let no_run = None;
        let tally = &mut self.checklist.tally;
        tally.steps += steps;
        match proof {
            Proof::Proved { max_visits, word, method, .. } => {
                tally.proved = 1;
                // The tally sets the visits beside the bound `claims.visits`. That would mislead if
                // the machine has a separate bound for short words, since `max_visits` may come
                // from such a word. And a result that is an automaton has no visits at all.
                // Unbounded visits are no number to show either.
                let has_visits =
                    method != ProofMethod::Automata.name() && max_visits != Proof::UNBOUNDED_VISITS;
                if claims.short_words.is_none() && has_visits {
                    tally.note_visits(self.input.states(), max_visits, claims.visits);
                }
                self.observe(&word, no_run, ObservedOutcome::Held);
            }
            Proof::Refuted { word, failure, .. } => {
                tally.refuted = 1;
                self.observe(&word, no_run, ObservedOutcome::Failed(&failure));
                let case = self.case(&word);
                self.add_failing_case(FailingCase { case, earlier_words: Vec::new(), failure });
            }
            Proof::Undecided { reason } => {
                tally.undecided = 1;
                self.observe(&[], no_run, ObservedOutcome::Undecided(&reason));
            }
        }
    }

    /// Records that the subject made nothing of this input, for this `reason`. However many words
    /// were drawn for it, that is one observation, with the empty word.
    pub fn record_input_left_out(&mut self, reason: &str) {
        let no_run = None;
        self.observe(&[], no_run, ObservedOutcome::Undecided(reason));
    }

    /// Records what is wrong with a table or an automaton apart from any run. Each of these
    /// `failures` gets a case with the empty word.
    pub fn record_failures_without_word(&mut self, failures: Vec<Failure>) {
        for failure in failures {
            let case = self.case(&[]);
            self.add_failing_case(FailingCase { case, earlier_words: Vec::new(), failure });
        }
    }

    /// Adds the [returns that `word` needs](Reference::returns_needed) to the statistics, if the
    /// word is accepted and its `outcome` held. That is the most times that a shortest accepting
    /// run comes back to one cell from the left.
    pub fn count_returns(
        &mut self,
        reference: &dyn Reference,
        word: &[Letter],
        outcome: &CaseOutcome,
    ) {
        if matches!(outcome, CaseOutcome::Held(checked) if checked.reference_verdict == Some(true))
        {
            self.checklist.tally.case_statistics.count_returns(reference.returns_needed(word));
        }
    }

    /// Counts this input as *sampled*, which is tried on some words only, unless a proof has
    /// decided it. Call this once all the cases have been recorded, since it also notes whether
    /// they had both verdicts.
    pub fn count_input_as_sampled(&mut self) {
        let tally = &mut self.checklist.tally;
        // An input is one of sampled, proved and refuted.
        tally.sampled = 1 - tally.proved - tally.refuted;

        let statistics = &mut tally.case_statistics;
        let has_both_verdicts = statistics.accepted > 0 && statistics.rejected > 0;
        statistics.both_verdicts = if has_both_verdicts { 1 } else { 0 };
    }

    /// Keeps `failing`, unless an earlier case of this input has failed the same property.
    fn add_failing_case(&mut self, failing: FailingCase) {
        if self.failing_cases.is_empty() {
            self.cases_to_failure = self.checklist.tally.cases;
        }
        // This map counts the failing inputs of each property, and there is just one input here.
        let failed_inputs = &mut self.checklist.tally.failed_by_property;
        let is_first_of_its_property = failed_inputs.insert(failing.failure.property, 1).is_none();
        if is_first_of_its_property {
            self.failing_cases.push(failing);
        }
    }

    /// Adds the features of a decided case, if features are being kept.
    fn add_features_of_case(&mut self, word: &[Letter], checked: &CheckedRun) {
        let Some(features) = &mut self.features else { return };
        features.add_run(self.subject.name(), self.input.states(), word.len(), checked);
        if word.len() <= tuning::LONGEST_WORD_FOR_FEATURES
            && let Some(automaton) = self.input.as_automaton()
        {
            features.add_automaton_on_word(automaton, word);
        }
        features.dedup_if_large();
    }

    /// Adds the observation of a case or a proof, if observations are being kept.
    fn observe(&mut self, word: &[Letter], run: Option<Run>, outcome: ObservedOutcome) {
        let Some(observations) = &mut self.observations else { return };
        let case = Case { input: self.input.clone(), word: word.to_vec() };
        let (given_up_because, failure) = match outcome {
            ObservedOutcome::Held => (None, None),
            ObservedOutcome::Failed(failure) => (None, Some(failure.clone())),
            ObservedOutcome::Undecided(reason) => (Some(reason.to_owned()), None),
        };
        observations.push(Observation { case, run, given_up_because, failure });
    }
}
