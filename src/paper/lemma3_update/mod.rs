//! Lemma 3: from the tables (γ, τ) of a prefix z to those of zσ, in place on n + n² cells.
//!
//! The two tables say all that matters about what a 2NFA with n states can do on a prefix z of its
//! tape ⊢w⊣. They are those of Shepherdson's construction.
//!
//! - γ is the set of states in which the automaton can first step off the right end of z.
//! - τ has the pair (p, q) if the automaton, in state p on the last symbol of z, can go on to step
//!   off the right end of z in state q.
//!
//! σ is the next symbol, which is a letter or ⊣. The word is accepted if γ has a final state after
//! the update for ⊣.
//!
//! | module | what it has |
//! |---|---|
//! | [`layout`] | where each bit of the tables lies on the tape |
//! | [`sigma`] | σ in a form that is small enough for a state |
//! | [`updater`] | [`TableUpdater`], the trait of an update, which Theorem 1 runs in its window |
//! | [`paper`], [`paper_tasks`] | [`PaperUpdate`], the update that the lemma's proof gives |
//! | [`lean`] | [`LeanUpdate`], an update with fewer states and visits, which is not in the paper |
//! | [`standalone`] | [`StandaloneUpdate`], an update between end-markers, as the lemma states it |

mod layout;
mod lean;
mod paper;
mod paper_tasks;
mod sigma;
mod standalone;
mod updater;

pub(crate) use layout::TablesLayout;
pub(crate) use lean::LeanUpdate;
pub(crate) use paper::PaperUpdate;
pub(crate) use sigma::LetterOrRightMarker;
pub(crate) use standalone::StandaloneUpdate;
pub(crate) use updater::TableUpdater;
