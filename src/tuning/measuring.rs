//! How `hennie bounds` measures the growth of a subject's machines with the number of states n.
//!
//! For each n it looks for the inputs whose machines are largest and slowest. A built-in subject
//! has families of such inputs, and for a user's construction some inputs are drawn at random. From
//! the costliest of those it makes a *climb*, which is hill climbing: it tries small random changes
//! to the input, and keeps each change that does not make the machine cheaper. The search for
//! counterexamples makes such climbs too, towards a bound that the user has claimed.
//!
//! Visits to a cell are measured by running the machine. Its size is measured by a *count*, which
//! goes through the *entries* of its table, each a state with a symbol, and stores no rows. A count
//! is *whole* if it gets to the end of the table, and otherwise gives only lower bounds.

/// A run that is expected to take more steps than this is not made, if its visits can be estimated
/// instead. That is possible for a machine that repeats the same work for each letter, as Theorem
/// 1's does. The estimate runs the work for only one or two letters, and so is far quicker.
pub const LONGEST_MEASURED_RUN: u64 = 40_000_000;

/// The most effort of all the runs together in a climb that starts from a built-in family. Such a
/// start is near the costliest input already, and the climb must not take longer than the runs of
/// the families themselves.
pub const CLIMBING_STEPS: u64 = 5_000_000;

/// How many inputs are drawn for a user's construction at each n, to find a start for its climbs.
/// Nothing is known in advance of what makes that construction's machines large.
pub const DRAWN_BEFORE_A_CLIMB: usize = 60;

/// A climb for a user's construction may take, over all its attempts, the steps that
/// `Gauge::max_steps` allows one run, divided by this number. A climb is worth those steps, since
/// it finds costlier inputs than more draws would.
pub const CLIMB_EFFORT_DIVISOR: u64 = 10;

/// How many changes in a row may gain nothing before a climb gives up. The number is high, since
/// near a local maximum few changes gain anything.
pub const CLIMB_PATIENCE: usize = 300;

/// A climb towards a large table counts at most this many entries of each table that it tries, to
/// keep one attempt cheap.
pub const ENTRIES_COUNTED_IN_A_CLIMB: u64 = 20_000;

/// The *full limit* on the entries of a count is `Gauge::table_size`, the most entries of a table
/// that may be held in memory, times this number. A count can go further since it stores no rows.
/// By default that makes the count of Theorem 1's table whole at n = 10, which is needed to find
/// the polynomial of its exact size.
pub const COUNT_LIMIT_MULTIPLIER: u64 = 12;

/// A short count gets the [full limit](COUNT_LIMIT_MULTIPLIER) divided by this number. A count is
/// short if it is not expected to be whole, since it then gives only lower bounds anyway. It is
/// also short for an input that was drawn for a user's construction, since there are many of those.
pub const SHORT_COUNT_DIVISOR: u64 = 60;
