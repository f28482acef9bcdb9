//! The *oracle*: the right answers, with which the results of the code under test are compared.
//!
//! The oracle works from definitions. An automaton accepts a word if a path in its configuration
//! graph leads to acceptance, so the oracle searches that graph. This module shares no code with
//! the constructions in `paper`, since a fault in shared code would be on both sides of the
//! comparison, and so would not show.
//!
//! These files answer questions about one word:
//!
//! | file | its job |
//! |---|---|
//! | [`configuration`] | It defines the configuration graph. |
//! | [`search`] | It searches that graph breadth first, along the edges that its caller gives. |
//! | [`acceptance`] | It decides whether an automaton accepts the word, and finds an accepting run. |
//! | [`tables`] | It computes the paper's tables γ and τ from their definition. |
//! | [`operation`] | It decides whether the word is in a union, a star or the result of another operation. |
//! | [`distances`] | It counts the fewest moves between configurations. |
//!
//! These files answer questions about all words, as a proof needs:
//!
//! | file | its job |
//! |---|---|
//! | [`lazy_dfa`] | It has the trait for a DFA whose states are computed on demand. |
//! | [`shepherdson_dfa`] | It builds such a DFA for an automaton. |
//! | [`subset_dfa`], [`operand_stepper`] | They build one for the result of an operation. |
//! | [`machine_dfa`] | It builds one for a Turing machine, from what the prover has found of its runs. |
//! | [`language`] | It puts all those languages behind one type. |
//! | [`shortest_word`] | It finds a shortest word that such a DFA accepts. |
//! | [`loops`] | It finds runs that never end, on one word or on any. |
//! | [`minimal`], [`partition`] | They decide whether a DFA is minimal. |

mod acceptance;
mod configuration;
mod distances;
mod language;
mod lazy_dfa;
mod loops;
mod machine_dfa;
mod minimal;
mod operand_stepper;
pub(crate) mod operation;
mod partition;
mod search;
mod shepherdson_dfa;
mod shortest_word;
mod subset_dfa;
mod tables;

pub use acceptance::{accepting_run, accepts};
pub(crate) use acceptance::{accepts_before_deadline, accepts_without_left_moves, deepest_return};
pub use configuration::Configuration;
pub(crate) use distances::Distances;
pub(crate) use language::{Language, MachineLanguage, dfa_of_result};
pub(crate) use lazy_dfa::{DfaState, LazyDfa};
pub(crate) use loops::{loop_on, looping_words};
pub(crate) use machine_dfa::{EndlessRunsAllowed, RunNfa, RunNfaNode};
pub(crate) use minimal::{Redundancy, equivalence_classes, redundancy};
pub(crate) use shepherdson_dfa::ShepherdsonDfa;
pub(crate) use shortest_word::ShortestWord;
pub(crate) use tables::{gamma_after, tables_after, tables_of_prefix};
