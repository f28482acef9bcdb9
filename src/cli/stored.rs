//! What the subcommands that handle counterexamples share.

use std::sync::atomic::Ordering;

use super::terminal;
use crate::check::Subject;
use crate::construction::Construction;
use crate::counterexample::{Archive, Counterexample};

/// The construction that `counterexample` names. An outside one is run only by the user's own `--command`.
pub(super) fn subject_of<'a>(
    counterexample: &Counterexample,
    command: Option<&'a dyn Construction>,
) -> std::result::Result<Subject<'a>, String> {
    Subject::named(counterexample.construction()).or_else(|unknown| {
        command
            .map(Subject::Outside)
            .ok_or_else(|| format!("{unknown} For an outside construction, give --command"))
    })
}

/// Shrinks with a spinner, and stops at Ctrl-C.
pub(super) fn minimized(
    large: Counterexample,
    subject: Subject,
    archive: Option<&Archive>,
    attempts: u64,
    command: Option<&str>,
) -> Counterexample {
    let (interrupted, spinner) =
        (terminal::interrupted(), terminal::progress(None, "").with_message("shrinking"));
    let (mut small, trouble) =
        large.minimized(subject, archive, attempts, &|| interrupted.load(Ordering::Relaxed));
    drop(spinner);
    trouble.inspect(|trouble| terminal::warning(trouble));
    set_repeat(command, &mut small);
    small
}

/// Gives `counterexample` the shell command that shows it again.
pub(super) fn set_repeat(command: Option<&str>, counterexample: &mut Counterexample) {
    let quote = |text: &str| shlex::try_quote(text).map_or_else(|_| "…".to_owned(), String::from);
    let outside = Subject::named(counterexample.construction())
        .is_err()
        .then(|| format!(" --command {}", command.map_or("CMD".to_owned(), quote)));
    let replay = format!("hennie replay --strict{}", outside.unwrap_or_default());
    counterexample.repeat =
        Some(match counterexample.file.as_ref().and_then(|file| file.to_str()) {
            Some(file) if file.starts_with('-') => format!("{replay} -- {}", quote(file)),
            Some(file) => format!("{replay} {}", quote(file)),
            None => format!("printf %s {} | {replay} -", quote(&counterexample.to_json())),
        });
}
