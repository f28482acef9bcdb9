//! Writing shell commands for the user to paste.
//!
//! A report shows the command that made it, and each counterexample shows a command that repeats
//! its failure. This file quotes the arguments of such commands for a POSIX shell, and rebuilds the
//! command line of the running process.

use std::path::PathBuf;

use itertools::Itertools;

use crate::format::text::escape_invisible;

/// Quotes `text` so that a shell takes it as one argument.
///
/// Ordinary quoting is not enough for a text with a newline or another invisible character. Reports
/// print a newline as the two characters `\n`, and a shell would take those literally, so the
/// pasted command would differ. Such a text is written as `"$(printf '…')"`, in visible characters
/// only.
pub(super) fn quote(text: &str) -> String {
    if let Ok(quoted) = shlex::try_quote(text)
        && escape_invisible(text) == text
    {
        return quoted.into_owned();
    }
    let format: String =
        text.bytes().enumerate().map(|(index, byte)| escape_for_printf(index, byte)).collect();
    format!(r#""$(printf '{format}')""#)
}

/// How the `byte` at `index` of a text is written in a format string of `printf`: as itself where
/// that is safe, and otherwise as `\n` or in octal.
fn escape_for_printf(index: usize, byte: u8) -> String {
    let is_printable = (b' '..=b'~').contains(&byte);
    let is_special = matches!(byte, b'"' | b'\'' | b'\\' | b'%');
    // `printf` would take a format that starts with `-` for an option.
    let is_a_leading_dash = index == 0 && byte == b'-';
    if byte == b'\n' {
        r"\n".to_owned()
    } else if is_printable && !is_special && !is_a_leading_dash {
        char::from(byte).to_string()
    } else {
        format!(r"\{byte:03o}")
    }
}

/// The quoted command line of this process. The program is always called `hennie`, whatever its
/// path.
pub(super) fn current() -> String {
    current_without(&[], &[])
}

/// The quoted command line of this process, less the `omitted_options` and any argument that is one
/// of the `omitted_files`.
///
/// Each omitted option must be `--json`, or else a long option that takes one value. That value is
/// left out too, whether it was given as `--html FILE` or as `--html=FILE`.
pub(super) fn current_without(omitted_options: &[&str], omitted_files: &[&PathBuf]) -> String {
    let mut arguments =
        std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    let mut kept = vec!["hennie".to_owned()];
    while let Some(argument) = arguments.next() {
        let name = argument.split_once('=').map_or(argument.as_str(), |(name, _value)| name);
        if omitted_options.contains(&name) {
            let is_followed_by_its_value = argument == name && name != "--json";
            if is_followed_by_its_value {
                arguments.next();
            }
        } else if !omitted_files.iter().any(|file| file.as_os_str() == argument.as_str()) {
            kept.push(argument);
        }
    }
    kept.iter().map(|argument| quote(argument)).join(" ")
}
