//! The list of the constructions that can be proved for all automata. A new one needs an entry
//! here.
//!
//! Each entry builds the theorem's real machine for an unknown automaton, reads the numbers that
//! join its pieces, and puts together the [outline](super::outline) of its proof.

use std::any::TypeId;
use std::ops::Range;

use num_bigint::BigUint;

use super::outline::{BranchOutline, UnfoldedOutline, by_length};
use super::recursion::{self, BuildRecursion};
use super::trie::{self, BuildTrie};
use super::window::ProvableUpdate;
use crate::model::AutomatonQueries;
use crate::paper::lemma2_fold::Fold;
use crate::paper::lemma3_update::{LeanUpdate, PaperUpdate};
use crate::paper::section5_one_way::{self, ReachableOneWay, Section5Machine};
use crate::paper::short_words::stack_layout::ReachabilityRecursion;
use crate::paper::theorem1_window::WindowMachine;
use crate::paper::theorem2_long::{self, Theorem2Machine};
use crate::paper::theorem3_unary::{self, Theorem3Machine};
use crate::paper::theorem4_savitch::{self, Theorem4Machine};
use crate::paper::theorem5_powerset::{self, Powerset};
use crate::symbolic::UnknownAutomaton;

/// The branches of a machine, from the one for the shortest words on. An error says why its pieces
/// do not fit together.
pub(super) type Outline = Result<Vec<BranchOutline>, String>;

/// Gives the outline for the construction of this name, and for the automata of this one's size.
type OutlineFn = fn(&str, &UnknownAutomaton) -> Outline;

/// How one construction is proved.
#[derive(Clone, Copy)]
pub(super) struct ProofRecipe {
    pub outline: OutlineFn,
    /// The type of the machine that the outline is about, as users get it.
    pub machine_type: TypeId,
    /// The n up to which a search with default options proves the theorem. All those proofs
    /// together take a second or two.
    pub default_states: usize,
}

impl ProofRecipe {
    /// The recipe for the construction of this name, if it has one.
    pub fn named(name: &str) -> Option<Self> {
        type Paper = PaperUpdate<UnknownAutomaton>;
        type Lean = LeanUpdate<UnknownAutomaton>;

        Some(match name {
            "2nfa-wrdtm" => Self::of::<WindowMachine<PaperUpdate>>(theorem_1::<Paper>, 4),
            "2nfa-wrdhm-long" => Self::of::<Theorem2Machine<PaperUpdate>>(theorem_2::<Paper>, 4),
            "unary-wrdhm" => Self::of::<Theorem3Machine<PaperUpdate>>(theorem_3::<Paper>, 4),
            "2nfa-dhm" => Self::of::<Theorem4Machine>(theorem_4, 4),
            "1nfa-wrdhm-long" => Self::of::<Fold<Powerset>>(theorem_5, 8),
            "1nfa-dhm" => Self::of::<Section5Machine>(section_5, 6),
            "2nfa-wrdtm-lean" => Self::of::<WindowMachine<LeanUpdate>>(theorem_1::<Lean>, 4),
            "2nfa-wrdhm-long-lean" => Self::of::<Theorem2Machine<LeanUpdate>>(theorem_2::<Lean>, 4),
            "unary-wrdhm-lean" => Self::of::<Theorem3Machine<LeanUpdate>>(theorem_3::<Lean>, 4),
            "1nfa-dhm-as-printed" => Self::of::<Section5Machine>(section_5_as_printed, 6),
            _ => return None,
        })
    }

    fn of<M: 'static>(outline: OutlineFn, default_states: usize) -> Self {
        ProofRecipe { outline, machine_type: TypeId::of::<M>(), default_states }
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
    build: BuildTrie,
) -> BranchOutline {
    let is_unary = automaton.letters() == 1;
    let obligation = trie::obligation(name, build, automaton.n(), length_limit, is_unary);
    let visits = BigUint::from(1_u8);
    BranchOutline::for_short_words(vec![obligation], 0..length_limit, visits)
}

/// The recursion that `build` gives, on the words of these `lengths`.
fn recursive_branch<R: ReachabilityRecursion>(
    name: &str,
    n: usize,
    lengths: Range<usize>,
    build: BuildRecursion<R>,
) -> BranchOutline {
    let visits =
        lengths.clone().map(|m| recursion::visits_in_all::<R>(n, m)).max().unwrap_or_default();
    let obligations = lengths.clone().map(|m| recursion::obligation(name, build, n, m)).collect();
    BranchOutline::for_short_words(obligations, lengths, visits)
}
