//! Measures how a construction's machines grow with n, the number of the automaton's states. This
//! is what `hennie bounds` does. Start from [`Gauge`], which gives a [`Growth`].
//!
//! Three accounts of each quantity, such as the states or the visits to a cell, are set side by
//! side:
//!
//! - The paper *states* a degree, such as O(n²).
//! - The code *declares* a polynomial, which follows from its loops.
//! - A search for costly inputs *measures* what is really reached.
//!
//! All three are about the machine without Lemma 1's counters, which would stop a run at its bound
//! on visits, and so hide that it goes over. A construction of your own has only the measurements.
//! You can add a [`Claim`](crate::Claim), which is a bound of your own, to any construction.
//!
//! A bound may fail only far beyond the sizes that can be measured. So where a polynomial can be
//! *fitted* exactly to the measurements, it is held to the bounds for every n. For a built-in
//! machine, whose loops are known, the fitted polynomial is the true size, which the declared one
//! only bounds. For any other construction it is only a guess, so there a claim fails only on a
//! case that was really measured.

// How the files fit together, in the order in which a measurement goes through them:
//
// 1. `gauge` has the options, and `measure` drives the rest.
// 2. For each n, `declared_cost_search` (for a built-in construction) or `undeclared_cost_search`
//    (for any other) looks for the costliest inputs, which make up a `measured_size`.
//    For a run that is too long to make, `single_letters` adds up the visits from the work for
//    single letters.
// 3. `point` picks the highest measurement of one quantity at each n. `fit` fits curves to those
//    points, with the arithmetic of `polynomial`. `quantity` holds the points and the curves, and
//    `results` holds all the quantities of a subject.
// 4. `confirm` turns the cases that are over a bound into counterexamples. `undecided` leaves a
//    bound undecided if too few sizes were measured, or if `trend` says that the measurements are
//    heading past it. `claim_search` tries the user's claims on larger inputs.
// 5. `verdict` says whether the bounds hold, and `claim_curve` where a plot shows that a claim does
//    not.

#[cfg(feature = "markup")]
mod claim_curve;
mod claim_search;
mod confirm;
mod declared_cost_search;
mod fit;
mod gauge;
mod measure;
mod measured_size;
mod point;
mod polynomial;
mod quantity;
mod results;
mod single_letters;
mod trend;
mod undecided;
mod undeclared_cost_search;
mod verdict;

#[cfg(feature = "markup")]
pub(crate) use claim_curve::ClaimCurve;
pub use gauge::Gauge;
pub(crate) use point::GrowthPoint;
pub use quantity::Quantity;
pub use results::Growth;
