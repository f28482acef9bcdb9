//! Every option of every command, with how to tell that it was honoured.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use itertools::Itertools;
use serde_json::Value;

use super::line::{Inputs, Subject, Truth, commands};
use super::run::{Run, desk_for, objects_with};
use crate::support::{Desk, list, number};

pub const FALSE_CLAIM: &str = "states <= 0";
/// Theorem 5 breaks it with one state, and keeps to it with five.
pub const OPEN_CLAIM: &str = "visits <= 5*n^2";

pub struct Rule {
    pub name: &'static str,
    /// What may follow the name. There are none if each line that can have the option has it
    /// anyway.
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

pub const RULES: &[Rule] = &[
    rule("--construction", &[], has_its_construction),
    rule("--command", &[], |run| {
        !run.is_green() || !Run::of(&run.line.with("--command false")).is_green()
    }),
    rule("--against", &[], |run| reads_the_file_of(run, "--against")),
    rule("--machine", &[], |run| reads_the_file_of(run, "--machine")),
    rule("--strict", &[], leaves_nothing_out),
    rule("--json", &[], |run| {
        let document = if run.line.command == "generate" { &run.json[0] } else { &run.json };
        document["version"] == 1
    }),
    // An output on standard output must be refused, since each line also has `--json`.
    rule("--html", &["page.html", "-"], |run| {
        !run.has_a_result() || run.written("page.html").contains("<html")
    }),
    rule("--junit", &["-"], |run| run.written("junit.xml").contains("<testsuite")),
    rule("--observations", &["-"], |run| {
        let observed = run.counts("cases").chain(run.counts("proved")).sum::<u64>();
        run.line.subject == Subject::Step || run.cases().len() as u64 >= observed
    }),
    rule("--output", &["small.json", "-"], writes_its_output),
    rule("--quiet", &[""], |run| {
        let stderr = run.text().stderr;
        !stderr.contains("note:") && !stderr.contains("warning:")
    }),
    rule("--color", &["never", "always"], |run| {
        let has_colours = run.text().stdout.contains('\x1b');
        match run.line.value("--color").unwrap().as_str() {
            "always" => has_colours || !run.line.has_a_report(),
            _ => !has_colours,
        }
    }),
    // Each worker starts the command once, and again only after a crash or an answer over a limit.
    rule("--jobs", &["2"], |run| {
        let mut left_out = run.counts("skipped").chain(run.counts("undecided"));
        let has_restarted = run.fails() || left_out.any(|count| count > 0);
        has_restarted || run.written("starts").lines().count() as u64 <= run.number("--jobs")
    }),
    // A proof needs memory. Any other command only runs slower without it.
    rule("--memory", &["0", "1"], |run| match run.line.command {
        "prove" => {
            run.number("--memory") > 0 || run.line.subject != Subject::Theorem || !run.is_green()
        }
        _ => {
            !run.line.is_repeatable()
                || Run::of(&run.line.without(&["--memory"])).status == run.status
        }
    }),
    rule("--every-step", &[""], |run| run.counts("walked").all(|steps| steps == 0)),
    rule("--labels", &[], has_just_a_and_b),
    rule("--zero-is-epsilon", &[], has_just_a_and_b),
    rule("--encoding", &[], has_just_a_and_b),
    rule("--limit-file-size", &["9"], |run| run.line.files() == 0 && !run.line.has("--machine")),
    rule("--limit-states", &["1"], |run| run.line.files() == 0),
    rule("--limit-table-size", &["1"], |run| run.line.files() == 0),
    rule("--limit-nesting", &["1"], |run| {
        run.line.files() == 0 || matches!(run.line.given().0, "zero.att" | "rising-bit.mata")
    }),
    rule("--limit-word-length", &["0"], |run| {
        !matches!(run.line.command, "accepts" | "run") && run.line.inputs != Inputs::Stored
    }),
    rule("--limit-classes", &["1"], |run| run.line.inputs != Inputs::Bits),
    rule("--command-timeout", &["0s"], |run| {
        let has_no_time = run.line.value("--command-timeout").unwrap() == "0s";
        !(has_no_time && run.line.subject.is_a_command() && run.is_green())
    }),
    rule("--operation", &["union", "complement", "is-universal"], |run| {
        run.line.subject.is_a_command()
    }),
    rule("--epsilon-moves", &[""], |run| run.line.subject.is_a_command()),
    rule("--initial-states", &[""], |run| {
        run.line.subject.is_a_command() && run.automata().iter().all(|a| a["initial"].is_array())
    }),
    rule("--empty-set", &["", "--kind regex"], |run| {
        run.line.subject.is_a_command() && run.line.value("--kind").unwrap() == "regex"
    }),
    rule("--two-alphabets", &["", "--operation union"], |run| {
        run.line.subject.is_a_command() && run.line.value("--operation").unwrap() == "union"
    }),
    rule("--kind", &["dfa", "1nfa", "2dfa", "regex", "wrdtm"], is_of_its_kind),
    rule(
        "--claim",
        &[
            "'states <= 0'",
            "'states <= 10^9'",
            "'visits <= 5*n^2'",
            "deterministic",
            "minimal",
            "halting",
            "weight-reducing",
        ],
        |run| {
            let is_broken = run.line.truth() == Truth::Wrong;
            let is_checked_if_claimed = |property: &str| {
                let is_checked =
                    |entry: &Value| entry["evidence"][property]["status"] != "not-claimed";
                !run.line.claims(property) || run.entries().iter().all(is_checked)
            };
            !(is_broken && run.is_green())
                && is_checked_if_claimed("halting")
                && is_checked_if_claimed("weight-reducing")
        },
    ),
    rule("--seed", &["2", "3", "4"], |run| {
        let has_chance = run.line.is_a_search() && !run.line.has("--exhaustive");
        if run.line.command == "generate" {
            return Run::of(&run.line.with("--seed 99")).json != run.json;
        }
        !has_chance || run.json["seed"].as_u64() == run.line.number("--seed")
    }),
    rule("--automata", &["1", "12"], |run| run.counts("automata").all(|n| n <= run.most_inputs())),
    rule("--shard", &["0/2", "1/2"], |run| {
        run.counts("automata").all(|n| n <= run.most_inputs().div_ceil(2))
    }),
    rule("--states", &["1", "5"], |run| match run.line.command {
        "prove" => !run.is_green() || run.json["proved_up_to"] == run.number("--states"),
        _ => run.drawn_sizes().all(|n| n == run.number("--states")),
    }),
    rule("--dimacs", &["questions"], |run| {
        // With one state, the solver need not be asked anything.
        !run.is_green() || run.number("--states") == 1 || !run.desk.files("questions").is_empty()
    }),
    rule("--max-states", &["1", "2"], |run| {
        run.drawn_sizes().all(|n| n <= run.number("--max-states"))
    }),
    rule("--min-states", &["2", "3"], |run| {
        run.drawn_sizes().all(|n| n >= run.number("--min-states"))
    }),
    rule("--max-letters", &["1"], |run| run.drawn_alphabets().all(|letters| letters.len() == 1)),
    rule("--plain-names", &[""], has_plain_names),
    rule("--uniform", &[""], has_plain_names),
    rule("--exhaustive", &["--states 1", "--states 2", "--states 1 --max-letters 1"], |run| {
        run.entries().iter().all(|entry| entry["enumeration"].is_object())
    }),
    rule("--letters", &["1", "3", "1 --exhaustive --states 1"], has_its_letters),
    // A lemma is always sampled, and a machine's file is given to two lemmas after its own claims.
    rule("--all-words", &[""], |run| {
        let is_a_lemma =
            |entry: &Value| entry["name"] == "visit-counter" || entry["name"] == "tape-fold";
        let has_sampled =
            |entry: &Value| entry["sampled"].as_u64().is_some_and(|inputs| inputs > 0);
        matches!(run.line.subject, Subject::Lemma | Subject::Step)
            || run.entries().iter().all(|entry| is_a_lemma(entry) || !has_sampled(entry))
    }),
    // A costly input has three more such shares, and the machines of others get a second try.
    rule("--max-steps", &["300", "5"], |run| {
        let of_cases =
            run.cases().iter().map(|case| case["features"]["steps"].as_u64()).collect_vec();
        let of_words = run.results().iter().map(|result| result["steps"].as_u64());
        let mut all = of_cases.into_iter().chain(of_words).flatten();
        run.line.subject != Subject::Theorem
            || all.all(|steps| steps <= 4 * run.number("--max-steps"))
    }),
    rule("--time", &["0s", "1h"], |run| stops_at_once(run, "--time")),
    rule("--until-quiet", &["0s", "1h"], |run| stops_at_once(run, "--until-quiet")),
    rule("--fail-fast", &[""], |run| run.counts("failed").all(|inputs| inputs <= 1)),
    rule("--attempts", &["0"], |run| {
        let attempts = |find: &Value| find["shrinking"]["attempts"].as_u64();
        run.finds().into_iter().all(|find| attempts(find) <= run.line.number("--attempts"))
    }),
    rule("--archive", &["kept"], |run| run.desk.files("kept").len() >= run.finds().len()),
    rule("--details", &[""], |run| run.text().stdout.contains("What was checked:")),
    rule("--svg", &["plots.svg"], |run| {
        !run.has_a_result() || run.written("plots.svg").contains("<svg")
    }),
    rule("--words", &["words.txt"], |run| reads_the_file_of(run, "--words")),
    // Only the table update takes a symbol, and no line has that subject.
    rule("--symbol", &["a"], |_| false),
    rule("--trace", &[""], |run| !run.has_a_result() || traced_lines(run) > 0),
    rule("--trace-steps", &["1 --trace"], |run| {
        let longer = || Run::of(&run.line.with("--trace-steps 9"));
        run.results().iter().all(|result| number(&result["steps"]) < 9)
            || traced_lines(run) < traced_lines(&longer())
    }),
    rule("--no-counters", &[], has_no_counters),
    rule("--runs", &[""], |run| {
        run.results().iter().all(|result| result["run"].is_array() == result["accepted"])
    }),
    rule("--count", &["2"], |run| list(&run.json).len() as u64 == run.number("--count")),
    rule("--log", &["folder"], |run| run.json["summary"].is_object()),
];

/// A report names its construction. Any other command must refuse one that takes no automata.
fn has_its_construction(run: &Run) -> bool {
    match run.entries() {
        [] => Run::of(&run.line.with("--construction tape-fold")).is_refused(),
        entries => entries.iter().all(|entry| entry["name"] == run.line.subject.name()),
    }
}

/// Whether the line is refused once the file after `option` is damaged.
fn reads_the_file_of(run: &Run, option: &str) -> bool {
    let desk = desk_for(&run.line);
    let file = run.line.value(option).unwrap();
    desk.write(if file == "class" { "class/late.json" } else { &file }, "{");
    Run::at(&desk, &run.line).is_refused()
}

/// Under `--strict`, a pass has no input that was left out and no refutation that still stands.
fn leaves_nothing_out(run: &Run) -> bool {
    let leaves_inputs_out = |entry: &Value| entry["caveats"].to_string().contains("went unchecked");
    let still_refutes = |result: &Value| result["outcome"] == "still-refutes";
    let has_a_gap =
        run.entries().iter().any(leaves_inputs_out) || run.results().iter().any(still_refutes);
    !(has_a_gap && run.is_green())
}

/// `convert` has something to write if it passes, and `shrink` if it fails.
fn writes_its_output(run: &Run) -> bool {
    let has_one = if run.line.command == "shrink" { run.fails() } else { run.is_green() };
    let content = match run.line.value("--output").unwrap().as_str() {
        "-" => run.text().stdout,
        file => run.written(file),
    };
    !has_one || serde_json::from_str::<Value>(&content).is_ok()
}

/// Counters would make the table claim to reduce weight. The copy of a machine claims that anyway,
/// and must have no more rows than that machine.
fn has_no_counters(run: &Run) -> bool {
    let Ok(table) = serde_json::from_str::<Value>(&run.written("table.json")) else { return true };
    if run.line.subject != Subject::CopiesMachines {
        return table["claims"]["weight_reducing"] != true;
    }
    let machine: Value = serde_json::from_str(&run.desk.read("machine.json")).unwrap();
    list(&table["transitions"]).len() <= list(&machine["transitions"]).len()
}

/// How many lines `--trace` adds to the text.
fn traced_lines(run: &Run) -> usize {
    let plain = desk_for(&run.line).run(&run.line.without(&["--trace"]).to_string());
    run.text().stdout.lines().count() - plain.stdout.lines().count()
}

fn has_just_a_and_b(run: &Run) -> bool {
    run.automata().iter().all(|automaton| list(&automaton["alphabet"]) == ["a", "b"])
}

/// A search shows its automata, and `bounds` gives the letters of each one that it measured.
fn has_its_letters(run: &Run) -> bool {
    let drawn = run.drawn_alphabets().map(|letters| letters.len() as u64);
    let points = objects_with(&run.json, "from_single_letters");
    let measured = points.into_iter().map(|point| number(&point["letters"]));
    drawn.chain(measured).all(|letters| letters == run.number("--letters"))
}

fn has_plain_names(run: &Run) -> bool {
    run.drawn_alphabets().all(|letters| letters[0] == "a")
}

fn stops_at_once(run: &Run, option: &str) -> bool {
    run.line.value(option).unwrap() != "0s" || !run.is_green()
}

/// Each file holds a machine, or a 1NFA that is no DFA.
fn is_of_its_kind(run: &Run) -> bool {
    let is_a_dfa = |automaton: Value| {
        let moves = list(&automaton["transitions"]).iter();
        moves.map(|transition| format!("{} {}", transition[0], transition[1])).all_unique()
    };
    let line = &run.line;
    let draws = line.is_a_search() || line.subject.is_a_command() || line.command == "generate";
    let can_be_narrowed = line.files() == 0 && draws;
    match line.value("--kind").unwrap().as_str() {
        // With nothing on trial, `convert` takes this kind for what it is to write.
        "dfa" if line.command == "convert" && line.subject == Subject::Nobody => {
            let written = match line.value("--output").unwrap().as_str() {
                "-" => run.text().stdout,
                file => run.written(file),
            };
            let automaton: Value = serde_json::from_str(&written).unwrap();
            automaton["kind"] == "1nfa" && is_a_dfa(automaton)
        }
        "wrdtm" => {
            let has_machines = line.inputs == Inputs::Machine || can_be_narrowed;
            has_machines && run.drawn().all(|machine| machine["claims"]["weight_reducing"] == true)
        }
        "dfa" => can_be_narrowed && run.drawn().all(is_a_dfa),
        "2dfa" => can_be_narrowed && run.drawn().all(|one| one["kind"] == "2nfa" && is_a_dfa(one)),
        "regex" => {
            let takes_expressions = line.subject.is_a_command() || line.command == "generate";
            can_be_narrowed && takes_expressions && run.automata().is_empty()
        }
        _ => true,
    }
}

/// The options in the `--help` of each command that the lines have.
static OFFERED: LazyLock<BTreeMap<&str, Vec<String>>> = LazyLock::new(|| {
    let options = |command| {
        let help = Desk::new().run(&format!("{command} --help")).stdout;
        let headings = help.lines().filter(|line| !line.starts_with("       "));
        let names = headings.filter_map(|line| line.split(' ').find(|word| word.starts_with("--")));
        (command, names.filter(|&name| name != "--help").map(str::to_owned).collect())
    };
    commands().map(options).collect()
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
fn no_command_stays_out_of_the_laws() {
    let help = Desk::new().run("--help").stdout;
    let listed = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let names = listed.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    // These two print a text that no option changes.
    let names = names.filter(|name| !["", "completions", "help"].contains(name));
    assert_eq!(names.sorted().collect_vec(), commands().sorted().collect_vec());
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

    /// Whether there was a machine to show. `run` has none if its command crashes, hangs or skips.
    fn has_a_result(&self) -> bool {
        self.line.command != "run" || !self.results().is_empty()
    }

    /// The automata that were generated or enumerated.
    fn drawn(&self) -> impl Iterator<Item = Value> {
        self.automata().into_iter().filter(|_| self.line.files() == 0)
    }

    /// The alphabet of each drawn automaton. Two operands with their own alphabets count as one
    /// input, with the letters of both.
    fn drawn_alphabets(&self) -> impl Iterator<Item = Vec<Value>> {
        let letters_of = |input: &Value| {
            let operands = objects_with(input, "initial").into_iter();
            operands.flat_map(|one| list(&one["alphabet"])).unique().cloned().collect_vec()
        };
        let inputs = if self.line.has("--two-alphabets") && self.line.files() == 0 {
            self.cases().iter().map(|case| case["arguments"].clone()).collect_vec()
        } else {
            self.drawn().collect_vec()
        };
        inputs.into_iter().map(move |input| letters_of(&input)).filter(|all| !all.is_empty())
    }

    fn drawn_sizes(&self) -> impl Iterator<Item = u64> {
        let sizes = |entry: &Value| match entry["sizes"].as_object() {
            Some(sizes) => sizes.keys().map(|n| n.parse().unwrap()).collect_vec(),
            None => list(&entry["states"]["points"]).iter().map(|at| number(&at["n"])).collect(),
        };
        let printed = self.drawn().filter(|_| self.line.command == "generate");
        let printed = printed.map(|automaton| list(&automaton["states"]).len() as u64);
        self.entries().iter().flat_map(sizes).chain(printed).filter(|_| self.line.files() == 0)
    }
}
