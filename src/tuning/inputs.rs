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
//! All the words of one input share one *allowance* of steps, which the user can set. Some inputs
//! also get a *reserve* of further steps, which go only to their *needed* words: an accepted and a
//! rejected one from each range of lengths in which the machine works in one way, or a costly
//! input's own word.

/// The most states of an input that counts as small. On a larger input one run can take seconds,
/// which has three consequences. The needed words are run first, before the steps are used up. The
/// machine's [walks](crate::Walk) may be taken in one go, which they never are on a small input.
/// And at such a size the search takes only the costly family whose cost grows fastest with n.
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

/// The reserve of a costly input, as a multiple of the allowance. Such an input comes with one
/// word, which needs more steps than an ordinary input gets.
pub const COSTLY_RESERVE_MULTIPLIER: u64 = 3;

/// The reserve of a *far* input, as a multiple of the allowance. An input is far if it is larger
/// than any that a search with the default number of inputs draws.
///
/// Far inputs are rare, so each can have a large reserve. With the default allowance it comes to
/// [`GIVEN_INPUT_RESERVE`](super::Budget::GIVEN_INPUT_RESERVE). More would hold up the other inputs
/// of the same [batch](super::driver) for minutes, since their results are added up only when all
/// of them have been checked.
pub const FAR_INPUT_RESERVE_MULTIPLIER: u64 = 30;

/// The first hill climb from each costly input may take as many steps as the allowance. If the user
/// has claimed a bound, one in four of a search's inputs is made by a climb, and the search comes
/// back to the small costly inputs again and again. So each of those later climbs gets only the
/// allowance divided by this number.
pub const LATER_CLIMB_DIVISOR: u64 = 50;
