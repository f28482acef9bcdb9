//! A counterexample in words: its input, the oracle's run, and the machine's steps up to the fault.

use std::collections::VecDeque;

use itertools::Itertools;
use serde_json::Value;

use super::run_to_fault::RunToFault;
use super::{Counterexample, operands};
use crate::check::{AnySubject, Property, StepChecker, catch_panic};
use crate::construction::{BuildError, Built};
use crate::format::columns::wrapped_to;
use crate::format::json;
use crate::format::text::escape_invisible;
use crate::format::text_tables::{self, INDENTED_WIDTH};
use crate::model::{
    Automaton, Direction, Document, Letter, Machine, Operand, QuestionAnswer, must_stop,
    show_symbol, was_cut_short,
};
use crate::oracle::{self, Configuration};
use crate::tuning::Budget;

/// More lines than this of any one part would not fit in a reader's head.
const LINES: usize = 40;
const STEPS_SHOWN: usize = 4;

pub(super) fn explain(subject: &AnySubject, counterexample: &Counterexample) -> Vec<String> {
    let lines = explain_in_time(subject, counterexample);
    // A search for a run that was cut short would be shown as a rejection.
    if was_cut_short() { describe_input(&counterexample.case.input) } else { lines }
}

fn explain_in_time(subject: &AnySubject, counterexample: &Counterexample) -> Vec<String> {
    let input = &counterexample.case.input;
    let mut lines = describe_input(input);
    if must_stop() || subject.step().is_some() {
        return lines;
    }
    let built = catch_panic(|| subject.build(input));
    if let Ok(Err(BuildError::Crashed { last_lines, .. })) = &built {
        if !last_lines.is_empty() {
            lines.extend(section("The end of its standard error:", prose(last_lines)));
        }
        return lines;
    }
    let built = built.ok().and_then(Result::ok);
    if let Some((said, asked)) = built.as_ref().and_then(Built::yes_or_no).zip(input.as_operands())
    {
        let word = if let QuestionAnswer::No(own) = said {
            own.as_ref()
        } else {
            Some(&counterexample.case.word)
        };
        let on_it =
            word.map(|word| section("On that word:", prose(operands::on_word(asked, word))));
        return [lines, on_it.unwrap_or_default()].concat();
    }
    let answer = built.as_ref().and_then(Built::answer);
    let on_trial = answer.map(|it| {
        section(&format!("{} on trial:", operands::name(&it.given, 0)), table(it.operand()))
    });
    // A failure of size has no word, and one of an automaton's halting has its loop in its phrases.
    let property = counterexample.failure().property;
    if property == Property::Size || (property == Property::Halting && answer.is_some()) {
        return [lines, on_trial.unwrap_or_default()].concat();
    }
    if let Some(automata) = input.as_operands() {
        lines.extend(section(
            "On this word:",
            prose(operands::on_word(automata, counterexample.word())),
        ));
    }
    if let Some(automaton) = input.as_automaton() {
        lines.extend(accepting_run(
            automaton.states(),
            oracle::accepting_run(automaton, counterexample.word()),
        ));
        lines.extend(departure(subject, automaton, counterexample.word()).unwrap_or_default());
    }
    if let Some((answer, on_trial)) = answer.zip(on_trial) {
        lines.extend(on_trial);
        if answer.given.expressions().is_empty() {
            let run =
                oracle::operation::accepting_run(answer.given.draft(0), counterexample.word());
            lines.extend(accepting_run(answer.operand().states(), run));
        }
    } else if let Some(built) = &built {
        lines.extend(catch_panic(|| what_was_built(built, counterexample)).unwrap_or_default());
    }
    lines
}

/// An input as lines of text, under a title.
pub(crate) fn describe_input(input: &Document) -> Vec<String> {
    match input {
        Document::Automaton(automaton) => section(
            "The automaton, with → on its initial state and * on the final ones:",
            table_of(automaton),
        ),
        Document::Operands(all) => {
            let described = |(index, operand): (usize, &Operand)| {
                let aside = match operand {
                    Operand::Expression(_, letters) => format!(", over {}", letters.join(" ")),
                    _ if index == 0 => ", with → on initial states and * on final ones".into(),
                    _ => String::new(),
                };
                section(&format!("{}{aside}:", operands::name(all, index)), table(operand))
            };
            all.list.iter().enumerate().flat_map(described).collect()
        }
        Document::Start { automaton, values } => {
            let value = |(name, value): (String, Value)| {
                format!("{name} = {}", value.to_string().replace('"', "").replace(',', ", "))
            };
            let values = json::write_start(automaton, values).into_iter().map(value).collect_vec();
            let title = if values.is_empty() {
                "The step starts where the run does."
            } else {
                "The step starts from:"
            };
            [describe_input(&automaton.clone().into()), section(title, prose(values))].concat()
        }
        Document::Moves(moves) => {
            section("The moves on σ (the word is γ, then τ by rows):", table_of(moves))
        }
        Document::Machine(table) => {
            let (states, rows) = text_tables::machine_heading_and_rows(table, LINES + 1);
            section(&format!("The wrapped machine, {states}:"), prose(rows))
        }
        Document::Custom { value, .. } => section("The input:", prose([value.to_string()])),
    }
}

fn section(title: &str, mut body: Vec<String>) -> Vec<String> {
    if body.len() > LINES {
        body.splice(LINES.., ["…".to_owned()]);
    }
    let body = body.into_iter().map(|line| format!("  {line}"));
    [String::new()].into_iter().chain(prose([title])).chain(body).collect()
}

/// Each of `sentences` on as many lines as it needs.
fn prose(sentences: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    let lines = |text: &str| wrapped_to(INDENTED_WIDTH, &escape_invisible(text), "", "  ");
    sentences.into_iter().flat_map(|sentence| lines(sentence.as_ref())).collect()
}

fn table_of(automaton: &Automaton) -> Vec<String> {
    table(&automaton.clone().into())
}

fn table(operand: &Operand) -> Vec<String> {
    match (operand.states().len(), operand.alphabet().len()) {
        (0, _) | (..=LINES, ..=LINES) => text_tables::operand_lines(operand),
        (states, letters) => vec![format!("{states} states and {letters} letters: see the JSON")],
    }
}

fn accepting_run(states: &[String], run: Option<Vec<Configuration>>) -> Vec<String> {
    let Some(run) = run else {
        return section("It has no accepting run on this word.", Vec::new());
    };
    let show = |at: &Configuration| format!("{}@{}", states[at.state], at.position);
    // That is more than a section has room for, so a run that is cut short ends in its "…".
    let shown = run.iter().take(LINES * INDENTED_WIDTH).map(show).join(" ");
    section("An accepting run, as state@cell:", prose([shown]))
}

/// Where the run first breaks a step of its proof.
fn departure(subject: &AnySubject, automaton: &Automaton, word: &[Letter]) -> Option<Vec<String>> {
    let mut steps = subject.proof_parts.iter().filter_map(AnySubject::step);
    let place =
        steps.find_map(|step| StepChecker::new(step, automaton, Budget::QUICK).departure(word))?;
    Some(section(&format!("The machine first leaves the proof {place}."), Vec::new()))
}

fn what_was_built(built: &Built, counterexample: &Counterexample) -> Vec<String> {
    let word = counterexample.word();
    let Some(letter) = built.first_missing_letter(word) else {
        return last_steps(built, counterexample);
    };
    let letter = &counterexample.case.input.alphabet()[letter];
    section(&format!("The machine lacks the letter {letter}, and so rejects."), Vec::new())
}

fn last_steps(built: &Built, counterexample: &Counterexample) -> Vec<String> {
    let fault = RunToFault::new(built, counterexample);
    let (machine, alphabet, mut recent) = (&fault.machine, fault.alphabet, VecDeque::new());
    let (execution, ending) = fault.run(|position, row| {
        recent.push_back((position, row));
        recent.drain(..recent.len().saturating_sub(STEPS_SHOWN));
    });
    let first = execution.steps + 1 - recent.len() as u64;
    let steps = (first..).zip(recent).map(|(step, (position, row))| {
        let [read, write] =
            [row.read, row.step.write].map(|symbol| show_symbol(machine, symbol, alphabet));
        let rewrite = if read == write {
            format!("keeps {read}")
        } else {
            format!("turns {read} into {write}")
        };
        let side = if row.step.direction == Direction::Left { "left" } else { "right" };
        let state = machine.state_view(row.state);
        format!("{step}. On cell {position}, in state {state}, it {rewrite} and moves {side}.")
    });
    let title = if execution.steps == 0 { ending } else { format!("{ending} Its last steps:") };
    let then =
        format!("It is then in state {}, on this tape:", machine.state_view(execution.state));
    let tape = text_tables::tape_lines(machine, &execution, alphabet, 14);
    [section(&title, prose(steps)), section(&then, tape)].concat()
}
