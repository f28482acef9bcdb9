//! The bytes of the fuzz [targets](Target) `one_way`, `two_way` and `unary`.
//!
//! They stand for a *case*, which is an automaton with a word, followed by one *selector* byte.
//! [`fuzzer_bytes`] describes the two forms of the case. The mutations that hennie gives libFuzzer,
//! in place of its mutations of bytes, spell the case out field by field, after a fixed prefix of
//! four bytes. Any other bytes are used as the random choices of a generator. So all bytes stand
//! for some case.

use arbitrary::Unstructured;

use super::target::Target;
use crate::cases::generate::fuzzer_bytes;
use crate::model::{Automaton, Case};

/// The most states of a 1NFA that is generated from bytes which do not spell out a case. The
/// mutations that hennie makes spell their cases out, and so can go beyond this size.
const MOST_GENERATED_STATES_ONE_WAY: usize = 5;
/// The most states of a 2NFA, unary or not, that is generated from such bytes.
const MOST_GENERATED_STATES_TWO_WAY: usize = 4;

/// One input of a target whose bytes stand for an automaton and a word.
pub(super) struct FuzzInput {
    pub case: Case<Automaton>,
    pub selector: SelectorByte,
}

impl FuzzInput {
    /// The input that `bytes` stand for, or `None` if `target` is not one that takes automata.
    pub fn decode(target: Target, bytes: &[u8]) -> Option<Self> {
        let most_states = if target == Target::OneWay {
            MOST_GENERATED_STATES_ONE_WAY
        } else {
            MOST_GENERATED_STATES_TWO_WAY
        };
        let source = &mut Unstructured::new(bytes);
        let case = fuzzer_bytes::take_case(source, target.kind()?, most_states);
        // If the case has used up all the bytes, the selector is 0.
        let selector = SelectorByte(source.arbitrary().ok()?);
        Some(FuzzInput { case, selector })
    }

    /// The bytes that spell out this input. The result is `None` if the case is too large for that
    /// form, or if there would be more than `max_size` bytes.
    pub fn encode(&self, max_size: usize) -> Option<Vec<u8>> {
        let mut bytes = fuzzer_bytes::write(&self.case)?;
        bytes.push(self.selector.0);
        if bytes.len() <= max_size { Some(bytes) } else { None }
    }
}

/// The byte that says how a case is checked: on which of the subjects that are being fuzzed, and
/// whether the run is repeated with Lemma 1's counters. Those count down the visits to each cell,
/// and a machine is first run without them.
#[derive(Clone, Copy)]
pub(super) struct SelectorByte(pub u8);

impl SelectorByte {
    /// The byte is divided by this number. The quotient picks the subject, and a remainder of 0
    /// asks for the counters. That is kept rare, since steps with the counters are far slower.
    const COUNTERS_ONE_IN: u8 = 8;

    /// The index of the subject that is picked among `subject_count`, or `None` if there are none.
    pub fn subject_index(self, subject_count: usize) -> Option<usize> {
        usize::from(self.0 / Self::COUNTERS_ONE_IN).checked_rem(subject_count)
    }

    /// Whether the run is repeated with Lemma 1's counters.
    pub fn asks_for_counters(self) -> bool {
        self.0.is_multiple_of(Self::COUNTERS_ONE_IN)
    }
}
