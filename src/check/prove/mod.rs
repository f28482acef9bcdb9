//! The prover, which decides whether a machine is right on all words.
//!
//! A machine that visits no cell more than k times accepts a regular language, so whether it agrees
//! with an automaton can be decided. The prover works from the machine's steps alone, and knows
//! nothing of how the machine was built. `docs/proofs.md` describes it for users.
//!
//! A proof has four stages.
//!
//! 1. A *method* turns the machine into an NFA in which each word has one path that stands for its
//!    run.
//! 2. A breadth-first search runs that NFA beside a DFA of the wanted language. Either it meets a
//!    *word to confirm*, on which something seems wrong, or it *closes*: it runs out of new pairs
//!    of states, and so has covered every word.
//! 3. A word to confirm gets an *ordinary run*, which is the same check as a sampled word gets.
//!    Only such a run can refute the machine, so a fault in a method cannot blame a right machine.
//! 4. If the search closes, the most visits to a cell are found. Each edge of the NFA stands for a
//!    piece of the machine's run, and knows how often that piece visits each cell near it. One cell
//!    is followed along a path, and the heaviest path is the one whose pieces visit it most. An
//!    ordinary run on that path's word checks those visits against the machine's claimed bound.
//!
//! | file | its job |
//! |---|---|
//! | [`decision`] | It gives the final answer, from an attempt, from single words and from what the checker knows already. |
//! | [`attempt`](mod@attempt) | It makes an *attempt*, in which the methods take turns to go through the four stages. |
//! | [`explored_nfa`] | It says what a method must do, and stores the NFA that the method gives. |
//! | [`frames`] | It is the method for a machine whose head never goes far back. |
//! | [`crossing`] | It is the method for a machine whose whole table can be listed. |
//! | [`determinized`] | It is the method for an automaton that is given in place of a machine. |
//! | [`product`] | It is the search of stage 2. |
//! | [`visits`], [`word_paths`] | They find the heaviest path of stage 4. |
//! | [`survey`] | It reads off how each run ends, for a machine that is held to no language but its own. |
//! | [`sample`] | It tries single words, to refute a machine if no search closes, or to find a shorter failing word. |
//! | [`meter`] | It holds the searches to their steps, memory and time. |
//!
//! The checkers call [`decide`] for a final answer, and [`attempt()`] for an attempt alone. The way
//! in for a user is [`prover`](super::prover), which sets the budget and makes the checker.

mod attempt;
mod crossing;
mod decision;
mod determinized;
mod explored_nfa;
mod frames;
mod meter;
mod product;
mod sample;
mod survey;
#[cfg(test)]
mod tests;
mod visits;
mod word_paths;

pub use super::proof::Proof;
pub(crate) use super::proof::{Decision, ProofMethod};
pub(crate) use attempt::attempt;
pub(super) use decision::decide;
