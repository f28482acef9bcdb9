//! Explains in words how a counterexample fails, by running its subject once more.
//!
//! The explanation is a list of lines, laid out in [sections](super::sections). It has up to three
//! parts:
//!
//! 1. The input.
//! 2. The right verdict on the word, with the oracle's accepting run if there is one.
//! 3. What the subject made of the input. For a machine, that is its last steps (up to the step
//!    that breaks the property, if a single one does), and its tape. A subject may instead give an
//!    *answer*, which is an automaton or an expression, and then the answer itself is shown. A
//!    subject that says yes or no has nothing to show here.
//!
//! The subject is known to be faulty, so it may panic while it is being explained. A panic is
//! caught, and only costs the sections that were being made.

use std::collections::VecDeque;

use itertools::Itertools;

use super::Counterexample;
use super::input_text::{describe_input, operand_table};
use super::operands::{explain_word, operand_name};
use super::run_to_fault::RunToFault;
use super::sections::{MAX_BODY_LINES, remark, section, wrap_sentences};
use crate::check::{AnySubject, Failure, Property, StepChecker, catch_panic};
use crate::construction::{BuildError, Built};
use crate::format::text::format_count;
use crate::format::text_tables::{self, INDENTED_WIDTH};
use crate::model::{
    Answer, Automaton, Case, Direction, Ending, Letter, Machine, NumberedMachine, Operand,
    Operands, QuestionAnswer, RowOf, Runner, Table, must_stop, show_symbol, was_cut_short,
};
use crate::oracle::{self, Configuration};
use crate::tuning::Budget;

/// How many of a machine's last steps are shown.
const STEPS_SHOWN: usize = 4;

/// How many cells of the tape are shown on each side of the head.
const CELLS_SHOWN_BESIDE_THE_HEAD: i64 = 14;

impl Counterexample {
    /// Records that `subject` shows `failure` on `case`, and runs the subject to explain how.
    pub(crate) fn new(subject: &AnySubject, case: Case, failure: Failure) -> Self {
        Counterexample::unexplained(subject, case, failure).explained(subject)
    }

    /// As [`Counterexample::new`], for a subject that must not be run again, such as one that may
    /// hang on this input. The explanation only shows the input.
    pub(crate) fn with_input_described(subject: &AnySubject, case: Case, failure: Failure) -> Self {
        let explanation = describe_input(&case.input, subject.is_graded);
        Counterexample { explanation, ..Counterexample::unexplained(subject, case, failure) }
    }

    /// This counterexample with a new explanation, for which `subject` is run on the case.
    pub(crate) fn explained(self, subject: &AnySubject) -> Self {
        // A counterexample may record that only a part of the proof of `subject` failed, and then
        // that part is run. Otherwise `subject` is run, with the user's added claim if the case
        // breaks one.
        let failing_subject = self.failing_part_or_subject(subject);
        let mut explanation = explain(&failing_subject, &self);
        // An oracle that the deadline has stopped finds no accepting run, and the explanation would
        // show that as a rejection.
        if was_cut_short() {
            explanation = describe_input(&self.case.input, subject.is_graded);
        }
        Counterexample { explanation, ..self }
    }

    /// The same case, explained anew, with the `failure` that a replay on `subject` has just shown
    /// in place of the recorded one. The record of how the case was shrunk is dropped.
    #[must_use]
    pub(crate) fn with_current_failure(self, subject: &AnySubject, failure: Failure) -> Self {
        Counterexample { failure, shrinking: None, ..self }.explained(subject)
    }
}

/// The lines of the explanation. They may be wrong if the deadline passes while they are made.
fn explain(subject: &AnySubject, counterexample: &Counterexample) -> Vec<String> {
    let input = &counterexample.case.input;
    let mut lines = describe_input(input, subject.is_graded);
    // A step of a proof builds no whole machine that could be run.
    if must_stop() || subject.step().is_some() {
        return lines;
    }

    let built = match catch_panic(|| subject.build(input)) {
        Ok(Ok(built)) => Some(built),
        Ok(Err(BuildError::Crashed { last_lines, .. })) => {
            if !last_lines.is_empty() {
                lines.extend(section("The end of its standard error:", wrap_sentences(last_lines)));
            }
            return lines;
        }
        // The right verdict can be shown even if the subject gave no result.
        Ok(Err(_refusal)) => None,
        Err(_panic) => None,
    };

    if let Some(yes_or_no) = built.as_ref().and_then(Built::yes_or_no)
        && let Some(operands) = input.as_operands()
    {
        lines.extend(explain_question(operands, yes_or_no, counterexample.word()));
    } else if let Some(answer) = built.as_ref().and_then(Built::answer) {
        lines.extend(explain_answer(subject, answer, counterexample));
    } else {
        lines.extend(explain_machine(subject, built.as_ref(), counterexample));
    }
    lines
}

/// For a subject that said yes or no about `operands`: what they do on the word that is in dispute.
///
/// After a no, that is the word which the subject gave as its evidence, and there is nothing to
/// show if it gave none. After a yes, it is `case_word`, the word of the counterexample.
fn explain_question(
    operands: &Operands,
    yes_or_no: &QuestionAnswer,
    case_word: &[Letter],
) -> Vec<String> {
    let word = match yes_or_no {
        QuestionAnswer::Yes => case_word,
        QuestionAnswer::No(Some(witness)) => witness,
        QuestionAnswer::No(None) => return Vec::new(),
    };
    section("On that word:", wrap_sentences(explain_word(operands, word)))
}

/// For a subject that gave an automaton or an expression: the right verdict, then that `answer`,
/// then its own run on the word.
fn explain_answer(
    subject: &AnySubject,
    answer: &Answer,
    counterexample: &Counterexample,
) -> Vec<String> {
    let title = format!("{}:", answer_name(answer, subject.is_graded));
    let answer_section = section(&title, operand_table(&answer.as_its_author_wrote_it()));
    // A failure of size has no word. For a failure of halting, the failure's `expected` and
    // `observed` already describe the automaton's loop.
    if matches!(counterexample.failure().property, Property::Size | Property::Halting) {
        return answer_section;
    }

    let mut lines = explain_right_verdict(subject, &counterexample.case);
    lines.extend(answer_section);
    let is_an_automaton = answer.output.expressions().is_empty();
    if is_an_automaton {
        let run = oracle::operation::accepting_run(answer.output.draft(0), counterexample.word());
        lines.extend(describe_runs(answer.operand(), counterexample.word(), run));
    }
    lines
}

/// What `answer` is called at the start of a sentence, such as "The automaton on trial". One that
/// `is_graded` against a solution is just "The answer".
pub(crate) fn answer_name(answer: &Answer, is_graded: bool) -> String {
    if is_graded {
        return "The answer".to_owned();
    }
    // `answer.output` is a list of operands whose only entry, at index 0, is the answer.
    format!("{} on trial", operand_name(&answer.output, 0))
}

/// For any other subject: the right verdict, and then what its machine does on the word. `built` is
/// `None` if the subject gave no machine.
fn explain_machine(
    subject: &AnySubject,
    built: Option<&Built>,
    counterexample: &Counterexample,
) -> Vec<String> {
    // A failure of size has no word, and so no run to show.
    if counterexample.failure().property == Property::Size {
        return Vec::new();
    }
    let mut lines = explain_right_verdict(subject, &counterexample.case);
    if let Some(built) = built
        && let Ok(run_sections) = catch_panic(|| describe_machine_run(built, counterexample))
    {
        lines.extend(run_sections);
    }
    lines
}

/// The oracle's verdict on `case`, with its reasons. For an automaton, this also says where the run
/// of the subject's machine first differs from what its proof says. For a lemma's input, or for one
/// of the user's own type, the result is empty.
fn explain_right_verdict(subject: &AnySubject, Case { input, word }: &Case) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(operands) = input.as_operands() {
        lines.extend(section("On this word:", wrap_sentences(explain_word(operands, word))));
    }
    if let Some(machine) = input.as_machine()
        && is_held_to_its_input_machine(subject)
    {
        lines.extend(describe_run_of_the_input(machine, word));
    }
    if let Some(automaton) = input.as_automaton() {
        let run = oracle::accepting_run(automaton, word);
        lines.extend(describe_runs(&automaton.clone().into(), word, run));
        if let Some(place) = first_departure_from_proof(subject, automaton, word) {
            lines.extend(remark(&format!("The machine first leaves the proof {place}.")));
        }
    }
    lines
}

/// Whether `subject`, whose input is a machine, must accept just that machine's words. A lemma
/// promises something else, and the result of `own-claims` is that machine itself.
fn is_held_to_its_input_machine(subject: &AnySubject) -> bool {
    !subject.is_built_in && !subject.profile().is_lemma
}

/// A remark on how the run of the input `machine` on `word` ends, unless that run is very long.
fn describe_run_of_the_input(machine: &Table, word: &[Letter]) -> Vec<String> {
    let run = Runner::new(machine.clone()).run(word, Budget::QUICK.steps);
    let steps = format_count(run.steps, "step");
    match run.ending {
        Ending::Accepted => remark(&format!("It accepts this word after {steps}.")),
        Ending::Rejected => remark(&format!("It halts after {steps}, and rejects this word.")),
        Ending::NeverHalts(_) => remark("It runs for ever on this word, and so rejects it."),
        Ending::Unfinished => Vec::new(),
    }
}

/// A section that shows the `accepting_run` of `automaton` on `word`, or says that there is none. A
/// two-way automaton may have none because it loops, and the section then shows the loop.
fn describe_runs(
    automaton: &Operand,
    word: &[Letter],
    accepting_run: Option<Vec<Configuration>>,
) -> Vec<String> {
    if let Some(run) = accepting_run {
        return run_section("An accepting run, as state@cell:", automaton.states(), &run);
    }
    let is_two_way = matches!(automaton, Operand::TwoWay(_));
    if is_two_way && let Some(cycle) = oracle::loop_on(automaton, word) {
        let title = "It has no accepting run on this word, and can loop for ever, as state@cell:";
        return run_section(title, automaton.states(), &cycle);
    }
    remark("It has no accepting run on this word.")
}

/// A section with `title` that lists the configurations of `run`.
fn run_section(title: &str, state_names: &[String], run: &[Configuration]) -> Vec<String> {
    // A run can be very long, so only its start is formatted. Each configuration takes several
    // characters, so that start overfills the section, which then shows that the run was cut off.
    let characters_in_a_section = MAX_BODY_LINES * INDENTED_WIDTH;
    let shown = run
        .iter()
        .take(characters_in_a_section)
        .map(|at| format!("{}@{}", state_names[at.state], at.position))
        .join(" ");
    section(title, wrap_sentences([shown]))
}

/// A phrase that says where the machine's run on `word` first fails to do what one of the subject's
/// proof steps says. It is `None` if no proof step finds such a place.
fn first_departure_from_proof(
    subject: &AnySubject,
    automaton: &Automaton,
    word: &[Letter],
) -> Option<String> {
    let mut steps = subject.proof_parts.iter().filter_map(AnySubject::step);
    steps.find_map(|step| StepChecker::new(step, automaton, Budget::QUICK).departure(word))
}

/// The sections on what the machine of `built` does on the counterexample's word.
fn describe_machine_run(built: &Built, counterexample: &Counterexample) -> Vec<String> {
    match built.first_missing_letter(counterexample.word()) {
        Some(letter) => {
            let letter = &counterexample.case.input.alphabet()[letter];
            remark(&format!("The machine lacks the letter {letter}, and so rejects."))
        }
        None => describe_last_steps(&RunToFault::new(built, counterexample)),
    }
}

/// Runs the machine up to its fault. Gives one section with its last steps, and one with the state
/// and the tape that it is left with.
fn describe_last_steps(to_fault: &RunToFault) -> Vec<String> {
    let mut last_steps = VecDeque::new();
    let (execution, how_it_ended) = to_fault.run(|position, row| {
        if last_steps.len() == STEPS_SHOWN {
            last_steps.pop_front();
        }
        last_steps.push_back((position, row));
    });

    // Steps are numbered from 1.
    let first_number = execution.steps + 1 - last_steps.len() as u64;
    let sentences = (first_number..).zip(last_steps).map(|(number, (position, row))| {
        format!("{number}. {}", describe_step(to_fault, position, &row))
    });
    let title =
        if execution.steps == 0 { how_it_ended } else { format!("{how_it_ended} Its last steps:") };
    let mut lines = section(&title, wrap_sentences(sentences));

    let RunToFault { machine, alphabet, .. } = to_fault;
    let state = machine.state_view(execution.state);
    let tape = text_tables::tape_lines(machine, &execution, alphabet, CELLS_SHOWN_BESIDE_THE_HEAD);
    lines.extend(section(&format!("It is then in state {state}, on this tape:"), tape));
    lines
}

/// A sentence on the step in which the machine uses `row` of its table on the cell at `position`.
fn describe_step(to_fault: &RunToFault, position: i64, row: &RowOf<NumberedMachine>) -> String {
    let RunToFault { machine, alphabet, .. } = to_fault;
    let read = show_symbol(machine, row.read, alphabet);
    let written = show_symbol(machine, row.step.write, alphabet);
    let rewrite = if read == written {
        format!("keeps {read}")
    } else {
        format!("turns {read} into {written}")
    };
    let side = if row.step.direction == Direction::Left { "left" } else { "right" };
    let state = machine.state_view(row.state);
    format!("On cell {position}, in state {state}, it {rewrite} and moves {side}.")
}
