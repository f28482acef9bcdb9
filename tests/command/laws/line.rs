//! Whole command lines, drawn over subjects whose truth is known.

use std::fmt;

use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;

use super::options::{FALSE_CLAIM, OPEN_CLAIM, examples_for, offers};
use crate::support::HANG;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// For a command that puts nothing on trial, such as `accepts`.
    Nobody,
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
    /// Commands that copy an automaton unless it has the letter `b`, as each of the small files
    /// has.
    Hangs,
    Skips,
    Crashes,
    RightAnswer,
    WrongAnswer,
    /// A machine that is right from two letters on, and says so.
    LateAnswer,
    /// A folder with that machine in it.
    Class,
    /// A machine that is held to its own claims, which are true or false.
    KeepsItsClaims,
    BreaksItsClaims,
    /// A command that answers with the weight-reducing machine that it is sent.
    CopiesMachines,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inputs {
    /// The command draws its inputs, or has none.
    Generated,
    /// One file, with the option that it needs to be read. Each has the words that are not one
    /// letter long.
    File(&'static str, &'static str),
    /// A machine with the same words, whose claims are true unless the subject breaks its claims.
    Machine,
    /// A folder with four automata like those, at several depths.
    Folder,
    /// An automaton whose DFA is far too large for a proof.
    Large,
    /// A Mata file whose letters are classes of bits.
    Bits,
    /// A stored case about the subject. It has the automaton of the small files, and a word on
    /// which each wrong subject is wrong.
    Stored,
    /// Some bytes from a fuzzer.
    Artifact,
}

pub const FILES: [Inputs; 4] = [
    Inputs::File("plain.json", ""),
    Inputs::File("commas.jff", "--labels list"),
    Inputs::File("zero.att", "--zero-is-epsilon"),
    Inputs::File("latin.json", "--encoding latin1"),
];

/// What a line may end in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    /// It must not fail.
    Right,
    /// It must not pass, since its subject is wrong on each given input, or on every input there
    /// is.
    Wrong,
    /// It must neither pass nor fail, since its subject answers none of the given inputs.
    Unchecked,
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
    const ALL: [Subject; 20] = {
        use Subject::*;
        [
            Nobody,
            Theorem,
            Lemma,
            Step,
            Refuted,
            Copies,
            Nothing,
            Decides,
            SaysYes,
            Interrupts,
            Hangs,
            Skips,
            Crashes,
            RightAnswer,
            WrongAnswer,
            LateAnswer,
            Class,
            KeepsItsClaims,
            BreaksItsClaims,
            CopiesMachines,
        ]
    };

    pub fn is_a_command(self) -> bool {
        use Subject::*;
        matches!(self, Copies | Nothing | Decides | SaysYes | Interrupts | Hangs | Skips | Crashes)
            || self == CopiesMachines
    }

    /// The commands and the inputs that make sense for it. Drawn options give enough refusals.
    fn settings(self) -> Vec<(&'static str, Inputs)> {
        use Inputs::{Artifact, Bits, Folder, Generated, Large, Machine, Stored};
        use Subject::*;

        let searches = ["verify", "campaign"];
        let on_files = pairs(&["verify", "campaign", "prove"], &FILES);
        let on_a_machine = pairs(&["verify", "campaign", "prove"], &[Machine; 2]);
        let drawn =
            [pairs(&searches, &[Generated; 5]), pairs(&["report"], &[Generated; 2])].concat();
        let stored = pairs(&["replay", "shrink"], &[Stored; 3]);
        let for_all_automata = pairs(&["prove"], &[Generated; 5]);
        let of_a_construction = [
            pairs(&["verify", "campaign", "report"], &[Folder; 2]),
            pairs(&["run", "convert"], &FILES),
            pairs(&["bounds"], &[Generated; 2]),
            on_files.clone(),
            drawn.clone(),
            stored.clone(),
        ]
        .concat();
        match self {
            Nobody => [
                pairs(&["accepts", "convert"], &FILES),
                pairs(&["accepts", "convert"], &[Bits]),
                pairs(&["convert"], &[Machine; 2]),
                pairs(&["generate"], &[Generated; 5]),
                pairs(&["list"], &[Generated]),
            ]
            .concat(),
            Lemma | Step => drawn,
            Theorem => [
                of_a_construction,
                pairs(&["verify", "prove"], &[Bits]),
                pairs(&["triage"], &[Artifact; 2]),
                for_all_automata,
            ]
            .concat(),
            Refuted => [of_a_construction, for_all_automata].concat(),
            Copies | Hangs | Skips | Crashes => of_a_construction,
            Nothing => [on_files, drawn, stored, pairs(&["verify"], &[Large; 2])].concat(),
            Decides | SaysYes => [on_files, drawn].concat(),
            Interrupts => pairs(&searches, &[Folder]),
            RightAnswer | WrongAnswer => [on_files, on_a_machine].concat(),
            LateAnswer => [on_files, stored, pairs(&["run"], &[Generated; 2])].concat(),
            Class => pairs(&["prove"], &[&FILES[..], &[Machine]].concat()),
            KeepsItsClaims | BreaksItsClaims => on_a_machine,
            CopiesMachines => {
                [on_a_machine, drawn, pairs(&["run", "convert"], &[Machine])].concat()
            }
        }
    }

    /// The name under which its cases are stored.
    pub fn name(self) -> &'static str {
        match self {
            Subject::Theorem => "1nfa-wrdhm-long",
            Subject::Lemma => "tape-fold",
            Subject::Step => "powerset-step",
            Subject::Refuted => "1nfa-undirected",
            Subject::LateAnswer | Subject::Class => "the machine",
            Subject::RightAnswer | Subject::WrongAnswer => "the other automaton",
            _ => "command",
        }
    }
}

/// Each of `commands` with each of `inputs`.
fn pairs(commands: &[&'static str], inputs: &[Inputs]) -> Vec<(&'static str, Inputs)> {
    commands.iter().copied().cartesian_product(inputs.iter().copied()).collect()
}

impl Line {
    pub fn new(command: &'static str, subject: Subject, inputs: Inputs) -> Line {
        Line { command, subject, inputs, options: Vec::new() }
    }

    pub fn is_a_search(&self) -> bool {
        matches!(self.command, "verify" | "campaign")
    }

    /// Whether it prints the report of a search.
    pub fn has_a_report(&self) -> bool {
        self.is_a_search() || self.command == "report"
    }

    /// Whether two runs of it must end alike. Timeouts and signals depend on the clock.
    pub fn is_repeatable(&self) -> bool {
        !matches!(self.subject, Subject::Hangs | Subject::Interrupts)
    }

    /// How many automata it is given, in files or in stored cases.
    pub fn files(&self) -> u64 {
        match self.inputs {
            Inputs::Generated | Inputs::Artifact => 0,
            Inputs::File(..) | Inputs::Machine | Inputs::Large | Inputs::Bits | Inputs::Stored => 1,
            Inputs::Folder => 4,
        }
    }

    /// The given file or folder, and the option that reads it.
    pub fn given(&self) -> (&'static str, &'static str) {
        match self.inputs {
            Inputs::Generated => ("", ""),
            Inputs::File(name, option) => (name, option),
            Inputs::Machine if self.subject == Subject::BreaksItsClaims => ("boastful.json", ""),
            Inputs::Machine => ("machine.json", ""),
            Inputs::Folder => ("folder", ""),
            Inputs::Large => ("large.json", ""),
            Inputs::Bits => ("rising-bit.mata", ""),
            Inputs::Stored if self.command == "replay" => ("stored", ""),
            Inputs::Stored => ("stored/below/case.json", ""),
            Inputs::Artifact => ("one_way artifact", ""),
        }
    }

    /// Whether it gives a machine with `--machine`, which goes by that machine's own `agrees_from`.
    pub fn has_a_trusted_machine(&self) -> bool {
        self.subject == Subject::LateAnswer && offers(self.command, "--machine")
    }

    pub fn subject_options(&self) -> String {
        let command = |script: &str| format!("--kind 1nfa --command '{script}'");
        let picky = |action: &str| command(&format!(r#"sh picky.sh {action} \"b\""#));
        match self.subject {
            Subject::Nobody | Subject::KeepsItsClaims | Subject::BreaksItsClaims => String::new(),
            Subject::CopiesMachines => "--kind wrdtm --command cat".into(),
            // A stored case names its own construction.
            Subject::Theorem | Subject::Refuted if self.inputs == Inputs::Stored => String::new(),
            Subject::Theorem => "--construction theorem5".into(),
            Subject::Lemma | Subject::Step | Subject::Refuted => {
                format!("--construction {}", self.subject.name())
            }
            Subject::Copies => command("echo >>starts; python3 operations.py"),
            Subject::Nothing => command("while read -r line\ndo cat nothing.json; done"),
            Subject::Decides => command("python3 operations.py is-empty") + " --operation is-empty",
            Subject::SaysYes => {
                command("while read -r line; do cat yes.json; done") + " --operation is-empty"
            }
            Subject::Interrupts => {
                command(&format!("head -n 1; read -r line && kill -INT $PPID && {HANG}"))
            }
            Subject::Hangs => picky("hang") + " --command-timeout 100ms",
            Subject::Skips => picky("skip"),
            Subject::Crashes => picky("crash"),
            Subject::RightAnswer => format!("--against {}", self.given().0),
            Subject::WrongAnswer => format!("--against wrong-{}", self.given().0),
            Subject::LateAnswer if self.has_a_trusted_machine() => {
                "--machine class/late.json".into()
            }
            Subject::LateAnswer => "--against class/late.json".into(),
            Subject::Class => "--against class".into(),
        }
    }

    /// The lines that must run first. For `report` those are the two shards that it adds up.
    pub fn preparation(&self) -> Vec<String> {
        if self.command != "report" {
            return Vec::new();
        }
        let campaign = Line::new("campaign", self.subject, self.inputs).to_string();
        let shard = |index| {
            let in_its_folder = campaign.replacen("night", &format!("shards/{index}"), 1);
            format!("{in_its_folder} --shard {index}/2")
        };
        vec![shard(0), shard(1)]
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
        let on_files = |truth| if self.files() > 0 { truth } else { Truth::Unknown };
        match (self.subject, self.command) {
            (Hangs | Skips, _) if self.files() > 0 => Truth::Unchecked,
            _ if self.claims(FALSE_CLAIM) => Truth::Wrong,
            (Crashes, _) => on_files(Truth::Wrong),
            // These commands never ask the oracle.
            (_, "run" | "convert") => Truth::Right,
            (Refuted, "replay") if !self.has("--strict") => Truth::Right,
            // A stored case says what its operation is, whatever the options say.
            (Theorem | Copies, "replay" | "shrink") => Truth::Right,
            _ => match self.is_wrong_on_the_files() {
                Some(true) => on_files(Truth::Wrong),
                Some(false) if !self.claims(OPEN_CLAIM) => Truth::Right,
                _ => Truth::Unknown,
            },
        }
    }

    /// `Some(false)` means that the subject is right on every input, and `None` that nothing is
    /// known.
    fn is_wrong_on_the_files(&self) -> Option<bool> {
        use Subject::*;
        let operation = self.value("--operation");
        let kind = self.value("--kind");
        let draws_machines =
            self.files() == 0 && (kind.as_deref() == Some("wrdtm") || self.subject == Lemma);
        let may_loop =
            self.has("--epsilon-moves") || kind.as_deref() == Some("2dfa") || draws_machines;
        match (self.subject, operation.as_deref()) {
            (Refuted | Nothing | SaysYes | WrongAnswer | Class | BreaksItsClaims, _) => Some(true),
            (LateAnswer, _) if !self.has_a_trusted_machine() => Some(true),
            (_, Some("complement")) => Some(true),
            // No file holds a DFA.
            _ if self.claims("deterministic") || self.claims("minimal") => Some(true),
            _ if self.claims("halting") && may_loop => None,
            // The fold reduces weight only if the machine that it folds does.
            (Lemma, _) if self.claims("weight-reducing") => None,
            (Decides, Some("is-universal")) => Some(true),
            // These commands give their input back, which is right only for the identity.
            (Interrupts | Hangs | Skips | CopiesMachines, Some(_)) => None,
            _ => Some(false),
        }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let options = self.options.iter().map(String::as_str);
        if self.command == "report" {
            return write!(f, "{}", ["report shards"].into_iter().chain(options).join(" "));
        }
        let folder = if self.command == "campaign" { "night" } else { "" };
        // Each command gets what it needs beside its input, and what keeps it quick.
        let usual = match self.command {
            "verify" | "campaign" => "--automata 6 --seed 1 --jobs 1 --attempts 20",
            "bounds" => "--max-states 2 --attempts 20",
            "prove" if self.inputs == Inputs::Generated => "--states 2",
            "shrink" => "--attempts 20",
            "generate" => "--count 3 --seed 1",
            "accepts" if self.inputs == Inputs::Bits => "{}",
            // Theorem 5 promises nothing on fewer letters than its automaton has states.
            "accepts" | "run" => "aba",
            "convert" if self.subject == Subject::Nobody => "--output table.json",
            "convert" => "--output table.json --no-counters",
            _ => "",
        };
        let ((given, reading), subject) = (self.given(), self.subject_options());
        let parts =
            [self.command, folder, given, reading, usual, &subject].into_iter().chain(options);
        write!(f, "{}", parts.filter(|part| !part.is_empty()).join(" "))
    }
}

impl fmt::Debug for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for earlier in self.preparation() {
            write!(f, "hennie {earlier}; ")?;
        }
        write!(f, "hennie {self}")
    }
}

/// Each command that some line has.
pub fn commands() -> impl Iterator<Item = &'static str> {
    Subject::ALL.into_iter().flat_map(Subject::settings).map(|(command, _)| command).unique()
}

pub fn lines() -> impl Strategy<Value = Line> {
    let setting = |subject: Subject| (Just(subject), select(subject.settings()));
    select(&Subject::ALL[..]).prop_flat_map(setting).prop_flat_map(
        |(subject, (command, inputs))| {
            let options = prop::collection::vec(select(examples_for(command)), 0..=3);
            (options, prop::bool::weighted(0.3)).prop_map(move |(mut options, is_strict)| {
                if is_strict && offers(command, "--strict") {
                    options.push("--strict".to_owned());
                }
                if subject == Subject::Interrupts {
                    // With two workers, one's interrupt would race with the other's answer.
                    options.retain(|option| !option.starts_with("--jobs"));
                }
                Line { command, subject, inputs, options }
            })
        },
    )
}
