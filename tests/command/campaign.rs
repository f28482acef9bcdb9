//! Campaigns that are killed, resumed, sharded and added up.

use std::io::{BufRead, BufReader};
use std::process::Child;

use rstest::rstest;
use serde_json::Value;

use crate::support::{Desk, Output, list, number, wait_until};

const OPTIONS: &str = "-c 2nfa-wrdtm -c 1nfa-dhm-as-printed -c tape-fold --seed 9 --max-states 4";

fn totals(report: &Value) -> Vec<Value> {
    let fields = [
        "name", "automata", "cases", "skipped", "steps", "failing", "failed", "tested", "sizes",
        "branches", "evidence",
    ];
    list(&report["constructions"])
        .iter()
        .flat_map(|entry| fields.map(|field| entry[field].clone()))
        .collect()
}

fn saved_inputs(desk: &Desk, folder: &str) -> Option<u64> {
    let state: Value = serde_json::from_str(
        &std::fs::read_to_string(desk.path(folder).join("campaign.json")).ok()?,
    )
    .unwrap();
    Some(list(&state["subjects"]).iter().map(|progress| number(&progress["done"])).sum())
}

/// Returns once the campaign has saved at least `inputs`.
fn start(desk: &Desk, folder: &str, options: &str, inputs: u64) -> Child {
    let mut child = desk.command(&format!("campaign {folder} {options}")).spawn().unwrap();
    wait_until(&mut child, || saved_inputs(desk, folder) >= Some(inputs));
    child
}

/// Kills a campaign in the middle of its work. It writes its cases to a pipe from which only the
/// first are read, so it cannot finish before the kill.
fn kill_at_work(desk: &Desk, folder: &str, options: &str) {
    let line = format!("campaign {folder} {options} --observations -");
    let mut child = desk.command(&line).spawn().unwrap();
    let cases = BufReader::new(child.stdout.as_mut().unwrap()).lines();
    assert_eq!(cases.take(50).count(), 50);
    child.kill().unwrap();
    child.wait().unwrap();
}

fn kill_after_a_save(desk: &Desk, folder: &str, options: &str) {
    let saved = saved_inputs(desk, folder).unwrap();
    let mut child = start(desk, folder, options, saved + 1);
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
#[ignore = "long"]
fn kills_and_shards_change_no_total() {
    let desk = Desk::new();
    let whole = format!("{OPTIONS} --cases 700");
    let unbroken = desk.json(&format!("verify {whole}"), 1);

    // Each round raises the number of cases, so that it has work left however far the last one got.
    for cases in [230, 460, 700] {
        let options = format!("{OPTIONS} --cases {cases} --jobs 1");
        kill_at_work(&desk, "killed", &options);
        kill_after_a_save(&desk, "killed", &options);
    }
    let resumed = desk.json("campaign killed", 1);
    assert_eq!(totals(&resumed), totals(&unbroken));
    assert_eq!(desk.files("killed"), ["campaign.json", "counterexamples", "lock"]);

    for shard in 0..3 {
        desk.json(&format!("campaign shard-{shard} {whole} --shard {shard}/3"), 1);
    }
    let added = desk.json("report shard-2 shard-0 shard-1", 1);
    assert_eq!(totals(&added), totals(&unbroken));
    for field in ["seen", "seen_once", "cases"] {
        assert_eq!(added["features"][field], resumed["features"][field]);
        assert!(number(&added["features"][field]) > 0);
    }
    let first_failure =
        |report: &Value| number(&report["constructions"][1]["first_failure"]["automata"]);
    assert_eq!(first_failure(&added), first_failure(&unbroken));
    let found = list(&added["constructions"][1]["counterexamples"]);
    assert!(itertools::Itertools::all_unique(
        &mut found.iter().map(|case| (case["automaton"].to_string(), case["word"].to_string()))
    ));
}

#[test]
fn a_campaign_tells_its_finds_as_they_come_and_how_many_automata_failed() {
    let desk = Desk::new();
    let output = desk.run("campaign c -c 1nfa-dhm-as-printed --seed 1 --automata 12").ends_with(1);
    assert!(
        output.stderr.contains("found: 1nfa-dhm-as-printed fails agreement"),
        "{}",
        output.stderr
    );
    let failed = number(&desk.json("report c", 1)["constructions"][0]["failed"]);
    assert!(
        failed > 3 && output.stdout.contains(&format!("{failed} of 12 automata failed")),
        "{}",
        output.stdout
    );
}

#[test]
#[ignore = "long"]
fn a_campaign_stops_when_it_is_quiet_and_says_that_this_is_no_proof() {
    let desk = Desk::new();
    // The verdict rests on these inputs, however few more the machine gets through before it is
    // quiet.
    desk.run("campaign c -c visit-counter --max-states 1 --seed 1 --automata 50").ends_with(0);
    let line = "campaign c --automata 1000000000 --until-quiet 100ms --html c.html";
    // It falls quiet long before it has that many inputs, so it is unfinished.
    let text = desk.run(line).ends_with(3).stdout.replace('\n', " ");
    assert!(text.contains("no proof"), "{text}");
    assert!(desk.read("c.html").contains("<polyline"));
    let features = desk.json("report c", 3)["features"].clone();
    assert!(features["seconds_since_a_new_one"].as_f64().unwrap() >= 0.1, "{features}");
    let estimate = number(&features["seen_once"]) as f64 / number(&features["cases"]) as f64;
    assert!(
        (features["chance_of_a_new_one"].as_f64().unwrap() - estimate).abs() < 1e-9,
        "{features}"
    );
}

#[test]
fn a_report_names_gaps_and_counts_nothing_twice() {
    let desk = Desk::new();
    let campaign = |folder: &str, options: &str| {
        desk.run(&format!("campaign {folder} -c tape-fold --cases 20 {options}"))
    };
    campaign("first", "--shard 0/4").ends_with(0);
    campaign("second", "--shard 1/4 --time 0").ends_with(3);
    campaign("evens", "--shard 0/2").ends_with(0);
    campaign("other", "--seed 77").ends_with(0);
    let text = desk.run("report first second").ends_with(3).stdout;
    assert!(text.contains("missing shards of seed 0: 2/4, 3/4"), "{text}");
    assert!(text.contains("second (shard 1/4): unfinished"), "{text}");
    desk.run("report first ./first").refuses(&["counted twice"]);
    desk.run("report first evens").refuses(&["counted twice"]);
    assert_eq!(desk.json("report evens other", 3)["constructions"][0]["automata"], 30);
    desk.run("report nowhere").refuses(&["nowhere", "no campaign.json"]);
}

#[test]
fn conflicting_options_are_refused_and_cases_may_be_raised() {
    let desk = Desk::new();
    desk.run("campaign c -c tape-fold --seed 1 --cases 10").ends_with(0);
    for option in [
        "--seed 2",
        "--construction visit-counter",
        "--max-states 2",
        "--shard 0/2",
        "--cases 5",
        "--all-words",
        "--uniform",
    ] {
        desk.run(&format!("campaign c {option}"))
            .refuses(&["was started", option.split(' ').next().unwrap()]);
    }
    assert_eq!(
        totals(&desk.json("campaign c --cases 25", 0)),
        totals(&desk.json("verify -c tape-fold --seed 1 --cases 25", 0))
    );
    desk.write(
        "c/campaign.json",
        desk.read("c/campaign.json").replacen("\"version\": 1", "\"version\": 2", 1),
    );
    desk.run("campaign c").refuses(&["campaign.json", "version 2"]);
}

#[cfg(unix)]
#[test]
#[ignore = "long"]
fn a_second_process_is_refused_and_a_signal_saves_and_stops() {
    use rustix::process::{Pid, Signal, kill_process};

    let desk = Desk::new();
    for signal in [Signal::TERM, Signal::INT] {
        let before = saved_inputs(&desk, "c").unwrap_or(0);
        let child = start(&desk, "c", "-c tape-fold --seed 1 --jobs 1", before + 50);
        desk.run("campaign c").refuses(&["another process"]);
        kill_process(Pid::from_child(&child), signal).unwrap();
        let output = Output::from(child.wait_with_output().unwrap()).ends_with(0);
        assert!(output.stdout.contains("No counterexample"));
    }
}

#[test]
#[ignore = "long"]
fn a_saved_campaign_has_totals_and_no_record_of_each_input() {
    let desk = Desk::new();
    desk.run("campaign c -c tape-fold --seed 1 --automata 3000").ends_with(0);
    let mut state: Value = serde_json::from_str(&desk.read("c/campaign.json")).unwrap();
    // The features and their curve have limits of their own.
    assert!(state["subjects"][0]["features"].take().to_string().len() < 4 << 16);
    assert!(list(&state["timeline"]["curve"].take()).len() <= 64);
    assert!(serde_json::to_string_pretty(&state).unwrap().len() < 6_000);
}

#[cfg(unix)]
#[test]
fn a_save_that_does_not_fit_leaves_the_last_good_one() {
    let desk = Desk::new();
    desk.run("campaign c -c tape-fold --seed 1 --cases 10").ends_with(0);
    let good = desk.read("c/campaign.json");
    // A limit on file size fails a write in the middle, as a full disk does.
    let limited = std::process::Command::new("sh")
        .args([
            "-c",
            "trap '' XFSZ; ulimit -f 1; exec \"$0\" campaign c --cases 20",
            env!("CARGO_BIN_EXE_hennie"),
        ])
        .current_dir(desk.path("."))
        .output();
    Output::from(limited.unwrap()).refuses(&["cannot save", "intact"]);
    assert_eq!((desk.read("c/campaign.json"), desk.files("c").len()), (good, 2));
    assert_eq!(desk.json("campaign c --cases 20", 0)["constructions"][0]["automata"], 20);
}

#[test]
fn a_campaign_says_how_far_it_has_reached() {
    let desk = Desk::new();
    let line = "campaign c -c theorem5 --seed 1 --max-states 6 --max-letters 40 --automata 300";
    let reach = &desk.json(line, 0)["constructions"][0]["reach"];
    let sizes = ["every_n_up_to", "most_states", "most_letters"].map(|size| number(&reach[size]));
    assert_eq!(sizes, [6, 6, 40]);
    assert!(number(&reach["longest_word"]) > 256);
    let text = desk.run("report c --details").stdout;
    assert_eq!(text.matches("How far it has reached").count(), 1);
    assert!(text.contains("Good–Turing"));
}

#[test]
fn an_enumeration_gets_no_estimate_of_what_comes_next() {
    let desk = Desk::new();
    let report = desk.json("campaign c -c theorem5 --exhaustive --states 2 --letters 1", 0);
    assert!(report["features"]["chance_of_a_new_one"].is_null());
    assert_eq!(number(&report["constructions"][0]["reach"]["every_n_up_to"]), 0);
    assert!(!desk.run("report c").stdout.contains("Good–Turing"));
}

#[rstest]
#[case("-c tape-fold --letters 3", "no --letters")]
#[case("-c theorem3 --letters 3", "one letter")]
#[case("-c theorem5 --letters 3 --max-letters 2", "--max-letters")]
#[case("-c theorem5 --letters 0", "--exhaustive")]
fn letters_that_cannot_be_drawn_are_refused(#[case] options: &str, #[case] why: &str) {
    Desk::new().run(&format!("campaign c {options}")).refuses(&[why]);
}

#[test]
fn another_command_is_told_to_be_the_same_one() {
    let desk = Desk::new();
    desk.run("campaign night --kind dfa --command cat --automata 2").ends_with(0);
    desk.run("campaign night --command 'cat -'").refuses(&["--command cat,", "Give the same one"]);
}
