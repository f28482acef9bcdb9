//! How the command talks to its user and writes its files.
//!
//! Standard output takes the result of a subcommand: either its text, or one JSON document.
//! Standard error takes everything else, so that the result can be piped.
//!
//! | file | its job |
//! |---|---|
//! | [`stdout`] | It prints a result as text or as JSON. |
//! | [`messages`] | It prints notes, warnings and errors on standard error. |
//! | [`progress`] | It draws progress bars and spinners. |
//! | [`save`] | It writes output files. |
//! | [`interrupt`] | It turns Ctrl-C into a flag that long work can poll. |
//!
//! The settings of `--quiet` and `--color` are global to the process, so that they need not be
//! passed to every function that prints.

mod interrupt;
mod messages;
mod progress;
mod save;
mod stdout;

use clap::ColorChoice;

pub(super) use interrupt::catch_interrupts;
pub(super) use messages::{
    announce_counterexample, error, note, passing_note, print_messages, print_open_items, warning,
    wrapped_warning,
};
pub(super) use progress::{progress_bar, spinner};
pub(super) use save::{save_file, save_page};
pub(super) use stdout::{
    JSON_VERSION, ignore_broken_pipe, print_json, print_json_results, print_json_with_open_items,
    print_lines, redirect_text_to_stderr, write_to_stdout,
};

/// Applies `--quiet` and `--color` to all that is printed afterwards.
pub(super) fn set_up(is_quiet: bool, color: ColorChoice) {
    messages::set_quiet(is_quiet);
    match color {
        ColorChoice::Auto => {}
        ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
        ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
    }
}
