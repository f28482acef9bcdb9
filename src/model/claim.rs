//! A bound that the user states, such as `visits <= 2*n^2 + 3`.
//!
//! A claim is a formula in the size of the input. For each input it becomes a number among the
//! machine's own [`Claims`], and from there on the usual checks hold the machine to it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{alt, cut_err, delimited, eof, opt, preceded, repeat, terminated};
use winnow::error::{ContextError, ErrMode, StrContext, StrContextValue};
use winnow::{ModalResult, Parser};

use crate::model::machine::Claims;

/// An upper bound on `visits`, `states`, `symbols` or `blanks`, for the machine without Lemma 1's counters.
/// One on `agrees_from` has the verdicts compared from that length on.
///
/// Its right side has whole numbers, `n` for the automaton's states, `s` for its letters, `+`, `*`,
/// `^` and parentheses.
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
    pub(crate) resource: Resource,
    bound: Formula,
    text: String,
}

/// What a [`Claim`] bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resource {
    Visits,
    States,
    Symbols,
    Blanks,
    AgreesFrom,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Formula {
    Number(u64),
    States,
    Letters,
    Sum(Vec<Formula>),
    Product(Vec<Formula>),
    Power(Box<[Formula; 2]>),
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

    /// The bound for this many states and letters, or `u64::MAX` if it is larger.
    pub fn at(&self, states: usize, letters: usize) -> u64 {
        self.bound.at(states as u64, letters as u64)
    }

    /// All that `claims` say of an input of this size.
    pub(crate) fn together(claims: &[Claim], states: usize, letters: usize) -> Claims {
        let least = |resource: Resource| {
            let relevant = claims.iter().filter(|claim| claim.resource == resource);
            relevant.map(|claim| claim.at(states, letters)).min()
        };
        Claims {
            visits: least(Resource::Visits),
            states: least(Resource::States),
            symbols: least(Resource::Symbols),
            blank_cells: least(Resource::Blanks),
            agrees_from: least(Resource::AgreesFrom)
                .and_then(|length| length.try_into().ok())
                .unwrap_or(usize::MAX),
            ..Claims::NONE
        }
    }
}

impl Resource {
    /// What a failure calls it.
    pub fn noun(self) -> &'static str {
        match self {
            Resource::Visits => "visits to a cell",
            Resource::States => "states",
            Resource::Symbols => "working symbols",
            Resource::Blanks => "blanks overwritten",
            Resource::AgreesFrom => "letters before the verdict counts",
        }
    }
}

impl Formula {
    fn at(&self, n: u64, s: u64) -> u64 {
        let value = |part: &Formula| part.at(n, s);
        match self {
            Formula::Number(number) => *number,
            Formula::States => n,
            Formula::Letters => s,
            Formula::Sum(terms) => terms.iter().map(value).fold(0, u64::saturating_add),
            Formula::Product(factors) => factors.iter().map(value).fold(1, u64::saturating_mul),
            Formula::Power(parts) => {
                value(&parts[0]).saturating_pow(value(&parts[1]).try_into().unwrap_or(u32::MAX))
            }
        }
    }
}

type Expected = ErrMode<ContextError>;

fn token<'a, T>(parser: impl Parser<&'a str, T, Expected>) -> impl Parser<&'a str, T, Expected> {
    terminated(parser, multispace0)
}

/// `parser`, with `what` as the error if it does not match here.
fn needed<'a, T>(
    what: &'static str,
    parser: impl Parser<&'a str, T, Expected>,
) -> impl Parser<&'a str, T, Expected> {
    cut_err(token(parser)).context(StrContext::Expected(StrContextValue::Description(what)))
}

fn claim(text: &mut &str) -> ModalResult<(Resource, Formula)> {
    let resource = alt((
        "visits".value(Resource::Visits),
        "states".value(Resource::States),
        "symbols".value(Resource::Symbols),
        "blanks".value(Resource::Blanks),
        "agrees_from".value(Resource::AgreesFrom),
    ));
    let resource =
        preceded(multispace0, needed("visits, states, symbols, blanks or agrees_from", resource));
    let bound = delimited(needed("<=", alt(("<=", "≤"))), sum, needed("+, *, ^ or the end", eof));
    (resource, bound).parse_next(text)
}

fn sum(text: &mut &str) -> ModalResult<Formula> {
    chain(text, '+', product).map(Formula::Sum)
}

fn product(text: &mut &str) -> ModalResult<Formula> {
    chain(text, '*', power).map(Formula::Product)
}

fn chain(
    text: &mut &str,
    operator: char,
    operand: fn(&mut &str) -> ModalResult<Formula>,
) -> ModalResult<Vec<Formula>> {
    let first = operand(text)?;
    let rest: Vec<_> = repeat(0.., preceded(token(operator), operand)).parse_next(text)?;
    Ok([vec![first], rest].concat())
}

/// As in mathematics, 2^n^2 is 2^(n^2).
fn power(text: &mut &str) -> ModalResult<Formula> {
    let atom = alt((
        digit1.map(|digits: &str| Formula::Number(digits.parse().unwrap_or(u64::MAX))),
        'n'.value(Formula::States),
        's'.value(Formula::Letters),
        delimited(token('('), sum, needed("+, *, ^ or )", ')')),
    ));
    let base = needed("a whole number, n, s or (", atom).parse_next(text)?;
    Ok(match opt(preceded(token('^'), power)).parse_next(text)? {
        Some(exponent) => Formula::Power(Box::new([base, exponent])),
        None => base,
    })
}

impl FromStr for Claim {
    type Err = ClaimError;

    fn from_str(text: &str) -> Result<Self, ClaimError> {
        if text.chars().count() > Claim::LONGEST {
            let expected =
                format!("the end, since a claim has at most {} characters", Claim::LONGEST);
            return Err(ClaimError { column: Claim::LONGEST + 1, expected });
        }
        let (resource, bound) = claim.parse(text).map_err(|error| {
            // The first context is the innermost.
            let expected =
                error.inner().context().next().map(ToString::to_string).unwrap_or_default();
            let expected = expected.trim_start_matches("expected ").to_owned();
            ClaimError { column: text[..error.offset()].chars().count() + 1, expected }
        })?;
        Ok(Claim { resource, bound, text: text.split_whitespace().collect::<Vec<_>>().join(" ") })
    }
}

/// Spaces make no difference.
impl PartialEq for Claim {
    fn eq(&self, other: &Claim) -> bool {
        (self.resource, &self.bound) == (other.resource, &other.bound)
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
