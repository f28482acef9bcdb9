//! Large files and folders: the budget goes where it buys evidence, or the report says why it cannot.

use rstest::rstest;
use serde_json::json;

use crate::support::{Desk, kth_from_the_end, list, number};

#[test]
fn both_verdicts_are_compared_past_the_threshold_before_any_short_word() {
    let desk = Desk::new();
    desk.write("twelve.json", kth_from_the_end(12));
    let report = desk.json("verify twelve.json -c 2nfa-wrdhm-long --max-steps 4000000 --seed 1", 0);
    let agreement = &report["constructions"][0]["evidence"]["agreement"];
    assert!(number(&agreement["accepted"]) > 0 && number(&agreement["rejected"]) > 0);
    assert!(number(&agreement["longest_word"]) > 12 * 12 + 12);
}

#[test]
fn a_word_out_of_reach_is_not_begun_and_the_advice_reaches_it() {
    let desk = Desk::new();
    desk.write("twelve.json", kth_from_the_end(12));
    let line = "verify twelve.json -c 2nfa-wrdhm-long --seed 1 --max-steps";
    let report = desk.json(&format!("{line} 300000"), 3);
    let reason = report["constructions"][0]["evidence"]["agreement"]["reason"].as_str().unwrap();
    assert!(reason.contains("144 letters is out of reach"), "{reason}");

    let advice = reason.rsplit_once("--max-steps ").unwrap().1;
    let report = desk.json(&format!("{line} {advice}"), 0);
    let agreement = &report["constructions"][0]["evidence"]["agreement"];
    assert!(number(&agreement["accepted"]) > 0 && number(&agreement["rejected"]) > 0);
}

#[rstest]
#[ignore = "long"]
fn a_thousand_states_are_out_of_reach_and_no_suspect(
    #[values("2nfa-wrdtm-lean", "table-update")] name: &str,
) {
    let desk = Desk::new();
    desk.write("large.json", kth_from_the_end(1_027));
    let report = desk.json(&format!("verify large.json -c {name} --max-steps 1000000 --strict"), 3);
    let entry = &report["constructions"][0];
    assert!(entry["caveats"].to_string().contains("out of reach"), "{entry}");
    assert_eq!(entry["evidence"]["halting"]["suspect"], json!(null));
    assert!(number(&entry["steps"]) <= 1_000_000);
}

#[test]
fn a_folder_is_checked_past_the_files_that_cannot_be_read() {
    let desk = Desk::new();
    desk.write("class/ada.json", kth_from_the_end(2))
        .write("class/broken.json", "{")
        .write("class/late/bo.json", kth_from_the_end(3))
        .write("class/.hidden", "?");
    let report = desk.json("verify class -c 1nfa-wrdhm-long --seed 1", 2);
    assert_eq!(report["constructions"][0]["automata"], json!(2));
    let [open] = list(&report["open"]) else { panic!("{report}") };
    assert_eq!(open["name"], "class/broken.json");
    let output = desk.run("verify class -c 1nfa-wrdhm-long --seed 1");
    assert!((output.stdout + &output.stderr).contains("broken.json"));

    desk.write("empty/notes.txt", "nothing here");
    desk.run("verify empty").refuses(&["empty", "no automaton", "notes.txt"]);
}
