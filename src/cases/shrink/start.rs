//! Shrinks a case of a *part of a proof*, such as one update of γ and τ.
//!
//! The check of such a part does not run a machine from the beginning. It sets up a configuration
//! from a *start*: some named values, each of which is a number, a state of the automaton or a
//! list. So the case has three things to shrink: those values, the automaton and the word.

use itertools::Itertools;

use super::automaton::smaller_without_other_words;
use super::lists::{LONGEST_SHORT_RANGE, ranges_to_delete, with_replaced, without};
use super::shrinker::SmallerCases;
use crate::model::induction::{StartValues, Value};
use crate::model::{Automaton, Case, Document, Letter, State, Word};

/// A state is only replaced by one of this many first states.
const REPLACEMENT_STATES: usize = 4;

/// The most deletions that are tried on one list.
const MOST_DELETIONS: usize = 256;

/// The most items at the front of a list that are shrunk in place.
const MOST_ITEMS_SHRUNK: usize = 16;

/// The edits of pass number `pass`, or `None` after the last pass. A *pass* is one group of edits
/// that the shrinker tries.
///
/// Pass 0 shrinks the values. Pass k + 1 is pass k of the
/// [automaton and its word](super::automaton), and the states among the values follow each of its
/// edits. The automaton's last pass is left out, since it tries words that are unrelated to `word`.
pub(crate) fn smaller(
    automaton: &Automaton,
    values: &StartValues,
    word: &[Letter],
    pass: usize,
) -> Option<SmallerCases<Document>> {
    let original = automaton.clone();
    let values = values.clone();
    let word = word.to_vec();
    if pass == 0 {
        return Some(with_one_value_smaller(original, values, word));
    }
    let edits = smaller_without_other_words(&Case { input: original.clone(), word }, pass - 1)?;
    Some(Box::new(edits.flat_map(move |edited| with_values_to_match(&original, &values, &edited))))
}

fn start_case(automaton: &Automaton, values: StartValues, word: &Word) -> Case<Document> {
    Case { input: Document::Start { automaton: automaton.clone(), values }, word: word.clone() }
}

/// The cases in which one of the values is smaller, and all else is the same.
fn with_one_value_smaller(
    automaton: Automaton,
    values: StartValues,
    word: Word,
) -> SmallerCases<Document> {
    let replacements = values.clone().into_iter().flat_map(|(name, value)| {
        smaller_values(&value).into_iter().map(move |smaller| (name.clone(), smaller))
    });
    Box::new(replacements.map(move |(name, smaller)| {
        let mut values = values.clone();
        values.insert(name, smaller);
        start_case(&automaton, values, &word)
    }))
}

/// The values to try in place of `value`, those that take the most away first.
fn smaller_values(value: &Value) -> Vec<Value> {
    let mut smaller = Vec::new();
    match value {
        // A number loses all of itself, then half, then a quarter, and so on down to 1.
        &Value::Number(number) => {
            let mut loss = number;
            while loss > 0 {
                smaller.push(Value::Number(number - loss));
                loss /= 2;
            }
        }
        &Value::State(state) => {
            smaller.extend((0..state.min(REPLACEMENT_STATES)).map(Value::State));
        }
        // A list loses a long stretch or a single item, or else one of its items gets smaller.
        Value::List(items) => {
            let deletions = ranges_to_delete(items.len())
                .filter(|range| range.len() == 1 || range.len() > LONGEST_SHORT_RANGE);
            for range in deletions.take(MOST_DELETIONS) {
                smaller.push(Value::List(without(items, range)));
            }
            for (index, item) in items.iter().enumerate().take(MOST_ITEMS_SHRUNK) {
                for smaller_item in smaller_values(item) {
                    smaller.push(Value::List(with_replaced(items, index, smaller_item)));
                }
            }
        }
    }
    smaller
}

/// Makes up to two cases of the `edited` automaton and word, with `values` carried over from the
/// `original` automaton.
///
/// An edit does not say what became of each state. But it either keeps the names of the states that
/// are left, or keeps the states at their numbers. So both guesses are tried, and the second only
/// if no state has gone.
fn with_values_to_match(
    original: &Automaton,
    values: &StartValues,
    edited: &Case<Automaton>,
) -> Vec<Case<Document>> {
    let Case { input: automaton, word } = edited;
    let mut guesses = Vec::new();
    guesses.extend(with_states_renumbered(values, &|state| {
        automaton.states().iter().position(|name| *name == original.states()[state])
    }));
    if automaton.n() == original.n() {
        guesses.push(values.clone());
    }
    guesses.into_iter().dedup().map(|values| start_case(automaton, values, word)).collect()
}

/// Gives `values` with each state replaced by its `new_number`, which is `None` for a state that
/// has gone.
///
/// A value that is a list loses each item that has such a state anywhere in it. If a value is
/// itself such a state, the start cannot be kept, and the result is `None`.
fn with_states_renumbered(
    values: &StartValues,
    new_number: &dyn Fn(State) -> Option<State>,
) -> Option<StartValues> {
    let mut result = StartValues::new();
    for (name, value) in values {
        let new_value = match value {
            Value::List(items) => {
                Value::List(items.iter().filter_map(|item| renumbered(item, new_number)).collect())
            }
            _ => renumbered(value, new_number)?,
        };
        result.insert(name.clone(), new_value);
    }
    Some(result)
}

/// Gives `value` with each state replaced by its `new_number`, or `None` if any state in it has
/// gone.
fn renumbered(value: &Value, new_number: &dyn Fn(State) -> Option<State>) -> Option<Value> {
    match value {
        Value::Number(_) => Some(value.clone()),
        Value::State(state) => new_number(*state).map(Value::State),
        Value::List(items) => {
            let items: Option<Vec<Value>> =
                items.iter().map(|item| renumbered(item, new_number)).collect();
            items.map(Value::List)
        }
    }
}
