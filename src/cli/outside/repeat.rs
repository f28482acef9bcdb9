//! The *repeat command* of a counterexample: a line of shell that shows its failure again.
//!
//! The line is a call of `hennie replay --strict`. Without that flag, the failure of a construction
//! that is known to be wrong is expected, and does not make the call fail. A stored counterexample
//! cannot run a construction of the user's own by itself, so for one of those the line also has
//! `--command`, which names the user's program, or `--against`, which names a *candidate file* with
//! one fixed machine or automaton. Neither can run a construction that was written in Rust, so its
//! counterexample does not [keep](Counterexample::set_repeat_command) such a line.

use std::path::Path;

use super::outside_options::OutsideOptions;
use crate::cli::command_line::quote;
use crate::cli::options::CommonOptions;
use crate::counterexample::Counterexample;
use crate::subjects::CandidateAnswer;

impl OutsideOptions {
    /// The shell command that shows `counterexample` again.
    ///
    /// It names only a program or a candidate file that the user gave on this command line, and
    /// never a command that is recorded in a counterexample or a campaign. Where the user gave
    /// none, it has the placeholder `CMD` or `FILE`.
    pub fn repeat_command(
        &self,
        counterexample: &Counterexample,
        common: &CommonOptions,
    ) -> String {
        let mut arguments = vec!["hennie replay --strict".to_owned()];
        // The replay needs this command's options for reading files, including any limit on size
        // that the user raised.
        arguments.extend(common.reading_flags());
        // A counterexample to a file of `--against` does not store that file's path. Its
        // construction has one of the fixed `NAMES`, such as "the other automaton".
        if CandidateAnswer::NAMES.contains(&counterexample.construction()) {
            let file = self.against.first().and_then(|file| file.to_str());
            arguments.push(format!("--against={}", file.map_or("FILE".to_owned(), quote)));
        } else if counterexample.built_in().is_none() {
            // These flags are `--command` and the options that go with it, such as its timeout.
            arguments.extend(self.shell.to_flags());
        }
        let replay = arguments.join(" ");

        match counterexample.file().and_then(Path::to_str) {
            // Without `--`, this file's name would be taken for an option.
            Some(file) if file.starts_with('-') => format!("{replay} -- {}", quote(file)),
            Some(file) => format!("{replay} {}", quote(file)),
            // With no file to name, the counterexample's JSON is piped in.
            None => format!("printf %s {} | {replay} -", quote(&counterexample.to_json())),
        }
    }
}
