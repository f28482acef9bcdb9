//! `hennie convert`

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};
use serde_json::json;

use super::help::UNDER_TEST;
use super::options::{self, CommonOptions, SubjectParser, WordFileOption};
use super::outside::{ShellCommandOptions, command_as_subject};
use super::result::CliResult;
use super::{no_machine, outputs, terminal};
use crate::check::{AnySubject, build_with_reference};
use crate::construction::Built;
use crate::counterexample::Counterexample;
use crate::export::{Export, Format, Tabulation};
use crate::format::text::{escape_invisible, format_number};
use crate::format::words;
use crate::model::{Case, Document, NfaExtensions, Word};
use crate::search::ExitStatus;

#[derive(Args)]
#[command(group = ArgGroup::new("builder").args(["construction", "command"]))]
pub(super) struct ConvertArgs {
    /// An automaton, a machine or a counterexample; - is standard input
    file: PathBuf,
    /// The construction whose machine to write. Without it, what FILE holds is written
    #[arg(short, long, value_name = "NAME", value_parser = SubjectParser, hide_possible_values = true, help_heading = UNDER_TEST)]
    construction: Option<AnySubject<'static>>,
    #[command(flatten)]
    shell: ShellCommandOptions,
    /// A .json or .jff file, or a drawing as .dot, .tex or .svg; - is JSON on standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Leave out Lemma 1's counters: the same moves and verdicts from a far smaller table
    #[arg(long, requires = "builder")]
    no_counters: bool,
    #[command(flatten)]
    list: WordFileOption,
    /// For table-update: the letter σ, or ⊣ [default: the first letter]
    #[arg(long, requires = "construction", allow_hyphen_values = true)]
    symbol: Option<String>,
}

impl ConvertArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        let format = Format::of_path(&self.output)?;
        // On standard output the table is itself the one JSON document.
        let prints_json = common.json && self.output != Path::new("-");
        let inputs = [&self.file].into_iter().chain(&self.list.words);
        outputs::check_paths([&self.output], inputs, &[], prints_json)?;
        let command = self.shell.command_construction(common);
        let subject = command.as_ref().map(command_as_subject).or(self.construction.clone());
        let (content, caption) = match subject {
            Some(subject) => {
                let input = self.shell.read_input_for(
                    &subject,
                    &self.file,
                    self.symbol.as_deref(),
                    common,
                )?;
                let words = self.words(&input, common)?;
                match build_with_reference(&subject, &input) {
                    Ok((built, _)) => {
                        (self.table_of(&built, &input, words, format, common)?, Vec::new())
                    }
                    Err(why) => return no_machine::print_reason(why, &subject, &self.file, common),
                }
            }
            None if self.list.is_given() => {
                return Err("--words picks rows of a machine, so it needs --construction".into());
            }
            None if format.is_a_drawing() => {
                let (content, caption) = self.to_draw(common)?;
                (self.shell.require_input_of_kind(content, &self.file)?, caption)
            }
            None => (self.shell.read(&self.file, common)?, Vec::new()),
        };
        let export = Export::captioned(&content, format, &caption)
            .map_err(|error| error.in_file(&self.output))?;
        export.notes().iter().for_each(|note| terminal::note(note));
        terminal::save_file(&self.output, |out| export.write(out))?;
        if self.output == Path::new("-") {
            return Ok(ExitStatus::Holds);
        }

        let (states, transitions) = (content.states() as u64, content.transitions() as u64);
        let file = self.output.to_string_lossy();
        if common.json {
            let json =
                json!({"version": 1, "file": file, "states": states, "transitions": transitions});
            terminal::print_json(&json)?;
        } else {
            let [states, transitions] = [states, transitions].map(format_number);
            let file = escape_invisible(&file);
            terminal::print_lines([format!("{file}: {states} states, {transitions} transitions")])?;
        }
        Ok(ExitStatus::Holds)
    }

    /// What the file holds, with its ε-moves and initial states. A counterexample also gives a caption.
    fn to_draw(&self, common: &CommonOptions) -> CliResult<(Document, Vec<String>)> {
        let mut reader = common.reader;
        reader.kept_forms = NfaExtensions::ALL;
        reader.keeps_expressions = self.shell.keeps_expressions();
        let text = reader.read_text(&self.file)?;
        let Ok(stored) = Counterexample::parse(&text, &reader) else {
            return Ok((
                options::parse_and_print_notes(&text, &self.file, &reader)?.document,
                Vec::new(),
            ));
        };
        let (Case { input, word }, failure) = (stored.case(), stored.failure());
        let caption = vec![
            format!("{} fails {}", stored.construction(), stored.property()),
            format!("word: {}", words::show(word, input.alphabet())),
            format!("expected: {}", failure.expected),
            format!("observed: {}", failure.observed),
        ];
        Ok((input.clone(), caption))
    }

    /// The words whose rows are to be kept, unless all rows are.
    fn words(&self, input: &Document, common: &CommonOptions) -> CliResult<Option<Vec<Word>>> {
        self.list.is_given().then(|| self.list.read(&[], input, common)).transpose()
    }

    /// What there is to write of the machine or the automaton that was `built` from `input`.
    fn table_of(
        &self,
        built: &Built,
        input: &Document,
        words: Option<Vec<Word>>,
        format: Format,
        common: &CommonOptions,
    ) -> CliResult<Document> {
        let tabulation = Tabulation {
            counters: !self.no_counters,
            describes: format == Format::Jflap,
            words,
            table_size: common.reader.limits.table_size,
        };
        let _spinner = terminal::progress_bar(None, "").with_message("listing the table");
        if let Some(automaton) = built.automaton() {
            return Ok(automaton.clone().into());
        }
        Ok(tabulation
            .table(built, input.alphabet())
            .map_err(|error| error.in_file(&self.output))?
            .into())
    }
}
