//! Colours and paragraphs for the text that is printed to a terminal.
//!
//! Text is built as a list of lines, with no line breaks in them. It always has ANSI escape codes
//! for its colours, and the code that prints it strips them where they are not wanted. In a format
//! string, `{style}` writes the code that starts a style, and `{style:#}` the code that ends it.

use anstyle::{AnsiColor, Style};

use crate::check::Verdict;
use crate::format::columns::wrapped;
use crate::format::text::escape_invisible;

/// Colours `text` by `verdict`: green for holds, bold red for fails, and yellow for undecided.
fn styled(verdict: Verdict, text: &str) -> String {
    let style = match verdict {
        Verdict::Holds => AnsiColor::Green.on_default(),
        Verdict::Fails => AnsiColor::Red.on_default().bold(),
        Verdict::Undecided => AnsiColor::Yellow.on_default(),
    };
    format!("{style}{text}{style:#}")
}

/// Makes `text` bold.
pub(super) fn bold(text: &str) -> String {
    let style = Style::new().bold();
    format!("{style}{text}{style:#}")
}

/// Wraps a report's `headline` to 80 columns, with no indent, in the colour of any `verdict`.
pub(super) fn headline_lines(verdict: Option<Verdict>, headline: &str) -> Vec<String> {
    let lines = wrapped(&escape_invisible(headline), "", "");
    match verdict {
        Some(verdict) => lines.iter().map(|line| styled(verdict, line)).collect(),
        None => lines,
    }
}

/// Wraps `sentence` to 80 columns, and indents every line but the first.
///
/// Control characters are spelt out, since a sentence may quote a name from the user's files.
pub(super) fn sentence_lines(sentence: &str) -> Vec<String> {
    wrapped(&escape_invisible(sentence), "", "  ")
}

/// Wraps `legend` to 80 columns, with no indent, and dims it. A legend explains the terms that a
/// table uses.
pub(super) fn legend_lines(legend: &str) -> Vec<String> {
    let dim = Style::new().dimmed();
    wrapped(legend, "", "").iter().map(|line| format!("{dim}{line}{dim:#}")).collect()
}

/// Joins `paragraphs`, each a list of lines, into one list with an empty line between neighbours.
pub(super) fn join_paragraphs(paragraphs: &[Vec<String>]) -> Vec<String> {
    paragraphs.join(&String::new())
}
