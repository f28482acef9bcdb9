//! Reading the line of JSON with which an outside command answers one input.
//!
//! The line is an object. A first pass over its top-level keys tells which kind of [`Reply`] it is,
//! and a second pass reads it as that. `docs/your-construction.md` has the protocol for users.

use itertools::Itertools;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::keywords::is_a_machine;
use super::name::Name;
use super::parse::{parse, parse_without_limits};
use super::read_automaton::AutomatonJson;
use super::read_machine::MachineJson;
use super::version::Version;
use crate::format::{FormatError, Limits};
use crate::model::{Answer, Claims, Table};

/// The most characters that are kept of a command's own message.
const LONGEST_MESSAGE: usize = 300;

/// What an outside command answered.
pub(crate) enum Reply {
    /// A Turing machine. It may break any rule of its model, determinism included.
    Machine(Table),
    /// An automaton or an expression, with the claims that it makes.
    Automaton(Box<Answer>, Claims),
    /// The answer to a question, where `true` is yes. The command may add a *witness*, which is a
    /// word that shows why the answer is no. That is given as the names of its letters.
    YesOrNo(bool, Option<Vec<String>>),
    /// The command declines this input, for the reason that it gives.
    Skip(String),
    /// The command has failed on this input, with the message that it gives.
    Error(String),
}

/// The top-level fields that tell what a reply is. The first pass skips all others.
#[derive(Deserialize)]
#[serde(expecting = "a JSON object")]
struct ReplyKeys {
    skip: Option<serde_json::Value>,
    error: Option<serde_json::Value>,
    /// The type of the result, which tells a Turing machine from an automaton or an expression.
    kind: Option<String>,
    /// Only whether this field is there matters. It marks a machine that has left out its `kind`.
    blank: Option<IgnoredAny>,
    /// Only whether this field is there matters. It marks a [`YesOrNoJson`].
    answer: Option<IgnoredAny>,
}

/// The answer to a question, such as `{"answer": false, "word": ["a", "b"]}`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with the field `answer`")]
struct YesOrNoJson<'a> {
    /// Reading this field refuses any version but 1. It may be left out.
    #[serde(default, rename = "version")]
    _version: Version,
    answer: bool,
    /// A word that is a witness for the answer.
    #[serde(borrow)]
    word: Option<Vec<Name<'a>>>,
}

/// Reads the reply in `text`, to an input over `input_letters`. An `Err` means that it is malformed
/// or over a limit. An error that the command itself reports is a [`Reply::Error`].
pub(crate) fn read_reply(
    text: &str,
    input_letters: &[String],
    limits: &Limits,
) -> Result<Reply, FormatError> {
    // This pass holds the whole text to the limits, so the second need not check it again.
    let keys: ReplyKeys = parse(text, limits)?;
    if let Some(message) = &keys.error {
        return Ok(Reply::Error(to_one_line(message)));
    }
    if let Some(reason) = &keys.skip {
        return Ok(Reply::Skip(to_one_line(reason)));
    }
    if keys.answer.is_some() {
        let YesOrNoJson { answer, word, .. } = parse_without_limits(text)?;
        let witness = word.map(|word| word.iter().map(|name| name.to_string()).collect());
        return Ok(Reply::YesOrNo(answer, witness));
    }
    if is_a_machine(keys.kind.as_deref(), keys.blank.is_some()) {
        let (table, _notes) = parse_without_limits::<MachineJson>(text)?.into_unchecked_table()?;
        return Ok(Reply::Machine(table));
    }
    let (answer, claims) =
        parse_without_limits::<AutomatonJson>(text)?.into_answer(input_letters, limits)?;
    Ok(Reply::Automaton(Box::new(answer), claims))
}

/// A command's `message` as one short line for a report. A string is taken as it is, and any other
/// value as its JSON.
fn to_one_line(message: &serde_json::Value) -> String {
    let text = match message.as_str() {
        Some(text) => text.to_owned(),
        None => message.to_string(),
    };
    text.split_whitespace().join(" ").chars().take(LONGEST_MESSAGE).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_yes_or_no_of_the_wrong_type_is_refused_in_plain_words() {
        let Err(error) = parse_without_limits::<YesOrNoJson>("3") else {
            panic!("a number was taken for an answer");
        };
        assert!(
            error.to_string().ends_with("expected an object with the field `answer`"),
            "{error}"
        );
    }
}
