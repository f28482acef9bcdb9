//! The paper's lemmas and theorems as machines, each with the bounds that follow from its loops.
//!
//! | in the paper | module | what it builds |
//! |---|---|---|
//! | Lemma 1 | [`lemma1_counter`] | a weight-reducing machine, from one with bounded visits |
//! | Lemma 2 | [`lemma2_fold`] | an end-marked machine, from one that uses few blanks |
//! | Lemma 3 | [`lemma3_update`] | the routine that updates the tables γ and τ for one symbol |
//! | Theorem 1 | [`theorem1_window`] | a wrDTM for a 2NFA |
//! | Theorem 2 | [`theorem2_long`] | a wrDHM for a 2NFA, right on long words |
//! | Theorem 3 | [`theorem3_unary`] | a wrDHM for a unary 2NFA |
//! | Theorem 4 | [`theorem4_savitch`] | a DHM for a 2NFA |
//! | Theorem 5 | [`theorem5_powerset`] | a wrDHM for a 1NFA, right on long words |
//! | Section 5 | [`section5_one_way`] | a DHM for a 1NFA |
//! | Section 5 | [`section5_undirected`] | the wrong construction that the section withdraws |
//!
//! A DTM is a deterministic Turing machine, a DHM is one that keeps between the end-markers and
//! runs in linear time, and "wr" means weight-reducing. `docs/concepts.md` explains these models.
//! Throughout, n is the number of the automaton's states and m is the length of the word.
//!
//! [`short_words`] has the parts that several theorems use on words that are too short for their
//! main method. [`polynomial`], [`size_bounds`] and [`theorem_bounds`] have the types in which the
//! bounds are written. Nothing here uses the oracle, since a fault in shared code would cancel
//! itself out.
//!
//! # How a machine is written
//!
//! Each machine implements [`Machine`](crate::Machine), whose `step` is the transition function.
//! The lemmas are wrappers around another machine, and a theorem is several wrappers deep. A call
//! that hands a state from one wrapper to the next costs more than the step itself. So the `step`
//! of each machine that takes long runs inside a wrapper is `#[inline(always)]`, with what it calls
//! on most steps. The exception is Lemma 2's fold. Several theorems share it, and inlining would
//! compile it anew for each, with all that it wraps.
//!
//! The rest of each machine's code serves the harness, and does not change what the machine does.
//! The first five items below are methods of `Machine`.
//!
//! - `walk` declares a [walk](crate::Walk), which is a stretch of steps that only move the head.
//!   The runner checks a walk once, and then takes it in one go. The method `short_of` gives the
//!   state that the machine is in when the head is still a given number of cells from the walk's
//!   end, and `passes` says which symbols the walk goes over.
//! - `weight` gives the order of the symbols that shows a machine to be weight-reducing.
//! - `branch` names the method that a machine picked by the length of its word.
//! - `phase` groups the states, so that a fuzzer can seek runs with new changes of phase.
//! - `state_view` and `tracks` say how a trace shows a state and a symbol.
//! - [`ComposedMachine`](crate::model::ComposedMachine) reports the *factors* of a state or symbol,
//!   such as the head's position. Where a declared size is a product that is too large to count,
//!   the checks count each factor.
//! - [`Bits`](crate::model::Bits) says which fields of a state or a symbol a proof for all automata
//!   leaves unknown. For that proof too, each machine is generic in its
//!   [automaton](crate::model::AutomatonQueries).
//! - Functions such as `snapshot_for` write down the configuration that a proof's invariant
//!   describes, so that one step of that proof can be checked by itself.
//!
//! The lists in `faults/` plant mistakes in these files by quoting their source. After a change,
//! `faults/benchmark.py --check-only` says whether each quotation still fits.

pub(crate) mod lemma1_counter;
pub(crate) mod lemma2_fold;
pub(crate) mod lemma3_update;
mod polynomial;
pub(crate) mod section5_one_way;
pub(crate) mod section5_undirected;
pub(crate) mod short_words;
mod size_bounds;
pub(crate) mod theorem1_window;
pub(crate) mod theorem2_long;
pub(crate) mod theorem3_unary;
pub(crate) mod theorem4_savitch;
pub(crate) mod theorem5_powerset;
mod theorem_bounds;

pub(crate) use polynomial::{N, Poly, format_power};
pub(crate) use size_bounds::{SizeBounds, StatedDegrees};
pub(crate) use theorem_bounds::TheoremBounds;
pub(crate) use theorem1_window::WINDOW_STATES;
