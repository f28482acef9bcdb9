//! Whether a subject's measured [`Growth`] keeps to its bounds.
//!
//! A quantity, such as the states, can have three sorts of bound. The paper *states* a degree, a
//! built-in construction *declares* a polynomial, and the user may *claim* any formula. A
//! *violation* is a sentence that says how one of those is broken, or that the construction
//! crashed.
//!
//! A measured case can break a declared or a claimed bound. So can extrapolation, which follows the
//! *fitted* polynomial, the one through the measurements, past the measured sizes. That counts only
//! for a built-in construction, which is the only sort that has declared bounds. For any other, the
//! fitted polynomial is a guess.
//!
//! If nothing is broken, the verdict depends on what was left [undecided](super::undecided), which
//! `Growth::open` lists.

use itertools::Itertools;

use super::point::GrowthPoint;
use super::quantity::{OutgrownBound, Quantity};
use super::results::Growth;
use crate::check::{Property, Verdict};
use crate::format::text::format_number;
use crate::model::Claim;

impl Growth {
    /// Whether the subject keeps to its bounds.
    ///
    /// It fails if it has [violations](Growth::violations). It is undecided if too little was
    /// measured, or if the measurements grow so fast that they seem bound to pass a claim at a
    /// larger n, though no case has broken it.
    pub fn verdict(&self) -> Verdict {
        if !self.violations().is_empty() {
            Verdict::Fails
        } else if self.open.is_empty() {
            Verdict::Holds
        } else {
            Verdict::Undecided
        }
    }

    /// A sentence for each way in which the subject fails. Each starts with the subject's name.
    ///
    /// - The visits have a bound, but grow with the length of the word.
    /// - A quantity's declared degree is over the degree that the paper states.
    /// - A measurement of a quantity is over its bound, or else a built-in machine's fitted
    ///   polynomial outgrows a bound. Only the first such n is given.
    /// - There is a counterexample that the measurements do not show, such as a crash.
    pub fn violations(&self) -> Vec<String> {
        let mut violations = Vec::new();

        let has_a_visit_bound = self.visits.points.iter().any(GrowthPoint::has_a_bound);
        if has_a_visit_bound && let Some(growing_visits) = &self.grows_with_the_word {
            violations.push(format!("a visit bound is claimed, but {growing_visits}"));
        }

        for (name, quantity) in self.all_quantities() {
            violations.extend(degree_over_the_stated(name, quantity));
            if let Some(violation) = self.measurement_over_bound(name, quantity) {
                violations.push(violation);
            } else if self.has_declared_bounds() {
                violations.extend(extrapolation_over_bound(name, quantity));
            }
        }

        self.add_violations_of_counterexamples(&mut violations);
        violations.iter().map(|violation| format!("{}: {violation}", self.name)).collect()
    }

    /// Whether a measurement of `quantity` is over its bound, or a built-in machine's fitted
    /// polynomial outgrows a bound.
    pub(crate) fn is_over_its_bound(&self, quantity: &Quantity) -> bool {
        quantity.points.iter().any(GrowthPoint::is_over_its_bound)
            || (self.has_declared_bounds() && quantity.outgrows.is_some())
    }

    /// The violation for the first point of `quantity` that is over its bound, if there is one.
    fn measurement_over_bound(&self, name: &str, quantity: &Quantity) -> Option<String> {
        let point = quantity.points.iter().find(|point| point.is_over_its_bound())?;
        let source = match self.claims_on(name).find(|claim| point.has_its_bound_from(claim)) {
            Some(claim) => format!("of the claim `{claim}`"),
            None => "declared".to_owned(),
        };
        let bound = format_number(point.declared);
        Some(format!("at n = {}, more {name} than the {bound} {source}", point.n))
    }

    /// Adds a violation for each counterexample that `violations` do not account for already. A
    /// counterexample comes from a measured case, or from the ordinary search that tries the user's
    /// claims on an outside construction.
    fn add_violations_of_counterexamples(&self, violations: &mut Vec<String>) {
        for counterexample in &self.counterexamples {
            let n = counterexample.case().input.states();
            if let Some(claim) = counterexample.claim() {
                if !self.is_about_a_quantity_over_its_bound(claim) {
                    violations.push(format!("at n = {n}, a search broke the claim `{claim}`"));
                }
            } else if counterexample.property() == Property::Panic {
                violations.push(format!("at n = {n}, it crashed"));
            } else if violations.is_empty() {
                // The machine broke a bound that its construction promised for it. If there is a
                // violation already, that may well be of the same bound. If there is none, the
                // verdict must still be a failure.
                violations.push(format!("at n = {n}, a search broke a bound of its own"));
            }
        }
    }

    fn is_about_a_quantity_over_its_bound(&self, claim: &Claim) -> bool {
        self.all_quantities().any(|(name, quantity)| {
            self.claims_on(name).contains(claim) && self.is_over_its_bound(quantity)
        })
    }
}

/// The violation if the declared polynomial of `quantity` has a higher degree than the paper
/// states.
fn degree_over_the_stated(name: &str, quantity: &Quantity) -> Option<String> {
    if quantity.declared_degree <= quantity.stated_degree? {
        return None;
    }
    let Quantity { declared, stated, .. } = quantity;
    Some(format!("the declared {name}, {declared}, are not {stated}"))
}

/// The violation if the fitted polynomial of `quantity` exceeds a bound past the measured sizes.
///
/// That polynomial is `exactly` if one gives all the exact measurements. Otherwise it is
/// `at_least`, a lower bound from the parts of the tables that could be counted.
fn extrapolation_over_bound(name: &str, quantity: &Quantity) -> Option<String> {
    let OutgrownBound { bound, from } = quantity.outgrows.as_ref()?;
    let formula = match &quantity.exactly {
        Some(formula) => formula.clone(),
        None => format!("at least {}", quantity.at_least.as_ref()?),
    };
    Some(format!(
        "the {name} are {formula} where they were counted. By extrapolation, they outgrow {bound} at n = {from}"
    ))
}
