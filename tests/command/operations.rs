//! `--operation`, `--epsilon-moves` and `--initial-states`.

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, list};

const RIGHT: &str = "--command 'python3 operations.py'";
const SLIP: &str = "--command 'python3 operations.py slip'";
/// It has two initial states, and accepts `a` and, by an ε-move, the empty word.
const FREE: &str = "@NFA-explicit\n%Initial p q\n%Final r\n%Epsilon e\np a r\nq e r\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("operations.py", include_str!("../fixtures/operations.py")).write("free.mata", FREE);
    desk
}

fn last_sent(desk: &Desk) -> Value {
    serde_json::from_str(desk.read("sent.jsonl").lines().last().unwrap()).unwrap()
}

#[test]
#[ignore = "long"]
fn a_failing_pair_is_archived_as_it_was_sent_and_replays_with_no_option() {
    let desk = desk();
    let line =
        "--kind 1nfa --operation union --initial-states --seed 1 --cases 30 --fail-fast --jobs 1";
    let report = desk.json(&format!("verify {RIGHT} {line}"), 0);
    assert_eq!(report["constructions"][0]["evidence"]["agreement"]["status"], "proved");

    let report = desk.json(&format!("verify {SLIP} {line} --html report.html"), 1);
    let find = &report["constructions"][0]["counterexamples"][0];
    assert!(find["operation"] == "union" && find["operands"][0]["initial"].is_array(), "{find}");
    assert!(desk.read("report.html").contains("data-state=\"2: q"));
    desk.run(&format!("replay counterexamples {SLIP}")).ends_with(1);
    assert_eq!(last_sent(&desk), find["operands"]);
    desk.run(&format!("replay counterexamples {RIGHT}")).ends_with(0);
    let file = find["file"].as_str().unwrap();
    assert_eq!(desk.json(&format!("shrink {file} {SLIP}"), 1)["operands"], find["operands"]);
    desk.run(&format!("prove {file} {SLIP} --operation union --initial-states")).ends_with(1);
    desk.run(&format!("accepts {file} a")).refuses(&["operands"]);
}

#[rstest]
#[case("", json!("start"), 0, Some("--epsilon-moves --initial-states"))]
#[case("--epsilon-moves", json!("start"), 3, Some("give --initial-states"))]
#[case("--initial-states", json!(["p", "q"]), 0, Some("give --epsilon-moves"))]
#[case("--epsilon-moves --initial-states", json!(["p", "q"]), 1, None)]
fn a_file_is_sent_as_it_is_or_else_a_note_says_so(
    #[case] options: &str,
    #[case] initial: Value,
    #[case] epsilon_moves: usize,
    #[case] note: Option<&str>,
    #[values("prove", "verify")] command: &str,
) {
    let desk = desk();
    let status = i32::from(epsilon_moves > 0);
    let shrinking = if command == "verify" { "--attempts 0" } else { "" };
    let stderr = desk
        .run(&format!("{command} free.mata {SLIP} {options} {shrinking}"))
        .ends_with(status)
        .stderr;
    let sent = last_sent(&desk);
    let silent = list(&sent["transitions"]).iter().filter(|fields| fields[1].is_null());
    assert_eq!((&sent["initial"], silent.count()), (&initial, epsilon_moves));
    assert!(note.map_or(!stderr.contains("converted"), |note| stderr.contains(note)), "{stderr}");
}

#[test]
fn two_files_are_one_pair_over_both_alphabets() {
    let desk = desk();
    desk.write("c.att", "0 1 c\n1\n");
    let text = desk
        .run(&format!("prove ends-in-ab.jff c.att {RIGHT} --operation union"))
        .ends_with(0)
        .stdout;
    assert!(text.contains("agrees with the union"), "{text}");
    assert_eq!(last_sent(&desk)[1]["alphabet"], json!(["a", "b", "c"]));
    desk.run(&format!("prove ends-in-ab.jff c.att {RIGHT} --operation intersection")).ends_with(1);
    desk.run(&format!("prove c.att {RIGHT} --operation union")).refuses(&["two 1NFAs"]);

    let campaign = format!("campaign c ends-in-ab.jff c.att {RIGHT} --cases 2");
    assert_eq!(
        desk.json(&format!("{campaign} --operation union"), 0)["constructions"][0]["proved"],
        2
    );
    desk.run(&format!("{campaign} --operation union")).ends_with(0);
    desk.run(&format!("{campaign} --operation difference")).refuses(&["--operation union"]);
}

#[test]
fn a_drawing_has_the_epsilon_moves_and_each_initial_state() {
    let desk = desk();
    desk.run("convert free.mata -o free.dot").ends_with(0);
    let dot = desk.read("free.dot");
    assert!(dot.contains("label=\"ε\"") && dot.matches("shape=point").count() == 2, "{dot}");
}

#[rstest]
#[case("verify --operation star", "--command")]
#[case("verify --command cat --kind 2nfa --initial-states", "one-way")]
#[case("verify --command cat --kind dfa --epsilon-moves", "--kind 1nfa")]
#[case(
    "prove a-before-each-b.att --command cat --kind 1nfa --operation star",
    "not of --kind 1nfa"
)]
#[case("prove free.mata free.mata --command cat --operation star", "takes one automaton")]
fn what_does_not_fit_is_refused(#[case] line: &str, #[case] message: &str) {
    desk().run(line).refuses(&[message]);
}

#[rstest]
#[case("2dfa", "union", "2nfa")]
#[case("unary-2nfa", "union", "2nfa")]
#[case("regex", "union", "regex")]
fn a_campaign_goes_on_with_the_kind_that_it_began_with(
    #[case] kind: &str,
    #[case] operation: &str,
    #[case] sent: &str,
) {
    let desk = desk();
    let line = format!("campaign night {RIGHT} --operation {operation} --jobs 1");
    desk.run(&format!("{line} --kind {kind} --max-states 3 --automata 10")).ends_with(0);
    assert_eq!(desk.json(&format!("{line} --automata 20"), 0)["constructions"][0]["proved"], 20);
    assert_eq!(last_sent(&desk)[1]["kind"], sent);
}

#[test]
fn an_expression_is_sent_as_a_tree_and_as_text_and_replays_with_no_option() {
    let desk = desk();
    desk.write(
        "loop.jff",
        "<structure><type>re</type><expression>a(a+b)*</expression></structure>",
    );
    desk.run(&format!("prove loop.jff {RIGHT} --kind regex")).ends_with(0);
    let sent = last_sent(&desk);
    assert_eq!(
        (&sent["expression"], &sent["tree"]),
        (&json!("a(a|b)*"), &json!(["then", "a", ["star", ["or", "a", "b"]]]))
    );

    let report = desk.json(
        &format!("verify {RIGHT} --kind regex --operation star --automata 9 --html page.html"),
        1,
    );
    assert_eq!(report["constructions"][0]["counterexamples"][0]["automaton"]["expression"], "a");
    desk.run(&format!("replay counterexamples {RIGHT}")).ends_with(1);
    let line = desk.run("generate --kind regex --count 1 --states 4").stdout;
    desk.write("drawn.json", line)
        .run(&format!("verify drawn.json {RIGHT} --kind regex"))
        .ends_with(0);
    desk.run("accepts drawn.json ''").ends_with(0);
    desk.run(&format!("verify free.mata {RIGHT} --kind regex")).refuses(&["not of --kind regex"]);
    desk.run(&format!("verify {RIGHT} --kind regex --letters 53")).refuses(&["52 letters"]);
    desk.run("verify -c theorem1 --kind regex").refuses(&["takes a 2NFA"]);
    desk.run(&format!("verify {RIGHT} --kind regex --exhaustive --states 2"))
        .refuses(&["leave out --exhaustive"]);
}

#[test]
fn emptiness_is_checked_on_drawn_expressions_and_on_files() {
    let desk = desk();
    desk.write("answer.json", "{\"answer\": false}\n");
    let never_empty = "--kind regex --operation is-empty --command 'while read -r line; do cat answer.json; done'";
    let drawn = desk.json(&format!("verify --fail-fast {never_empty}"), 1);
    assert_eq!(drawn["constructions"][0]["counterexamples"][0]["automaton"]["expression"], "∅");

    desk.write(
        "empty.json",
        r#"{"kind": "regex", "alphabet": ["a"], "tree": ["then", "a", ["or"]]}"#,
    );
    let given = desk.run(&format!("verify empty.json {never_empty}")).ends_with(1).stdout;
    assert!(given.contains("shrunk    letters 1 → 0, operators 2 → 1"), "{given}");
}

#[rstest]
#[case(r#"{"answer": false, "word": ["a"]}"#, 0)]
#[case(r#"{"answer": false}"#, 0)]
#[case(r#"{"answer": false, "word": ["a", "a"]}"#, 1)]
#[case(r#"{"answer": true}"#, 1)]
#[case(r#"{"answer": false, "word": ["z"]}"#, 2)]
#[case(r#"{"answer": false, "witness": ["a", "a"]}"#, 2)]
#[case(r#"{"initial": 0, "final": [], "transitions": []}"#, 2)]
fn the_answer_to_a_question_is_held_to_the_truth(#[case] answer: &str, #[case] status: i32) {
    let desk = desk();
    desk.write("answer.json", format!("{answer}\n"));
    let command = "--command 'while read -r line; do cat answer.json; done'";
    desk.run(&format!("prove free.mata --operation is-empty {command} --html page.html"))
        .ends_with(status);
}

#[rstest]
#[case("1nfa", json!([[0, null, 0]]), 1)]
#[case("2nfa", json!([[0, "⊢", 1, "R"], [1, null, 2], [2, null, 1]]), 1)]
#[case("2nfa", json!([[0, "⊢", 1, "R"], [1, null, 2]]), 0)]
fn an_answer_that_claims_to_halt_has_no_cycle_of_epsilon_moves(
    #[case] kind: &str,
    #[case] moves: Value,
    #[case] status: i32,
) {
    let desk = desk();
    let answer = json!({"kind": kind, "initial": 0, "final": [], "transitions": moves, "claims": {"halting": true}});
    desk.write("answer.json", format!("{answer}\n")).write("empty.att", "0 1 a\n");
    let report = desk
        .json("prove empty.att --command 'while read -r line; do cat answer.json; done'", status);
    assert_eq!(report["evidence"]["halting"]["status"], ["proved", "failed"][status as usize]);
}
