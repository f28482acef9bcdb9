//! `--command`, with children in plain shell.

use rstest::rstest;
use serde_json::json;

use crate::support::{Desk, list, size};

/// A child that gives every automaton the machine with these rows, in which state `f` is final.
fn constant(desk: &Desk, rows: serde_json::Value, claims: serde_json::Value) -> &'static str {
    let machine = json!({
        "kind": "dtm", "end_marked": true, "alphabet": ["e", "d", "c", "b", "a"], "blank": "_", "initial": "f", "final": ["f"],
        "transitions": rows, "claims": claims,
    });
    desk.write("machine.json", format!("{machine}\n"))
        .write("child.sh", "echo >>started; while read -r line; do cat machine.json; done");
    "--command 'sh child.sh' --kind 1nfa --seed 1 --plain-names --max-letters 5"
}

#[test]
fn a_wrong_machine_is_shrunk_archived_and_replayed_only_on_request() {
    let desk = Desk::new();
    let options = constant(&desk, json!([]), json!({}));
    let report = desk.json(&format!("verify {options} --cases 10 --jobs 2"), 1);
    assert_eq!(list(&report["constructions"]).len(), 1);
    assert_eq!(size(&report["constructions"][0]["counterexamples"][0]), [1, 0, 0]);
    let started = desk.read("started").len();
    assert!((1..=2).contains(&started));

    desk.run("replay counterexamples").ends_with(3);
    assert_eq!(desk.read("started").len(), started);
    desk.run("replay counterexamples --command 'sh child.sh'").ends_with(1);
}

#[rstest]
#[case(json!([["unused", "⊣", "f", "x", "L"]]), "end-markers")]
#[case(json!([["unused", "x", "f", "y", "L"], ["unused", "y", "f", "x", "L"]]), "weight-reducing")]
#[case(json!([["unused", "x", "f", "_", "L"]]), "blank-cells")]
#[case(json!([["unused", "x", "f", "y", "L"], ["unused", "x", "f", "y", "R"]]), "agreement")]
fn a_broken_rule_in_an_unused_row_is_a_counterexample(
    #[case] rows: serde_json::Value,
    #[case] property: &str,
) {
    let desk = Desk::new();
    let options =
        constant(&desk, rows, json!({"weight_reducing": true, "agrees_from": 1_000_000_000}));
    let report = desk.json(&format!("verify {options} --cases 1"), 1);
    assert_eq!(report["constructions"][0]["failing"], json!({property: 1}));
}

#[test]
fn an_unusual_threshold_gets_words_of_its_own() {
    let desk = Desk::new();
    let options = constant(&desk, json!([]), json!({"agrees_from": 1_000}));
    let report = desk.json(&format!("verify {options} --cases 3 --max-states 2 --fail-fast"), 1);
    assert_eq!(size(&report["constructions"][0]["counterexamples"][0]), [1, 0, 1_000]);
}

#[rstest]
#[case("exit 7", "exit status: 7")]
#[case("no-such-program-anywhere", "without answering")]
#[case("read -r line; echo hello", "\"hello\", which is not a machine")]
#[case("cat", "not a machine")]
#[case("sleep 600 & echo $! >sleeper; wait", "no answer within 2s")]
fn a_child_that_goes_wrong_is_named_with_its_automaton_and_killed(
    #[case] command: &str,
    #[case] cause: &str,
) {
    let desk = Desk::new();
    // The output is read to its end, which a surviving child would hold off for ten minutes.
    let output = desk
        .run(&format!("verify --command '{command}' --kind 2nfa --jobs 1 --command-timeout 2s"));
    output.refuses(&[cause, "The automaton was: {\"version\":1,\"kind\":\"2nfa\""]);
}

#[test]
fn a_campaign_never_runs_the_command_in_its_folder() {
    let desk = Desk::new();
    let options = constant(&desk, json!([]), json!({"agrees_from": 1_000_000_000}));
    let stderr = desk.run(&format!("campaign c {options} --cases 1")).ends_with(3).stderr;
    assert!(stderr.contains("long enough for the verdict to count"), "{stderr}");
    desk.write("started", "").run("campaign c --cases 2").refuses(&["give the same --command"]);
    assert_eq!(desk.read("started"), "");
}
