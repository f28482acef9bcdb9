//! A counterexample in words: its input, the oracle's run, and the machine's steps up to the fault.

use std::collections::VecDeque;

use itertools::Itertools;

use super::Counterexample;
use crate::automaton::{Automaton, Letter};
use crate::check::{AnySubject, Property, broken_rule, guarded};
use crate::clock::must_stop;
use crate::construction::{BuildError, Built, Crash};
use crate::document::Document;
use crate::format::trace;
use crate::machine::{Claims, Execution, Machine, Symbol, show_symbol};
use crate::oracle;

/// More lines than this of any one part would not fit in a reader's head.
const LINES: usize = 40;
const STEPS_SHOWN: usize = 6;

pub(super) fn explain(subject: &AnySubject, counterexample: &Counterexample) -> Vec<String> {
    let input = &counterexample.case.input;
    let mut lines = describe(input);
    if must_stop() {
        return lines;
    }
    let built = guarded(|| subject.build(input));
    if let Ok(Err(BuildError::Crashed(Crash { last_lines, .. }))) = built {
        if !last_lines.is_empty() {
            lines.extend(section("The end of its standard error:", last_lines));
        }
        return lines;
    }
    if let Some(automaton) = input.as_automaton() {
        lines.extend(accepting_run(automaton, counterexample.word()));
    }
    if let Ok(Ok(built)) = built {
        lines.extend(guarded(|| what_was_built(&built, counterexample)).unwrap_or_default());
    }
    lines
}

pub(super) fn describe(input: &Document) -> Vec<String> {
    match input {
        Document::Automaton(automaton) => section("The automaton:", table_of(automaton)),
        Document::Moves(moves) => {
            section("The moves on σ (the word is γ, then τ by rows):", table_of(moves))
        }
        Document::Machine(table) => {
            let (states, rows) = trace::machine(table, LINES + 1);
            section(&format!("The wrapped machine, {states}:"), rows)
        }
        Document::Custom(custom) => section("The input:", vec![custom.value.to_string()]),
    }
}

fn section(title: &str, mut body: Vec<String>) -> Vec<String> {
    if body.len() > LINES {
        body.splice(LINES.., ["…".to_owned()]);
    }
    [String::new(), title.to_owned()]
        .into_iter()
        .chain(body.into_iter().map(|line| format!("  {line}")))
        .collect()
}

fn table_of(automaton: &Automaton) -> Vec<String> {
    if automaton.letters() > LINES || automaton.n() > LINES {
        return vec![format!(
            "{} states and {} letters: see the JSON",
            automaton.n(),
            automaton.letters()
        )];
    }
    trace::automaton(automaton)
}

fn accepting_run(automaton: &Automaton, word: &[Letter]) -> Vec<String> {
    let Some(run) = oracle::accepting_run(automaton, word) else {
        return section("It has no accepting run on this word.", Vec::new());
    };
    let line = |part: &[oracle::Configuration]| {
        part.iter().map(|at| format!("{}@{}", automaton.states()[at.state], at.position)).join(" ")
    };
    section(
        "An accepting run, as state@position:",
        run.chunks(12).take(LINES + 1).map(line).collect(),
    )
}

fn what_was_built(built: &Built, counterexample: &Counterexample) -> Vec<String> {
    let word = counterexample.word();
    if let Some(answer) = built.automaton() {
        return [section("The automaton on trial:", table_of(answer)), accepting_run(answer, word)]
            .concat();
    }
    let Some(letter) = built.lacked_letter(word) else { return last_steps(built, counterexample) };
    let letter = &counterexample.case.input.alphabet()[letter];
    section(&format!("The machine lacks the letter {letter}, and so rejects."), Vec::new())
}

/// Runs to the step at which the property first fails, or else to the end.
fn last_steps(built: &Built, counterexample: &Counterexample) -> Vec<String> {
    let (property, word) = (counterexample.property(), counterexample.word());
    let alphabet = built.alphabet(&counterexample.case.input);
    let machine =
        if property == Property::WeightReducing { built.whole() } else { built.machine.fresh() };
    let claims = Claims { weight_reducing: property == Property::WeightReducing, ..built.claims };
    let limit = if property == Property::Halting { 200 } else { 2_000_000 };
    let mut execution = Execution::new(&machine, word);
    let (mut recent, mut blanks) = (VecDeque::new(), 0);
    let title = loop {
        let position = execution.position();
        let Some(row) = execution.step() else {
            let verdict = if machine.is_final(execution.state) { "accepts" } else { "rejects" };
            break format!(
                "The machine {verdict} after {} steps, in state {}:",
                execution.steps,
                machine.describe(execution.state)
            );
        };
        recent.push_back((execution.steps, position, row));
        recent.drain(..recent.len().saturating_sub(STEPS_SHOWN));
        blanks += u64::from(row.read == Symbol::Blank);
        let at_fault = match property {
            Property::VisitBound => {
                claims.visits_on(word.len()).is_some_and(|most| execution.visits(position) > most)
            }
            Property::BlankCells if claims.blank_cells.is_some_and(|most| blanks > most) => true,
            _ => broken_rule(&machine, &row, &claims, alphabet)
                .is_some_and(|failure| failure.property == property),
        };
        if at_fault {
            break format!("The fault is in the machine's step {}:", execution.steps);
        }
        if execution.steps == limit || (execution.steps.is_multiple_of(1 << 14) && must_stop()) {
            break format!("The machine is still running after {} steps:", execution.steps);
        }
    };
    let steps = recent.iter().map(|(step, position, row)| {
        let [read, write] =
            [row.read, row.step.write].map(|symbol| show_symbol(&machine, symbol, alphabet));
        let rewrite = if read == write { read } else { format!("{read} → {write}") };
        vec![
            format!("step {step}"),
            format!("at {position}"),
            machine.describe(row.state),
            row.step.direction.name().to_owned(),
            rewrite,
        ]
    });
    let steps = section(&title, trace::aligned(&steps.collect::<Vec<_>>(), 2));
    [steps, section("The tape then:", trace::tape(&machine, &execution, alphabet, 14))].concat()
}
