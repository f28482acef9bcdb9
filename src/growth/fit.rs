//! All that was measured of one subject, and the verdict on it.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;

use super::GrowingVisits;
use super::quantity::{self, CostsBySize, GrowthPoint, OutgrownBound, Quantity};
use crate::check::{AnySubject, Property, Verdict, check_case};
use crate::construction::DeclaredBounds;
use crate::counterexample::Counterexample;
use crate::format::text::format_number;
use crate::model::{Case, Claim, Resource};
use crate::paper::{Poly, WINDOW_STATES};
use crate::search::OpenWork;
use crate::search::{GrowthMetric, MeasuredCase};
use crate::tuning::Budget;

/// How one subject's machines grow with n.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Growth {
    /// The subject's name.
    pub name: String,
    /// The most steps on one cell.
    pub visits: Quantity,
    /// The states.
    pub states: Quantity,
    /// The working symbols.
    pub symbols: Quantity,
    /// The transitions.
    pub transitions: Quantity,
    /// The blanks overwritten.
    pub blanks: Quantity,
    /// The factors of its declared size, where the product is too large to count.
    pub factors: BTreeMap<&'static str, Quantity>,
    /// The words that show it, if the visits grow with the word. Nothing is then fitted to the visits.
    pub(crate) grows_with_the_word: Option<GrowingVisits>,
    /// The bounds that the user added.
    pub claims: Vec<Claim>,
    /// For each quantity the first case that breaks its bound, and any input that makes the construction
    /// crash. They are not shrunk yet.
    pub counterexamples: Vec<Counterexample>,
    /// The subject and its claims, as far as the measurements leave them undecided.
    #[serde(skip)]
    pub(crate) open: Vec<OpenWork>,
}

impl Growth {
    pub(super) fn of(
        subject: &AnySubject,
        sizes: &CostsBySize,
        grows_with_the_word: Option<GrowingVisits>,
    ) -> Self {
        let declared = subject.profile().declared.as_deref();
        let factor = |&(part, most): &(_, Poly)| {
            let mut quantity = Quantity::of(sizes, GrowthMetric::Factor(part), Some(most), None);
            quantity.extrapolate(Some(most), std::iter::empty());
            (part, quantity)
        };
        let factors: BTreeMap<_, _> =
            declared.iter().flat_map(|all| &all.factors).map(factor).collect();
        let quantity = |resource: Resource| {
            let (most, stated) = declared.map(|all| bounds_on(all, resource)).unwrap_or_default();
            let mut quantity = Quantity::of(sizes, GrowthMetric::Of(resource), most, stated);
            if resource == Resource::States && quantity.exactly.is_none() {
                quantity.at_least =
                    factors.get(WINDOW_STATES).and_then(|window| window.polynomial.clone());
            }
            quantity.extrapolate(
                most,
                subject.claims.iter().filter(|claim| claim.resource() == Some(resource)),
            );
            quantity
        };
        let mut visits = quantity(Resource::Visits);
        if grows_with_the_word.is_some() {
            (visits.fitted_exponent, visits.fitted_base, visits.top_exponent) = (None, None, None);
            (visits.exactly, visits.polynomial, visits.outgrows) = (None, None, None);
        } else if declared.is_some() {
            visits.top_exponent = quantity::fastest_family(sizes);
        }
        Growth {
            name: subject.name().to_owned(),
            visits,
            states: quantity(Resource::States),
            symbols: quantity(Resource::Symbols),
            transitions: quantity(Resource::Transitions),
            blanks: quantity(Resource::Blanks),
            factors,
            grows_with_the_word,
            claims: subject.claims.clone(),
            counterexamples: Vec::new(),
            open: Vec::new(),
        }
    }

    /// The three that the paper states, each with its name.
    pub fn quantities(&self) -> [(&'static str, &Quantity); 3] {
        [("visits", &self.visits), ("states", &self.states), ("symbols", &self.symbols)]
    }

    /// The quantities that the paper states, those that it does not, and the factors.
    pub(crate) fn all_quantities(&self) -> impl Iterator<Item = (&'static str, &Quantity)> {
        let others = [("transitions", &self.transitions), ("blanks", &self.blanks)];
        let factors = self.factors.iter().map(|(&part, quantity)| (part, quantity));
        self.quantities().into_iter().chain(others).chain(factors)
    }

    /// The claims that are about the quantity called `name`.
    pub(crate) fn claims_on(&self, name: &str) -> impl Iterator<Item = &Claim> {
        self.claims.iter().filter(move |claim| claim.resource().map(Resource::name) == Some(name))
    }

    /// Whether it declares its bounds, as only a built-in construction does.
    pub(super) fn is_declared(&self) -> bool {
        !self.states.declared.is_empty()
    }

    /// Whether a measurement of `quantity` is over its bound, or a built-in machine's polynomial is.
    pub(crate) fn is_over_its_bound(&self, quantity: &Quantity) -> bool {
        quantity.points.iter().any(GrowthPoint::is_broken)
            || (self.is_declared() && quantity.outgrows.is_some())
    }

    /// It fails if it has [violations](Growth::violations). It is undecided if too little was measured,
    /// or if the measurements point past a claim that no case has broken.
    pub fn verdict(&self) -> Verdict {
        if !self.violations().is_empty() {
            Verdict::Fails
        } else if self.open.is_empty() {
            Verdict::Holds
        } else {
            Verdict::Undecided
        }
    }

    /// For each quantity, the first measurement that is over its bound, or else the bound that a
    /// built-in machine's polynomial outgrows. Also each declared degree that is over the stated one, and
    /// each counterexample that is no measurement, such as a crash.
    pub fn violations(&self) -> Vec<String> {
        let mut violations = Vec::new();
        if let Some(growing) = &self.grows_with_the_word
            && self.visits.points.iter().any(|point| point.declared < u64::MAX)
        {
            violations.push(format!("a visit bound is claimed, but {growing}"));
        }
        for (what, quantity) in self.all_quantities() {
            let Quantity { declared, stated, exactly, at_least, .. } = quantity;
            if quantity.stated_degree.is_some_and(|stated| quantity.declared_degree > stated) {
                violations.push(format!("the declared {what}, {declared}, are not {stated}"));
            }
            let formula =
                exactly.clone().or(at_least.as_ref().map(|least| format!("at least {least}")));
            if let Some(point) = quantity.points.iter().find(|point| point.is_broken()) {
                let whose =
                    if self.claims_on(what).next().is_some() { "claimed" } else { "declared" };
                let bound = format_number(point.declared);
                violations
                    .push(format!("at n = {}, more {what} than the {bound} {whose}", point.n));
            } else if let Some((OutgrownBound { bound, from }, formula)) =
                quantity.outgrows.as_ref().zip(formula)
                && self.is_declared()
            {
                violations.push(format!(
                    "the {what} are {formula} where they were counted. By extrapolation, they outgrow {bound} at n = {from}"
                ));
            }
        }
        for find in &self.counterexamples {
            let n = find.case().input.states();
            let is_measured = |claim: &Claim| {
                self.all_quantities().any(|(what, quantity)| {
                    self.claims_on(what).contains(claim) && self.is_over_its_bound(quantity)
                })
            };
            match find.claim() {
                Some(claim) if !is_measured(claim) => {
                    violations.push(format!("at n = {n}, a search broke the claim `{claim}`"));
                }
                None if find.property() == Property::Panic => {
                    violations.push(format!("at n = {n}, it crashed"));
                }
                None if violations.is_empty() => {
                    violations.push(format!("at n = {n}, a search broke a bound of its own"));
                }
                _ => {}
            }
        }
        violations.iter().map(|violation| format!("{}: {violation}", self.name)).collect()
    }
}

/// The declared polynomial, and the stated degree if the paper speaks of `resource`.
fn bounds_on(
    declared: &DeclaredBounds,
    resource: Resource,
) -> (Option<Poly>, Option<Option<usize>>) {
    let DeclaredBounds { size, stated, .. } = declared;
    match resource {
        Resource::Visits => (Some(size.visits), Some(stated.visits)),
        Resource::States => (Some(size.states), Some(stated.states)),
        Resource::Symbols => (Some(size.symbols), Some(stated.symbols)),
        Resource::Transitions | Resource::Blanks | Resource::AgreesFrom => (None, None),
    }
}

/// The first case that is over each bound and the first crash, as the checks of any other command
/// see them.
pub(super) fn counterexamples(subject: &AnySubject, sizes: &CostsBySize) -> Vec<Counterexample> {
    // Each case comes with the measure that it breaks, or with `None` if it crashes.
    let mut broken = Vec::new();
    for cost in sizes.iter().flat_map(|(_, costs)| costs) {
        if cost.has_crashed {
            broken.push((None, cost));
        }
        let readings = cost.readings.iter().filter(|(_, reading)| reading.is_broken());
        broken.extend(readings.map(|(&measure, _)| (Some(measure), cost)));
    }
    let confirmed = |(measure, cost): (Option<GrowthMetric>, &MeasuredCase)| {
        let (case, budget) = match measure {
            None | Some(GrowthMetric::Of(Resource::Visits | Resource::Blanks)) => {
                (cost.case.clone(), Budget::THOROUGH)
            }
            _ => (Case { word: Vec::new(), ..cost.case.clone() }, Budget::COUNTING),
        };
        let failures = check_case(subject, &case.input, std::slice::from_ref(&case.word), budget)
            .into_failures();
        failures
            .into_iter()
            .map(|failure| Counterexample::new(subject, case.clone(), failure))
            .collect_vec()
    };
    let all = broken.into_iter().unique_by(|&(measure, _)| measure).flat_map(confirmed);
    all.unique_by(|find| (find.property(), find.claim().map(Claim::to_string))).collect()
}
