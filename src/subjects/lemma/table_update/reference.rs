//! What Lemma 3's update of the tables (γ, τ) is compared with.
//!
//! Both references here get the right tables from the [`oracle`], which finds them by a graph
//! search. Tables are written as the paper writes them: the n bits of γ, then the n² bits of τ.

use crate::check::{Expectation, Failure, Reference, wrong_output};
use crate::model::{Automaton, Claims, Execution, Letter, Run, Scanned, Symbol, Word, must_stop};
use crate::oracle;
use crate::paper::lemma3_update::TableUpdater;
use crate::paper::theorem1_window::WindowMachine;

/// The lemma's symbol σ, as the only letter of an automaton that just holds the moves on σ.
pub(super) const ONLY_LETTER: Scanned = Scanned::Letter(0);

/// The steps of the machine between two looks at the deadline.
const STEPS_BETWEEN_DEADLINE_CHECKS: u64 = 1 << 16;

/// The reference for the update alone. Its "word" is the tables of some prefix z of the automaton's
/// tape, as the letters 0 and 1. The machine must replace them by the tables of zσ, and accept.
pub(super) struct NextTablesReference {
    /// A 2NFA that holds the moves on σ, as those on [`ONLY_LETTER`].
    pub moves: Automaton,
}

impl Reference for NextTablesReference {
    fn expect(&mut self, word: &[Letter], _: &Run, claims: Claims, _steps: u64) -> Expectation {
        let old_tables: Vec<_> = word.iter().map(|&bit| bit == 1).collect();
        let new_tables = oracle::tables_after(&self.moves, &old_tables, ONLY_LETTER);
        // The output is what the machine must leave on the cells of its word.
        let output = Some(bits_as_letters(new_tables));
        let accepts = true;
        Expectation { output, ..Expectation::new(claims).with_verdict(accepts) }
    }
}

/// The reference for the update `U` inside Theorem 1's machine.
///
/// That machine keeps its tables in a *window*: the n + n² cells that end at the last letter read.
/// It must give the automaton's verdict, and after each letter its window must hold the tables of
/// the prefix read so far.
pub(super) struct PrefixTablesReference<U: TableUpdater> {
    /// The input automaton, as a 2NFA.
    automaton: Automaton,
    /// A second copy of the machine under test, which `audit` runs in order to look at its tape.
    machine: WindowMachine<U>,
}

impl<U: TableUpdater<Automaton = Automaton>> PrefixTablesReference<U> {
    pub fn new(automaton: &Automaton) -> Self {
        PrefixTablesReference {
            automaton: automaton.to_two_way(),
            machine: WindowMachine::new(automaton),
        }
    }

    /// Compares the window that ends at the last letter of `prefix` with the tables of `prefix`.
    fn compare_window(
        &self,
        execution: &Execution<WindowMachine<U>>,
        prefix: &[Letter],
    ) -> Option<Failure> {
        let expected = bits_as_letters(oracle::tables_of_prefix(&self.automaton, prefix));

        // The word lies on the positions from 1, and the blanks to its left on 0, -1 and so on.
        let last = prefix.len() as i64;
        let first = last + 1 - expected.len() as i64;
        // `wrong_output` takes a tape that has each bit as the letter 0 or 1.
        let window = (first..=last).map(|position| match execution.symbol(position) {
            Symbol::Work(cell) => Symbol::Input(U::bit(cell).into()),
            // The cell holds no bit at all, which the failure shows as `?`.
            _ => Symbol::<()>::Blank,
        });
        wrong_output(&format!("after {} letters the tables", prefix.len()), &expected, window)
    }
}

impl<U: TableUpdater<Automaton = Automaton>> Reference for PrefixTablesReference<U> {
    /// Expects the automaton's verdict. The run's visits are those of Theorem 1's whole machine, so
    /// they are not counted toward the lemma's own bound.
    fn expect(&mut self, word: &[Letter], run: &Run, claims: Claims, steps: u64) -> Expectation {
        Expectation {
            counts_toward_declared_bound: false,
            ..self.automaton.expect(word, run, claims, steps)
        }
    }

    /// How often the automaton must come back to one cell to accept `word`, for the statistics.
    fn returns_needed(&self, word: &[Letter]) -> usize {
        self.automaton.returns_needed(word)
    }

    /// Runs the machine on `word` a second time, and compares its window after each letter. Gives
    /// the first difference, or `None` if there is none or the deadline comes first.
    fn audit(&mut self, word: &[Letter]) -> Option<Failure> {
        let mut execution = Execution::new(&self.machine, word);
        for letters_read in 1..=word.len() {
            if must_stop() {
                return None;
            }
            // The update for a letter is over when the head first moves past that letter.
            while execution.position() <= letters_read as i64 && execution.step().is_some() {
                if execution.steps.is_multiple_of(STEPS_BETWEEN_DEADLINE_CHECKS) && must_stop() {
                    return None;
                }
            }
            if let Some(failure) = self.compare_window(&execution, &word[..letters_read]) {
                return Some(failure);
            }
        }
        None
    }
}

/// Writes `false` as the letter 0 and `true` as the letter 1.
fn bits_as_letters(bits: Vec<bool>) -> Word {
    bits.into_iter().map(Letter::from).collect()
}
