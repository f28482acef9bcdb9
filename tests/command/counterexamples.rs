//! Shrinking, the archive, and replay.

use rstest::rstest;
use serde_json::{Value, json};
use sha2::{Digest, Sha512};

use crate::support::{Desk, list, number, size};

#[test]
fn a_search_replays_the_failures_in_its_archive_first() {
    let desk = Desk::new();
    let line = "verify -c 1nfa-dhm-as-printed --seed 1";
    desk.run(&format!("{line} --cases 0")).ends_with(3);
    desk.run(&format!("{line} --fail-fast")).ends_with(1);
    let entry = desk.json(&format!("{line} --cases 0"), 1)["constructions"][0].clone();
    assert_eq!(
        [&entry["cases"], &entry["counterexamples"][0]["replayed"]],
        [&json!(0), &json!(true)]
    );

    // It is not a case of another construction, nor of the user's own automaton.
    desk.run("verify -c 1nfa-undirected --cases 0").ends_with(3);
    desk.write("all.att", "0 0 a\n0\n").run("verify all.att -c 1nfa-dhm-as-printed").ends_with(0);

    desk.write("counterexamples/torn.json", "{");
    let stderr = desk.run(&format!("{line} --cases 0")).ends_with(1).stderr;
    assert!(stderr.contains("torn.json"), "{stderr}");
}

#[test]
#[ignore = "long"]
fn a_lemmas_input_is_found_and_shrunk_too() {
    let desk = Desk::new();
    let report = desk.json("verify -c tape-fold-untagged --seed 2", 1);
    let entry = &report["constructions"][0];
    assert!(
        number(&entry["failing"]["agreement"]) > 10 && desk.files("counterexamples").len() <= 3
    );
    assert!(
        list(&entry["counterexamples"])
            .iter()
            .all(|case| list(&case["machine"]["transitions"]).len() <= 6),
        "{entry}"
    );
    desk.run("replay counterexamples").ends_with(0);
}

/// The withdrawn claim's refutation, among six more states and with 59 more letters.
fn padded() -> Value {
    let states: Vec<_> = (0..8).map(|state| format!("state {state}")).collect();
    let edges = [
        (0, "x", 0),
        (1, "x", 0),
        (1, "x", 1),
        (0, "y", 0),
        (1, "y", 1),
        (0, "y", 2),
        (2, "x", 3),
        (3, "y", 4),
        (4, "y", 5),
        (5, "x", 6),
        (6, "y", 7),
        (7, "x", 2),
    ];
    let transitions: Vec<_> =
        edges.iter().map(|&(from, letter, to)| json!([states[from], letter, states[to]])).collect();
    json!({
        "construction": "1nfa-undirected", "property": "agreement", "word": (["y", "x", "x"].repeat(20)),
        "automaton": {"kind": "1nfa", "alphabet": ["x", "y"], "states": states, "initial": states[0], "final": [states[1]], "transitions": transitions},
    })
}

#[test]
fn a_padded_case_shrinks_to_the_same_size() {
    let desk = Desk::new();
    let small =
        desk.write("case.json", padded().to_string()).json("shrink case.json -o small.json", 1);
    assert_eq!(small["shrinking"]["from"], json!({"states": 8, "transitions": 12, "length": 60}));
    assert_eq!(size(&small), [2, 3, 1]);
    assert_eq!(small["automaton"]["states"], json!(["q0", "q1"]));
    // What the report prints and what is written can both be read again.
    desk.write("printed.json", small.to_string())
        .run("replay small.json printed.json")
        .ends_with(0);
    desk.run("convert small.json -o small.jff").ends_with(0);
    assert_eq!(desk.json("shrink small.json --attempts 1", 1)["shrinking"]["ended"], "budget");
}

#[test]
fn a_threshold_fault_loses_states_and_letters_together() {
    let desk = Desk::new();
    let states: Vec<_> = (0..7).map(|state| state.to_string()).collect();
    let chain: Vec<_> =
        (0..6).map(|state| json!([states[state], "a", states[state + 1]])).collect();
    let automaton = json!({"kind": "1nfa", "alphabet": ["a"], "states": states, "initial": "0", "final": ["4"], "transitions": chain});
    let case = json!({"construction": "1nfa-dhm-as-printed", "property": "agreement", "automaton": automaton, "word": vec!["a"; 7]});
    assert!(
        size(&desk.write("case.json", case.to_string()).json("shrink case.json", 1))
            .iter()
            .all(|&count| count <= 3)
    );
}

#[test]
#[ignore = "long"]
fn several_processes_share_an_archive_and_a_repeat_adds_nothing() {
    let desk = Desk::new();
    let line = "verify -c 1nfa-dhm-as-printed --seed 3 --cases 30 --archive kept";
    let children: Vec<_> = (0..4).map(|_| desk.command(line).spawn().unwrap()).collect();
    children
        .into_iter()
        .for_each(|child| assert_eq!(child.wait_with_output().unwrap().status.code(), Some(1)));
    let files = desk.files("kept");
    let report = desk.json(line, 1);
    assert_eq!(desk.files("kept"), files);
    assert_eq!(files.len(), list(&report["constructions"][0]["counterexamples"]).len());
}

#[test]
fn a_failure_is_explained_and_its_command_repeats_it() {
    let desk = Desk::new();
    let text = desk.run("verify -c 1nfa-undirected --seed 1 --fail-fast").ends_with(1).stdout;
    for part in [
        "word ",
        "expected  rejection",
        "observed  acceptance",
        "→",
        "no accepting run",
        "The machine accepts after",
        "head ",
    ] {
        assert!(text.contains(part), "{part} not in {text}");
    }
    let joined = text.replace("\\\n", "");
    let command =
        joined.lines().find_map(|line| line.trim().strip_prefix("repeat    hennie ")).unwrap();
    assert!(desk.run(command).ends_with(1).stdout.contains("observed  acceptance"));
}

#[test]
fn an_unwritable_archive_loses_nothing() {
    let desk = Desk::new();
    let output = desk
        .write("taken", "")
        .run("verify -c 1nfa-undirected --seed 1 --fail-fast --archive taken/inside")
        .ends_with(1);
    let (_, case) =
        output.stderr.lines().find_map(|line| line.split_once("The counterexample is: ")).unwrap();
    desk.pipe(case, "replay --strict -").ends_with(1);
    assert!(output.stdout.replace("\\\n    ", "").contains("| hennie replay --strict -"));
}

#[test]
fn replay_tells_each_outcome_and_goes_on_past_damage() {
    let desk = Desk::new();
    let automaton = json!({"kind": "1nfa", "alphabet": ["a", "b"], "states": ["p", "q", "r"], "initial": "p", "final": ["p"], "transitions": [["p", "a", "p"]]});
    let case = |name: &str, word: &[&str]| {
        json!({"construction": name, "property": "agreement", "automaton": automaton, "word": word})
            .to_string()
    };
    desk.write("cases/1.json", "{\"construction\": ")
        .write("cases/2.json", case("1nfa-dhm", &["a", "b", "a"]));
    desk.write("cases/3.json", case("1nfa-dhm-as-printed", &["a", "b", "a"]))
        .write("cases/4.json", case("command", &[]));
    let outcomes = |status| -> Vec<Value> {
        list(&desk.json("replay cases", status)["results"])
            .iter()
            .map(|entry| entry["outcome"].clone())
            .collect()
    };
    assert_eq!(outcomes(2), ["damaged", "passes", "still-refutes", "skipped"]);
    desk.run("replay cases").refuses(&["1.json", "line 1"]);
    desk.write("cases/1.json", case("1nfa-dhm-as-printed", &["a"]));
    assert_eq!(outcomes(1)[0], "no-longer-refutes");
    desk.run("replay cases/4.json").ends_with(3);
    desk.run("shrink cases/2.json").ends_with(0);
}

#[rstest]
#[case::quick(12..20)]
#[ignore = "long"]
#[case::long(0..150)]
fn triage_archives_what_a_fuzzers_bytes_stand_for(#[case] numbers: std::ops::Range<usize>) {
    let desk = Desk::new();
    let artifacts: Vec<_> = numbers.map(|number| format!("crash-{number}")).collect();
    for name in &artifacts {
        desk.write(name, [Sha512::digest(name), Sha512::digest(name.repeat(2))].concat());
    }
    let line = format!("triage one_way {} --archive found", artifacts.join(" "));
    desk.run(&line).ends_with(0);
    let found = desk.json(&format!("{line} -c 1nfa-undirected"), 1);
    assert!(
        list(&found["counterexamples"])
            .iter()
            .all(|case| size(case).iter().all(|&count| count <= 3)),
        "{found}"
    );
    desk.run("replay found --strict").ends_with(1);
}

#[test]
fn a_bare_replay_looks_where_verify_writes_and_tells_a_build_server() {
    let desk = Desk::new();
    let star = "--kind 1nfa --command cat --operation star";
    desk.run(&format!("replay {star} --junit replay.xml")).ends_with(0);
    desk.run(&format!("verify {star} --automata 5 --fail-fast")).ends_with(1);
    desk.run(&format!("replay {star} --junit replay.xml")).ends_with(1);
    assert!(desk.read("replay.xml").contains("<failure"));

    let file = format!("counterexamples/{}", desk.files("counterexamples")[0]);
    desk.write(&file, desk.read(&file).replace("\"command\"", "\"a routine in Rust\""));
    assert_eq!(desk.json("replay --junit replay.xml", 3)["results"][0]["outcome"], "skipped");
    assert!(desk.read("replay.xml").contains("`Search::archive`</skipped>"));
    assert_eq!(desk.json("replay --command false", 2)["results"][0]["outcome"], "not-run");
}

#[test]
fn triage_passes_only_what_it_checked() {
    let desk = Desk::new();
    desk.write("artifact", [0; 40]);
    desk.run("triage two_way artifact -c 1nfa-dhm").refuses(&["never runs 1nfa-dhm"]);
    let other_input = desk.run("triage lemmas artifact -c table-update").ends_with(3);
    assert!(!other_input.stderr.contains("does not fail"));
    let checked = desk.run("triage one_way artifact -c 1nfa-dhm").ends_with(0);
    assert!(checked.stderr.contains("does not fail on 1nfa-dhm"));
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
