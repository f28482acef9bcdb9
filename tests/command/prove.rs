//! `prove` as a teacher uses it, and on machines that sweep the whole word.

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, kth_from_the_end, list};

/// A machine whose sweep number i counts the letters modulo `moduli[i]`: `a` as 1, and `b` as 2 or,
/// on the way back, 3. It stops at the first count that is not 0, unless it is the last.
fn sweeps(moduli: &[usize]) -> Value {
    let name = |sweep: usize, count: usize| format!("{sweep}:{count}");
    let mut rows = vec![json!(["start", "⊢", name(0, 0), "⊢", "R"])];
    for (sweep, &modulus) in moduli.iter().enumerate() {
        let (moves, marker, turn) =
            if sweep % 2 == 0 { ("R", "⊣", "L") } else { ("L", "⊢", "R") };
        for count in 0..modulus {
            for (letter, weight) in [("a", 1), ("b", 2 + sweep % 2)] {
                let next = name(sweep, (count + weight) % modulus);
                rows.push(json!([name(sweep, count), letter, next, letter, moves]));
            }
        }
        rows.push(json!([name(sweep, 0), marker, name(sweep + 1, 0), marker, turn]));
    }
    json!({
        "kind": "dtm", "end_marked": true, "alphabet": ["a", "b"], "blank": "_", "initial": "start",
        "final": [name(moduli.len(), 0)], "transitions": rows,
    })
}

/// The DFA that keeps all those counts at once, in AT&T form.
fn counts(moduli: &[usize]) -> String {
    let (mut states, mut lines) = (vec![vec![0; moduli.len()]], String::new());
    for from in 0.. {
        let Some(counts) = states.get(from).cloned() else { break };
        for letter in ["a", "b"] {
            let add = |sweep: usize| {
                (counts[sweep] + if letter == "a" { 1 } else { 2 + sweep % 2 }) % moduli[sweep]
            };
            let next: Vec<_> = (0..moduli.len()).map(add).collect();
            let to = states.iter().position(|known| *known == next).unwrap_or(states.len());
            states.extend((to == states.len()).then_some(next));
            lines += &format!("{from} {to} {letter}\n");
        }
    }
    lines + "0\n"
}

#[rstest]
#[case(&[12, 11])]
#[case(&[4, 3, 5, 2])]
fn whole_sweeps_are_proved_with_their_exact_visits(#[case] moduli: &[usize]) {
    let desk = Desk::new();
    desk.write("m.json", sweeps(moduli).to_string()).write("a.att", counts(moduli));
    let proof = desk.json("prove a.att --machine m.json", 0);
    assert_eq!(
        (&proof["method"], &proof["max_visits"]),
        (&json!("crossing-sequences"), &json!(moduli.len()))
    );
    assert_eq!(proof["evidence"]["halting"]["status"], "proved");
}

#[test]
fn a_zigzag_outwards_is_a_counterexample_in_every_command() {
    let desk = Desk::new();
    let rows = ["s a s x R", "s x s x R", "s _ t x L", "t x t x L", "t _ s x R"];
    let rows: Vec<Vec<_>> = rows.iter().map(|row| row.split(' ').collect()).collect();
    let machine = json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["a"], "blank": "_", "initial": "s", "final": [], "transitions": rows,
    });
    desk.write("m.json", machine.to_string()).write("none.att", "0 1 a\n");
    assert_eq!(
        desk.json("run --machine m.json aa", 1)["results"][0]["failures"],
        json!(["halting"])
    );
    assert_eq!(desk.json("prove none.att --machine m.json", 1)["property"], "halting");
    let report = desk.json("verify none.att --against m.json", 1);
    assert_eq!(report["constructions"][0]["evidence"]["halting"]["status"], "failed");
}

#[test]
fn one_automaton_is_held_to_another() {
    let desk = Desk::new();
    desk.write("third.json", kth_from_the_end(4)).write("second.json", kth_from_the_end(3));
    let proof = desk.json("prove second.json --against second.json", 0);
    assert_eq!((&proof["method"], &proof["max_visits"]), (&json!("automata"), &Value::Null));
    assert_eq!(proof["evidence"]["halting"]["status"], "not-claimed");

    let proof = desk.json("prove second.json --against third.json", 1);
    assert_eq!(proof["word"], json!(["a", "a"]));
    desk.write("find.json", proof["counterexample"].to_string());
    let text = desk.run("replay find.json --against third.json").ends_with(1).stdout;
    assert!(text.contains("The automaton on trial"), "{text}");
    desk.run("verify second.json --against third.json").ends_with(1);
}

#[rstest]
#[case::it_lacks_a_letter_that_matters("0 0 a\n0 0 b\n0\n", "0 0 a\n0\n", Some("b"))]
#[case::it_accepts_a_further_letter("0 0 a\n0\n", "0 0 c\n0 0 a\n0\n", Some("c"))]
#[case::neither_accepts_the_other_letters("0 0 a\n0 1 b\n0\n", "0 1 c\n0 0 a\n0\n", None)]
fn a_letter_that_one_side_lacks_is_rejected_there(
    #[case] solution: &str,
    #[case] student: &str,
    #[case] word: Option<&str>,
) {
    let desk = Desk::new();
    desk.write("solution.att", solution).write("student.att", student);
    let (line, status) = ("solution.att --against student.att", i32::from(word.is_some()));
    assert_eq!(
        desk.json(&format!("prove {line}"), status)["word"],
        json!(word.map(|letter| [letter]))
    );
    let stderr = desk.run(&format!("verify {line}")).ends_with(status).stderr;
    assert!(stderr.contains("lacks the letter"), "{stderr}");
}

#[test]
fn a_machine_rejects_a_letter_that_it_lacks_even_where_it_would_halt_accepting() {
    let desk = Desk::new();
    desk.write("even.att", "0 1 a\n1 0 a\n0 2 b\n0\n").write("any.att", "0 1 a\n1 0 a\n0 0 b\n0\n");
    desk.json("prove even.att --against even-length-machine.json", 0);
    let proof = desk.json("prove any.att --against even-length-machine.json", 1);
    assert_eq!(list(&proof["word"]), ["b"]);
    desk.run("prove even.att --machine even-length-machine.json")
        .refuses(&["lacks the letter \"b\"", "--against"]);
}

#[test]
fn a_word_that_may_not_be_shortest_is_noted() {
    let desk = Desk::new();
    desk.write("long.json", kth_from_the_end(20)).write("none.att", "0 1 a\n0 1 b\n");
    let sampled = desk.run("prove long.json --against none.att --memory 0").ends_with(1);
    assert!(sampled.stderr.contains("a shorter word may fail too"), "{}", sampled.stderr);
    let small = desk.json("prove ends-in-ab.jff --against none.att --memory 0", 1);
    assert_eq!([&small["word"], &small["is_shortest"]], [&json!(["a", "b"]), &json!(true)]);
}

/// The words `aa…ab` take the head too far back for the method of frames. Only a word that starts
/// with 1,100 letters `b` and an `a` overwrites a blank, and its run ends there, left of the word.
#[test]
#[ignore = "long"]
fn a_blank_that_only_a_long_word_overwrites_is_counted() {
    let sweep = ["0 a s x R", "s a s a R", "s b k b L", "k a k a L", "k x m x R", "m a m a R"];
    let back_to_the_blank = ["1100 a w y L", "w y w z L", "w _ h z L"];
    let count = (0..1_100).map(|read| format!("{read} b {} y R", read + 1));
    let lines = count.chain(sweep.into_iter().chain(back_to_the_blank).map(String::from));
    let rows: Vec<Vec<_>> = lines.map(|line| line.split(' ').map(String::from).collect()).collect();
    let finals: Vec<_> = rows.iter().flat_map(|row| [&row[0], &row[2]]).collect();
    let machine = json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["a", "b"], "blank": "_", "initial": "0",
        "final": finals, "transitions": rows, "claims": {"blank_cells": 0},
    });

    let desk = Desk::new();
    desk.write("machine.json", machine.to_string()).write("all.att", "0 0 a\n0 0 b\n0\n");
    let proof = desk.json("prove all.att --machine machine.json", 1);
    assert_eq!((&proof["property"], list(&proof["word"]).len()), (&json!("blank-cells"), 1_101));
}
