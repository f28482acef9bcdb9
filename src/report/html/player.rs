//! A run to step through, beside its automaton, in no more bytes than the page can spare.

use askama::Template;

use super::recording::Recorder;
use super::{LONGEST_NAME, shortened};
use crate::counterexample::describe_input;
use crate::format::json;
use crate::format::svg::SvgDrawing;
use crate::format::text::{format_count, format_number};
use crate::model::{Document, Execution, Letter, NumberedMachine};
use crate::report::diagram::diagram_of_machine;

/// The most steps that a page keeps, however small they are.
const MOST_KEPT: u64 = 100_000;
/// The end of a longer run would take too long to reach one step at a time.
const MOST_FOLLOWED: u64 = 100_000_000;

/// The first `steps` steps of `machine` on `word`.
pub(super) struct RunToShow<'a> {
    pub input: &'a Document,
    pub machine: &'a NumberedMachine,
    pub alphabet: &'a [String],
    pub word: &'a [Letter],
    pub steps: u64,
    /// A sentence on what happens at the last of those steps.
    pub ending: String,
}

#[derive(Template)]
#[template(path = "player.html")]
struct Player<'a> {
    showing: &'a RunToShow<'a>,
    drawing: Option<SvgDrawing>,
    /// The input as text, for one that is too large to draw.
    listing: String,
    /// Rendered SVG.
    diagram: Option<String>,
    recording: String,
    /// A sentence on which steps the recording has.
    kept: String,
}

impl RunToShow<'_> {
    /// The player's markup, or `None` if not even one step fits in `bytes`.
    pub fn player(&self, bytes: usize) -> Option<String> {
        let followed = self.steps.min(MOST_FOLLOWED);
        let part = if followed < self.steps { "first " } else { "" };
        let title = format!("The head over the {part}{}", format_count(followed, "step"));
        let listing = describe_input(self.input);
        let listing: Vec<_> = listing.iter().map(|line| shortened(line, LONGEST_NAME)).collect();
        let mut player = Player {
            showing: self,
            drawing: SvgDrawing::of(self.input),
            listing: listing.join("\n").trim_start().to_owned(),
            diagram: Some(diagram_of_machine(title, self.machine, self.word, followed))
                .filter(|diagram| diagram.len() < bytes / 4),
            recording: String::new(),
            kept: String::new(),
        };
        // It only ever moves on, to where the last segment of the next try starts.
        let mut late = Execution::new(self.machine, self.word);
        let mut most = self.steps.min(MOST_KEPT);
        loop {
            (player.recording, player.kept) = self.recording(most, &mut late);
            let markup = player.to_string();
            if markup.len() <= bytes {
                return Some(markup);
            }
            most = (most as f64 * 0.95 * bytes as f64 / markup.len() as f64) as u64;
            if most == 0 {
                return None;
            }
        }
    }

    /// A recording of `most` steps as JSON, and a sentence on which they are.
    fn recording(&self, most: u64, late: &mut Execution<NumberedMachine>) -> (String, String) {
        let draws_the_machine = self.input.as_machine().is_some();
        let mut recorder = Recorder::new(self.machine, self.alphabet, draws_the_machine);
        let (start, all) = (Execution::new(self.machine, self.word), format_number(self.steps));
        let kept = if most == self.steps {
            recorder.record_segment(&start, most);
            "This page has every step.".to_owned()
        } else if self.steps > MOST_FOLLOWED {
            recorder.record_segment(&start, most);
            format!("This page has only the first {} of the {all} steps.", format_number(most))
        } else {
            let (first, last) = (most / 2, most - most / 2);
            recorder.record_segment(&start, first);
            while late.steps < self.steps - last && late.step().is_some() {}
            recorder.record_segment(late, last);
            let [first, last] = [first, last].map(format_number);
            format!("This page has only the first {first} and the last {last} of the {all} steps.")
        };
        (json::compact(&recorder.into_recording()), kept)
    }
}
