//! Shrinking one counterexample while the user waits, for `shrink` and `triage`.
//!
//! The library's [`Minimizer`] does the shrinking. This file adds what the terminal needs.

use std::sync::atomic::Ordering;

use super::options::CommonOptions;
use super::outside::OutsideOptions;
use super::terminal;
use crate::check::AnySubject;
use crate::counterexample::{Archive, Counterexample, Minimizer};

/// Returns a smaller counterexample on which `subject` fails as it does on `original`.
///
/// A spinner turns while at most `attempts` edits are tried. Ctrl-C stops the shrinking early, and
/// the smallest case so far is then the result.
///
/// The result is stored in `archive`, if there is one, and a failure to store it is only a warning.
/// The result also gets the shell command that repeats its failure, with the user's `--command` or
/// `--against` from `outside`, and the options for reading files from `common`.
pub(super) fn shrink_and_archive(
    original: Counterexample,
    subject: &AnySubject,
    archive: Option<&Archive>,
    attempts: u64,
    outside: &OutsideOptions,
    common: &CommonOptions,
) -> Counterexample {
    let is_interrupted = terminal::catch_interrupts();
    let minimizer =
        Minimizer { attempts, archive, cancelled: &|| is_interrupted.load(Ordering::Relaxed) };

    let spinner = terminal::spinner().with_message("shrinking");
    let (mut shrunk, archive_error) = minimizer.minimize(subject, original);
    drop(spinner);

    if let Some(error) = archive_error {
        terminal::warning(&error.to_string());
    }
    shrunk.set_repeat_command(outside.repeat_command(&shrunk, common));
    shrunk
}
