//! Standard output, standard error, progress bars, signals and output files.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use clap::ColorChoice;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;
use serde_json::Value;
use signal_hook::consts::{SIGINT, SIGTERM};

use super::result::CliResult;
use crate::format::columns::wrapped;
use crate::format::text::escape_invisible;
use crate::format::{FormatError, json, write_atomically};
use crate::search::OpenWork;

const ERROR: &str = "error";
static IS_QUIET: AtomicBool = AtomicBool::new(false);
/// Whether standard output stands in for a file that the user asked for, and so takes no text.
static IS_OUTPUT_TAKEN: AtomicBool = AtomicBool::new(false);

pub(super) fn set_up(is_quiet: bool, color: ColorChoice) {
    IS_QUIET.store(is_quiet, Ordering::Relaxed);
    match color {
        ColorChoice::Auto => {}
        ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
        ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
    }
}

/// From now on, [`print_lines`] go to standard error.
pub(super) fn redirect_text_to_stderr() {
    IS_OUTPUT_TAKEN.store(true, Ordering::Relaxed);
}

/// A reader that has gone away is no error: the output ends, and the exit status stays true.
pub(super) fn ignore_broken_pipe(written: io::Result<()>) -> io::Result<()> {
    written.or_else(
        |error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) },
    )
}

fn quietly(written: io::Result<()>) -> CliResult<()> {
    ignore_broken_pipe(written).map_err(|error| format!("cannot write the output: {error}").into())
}

pub(super) fn write_to_stdout(
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> CliResult<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    quietly(content(&mut out).and_then(|()| out.flush()))
}

pub(super) fn print_json(value: &impl Serialize) -> CliResult<()> {
    write_to_stdout(|mut out| json::write_pretty(&mut out, value))
}

/// The JSON of a command that gives a verdict: its own `fields`, and what it left `open`.
pub(super) fn print_json_with_open_items(mut fields: Value, open: &[OpenWork]) -> CliResult<()> {
    fields["version"] = 1.into();
    fields["unfinished"] = (!open.is_empty()).into();
    fields["open"] = serde_json::to_value(open)?;
    print_json(&fields)
}

/// As [`print_json_with_open_items`], for a command that has one result for each word or file. They are
/// written as they come.
pub(super) fn print_json_results<I: IntoIterator<Item: Serialize>>(
    results: impl Fn() -> I,
    open: &[OpenWork],
) -> CliResult<()> {
    #[derive(Serialize)]
    struct ResultsJson<'a, T> {
        version: u32,
        unfinished: bool,
        open: &'a [OpenWork],
        results: T,
    }
    print_json(&ResultsJson {
        version: 1,
        unfinished: !open.is_empty(),
        open,
        results: json::LazyList(results),
    })
}

/// Lines that may have colours, and in which users' text is already [`visible`].
pub(super) fn print_lines(lines: impl IntoIterator<Item = String>) -> CliResult<()> {
    let stream: Box<dyn Write> = if IS_OUTPUT_TAKEN.load(Ordering::Relaxed) {
        Box::new(anstream::stderr().lock())
    } else {
        Box::new(anstream::stdout().lock())
    };
    let mut out = BufWriter::new(stream);
    quietly(
        lines.into_iter().try_for_each(|line| writeln!(out, "{line}")).and_then(|()| out.flush()),
    )
}

/// Only a report's own remarks are wrapped. The others may hold a path or a counterexample to copy.
fn remark(label: &str, style: Style, message: &str, wraps: bool) {
    if IS_QUIET.load(Ordering::Relaxed) && label != ERROR {
        return;
    }
    let mut start = format!("{style}{label}:{style:#} ");
    for line in message.lines().map(escape_invisible) {
        let lines =
            if wraps { wrapped(&line, &start, "  ") } else { vec![format!("{start}{line}")] };
        let _ = writeln!(anstream::stderr(), "{}", lines.join("\n"));
        start = "  ".to_owned();
    }
}

pub(super) fn note(message: &str) {
    remark("note", Style::new().bold(), message, false);
}

pub(super) fn announce_counterexample(message: &str) {
    remark("found", AnsiColor::Red.on_default().bold(), message, false);
}

pub(super) fn warning(message: &str) {
    remark("warning", AnsiColor::Yellow.on_default().bold(), message, false);
}

/// A warning that is part of a report, and so keeps to its 80 columns.
pub(super) fn wrapped_warning(message: &str) {
    remark("warning", AnsiColor::Yellow.on_default().bold(), message, true);
}

pub(super) fn error(message: &str) {
    remark(ERROR, AnsiColor::Red.on_default().bold(), message, false);
}

/// Says on standard error all that is `open`, for a command whose text does not.
pub(super) fn print_open_items(open: &[OpenWork]) {
    print_errors_among(open);
    for open in open.iter().filter(|open| !open.is_an_error()) {
        warning(&open.to_string());
    }
}

/// Says on standard error which files were unreadable, and any other error among what is `open`.
pub(super) fn print_errors_among(open: &[OpenWork]) {
    for open in open.iter().filter(|open| open.is_an_error()) {
        error(&open.to_string());
    }
}

/// Warns of each file of a folder that was not asked for, with its reason.
pub(super) fn warn_of_passed_over(reasons: &[FormatError]) {
    for why in reasons {
        warning(&format!("not checked: {why}"));
    }
}

/// Writes all of a file or none of it. `-` is standard output.
pub(super) fn save_file(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> CliResult<()> {
    // Boxed, the rest is compiled once and not for each caller.
    save_boxed(path, Box::new(content))
}

type ContentWriter<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

fn save_boxed(path: &Path, content: ContentWriter) -> CliResult<()> {
    if path == Path::new("-") {
        return write_to_stdout(content);
    }
    // Renaming over a device, a pipe or a link would replace it instead of writing to it.
    let written = match path.symlink_metadata() {
        Ok(existing) if !existing.is_file() => std::fs::File::create(path).and_then(|file| {
            let mut out = BufWriter::new(file);
            content(&mut out).and_then(|()| out.flush())
        }),
        _ => write_atomically(path, |out| content(out)),
    };
    written.map_err(|error| format!("{}: cannot write it: {error}", path.display()).into())
}

/// A bar over `total` things called `unit`, or a spinner. It is drawn only if no output is piped.
///
/// It gives no estimate of the time left, since one automaton can cost thousands of times another.
pub(super) fn progress_bar(total: Option<u64>, unit: &str) -> ProgressBar {
    if IS_QUIET.load(Ordering::Relaxed)
        || !(io::stdout().is_terminal() && io::stderr().is_terminal())
    {
        return ProgressBar::hidden();
    }
    let template = match total {
        Some(_) => {
            format!("{{bar:16}} {{human_pos}}/{{human_len}} {unit}, {{elapsed}} so far {{msg}}")
        }
        None if unit.is_empty() => "{spinner} {elapsed} {msg}".to_owned(),
        None => format!("{{spinner}} {{human_pos}} {unit}, {{elapsed}} so far {{msg}}"),
    };
    let style =
        ProgressStyle::with_template(&template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = total
        .map_or_else(ProgressBar::no_length, ProgressBar::new)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(150));
    bar
}

/// From now on, Ctrl-C and SIGTERM only raise this flag. A second Ctrl-C ends the process.
pub(super) fn catch_interrupts() -> Arc<AtomicBool> {
    static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();
    let flag = FLAG.get_or_init(|| {
        let flag = Arc::default();
        // Where handlers cannot be set, the signals keep their default effect.
        let _ = signal_hook::flag::register_conditional_shutdown(SIGINT, 130, Arc::clone(&flag));
        for signal in [SIGINT, SIGTERM] {
            let _ = signal_hook::flag::register(signal, Arc::clone(&flag));
        }
        flag
    });
    Arc::clone(flag)
}
