//! What each release has stored still opens: it reports the same totals, resumes and replays.
//!
//! `tests/fixtures/releases/README.md` says how the folders were made.

use std::path::Path;

use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Desk, list, number};

/// A desk with a copy of all that the release at this commit stored.
fn desk_of(release: &str) -> Desk {
    let desk = Desk::new();
    let folder =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/releases").join(release);
    for entry in walkdir::WalkDir::new(&folder) {
        let file = entry.unwrap().into_path();
        if file.is_file() {
            let name = file.strip_prefix(&folder).unwrap().to_str().unwrap();
            desk.write(name, std::fs::read(&file).unwrap());
        }
    }
    desk
}

/// The JSON that a command prints, whatever its verdict.
fn report(desk: &Desk, line: &str) -> Value {
    let output = desk.run(&format!("{line} --json"));
    assert!([0, 1, 3].contains(&output.status), "{line}: {}", output.stderr);
    serde_json::from_str(&output.stdout).unwrap()
}

/// The part of a report that a release's `totals.json` holds.
fn totals(report: &Value) -> Value {
    let counts = [
        "name",
        "automata",
        "cases",
        "skipped",
        "steps",
        "sampled",
        "proved",
        "refuted",
        "undecided",
        "failing",
    ];
    let of_one = |construction: &Value| {
        let mut totals = json!({"counterexamples": list(&construction["counterexamples"]).len()});
        for count in counts {
            totals[count] = construction[count].clone();
        }
        totals
    };
    list(&report["constructions"]).iter().map(of_one).collect()
}

fn of_each<'a>(report: &'a Value, field: &str) -> Vec<&'a Value> {
    list(&report["constructions"]).iter().map(|construction| &construction[field]).collect()
}

#[rstest]
fn a_campaign_reports_the_totals_that_its_release_did(
    #[values("5cf4150", "4d7e48f", "73dbf36", "e6df6ac")] release: &str,
) {
    let desk = desk_of(release);
    let stated: Value = serde_json::from_str(&desk.read("totals.json")).unwrap();
    assert!(stated["finished"].is_array() && stated["half"].is_array());
    for (folder, stated) in stated.as_object().unwrap() {
        let before = desk.read(&format!("{folder}/campaign.json"));
        let report = report(&desk, &format!("report {folder}"));
        assert_eq!(&totals(&report), stated, "{folder}");
        assert_eq!(report["unfinished"], folder == "half" || folder == "enumeration", "{folder}");
        assert_eq!(desk.read(&format!("{folder}/campaign.json")), before, "a report only reads");
    }
}

#[rstest]
#[ignore = "long"]
fn a_half_finished_campaign_resumes_and_is_saved_in_the_new_format(
    #[values("5cf4150", "4d7e48f", "73dbf36", "e6df6ac")] release: &str,
) {
    let desk = desk_of(release);
    let before = desk.json("report half", 1);
    let after = desk.json("campaign half", 1);
    assert_eq!(of_each(&after, "automata"), [60, 60, 60]);
    assert_eq!(of_each(&after, "verdict"), ["holds", "holds", "fails"]);
    assert_eq!(after["unfinished"], false);
    for (before, after) in of_each(&before, "cases").into_iter().zip(of_each(&after, "cases")) {
        assert!(number(before) < number(after));
    }

    assert!(desk.read("half/campaign.json").contains(r#""campaign_format": 2"#));
    assert_eq!(totals(&desk.json("report half", 1)), totals(&after));
}

#[rstest]
#[ignore = "long"]
fn a_finished_campaign_goes_on_and_its_finds_replay(
    #[values("5cf4150", "4d7e48f", "73dbf36", "e6df6ac")] release: &str,
) {
    let desk = desk_of(release);
    let replayed = desk.json("replay finished", 0);
    let outcomes: Vec<_> = list(&replayed["results"]).iter().map(|one| &one["outcome"]).collect();
    assert!(!outcomes.is_empty() && outcomes.iter().all(|outcome| *outcome == "still-refutes"));
    assert_eq!(of_each(&desk.json("campaign finished --automata 32", 1), "automata"), [32, 32, 32]);
}

/// Such a campaign stores a hash of the file's content, which must come out the same today.
/// The first release had no `--against`.
#[rstest]
fn a_campaign_against_a_file_resumes_with_that_file(
    #[values("4d7e48f", "73dbf36", "e6df6ac")] release: &str,
    #[values(
        ("against-a-machine --against even-length-machine.json", 3),
        // Two automata are compared by a proof, which a further turn would only repeat.
        ("against-an-automaton --against ends-in-ab.jff", 2)
    )]
    campaign: (&str, u64),
) {
    let (options, automata) = campaign;
    let resumed = report(&desk_of(release), &format!("campaign {options} --automata 3"));
    assert_eq!(of_each(&resumed, "automata"), [automata]);
    assert_eq!(resumed["unfinished"], false);
}

/// An expression that is too large to convert is known by its JSON. Each digest is the one that the
/// release e6df6ac stored for that file.
#[rstest]
#[case(json!(["a", "b"]), "()a", "79495d0723cce4fd")]
#[case(json!(["a", "b", "."]), ".", "0550fde472aa5860")]
fn a_very_large_expression_keeps_its_identity(
    #[case] alphabet: Value,
    #[case] ending: &str,
    #[case] digest: &str,
) {
    let text = format!("({})*{ending}", ["a|b"; 210].join("|"));
    let desk = Desk::new();
    desk.write(
        "large.json",
        json!({"kind": "regex", "alphabet": alphabet, "expression": text}).to_string(),
    );
    desk.run("campaign c ends-in-ab.jff --against large.json --automata 1").ends_with(1);
    assert!(desk.read("c/campaign.json").contains(&format!("automaton {digest}")));
}

#[test]
fn totals_without_evidence_are_shown_as_such_and_never_as_more() {
    let desk = desk_of("5cf4150");
    let before = desk.json("report half", 1)["constructions"][0].clone();
    assert_eq!([&before["verdict"], &before["evidence"]["agreement"]["status"]], ["undecided"; 2]);

    let after = desk.json("campaign half", 1)["constructions"][0].clone();
    let caveat =
        format!("the totals include {} automata stored without evidence", before["automata"]);
    assert!(list(&after["caveats"]).contains(&caveat.into()), "{after}");
    let new_cases = number(&after["cases"]) - number(&before["cases"]);
    assert_eq!(number(&after["evidence"]["halting"]["cases"]), new_cases);
}

#[test]
#[ignore = "long"]
fn a_proof_that_was_stored_as_open_stays_undecided() {
    let desk = desk_of("5cf4150");
    let mut state: Value = serde_json::from_str(&desk.read("half/campaign.json")).unwrap();
    state["subjects"][0]["findings"]["tally"]["undecided"] = 2.into();
    let resumed = desk.write("half/campaign.json", state.to_string()).json("campaign half", 1);
    let agreement = &resumed["constructions"][0]["evidence"]["agreement"];
    assert_eq!(agreement["reason"], "a proof did not close: 2 proofs stored as undecided");
}

#[rstest]
#[case::a_count("/subjects/0/findings/tally/cases", json!("many"), "subjects[0].findings.tally.cases")]
#[case::a_tally("/subjects/1/findings/tally", json!([]), "subjects[1].findings.tally")]
#[case::the_findings("/subjects/0/findings", json!(7), "subjects[0].findings")]
#[case::the_options("/recipe", json!(null), "recipe")]
fn damage_to_an_old_campaign_is_named(
    #[values("5cf4150", "e6df6ac")] release: &str,
    #[case] field: &str,
    #[case] damage: Value,
    #[case] place: &str,
) {
    let desk = desk_of(release);
    let mut state: Value = serde_json::from_str(&desk.read("half/campaign.json")).unwrap();
    *state.pointer_mut(field).unwrap() = damage;
    desk.write("half/campaign.json", state.to_string());
    desk.run("report half").refuses(&["campaign.json", place]);
}

#[test]
fn a_later_format_and_a_missing_count_are_refused() {
    let desk = Desk::new();
    desk.json("campaign c -c tape-fold --automata 2", 0);
    let state = desk.read("c/campaign.json");

    desk.write("c/campaign.json", state.replace(r#"_format": 2"#, r#"_format": 3"#));
    desk.run("report c").refuses(&["campaign.json", "format 3 is not known"]);
    desk.write("c/campaign.json", state.replace(r#""skipped""#, r#""skiped""#));
    desk.run("report c").refuses(&["campaign.json", "missing field `skipped`"]);
}

/// The command that the archived cases of an outside construction were found with.
#[cfg(unix)]
fn wrong_command_for(case: &Value) -> String {
    let answer = match case["operation"].as_str() {
        Some("is-subset") => json!({"answer": true}),
        _ => json!({"initial": 0, "final": [], "transitions": []}),
    };
    let script = format!("while read -r line; do echo '{answer}'; done");
    format!("--command {}", shlex::try_quote(&script).unwrap())
}

#[cfg(unix)]
#[rstest]
#[case("5cf4150", 3)]
#[case("4d7e48f", 6)]
#[case("73dbf36", 10)]
#[case("e6df6ac", 14)]
fn each_form_of_counterexample_replays(#[case] release: &str, #[case] forms: usize) {
    let desk = desk_of(release);
    assert_eq!(desk.files("archive").len(), forms);
    for file in desk.files("archive") {
        let case: Value = serde_json::from_str(&desk.read(&format!("archive/{file}"))).unwrap();
        let (options, outcome) = match case["construction"].as_str().unwrap() {
            "1nfa-undirected" | "tape-fold-untagged" => (String::new(), "still-refutes"),
            "command" => (wrong_command_for(&case), "fails"),
            // Only Rust can run this one, which `tests/library/own_subject.rs` does.
            "multiples" => (String::new(), "skipped"),
            _ if case["outside"] == true => (wrong_command_for(&case), "fails"),
            _ if case["claim"].is_string() => (String::new(), "fails"),
            _ => (String::new(), "passes"),
        };
        let replayed = report(&desk, &format!("replay archive/{file} {options}"));
        assert_eq!(replayed["results"][0]["outcome"], outcome, "{file}");
    }
}

#[rstest]
#[case::finished(include_str!("../fixtures/campaign-v1.json"), 1, 2)]
#[case::stopped(include_str!("../fixtures/campaign-v1-half.json"), 3, 107)]
fn a_state_file_of_the_first_release_opens_without_its_archive(
    #[case] state: &str,
    #[case] status: i32,
    #[case] automata: u64,
) {
    let desk = Desk::new();
    let report = desk.write("old/campaign.json", state).json("report old --html old.html", status);
    assert_eq!(report["constructions"][0]["automata"], automata);
}
