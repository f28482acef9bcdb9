//! A verdict says what was checked, in every form of the report and in the exit status.

use rstest::rstest;
use serde_json::json;

use crate::support::{Desk, kth_from_the_end, list, number};

#[test]
fn proofs_that_did_not_close_leave_it_undecided() {
    let line =
        "verify -c 2nfa-wrdtm --all-words --cases 12 --max-states 3 --max-steps 5000 --seed 1";
    let report = Desk::new().json(line, 3);
    let entry = &report["constructions"][0];
    assert!(number(&entry["proved"]) > 0 && number(&entry["undecided"]) > 0, "{entry}");
    assert!(entry["evidence"]["agreement"]["reason"].as_str().unwrap().contains("did not close"));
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
    assert_eq!(desk.json(line, 0)["constructions"][0]["branches_never_run"], json!(["reachable"]));
    let text = desk.run(&format!("{line} --strict")).ends_with(3).unwrapped();
    assert!(text.contains("Left open: - the branch `reachable` of 2nfa-dhm"), "{text}");
    let too_costly = "left out 112 words that would take too many steps; raise --max-steps";
    assert!(text.contains(too_costly), "{text}");
}

#[test]
fn the_report_says_how_much_the_counters_and_the_rules_about_rows_saw() {
    let desk = Desk::new();
    let report = desk.json("verify -c 2nfa-wrdhm-long --states 4 --cases 6 --seed 1", 0);
    let evidence = &report["constructions"][0]["evidence"];
    assert!(number(&evidence["agreement"]["with_counters"]) >= 6, "{evidence}");
    assert!(number(&evidence["weight-reducing"]["cases"]) < number(&evidence["halting"]["cases"]));
    assert_eq!(evidence["end-markers"]["whole_table"], false);

    desk.write("even.att", "0 1 a\n1 0 a\n0\n");
    let listed = desk.json("verify even.att --against even-length-machine.json", 0);
    let rule = &listed["constructions"][0]["evidence"]["weight-reducing"];
    assert_eq!(
        [&rule["status"], &rule["rows"], &rule["whole_table"]],
        [&json!("proved"), &json!(2), &json!(true)]
    );
}
