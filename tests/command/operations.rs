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
fn a_failing_pair_is_archived_as_it_was_sent_and_replays_with_no_option() {
    let desk = desk();
    let line =
        "--kind 1nfa --operation union --initial-states --seed 1 --cases 30 --fail-fast --jobs 1";
    let report = desk.json(&format!("verify {RIGHT} {line}"), 0);
    assert_eq!(report["constructions"][0]["evidence"]["agreement"]["status"], "proved");

    let report = desk.json(&format!("verify {SLIP} {line} --html report.html"), 1);
    let find = &report["constructions"][0]["counterexamples"][0];
    assert!(find["operation"] == "union" && find["operands"][0]["initial"].is_array(), "{find}");
    assert!(desk.read("report.html").contains("data-state=\"2: q0\""));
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
#[case("verify --command cat --kind 2nfa --operation star", "one-way")]
#[case("verify --command cat --kind dfa --epsilon-moves", "--kind 1nfa")]
#[case("prove a-before-each-b.att --command cat --operation star", "takes a 1NFA")]
#[case("prove free.mata free.mata --command cat --operation star", "takes one automaton")]
fn what_does_not_fit_is_refused(#[case] line: &str, #[case] message: &str) {
    desk().run(line).refuses(&[message]);
}
