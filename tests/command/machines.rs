//! Questions about one machine, and constructions that start from a machine.

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, EMPTY_LANGUAGE, kth_from_the_end, list, number};

/// A machine over a and b that starts in `s`. Each of its `rows` has the state, the symbol read,
/// the next state, the symbol written and the move, with spaces between them.
fn machine(rows: &[&str], finals: &[&str], claims: Value) -> Value {
    let transitions: Vec<Vec<_>> = rows.iter().map(|row| row.split(' ').collect()).collect();
    json!({
        "kind": "dtm", "end_marked": rows.iter().any(|row| row.contains('⊢')),
        "alphabet": ["a", "b"], "blank": "_", "initial": "s", "final": finals,
        "transitions": transitions, "claims": claims,
    })
}

/// Accepts the words that end in a. It rejects the others by halting.
const ENDS_IN_A: [&str; 4] = ["s a s A R", "s b s B R", "s _ t x L", "t A f x R"];

/// Accepts the words that end in a. It drifts off to the right on those that end in b.
const DRIFTS_AFTER_B: [&str; 7] =
    ["s a s A R", "s b s B R", "s _ t x L", "t A f x R", "t B d x R", "d x d y R", "d _ d y R"];

/// Accepts the words that start with a. It goes back and forth for ever on those that start with b.
const CYCLES_ON_B: [&str; 4] = ["s ⊢ s ⊢ R", "s a f a R", "s b t b L", "t ⊢ s ⊢ R"];

/// Accepts every word, and goes back to ⊢ after each letter.
const SHUTTLE: [&str; 6] =
    ["s ⊢ f ⊢ R", "f x f x R", "f a t x L", "f b t x L", "t x t x L", "t ⊢ f ⊢ R"];

/// A desk whose file `m.json` has these `rows`, the final state f and these `claims`.
fn desk_with(rows: &[&str], claims: Value) -> Desk {
    let desk = Desk::new();
    desk.write("m.json", machine(rows, &["f"], claims).to_string());
    desk
}

#[rstest]
#[case(&CYCLES_ON_B, json!({"weight_reducing": true}), "weight-reducing")]
#[case(&ENDS_IN_A, json!({"visits": 1}), "visit-bound")]
#[case(&ENDS_IN_A, json!({"blank_cells": 0}), "blank-cells")]
#[case(&ENDS_IN_A, json!({"states": 2}), "size")]
#[case(&SHUTTLE, json!({"visits": 40}), "visit-bound")]
#[case::cycle_past_the_first_round(&CYCLES_ON_B, json!({"visits": 10_000}), "visit-bound")]
#[case::drift_past_the_first_round(&DRIFTS_AFTER_B, json!({"blank_cells": 1_000_000}), "blank-cells")]
#[case(&["s ⊢ f x R"], json!({}), "end-markers")]
fn a_false_claim_of_its_own_fails_on_the_machine_itself(
    #[case] rows: &[&str],
    #[case] claims: Value,
    #[case] property: &str,
) {
    let desk = desk_with(rows, claims);
    let first = &desk.json("verify m.json", 1)["constructions"][0];
    let found = &first["counterexamples"][0];
    assert_eq!((&first["name"], &found["property"]), (&json!("own-claims"), &json!(property)));
    assert_eq!(list(&found["machine"]["transitions"]).len(), rows.len());
    desk.shell(found["repeat"].as_str().unwrap()).ends_with(1);
    assert_eq!(desk.json("prove m.json", 1)["property"], property);
}

#[test]
fn a_claim_that_is_added_is_about_the_machine_and_not_about_the_lemmas() {
    let desk = desk_with(&ENDS_IN_A, json!({}));
    let report = desk.json("verify m.json --claim 'visits <= 2' --claim weight-reducing", 0);
    let [only] = list(&report["constructions"]) else { panic!("{report}") };
    assert_eq!(only["evidence"]["visit-bound"]["status"], "proved");
    assert_eq!(only["evidence"]["agreement"]["status"], "not-claimed");
    desk.run("prove m.json --claim 'agrees_from <= 1'").refuses(&["compared with nothing"]);
}

#[test]
fn a_claim_that_no_proof_decides_is_open() {
    let desk = desk_with(&SHUTTLE, json!({"visits": 1_000_000}));
    let first = &desk.json("verify m.json", 3)["constructions"][0];
    assert_eq!(first["evidence"]["visit-bound"]["status"], "undecided");
}

#[rstest]
#[case(&ENDS_IN_A, 0, json!([true, true, null, 2, 1]))]
#[case(&DRIFTS_AFTER_B, 0, json!([true, false, ["b"], 2, null]))]
#[case(&CYCLES_ON_B, 0, json!([false, false, ["b"], null, 0]))]
#[case::bounce(&["s ⊢ t ⊢ R", "t ⊣ s ⊣ L", "t a f x R"], 0, json!([true, false, [], null, 0]))]
// The first period of this drift gives no cell more than two visits, and the next gives one three.
#[case::late_visits(
    &["s _ s1 q R", "s1 _ s2 q R", "s2 _ s3 q R", "s3 _ a q R", "a _ b p L", "b q f r R", "f p a q R"],
    0,
    json!([true, false, [], 3, null])
)]
#[case(&SHUTTLE, 3, json!([false, null, null, null, null]))]
#[case::zigzag(
    &["s _ f x L", "f x f x L", "f _ s x R", "s x s x R"], 3, json!([false, false, [], null, null])
)]
fn the_facts_are_no_failures(#[case] rows: &[&str], #[case] status: i32, #[case] expected: Value) {
    let facts = &desk_with(rows, json!({})).json("prove m.json", status)["machine"];
    let fields = ["weight_reducing", "halting", "endless_word", "max_visits", "max_blanks"];
    assert_eq!(json!(fields.map(|field| &facts[field])), expected);
    assert_ne!(facts["order"].is_null(), facts["cycle"].is_null());
}

#[rstest]
#[case(&DRIFTS_AFTER_B, "halting", "halting", json!(["b"]))]
#[case(&DRIFTS_AFTER_B, "visits <= 1", "visit-bound", json!(["a"]))]
#[case(&CYCLES_ON_B, "weight-reducing", "weight-reducing", json!([]))]
fn a_claim_makes_a_fact_a_demand(
    #[case] rows: &[&str],
    #[case] claim: &str,
    #[case] property: &str,
    #[case] word: Value,
) {
    let result = desk_with(rows, json!({})).json(&format!("prove m.json --claim '{claim}'"), 1);
    assert_eq!((&result["property"], &result["word"]), (&json!(property), &word));
    assert_eq!(result["counterexample"]["claim"], claim);
    assert_eq!(result["machine"]["halting"], false);
}

#[test]
fn an_automaton_alone_is_nothing_to_prove() {
    Desk::new().run("prove ends-in-ab.jff").refuses(&["no machine", "--against"]);
}

#[rstest]
#[case("m.json", 2, 4)]
#[case("second-from-the-end.json", 4, 4)]
#[case("expression.json", 4, 3)]
fn a_minimal_dfa_has_the_same_words_and_both_sizes_are_told(
    #[case] file: &str,
    #[case] states: u64,
    #[case] states_before: u64,
) {
    let desk = desk_with(&DRIFTS_AFTER_B, json!({}));
    desk.write("expression.json", r#"{"kind": "regex", "expression": "ab*a"}"#);
    let sizes = desk.json(&format!("convert {file} --kind dfa -o dfa.json"), 0);
    assert_eq!(number(&sizes["states"]), states);
    assert_eq!(number(&sizes["from"]["states"]), states_before);
    desk.run(&format!("prove {file} --against dfa.json --claim minimal")).ends_with(0);
}

#[test]
fn a_dfa_that_is_too_large_or_unknown_is_not_written() {
    let desk = desk_with(&SHUTTLE, json!({}));
    desk.write("large.json", kth_from_the_end(100));
    desk.run("convert large.json --kind dfa -o dfa.json --limit-states 5000").refuses(&[
        "large.json",
        "its DFA is too large",
        "--limit-states",
    ]);
    desk.run("convert large.json --kind dfa -o dfa.json --limit-table-size 50000")
        .refuses(&["limit on memory", "--limit-table-size"]);
    assert_eq!(desk.json("convert m.json --kind dfa -o dfa.json", 3)["unfinished"], true);
    assert!(!desk.path("dfa.json").exists());
}

#[test]
fn the_dfa_of_a_stored_case_is_that_of_its_one_operand() {
    let desk = Desk::new();
    let accepts_nothing = format!("while read -r line; do echo {:?}; done", EMPTY_LANGUAGE.trim());
    for operation in ["complement", "union"] {
        let line = format!("verify --kind 1nfa --operation {operation} --fail-fast");
        let report = desk.json(&format!("{line} --command '{accepts_nothing}'"), 1);
        let found = &report["constructions"][0]["counterexamples"][0];
        desk.write(&format!("{operation}.json"), found.to_string());
    }
    // The operand that shows the wrong complement accepts no word.
    let sizes = desk.json("convert complement.json --kind dfa -o dfa.json", 0);
    assert_eq!((&sizes["states"], &sizes["has_a_dead_state"]), (&json!(1), &json!(true)));
    desk.run("convert union.json --kind dfa -o dfa.json").refuses(&["only one automaton"]);
}

#[test]
fn a_machine_that_rejects_by_sweeping_for_ever_has_a_dfa() {
    let sweeps = ["t a t a R", "t b t b R", "t ⊣ u ⊣ L", "u a u a L", "u b u b L", "u ⊢ t ⊢ R"];
    let rows = [&["s ⊢ s ⊢ R", "s a f a R", "s b t b R"], &sweeps[..]].concat();
    let sizes = desk_with(&rows, json!({})).json("convert m.json --kind dfa -o dfa.json", 0);
    assert_eq!((&sizes["states"], &sizes["has_a_dead_state"]), (&json!(3), &json!(true)));
}

#[test]
fn two_machines_are_compared_by_their_words_alone() {
    let desk = desk_with(&ENDS_IN_A, json!({}));
    desk.write("drifts.json", machine(&DRIFTS_AFTER_B, &["f"], json!({})).to_string())
        .write("cycles.json", machine(&CYCLES_ON_B, &["f"], json!({})).to_string());
    for command in ["prove", "verify"] {
        desk.run(&format!("{command} m.json --against drifts.json")).ends_with(0);
        desk.run(&format!("{command} drifts.json --against m.json")).ends_with(0);
        desk.run(&format!("{command} m.json --against drifts.json --claim halting")).ends_with(1);
    }
    assert_eq!(desk.json("prove cycles.json --against cycles.json", 0)["max_visits"], Value::Null);

    let refuted = desk.json("prove m.json --against cycles.json", 1);
    assert_eq!(refuted["property"], "agreement");
    assert_eq!(list(&refuted["word"]).len(), 2);
    desk.write("case.json", refuted["counterexample"].to_string());
    desk.run("replay case.json --against cycles.json").ends_with(1);
    desk.run("replay case.json --against drifts.json").ends_with(0);
}

#[rstest]
#[case::without_end_markers(&["s a f x R"])]
#[case::with_end_markers(&["s ⊢ s ⊢ R", "s a f x R"])]
fn a_machine_rejects_the_words_with_a_letter_that_only_the_other_side_has(#[case] rows: &[&str]) {
    let mut unary = machine(rows, &["f"], json!({}));
    unary["alphabet"] = json!(["a"]);
    let desk = Desk::new();
    desk.write("unary.json", unary.to_string())
        .write("same.json", r#"{"kind": "regex", "alphabet": ["a", "x"], "expression": "a+"}"#)
        .write("more.json", r#"{"kind": "regex", "expression": "a(a|x)*"}"#);
    desk.run("prove unary.json --against same.json").ends_with(0);
    assert_eq!(desk.json("prove unary.json --against more.json", 1)["word"], json!(["a", "x"]));
}

#[test]
fn a_machine_from_jflap_takes_the_letters_of_the_other_side() {
    let desk = Desk::new();
    desk.write("even.json", r#"{"kind": "regex", "expression": "(aa)*"}"#);
    desk.run("prove even-length.jff --against even.json").ends_with(0);
}

#[test]
fn an_answer_may_run_for_ever_only_where_its_input_does() {
    let desk = desk_with(&ENDS_IN_A, json!({}));
    desk.write("drifts.json", machine(&DRIFTS_AFTER_B, &["f"], json!({})).to_string() + "\n");
    let drifts = "--kind wrdtm --command 'while read -r line; do cat drifts.json; done'";
    assert_eq!(desk.json(&format!("prove m.json {drifts}"), 1)["property"], "halting");
    desk.run(&format!("prove drifts.json {drifts}")).ends_with(0);
    desk.run(&format!("prove drifts.json {drifts} --claim halting")).ends_with(1);
}

#[test]
fn what_is_not_of_the_kind_wrdtm_is_refused() {
    let desk = desk_with(&CYCLES_ON_B, json!({}));
    let copies = "--kind wrdtm --command cat";
    desk.run(&format!("verify m.json {copies}")).refuses(&["does not reduce weight"]);
    desk.run(&format!("verify ends-in-ab.jff {copies}")).refuses(&["not of --kind wrdtm"]);
    desk.run(&format!("verify {copies} --operation union")).refuses(&["--operation"]);
    desk.run(&format!("verify {copies} --exhaustive --states 1")).refuses(&["cannot list"]);
    desk.run("verify --kind wrdtm").refuses(&["give --command"]);
    desk.run("verify m.json --command cat").refuses(&["give --kind wrdtm"]);
}

#[test]
fn a_proved_bound_on_visits_is_said_to_give_weight_reduction() {
    let desk = desk_with(&ENDS_IN_A, json!({"visits": 2}));
    let report = desk.json("verify m.json --kind wrdtm --command cat", 0);
    assert_eq!(report["constructions"][0]["weight_reducing_by_lemma_1"], true);
    for command in ["verify", "prove"] {
        let text = desk.run(&format!("{command} m.json --kind wrdtm --command cat")).stdout;
        assert!(text.contains("Lemma 1's"), "{text}");
    }

    desk.write("m.json", machine(&ENDS_IN_A, &["f"], json!({})).to_string());
    let report = desk.json("verify m.json --kind wrdtm --command cat", 0);
    assert_eq!(report["constructions"][0]["weight_reducing_by_lemma_1"], false);
}

const MAKE_HALT: &str = include_str!("../../examples/make_halt.py");
const CHECK_MAKE_HALT: &str =
    "verify --kind wrdtm --claim halting --command 'python3 make_halt.py'";

#[test]
fn the_example_makes_machines_halt() {
    let desk = Desk::new();
    desk.write("make_halt.py", MAKE_HALT);
    desk.run(&format!("{CHECK_MAKE_HALT} --automata 100")).ends_with(0);
}

#[rstest]
#[case::quick(1)]
#[ignore = "long"]
#[case::long(20)]
fn a_slip_in_the_example_is_found_and_shrunk_to_a_few_rows(
    #[case] seeds: u64,
    #[values(
        ("counted = [\"⊢\", \"⊣\"]", "counted = [machine[\"blank\"]]"),
        ("limit = 2 * sum(", "limit = 1 or sum("),
        ("for count in counts],", "for count in range(limit + 2)],")
    )]
    slip: (&str, &str),
) {
    assert!(MAKE_HALT.contains(slip.0));
    for seed in 1..=seeds {
        let desk = Desk::new();
        desk.write("make_halt.py", MAKE_HALT.replace(slip.0, slip.1));
        let report = desk.json(&format!("{CHECK_MAKE_HALT} --fail-fast --seed {seed}"), 1);
        let found = &report["constructions"][0]["counterexamples"][0];
        assert!(list(&found["machine"]["transitions"]).len() <= 8, "seed {seed}: {found}");
        desk.shell(found["repeat"].as_str().unwrap()).ends_with(1);
    }
}
