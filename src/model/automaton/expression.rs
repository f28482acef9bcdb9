//! Regular expressions, as trees.

use std::fmt;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::draft::Draft;
use super::transition::State;

/// A regular expression. It displays with no needless brackets, and parses from that text.
///
/// ```
/// use hennie::Expression::{self, Letter, Star, Then};
///
/// let a_then_bs = Then(vec![Letter("a".into()), Star(Letter("b".into()).into())]);
/// assert_eq!(a_then_bs.to_string(), "ab*");
/// assert_eq!("(a)(b*)".parse::<Expression>()?, a_then_bs);
/// # Ok::<(), hennie::FormatError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expression {
    /// The letter with this name.
    Letter(String),
    /// A word of each part, in a row. With no parts it is ε, which is written `()`.
    Then(Vec<Expression>),
    /// A word of any part. With no parts it is the empty set, `∅`.
    Or(Vec<Expression>),
    /// Any number of words in a row.
    Star(Box<Expression>),
    /// One word or more in a row.
    Plus(Box<Expression>),
    /// One word, or ε.
    Maybe(Box<Expression>),
}

impl Expression {
    pub(crate) const ASCII_LETTERS: usize = 52;

    /// The first of `a` to `z` and `A` to `Z`, which are the letters that are drawn.
    pub(crate) fn standard_alphabet(letters: usize) -> Vec<String> {
        ('a'..='z').chain('A'..='Z').take(letters).map(String::from).collect()
    }

    /// What `operator` makes of `parts`, as a tree in JSON names it. A lone part of `then` or `or`
    /// stands for itself, and a part with the same one of these two is spliced in.
    pub(crate) fn from_operator(operator: &str, parts: Vec<Expression>) -> Option<Self> {
        let spliced = |parts: Vec<Expression>| {
            let mut all = Vec::with_capacity(parts.len());
            for part in parts {
                match part {
                    Expression::Then(inner) if operator == "then" => all.extend(inner),
                    Expression::Or(inner) if operator == "or" => all.extend(inner),
                    other => all.push(other),
                }
            }
            if all.len() == 1 { Ok(all.remove(0)) } else { Err(all) }
        };
        let only = |parts: Vec<Expression>| parts.into_iter().exactly_one().ok().map(Box::new);
        match operator {
            "then" => Some(spliced(parts).unwrap_or_else(Expression::Then)),
            "or" => Some(spliced(parts).unwrap_or_else(Expression::Or)),
            "star" => only(parts).map(Expression::Star),
            "plus" => only(parts).map(Expression::Plus),
            "maybe" => only(parts).map(Expression::Maybe),
            _ => None,
        }
    }

    /// The arguments of [`Expression::of`] that give it. A letter has its name and no parts.
    pub(crate) fn operator_and_parts(&self) -> (&str, &[Expression]) {
        match self {
            Expression::Letter(name) => (name, &[]),
            Expression::Then(parts) => ("then", parts),
            Expression::Or(parts) => ("or", parts),
            Expression::Star(part) => ("star", std::slice::from_ref(part)),
            Expression::Plus(part) => ("plus", std::slice::from_ref(part)),
            Expression::Maybe(part) => ("maybe", std::slice::from_ref(part)),
        }
    }

    /// It and all its parts, in the order in which a tree in JSON lists them.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Expression> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            stack.pop().inspect(|node| stack.extend(node.operator_and_parts().1.iter().rev()))
        })
    }

    /// Each place where it has a letter, from left to right.
    pub(crate) fn letters(&self) -> impl Iterator<Item = &String> {
        self.nodes()
            .filter_map(|node| if let Expression::Letter(a) = node { Some(a) } else { None })
    }

    /// With each node replaced by what `edit` makes of it, from the letters upwards.
    pub(crate) fn mapped(&self, edit: &mut impl FnMut(Expression) -> Expression) -> Expression {
        let (operator, parts) = self.operator_and_parts();
        let parts = parts.iter().map(|part| part.mapped(edit)).collect();
        edit(match self {
            Expression::Letter(_) => self.clone(),
            _ => {
                Expression::from_operator(operator, parts).expect("it has as many parts as before")
            }
        })
    }

    /// Thompson's NFA, which is linear in size. `alphabet` has all its letters.
    pub(crate) fn to_draft(&self, alphabet: &[String]) -> Draft {
        let letters: IndexSet<_, FxBuildHasher> = alphabet.iter().collect();
        let mut draft = Draft { alphabet: alphabet.to_vec(), ..Draft::new(false, 2, 0) };
        draft.finals[1] = true;
        self.add_paths(&mut draft, &letters, 0, 1);
        draft.tidied()
    }

    /// Adds paths from `start` to `end` that read its words. None enters `start` or leaves `end`.
    fn add_paths(
        &self,
        draft: &mut Draft,
        letters: &IndexSet<&String, FxBuildHasher>,
        start: State,
        end: State,
    ) {
        match self {
            Expression::Letter(name) => draft.add_one_way(start, letters.get_index_of(name), end),
            Expression::Or(parts) => {
                for part in parts {
                    part.add_paths(draft, letters, start, end);
                }
            }
            Expression::Then(parts) => {
                let mut before = start;
                for part in parts {
                    let after = draft.add_numbered_state();
                    part.add_paths(draft, letters, before, after);
                    before = after;
                }
                draft.epsilon_moves.push((before, end));
            }
            Expression::Maybe(part) => part.add_paths(draft, letters, start, end),
            Expression::Star(part) | Expression::Plus(part) => {
                let first = draft.add_numbered_state();
                let last = draft.add_numbered_state();
                part.add_paths(draft, letters, first, last);
                draft.epsilon_moves.extend([(start, first), (last, first), (last, end)]);
            }
        }
        if matches!(self, Expression::Star(_) | Expression::Maybe(_)) {
            draft.epsilon_moves.push((start, end));
        }
    }

    /// How tightly its text holds together.
    fn binding(&self) -> u8 {
        match self {
            Expression::Or(parts) if !parts.is_empty() => 0,
            Expression::Then(parts) if !parts.is_empty() => 1,
            Expression::Star(_) | Expression::Plus(_) | Expression::Maybe(_) => 2,
            _ => 3,
        }
    }
}

/// A repetition of a repetition has brackets, since `a+?` and `a*+` mean other things in many libraries.
impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |part: &Expression, least: u8| match part.binding() < least {
            true => format!("({part})"),
            false => part.to_string(),
        };
        let is_plain = |name: &str| name.chars().count() == 1 && !"()|*+?εϵ∅".contains(name);
        match self {
            Expression::Letter(name) if is_plain(name) => f.write_str(name),
            Expression::Letter(name) => write!(f, "{name:?}"),
            Expression::Then(parts) if parts.is_empty() => f.write_str("()"),
            Expression::Or(parts) if parts.is_empty() => f.write_str("∅"),
            Expression::Then(parts) => parts.iter().try_for_each(|one| f.write_str(&shown(one, 1))),
            Expression::Or(parts) => write!(f, "{}", parts.iter().format("|")),
            Expression::Star(part) => write!(f, "{}*", shown(part, 3)),
            Expression::Plus(part) => write!(f, "{}+", shown(part, 3)),
            Expression::Maybe(part) => write!(f, "{}?", shown(part, 3)),
        }
    }
}
