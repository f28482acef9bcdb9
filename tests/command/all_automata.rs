//! `hennie prove --states`, and the proofs that a default `verify` makes.

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, list, size};

/// The name and the `proved_up_to` of each branch.
fn branches(proof: &Value) -> Value {
    list(&proof["branches"]).iter().map(|it| json!([it["name"], it["proved_up_to"]])).collect()
}

#[rstest]
#[case("2nfa-wrdtm", 4, json!([["every length", 4]]))]
#[case("2nfa-wrdhm-long", 3, json!([["every length", 3]]))]
#[case("unary-wrdhm", 3, json!([["counter", 3], ["window", 3]]))]
#[case("2nfa-dhm", 3, json!([["trie", 3], ["reachable", 3], ["window", 3]]))]
#[case("1nfa-wrdhm-long", 12, json!([["every length", 12]]))]
#[case("1nfa-dhm", 6, json!([["reachableOneWay", 6], ["window", 6]]))]
#[case("2nfa-wrdtm-lean", 4, json!([["every length", 4]]))]
#[case("2nfa-wrdhm-long-lean", 3, json!([["every length", 3]]))]
#[case("unary-wrdhm-lean", 3, json!([["counter", 3], ["window", 3]]))]
fn each_theorem_is_proved_for_all_small_automata(
    #[case] name: &str,
    #[case] states: u64,
    #[case] expected: Value,
) {
    let proof = Desk::new().json(&format!("prove -c {name} --states {states}"), 0);
    assert_eq!((&proof["verdict"], &proof["proved_up_to"]), (&json!("proved"), &json!(states)));
    assert_eq!(branches(&proof), expected);
    assert!(list(&proof["counterexamples"]).is_empty() && list(&proof["open"]).is_empty());
    assert!(proof["assumes"][0].as_str().unwrap().contains("pure"));
}

#[test]
fn every_construction_that_is_not_refuted_has_a_proof() {
    let desk = Desk::new();
    let constructions = desk.json("list", 0);
    let names = list(&constructions["constructions"]).iter().map(|it| it["name"].as_str().unwrap());
    let mut proved = 0;
    for name in
        names.filter(|name| hennie::construction(name).is_some_and(|it| !it.profile().refuted))
    {
        assert_eq!(desk.json(&format!("prove -c {name} --states 1"), 0)["verdict"], "proved");
        proved += 1;
    }
    assert_eq!(proved, 9);
}

#[test]
fn a_printed_slip_is_refuted_at_the_size_at_which_the_enumeration_first_fails() {
    let desk = Desk::new();
    let enumeration =
        "verify -c 1nfa-dhm-as-printed --exhaustive --letters 1 --fail-fast --archive other";
    desk.run(&format!("{enumeration} --states 2")).ends_with(0);
    desk.run(&format!("{enumeration} --states 3")).ends_with(1);

    assert_eq!(desk.json("prove -c 1nfa-dhm-as-printed --states 2", 0)["verdict"], "proved");
    let proof = desk.json("prove -c 1nfa-dhm-as-printed --states 5 --archive kept", 1);
    assert_eq!((&proof["verdict"], &proof["proved_up_to"]), (&json!("refuted"), &json!(2)));
    assert_eq!(branches(&proof), json!([["reachableOneWay", 2], ["window", 3]]));

    let [counterexample] = list(&proof["counterexamples"]) else { panic!("{proof}") };
    let [states, transitions, length] = size(counterexample);
    assert!(states == 3 && transitions <= 2 && length == 3, "{counterexample}");
    assert_eq!(desk.files("kept").len(), 1);
    desk.run("replay --strict kept").ends_with(1);
}

#[test]
fn a_construction_with_no_proof_is_refuted_or_undecided_and_never_proved() {
    let desk = Desk::new();
    let proof = desk.json("prove -c 1nfa-undirected --states 1", 3);
    assert_eq!((&proof["verdict"], &proof["proved_up_to"]), (&json!("undecided"), &json!(0)));
    assert_eq!(desk.json("prove -c 1nfa-undirected --states 2", 1)["verdict"], "refuted");
}

#[test]
fn a_proof_with_no_time_is_undecided_in_each_branch() {
    let desk = Desk::new();
    let proof = desk.json("prove -c theorem4 --states 24 --time 0s --junit junit.xml", 3);
    assert_eq!(desk.read("junit.xml").matches("<error ").count(), 3);
    assert_eq!((&proof["verdict"], &proof["proved_up_to"]), (&json!("undecided"), &json!(0)));
    assert_eq!(list(&proof["open"]).len(), 3);
    assert_eq!(proof["open"][0]["options"], json!(["--time"]));
}

#[test]
fn a_branch_that_runs_out_of_memory_does_not_stop_the_others() {
    let proof = Desk::new().json("prove -c theorem4 --states 4 --memory 1 --jobs 1", 3);
    let [trie, reachable, window] = list(&proof["branches"]) else { panic!("{proof}") };
    assert_eq!((&trie["proved_up_to"], &reachable["proved_up_to"]), (&json!(4), &json!(4)));
    assert_eq!(proof["proved_up_to"], window["proved_up_to"]);
    assert_eq!(window["reason"], "at n = 4, the memory ran out; raise --memory");
    assert_eq!(proof["open"][0]["options"], json!(["--memory"]));
}

#[test]
fn each_question_is_written_as_dimacs_with_the_answer_that_it_needs_in_its_name() {
    let desk = Desk::new();
    desk.run("prove -c theorem1 --states 2 --dimacs questions").ends_with(0);
    let files = desk.files("questions");
    for ending in [".sat.cnf", ".unsat.cnf"] {
        assert!(files.iter().any(|it| it.starts_with("window-letter-n2-") && it.ends_with(ending)));
    }
    for file in files {
        let text = desk.read(&format!("questions/{file}"));
        let lines: Vec<_> = text.lines().collect();
        let [comment, header, clauses @ ..] = &lines[..] else { panic!("{file}") };
        let literals = clauses.iter().flat_map(|clause| clause.split(' '));
        let variables = literals.map(|it| it.parse::<i32>().unwrap().abs()).max().unwrap();
        assert!(comment.starts_with("c ") && clauses.iter().all(|clause| clause.ends_with(" 0")));
        assert_eq!(*header, format!("p cnf {variables} {}", clauses.len()));
    }

    desk.write("file", "").run("prove -c theorem1 --states 2 --dimacs file").refuses(&["file"]);
}

#[rstest]
#[case("-c lemma3 --states 2", "table-update is a lemma")]
#[case("-c window-step --states 2", "part of a proof")]
#[case("-c theorem1 --states 0", "--states")]
#[case("--states 2", "--construction")]
#[case("ends-in-ab.jff -c theorem1 --states 2", "--states")]
#[case("-c theorem1 --states 2 --claim halting", "--claim")]
#[case("-c theorem1 --states 2 --kind dfa", "--kind")]
#[case("--command cat --states 2", "--command")]
#[case("ends-in-ab.jff -c theorem1 --dimacs questions", "--dimacs")]
#[case("ends-in-ab.jff -c theorem1 --archive kept", "--archive")]
#[case("-c theorem1", "FILE")]
fn what_a_proof_for_all_automata_cannot_honour_is_refused(
    #[case] options: &str,
    #[case] cause: &str,
) {
    Desk::new().run(&format!("prove {options}")).refuses(&[cause]);
}

#[test]
fn a_default_search_proves_small_sizes_and_a_narrower_one_does_not() {
    let desk = Desk::new();
    let report = desk.json("verify -c theorem5 --html page.html", 0);
    assert_eq!(report["constructions"][0]["proved_up_to"], 8);
    assert!(desk.read("page.html").contains("proved up to"));

    let report = desk.json("verify -c theorem5 --automata 3", 0);
    assert_eq!(report["constructions"][0]["proved_up_to"], 0);
}
