//! Decides from an input's number whether the input is large, and how large.
//!
//! The inputs of a search come in *blocks* of four. One input of each block is *large*: it has many
//! states, many letters or long words. Each of those three sizes has a limit.
//!
//! The blocks fall into *periods*. The first period is a *default search*, which checks the
//! subject's default number of inputs. The limits that the user has not set double at the start of
//! each later period, and such a period ends once the input's number has grown fourfold. The large
//! inputs of a period come in two parts.
//!
//! 1. A fixed list. In the first period its sizes lie just past each power of two, where a number
//!    first needs one more bit and code is apt to break. In a later period its sizes are exactly
//!    the new limits, so that no doubling is left to chance.
//! 2. Drawn sizes, for the rest of the period. The states, the letters and the length are drawn
//!    independently, each from a [heavy tail](draw_heavy_tailed): a size that is twice as large
//!    costs more to check, and so comes less often.
//!
//! That is how it goes for a subject whose machines are run on whole words. Other subjects take
//! their numbers of states in another order, as [`SizeSchedule::progression`] says.
//!
//! A [`Boundary`] is one large size of an input. For states, its variant also picks the generator
//! of a construction's automaton. `States` gives a single cycle, `Layered` gives layers of states
//! with several moves into and out of each, and `FromFamilies` uses the *ordinary families*, which
//! are the generators of the inputs that are not large.

use super::large_sizes::{Boundary, LargeSizes};
use super::limits::{INPUTS_PER_BLOCK, SizeLimit, StateProgression};
use crate::cases::generate::dense::Density;
use crate::model::{Choices, InputDecision};

/// A period that follows the first one ends at this many times the block at which it began.
const PERIOD_GROWTH: u64 = 4;

/// The fewest states of a large input, for a subject whose machines are run on whole words.
const FEWEST_LARGE_STATES: usize = 5;

/// The heavy tails of states and of letters begin above this size.
const LARGEST_SMALL_SIZE: usize = 8;

/// In a [heavy tail](draw_heavy_tailed) of states, each doubling is this many times rarer than the
/// last.
const STATES_RARITY: usize = 3;

/// As [`STATES_RARITY`], for the states under [`StateProgression::EveryN`].
const EVERY_N_RARITY: usize = 4;

/// As [`STATES_RARITY`], for the number of letters and for the length of words.
const LETTERS_AND_LENGTH_RARITY: usize = 2;

/// One in this many inputs with drawn sizes has many letters.
const INPUTS_PER_LARGE_ALPHABET: usize = 12;

/// One in this many inputs with drawn sizes has long words.
const INPUTS_PER_LARGE_LENGTH: usize = 24;

/// The most states of a layered automaton in the first period's fixed list. Such an automaton costs
/// far more to check than a single cycle does.
const LARGEST_LISTED_LAYERED: usize = 33;

/// The number of *low* densities, which are cheap to check and come first in [`Density::ALL`]. The
/// other two are *high*: a relation that is drawn with one of them, such as the moves on one
/// letter, has about half of all pairs of states, or more.
const LOW_DENSITY_COUNT: usize = 4;

/// The high densities come in the first [round](states_and_density) of sizes, and then once in this
/// many.
const ROUNDS_BETWEEN_HIGH_DENSITIES: usize = 16;

/// The limit on the length of long words, which is the same for every subject.
const LENGTH_LIMIT: SizeLimit = SizeLimit::GrowingFrom(SizeSchedule::PAST_A_BYTE);

/// The sizes of one subject's inputs, as a pure function of each input's number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SizeSchedule {
    /// The seed of the search.
    pub seed: u64,
    /// Which numbers of states the large inputs have.
    ///
    /// - `PastPowersOfTwo` is for whole runs, and is described at the top of this file.
    /// - `Densities` is for a part of a proof, and goes through each [`Density`] at each n.
    /// - `EveryN` is for a theorem's seams, and gives the first inputs 1, 2, 3, … states.
    /// - `None` has no large inputs but those at the limits that the user has set.
    pub progression: StateProgression,
    /// The number of inputs in a default search. The limits first double after this many.
    pub default_inputs: u64,
    /// The limit on the number of states.
    pub states: SizeLimit,
    /// The limit on the number of letters.
    pub letters: SizeLimit,
}

/// A stretch of blocks in which the limits stay the same.
struct SizePeriod {
    /// How often the limits have doubled, which is 0 in a default search.
    doublings: u32,
    first_block: u64,
}

impl SizeSchedule {
    /// One more than the number of values in a byte. A default search reaches this many letters,
    /// and words of this length.
    pub const PAST_A_BYTE: usize = 257;

    /// What is large about input `number`. For most inputs that is nothing.
    pub fn large_sizes_of(&self, number: u64) -> LargeSizes {
        if let StateProgression::EveryN(largest_n) = self.progression
            && number < largest_n.min(self.states.initial()) as u64
        {
            return Boundary::States(number as usize + 1).into();
        }

        let block = number / INPUTS_PER_BLOCK;
        if number % INPUTS_PER_BLOCK != self.place_of_the_large_input(block) {
            return LargeSizes::default();
        }

        let SizePeriod { doublings, first_block } = self.period_of(block);
        let fixed_list =
            if doublings == 0 { self.first_fixed_list() } else { self.at_the_limits(doublings) };
        if let Some(&boundary) = fixed_list.get((block - first_block) as usize) {
            return boundary.into();
        }

        // These choices are a stream of their own, which depends only on the seed and the number.
        let choices = &mut InputDecision::Sizes.choices(self.seed, number);
        let turn = block as usize - fixed_list.len();
        self.draw_sizes(choices, doublings, turn)
    }

    /// Whether some size in `large` is beyond the limits of a default search.
    pub fn exceeds_default_limits(&self, large: LargeSizes) -> bool {
        large.states().is_some_and(|n| n > self.states.initial())
            || large.letters.is_some_and(|letters| letters > self.letters.initial())
            || large.length.is_some_and(|length| length > LENGTH_LIMIT.initial())
    }

    /// If input `number` is in a place that is kept for a [costly](crate::cases::generate::costly)
    /// input, which is a member of a costly family, gives the number of such places before it.
    ///
    /// Each block but the first has one such place. It follows the large input, or is the block's
    /// first place if the large input is the last.
    pub fn costly_index(&self, number: u64) -> Option<u64> {
        let block = number / INPUTS_PER_BLOCK;
        if block == 0 {
            return None;
        }
        let costly_place = (self.place_of_the_large_input(block) + 1) % INPUTS_PER_BLOCK;
        if number % INPUTS_PER_BLOCK == costly_place { Some(block - 1) } else { None }
    }

    /// Which input of `block` is the large one, counted from 0. It is never input 0 of the search,
    /// so that a short search starts with an ordinary input.
    fn place_of_the_large_input(&self, block: u64) -> u64 {
        let earliest = if block == 0 { 1 } else { 0 };
        let places = INPUTS_PER_BLOCK as usize - earliest;
        // The offset is below `places`, and depends only on the seed and the block.
        let offset = InputDecision::PlaceOfLargeInput.draw(self.seed, block, places);
        (earliest + offset) as u64
    }

    fn period_of(&self, block: u64) -> SizePeriod {
        let default_blocks = self.default_inputs.div_ceil(INPUTS_PER_BLOCK).max(1);
        if block < default_blocks {
            return SizePeriod { doublings: 0, first_block: 0 };
        }
        let earlier_doublings = (block / default_blocks).ilog(PERIOD_GROWTH);
        SizePeriod {
            doublings: earlier_doublings + 1,
            first_block: default_blocks * PERIOD_GROWTH.pow(earlier_doublings),
        }
    }

    /// The fixed list of the first period. It starts with the limits that the user has set.
    fn first_fixed_list(&self) -> Vec<Boundary> {
        let mut list = Vec::new();
        list.extend(self.states.set_by_the_user().map(Boundary::States));
        list.extend(self.letters.set_by_the_user().map(Boundary::Letters));
        if self.progression == StateProgression::PastPowersOfTwo {
            list.extend(self.past_powers_of_two());
        }
        list
    }

    /// A few inputs with 5 to 8 states, one with long words, and then those with 9, 17, 33, …
    /// states or letters, up to the limits of a default search.
    ///
    /// The sizes increase, so that a fault is first met at the smallest size that shows it.
    fn past_powers_of_two(&self) -> Vec<Boundary> {
        let most_states = self.states.initial();
        let most_letters = self.letters.initial();

        let mut list = vec![Boundary::States(FEWEST_LARGE_STATES)];
        list.extend((FEWEST_LARGE_STATES + 1..=LARGEST_SMALL_SIZE).map(Boundary::FromFamilies));
        list.retain(|boundary| boundary.states().is_some_and(|n| n <= most_states));
        list.push(Boundary::Length(SizeSchedule::PAST_A_BYTE));

        for exponent in LARGEST_SMALL_SIZE.ilog2()..usize::BITS - 1 {
            let size = (1 << exponent) + 1;
            if size > most_states.max(most_letters) {
                break;
            }
            if size <= most_states {
                list.push(Boundary::States(size));
            }
            if size <= most_letters {
                list.push(Boundary::Letters(size));
            }
            if size <= most_states.min(LARGEST_LISTED_LAYERED) {
                list.push(Boundary::Layered(size));
            }
        }
        list
    }

    /// The fixed list of a later period: inputs at exactly the limits that have just doubled.
    fn at_the_limits(&self, doublings: u32) -> Vec<Boundary> {
        // `grown_after` gives `None` for a limit that does not grow, such as one that the user set.
        let states = self.states.grown_after(doublings);
        let mut list = Vec::new();
        match self.progression {
            StateProgression::None => {}
            StateProgression::PastPowersOfTwo => {
                list.extend(states.map(Boundary::States));
                list.extend(self.letters.grown_after(doublings).map(Boundary::Letters));
                list.extend(LENGTH_LIMIT.grown_after(doublings).map(Boundary::Length));
            }
            StateProgression::Densities { largest_n, .. } => {
                if let Some(n) = states
                    && n <= largest_n
                {
                    for &density in &Density::ALL[..LOW_DENSITY_COUNT] {
                        list.push(Boundary::Density(n, density));
                    }
                }
            }
            StateProgression::EveryN(_) => list.extend(states.map(Boundary::States)),
        }
        list
    }

    /// Draws the sizes of a large input that comes after its period's fixed list.
    ///
    /// `turn` is the number of the input's block, less the length of that list. So in the first
    /// period these inputs have the turns 0, 1, 2 and so on.
    fn draw_sizes(&self, choices: &mut dyn Choices, doublings: u32, turn: usize) -> LargeSizes {
        let most_states = self.states.after(doublings);
        let state_boundary = match self.progression {
            StateProgression::None => None,
            StateProgression::PastPowersOfTwo => return self.draw_all_sizes(choices, doublings),
            StateProgression::Densities { every_n_up_to, largest_n } => {
                let limit = most_states.min(largest_n);
                states_and_density(choices, turn, every_n_up_to.min(limit), limit)
            }
            StateProgression::EveryN(largest_n) => {
                // The likeliest sizes are the upper half of those that the first inputs had.
                let small = largest_n / 2;
                draw_heavy_tailed(choices, small, most_states, EVERY_N_RARITY).map(Boundary::States)
            }
        };
        LargeSizes { state_boundary, ..LargeSizes::default() }
    }

    /// Draws the states, the letters and the length independently. Most inputs leave some of the
    /// sizes small, so that the others can go far. That is the idea of swarm testing, in which each
    /// test leaves some features out.
    fn draw_all_sizes(&self, choices: &mut dyn Choices, doublings: u32) -> LargeSizes {
        let state_boundary = self.draw_state_boundary(choices, doublings);

        let mut most_letters = self.letters.after(doublings);
        if matches!(state_boundary, Some(Boundary::FromFamilies(_))) {
            // Some of the ordinary families list every possible move, which a huge alphabet would
            // make too many.
            most_letters = most_letters.min(SizeSchedule::PAST_A_BYTE);
        }
        let letters =
            draw_now_and_then(choices, LARGEST_SMALL_SIZE, most_letters, INPUTS_PER_LARGE_ALPHABET);

        let longest = LENGTH_LIMIT.after(doublings);
        let longest_small = SizeSchedule::PAST_A_BYTE - 1;
        let length = draw_now_and_then(choices, longest_small, longest, INPUTS_PER_LARGE_LENGTH);

        LargeSizes { state_boundary, letters, length }
    }

    /// Draws a large number of states together with its generator, or `None` for an ordinary
    /// number.
    fn draw_state_boundary(&self, choices: &mut dyn Choices, doublings: u32) -> Option<Boundary> {
        let most_states = self.states.after(doublings);
        match choices.below(8) {
            // A single cycle, which is the cheapest way to have many states.
            0 => draw_heavy_tailed(choices, LARGEST_SMALL_SIZE, most_states, STATES_RARITY)
                .map(Boundary::States),
            // Layers, in which many runs meet and part. They cost more, and go to half the limit.
            1 => {
                let limit = most_states / 2 + 1;
                draw_heavy_tailed(choices, LARGEST_SMALL_SIZE, limit, STATES_RARITY)
                    .map(Boundary::Layered)
            }
            // The ordinary families, which have the most varied runs. They cost time exponential in
            // n, so they gain only one state with each doubling.
            2..=4 => {
                let n =
                    choices.between(FEWEST_LARGE_STATES, LARGEST_SMALL_SIZE + doublings as usize);
                if n <= most_states { Some(Boundary::FromFamilies(n)) } else { None }
            }
            // Few states, which leaves room for many letters or long words.
            _ => None,
        }
    }
}

/// The number of states and the density of the large input with this `turn`, for a part of a proof.
/// Gives `None` if `every_n_up_to` is 0.
///
/// One *round* takes each n from 1 to `every_n_up_to`, with one turn for each density. After the
/// first round, one turn in six draws a larger n instead, up to `limit`.
fn states_and_density(
    choices: &mut dyn Choices,
    turn: usize,
    every_n_up_to: usize,
    limit: usize,
) -> Option<Boundary> {
    if every_n_up_to == 0 {
        return None;
    }
    // Each turn takes the next density. After the last density comes the next n, and after the last
    // n the next round.
    let densities = Density::ALL.len();
    let mut density = turn % densities;
    let mut n = 1 + turn / densities % every_n_up_to;
    let round = turn / densities / every_n_up_to;

    let mut allows_high_densities = round.is_multiple_of(ROUNDS_BETWEEN_HIGH_DENSITIES);
    if let Some(larger_n) = draw_heavy_tailed(choices, every_n_up_to, limit, STATES_RARITY)
        && round > 0
        && choices.one_in(6)
    {
        n = larger_n;
        allows_high_densities = false;
    }
    if !allows_high_densities {
        density %= LOW_DENSITY_COUNT;
    }
    Some(Boundary::Density(n, Density::ALL[density]))
}

/// With probability 1 / `out_of`, gives a large number of letters or a large length, from the
/// [heavy tail](draw_heavy_tailed) above `small` and up to `limit`. Otherwise gives `None`.
fn draw_now_and_then(
    choices: &mut dyn Choices,
    small: usize,
    limit: usize,
    out_of: usize,
) -> Option<usize> {
    let size = draw_heavy_tailed(choices, small, limit, LETTERS_AND_LENGTH_RARITY)?;
    if choices.one_in(out_of) { Some(size) } else { None }
}

/// Draws a size above `small` and up to `limit`, or gives `None` if there is no such size.
///
/// The size is uniform in a range that starts as the sizes from `small` + 1 to 2·`small`. The range
/// is doubled again and again, each time with probability 1 / `rarity`, until it reaches `limit`. A
/// size beyond `limit` becomes `limit`.
fn draw_heavy_tailed(
    choices: &mut dyn Choices,
    small: usize,
    limit: usize,
    rarity: usize,
) -> Option<usize> {
    if small >= limit {
        return None;
    }
    let mut below_the_range = small;
    while below_the_range < limit.div_ceil(2) && choices.one_in(rarity) {
        below_the_range *= 2;
    }
    Some(choices.between(below_the_range + 1, 2 * below_the_range).min(limit))
}
