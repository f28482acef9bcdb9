//! Draws an expression from nothing.
//!
//! The expressions have repetitions inside repetitions, operators whose precedence matters, ε and
//! perhaps ∅, needless brackets, and parts that stand twice. Each expression leaves some of those
//! out, so that the others are not lost in a crowd. That is the idea of swarm testing.

use itertools::Itertools;

use super::spelling::{POSTFIX_OPERATORS, SpeltPart};
use crate::model::{Choices, Expression, Letter, WrittenExpression};

/// The depth at which a node of size n is split straight into n parts of size 1. Deeper trees would
/// exceed the limit on how deeply hennie's JSON may nest.
const DEEPEST: usize = 12;

/// The most postfix operators that are put directly on one another. The copy of a part may get one
/// more.
const MOST_STACKED_POSTFIX: usize = 2;

/// The most constants that are put among the parts of one union or concatenation.
const MOST_CONSTANTS_IN_A_LIST: usize = 2;

/// The postfix operators that one expression may use. Each expression picks one of these lists, and
/// the full list is there twice to make it more likely.
const POSTFIX_SUBSETS: [&[&str]; 5] =
    [&POSTFIX_OPERATORS, &POSTFIX_OPERATORS, &["star"], &["star", "plus"], &["plus", "maybe"]];

/// The chances, in eighths, from which an expression picks how often its parts get constants,
/// copies or needless brackets. For each of those, half of the expressions pick 0.
const EIGHTHS_OF_A_FEATURE: [usize; 4] = [0, 0, 1, 2];

/// Draws an expression of size `n` over `alphabet`.
pub(crate) fn draw(
    choices: &mut dyn Choices,
    n: usize,
    alphabet: &[String],
    may_have_the_empty_set: bool,
) -> WrittenExpression {
    let mut drawer = ExpressionDrawer::new(choices, alphabet);
    drawer.may_have_the_empty_set = may_have_the_empty_set;
    drawer.draw_whole(n)
}

/// Draws an expression that has each letter of `alphabet` exactly once, and has no ∅. Each letter
/// is then in some word, so a routine that loses any one of them changes the language.
pub(crate) fn draw_with_every_letter(
    choices: &mut dyn Choices,
    alphabet: &[String],
) -> WrittenExpression {
    let mut drawer = ExpressionDrawer::new(choices, alphabet);
    drawer.next_letters = drawer.choices.permutation(alphabet.len());
    drawer.copy_eighths = 0;
    drawer.draw_whole(alphabet.len())
}

/// Draws one expression, with the same settings for all its parts. The settings vary between
/// expressions, since one in which nearly every part is repeated rejects few words.
struct ExpressionDrawer<'a> {
    choices: &'a mut dyn Choices,
    alphabet: &'a [String],
    /// The letters for the next places, from the last to the first. Any further place gets a random
    /// letter.
    next_letters: Vec<Letter>,
    /// The postfix operators that the expression may use.
    postfix_operators: &'a [&'a str],
    /// How many parts in eight get a postfix operator.
    postfix_eighths: usize,
    /// How many lists in eight get a constant among their parts.
    constant_eighths: usize,
    /// How many lists in eight have one part twice.
    copy_eighths: usize,
    /// How many parts in eight are put in brackets, whether or not they need them.
    bracket_eighths: usize,
    may_have_the_empty_set: bool,
    /// Whether ε in a union is written as an empty alternative, and not as `()`.
    has_empty_alternatives: bool,
}

impl<'a> ExpressionDrawer<'a> {
    fn new(choices: &'a mut dyn Choices, alphabet: &'a [String]) -> Self {
        ExpressionDrawer {
            alphabet,
            next_letters: Vec::new(),
            postfix_operators: choices.pick(&POSTFIX_SUBSETS),
            postfix_eighths: choices.pick(&[1, 2, 2, 3, 3, 5]),
            constant_eighths: choices.pick(&EIGHTHS_OF_A_FEATURE),
            copy_eighths: choices.pick(&EIGHTHS_OF_A_FEATURE),
            bracket_eighths: choices.pick(&EIGHTHS_OF_A_FEATURE),
            may_have_the_empty_set: false,
            has_empty_alternatives: choices.one_in(2),
            choices,
        }
    }

    fn draw_whole(mut self, n: usize) -> WrittenExpression {
        let operator = if self.choices.one_in(3) { "or" } else { "then" };
        let depth = 0;
        let whole = self.draw_part(n, operator, depth);
        WrittenExpression::new(whole.tree, whole.text, self.alphabet)
    }

    /// Draws a part of size `n` that lies `depth` levels below the root. Unless it is a single
    /// letter, it joins smaller parts by `operator`, which is `or` or `then`.
    fn draw_part(&mut self, n: usize, operator: &str, depth: usize) -> SpeltPart {
        let mut parts = if n == 1 {
            vec![self.draw_letter()]
        } else if depth < DEEPEST && self.choices.chance(self.copy_eighths, 8) {
            self.draw_parts_with_a_copy(n, operator, depth)
        } else {
            let count = if depth == DEEPEST { n } else { self.choices.pick(&[2, 2, 3, 4]).min(n) };
            let sizes = split_size(self.choices, n, count);
            sizes.into_iter().map(|size| self.draw_inner_part(size, operator, depth)).collect()
        };
        for _ in 0..MOST_CONSTANTS_IN_A_LIST {
            if !self.choices.chance(self.constant_eighths, 8) {
                break;
            }
            let constant = self.draw_constant();
            parts.insert(self.choices.between(0, parts.len()), constant);
        }

        let part = if parts.len() == 1 {
            parts.remove(0)
        } else if operator == "or" {
            SpeltPart::union(parts, self.has_empty_alternatives)
        } else {
            SpeltPart::concatenation(parts)
        };
        let part = self.perhaps_repeated(part);
        if self.choices.chance(self.bracket_eighths, 8) { part.bracketed() } else { part }
    }

    /// Draws a part of size `n` for a list that has this `operator` and this `depth`.
    fn draw_inner_part(&mut self, n: usize, operator: &str, depth: usize) -> SpeltPart {
        // The two operators mostly alternate, which is where precedence matters.
        let other_operator = if operator == "or" { "then" } else { "or" };
        let inner_operator = if self.choices.one_in(3) { operator } else { other_operator };
        self.draw_part(n, inner_operator, depth + 1)
    }

    /// Draws the parts of a list of size `n` in which one part stands twice, as in `(ab)(ab)`,
    /// `ee*` or `e|f|e`. An optimizer looks for those.
    fn draw_parts_with_a_copy(&mut self, n: usize, operator: &str, depth: usize) -> Vec<SpeltPart> {
        let size = self.choices.between(1, n / 2);
        // What people repeat most often is a plain word.
        let mut original = if size > 1 && self.choices.one_in(2) {
            SpeltPart::concatenation((0..size).map(|_| self.draw_letter()).collect())
        } else {
            self.draw_inner_part(size, operator, depth)
        };
        if self.choices.one_in(2) {
            original = original.bracketed();
        }
        let mut parts = vec![original.clone(), original];
        if self.choices.one_in(4) {
            let copy = parts.remove(1).repeated(self.choices.pick(self.postfix_operators));
            parts.insert(self.choices.between(0, 1), copy);
        }
        if n > 2 * size {
            let other = self.draw_inner_part(n - 2 * size, operator, depth);
            parts.insert(self.choices.between(0, 2), other);
        }
        parts
    }

    fn draw_letter(&mut self) -> SpeltPart {
        let letter = match self.next_letters.pop() {
            Some(letter) => letter,
            None => self.choices.below(self.alphabet.len()),
        };
        SpeltPart::atom(Expression::Letter(self.alphabet[letter].clone()))
    }

    /// Draws ε or ∅, perhaps under postfix operators.
    fn draw_constant(&mut self) -> SpeltPart {
        let is_the_empty_set = self.may_have_the_empty_set && self.choices.one_in(2);
        let constant =
            if is_the_empty_set { Expression::EMPTY_SET } else { Expression::EMPTY_WORD };
        self.perhaps_repeated(SpeltPart::atom(constant))
    }

    fn perhaps_repeated(&mut self, mut part: SpeltPart) -> SpeltPart {
        for _ in 0..MOST_STACKED_POSTFIX {
            if !self.choices.chance(self.postfix_eighths, 8) {
                break;
            }
            part = part.repeated(self.choices.pick(self.postfix_operators));
        }
        part
    }
}

/// Draws `count` positive sizes that add up to `n`, by cutting a row of n letters at random gaps.
fn split_size(choices: &mut dyn Choices, n: usize, count: usize) -> Vec<usize> {
    let gaps = choices.permutation(n - 1);
    let cuts = gaps[..count - 1].iter().map(|gap| gap + 1);
    cuts.chain([0, n]).sorted().tuple_windows().map(|(start, end)| end - start).collect()
}
