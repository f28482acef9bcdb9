//! The sentences about the result of `hennie bounds`, which its text and its web page both show.
//!
//! That command measures how each subject's machines grow with n, the number of the automaton's
//! states. A [`Growth`] has the measurements of one subject, and a [`Quantity`] those of one thing
//! that grows, such as the visits to a cell. A *claim* is a bound on a quantity that the user
//! added.

use itertools::Itertools;

use crate::check::Verdict;
use crate::format::text::format_count;
use crate::growth::{Growth, Quantity};
use crate::model::Claim;

/// The worst verdict of any subject, where to fail is worse than to be undecided. With no subject
/// at all, it is undecided.
pub(crate) fn worst_verdict(growths: &[Growth]) -> Verdict {
    growths.iter().map(Growth::verdict).max().unwrap_or(Verdict::Undecided)
}

/// One sentence on all the subjects: how many bounds are broken, or else which n were measured.
pub(crate) fn headline(growths: &[Growth]) -> String {
    let broken_bounds = growths.iter().flat_map(Growth::violations).count() as u64;
    // The range of n is read from one quantity, the states, which need no run to be counted.
    let measured_n = growths.iter().flat_map(|growth| &growth.states.points).map(|point| point.n);
    let mut headline = if broken_bounds > 0 {
        format!("Found {}", format_count(broken_bounds, "broken bound"))
    } else if let Some((least, greatest)) = measured_n.minmax().into_option() {
        format!("No bound is broken, as measured from n = {least} to {greatest}")
    } else {
        "Nothing could be measured".to_owned()
    };

    let undecided = growths.iter().filter(|growth| growth.verdict() == Verdict::Undecided).count();
    if undecided > 0 {
        let subjects = format_count(growths.len() as u64, "construction");
        headline += &format!(", with {undecided} of {subjects} undecided");
    }
    headline + "."
}

/// The sentences about one subject: each bound that it broke, why it is undecided if it is, and the
/// outcome of each claim that is not [affected by a violation](is_affected_by_a_violation).
pub(crate) fn outcome_sentences(growth: &Growth) -> Vec<String> {
    let mut sentences = growth.violations();

    // Asked about no claim in particular, `why_undecided` answers for the subject as a whole.
    if let Some(reason) = growth.why_undecided(None) {
        sentences.push(format!("{}: undecided: {reason}", growth.name));
    }

    for (quantity_name, quantity) in growth.all_quantities() {
        for claim in growth.claims_on(quantity_name) {
            if !is_affected_by_a_violation(growth, claim, quantity_name, quantity) {
                let outcome = claim_outcome(growth, claim, quantity);
                sentences.push(format!("{}: the claim `{claim}` {outcome}", growth.name));
            }
        }
    }
    sentences.into_iter().map(|sentence| sentence + ".").collect()
}

/// Whether the subject broke `claim`, or else some other bound on the same `quantity`. A quantity
/// may have a bound that the subject declares, and several claims. The measurements are compared
/// only with the least of those, so they do not tell which was broken. Either way,
/// [`Growth::violations`] has a sentence on the quantity already.
fn is_affected_by_a_violation(
    growth: &Growth,
    claim: &Claim,
    quantity_name: &str,
    quantity: &Quantity,
) -> bool {
    // Visits that grow with the length of the word exceed any bound that depends only on n.
    let is_unbounded = quantity_name == "visits" && growth.grows_with_the_word.is_some();
    let has_a_counterexample =
        growth.counterexamples.iter().any(|counterexample| counterexample.claim() == Some(claim));
    growth.is_over_its_bound(quantity) || is_unbounded || has_a_counterexample
}

/// How far the measurements of `quantity` support `claim`, as the predicate of a sentence.
fn claim_outcome(growth: &Growth, claim: &Claim, quantity: &Quantity) -> String {
    // `exactly` is the formula of a polynomial through all the measurements that are finished runs
    // or counts, if one was found.
    let fits_a_polynomial_exactly = quantity.exactly.is_some();
    if let Some(reason) = growth.why_undecided(Some(claim)) {
        format!("is undecided: {reason}")
    } else if fits_a_polynomial_exactly {
        "holds on what was measured, and by extrapolation for every n".to_owned()
    } else {
        "holds on what was measured".to_owned()
    }
}
