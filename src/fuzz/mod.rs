//! Coverage-guided fuzzing with libFuzzer, for the paper's constructions and for yours.
//!
//! libFuzzer keeps a *corpus* of the inputs that have reached new code, and mutates their bytes to
//! make more. That does little for a construction. Every automaton runs the same lines of it, so
//! the coverage of lines stops growing almost at once. A [`Fuzzer`] gives libFuzzer the two things
//! that it lacks:
//!
//! - *Features* are coarse facts about a *case*, which is the automaton and the word that an
//!   input's bytes stand for, and about the machine's run on that case. An input that shows a new
//!   feature joins the corpus, as if it had reached new code.
//! - *Mutations* of the case, in place of libFuzzer's mutations of bytes, make a small change to
//!   the automaton or the word and keep all the rest.
//!
//! In a crate made by `cargo fuzz init`, a whole fuzz target is:
//!
//! ```text
//! #![no_main]
//!
//! hennie::fuzz_target!(hennie::fuzz::Fuzzer::new(&MyConstruction));
//! ```
//!
//! | environment variable | does |
//! |---|---|
//! | `HENNIE_CONSTRUCTION` | Narrows one of [hennie's own fuzz targets](Fuzzer::built_in) to this construction, even one that is known to be wrong. |
//! | `HENNIE_FUZZ_LOG` | Names a folder for a log, which `hennie triage` sums up. A failing case is then shrunk and archived, and fuzzing goes on. |
//! | `HENNIE_FUZZ_ARCHIVE` | Names that archive. The default is `counterexamples` in the log's folder. |

// `target` lists the targets, and `selection` says which subjects each of them checks.
//
// What a target's bytes stand for is in `automaton_input`, `lemma_input`, `steps` (for the steps of
// proofs) and `readers` (for a file to parse).
//
// `fuzzer` checks one input quickly. `mutation` makes the next input. For that, `fit_to_subject`
// makes a case likelier to fail, and `time_shares` keeps the costly inputs of `steps` from taking
// all the time. `log` records a long run, as a `summary` for each process. For `hennie triage`,
// `replay` checks a stored input again, thoroughly.
mod automaton_input;
mod fit_to_subject;
mod fuzzer;
mod lemma_input;
mod log;
mod mutation;
mod readers;
mod replay;
mod selection;
mod steps;
mod summary;
mod target;
mod time_shares;

pub use fuzzer::Fuzzer;
pub(crate) use readers::reader_failure;
pub(crate) use summary::FuzzSummary;
pub(crate) use target::Target;

/// Makes a libFuzzer target of a [`Fuzzer`], with its features and its mutations. The argument is
/// evaluated once, when the fuzzer is first needed.
///
/// The crate must depend on `libfuzzer-sys`. libFuzzer finds the features by the name of a section
/// of the program, which works on Linux. Elsewhere it has only the mutations and line coverage.
#[macro_export]
macro_rules! fuzz_target {
    ($fuzzer:expr) => {
        static HENNIE_FUZZER: ::std::sync::LazyLock<$crate::fuzz::Fuzzer<'static>> =
            ::std::sync::LazyLock::new(|| $fuzzer);

        // There is one counter for each feature. libFuzzer reads and clears them between runs, a
        // machine word at a time, which is why they are aligned. An input that sets a counter for
        // the first time joins the corpus.
        #[repr(C, align(8))]
        struct HennieCounters([::std::sync::atomic::AtomicU8; $crate::fuzz::Fuzzer::FEATURES]);

        #[cfg_attr(target_os = "linux", unsafe(link_section = "__libfuzzer_extra_counters"))]
        #[used]
        static HENNIE_COUNTERS: HennieCounters = HennieCounters(
            [const { ::std::sync::atomic::AtomicU8::new(0) }; $crate::fuzz::Fuzzer::FEATURES],
        );

        // Checks one input. An input that neither held nor failed, as when its run used up its
        // steps, is kept out of the corpus.
        ::libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> ::libfuzzer_sys::Corpus {
            if HENNIE_FUZZER.run(bytes, &HENNIE_COUNTERS.0) {
                ::libfuzzer_sys::Corpus::Keep
            } else {
                ::libfuzzer_sys::Corpus::Reject
            }
        });

        // Changes the input `bytes[..length]` in place, and returns its new length, which is at
        // most `most`. If hennie has no mutation, libFuzzer's own mutations of bytes are used.
        ::libfuzzer_sys::fuzz_mutator!(|bytes: &mut [u8],
                                        length: usize,
                                        most: usize,
                                        seed: u32| {
            match HENNIE_FUZZER.mutate(&bytes[..length], most, seed) {
                Some(mutant) => {
                    bytes[..mutant.len()].copy_from_slice(&mutant);
                    mutant.len()
                }
                None => ::libfuzzer_sys::fuzzer_mutate(bytes, length, most),
            }
        });

        // Writes a mix of two inputs to `out`, and returns its length, which is 0 if there is none.
        ::libfuzzer_sys::fuzz_crossover!(|one: &[u8], other: &[u8], out: &mut [u8], seed: u32| {
            let child = HENNIE_FUZZER.splice(one, other, out.len(), seed).unwrap_or_default();
            out[..child.len()].copy_from_slice(&child);
            child.len()
        });
    };
}
