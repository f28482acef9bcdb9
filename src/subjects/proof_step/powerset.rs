//! Checks the induction step in the proof of Theorem 5: the update of the set γ for one letter.
//!
//! The machine under test is [`Powerset`], which is the proof's machine T, before Lemmas 1 and 2
//! are applied. γ is the set of states that the 1NFA can reach on the letters read so far.
//!
//! **The invariant.** When the head reaches a new letter, one of the two tracks of the n cells just
//! left of it holds γ, one bit for each state. The other track of those cells is *clear*, which
//! means all zeros. The machine's state says which track holds γ, and whether γ has a final state.
//!
//! **Where a run starts.** The head is on the next letter σ, or on the blank that ends the word,
//! with any γ on either track. The *base* of the induction starts instead in the machine's initial
//! state, with only blanks to the left. It must first write γ = {q₀} on track 0. A *margin* of
//! spare cells shows whether the machine goes too far left. In the picture, 0 is a cell whose two
//! tracks are clear.
//!
//! ```text
//! before:  | margin |    old γ    | σ | next |    the head is on σ
//! after:   | margin | 0 |    new γ    | next |    the head is on the next symbol
//! ```
//!
//! **Where it stops.** It stops when the machine is ready for the next symbol, or halts.
//!
//! **What it is compared with.** After a letter, the invariant must hold on the other track for the
//! γ that the oracle computes, and no cell may get more visits than the theorem allows for one
//! letter. At the end of the word, the machine must halt at once, and accept just if γ has a final
//! state.

use super::compare::{compare_configurations, compare_tables, compare_verdicts, run_to_verdict};
use super::state_sets::{bits_to_states, states_to_bits};
use crate::cases::generate::dense;
use crate::cases::generate::exhaustive::AutomatonSpace;
use crate::check::Enumeration;
use crate::model::induction::{Bench, Paused, ProofStep, Snapshot, Start, StepError, Value};
use crate::model::{Automaton, Choices, Kind, Letter, Machine, Symbol, Word, enumerate_choices};
use crate::oracle;
use crate::paper::theorem5_powerset::Powerset;

// A `Start` is the word from the head onwards, with some named values. A start with no values is
// the base. Stored counterexamples have the two names below, so their text must not change.

/// The old γ, as a list of states.
const GAMMA: &str = "γ";
/// The track that holds the old γ: 0 or 1.
const TRACK: &str = "track";

/// How many cells are put left of γ, to show that the machine leaves such cells alone.
const MARGIN: usize = 2;

/// The most letters in the word of a start: σ, and one letter on which the run stops.
const LETTERS_IN_A_START: usize = 2;

// Each automaton gets several starts, which are numbered by their *turn*. These three turns are
// special, and every other turn has a random γ before a random letter.

/// The turn with a random γ at the end of the word.
const TURN_AT_THE_END: usize = 1;
/// The turn for the base on the empty word.
const TURN_OF_EMPTY_BASE: usize = 2;
/// The turn for the base before a letter.
const TURN_OF_BASE: usize = 3;

/// The subject `powerset-step`.
pub(super) struct PowersetProofStep;

impl ProofStep for PowersetProofStep {
    fn name(&self) -> &str {
        "powerset-step"
    }

    fn kind(&self) -> Kind {
        Kind::OneWay
    }

    /// A default search tries every n up to this number, which is just past a power of two.
    fn most_states(&self) -> usize {
        65
    }

    /// The number of starts to draw for each automaton.
    fn turns(&self, _: &Automaton) -> usize {
        16
    }

    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        let length = match turn {
            TURN_AT_THE_END | TURN_OF_EMPTY_BASE => 0,
            _ => LETTERS_IN_A_START,
        };
        let word = choices.word(automaton.letters(), length);
        if turn == TURN_OF_EMPTY_BASE || turn == TURN_OF_BASE {
            return Start::on(word);
        }
        // `dense::set` draws a set that has no state, one, a few or most of them.
        let gamma = Value::states(dense::set(choices, automaton.n()));
        let track = choices.below(2);
        Start::on(word).with(GAMMA, gamma).with(TRACK, track)
    }

    /// The start that a correct run on `word` reaches after `letters_read` letters.
    fn along(&self, automaton: &Automaton, word: &[Letter], letters_read: usize) -> Option<Start> {
        let (prefix, rest) = word.split_at(letters_read);
        let next_letters = rest.iter().take(LETTERS_IN_A_START).copied().collect();
        if prefix.is_empty() {
            return Some(Start::on(next_letters));
        }
        let mut gamma = gamma_of_empty_word(automaton);
        for &letter in prefix {
            gamma = oracle::gamma_after(automaton, &gamma, letter);
        }
        Some(start_with_gamma(&gamma, letters_read % 2, next_letters))
    }

    /// Lists the base and every γ on each track, before each letter and before the end.
    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        // `enumerate_choices` calls the closure once for each sequence of choices that it can make.
        Some(Box::new(enumerate_choices(|choices| any_start(automaton, choices))))
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let machine = Powerset::new(automaton);
        let old = if start.is_base() {
            let track = 0;
            StoredGamma::new(automaton, gamma_of_empty_word(automaton), track)
        } else {
            let bits = states_to_bits(start.list(GAMMA)?, automaton.n())?;
            let track = if start.flag(TRACK)? { 1 } else { 0 };
            StoredGamma::new(automaton, bits, track)
        };
        let mut now = old.configuration_before(start);
        if start.is_base() {
            now.state = machine.initial();
            now.tape[..now.head].fill(Symbol::Blank);
        }

        let Some(&sigma) = start.word.first() else {
            // The state already knows the verdict, so the machine must take no step.
            let visits_per_cell = 0;
            bench.hold_visits_to(visits_per_cell);
            return compare_verdicts(run_to_verdict(&machine, now, bench)?, old.has_final_state);
        };

        if start.is_base() {
            // One sweep each way writes the first γ. A letter follows, so the machine will never
            // need to know whether this γ has a final state, and its state always says no.
            let visits_per_cell = 2;
            bench.hold_visits_to(visits_per_cell);
            run_to_next_symbol(&machine, &mut now, bench)?;
            let first = StoredGamma { has_final_state: false, ..old.clone() };
            let expected = first.configuration_before(start);
            compare_configurations(&machine, &now, &expected, automaton.alphabet())?;
        }

        // The margin may get no visit, and each cell of the old γ and σ has a limit of its own.
        // Setting limits also starts the count of visits anew.
        let shares = Powerset::visits_for_a_letter(automaton.n());
        bench.hold_each_cell_to([vec![0; MARGIN], shares].concat());
        let new_bits = oracle::gamma_after(automaton, &old.bits, sigma);
        let new = StoredGamma::new(automaton, new_bits, 1 - old.track);
        // `AtCheckpoint` means that the machine is ready for the next symbol, and has not halted.
        if run_to_next_symbol(&machine, &mut now, bench)? == Paused::AtCheckpoint {
            // γ is compared first, since that gives the clearest message.
            let found_bits = now.tape[MARGIN + 1..]
                .iter()
                .map(|symbol| matches!(symbol, Symbol::Work(tracks) if tracks[new.track]));
            compare_tables(automaton, found_bits, &new.bits)?;
        }
        let expected = new.configuration_after(start);
        compare_configurations(&machine, &now, &expected, automaton.alphabet())
    }
}

/// A set γ as the machine holds it between two letters.
#[derive(Clone)]
struct StoredGamma {
    /// For each state of the automaton, whether it is in γ.
    bits: Vec<bool>,
    /// The track that holds the bits: 0 or 1.
    track: usize,
    /// What the machine's state says about whether γ has a final state.
    has_final_state: bool,
}

impl StoredGamma {
    fn new(automaton: &Automaton, bits: Vec<bool>, track: usize) -> Self {
        let has_final_state = automaton.finals().any(|state| bits[state]);
        StoredGamma { bits, track, has_final_state }
    }

    /// The configuration "before" in the picture at the top of the file, with this as the old γ.
    fn configuration_before(&self, start: &Start) -> Snapshot<Powerset> {
        self.configuration(start, 0)
    }

    /// The configuration "after" in the picture at the top of the file, with this as the new γ.
    fn configuration_after(&self, start: &Start) -> Snapshot<Powerset> {
        self.configuration(start, 1)
    }

    /// The configuration that holds this γ once `letters_read` letters of the start's word have
    /// been read.
    fn configuration(&self, start: &Start, letters_read: usize) -> Snapshot<Powerset> {
        // Outside the base the margin holds ones, so that it shows if the machine clears a cell.
        let margin = if start.is_base() { Symbol::Blank } else { Symbol::Work([true; 2]) };
        let mut tape = vec![margin; MARGIN];

        // With each letter γ moves one cell to the right, and leaves a cleared cell behind.
        let cleared = std::iter::repeat_n(false, letters_read);
        let bits = cleared.chain(self.bits.iter().copied());
        tape.extend(bits.map(|bit| Powerset::cell_between_letters(self.track, bit)));

        let head = tape.len();
        tape.extend(start.word[letters_read..].iter().map(|&letter| Symbol::Input(letter)));
        tape.push(Symbol::Blank);
        Snapshot { state: Powerset::between_letters(self.track, self.has_final_state), tape, head }
    }
}

/// Runs `machine` from `now` until it is about to read a new symbol, or halts.
fn run_to_next_symbol(
    machine: &Powerset,
    now: &mut Snapshot<Powerset>,
    bench: &mut Bench,
) -> Result<Paused, StepError> {
    bench.run(machine, now, |state, _scanned| Powerset::is_between_letters(state))
}

/// The start that has the bits of `gamma` on `track`, followed by `word`.
pub(crate) fn start_with_gamma(gamma: &[bool], track: usize, word: Word) -> Start {
    Start::on(word).with(GAMMA, bits_to_states(gamma)).with(TRACK, track)
}

/// The set {q₀}, as one bit for each state.
fn gamma_of_empty_word(automaton: &Automaton) -> Vec<bool> {
    (0..automaton.n()).map(|state| state == automaton.initial()).collect()
}

/// A start with at most one letter. Each sequence of `choices` gives a different one.
fn any_start(automaton: &Automaton, choices: &mut dyn Choices) -> Start {
    let length = choices.below(2);
    let word = choices.word(automaton.letters(), length);
    let is_base = choices.one_in(2);
    if is_base {
        return Start::on(word);
    }
    let mut gamma = Vec::new();
    for state in 0..automaton.n() {
        if choices.one_in(2) {
            gamma.push(state);
        }
    }
    let track = choices.below(2);
    Start::on(word).with(GAMMA, Value::states(gamma)).with(TRACK, track)
}

/// The automata with `n` states for an exhaustive search, or `None` if there are too many.
///
/// This proof step reads only one letter, so these are the 1NFAs with one letter: every set of
/// moves, with every set of final states and every initial state.
pub(super) fn enumerate_automata(n: usize) -> Option<Enumeration<Automaton>> {
    // Every automaton of this space has the initial state 0.
    let space = AutomatonSpace::of_automata(Kind::OneWay, n, 1)?;
    let initial_states = n as u64;
    Some(Enumeration::new(space.len().checked_mul(initial_states)?, move |number| {
        let mut draft = space.nth(number / initial_states).draft();
        draft.set_initial((number % initial_states) as usize);
        draft.finish()
    }))
}
