//! The bytes of the fuzz target `steps`, which checks one step of a proof at a time.
//!
//! A case for a [`ProofStep`](crate::induction::ProofStep) is an automaton with a *start*, which
//! describes the configuration that the step begins in. Both can be large, so the bytes do not
//! spell them out. They hold seeds from which both are drawn, and a list of *flips*. A flip adds
//! one transition to the drawn automaton, or removes it if it is there. So a mutation can change
//! one transition and keep all the rest.
//!
//! | bytes | hold |
//! |---|---|
//! | 1 | the [tag](tag_of) of the step |
//! | 1 | n − 1, where n is the number of states |
//! | 1 | the *turn*, which is the start's index among the several that a step draws on an automaton |
//! | 3 | the seed of the automaton |
//! | 3 | the seed of the start |
//! | 4 for each flip | the transition's source, symbol, direction and target |
//!
//! Any bytes can be read, since missing ones count as 0 and each number is taken modulo its range.
//!
//! Lemma 1 has no step of its own, since its counters of visits are checked on a whole machine. So
//! one of the fuzzer's "steps" may be a theorem whose machine has those counters. Its case is the
//! automaton with the empty word.

use super::time_shares::{StepAndSize, TimeShares};
use crate::cases::generate::{AlphabetSizes, dense};
use crate::check::AnySubject;
use crate::model::{
    Automaton, Case, Choices, Direction, Kind, Scanned, SeededChoices, Transition, Word,
};

/// The number of bytes before the flips.
const HEADER_LENGTH: usize = 9;
/// The most flips of one input. Any further bytes are ignored.
const MOST_FLIPS: usize = 24;
/// The largest n that the bytes can hold, since n − 1 has one byte.
const MOST_ENCODABLE_STATES: usize = 256;
/// The largest n for a theorem that stands in for Lemma 1. Up to this n, the fuzzer's budget is
/// enough to check every value of the counters.
const MOST_STATES_FOR_COUNTERS: usize = 6;

/// A mutation adds a flip one time in this many, and just as often picks another start.
const EACH_SMALL_CHANGE_ONE_IN: usize = 8;

/// One input of the target `steps`. The fields are its bytes, in the order of the module's table.
#[derive(Clone)]
pub(super) struct EncodedStepCase {
    step_tag: u8,
    n_minus_1: u8,
    turn: u8,
    automaton_seed: [u8; 3],
    start_seed: [u8; 3],
    /// The source, the symbol, the direction and the target of each transition to add or remove.
    flips: Vec<[u8; 4]>,
}

impl EncodedStepCase {
    /// Reads any `bytes`. An incomplete flip at their end is ignored.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let header: [u8; HEADER_LENGTH] =
            std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0));
        let (flips, _incomplete) = bytes.get(HEADER_LENGTH..).unwrap_or_default().as_chunks();
        EncodedStepCase {
            step_tag: header[0],
            n_minus_1: header[1],
            turn: header[2],
            automaton_seed: [header[3], header[4], header[5]],
            start_seed: [header[6], header[7], header[8]],
            flips: flips.iter().copied().take(MOST_FLIPS).collect(),
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![self.step_tag, self.n_minus_1, self.turn];
        bytes.extend(self.automaton_seed);
        bytes.extend(self.start_seed);
        bytes.extend(self.flips.as_flattened());
        bytes
    }

    /// Which of the fuzzer's `steps` this input is for, and its number of states. The result is
    /// `None` only if there are no steps.
    pub fn step_and_size(&self, steps: &[AnySubject]) -> Option<StepAndSize> {
        let step_index = match steps.iter().position(|step| tag_of(step) == self.step_tag) {
            Some(index) => index,
            // No step has this tag, so the byte is used as an index.
            None => usize::from(self.step_tag).checked_rem(steps.len())?,
        };
        let n = 1 + usize::from(self.n_minus_1) % most_states(&steps[step_index]);
        Some(StepAndSize { step_index, n })
    }

    /// The member of `steps` that this input is for, and the case to check it on.
    ///
    /// The result is `None` if there are no steps, if the step takes no automata, or if it has no
    /// start on this automaton.
    pub fn case<'s, 'a>(&self, steps: &'s [AnySubject<'a>]) -> Option<(&'s AnySubject<'a>, Case)> {
        let StepAndSize { step_index, n } = self.step_and_size(steps)?;
        let subject = &steps[step_index];
        let automaton = self.automaton(subject.profile().kind?, n);

        let Some(proof_step) = subject.step() else {
            // The subject is a theorem that stands in for Lemma 1.
            return Some((subject, Case { input: automaton.into(), word: Word::new() }));
        };
        let start_count = proof_step.turns(&automaton);
        let turn = usize::from(self.turn).checked_rem(start_count)?;
        let start = proof_step.draw(&automaton, turn, &mut choices_from(self.start_seed));
        Some((subject, Case::of_proof_step(&automaton, start)))
    }

    /// The automaton of this `kind` with `n` states that the seed draws, with the flips applied.
    fn automaton(&self, kind: Kind, n: usize) -> Automaton {
        let choices = &mut choices_from(self.automaton_seed);
        let any_density = None;
        let drawn = dense::automaton(choices, kind, n, AlphabetSizes::ANY, any_density);
        if self.flips.is_empty() {
            return drawn;
        }

        let symbols: Vec<_> = Scanned::all(drawn.letters()).collect();
        let mut draft = drawn.draft();
        for flip in &self.flips {
            let [from, symbol, direction, to] = flip.map(usize::from);
            draft.toggle_transition(Transition {
                from: from % n,
                read: symbols[symbol % symbols.len()],
                direction: if direction % 2 == 0 { Direction::Right } else { Direction::Left },
                to: to % n,
            });
        }
        // This drops any transition that an automaton of this kind cannot have, such as a left move
        // of a 1NFA, or a second move of a DFA from one state on one letter.
        draft.finish_as(kind)
    }

    /// The next input to try, for a fuzzer that checks these `steps`.
    ///
    /// Now and then the result is this input with one more flip, or with another start. Those small
    /// changes are made only if the input's *class*, which is its step with a range of sizes, has
    /// had no more fuzzing time than the median of all classes. Otherwise the result is a new
    /// random input, of the class that has had the least time. `shares` has the fuzzing time that
    /// each class has had so far.
    pub fn mutated(
        mut self,
        steps: &[AnySubject],
        shares: &TimeShares,
        choices: &mut dyn Choices,
    ) -> Self {
        const ADD_A_FLIP: usize = 0;
        const CHANGE_THE_START: usize = 1;

        // Each of the three outcomes takes what it needs from these bytes.
        let random_bytes: [u8; HEADER_LENGTH] = std::array::from_fn(|_| choices.below(256) as u8);
        let mut fresh = EncodedStepCase::from_bytes(&random_bytes);
        let may_stay_in_class =
            self.step_and_size(steps).is_some_and(|input| shares.has_had_at_most_the_median(input));

        match choices.below(EACH_SMALL_CHANGE_ONE_IN) {
            ADD_A_FLIP if may_stay_in_class && self.flips.len() < MOST_FLIPS => {
                let [from, symbol, direction, to, ..] = random_bytes;
                self.flips.push([from, symbol, direction, to]);
                self
            }
            CHANGE_THE_START if may_stay_in_class => {
                // Any change to the seed gives an unrelated start, so two new bytes are enough.
                self.turn = fresh.turn;
                self.start_seed[..2].copy_from_slice(&fresh.start_seed[..2]);
                self
            }
            _ => {
                let class = shares.class_with_least_time();
                let n = choices.between(*class.states.start(), *class.states.end());
                fresh.step_tag = tag_of(&steps[class.step_index]);
                fresh.n_minus_1 = (n - 1) as u8;
                fresh
            }
        }
    }
}

/// The byte that picks `step`. It is a hash of the step's name and not an index, so that a stored
/// input means the same whichever other steps are fuzzed.
fn tag_of(step: &AnySubject) -> u8 {
    step.name().bytes().fold(0, |hash: u8, byte| hash.wrapping_mul(31).wrapping_add(byte))
}

/// The random choices that a `seed` of three bytes stands for. Its lowest byte comes first.
fn choices_from(seed: [u8; 3]) -> SeededChoices {
    let number = u32::from_le_bytes([seed[0], seed[1], seed[2], 0]);
    let first_stream = 0;
    SeededChoices::new(number.into(), first_stream)
}

/// The largest number of states with which `subject` is fuzzed, which is at least 1. For a step of
/// a proof, that is twice the most that a search with default options draws, which is the profile's
/// [`boundary_states`](crate::Profile::boundary_states).
pub(super) fn most_states(subject: &AnySubject) -> usize {
    if subject.step().is_some() {
        (2 * subject.profile().boundary_states).clamp(1, MOST_ENCODABLE_STATES)
    } else {
        MOST_STATES_FOR_COUNTERS
    }
}
