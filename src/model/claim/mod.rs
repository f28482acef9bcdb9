//! A bound that the user states, such as `visits <= 2*n^2 + 3`.
//!
//! A claim is a formula in the size of the input. For each input it becomes a number among the
//! machine's own [`Claims`], and from there on the usual checks hold the machine to it.

mod capped_integer;
mod formula;

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;
use serde::{Deserialize, Serialize};
use winnow::ascii::multispace0;
use winnow::combinator::{alt, delimited, eof, preceded, terminated};
use winnow::{ModalResult, Parser};

use crate::model::machine::{ClaimedShape, Claims, Resource};
use formula::{Formula, needed, sum};

/// An upper bound on `visits`, `states`, `symbols`, `transitions` or `blanks`, for the machine without
/// Lemma 1's counters. One on `agrees_from` has the verdicts compared from that length on. Of an answer that
/// is an automaton, a claim may also be just `deterministic`, `minimal` or `halting`.
///
/// Its right side has whole numbers, `n` for the automaton's states, `s` for its letters, `+`, `-`, `*`,
/// `/` (rounded down), `^`, `!`, `binom(a, b)`, `log(a)` (to base 2, rounded up) and parentheses.
///
/// ```
/// use hennie::{Claim, Search};
///
/// let linear: Claim = "visits <= 9*n + 10".parse()?;
/// assert_eq!(linear.at(4, 2), 46);
/// let theorem_5 = hennie::construction("1nfa-wrdhm-long").unwrap();
/// let findings = Search::new(theorem_5).claim(linear.clone()).run()?;
/// assert_eq!(findings.counterexamples()[0].claim(), Some(&linear));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Claim {
    content: ClaimContent,
    text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum ClaimContent {
    Bound(Resource, Formula),
    Shape(ClaimedShape),
}

/// Why a text is no [`Claim`]. It names the column, and what should stand there.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("at column {column} of the claim, expected {expected}")]
pub struct ClaimError {
    column: usize,
    expected: String,
}

impl Claim {
    /// The most characters, which keeps the parser's recursion shallow.
    const LONGEST: usize = 200;

    /// The bound for this many states and letters, or `u64::MAX` if it is larger or there is none. It
    /// is 0 where the formula has no value, as when it divides by zero. A search ends in an error there.
    pub fn at(&self, states: usize, letters: usize) -> u64 {
        self.checked_at(states, letters).unwrap_or(0)
    }

    pub(crate) fn resource(&self) -> Option<Resource> {
        if let ClaimContent::Bound(resource, _) = self.content { Some(resource) } else { None }
    }

    pub(crate) fn shape(&self) -> Option<ClaimedShape> {
        if let ClaimContent::Shape(shape) = self.content { Some(shape) } else { None }
    }

    fn checked_at(&self, states: usize, letters: usize) -> Result<u64, String> {
        let ClaimContent::Bound(_, bound) = &self.content else { return Ok(u64::MAX) };
        let value =
            bound.at(&states.into(), letters).and_then(capped_integer::CappedInteger::saturated);
        value.map_err(|why| format!("at n = {states} and s = {letters}, the claim `{self}` {why}"))
    }

    /// Whether the bound is known to be below `amount`, at an `n` of any size.
    pub(crate) fn is_below(&self, amount: &BigInt, n: &BigInt, letters: usize) -> bool {
        let ClaimContent::Bound(_, bound) = &self.content else { return false };
        bound.at(n, letters).is_ok_and(|bound| bound.is_exact && bound.least < *amount)
    }

    /// All that `claims` say of an input of this size, or else why one of them has no value there.
    pub(crate) fn combined_at(
        claims: &[Claim],
        n: usize,
        letters: usize,
    ) -> Result<Claims, String> {
        let mut all = Claims::UNBOUNDED;
        for claim in claims {
            let (bound, mut one) = (claim.checked_at(n, letters)?, Claims::UNBOUNDED);
            match claim.resource() {
                Some(Resource::Visits) => one.visits = Some(bound),
                Some(Resource::States) => one.states = Some(bound),
                Some(Resource::Symbols) => one.symbols = Some(bound),
                Some(Resource::Transitions) => one.transitions = Some(bound),
                Some(Resource::Blanks) => one.blank_cells = Some(bound),
                Some(Resource::AgreesFrom) => {
                    one.agrees_from = bound.try_into().unwrap_or(usize::MAX)
                }
                None => one.shapes = ClaimedShape::ALL.map(|shape| claim.shape() == Some(shape)),
            }
            all = all.lowered_to(one);
        }
        Ok(all)
    }
}

fn claim(text: &mut &str) -> ModalResult<ClaimContent> {
    const NAMES: &str = "visits, states, symbols, transitions, blanks or agrees_from, or else deterministic, minimal or halting";
    use Resource::{AgreesFrom, Blanks, States, Symbols, Transitions, Visits};
    let resource = alt([Visits, States, Symbols, Transitions, Blanks, AgreesFrom]
        .map(|each| each.name().value(each)));
    let resource = needed(NAMES, resource);
    let at_most = needed("<=", alt(("<=", "≤")));
    let bound = delimited(at_most, sum, needed("an operator or the end", eof));
    let bound = (resource, bound).map(|(resource, bound)| ClaimContent::Bound(resource, bound));
    let shape = alt(ClaimedShape::ALL.map(|shape| shape.name().value(ClaimContent::Shape(shape))));
    preceded(multispace0, alt((terminated(shape, needed("the end", eof)), bound))).parse_next(text)
}

impl FromStr for Claim {
    type Err = ClaimError;

    fn from_str(text: &str) -> Result<Self, ClaimError> {
        if text.chars().count() > Claim::LONGEST {
            let expected =
                format!("the end, since a claim has at most {} characters", Claim::LONGEST);
            return Err(ClaimError { column: Claim::LONGEST + 1, expected });
        }
        let content = claim.parse(text).map_err(|error| {
            // The first context is the innermost.
            let expected =
                error.inner().context().next().map(ToString::to_string).unwrap_or_default();
            let expected = expected.trim_start_matches("expected ").to_owned();
            ClaimError { column: text[..error.offset()].chars().count() + 1, expected }
        })?;
        Ok(Claim { content, text: text.split_whitespace().collect::<Vec<_>>().join(" ") })
    }
}

/// Spaces make no difference.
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
