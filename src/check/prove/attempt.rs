//! One attempt at a proof: choosing the method, confirming what it finds, and noting what that covers.
//!
//! Neither method suits every machine, and there is no telling in advance which does. So they take
//! turns, each time with eight times the budget. Nothing is refuted but by an ordinary run.

use std::ops::Range;

use super::crossing::{CrossingLimits, CrossingMethod, CrossingTable};
use super::explored_nfa::{ExploredNfa, NfaMethod};
use super::frames::FrameMethod;
use super::meter::{ProofBudgetMeter, ProofLimit};
use super::product::ProductSearch;
use super::visits;
use crate::check::case_outcome::CaseOutcome;
use crate::check::checker::Checker;
use crate::check::checklist::ComparedCases;
use crate::check::proof::{Proof, ProofAttemptResult, ProofMethod};
use crate::check::property::Property;
use crate::construction::Built;
use crate::format::text::{format_count, format_number};
use crate::model::{Run, Word, was_cut_short};
use crate::oracle::Language;
use crate::tuning::Budget;

/// Why one method gave no proof.
enum NoProofReason {
    /// More budget might do.
    Stuck(ProofLimit, String),
    Unsuited(String),
}

/// An answer cuts the search short, just as being stuck does.
enum MethodExit {
    Refuted(Proof),
    Open(NoProofReason),
}

impl MethodExit {
    /// For a search that stops a run at its claimed visits, and so meets a shortest word with too many.
    fn with_visits_counted(mut self) -> Self {
        if let MethodExit::Refuted(Proof::Refuted { is_shortest, failure, .. }) = &mut self {
            *is_shortest = !failure.property.is_cumulative();
        }
        self
    }
}

type MethodResult<T> = Result<T, MethodExit>;

fn unsuited<T>(reason: String) -> MethodResult<T> {
    Err(MethodExit::Open(NoProofReason::Unsuited(reason)))
}

struct ProofAttempt<'a> {
    trial: &'a mut dyn Checker,
    built: &'a Built,
    language: &'a Language,
    /// The names of the machine's letters, of which it may have more than the automaton.
    alphabet: &'a [String],
    meter: ProofBudgetMeter,
    whole: Budget,
    /// What the earlier turns have learnt.
    look_back: usize,
    entries: Option<CrossingTable>,
    reach: CrossingLimits,
    unended: Option<Word>,
}

/// Tries to decide `built`, and adds what that shows to the ledger of its `trial`. An attempt that
/// stays undecided leaves no doubt there.
pub(crate) fn attempt(
    trial: &mut dyn Checker,
    built: &Built,
    language: &Language,
    budget: Budget,
) -> ProofAttemptResult {
    let methods = match built.answer() {
        Some(_) => vec![ProofMethod::Automata],
        None => vec![ProofMethod::Frames, ProofMethod::CrossingSequences],
    };
    attempt_by(methods, trial, built, language, budget)
}

pub(super) fn attempt_by(
    methods: Vec<ProofMethod>,
    trial: &mut dyn Checker,
    built: &Built,
    language: &Language,
    budget: Budget,
) -> ProofAttemptResult {
    if methods != [ProofMethod::Automata] {
        trial.checklist().require(Property::Halting);
    }
    let most = built.claims_without_counters.visits_on_all_words().unwrap_or(u64::MAX);
    let mut attempt = ProofAttempt {
        trial,
        built,
        language,
        alphabet: built.table().map_or(language.alphabet(), |table| table.alphabet()),
        meter: ProofBudgetMeter::new(budget),
        whole: budget,
        look_back: 0,
        entries: None,
        unended: None,
        reach: CrossingLimits { visits: most.min(2), blanks: 16 },
    };
    ProofAttemptResult {
        proof: attempt.decide(methods),
        steps: attempt.meter.steps,
        unfinished_word: attempt.unended,
    }
}

impl<'a> ProofAttempt<'a> {
    /// The budget of the first turn.
    const FIRST_MEMORY: usize = 16 << 20;
    const FIRST_STEPS: u64 = 1 << 26;
    /// A machine that claims no bound and goes past one of these is taken to have none.
    const FURTHEST: CrossingLimits = CrossingLimits { visits: 1 << 11, blanks: 1 << 16 };

    fn decide(&mut self, mut methods: Vec<ProofMethod>) -> Proof {
        let mut reasons = Vec::new();
        let (mut memory, mut steps) = (ProofAttempt::FIRST_MEMORY, ProofAttempt::FIRST_STEPS);
        while !methods.is_empty() {
            let mut next_turn = Vec::new();
            for &method in &methods {
                let mut share = self.whole;
                if methods.len() > 1 {
                    share.proof_memory = share.proof_memory.min(memory);
                    share.steps = share.steps.min(self.meter.steps.saturating_add(steps));
                }
                self.meter.budget = share;
                match self.by(method) {
                    Ok(proved) => return proved,
                    Err(MethodExit::Refuted(refuted)) => return refuted,
                    Err(MethodExit::Open(NoProofReason::Stuck(ProofLimit::Memory, _)))
                        if share.proof_memory < self.whole.proof_memory =>
                    {
                        next_turn.push(method);
                    }
                    Err(MethodExit::Open(NoProofReason::Stuck(ProofLimit::Steps, _)))
                        if share.steps < self.whole.steps =>
                    {
                        next_turn.push(method);
                    }
                    Err(MethodExit::Open(
                        NoProofReason::Stuck(_, reason) | NoProofReason::Unsuited(reason),
                    )) => reasons.push(reason),
                }
            }
            (methods, memory, steps) =
                (next_turn, memory.saturating_mul(8), steps.saturating_mul(8));
        }
        Proof::Undecided { reason: reasons.join("; ") }
    }

    fn by(&mut self, method: ProofMethod) -> MethodResult<Proof> {
        match method {
            ProofMethod::Frames => self.by_frames(),
            ProofMethod::CrossingSequences => self.by_crossing_sequences(),
            ProofMethod::Automata => self.by_determinizing(),
        }
    }

    fn by_determinizing(&mut self) -> MethodResult<Proof> {
        let answer = self.built.answer().expect("an automaton is on trial");
        let mut graph = ExploredNfa::new(
            Language::ResultOf(answer.given.clone()).dfa(),
            self.language.letters(),
        );
        match self.search(&mut graph) {
            Ok(None) => {}
            Ok(Some(suspect)) => return self.confirm_or_give_up(suspect),
            Err((stuck, _)) => return Err(stopped(stuck, &graph, "DFA state")),
        }
        self.note_proved(&[Property::Agreement, Property::Panic]);
        Ok(Proof::proved_without_machine())
    }

    fn by_frames(&mut self) -> MethodResult<Proof> {
        let attempted = self.closed_frames(false).and_then(|graph| self.conclude_frames(&graph));
        let has_one_bound = self.built.claims_without_counters.short_words.is_none();
        // Plain frames do not count visits, so a shorter word may have too many.
        if matches!(&attempted, Err(MethodExit::Refuted(Proof::Refuted { failure, .. })) if failure.property == Property::VisitBound)
            && has_one_bound
            && let Err(shortest @ MethodExit::Refuted(_)) = self.closed_frames(true)
        {
            return Err(shortest.with_visits_counted());
        }
        attempted
    }

    fn conclude_frames(&mut self, graph: &ExploredNfa<FrameMethod>) -> MethodResult<Proof> {
        let method = &graph.method;
        self.trial.checklist().note_rows_of(self.built, method.rows());
        method.branches().iter().for_each(|branch| self.trial.checklist().note_branch(branch));
        let (max_visits, word) = self.conclude(graph)?;
        let (look_back, frames) =
            (method.look_back, graph.nodes().filter(|frame| frame.is_running()).count());
        Ok(Proof::Proved {
            max_visits,
            word,
            look_back,
            frames,
            method: ProofMethod::Frames.name(),
        })
    }

    /// All the frames, if no word is a suspect.
    fn closed_frames(&mut self, counts_visits: bool) -> MethodResult<ExploredNfa<FrameMethod<'a>>> {
        let letters = self.language.letters();
        let mut frames = FrameMethod::new(self.built, self.alphabet, letters, self.look_back);
        frames.counts_visits = counts_visits;
        loop {
            let mut graph = ExploredNfa::new(frames, letters);
            let widened = match self.search(&mut graph) {
                Ok(None) => return Ok(graph),
                Ok(Some(suspect)) => return self.confirm_or_give_up(suspect),
                Err((ProofLimit::LookBack, word)) => {
                    graph.method.widen_look_back(&word, &mut self.meter)
                }
                Err((stuck, _)) => Err(stuck),
            };
            if !widened.map_err(|stuck| stopped(stuck, &graph, "frame"))? {
                let far = format_number(FrameMethod::MAX_LOOK_BACK as u64);
                return unsuited(format!("the head goes back more than {far} cells"));
            }
            frames = graph.method;
            self.look_back = frames.look_back;
        }
    }

    fn by_crossing_sequences(&mut self) -> MethodResult<Proof> {
        let listed = || CrossingTable::list(self.built, self.alphabet);
        let Some(entries) = self.entries.take().or_else(listed) else {
            return unsuited("the table is too large for crossing sequences".to_owned());
        };
        let attempted = self.with_growing_reach(&entries);
        self.entries = Some(entries);
        attempted
    }

    fn with_growing_reach(&mut self, entries: &CrossingTable) -> MethodResult<Proof> {
        let claims = self.built.claims_without_counters;
        loop {
            let crossing = CrossingMethod { table: entries, claims, limits: self.reach };
            let mut graph = ExploredNfa::new(crossing, self.language.letters());
            match self.search(&mut graph) {
                Err((stuck, _)) => return Err(stopped(stuck, &graph, "crossing sequence")),
                Ok(Some(suspect)) => {
                    let run = self.confirm(&suspect).map_err(MethodExit::with_visits_counted)?;
                    self.reach_further(&run, suspect.len())?;
                }
                Ok(None) => {
                    self.trial.checklist().note_rows_of(self.built, entries.rows);
                    let (max_visits, word) = self.conclude(&graph)?;
                    let method = ProofMethod::CrossingSequences.name();
                    return Ok(Proof::Proved { max_visits, word, look_back: 0, frames: 0, method });
                }
            }
        }
    }

    /// `run` was sound, and only went further than it was followed. Within a claim, k never passes
    /// it, so that the first word to break the claim is found.
    fn reach_further(&mut self, run: &Run, length: usize) -> MethodResult<()> {
        let (claims, before) = (self.built.claims_without_counters, self.reach);
        if run.max_visits > before.visits {
            // The sequences can be exponentially many in k, so a small k grows gently.
            let doubled = if before.visits < 8 { before.visits + 1 } else { 2 * before.visits };
            let most = claims.visits_on_all_words().unwrap_or(ProofAttempt::FURTHEST.visits);
            self.reach.visits = doubled.max(run.max_visits).min(most);
        }
        if run.blank_cells > before.blanks {
            let most = claims
                .blank_cells
                .map_or(ProofAttempt::FURTHEST.blanks, |most| most.saturating_add(1));
            self.reach.blanks = (2 * before.blanks).max(run.blank_cells).min(most);
        }
        if self.reach != before {
            return Ok(());
        }
        unsuited(format!(
            "no bound on the visits was found: a word of {} takes {} to one cell, and overwrites {}",
            format_count(length as u64, "letter"),
            format_count(run.max_visits, "visit"),
            format_count(run.blank_cells, "blank"),
        ))
    }

    fn search<M: NfaMethod>(
        &mut self,
        graph: &mut ExploredNfa<M>,
    ) -> Result<Option<Word>, (ProofLimit, Word)> {
        let product = ProductSearch::new(graph, self.built, self.language);
        let found = product.first_word_to_confirm(&mut self.meter).map_err(|s| (s.limit, s.word));
        // A DFA that was cut short has taken a wrong step.
        if was_cut_short() { Err((ProofLimit::Time, Word::new())) } else { found }
    }

    /// The ordinary run on `word`, if it ends and breaks nothing.
    fn confirm(&mut self, word: &Word) -> MethodResult<Run> {
        // A run that never ends must leave some time for other words.
        let steps = self.whole.steps.min(self.meter.steps.saturating_mul(2).max(1_000_000_000));
        match self.trial.check(word, steps) {
            CaseOutcome::Failed(mut checked) => {
                let failure = checked.failures.remove(0);
                // The search is breadth-first, but it does not follow what adds up along a word.
                let is_shortest =
                    !failure.property.is_cumulative() && failure.property != Property::VisitBound;
                Err(MethodExit::Refuted(Proof::Refuted {
                    word: word.clone(),
                    failure,
                    is_shortest,
                }))
            }
            CaseOutcome::Held(checked) => Ok(checked.run.expect("a case that held was run")),
            CaseOutcome::Cancelled(_) => unsuited(ProofLimit::Time.to_string()),
            CaseOutcome::OutOfSteps(_) | CaseOutcome::NotBuilt(_) => {
                self.unended = Some(word.clone());
                let length = format_count(word.len() as u64, "letter");
                unsuited(format!("the run on a word of {length} did not end"))
            }
        }
    }

    fn confirm_or_give_up<T>(&mut self, suspect: Word) -> MethodResult<T> {
        self.confirm(&suspect)?;
        unsuited(format!(
            "a word of {} takes the head too far",
            format_count(suspect.len() as u64, "letter")
        ))
    }

    /// The search has closed, which leaves the claim of visits. Each busiest word is run too, which
    /// checks its count.
    fn conclude<M: NfaMethod>(&mut self, graph: &ExploredNfa<M>) -> MethodResult<(u64, Word)> {
        let claims = self.built.claims_without_counters;
        let below = claims.short_words.map_or(0, |(below, _)| below);
        let lengths =
            [0..below, below..usize::MAX].into_iter().filter(|lengths| !lengths.is_empty());
        let mut busiest = (0, Word::new());
        for (visits, word) in
            lengths.filter_map(|lengths: Range<usize>| visits::busiest_word(graph, lengths)).map(|b| (b.visits, b.word))
        {
            if self.confirm(&word)?.max_visits != visits {
                return unsuited(
                    "the run on the busiest word did not confirm its visits".to_owned(),
                );
            }
            if visits > busiest.0 {
                busiest = (visits, word);
            }
        }
        self.note_proved(&[Property::Agreement, Property::Halting, Property::Panic]);
        self.note_proved(&[Property::EndMarkers, Property::VisitBound, Property::BlankCells]);
        Ok(busiest)
    }

    fn note_proved(&mut self, properties: &[Property]) {
        let (most_states, most_letters) = (self.language.n(), self.language.letters());
        let ledger = self.trial.checklist();
        ledger.note_compared(ComparedCases {
            most_states,
            most_letters,
            ..ComparedCases::default()
        });
        properties.iter().for_each(|&property| ledger.prove(property));
    }
}

fn stopped<M: NfaMethod>(stuck: ProofLimit, graph: &ExploredNfa<M>, node: &str) -> MethodExit {
    let reason = format!("{stuck} after {}", format_count(graph.nodes().len() as u64, node));
    MethodExit::Open(NoProofReason::Stuck(stuck, reason))
}
