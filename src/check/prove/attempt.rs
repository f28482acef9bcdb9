//! One attempt at a proof: choosing the method, confirming what it finds, and noting what that covers.
//!
//! Neither method suits every machine, and there is no telling in advance which does. So they take
//! turns, each time with eight times the budget. Nothing is refuted but by an ordinary run.

use std::ops::Range;

use super::crossing::{Crossing, Entries, Reach};
use super::frames::Frames;
use super::graph::{Graph, Method};
use super::meter::{Meter, Stuck};
use super::product::Product;
use super::{Proof, ProofMethod, visits};
use crate::check::{CaseOutcome, Checker, ComparedCases, Property};
use crate::format::text::{format_count, format_number};
use crate::model::{Run, Word, was_cut_short};
use crate::oracle::Language;
use crate::paper::Built;
use crate::tuning::Budget;

/// Why one method gave no proof.
enum Open {
    /// More budget might do.
    Stuck(Stuck, String),
    Unsuited(String),
}

/// An answer cuts the search short, just as being stuck does.
enum Ended {
    Refuted(Proof),
    Open(Open),
}

impl Ended {
    /// For a search that stops a run at its claimed visits, and so meets a shortest word with too many.
    fn with_visits_counted(mut self) -> Self {
        if let Ended::Refuted(Proof::Refuted { is_shortest, failure, .. }) = &mut self {
            *is_shortest = !failure.property.is_cumulative();
        }
        self
    }
}

type UnlessEnded<T> = Result<T, Ended>;

fn unsuited<T>(reason: String) -> UnlessEnded<T> {
    Err(Ended::Open(Open::Unsuited(reason)))
}

struct Attempt<'a> {
    trial: &'a mut dyn Checker,
    built: &'a Built,
    language: &'a Language,
    /// The names of the machine's letters, of which it may have more than the automaton.
    alphabet: &'a [String],
    meter: Meter,
    whole: Budget,
    /// What the earlier turns have learnt.
    look_back: usize,
    entries: Option<Entries>,
    reach: Reach,
    unended: Option<Word>,
}

/// What an attempt came to.
pub(crate) struct Attempted {
    pub proof: Proof,
    pub steps: u64,
    /// A word that seemed wrong, and whose run did not end.
    pub unended: Option<Word>,
}

/// Tries to decide `built`, and adds what that shows to the ledger of its `trial`. An attempt that
/// stays undecided leaves no doubt there.
pub(crate) fn attempt(
    trial: &mut dyn Checker,
    built: &Built,
    language: &Language,
    budget: Budget,
) -> Attempted {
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
) -> Attempted {
    if methods != [ProofMethod::Automata] {
        trial.checklist().require(Property::Halting);
    }
    let most = built.claims_without_counters.visits_on_all_words().unwrap_or(u64::MAX);
    let mut attempt = Attempt {
        trial,
        built,
        language,
        alphabet: built.table().map_or(language.alphabet(), |table| table.alphabet()),
        meter: Meter::new(budget),
        whole: budget,
        look_back: 0,
        entries: None,
        unended: None,
        reach: Reach { visits: most.min(2), blanks: 16 },
    };
    Attempted {
        proof: attempt.decide(methods),
        steps: attempt.meter.steps,
        unended: attempt.unended,
    }
}

impl<'a> Attempt<'a> {
    /// The budget of the first turn.
    const FIRST_MEMORY: usize = 16 << 20;
    const FIRST_STEPS: u64 = 1 << 26;
    /// A machine that claims no bound and goes past one of these is taken to have none.
    const FURTHEST: Reach = Reach { visits: 1 << 11, blanks: 1 << 16 };

    fn decide(&mut self, mut methods: Vec<ProofMethod>) -> Proof {
        let mut reasons = Vec::new();
        let (mut memory, mut steps) = (Attempt::FIRST_MEMORY, Attempt::FIRST_STEPS);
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
                    Err(Ended::Refuted(refuted)) => return refuted,
                    Err(Ended::Open(Open::Stuck(Stuck::Memory, _)))
                        if share.proof_memory < self.whole.proof_memory =>
                    {
                        next_turn.push(method);
                    }
                    Err(Ended::Open(Open::Stuck(Stuck::Steps, _)))
                        if share.steps < self.whole.steps =>
                    {
                        next_turn.push(method);
                    }
                    Err(Ended::Open(Open::Stuck(_, reason) | Open::Unsuited(reason))) => {
                        reasons.push(reason)
                    }
                }
            }
            (methods, memory, steps) =
                (next_turn, memory.saturating_mul(8), steps.saturating_mul(8));
        }
        Proof::Undecided { reason: reasons.join("; ") }
    }

    fn by(&mut self, method: ProofMethod) -> UnlessEnded<Proof> {
        match method {
            ProofMethod::Frames => self.by_frames(),
            ProofMethod::CrossingSequences => self.by_crossing_sequences(),
            ProofMethod::Automata => self.by_determinizing(),
        }
    }

    fn by_determinizing(&mut self) -> UnlessEnded<Proof> {
        let answer = self.built.answer().expect("an automaton is on trial");
        let mut graph =
            Graph::new(Language::ResultOf(answer.given.clone()).dfa(), self.language.letters());
        match self.search(&mut graph) {
            Ok(None) => {}
            Ok(Some(suspect)) => return self.confirm_or_give_up(suspect),
            Err((stuck, _)) => return Err(stopped(stuck, &graph, "DFA state")),
        }
        self.note_proved(&[Property::Agreement, Property::Panic]);
        Ok(Proof::without_a_tape())
    }

    fn by_frames(&mut self) -> UnlessEnded<Proof> {
        let attempted = self.closed_frames(false).and_then(|graph| self.conclude_frames(&graph));
        let has_one_bound = self.built.claims_without_counters.short_words.is_none();
        // Plain frames do not count visits, so a shorter word may have too many.
        if matches!(&attempted, Err(Ended::Refuted(Proof::Refuted { failure, .. })) if failure.property == Property::VisitBound)
            && has_one_bound
            && let Err(shortest @ Ended::Refuted(_)) = self.closed_frames(true)
        {
            return Err(shortest.with_visits_counted());
        }
        attempted
    }

    fn conclude_frames(&mut self, graph: &Graph<Frames>) -> UnlessEnded<Proof> {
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
    fn closed_frames(&mut self, counts_visits: bool) -> UnlessEnded<Graph<Frames<'a>>> {
        let letters = self.language.letters();
        let mut frames = Frames::new(self.built, self.alphabet, letters, self.look_back);
        frames.counts_visits = counts_visits;
        loop {
            let mut graph = Graph::new(frames, letters);
            let widened = match self.search(&mut graph) {
                Ok(None) => return Ok(graph),
                Ok(Some(suspect)) => return self.confirm_or_give_up(suspect),
                Err((Stuck::LookBack, word)) => graph.method.widen(&word, &mut self.meter),
                Err((stuck, _)) => Err(stuck),
            };
            if !widened.map_err(|stuck| stopped(stuck, &graph, "frame"))? {
                let far = format_number(Frames::MAX_LOOK_BACK as u64);
                return unsuited(format!("the head goes back more than {far} cells"));
            }
            frames = graph.method;
            self.look_back = frames.look_back;
        }
    }

    fn by_crossing_sequences(&mut self) -> UnlessEnded<Proof> {
        let listed = || Entries::of(self.built, self.alphabet);
        let Some(entries) = self.entries.take().or_else(listed) else {
            return unsuited("the table is too large for crossing sequences".to_owned());
        };
        let attempted = self.with_growing_reach(&entries);
        self.entries = Some(entries);
        attempted
    }

    fn with_growing_reach(&mut self, entries: &Entries) -> UnlessEnded<Proof> {
        let claims = self.built.claims_without_counters;
        loop {
            let crossing = Crossing { entries, claims, reach: self.reach };
            let mut graph = Graph::new(crossing, self.language.letters());
            match self.search(&mut graph) {
                Err((stuck, _)) => return Err(stopped(stuck, &graph, "crossing sequence")),
                Ok(Some(suspect)) => {
                    let run = self.confirm(&suspect).map_err(Ended::with_visits_counted)?;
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
    fn reach_further(&mut self, run: &Run, length: usize) -> UnlessEnded<()> {
        let (claims, before) = (self.built.claims_without_counters, self.reach);
        if run.max_visits > before.visits {
            // The sequences can be exponentially many in k, so a small k grows gently.
            let doubled = if before.visits < 8 { before.visits + 1 } else { 2 * before.visits };
            let most = claims.visits_on_all_words().unwrap_or(Attempt::FURTHEST.visits);
            self.reach.visits = doubled.max(run.max_visits).min(most);
        }
        if run.blank_cells > before.blanks {
            let most =
                claims.blank_cells.map_or(Attempt::FURTHEST.blanks, |most| most.saturating_add(1));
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

    fn search<M: Method>(&mut self, graph: &mut Graph<M>) -> Result<Option<Word>, (Stuck, Word)> {
        let product = Product::new(graph, self.built, self.language);
        let found = product.first_suspect(&mut self.meter);
        // A DFA that was cut short has taken a wrong step.
        if was_cut_short() { Err((Stuck::Time, Word::new())) } else { found }
    }

    /// The ordinary run on `word`, if it ends and breaks nothing.
    fn confirm(&mut self, word: &Word) -> UnlessEnded<Run> {
        // A run that never ends must leave some time for other words.
        let steps = self.whole.steps.min(self.meter.steps.saturating_mul(2).max(1_000_000_000));
        match self.trial.check(word, steps) {
            CaseOutcome::Failed(mut checked) => {
                let failure = checked.failures.remove(0);
                // The search is breadth-first, but it does not follow what adds up along a word.
                let is_shortest =
                    !failure.property.is_cumulative() && failure.property != Property::VisitBound;
                Err(Ended::Refuted(Proof::Refuted { word: word.clone(), failure, is_shortest }))
            }
            CaseOutcome::Held(checked) => Ok(checked.run.expect("a case that held was run")),
            CaseOutcome::Cancelled(_) => unsuited(Stuck::Time.to_string()),
            CaseOutcome::OutOfSteps(_) | CaseOutcome::NotBuilt(_) => {
                self.unended = Some(word.clone());
                let length = format_count(word.len() as u64, "letter");
                unsuited(format!("the run on a word of {length} did not end"))
            }
        }
    }

    fn confirm_or_give_up<T>(&mut self, suspect: Word) -> UnlessEnded<T> {
        self.confirm(&suspect)?;
        unsuited(format!(
            "a word of {} takes the head too far",
            format_count(suspect.len() as u64, "letter")
        ))
    }

    /// The search has closed, which leaves the claim of visits. Each busiest word is run too, which
    /// checks its count.
    fn conclude<M: Method>(&mut self, graph: &Graph<M>) -> UnlessEnded<(u64, Word)> {
        let claims = self.built.claims_without_counters;
        let below = claims.short_words.map_or(0, |(below, _)| below);
        let lengths =
            [0..below, below..usize::MAX].into_iter().filter(|lengths| !lengths.is_empty());
        let mut busiest = (0, Word::new());
        for (visits, word) in
            lengths.filter_map(|lengths: Range<usize>| visits::most(graph, lengths))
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

fn stopped<M: Method>(stuck: Stuck, graph: &Graph<M>, node: &str) -> Ended {
    let reason = format!("{stuck} after {}", format_count(graph.nodes().len() as u64, node));
    Ended::Open(Open::Stuck(stuck, reason))
}
