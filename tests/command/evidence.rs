//! A verdict says what was checked, in every form of the report and in the exit status.

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, kth_from_the_end, list, number};

/// A command that answers every automaton with a machine on the letters a to z.
fn answering(desk: &Desk, machine: Value) -> &'static str {
    let mut whole = json!({"kind": "dtm", "end_marked": false, "blank": "_", "initial": "s"});
    whole["alphabet"] = ('a'..='z').map(String::from).collect();
    whole.as_object_mut().unwrap().extend(machine.as_object().unwrap().clone());
    desk.write("machine.json", format!("{whole}\n"));
    "--command 'while read -r line; do cat machine.json; done' --kind 1nfa --seed 1 --plain-names"
}

fn first(report: &Value) -> &Value {
    &report["constructions"][0]
}

#[test]
fn no_word_at_the_threshold_is_no_pass_in_any_form() {
    let desk = Desk::new();
    let line = "verify -c 2nfa-wrdhm-long --states 24 --cases 2 --max-steps 300000 --seed 1";
    let report = desk.json(&format!("{line} --html r.html --junit j.xml"), 3);
    let evidence = &first(&report)["evidence"];
    assert_eq!([&report["verdict"], &evidence["agreement"]["status"]], ["undecided"; 2]);
    assert!(evidence["agreement"]["reason"].as_str().unwrap().contains("--max-steps"));
    assert_eq!(evidence["end-markers"]["status"], "sampled");
    assert!(desk.run(line).stdout.contains("agreement"));
    assert!(desk.read("j.xml").contains("<skipped message=\"2nfa-wrdhm-long: agreement"));
    assert!(desk.read("r.html").contains("<h1 data-verdict=\"undecided\">"));
}

#[cfg(unix)]
#[test]
fn a_threshold_that_no_word_reaches_is_undecided() {
    let desk = Desk::new();
    let machine = json!({"final": [], "transitions": [], "claims": {"agrees_from": 1_000_000}});
    let report =
        desk.json(&format!("verify {} --cases 1 --max-states 2", answering(&desk, machine)), 3);
    let evidence = &first(&report)["evidence"];
    assert!(evidence["agreement"]["reason"].as_str().unwrap().contains("1,000,000 letters"));
    assert_eq!(
        [&evidence["size"]["status"], &evidence["visit-bound"]["status"]],
        ["not-claimed"; 2]
    );
}

/// Once it has read an `a` it counts through 38 bits, so it does halt, and nothing can show otherwise.
fn long_counter() -> Value {
    let counting = ["up 0 back 1 R", "up 1 up 0 L", "back 0 back 0 R", "back # up # L"];
    let mut rows = counting.map(String::from).to_vec();
    rows.extend((0..38).map(|bit| format!("lay{bit} _ lay{} 0 L", bit + 1)));
    rows.extend(["s a lay0 # L", "lay38 _ back | R"].map(String::from));
    let rows: Vec<Vec<_>> = rows.iter().map(|row| row.split(' ').collect()).collect();
    json!({"kind": "dtm", "end_marked": false, "alphabet": ["a", "b"], "blank": "_", "initial": "s", "final": [], "transitions": rows})
}

#[test]
fn a_run_that_does_not_end_is_a_suspect_whatever_the_machine_claims() {
    let desk = Desk::new();
    desk.write("nothing.att", "0 1 a\n0 1 b\n").write("m.json", long_counter().to_string());
    let line = "verify nothing.att --against m.json --max-steps 100000";
    let report = desk.json(&format!("{line} --junit j.xml --html r.html"), 3);
    let halting = &first(&report)["evidence"]["halting"];
    assert_eq!(
        (&halting["status"], &halting["suspect"]["word"]),
        (&"undecided".into(), &json!(["a"]))
    );
    assert!(
        desk.read("j.xml").contains("may never halt")
            && desk.read("r.html").contains("may never halt")
    );

    let mut bounded = long_counter();
    bounded["claims"] = json!({"visits": 1_u64 << 40, "blank_cells": 40});
    let report = desk.write("m.json", bounded.to_string()).json(line, 3);
    assert!(first(&report)["evidence"]["halting"]["suspect"].is_object());
}

#[test]
fn proofs_that_did_not_close_leave_it_undecided() {
    let line =
        "verify -c 2nfa-wrdtm --all-words --cases 12 --max-states 3 --max-steps 5000 --seed 1";
    let report = Desk::new().json(line, 3);
    let entry = first(&report);
    assert!(number(&entry["proved"]) > 0 && number(&entry["undecided"]) > 0, "{entry}");
    assert!(entry["evidence"]["agreement"]["reason"].as_str().unwrap().contains("did not close"));
}

#[test]
fn an_unfinished_enumeration_stands_beside_the_verdict() {
    let desk = Desk::new();
    let options = "-c 1nfa-wrdhm-long --exhaustive --states 2 --letters 1";
    let part = format!("verify {options} --cases 5");
    let report = desk.json(&format!("{part} --junit j.xml --html r.html"), 0);
    assert_eq!(first(&report)["enumeration"], json!({"inputs": 64, "taken": 5, "finished": false}));
    assert!(desk.run(&part).stdout.contains("1nfa-wrdhm-long: not exhaustive."));
    for shown in [desk.read("j.xml"), desk.read("r.html")] {
        assert!(shown.contains("holds (not exhaustive"), "{shown}");
    }
    for shard in 0..2 {
        desk.json(&format!("campaign s{shard} {options} --shard {shard}/2"), 0);
    }
    let whole = desk.json("report s0 s1", 0);
    assert_eq!(first(&whole)["enumeration"], json!({"inputs": 64, "taken": 64, "finished": true}));
    assert_eq!(first(&whole)["evidence"]["agreement"]["status"], "proved");
}

#[rstest]
#[case("", 0)]
#[case("--strict", 3)]
#[case("-c 1nfa-wrdhm-long -c 2nfa-wrdhm-long", 3)]
#[ignore = "long"]
fn one_that_holds_hides_none_that_is_undecided(#[case] options: &str, #[case] status: i32) {
    let desk = Desk::new();
    let line = format!("verify a.json --max-steps 300000 --seed 1 {options}");
    let report = desk.write("a.json", kth_from_the_end(12)).json(&line, status);
    let verdict = |name: &str| {
        list(&report["constructions"]).iter().find(|entry| entry["name"] == name).unwrap()["verdict"].clone()
    };
    assert_eq!([verdict("1nfa-wrdhm-long"), verdict("2nfa-wrdhm-long")], ["holds", "undecided"]);
    assert_eq!(report["verdict"], "undecided");
    assert!(desk.run(&line).stdout.lines().next().unwrap().contains("constructions undecided"));
}

#[test]
fn a_branch_that_never_ran_is_shown_and_fails_a_strict_run() {
    let desk = Desk::new();
    let line = "verify -c 2nfa-dhm --cases 2 --states 5 --seed 1";
    assert_eq!(first(&desk.json(line, 0))["branches_never_run"], json!(["reachable"]));
    let text = desk.run(&format!("{line} --strict")).ends_with(3).stdout;
    assert!(
        text.contains("`reachable` never ran.\nWords too costly to run: 2nfa-dhm 112."),
        "{text}"
    );
}

#[cfg(unix)]
#[test]
fn an_interrupted_verify_is_no_pass() {
    use rustix::process::{Pid, Signal, kill_process};

    let desk = Desk::new();
    let mut child =
        desk.command("verify -c tape-fold --time 10m --observations o.jsonl").spawn().unwrap();
    crate::support::wait_until(&mut child, || {
        desk.path("o.jsonl").metadata().is_ok_and(|file| file.len() > 0)
    });
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let output = crate::support::Output::from(child.wait_with_output().unwrap()).ends_with(130);
    assert!(output.stdout.contains("before it was interrupted"));
}

#[test]
fn the_report_says_how_much_the_counters_and_the_rules_about_rows_saw() {
    let desk = Desk::new();
    let report = desk.json("verify -c 2nfa-wrdhm-long --states 4 --cases 6 --seed 1", 0);
    let evidence = &first(&report)["evidence"];
    assert!(number(&evidence["agreement"]["with_counters"]) >= 6, "{evidence}");
    assert!(number(&evidence["weight-reducing"]["cases"]) < number(&evidence["halting"]["cases"]));
    assert_eq!(evidence["end-markers"]["whole_table"], false);

    desk.write("even.att", "0 1 a\n1 0 a\n0\n");
    let listed = desk.json("verify even.att --against even-length-machine.json", 0);
    let rule = &first(&listed)["evidence"]["weight-reducing"];
    assert_eq!(
        [&rule["status"], &rule["rows"], &rule["whole_table"]],
        [&json!("proved"), &json!(2), &json!(true)]
    );
}

#[test]
fn run_sees_a_cycle_of_rewrites_on_each_word_that_executes_it() {
    let desk = Desk::new();
    let machine = json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["a", "b"], "blank": "_", "initial": "s", "final": [],
        "claims": {"weight_reducing": true},
        "transitions": [["s", "a", "t", "y", "L"], ["t", "_", "u", "z", "R"], ["u", "y", "v", "a", "R"]],
    });
    let results = desk.write("m.json", machine.to_string()).json("run --machine m.json a b a", 1);
    let failures: Vec<_> =
        list(&results["results"]).iter().map(|result| &result["failures"]).collect();
    assert_eq!(failures, [&json!(["weight-reducing"]), &Value::Null, &json!(["weight-reducing"])]);
}

#[test]
fn spare_letters_are_not_working_symbols() {
    let desk = Desk::new();
    let machine = json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["spare", "a", "unused"], "blank": "_", "initial": "s",
        "final": ["s"], "claims": {"symbols": 1},
        "transitions": [["s", "a", "s", "spare", "R"], ["s", "unused", "s", "x", "R"]],
    });
    desk.write("all.att", "0 0 a\n0\n").write("m.json", machine.to_string());
    let proof = desk.json("prove all.att --machine m.json", 0);
    assert_eq!(proof["evidence"]["size"]["status"], "proved");
}

#[test]
fn the_listed_symbols_include_the_counters() {
    let listed = Desk::new().json("list", 0);
    let (stated, declared) = (&first(&listed)["stated"], &first(&listed)["declared"]);
    assert_eq!([&stated["symbols"], &declared["symbols_without_counters"]], ["O(n⁷)", "4"]);
    assert!(declared["symbols"].as_str().unwrap().starts_with("2|Σ|n⁷ + 8n⁷"), "{declared}");
}

#[test]
fn the_list_says_what_each_machine_promises() {
    let listed = Desk::new().json("list", 0);
    let promises = |index: usize| {
        ["gives", "agrees_from", "blank_cells"].map(|field| &listed["constructions"][index][field])
    };
    assert_eq!(promises(0), ["halting wrDTM", "0", "n² + n + 1"]);
    assert_eq!(promises(1), ["wrDHM, right for m ≥ n²", "n²", "0"]);
}

#[test]
fn a_machine_is_compared_with_an_automaton_only_by_against() {
    let desk = Desk::new();
    let stderr =
        desk.run("verify two-or-three.mata even-length-machine.json --max-steps 100000").stderr;
    assert!(stderr.contains("not compared") && stderr.contains("--against"), "{stderr}");
    desk.run("verify two-or-three.mata even-length-machine.json -c 1nfa-dhm")
        .refuses(&["--against"]);
    desk.run("verify --against even-length-machine.json").refuses(&["needs the automaton"]);

    let report = desk.json("verify two-or-three.mata --against even-length-machine.json", 1);
    let repeat = first(&report)["counterexamples"][0]["repeat"].as_str().unwrap();
    desk.run(repeat.strip_prefix("hennie ").unwrap()).ends_with(1);
    desk.run("replay counterexamples").ends_with(3);
}
