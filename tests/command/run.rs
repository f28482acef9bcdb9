//! `run` and `accepts`.

use serde_json::{Value, json};

use crate::support::{Desk, list, number};

#[test]
fn words_come_from_arguments_files_and_standard_input() {
    let desk = Desk::new();
    desk.write("words.txt", "\u{FEFF}a b\r\n\r\n  bab \r\nba");
    assert_eq!(
        desk.verdicts("accepts ends-in-ab.jff ab '' 'b  a b' ε"),
        [true, false, true, false]
    );
    assert_eq!(
        desk.verdicts("run ends-in-ab.jff -c 1nfa-dhm --words words.txt"),
        [true, false, true, false]
    );
    assert!(
        desk.pipe("ab\n", "accepts ends-in-ab.jff --words -")
            .ends_with(0)
            .stdout
            .contains("accepted")
    );
    assert!(
        desk.pipe(&desk.read("ends-in-ab.jff"), "accepts - ab --runs")
            .ends_with(0)
            .stdout
            .contains("wait@1 seen a@2 done@3")
    );
    desk.write("words.txt", "ab\nac\n")
        .run("accepts ends-in-ab.jff --words words.txt")
        .refuses(&["words.txt: line 2", "unknown symbol \"c\""]);
}

#[test]
fn a_listed_machine_is_counted_exactly() {
    let result = &Desk::new().json("run --machine even-length-machine.json aaaa", 0)["results"][0];
    assert_eq!(
        *result,
        json!({"word": ["a", "a", "a", "a"], "accepted": true, "halted": true, "steps": 4, "max_visits": 1, "blank_cells": 0})
    );
}

#[test]
fn a_run_that_does_not_end_has_no_verdict() {
    let desk = Desk::new();
    assert!(
        desk.json("run ends-in-ab.jff -c 2nfa-wrdtm ab --max-steps 9", 3)["results"][0]["accepted"]
            .is_null()
    );
    desk.write(
        "drift.json",
        desk.read("even-length-machine.json")
            .replace("\"odd\", \"a\", \"even\"", "\"odd\", \"_\", \"odd\""),
    );
    assert_eq!(desk.json("run --machine drift.json a", 1)["results"][0]["failures"][0], "halting");
}

#[test]
fn the_lemmas_run_on_their_own_inputs() {
    let desk = Desk::new();
    for lemma in ["visit-counter", "tape-fold"] {
        assert_eq!(
            desk.verdicts(&format!("run even-length-machine.json -c {lemma} aa aaa")),
            [true, false]
        );
    }
    // 0 moves left into 1, τ brings 1 back as 1, and 1 moves right into 0.
    desk.write(
        "moves.json",
        json!({
            "kind": "2nfa", "alphabet": ["a"], "states": ["0", "1"], "initial": "0", "final": [],
            "transitions": [["0", "a", "1", "L"], ["1", "a", "0", "R"]],
        })
        .to_string(),
    );
    let output = |tables: &str| {
        desk.json(&format!("run moves.json -c table-update {tables}"), 0)["results"][0]["output"]
            .clone()
    };
    assert_eq!(output("100001"), json!(["1", "0", "1", "0", "1", "0"]));
    assert_eq!(output("100000"), json!(["0", "0", "0", "0", "1", "0"]));
    desk.run("run moves.json -c table-update 101").refuses(&["6 bits"]);
}

#[test]
fn a_trace_shows_each_track() {
    let trace =
        Desk::new().run("run ends-in-ab.jff -c 1nfa-wrdhm-long bab --trace").ends_with(0).stdout;
    assert!(
        ["after 0 steps", "γ 0", "fold L γ 0", "halts"].iter().all(|part| trace.contains(part)),
        "{trace}"
    );
}

#[test]
fn a_diagram_of_millions_of_steps_stays_small() {
    let desk = Desk::new();
    desk.write("long.txt", "ab".repeat(4_000));
    let result =
        desk.json("run second-from-the-end.json -c 2nfa-wrdtm --words long.txt --svg run.svg", 0);
    assert!(number(&result["results"][0]["steps"]) > 2_000_000);
    assert!((10_000..80_000).contains(&desk.read("run.svg").len()));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::new();
    let mut child = desk.command("generate --count 100000000").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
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
