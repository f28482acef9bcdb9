//! The state of one attempt at a proof, and the stages that all the methods of proof share.
//!
//! A *turn* is one try of one method, with a share of the budget. The method sees the machine as an
//! NFA, and goes through these stages:
//!
//! 1. [`ProofAttempt::search`] compares that NFA with the language that the machine should accept.
//!    It either gives a *word to confirm*, on which something seems wrong, or it *closes*, having
//!    covered every word.
//! 2. [`ProofAttempt::check_word`] gives a word to confirm an *ordinary run*, which is the same
//!    check as a sampled word gets. Nothing is refuted but by such a run.
//! 3. [`ProofAttempt::conclude`] follows a search that has closed. It checks the claimed visits,
//!    and records the proof in the checker's checklist.

use super::exit::{MethodExit, MethodResult};
use crate::check::case_outcome::CaseOutcome;
use crate::check::checker::Checker;
use crate::check::checklist::ComparedCases;
use crate::check::proof::Proof;
use crate::check::property::Property;
use crate::check::prove::crossing::{CrossingLimits, CrossingTable};
use crate::check::prove::explored_nfa::{ExploredNfa, NfaMethod};
use crate::check::prove::meter::{ProofBudgetMeter, ProofLimit};
use crate::check::prove::product::{ProductSearch, StoppedSearch};
use crate::check::prove::survey::survey_of;
use crate::check::prove::visits::{BusiestWord, busiest_word};
use crate::check::survey::MachineSurvey;
use crate::construction::Built;
use crate::format::text::format_count;
use crate::model::{Claims, Run, Word, was_cut_short};
use crate::oracle::Language;
use crate::tuning::Budget;

/// An ordinary run may take this many steps, or twice those of the attempt so far if that is more.
/// It does not simply get the whole budget, since a run that never ends must leave some time for
/// other words.
const STEPS_FOR_AN_ORDINARY_RUN: u64 = 1_000_000_000;

/// What is being proved, and what lasts from one turn to the next.
pub(super) struct ProofAttempt<'a> {
    /// The checker of `built`, which makes the ordinary runs and has the checklist.
    pub checker: &'a mut dyn Checker,
    /// The machine under test, with its claims.
    pub built: &'a Built,
    /// The language that the machine should accept. Words are made of its letters.
    pub language: &'a Language,
    /// The names of the machine's letters, of which it may have more than the language.
    pub alphabet: &'a [String],
    /// The steps of all turns so far, and the current turn's share of the budget.
    pub meter: ProofBudgetMeter,
    /// The budget of all turns together.
    pub whole_budget: Budget,
    /// For the method of frames: how many cells a frame keeps. That is raised when a run goes
    /// further back, and the next turn starts from the raised number. A *frame* is a node of that
    /// method's NFA. It has the machine's state and the last few symbols behind the head, as the
    /// head steps onto a new cell.
    pub look_back: usize,
    /// For the method of crossing sequences: all the rows of the machine's table, once a turn has
    /// collected them.
    pub crossing_table: Option<CrossingTable>,
    /// For the method of crossing sequences: the most visits to a cell, and the most blanks
    /// overwritten on each side of the word, that a run may have and still be a path of the
    /// method's NFA.
    pub crossing_limits: CrossingLimits,
    /// The latest word whose ordinary run used up its steps.
    pub unfinished_word: Option<Word>,
    /// What the machine does on all words. It is set when a proof is complete, if the `language` is
    /// the machine's own.
    pub survey: Option<MachineSurvey>,
}

impl<'a> ProofAttempt<'a> {
    pub fn new(
        checker: &'a mut dyn Checker,
        built: &'a Built,
        language: &'a Language,
        budget: Budget,
    ) -> Self {
        ProofAttempt {
            checker,
            built,
            language,
            alphabet: built.table().map_or(language.alphabet(), |table| table.alphabet()),
            meter: ProofBudgetMeter::new(budget),
            whole_budget: budget,
            look_back: 0,
            crossing_table: None,
            crossing_limits: CrossingLimits::initial(&built.claims_without_counters),
            unfinished_word: None,
            survey: None,
        }
    }

    /// Whether the attempt is to end with a survey of the machine.
    fn wants_a_survey(&self) -> bool {
        matches!(self.language, Language::Own(_))
    }

    /// The claims that a method holds each run to. A method counts a run's blanks only under a
    /// bound on them. So for a survey, a machine with no such bound gets one that no run can reach.
    pub fn claims_for_a_method(&self) -> Claims {
        let mut claims = self.built.claims_without_counters;
        if self.wants_a_survey() {
            claims.blank_cells.get_or_insert(u64::MAX);
        }
        claims
    }

    /// Explores `nfa`, and gives the first word to confirm, or `None` if the search closes.
    pub fn search<M: NfaMethod>(
        &mut self,
        nfa: &mut ExploredNfa<M>,
    ) -> Result<Option<Word>, StoppedSearch> {
        let search = ProductSearch::new(nfa, self.built, self.language);
        let result = search.first_word_to_confirm(&mut self.meter);
        // If the deadline cut a step of one of the oracle's DFAs short, that step gave a wrong
        // state. The result then means nothing, even if the search has closed. No word is to blame,
        // so the error has the empty one.
        if was_cut_short() {
            return Err(StoppedSearch { limit: ProofLimit::Time, word: Word::new() });
        }
        result
    }

    /// Makes an ordinary run on `word`, and gives that run if it ends and breaks nothing.
    ///
    /// # Errors
    /// With the refutation, if the word fails. If the run does not end, the method gives up.
    pub fn check_word(&mut self, word: &Word) -> MethodResult<Run> {
        let steps = self.meter.steps.saturating_mul(2).max(STEPS_FOR_AN_ORDINARY_RUN);
        let steps = steps.min(self.whole_budget.steps);
        match self.checker.check(word, steps) {
            CaseOutcome::Held(checked) => Ok(checked.run.expect("a case that held was run")),
            CaseOutcome::Failed(mut checked) => {
                let failure = checked.failures.remove(0);
                // The search is breadth-first, so its word is a shortest one. But the search need
                // not notice too many visits, or the failure of a *cumulative* property, whose
                // check uses the rows of all the runs so far. Only weight reduction is cumulative.
                // A shorter word may fail in one of those two ways.
                let is_shortest =
                    !failure.property.is_cumulative() && failure.property != Property::VisitBound;
                let word = word.clone();
                Err(MethodExit::Refuted(Proof::Refuted { word, failure, is_shortest }))
            }
            CaseOutcome::Cancelled(_) => {
                Err(MethodExit::GaveUp { reason: ProofLimit::Time.to_string() })
            }
            // `NotBuilt` is for a checker with no machine, which makes no attempt at a proof.
            CaseOutcome::OutOfSteps(_) | CaseOutcome::NotBuilt(_) => {
                self.unfinished_word = Some(word.clone());
                let length = format_count(word.len() as u64, "letter");
                let reason = format!("the run on a word of {length} did not end");
                Err(MethodExit::GaveUp { reason })
            }
        }
    }

    /// Ends the turn with a word to confirm, for a method that cannot try again with a higher limit
    /// on how far it follows a run.
    ///
    /// If the ordinary run on `word` holds, the machine has done nothing wrong on it. The run then
    /// only went further than the method can follow, so the method gives up.
    pub fn refute_or_give_up(&mut self, word: &Word) -> MethodExit {
        if let Err(exit) = self.check_word(word) {
            return exit;
        }
        let length = format_count(word.len() as u64, "letter");
        MethodExit::GaveUp { reason: format!("a word of {length} takes the head too far") }
    }

    /// Completes the proof of a machine once the search of `nfa` has closed, and gives the word
    /// with the most visits to one cell.
    ///
    /// The search has covered all but the claimed visits. To check those, the *busiest* word, on
    /// which the NFA counts the most visits to one cell, gets an ordinary run: if that word keeps
    /// to the claim, then every word does. The run also checks the method, since it must count the
    /// same visits.
    pub fn conclude<M: NfaMethod>(&mut self, nfa: &ExploredNfa<M>) -> MethodResult<BusiestWord> {
        // A machine may claim another bound for short words, which then have their own busiest one.
        let short_words = self.built.claims_without_counters.short_words;
        let first_long_length = short_words.map_or(0, |(shorter_than, _bound)| shorter_than);

        let mut busiest_of_all = BusiestWord::default();
        for lengths in [0..first_long_length, first_long_length..usize::MAX] {
            if lengths.is_empty() {
                continue;
            }
            let Some(busiest) = busiest_word(nfa, lengths) else { continue };
            let run = self.check_word(&busiest.word)?;
            let is_confirmed = match busiest.visits {
                Proof::UNBOUNDED_VISITS => run.endless().is_some(),
                visits => run.max_visits == visits,
            };
            if !is_confirmed {
                let reason = "the run on the busiest word did not confirm its visits".to_owned();
                return Err(MethodExit::GaveUp { reason });
            }
            if busiest.visits > busiest_of_all.visits {
                busiest_of_all = busiest;
            }
        }

        if self.wants_a_survey() {
            self.survey = Some(survey_of(nfa, &busiest_of_all));
        }
        self.note_proved(&[
            Property::Agreement,
            Property::Halting,
            Property::Panic,
            Property::EndMarkers,
            Property::VisitBound,
            Property::BlankCells,
        ]);
        Ok(busiest_of_all)
    }

    /// Records in the checklist that those of `properties` which are claimed hold on all words, and
    /// that an input of this size has been compared.
    pub fn note_proved(&mut self, properties: &[Property]) {
        let checklist = self.checker.checklist();
        checklist.note_compared(ComparedCases {
            most_states: self.language.n(),
            most_letters: self.language.letters(),
            ..ComparedCases::default()
        });
        for &property in properties {
            checklist.prove(property);
        }
    }
}
