//! Glushkov's construction of an automaton from a regular expression.
//!
//! A *position* is one occurrence of a letter in the expression, so `a(a|b)` has three. The
//! automaton has a state for each position, and one more to start in. Being in the state of a
//! position means that the letter just read was matched there. So there is a move from p to q if q
//! can follow p in a match, and that move reads the letter of q.
//!
//! The automaton has no ε-move, as the paper requires. In exchange it can have quadratically many
//! transitions, as for `(a|b|c|…)*`. After each one, the builder checks the limits on the size of
//! what is read.

use crate::format::draft_builder::DraftBuilder;
use crate::format::{FormatError, Limits};
use crate::model::{Direction, Expression, Letter, State, WrittenExpression, state_name};

/// How the words of a subexpression can begin and end. Textbooks call these three *first*, *last*
/// and *nullable*. The default is that of the empty set.
#[derive(Default)]
struct GlushkovSets {
    /// The letter and the state of each position that can match the first letter of a word.
    first: Vec<(Letter, State)>,
    /// The state of each position that can match the last letter of a word.
    last: Vec<State>,
    has_the_empty_word: bool,
}

/// A builder that holds the automaton for `expression`.
pub(in crate::format) fn build_automaton<'l>(
    expression: &WrittenExpression,
    limits: &'l Limits,
) -> Result<DraftBuilder<'l>, FormatError> {
    let mut builder = DraftBuilder::new(limits);
    for name in &expression.alphabet {
        builder.find_or_add_letter(name)?;
    }
    let start = builder.find_or_add_state("start")?;
    let whole = add_positions(&expression.tree, &mut builder)?;
    connect(&[start], &whole.first, &mut builder)?;
    builder.initial = vec![start];
    builder.finals = whole.last;
    if whole.has_the_empty_word {
        builder.finals.push(start);
    }
    Ok(builder)
}

/// Adds a state for each position of `expression`, from left to right, and the moves by which one
/// of those can follow another within `expression`.
fn add_positions(
    expression: &Expression,
    builder: &mut DraftBuilder,
) -> Result<GlushkovSets, FormatError> {
    match expression {
        Expression::Letter(name) => add_letter(name, builder),
        Expression::Or(parts) => add_union(parts, builder),
        Expression::Then(parts) => add_concatenation(parts, builder),
        Expression::Maybe(inner) => {
            Ok(GlushkovSets { has_the_empty_word: true, ..add_positions(inner, builder)? })
        }
        Expression::Plus(inner) => add_repetition(inner, builder),
        Expression::Star(inner) => {
            Ok(GlushkovSets { has_the_empty_word: true, ..add_repetition(inner, builder)? })
        }
    }
}

/// Adds one position, whose state is named after its number, as in `q1`.
fn add_letter(name: &str, builder: &mut DraftBuilder) -> Result<GlushkovSets, FormatError> {
    let letter = builder.find_or_add_letter(name)?;
    let state = builder.add_new_state(&state_name(builder.states.len()))?;
    Ok(GlushkovSets { first: vec![(letter, state)], last: vec![state], has_the_empty_word: false })
}

fn add_union(
    parts: &[Expression],
    builder: &mut DraftBuilder,
) -> Result<GlushkovSets, FormatError> {
    let mut union = GlushkovSets::default();
    for part in parts {
        let part = add_positions(part, builder)?;
        union.first.extend(part.first);
        union.last.extend(part.last);
        union.has_the_empty_word |= part.has_the_empty_word;
    }
    Ok(union)
}

fn add_concatenation(
    parts: &[Expression],
    builder: &mut DraftBuilder,
) -> Result<GlushkovSets, FormatError> {
    // The sets of the parts so far. The concatenation of no parts is the empty word.
    let mut prefix = GlushkovSets { has_the_empty_word: true, ..GlushkovSets::default() };
    for part in parts {
        let part = add_positions(part, builder)?;
        connect(&prefix.last, &part.first, builder)?;
        // A word can begin in this part only if all earlier parts can be skipped.
        if prefix.has_the_empty_word {
            prefix.first.extend(part.first);
        }
        // A word can end in an earlier part only if this part can be skipped.
        if !part.has_the_empty_word {
            prefix.last.clear();
            prefix.has_the_empty_word = false;
        }
        prefix.last.extend(part.last);
    }
    Ok(prefix)
}

/// Adds `inner` repeated once or more, by letting its beginning follow its end.
fn add_repetition(
    inner: &Expression,
    builder: &mut DraftBuilder,
) -> Result<GlushkovSets, FormatError> {
    let sets = add_positions(inner, builder)?;
    connect(&sets.last, &sets.first, builder)?;
    Ok(sets)
}

/// Adds a move from each of `sources` to each of `targets`, which reads the target's letter.
fn connect(
    sources: &[State],
    targets: &[(Letter, State)],
    builder: &mut DraftBuilder,
) -> Result<(), FormatError> {
    for &(letter, to) in targets {
        for &from in sources {
            builder.add_move(from, letter, Direction::Right, to)?;
        }
    }
    Ok(())
}
