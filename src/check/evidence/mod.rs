//! What the checks established, for each property.
//!
//! A check that only reports failures cannot tell "held" from "never looked". So each one answers
//! with a [`Test`], and a case counts for a property only if the property could have failed on it.
//!
//! [`Evidence`] is the sum of those answers. It is a commutative monoid under [`Evidence::merge`]:
//! words, inputs, workers, shards and restarts all add up by that one function, in any order. `counts`
//! only counts, and `assessment` turns the counts into statuses and a verdict.

mod assessment;
mod counts;
mod nearest;
mod obstacle;

pub use assessment::{Assessment, Rows, Status, Verdict};
pub(crate) use counts::Test;
pub use counts::{Compared, Evidence};
pub use nearest::Nearest;
pub use obstacle::{Obstacle, Shortfall};
