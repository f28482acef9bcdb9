//! The words that the user gives to `accepts`, `run` and `convert`, on the command line or in the
//! file of `--words`.

use std::path::PathBuf;

use clap::Args;

use super::common::CommonOptions;
use crate::cli::result::CliResult;
use crate::cli::terminal;
use crate::format::path_for_messages;
use crate::format::words::WordReader;
use crate::model::{Document, Word};

// The option `--words`. Words on the command line are positional arguments of each subcommand.
#[derive(Args)]
pub(crate) struct WordFileOption {
    /// Read words from a file, one to a line; an empty line is the empty word
    #[arg(long, value_name = "FILE")]
    pub words: Option<PathBuf>,
}

impl WordFileOption {
    pub fn is_given(&self) -> bool {
        self.words.is_some()
    }

    /// Parses the words in `arguments`, and then those in the file. Their letters are those of
    /// `input`, which is the automaton or the machine that the words are for.
    ///
    /// # Errors
    /// If there is neither an argument nor a file, or a word or the file cannot be read.
    pub fn read(
        &self,
        arguments: &[String],
        input: &Document,
        common: &CommonOptions,
    ) -> CliResult<Vec<Word>> {
        if arguments.is_empty() && !self.is_given() {
            return Err(
                "no words were given: list them, with \"\" for the empty word, or use --words FILE"
                    .into(),
            );
        }

        let word_reader = WordReader::new(input, common.reader.limits);
        let mut words = Vec::new();
        for (number, text) in (1..).zip(arguments) {
            let word =
                word_reader.parse_word(text).map_err(|error| error.at(format!("word {number}")))?;
            words.push(word);
        }

        if let Some(path) = &self.words {
            let text = common.reader.read_text(path)?;
            let from_file = word_reader.parse_lines(&text).map_err(|error| error.in_file(path))?;
            // An empty line after the last word is easily typed by accident. An empty line that is
            // the file's only line follows no word, and gets no note.
            if from_file.len() > 1 && from_file.last().is_some_and(Word::is_empty) {
                let file = path_for_messages(path);
                terminal::note(&format!(
                    "{file}: it ends in an empty line, which is the empty word"
                ));
            }
            words.extend(from_file);
        }
        Ok(words)
    }
}
