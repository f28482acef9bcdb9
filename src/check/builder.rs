//! The trait [`Builder`]: all that a search needs from a subject that builds something.
//!
//! A *subject* is whatever is under test. Apart from the steps of proofs, each subject builds a
//! machine, an automaton or a yes or no from an input. This file says *machine* for any of those.
//! For each input, a search goes this way:
//!
//! 1. It gets the input from [`Builder::draw`] or [`Builder::enumerate`], or from the user.
//! 2. It calls [`Builder::build`] for the machine, and [`Builder::reference`] for what the machine
//!    is compared with.
//! 3. It runs the machine on the [`Builder::words`], or proves that it has the
//!    [`Builder::language`].
//! 4. If a case fails, it shrinks that case with [`Builder::smaller`].
//!
//! The lemmas and the routines implement this trait themselves. Users implement the smaller public
//! traits [`Construction`](crate::Construction) and [`Subject`](crate::Subject), and an adapter
//! makes a builder of each.

use std::ops::Range;

use itertools::Itertools;

use super::draw::Draw;
use super::enumeration::{Enumeration, EnumerationSize};
use super::input::Input;
use super::reference::Reference;
use super::unsupported_request::UnsupportedRequest;
use crate::cases::generate::words::{self, DrawnWords};
use crate::cases::generate::{Choices, CostlyCase, Drawn};
use crate::cases::shrink::SmallerCases;
use crate::construction::{BuildError, Built, Profile};
use crate::model::{Automaton, Case, Claims};
use crate::oracle::Language;
use crate::tuning::Budget;

/// Builds the machines of one subject, and knows how to draw, enumerate and shrink their inputs.
///
/// Several workers use one builder at once. Each method must depend only on its arguments, so that
/// a seed gives the same cases again and a stored case can be replayed. Except in
/// [`Builder::takes`], an `input` is always one that the builder takes.
pub(crate) trait Builder: Send + Sync {
    /// The type of the inputs that the subject builds its machines from.
    type Input: Input;

    /// The subject's name, its origin, and how many inputs of what size it gets by default.
    fn profile(&self) -> Profile;

    /// Whether the subject can build a machine from `input`. By default it takes every input.
    fn takes(&self, _input: &Self::Input) -> bool {
        true
    }

    /// One random input of the size that `draw` asks for. All chance must come from `draw`. The
    /// input comes with any words that it was built around.
    fn draw(&self, draw: &mut Draw) -> Drawn<Self::Input>;

    /// The words to try on `drawn`, whose machine makes these claims. By default they are up to 15
    /// of the shortest words, and a few random ones up to length 12.
    fn words(&self, drawn: &Drawn<Self::Input>, draw: &mut Draw, _claims: Claims) -> DrawnWords {
        let letters = drawn.input.to_document().alphabet().len();
        DrawnWords::new(words::short_and_longer(draw.choices, letters))
    }

    /// Ranges of word lengths, within each of which the machine `built` works in the same way. If a
    /// run on the input takes long, the search [asks](Draw::needed_lengths) for an accepted and a
    /// rejected word from each range, and runs those before any others.
    ///
    /// By default the ranges cover all the lengths on which the machine claims to give the
    /// automaton's verdict, except 0. There are none if the machine has no
    /// [automaton](Builder::automaton).
    fn needed_lengths(&self, input: &Self::Input, built: &Built) -> Vec<Range<usize>> {
        let Some(automaton) = self.automaton(input) else { return Vec::new() };
        // `claims_without_counters` are the claims of the machine before Lemma 1's counters are
        // added. The counters do not change `agrees_from`.
        let shortest = built.claims_without_counters.agrees_from.max(1);

        let mut boundaries = vec![shortest, usize::MAX];
        for threshold in thresholds_of(&automaton, built) {
            if threshold > shortest {
                boundaries.push(threshold);
            }
        }
        let boundaries = boundaries.into_iter().sorted().dedup();
        boundaries.tuple_windows().map(|(start, end)| start..end).collect()
    }

    /// The automaton with which the subject's result for `input` is compared. The two must accept
    /// the same words.
    ///
    /// By default it is `input` itself. There is none if `input` is not an automaton, or if the
    /// subject is a [lemma](Profile::is_lemma).
    fn automaton(&self, input: &Self::Input) -> Option<Automaton> {
        let document = input.to_document();
        let automaton = document.as_automaton()?;
        if self.profile().is_lemma { None } else { Some(automaton.clone()) }
    }

    /// The language that the machine for `input` must have. That is what a proof decides, so `None`
    /// means that the machine can only be sampled. Finding the language may take up to `budget`.
    ///
    /// By default it is the language of the [automaton](Builder::automaton), or else that of an
    /// operation if `input` has operands and the subject is no lemma.
    fn language(&self, input: &Self::Input, _budget: Budget) -> Option<Language> {
        if let Some(automaton) = self.automaton(input) {
            return Some(Language::Of(automaton));
        }
        if self.profile().is_lemma {
            return None;
        }
        input.to_document().as_operands().cloned().map(Language::ResultOf)
    }

    /// Every input of one size.
    ///
    /// # Errors
    /// If the subject cannot enumerate the inputs of that size. By default it cannot for any size.
    fn enumerate(
        &self,
        _size: EnumerationSize,
    ) -> Result<Enumeration<Self::Input>, UnsupportedRequest> {
        Err(UnsupportedRequest::NotEnumerated)
    }

    /// The machine for `input`. A panic here or in the machine is a counterexample.
    ///
    /// # Errors
    /// If there is no machine to check.
    fn build(&self, input: &Self::Input) -> Result<Built, BuildError>;

    /// What the machine for `input` is compared with. It must share no code with that machine.
    fn reference(&self, input: &Self::Input) -> Box<dyn Reference>;

    /// Smaller cases to try when `case` fails. Each *pass*, numbered from 0, offers one kind of
    /// change, and the result is `None` if there is no such `pass`. [`Input::smaller`] has the
    /// contract, and is also the default.
    fn smaller(&self, case: &Case<Self::Input>, pass: usize) -> Option<SmallerCases<Self::Input>> {
        Self::Input::smaller(case, pass)
    }

    /// The input whose machine `hennie run` and `hennie convert` should show, when the user gives
    /// `input` and perhaps the option `--symbol`.
    ///
    /// Only Lemma 3's table update has a use for the symbol, since it has one machine for each
    /// symbol σ. By default the result is `input`, and any symbol is refused.
    ///
    /// # Errors
    /// If the symbol picks no machine.
    fn input_to_show(
        &self,
        input: Self::Input,
        symbol: Option<&str>,
    ) -> Result<Self::Input, UnsupportedRequest> {
        if symbol.is_some() { Err(UnsupportedRequest::NoSymbol) } else { Ok(input) }
    }

    /// Fixed cases with `n` states, designed to bring the machine near its bounds. A *family* is
    /// one such design for all n. `hennie bounds` measures these cases, and a search checks the
    /// small ones. By default there are none.
    fn costly_families(&self, _n: usize) -> Vec<CostlyCase<Self::Input>> {
        Vec::new()
    }

    /// One move of a hill climb towards the machine's bounds: the `previous` case with one small
    /// random change. The caller keeps the change unless the case then costs less.
    ///
    /// The result is `None` if the builder cannot change that case. By default it can change none.
    fn next_costly_case(
        &self,
        _previous: Case<Self::Input>,
        _choices: &mut dyn Choices,
    ) -> Option<Case<Self::Input>> {
        None
    }
}

/// The word lengths at which the machine `built` from `automaton` changes how it works.
///
/// The paper's machines declare theirs in their cost model, which predicts the steps of their runs
/// and which no other machine has. Any other machine is taken to change one letter past the length
/// of the paper's *window*, the stretch of cells in which a machine keeps what it knows of the
/// letters read. That has n² + n cells for a 2NFA and n cells for a 1NFA.
fn thresholds_of(automaton: &Automaton, built: &Built) -> Vec<usize> {
    if let Some(cost_model) = &built.cost {
        return cost_model.thresholds.clone();
    }
    let n = automaton.n();
    let window = if automaton.is_two_way() { n.saturating_mul(n + 1) } else { n };
    vec![window.saturating_add(1)]
}
