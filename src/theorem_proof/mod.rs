//! Proves a built-in construction for every automaton with up to n states, on every word.
//!
//! The proof covers agreement with the automaton, halting, the end-markers, the blanks and the
//! bound on visits, and with that bound Lemma 1's weight reduction. It runs the machines that users
//! get, which are generic in their automaton, on a stand-in for all automata of one size.
//!
//! A theorem's machine is a nest of smaller ones, and each of those gives the proof some
//! *obligations*, which are things to prove.
//!
//! | obligation | machine | how it is proved |
//! |---|---|---|
//! | [`window`], [`tables`] | Theorem 1's | by induction on the word, with a SAT solver |
//! | [`powerset`] | Theorem 5's | in the same way |
//! | [`wrappers`] | the fold, the crease, the choice by length, the counters | by going through each row of any inner machine |
//! | [`recursion`] | `reachable` and `reachableOneWay` | by going through each call |
//! | [`trie`] | the trie | by going through each word and each node of its graph |
//!
//! An obligation that cannot be proved has found a *departure*: the machine does something that the
//! proof does not allow. That becomes a counterexample only if a *plain run* confirms it, which is
//! a run of the machine or of one [proof step](crate::induction) on a real automaton. Otherwise it
//! leaves the theorem undecided.
//!
//! | file | its job |
//! |---|---|
//! | [`obligation`] | It says what an obligation is, and how one fails. |
//! | [`machine_proof`], [`question`] | They make a symbolic run, and put the questions about it to the solver. |
//! | [`outline`], [`theorems`] | They say how the obligations add up, and list each theorem's. |
//! | [`provable`] | It ties each of those lists to the construction that users get. |
//! | [`prover`], [`result`] | They go through the sizes, and say how far each branch has got. |
//! | [`completion`], [`refute`] | They draw automata for a departure, and have plain runs confirm it. |

// The blank lines divide the modules into layers. A module uses only the layers above its own.
mod completion;
mod obligation;
mod result;

mod question;
mod recursion;
mod refute;
mod trie;
mod wrappers;

mod machine_proof;
mod tables;

mod powerset;
mod window;

mod outline;

mod theorems;

mod provable;

mod prover;

#[cfg(test)]
mod tests;

pub(crate) use provable::ProvableTheorem;
pub(crate) use prover::TheoremProver;
pub(crate) use result::{ASSUMPTIONS, BranchProof, TheoremProof};
