//! What a case did, as *features*.
//!
//! A feature is a few coarse facts about a case taken together, such as "about 8 states, a word
//! just past n² letters, and accepted". Features play the part that code coverage plays in ordinary
//! fuzzing, and have nothing to do with Cargo's. A fuzzer keeps an input that shows a new feature,
//! and a campaign that sees no new ones has stopped learning. No verdict rests on them.
//!
//! Each feature is hashed to one of 2¹⁶ *slots*, and is known only by that number. Collisions are
//! accepted. The facts are rounded and capped on purpose, since with too many features a fuzzer's
//! corpus fills with inputs that differ in nothing that matters. The caps in this file, such as
//! `min(4)`, serve only that end.
//!
//! | file | its job |
//! |---|---|
//! | this one | It says which facts make up each feature. |
//! | [`bucket`](mod@bucket) | It rounds numbers into coarse classes: `bucket` by doublings, and `nearness` by their share of a bound. |
//! | [`table_updates`] | It works out facts about the tables (γ, τ) along a word. |
//! | [`seen`] | It keeps the set of features that a campaign has seen. |

mod bucket;
mod seen;
mod table_updates;

use std::hash::{BuildHasher, Hash};

use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::checked_run::CheckedRun;
use crate::cases::generate::fuzzer_bytes::MOST_STATES;
use crate::cases::generate::words::thresholds;
use crate::model::induction::{StartValues, Value};
use crate::model::{Automaton, Document, Letter, Scanned, State};
use crate::oracle::{self, Configuration};
use bucket::{bucket, nearness};
pub(crate) use seen::SeenFeatures;

/// 2⁶⁴ divided by the golden ratio. Multiplying by it mixes all the bits of a hash into the top
/// ones, which is known as Fibonacci hashing.
const GOLDEN_RATIO_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
/// A list of features is cleared of its repeats only once it is longer than this.
const LONGEST_LIST_WITH_REPEATS: usize = 4_096;
/// In the feature about visits, each number of states up to this is a class of its own.
const MOST_STATES_TOLD_APART_FOR_VISITS: usize = 17;
/// In the features about what the automaton itself does, each number of states up to this is a
/// class of its own. All larger numbers share the last class.
const MOST_STATES_TOLD_APART: usize = 8;

/// The slots of the features that one input and its cases have shown. A slot may occur more than
/// once.
#[derive(Default)]
pub(crate) struct Features(pub Vec<u16>);

/// A size whose powers of two have slots reserved for them.
#[derive(Clone, Copy)]
enum SizeDimension {
    States,
    Letters,
    /// The length of the word.
    Length,
}

impl SizeDimension {
    /// Each dimension has a slot for each power of two.
    const SLOTS_EACH: u16 = 64;
    /// The slots below this number are those of the three dimensions, and no hash can take them.
    const RESERVED_SLOTS: u16 = 3 * SizeDimension::SLOTS_EACH;
}

/// What an automaton's run has done on one cell so far.
#[derive(Clone, Default)]
struct CellHistory {
    /// The state in which the run first visited the cell.
    first_state: Option<State>,
    /// How many times the run has come back to the cell from the left.
    returns: usize,
    /// If the run has left the cell leftwards and has yet to come back: the states before and after
    /// that move.
    open_left_move: Option<(State, State)>,
}

impl Features {
    /// How many slots there are.
    pub const SLOTS: usize = 1 << u16::BITS;
    /// The version of the features' definition. Raise it with any change to the slots that a case
    /// shows, even to the type or the order of a hashed fact, so that a resumed campaign forgets
    /// the features that it has seen.
    pub const EDITION: u32 = 2;

    /// The features of `input` itself, for the subject of this name: how large it is, and how many
    /// transitions it has.
    pub fn of_input(subject: &str, input: &Document) -> Self {
        let mut features = Features::default();
        features.add_size(SizeDimension::States, input.states());
        features.add_size(SizeDimension::Letters, input.alphabet().len());

        if let Some(automaton) = input.underlying_automaton() {
            let n = automaton.n();
            let letters = automaton.letters();
            let moves_per_state_and_letter = automaton.transitions().len() / (n * letters.max(1));
            features.add(
                "automaton",
                (subject, bucket(n), bucket(letters), bucket(moves_per_state_and_letter)),
            );
        }

        // The operands of a routine may also have ε-moves and several initial states, if they are
        // one-way.
        if let Some(operands) = input.as_operands() {
            for (index, operand) in operands.list.iter().enumerate() {
                let counts = [operand.n(), operand.alphabet().len(), operand.transition_count()];
                let draft = operands.draft(index);
                let epsilon_moves_and_initial_states = if draft.two_way {
                    None
                } else {
                    Some([draft.epsilon_moves.len(), draft.initial.len()].map(bucket))
                };
                features.add(
                    "operand",
                    (subject, index, counts.map(bucket), epsilon_moves_and_initial_states),
                );
            }
        }
        features
    }

    /// Adds what the machine of `subject` did, for an input with `n` states and a word of this
    /// `length`. A case with no run, as after a panic, adds nothing.
    pub fn add_run(&mut self, subject: &str, n: usize, length: usize, checked: &CheckedRun) {
        let Some(run) = checked.run else { return };
        self.add_size(SizeDimension::Length, length);
        // A *phase* is a group of the machine's states, such as those of one sweep. Each change is
        // the hash of a row that goes from one phase to another.
        for change in &checked.phase_changes {
            self.add("phases", (subject, change));
        }

        // The constructions change their behaviour at these lengths, so it matters whether the word
        // is at one of them, one letter off, or further off.
        for (index, threshold) in thresholds(n.max(1)).into_iter().enumerate() {
            let offset = (length as i64 - threshold as i64).clamp(-2, 2);
            self.add("length", (subject, bucket(n), index, offset, run.accepted()));
        }

        let class_of_n = if n <= MOST_STATES_TOLD_APART_FOR_VISITS {
            n
        } else {
            MOST_STATES_TOLD_APART_FOR_VISITS + bucket(n)
        };
        let nearness = checked.visit_bound.map(|bound| nearness(run.max_visits, bound));
        // The run's *branch* is the method that the machine picked for a word of this length.
        self.add("visits", (subject, class_of_n, run.branch(), nearness));
        self.add("steps", (subject, bucket(n), bucket(run.steps as usize)));
    }

    /// Adds how large each of the `values` is that the `step` of a proof started from.
    pub fn add_start(&mut self, step: &str, n: usize, values: &StartValues) {
        for (name, value) in values {
            let size = match value {
                Value::List(items) => items.len(),
                &Value::Number(number) | &Value::State(number) => number,
            };
            self.add("start", (step, bucket(n), name, bucket(size)));
        }
    }

    /// Adds what `automaton` itself does on `word`, which is the same for every construction. An
    /// automaton with more states than a fuzzer ever makes adds nothing.
    pub fn add_automaton_on_word(&mut self, automaton: &Automaton, word: &[Letter]) {
        let n = automaton.n();
        if n > MOST_STATES {
            return;
        }
        let class_of_n = n.min(MOST_STATES_TOLD_APART);
        let accepting_run = oracle::accepting_run(automaton, word);
        let is_accepted = accepting_run.is_some();

        // The tables (γ, τ) get one update for each symbol. Its `stage` says roughly where in the
        // word that is, and its `shape` roughly how full the new tables are.
        for (stage, update) in table_updates::updates(automaton, word) {
            self.add("shape", (bucket(n).min(4), stage, update.shape));
            // For each state p, the update finds Lemma 3's set Zₚ: the states in which the
            // automaton can be back on the new symbol after being there in p. The set grows in
            // passes over the states. These facts are the most passes that one set took, and the
            // size of the largest set.
            self.add("fixpoint", (class_of_n, stage, update.passes, update.largest_z, is_accepted));
        }

        let Some(run) = accepting_run else { return };
        // A *return* is the run's coming back to a cell from the left. The tape has the word's
        // cells and the two markers.
        let visits_per_cell = run.len() / (word.len() + 2);
        let most_returns_to_a_cell = oracle::deepest_return(&run);
        self.add("returns", (class_of_n, most_returns_to_a_cell, bucket(visits_per_cell)));
        self.add_returns(&run, word.len(), class_of_n);
        self.add_moves(automaton, word, &run);
    }

    /// Removes the repeats if the list has grown long. One input has thousands of features, and
    /// most of them come again and again.
    pub fn dedup_if_large(&mut self) {
        if self.0.len() > LONGEST_LIST_WITH_REPEATS {
            self.0.sort_unstable();
            self.0.dedup();
        }
    }

    /// Adds a feature for each time that the accepting `run` on a word of this `length` comes back
    /// to a cell from the left. It says which return to that cell this is, and which states equal
    /// the one that the run entered by its left move off the cell: the state of the first visit,
    /// the state before that move, and the state of the return.
    fn add_returns(&mut self, run: &[Configuration], length: usize, class_of_n: usize) {
        // Besides the word, there are the two markers and the place past ⊣ where the run ends.
        let mut cells = vec![CellHistory::default(); length + 3];
        for (from, to) in run.iter().tuple_windows() {
            cells[from.position].first_state.get_or_insert(from.state);
            if to.position < from.position {
                cells[from.position].open_left_move = Some((from.state, to.state));
                continue;
            }

            let cell = &mut cells[to.position];
            let Some(first_state) = cell.first_state else { continue };
            let Some((before_leaving, after_leaving)) = cell.open_left_move.take() else {
                continue;
            };
            cell.returns += 1;
            let same_as_after_leaving =
                [first_state, before_leaving, to.state].map(|state| state == after_leaving);
            let is_on_the_right_marker = to.position > length;
            let facts = (
                class_of_n,
                cell.returns.min(4),
                same_as_after_leaving,
                is_on_the_right_marker,
                bucket(length).min(5),
            );
            self.add("return", facts);
        }
    }

    /// Adds two features for each move of the accepting `run`: what kind of move it is, and which
    /// of the possible moves it was.
    fn add_moves(&mut self, automaton: &Automaton, word: &[Letter], run: &[Configuration]) {
        let n = automaton.n();
        for (from, to) in run.iter().tuple_windows() {
            let read = Scanned::at(word, from.position);
            // Each marker and each of the first three letters has a class. The other letters share
            // one.
            let class_of_symbol: usize = match read {
                Scanned::LeftMarker => 0,
                Scanned::Letter(letter) => (letter + 1).min(4),
                Scanned::RightMarker => 5,
            };
            let moves_right = to.position > from.position;
            let kind_of_move = (class_of_symbol, moves_right);
            // How far apart the two states are in the automaton's numbering.
            let jump = (to.state as i64 - from.state as i64).clamp(-4, 4);

            let is_last_state = from.state + 1 == n;
            let is_final = automaton.is_final(from.state);
            self.add("move", (bucket(n), kind_of_move, jump, is_last_state, is_final));

            let possible = automaton.transitions_on(from.state, read);
            let index = possible.iter().position(|transition| transition.to == to.state);
            let class_of_index = index.map(|index| index.min(3));
            self.add("choice", (kind_of_move, jump, possible.len().min(4), class_of_index));
        }
    }

    /// Adds the feature that these `facts` make up. `kind` keeps it apart from a feature of another
    /// kind that happens to have the same facts.
    fn add(&mut self, kind: &str, facts: impl Hash) {
        let hash = FxBuildHasher.hash_one((kind, facts)).wrapping_mul(GOLDEN_RATIO_MULTIPLIER);
        let top_bits = (hash >> (u64::BITS - u16::BITS)) as u16;
        self.0.push(top_bits.max(SizeDimension::RESERVED_SLOTS));
    }

    /// Adds the reserved slot of the power of two that `size` rounds up to. So the first input of a
    /// new order of size always shows a new feature, even if every hashed slot has been seen.
    fn add_size(&mut self, dimension: SizeDimension, size: usize) {
        let exponent = size.next_power_of_two().ilog2() as u16;
        self.0.push(dimension as u16 * SizeDimension::SLOTS_EACH + exponent);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Draft;

    /// The features of a one-way automaton of this size that has no transitions.
    fn features_of_size(n: usize, letters: usize) -> Features {
        let is_two_way = false;
        Features::of_input("any", &Draft::new(is_two_way, n, letters).finish().into())
    }

    #[test]
    fn a_new_doubling_is_new_even_if_every_hashed_feature_has_been_seen() {
        let every_hashed_slot = Features((SizeDimension::RESERVED_SLOTS..=u16::MAX).collect());
        let mut seen = SeenFeatures::default();
        let cases = 1;
        seen.add(&every_hashed_slot, cases);

        let sizes = [(64, 2), (33, 2), (65, 2), (65, 256), (65, 257)];
        let gains = sizes.map(|(n, letters)| {
            let before = seen.count();
            seen.add(&features_of_size(n, letters), cases);
            seen.count() - before
        });
        // The first size is new in both dimensions, and 33 rounds up to 64 again. Each later size
        // passes a power of two in one dimension.
        assert_eq!(gains, [2, 0, 1, 1, 1]);
    }
}
