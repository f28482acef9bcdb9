//! Regular expressions as trees, with their text and their conversion to an NFA.
//!
//! Expressions are inputs and answers of an automata library's [`Routine`](crate::Routine)s. The
//! parser is in the module `format`.
//!
//! In JSON, a node of the tree is a list of an operator's name and its *parts*, which are its
//! subexpressions: `["then", "a", ["star", "b"]]` is `ab*`. Code that treats all operators alike
//! uses the same view, through [`Expression::from_operator`] and
//! [`Expression::operator_and_parts`].

use std::fmt;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::draft::Draft;
use super::names::state_name;
use super::transition::State;

/// A regular expression. It displays with no needless brackets, and parses from that text. The
/// exception is a letter whose name is not one character: it displays in quotes, which the parser
/// does not read as such.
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
    /// Concatenation: a word of each part, in a row. With no parts it is ε, which is written `()`.
    Then(Vec<Expression>),
    /// Union: a word of any part. With no parts it is the empty set, `∅`.
    Or(Vec<Expression>),
    /// Any number of words of the part in a row, written `*`.
    Star(Box<Expression>),
    /// One word of the part or more in a row, written `+`.
    Plus(Box<Expression>),
    /// One word of the part, or ε, written `?`.
    Maybe(Box<Expression>),
}

impl Expression {
    /// The size of the largest [standard alphabet](Expression::standard_alphabet).
    pub(crate) const ASCII_LETTERS: usize = 52;

    /// ε, which is the concatenation of no parts.
    pub(crate) const EMPTY_WORD: Expression = Expression::Then(Vec::new());

    /// ∅, which is the union of no parts.
    pub(crate) const EMPTY_SET: Expression = Expression::Or(Vec::new());

    /// The expression that `sign` stands for in a text, if that is the empty word or the empty set.
    pub(crate) fn of_constant(sign: char) -> Option<Self> {
        match sign {
            'ε' | 'ϵ' => Some(Expression::EMPTY_WORD),
            '∅' => Some(Expression::EMPTY_SET),
            _ => None,
        }
    }

    /// The concatenation of `parts`, flattened as by [`Expression::from_operator`].
    pub(crate) fn then(parts: Vec<Expression>) -> Self {
        list_node(Expression::Then, flattened("then", parts))
    }

    /// The union of `parts`, flattened as by [`Expression::from_operator`].
    pub(crate) fn or(parts: Vec<Expression>) -> Self {
        list_node(Expression::Or, flattened("or", parts))
    }

    /// The names of the letters in generated expressions: the first `letters` of `a` to `z` and
    /// then `A` to `Z`.
    pub(crate) fn standard_alphabet(letters: usize) -> Vec<String> {
        ('a'..='z').chain('A'..='Z').take(letters).map(String::from).collect()
    }

    /// Builds a node from the name that its `operator` has in JSON, and its `parts`. Returns `None`
    /// for an unknown name, or if `star`, `plus` or `maybe` does not get exactly one part.
    ///
    /// A `then` inside a `then` is flattened, and so is an `or` inside an `or`. If just one part is
    /// left after that, the result is that part. ε and ∅ stay as parts, since a routine must be
    /// right on `aε` and `a|∅` too.
    pub(crate) fn from_operator(operator: &str, parts: Vec<Expression>) -> Option<Self> {
        match operator {
            "then" => Some(Expression::then(parts)),
            "or" => Some(Expression::or(parts)),
            "star" => only_part(parts).map(Expression::Star),
            "plus" => only_part(parts).map(Expression::Plus),
            "maybe" => only_part(parts).map(Expression::Maybe),
            _ => None,
        }
    }

    /// Takes this node apart into the arguments of [`Expression::from_operator`]. A letter has no
    /// operator, so it gives its own name and no parts.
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

    /// Every node of the tree in preorder, which is the order in which JSON lists them.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Expression> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let node = stack.pop()?;
            let (_, parts) = node.operator_and_parts();
            stack.extend(parts.iter().rev());
            Some(node)
        })
    }

    /// The name at each occurrence of a letter, from left to right, with repeats.
    pub(crate) fn letters(&self) -> impl Iterator<Item = &String> {
        self.nodes().filter_map(|node| match node {
            Expression::Letter(name) => Some(name),
            _ => None,
        })
    }

    /// Whether ∅ is among the nodes, whatever the language of the whole expression is.
    pub(crate) fn has_the_empty_set(&self) -> bool {
        self.nodes().any(|node| *node == Expression::EMPTY_SET)
    }

    /// Rebuilds the tree from the letters upwards, and replaces each node by what `edit` makes of
    /// it. The nodes are rebuilt by [`Expression::from_operator`], so nested lists are flattened.
    pub(crate) fn mapped(&self, edit: &mut impl FnMut(Expression) -> Expression) -> Expression {
        let (operator, parts) = self.operator_and_parts();
        let parts = parts.iter().map(|part| part.mapped(edit)).collect();
        let rebuilt = match self {
            Expression::Letter(_) => self.clone(),
            _ => {
                Expression::from_operator(operator, parts).expect("it has as many parts as before")
            }
        };
        edit(rebuilt)
    }

    /// The expression with no ε in a concatenation and no ∅ in a union. Two expressions that differ
    /// only in those say the same.
    pub(crate) fn without_neutral_parts(&self) -> Expression {
        let other_than = |parts: Vec<Expression>, neutral| {
            parts.into_iter().filter(|part| *part != neutral).collect()
        };
        self.mapped(&mut |node| match node {
            Expression::Then(parts) => Expression::then(other_than(parts, Expression::EMPTY_WORD)),
            Expression::Or(parts) => Expression::or(other_than(parts, Expression::EMPTY_SET)),
            other => other,
        })
    }

    /// An NFA with ε-moves for the same language, by Thompson's construction, which is linear in
    /// size. State 0 is initial and state 1 is final. `alphabet` must have every letter of the
    /// expression.
    pub(crate) fn to_draft(&self, alphabet: &[String]) -> Draft {
        const INITIAL: State = 0;
        const FINAL: State = 1;

        let mut draft = Draft {
            two_way: false,
            alphabet: alphabet.to_vec(),
            states: vec![state_name(INITIAL), state_name(FINAL)],
            initial: vec![INITIAL],
            finals: [INITIAL, FINAL].map(|state| state == FINAL).to_vec(),
            transitions: Vec::new(),
            epsilon_moves: Vec::new(),
        };
        let letters: IndexSet<_, FxBuildHasher> = alphabet.iter().collect();
        self.add_paths(&mut draft, &letters, INITIAL, FINAL);
        // Tidying sorts the moves and removes repeats.
        draft.tidied()
    }

    /// One step of Thompson's construction: adds paths from `start` to `end` that read exactly the
    /// words of this expression. `letters` is the draft's alphabet.
    ///
    /// No added move enters `start` or leaves `end`. That is why the parts of an `Or` can share
    /// those two states.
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

        // These two operators may skip their part.
        if matches!(self, Expression::Star(_) | Expression::Maybe(_)) {
            draft.epsilon_moves.push((start, end));
        }
    }

    /// The precedence of the outermost operator in this expression's text.
    pub(crate) fn precedence(&self) -> ExpressionPrecedence {
        match self {
            Expression::Or(parts) if !parts.is_empty() => ExpressionPrecedence::Union,
            Expression::Then(parts) if !parts.is_empty() => ExpressionPrecedence::Concatenation,
            Expression::Star(_) | Expression::Plus(_) | Expression::Maybe(_) => {
                ExpressionPrecedence::Repetition
            }
            _ => ExpressionPrecedence::Atom,
        }
    }

    /// The text of this expression, in brackets if its precedence is lower than `least`.
    fn bracketed_below(&self, least: ExpressionPrecedence) -> String {
        if self.precedence() < least { format!("({self})") } else { self.to_string() }
    }
}

/// `parts`, with each part that has the same `operator`, `then` or `or`, replaced by its own parts
/// if it has any.
fn flattened(operator: &str, parts: Vec<Expression>) -> Vec<Expression> {
    let mut flat = Vec::with_capacity(parts.len());
    for part in parts {
        match part {
            Expression::Then(inner) if operator == "then" && !inner.is_empty() => {
                flat.extend(inner)
            }
            Expression::Or(inner) if operator == "or" && !inner.is_empty() => flat.extend(inner),
            other => flat.push(other),
        }
    }
    flat
}

/// The node that `variant` makes of `parts`. A lone part needs no node, and is returned as it is.
fn list_node(variant: fn(Vec<Expression>) -> Expression, mut parts: Vec<Expression>) -> Expression {
    if parts.len() == 1 { parts.remove(0) } else { variant(parts) }
}

/// The only item of `parts`, or `None` if there are more or fewer.
fn only_part(parts: Vec<Expression>) -> Option<Box<Expression>> {
    parts.into_iter().exactly_one().ok().map(Box::new)
}

/// How tightly an operator binds in an expression's text, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum ExpressionPrecedence {
    Union,
    Concatenation,
    Repetition,
    /// A letter, `()` or `∅`, which never needs brackets.
    Atom,
}

/// Writes the letter called `name`, with an escape if it would have another meaning in a text.
fn write_letter(name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match name.chars().exactly_one() {
        Ok(sign) if "()|*+?.[{\\^$".contains(sign) => write!(f, "\\{sign}"),
        // Only ASCII can be escaped by a backslash alone.
        Ok(sign) if Expression::of_constant(sign).is_some() => {
            write!(f, "\\u{:04x}", u32::from(sign))
        }
        Ok(_) => f.write_str(name),
        Err(_) => write!(f, "{name:?}"),
    }
}

/// Writes the expression with no needless brackets. A repetition of a repetition does get brackets,
/// since `a+?` is a lazy repetition and `a*+` a possessive one.
impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use ExpressionPrecedence::{Atom, Concatenation};
        match self {
            Expression::Letter(name) => write_letter(name, f),
            Expression::Then(parts) if parts.is_empty() => f.write_str("()"),
            Expression::Or(parts) if parts.is_empty() => f.write_str("∅"),
            Expression::Then(parts) => {
                for part in parts {
                    f.write_str(&part.bracketed_below(Concatenation))?;
                }
                Ok(())
            }
            Expression::Or(parts) => write!(f, "{}", parts.iter().format("|")),
            Expression::Star(part) => write!(f, "{}*", part.bracketed_below(Atom)),
            Expression::Plus(part) => write!(f, "{}+", part.bracketed_below(Atom)),
            Expression::Maybe(part) => write!(f, "{}?", part.bracketed_below(Atom)),
        }
    }
}
