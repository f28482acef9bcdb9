//! Every option of the commands that give a verdict, with how to tell that it was honoured.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use itertools::Itertools;
use serde_json::Value;

use super::line::{Subject, Truth};
use super::run::Run;
use crate::support::{Desk, list, number};

pub const FALSE_CLAIM: &str = "states <= 0";
/// Theorem 5 breaks it with one state, and keeps to it with five.
pub const OPEN_CLAIM: &str = "visits <= 5*n^2";

pub struct Rule {
    pub name: &'static str,
    /// What may follow the name. There are none if each line that can have the option has it anyway.
    values: &'static [&'static str],
    /// It is asked only about a line that has the option, and was not refused.
    pub is_honoured: fn(&Run) -> bool,
}

const fn rule(
    name: &'static str,
    values: &'static [&'static str],
    is_honoured: fn(&Run) -> bool,
) -> Rule {
    Rule { name, values, is_honoured }
}

/// For an option whose meaning is the subject of another law.
const BY_ANOTHER_LAW: fn(&Run) -> bool = |_| true;
/// For an option that is about things which none of these lines has.
const HAS_NO_BEARING: fn(&Run) -> bool = |_| true;

pub const RULES: &[Rule] = &[
    rule("--construction", &[], BY_ANOTHER_LAW),
    rule("--command", &[], BY_ANOTHER_LAW),
    rule("--against", &[], BY_ANOTHER_LAW),
    rule("--machine", &[], BY_ANOTHER_LAW),
    rule("--strict", &[], BY_ANOTHER_LAW),
    rule("--json", &[], BY_ANOTHER_LAW),
    rule("--html", &[], BY_ANOTHER_LAW),
    rule("--junit", &[], BY_ANOTHER_LAW),
    rule("--observations", &[], BY_ANOTHER_LAW),
    rule("--quiet", &[""], |run| run.text().stderr.is_empty()),
    rule("--color", &["never"], |run| !run.text().stdout.contains('\x1b')),
    rule("--jobs", &["2"], BY_ANOTHER_LAW),
    rule("--memory", &["1"], BY_ANOTHER_LAW),
    rule("--every-step", &[""], |run| run.counts("walked").all(|steps| steps == 0)),
    rule("--labels", &[], has_just_a_and_b),
    rule("--zero-is-epsilon", &[], has_just_a_and_b),
    rule("--encoding", &[], has_just_a_and_b),
    rule("--limit-file-size", &["9"], |run| run.line.files() == 0),
    rule("--limit-states", &["1"], |run| run.line.files() == 0),
    rule("--limit-table-size", &["1"], |run| run.line.files() == 0),
    rule("--limit-nesting", &["1"], |run| matches!(run.line.given().0, "" | "zero.att")),
    rule("--limit-word-length", &["0"], HAS_NO_BEARING),
    rule("--limit-classes", &["1"], HAS_NO_BEARING),
    rule("--command-timeout", &["1h"], HAS_NO_BEARING),
    rule("--operation", &["union", "complement", "is-universal"], |run| {
        run.line.subject.is_a_command()
    }),
    rule("--epsilon-moves", &[""], |run| run.line.subject.is_a_command()),
    rule("--initial-states", &[""], |run| {
        run.line.subject.is_a_command() && run.automata().iter().all(|a| a["initial"].is_array())
    }),
    rule("--kind", &["dfa", "1nfa", "2dfa", "regex"], is_of_its_kind),
    rule(
        "--claim",
        &[
            "'states <= 0'",
            "'states <= 10^9'",
            "'visits <= 5*n^2'",
            "deterministic",
            "minimal",
            "halting",
        ],
        |run| {
            let is_broken = run.line.truth() == Truth::Wrong;
            let is_checked =
                |entry: &Value| entry["evidence"]["halting"]["status"] != "not-claimed";
            !(is_broken && run.is_green())
                && (!run.line.claims("halting") || run.entries().iter().all(is_checked))
        },
    ),
    rule("--seed", &["2", "3", "4"], |run| {
        let has_chance = run.line.is_a_search() && !run.line.has("--exhaustive");
        !has_chance || run.json["seed"].as_u64() == run.line.number("--seed")
    }),
    rule("--automata", &["1", "12"], |run| run.counts("automata").all(|n| n <= run.most_inputs())),
    rule("--shard", &["0/2", "1/2"], |run| {
        run.counts("automata").all(|n| n <= run.most_inputs().div_ceil(2))
    }),
    rule("--states", &["1", "5"], |run| run.drawn_sizes().all(|n| n == run.number("--states"))),
    rule("--max-states", &["1", "2"], |run| {
        run.drawn_sizes().all(|n| n <= run.number("--max-states"))
    }),
    rule("--min-states", &["2"], |run| run.drawn_sizes().all(|n| n >= 2)),
    rule("--max-letters", &["1"], |run| run.drawn().all(|a| list(&a["alphabet"]).len() == 1)),
    rule("--plain-names", &[""], has_plain_names),
    rule("--uniform", &[""], has_plain_names),
    rule("--exhaustive", &["--states 1", "--states 2", "--states 1 --max-letters 1"], |run| {
        run.entries().iter().all(|entry| entry["enumeration"].is_object())
    }),
    rule("--letters", &["1", "1 --exhaustive --states 1"], |run| {
        run.drawn().all(|a| list(&a["alphabet"]).len() == 1)
    }),
    rule("--all-words", &[""], |run| {
        matches!(run.line.subject, Subject::Lemma | Subject::Step)
            || run.counts("sampled").all(|inputs| inputs == 0)
    }),
    // A costly input has three more such shares, and the machines of others get a second try.
    rule("--max-steps", &["300"], |run| {
        let steps = |case: &Value| case["features"]["steps"].as_u64().unwrap_or(0);
        run.line.subject != Subject::Theorem || run.cases().iter().all(|c| steps(c) <= 4 * 300)
    }),
    rule("--time", &["0s", "1h"], |run| stops_at_once(run, "--time")),
    rule("--until-quiet", &["0s", "1h"], |run| stops_at_once(run, "--until-quiet")),
    rule("--fail-fast", &[""], |run| run.counts("failed").all(|inputs| inputs <= 1)),
    rule("--attempts", &["0"], |run| {
        let attempts = |find: &Value| find["shrinking"]["attempts"].as_u64();
        run.finds().into_iter().all(|find| attempts(find) <= run.line.number("--attempts"))
    }),
    rule("--archive", &["kept"], |run| run.desk.files("kept").len() >= run.finds().len()),
    rule("--details", &[""], |run| run.text().stdout.contains("A case is one automaton")),
    rule("--svg", &["plots.svg"], |run| run.desk.read("plots.svg").contains("<svg")),
];

fn has_just_a_and_b(run: &Run) -> bool {
    run.automata().iter().all(|automaton| list(&automaton["alphabet"]) == ["a", "b"])
}

fn has_plain_names(run: &Run) -> bool {
    run.drawn().all(|automaton| automaton["alphabet"][0] == "a")
}

fn stops_at_once(run: &Run, option: &str) -> bool {
    run.line.value(option).unwrap() != "0s" || !run.is_green()
}

/// Each file holds a 1NFA that is no DFA.
fn is_of_its_kind(run: &Run) -> bool {
    let is_a_dfa = |automaton: Value| {
        let moves = list(&automaton["transitions"]).iter();
        moves.map(|transition| format!("{} {}", transition[0], transition[1])).all_unique()
    };
    let line = &run.line;
    let can_be_narrowed = line.files() == 0 && (line.is_a_search() || line.subject.is_a_command());
    match line.value("--kind").unwrap().as_str() {
        "dfa" => can_be_narrowed && run.drawn().all(is_a_dfa),
        "2dfa" => can_be_narrowed && run.drawn().all(|one| one["kind"] == "2nfa" && is_a_dfa(one)),
        "regex" => can_be_narrowed && line.subject.is_a_command() && run.automata().is_empty(),
        _ => true,
    }
}

/// The options in the `--help` of each command that gives a verdict.
static OFFERED: LazyLock<BTreeMap<&str, Vec<String>>> = LazyLock::new(|| {
    let options = |command| {
        let help = Desk::new().run(&format!("{command} --help")).stdout;
        let headings = help.lines().filter(|line| !line.starts_with("       "));
        let names = headings.filter_map(|line| line.split(' ').find(|word| word.starts_with("--")));
        (command, names.filter(|&name| name != "--help").map(str::to_owned).collect())
    };
    ["verify", "campaign", "prove", "bounds", "report", "replay"].map(options).into()
});

pub fn offers(command: &str, option: &str) -> bool {
    OFFERED[command].iter().any(|name| name == option)
}

/// Each option that `command` offers, with each of its values.
pub fn examples_for(command: &str) -> Vec<String> {
    let rules = RULES.iter().filter(|rule| offers(command, rule.name));
    let examples = |rule: &Rule| {
        rule.values.iter().map(|value| format!("{} {value}", rule.name)).collect_vec()
    };
    rules.flat_map(examples).collect()
}

#[test]
fn no_option_stays_out_of_the_laws() {
    let offered = OFFERED.values().flatten().map(String::as_str).sorted().dedup().collect_vec();
    assert_eq!(offered, RULES.iter().map(|rule| rule.name).sorted().collect_vec());
}

impl Run {
    fn number(&self, option: &str) -> u64 {
        self.line.number(option).unwrap()
    }

    /// The automata that were generated or enumerated.
    fn drawn(&self) -> impl Iterator<Item = Value> {
        self.automata().into_iter().filter(|_| self.line.files() == 0)
    }

    fn drawn_sizes(&self) -> impl Iterator<Item = u64> {
        let sizes = |entry: &Value| match entry["sizes"].as_object() {
            Some(sizes) => sizes.keys().map(|n| n.parse().unwrap()).collect_vec(),
            None => list(&entry["states"]["points"]).iter().map(|at| number(&at["n"])).collect(),
        };
        self.entries().iter().flat_map(sizes).filter(|_| self.line.files() == 0)
    }
}
