//! The description of the configuration from which a step of a proof starts.
//!
//! A [`Start`] is not the machine's configuration itself. It is a word and some named values, such
//! as the table γ or a depth of recursion, from which [`ProofStep::check`](super::ProofStep::check)
//! builds the configuration. All steps share this one form, so one shrinker, one archive and one
//! explanation serve them all.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use super::error::StepError;
use crate::model::automaton::{State, Word};

/// One value of a [`Start`]. Its variant tells the shrinker how to make the value smaller.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// A number, which shrinks towards 0.
    Number(usize),
    /// A state of the automaton. It is kept up to date when the shrinker drops or renumbers states,
    /// and files hold it by its name.
    State(State),
    /// A list, which shrinks by losing items and by shrinking them.
    List(Vec<Value>),
}

/// As a derived `Debug`, but a value stays on one line, even in the form `{:#?}` that proptest
/// prints.
impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Number(number) => write!(f, "Number({number})"),
            Value::State(state) => write!(f, "State({state})"),
            Value::List(items) => write!(f, "List({items:?})"),
        }
    }
}

/// The values of a start, by name.
pub(crate) type StartValues = BTreeMap<Cow<'static, str>, Value>;

/// The letters on the tape, and the named values from which a step of a proof builds its first
/// configuration.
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
    /// The letters on the tape.
    pub word: Word,
    pub(crate) values: StartValues,
}

/// Each getter fails with [`StepError::NotAllowed`] if the value is missing or has another type.
/// That error is no failure of the machine: it only has the start skipped.
impl Start {
    /// A start on `word`, with no values yet.
    pub fn on(word: Word) -> Self {
        Start { word, values: StartValues::new() }
    }

    /// Sets the value of this `name`.
    #[must_use]
    pub fn with(mut self, name: &'static str, value: impl Into<Value>) -> Self {
        self.values.insert(name.into(), value.into());
        self
    }

    /// Whether this start has no values. The built-in steps use such a start for the base case of
    /// their induction.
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

    /// The number of this name as a boolean, where 1 is true and 0 is false. Any other number is
    /// not allowed.
    pub fn flag(&self, name: &str) -> Result<bool, StepError> {
        let number = self.number(name)?;
        StepError::allows(number <= 1)?;
        Ok(number == 1)
    }

    /// The list of this name.
    pub fn list(&self, name: &str) -> Result<&[Value], StepError> {
        self.get(name)?.list()
    }
}

/// Each getter fails with [`StepError::NotAllowed`] on a value of another type.
impl Value {
    /// A list of states.
    pub fn states(states: impl IntoIterator<Item = State>) -> Self {
        states.into_iter().map(Value::State).collect()
    }

    /// The number in a [`Value::Number`].
    pub fn number(&self) -> Result<usize, StepError> {
        if let Value::Number(number) = self { Ok(*number) } else { Err(StepError::NotAllowed) }
    }

    /// The state in a [`Value::State`].
    pub fn state(&self) -> Result<State, StepError> {
        if let Value::State(state) = self { Ok(*state) } else { Err(StepError::NotAllowed) }
    }

    /// The items of a [`Value::List`].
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
