//! Parsing a regular expression from text.
//!
//! Each character is one token, so a letter is a single character and there are no escapes. The
//! formats differ in which characters are operators, and a [`RegexSyntax`] says that. They share
//! this grammar, which the crate winnow parses by recursive descent:
//!
//! ```text
//! union       = alternative { Or alternative }
//! alternative = { factor }
//! factor      = atom { Postfix }
//! atom        = Open union Close | Letter | EmptyWord | EmptySet
//! ```
//!
//! The length of the text and the depth of its brackets are checked first, so that the recursion
//! cannot overflow the stack and the tree cannot fill the memory.

use itertools::Itertools;
use winnow::combinator::{alt, cut_err, delimited, repeat, separated};
use winnow::token::any;
use winnow::{ModalResult, Parser};

use crate::format::text::excerpt;
use crate::format::{FormatError, Limit, Limits};
use crate::model::Expression;

/// What one character of an expression means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::format) enum RegexToken {
    Letter(char),
    EmptyWord,
    EmptySet,
    Or,
    Postfix(PostfixOperator),
    /// An opening bracket.
    Open,
    /// A closing bracket.
    Close,
}

/// An operator that says how often the part before it may occur.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::format) enum PostfixOperator {
    /// Any number of times.
    Star,
    /// At least once.
    Plus,
    /// At most once.
    Maybe,
}

/// How one format spells its regular expressions.
pub(in crate::format) struct RegexSyntax {
    /// What each character means.
    pub token_of: fn(char) -> RegexToken,
    /// Whether an alternative may have no factor, as in `a|` or `()`. It is then the empty word.
    pub allows_empty_alternatives: bool,
}

/// Parses `text` in hennie's own syntax, which JSON files and the library use.
pub(in crate::format) fn from_text(text: &str, limits: &Limits) -> Result<Expression, FormatError> {
    let syntax = RegexSyntax { token_of: standard_token, allows_empty_alternatives: true };
    syntax.parse(text, limits)
}

/// What `character` means in hennie's own syntax.
fn standard_token(character: char) -> RegexToken {
    match character {
        'ε' | 'ϵ' => RegexToken::EmptyWord,
        '∅' => RegexToken::EmptySet,
        '|' => RegexToken::Or,
        '*' => RegexToken::Postfix(PostfixOperator::Star),
        '+' => RegexToken::Postfix(PostfixOperator::Plus),
        '?' => RegexToken::Postfix(PostfixOperator::Maybe),
        '(' => RegexToken::Open,
        ')' => RegexToken::Close,
        letter => RegexToken::Letter(letter),
    }
}

/// Refuses an expression whose tree would have too many `nodes`. Call it before they are made.
pub(in crate::format) fn check_node_count(
    nodes: usize,
    limits: &Limits,
) -> Result<(), FormatError> {
    /// What one node counts for against `Limits::memory`, whose unit is about 160 bytes. Proving a
    /// claim about the expression takes a few copies of its tree, and a few NFAs that have a state
    /// and moves for the node.
    const MEMORY_OF_A_NODE: usize = 5;
    limits.check(Limit::Memory, nodes.saturating_mul(MEMORY_OF_A_NODE))
}

impl RegexSyntax {
    /// Parses all of `text` as one expression.
    pub fn parse(&self, text: &str, limits: &Limits) -> Result<Expression, FormatError> {
        // A token makes one node at most.
        check_node_count(text.chars().count(), limits)?;
        let tokens = text.chars().map(self.token_of).collect_vec();
        check_brackets(text, &tokens, limits)?;

        let mut whole = |tokens: &mut &[RegexToken]| self.union(tokens);
        whole.parse(&tokens).map_err(|error| syntax_error(text, "is malformed", error.offset()))
    }

    /// Parses the grammar's `union` from the start of `tokens`, and advances `tokens` past it.
    ///
    /// `cut_err` makes a failure final, so that winnow reports it where it happened and does not
    /// backtrack.
    fn union(&self, tokens: &mut &[RegexToken]) -> ModalResult<Expression> {
        let min_factors = if self.allows_empty_alternatives { 0 } else { 1 };
        let factors = repeat(min_factors.., |tokens: &mut &[RegexToken]| self.factor(tokens));
        // `then` is concatenation and `or` is union, and `from_operator` cannot fail for either. It
        // flattens nested lists, and returns a lone part as it is.
        let alternative = factors.verify_map(|parts| Expression::from_operator("then", parts));
        let alternatives = separated(1.., cut_err(alternative), exactly(RegexToken::Or));
        alternatives.verify_map(|parts| Expression::from_operator("or", parts)).parse_next(tokens)
    }

    /// As [`RegexSyntax::union`], for a `factor`.
    fn factor(&self, tokens: &mut &[RegexToken]) -> ModalResult<Expression> {
        let bracketed = delimited(
            exactly(RegexToken::Open),
            |tokens: &mut &[RegexToken]| self.union(tokens),
            cut_err(exactly(RegexToken::Close)),
        );
        let atom = alt((bracketed, any.verify_map(RegexToken::into_atom))).parse_next(tokens)?;
        let operators: Vec<PostfixOperator> =
            repeat(0.., any.verify_map(RegexToken::into_postfix)).parse_next(tokens)?;

        // A run of operators becomes one, so that only brackets can make the tree deep.
        match operators.into_iter().reduce(PostfixOperator::followed_by) {
            Some(operator) => Ok(operator.apply(atom)),
            None => Ok(atom),
        }
    }
}

/// Refuses brackets that are nested too deeply, and a bracket that is not closed. A closing bracket
/// that has no partner is left to the parser.
fn check_brackets(text: &str, tokens: &[RegexToken], limits: &Limits) -> Result<(), FormatError> {
    let mut open_positions = Vec::new();
    for (position, &token) in tokens.iter().enumerate() {
        if token == RegexToken::Open {
            open_positions.push(position);
        } else if token == RegexToken::Close {
            open_positions.pop();
        }
        limits.check(Limit::Nesting, open_positions.len())?;
    }
    match open_positions.last() {
        Some(&position) => Err(syntax_error(text, "has a bracket that is not closed", position)),
        None => Ok(()),
    }
}

/// The error that says what `problem` the expression `text` has. It shows the place by quoting the
/// text from character number `position` on.
fn syntax_error(text: &str, problem: &str, position: usize) -> FormatError {
    let rest: String = text.chars().skip(position).collect();
    let place = if rest.is_empty() { "its end".to_owned() } else { excerpt(&rest) };
    FormatError::new(format!("the expression {} {problem} at {place}", excerpt(text)))
}

/// A parser that takes one token, which must be `wanted`.
fn exactly<'t>(wanted: RegexToken) -> impl FnMut(&mut &'t [RegexToken]) -> ModalResult<RegexToken> {
    move |tokens| any.verify(|&token: &RegexToken| token == wanted).parse_next(tokens)
}

impl RegexToken {
    /// The expression that this token is on its own, if it is one.
    fn into_atom(self) -> Option<Expression> {
        match self {
            RegexToken::Letter(letter) => Some(Expression::Letter(letter.into())),
            // The concatenation of no parts is the empty word, and their union is the empty set.
            RegexToken::EmptyWord => Some(Expression::Then(Vec::new())),
            RegexToken::EmptySet => Some(Expression::Or(Vec::new())),
            _ => None,
        }
    }

    fn into_postfix(self) -> Option<PostfixOperator> {
        match self {
            RegexToken::Postfix(operator) => Some(operator),
            _ => None,
        }
    }
}

impl PostfixOperator {
    /// The one operator that has the effect of this one and then `next`. Repeating an operator adds
    /// nothing, and any two different ones make a star: `a+?` has the same words as `a*`.
    fn followed_by(self, next: PostfixOperator) -> PostfixOperator {
        if self == next { self } else { PostfixOperator::Star }
    }

    fn apply(self, inner: Expression) -> Expression {
        match self {
            PostfixOperator::Star => Expression::Star(Box::new(inner)),
            PostfixOperator::Plus => Expression::Plus(Box::new(inner)),
            PostfixOperator::Maybe => Expression::Maybe(Box::new(inner)),
        }
    }
}
