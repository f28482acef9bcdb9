//! What a person reads in a terminal: the answer first, 80 columns, and plain words.

use itertools::Itertools;
use rstest::rstest;
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::support::{Desk, kth_from_the_end};

#[rstest]
#[case("verify --automata 2 --seed 1 --details")]
#[ignore = "long"]
#[case("verify -c 1nfa-undirected -c tape-fold-untagged --seed 1 --automata 60")]
#[case("verify -c 2nfa-dhm -c 2nfa-wrdhm-long-lean --states 24 --automata 1 --max-steps 30000")]
#[case("verify -c 1nfa-wrdhm-long -c tape-fold --all-words --automata 3 --seed 1")]
#[case("prove ends-in-ab.jff -c 2nfa-wrdhm-long")]
#[case("prove two-or-three.mata --machine even-length-machine.json")]
#[case("run second-from-the-end.json -c 2nfa-wrdtm abaababababbbabab --trace --trace-steps 900")]
#[ignore = "long"]
#[case("bounds -c 2nfa-dhm -c table-update --max-states 2")]
#[case("list")]
#[case("--help")]
#[case("verify --help")]
fn it_fits_eighty_columns(#[case] line: &str) {
    let output = Desk::new().run(line);
    assert!(output.status != 2 && output.stdout.lines().count() > 5, "{}", output.stderr);
    for printed in output.stdout.lines().chain(output.stderr.lines()) {
        // A command to paste is never broken.
        assert!(printed.width() <= 80 || printed.starts_with("  repeat "), "{printed}");
    }
}

#[test]
fn the_counts_of_a_long_campaign_fit_too() {
    let desk = Desk::new();
    desk.json("campaign c -c 2nfa-wrdhm-long-lean --automata 2 --seed 1", 0);
    let mut state: serde_json::Value = serde_json::from_str(&desk.read("c/campaign.json")).unwrap();
    for count in ["cases", "skipped", "steps"] {
        state["subjects"][0]["findings"]["ledger"]["tally"][count] = json!(123_456_789_012_u64);
    }
    let text = desk.write("c/campaign.json", state.to_string()).run("report c --details").stdout;
    assert!(text.contains("123,456,789,012"), "{text}");
    assert!(text.lines().all(|line| line.width() <= 80), "{text}");
}

#[rstest]
#[case("-c 1nfa-dhm --automata 2", "No counterexample in ")]
#[case("-c 1nfa-undirected --fail-fast", "Found 1 counterexample")]
fn the_answer_comes_first(#[case] options: &str, #[case] start: &str) {
    assert!(Desk::new().run(&format!("verify {options} --seed 1")).stdout.starts_with(start));
}

#[test]
fn the_answer_comes_again_if_it_has_scrolled_off_the_screen() {
    let long = Desk::new().run("verify -c 1nfa-undirected --fail-fast").stdout;
    assert!(long.lines().count() > 24 && long.lines().last() == long.lines().next(), "{long}");
    let short = Desk::new().run("verify -c lemma2 --automata 9").stdout;
    assert_eq!(short.matches("No counterexample").count(), 1, "{short}");
}

#[test]
fn words_that_a_proof_compared_are_not_shown_as_none() {
    let desk = Desk::new();
    let text =
        desk.run("verify ends-in-ab.jff --against ends-in-ab.jff --details").ends_with(0).stdout;
    assert_eq!(text.matches("by proof").count(), 3, "{text}");
}

#[test]
fn the_option_cases_is_the_option_automata() {
    let run = |option| Desk::new().json(&format!("verify -c 1nfa-dhm --seed 1 {option} 3"), 0);
    assert_eq!(run("--automata")["constructions"][0]["automata"], 3);
    assert_eq!(run("--automata"), run("--cases"));
}

#[test]
#[ignore = "long"]
fn no_trace_has_rusts_debug_text() {
    let desk = Desk::new();
    desk.write("unary.att", "0 1 a\n1 0 a\n0\n");
    for subject in hennie::subjects() {
        let (name, profile) = (subject.name(), subject.profile());
        let arguments = match (profile.takes.contains("DTM"), profile.is_lemma) {
            (true, _) => "even-length-machine.json aa",
            (_, true) => "unary.att 101001",
            _ => "unary.att a aa aaa aaaaaa",
        };
        let trace = desk.run(&format!("run -c {name} {arguments} --trace")).ends_with(0).stdout;
        let states = trace.lines().filter_map(|line| Some(line.split_once(", in state ")?.1));
        assert!(states.clone().count() > 2, "{name}");
        for state in states {
            assert!(!state.starts_with(char::is_uppercase), "{name}: {state}");
        }
        for debug in ["{", "Some(", "None", "true", "false", "()"] {
            assert!(!trace.contains(debug), "{name}: {debug}");
        }
    }
}

#[rstest]
#[case("list")]
#[case("--help")]
fn an_abbreviation_is_spelt_out_where_it_first_appears(#[case] line: &str) {
    let text = Desk::new().run(line).stdout;
    let terms = text.find("Terms:").unwrap();
    let glossary = text[terms..].split("\n\n").next().unwrap();
    for term in ["1NFA", "2NFA", "DTM", "DHM", "wrDTM", "wrDHM"] {
        assert!(glossary.contains(term) && !text[..terms].to_uppercase().contains(term), "{term}");
    }
}

#[test]
fn the_answer_is_one_table_that_fits_a_screen() {
    let output = Desk::new()
        .run("verify --automata 16 --max-states 3 --max-steps 2000000 --seed 1")
        .ends_with(0);
    assert!(
        output.stdout.split("\nNot covered").next().unwrap().lines().count() <= 20,
        "{}",
        output.stdout
    );
    let row = output.stdout.lines().find(|line| line.contains("Theorem 5")).unwrap();
    let cells = row.split_whitespace().skip(3).join(" ");
    assert_eq!(cells, "holds sampled 3 states");
    // A share of a bound would read as coverage.
    assert!(!output.stdout.contains('%'), "{}", output.stdout);
}

#[rstest]
#[case("theorem1", "2nfa-wrdtm")]
#[case("'Theorem 2, lean'", "2nfa-wrdhm-long-lean")]
#[case("section5", "1nfa-dhm")]
#[case("lemma3", "table-update")]
fn a_construction_also_goes_by_its_number(#[case] number: &str, #[case] name: &str) {
    let output =
        Desk::new().run(&format!("verify -c {number} --automata 1 --states 2 --seed 1 --json"));
    assert!(output.stdout.contains(&format!("\"name\": \"{name}\"")), "{}", output.stderr);
}

#[rstest]
fn the_short_help_fits_two_screens_and_shows_no_rustdoc(
    #[values("verify", "campaign", "prove", "replay", "triage", "bounds")] command: &str,
) {
    let desk = Desk::new();
    assert!(desk.run(&format!("{command} -h")).stdout.lines().count() <= 48);
    assert!(!desk.run(&format!("{command} --help")).stdout.contains("]("));
}

#[test]
fn quiet_keeps_the_result_and_the_errors_and_color_is_obeyed() {
    let desk = Desk::new();
    let [usual, quiet] =
        ["", "-q"].map(|option| desk.run(&format!("accepts two-or-three.mata aa {option}")));
    assert!(
        usual.stderr.contains("note") && quiet.stderr.is_empty() && usual.stdout == quiet.stdout
    );
    desk.run("accepts missing.json a --quiet").refuses(&["missing.json"]);
    let has_colours = |when| {
        desk.run(&format!("prove ends-in-ab.jff -c theorem5 --color {when}"))
            .stdout
            .contains('\x1b')
    };
    assert_eq!(["always", "never", "auto"].map(has_colours), [true, false, false]);
}

#[rstest]
#[case("verify theorem1", "give -c theorem1")]
#[case("verify tape-flod", "give -c tape-fold")]
#[case("verify -c theorm1", "did you mean theorem1?")]
#[case("verify -c lema3-lean", "did you mean lemma3-lean?")]
fn a_slip_in_a_name_gets_what_was_meant(#[case] line: &str, #[case] hint: &str) {
    Desk::new().run(line).refuses(&[hint]);
}

#[test]
fn a_cause_that_many_constructions_share_is_said_once_with_its_remedy() {
    let desk = Desk::new();
    desk.write("thirteen.json", kth_from_the_end(13));
    let output = desk.run("verify thirteen.json --time 0").ends_with(3);
    assert_eq!(output.stderr, "");
    let output = desk.run("verify thirteen.json --max-steps 20000");
    assert_eq!(output.stderr, "");

    let gaps: Vec<_> = output.stdout.split("\n- ").skip(1).collect();
    let causes = gaps.iter().map(|gap| {
        let cause = gap.split_once(": ").unwrap().1.split_whitespace().join(" ");
        cause.replace(|c: char| c.is_ascii_digit() || c == ',', "")
    });
    assert!(gaps.len() > 2 && causes.clone().all_unique(), "{}", output.stdout);
    let sizes = causes.filter(|cause| cause.starts_with("the size of")).collect_vec();
    assert!(matches!(&sizes[..], [size] if size.contains("hennie bounds")), "{sizes:?}");
    // Smaller automata cannot be drawn in place of a file.
    assert!(!output.stdout.contains("--max-states"), "{}", output.stdout);
}
