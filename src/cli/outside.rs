//! The options that name a construction which is not built in.

use std::collections::HashSet;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use hennie::format::file_name;
use hennie::{
    AnySubject, Automaton, Candidate, Command, Construction, Counterexample, Document, FormatError,
    Kind,
};
use itertools::Itertools;

use super::options::{self, Common};
use super::{Result, terminal};

#[derive(Args, Default)]
pub(super) struct Outside {
    #[command(flatten)]
    pub shell: Shell,
    /// Compare the machine or the automaton in this file with the given automaton
    #[arg(long, value_name = "FILE", conflicts_with = "command")]
    pub against: Option<PathBuf>,
}

/// `--command`, which may stand wherever `--construction` may.
#[derive(Args, Default)]
pub(super) struct Shell {
    /// Use this shell command as the construction: it reads one automaton to a line, and answers each with a machine or an automaton
    #[arg(long, value_name = "CMD")]
    pub command: Option<String>,
    /// The automata to draw; needed with --command wherever automata are drawn
    #[arg(long, value_parser = options::kinds())]
    pub kind: Option<Kind>,
    /// How long the command may take over one automaton
    #[arg(long, value_name = "TIME", value_parser = options::duration, default_value = "10s")]
    command_timeout: Duration,
}

impl Shell {
    pub fn construction(&self, common: &Common) -> Option<Command> {
        let command = Command::new(self.command.as_ref()?, self.kind.unwrap_or(Kind::TwoWay));
        Some(command.timeout(self.command_timeout).reader(common.reader()))
    }

    /// For a subcommand that draws automata.
    pub fn check_kind(&self) -> Result<()> {
        if self.command.is_some() && self.kind.is_none() {
            return Err("--command needs --kind: 1nfa, 2nfa, unary-2nfa or dfa".into());
        }
        Ok(())
    }
}

pub(super) fn as_subject(command: &Command) -> AnySubject<'_> {
    AnySubject::from(command as &dyn Construction)
}

/// The user's own construction.
pub(super) enum Own {
    Command(Box<Command>),
    /// With its file.
    Candidate(Candidate, PathBuf),
}

impl Own {
    /// `automaton`, which is in `file`, with every letter that it is to be compared on.
    pub fn widen(&self, automaton: &Automaton, file: &Path) -> Automaton {
        let Own::Candidate(candidate, own_file) = self else { return automaton.clone() };
        let wide = candidate.widen(automaton);
        for (alphabet, file) in [
            (automaton.alphabet(), file),
            (candidate.alphabet().unwrap_or(wide.alphabet()), own_file),
        ] {
            if let Some(letters) = letters_beyond(wide.alphabet(), alphabet) {
                let file = file_name(file);
                terminal::note(&format!(
                    "{file} lacks {letters}, so it rejects every word that has one"
                ));
            }
        }
        wide
    }
}

impl Deref for Own {
    type Target = dyn Construction;

    fn deref(&self) -> &Self::Target {
        match self {
            Own::Command(command) => &**command,
            Own::Candidate(candidate, _) => candidate,
        }
    }
}

/// The first few letters of `all` that are not in `some`, in words.
pub(super) fn letters_beyond(all: &[String], some: &[String]) -> Option<String> {
    let some: HashSet<_> = some.iter().collect();
    let beyond = all.iter().filter(|name| !some.contains(name)).collect_vec();
    let names = beyond.iter().take(5).map(|name| format!("{name:?}")).join(", ");
    match beyond.len() {
        0 => None,
        1 => Some(format!("the letter {names}")),
        2..=5 => Some(format!("the letters {names}")),
        count => Some(format!("the letters {names} and {} more", count - 5)),
    }
}

impl Outside {
    /// The construction that the options name, if any.
    pub fn construction(&self, common: &Common) -> Result<Option<Own>> {
        if let Some(path) = &self.against {
            let candidate = match common.input(path)? {
                Document::Machine(table) => table.into(),
                other => other.into_automaton().map_err(|error| error.in_file(path))?.into(),
            };
            return Ok(Some(Own::Candidate(candidate, path.clone())));
        }
        Ok(self.shell.construction(common).map(Box::new).map(Own::Command))
    }

    /// The shell command that shows `counterexample` again. It names only what the user gave just
    /// now, and never a command that a file holds.
    pub fn repeat(&self, counterexample: &Counterexample) -> String {
        let name = counterexample.construction();
        let option = if hennie::subject(name).is_ok() {
            String::new()
        } else if Candidate::NAMES.contains(&name) {
            let file = self.against.as_deref().and_then(Path::to_str);
            format!(" --against={}", file.map_or("FILE".to_owned(), quote))
        } else {
            let kind = self.shell.kind.map(|kind| format!(" --kind {kind}")).unwrap_or_default();
            format!(
                "{kind} --command {}",
                self.shell.command.as_deref().map_or("CMD".to_owned(), quote)
            )
        };
        let replay = format!("hennie replay --strict{option}");
        match counterexample.file().and_then(Path::to_str) {
            Some(file) if file.starts_with('-') => format!("{replay} -- {}", quote(file)),
            Some(file) => format!("{replay} {}", quote(file)),
            None => format!("printf %s {} | {replay} -", quote(&counterexample.to_json())),
        }
    }
}

pub(super) fn quote(text: &str) -> String {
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
