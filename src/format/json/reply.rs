//! The line with which an outside command answers an automaton.

use itertools::Itertools;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::automaton::AutomatonJson;
use super::machine::MachineJson;
use super::{Name, Version, parse, parse_without_limits};
use crate::format::{FormatError, Limits};
use crate::model::{Answer, Claims, Table};

pub(crate) enum Reply {
    /// It may break any rule of its model, determinism included.
    Machine(Table),
    Automaton(Box<Answer>, Claims),
    /// The answer to a question, with the letters of its witness if it gives one.
    YesOrNo(bool, Option<Vec<String>>),
    Skip(String),
    Error(String),
}

pub(crate) fn read_reply(text: &str, limits: &Limits) -> Result<Reply, FormatError> {
    #[derive(Deserialize)]
    #[serde(expecting = "a JSON object")]
    struct ReplyKeys {
        skip: Option<serde_json::Value>,
        error: Option<serde_json::Value>,
        kind: Option<String>,
        blank: Option<IgnoredAny>,
        answer: Option<IgnoredAny>,
    }

    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct YesOrNoJson<'a> {
        #[serde(default, rename = "version")]
        _version: Version,
        answer: bool,
        #[serde(borrow)]
        word: Option<Vec<Name<'a>>>,
    }

    let in_words = |value: serde_json::Value| {
        let whole = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        whole.split_whitespace().join(" ").chars().take(300).collect()
    };
    let ReplyKeys { skip, error, kind, blank, answer } = parse(text, limits)?;
    Ok(match (error, skip) {
        (Some(what), _) => Reply::Error(in_words(what)),
        (_, Some(why)) => Reply::Skip(in_words(why)),
        _ if answer.is_some() => {
            let YesOrNoJson { answer, word, .. } = parse_without_limits(text)?;
            Reply::YesOrNo(
                answer,
                word.map(|word| word.iter().map(|name| name.to_string()).collect()),
            )
        }
        _ if super::is_machine(kind.as_deref(), blank.is_some()) => {
            Reply::Machine(parse_without_limits::<MachineJson>(text)?.table()?.0)
        }
        _ => {
            let (answer, claims) = parse_without_limits::<AutomatonJson>(text)?.answer(limits)?;
            Reply::Automaton(answer.into(), claims)
        }
    })
}
