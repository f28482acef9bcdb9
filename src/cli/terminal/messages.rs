//! Messages on standard error, each of which starts with a label such as `note:` or `error:`.
//!
//! `--quiet` silences all of them but the errors. Invisible characters in a message are always
//! escaped, so a message may quote the user's file names and letters as they are.

use std::io::Write;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use anstyle::{AnsiColor, Style};

use crate::format::columns::wrapped;
use crate::format::text::escape_invisible;
use crate::model::locked;
use crate::report::Message;
use crate::search::OpenWork;

/// Whether `--quiet` was given.
static IS_QUIET: AtomicBool = AtomicBool::new(false);

/// The notes that have been printed, or that `--quiet` has silenced.
static NOTES_SO_FAR: Mutex<Vec<Message>> = Mutex::new(Vec::new());

/// The most notes that are kept for a web page, whose size is limited.
const MOST_NOTES_KEPT: usize = 500;

/// What stands in place of the label on each line of a message but the first.
const INDENT: &str = "  ";

/// The kinds of message, which differ in their label and in their layout.
#[derive(Clone, Copy, PartialEq, Eq)]
enum MessageKind {
    Note,
    /// A counterexample that a search has just found.
    Found,
    Warning,
    /// A note that belongs to a result, and is wrapped as the result is.
    WrappedNote,
    /// A warning that belongs to a report, and is wrapped too. No other kind is wrapped, since the
    /// others may hold a path or a counterexample that the user wants to copy.
    WrappedWarning,
    Error,
}

impl MessageKind {
    /// The start of a message's first line, with its ANSI colours and a final space.
    fn styled_label(self) -> String {
        let red = AnsiColor::Red.on_default().bold();
        let yellow = AnsiColor::Yellow.on_default().bold();
        let (label, style) = match self {
            MessageKind::Note | MessageKind::WrappedNote => ("note", Style::new().bold()),
            MessageKind::Found => ("found", red),
            MessageKind::Warning | MessageKind::WrappedWarning => ("warning", yellow),
            MessageKind::Error => ("error", red),
        };
        // `{style}` switches the style on, and `{style:#}` switches it off.
        format!("{style}{label}:{style:#} ")
    }
}

pub(super) fn set_quiet(is_quiet: bool) {
    IS_QUIET.store(is_quiet, Ordering::Relaxed);
}

pub(super) fn is_quiet() -> bool {
    IS_QUIET.load(Ordering::Relaxed)
}

/// Prints `message`, which may have several lines, after the label of its `kind`.
fn print_message(kind: MessageKind, message: &str) {
    if is_quiet() && kind != MessageKind::Error {
        return;
    }
    let mut prefix = kind.styled_label();
    for line in message.lines().map(escape_invisible) {
        let text = if matches!(kind, MessageKind::WrappedNote | MessageKind::WrappedWarning) {
            wrapped(&line, &prefix, INDENT).join("\n")
        } else {
            format!("{prefix}{line}")
        };
        // If standard error cannot be written, there is nowhere left to say so.
        let _ = writeln!(anstream::stderr(), "{text}");
        prefix = INDENT.to_owned();
    }
}

/// Prints `note: message`, and keeps the note for any web page that the command writes later.
pub(crate) fn note(message: &str) {
    passing_note(message);
    let mut notes = locked(&NOTES_SO_FAR);
    if notes.len() < MOST_NOTES_KEPT {
        notes.push(Message::Note(message.to_owned()));
    }
}

/// Prints `note: message`, for a note that is of no use once the command has ended.
pub(crate) fn passing_note(message: &str) {
    print_message(MessageKind::Note, message);
}

/// The first notes that [`note`] has printed, such as those on how a file was read.
pub(super) fn notes_so_far() -> Vec<Message> {
    locked(&NOTES_SO_FAR).clone()
}

/// Prints `found: message`, for a counterexample that turns up while a long search goes on.
pub(crate) fn announce_counterexample(message: &str) {
    print_message(MessageKind::Found, message);
}

/// Prints `warning: message`.
pub(crate) fn warning(message: &str) {
    print_message(MessageKind::Warning, message);
}

/// Prints a warning that is part of a report, and so keeps to the report's 80 columns.
pub(crate) fn wrapped_warning(message: &str) {
    print_message(MessageKind::WrappedWarning, message);
}

/// Prints `error: message`, even under `--quiet`.
pub(crate) fn error(message: &str) {
    print_message(MessageKind::Error, message);
}

/// Prints each of the `messages` that go with a result, after the label of its sort.
pub(crate) fn print_messages(messages: &[Message]) {
    for message in messages {
        match message {
            Message::Note(text) => print_message(MessageKind::WrappedNote, text),
            Message::Warning(text) => warning(text),
            Message::Error(text) => error(text),
        }
    }
}

/// Prints all the `open` work, which is what the user asked for and did not get: first the errors,
/// and then the rest as warnings. This is for a subcommand whose own text does not list that work.
pub(crate) fn print_open_items(open: &[OpenWork]) {
    for work in open.iter().filter(|work| work.is_an_error()) {
        error(&work.to_string());
    }
    for work in open.iter().filter(|work| !work.is_an_error()) {
        warning(&work.to_string());
    }
}
