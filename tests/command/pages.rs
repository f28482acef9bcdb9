//! What the web pages hold. `tests/browser` tests how they behave.

use rstest::rstest;
use serde_json::json;

use crate::support::{Desk, kth_from_the_end};

const MOST_BYTES: usize = 2_000_000;

#[test]
fn a_report_names_its_files_its_command_and_its_seed() {
    let desk = Desk::new();
    let line = "campaign c ends-in-ab.jff two-or-three.mata -c 1nfa-dhm --seed 77 --automata 2";
    desk.run(&format!("{line} --html 'a b.html'")).ends_with(0);
    assert!(desk.read("a b.html").contains(&format!("hennie {line} --html &#39;a b.html&#39;")));
    desk.run("report c --html later.html").ends_with(0);
    for part in ["ends-in-ab.jff, two-or-three.mata", "hennie report c", "<code>77</code>"] {
        assert!(desk.read("later.html").contains(part), "{part}");
    }
}

#[test]
fn counterexamples_come_before_the_evidence() {
    let desk = Desk::new();
    desk.run("verify -c 1nfa-undirected --seed 1 --fail-fast --html r.html").ends_with(1);
    let page = desk.read("r.html");
    let at = |part: &str| page.find(part).unwrap();
    assert!(
        at(" fails agreement</h2>") < at("data-recording")
            && at("data-recording") < at(">Evidence</h2>")
    );
}

#[test]
fn an_outside_machine_can_be_stepped_through_while_it_is_at_hand() {
    let desk = Desk::new();
    let line = "campaign c two-or-three.mata --against even-length-machine.json --automata 1";
    desk.run(&format!("{line} --html now.html")).ends_with(1);
    desk.run("report c --html later.html").ends_with(1);
    assert!(desk.read("now.html").contains("data-recording"));
    assert!(desk.read("later.html").contains("machine is not stored"));
}

#[rstest]
#[case::many_steps("ends-in-ab.jff -c 2nfa-wrdtm", 8_000)]
#[case::many_states("twelve.json -c 2nfa-wrdtm", 30)]
#[case::many_cells("ends-in-ab.jff -c 1nfa-dhm", 100_000)]
#[ignore = "long"]
fn a_long_run_is_cut_to_fit_and_says_so(#[case] machine: &str, #[case] pairs: usize) {
    let desk = Desk::new();
    desk.write("twelve.json", kth_from_the_end(12)).write("word.txt", "ab".repeat(pairs));
    desk.run(&format!("run {machine} --words word.txt --html run.html")).ends_with(0);
    let page = desk.read("run.html");
    assert!((MOST_BYTES / 4..MOST_BYTES).contains(&page.len()), "{}", page.len());
    assert!(page.contains("This page has only the first ") && page.contains(" and the last "));
}

#[test]
#[ignore = "long"]
fn huge_names_do_not_swell_a_run() {
    let (state, letter) = ("q".repeat(MOST_BYTES), "<".repeat(MOST_BYTES));
    let automaton = json!({
        "kind": "1nfa", "alphabet": [letter], "states": [state], "initial": state,
        "final": [state], "transitions": [[state, letter, state]],
    });
    let desk = Desk::new();
    desk.write("a.json", automaton.to_string()).write("word.txt", &letter);
    desk.run("run a.json -c 2nfa-wrdtm --words word.txt --html run.html").ends_with(0);
    let page = desk.read("run.html");
    assert!(page.len() < MOST_BYTES / 10 && page.contains("This page has every step."));
}

#[test]
fn a_page_shows_one_run() {
    let desk = Desk::new();
    desk.run("run ends-in-ab.jff -c 1nfa-dhm a b --html r.html").refuses(&["--html", "2 words"]);
}

#[test]
fn replay_and_prove_write_a_page_with_the_failing_run() {
    let desk = Desk::new();
    desk.run("verify -c 1nfa-undirected --seed 1 --fail-fast --archive found").ends_with(1);
    desk.run("replay found --html replay.html").ends_with(0);
    desk.run("prove ends-in-ab.jff --against even-length.jff --html prove.html").ends_with(1);
    for (page, outcome) in [("replay.html", "still refutes"), ("prove.html", "refuted")] {
        assert!(desk.read(page).contains(outcome) && desk.read(page).contains("class=\"player\""));
    }
}
