//! The section of a web page that explains one counterexample.
//!
//! Besides its text on what failed, the section has a *visual* where one can be made. That is a
//! [player](super::player), with which the user steps through the failing run. If the construction
//! gives an automaton and not a machine, the visual is a figure of that automaton beside the
//! input.

use askama::Template;

use super::figure::Figure;
use crate::check::{AnySubject, Property, catch_panic};
use crate::counterexample::{Counterexample, RunToFault};
use crate::format::text::escape_invisible; // The template calls this.
use crate::report::contents::{RunToShow, ShownCounterexample};

/// The markup of a visual, or else a sentence that tells the user why there is none.
type VisualMarkup = Result<String, &'static str>;

// The reasons why a counterexample has no visual.
const NO_ROOM: &str = "The page has no room left for this run.";
const NO_TAPE: &str = "The answer is no machine, so it has no tape to watch.";
const NO_MACHINE: &str =
    "There is no run to step through: the construction gave no machine that runs on this word.";
const NO_WHOLE_RUN: &str =
    "This is one part of a proof, which is no whole run. The explanation says where it starts.";
const NO_SUBJECT: &str =
    "This run cannot be stepped through, since an outside construction's machine is not stored.";

/// One counterexample on a page. It displays as an HTML `<div>`.
#[derive(Template)]
#[template(path = "counterexample.html")]
pub(super) struct CounterexampleView<'a> {
    /// The position of this counterexample on the page, counted from 1. The table of verdicts links
    /// to the first as `#counterexample-1`, and so on.
    number: usize,
    shown: &'a ShownCounterexample<'a>,
    visual: VisualMarkup,
}

impl<'a> CounterexampleView<'a> {
    /// Makes a view that has no visual yet.
    pub fn new(number: usize, shown: &'a ShownCounterexample<'a>) -> Self {
        CounterexampleView { number, shown, visual: Err(NO_ROOM) }
    }

    /// Gives the view a visual of at most `max_bytes`, if it can have one. Returns the bytes used.
    pub fn add_visual(&mut self, max_bytes: usize) -> usize {
        // With no room at all, it is not worth building the machine again.
        if max_bytes > 0 {
            self.visual = self.render_visual(max_bytes);
        }
        self.visual.as_ref().map_or(0, String::len)
    }

    /// Renders the counterexample's visual in at most `max_bytes`.
    fn render_visual(&self, max_bytes: usize) -> VisualMarkup {
        let ShownCounterexample { counterexample, subject, .. } = self.shown;
        match counterexample.property() {
            // `Invariant` is the property that each part of a proof does what the proof says.
            Property::Invariant => return Err(NO_WHOLE_RUN),
            Property::Panic => return Err(NO_MACHINE),
            _ => {}
        }
        let Some(subject) = subject.as_ref().or(counterexample.built_in()) else {
            return Err(NO_SUBJECT);
        };
        // The subject is known to be faulty, and a panic in it must not cost the user the page.
        catch_panic(|| rebuild_and_render(subject, counterexample, max_bytes))
            .unwrap_or(Err(NO_MACHINE))
    }
}

/// Has `subject` build its result for the counterexample's input again, and renders the visual that
/// suits the result, in at most `max_bytes`.
fn rebuild_and_render(
    subject: &AnySubject,
    counterexample: &Counterexample,
    max_bytes: usize,
) -> VisualMarkup {
    let case = counterexample.case();
    let built = subject.build(&case.input).map_err(|_| NO_MACHINE)?;

    // Not every result is a machine: a subject may answer with an automaton, or with a yes or no.
    if let Some(answer) = built.answer() {
        let pair = AutomatonPairView {
            input: Figure::of_input(&case.input, subject.is_graded),
            answer: Figure::of_answer(answer, &case.word, subject.is_graded),
        };
        let markup = pair.to_string();
        return if markup.len() <= max_bytes { Ok(markup) } else { Err(NO_ROOM) };
    }
    if built.yes_or_no().is_some() {
        return Err(NO_TAPE);
    }
    // The machine cannot run on a word with a letter that is not in its alphabet.
    if built.first_missing_letter(&case.word).is_some() {
        return Err(NO_MACHINE);
    }

    // This run only finds the step at which the property fails, and the player then records the run
    // anew. So the callback for each step does nothing.
    let run_to_fault = RunToFault::new(&built, counterexample);
    let (last_configuration, ending_sentence) = run_to_fault.run(|_head_position, _row| {});
    let run = RunToShow {
        input: &case.input,
        is_graded: subject.is_graded,
        machine: &run_to_fault.machine,
        alphabet: run_to_fault.alphabet,
        word: &case.word,
        steps: last_configuration.steps,
        ending: ending_sentence,
    };
    run.render_player(max_bytes).ok_or(NO_ROOM)
}

/// A subject's input and its wrong answer, side by side. It displays as an HTML `<div>`.
#[derive(Template)]
#[template(path = "automaton_pair.html")]
struct AutomatonPairView {
    /// The input that the subject was given.
    input: Figure,
    /// The automaton or the expression that the subject gave back.
    answer: Figure,
}
