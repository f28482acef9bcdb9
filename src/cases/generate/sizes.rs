//! Sizes that grow with the input's number, so that a night's search reaches what a minute's cannot.
//!
//! Most inputs are small, and one in four is *large*. The first large ones lie just past each power
//! of two, where code breaks, up to what a default search affords. The later ones draw their states,
//! their letters and the length of their words apart from each other. Each comes from a heavy tail, in
//! which a doubling costs more than the last and so comes less often. A tail ends at a *horizon*,
//! which doubles whenever the input's number has grown fourfold. The next large inputs then lie on it,
//! so that no doubling is left to chance.

use itertools::{chain, iproduct};

use super::{Choices, Density, InputDecision};

/// What is large about an input. If several things are, this is the first of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Boundary {
    /// It has this many states.
    States(usize),
    /// It has this many letters.
    Letters(usize),
    /// It is small, and some of its words are at least this long.
    Length(usize),
    /// It has this many states, more than the usual, and comes from the usual families.
    Larger(usize),
    /// It has this many states, with several moves into and out of each.
    Layered(usize),
    /// For a step of a proof: it has this many states, and moves of this density.
    Density(usize, Density),
}

impl Boundary {
    /// The input's number of states, if that is what makes it large.
    pub(crate) fn states(self) -> Option<usize> {
        match self {
            Boundary::States(n)
            | Boundary::Larger(n)
            | Boundary::Layered(n)
            | Boundary::Density(n, _) => Some(n),
            Boundary::Letters(_) | Boundary::Length(_) => None,
        }
    }
}

/// All that is large about one input, which for most is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LargeSizes {
    /// One of the boundaries that are about states.
    pub shape: Option<Boundary>,
    pub letters: Option<usize>,
    pub length: Option<usize>,
}

impl From<Boundary> for LargeSizes {
    fn from(boundary: Boundary) -> Self {
        match boundary {
            Boundary::Letters(letters) => {
                LargeSizes { letters: Some(letters), ..LargeSizes::default() }
            }
            Boundary::Length(length) => {
                LargeSizes { length: Some(length), ..LargeSizes::default() }
            }
            shape => LargeSizes { shape: Some(shape), ..LargeSizes::default() },
        }
    }
}

impl LargeSizes {
    pub fn boundary(self) -> Option<Boundary> {
        self.shape.or(self.letters.map(Boundary::Letters)).or(self.length.map(Boundary::Length))
    }

    pub fn states(self) -> Option<usize> {
        self.shape?.states()
    }
}

/// How far one of the three sizes may go.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SizeLimit {
    /// It is never large.
    NeverLarge,
    /// The user has set the most, which is then reached as well as obeyed.
    AtMost(usize),
    /// A default search affords this much, and a longer one more.
    GrowingFrom(usize),
}

impl SizeLimit {
    fn after(self, doublings: u32) -> usize {
        match self {
            SizeLimit::NeverLarge => 0,
            SizeLimit::AtMost(most) => most,
            // One past a power of two stays so.
            SizeLimit::GrowingFrom(first) if doublings > 0 => first
                .saturating_sub(1)
                .saturating_mul(2_usize.saturating_pow(doublings))
                .saturating_add(1),
            SizeLimit::GrowingFrom(first) => first,
        }
    }

    fn grown(self, doublings: u32) -> Option<usize> {
        matches!(self, SizeLimit::GrowingFrom(_)).then(|| self.after(doublings))
    }

    fn asked_for(self) -> Option<usize> {
        if let SizeLimit::AtMost(most) = self { Some(most) } else { None }
    }
}

/// How a subject's numbers of states climb to its first horizon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StateProgression {
    /// It takes only the sizes that the user has asked for.
    None,
    /// Whole runs go just past each power of two.
    PastPowersOfTwo,
    /// A step of a proof goes through each density at each n up to `most`. It never passes `furthest`,
    /// where its steps would not be enough for one start.
    Densities { every_n_up_to: usize, largest_n: usize },
    /// Each input is large, and has one state more than the last, up to this many.
    EveryN(usize),
}

impl StateProgression {
    /// How many inputs a step needs to climb it once.
    pub fn inputs_for_one_round(self) -> u64 {
        match self {
            StateProgression::None | StateProgression::PastPowersOfTwo => 0,
            StateProgression::Densities { every_n_up_to: most, .. } => {
                (4 * Density::ALL.len() * most) as u64
            }
            StateProgression::EveryN(most) => most as u64,
        }
    }
}

/// The sizes of one subject's inputs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SizeSchedule {
    pub seed: u64,
    pub progression: StateProgression,
    /// The horizons begin to grow after this many inputs, which are those of a default search.
    pub default_inputs: u64,
    pub states: SizeLimit,
    pub letters: SizeLimit,
}

impl SizeSchedule {
    /// One past what fits in a byte. A default search has this many letters, and words this long.
    pub const PAST_A_BYTE: usize = 257;

    /// The tails of states and of letters begin above this.
    const SMALL: usize = 8;

    /// A braid costs far more than a chain, so a default search has none above this.
    const LARGEST_FIRST_BRAID: usize = 33;

    /// All but the last two, which fill half of the pairs or more.
    const CHEAP_DENSITIES: usize = 4;

    /// What is large about input `number`.
    pub fn large_sizes_of(&self, number: u64) -> LargeSizes {
        if let StateProgression::EveryN(most) = self.progression
            && number < most.min(self.states.after(0)) as u64
        {
            return Boundary::States(number as usize + 1).into();
        }
        if number % 4 != self.place(number / 4) {
            return LargeSizes::default();
        }
        // The horizons have doubled this often, and last did so in this block of four inputs.
        let (block, first) = (number / 4, self.default_inputs.div_ceil(4).max(1));
        let doublings = (block / first).checked_ilog(4).map_or(0, |log| log + 1);
        let since = doublings.checked_sub(1).map_or(0, |earlier| first * 4_u64.pow(earlier));
        let opening =
            if doublings == 0 { self.first_opening() } else { self.on_the_horizons(doublings) };
        let Some(turn) = ((block - since) as usize).checked_sub(opening.len()) else {
            return opening[(block - since) as usize].into();
        };
        let (turn, choices) =
            (turn + since as usize, &mut InputDecision::Sizes.choices(self.seed, number));
        match self.progression {
            StateProgression::None => LargeSizes::default(),
            StateProgression::PastPowersOfTwo => self.with_tails(choices, doublings),
            StateProgression::Densities { every_n_up_to: most, largest_n: furthest } => {
                let horizon = self.states.after(doublings).min(furthest);
                LargeSizes {
                    shape: of_a_step(choices, turn, most.min(horizon), horizon),
                    ..LargeSizes::default()
                }
            }
            StateProgression::EveryN(most) => {
                let n = tail(choices, most / 2, self.states.after(doublings), 4);
                LargeSizes { shape: n.map(Boundary::States), ..LargeSizes::default() }
            }
        }
    }

    /// Whether `large` lies past what a default search affords.
    pub fn exceeds_default_limits(&self, large: LargeSizes) -> bool {
        let is_past = |size: Option<usize>, horizon: SizeLimit| size > Some(horizon.after(0));
        is_past(large.states(), self.states)
            || is_past(large.letters, self.letters)
            || large.length > Some(SizeSchedule::PAST_A_BYTE)
    }

    /// Which turn input `number` has among the costly inputs, which are also one in four.
    pub fn costly_index(&self, number: u64) -> Option<u64> {
        let turn = (number / 4).checked_sub(1)?;
        (number % 4 == (self.place(number / 4) + 1) % 4).then_some(turn)
    }

    /// Where the large input is in a block of four. A short search starts with an ordinary one.
    fn place(&self, block: u64) -> u64 {
        let least = usize::from(block == 0);
        (least + InputDecision::Boundary.draw(self.seed, block, 4 - least)) as u64
    }

    fn first_opening(&self) -> Vec<Boundary> {
        let asked_for = [
            self.states.asked_for().map(Boundary::States),
            self.letters.asked_for().map(Boundary::Letters),
        ];
        let edges = (self.progression == StateProgression::PastPowersOfTwo).then(|| self.edges());
        chain!(asked_for.into_iter().flatten(), edges.into_iter().flatten()).collect()
    }

    fn on_the_horizons(&self, doublings: u32) -> Vec<Boundary> {
        let (states, letters) = (self.states.grown(doublings), self.letters.grown(doublings));
        let length = SizeLimit::GrowingFrom(SizeSchedule::PAST_A_BYTE).grown(doublings);
        match self.progression {
            StateProgression::None => Vec::new(),
            StateProgression::PastPowersOfTwo => chain!(
                states.map(Boundary::States),
                letters.map(Boundary::Letters),
                length.map(Boundary::Length)
            )
            .collect(),
            StateProgression::Densities { largest_n: furthest, .. } => {
                let states = states.filter(|&n| n <= furthest);
                let cheap = &Density::ALL[..SizeSchedule::CHEAP_DENSITIES];
                iproduct!(states, cheap)
                    .map(|(n, &density)| Boundary::Density(n, density))
                    .collect()
            }
            StateProgression::EveryN(_) => states.map(Boundary::States).into_iter().collect(),
        }
    }

    /// Each size comes before the next, so that a fault is first met at the smallest one that shows it.
    fn edges(&self) -> impl Iterator<Item = Boundary> {
        use Boundary::{Larger, Layered, Length, Letters, States};
        let (states, letters) = (self.states.after(0), self.letters.after(0));
        let edges = (3..usize::BITS - 1).map(|bits| (1 << bits) + 1);
        let large =
            edges.take_while(move |&edge| edge <= states.max(letters)).flat_map(move |edge| {
                [
                    (edge <= states).then_some(States(edge)),
                    (edge <= letters).then_some(Letters(edge)),
                    (edge <= states.min(SizeSchedule::LARGEST_FIRST_BRAID))
                        .then_some(Layered(edge)),
                ]
            });
        let small = [States(5), Larger(6), Larger(7), Larger(8)];
        let small = small.into_iter().filter(move |shape| shape.states() <= Some(states));
        chain!(small, [Length(SizeSchedule::PAST_A_BYTE)], large.flatten())
    }

    /// As in swarm testing, most inputs leave some of the sizes small, so that the others can go far.
    fn with_tails(&self, choices: &mut dyn Choices, doublings: u32) -> LargeSizes {
        let (states, letters) = (self.states.after(doublings), self.letters.after(doublings));
        let shape = match choices.below(8) {
            0 => tail(choices, SizeSchedule::SMALL, states, 3).map(Boundary::States),
            1 => tail(choices, SizeSchedule::SMALL, states / 2 + 1, 3).map(Boundary::Layered),
            // The usual families cost time exponential in n, so they gain one state for a doubling.
            2..5 => Some(choices.between(5, SizeSchedule::SMALL + doublings as usize))
                .filter(|&n| n <= states)
                .map(Boundary::Larger),
            _ => None,
        };
        // Some of those families list every possible move.
        let is_of_a_family = matches!(shape, Some(Boundary::Larger(_)));
        let letters = if is_of_a_family { letters.min(SizeSchedule::PAST_A_BYTE) } else { letters };
        let length = SizeLimit::GrowingFrom(SizeSchedule::PAST_A_BYTE).after(doublings);
        LargeSizes {
            shape,
            letters: tail(choices, SizeSchedule::SMALL, letters, 2).filter(|_| choices.one_in(12)),
            length: tail(choices, SizeSchedule::PAST_A_BYTE - 1, length, 2)
                .filter(|_| choices.one_in(24)),
        }
    }
}

/// The two costly densities come in the first round, and then in one round of sixteen.
fn of_a_step(
    choices: &mut dyn Choices,
    turn: usize,
    most: usize,
    horizon: usize,
) -> Option<Boundary> {
    let densities = Density::ALL.len();
    let (round, n) = ((turn / densities).checked_div(most)?, 1 + turn / densities % most);
    let further = tail(choices, most, horizon, 3).filter(|_| round > 0 && choices.one_in(6));
    let is_cheap = round % 16 != 0 || further.is_some();
    let level = turn % densities % if is_cheap { SizeSchedule::CHEAP_DENSITIES } else { densities };
    Some(Boundary::Density(further.unwrap_or(n), Density::ALL[level]))
}

/// A size above `small` and up to `horizon`, if there is one. Each doubling is `rarity` times rarer
/// than the last, and within one all sizes are alike.
fn tail(choices: &mut dyn Choices, small: usize, horizon: usize, rarity: usize) -> Option<usize> {
    let mut below = small;
    while below < horizon.div_ceil(2) && choices.one_in(rarity) {
        below *= 2;
    }
    (small < horizon).then(|| choices.between(below + 1, 2 * below).min(horizon))
}
