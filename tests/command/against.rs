//! `--against` and `--machine`: an automaton is held to one answer that is written out in a file.

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, list};

const EVERYTHING: &str = "0 0 a\n0 0 b\n0\n";

fn machine(rows: &[String], finals: &[&str], claims: Value) -> String {
    let rows: Vec<Vec<_>> = rows.iter().map(|row| row.split(' ').collect()).collect();
    json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["a", "b"], "blank": "_", "initial": "0",
        "final": finals, "transitions": rows, "claims": claims,
    })
    .to_string()
}

#[test]
#[ignore = "long"]
fn a_machine_is_compared_with_an_automaton_only_by_against() {
    let desk = Desk::new();
    let text = desk
        .run("verify two-or-three.mata even-length-machine.json --max-steps 100000")
        .unwrapped();
    assert!(text.contains("not compared") && text.contains("--against"), "{text}");
    desk.run("verify two-or-three.mata even-length-machine.json -c 1nfa-dhm")
        .refuses(&["--against"]);
    desk.run("verify --against even-length-machine.json").refuses(&["needs the automaton"]);

    let report = desk.json("verify two-or-three.mata --against even-length-machine.json", 1);
    let repeat = report["constructions"][0]["counterexamples"][0]["repeat"].as_str().unwrap();
    desk.run(repeat.strip_prefix("hennie ").unwrap()).ends_with(1);
    desk.run("replay counterexamples").ends_with(3);
}

#[test]
fn against_a_fixed_answer_only_the_word_shrinks() {
    let desk = Desk::new();
    let answer = "--against second-from-the-end.json";
    let report = desk.json(&format!("verify ends-in-ab.jff {answer} --seed 1"), 1);
    let find = &report["constructions"][0]["counterexamples"][0];
    assert_eq!((list(&find["automaton"]["states"]).len(), &find["word"]), (3, &json!(["a", "a"])));
    desk.run("replay counterexamples --against ends-in-ab.jff").ends_with(0);

    let mut longer = find.clone();
    longer["word"] = json!(["b", "a", "b", "a", "a"]);
    let small =
        desk.write("c.json", longer.to_string()).json(&format!("shrink c.json {answer}"), 1);
    assert_eq!([&small["automaton"], &small["word"]], [&find["automaton"], &find["word"]]);
}

#[rstest]
#[case(2, 0)]
#[case(1, 1)]
fn a_state_that_reading_adds_is_not_counted(#[case] claimed: u64, #[case] status: i32) {
    let desk = Desk::new();
    let rows = ["0 a 0 x R", "0 b 0 x R", "0 _ done x S"].map(String::from);
    desk.write("all.att", EVERYTHING);
    desk.write("m.json", machine(&rows, &["done"], json!({"states": claimed})));
    desk.run("convert m.json -o copy.json").ends_with(0);
    for file in ["m.json", "copy.json"] {
        desk.json(&format!("prove all.att --machine {file}"), status);
        desk.json(&format!("verify all.att --against {file}"), status);
    }
}

#[test]
fn spare_letters_are_not_working_symbols() {
    let desk = Desk::new();
    let machine = json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["spare", "a", "unused"], "blank": "_", "initial": "s",
        "final": ["s"], "claims": {"symbols": 1},
        "transitions": [["s", "a", "s", "spare", "R"], ["s", "unused", "s", "x", "R"]],
    });
    desk.write("all.att", "0 0 a\n0\n").write("m.json", machine.to_string());
    let proof = desk.json("prove all.att --machine m.json", 0);
    assert_eq!(proof["evidence"]["size"]["status"], "proved");
}

#[test]
fn a_listed_machine_is_proved_or_refuted_where_no_sample_would_tell() {
    let desk = Desk::new();
    let fatal = "abbabaaabbbabbaabababbbaaab";
    let on_the_way = fatal.chars().enumerate().flat_map(|(at, letter)| {
        let other = if letter == 'a' { 'b' } else { 'a' };
        [format!("{at} {letter} {} x R", at + 1), format!("{at} {other} off x R")]
    });
    let rows: Vec<_> = on_the_way.chain(["off a off x R".into(), "off b off x R".into()]).collect();
    let finals: Vec<_> = (0..fatal.len()).map(|at| at.to_string()).chain(["off".into()]).collect();
    let mut finals: Vec<_> = finals.iter().map(String::as_str).collect();
    desk.write("all.att", EVERYTHING).write("m.json", machine(&rows, &finals, json!({})));
    let report = desk.json("verify all.att --against m.json --seed 1", 1);
    assert_eq!(list(&report["constructions"][0]["counterexamples"][0]["word"]).len(), fatal.len());

    finals.push("27");
    desk.write("m.json", machine(&rows, &finals, json!({})));
    let report = desk.json("verify all.att --against m.json --seed 1", 0);
    assert_eq!(report["constructions"][0]["evidence"]["agreement"]["status"], "proved");
}

#[test]
fn a_cycle_that_no_one_run_makes_needs_no_word() {
    let desk = Desk::new();
    let rows = ["0 a 9 b R", "0 b 1 x R", "1 b 2 x R", "2 b 9 a R"].map(String::from);
    desk.write("none.att", "0 1 a\n0 1 b\n");
    desk.write("m.json", machine(&rows, &[], json!({"weight_reducing": true})));
    let proof = desk.json("prove none.att --machine m.json", 1);
    assert_eq!([&proof["word"], &proof["is_shortest"]], [&json!([]), &json!(true)]);
}

/// Once it has read an `a` it counts through 38 bits, so it does halt, and nothing can show otherwise.
fn long_counter() -> Value {
    let counting = ["up 0 back 1 R", "up 1 up 0 L", "back 0 back 0 R", "back # up # L"];
    let mut rows = counting.map(String::from).to_vec();
    rows.extend((0..38).map(|bit| format!("lay{bit} _ lay{} 0 L", bit + 1)));
    rows.extend(["s a lay0 # L", "lay38 _ back | R"].map(String::from));
    let rows: Vec<Vec<_>> = rows.iter().map(|row| row.split(' ').collect()).collect();
    json!({"kind": "dtm", "end_marked": false, "alphabet": ["a", "b"], "blank": "_", "initial": "s", "final": [], "transitions": rows})
}

#[test]
fn a_run_that_does_not_end_is_a_suspect_whatever_the_machine_claims() {
    let desk = Desk::new();
    desk.write("nothing.att", "0 1 a\n0 1 b\n").write("m.json", long_counter().to_string());
    let line = "verify nothing.att --against m.json --max-steps 100000";
    let report = desk.json(&format!("{line} --junit j.xml --html r.html"), 3);
    let halting = &report["constructions"][0]["evidence"]["halting"];
    assert_eq!(
        (&halting["status"], &halting["suspect"]["word"]),
        (&"undecided".into(), &json!(["a"]))
    );
    assert!(
        desk.read("j.xml").contains("may never halt")
            && desk.read("r.html").contains("may never halt")
    );

    let mut bounded = long_counter();
    bounded["claims"] = json!({"visits": 1_u64 << 40, "blank_cells": 40});
    let report = desk.write("m.json", bounded.to_string()).json(line, 3);
    assert!(report["constructions"][0]["evidence"]["halting"]["suspect"].is_object());
}

/// A 2NFA for all words of `a`, with these initial states and further moves.
fn two_way(initial: Value, further: &[Value]) -> String {
    let mut moves = ["⊢", "a", "⊣"].map(|read| json!(["q", read, "q", "R"])).to_vec();
    moves.extend_from_slice(further);
    json!({
        "kind": "2nfa", "alphabet": ["a"], "states": ["p", "q"], "initial": initial, "final": ["q"],
        "transitions": moves,
    })
    .to_string()
}

#[rstest]
#[case::two_initial_states(two_way(json!(["p", "q"]), &[]), false, 2, 3)]
#[case::one_in_a_list(two_way(json!(["q"]), &[]), true, 2, 3)]
#[case::an_epsilon_move(two_way(json!("p"), &[json!(["p", null, "q"])]), false, 2, 4)]
#[case::no_markers("0 0 a R\n1 0 a L\n0".into(), true, 2, 2)]
#[case::a_lone_stay("0 1 a S\n1 0 a R\n0".into(), true, 2, 2)]
#[case::a_stay_beside_a_move("0 1 a S\n0 0 a R\n0".into(), false, 2, 2)]
#[case::two_stays("0 1 a S\n0 2 a S\n1 0 a R\n0".into(), false, 3, 3)]
fn a_two_way_file_is_judged_as_it_is_written(
    #[case] file: String,
    #[case] is_deterministic: bool,
    #[case] states: usize,
    #[case] transitions: usize,
) {
    let desk = Desk::new();
    desk.write("all.att", "0 0 a\n0\n").write("answer", file);
    let check = |claim: &str, holds: bool| {
        let line = format!("prove all.att --against answer --claim '{claim}'");
        desk.run(&line).ends_with(if holds { 0 } else { 1 });
    };
    check("deterministic", is_deterministic);
    for (quantity, count) in [("states", states), ("transitions", transitions)] {
        check(&format!("{quantity} <= {count}"), true);
        check(&format!("{quantity} <= {}", count - 1), false);
    }
}
