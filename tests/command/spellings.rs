//! The text of an expression, on its way to a command and back.

use hennie::{Automaton, Kind, Operation, Routine, Search};
use itertools::{Itertools, repeat_n};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, list};

/// The most repetitions in a text that is given to Python. Its engine backtracks, and can take
/// minutes on a short word if three repetitions that match ε are nested.
const MOST_REPETITIONS_FOR_PYTHON: usize = 2;

/// A command that logs what it is sent, and answers with its text alone, after this `sed` script.
fn answering_with_its_text(script: &str) -> String {
    format!(
        r#"--kind regex --command 'while read -r line; do printf "%s\n" "$line" | tee -a sent.jsonl \
        | sed -e "s/.*\(\"expression\".*\),\"tree\".*/{{\1}}/" -e "{script}"; done'"#
    )
}

fn file(text: &str, alphabet: &[&str]) -> String {
    json!({"kind": "regex", "alphabet": alphabet, "expression": text}).to_string()
}

fn first_sent(desk: &Desk) -> Value {
    serde_json::from_str(desk.read("sent.jsonl").lines().next().unwrap()).unwrap()
}

/// Asserts that hennie and two other engines agree on each expression in `files`, for every word of
/// up to four `letters`. The crate regex-lite has a parser of its own, and takes every text.
/// Python's `re` takes those that it is quick on.
fn assert_other_engines_agree(files: &[Value], letters: &[&str]) {
    let words = (0..=4)
        .flat_map(|length| repeat_n(0..letters.len(), length).multi_cartesian_product())
        .collect_vec();
    let spelt = words.iter().map(|word| word.iter().map(|&a| letters[a]).join("")).collect_vec();

    let mut for_python = Vec::new();
    for file in files {
        let text = file["expression"].as_str().unwrap();
        let automaton = Automaton::from_json(&file.to_string()).unwrap();
        let verdicts = words.iter().map(|word| hennie::accepts(&automaton, word)).collect_vec();
        let other = regex_lite::Regex::new(&format!("^(?:{text})$")).unwrap();
        for (word, &verdict) in spelt.iter().zip(&verdicts) {
            assert_eq!(verdict, other.is_match(word), "{text} on {word:?}");
        }
        if text.matches(['*', '+', '{']).count() <= MOST_REPETITIONS_FOR_PYTHON {
            for_python.push((text, verdicts));
        }
    }

    assert!(3 * for_python.len() > files.len(), "Python gets only {}", for_python.len());
    let texts = for_python.iter().map(|(text, _)| text).collect_vec();
    let desk = Desk::new();
    desk.write("matches.py", include_str!("../fixtures/matches.py"))
        .write("question.json", json!({"texts": texts, "words": spelt}).to_string());
    let output = desk.shell("python3 matches.py <question.json").ends_with(0);
    let of_python: Vec<Vec<bool>> = serde_json::from_str(&output.stdout).unwrap();
    for ((text, verdicts), expected) in for_python.into_iter().zip_eq(of_python) {
        assert!(verdicts == expected, "Python differs on {text}");
    }
}

/// Texts over `a`, `b`, `1` and `-`, with every piece of syntax that hennie reads.
fn texts_with_classes_and_counts() -> impl Strategy<Value = String> {
    const ATOMS: [&str; 22] = [
        "a", "b", "1", "-", ".", "()", r"\-", r"\x61", r"\u0062", r"\d", r"\D", r"\w", r"\W",
        r"\S", "[ab]", "[^a]", "[a-z]", "[^a-b1]", "[-a]", r"[\d\-]", r"[^\W1]", "[+-9]",
    ];
    const OPERATORS: [&str; 13] =
        ["*", "+", "?", "*?", "+?", "??", "{0}", "{2}", "{1,}", "{0,2}", "{1,3}", "{2}?", "{2,}?"];
    let repeated = |atom: BoxedStrategy<String>| {
        let operator = prop_oneof![Just(""), select(&OPERATORS[..])];
        (atom, operator).prop_map(|(atom, operator)| atom + operator)
    };
    let leaf = repeated(select(&ATOMS[..]).prop_map(String::from).boxed());
    leaf.prop_recursive(2, 8, 3, move |part| {
        let alternative = prop::collection::vec(part, 0..3).prop_map(|parts| parts.concat());
        let alternatives = prop::collection::vec(alternative, 1..3);
        let group = (select(&["(", "(?:"][..]), alternatives)
            .prop_map(|(bracket, alternatives)| format!("{bracket}{})", alternatives.join("|")));
        repeated(group.boxed())
    })
}

#[test]
fn classes_and_counts_mean_what_they_do_to_other_engines() {
    let letters = ["a", "b", "1", "-"];
    let strategy = prop::collection::vec(texts_with_classes_and_counts(), 1..3);
    let mut runner = TestRunner::deterministic();
    let files = (0..400)
        .map(|_| strategy.new_tree(&mut runner).unwrap().current().concat())
        .map(|text| json!({"kind": "regex", "alphabet": letters, "expression": text}))
        .collect_vec();
    assert_other_engines_agree(&files, &letters);
}

/// Each file has the tree that a routine is sent too, and is refused unless that says the same.
#[test]
fn drawn_texts_mean_what_they_do_to_other_engines() {
    let routine = Routine::of("any", Kind::Regex, Operation::Identity, |_| Ok(true)).empty_set();
    let search = Search::over([routine.into()]).max_states(6).letters(3).plain_names();
    let files = search
        .automata(400)
        .cases()
        .unwrap()
        .map(|(input, _)| json!(input.as_operands().unwrap())["automata"][0].clone())
        .collect_vec();
    for sign in ["()", "(|", "|)", "∅", "(a)"] {
        let has_it = |file: &Value| file["expression"].as_str().unwrap().contains(sign);
        assert!(files.iter().any(has_it), "no text has {sign}");
    }
    assert_other_engines_agree(&files, &["a", "b", "c"]);
}

#[cfg(unix)]
#[rstest]
#[case("(xy)(xy)", &["x", "y"])]
#[case("(?:x.)+?[^x]{2}[a-z]", &["x", "y"])]
#[case(r"\d+\.\d*", &["0", "1", "."])]
fn a_file_is_sent_as_it_is_written_and_its_text_is_a_right_answer(
    #[case] text: &str,
    #[case] alphabet: &[&str],
) {
    let desk = Desk::new();
    desk.write("given.json", file(text, alphabet));
    desk.run(&format!("prove given.json {}", answering_with_its_text(""))).ends_with(0);
    assert_eq!(first_sent(&desk)["expression"], text);
}

#[cfg(unix)]
#[test]
fn a_counterexample_has_the_text_that_failed_and_the_answer_as_it_was_sent() {
    let desk = Desk::new();
    desk.write("given.json", file("(x|y)*[xy]{2}x+", &["x", "y"]));
    let command = answering_with_its_text("s/{2}/{1,2}?/");
    let report = desk.json(&format!("verify given.json {command}"), 1);
    let find = &report["constructions"][0]["counterexamples"][0];
    assert_eq!(find["automaton"]["expression"], "a{2}");
    assert!(find["explanation"].as_str().unwrap().contains("on trial:\n  a{1,2}?"), "{find}");
    desk.run(&format!("replay counterexamples {command}")).ends_with(1);
}

#[cfg(unix)]
#[test]
fn a_text_that_a_library_would_misread_is_not_sent() {
    Desk::new()
        .write("given.json", file("x.", &["x", "."]))
        .run("prove given.json --kind regex --command cat")
        .refuses(&["given.json", "a library would not read the text \"x.\""]);
}

#[rstest]
#[case("", json!([["x", "y"], ["x", "y"]]), json!(["or", "x", "y"]))]
#[case("--two-alphabets", json!([["x"], ["y"]]), json!("x"))]
fn a_wildcard_ranges_over_the_alphabet_that_it_is_sent_with(
    #[case] option: &str,
    #[case] alphabets: Value,
    #[case] tree: Value,
) {
    let desk = Desk::new();
    desk.write("operations.py", include_str!("../fixtures/operations.py"))
        .write("any.json", file(".", &["x"]))
        .write("y.json", file("y", &["y"]));
    let command = "--kind regex --operation union --command 'python3 operations.py'";
    let stderr = desk.run(&format!("prove any.json y.json {command} {option}")).ends_with(0).stderr;
    assert_eq!(stderr.contains("give --two-alphabets"), option.is_empty(), "{stderr}");

    let sent = first_sent(&desk);
    assert_eq!(Value::from_iter(list(&sent).iter().map(|one| one["alphabet"].clone())), alphabets);
    assert_eq!((&sent[0]["expression"], &sent[0]["tree"]), (&json!("."), &tree));
}

#[rstest]
#[case("-c theorem5 --empty-set", "--empty-set says what a command gets")]
#[case("--command cat --kind 1nfa --empty-set", "give --kind regex")]
#[case("--command cat --kind dfa --two-alphabets", "two operands")]
#[case("--command cat --kind unary-2nfa --operation union --two-alphabets", "one letter")]
#[case(
    "--command cat --kind dfa --operation union --two-alphabets --exhaustive --states 1",
    "cannot list"
)]
fn an_option_that_could_not_be_honoured_is_refused(#[case] options: &str, #[case] cause: &str) {
    Desk::new().run(&format!("verify {options}")).refuses(&[cause]);
}
