//! A counterexample on a page, with its run to step through if the page has room.

use askama::Template;

use super::PAGE_BYTES;
use super::player::RunToShow;
use crate::check::{AnySubject, Property, catch_panic};
use crate::counterexample::{Counterexample, RunToFault};
use crate::format::svg::SvgDrawing;
use crate::format::text::escape_invisible;

#[derive(Template)]
#[template(path = "counterexample.html")]
pub(super) struct CounterexampleView<'a> {
    /// Its place on the page, from 1.
    pub number: usize,
    /// What fails.
    pub name: &'a str,
    case: &'a Counterexample,
    /// The subject, unless it is built in.
    supplied: Option<AnySubject<'a>>,
    /// Rendered markup, or why there is none.
    player: Result<String, &'static str>,
}

/// An answer that is an automaton has no tape to watch, so it is drawn beside its input.
#[derive(Template)]
#[template(path = "automaton_pair.html")]
struct AutomatonPairView {
    given: SvgDrawing,
    answer: SvgDrawing,
}

const NO_TAPE: &str = "The answer is no machine, so it has no tape to watch.";
const NO_ROOM: &str = "The page has no room left for this run.";

impl<'a> CounterexampleView<'a> {
    pub fn new(
        number: usize,
        name: &'a str,
        case: &'a Counterexample,
        supplied: Option<AnySubject<'a>>,
    ) -> Self {
        CounterexampleView { number, name, case, supplied, player: Err(NO_ROOM) }
    }

    /// Adds the players to a page that has `bytes` without them. What one player leaves of its share
    /// goes to those after it.
    pub fn add_players(exhibits: &mut [Self], bytes: usize) {
        let mut room = PAGE_BYTES.saturating_sub(bytes);
        for (to_come, exhibit) in (1..=exhibits.len()).rev().zip(exhibits) {
            exhibit.player = player(exhibit.case, exhibit.supplied.as_ref(), room / to_come);
            room -= exhibit.player.as_ref().map_or(0, String::len);
        }
    }
}

fn player(
    counterexample: &Counterexample,
    supplied: Option<&AnySubject>,
    bytes: usize,
) -> Result<String, &'static str> {
    const NO_MACHINE: &str =
        "There is no run to step through: the construction gave no machine that runs on this word.";
    if counterexample.property() == Property::Invariant {
        return Err(
            "This is one part of a proof, which is no whole run. The explanation says where it starts.",
        );
    }
    if counterexample.property() == Property::Panic {
        return Err(NO_MACHINE);
    }
    let case = counterexample.case();
    let subject = supplied.or(counterexample.built_in()).ok_or(
        "This run cannot be stepped through, since an outside construction's machine is not stored.",
    )?;
    let record = || {
        let built = subject.build(&case.input).map_err(|_| NO_MACHINE)?;
        if let Some(answer) = built.answer() {
            let drawings =
                SvgDrawing::of(&case.input).zip(SvgDrawing::of(&answer.given.clone().into()));
            let pair = drawings
                .map(|(given, answer)| AutomatonPairView { given, answer })
                .ok_or(NO_TAPE)?;
            return Some(pair.to_string()).filter(|markup| markup.len() <= bytes).ok_or(NO_ROOM);
        }
        if built.yes_or_no().is_some() {
            return Err(NO_TAPE);
        }
        if built.first_missing_letter(&case.word).is_some() {
            return Err(NO_MACHINE);
        }
        let fault = RunToFault::new(&built, counterexample);
        let (end, ending) = fault.run(|_, _| {});
        let (machine, alphabet, steps) = (&fault.machine, fault.alphabet, end.steps);
        let (input, word) = (&case.input, case.word.as_slice());
        RunToShow { input, machine, alphabet, word, steps, ending }.player(bytes).ok_or(NO_ROOM)
    };
    catch_panic(record).unwrap_or(Err(NO_MACHINE))
}
