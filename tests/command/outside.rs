//! `--command`, with children in plain shell.

use std::io::Read;

use itertools::Itertools;
use rstest::rstest;
use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use crate::support::{
    Desk, EMPTY_LANGUAGE, HANG, kth_from_the_end, list, number, size, wait_until,
};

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
#[case::an_exit("'exit 7'", "exit status: 7")]
#[case::no_program("no-such-program-anywhere", "not found")]
#[case::no_answer(
    "'read -r line; echo hello'",
    "\"hello\", which is no machine, automaton or expression"
)]
#[case::a_hang(&format!("'{HANG} & wait' --command-timeout 100ms"), "no answer within 100ms")]
fn a_command_that_answers_nothing_is_bad_usage(#[case] command: &str, #[case] cause: &str) {
    let line = format!("verify --command {command} --kind 2nfa --jobs 1");
    Desk::new().run(&line).refuses(&[
        cause,
        "even the simplest",
        "automaton was: {\"version\":1,\"kind\":\"2nfa\"",
    ]);
}

/// A command that answers each automaton with itself, except that it does `quirk` to one with a
/// state `state`.
fn identity_but(desk: &Desk, state: &str, quirk: &str) -> &'static str {
    let script = format!(
        r#"while read -r line; do case $line in *'"{state}"'*) {quirk};; *) printf '%s\n' "$line";; esac; done"#
    );
    desk.write("child.sh", script);
    "--command 'sh child.sh' --kind 1nfa --plain-names --seed 1 --jobs 2"
}

#[rstest]
#[case::an_exit("echo first >&2; echo it broke >&2; exit 1", "exit status: 1): it broke")]
#[case::an_error(r#"echo '{"error": "too many"}'"#, "an error: too many")]
#[case::a_malformed_answer(r#"echo '{"initial": 0}'"#, "missing field `final`")]
fn going_wrong_on_some_inputs_is_a_counterexample(#[case] quirk: &str, #[case] observed: &str) {
    let desk = Desk::new();
    let line = format!("verify {} --cases 20", identity_but(&desk, "q2", quirk));
    let report = desk.json(&line, 1);
    let [find] = list(&report["constructions"][0]["counterexamples"]) else { panic!("{report}") };
    assert!(find["property"] == "panic" && size(find) <= [2, 0, 0], "{find}");
    assert!(find["observed"].as_str().unwrap().contains(observed), "{find}");
    desk.write("find.json", find.to_string());
    assert_eq!(
        desk.json("run find.json --command 'sh child.sh' ''", 1)["failures"],
        json!(["panic"])
    );
    let replayed = desk.run(&find["repeat"].as_str().unwrap()["hennie ".len()..]).ends_with(1);
    let shown = (replayed.stdout + &replayed.stderr).matches("first").count();
    assert_eq!(shown, usize::from(quirk.contains("first")));
}

#[test]
fn a_crash_that_a_fresh_process_does_not_repeat_is_no_counterexample() {
    let line = "verify --command 'head -n 1' --kind 1nfa --jobs 1";
    Desk::new().run(line).refuses(&["a fresh process", "line after line"]);
}

/// A timeout has to part the answers from the hangs, so it cannot be out of reach here. It is
/// hundreds of times as long as an answer takes.
#[rstest]
#[case::skipped("q4", r#"echo '{"skip": "large"}'"#, 0)]
#[ignore = "long"]
#[case::slow_on_large_inputs("q10", HANG, 0)]
#[ignore = "long"]
#[case::slow_on_small_inputs("q8", HANG, 3)]
fn an_input_with_no_answer_costs_that_input_alone(
    #[case] state: &str,
    #[case] quirk: &str,
    #[case] status: i32,
) {
    let desk = Desk::new();
    let options = identity_but(&desk, state, quirk);
    let report = desk.json(&format!("verify {options} --cases 70 --command-timeout 10s"), status);
    let entry = &report["constructions"][0];
    assert!(number(&entry["skipped"]) > 0 && number(&entry["proved"]) > 5, "{entry}");
    assert!(!report.to_string().contains("most cases"));
    assert!(entry["caveats"].to_string().contains("went unchecked"));
    assert_eq!(entry["evidence"]["halting"]["suspect"].is_object(), status == 3);
}

/// Holds a command that always gives `answer` to the automaton for "ends in ab".
fn answering(answer: &Value, status: i32) -> Value {
    let desk = Desk::new();
    desk.write("answer.json", format!("{answer}\n"));
    desk.json(
        "prove ends-in-ab.jff --command 'while read -r line; do cat answer.json; done'",
        status,
    )
}

fn ends_in_ab() -> Value {
    json!({"initial": [0, 9], "final": [3], "transitions": [[0, "a", 0], [0, "b", 0], [0, null, 1], [1, "a", 2], [2, "b", 3]]})
}

#[test]
fn an_automaton_may_have_silent_moves_several_initial_states_and_numbers() {
    let mut answer = ends_in_ab();
    answer["claims"] = json!({"states": 5});
    let proof = answering(&answer, 0);
    assert_eq!(
        [&proof["evidence"]["agreement"]["status"], &proof["evidence"]["size"]["status"]],
        ["proved"; 2]
    );
}

#[rstest]
#[case("claims", json!({"states": 4}), "size", "5")]
#[case("claims", json!({"deterministic": true}), "size", "an ε-move")]
#[case("kind", json!("dfa"), "size", "an ε-move")]
#[case("final", json!([2]), "agreement", "acceptance")]
#[case("initial", json!([]), "agreement", "rejection")]
#[case("transitions", json!([[0, "a", 0], [0, "b", 0], [0, "a", 2], [2, "b", 3], [9, "c", 3]]), "agreement", "it accepts a word with \"c\"")]
fn an_automaton_is_held_to_its_language_and_its_claims(
    #[case] field: &str,
    #[case] value: Value,
    #[case] property: &str,
    #[case] observed: &str,
) {
    let mut answer = ends_in_ab();
    answer[field] = value;
    let find = &answering(&answer, 1)["counterexample"];
    assert_eq!([&find["property"], &find["observed"]], [property, observed]);
}

#[test]
fn a_command_stands_wherever_a_construction_does() {
    let desk = Desk::new();
    assert_eq!(desk.verdicts("run ends-in-ab.jff --command cat ab ba"), [true, false]);
    desk.run("convert ends-in-ab.jff --command cat -o same.json").ends_with(0);
    desk.run("prove same.json --against ends-in-ab.jff").ends_with(0);
    desk.run("prove a-before-each-b.att --command cat").ends_with(0);
    let growth = desk.json("bounds --command cat --kind dfa --max-states 4", 0);
    assert_eq!(growth["constructions"][0]["states"]["fitted_exponent"], 1.0);
    desk.run("bounds --command cat").refuses(&["--kind"]);
}

#[rstest]
fn no_child_outlives_the_command(
    #[values(Signal::HUP, Signal::KILL, Signal::TERM)] signal: Signal,
) {
    let desk = Desk::new();
    let script = format!("{HANG} >&3 & touch started; wait");
    // Under `nohup` SIGHUP is ignored, and a child inherits that. No shell can undo it.
    let heeding_sighup = "import os, signal, sys; signal.signal(signal.SIGHUP, signal.SIG_DFL); os.execv(sys.argv[1], sys.argv[1:])";
    let mut hennie = std::process::Command::new("sh")
        .args(["-c", "exec \"$@\" 3>&1 >/dev/null 2>&1", "sh", "python3", "-c", heeding_sighup])
        .args([env!("CARGO_BIN_EXE_hennie"), "verify", "--seed=1", "--command", &script])
        .args(["--kind", "1nfa", "--jobs", "1", "--command-timeout", "1day"])
        .current_dir(desk.path("."))
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    // The pipe stays open for as long as the child's own child holds it.
    let mut alive = hennie.stdout.take().unwrap();
    wait_until(&mut hennie, || desk.path("started").exists());
    kill_process(Pid::from_child(&hennie), signal).unwrap();
    assert_eq!(alive.read(&mut [0]).unwrap(), 0);
    assert!(!hennie.wait().unwrap().success());
}

#[test]
fn a_campaign_never_runs_the_command_in_its_folder() {
    let desk = Desk::new();
    let options = constant(&desk, json!([]), json!({"agrees_from": 1_000_000_000}));
    let text = desk.run(&format!("campaign c {options} --cases 1")).ends_with(3).unwrapped();
    assert!(text.contains("long enough for the verdict to count"), "{text}");
    desk.write("started", "").run("campaign c --cases 2").refuses(&["give the same --command"]);
    assert_eq!(desk.read("started"), "");
}

#[rstest]
#[case("--operation union")]
#[case("--operation concatenation")]
#[case("--operation reverse")]
#[case("--epsilon-moves")]
#[ignore = "long"]
fn a_routine_meets_an_accepted_word_however_long_that_is(#[case] job: &str) {
    let desk = Desk::new();
    desk.write("large.json", kth_from_the_end(131)).write("answer.json", EMPTY_LANGUAGE);
    let fixed = "--kind 1nfa --command 'while read -r line; do cat answer.json; done'";
    let report = desk.json(&format!("verify large.json {fixed} {job} --seed 1 --attempts 0"), 1);
    assert!(list(&report["constructions"][0]["counterexamples"][0]["word"]).len() >= 130);
}

#[test]
fn a_case_that_a_kill_left_unshrunk_is_no_second_find() {
    let desk = Desk::new();
    // The command hangs from the moment that a case is stored, for as long as the file `hang` is
    // there.
    let script = format!(
        "while read -r line; do [ -e hang ] && [ -d kept ] && {HANG}; cat answer.json; done"
    );
    desk.write("answer.json", EMPTY_LANGUAGE).write("hang", "").write("answers.sh", script);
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

#[test]
fn an_input_that_a_command_skips_is_observed_and_no_steps_are_advised_for_it() {
    let desk = Desk::new();
    let skips_b =
        r#"while read -r line; do case $line in *\"b\"*) cat skip;; *) echo "$line";; esac; done"#;
    desk.write("skip", "{\"skip\": \"it has a b\"}\n").write("a.att", "0 1 a\n1\n");
    let line = format!("verify a.att ends-in-ab.jff --command '{skips_b}' --observations o.jsonl");
    let report = desk.run(&line).ends_with(3).stdout;
    assert!(report.contains("1 of 2 inputs were left out"), "{report}");
    assert!(!report.contains("--max-steps") && !report.contains("gave up"), "{report}");

    let observed: Vec<Value> =
        desk.read("o.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let [passed, skipped] = &observed[..] else { panic!("{observed:?}") };
    assert_eq!(passed["status"], "passed");
    assert_eq!(skipped["status"], "gave_up");
    assert_eq!(skipped["status_reason"], "the command skipped it: it has a b");
}

#[rstest]
fn two_commands_get_different_names_in_junit(
    #[values("verify --automata 3", "prove ends-in-ab.jff")] start: &str,
) {
    let test_names = |options: &str| {
        let desk = Desk::new();
        desk.run(&format!("{start} {options} --junit junit.xml"));
        let xml = desk.read("junit.xml");
        let after_each_start = xml.split("<testcase classname=\"hennie\" name=\"").skip(1);
        after_each_start.map(|rest| rest.split('"').next().unwrap().to_owned()).collect::<Vec<_>>()
    };
    let names = [
        test_names("--kind 1nfa --command cat"),
        test_names("--kind 1nfa --command 'cat -'"),
        test_names("--kind 2nfa --command cat"),
        test_names("--kind 1nfa --command cat --operation reverse"),
    ];
    assert!(names[0][0].ends_with(" [cat --kind 1nfa]"), "{names:?}");
    assert!(names.iter().all(|of_one_run| !of_one_run.is_empty()));
    assert!(names.iter().flatten().all_unique(), "{names:?}");
}
