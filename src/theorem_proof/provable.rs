//! A built-in construction, as a proof for all automata sees it.
//!
//! This file ties a [recipe](super::theorems) to the construction that users get under the same
//! name. It holds the recipe's outline to that construction's claims, and checks that the
//! construction builds the machine which the outline is about.

use itertools::Itertools;

use super::outline::check_claims;
use super::theorems::{Outline, ProofRecipe};
use super::wrappers;
use crate::check::{Property, catch_panic};
use crate::construction::{Construction, THEOREMS, Theorem};
use crate::model::{Kind, Machine};
use crate::symbolic::UnknownAutomaton;

/// The claims are compared with the outline for each size of alphabet up to this one. No bound that
/// the proof is about should depend on that size, and none can fall as it grows.
const MOST_LETTERS: usize = 3;

/// What the one branch of a machine with no choice is called.
const ONLY_BRANCH: [&str; 1] = ["every length"];

/// A built-in construction from automata, with the way to prove it.
#[derive(Clone, Copy)]
pub(crate) struct ProvableTheorem {
    theorem: &'static Theorem,
    /// A construction with no recipe can still be refuted, by a search at each size.
    recipe: Option<ProofRecipe>,
}

impl ProvableTheorem {
    /// The construction of this name, or `None` if that is no built-in construction from automata.
    pub fn named(name: &str) -> Option<Self> {
        let theorem = THEOREMS.iter().find(|theorem| theorem.name == name)?;
        Some(ProvableTheorem { theorem, recipe: ProofRecipe::named(name) })
    }

    pub fn name(&self) -> &'static str {
        self.theorem.name
    }

    /// The n up to which a search with default options proves this theorem.
    pub fn default_states(&self) -> usize {
        self.recipe.map_or(0, |recipe| recipe.default_states)
    }

    /// The properties that a proof of this theorem covers. Those are all the theorem's claims but
    /// the size of its machine.
    pub fn properties(&self) -> Vec<Property> {
        let mut properties = vec![Property::Agreement, Property::Halting, Property::VisitBound];
        properties.push(if self.has_markers() {
            Property::EndMarkers
        } else {
            Property::BlankCells
        });
        if self.theorem.bounds.has_counters {
            properties.push(Property::WeightReducing);
        }
        properties
    }

    /// Whether the theorem's machine has end-markers. Each theorem without them claims a blank
    /// right of the word, so the claim of none tells them apart.
    fn has_markers(&self) -> bool {
        self.theorem.bounds.right_blanks == 0
    }

    /// The names of the machine's branches, in the order of its outline.
    pub(super) fn branch_names(&self) -> &'static [&'static str] {
        if self.theorem.branches.is_empty() { &ONLY_BRANCH } else { self.theorem.branches }
    }

    /// The branches of the theorem's machine for `n` states. If all their obligations are proved,
    /// so is the theorem.
    pub(super) fn outline(&self, n: usize) -> Outline {
        catch_panic(|| self.checked_outline(n)).map_err(|panic| panic.observed)?
    }

    fn checked_outline(&self, n: usize) -> Outline {
        let recipe = self.recipe.ok_or("it has no proof for all automata")?;
        let Theorem { name, kind, bounds, .. } = self.theorem;
        let alphabet_sizes = if *kind == Kind::Unary { 1..=1 } else { 0..=MOST_LETTERS };
        let automaton = UnknownAutomaton::new(kind.is_two_way(), n, *alphabet_sizes.end());
        let mut branches = (recipe.outline)(name, &automaton.as_given())?;
        if automaton.has_been_asked() {
            return Err("the machine looks at its automaton as it is built".to_owned());
        }
        assert_eq!(branches.len(), self.branch_names().len(), "each branch must have a name");

        let visits_on_short_words =
            bounds.recursion.as_ref().map(|recursion| (recursion.visits)(n));
        let mut counter_limits = Vec::new();
        for letters in alphabet_sizes {
            let any_automaton = UnknownAutomaton::new(kind.is_two_way(), n, letters).instance([]);
            let built = self.theorem.build(&any_automaton).map_err(|error| error.to_string())?;
            let claims = built.claims_without_counters;
            let is_the_outlined_machine = built.machine_without_counters.machine_type()
                == recipe.machine_type
                && built.machine().end_marked() == self.has_markers()
                && built.counter_limit == if bounds.has_counters { claims.visits } else { None };
            if !is_the_outlined_machine {
                return Err(
                    "the construction builds another machine than its proof is about".to_owned()
                );
            }
            check_claims(&branches, &claims, visits_on_short_words.as_ref())?;
            counter_limits.extend(built.counter_limit);
        }

        for k in counter_limits.into_iter().unique() {
            for branch in &mut branches {
                branch.obligations.push(wrappers::counters(k));
            }
        }
        Ok(branches)
    }
}
