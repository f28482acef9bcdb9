//! Written tables, in a simulator that knows only the JSON form.

use std::collections::{HashMap, HashSet};

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, list, number};

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// The verdict and the most visits, for each word.
fn simulate(machine: &Value, words: &[&str]) -> Vec<(bool, u64)> {
    let delta: HashMap<_, _> = list(&machine["transitions"])
        .iter()
        .map(|row| ((text(&row[0]), text(&row[1])), row))
        .collect();
    assert_eq!(delta.len(), list(&machine["transitions"]).len());
    let run = |word: &&str| {
        let input = if machine["end_marked"] == true {
            format!("⊢{word}⊣")
        } else {
            (*word).to_owned()
        };
        let mut tape: HashMap<i64, &str> = (0..).zip(input.split_inclusive(|_| true)).collect();
        let (mut state, mut head, mut visits) = (text(&machine["initial"]), 0, HashMap::new());
        while let Some(row) =
            delta.get(&(state, tape.get(&head).copied().unwrap_or(text(&machine["blank"]))))
        {
            tape.insert(head, text(&row[3]));
            *visits.entry(head).or_insert(0) += 1;
            (state, head) = (text(&row[2]), head + if row[4] == "R" { 1 } else { -1 });
        }
        (list(&machine["final"]).contains(&state.into()), visits.into_values().max().unwrap_or(0))
    };
    words.iter().map(run).collect()
}

fn has_a_cycle_of_rewrites(machine: &Value) -> bool {
    let rewrites = list(&machine["transitions"]).iter().map(|row| (text(&row[1]), text(&row[3])));
    let mut rewrites: HashSet<_> =
        rewrites.filter(|(read, _)| !["⊢", "⊣"].contains(read)).collect();
    loop {
        let (written, before): (HashSet<_>, _) =
            (rewrites.iter().map(|(_, write)| *write).collect(), rewrites.len());
        rewrites.retain(|(read, _)| written.contains(read));
        if rewrites.len() == before {
            return before > 0;
        }
    }
}

const ENDS_IN_A: &str = "0 0 a\n0 0 b\n0 1 a\n1\n";

#[rstest]
#[case("2nfa-wrdtm", "0 0 a\n0 0 a\n0\n", "")]
#[case("1nfa-wrdhm-long", ENDS_IN_A, "")]
#[case("1nfa-dhm", ENDS_IN_A, "")]
#[case("2nfa-wrdtm", ENDS_IN_A, "--no-counters")]
#[case("2nfa-wrdtm-lean", ENDS_IN_A, "--no-counters")]
#[case("2nfa-wrdtm", ENDS_IN_A, "--words words.txt")]
#[case("2nfa-wrdhm-long", ENDS_IN_A, "--words words.txt")]
#[case("2nfa-dhm", ENDS_IN_A, "--words words.txt")]
#[case("1nfa-dhm", ENDS_IN_A, "--words words.txt")]
#[case("unary-wrdhm", "0 1 a\n1 0 a\n1\n", "--words words.txt")]
fn a_written_table_is_a_whole_machine(
    #[case] name: &str,
    #[case] automaton: &str,
    #[case] options: &str,
) {
    let desk = Desk::new();
    let words =
        ["", "a", "b", "aa", "ab", "aaa", "bba", "aaaa", "abab", "aaaaa", "bbaab", "abbbbabba"];
    let words: Vec<_> =
        words.into_iter().filter(|word| automaton.contains('b') || !word.contains('b')).collect();
    desk.write("a.att", automaton).write("words.txt", words.join("\n"));
    desk.run(&format!("convert a.att -c {name} -o m.json {options}")).ends_with(0);
    let machine: Value = serde_json::from_str(&desk.read("m.json")).unwrap();
    let (claims, expected) = (&machine["claims"], desk.verdicts("accepts a.att --words words.txt"));
    for ((word, (accepted, visits)), expected) in
        words.iter().zip(simulate(&machine, &words)).zip(expected)
    {
        assert!(
            accepted == expected || (word.len() as u64) < number(&claims["agrees_from"]),
            "{word}"
        );
        assert!(visits <= number(&claims["visits"]));
    }
    let reduces_weight = name.contains("wr") && options != "--no-counters";
    assert_eq!(
        (claims["weight_reducing"] == true, has_a_cycle_of_rewrites(&machine)),
        (reduces_weight, !reduces_weight)
    );
    assert_eq!(
        desk.verdicts("run --machine m.json --words words.txt"),
        desk.verdicts(&format!("run a.att -c {name} --words words.txt"))
    );
    if !options.contains("words") {
        desk.json("prove a.att --machine m.json", 0);
    }
}

/// Every transition on two letters.
fn complete(n: usize, two_way: bool) -> String {
    let states: Vec<_> = (0..n).map(|state| format!("q{state}")).collect();
    let moves: &[_] =
        if two_way { &["⊢R", "aL", "aR", "bL", "bR", "⊣L", "⊣R"] } else { &["aR", "bR"] };
    let transitions: Vec<_> = itertools::iproduct!(&states, moves, &states)
        .map(|(p, on, q)| json!([p, on[..on.len() - 1], q, on[on.len() - 1..]]))
        .collect();
    let kind = if two_way { "2nfa" } else { "1nfa" };
    json!({"kind": kind, "alphabet": ["a", "b"], "states": states, "initial": "q0", "final": states, "transitions": transitions}).to_string()
}

#[rstest]
#[case("2nfa-wrdtm", 4, 40_000)]
#[case("1nfa-wrdhm-long", 12, 15_000)]
#[case("2nfa-wrdtm-lean", 8, 6_400)]
#[ignore = "long"]
fn full_tables_can_be_listed_without_counters(
    #[case] name: &str,
    #[case] n: usize,
    #[case] most_states: u64,
) {
    let desk = Desk::new();
    desk.write("a.json", complete(n, name.starts_with('2')));
    let written = desk.json(&format!("convert a.json -c {name} --no-counters -o m.json"), 0);
    assert!(number(&written["states"]) <= most_states, "{written}");
    assert_eq!(desk.verdicts(&format!("run --machine m.json {}", "ab".repeat(7))), [true]);
}

#[test]
fn the_lean_machine_keeps_to_ten_n_to_the_fourth_visits() {
    let desk = Desk::new();
    let run = desk
        .write("a.json", complete(8, true))
        .json(&format!("run a.json -c 2nfa-wrdtm-lean {}", "ab".repeat(40)), 0);
    assert!((30_000..=10 * 8_u64.pow(4)).contains(&number(&run["results"][0]["max_visits"])));
}

#[test]
#[ignore = "long"]
fn a_table_too_large_leaves_no_file_and_names_the_ways_out() {
    let desk = Desk::new();
    let before = desk.write("a.json", complete(8, true)).files(".");
    desk.run("convert a.json -c 2nfa-wrdhm-long -o m.json").refuses(&[
        "too large",
        "--no-counters",
        "--words",
        "--limit-table-size",
    ]);
    assert_eq!(desk.files("."), before);
}

#[test]
fn automata_export_by_extension() {
    let desk = Desk::new();
    for output in ["copy.JFF", "copy.json"] {
        desk.run(&format!("convert two-or-three.mata -o {output}")).ends_with(0);
        assert_eq!(
            desk.verdicts(&format!("accepts {output} '' a aa aaa aaaaa")),
            [true, false, true, true, false]
        );
    }
    desk.run("convert second-from-the-end.json -o a.dot").ends_with(0);
    assert!(desk.read("a.dot").contains("0 -> 1 [label=\"⊣, L\"]"));
    desk.run("convert second-from-the-end.json -o a.jff").refuses(&["a.jff", "two-way"]);
    desk.run("convert second-from-the-end.json -o a.png")
        .refuses(&["a.png", ".json, .jff, .dot, .tex or .svg"]);
}

#[test]
fn a_counterexample_is_drawn_with_its_word_and_its_names_escaped() {
    let desk = Desk::new();
    let automaton = r#"{"kind": "1nfa", "alphabet": ["%"], "states": ["\\input{x}", "状"], "initial": "状", "final": [], "transitions": [["状", "%", "状"]]}"#;
    desk.write("case.json", format!(r#"{{"construction": "1nfa-dhm", "property": "agreement", "automaton": {automaton}, "word": ["%", "%"]}}"#));
    desk.run("convert case.json -o case.tex").ends_with(0);
    let tex = desk.read("case.tex");
    assert!(
        tex.contains(r"word:\ \symbol{37}\symbol{37}")
            && tex.contains("<U+72B6>")
            && !tex.contains(r"\input"),
        "{tex}"
    );
    desk.run("convert case.json -o case.svg").ends_with(0);
    assert!(desk.read("case.svg").contains("xmlns"));
    desk.run("convert ends-in-ab.jff -c 1nfa-wrdhm-long --no-counters -o big.tex")
        .refuses(&["Try .dot"]);
}

/// A JFLAP machine that starts in state 0 and accepts in state 1. A row is `from read to write move`.
fn jflap_machine(rows: &[&str]) -> String {
    let mut xml = String::from(
        "<structure><type>turing</type><state id='0'><initial/></state><state id='1'><final/></state>",
    );
    for row in rows {
        xml += "<transition>";
        for (tag, text) in ["from", "read", "to", "write", "move"].iter().zip(row.split(' ')) {
            xml += &format!("<{tag}>{text}</{tag}>");
        }
        xml += "</transition>";
    }
    xml + "</structure>"
}

#[rstest]
#[case::a_working_symbol(&["0 a 0 x S", "0 x 0 x R", "0 □ 1 x R"], "0 0 a\n0")]
#[case::a_letter_that_it_never_reads(&["0 a 1 x R"], "0 1 a\n1 1 a\n1 1 b\n1")]
fn a_jflap_machine_keeps_its_verdicts_when_it_is_converted(
    #[case] rows: &[&str],
    #[case] language: &str,
) {
    let desk = Desk::new();
    desk.write("m.jff", jflap_machine(rows)).write("right.att", language);
    desk.write("wrong.att", "0 1 a\n1");
    desk.run("convert m.jff -o m.json").ends_with(0);
    desk.run("convert m.json -o again.jff").ends_with(0);
    for file in ["m.jff", "m.json", "again.jff"] {
        desk.run(&format!("prove right.att --against {file}")).ends_with(0);
        desk.run(&format!("prove wrong.att --against {file}")).ends_with(1);
    }
}

#[test]
fn converting_a_machine_says_what_may_change_a_verdict() {
    let desk = Desk::new();
    let machine = json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["go"], "blank": "_", "initial": "s",
        "final": ["f"], "transitions": [["s", "go", "f", "x", "S"]], "claims": {"agrees_from": 3},
    });
    desk.write("m.json", machine.to_string());
    let notes = desk.run("convert m.json -o m.jff").ends_with(0).stderr;
    let notes = notes.split_whitespace().collect::<Vec<_>>().join(" ");
    for change in ["renamed", "no input alphabet", "further states", "length 3", "added 1 state"] {
        assert!(notes.contains(change), "{change}: {notes}");
    }
}
