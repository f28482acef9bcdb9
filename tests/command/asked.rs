//! Status 0 means that all that was asked for was done. Each test has one way of not doing it.
//!
//! The laws plant such items anywhere. These tests also say what the reports must tell the user.

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, EMPTY_LANGUAGE, kth_from_the_end, list, one_length};

/// A command that gives its input back, and does `action` on an automaton with the state `q5`.
fn picky(desk: &Desk, action: &str) -> String {
    desk.write("picky.sh", include_str!("laws/picky.sh"));
    let timeout = if action == "hang" { "--command-timeout 100ms" } else { "" };
    format!("--kind 1nfa --command 'sh picky.sh {action} q5' {timeout}")
}

/// A case of `construction` whose automaton has `n` states.
fn stored_case(construction: &str, n: usize) -> String {
    let automaton: Value = serde_json::from_str(&kth_from_the_end(n)).unwrap();
    let word = vec!["a"; n];
    json!({"construction": construction, "property": "agreement", "automaton": automaton, "word": word})
        .to_string()
}

/// The `item` and the `name` of all that a report leaves open.
fn open_items(report: &Value) -> Vec<String> {
    let in_words = |open: &Value| format!("{} {}", open["item"], open["name"]).replace('"', "");
    list(&report["open"]).iter().map(in_words).collect()
}

#[test]
fn no_other_file_makes_up_for_one_that_is_skipped() {
    let desk = Desk::new();
    desk.write("2.json", kth_from_the_end(2))
        .write("3.json", kth_from_the_end(3))
        .write("6.json", kth_from_the_end(6));
    let line = format!("verify 2.json 6.json 3.json {}", picky(&desk, "skip"));
    let report = desk.json(&format!("{line} --junit junit.xml"), 3);
    assert_eq!(report["verdict"], "holds");
    assert_eq!(open_items(&report), ["file 6.json"]);
    assert!(desk.read("junit.xml").contains(r#"<error type="undecided" message="6.json"#));
    assert!(desk.run(&line).stdout.contains("6.json for command: undecided"));
}

#[test]
fn a_file_that_no_built_in_construction_decides_is_open() {
    let desk = Desk::new();
    desk.write("short.att", "0 0 a\n0\n").write("long.att", one_length(40));
    let report = desk.json("verify short.att long.att --kind dfa --max-steps 300", 3);
    assert_eq!(open_items(&report), ["file long.att"]);
}

#[test]
fn a_failure_outweighs_a_file_that_cannot_be_read() {
    let desk = Desk::new();
    desk.write("torn.json", "{");
    let report = desk
        .json("verify torn.json ends-in-ab.jff -c theorem5 --claim 'states <= 0' --attempts 0", 1);
    assert_eq!(open_items(&report), ["file torn.json"]);
}

#[test]
fn a_sound_file_of_another_kind_is_only_passed_over() {
    let desk = Desk::new();
    desk.write("all/one-way.json", kth_from_the_end(2))
        .write("all/two-way.json", desk.read("second-from-the-end.json"))
        .write("all/notes.txt", "These are my automata.");
    let report = desk.json("verify all -c theorem5", 0);
    assert_eq!(list(&report["passed_over"]).len(), 2);
    desk.write("all/report.json", report.to_string());
    assert_eq!(desk.json("verify all -c theorem5", 0)["passed_over"], report["passed_over"]);
    desk.run("verify all/one-way.json all/two-way.json -c theorem5").refuses(&["two-way.json"]);
}

#[test]
fn only_a_hidden_file_or_a_real_report_is_left_out_of_a_folder() {
    let desk = Desk::new();
    desk.write("all/good.json", kth_from_the_end(2));
    std::os::unix::fs::symlink("nowhere", desk.path("all/.#good.json")).unwrap();
    desk.json("verify all -c theorem5", 0);
    desk.write("all/bad.json", r#"{"version": 1, "kind": "1nfa", "results": []}"#);
    assert_eq!(open_items(&desk.json("verify all -c theorem5", 2)), ["file all/bad.json"]);
}

#[rstest]
fn a_stored_case_that_is_not_checked_is_open(
    #[values("replay stored", "verify --archive stored --automata 4")] command: &str,
    #[values("skip", "hang")] action: &str,
) {
    let desk = Desk::new();
    desk.write("stored/small.json", stored_case("command", 2))
        .write("stored/old/large.json", stored_case("command", 6));
    let output = desk.run(&format!("{command} {} --json", picky(&desk, action)));
    // On a slow machine the command may miss its timeout on the simplest input too, which is an
    // error.
    if action == "hang" && output.status == 2 {
        return output.refuses(&["simplest"]);
    }
    let report = serde_json::from_str(&output.ends_with(3).stdout).unwrap();
    assert!(open_items(&report).contains(&"stored-case stored/old/large.json".to_owned()));
}

#[test]
fn a_stored_case_that_the_search_could_not_have_met_is_not_asked_for() {
    let desk = Desk::new();
    desk.write("counterexamples/large.json", stored_case("command", 6));
    desk.json(&format!("verify --automata 8 --max-states 4 {}", picky(&desk, "skip")), 0);
}

#[rstest]
fn a_damaged_case_is_not_taken_for_an_automaton(
    #[values("replay counterexamples", "verify -c tape-fold --automata 4")] line: &str,
) {
    let desk = Desk::new();
    desk.write(
        "counterexamples/case.json",
        stored_case("command", 2).replace("agreement", "agree"),
    );
    assert_eq!(open_items(&desk.json(line, 2)), ["file counterexamples/case.json"]);
}

#[test]
fn replaying_a_folder_of_automata_is_no_pass() {
    let desk = Desk::new();
    desk.write("automata/mine.json", kth_from_the_end(2)).write("archive/.gitkeep", "");
    assert_eq!(desk.json("replay automata", 3)["open"][0]["cause"], "nothing-holds");
    desk.json("replay archive", 0);
}

#[test]
fn a_drawn_input_that_is_skipped_is_open_only_under_strict() {
    let desk = Desk::new();
    let line = format!("verify --automata 24 --plain-names {}", picky(&desk, "skip"));
    desk.json(&line, 0);
    let report = desk.json(&format!("{line} --strict"), 3);
    assert_eq!(open_items(&report), ["drawn-inputs command"]);
}

#[test]
fn a_claim_is_asked_for_even_where_no_construction_is_named() {
    let desk = Desk::new();
    let line = "verify --kind unary-2nfa --automata 2 --states 2 --max-steps 200000";
    desk.json(line, 0);
    let report = desk.json(&format!("{line} --claim 'states <= 10^18'"), 3);
    assert!(open_items(&report).iter().all(|item| item == "claim states <= 10^18"));
}

#[test]
fn short_words_do_not_make_up_for_skipped_ones_whose_verdict_counts() {
    let line = "verify -c theorem2 --automata 20 --max-states 3 --max-steps 2000";
    let report = Desk::new().json(line, 3);
    let entry = &report["constructions"][0];
    assert!(entry["cases"].as_u64() > entry["skipped"].as_u64());
    assert!(
        entry["evidence"]["agreement"]["reason"].to_string().contains("most cases were skipped")
    );
    assert_eq!(report["open"][0]["options"], json!(["--max-steps", "--time", "--max-states"]));
}

#[rstest]
fn shards_of_different_splits_add_up_in_any_order(#[values("a b", "b a")] folders: &str) {
    let desk = Desk::new();
    for (folder, shard) in [("a", "0/2"), ("b", "1/4"), ("c", "3/4")] {
        desk.json(&format!("campaign {folder} --shard {shard} -c tape-fold --automata 16"), 0);
    }
    let report = desk.json(&format!("report {folders}"), 3);
    assert_eq!(report["open"][0]["reason"], "unfinished: missing shards of seed 0: 3/4");
    desk.json(&format!("report {folders} c"), 0);
}

#[test]
fn a_folder_of_shards_is_replayed_and_reported_whole() {
    let desk = Desk::new();
    let options = "-c theorem5 --claim 'states <= 0' --automata 2 --attempts 0";
    desk.json(&format!("campaign shards/shard-0 --shard 0/2 {options}"), 1);
    assert_eq!(desk.json("replay shards", 1)["results"][0]["outcome"], "fails");
    assert_eq!(desk.json("report shards", 1)["open"][0]["cause"], "missing-shards");
}

#[test]
fn a_shard_that_never_began_is_open_although_no_number_of_inputs_is_due() {
    let desk = Desk::new();
    // This command stops its campaign at the input after its third.
    let stops = r#"--kind 1nfa --command 'for i in 1 2 3; do read -r line; printf "%s\n" "$line"; done; read -r line; kill -INT $PPID; sleep 10000000'"#;
    desk.json(&format!("campaign shards/0 --shard 0/2 --jobs 1 {stops}"), 0);
    desk.json(&format!("campaign shards/1 --shard 1/2 --time 0s {stops}"), 3);
    assert_eq!(open_items(&desk.json("report shards", 3)), ["shard shards/1"]);
}

#[test]
fn a_report_may_be_written_into_the_folder_that_it_is_about() {
    let desk = Desk::new();
    desk.json("campaign night -c tape-fold --automata 4", 0);
    for _ in 0..2 {
        desk.shell("hennie report night --json >night/report.json").ends_with(0);
    }
    desk.json("replay night", 0);
    desk.write("night/case.json", "{");
    desk.json("report night", 2);
}

/// After `kill -9`, the folder has a case that the totals lack.
#[test]
fn a_report_counts_a_stored_failure_until_a_later_run_sees_it_pass() {
    let desk = Desk::new();
    let campaign = "campaign night --kind 1nfa --command cat --automata 4";
    desk.json(campaign, 0);
    desk.write("night/counterexamples/found.unshrunk.json", stored_case("command", 2));
    assert_eq!(list(&desk.json("report night", 1)["constructions"][0]["counterexamples"]).len(), 1);
    desk.json(campaign, 0);
    desk.json("report night", 0);
}

#[test]
fn a_campaign_remembers_a_file_that_it_could_not_read() {
    let desk = Desk::new();
    desk.write("all/good.json", kth_from_the_end(2)).write("all/torn.json", "{");
    desk.json("campaign night all -c theorem5 --automata 1", 2);
    assert_eq!(open_items(&desk.json("report night", 2)), ["file all/torn.json"]);
    std::fs::remove_file(desk.path("all/torn.json")).unwrap();
    desk.json("campaign night all -c theorem5", 0);
}

#[rstest]
fn an_answer_is_held_to_all_words_unless_a_claim_frees_some(
    #[values("prove", "verify")] command: &str,
) {
    let desk = Desk::new();
    let rejects_all = json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["a"], "blank": "_", "initial": "s",
        "final": [], "transitions": [], "claims": {"agrees_from": 2},
    });
    desk.write("late.json", rejects_all.to_string()).write("a.att", one_length(1));
    desk.write("nothing.att", "0 1 a\n");
    for answer in ["late.json", "nothing.att"] {
        let line = format!("{command} a.att --against {answer}");
        desk.json(&line, 1);
        desk.json(&format!("{line} --claim 'agrees_from <= 2'"), 0);
    }
    desk.json("prove a.att --machine late.json", 0);
}

#[test]
fn two_automata_are_proved_equal_or_left_undecided_and_never_sampled() {
    let desk = Desk::new();
    desk.write("mine.json", kth_from_the_end(12));
    let line = "verify mine.json --against mine.json";
    assert_eq!(desk.json(line, 0)["constructions"][0]["proved"], 1);
    assert_eq!(desk.json(&format!("{line} --max-steps 100"), 3)["constructions"][0]["sampled"], 0);
}

#[rstest]
fn a_command_that_gives_no_machine_ends_as_it_would_in_verify(
    #[values("run 6.json a", "convert 6.json -o out.json")] command: &str,
    #[values(("skip", 3), ("crash", 1))] action: (&str, i32),
) {
    let desk = Desk::new();
    desk.write("6.json", kth_from_the_end(6));
    desk.json(&format!("{command} {}", picky(&desk, action.0)), action.1);
    assert!(!desk.path("out.json").exists());
}

#[test]
fn no_other_word_makes_up_for_a_run_that_is_given_up() {
    let line = "run --machine even-length-machine.json aa aaaaaaaa --max-steps 4";
    assert_eq!(open_items(&Desk::new().json(line, 3)), ["word aaaaaaaa"]);
}

#[rstest]
fn run_and_convert_heed_the_kind(
    #[values("run FILE ab", "convert FILE -o out.json")] command: &str,
) {
    let desk = Desk::new();
    desk.write("nfa.json", kth_from_the_end(3))
        .write("star.json", r#"{"kind": "regex", "expression": "(ab)*"}"#);
    let on = |file: &str, options: &str| {
        desk.run(&format!("{} {options}", command.replace("FILE", file)))
    };
    on("nfa.json", "--kind dfa --command cat").refuses(&["nfa.json", "not of --kind dfa"]);
    on("nfa.json", "--kind dfa -c theorem5").refuses(&["no other --kind"]);
    on("star.json", "--kind regex --command 'tee sent.json'").ends_with(0);
    assert!(desk.read("sent.json").contains("(ab)*"));
}

#[test]
fn bounds_holds_a_claim_only_to_the_sizes_from_min_states_on() {
    let desk = Desk::new();
    let line = "bounds --kind 1nfa --command cat --claim 'states <= 2*n - 2' --max-states 3";
    desk.json(&format!("{line} --min-states 2"), 0);
    assert!(desk.json(line, 1)["violations"][0].to_string().contains("at n = 1, a search broke"));
    desk.run(&format!("{line} --min-states 4")).refuses(&["no size to measure"]);
}

#[test]
fn a_lowered_limit_does_not_refuse_the_archive() {
    let desk = Desk::new();
    desk.write("counterexamples/case.json", stored_case("1nfa-wrdhm-long", 3));
    desk.json("verify -c theorem5 --automata 2 --limit-states 2", 0);
}

#[rstest]
#[case("accepts ends-in-ab.jff a --limit-word-length 0", "--limit-word-length")]
#[case("run ends-in-ab.jff c --command false", "unknown symbol")]
#[case("replay --kind dfa", "--kind needs --command")]
#[case("replay --kind dfa --against even-length-machine.json", "--kind needs --command")]
fn bad_usage_is_refused_and_never_ignored(#[case] line: &str, #[case] complaint: &str) {
    Desk::new().run(line).refuses(&[complaint]);
}

#[test]
fn standard_output_holds_one_document() {
    let desk = Desk::new();
    let verify = "verify -c tape-fold --automata 4";
    desk.run(&format!("{verify} --junit - --json")).refuses(&["cannot share standard output"]);
    desk.run(&format!("{verify} --junit - --html -")).refuses(&["cannot share standard output"]);
    let output = desk.run(&format!("{verify} --junit -")).ends_with(0);
    assert!(output.stdout.starts_with("<?xml") && output.stderr.contains("No counterexample"));

    let empty = "--command 'while read -r line; do cat nothing.json; done'";
    desk.write("case.json", stored_case("command", 2)).write("nothing.json", EMPTY_LANGUAGE);
    let output = desk.run(&format!("shrink case.json {empty} -o -")).ends_with(1);
    assert_eq!(serde_json::from_str::<Value>(&output.stdout).unwrap()["property"], "agreement");
}
