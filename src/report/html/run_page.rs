//! The web page of `hennie run`, on which the user steps through one run of a machine.
//!
//! The page has the run's verdict and costs, any claims that the run broke, and a
//! [player](super::player), which is a recording of the run with the controls that play it back.

use askama::Template;

use super::page::MAX_PAGE_BYTES;
use super::player::RunToShow;
use crate::check::Failure;
use crate::construction::Built;
use crate::format::text::{LONGEST_NAME, format_count, format_number, shortened};
use crate::format::words;
use crate::model::{Document, Letter, Run};

/// The most characters that the page shows of the description of one failure.
const MAX_FAILURE_CHARACTERS: usize = 400;

/// The whole page. It displays as an HTML document, whose template calls [`format_number`].
#[derive(Template)]
#[template(path = "run.html")]
struct RunPage<'a> {
    /// A sentence such as "2nfa-dhm accepts abab".
    title: String,
    run: &'a Run,
    /// A description of each claim that the run broke.
    failures: Vec<String>,
    /// The markup of the player, or `None` if not even one step fits on the page.
    player: Option<String>,
}

/// Renders the page that `hennie run --html` writes, in under 2 MB.
///
/// The construction called `name` has `built` a machine from `input`. `run` is the result of that
/// machine on `word`, and `failures` are the claims that the run broke. The player shows the
/// machine without Lemma 1's visit counters.
pub(crate) fn run_page(
    name: &str,
    built: &Built,
    input: &Document,
    word: &[Letter],
    run: &Run,
    failures: &[Failure],
) -> String {
    let word_text = words::show(word, input.alphabet());
    let title = format!(
        "{} {} {}",
        shortened(name, LONGEST_NAME),
        outcome_verb(run),
        shortened(&word_text, LONGEST_NAME)
    );
    let failures = failures.iter().map(describe_failure).collect();
    let mut page = RunPage { title, run, failures, player: None };

    // The page is rendered twice. The first time shows how much room is left for the player.
    let free_bytes = MAX_PAGE_BYTES.saturating_sub(page.to_string().len());
    let run_to_show = RunToShow {
        input,
        machine: &built.machine_without_counters,
        // These are the input's letters, and any further ones that the machine's table has.
        alphabet: built.alphabet(input),
        word,
        steps: run.steps,
        ending: ending_sentence(run),
    };
    page.player = run_to_show.render_player(free_bytes);
    page.to_string()
}

/// How `run` ended, as the verb between the machine and the word in "the machine accepts abab".
fn outcome_verb(run: &Run) -> &'static str {
    match run.accepted() {
        // The budget ran out before there was a verdict.
        None => "is given up on",
        // There is a verdict, but no halt: the run is known to go on for ever.
        Some(_) if !run.halted() => "never halts on",
        Some(true) => "accepts",
        Some(false) => "rejects",
    }
}

/// The sentence that the player shows at the last step of `run`.
fn ending_sentence(run: &Run) -> String {
    let steps = format_count(run.steps, "step");
    if run.halted() {
        format!("The machine {} after {steps}.", outcome_verb(run))
    } else {
        format!("The machine is still running after {steps}.")
    }
}

fn describe_failure(failure: &Failure) -> String {
    shortened(&failure.to_string(), MAX_FAILURE_CHARACTERS).into_owned()
}
