//! The steps of the paper's proofs: how far they reach, and how reports and files hold them.

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, kth_from_the_end, list, number};

fn step<'a>(entry: &'a Value, name: &str) -> &'a Value {
    list(&entry["steps_of_its_proof"]).iter().find(|step| step["name"] == name).unwrap()
}

#[test]
fn naming_a_theorem_runs_its_steps_and_lemmas_under_its_name() {
    let report = Desk::new().json("verify -c 1nfa-wrdhm-long --cases 8 --max-states 4 --seed 1", 0);
    let [entry] = list(&report["constructions"]) else { panic!("{report}") };
    let steps = list(&entry["steps_of_its_proof"]);
    assert_eq!(
        steps.iter().map(|step| &step["name"]).collect::<Vec<_>>(),
        ["powerset-step", "fold-step", "visit-counter", "tape-fold", "1nfa-wrdhm-long-seams"]
    );
    assert_eq!(
        number(&entry["evidence"]["invariant"]["cases"]),
        steps.iter().map(|step| number(&step["cases"])).sum::<u64>()
    );
    assert_eq!(entry["evidence"]["weight-reducing"]["status"], "proved");
}

#[rstest]
#[case("window-step-lean", 17)]
#[case("powerset-step", 65)]
#[case("reachable-step", 9)]
#[case("reachable-one-way-step", 9)]
#[ignore = "long"]
fn a_default_run_reaches_every_size(#[case] name: &str, #[case] most: u64) {
    let report = Desk::new().json(&format!("verify -c {name} --cases {} --seed 2", 24 * most), 0);
    let entry = &report["constructions"][0];
    assert!((1..=most).all(|n| number(&entry["sizes"][n.to_string()]["automata"]) >= 6), "{entry}");
    assert_eq!(entry["skipped"], 0);
}

#[test]
#[ignore = "long"]
fn whole_runs_meet_every_n_up_to_eight_and_many_returns() {
    let report = Desk::new().json("verify --command cat --kind 2nfa --cases 40 --seed 1", 0);
    assert!((2..=9).all(|n| report["constructions"][0]["sizes"][n.to_string()].is_object()));
    // So few steps keep the test quick, and leave most cases skipped.
    let report = Desk::new()
        .json("verify -c 2nfa-wrdtm --states 7 --cases 40 --max-steps 200000 --seed 1", 3);
    assert!(number(&report["constructions"][0]["tested"]["deepest_return"]) > 4);
}

#[test]
fn a_large_file_gets_evidence_where_a_whole_word_is_out_of_reach() {
    let desk = Desk::new();
    desk.write("large.json", kth_from_the_end(300));
    let report = desk.json("verify large.json -c 1nfa-wrdhm-long --max-steps 1000000 --seed 1", 3);
    let entry = &report["constructions"][0];
    assert_eq!(
        [&entry["evidence"]["agreement"]["status"], &entry["evidence"]["invariant"]["status"]],
        ["undecided", "sampled"]
    );
    assert_eq!(step(entry, "powerset-step")["most_states"], 300);
}

#[rstest]
#[case("window-step --states 2", 400)]
#[case("window-step-lean --states 1", 6)]
#[case("powerset-step --states 3", 12_288)]
#[case("reachable-one-way-step --states 2 --letters 1", 64)]
#[case("trie-step --states 1", 192)]
#[case("fold-step --states 2", 1)]
#[case("crease-step --states 2", 1)]
fn an_enumeration_proves_a_step(#[case] options: &str, #[case] inputs: u64) {
    let report = Desk::new().json(&format!("verify --exhaustive -c {options}"), 0);
    let entry = &report["constructions"][0];
    assert_eq!(
        [&entry["evidence"]["invariant"]["status"], &entry["automata"]],
        [&json!("proved"), &json!(inputs)]
    );
}

#[test]
fn the_window_is_enumerated_before_every_letter_and_every_end() {
    // Each has the base and 64 tables: 256 sets of moves on a letter, and 400 ways to end.
    let output = Desk::new().run("verify --exhaustive -c window-step --states 2").ends_with(0);
    assert!(output.stdout.starts_with("No counterexample in 42,640 enumerated starts"));
}

#[rstest]
#[case("unary-wrdhm-seams", 3 * 65)]
#[case("1nfa-wrdhm-long-seams", 2 * 65)]
fn the_seams_are_checked_at_every_n(#[case] step: &str, #[case] lengths: u64) {
    let entry = &Desk::new().json(&format!("verify -c {step}"), 0)["constructions"][0];
    assert_eq!([number(&entry["reach"]["every_n_up_to"]), number(&entry["cases"])], [65, lengths]);
}

#[test]
fn a_stored_start_is_run_or_refused_and_never_misread() {
    let desk = Desk::new();
    let case = |step: &str, start: Value| {
        let automaton: Value = serde_json::from_str(&kth_from_the_end(3)).unwrap();
        let case = json!({"construction": "2nfa-wrdtm", "property": "invariant", "step": step, "automaton": automaton, "start": start, "word": ["a"]});
        desk.write("case.json", case.to_string()).run("replay case.json")
    };
    case("window-step", json!({"γ": ["q0"], "τ": [["q1", "q2"]]})).ends_with(0);
    case("window-step", json!({"γ": ["q0"], "τ": [["q1"]]})).ends_with(3);
    case("window-step", json!({"γ": ["q7"], "τ": []})).refuses(&["case.json", "start.γ", "q7"]);
    case("window-step", json!({"γ": -1})).refuses(&["start.γ", "-1"]);
    case("trie-step", json!({})).refuses(&["has no step"]);
}
