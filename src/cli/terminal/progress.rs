//! Progress bars and spinners on standard error.
//!
//! They are drawn only if neither standard output nor standard error is piped, and `--quiet` was
//! not given. Otherwise the caller gets a hidden bar, which it can use in the same way. A bar
//! clears its line when it is dropped, so drop it before you print a result.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use super::messages::is_quiet;

/// How often a bar redraws itself, so that its clock runs even while no item is finished.
const REDRAW_INTERVAL: Duration = Duration::from_millis(150);

/// Starts a bar that counts up to `total` items. `unit` is their name in the plural, such as
/// "words". With no `total` it shows a spinner and the count so far, and if `unit` is empty too,
/// the spinner alone.
pub(crate) fn progress_bar(total: Option<u64>, unit: &str) -> ProgressBar {
    if is_quiet() || !(io::stdout().is_terminal() && io::stderr().is_terminal()) {
        return ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
    }

    // The names in braces are the placeholders of indicatif's templates.
    let template = match total {
        Some(_) => {
            format!("{{bar:16}} {{human_pos}}/{{human_len}} {unit}, {{elapsed}} so far {{msg}}")
        }
        None if unit.is_empty() => "{spinner} {elapsed} {msg}".to_owned(),
        None => format!("{{spinner}} {{human_pos}} {unit}, {{elapsed}} so far {{msg}}"),
    };
    let style =
        ProgressStyle::with_template(&template).unwrap_or_else(|_| ProgressStyle::default_bar());

    let bar = match total {
        Some(total) => ProgressBar::new(total),
        None => ProgressBar::no_length(),
    };
    let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(REDRAW_INTERVAL);
    bar
}

/// Starts a spinner for work that has nothing to count. It shows the time so far, followed by any
/// message that the caller sets.
pub(crate) fn spinner() -> ProgressBar {
    progress_bar(None, "")
}
