//! `hennie convert`

use std::path::{Path, PathBuf};

use clap::Args;
use hennie::export::{Export, ExportError, Format, Tabulation};
use hennie::format::text::{grouped, visible};
use hennie::{AnySubject, ExitStatus, FormatError, Table};
use serde_json::json;

use super::options::{Common, Subjects, WordFile};
use super::{Result, terminal};

#[derive(Args)]
pub(super) struct Convert {
    /// An automaton, a machine or a counterexample; - is standard input
    file: PathBuf,
    /// The construction whose machine to write. Without it, what FILE holds is written
    #[arg(short, long, value_name = "NAME", value_parser = Subjects, hide_possible_values = true)]
    construction: Option<AnySubject<'static>>,
    /// A .json, .dot or .jff file; - is JSON on standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Leave out Lemma 1's counters: the same moves and verdicts from a far smaller table
    #[arg(long, requires = "construction")]
    no_counters: bool,
    #[command(flatten)]
    list: WordFile,
    /// For table-update: the letter σ, or ⊣ [default: the first letter]
    #[arg(long, requires = "construction", allow_hyphen_values = true)]
    symbol: Option<String>,
}

impl Convert {
    pub fn run(self, common: &Common) -> Result<ExitStatus> {
        let format = Format::of_path(&self.output)?;
        let content = match &self.construction {
            Some(subject) => self.table(subject, common)?.into(),
            None if self.list.is_given() => {
                return Err("--words picks rows of a machine, so it needs --construction".into());
            }
            None => common.input(&self.file)?,
        };
        let export = Export::new(&content, format).map_err(|error| self.refusal(&error))?;
        export.notes().iter().for_each(|note| terminal::note(note));
        terminal::save(&self.output, |out| export.write(out))?;
        if self.output == Path::new("-") {
            return Ok(ExitStatus::Holds);
        }

        let (states, transitions) = (content.states() as u64, content.transitions() as u64);
        let file = self.output.to_string_lossy();
        if common.json {
            let json =
                json!({"version": 1, "file": file, "states": states, "transitions": transitions});
            terminal::json(&json)?;
        } else {
            let [states, transitions] = [states, transitions].map(grouped);
            let file = visible(&file);
            terminal::lines([format!("{file}: {states} states, {transitions} transitions")])?;
        }
        Ok(ExitStatus::Holds)
    }

    fn refusal(&self, cause: &ExportError) -> FormatError {
        FormatError::new(cause).in_file(&self.output)
    }

    fn table(&self, subject: &AnySubject, common: &Common) -> Result<Table> {
        let input = common.input_for(subject, &self.file, self.symbol.as_deref())?;
        let mut tabulation = Tabulation::default();
        (tabulation.counters, tabulation.limits) = (!self.no_counters, common.reader().limits);
        if self.list.is_given() {
            tabulation.words = Some(self.list.read(&[], &input, common)?);
        }
        let _spinner = terminal::progress(None, "").with_message("listing the table");
        let table = tabulation.table(&subject.build(&input)?, input.alphabet());
        Ok(table.map_err(|error| self.refusal(&error))?)
    }
}
