//! `--claim`, the costly families, and how near the bounds came.

use rstest::rstest;
use serde_json::json;

use crate::support::{Desk, list, number};

const THEOREM_5: &str = "-c 1nfa-wrdhm-long --seed 1";

#[test]
fn a_broken_claim_is_shrunk_to_the_least_n_archived_and_replayed() {
    let desk = Desk::new();
    // The most visits are 64 at n = 4, and 99 at n = 5.
    let report = desk.json(&format!("verify {THEOREM_5} --claim 'visits <= 16*n' --fail-fast"), 1);
    let find = &report["constructions"][0]["counterexamples"][0];
    assert_eq!(list(&find["automaton"]["states"]).len(), 5);
    assert_eq!([&find["property"], &find["claim"]], ["visit-bound", "visits <= 16*n"]);
    let file = find["file"].as_str().unwrap();
    assert!(desk.run(&format!("replay {file}")).ends_with(1).stdout.contains("80 visits"));
    let shrunk = desk.run(&format!("shrink {file} --json")).stdout;
    assert!(shrunk.contains("visits <= 16*n"), "{shrunk}");
}

#[rstest]
#[case("visits <= 7*n^7", "visits <= n^4 + 30", "visit-bound")]
#[ignore = "long"]
#[case("blanks <= n^2 + n + 1", "blanks <= n^2", "blank-cells")]
#[case("symbols <= 4", "symbols <= 3", "size")]
#[ignore = "long"]
#[case("states <= 1000*s*n^6", "states <= 10*n", "size")]
fn each_quantity_can_be_claimed_of_each_command(
    #[case] right: &str,
    #[case] wrong: &str,
    #[case] property: &str,
) {
    let desk = Desk::new();
    let (prove, bounds) =
        ("prove second-from-the-end.json -c 2nfa-wrdtm", "bounds -c 2nfa-wrdtm --max-states 3");
    desk.json(&format!("{prove} --claim '{right}'"), 0);
    desk.json(&format!("{bounds} --claim '{right}'"), 0);
    let refuted = desk.json(&format!("{prove} --claim '{right}' --claim '{wrong}'"), 1);
    assert_eq!([&refuted["property"], &refuted["counterexample"]["claim"]], [property, wrong]);
    desk.json(&format!("{bounds} --claim '{wrong}'"), 1);
    let report = desk.json(
        &format!("verify -c 2nfa-wrdtm --cases 8 --max-states 3 --seed 1 --claim '{wrong}'"),
        1,
    );
    assert_eq!(report["constructions"][0]["evidence"][property]["status"], "failed");
}

#[test]
fn a_claim_about_lemma_3_is_about_the_update_alone() {
    let desk = Desk::new();
    desk.json(
        "verify -c table-update --cases 30 --max-states 4 --seed 1 --claim 'visits <= 4*n^4 + 30'",
        0,
    );
    desk.json(
        "verify second-from-the-end.json -c table-update --seed 1 --claim 'visits <= 4*n^4'",
        0,
    );
    desk.json("verify second-from-the-end.json -c table-update --seed 1 --claim 'visits <= n'", 1);
}

#[test]
fn the_search_finds_the_automaton_whose_dfa_has_every_subset() {
    let desk = Desk::new();
    desk.write("subsets.py", include_str!("../../examples/powerset.py"));
    let report = desk.json("bounds --kind 1nfa --command 'python3 subsets.py' --min-states 5 --max-states 5 --claim 'states <= 2^n'", 0);
    assert!(number(&report["constructions"][0]["states"]["points"][0]["measured"]) >= 31);
}

#[test]
fn a_campaign_keeps_its_claims() {
    let desk = Desk::new();
    desk.json(&format!("campaign run {THEOREM_5} --cases 4 --claim 'visits <= 40*n'"), 0);
    desk.run("campaign run --claim 'visits <= 41*n'").refuses(&["--claim", "40*n"]);
    desk.json("campaign run --cases 60", 1);
}

#[test]
fn a_claim_that_cannot_be_checked_is_refused() {
    let desk = Desk::new();
    desk.run("verify --claim 'visits <= 2n'").refuses(&["column 12"]);
    desk.run("verify -c window-step --claim 'visits <= n'").refuses(&["no whole runs"]);
    desk.run("verify --kind dfa --command cat --claim 'visits <= n'")
        .refuses(&["only its `states` and"]);
}

#[test]
fn the_evidence_says_how_near_the_bounds_came() {
    let report = Desk::new().json(&format!("verify {THEOREM_5} --cases 12 --states 4"), 0);
    let nearest = &report["constructions"][0]["evidence"]["visit-bound"]["nearest"];
    assert_eq!(*nearest, json!({"n": 4, "measured": 64, "bound": 71, "of": "visits"}));
    let report = Desk::new()
        .json("verify --kind dfa --command cat --cases 8 --states 3 --claim 'states <= 2*n'", 0);
    let nearest = &report["constructions"][0]["evidence"]["size"]["nearest"];
    assert_eq!([&nearest["measured"], &nearest["bound"]], [3, 6]);
}

#[test]
#[ignore = "long"]
fn bounds_plots_no_measurement_above_the_stated_line() {
    let desk = Desk::new();
    desk.json("bounds -c table-update --max-states 6 --svg plot.svg --html plot.html", 0);
    assert!(desk.read("plot.html").contains("class=\"plot\""));
    let picture = desk.read("plot.svg");
    let svg = picture.split("<g ").nth(1).unwrap();
    let numbers_after = |start: &str| -> Vec<Vec<f64>> {
        let numbers = |rest: &str| {
            let attributes = rest.split(['>', 'r']).next().unwrap();
            attributes.split(['"', ',', ' ']).filter_map(|text| text.parse().ok()).collect()
        };
        svg.split(start).skip(1).map(numbers).collect()
    };
    let [0.0, left, width, right] = numbers_after("class=\"stated\" points=")[0][..] else {
        panic!("{svg}")
    };
    let points = numbers_after("<circle class=\"measured\"");
    assert_eq!(points.len(), 5);
    assert!(
        points.iter().all(|point| point[1] + 0.2 >= left + (right - left) * point[0] / width),
        "{svg}"
    );
}

/// Theorem 5 has 361 states at n = 3 on one letter, and 1,021 on three. Fewer letters would break
/// the second claim too, and more letters would break the first with fewer states.
#[rstest]
#[case(1, "states <= 360")]
#[case(3, "states <= 340*s")]
fn a_counterexample_of_bounds_keeps_its_letters(#[case] letters: usize, #[case] claim: &str) {
    let line = format!("bounds -c theorem5 --max-states 3 --letters {letters} --claim '{claim}'");
    let report = Desk::new().json(&line, 1);
    let automaton = &report["constructions"][0]["counterexamples"][0]["automaton"];
    assert_eq!(list(&automaton["alphabet"]).len(), letters);
    assert_eq!(list(&automaton["states"]).len(), 3);
}

#[test]
fn bounds_refuses_letters_for_a_named_construction_and_leaves_out_any_other() {
    let desk = Desk::new();
    desk.run("bounds -c theorem5 -c theorem3 --letters 2").refuses(&["unary-wrdhm", "2 letters"]);
    desk.run("bounds --kind unary-2nfa --command cat --letters 2").refuses(&["at most 1 letter"]);

    let line = "bounds --letters 2 --max-states 1 --max-steps 900000 --limit-table-size 999";
    let output = desk.run(line).ends_with(0);
    assert!(output.stdout.contains("2nfa-dhm") && !output.stdout.contains("unary-wrdhm"));
    assert!(output.stderr.contains("unary-wrdhm cannot be measured"), "{}", output.stderr);
}

/// The claim is true up to n = 19.
#[test]
#[ignore = "long"]
fn a_quadratic_claim_on_unary_determinization_is_broken() {
    let desk = Desk::new();
    desk.write("subsets.py", include_str!("../../examples/determinize.py"));
    let line = "bounds --kind 1nfa --letters 1 --command 'python3 subsets.py' --attempts 0";
    let report = desk.json(&format!("{line} --claim 'states <= n^2'"), 1);
    assert_eq!(report["constructions"][0]["counterexamples"][0]["observed"], "841");
}

#[test]
#[ignore = "long"]
fn bounds_measures_a_command_on_machines_with_that_many_letters() {
    let line = "bounds --kind wrdtm --command cat --letters 3 --max-states 2 --claim 'states <= n'";
    let report = Desk::new().json(line, 0);
    assert_eq!(report["constructions"][0]["states"]["points"][0]["letters"], 3);
}

#[test]
fn a_broken_claim_does_not_shrink_to_more_letters_than_were_asked_for() {
    let desk = Desk::new();
    desk.write("determinize.py", include_str!("../../examples/determinize.py"));
    let line = "verify --kind 1nfa --letters 1 --claim 'states <= 3*n' --fail-fast";
    let report = desk.json(&format!("{line} --command 'python3 determinize.py'"), 1);
    let found = &report["constructions"][0]["counterexamples"][0];
    assert_eq!(found["automaton"]["alphabet"].as_array().unwrap().len(), 1);
}

#[test]
fn weight_reduction_can_be_claimed_of_any_machine_and_of_nothing_else() {
    let desk = Desk::new();
    let claim = "--claim weight-reducing";
    desk.run(&format!("prove ends-in-ab.jff -c theorem5 {claim}")).ends_with(0);
    let report = desk.json(&format!("verify ends-in-ab.jff -c section5 {claim} --fail-fast"), 1);
    assert_eq!(report["constructions"][0]["counterexamples"][0]["claim"], "weight-reducing");
    desk.run(&format!("prove ends-in-ab.jff --against ends-in-ab.jff {claim}"))
        .refuses(&["is an automaton"]);
    desk.run(&format!("bounds -c theorem5 --max-states 2 {claim}")).refuses(&["weight-reducing"]);
}
