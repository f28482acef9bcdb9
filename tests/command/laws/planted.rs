//! Requests in which all is right but for one planted item, which may stand anywhere.

use std::os::unix::fs::symlink;

use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use serde_json::{Value, json};

use super::options::{FALSE_CLAIM, offers};
use super::run::{stored_case, write_shared_files};
use crate::support::Desk;

/// Where the items of a request are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Automata for `verify` or `campaign`, each named on the command line.
    NamedFiles(&'static str),
    /// Automata for one of those commands, in a folder.
    Folder(&'static str),
    /// Answers that `prove` grades.
    Answers,
    /// Stored cases that `replay` is given.
    Replayed,
    /// Stored cases in the archive of `verify` or `campaign`.
    Archive(&'static str),
    /// Stored cases in the folder of a campaign that is reported.
    ReportedFolder,
    /// The shards of a campaign that is reported.
    Shards,
    Constructions,
    /// Claims, for `verify`, `prove` or `bounds`.
    Claims(&'static str),
    /// Words for `run`.
    Words,
}

/// What is wrong with the planted item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The command is `picky.sh` with this action, which it takes on the planted input.
    Command(&'static str),
    Torn,
    Empty,
    /// The file is a link to nothing.
    Dangling,
    /// The answer, the construction or the claim is false.
    False,
    /// The answer is a machine that claims to agree only on long words.
    Excused,
    /// The case is about an outside construction that is not given.
    NeedsACommand,
    /// The shard is not there.
    Missing,
    /// The shard is one half of the shard that should be there.
    Halved,
    /// The shard had no time.
    OutOfTime,
    /// The shard was asked for fewer inputs than the others.
    FewerInputs,
    /// The shard lacks one of the subjects.
    FewerSubjects,
    /// The word takes more steps than are allowed.
    TooLong,
}

#[derive(Clone, Debug)]
pub struct Request {
    pub place: Place,
    pub flaw: Flaw,
    /// For each item, how many folders deep its file is.
    pub depths: Vec<usize>,
    /// Which of the items is the planted one.
    pub position: usize,
    /// Options that must make no difference.
    pub options: Vec<&'static str>,
}

impl Place {
    const ALL: [Place; 15] = [
        Place::NamedFiles("verify"),
        Place::NamedFiles("campaign"),
        Place::Folder("verify"),
        Place::Folder("campaign"),
        Place::Answers,
        Place::Replayed,
        Place::Archive("verify"),
        Place::Archive("campaign"),
        Place::ReportedFolder,
        Place::Shards,
        Place::Constructions,
        Place::Claims("verify"),
        Place::Claims("prove"),
        Place::Claims("bounds"),
        Place::Words,
    ];

    pub fn command(self) -> &'static str {
        match self {
            Place::NamedFiles(command)
            | Place::Folder(command)
            | Place::Archive(command)
            | Place::Claims(command) => command,
            Place::Answers => "prove",
            Place::Replayed => "replay",
            Place::ReportedFolder | Place::Shards => "report",
            Place::Constructions => "verify",
            Place::Words => "run",
        }
    }

    fn flaws(self) -> Vec<Flaw> {
        use Flaw::*;
        let of_a_file = vec![Torn, Empty, Dangling];
        let of_the_command = ["hang", "skip", "crash", "err"].map(Command).to_vec();
        match self {
            Place::NamedFiles(_) | Place::Folder(_) | Place::Archive(_) | Place::Replayed => {
                [of_a_file, of_the_command].concat()
            }
            Place::Answers => [of_a_file, vec![False, Excused]].concat(),
            Place::ReportedFolder => [of_a_file, vec![False, NeedsACommand]].concat(),
            Place::Shards => vec![Missing, Halved, Torn, OutOfTime, FewerInputs, FewerSubjects],
            Place::Constructions | Place::Claims(_) => vec![False],
            Place::Words => vec![TooLong],
        }
    }
}

/// The name of a state that only the planted automaton has.
const MARK: &str = "planted";

impl Request {
    /// Sets up a fresh folder, and gives the line to run there. Without `is_planted`, the item at
    /// the planted one's position is as right as the others.
    pub fn set_up(&self, is_planted: bool) -> (Desk, String) {
        let desk = Desk::new();
        write_shared_files(&desk);
        let flaw_at = |index: usize| (is_planted && index == self.position).then_some(self.flaw);
        let items =
            (0..self.depths.len()).map(|index| self.write_item(&desk, index, flaw_at(index)));
        let items = items.collect_vec().join(" ");

        let search = |command: &str| {
            let folder = if command == "campaign" { "night" } else { "" };
            format!(
                "{command} {folder} --automata 4 --attempts 5 {}",
                self.picky_command(is_planted)
            )
        };
        let line = match self.place {
            Place::NamedFiles(command) => format!("{} {items}", search(command)),
            Place::Folder(command) => format!("{} items", search(command)),
            Place::Archive(command) => format!("{} --archive items", search(command)),
            Place::Answers => "prove plain.json --against items".to_owned(),
            Place::Replayed => format!("replay items {}", self.picky_command(is_planted)),
            Place::ReportedFolder => "report night".to_owned(),
            Place::Shards => format!("report {items}"),
            Place::Constructions => format!("verify plain.json --attempts 5 {items}"),
            Place::Claims("bounds") => {
                format!("bounds -c theorem5 --max-states 2 --attempts 5 {items}")
            }
            Place::Claims(command) => format!("{command} plain.json -c theorem5 {items}"),
            Place::Words => {
                format!("run --machine even-length-machine.json --max-steps 20 {items}")
            }
        };
        (desk, format!("{line} {}", self.options.join(" ")))
    }

    /// A command that is right on every input but the planted one.
    fn picky_command(&self, is_planted: bool) -> String {
        let action = if let Flaw::Command(action) = self.flaw { action } else { "err" };
        // Only a command that does hang gets a timeout, so that no pass depends on the clock.
        let timeout = if is_planted && action == "hang" { "--command-timeout 100ms" } else { "" };
        format!("--kind 1nfa --command 'sh picky.sh {action} {MARK}' {timeout}")
    }

    /// Makes item number `index`, and gives the arguments that name it.
    fn write_item(&self, desk: &Desk, index: usize, flaw: Option<Flaw>) -> String {
        let below = "below/".repeat(self.depths[index]);
        let plain = desk.read("plain.json");
        // The initial state of that automaton is called é.
        let automaton = if flaw.is_some() { plain.replace('é', MARK) } else { plain };
        let file = format!("items/{below}{index}.json");
        match self.place {
            Place::NamedFiles(_) | Place::Folder(_) => write_file(desk, &file, &automaton, flaw),
            Place::Answers => {
                let answer = match flaw {
                    Some(Flaw::False) => desk.read("wrong-plain.json"),
                    Some(Flaw::Excused) => desk.read("class/late.json"),
                    _ => automaton,
                };
                write_file(desk, &file, &answer, flaw)
            }
            Place::Replayed | Place::Archive(_) => {
                let case = stored_case("command", &automaton, &vec!["a"; index + 2]);
                write_file(desk, &file, &case.to_string(), flaw)
            }
            Place::ReportedFolder => {
                if index == 0 {
                    desk.run("campaign night -c theorem5 --automata 2").ends_with(0);
                }
                let case = case_for_a_campaign(&automaton, index, flaw).to_string();
                write_file(desk, &format!("night/counterexamples/{below}{index}.json"), &case, flaw)
            }
            Place::Shards => run_shard(desk, index, self.depths.len(), flaw),
            Place::Constructions if flaw.is_some() => "-c 1nfa-undirected".to_owned(),
            Place::Constructions => format!("-c {}", ["theorem5", "powerset-step"][index % 2]),
            Place::Claims(_) if flaw.is_some() => format!("--claim '{FALSE_CLAIM}'"),
            Place::Claims(_) => format!("--claim 'symbols <= {}'", 1000 + index),
            Place::Words => "a".repeat(if flaw.is_some() { 100 } else { index + 1 }),
        }
    }
}

/// Writes `content` to `file`, unless `flaw` is one of the file itself. Gives the file's name.
fn write_file(desk: &Desk, file: &str, content: &str, flaw: Option<Flaw>) -> String {
    match flaw {
        Some(Flaw::Torn) => desk.write(file, &content.as_bytes()[..content.len() / 2]),
        Some(Flaw::Empty | Flaw::Dangling) => desk.write(file, ""),
        _ => desk.write(file, content),
    };
    if flaw == Some(Flaw::Dangling) {
        std::fs::remove_file(desk.path(file)).unwrap();
        symlink("nowhere", desk.path(file)).unwrap();
    }
    file.to_owned()
}

/// A case that Theorem 5 passes, unless `flaw` says otherwise.
fn case_for_a_campaign(automaton: &str, index: usize, flaw: Option<Flaw>) -> Value {
    let name = if flaw == Some(Flaw::NeedsACommand) { "command" } else { "1nfa-wrdhm-long" };
    let mut case = stored_case(name, automaton, &vec!["a"; index + 2]);
    if flaw == Some(Flaw::False) {
        case["property"] = json!("size");
        case["claim"] = json!(FALSE_CLAIM);
    }
    case
}

/// Runs shard `index` of `count`, and gives its folder.
fn run_shard(desk: &Desk, index: usize, count: usize, flaw: Option<Flaw>) -> String {
    let folder = format!("shard-{index}");
    let change = match flaw {
        Some(Flaw::Missing) => return String::new(),
        Some(Flaw::Halved) => &format!("--shard {index}/{}", 2 * count),
        Some(Flaw::OutOfTime) => "--time 0s",
        Some(Flaw::FewerInputs) => "--automata 4",
        _ => "",
    };
    let second = if flaw == Some(Flaw::FewerSubjects) { "" } else { "-c powerset-step" };
    let options = format!("-c tape-fold {second} --automata 12 --max-states 2 --seed 1");
    let output = desk.run(&format!("campaign {folder} {options} --shard {index}/{count} {change}"));
    assert!(matches!(output.status, 0 | 3), "{}", output.stderr);
    if flaw == Some(Flaw::Torn) {
        let file = format!("{folder}/campaign.json");
        write_file(desk, &file, &desk.read(&file), flaw);
    }
    folder
}

pub fn requests() -> impl Strategy<Value = Request> {
    const HARMLESS: [&str; 7] = [
        "--quiet",
        "--jobs 2",
        "--fail-fast",
        "--details",
        "--seed 2",
        "--every-step",
        "--all-words",
    ];
    let depths = prop::collection::vec(0..=3_usize, 2..=4);
    (select(&Place::ALL[..]), depths).prop_flat_map(|(place, depths)| {
        let mut offered = HARMLESS.to_vec();
        offered.retain(|option| offers(place.command(), option.split(' ').next().unwrap()));
        if place.command() == "prove" {
            // `prove` has workers only with `--states`, and refuses the option beside a file.
            offered.retain(|option| !option.starts_with("--jobs"));
        }
        let options = subsequence(offered.clone(), 0..=offered.len().min(2));
        (select(place.flaws()), 0..depths.len(), options).prop_map(
            move |(flaw, position, options)| Request {
                place,
                flaw,
                depths: depths.clone(),
                position,
                options,
            },
        )
    })
}
