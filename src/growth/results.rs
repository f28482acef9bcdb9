//! [`Growth`]: all that was measured of one subject, as one [`Quantity`] for each resource.
//!
//! Some machines have tables that are too large to count. Such a machine declares its size as a
//! product of *factors*, each of which is one component of a state or a symbol, such as the head's
//! position. The values of a factor can still be counted, so each factor is a quantity too.
//!
//! There are three sorts of bound. The paper *states* a degree, a built-in subject *declares* a
//! polynomial in n, and the user may add *claims*.
//!
//! This file builds the quantities. [`verdict`](super::verdict) says whether they keep to their
//! bounds, and [`undecided`](super::undecided) says what they leave open.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;

use super::fit;
use super::measured_size::MeasuredSize;
use super::quantity::{Quantity, StatedGrowth};
use crate::check::{AnySubject, GrowingVisits};
use crate::construction::DeclaredBounds;
use crate::counterexample::Counterexample;
use crate::model::{Claim, FactorName, Resource};
use crate::paper::{Poly, WINDOW_STATES};
use crate::search::{GrowthMetric, OpenWork};

/// How one subject's machines grow with n.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Growth {
    /// The subject's name.
    pub name: String,
    /// The most steps that a run takes on one cell.
    pub visits: Quantity,
    /// The machine's states.
    pub states: Quantity,
    /// The machine's working symbols.
    pub symbols: Quantity,
    /// The machine's transitions.
    pub transitions: Quantity,
    /// The blank cells that a run overwrites.
    pub blanks: Quantity,
    /// The factors of the declared size, by name, for a machine that is too large to count whole.
    pub factors: BTreeMap<&'static str, Quantity>,
    /// The evidence that the visits grow with the length of the word, if they do. They are then no
    /// function of n, and no curve is fitted to them.
    pub(crate) grows_with_the_word: Option<GrowingVisits>,
    /// The bounds that the user added.
    pub claims: Vec<Claim>,
    /// For each quantity, the first case that breaks its bound, and any input that makes the
    /// construction crash. They are not shrunk yet.
    pub counterexamples: Vec<Counterexample>,
    /// What the measurements leave undecided, which may be the whole subject or some of its claims.
    #[serde(skip)]
    pub(crate) open: Vec<OpenWork>,
}

impl Growth {
    /// The quantities that `sizes`, the measurements at each n, show for `subject`. The result has
    /// no counterexamples yet, and leaves nothing undecided.
    pub(super) fn of(
        subject: &AnySubject,
        sizes: &[MeasuredSize],
        grows_with_the_word: Option<GrowingVisits>,
    ) -> Self {
        let factors = quantities_of_factors(subject, sizes);
        let quantity = |resource| quantity_of_resource(subject, sizes, resource, &factors);

        let mut visits = quantity(Resource::Visits);
        if grows_with_the_word.is_some() {
            visits.forget_curves();
        } else if subject.profile().declared.is_some() {
            // The subject is built in. `top_exponent` estimates the k in nᵏ as the log-log slope
            // between the two largest n. The most visits at those two may come from different
            // costly families, and that slope is then neither family's. So the steepest slope
            // within one family is taken.
            visits.top_exponent = fit::top_exponent_of_fastest_family(sizes);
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

    /// The three quantities whose growth the paper states, each with its name.
    pub fn quantities(&self) -> [(&'static str, &Quantity); 3] {
        [("visits", &self.visits), ("states", &self.states), ("symbols", &self.symbols)]
    }

    /// Every quantity with its name: those that the paper states, the other two, and the factors.
    pub(crate) fn all_quantities(&self) -> impl Iterator<Item = (&'static str, &Quantity)> {
        let others = [("transitions", &self.transitions), ("blanks", &self.blanks)];
        let factors = self.factors.iter().map(|(&name, quantity)| (name, quantity));
        self.quantities().into_iter().chain(others).chain(factors)
    }

    /// The quantities that a report shows, each with its name: the three that the paper states, and
    /// any other on which the user made a claim. A quantity with no measurements is left out.
    pub(crate) fn quantities_to_show(&self) -> Vec<(&'static str, &Quantity)> {
        let stated_names = self.quantities().map(|(name, _)| name);
        let mut shown = Vec::new();
        for (name, quantity) in self.all_quantities() {
            let has_a_claim = self.claims_on(name).next().is_some();
            if !quantity.points.is_empty() && (stated_names.contains(&name) || has_a_claim) {
                shown.push((name, quantity));
            }
        }
        shown
    }

    /// The user's claims that are about the quantity called `name`.
    pub(crate) fn claims_on(&self, name: &str) -> impl Iterator<Item = &Claim> {
        self.claims.iter().filter(move |claim| claim.resource().map(Resource::name) == Some(name))
    }

    /// Whether the subject declares its bounds, as only a built-in construction does.
    pub(super) fn has_declared_bounds(&self) -> bool {
        !self.states.declared.is_empty()
    }
}

/// A quantity for each factor that `subject` declares. It may declare none.
fn quantities_of_factors(
    subject: &AnySubject,
    sizes: &[MeasuredSize],
) -> BTreeMap<FactorName, Quantity> {
    let mut factors = BTreeMap::new();
    let Some(declared) = &subject.profile().declared else { return factors };
    for &(name, bound) in &declared.factors {
        let mut quantity =
            Quantity::of(sizes, GrowthMetric::Factor(name), Some(bound), StatedGrowth::Nothing);
        // A user cannot make a claim on a factor.
        quantity.extrapolate(Some(bound), &[]);
        factors.insert(name, quantity);
    }
    factors
}

/// The quantity for `resource`, extrapolated against the subject's declared bound and its claims.
/// To *extrapolate* is to find the first unmeasured n at which the polynomial that fits the
/// measurements exceeds one of those bounds.
fn quantity_of_resource(
    subject: &AnySubject,
    sizes: &[MeasuredSize],
    resource: Resource,
    factors: &BTreeMap<FactorName, Quantity>,
) -> Quantity {
    let (declared, stated) = match &subject.profile().declared {
        Some(bounds) => declared_and_stated(bounds, resource),
        None => (None, StatedGrowth::Nothing),
    };
    let mut quantity = Quantity::of(sizes, GrowthMetric::Resource(resource), declared, stated);

    // Most of the paper's machines are made by folding a smaller one, the *window*, onto the word.
    // They have at least as many states as that window, whose states are a factor and may have been
    // counted whole. `exactly` is `None` if no polynomial fits their own counts, and one that fits
    // the window's then serves as a lower bound.
    if resource == Resource::States && quantity.exactly.is_none() {
        quantity.at_least = factors.get(WINDOW_STATES).and_then(|window| window.polynomial.clone());
    }

    let claims =
        subject.claims.iter().filter(|claim| claim.resource() == Some(resource)).collect_vec();
    quantity.extrapolate(declared, &claims);
    quantity
}

/// The polynomial that a built-in construction declares for `resource`, and what the paper states.
fn declared_and_stated(
    bounds: &DeclaredBounds,
    resource: Resource,
) -> (Option<Poly>, StatedGrowth) {
    let DeclaredBounds { size, stated, .. } = bounds;
    let (declared, degree) = match resource {
        Resource::Visits => (size.visits, stated.visits),
        Resource::States => (size.states, stated.states),
        Resource::Symbols => (size.symbols, stated.symbols),
        Resource::Transitions | Resource::Blanks | Resource::AgreesFrom => {
            return (None, StatedGrowth::Nothing);
        }
    };
    (Some(declared), StatedGrowth::Polynomial { degree })
}
