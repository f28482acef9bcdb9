//! Where a step starts, as named values.
//!
//! All steps share this one form, so one shrinker, one archive and one explanation serve them all.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use super::StepError;
use crate::model::automaton::{State, Word};

/// A number, a state of the automaton, or a list. Files hold a state by its name.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// It shrinks towards 0.
    Number(usize),
    /// It follows the automaton's states as those are dropped or renumbered.
    State(State),
    /// It shrinks by losing items.
    List(Vec<Value>),
}

/// A value stays on one line, even in the form `{:#?}` that proptest prints.
impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Number(number) => write!(f, "Number({number})"),
            Value::State(state) => write!(f, "State({state})"),
            Value::List(items) => write!(f, "List({items:?})"),
        }
    }
}

pub(crate) type StartValues = BTreeMap<Cow<'static, str>, Value>;

/// The letters on the tape, and the values from which a step writes down its configuration.
///
/// ```
/// use hennie::induction::{Start, Value};
///
/// let start = Start::on(vec![0, 1]).with("T", 5).with("γ", Value::states([0, 2]));
/// assert_eq!(start.number("T"), Ok(5));
/// assert_eq!(start.list("γ")?[1].state(), Ok(2));
/// assert!(start.number("depth").is_err());
/// # Ok::<(), hennie::induction::StepError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Start {
    /// The letters.
    pub word: Word,
    pub(crate) values: StartValues,
}

/// Each of the readers fails with [`StepError::NotAllowed`] if the value is missing or of another type.
impl Start {
    /// With no values.
    pub fn on(word: Word) -> Self {
        Start { word, values: StartValues::new() }
    }

    /// With one more value.
    #[must_use]
    pub fn with(mut self, name: &'static str, value: impl Into<Value>) -> Self {
        self.values.insert(name.into(), value.into());
        self
    }

    /// Whether it has no values, as for the base of a proof.
    pub fn is_base(&self) -> bool {
        self.values.is_empty()
    }

    /// The value of this name.
    pub fn get(&self, name: &str) -> Result<&Value, StepError> {
        self.values.get(name).ok_or(StepError::NotAllowed)
    }

    /// The number of this name.
    pub fn number(&self, name: &str) -> Result<usize, StepError> {
        self.get(name)?.number()
    }

    /// The number of this name, which is 0 or 1.
    pub fn flag(&self, name: &str) -> Result<bool, StepError> {
        let number = self.number(name)?;
        StepError::allows(number <= 1).map(|()| number == 1)
    }

    /// The list of this name.
    pub fn list(&self, name: &str) -> Result<&[Value], StepError> {
        self.get(name)?.list()
    }
}

/// Each of the readers fails with [`StepError::NotAllowed`] on a value of another type.
impl Value {
    /// A list of states.
    pub fn states(states: impl IntoIterator<Item = State>) -> Self {
        states.into_iter().map(Value::State).collect()
    }

    /// The number that this is.
    pub fn number(&self) -> Result<usize, StepError> {
        if let Value::Number(number) = self { Ok(*number) } else { Err(StepError::NotAllowed) }
    }

    /// The state that this is.
    pub fn state(&self) -> Result<State, StepError> {
        if let Value::State(state) = self { Ok(*state) } else { Err(StepError::NotAllowed) }
    }

    /// The list that this is.
    pub fn list(&self) -> Result<&[Value], StepError> {
        if let Value::List(items) = self { Ok(items) } else { Err(StepError::NotAllowed) }
    }
}

impl From<usize> for Value {
    fn from(number: usize) -> Self {
        Value::Number(number)
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        Value::List(items.into_iter().collect())
    }
}
