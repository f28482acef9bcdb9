//! Boolean formulas, in which the files of the automata library Mata write sets of states and sets
//! of symbols over bits. Such a symbol gives each of some variables a truth value, and a formula
//! stands for the symbols that satisfy it.
//!
//! A formula has names, the constants `\true` and `\false`, parentheses, and the operators `!`, `&`
//! and `|`, which bind in that order. Two values may also stand side by side, as in the list of
//! states `p q`. That *juxtaposition* counts as an operator that binds like `|`.
//!
//! Formulas may be nested thousands deep. So no tree is built and nothing recurses: Dijkstra's
//! shunting-yard algorithm evaluates a formula as it reads it, with one stack of values and one of
//! operators. An [`Algebra`] says what the values are.

use super::tokens::Token;
use crate::format::FormatError;

/// One name, constant, operator or parenthesis of a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FormulaToken<'a> {
    Name(&'a str),
    Constant(bool),
    Not,
    And,
    Or,
    Open,
    Close,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Connective {
    And,
    Or,
    /// Two values side by side, with no operator between them.
    Juxtaposition,
}

/// What the parts of a formula stand for.
///
/// [`evaluate`] calls [`name`](Algebra::name) and [`constant`](Algebra::constant) from left to
/// right. Each value that a method returns is passed to at most one later call. A method may fail,
/// and that ends the evaluation with its error. Calls may be made before a later part of the
/// formula turns out to be malformed.
pub(super) trait Algebra {
    /// The meaning of a formula or of a part of one.
    type Value;

    /// The value of a name. It is an error if the name means nothing here.
    fn name(&mut self, name: &str) -> Result<Self::Value, FormatError>;

    /// The value of `\true` or of `\false`.
    fn constant(&mut self, value: bool) -> Self::Value;

    /// The value of `!value`.
    fn not(&mut self, value: Self::Value) -> Result<Self::Value, FormatError>;

    /// The value of `left` and `right` joined by `connective`. An algebra decides for itself what
    /// juxtaposition means, and may refuse it.
    fn join(
        &mut self,
        left: Self::Value,
        connective: Connective,
        right: Self::Value,
    ) -> Result<Self::Value, FormatError>;
}

/// Splits the operators and parentheses off the `tokens` of a line, which so far is split only at
/// whitespace. A quoted token is one name.
///
/// The constants may be written without their backslash, and in upper or lower case.
pub(super) fn tokenize(tokens: &[Token]) -> Vec<FormulaToken<'_>> {
    tokenize_with_names(tokens, |_| false)
}

/// As [`tokenize`], but a word for which `is_known_name` holds is a name even if it spells a
/// constant. That lets a state be called `true`.
pub(super) fn tokenize_with_names<'a>(
    tokens: &'a [Token],
    is_known_name: impl Fn(&str) -> bool,
) -> Vec<FormulaToken<'a>> {
    let mut formula = Vec::new();
    for token in tokens {
        if token.is_quoted {
            formula.push(FormulaToken::Name(&token.text));
            continue;
        }
        // Each part is a word, which may be empty, and then at most one operator.
        for part in token.text.split_inclusive(is_an_operator) {
            let word = part.trim_end_matches(is_an_operator);
            if !word.is_empty() {
                let is_a_name = is_known_name(word);
                formula.push(if is_a_name { FormulaToken::Name(word) } else { word_token(word) });
            }
            formula.extend(part[word.len()..].chars().filter_map(operator_token));
        }
    }
    formula
}

/// The constant that `word` spells, or else `word` as a name.
fn word_token(word: &str) -> FormulaToken<'_> {
    let without_backslash = word.strip_prefix('\\').unwrap_or(word);
    if without_backslash.eq_ignore_ascii_case("true") {
        FormulaToken::Constant(true)
    } else if without_backslash.eq_ignore_ascii_case("false") {
        FormulaToken::Constant(false)
    } else {
        FormulaToken::Name(word)
    }
}

/// The operator or the parenthesis that `c` is, if it is one.
fn operator_token<'a>(c: char) -> Option<FormulaToken<'a>> {
    match c {
        '!' => Some(FormulaToken::Not),
        '&' => Some(FormulaToken::And),
        '|' => Some(FormulaToken::Or),
        '(' => Some(FormulaToken::Open),
        ')' => Some(FormulaToken::Close),
        _ => None,
    }
}

pub(super) fn is_an_operator(c: char) -> bool {
    operator_token(c).is_some()
}

/// The value of `formula` in `algebra`. An empty formula is malformed.
pub(super) fn evaluate<A: Algebra>(
    formula: &[FormulaToken],
    algebra: &mut A,
) -> Result<A::Value, FormatError> {
    // The formula is read as if it stood in one more pair of parentheses. Closing those applies
    // all the operators that are still waiting.
    let mut evaluator = FormulaEvaluator {
        algebra,
        values: Vec::new(),
        operators: vec![WaitingOperator::Open],
        expects_a_value: true,
    };
    for &token in formula {
        evaluator.read(token)?;
    }
    evaluator.read(FormulaToken::Close)?;
    evaluator.finish()
}

/// The error for a formula that has this `fault`.
pub(super) fn malformed(fault: &str) -> FormatError {
    FormatError::new(format!("the formula is malformed: {fault}"))
}

/// The state of the shunting-yard algorithm.
struct FormulaEvaluator<'a, A: Algebra> {
    algebra: &'a mut A,
    /// The values of the parts that are complete, and that no operator has taken yet.
    values: Vec<A::Value>,
    operators: Vec<WaitingOperator>,
    /// Whether the next token must start a value, since the last was an operator or `(`.
    expects_a_value: bool,
}

/// An operator whose right operand is not complete yet, or a parenthesis that is still open.
#[derive(Clone, Copy)]
enum WaitingOperator {
    Open,
    Not,
    Binary(Connective),
}

impl WaitingOperator {
    /// The lowest precedence of a real operator.
    const LOOSEST: u8 = 1;

    /// How tightly the operator binds. An open parenthesis is below all real operators, so that
    /// only its closing partner takes it off the stack.
    fn precedence(self) -> u8 {
        match self {
            WaitingOperator::Open => 0,
            WaitingOperator::Binary(Connective::Or | Connective::Juxtaposition) => Self::LOOSEST,
            WaitingOperator::Binary(Connective::And) => Self::LOOSEST + 1,
            WaitingOperator::Not => Self::LOOSEST + 2,
        }
    }
}

impl<A: Algebra> FormulaEvaluator<'_, A> {
    fn read(&mut self, token: FormulaToken) -> Result<(), FormatError> {
        use FormulaToken::{And, Close, Constant, Name, Not, Open, Or};

        let starts_a_value = !matches!(token, And | Or | Close);
        if starts_a_value && !self.expects_a_value {
            self.push_connective(Connective::Juxtaposition)?;
        } else if !starts_a_value && self.expects_a_value {
            return Err(malformed("an operator lacks its operand"));
        }
        self.expects_a_value = matches!(token, Not | Open | And | Or);

        match token {
            Name(name) => self.values.push(self.algebra.name(name)?),
            Constant(value) => self.values.push(self.algebra.constant(value)),
            Not => self.operators.push(WaitingOperator::Not),
            Open => self.operators.push(WaitingOperator::Open),
            And => self.push_connective(Connective::And)?,
            Or => self.push_connective(Connective::Or)?,
            Close => {
                self.apply_operators(WaitingOperator::LOOSEST)?;
                // Only the open parenthesis can be on top now.
                self.operators.pop().ok_or_else(|| malformed("a parenthesis was never opened"))?;
            }
        }
        Ok(())
    }

    /// Completes the left operand of `connective`, and makes that wait for its right one.
    fn push_connective(&mut self, connective: Connective) -> Result<(), FormatError> {
        let operator = WaitingOperator::Binary(connective);
        self.apply_operators(operator.precedence())?;
        self.operators.push(operator);
        Ok(())
    }

    /// Applies the operators on top of the stack for as long as they have `min_precedence` or more.
    fn apply_operators(&mut self, min_precedence: u8) -> Result<(), FormatError> {
        while let Some(operator) = self.operators.pop_if(|top| top.precedence() >= min_precedence) {
            let right = self.pop_operand()?;
            let value = if let WaitingOperator::Binary(connective) = operator {
                let left = self.pop_operand()?;
                self.algebra.join(left, connective, right)?
            } else {
                self.algebra.not(right)?
            };
            self.values.push(value);
        }
        Ok(())
    }

    fn pop_operand(&mut self) -> Result<A::Value, FormatError> {
        self.values.pop().ok_or_else(|| malformed("an operator lacks its operand"))
    }

    /// The value of the whole formula, which must be all that is left on the stacks.
    fn finish(mut self) -> Result<A::Value, FormatError> {
        match self.values.pop() {
            Some(whole) if self.operators.is_empty() && self.values.is_empty() => Ok(whole),
            _ => Err(malformed("its parentheses do not match")),
        }
    }
}
