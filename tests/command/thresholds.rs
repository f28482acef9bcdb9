//! Machines that promise to agree only from some length on, and the words that count for them.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{Desk, number, one_length};

fn agreement(report: &Value) -> &Value {
    &report["constructions"][0]["evidence"]["agreement"]
}

#[test]
fn no_word_at_the_threshold_is_no_pass_in_any_form() {
    let desk = Desk::new();
    let line = "verify -c 2nfa-wrdhm-long --states 24 --cases 2 --max-steps 300000 --seed 1";
    let report = desk.json(&format!("{line} --html r.html --junit j.xml"), 3);
    let evidence = &report["constructions"][0]["evidence"];
    assert_eq!([&report["verdict"], &evidence["agreement"]["status"]], ["undecided"; 2]);
    assert!(evidence["agreement"]["reason"].as_str().unwrap().contains("--max-steps"));
    assert_eq!(evidence["end-markers"]["status"], "sampled");
    assert!(desk.run(line).stdout.contains("agreement"));
    assert!(desk.read("j.xml").contains("<skipped message=\"2nfa-wrdhm-long: agreement"));
    assert!(desk.read("r.html").contains("<h1 data-verdict=\"undecided\">"));
}

/// A command that answers every automaton with a machine on the letters a to z.
#[cfg(unix)]
fn answering(desk: &Desk, machine: Value) -> &'static str {
    let mut whole = json!({"kind": "dtm", "end_marked": false, "blank": "_", "initial": "s"});
    whole["alphabet"] = ('a'..='z').map(String::from).collect();
    whole.as_object_mut().unwrap().extend(machine.as_object().unwrap().clone());
    desk.write("machine.json", format!("{whole}\n"));
    "--command 'while read -r line; do cat machine.json; done' --kind 1nfa --seed 1 --plain-names"
}

#[cfg(unix)]
#[test]
fn a_threshold_that_no_word_reaches_is_undecided() {
    let desk = Desk::new();
    let machine = json!({"final": [], "transitions": [], "claims": {"agrees_from": 1_000_000}});
    let report =
        desk.json(&format!("verify {} --cases 1 --max-states 2", answering(&desk, machine)), 3);
    let evidence = &report["constructions"][0]["evidence"];
    assert!(evidence["agreement"]["reason"].as_str().unwrap().contains("1,000,000 letters"));
    assert_eq!(
        [&evidence["size"]["status"], &evidence["visit-bound"]["status"]],
        ["not-claimed"; 2]
    );
}

#[test]
#[ignore = "long"]
fn a_verdict_is_owed_just_if_a_word_that_counts_has_it() {
    let desk = Desk::new();
    // Theorem 5 counts from n letters on, and these accept only a word of n − 1.
    desk.write("short.att", one_length(3));
    let report = desk.json("verify short.att -c theorem5 --seed 1", 0);
    assert_eq!(number(&agreement(&report)["accepted"]), 0);

    // This goes over the word once for each prime, and accepts the multiples of 223,092,870 alone.
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23];
    let mut moves = vec![json!(["back 9", "a", "back 9", "L"]), json!(["back 9", "⊢", "on", "R"])];
    moves.extend([json!(["on", "a", "on", "R"]), json!(["on", "⊣", "done", "R"])]);
    for (pass, prime) in primes.into_iter().enumerate() {
        let (back, count) = (format!("back {pass}"), |rest| format!("{rest} of {prime}"));
        moves.extend([json!([back, "a", back, "L"]), json!([back, "⊢", count(0), "R"])]);
        moves.extend(
            (0..prime).map(|rest| json!([count(rest), "a", count((rest + 1) % prime), "R"])),
        );
        moves.push(json!([count(0), "⊣", format!("back {}", pass + 1), "L"]));
    }
    let states: BTreeSet<_> = moves.iter().map(|row| row[2].as_str().unwrap()).collect();
    let rare = json!({
        "kind": "2nfa", "alphabet": ["a"], "states": states, "initial": "back 0", "final": ["done"],
        "transitions": moves,
    });
    desk.write("rare.json", rare.to_string());
    let rejects = json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["a"], "blank": "_", "initial": "s", "final": [],
        "transitions": [["s", "a", "s", "x", "R"]], "claims": {"agrees_from": 1},
    });
    desk.write("rejects.json", rejects.to_string());
    let report =
        desk.json("verify rare.json --against rejects.json --claim 'agrees_from <= 1' --seed 1", 3);
    assert!(agreement(&report)["reason"].as_str().unwrap().starts_with("no accepted word"));
}

#[test]
fn a_proof_from_some_length_on_says_so_in_every_report() {
    let desk = Desk::new();
    let line = "verify ends-in-ab.jff -c theorem5 --all-words";
    assert_eq!(agreement(&desk.json(line, 0))["agrees_from"], 3);
    let text = desk.run(&format!("{line} --html page.html --junit junit.xml")).ends_with(0).stdout;
    for report in [text, desk.read("page.html"), desk.read("junit.xml")] {
        assert!(report.contains("proved from length 3"), "{report}");
    }
}

#[test]
fn a_claim_lowers_the_length_from_which_verdicts_count() {
    let (desk, claim) = (Desk::new(), "-c theorem5 --claim 'agrees_from <= 1'");
    desk.run(&format!("verify {claim} --seed 1 --automata 20 --fail-fast")).ends_with(1);
    desk.run("replay counterexamples").ends_with(1);
    desk.run(&format!("bounds {claim}")).refuses(&["agrees_from"]);
}
