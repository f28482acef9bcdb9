//! Turns the line that a user's command has replied with into the [`Built`] that the checks take.
//!
//! There are two stages: [`parse`] reads the line as JSON, and [`into_built`] interprets the reply
//! for the input that was sent. They are separate because the process is killed if the first stage
//! fails, and can be reused if only the second does.
//!
//! Both stages give two sorts of error. A wrong reply is a [`BuildError::Crashed`], which makes the
//! input a counterexample. A reply that is over a limit, or asks for a skip, is a
//! [`BuildError::TooLarge`], which only leaves the input out.

use super::child::ChildProcess;
use crate::construction::{BuildError, Built};
use crate::format::Reader;
use crate::format::json::{self, Reply};
use crate::format::text::excerpt;
use crate::format::words::WordReader;
use crate::model::{Document, Word};
use crate::subjects::outside::response::Response;

/// Only this many bytes of a line are decoded for a message, since a line may be huge.
const MAX_EXCERPT_BYTES: usize = 256;

/// Parses the `line` that `child` has written for `input`, with the encoding and the limits of
/// `reader`.
pub(super) fn parse(
    line: &[u8],
    input: &Document,
    reader: &Reader,
    child: &ChildProcess,
) -> Result<Reply, BuildError> {
    let text = reader.decode(line);
    match text.and_then(|text| json::read_reply(&text, input.alphabet(), &reader.limits)) {
        Ok(reply) => Ok(reply),
        Err(error) if error.is_about_a_limit() => {
            Err(BuildError::TooLarge(format!("in the command's answer, {error}")))
        }
        Err(error) => {
            let shown = excerpt_of_line(line);
            let what = format!(
                "it answered {shown}, which is no machine, automaton or expression: {error}"
            );
            Err(crash_error(child, what))
        }
    }
}

/// Interprets the `reply` that `child` has given to `input`.
pub(super) fn into_built(
    reply: Reply,
    input: &Document,
    reader: &Reader,
    child: &ChildProcess,
) -> Result<Built, BuildError> {
    match reply {
        Reply::Machine(table) => Built::from_table_over(&table, input.alphabet())
            .map_err(|error| crash_error(child, format!("it answered wrongly: {error}"))),
        Reply::Automaton(answer, claims) => {
            let built = Built::from_answer(*answer, input.alphabet());
            // An automaton never gets Lemma 1's counters, so this field has all its claims.
            Ok(Built { claims_without_counters: claims, ..built })
        }
        // `Response` is what a routine written in Rust gives, and a command's yes or no is
        // converted in the same way.
        Reply::YesOrNo(is_yes, _) if is_yes => Response::Yes.into_built(input),
        Reply::YesOrNo(_, None) => Response::No(None).into_built(input),
        Reply::YesOrNo(_, Some(letter_names)) => {
            let witness = parse_witness(&letter_names, input, reader, child)?;
            Response::No(Some(witness)).into_built(input)
        }
        Reply::Skip(why) => Err(BuildError::TooLarge(format!("the command skipped it: {why}"))),
        Reply::Error(what) => Err(crash_error(child, format!("it answered with an error: {what}"))),
    }
}

/// Reads the *witness* of a no, which is the word that the command gives as its reason. Each of
/// the `letter_names` must be a letter of `input`.
fn parse_witness(
    letter_names: &[String],
    input: &Document,
    reader: &Reader,
    child: &ChildProcess,
) -> Result<Word, BuildError> {
    match WordReader::new(input, reader.limits).parse_names(letter_names) {
        Ok(word) => Ok(word),
        Err(error) if error.is_about_a_limit() => Err(BuildError::from(error)),
        Err(error) => Err(crash_error(child, format!("its word is wrong: {error}"))),
    }
}

/// The error which says `what` the command did wrong on one input. It takes along the last lines
/// that `child` wrote to its standard error, such as a stack trace.
pub(super) fn crash_error(child: &ChildProcess, what: impl Into<String>) -> BuildError {
    BuildError::crashed(what, &child.collect_stderr())
}

/// The beginning of `line`, to be quoted in a message.
pub(super) fn excerpt_of_line(line: &[u8]) -> String {
    let beginning = &line[..line.len().min(MAX_EXCERPT_BYTES)];
    excerpt(&String::from_utf8_lossy(beginning.trim_ascii()))
}
