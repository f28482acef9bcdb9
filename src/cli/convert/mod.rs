//! `hennie convert`: writes a machine or an automaton to a file, in the format of its extension.
//!
//! `--construction` names a built-in construction, and `--command` gives the user's own as a shell
//! command. With either, `convert` writes what that construction builds from the input file. The
//! paper's machines compute their steps on demand, so [`Tabulation`] first collects those steps in
//! a table. With neither option, `convert` writes what the input file holds, or with `--kind dfa`
//! its minimal DFA. The file [`sizes`] has what is printed about either.

mod sizes;

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};
use serde_json::json;

use crate::check::{AnySubject, Obstacle, build_with_reference};
use crate::cli::help::UNDER_TEST;
use crate::cli::no_machine;
use crate::cli::options::{self, CommonOptions, SubjectParser, WordFileOption};
use crate::cli::outputs::{self, NO_FOLDERS_TO_BE_MADE};
use crate::cli::outside::{ShellCommandOptions, command_as_subject};
use crate::cli::result::CliResult;
use crate::cli::terminal;
use crate::construction::Built;
use crate::counterexample::Counterexample;
use crate::export::{Export, Format, NoMinimalDfa, Tabulation, minimal_dfa};
use crate::format::{Reader, path_for_messages, words};
use crate::model::{Case, Document, Kind, NfaExtensions, Word};
use crate::search::{ExitStatus, OpenWork, WorkItem};

// The arguments of `hennie convert`. The `///` comments on the fields are the text of `--help`. The
// group `builder` allows at most one of `--construction` and `--command`, and lets another option
// require one of them. The field `shell` holds `--command`, and also `--kind`, which says what the
// input file must hold.
#[derive(Args)]
#[command(group = ArgGroup::new("builder").args(["construction", "command"]))]
pub(super) struct ConvertArgs {
    /// An automaton, a machine or a counterexample; - is standard input
    file: PathBuf,
    /// The construction whose machine to write. Without it, what FILE holds is written, or with
    /// --kind dfa its minimal DFA
    #[arg(
        short,
        long,
        value_name = "NAME",
        value_parser = SubjectParser,
        hide_possible_values = true,
        help_heading = UNDER_TEST
    )]
    construction: Option<AnySubject<'static>>,
    #[command(flatten)]
    shell: ShellCommandOptions,
    /// A .json or .jff file, or a drawing as .dot, .tex or .svg; - is JSON on standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Leave out Lemma 1's counters: the same moves and verdicts from a far smaller table
    #[arg(long, requires = "builder")]
    no_counters: bool,
    // This is `--words`, a file of words. With it, only the rows that the runs on those words use
    // are written.
    #[command(flatten)]
    word_file: WordFileOption,
    /// For -c table-update: the letter, or ⊣, whose machine to write [default: the first letter]
    #[arg(long, requires = "construction", allow_hyphen_values = true)]
    symbol: Option<String>,
}

/// What is to be written.
struct CaptionedDocument {
    document: Document,
    /// The lines below a TikZ picture. Only the drawing of a counterexample has any.
    caption: Vec<String>,
}

impl CaptionedDocument {
    fn without_caption(document: Document) -> Self {
        CaptionedDocument { document, caption: Vec::new() }
    }
}

impl ConvertArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        let format = Format::of_path(&self.output)?;
        // What is written to standard output is itself the one JSON document, with no summary.
        let writes_to_stdout = self.output == Path::new("-");
        let prints_json_summary = common.json && !writes_to_stdout;
        let inputs = [&self.file].into_iter().chain(&self.word_file.words);
        // Before any work, refuse an output that is also an input, or that cannot be written. Its
        // folder must exist already.
        outputs::check_paths([&self.output], inputs, NO_FOLDERS_TO_BE_MADE, prints_json_summary)?;

        let command = self.shell.command_construction(common);
        let subject = command.as_ref().map(command_as_subject).or(self.construction.clone());
        if subject.is_none() && self.word_file.is_given() {
            return Err("--words picks rows of a machine, so it needs --construction".into());
        }
        if subject.is_none() && self.shell.kind == Some(Kind::Deterministic) {
            return self.write_minimal_dfa(format, common);
        }

        let content = if let Some(subject) = subject {
            let input =
                self.shell.read_input_for(&subject, &self.file, self.symbol.as_deref(), common)?;
            let words = self.read_words(&input, common)?;
            // If the construction panics, crashes or gives an error, this call gives that as the
            // `reason` why there is no machine. Nothing is compared here, so the reference is not
            // needed.
            let built = match build_with_reference(&subject, &input) {
                Ok((built, _reference)) => built,
                Err(reason) => {
                    return no_machine::print_reason(reason, &subject, &self.file, common);
                }
            };
            let document = self.document_of(&built, &input, words, format, common)?;
            CaptionedDocument::without_caption(document)
        } else {
            self.read_content(format, common)?
        };

        self.save(&content, format)?;
        if !writes_to_stdout {
            sizes::print_size(&self.output, &content.document, common)?;
        }
        Ok(ExitStatus::Holds)
    }

    /// Writes the minimal DFA of what the input file holds, and prints the sizes of both.
    fn write_minimal_dfa(&self, format: Format, common: &CommonOptions) -> CliResult<ExitStatus> {
        // The input is kept as it is written, so that its size is the one that its author knows.
        let keeps_expressions = true;
        let source = common.read(&self.file, NfaExtensions::ALL, keeps_expressions)?.document;

        let spinner = terminal::spinner().with_message("finding the DFA");
        let result = minimal_dfa(&source, &common.reader.limits);
        drop(spinner);
        let dfa = match result {
            Ok(dfa) => dfa,
            Err(NoMinimalDfa::Refused(error)) => return Err(error.in_file(&self.file).into()),
            Err(NoMinimalDfa::Undecided(why)) => return self.show_undecided(why, common),
        };

        self.save(&CaptionedDocument::without_caption(dfa.clone().into()), format)?;
        sizes::print_sizes_of_both(&self.output, &dfa, &source, common)?;
        Ok(ExitStatus::Holds)
    }

    /// Says `why` the language of the machine in the input file was not found.
    fn show_undecided(&self, why: String, common: &CommonOptions) -> CliResult<ExitStatus> {
        let item = WorkItem::File { file: path_for_messages(&self.file), subject: None };
        let open = [OpenWork::Undecided { item, why: Obstacle::NoLanguage { why } }];
        terminal::print_open_items(&open);
        if common.json {
            terminal::print_json_with_open_items(json!({}), &open)?;
        }
        Ok(ExitStatus::Undecided)
    }

    /// Reads the words of `--words`, over the letters of `input`. `None` means that the option was
    /// not given, so that all rows are written.
    fn read_words(&self, input: &Document, common: &CommonOptions) -> CliResult<Option<Vec<Word>>> {
        if !self.word_file.is_given() {
            return Ok(None);
        }
        let words_on_the_command_line = &[];
        Ok(Some(self.word_file.read(words_on_the_command_line, input, common)?))
    }

    /// The document to write for what a construction has `built` from `input`. An automaton is
    /// written as it is. A machine is listed as a table, with only the rows that `words` use if
    /// those are given.
    fn document_of(
        &self,
        built: &Built,
        input: &Document,
        words: Option<Vec<Word>>,
        format: Format,
        common: &CommonOptions,
    ) -> CliResult<Document> {
        let _spinner = terminal::spinner().with_message("listing the table");
        if let Some(automaton) = built.automaton() {
            return Ok(automaton.clone().into());
        }
        let tabulation = Tabulation {
            counters: !self.no_counters,
            // In a JFLAP file, each name of a state or a symbol also says what it stands for. The
            // other formats get the short names `s0`, `t0` and so on.
            describes: format == Format::Jflap,
            words,
            // A table is refused if its states times its symbols exceed this limit. With `words`,
            // the limit is on its rows.
            table_size: common.reader.limits.table_size,
        };
        let table = tabulation
            .table(built, input.alphabet())
            .map_err(|error| error.in_file(&self.output))?;
        Ok(table.into())
    }

    /// Reads what the input file holds, for when no construction is named.
    fn read_content(&self, format: Format, common: &CommonOptions) -> CliResult<CaptionedDocument> {
        if !format.is_a_drawing() {
            return Ok(CaptionedDocument::without_caption(self.shell.read(&self.file, common)?));
        }
        let CaptionedDocument { document, caption } = self.read_for_drawing(common)?;
        // If `--kind` names a class of automata, a document outside that class is refused.
        let document = self.shell.require_input_of_kind(document, &self.file)?;
        Ok(CaptionedDocument { document, caption })
    }

    /// Reads the input file with its ε-moves and all its initial states, which a drawing can show.
    /// If the file is a counterexample, the result is its input, with its failure as the caption.
    fn read_for_drawing(&self, common: &CommonOptions) -> CliResult<CaptionedDocument> {
        let reader = Reader {
            kept_extensions: NfaExtensions::ALL,
            // A regular expression becomes an automaton, unless `--kind` asks for expressions.
            keeps_expressions: self.shell.keeps_expressions(),
            ..common.reader
        };
        let text = reader.read_text(&self.file)?;
        let Ok(counterexample) = Counterexample::parse(&text, &reader) else {
            let parsed = options::parse_and_print_notes(&text, &self.file, &reader)?;
            return Ok(CaptionedDocument::without_caption(parsed.document));
        };

        let Case { input, word } = counterexample.case();
        let failure = counterexample.failure();
        let caption = vec![
            format!("{} fails {}", counterexample.construction(), counterexample.property()),
            format!("word: {}", words::show(word, input.alphabet())),
            format!("expected: {}", failure.expected),
            format!("observed: {}", failure.observed),
        ];
        Ok(CaptionedDocument { document: input.clone(), caption })
    }

    /// Writes `content` to the output, with a note on each change that `format` forces on it.
    fn save(&self, content: &CaptionedDocument, format: Format) -> CliResult<()> {
        let export = Export::captioned(&content.document, format, &content.caption)
            .map_err(|error| error.in_file(&self.output))?;
        for note in export.notes() {
            terminal::note(note);
        }
        terminal::save_file(&self.output, |out| export.write(out))
    }
}
