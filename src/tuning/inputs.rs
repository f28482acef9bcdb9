//! Which inputs a search takes, and which of them get more than the usual budget.
//!
//! An *input* is what a subject is checked on, usually an automaton. The user may *give* inputs as
//! files. Otherwise a search *draws* them from its seed, and mixes in two special sorts:
//!
//! - An input *at a boundary* has unusually many states, unusually many letters or long words. Its
//!   size is typically just past a power of two, where a number needs one more bit.
//! - A *costly* input comes from a family that is designed to make the subject's machines as large
//!   or as slow as they can be. If the user has claimed a bound, the search first changes such an
//!   input by *hill climbing*, to bring it nearer to breaking the bound.
//!
//! All the words of one input share one allowance of steps. Some inputs also get a *reserve* of
//! further steps, which go only to the few words that matter most.

/// The most states of an input that counts as small. On a larger input one run can take seconds,
/// which has three consequences. Its words are scheduled, so that those which matter most are run
/// first. The machine's [walks](crate::Walk) are taken in one go. And at such a size the search
/// takes only the costliest of the costly families.
pub const MOST_STATES_OF_A_SMALL_INPUT: usize = 8;

/// One input in this many is checked with [`Budget::THOROUGH`](super::Budget::THOROUGH), which
/// takes seconds.
pub const THOROUGH_ONE_IN: usize = 64;

/// One input at a boundary in this many is checked with
/// [`Budget::THOROUGH`](super::Budget::THOROUGH). That is more often than [`THOROUGH_ONE_IN`],
/// since large inputs are where the rows of a machine's table go wrong.
pub const THOROUGH_AT_A_BOUNDARY_ONE_IN: usize = 32;

/// The numbers of states at which the costly families are run. Each is about one and a half times
/// the one before.
pub const COSTLY_SIZES: [usize; 7] = [2, 3, 4, 6, 8, 12, 17];

/// The reserve of a costly input, as a multiple of the steps of one input. Its word needs more
/// steps than an ordinary input gets.
pub const COSTLY_RESERVE_MULTIPLIER: u64 = 3;

/// The reserve of an input that is larger than any which a search of the default length draws, as a
/// multiple of the steps of one input.
///
/// Such an input is rare, so by default it gets as many steps as a given input does, which is
/// [`GIVEN_INPUT_RESERVE`](super::Budget::GIVEN_INPUT_RESERVE). More would hold up the other inputs
/// of its [batch](super::driver) for minutes.
pub const FAR_INPUT_RESERVE_MULTIPLIER: u64 = 30;

/// The first hill climb from each costly input may take the steps of one input. Each later climb
/// gets those steps divided by this number, since one input in four is such a later climb.
pub const LATER_CLIMB_DIVISOR: u64 = 50;
