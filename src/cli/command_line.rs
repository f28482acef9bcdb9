//! This process's command, quoted for a shell.

use itertools::Itertools;

pub(super) fn quote(text: &str) -> String {
    shlex::try_quote(text).map_or_else(|_| "…".to_owned(), String::from)
}

pub(super) fn whole() -> String {
    without(&[])
}

/// Without these options, each of which takes one value except for `--json`.
pub(super) fn without(options: &[&str]) -> String {
    let mut arguments =
        std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    let mut kept = vec!["hennie".to_owned()];
    while let Some(argument) = arguments.next() {
        match options.iter().find(|&&option| argument.split('=').next() == Some(option)) {
            Some(&option) if argument == option && option != "--json" => drop(arguments.next()),
            Some(_) => {}
            None => kept.push(argument),
        }
    }
    kept.iter().map(|argument| quote(argument)).join(" ")
}
