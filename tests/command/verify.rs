//! `verify`, with what `prove` and `bounds` have in common with it.

use rstest::rstest;
use serde_json::Value;

use crate::support::{Desk, kth_from_the_end, list, number};

#[test]
fn it_runs_every_branch_of_every_sound_construction_and_no_refuted_one() {
    let desk = Desk::new();
    let report = desk.json("verify --cases 12 --seed 1", 0);
    let listed = desk.json("list", 0);
    let sound: Vec<_> = list(&listed["constructions"])
        .iter()
        .filter(|entry| entry["refuted"] == false)
        .map(|entry| &entry["name"])
        .collect();
    assert_eq!(sound.len(), 13);
    assert_eq!(
        list(&report["constructions"]).iter().map(|entry| &entry["name"]).collect::<Vec<_>>(),
        sound
    );
    for entry in list(&report["constructions"]) {
        assert!(
            number(&entry["cases"]) > 100 + 10 * number(&entry["skipped"])
                && number(&entry["steps"]) > 0,
            "{entry}"
        );
        assert!(
            entry["branches"].as_object().unwrap().values().all(|cases| number(cases) > 0),
            "{entry}"
        );
    }
    assert!(!desk.path("counterexamples").exists());
}

#[rstest]
#[case::quick(5)]
#[ignore = "long"]
#[case::long(40)]
fn a_seed_gives_one_report_with_any_number_of_workers(#[case] cases: u32) {
    let desk = Desk::new();
    let report = |options: &str| {
        desk.json(
            &format!(
                "verify -c 1nfa-dhm-as-printed -c tape-fold -c 2nfa-wrdtm --cases {cases} {options}"
            ),
            1,
        )
    };
    assert_eq!(report("--seed 5 --jobs 1"), report("--seed 5 --jobs 5"));
    assert_ne!(report("--seed 5")["constructions"], report("--seed 6")["constructions"]);
}

#[test]
#[ignore = "long"]
fn files_get_the_constructions_that_take_them() {
    let desk = Desk::new();
    let names = |file: &str| -> Vec<Value> {
        list(&desk.json(&format!("verify {file} --max-steps 200000"), 0)["constructions"])
            .iter()
            .map(|entry| entry["name"].clone())
            .collect()
    };
    assert_eq!(names("even-length-machine.json"), ["own-claims", "visit-counter", "tape-fold"]);
    assert!(!names("second-from-the-end.json").contains(&"1nfa-dhm".into()));
    desk.run("verify second-from-the-end.json -c 1nfa-dhm")
        .refuses(&["second-from-the-end.json", "1nfa-dhm takes a 1NFA"]);
}

#[test]
fn out_of_budget_is_no_pass() {
    let report = Desk::new().json("verify -c 2nfa-wrdtm --cases 3 --max-steps 2", 3);
    assert_eq!(report["constructions"][0]["cases"], 0);
    assert!(number(&report["constructions"][0]["skipped"]) > 0);
}

#[rstest]
#[case("-c 2nfa-dhm --cases 2 --states 5", "the branch `reachable` never ran")]
#[case("-c 2nfa-wrdtm --cases 20 --kind 1nfa", "no verdict depended on a left move")]
#[case("-c 1nfa-dhm nothing.att", "under 5% of the words are accepted")]
#[case("-c 1nfa-dhm everything.att", "under 5% of the words are rejected")]
fn a_weak_run_gets_a_warning(#[case] options: &str, #[case] warning: &str) {
    let desk = Desk::new();
    desk.write("nothing.att", "0 1 a\n").write("everything.att", "0 0 a\n0\n");
    let text = desk.run(&format!("verify --seed 1 {options}")).ends_with(0).unwrapped();
    let (_, not_covered) = text.split_once("Not covered:").unwrap();
    assert!(not_covered.contains(warning), "{text}");
}

#[test]
fn proved_sampled_and_undecided_stay_apart() {
    let desk = Desk::new();
    let counts =
        |entry: &Value| ["proved", "sampled", "undecided"].map(|field| number(&entry[field]));
    let report = desk
        .json("verify -c 1nfa-wrdhm-long -c tape-fold --all-words --cases 10 --max-states 4", 0);
    assert_eq!(
        list(&report["constructions"]).iter().map(counts).collect::<Vec<_>>(),
        [[10, 0, 0], [0, 10, 0]]
    );
    let starved =
        desk.json("verify -c 2nfa-wrdtm --all-words --cases 4 --states 3 --max-steps 10", 3);
    assert_eq!(counts(&starved["constructions"][0]), [0, 0, 4]);
    desk.json("verify -c 1nfa-undirected --all-words --cases 10 --max-states 2 --seed 1", 1);
}

#[test]
fn exhaustive_runs_cover_the_whole_space() {
    let desk = Desk::new();
    let entry = |options: &str| {
        desk.json(&format!("verify --exhaustive {options}"), 0)["constructions"][0].clone()
    };
    assert_eq!(entry("-c table-update --states 2")["cases"], 16_384);
    assert_eq!(entry("-c unary-wrdhm --states 1")["proved"], 48);
    assert_eq!(entry("-c 1nfa-wrdhm-long --states 2")["proved"], 1_024);
    // One shard in 2¹⁴ of the spaces in the docs: 1,638,400 and 2,097,152 automata.
    assert_eq!(
        entry("-c 2nfa-wrdtm --kind unary-2nfa --states 2 --shard 16383/16384")["proved"],
        100
    );
    assert_eq!(entry("-c 1nfa-wrdhm-long --states 3 --shard 16383/16384")["proved"], 128);
    desk.run("verify --exhaustive -c 2nfa-wrdtm --states 9").refuses(&["too many"]);
}

#[test]
fn prove_gives_each_of_its_three_answers() {
    let desk = Desk::new();
    let proved = desk.json("prove second-from-the-end.json -c 2nfa-wrdtm", 0);
    let busiest: String =
        list(&proved["max_visits_word"]).iter().map(|letter| letter.as_str().unwrap()).collect();
    assert_eq!(proved["verdict"], "proved");
    assert_eq!(
        desk.json(&format!("run second-from-the-end.json -c 2nfa-wrdtm {busiest}"), 0)["results"]
            [0]["max_visits"],
        proved["max_visits"]
    );

    let refuted = desk.json("prove two-or-three.mata --machine even-length-machine.json", 1);
    assert_eq!((&refuted["verdict"], list(&refuted["word"]).len()), (&"refuted".into(), 3));

    for (options, reason) in [("--time 0", "out of time"), ("--memory 0", "out of memory")] {
        let undecided = desk.json(&format!("prove ends-in-ab.jff -c 2nfa-wrdtm {options}"), 3);
        assert!(
            undecided["verdict"] == "undecided"
                && undecided["reason"].as_str().unwrap().contains(reason)
        );
    }
    desk.run("prove ends-in-ab.jff --machine even-length-machine.json")
        .refuses(&["even-length-machine.json", "lacks"]);
}

#[test]
#[ignore = "long"]
fn declared_bounds_have_the_papers_degrees_and_are_tight() {
    let report =
        Desk::new().json("bounds --max-states 3 --max-steps 2000000 --limit-table-size 200000", 0);
    assert_eq!(list(&report["constructions"]).len(), 11);
    for growth in list(&report["constructions"]) {
        // As `O(n⁷)` and `2n⁷ + …` do, the two start with one power of n.
        let power_of_n = |field: &str| {
            let (_, after_n) = growth["visits"][field].as_str().unwrap().split_once('n').unwrap();
            after_n.split([' ', ')']).next().unwrap().to_owned()
        };
        assert_eq!(power_of_n("declared"), power_of_n("stated"));
        for point in list(&growth["visits"]["points"]) {
            let (measured, declared) = (number(&point["measured"]), number(&point["declared"]));
            assert!(measured <= declared && declared <= 20 * measured, "{growth}");
        }
    }
}

#[test]
fn reports_for_other_tools() {
    let desk = Desk::new();
    let report = desk.json("verify -c 1nfa-dhm -c 1nfa-undirected --cases 8 --seed 1 --junit j.xml --html r.html --observations o.jsonl", 1);
    let lines: Vec<Value> =
        desk.read("o.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        lines.len() as u64,
        list(&report["constructions"])
            .iter()
            .map(|entry| number(&entry["cases"]) + number(&entry["skipped"]))
            .sum::<u64>()
    );
    assert!(lines.iter().all(|line| line["type"] == "test_case"
        && line["run_start"].is_f64()
        && line["representation"].is_string()));
    assert!(
        lines
            .iter()
            .any(|line| line["status"] == "failed" && line["property"] == "1nfa-undirected")
    );
    assert!(desk.read("j.xml").contains(r#"tests="2" failures="1""#));
    let page = desk.read("r.html");
    assert!(
        ["class=\"plot\"", "class=\"drawing\"", "cell (the word is shaded)"]
            .iter()
            .all(|part| page.contains(part))
    );
    assert_eq!(page.matches("<script").count(), 1, "only the player's own");
    assert!(!page.contains("src="));
}

#[test]
fn usage_is_forgiving_and_helpful() {
    let desk = Desk::new();
    desk.run("verify -c 2nfa-wrtdm").refuses(&["did you mean 2nfa-wrdtm?"]);
    desk.run("verify --shard 3/3").refuses(&["I/N"]);
    assert!(desk.run("completions bash").ends_with(0).stdout.contains("1nfa-wrdhm-long"));
    let colours = |variable: &str| {
        desk.command("list")
            .env("CLICOLOR_FORCE", "1")
            .env_remove("NO_COLOR")
            .env(variable, "1")
            .output()
            .unwrap()
            .stdout
            .contains(&0x1b)
    };
    assert!(colours("OTHER") && !colours("NO_COLOR"));
    assert!(!desk.run("list").stdout.contains('\x1b'));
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

#[rstest]
#[case("prove ends-in-ab.jff --against ends-in-ab.jff --operation complement", "needs --command")]
#[case("prove ends-in-ab.jff --against . --operation complement", "needs --command")]
#[case("verify ends-in-ab.jff --against ends-in-ab.jff --epsilon-moves", "needs --command")]
#[case("prove ends-in-ab.jff -c theorem5 --initial-states", "needs --command")]
#[case("prove even-length.jff --against ends-in-ab.jff --kind dfa", "ends-in-ab.jff: it is not")]
#[case("verify ends-in-ab.jff -c theorem5 --kind dfa", "ends-in-ab.jff: it is not of --kind dfa")]
#[case("bounds -c theorem1 --kind 1nfa", "no other --kind")]
fn an_option_that_cannot_be_honoured_is_refused(#[case] line: &str, #[case] why: &str) {
    Desk::new().run(line).refuses(&[why]);
}
