//! Counterexamples: failing cases that are shrunk, explained, archived and replayed.
//!
//! A *case* is an input, usually an automaton, with a word. A *subject* is whatever is under test,
//! such as a construction. A [`Counterexample`] is a case on which a subject fails a property. It
//! holds the values themselves, and never the seed that drew them.
//!
//! A counterexample usually goes through these stages:
//!
//! 1. A search, a proof or a fuzzer meets a failing case. [`definition`] has the type that holds
//!    the case.
//! 2. A [`Minimizer`] shrinks the case, in [`minimize`]. It asks [`edit_tester`] whether a smaller
//!    case still fails, and records how far the shrinking got in a [`shrink_summary`].
//! 3. [`explain`] runs the subject once more, and says in words what went wrong. It takes the text
//!    about the input from [`input_text`] and [`operands`], the machine's run from
//!    [`run_to_fault`], and the layout from [`sections`].
//! 4. An [`Archive`] stores the counterexample in a file, as the JSON of [`stored_form`].
//!    [`display`] makes the text for a report.
//! 5. Later, [`replay`] runs the stored case again, as a regression test. [`rust_replay`] tells the
//!    user which calls do that.
//!
//! Most of those files add the methods for their own stage to [`Counterexample`].

mod archive;
mod definition;
mod display;
mod edit_tester;
mod explain;
mod input_text;
mod minimize;
mod operands;
mod replay;
mod run_to_fault;
mod rust_replay;
mod sections;
mod shrink_summary;
mod stored_form;

pub(crate) use archive::Archive;
pub use definition::Counterexample;
pub(crate) use minimize::Minimizer;
pub use replay::Replay;
pub(crate) use rust_replay::names_rust_code;
#[cfg(feature = "markup")]
pub(crate) use {explain::answer_name, input_text::describe_input, run_to_fault::RunToFault};
