//! Checks the induction step in the proof of Theorem 1: the update of the tables for one letter.
//!
//! **The invariant.** When the head reaches a new letter, the n + n² cells just left of it hold the
//! tables γ and τ of the letters so far. Those cells are the *window*. The tables are written as
//! the n bits of γ and then the n² bits of τ, in which the pair (p, q) has the bit p·n + q.
//!
//! **Where a run starts.** The head is on the next symbol σ, and the window holds any γ and τ, even
//! tables that no prefix has. The *base* of the induction starts instead in the machine's initial
//! state, with only blanks to the left, and its old tables are those of the prefix ⊢. A *margin* of
//! spare cells shows whether the machine writes too far left.
//!
//! ```text
//! before:  | margin |      old γ, τ      | σ | next |    the head is on σ
//! after:   | margin | 0 |      new γ, τ      | next |    the head is on the next symbol
//! ```
//!
//! **Where it stops.** If σ is a letter, the run stops when the machine is ready for the next
//! symbol. If σ is ⊣, the end of the word, the window does not move, and the machine halts.
//!
//! **What it is compared with.** The window must hold the tables that the oracle computes from the
//! old tables and σ, and the other cells must be as in the picture. No cell may get more visits
//! than the theorem allows for one letter. At the end of the word, the machine must accept just if
//! the new γ has a final state.

use std::marker::PhantomData;

use itertools::{Itertools, iproduct};

use super::compare::{compare_configurations, compare_tables, compare_verdicts};
use super::state_sets::{bits_to_states, states_to_bits};
use crate::cases::generate::exhaustive::AutomatonSpace;
use crate::cases::generate::{Density, dense};
use crate::check::Enumeration;
use crate::model::induction::{Bench, Paused, ProofStep, Snapshot, Start, StepError, Value};
use crate::model::{Automaton, Choices, Direction, Kind, Letter, Machine, Scanned, Symbol, Word};
use crate::oracle;
use crate::paper::lemma3_update::TableUpdater;
use crate::paper::theorem1_window::{WindowMachine, WindowState, visits_for_a_letter};
use crate::paper::{N, Poly};

// A start is a word, which begins with σ and is empty if σ is ⊣, and some named values. The base
// has no values. These are the names of the values. Stored counterexamples have them, so their text
// must not change.

/// The old γ, as a list of states.
const GAMMA: &str = "γ";
/// The old τ, as a list of pairs of states.
const TAU: &str = "τ";
/// A flag: 1 if the word is followed by ⊣, as inside Theorem 2's machine. If it is 0 or missing,
/// the word is followed by a blank, which Theorem 1's machine takes for ⊣.
pub(crate) const ENDS_IN_MARKER: &str = "⊣ in view";

/// How many cells are put left of the window, to show that the machine leaves such cells alone.
const MARGIN: usize = 2;

/// The most letters in the word of a start: σ, and one letter on which the run stops.
const LETTERS_IN_A_START: usize = 2;

/// An automaton with more states than this gets fewer starts if it is also *dense*, which is that
/// its first letter has over a quarter of the 2n² possible moves.
const MAX_N_FOR_ALL_STARTS: usize = 8;

/// Up to this n, the steps of a machine with the lean update are cached only if the automaton gets
/// many starts, as in an exhaustive search. Above it they are always cached.
const MAX_N_WITHOUT_LEAN_CACHE: usize = 5;

/// What a drawn start tests.
#[derive(Clone, Copy)]
enum WindowStartKind {
    /// σ is the alphabet's first letter. A search varies the moves on that letter through all
    /// densities, from nearly empty to nearly full.
    FirstLetter,
    /// σ is ⊣.
    EndOfWord,
    /// The machine is in its initial configuration.
    Base,
    /// σ is a random letter.
    AnyLetter,
}

/// The starts that are drawn for one automaton. The index of a start here is called its *turn*.
const START_KINDS: [WindowStartKind; 5] = [
    WindowStartKind::FirstLetter,
    WindowStartKind::EndOfWord,
    WindowStartKind::Base,
    WindowStartKind::AnyLetter,
    WindowStartKind::AnyLetter,
];

/// The proof step for Theorem 1's machine with the [update](crate::paper::lemma3_update) `U`. That
/// is either the paper's own or the *lean* one, which has fewer states and visits.
pub(crate) struct WindowProofStep<U> {
    name: &'static str,
    /// The most visits to one cell while the machine handles one letter, as a polynomial in n.
    visits_per_letter: Poly,
    update: PhantomData<fn() -> U>,
}

impl<U: TableUpdater<Automaton = Automaton>> ProofStep for WindowProofStep<U> {
    fn name(&self) -> &str {
        self.name
    }

    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    /// A default search tries every n up to this number, which is just past a power of two, to
    /// catch a number that is kept in too few bits.
    fn most_states(&self) -> usize {
        17
    }

    /// One start for each of the [`START_KINDS`]. An update is costly on an automaton that is both
    /// large and dense, so such an automaton gets only the first two.
    fn turns(&self, automaton: &Automaton) -> usize {
        let n = automaton.n();
        // A quarter of the 2n² possible moves is n² / 2.
        let is_large_and_dense =
            n > MAX_N_FOR_ALL_STARTS && count_moves_on_first_letter(automaton) > n.pow(2) / 2;
        if is_large_and_dense { 2 } else { START_KINDS.len() }
    }

    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        let n = automaton.n();
        let letters = automaton.letters();
        let word = match START_KINDS[turn % START_KINDS.len()] {
            WindowStartKind::FirstLetter if letters > 0 => vec![0],
            WindowStartKind::FirstLetter | WindowStartKind::EndOfWord => Word::new(),
            WindowStartKind::AnyLetter => choices.word(letters, LETTERS_IN_A_START),
            WindowStartKind::Base => {
                let length = if choices.one_in(4) { 0 } else { LETTERS_IN_A_START };
                return Start::on(choices.word(letters, length));
            }
        };

        // If the first letter has over three quarters of its 2n² possible moves, then its start,
        // which has the turn 0, gets a dense τ to match.
        let wants_dense_tau = turn == 0 && 2 * count_moves_on_first_letter(automaton) > 3 * n * n;
        let pairs = if wants_dense_tau {
            Density::Full.relation(choices, n)
        } else {
            // The module `dense` draws relations and sets of every density, and not only dense
            // ones.
            dense::relation(choices, n)
        };
        let tau: Value =
            pairs.into_iter().sorted().dedup().map(|(p, q)| Value::states([p, q])).collect();
        let gamma = Value::states(dense::set(choices, n));

        let start = Start::on(word).with(GAMMA, gamma).with(TAU, tau);
        if start.word.is_empty() { start.with(ENDS_IN_MARKER, choices.below(2)) } else { start }
    }

    /// The start that a correct run on `word` reaches after `letters_read` letters.
    fn along(&self, automaton: &Automaton, word: &[Letter], letters_read: usize) -> Option<Start> {
        let (prefix, rest) = word.split_at(letters_read);
        let next_letters = rest.iter().take(LETTERS_IN_A_START).copied().collect();
        if prefix.is_empty() {
            return Some(Start::on(next_letters));
        }
        let tables = oracle::tables_of_prefix(automaton, prefix);
        Some(start_with_tables(&tables, automaton.n(), next_letters))
    }

    /// Lists the base for each σ, and then every pair of tables for each σ.
    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        let n = automaton.n();
        let bits = n + n * n;
        // On the empty word, σ is ⊣.
        let words = (0..automaton.letters()).map(|letter| vec![letter]).chain([Word::new()]);
        let bases = words.clone().map(Start::on);
        let steps = iproduct!(words, 0..1_usize << bits).map(move |(word, number)| {
            let tables = (0..bits).map(|bit| (number >> bit) & 1 == 1).collect_vec();
            start_with_tables(&tables, n, word)
        });
        Some(Box::new(bases.chain(steps)))
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let n = automaton.n();
        let machine = WindowMachine::<U>::new(automaton);
        // Position 1 of the tape ⊢word⊣ has the word's first letter, or ⊣ if the word is empty.
        let sigma = Scanned::at(&start.word, 1);
        let is_end_of_word = sigma == Scanned::RightMarker;

        let old_tables = if start.is_base() {
            oracle::tables_of_prefix(automaton, &[])
        } else {
            tables_in_start(start, n)?
        };
        let new_tables = oracle::tables_after(automaton, &old_tables, sigma);
        let mut now = Self::configuration_before(&machine, start, &old_tables);
        let mut expected = Self::configuration_after(start, &now, &new_tables);

        // The bound does not depend on the number of letters, which is given as 0.
        let mut max_visits = self.visits_per_letter.at(n, 0);
        if is_end_of_word {
            // One more sweep looks for a final state in γ.
            max_visits = max_visits.saturating_add(1);
        }
        bench.hold_visits_to(max_visits);
        let paused = Self::run_to_next_symbol(automaton, &machine, &mut now, bench)?;

        // The tables are compared first, since that gives the clearest message.
        let found_tables = now.tape[first_cell_of_new_window(start)..].iter().map(Self::bit_on);
        compare_tables(automaton, found_tables, &new_tables)?;
        if is_end_of_word && paused == Paused::Halted {
            let should_accept = automaton.finals().any(|state| new_tables[state]);
            compare_verdicts(machine.is_final(now.state), should_accept)?;
            // The proof does not say in which state or on which cell the machine halts.
            expected.state = now.state;
            expected.head = now.head;
        }
        compare_configurations(&machine, &now, &expected, automaton.alphabet())
    }
}

impl<U: TableUpdater<Automaton = Automaton>> WindowProofStep<U> {
    pub fn new(name: &'static str) -> Self {
        WindowProofStep {
            name,
            visits_per_letter: visits_for_a_letter::<U>(N),
            update: PhantomData,
        }
    }

    /// The symbol that holds one bit of the tables between two updates.
    fn cell_holding(bit: bool) -> Symbol<U::Cell> {
        Symbol::Work(U::cell_between_updates(bit))
    }

    /// The bit of the tables that `symbol` holds. A letter, a marker or a blank counts as 0.
    fn bit_on(symbol: &Symbol<U::Cell>) -> bool {
        matches!(*symbol, Symbol::Work(cell) if U::bit(cell))
    }

    /// The configuration in which the run starts: "before" in the picture at the top of the file.
    fn configuration_before(
        machine: &WindowMachine<U>,
        start: &Start,
        old_tables: &[bool],
    ) -> Snapshot<WindowMachine<U>> {
        let mut tape = Vec::new();
        let state = if start.is_base() {
            tape.resize(MARGIN + old_tables.len(), Symbol::Blank);
            machine.initial()
        } else {
            // The margin holds ones, so that it shows if the machine clears a cell there.
            tape.resize(MARGIN, Self::cell_holding(true));
            tape.extend(old_tables.iter().map(|&bit| Self::cell_holding(bit)));
            WindowMachine::<U>::BETWEEN_LETTERS
        };

        let head = tape.len();
        tape.extend(start.word.iter().map(|&letter| Symbol::Input(letter)));
        let ends_in_marker = start.flag(ENDS_IN_MARKER) == Ok(true);
        tape.push(if ends_in_marker { Symbol::RightMarker } else { Symbol::Blank });
        Snapshot { state, tape, head }
    }

    /// The configuration that the proof expects after the run from `before`. At the end of the
    /// word, only its tape has a meaning.
    fn configuration_after(
        start: &Start,
        before: &Snapshot<WindowMachine<U>>,
        new_tables: &[bool],
    ) -> Snapshot<WindowMachine<U>> {
        let mut tape = before.tape.clone();
        if start.word.is_empty() {
            // A machine cannot write a blank, so it leaves a 0 on the blank that ends the word.
            if tape[before.head] == Symbol::Blank {
                tape[before.head] = Self::cell_holding(false);
            }
        } else if !start.is_base() {
            // The window clears the cell that it leaves behind. In the base that cell stays blank,
            // since the machine writes the tables of ⊢ one cell further right to begin with.
            tape[MARGIN] = Self::cell_holding(false);
        }

        let first = first_cell_of_new_window(start);
        for (offset, &bit) in new_tables.iter().enumerate() {
            tape[first + offset] = Self::cell_holding(bit);
        }
        Snapshot { state: WindowMachine::<U>::BETWEEN_LETTERS, tape, head: before.head + 1 }
    }

    /// Runs `machine` from `now` until it is about to read a new symbol, or halts.
    fn run_to_next_symbol(
        automaton: &Automaton,
        machine: &WindowMachine<U>,
        now: &mut Snapshot<WindowMachine<U>>,
        bench: &mut Bench,
    ) -> Result<Paused, StepError> {
        // Caching the machine's transitions saves time if the same ones come again and again. They
        // do across many starts, and within one start of the lean update, which takes far more
        // steps than it has states. The lean update has O(n²) states, and the paper's has O(n⁶).
        let degree_of_states = U::STATED.states;
        let is_lean = degree_of_states <= Some(2);
        let should_cache =
            bench.has_many_starts || (is_lean && automaton.n() > MAX_N_WITHOUT_LEAN_CACHE);

        // The bench pauses at a checkpoint, which here is a state that is about to read a new σ.
        let is_checkpoint = |state| matches!(state, WindowState::Read { .. });
        if should_cache {
            bench.run_cached(|| WindowMachine::<U>::new(automaton), now, is_checkpoint)
        } else {
            bench.run(machine, now, |state, _scanned| is_checkpoint(state))
        }
    }
}

/// The index on the tape at which the window begins after the run. A letter moves the window one
/// cell to the right, and the end of the word leaves it where it is.
fn first_cell_of_new_window(start: &Start) -> usize {
    if start.word.is_empty() { MARGIN } else { MARGIN + 1 }
}

fn count_moves_on_first_letter(automaton: &Automaton) -> usize {
    (0..automaton.n()).map(|state| automaton.transitions_on(state, Scanned::Letter(0)).len()).sum()
}

/// The start that has the n + n² bits `tables` in its window, followed by `word`.
pub(crate) fn start_with_tables(tables: &[bool], n: usize, word: Word) -> Start {
    let (gamma, tau) = tables.split_at(n);
    let pairs: Value = tau
        .iter()
        .positions(|&bit| bit)
        .map(|index| Value::states([index / n, index % n]))
        .collect();
    Start::on(word).with(GAMMA, bits_to_states(gamma)).with(TAU, pairs)
}

/// The n + n² bits of the tables in `start`. This is the inverse of [`start_with_tables`].
fn tables_in_start(start: &Start, n: usize) -> Result<Vec<bool>, StepError> {
    // γ is read as a set of n + n² bits. Its states are below n, so the bits of τ stay clear.
    let mut tables = states_to_bits(start.list(GAMMA)?, n + n * n)?;
    for pair in start.list(TAU)? {
        let [p, q] = pair.list()? else { return Err(StepError::NotAllowed) };
        tables[n + p.state()? * n + q.state()?] = true;
    }
    Ok(tables)
}

/// The automata with `n` states for an exhaustive search, or `None` if there are too many.
///
/// An automaton has three parts, each of which matters at one place in a run:
///
/// 1. the final states and the moves on ⊣ matter at the end of the word;
/// 2. the moves on a letter matter when σ is that letter;
/// 3. the initial state and the moves on ⊢ matter in the base.
///
/// So this does not list every combination of the three parts. Automaton number i takes one entry
/// from the list of each part, and every entry of each list occurs in some automaton. There is one
/// automaton for each entry of the first list, which is the longest. Once the second list has run
/// out, the remaining automata get an empty alphabet.
pub(super) fn enumerate_automata(n: usize) -> Option<Enumeration<Automaton>> {
    /// Scrambles the order of the third list, so that it is not correlated with the other two. This
    /// prime shares no factor with the length of that list, so every entry still occurs.
    const SCRAMBLING_PRIME: u64 = 1_000_003;

    // `letter_parts` is the second list, whose automata have one letter. `end_parts` is the first,
    // whose automata have none.
    let letter_parts = AutomatonSpace::of_moves(n)?;
    let end_parts = AutomatonSpace::of_right_marker_moves(n)?;
    Some(Enumeration::new(end_parts.len(), move |number| {
        let mut draft = end_parts.nth(number).draft();

        if number < letter_parts.len() {
            let letter_part = letter_parts.nth(number).draft();
            draft.alphabet = letter_part.alphabet;
            draft.transitions.extend(letter_part.transitions);
        }

        // The low n² bits of `base_part` are the moves on ⊢, and the rest is the initial state.
        let move_bits = n * n;
        let base_part_count = (n as u64) << move_bits;
        let base_part = number * SCRAMBLING_PRIME % base_part_count;
        draft.set_initial((base_part >> move_bits) as usize);
        for bit in 0..move_bits {
            if (base_part >> bit) & 1 == 1 {
                draft.add(bit / n, Scanned::LeftMarker, Direction::Right, bit % n);
            }
        }
        draft.finish()
    }))
}
