//! A bound that the user states, such as `visits <= 2*n^2 + 3`.
//!
//! A [`Claim`] is one formula in the size of the input. [`Claims`], in the plural, is another type:
//! the numbers that one machine promises to stay within. For each input, the user's formulas are
//! evaluated to such numbers and merged with the machine's own. From there on, the usual checks
//! compare the machine with them.
//!
//! [`grammar`] parses the text, [`formula`] evaluates its right side, and [`capped_integer`] does
//! the arithmetic, on numbers that may be too large to write down.

mod capped_integer;
mod formula;
mod grammar;

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;
use serde::{Deserialize, Serialize};
use winnow::Parser;

use crate::model::machine::{ClaimedShape, Claims, Resource};
use capped_integer::CappedInteger;
use grammar::ClaimContent;

/// A statement of the user's about every result of a construction, which a search then checks.
///
/// Most claims are an upper bound on `visits`, `states`, `symbols`, `transitions` or `blanks`, for
/// the machine without Lemma 1's counters. The visits are those to any one cell, and the blanks are
/// those that one run overwrites. A claim such as `agrees_from <= n` says that the machine's
/// verdict is right on all words of at least that length. For a result that is an automaton, a
/// claim may also be a *shape*: just `deterministic`, `minimal` or `halting`. The last says that no
/// run of the automaton, on any word, goes on for ever. A machine may be claimed to be `halting`
/// too, or to be `weight-reducing`. Lemma 1's counters, if it has any, count for that claim.
///
/// The right side of a bound has whole numbers, `n` for the automaton's states, `s` for its
/// letters, `+`, `-`, `*`, `/` (rounded down), `^`, `!`, `binom(a, b)`, `log(a)` (to base 2,
/// rounded up), `sqrt(a)` (rounded up) and parentheses.
///
/// ```
/// use hennie::{Claim, Search};
///
/// let linear: Claim = "visits <= 9*n + 10".parse()?;
/// let (states, letters) = (4, 2);
/// assert_eq!(linear.at(states, letters), 46);
/// let theorem_5 = hennie::construction("1nfa-wrdhm-long").unwrap();
/// let findings = Search::new(theorem_5).claim(linear.clone()).run()?;
/// assert_eq!(findings.counterexamples()[0].claim(), Some(&linear));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Claim {
    content: ClaimContent,
    /// The claim as the user wrote it, trimmed and with each run of white space made one space.
    text: String,
}

/// Why a text is not a [`Claim`]. The message names the column, and what should stand there.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("at column {column} of the claim, expected {expected}")]
pub struct ClaimError {
    /// The place of the error, counted in characters from 1.
    column: usize,
    expected: String,
}

impl Claim {
    /// The most characters in a claim. The limit keeps the parser's recursion shallow.
    const LONGEST: usize = 200;

    /// The bound for an input with this many `states` and `letters`.
    ///
    /// The result is `u64::MAX` if the bound is larger than that, or if the claim is not a bound.
    /// It is 0 where the formula has no value, as when it divides by zero. A search that reaches
    /// such an input ends in an error.
    pub fn at(&self, states: usize, letters: usize) -> u64 {
        self.checked_at(states, letters).unwrap_or(0)
    }

    /// What this claim bounds, or `None` if it is no bound.
    pub(crate) fn resource(&self) -> Option<Resource> {
        if let ClaimContent::Bound(resource, _) = self.content { Some(resource) } else { None }
    }

    /// The shape that this claim states, if it states one.
    pub(crate) fn shape(&self) -> Option<ClaimedShape> {
        if let ClaimContent::Shape(shape) = self.content { Some(shape) } else { None }
    }

    /// Whether this is the claim `weight-reducing`.
    pub(crate) fn is_weight_reducing(&self) -> bool {
        self.content == ClaimContent::WeightReducing
    }

    /// As [`Claim::at`], but gives a message for the user where the formula has no value.
    fn checked_at(&self, states: usize, letters: usize) -> Result<u64, String> {
        let ClaimContent::Bound(_, bound) = &self.content else { return Ok(u64::MAX) };
        // A value that is too large for a `u64` saturates to `u64::MAX`.
        let value = bound.at(&states.into(), letters).and_then(CappedInteger::saturated);
        value.map_err(|why| format!("at n = {states} and s = {letters}, the claim `{self}` {why}"))
    }

    /// Whether the bound for `n` states and this many `letters` is known to be below `amount`. `n`
    /// may be of any size. The answer is false if the claim is not a bound or has no exact value
    /// there.
    pub(crate) fn is_exceeded_by(&self, amount: &BigInt, n: &BigInt, letters: usize) -> bool {
        let ClaimContent::Bound(_, bound) = &self.content else { return false };
        // Of a huge value only the `least` that it can be is known. An exact value equals that.
        bound.at(n, letters).is_ok_and(|value| value.is_exact && value.least < *amount)
    }

    /// Evaluates all of `claims` for an input with `n` states and this many `letters`. The result
    /// has the least bound on each resource, and every shape that is claimed.
    ///
    /// # Errors
    /// A message for the user, if a formula has no value at this size.
    pub(crate) fn combined_at(
        claims: &[Claim],
        n: usize,
        letters: usize,
    ) -> Result<Claims, String> {
        let mut combined = Claims::NOTHING;
        for claim in claims {
            combined = combined.lowered_to(claim.to_claims(n, letters)?);
        }
        Ok(combined)
    }

    /// The [`Claims`] that promise only what this claim says of an input of this size.
    fn to_claims(&self, n: usize, letters: usize) -> Result<Claims, String> {
        let bound = self.checked_at(n, letters)?;
        let mut claims = Claims::NOTHING;
        match self.content {
            ClaimContent::Bound(Resource::Visits, _) => claims.visits = Some(bound),
            ClaimContent::Bound(Resource::States, _) => claims.states = Some(bound),
            ClaimContent::Bound(Resource::Symbols, _) => claims.symbols = Some(bound),
            ClaimContent::Bound(Resource::Transitions, _) => claims.transitions = Some(bound),
            ClaimContent::Bound(Resource::Blanks, _) => claims.blank_cells = Some(bound),
            ClaimContent::Bound(Resource::AgreesFrom, _) => {
                claims.agrees_from = bound.try_into().unwrap_or(usize::MAX);
            }
            ClaimContent::Shape(claimed) => {
                // `shapes` has a flag for each shape, which says whether it is claimed.
                claims.shapes = ClaimedShape::ALL.map(|shape| shape == claimed)
            }
            ClaimContent::WeightReducing => claims.weight_reducing = true,
        }
        Ok(claims)
    }
}

impl FromStr for Claim {
    type Err = ClaimError;

    fn from_str(text: &str) -> Result<Self, ClaimError> {
        if text.chars().count() > Claim::LONGEST {
            let expected =
                format!("the end, since a claim has at most {} characters", Claim::LONGEST);
            return Err(ClaimError { column: Claim::LONGEST + 1, expected });
        }
        let content = grammar::claim.parse(text).map_err(|error| {
            // Each rule around the error adds what it expected. The innermost rule comes first, and
            // is the most precise.
            let expected =
                error.inner().context().next().map(ToString::to_string).unwrap_or_default();
            let expected = expected.trim_start_matches("expected ").to_owned();
            ClaimError { column: text[..error.offset()].chars().count() + 1, expected }
        })?;
        Ok(Claim { content, text: text.split_whitespace().collect::<Vec<_>>().join(" ") })
    }
}

/// Two claims are equal if they parse to the same tree, so spaces make no difference.
impl PartialEq for Claim {
    fn eq(&self, other: &Claim) -> bool {
        self.content == other.content
    }
}

impl Eq for Claim {}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl TryFrom<String> for Claim {
    type Error = ClaimError;

    fn try_from(text: String) -> Result<Self, ClaimError> {
        text.parse()
    }
}

impl From<Claim> for String {
    fn from(claim: Claim) -> String {
        claim.text
    }
}
