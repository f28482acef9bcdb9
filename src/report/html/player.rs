//! A player: the part of a web page with which the user steps through a machine's run.
//!
//! A player has a [recording](super::recording) of the run, the controls that play it back, a
//! drawing of the automaton, and a [space-time diagram](mod@crate::report::diagram) of the whole
//! run, which plots the head's position against time.
//!
//! A page can spare only so many bytes, so a long run is recorded in part: its first steps and its
//! last steps, where it halts or goes wrong. How many bytes a step takes is not known beforehand.
//! So the player is rendered, and while it is too large it is rendered again with fewer steps.

use askama::Template;

use super::figure::Figure;
use super::recording::Recorder;
use crate::format::json;
use crate::format::text::{format_count, format_number};
use crate::model::{Execution, NumberedMachine};
use crate::report::contents::RunToShow;
use crate::report::diagram::diagram_of_machine;

/// The most steps that a player records, however few bytes they take.
const MAX_RECORDED_STEPS: u64 = 100_000;

/// The most steps that are simulated to draw a run or to reach its end. They are taken one at a
/// time, so more would take too long. Of a longer run, a player shows only the beginning.
const MAX_SIMULATED_STEPS: u64 = 100_000_000;

/// The share of the allowed bytes to aim for when a player was too large and is rendered again. A
/// player's size is only roughly proportional to its steps, so the aim leaves a margin.
const TARGET_SHARE_OF_BYTES: f64 = 0.95;

/// A player that is ready to render. It displays as an HTML `<div>`.
#[derive(Template)]
#[template(path = "player.html")]
struct Player<'a> {
    run: &'a RunToShow<'a>,
    /// The run's input.
    figure: &'a Figure,
    /// The space-time diagram as SVG, or `None` if there is no room for it.
    diagram: Option<&'a str>,
    recorded: RecordedSteps,
}

/// Some or all of the steps of a run.
struct RecordedSteps {
    /// The recording, as the JSON that the page's script reads.
    json: String,
    /// A sentence that tells the user which steps were recorded.
    note: String,
    /// The names of the machine's own tracks, each with its explanation.
    legend: Vec<(&'static str, &'static str)>,
}

impl RunToShow<'_> {
    /// Renders a player for the run in at most `max_bytes`. Returns `None` if not even one step
    /// fits.
    pub(super) fn render_player(&self, max_bytes: usize) -> Option<String> {
        if max_bytes == 0 {
            return None;
        }
        let figure = Figure::of_input(self.input, self.is_graded);
        // The diagram must take under a quarter of the bytes, to leave the rest to the recording.
        let diagram = self.diagram();
        let diagram = if diagram.len() < max_bytes / 4 { Some(diagram.as_str()) } else { None };

        // Each attempt records fewer steps than the one before, so its last steps begin later. One
        // execution can therefore advance to that point in all attempts, without ever starting
        // over.
        let mut near_the_end = Execution::new(self.machine, self.word);
        let mut steps_to_record = self.steps.min(MAX_RECORDED_STEPS);
        loop {
            let player = Player {
                run: self,
                figure: &figure,
                diagram,
                recorded: self.record(steps_to_record, &mut near_the_end),
            };
            let markup = player.to_string();
            if markup.len() <= max_bytes {
                return Some(markup);
            }

            // Scale the steps down by the factor by which the markup was too large.
            let scaled = steps_to_record as f64 * TARGET_SHARE_OF_BYTES * max_bytes as f64
                / markup.len() as f64;
            steps_to_record = scaled as u64;
            if steps_to_record == 0 {
                return None;
            }
        }
    }

    /// Draws the run as a space-time diagram, as far as it can be simulated.
    fn diagram(&self) -> String {
        let steps = self.steps.min(MAX_SIMULATED_STEPS);
        let title = if steps < self.steps {
            format!("The head over the first {}", format_count(steps, "step"))
        } else {
            format!("The head over the {}", format_count(steps, "step"))
        };
        diagram_of_machine(title, self.machine, self.word, steps)
    }

    /// Records `count` of the run's steps. Unless that is all of them, half are taken from the
    /// run's beginning and half from its end. If the end is too far to reach, all are from the
    /// beginning.
    ///
    /// `near_the_end` is an execution of this run, which is advanced to where the last steps begin.
    /// It must not be past that point already.
    fn record(&self, count: u64, near_the_end: &mut Execution<NumberedMachine>) -> RecordedSteps {
        let mut recorder = Recorder::new(self);
        let start = Execution::new(self.machine, self.word);
        let total = format_number(self.steps);

        let note = if count == self.steps {
            recorder.record_segment(&start, count);
            "This page has every step.".to_owned()
        } else if self.steps > MAX_SIMULATED_STEPS {
            recorder.record_segment(&start, count);
            format!("This page has only the first {} of the {total} steps.", format_number(count))
        } else {
            let first_steps = count / 2;
            let last_steps = count - first_steps;
            recorder.record_segment(&start, first_steps);
            advance_to_step(near_the_end, self.steps - last_steps);
            recorder.record_segment(near_the_end, last_steps);
            format!(
                "This page has only the first {} and the last {} of the {total} steps.",
                format_number(first_steps),
                format_number(last_steps)
            )
        };
        let legend = recorder.legend();
        RecordedSteps { json: json::compact(&recorder.into_recording()), note, legend }
    }
}

/// Runs `execution` on until it has taken `steps` steps in all, or has halted.
fn advance_to_step(execution: &mut Execution<NumberedMachine>, steps: u64) {
    while execution.steps < steps {
        if execution.step().is_none() {
            break;
        }
    }
}
