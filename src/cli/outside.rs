//! The options that name a construction which is not built in.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use hennie::{AnySubject, Command, Construction, Counterexample, FormatError, GivenMachine, Kind};

use super::options::{self, Common};
use super::{Result, terminal};

#[derive(Args, Default)]
pub(super) struct Outside {
    /// Check this shell command: it reads one automaton to a line, and answers each with one machine
    #[arg(long, value_name = "CMD")]
    pub command: Option<String>,
    /// The automata to draw; needed with --command
    #[arg(long, value_parser = options::kinds())]
    pub kind: Option<Kind>,
    /// How long the command may take over one automaton
    #[arg(long, value_name = "TIME", value_parser = options::duration, default_value = "10s")]
    command_timeout: Duration,
    /// Compare the machine in this file with the automaton
    #[arg(long, value_name = "FILE", conflicts_with = "command")]
    pub against: Option<PathBuf>,
}

impl Outside {
    /// The construction that the options name, if any.
    pub fn construction(&self, common: &Common) -> Result<Option<Box<dyn Construction>>> {
        if let Some(path) = &self.against {
            return Ok(Some(Box::new(GivenMachine::new(common.table(path)?))));
        }
        let Some(line) = &self.command else { return Ok(None) };
        let command = Command::new(line, self.kind.unwrap_or(Kind::TwoWay))
            .timeout(self.command_timeout)
            .reader(common.reader())
            .interrupted_by(terminal::interrupted());
        Ok(Some(Box::new(command)))
    }

    /// The shell command that shows `counterexample` again. It names only what the user gave just
    /// now, and never a command that a file holds.
    pub fn repeat(&self, counterexample: &Counterexample) -> String {
        let name = counterexample.construction();
        let option = if hennie::subject(name).is_ok() {
            String::new()
        } else if name == GivenMachine::NAME {
            let file = self.against.as_deref().and_then(Path::to_str);
            format!(" --against={}", file.map_or("FILE".to_owned(), quote))
        } else {
            format!(" --command {}", self.command.as_deref().map_or("CMD".to_owned(), quote))
        };
        let replay = format!("hennie replay --strict{option}");
        match counterexample.file().and_then(Path::to_str) {
            Some(file) if file.starts_with('-') => format!("{replay} -- {}", quote(file)),
            Some(file) => format!("{replay} {}", quote(file)),
            None => format!("printf %s {} | {replay} -", quote(&counterexample.to_json())),
        }
    }
}

fn quote(text: &str) -> String {
    shlex::try_quote(text).map_or_else(|_| "…".to_owned(), String::from)
}

/// The subject that `counterexample` names: a built-in one, or else the user's own `outside`.
pub(super) fn subject_of<'a>(
    counterexample: &Counterexample,
    outside: Option<&'a dyn Construction>,
) -> std::result::Result<AnySubject<'a>, FormatError> {
    hennie::subject(counterexample.construction()).or_else(|unknown| {
        let hint = "For an outside construction, give --command or --against";
        outside.map(AnySubject::from).ok_or_else(|| FormatError::new(format!("{unknown} {hint}")))
    })
}
