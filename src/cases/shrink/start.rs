//! Edits of the start of a step: of its values, its letters and its automaton.

use itertools::Itertools;

use super::{SmallerCases, automaton, word};
use crate::model::induction::{StartValues, Value};
use crate::model::{Automaton, Case, Document, State};

/// The edits of pass number `pass`. Each makes the values smaller, or else the automaton or the word.
pub(crate) fn smaller(
    original: &Automaton,
    values: &StartValues,
    word: &[usize],
    pass: usize,
) -> Option<SmallerCases<Document>> {
    let (original, values, word) = (original.clone(), values.clone(), word.to_vec());
    let Some(pass) = pass.checked_sub(1) else {
        let edits = values.clone().into_iter().flat_map(|(name, value)| {
            smaller_values(&value).into_iter().map(move |smaller| (name.clone(), smaller))
        });
        return Some(Box::new(edits.map(move |(name, smaller)| {
            let mut values = values.clone();
            values.insert(name, smaller);
            Case {
                input: Document::Start { automaton: original.clone(), values },
                word: word.clone(),
            }
        })));
    };
    let edits = automaton::smaller_on_its_word(&Case { input: original.clone(), word }, pass)?;
    Some(Box::new(edits.flat_map(move |Case { input: automaton, word }| {
        // An edit either keeps the states where they are, or keeps the names of those that are left.
        let by_name = |state: State| {
            automaton.states().iter().position(|name| *name == original.states()[state])
        };
        let keeps_its_states = automaton.n() == original.n();
        let in_place = |state: State| keeps_its_states.then_some(state);
        let ways: [&dyn Fn(State) -> Option<State>; 2] = [&by_name, &in_place];
        let case = |image: &&dyn Fn(State) -> Option<State>| {
            let values = values
                .iter()
                .map(|(name, value)| Some((name.clone(), mapped(value, image, true)?)));
            let input = Document::Start {
                automaton: automaton.clone(),
                values: values.collect::<Option<_>>()?,
            };
            Some(Case { input, word: word.clone() })
        };
        ways.iter().take(1 + usize::from(keeps_its_states)).filter_map(case).dedup().collect_vec()
    })))
}

fn smaller_values(value: &Value) -> Vec<Value> {
    match value {
        &Value::Number(number) => {
            let steps = std::iter::successors(Some(number), |step| Some(step / 2));
            steps.take_while(|&step| step > 0).map(|step| Value::Number(number - step)).collect()
        }
        &Value::State(state) => (0..state.min(4)).map(Value::State).collect(),
        Value::List(items) => {
            let cuts = word::chunks(items.len()).filter(|range| !(2..=6).contains(&range.len()));
            let cuts = cuts.take(256).map(|range| Value::List(word::without(items, range)));
            let with_a_smaller = |index: usize| {
                let replace = move |item| [&items[..index], &[item], &items[index + 1..]].concat();
                smaller_values(&items[index]).into_iter().map(replace).map(Value::List)
            };
            cuts.chain((0..items.len().min(16)).flat_map(with_a_smaller)).collect()
        }
    }
}

/// `value` with each state at its `image`. An outermost list loses the items whose states have none.
fn mapped(
    value: &Value,
    image: &dyn Fn(State) -> Option<State>,
    is_outermost: bool,
) -> Option<Value> {
    match value {
        Value::Number(_) => Some(value.clone()),
        Value::State(state) => image(*state).map(Value::State),
        Value::List(items) => {
            let items = items.iter().map(|item| mapped(item, image, false));
            if is_outermost { Some(items.flatten().collect()) } else { items.collect() }
        }
    }
}
