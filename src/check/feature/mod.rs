//! What a case did, as *features*. They guide a fuzzer, and tell when a campaign has stopped learning.
//!
//! Each feature is a few coarse facts together. They are hashed into a fixed number of places, since
//! with too many a corpus fills with inputs that differ in nothing that matters. No verdict rests on them.

mod seen;
mod table_updates;

use std::hash::{BuildHasher, Hash};

use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::checked_run::CheckedRun;
use crate::cases::generate::fuzzer_bytes::MOST_STATES;
use crate::cases::generate::words::thresholds;
use crate::model::induction::{StartValues, Value};
use crate::model::{Automaton, Document, Letter, Scanned};
use crate::oracle::{self, Configuration};
pub(crate) use seen::SeenFeatures;
use table_updates::bucket;

/// The features of one input.
#[derive(Default)]
pub(crate) struct Features(pub Vec<u16>);

#[derive(Clone, Copy)]
enum SizeDimension {
    States,
    Letters,
    Length,
}

impl SizeDimension {
    const DOUBLINGS: u16 = 64;
    const PLACES: u16 = 3 * SizeDimension::DOUBLINGS;
}

impl Features {
    pub const COUNT: usize = 1 << u16::BITS;
    /// Raise it with any change to what a case shows, so that a campaign starts its count afresh.
    pub const EDITION: u32 = 2;

    fn note(&mut self, kind: &str, facts: impl Hash) {
        let hash = FxBuildHasher.hash_one((kind, facts)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.0.push(((hash >> 48) as u16).max(SizeDimension::PLACES));
    }

    /// A new doubling of a size is always new, since it has a place that no hash can take.
    fn note_doubling(&mut self, of: SizeDimension, size: usize) {
        self.0.push(of as u16 * SizeDimension::DOUBLINGS + size.next_power_of_two().ilog2() as u16);
    }

    /// What `subject`'s machine did with `n` states, on a word of this length.
    pub fn add_run(&mut self, subject: &str, n: usize, length: usize, checked: &CheckedRun) {
        let Some(run) = checked.run else { return };
        self.note_doubling(SizeDimension::Length, length);
        for change in &checked.phase_changes {
            self.note("phases", (subject, change));
        }
        let against = |threshold: usize| (length as i64 - threshold as i64).clamp(-2, 2);
        for (which, threshold) in thresholds(n.max(1)).into_iter().enumerate() {
            self.note("length", (subject, bucket(n), which, against(threshold), run.accepted()));
        }
        let nearness = checked.visit_bound.map(|bound| nearness(run.max_visits, bound));
        self.note(
            "visits",
            (subject, if n <= 17 { n } else { 17 + bucket(n) }, run.branch(), nearness),
        );
        self.note("steps", (subject, bucket(n), bucket(run.steps as usize)));
    }

    /// How large and how full `input` is. Of an operand, its ε-moves and initial states count too.
    pub fn of_input(subject: &str, input: &Document) -> Self {
        let mut features = Features::default();
        features.note_doubling(SizeDimension::States, input.states());
        features.note_doubling(SizeDimension::Letters, input.alphabet().len());
        if let Some(automaton) = input.automaton() {
            let (n, letters) = (automaton.n(), automaton.letters());
            let moves = automaton.transitions().len() / (n * letters.max(1));
            features.note("automaton", (subject, bucket(n), bucket(letters), bucket(moves)));
        }
        let Some(operands) = input.as_operands() else { return features };
        for (index, operand) in operands.list.iter().enumerate() {
            let counts = [operand.n(), operand.alphabet().len(), operand.transition_count()];
            let draft = operands.draft(index);
            let extensions = [draft.epsilon_moves.len(), draft.initial.len()].map(bucket);
            let forms = (!draft.two_way).then_some(extensions);
            features.note("operand", (subject, index, counts.map(bucket), forms));
        }
        features
    }

    /// One input has thousands of features, and most of them again and again.
    pub fn dedup_if_large(&mut self) {
        if self.0.len() > 4_096 {
            self.0.sort_unstable();
            self.0.dedup();
        }
    }

    /// How large each value is that a step of a proof starts from.
    pub fn add_start(&mut self, step: &str, n: usize, values: &StartValues) {
        for (name, value) in values {
            let size = match value {
                Value::List(items) => items.len(),
                &Value::Number(number) | &Value::State(number) => number,
            };
            self.note("start", (step, bucket(n), name, bucket(size)));
        }
    }

    /// What the automaton does on the word, which is the same for every construction.
    pub fn add_case(&mut self, automaton: &Automaton, word: &[Letter]) {
        if automaton.n() > MOST_STATES {
            return;
        }
        let run = oracle::accepting_run(automaton, word);
        let n = automaton.n();
        for (moment, update) in table_updates::updates(automaton, word) {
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

/// How near `used` is to `bound`: in quarters of a doubling while it is far below, as most runs are,
/// and from a half on in sixty-fourths. The bound itself has a value of its own.
fn nearness(used: u64, bound: u64) -> i32 {
    match used as f64 / bound.max(1) as f64 {
        share @ 0.5.. => (64.0 * share) as i32,
        share => (4.0 * share.log2()) as i32,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Draft;

    #[test]
    fn a_new_doubling_is_new_even_if_every_hashed_feature_has_been_seen() {
        let of =
            |n, letters| Features::of_input("any", &Draft::new(false, n, letters).finish().into());
        let mut seen = SeenFeatures::default();
        seen.add(&Features((SizeDimension::PLACES..=u16::MAX).collect()), 1);
        let sizes = [(64, 2), (33, 2), (65, 2), (65, 256), (65, 257)];
        let gains = sizes.map(|(n, letters)| {
            let before = seen.count();
            seen.add(&of(n, letters), 1);
            seen.count() - before
        });
        assert_eq!(gains, [2, 0, 1, 1, 1]);
    }
}
