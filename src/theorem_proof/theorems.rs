//! The list of the constructions that can be proved for all automata. A new one needs an entry here.
//!
//! Each entry builds the theorem's real machine for an unknown automaton, reads the numbers that
//! join its pieces, and puts together the [outline](super::outline) of its proof.

use std::ops::Range;

use super::outline::{self, BranchOutline, UnfoldedOutline, by_length};
use super::recursion::{self, BuildRecursion};
use super::window::ProvableUpdate;
use super::{trie, wrappers};
use crate::check::{Property, catch_panic};
use crate::construction::{THEOREMS, Theorem};
use crate::model::{AutomatonQueries, Kind};
use crate::paper::lemma2_fold::Fold;
use crate::paper::lemma3_update::{LeanUpdate, PaperUpdate};
use crate::paper::section5_one_way::{self, ReachableOneWay, Section5Machine};
use crate::paper::short_words::stack_layout::ReachabilityRecursion;
use crate::paper::theorem2_long::{self, Theorem2Machine};
use crate::paper::theorem5_powerset::{self, Powerset};
use crate::paper::{theorem3_unary, theorem4_savitch};
use crate::symbolic::UnknownAutomaton;

/// The branches of a machine, from the one for the shortest words on. An error says why its pieces do
/// not fit together.
pub(super) type Outline = Result<Vec<BranchOutline>, String>;

/// The letters of the automaton that an outline is made for, unless it is unary.
const LETTERS: usize = 2;

/// A built-in construction from automata, with the way to prove it.
#[derive(Clone, Copy)]
pub(crate) struct ProvableTheorem {
    theorem: &'static Theorem,
    /// The outline for the construction of this name, and the automata of this one's size.
    outline: fn(&str, &UnknownAutomaton) -> Outline,
    /// The n up to which a search with default options proves it. All those proofs together take a
    /// second or two.
    pub default_states: usize,
}

impl ProvableTheorem {
    /// The entry for the construction of this name, or `None` if that is no built-in construction
    /// from automata.
    pub fn named(name: &str) -> Option<Self> {
        type Paper = PaperUpdate<UnknownAutomaton>;
        type Lean = LeanUpdate<UnknownAutomaton>;

        let theorem = THEOREMS.iter().find(|theorem| theorem.name == name)?;
        let (outline, default_states): (fn(&str, &UnknownAutomaton) -> Outline, _) = match name {
            "2nfa-wrdtm" => (theorem_1::<Paper>, 4),
            "2nfa-wrdhm-long" => (theorem_2::<Paper>, 4),
            "unary-wrdhm" => (theorem_3::<Paper>, 4),
            "2nfa-dhm" => (theorem_4, 4),
            "1nfa-wrdhm-long" => (theorem_5, 8),
            "1nfa-dhm" => (section_5, 6),
            "2nfa-wrdtm-lean" => (theorem_1::<Lean>, 4),
            "2nfa-wrdhm-long-lean" => (theorem_2::<Lean>, 4),
            "unary-wrdhm-lean" => (theorem_3::<Lean>, 4),
            "1nfa-dhm-as-printed" => (section_5_as_printed, 0),
            // Such a construction can still be refuted, by a search at each size.
            _ => (|_, _| Err("it has no proof for all automata".to_owned()), 0),
        };
        Some(ProvableTheorem { theorem, outline, default_states })
    }

    pub fn name(&self) -> &'static str {
        self.theorem.name
    }

    /// The properties that its proof covers, which are all that it claims but its size.
    pub fn properties(&self) -> Vec<Property> {
        let bounds = &self.theorem.bounds;
        let mut properties = vec![Property::Agreement, Property::Halting, Property::VisitBound];
        // A machine that may overwrite no blank has end-markers.
        let has_markers = bounds.claims(1, 1).blank_cells == Some(0);
        properties.push(if has_markers { Property::EndMarkers } else { Property::BlankCells });
        if bounds.has_counters {
            properties.push(Property::WeightReducing);
        }
        properties
    }

    /// The names of its branches, in the order of its outline. A machine with no choice has one.
    pub(super) fn branch_names(&self) -> &'static [&'static str] {
        if self.theorem.branches.is_empty() { &["window"] } else { self.theorem.branches }
    }

    /// The branches of its machine for `n` states. If all their parts are proved, so is the theorem.
    pub(super) fn outline(&self, n: usize) -> Outline {
        let Theorem { name, kind, bounds, .. } = self.theorem;
        let letters = if *kind == Kind::Unary { 1 } else { LETTERS };
        let automaton = UnknownAutomaton::new(kind.is_two_way(), n, letters);
        let mut branches =
            catch_panic(|| (self.outline)(name, &automaton)).map_err(|panic| panic.observed)??;
        if automaton.has_been_asked() {
            return Err("the machine looks at its automaton as it is built".to_owned());
        }

        let claims = bounds.claims(n, letters);
        outline::check_claims(&branches, &claims)?;
        if bounds.has_counters
            && let Some(k) = claims.visits
        {
            for branch in &mut branches {
                branch.parts.push(wrappers::counters(k));
            }
        }
        Ok(branches)
    }
}

fn theorem_1<U: ProvableUpdate>(_name: &str, automaton: &UnknownAutomaton) -> Outline {
    Ok(vec![UnfoldedOutline::of_window::<U>(automaton.n()).by_itself()])
}

fn theorem_2<U: ProvableUpdate>(_name: &str, automaton: &UnknownAutomaton) -> Outline {
    folded_window(&theorem2_long::machine::<U>(automaton), automaton.n())
}

fn folded_window<U: ProvableUpdate>(machine: &Theorem2Machine<U>, n: usize) -> Outline {
    let creased = UnfoldedOutline::of_window::<U>(n).creased(machine.inner.distance, n)?;
    Ok(vec![creased.folded(machine.style)?])
}

fn theorem_3<U: ProvableUpdate>(name: &str, automaton: &UnknownAutomaton) -> Outline {
    let n = automaton.n();
    let machine = theorem3_unary::machine::<U>(automaton).map_err(|error| error.to_string())?;
    let trie = trie_branch(name, automaton, machine.threshold, |automaton| {
        theorem3_unary::machine::<U>(automaton).expect("a unary trie is never too large").short
    });
    Ok(by_length(machine.threshold, vec![trie], folded_window(&machine.long, n)?))
}

fn theorem_4(name: &str, automaton: &UnknownAutomaton) -> Outline {
    let n = automaton.n();
    let machine = theorem4_savitch::machine(automaton).map_err(|error| error.to_string())?;
    let above_log = machine.short.threshold;
    let trie = trie_branch(name, automaton, above_log, |automaton| {
        theorem4_savitch::machine(automaton).expect("the alphabet is small").short.short
    });
    let reachable = recursive_branch(name, n, above_log..machine.threshold, |automaton| {
        theorem4_savitch::machine(automaton).expect("the alphabet is small").short.long
    });
    let short = by_length(above_log, vec![trie], vec![reachable]);
    Ok(by_length(machine.threshold, short, folded_window(&machine.long, n)?))
}

fn theorem_5(_name: &str, automaton: &UnknownAutomaton) -> Outline {
    folded_powerset(&theorem5_powerset::machine(automaton), automaton.n())
}

fn folded_powerset(machine: &Fold<Powerset<UnknownAutomaton>>, n: usize) -> Outline {
    Ok(vec![UnfoldedOutline::of_powerset(n).folded(machine.style)?])
}

fn section_5(name: &str, automaton: &UnknownAutomaton) -> Outline {
    let machine = section5_one_way::machine(automaton);
    one_way_by_length(name, automaton.n(), &machine, |it| section5_one_way::machine(it).short)
}

fn section_5_as_printed(name: &str, automaton: &UnknownAutomaton) -> Outline {
    let machine = section5_one_way::machine_as_printed(automaton);
    one_way_by_length(name, automaton.n(), &machine, |it| {
        section5_one_way::machine_as_printed(it).short
    })
}

/// The outline of `machine`, whose short branch is what `build_short` gives.
fn one_way_by_length(
    name: &str,
    n: usize,
    machine: &Section5Machine<UnknownAutomaton>,
    build_short: BuildRecursion<ReachableOneWay<UnknownAutomaton>>,
) -> Outline {
    let short = recursive_branch(name, n, 0..machine.threshold, build_short);
    Ok(by_length(machine.threshold, vec![short], folded_powerset(&machine.long, n)?))
}

/// The trie that `build` gives, on the words of fewer than `length_limit` letters.
fn trie_branch(
    name: &str,
    automaton: &UnknownAutomaton,
    length_limit: usize,
    build: trie::BuildTrie,
) -> BranchOutline {
    let is_unary = automaton.letters() == 1;
    let part = trie::part(name, build, automaton.n(), length_limit, is_unary);
    let visits = 1;
    BranchOutline::for_short_words(part, 0..length_limit, visits)
}

/// The recursion that `build` gives, on the words of these `lengths`.
fn recursive_branch<R: ReachabilityRecursion>(
    name: &str,
    n: usize,
    lengths: Range<usize>,
    build: BuildRecursion<R>,
) -> BranchOutline {
    let visits = lengths.clone().map(|m| recursion::visits_in_all::<R>(n, m)).max().unwrap_or(0);
    BranchOutline::for_short_words(
        recursion::part(name, build, n, lengths.clone()),
        lengths,
        visits,
    )
}
