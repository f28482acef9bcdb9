//! Stated, declared and measured growth, side by side: `hennie bounds`.
//!
//! The paper *states* a degree, the code *declares* a polynomial that follows from its loops, and a
//! search for costly inputs *measures* what is really reached. All three are of the machine without
//! Lemma 1's counters, which would hide an overrun. A construction of the user's has only the third.

mod climb;
mod cost;
mod declared;
mod fit;
mod letters;
mod undeclared;

use std::ops::RangeInclusive;

use crate::check::AnySubject;
pub use crate::check::GrowingVisits;
use crate::format::Limits;
use crate::model::Resource;
use crate::paper::BuildError;
use crate::subjects;
pub(crate) use climb::Climb;
pub use fit::{Growth, Point, Quantity};

/// How to measure [`Growth`].
///
/// ```
/// let mut gauge = hennie::growth::Gauge::default();
/// gauge.sizes = 2..=4;
/// let growth = gauge.measure(&hennie::subject("1nfa-wrdhm-long")?, &|| {})?;
/// assert_eq!((growth.visits.stated.as_str(), growth.violations().len()), ("O(n²)", 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gauge {
    /// The values of n.
    pub sizes: RangeInclusive<usize>,
    /// Whether to take only 12, 16, 24, 32 and so on of the sizes past 8, which is far quicker.
    pub skips_sizes: bool,
    /// Seeds the search for costly inputs.
    pub seed: u64,
    /// A run is given up after this many steps.
    pub max_steps: u64,
    /// The most entries of a table to list.
    pub table_size: usize,
}

impl Default for Gauge {
    fn default() -> Self {
        let table_size = Limits::DEFAULT.table_size / 2;
        Gauge { sizes: 2..=6, skips_sizes: false, seed: 0, max_steps: 2_000_000_000, table_size }
    }
}

impl Gauge {
    /// The values of n that it measures.
    pub fn each_size(&self) -> impl Iterator<Item = usize> + '_ {
        let is_taken = |n: &usize| *n <= 8 || *n == 12 || n.is_multiple_of(8);
        self.sizes.clone().filter(move |n| !self.skips_sizes || is_taken(n))
    }

    /// `tick` is called after each n.
    ///
    /// # Errors
    /// If the subject's bounds are no functions of n, or it goes wrong.
    pub fn measure(&self, subject: &AnySubject, tick: &dyn Fn()) -> Result<Growth, BuildError> {
        let (profile, subject) = (subject.profile(), &subjects::with_its_steps(subject));
        if subject.claims.iter().any(|claim| claim.resource == Resource::AgreesFrom) {
            let cause = "measuring compares no verdicts, so it cannot check a claim on agrees_from";
            return Err(BuildError::Failed(cause.to_owned()));
        }
        let (mut gauge, mut sizes, mut growing) = (self.clone(), Vec::new(), None);
        for n in self.each_size() {
            let costs = match (&profile.declared, profile.kind) {
                (Some(_), _) => declared::costs(subject, n, &gauge),
                (None, Some(kind)) if subject.step().is_none() => {
                    undeclared::costs(subject, kind, n, &gauge, &mut growing)?
                }
                (None, _) => {
                    let cause = match subject.step() {
                        Some(_) => "visits are measured with its theorem's",
                        None => "bounds depend on the machine that it wraps, and not on an n",
                    };
                    return Err(BuildError::Failed(format!("{}'s {cause}", subject.name())));
                }
            };
            if !costs.is_empty() {
                // Once a size is out of reach, so are the larger ones.
                if costs.iter().all(|cost| cost.visits.measured.is_none()) {
                    gauge.max_steps = 0;
                }
                if profile.declared.is_some() && costs[0].is_unlisted {
                    gauge.table_size = self.table_size / 50;
                }
                sizes.push((n, costs));
            }
            tick();
        }
        Ok(Growth::of(subject.name(), profile.declared.as_deref(), &sizes, growing))
    }
}
