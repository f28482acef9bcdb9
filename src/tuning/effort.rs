//! How many steps each sort of work counts as.
//!
//! Budgets count work and not seconds, so that one seed gives one report on any computer. Their
//! unit is the cheapest work that there is: one step of a machine, which the
//! [`Runner`](crate::Runner) has in its cache already. The *effort* of any other work is about how
//! many such steps would take the same time.

/// The effort of one step on a [`Bench`](crate::induction::Bench), which runs a machine for a part
/// of a proof. Unless it is asked to keep a cache, a bench computes each step anew.
pub const EFFORT_OF_A_BENCH_STEP: u64 = 3;

/// The effort of a row of a machine's table that the runner meets for the first time. The runner
/// computes the row, checks it and stores it.
pub const EFFORT_OF_A_NEW_ROW: u64 = 30;

/// The effort of building one machine, apart from its rows. It is high since the construction may
/// be another process, which has to be asked.
pub const EFFORT_OF_A_BUILD: u64 = 20_000;

/// The further effort of a build for each row, if the machine comes as a written table. Another
/// process writes each of those rows as JSON.
pub const EFFORT_OF_A_ROW_SENT: u64 = 500;
