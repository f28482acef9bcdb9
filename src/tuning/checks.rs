//! How far the check of one input goes, apart from its [`Budget`](super::Budget).
//!
//! An *input* is what a subject is checked on, usually an automaton. It is *given* if the user
//! supplied it, and *drawn* if it was generated from the seed.

use crate::model::Document;

// Constructions that time out

/// The most states of an input on which even an exponential construction is quick.
const MOST_STATES_OF_A_QUICK_INPUT: usize = 10;
/// The most letters in the alphabet of such an input.
const MOST_LETTERS_OF_A_QUICK_INPUT: usize = 4;

/// Whether `input` is so small that a construction which times out on it has hung, and is not
/// merely slow.
pub fn timeout_means_a_hang(input: &Document) -> bool {
    input.states() <= MOST_STATES_OF_A_QUICK_INPUT
        && input.alphabet().len() <= MOST_LETTERS_OF_A_QUICK_INPUT
}

// Both verdicts
//
// A search must run an accepted word and a rejected word, or a machine that always gives the same
// verdict could pass. A search may lack one of the two, the *missing verdict*, only if the
// automaton accepts all words, or none. To show that, the oracle has to build a DFA.

/// The bytes that the oracle's DFA may take for a given input. The limit is generous, since no
/// other input can make up for a given one.
pub const MISSING_VERDICT_MEMORY_IF_GIVEN: usize = 16 << 20;

/// The bytes that the oracle's DFA may take for a drawn input. The limit is low, since any one of a
/// search's thousands of inputs can supply the missing verdict.
pub const MISSING_VERDICT_MEMORY_IF_DRAWN: usize = 1 << 18;

// Features

/// The longest word whose [features](crate::check::feature) are noted. Those are the coarse facts
/// about a case which tell whether a search still meets anything new. A longer word only repeats
/// the features of shorter ones, at a higher cost.
pub const LONGEST_WORD_FOR_FEATURES: usize = 32;

// Parts of the proofs
//
// The *window* is the stretch of tape on which a machine keeps the paper's tables γ and τ. A *seam*
// is a number that joins the parts of a theorem's machine, such as the length of word at which the
// machine switches from one method to another.

/// The most states of an automaton on which the proof step that slides the window is checked.
///
/// That step starts with n² cells on its tape. With this many states those take a few hundred
/// mebibytes, and no budget would be enough to run a larger window to the end of the step.
pub const MOST_STATES_FOR_A_WINDOW: usize = 2_048;

/// The check of a seam runs the machine on to its verdict only if the whole run is expected to take
/// at most this many steps. A longer run is followed only until the machine has chosen its method
/// for the word, and is about to start that method's real work.
pub const MOST_STEPS_OF_A_SEAM_RUN: u64 = 100_000;

/// The most cells of a window for which the seams are checked. The check sweeps the window a few
/// times, and takes each sweep step by step.
pub const MOST_CELLS_OF_A_SEAM_WINDOW: usize = 1 << 21;

// Sampling after an undecided proof
//
// If the prover can neither prove nor refute a machine for all words, it looks for a failing word
// by running some. First come the shortest words, in order, and then random ones.

/// How many of the shortest words are run. They come first so that a counterexample is small. Over
/// two letters, this covers every word up to length 11.
pub const SHORTEST_WORDS_TRIED: usize = 4_096;

/// How many times a set of random words is drawn and run. Those reach the lengths that the shortest
/// words do not.
pub const ROUNDS_OF_WORDS: u64 = 8;

/// The most steps for all the shortest words together, and again for all the random words. So the
/// sampling adds seconds at most.
pub const STEPS_FOR_WORDS: u64 = 100_000_000;
