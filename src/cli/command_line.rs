//! This process's command, quoted for a shell.

use std::path::PathBuf;

use itertools::Itertools;

use crate::format::text::escape_invisible;

/// Reports spell out a newline or another invisible character, which a shell would then take
/// literally. So a text that has one is left to `printf`.
pub(super) fn quote(text: &str) -> String {
    if let Ok(quoted) = shlex::try_quote(text)
        && escape_invisible(text) == text
    {
        return quoted.into_owned();
    }
    let spelt = |(index, byte): (usize, u8)| match byte {
        b'\n' => r"\n".to_owned(),
        b' '..=b'~' if !br#""'\%"#.contains(&byte) && (index, byte) != (0, b'-') => {
            char::from(byte).to_string()
        }
        _ => format!(r"\{byte:03o}"),
    };
    format!(r#""$(printf '{}')""#, text.bytes().enumerate().map(spelt).join(""))
}

pub(super) fn current() -> String {
    current_without(&[], &[])
}

/// Without these `files` and `options`. Each option takes one value, except for `--json`.
pub(super) fn current_without(options: &[&str], files: &[&PathBuf]) -> String {
    let mut arguments =
        std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    let mut kept = vec!["hennie".to_owned()];
    while let Some(argument) = arguments.next() {
        match options.iter().find(|&&option| argument.split('=').next() == Some(option)) {
            Some(&option) if argument == option && option != "--json" => drop(arguments.next()),
            Some(_) => {}
            None if files.iter().any(|file| file.as_os_str() == argument.as_str()) => {}
            None => kept.push(argument),
        }
    }
    kept.iter().map(|argument| quote(argument)).join(" ")
}
