//! `size`: the states and working symbols that are met, in runs or in listing, stay within the claims.

use super::{Failure, Property};
use crate::machine::Claims;

pub(in crate::check) fn on_counts(
    (states, symbols): (usize, usize),
    claims: &Claims,
) -> Option<Failure> {
    let over = |met: usize, most: Option<u64>, what: &str| {
        let most = most.filter(|&most| met as u64 > most)?;
        Some(Failure::new(
            Property::Size,
            format!("at most {most} {what}"),
            format!("{met} or more"),
        ))
    };
    over(states, claims.states, "states")
        .or_else(|| over(symbols, claims.symbols, "working symbols"))
}
