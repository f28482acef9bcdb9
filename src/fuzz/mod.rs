//! Coverage-guided fuzzing with libFuzzer, for the paper's constructions and for yours.
//!
//! Every automaton runs the same lines of a construction, so line coverage is flat almost at once. A
//! [`Fuzzer`] gives libFuzzer what it lacks: *features* that say what a case did, and mutations that
//! keep an automaton an automaton. In a crate made by `cargo fuzz init`, a whole target is:
//!
//! ```text
//! #![no_main]
//!
//! hennie::fuzz_target!(hennie::fuzz::Fuzzer::new(&MyConstruction));
//! ```
//!
//! | environment variable | does |
//! |---|---|
//! | `HENNIE_CONSTRUCTION` | Narrows a [built-in target](Fuzzer::built_in) to this construction, even a refuted one. |
//! | `HENNIE_FUZZ_LOG` | Names a folder for a log, which `hennie triage` sums up. A find is then shrunk and archived, and fuzzing goes on. |
//! | `HENNIE_FUZZ_ARCHIVE` | Names that archive. The default is `counterexamples` in the log's folder. |

mod fit_to_subject;
mod fuzzer;
mod log;
mod readers;
mod steps;
mod summary;
mod target;
mod time_shares;

pub use fuzzer::Fuzzer;
pub(crate) use readers::reader_failure;
pub(crate) use summary::FuzzSummary;
pub(crate) use target::Target;

/// Makes a libFuzzer target of a [`Fuzzer`](crate::fuzz::Fuzzer), with its feedback and its mutations.
///
/// The crate must depend on `libfuzzer-sys`. libFuzzer finds the features by the name of a section of
/// the program, which works on Linux. Elsewhere it has the mutations and line coverage alone.
#[macro_export]
macro_rules! fuzz_target {
    ($fuzzer:expr) => {
        static HENNIE_FUZZER: ::std::sync::LazyLock<$crate::fuzz::Fuzzer<'static>> =
            ::std::sync::LazyLock::new(|| $fuzzer);

        // libFuzzer reads and clears this section between runs, a machine word at a time. An input
        // that sets a new counter joins the corpus.
        #[repr(C, align(8))]
        struct HennieCounters([::std::sync::atomic::AtomicU8; $crate::fuzz::Fuzzer::FEATURES]);

        #[cfg_attr(target_os = "linux", unsafe(link_section = "__libfuzzer_extra_counters"))]
        #[used]
        static HENNIE_COUNTERS: HennieCounters = HennieCounters(
            [const { ::std::sync::atomic::AtomicU8::new(0) }; $crate::fuzz::Fuzzer::FEATURES],
        );

        ::libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> ::libfuzzer_sys::Corpus {
            match HENNIE_FUZZER.run(bytes, &HENNIE_COUNTERS.0) {
                true => ::libfuzzer_sys::Corpus::Keep,
                false => ::libfuzzer_sys::Corpus::Reject,
            }
        });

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

        ::libfuzzer_sys::fuzz_crossover!(|one: &[u8], other: &[u8], out: &mut [u8], seed: u32| {
            let child = HENNIE_FUZZER.splice(one, other, out.len(), seed).unwrap_or_default();
            out[..child.len()].copy_from_slice(&child);
            child.len()
        });
    };
}
