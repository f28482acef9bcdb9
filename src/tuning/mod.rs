//! The numbers that trade time or memory for evidence, each with its reason.
//!
//! These numbers decide how much is tried, and never what a case shows. Most of them change which
//! cases a seed gives, and a change to one of those must raise
//! [`InputOptions::GENERATORS`](crate::search::InputOptions::GENERATORS), the version number of the
//! generators. Three sorts of number are not here, but with their code: those that shape the
//! automata and words which the generators draw, the limits on files, and the limits inside the
//! [prover](mod@crate::check::prove).
//!
//! | file | what its numbers control |
//! |---|---|
//! | [`budget`] | What the check of one input may spend, as presets of a [`Budget`]. |
//! | [`runner_setup`] | How a budget applies to the runner of a machine. |
//! | [`effort`] | How many of a machine's cached steps some other work counts as, such as building a machine. |
//! | [`inputs`] | Which inputs a search takes, and which of them get more than the usual budget. |
//! | [`checks`] | How far the check of one input goes, apart from its budget. |
//! | [`driver`] | How a search divides its time, and how many counterexamples it keeps. |
//! | [`measuring`] | How `hennie bounds` measures the growth of machines. |
//! | [`fuzzing`] | How a fuzzer mutates and shrinks. |
//!
//! Other modules name each item directly, as in `tuning::BATCH_TIME`.

mod budget;
mod checks;
mod driver;
mod effort;
mod fuzzing;
mod inputs;
mod measuring;
mod runner_setup;

pub(crate) use budget::Budget;
pub(crate) use checks::*;
pub(crate) use driver::*;
pub(crate) use effort::*;
pub(crate) use fuzzing::*;
pub(crate) use inputs::*;
pub(crate) use measuring::*;
