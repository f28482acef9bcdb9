//! No false verdict in either direction, and no broken promise about time or memory.

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, kth_from_the_end, list, number};

fn machine(rows: &[String], finals: &[&str], claims: Value) -> String {
    let rows: Vec<Vec<_>> = rows.iter().map(|row| row.split(' ').collect()).collect();
    json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["a", "b"], "blank": "_", "initial": "0",
        "final": finals, "transitions": rows, "claims": claims,
    })
    .to_string()
}

const EVERYTHING: &str = "0 0 a\n0 0 b\n0\n";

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

#[test]
fn a_word_that_may_not_be_shortest_is_noted() {
    let desk = Desk::new();
    desk.write("long.json", kth_from_the_end(20)).write("none.att", "0 1 a\n0 1 b\n");
    let sampled = desk.run("prove long.json --against none.att --memory 0").ends_with(1);
    assert!(sampled.stderr.contains("a shorter word may fail too"), "{}", sampled.stderr);
    let small = desk.json("prove ends-in-ab.jff --against none.att --memory 0", 1);
    assert_eq!([&small["word"], &small["is_shortest"]], [&json!(["a", "b"]), &json!(true)]);
}

#[test]
fn a_proof_does_not_wait_for_a_command_past_its_time() {
    let line = "prove ends-in-ab.jff --command 'sleep 600' --command-timeout 10m --time 100ms";
    assert!(Desk::new().json(line, 3)["reason"].as_str().unwrap().contains("stopped"));
}

#[test]
fn a_comparison_that_was_cut_short_proves_nothing() {
    let desk = Desk::new();
    desk.write("dense.json", desk.run("generate --states 40 --count 1 --uniform").stdout);
    let proof = desk.json("prove dense.json --against dense.json --time 0s", 3);
    assert!(proof["reason"].as_str().unwrap().contains("out of time"));
}

#[test]
fn the_memory_changes_no_count() {
    let desk = Desk::new();
    desk.write("twelve.json", kth_from_the_end(12));
    let [little, much] = [0, 340].map(|memory| {
        desk.json(
            &format!(
                "verify twelve.json -c 2nfa-wrdtm --max-steps 3000000 --seed 1 --memory {memory}"
            ),
            0,
        )
    });
    assert!(number(&much["constructions"][0]["evidence"]["blank-cells"]["rows"]) > 10_000);
    assert_eq!(little, much);
}

#[test]
#[ignore = "long"]
fn each_shard_gets_boundaries_and_both_sorts_of_names() {
    let inputs =
        Desk::new().run("generate --kind 1nfa --count 2400 --max-states 9 --seed 1").stdout;
    let automata: Vec<Value> =
        inputs.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    for shards in [2, 3, 4] {
        for shard in 0..shards {
            let own = || automata.iter().skip(shard).step_by(shards).map(|line| &line["automaton"]);
            assert!(own().any(|own| list(&own["alphabet"]).len() > 8), "{shard}/{shards}");
            assert!(
                own().any(|own| own["states"][0] == "q0")
                    && own().any(|own| own["states"][0] != "q0")
            );
        }
    }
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
