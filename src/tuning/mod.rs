//! The numbers that trade time or memory for evidence, each with its reason.
//!
//! They decide how much is tried, and never what a case shows. Most of them change which cases a seed
//! gives, and then `Inputs::GENERATORS` must rise. The shapes that the generators draw, the limits on
//! files and the limits of the prover's two methods stand with their code.

mod budget;
mod runner_setup;

use std::time::Duration;

use crate::model::Document;
pub(crate) use budget::Budget;

// A search

/// An input with more states is *large*: one run can take seconds. So its words are scheduled, its
/// walks are taken in bulk, and of the costly families it gets only the costliest.
pub const MOST_STATES_OF_A_SMALL_INPUT: usize = 8;
/// Even an exponential construction is quick on this many states and letters, so one that times out
/// there has hung.
const QUICKLY_ANSWERED: (usize, usize) = (10, 4);
/// A start of a window's step has n² cells on its tape before any step is taken. With this many
/// states that is a few hundred mebibytes, and no budget would see a larger one to its end.
pub const MOST_STATES_FOR_A_WINDOW: usize = 2_048;
/// One input in this many is checked with [`Budget::THOROUGH`], which takes seconds.
pub const THOROUGH_ONE_IN: usize = 64;
/// Large inputs are where rows go wrong, so more of them are.
pub const THOROUGH_AT_A_BOUNDARY_ONE_IN: usize = 32;
/// The sizes at which the costly families are run. Each is about one and a half times the last.
pub const COSTLY_SIZES: [usize; 7] = [2, 3, 4, 6, 8, 12, 17];
/// A costly word needs more than an input's steps, so it gets this many times as many on top.
pub const COSTLY_RESERVE_MULTIPLIER: u64 = 3;
/// An input that lies past the sizes of a default search is rare, and gets this many times the steps on
/// top for its needed words. That is as many as a file gets. More would stall a batch for minutes.
pub const FAR_INPUT_RESERVE_MULTIPLIER: u64 = 30;

/// The first climb from each family towards a user's claim may take the steps of one input. The later
/// ones are one input in four, so each gets this many times fewer.
pub const LATER_CLIMB_DIVISOR: u64 = 50;
/// The bytes for showing that a given input has no word of some verdict, since no other input can
/// make up for it.
pub const MISSING_VERDICT_MEMORY_IF_GIVEN: usize = 16 << 20;
/// A search has thousands of drawn inputs, and any one of them can supply the missing verdict.
pub const MISSING_VERDICT_MEMORY_IF_DRAWN: usize = 1 << 18;
/// Features are noted for words up to this length. A longer word repeats them, at a higher cost.
pub const LONGEST_WORD_FOR_FEATURES: usize = 32;
/// The inputs that are shrunk and kept for each property. Later ones mostly show the same fault,
/// and are only counted. Of the panics, one is kept for each place in the source.
pub const COUNTEREXAMPLES_PER_PROPERTY: u64 = 3;

/// At a seam, a run that is expected to take more steps is followed only to its arrival.
pub const MOST_STEPS_OF_A_SEAM_RUN: u64 = 100_000;

/// The most cells of a window whose seams are checked. Each of its few sweeps is taken step by step.
pub const MOST_CELLS_OF_A_SEAM_WINDOW: usize = 1 << 21;

// The driver

/// A batch ends after this long, which bounds the work that a kill can lose.
pub const BATCH_TIME: Duration = Duration::from_secs(4);
/// A search that counts features must tell to the second when the last new one came.
pub const BATCH_TIME_WITH_FEATURES: Duration = Duration::from_secs(1);
/// A batch's results wait in memory until it ends, so it has at most this many inputs.
pub const BATCH_INPUTS: usize = 8_192;
/// With `--observations`, each result also holds all its cases.
pub const BATCH_INPUTS_WITH_CASES: usize = 256;
/// This is just under the shorter batch, so that a campaign is saved after each full one.
pub const SAVE_EVERY: Duration = Duration::from_millis(900);
/// An unoptimized search that has taken this long says how to speed it up. A shorter one is no bother.
pub const SLOW_SEARCH: Duration = Duration::from_secs(5);

// What a step costs, in steps that the runner has cached

/// A bench remembers nothing, so it computes each step anew.
pub const EFFORT_OF_A_BENCH_STEP: u64 = 3;
/// The runner computes a new row, checks it and stores it.
pub const EFFORT_OF_A_NEW_ROW: u64 = 30;
/// Building a machine may ask another process, which writes each row as JSON.
pub const EFFORT_OF_A_BUILD: u64 = 20_000;
pub const EFFORT_OF_A_ROW_SENT: u64 = 500;

// The words that are tried where no proof closes

/// The shortest words come first, so that a counterexample is small. Over two letters, this covers
/// every word up to length 11.
pub const SHORTEST_WORDS_TRIED: usize = 4_096;
/// The rounds of drawn words, which reach the lengths that those in order cannot.
pub const ROUNDS_OF_WORDS: u64 = 8;
/// The most steps for each of the two sorts of word, so that sampling adds seconds at most.
pub const STEPS_FOR_WORDS: u64 = 100_000_000;

// `bounds`

/// A longer run is measured on single letters where that can be done, which is far quicker.
pub const LONGEST_MEASURED_RUN: u64 = 40_000_000;
/// The steps of a climb from a built-in family. That is near the costliest input already, and the climb
/// must not outlast the families' own runs.
pub const CLIMBING_STEPS: u64 = 5_000_000;
/// Nothing is known of what makes a user's construction large, so this many inputs are drawn.
pub const DRAWN_BEFORE_A_CLIMB: usize = 60;
/// A climb from there gains more than a draw. This many of them take the effort of the longest run.
pub const CLIMB_EFFORT_DIVISOR: u64 = 10;
/// Near a summit few changes gain anything, so a climb goes on through this many that do not.
pub const CLIMB_PATIENCE: usize = 300;
/// A climb towards a size counts this many entries of each table, to keep one attempt cheap.
pub const ENTRIES_COUNTED_IN_A_CLIMB: u64 = 20_000;
/// A count keeps no rows. By default this lets it finish Theorem 1 at n = 10, as its polynomial needs.
pub const COUNT_LIMIT_MULTIPLIER: u64 = 12;
/// A count that cannot be whole gives only lower bounds, so it is this many times shorter.
pub const SHORT_COUNT_DIVISOR: u64 = 60;

// Fuzzing

/// After this many mutations that look too costly, one is taken anyway, so the fuzzer never stalls.
pub const MUTATIONS_TRIED: u32 = 12;
/// A fuzzer meets one fault again and again, so only this many of its inputs are shrunk.
pub const SHRUNK_PER_FAULT: u32 = 3;
/// Fuzzing stands still while an input is shrunk, so that may take this long at most.
pub const FUZZER_SHRINK_TIME: Duration = Duration::from_secs(20);

/// Whether `input` is so small that a construction which times out on it has hung.
pub fn timeout_means_a_hang(input: &Document) -> bool {
    let (states, letters) = QUICKLY_ANSWERED;
    input.states() <= states && input.alphabet().len() <= letters
}
