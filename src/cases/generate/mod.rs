//! Inputs that reach deep behaviour. Each generator is written once, over a source of [`Choices`].
//!
//! Uniformly random 2NFAs nearly all accept everything or nothing, and seldom need a left move.
//! So automata come from *families*, each built around a run or a language that is hard in some way.

pub(crate) mod costly;
pub(crate) mod dense;
mod dfa;
pub(crate) mod exhaustive;
pub(crate) mod expression;
mod families;
pub(crate) mod fuzzer_bytes;
pub(crate) mod hard;
pub(crate) mod large;
pub(crate) mod lemmas;
pub(crate) mod mutate;
pub(crate) mod names;
pub(crate) mod needed;
pub(crate) mod nfa_extensions;
pub(crate) mod operands;
pub(crate) mod questions;
mod sampler;
pub(crate) mod sizes;
pub(crate) mod uniform;
pub(crate) mod words;

pub use crate::model::Choices;
use crate::model::{Automaton, Kind, Word};
pub(crate) use crate::model::{InputDecision, SeededChoices};
use crate::oracle;
pub(crate) use costly::CostlyCase;
pub(crate) use dense::Density;
use families::{AutomatonDimensions, FamilyMember};
pub(crate) use sizes::Boundary;

/// The sizes of alphabets, each as often as it is wanted.
const ALPHABETS: [usize; 20] = [2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 4, 5, 1, 1];

/// The sizes that an alphabet may have.
#[derive(Clone, Copy)]
pub(crate) struct AlphabetSizes {
    pub least: usize,
    pub most: usize,
}

impl AlphabetSizes {
    pub const ANY: AlphabetSizes = AlphabetSizes { least: 1, most: usize::MAX };

    /// The allowed size that is nearest to the `usual` one, for an automaton of this kind.
    pub fn nearest_to(self, usual: usize, kind: Kind) -> usize {
        usual.max(self.least).min(self.most).min(kind.most_letters().unwrap_or(usize::MAX))
    }

    /// As [`Letters::near`]. A unary automaton takes no choice.
    fn pick(self, choices: &mut dyn Choices, usual: &[usize], kind: Kind) -> usize {
        if kind == Kind::Unary { 1 } else { self.nearest_to(choices.pick(usual), kind) }
    }
}

/// An input, and the words that it was built around.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Drawn<I = Automaton> {
    /// What a machine is to be built from.
    pub input: I,
    /// Words on which it was made to do something deep. A search runs them.
    pub witnesses: Vec<Word>,
}

impl<I> Drawn<I> {
    /// An input for which no accepted word is known.
    pub fn new(input: I) -> Self {
        Drawn { input, witnesses: Vec::new() }
    }
}

/// How many letters an ordinary input of this kind has.
pub(crate) fn letter_count(choices: &mut dyn Choices, letters: AlphabetSizes, kind: Kind) -> usize {
    letters.pick(choices, &ALPHABETS, kind)
}

/// A number of states up to `max`. Larger ones are likelier: they can show all that smaller ones can.
pub(crate) fn state_count(choices: &mut dyn Choices, max: usize) -> usize {
    1 + choices.below(max).max(choices.below(max))
}

/// An automaton with exactly `n` states. Most draws try again if the first attempt is dull.
pub(crate) fn automaton(
    choices: &mut dyn Choices,
    kind: Kind,
    n: usize,
    letters: AlphabetSizes,
) -> Drawn {
    let attempts = if choices.one_in(7) { 1 } else { 12 };
    let family = families::pick(choices, kind);
    let mut drawn = from_family(choices, family, kind, n, letters);
    for attempt in 1..attempts {
        if is_lively(choices, &drawn) {
            break;
        }
        // Some families have no lively member of this size, so the later attempts look elsewhere.
        let family = if attempt < 4 { family } else { families::pick(choices, kind) };
        drawn = from_family(choices, family, kind, n, letters);
    }
    drawn
}

/// As [`automaton`], but the first draw is always taken, so that a small change to a fuzzer's bytes
/// is mostly a small change to the automaton.
pub(crate) fn any_automaton(choices: &mut dyn Choices, kind: Kind, n: usize) -> Drawn {
    let family = families::pick(choices, kind);
    from_family(choices, family, kind, n, AlphabetSizes::ANY)
}

fn from_family(
    choices: &mut dyn Choices,
    family: families::Family,
    kind: Kind,
    n: usize,
    letters: AlphabetSizes,
) -> Drawn {
    let letters = self::letter_count(choices, letters, kind);
    if kind == Kind::Deterministic {
        return dfa::draw(choices, n, letters);
    }
    let mut planted =
        family(choices, AutomatonDimensions { two_way: kind.is_two_way(), n, letters });
    planted.perturb(choices);
    if kind == Kind::TwoWayDeterministic {
        planted.fill_gaps(choices);
    }
    planted.renumber(choices);
    let FamilyMember { draft, witnesses } = planted;
    Drawn { input: draft.finish_as(kind), witnesses }
}

/// Whether a few words show both verdicts and, for a 2NFA, one that depends on left moves.
fn is_lively(choices: &mut dyn Choices, drawn: &Drawn) -> bool {
    let automaton = &drawn.input;
    let longest = (2 * automaton.n() + 2).min(24);
    let mut probes = drawn.witnesses.clone();
    probes.extend((0..16).map(|index| choices.word(automaton.letters(), 1 + index % longest)));
    probes.retain(|word| !word.is_empty());
    let (accepted, rejected): (Vec<_>, Vec<_>) =
        probes.iter().partition(|word| oracle::accepts(automaton, word));
    let needs_left = |word: &&Word| !oracle::accepts_without_left_moves(automaton, word);
    let one_way_will_do = !automaton.is_two_way() || automaton.n() == 1;
    !accepted.is_empty()
        && !rejected.is_empty()
        && (one_way_will_do || accepted.iter().any(needs_left))
}
