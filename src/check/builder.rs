//! The trait [`Builder`], through which a search draws a subject's inputs and builds their machines.
//!
//! [`Draw`] tells a builder what input the search wants, and [`Unsuited`] is how a builder refuses.

use std::ops::Range;

use itertools::Itertools;

use super::input::Input;
use super::reference::Reference;
use crate::cases::generate::exhaustive::AutomatonSpace;
use crate::cases::generate::words::{self, DrawnWords};
use crate::cases::generate::{AlphabetSizes, Boundary, Choices, CostlyCase, Drawn};
use crate::cases::shrink::SmallerCases;
use crate::construction::{BuildError, Built, Profile};
use crate::model::{Automaton, Case, Claims, Kind};

/// What builds the machines of a theorem, a lemma, an outside command or a user's type, and knows how
/// to draw, enumerate and shrink their inputs. A user's [`Subject`](super::Subject) gets the defaults.
pub(crate) trait Builder: Send + Sync {
    /// The type of the inputs that the subject builds its machines from.
    type Input: Input;

    /// Its name, its origin and its default workload.
    fn profile(&self) -> Profile;

    /// Whether it can build a machine from `input`.
    fn takes(&self, _input: &Self::Input) -> bool {
        true
    }

    /// One input, made from the choices in `draw` and from nothing else.
    fn draw(&self, draw: &mut Draw) -> Drawn<Self::Input>;

    /// The words to try on `drawn`, whose machine makes these claims. By default they are all the
    /// short ones, and a few more up to length 12.
    fn words(&self, drawn: &Drawn<Self::Input>, draw: &mut Draw, _claims: Claims) -> DrawnWords {
        let letters = drawn.input.to_document().alphabet().len();
        DrawnWords::new(words::short_and_longer(draw.choices, letters))
    }

    /// The ranges of lengths on each of which `built` behaves alike. Where words are costly, the
    /// search [needs](Draw::needed) both verdicts from each range. By default there are none, unless
    /// the machine has a [language](Builder::language).
    fn needed_lengths(&self, input: &Self::Input, built: &Built) -> Vec<Range<usize>> {
        let Some(automaton) = self.language(input) else { return Vec::new() };
        let [_, n, _, window] = words::thresholds(automaton.n());
        let thresholds = match &built.cost {
            Some(cost) => cost.thresholds.clone(),
            None => vec![if automaton.is_two_way() { window } else { n }.saturating_add(1)],
        };
        let first = built.claims_without_counters.agrees_from.max(1);
        let starts =
            thresholds.into_iter().filter(|&length| length > first).chain([first, usize::MAX]);
        starts.sorted().dedup().tuple_windows().map(|(start, end)| start..end).collect()
    }

    /// The automaton whose language the machine for `input` must have, which is what a proof decides.
    /// By default that automaton is `input` itself. There is none if `input` is no automaton, or if the
    /// subject is a [lemma](Profile::is_lemma).
    fn language(&self, input: &Self::Input) -> Option<Automaton> {
        input.to_document().as_automaton().filter(|_| !self.profile().is_lemma).cloned()
    }

    /// Every input of one size. By default they cannot be gone through.
    fn enumerate(
        &self,
        _extent: EnumerationSize,
    ) -> Result<Enumeration<Self::Input>, UnsupportedRequest> {
        Err(UnsupportedRequest::NotEnumerated)
    }

    /// The machine for an input that it takes. A panic here or in the machine is a counterexample.
    ///
    /// # Errors
    /// If there is no machine to check.
    fn build(&self, input: &Self::Input) -> Result<Built, BuildError>;

    /// What the machine for `input` is held to. It must share no code with that machine.
    fn reference(&self, input: &Self::Input) -> Box<dyn Reference>;

    /// Smaller cases to try when `case` fails. By default they are [its input's](Input::smaller).
    fn smaller(&self, case: &Case<Self::Input>, pass: usize) -> Option<SmallerCases<Self::Input>> {
        Self::Input::smaller(case, pass)
    }

    /// The input whose machine `hennie run` and `hennie convert` show, given `--symbol` or not.
    ///
    /// # Errors
    /// If the symbol picks nothing.
    fn input_to_show(
        &self,
        input: Self::Input,
        symbol: Option<&str>,
    ) -> Result<Self::Input, UnsupportedRequest> {
        if symbol.is_some() { Err(UnsupportedRequest::NoSymbol) } else { Ok(input) }
    }

    /// The members with `n` states of its families of costly inputs. `bounds` measures them, and a search
    /// checks the small ones. By default there are none.
    fn costly_families(&self, _n: usize) -> Vec<CostlyCase<Self::Input>> {
        Vec::new()
    }

    /// A case on which the machine may come near its bounds. Given `from`, it is that case with one small
    /// change, which a search keeps if it costs more. Otherwise it is a new case with `n` states.
    /// `None`, the default, says that the subject's cost is no function of n.
    fn next_costly_case(
        &self,
        _n: usize,
        _from: Option<Case<Self::Input>>,
        _choices: &mut dyn Choices,
    ) -> Option<Case<Self::Input>> {
        None
    }
}

/// What a search wants of one input, and the choices to make it from.
#[non_exhaustive]
pub struct Draw<'a> {
    /// The only source of chance, so that a seed gives the same cases again.
    pub choices: &'a mut dyn Choices,
    /// The input's number in the search.
    pub number: u64,
    /// The number of states, n.
    pub states: usize,
    /// The kind of automaton, for a subject that takes automata.
    pub kind: Option<Kind>,
    /// Where the input comes from.
    pub(crate) origin: InputOrigin,
    /// The most letters that the input may have.
    pub max_letters: usize,
    /// The fewest letters that it may have.
    pub min_letters: usize,
    /// What should be large about it, for one of the few inputs that are drawn at a boundary.
    pub(crate) boundary: Option<Boundary>,
    /// Chance for giving it unusual names, if it should have them. Names change no other choice.
    pub(crate) name_choices: Option<&'a mut dyn Choices>,
    /// For words: the ranges of lengths in which one accepted and one rejected word are
    /// [needed](Words::needed).
    pub(crate) needed_lengths: &'a [Range<usize>],
    /// For words: the greatest length that the search could afford, for a word that is not needed.
    pub(crate) max_ordinary_word_length: usize,
    /// For words: some should be at least this long, whatever else is large.
    pub(crate) long_word_length: Option<usize>,
}

impl<'a> Draw<'a> {
    /// For an ordinary generated input, with plain names and no limit on its letters or words.
    pub(crate) fn plain(choices: &'a mut dyn Choices, states: usize, kind: Option<Kind>) -> Self {
        Draw {
            choices,
            number: 0,
            states,
            kind,
            origin: InputOrigin::Generated,
            max_letters: usize::MAX,
            min_letters: 1,
            boundary: None,
            name_choices: None,
            needed_lengths: &[],
            max_ordinary_word_length: usize::MAX,
            long_word_length: None,
        }
    }

    pub(crate) fn letters(&self) -> AlphabetSizes {
        AlphabetSizes { least: self.min_letters, most: self.max_letters }
    }
}

/// Where a search gets its inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InputOrigin {
    /// From the subject's own generator.
    Generated,
    /// From a uniform distribution, as a baseline.
    Uniform,
    /// From [`Builder::enumerate`].
    Enumerated,
    /// From the user.
    Given,
}

/// The size of the inputs to enumerate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EnumerationSize {
    /// The number of states, n.
    pub states: usize,
    /// The number of letters, if the user gave one.
    pub letters: Option<usize>,
    /// The kind of automaton, for a subject that takes automata.
    pub kind: Option<Kind>,
}

/// Finitely many inputs, numbered from 0.
pub(crate) struct Enumeration<I> {
    pub(crate) count: u64,
    pub(crate) nth: Box<dyn Fn(u64) -> I + Send + Sync>,
}

impl<I> Enumeration<I> {
    /// `nth` is called only with numbers below `count`.
    pub fn new(count: u64, nth: impl Fn(u64) -> I + Send + Sync + 'static) -> Self {
        Enumeration { count, nth: Box::new(nth) }
    }
}

impl Enumeration<Automaton> {
    /// For a subject that takes automata of this `kind`.
    pub(crate) fn of_automata(
        extent: EnumerationSize,
        kind: Kind,
    ) -> Result<Self, UnsupportedRequest> {
        let kind = extent.kind.unwrap_or(kind);
        let letters = match (kind, extent.letters) {
            (Kind::Unary, None | Some(1)) => 1,
            (Kind::Regex, _) => return Err(UnsupportedRequest::NotEnumerated),
            (Kind::Unary, _) => return Err(UnsupportedRequest::OneLetter),
            (_, letters) => letters.unwrap_or(2),
        };
        let space = AutomatonSpace::of_automata(kind, extent.states, letters)
            .ok_or(UnsupportedRequest::TooMany)?;
        Ok(Enumeration::new(space.len(), move |number| space.nth(number)))
    }
}

/// Why a subject cannot do what was asked. It displays as a sentence that lacks the subject's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum UnsupportedRequest {
    /// The subject takes only the inputs that this text describes.
    #[error("takes {0}")]
    WrongInputType(&'static str),
    /// The subject takes the inputs that this text describes, and no given input is one.
    #[error("takes {0}, and none was given")]
    NoneGiven(&'static str),
    /// Its inputs cannot be enumerated.
    #[error("takes inputs that hennie cannot list; leave out --exhaustive to draw them")]
    NotEnumerated,
    /// It has too many inputs of this size to number them.
    #[error("has too many inputs of this size to go through")]
    TooMany,
    /// Its automata are unary, and more letters were asked for.
    #[error("is tried on one letter")]
    OneLetter,
    /// More letters were asked for than the most that are allowed.
    #[error("cannot be tried on more --letters than --max-letters")]
    OverMaxLetters,
    /// It is a step of a proof, and a claim was added.
    #[error("is a step of a proof, and has no whole runs to hold to a claim")]
    NoClaims,
    /// It has no use for `--symbol`.
    #[error("takes no --symbol, which is only for the table update")]
    NoSymbol,
    /// `--symbol` names neither a letter of the input automaton nor ⊣.
    #[error("needs a --symbol that is one of the automaton's letters, or ⊣")]
    UnknownSymbol,
    /// A number of letters was asked for, and its inputs are no automata.
    #[error("takes no automata, and so no --letters")]
    NoLetters,
    /// Its inputs are expressions, and more letters were asked for than ASCII has.
    #[error("is tried on at most 52 letters, which are those of ASCII")]
    AsciiLetters,
}
