//! `hennie prove MACHINE`: tells what a machine is, and holds it to its claims.
//!
//! The *facts* are whether the machine reduces weight, whether it halts on every word, and the most
//! visits and blanks that a run uses. A fact is never a failure, whichever way it comes out. Only a
//! rule of the model can fail, or a claim, whether it is in the machine's file or is given with
//! `--claim`.

use std::time::Instant;

use itertools::Itertools;
use serde_json::{Value, json};

use super::args::ProveArgs;
use super::conclusion::{Conclusion, describe_most_used};
use super::one_proof;
use crate::check::MostUsed;
use crate::check::prove::Proof;
use crate::cli::options::{CommonOptions, read_in_time};
use crate::cli::outputs::{self, NO_FOLDERS_TO_BE_MADE};
use crate::cli::result::CliResult;
use crate::format::text::format_number;
use crate::format::{FormatError, words};
use crate::model::{Document, Letter, Symbol, Table};
use crate::report::{Block, Section, WEIGHT_BY_LEMMA_1};
use crate::search::ExitStatus;
use crate::subjects::{self, Halting, MachineFacts};

/// The most symbols of an order or a cycle that the text names. The JSON has them all.
const MOST_SYMBOLS_NAMED: usize = 20;

/// Reads the machine, decides its facts and its claims, and shows both. `--time` counts from
/// `start`.
pub(super) fn run(
    args: &ProveArgs,
    start: Instant,
    common: &CommonOptions,
) -> CliResult<ExitStatus> {
    let file = args.file();
    args.outside.check_operation_options()?;
    outputs::check_paths(args.output_files(), [file], NO_FOLDERS_TO_BE_MADE, common.json)?;
    let Some(machine) = read_in_time(Some(args.time_for_a_file()), || read_machine(args, common))?
    else {
        return one_proof::show_not_read_in_time(args, file, common);
    };

    let spinner = one_proof::spinner_with_the_time_limit(args);
    let subject = args.claimed.add_to(subjects::own_claims().clone());
    let facts = MachineFacts::of(&machine, &subject, args.prover(start))
        .map_err(|error| FormatError::new(error).in_file(file))?;
    drop(spinner);

    let mut conclusion = if matches!(facts.decision.proof, Proof::Proved { .. }) {
        Conclusion::keeps_its_claims(file, &facts.decision)
    } else {
        let input = machine.clone().into();
        Conclusion::of(file, &subject, &input, &facts.decision, |counterexample| {
            let options_to_leave_out = [];
            args.repeat_command_without(&options_to_leave_out)
                .unwrap_or_else(|| args.outside.repeat_command(counterexample, common))
        })
    };
    ShownFacts { machine: &machine, facts: &facts }.add_to(&mut conclusion);
    one_proof::show(args, &conclusion, Some(subject), common)
}

/// Reads `FILE`, and refuses anything but one machine.
fn read_machine(args: &ProveArgs, common: &CommonOptions) -> CliResult<Table> {
    let nothing_is_supplied = None;
    match args.read_input(nothing_is_supplied, &args.within_given_memory(common))? {
        Document::Machine(machine) => Ok(machine),
        _ => {
            let cause = "it is no machine, so say what to compare it with: \
                --construction, --machine, --against or --command";
            Err(FormatError::new(cause).in_file(args.file()).into())
        }
    }
}

/// The facts about a machine, in the names of its symbols.
struct ShownFacts<'a> {
    machine: &'a Table,
    facts: &'a MachineFacts,
}

impl ShownFacts<'_> {
    /// Adds the facts to the contents and the JSON of `conclusion`.
    fn add_to(&self, conclusion: &mut Conclusion) {
        let facts = self.in_words().into_iter().map(|(name, value)| (name.to_owned(), value));
        conclusion.sections.push(Section::of(Block::Facts(facts.collect())).titled("The machine"));
        conclusion.add_to_json("machine", self.to_json());
    }

    /// Each fact as a name and a value.
    fn in_words(&self) -> Vec<(&'static str, String)> {
        let survey = self.facts.survey.as_ref().ok();
        let mut named_facts = vec![
            ("reduces weight", self.weight_in_words()),
            ("halts", self.halting_in_words()),
            ("most visits", self.most_used_in_words(survey.map(|survey| &survey.visits))),
            ("most blanks", self.most_used_in_words(survey.map(|survey| &survey.blanks))),
        ];
        // An undecided verdict gives this reason already, and a refutation does not.
        if let Err(why) = &self.facts.survey
            && matches!(self.facts.decision.proof, Proof::Refuted { .. })
        {
            named_facts.push(("undecided since", why.clone()));
        }
        let has_a_visit_bound = survey.is_some_and(|survey| survey.visits.amount.is_some());
        if has_a_visit_bound && self.facts.weight_order.is_err() {
            named_facts.push(("Lemma 1", WEIGHT_BY_LEMMA_1.to_owned()));
        }
        named_facts
    }

    fn weight_in_words(&self) -> String {
        match &self.facts.weight_order {
            Ok(order) if order.is_empty() => "yes, since it rewrites nothing".to_owned(),
            Ok(order) => format!("yes, in the order {}", self.joined(order, " > ")),
            Err(cycle) => format!("no, since it rewrites {}", self.joined(cycle, " → ")),
        }
    }

    /// The names of the first `symbols`, with `separator` between them.
    fn joined(&self, symbols: &[Symbol<u32>], separator: &str) -> String {
        let named = self.names_of(symbols).into_iter().take(MOST_SYMBOLS_NAMED).join(separator);
        if symbols.len() <= MOST_SYMBOLS_NAMED {
            return named;
        }
        let others = format_number((symbols.len() - MOST_SYMBOLS_NAMED) as u64);
        format!("{named}{separator}… ({others} more, which --json lists)")
    }

    fn halting_in_words(&self) -> String {
        match &self.facts.halting {
            Halting::OnEveryWord => "yes, on every word".to_owned(),
            Halting::NotOn { word, is_shortest } => {
                let word = words::show(word, self.machine.alphabet());
                let shortest = if *is_shortest { ", which is a shortest one" } else { "" };
                format!("no: it runs for ever on the word {word}{shortest}")
            }
            Halting::Undecided => "undecided".to_owned(),
        }
    }

    fn most_used_in_words(&self, most: Option<&MostUsed>) -> String {
        let Some(MostUsed { amount, word }) = most else { return "undecided".to_owned() };
        describe_most_used(*amount, &words::show(word, self.machine.alphabet()))
    }

    /// The field `machine` of the JSON. A fact that is undecided, or that has no value, is null.
    fn to_json(&self) -> Value {
        let weight_order = self.facts.weight_order.as_ref();
        let (halting, endless_word) = match &self.facts.halting {
            Halting::OnEveryWord => (Some(true), None),
            Halting::NotOn { word, .. } => (Some(false), Some(self.letters_of(word))),
            Halting::Undecided => (None, None),
        };
        let survey = self.facts.survey.as_ref().ok();
        json!({
            "weight_reducing": weight_order.is_ok(),
            "order": weight_order.ok().map(|order| self.names_of(order)),
            "cycle": weight_order.err().map(|cycle| self.names_of(cycle)),
            "halting": halting,
            "endless_word": endless_word,
            "max_visits": survey.and_then(|survey| survey.visits.amount),
            "max_visits_word": survey.map(|survey| self.letters_of(&survey.visits.word)),
            "max_blanks": survey.and_then(|survey| survey.blanks.amount),
            "max_blanks_word": survey.map(|survey| self.letters_of(&survey.blanks.word)),
        })
    }

    fn names_of(&self, symbols: &[Symbol<u32>]) -> Vec<&str> {
        symbols.iter().map(|&symbol| self.machine.symbol_name(symbol)).collect()
    }

    fn letters_of(&self, word: &[Letter]) -> Vec<&str> {
        words::letter_names(word, self.machine.alphabet())
    }
}
