//! One run as a page of its own.

use askama::Template;

use super::player::RunToShow;
use super::{LONGEST_NAME, PAGE_BYTES, shortened};
use crate::check::Failure;
use crate::construction::Built;
use crate::format::text::{format_count, format_number};
use crate::format::words;
use crate::model::{Document, Letter, Run};

#[derive(Template)]
#[template(path = "run.html")]
struct RunPage<'a> {
    title: String,
    run: &'a Run,
    failures: Vec<String>,
    player: Option<String>,
}

/// The page that `hennie run --html` writes, in under 2 MB.
///
/// It steps through the `run` on `word` of the machine that the construction `name` has `built` from
/// `input`, without its counters. `failures` are the claims that the run broke.
pub(crate) fn run_page(
    name: &str,
    built: &Built,
    input: &Document,
    word: &[Letter],
    run: &Run,
    failures: &[Failure],
) -> String {
    let outcome = match run.accepted() {
        None => "is given up on",
        Some(_) if !run.halted() => "never halts on",
        Some(true) => "accepts",
        Some(false) => "rejects",
    };
    let shown = words::show(word, input.alphabet());
    let shown = shortened(&shown, LONGEST_NAME);
    let steps = format_count(run.steps, "step");
    let showing = RunToShow {
        input,
        machine: &built.machine_without_counters,
        alphabet: built.alphabet(input),
        word,
        steps: run.steps,
        ending: match run.halted() {
            true => format!("The machine {outcome} after {steps}."),
            false => format!("The machine is still running after {steps}."),
        },
    };
    let in_words = |failure: &Failure| shortened(&failure.to_string(), 400).into_owned();
    let mut page = RunPage {
        title: format!("{} {outcome} {shown}", shortened(name, LONGEST_NAME)),
        run,
        failures: failures.iter().map(in_words).collect(),
        player: None,
    };
    page.player = showing.player(PAGE_BYTES.saturating_sub(page.to_string().len()));
    page.to_string()
}
