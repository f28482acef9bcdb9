//! Green has to be earned: each of these once passed with too little to show for it.

use std::collections::BTreeSet;

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, kth_from_the_end, list, number, wait_until};

/// A command that answers each line with the file `answer.json`.
const FIXED: &str = "--kind 1nfa --command 'while read -r line; do cat answer.json; done'";
const NOTHING: &str = "{\"initial\": 0, \"final\": [], \"transitions\": []}\n";

fn agreement(report: &Value) -> &Value {
    &report["constructions"][0]["evidence"]["agreement"]
}

#[rstest]
#[case("--operation union")]
#[case("--operation concatenation")]
#[case("--operation reverse")]
#[case("--epsilon-moves")]
#[ignore = "long"]
fn a_routine_meets_an_accepted_word_however_long_that_is(#[case] job: &str) {
    let desk = Desk::new();
    desk.write("large.json", kth_from_the_end(131)).write("answer.json", NOTHING);
    let report = desk.json(&format!("verify large.json {FIXED} {job} --seed 1 --attempts 0"), 1);
    assert!(list(&report["constructions"][0]["counterexamples"][0]["word"]).len() >= 130);
}

/// A 1NFA for the words of exactly one length.
fn one_length(length: usize) -> String {
    let moves = (0..length).map(|state| format!("{state} {} a\n", state + 1));
    moves.chain([format!("{length}\n")]).collect()
}

#[test]
#[ignore = "long"]
fn a_verdict_is_owed_just_if_a_word_that_counts_has_it() {
    let desk = Desk::new();
    // Theorem 5 counts from n letters on, and these accept only a word of n − 1.
    desk.write("short.att", one_length(3));
    let report = desk.json("verify short.att -c theorem5 --seed 1", 0);
    assert_eq!(number(&agreement(&report)["accepted"]), 0);

    // This goes over the word once for each prime, and accepts the multiples of 223,092,870 alone.
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23];
    let mut moves = vec![json!(["back 9", "a", "back 9", "L"]), json!(["back 9", "⊢", "on", "R"])];
    moves.extend([json!(["on", "a", "on", "R"]), json!(["on", "⊣", "done", "R"])]);
    for (pass, prime) in primes.into_iter().enumerate() {
        let (back, count) = (format!("back {pass}"), |rest| format!("{rest} of {prime}"));
        moves.extend([json!([back, "a", back, "L"]), json!([back, "⊢", count(0), "R"])]);
        moves.extend(
            (0..prime).map(|rest| json!([count(rest), "a", count((rest + 1) % prime), "R"])),
        );
        moves.push(json!([count(0), "⊣", format!("back {}", pass + 1), "L"]));
    }
    let states: BTreeSet<_> = moves.iter().map(|row| row[2].as_str().unwrap()).collect();
    let rare = json!({
        "kind": "2nfa", "alphabet": ["a"], "states": states, "initial": "back 0", "final": ["done"],
        "transitions": moves,
    });
    desk.write("rare.json", rare.to_string());
    let rejects = json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["a"], "blank": "_", "initial": "s", "final": [],
        "transitions": [["s", "a", "s", "x", "R"]], "claims": {"agrees_from": 1},
    });
    desk.write("rejects.json", rejects.to_string());
    let report = desk.json("verify rare.json --against rejects.json --seed 1", 3);
    assert!(agreement(&report)["reason"].as_str().unwrap().starts_with("no accepted word"));
}

#[test]
fn a_proof_from_some_length_on_says_so_in_every_report() {
    let desk = Desk::new();
    let line = "verify ends-in-ab.jff -c theorem5 --all-words";
    assert_eq!(agreement(&desk.json(line, 0))["agrees_from"], 3);
    let text = desk.run(&format!("{line} --html page.html --junit junit.xml")).ends_with(0).stdout;
    for report in [text, desk.read("page.html"), desk.read("junit.xml")] {
        assert!(report.contains("proved from length 3"), "{report}");
    }
}

#[test]
fn an_answer_does_not_choose_which_words_are_graded() {
    let desk = Desk::new();
    let excuse = json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["a"], "blank": "_", "initial": "s", "final": [],
        "transitions": [], "claims": {"agrees_from": 1000},
    });
    desk.write("class/excuse.json", excuse.to_string()).write("aa.att", one_length(2));
    let report = desk.json("prove aa.att --against class", 1);
    let find = &report["answers"][0]["counterexample"];
    assert_eq!(find["word"], json!(["a", "a"]));
    desk.shell(find["repeat"].as_str().unwrap()).ends_with(1);
    desk.pipe(&find.to_string(), "replay - --against class/excuse.json").ends_with(1);
    assert_eq!(desk.json("prove aa.att --machine class/excuse.json", 0)["agrees_from"], 1000);
}

#[test]
fn a_claim_lowers_the_length_from_which_verdicts_count() {
    let (desk, claim) = (Desk::new(), "-c theorem5 --claim 'agrees_from <= 1'");
    desk.run(&format!("verify {claim} --seed 1 --automata 20 --fail-fast")).ends_with(1);
    desk.run("replay counterexamples").ends_with(1);
    desk.run(&format!("bounds {claim}")).refuses(&["agrees_from"]);
}

#[rstest]
#[case("prove ends-in-ab.jff --against ends-in-ab.jff --operation complement", "need --command")]
#[case("prove ends-in-ab.jff --against . --operation complement", "need --command")]
#[case("verify ends-in-ab.jff --against ends-in-ab.jff --epsilon-moves", "need --command")]
#[case("prove ends-in-ab.jff -c theorem5 --initial-states", "need --command")]
#[case("prove even-length.jff --against ends-in-ab.jff --kind dfa", "ends-in-ab.jff: it is not")]
#[case("verify ends-in-ab.jff -c theorem5 --kind dfa", "ends-in-ab.jff: it is not of --kind dfa")]
#[case("bounds -c theorem1 --kind 1nfa", "no other --kind")]
fn an_option_that_cannot_be_honoured_is_refused(#[case] line: &str, #[case] why: &str) {
    Desk::new().run(line).refuses(&[why]);
}

#[rstest]
#[case::newline("while read -r line\ndo cat answer.json; done")]
#[case::quotes("while read -r line; do\tprintf '%s\\n' \"$(cat answer.json)\"; done # é\u{202e}")]
fn a_repeat_line_keeps_the_command_whatever_is_in_it(#[case] command: &str) {
    let (desk, command) = (Desk::new(), shlex::try_quote(command).unwrap());
    desk.write("answer.json", NOTHING);
    let text = desk.run(&format!("verify ends-in-ab.jff --command {command} --attempts 0")).stdout;
    let (_, rest) = text.split_once("\n  repeat ").unwrap();
    let again = desk.shell(rest.split("\n\n").next().unwrap()).ends_with(1);
    assert!(again.stdout.contains("fails agreement"), "{}", again.stdout);
}

#[test]
fn a_repeat_line_reads_its_files_as_the_search_did() {
    let desk = Desk::new();
    desk.write("solution.att", b"0 1 \xE9\n1 2 0\n2\n").write("all.att", b"0 0 \xE9\n0 1 0\n1\n");
    let options = "--encoding latin1 --zero-is-epsilon --limit-states 2000000";
    let report = desk.json(&format!("verify all.att --against solution.att {options}"), 1);
    let repeat = report["constructions"][0]["counterexamples"][0]["repeat"].as_str().unwrap();
    assert!(repeat.contains("--limit-states 2000000"), "{repeat}");
    assert!(desk.shell(repeat).ends_with(1).stdout.contains('é'));
    desk.shell(&repeat.replace("solution.att", "all.att")).ends_with(0);
}

#[test]
fn a_case_that_a_kill_left_unshrunk_is_no_second_find() {
    let desk = Desk::new();
    // The command hangs from the moment that a case is stored, for as long as the file `hang` is there.
    let script =
        "while read -r line; do [ -e hang ] && [ -d kept ] && sleep 60; cat answer.json; done";
    desk.write("answer.json", NOTHING).write("hang", "").write("answers.sh", script);
    let line = "verify ends-in-ab.jff --command 'sh answers.sh' --seed 1 --jobs 1 --archive kept";
    let mut child = desk.command(line).spawn().unwrap();
    let is_stored = || desk.files("kept").iter().any(|file| file.ends_with(".unshrunk.json"));
    wait_until(&mut child, is_stored);
    child.kill().and_then(|()| child.wait()).unwrap();

    std::fs::remove_file(desk.path("hang")).unwrap();
    let report = desk.json(line, 1);
    assert_eq!(list(&report["constructions"][0]["counterexamples"]).len(), 1);
    assert!(desk.files("kept").len() == 1 && !is_stored(), "{:?}", desk.files("kept"));
}

#[rstest]
#[case("--states 5", 0)]
#[case("--max-states 1 --plain-names --max-letters 1", 1)]
fn a_stored_case_fails_only_a_search_that_could_draw_it(#[case] sizes: &str, #[case] status: i32) {
    let (desk, search) = (Desk::new(), "verify -c theorem5 --claim 'visits <= 5*n^2' --seed 1");
    desk.run(&format!("{search} --states 1 --automata 5")).ends_with(1);
    let report = desk.json(&format!("{search} {sizes} --automata 5 --fail-fast"), status);
    assert_eq!(report["constructions"][0]["automata"] == 0, status == 1);
}

#[rstest]
#[case::files("verify a.att a.att a.att --command 'head -n 1; sleep 60' --jobs 1 --time 0.5")]
#[case::enumeration("verify --exhaustive --states 3 -c powerset-step --automata 1")]
#[case::campaign("campaign night -c tape-fold --automata 100000000 --time 0.3")]
fn unfinished_work_is_said_and_is_not_green_under_strict(#[case] line: &str) {
    let desk = Desk::new();
    let report = desk.write("a.att", one_length(1)).json(&format!("{line} --strict"), 3);
    assert_eq!(report["unfinished"], true);
    assert_ne!(report["constructions"][0]["evidence"]["invariant"]["status"], "proved");
}

#[test]
fn a_missing_shard_is_unfinished_work() {
    let desk = Desk::new();
    desk.run("campaign first --shard 0/2 -c tape-fold --automata 16 --strict").ends_with(0);
    assert!(desk.run("report first").ends_with(0).stdout.contains("unfinished"));
    desk.run("report first --strict").ends_with(3);
    desk.run("campaign second --shard 1/2 -c tape-fold --automata 16").ends_with(0);
    desk.run("report first second --strict").ends_with(0);
}
