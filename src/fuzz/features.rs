//! What a case did, as features for libFuzzer: an input with a new feature joins the corpus.
//!
//! Each feature is a few coarse facts together. They are hashed into a fixed number of counters,
//! since with too many the corpus fills with inputs that differ in nothing that matters.

use std::hash::{BuildHasher, Hash};
use std::sync::atomic::{AtomicU8, Ordering};

use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::shapes::{self, bucket};
use crate::automaton::{Automaton, Letter, Scanned};
use crate::check::CheckedRun;
use crate::document::Case;
use crate::generate::words::thresholds;
use crate::oracle::{self, Configuration};

/// The bytes through which libFuzzer learns of features. [`fuzz_target!`](crate::fuzz_target) makes them.
#[repr(C, align(8))]
pub struct Counters([AtomicU8; Counters::COUNT]);

impl Counters {
    const COUNT: usize = 1 << 16;

    /// All zero.
    pub const fn new() -> Self {
        Counters([const { AtomicU8::new(0) }; Counters::COUNT])
    }

    /// The features that inputs have shown since the counters were last cleared.
    pub fn features(&self) -> impl Iterator<Item = usize> {
        self.0.iter().positions(|counter| counter.load(Ordering::Relaxed) > 0)
    }

    pub(super) fn set(&self, features: &Features) {
        features
            .0
            .iter()
            .for_each(|&feature| self.0[usize::from(feature)].store(1, Ordering::Relaxed));
    }
}

impl Default for Counters {
    fn default() -> Self {
        Counters::new()
    }
}

/// The features of one input.
#[derive(Default)]
pub(super) struct Features(pub Vec<u16>);

impl Features {
    fn note(&mut self, kind: &str, facts: impl Hash) {
        let hash = FxBuildHasher.hash_one((kind, facts)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.0.push((hash >> 48) as u16);
    }

    /// What `subject`'s machine did on `case`.
    pub fn of_run(&mut self, subject: &str, case: &Case, checked: &CheckedRun) {
        let Some(run) = checked.run else { return };
        let (n, length) = (case.input.states(), case.word.len());
        for change in &checked.phase_changes {
            self.note("phases", (subject, change));
        }
        let against = |threshold: usize| (length as i64 - threshold as i64).clamp(-2, 2);
        for (which, threshold) in thresholds(n.max(1)).into_iter().enumerate() {
            self.note("length", (subject, bucket(n), which, against(threshold), run.accepted()));
        }
        // In quarters of a doubling, since most runs are far below their bound.
        let bound = checked.visit_bound.filter(|_| run.max_visits > 0);
        let nearness =
            bound.map(|bound| (4.0 * (bound as f64 / run.max_visits as f64).log2()) as u8);
        self.note(
            "visits",
            (subject, if n <= 17 { n } else { 17 + bucket(n) }, run.branch(), nearness),
        );
        self.note("steps", (subject, bucket(n), bucket(run.steps as usize)));
    }

    /// What the automaton does on the word, which is the same for every construction.
    pub fn of_case(&mut self, automaton: &Automaton, word: &[Letter]) {
        let run = oracle::accepting_run(automaton, word);
        let n = automaton.n();
        for (moment, update) in shapes::updates(automaton, word) {
            self.note("shape", (bucket(n).min(4), moment, update.shape));
            self.note(
                "fixpoint",
                (n.min(8), moment, update.passes, update.largest_z, run.is_some()),
            );
        }
        let Some(run) = run else { return };
        self.note(
            "returns",
            (n.min(8), oracle::deepest_return(&run), bucket(run.len() / (word.len() + 2))),
        );
        self.of_returns(&run, word.len(), n);
        for (from, to) in run.iter().tuple_windows() {
            let read = Scanned::at(word, from.position);
            let symbol = read.column(4).min(if read == Scanned::RightMarker { 5 } else { 4 });
            let choices = automaton.moves(from.state, read);
            let rank = choices.iter().position(|t| t.to == to.state).map(|rank| rank.min(3));
            let distance = (to.state as i64 - from.state as i64).clamp(-4, 4);
            let way = (symbol, to.position > from.position);
            self.note(
                "move",
                (bucket(n), way, distance, from.state + 1 == n, automaton.is_final(from.state)),
            );
            self.note("choice", (way, distance, choices.len().min(4), rank));
        }
    }

    /// For each return from the left: which one it is on its cell, and which of its states coincide.
    fn of_returns(&mut self, run: &[Configuration], length: usize, n: usize) {
        // For each cell: the state of the first visit, the returns so far, and the step that last left it leftwards.
        let mut cells = vec![(None, 0_usize, None); length + 3];
        for (from, to) in run.iter().tuple_windows() {
            cells[from.position].0.get_or_insert(from.state);
            if to.position < from.position {
                cells[from.position].2 = Some((from.state, to.state));
            } else if let (Some(first), returns, left) = &mut cells[to.position]
                && let Some((before, turn)) = left.take()
            {
                *returns += 1;
                let coincidences = [*first, before, to.state].map(|state| state == turn);
                let at_the_end = to.position > length;
                self.note(
                    "return",
                    (n.min(8), (*returns).min(4), coincidences, at_the_end, bucket(length).min(5)),
                );
            }
        }
    }
}
