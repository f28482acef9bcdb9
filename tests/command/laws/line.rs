//! Whole command lines, drawn over subjects whose truth is known.

use std::fmt;

use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;

use super::options::{FALSE_CLAIM, OPEN_CLAIM, examples_for};
use crate::support::HANG;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Theorem,
    Lemma,
    Step,
    /// A construction that is wrong on each of the small files.
    Refuted,
    /// A command that answers with its automaton, or with the union of two.
    Copies,
    /// A command on two lines, which always answers the empty language.
    Nothing,
    /// Commands that say whether a language is empty: rightly, and always yes.
    Decides,
    SaysYes,
    /// A command that copies one automaton, and interrupts hennie when it is sent another.
    Interrupts,
    RightAnswer,
    WrongAnswer,
    /// A machine that is right from two letters on, and says so.
    LateAnswer,
    /// A folder with that machine in it.
    Class,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inputs {
    Generated,
    /// One file, with the option that it needs to be read. Each has the words that are not one letter long.
    File(&'static str, &'static str),
    /// A folder of four such files.
    Folder,
    /// An automaton whose DFA is far too large for a proof.
    Large,
}

pub const FILES: [Inputs; 4] = [
    Inputs::File("plain.json", ""),
    Inputs::File("commas.jff", "--labels list"),
    Inputs::File("zero.att", "--zero-is-epsilon"),
    Inputs::File("latin.json", "--encoding latin1"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    Right,
    /// It is wrong on each given input, or else on every input there is.
    Wrong,
    Unknown,
}

#[derive(Clone)]
pub struct Line {
    pub command: &'static str,
    pub subject: Subject,
    pub inputs: Inputs,
    pub options: Vec<String>,
}

impl Subject {
    const ALL: [Subject; 13] = {
        use Subject::*;
        [
            Theorem,
            Lemma,
            Step,
            Refuted,
            Copies,
            Nothing,
            Decides,
            SaysYes,
            Interrupts,
            RightAnswer,
            WrongAnswer,
            LateAnswer,
            Class,
        ]
    };

    pub fn is_a_command(self) -> bool {
        use Subject::*;
        matches!(self, Copies | Nothing | Decides | SaysYes | Interrupts)
    }

    /// The commands and the inputs that make sense for it. Drawn options give enough refusals.
    fn settings(self) -> Vec<(&'static str, Inputs)> {
        use Subject::*;
        let all = |commands: &[&'static str], inputs: &[Inputs]| {
            commands.iter().copied().cartesian_product(inputs.iter().copied()).collect_vec()
        };
        let searches = ["verify", "campaign"];
        let on_files = all(&["verify", "campaign", "prove"], &FILES);
        let generated = all(&searches, &[Inputs::Generated; 6]);
        let others = [all(&searches, &[Inputs::Folder]), all(&["bounds"], &[Inputs::Generated])];
        match self {
            Lemma | Step => generated,
            Theorem | Refuted | Copies => [on_files, generated, others.concat()].concat(),
            Nothing => [on_files, generated, all(&["verify"], &[Inputs::Large; 2])].concat(),
            Decides | SaysYes => [on_files, generated].concat(),
            Interrupts => all(&searches, &[Inputs::Folder]),
            RightAnswer | WrongAnswer | LateAnswer => on_files,
            Class => all(&["prove"], &FILES),
        }
    }
}

impl Line {
    pub fn new(command: &'static str, subject: Subject, inputs: Inputs) -> Line {
        Line { command, subject, inputs, options: Vec::new() }
    }

    pub fn is_a_search(&self) -> bool {
        matches!(self.command, "verify" | "campaign")
    }

    pub fn files(&self) -> u64 {
        match self.inputs {
            Inputs::Generated => 0,
            Inputs::File(..) | Inputs::Large => 1,
            Inputs::Folder => 4,
        }
    }

    /// The given file or folder, and the option that reads it.
    pub fn given(&self) -> (&'static str, &'static str) {
        match self.inputs {
            Inputs::Generated => ("", ""),
            Inputs::File(name, option) => (name, option),
            Inputs::Folder => ("folder", ""),
            Inputs::Large => ("large.json", ""),
        }
    }

    pub fn subject_options(&self) -> String {
        let against = if self.command == "prove" { "--machine" } else { "--against" };
        let command = |script: &str| format!("--kind 1nfa --command '{script}'");
        match self.subject {
            Subject::Theorem => "--construction theorem5".into(),
            Subject::Lemma => "--construction tape-fold".into(),
            Subject::Step => "--construction powerset-step".into(),
            Subject::Refuted => "--construction 1nfa-undirected".into(),
            Subject::Copies => command("python3 operations.py"),
            Subject::Nothing => command("while read -r line\ndo cat nothing.json; done"),
            Subject::Decides => command("python3 operations.py is-empty") + " --operation is-empty",
            Subject::SaysYes => {
                command("while read -r line; do cat yes.json; done") + " --operation is-empty"
            }
            Subject::Interrupts => {
                command(&format!("head -n 1; read -r line && kill -INT $PPID && {HANG}"))
            }
            Subject::RightAnswer => format!("--against {}", self.given().0),
            Subject::WrongAnswer => format!("--against wrong-{}", self.given().0),
            Subject::LateAnswer => format!("{against} class/late.json"),
            Subject::Class => "--against class".into(),
        }
    }

    /// The same line with more options, which override the earlier ones.
    pub fn with(&self, options: &str) -> Line {
        Line { options: [&self.options[..], &[options.to_owned()]].concat(), ..self.clone() }
    }

    /// The same line without the drawn options that mention one of these.
    pub fn without(&self, names: &[&str]) -> Line {
        let mut line = self.clone();
        line.options.retain(|text| !text.split(' ').any(|word| names.contains(&word)));
        line
    }

    pub fn as_command(&self, command: &'static str) -> Line {
        Line { command, ..self.clone() }
    }

    fn arguments(&self) -> Vec<String> {
        shlex::split(&self.to_string()).unwrap()
    }

    pub fn has(&self, option: &str) -> bool {
        self.arguments().iter().any(|argument| argument == option)
    }

    pub fn values(&self, option: &str) -> Vec<String> {
        let pairs = self.arguments().into_iter().tuple_windows();
        pairs.filter(|(name, _)| name == option).map(|(_, value)| value).collect()
    }

    /// The value that counts, which is the last.
    pub fn value(&self, option: &str) -> Option<String> {
        self.values(option).pop()
    }

    pub fn number(&self, option: &str) -> Option<u64> {
        self.value(option)?.parse().ok()
    }

    pub fn claims(&self, claim: &str) -> bool {
        self.values("--claim").iter().any(|value| value == claim)
    }

    pub fn truth(&self) -> Truth {
        use Subject::*;
        let operation = self.value("--operation");
        let may_loop =
            self.has("--epsilon-moves") || self.value("--kind").is_some_and(|kind| kind == "2dfa");
        let is_wrong = match (self.subject, operation.as_deref()) {
            _ if self.claims(FALSE_CLAIM) => return Truth::Wrong,
            (Refuted | Nothing | SaysYes | WrongAnswer | Class, _) | (_, Some("complement")) => {
                true
            }
            // No file holds a DFA.
            _ if self.claims("deterministic") || self.claims("minimal") => true,
            _ if self.claims("halting") && may_loop => return Truth::Unknown,
            (Decides, Some("is-universal")) => true,
            (Interrupts, Some(_)) => return Truth::Unknown,
            _ => false,
        };
        match is_wrong {
            true if self.files() > 0 => Truth::Wrong,
            false if !self.claims(OPEN_CLAIM) => Truth::Right,
            _ => Truth::Unknown,
        }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (folder, quickly) = match self.command {
            "verify" => ("", "--automata 6 --seed 1 --jobs 1 --attempts 20"),
            "campaign" => ("night", "--automata 6 --seed 1 --jobs 1 --attempts 20"),
            "bounds" => ("", "--max-states 2"),
            _ => ("", ""),
        };
        let ((given, reading), subject) = (self.given(), self.subject_options());
        let parts = [self.command, folder, given, reading, quickly, &subject];
        let parts = parts.into_iter().chain(self.options.iter().map(String::as_str));
        write!(f, "{}", parts.filter(|part| !part.is_empty()).join(" "))
    }
}

impl fmt::Debug for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "hennie {self}")
    }
}

pub fn lines() -> impl Strategy<Value = Line> {
    let setting = |subject: Subject| (Just(subject), select(subject.settings()));
    select(&Subject::ALL[..]).prop_flat_map(setting).prop_flat_map(
        |(subject, (command, inputs))| {
            let options = prop::collection::vec(select(examples_for(command)), 0..=3);
            (options, any::<bool>()).prop_map(move |(mut options, is_strict)| {
                let can_be_strict = matches!(command, "verify" | "campaign");
                options.extend((is_strict && can_be_strict).then(|| "--strict".to_owned()));
                if subject == Subject::Interrupts {
                    // With two workers, one's interrupt would race with the other's answer.
                    options.retain(|option| !option.starts_with("--jobs"));
                }
                Line { command, subject, inputs, options }
            })
        },
    )
}
