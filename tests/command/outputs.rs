//! Files that are written: never over an input, never lost to a late error, and whole after a kill.

use rstest::rstest;
use serde_json::Value;

use crate::support::{Desk, number};

#[rstest]
#[case("verify ends-in-ab.jff --html ./ends-in-ab.jff")]
#[case("verify . --junit ends-in-ab.jff")]
#[case("verify two-or-three.mata --against ends-in-ab.jff --observations ends-in-ab.jff")]
#[case("convert ends-in-ab.jff -o ends-in-ab.jff")]
#[case("run ends-in-ab.jff -c 1nfa-dhm ab --html ends-in-ab.jff")]
#[case("run ends-in-ab.jff -c 1nfa-dhm ab --svg ends-in-ab.jff")]
fn an_input_is_never_written_over(#[case] line: &str) {
    let desk = Desk::new();
    let before = desk.read("ends-in-ab.jff");
    desk.run(line).refuses(&["ends-in-ab.jff", "is an input"]);
    assert_eq!(desk.read("ends-in-ab.jff"), before);
}

#[rstest]
#[case("--html no/such/folder.html", "cannot write it")]
#[case("--junit .", "a folder")]
#[case("--html same --junit ./same", "two outputs")]
#[case("--observations - --json", "standard output")]
fn a_bad_output_is_refused_before_the_run(#[case] options: &str, #[case] why: &str) {
    Desk::new().run(&format!("verify --time 10h {options}")).refuses(&[why]);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_mode() {
    use std::os::unix::fs::PermissionsExt;

    let desk = Desk::new();
    std::fs::set_permissions(
        desk.write("out.json", "").path("out.json"),
        PermissionsExt::from_mode(0o600),
    )
    .unwrap();
    desk.run("convert ends-in-ab.jff -o out.json").ends_with(0);
    assert_eq!(desk.path("out.json").metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn observations_can_go_to_standard_output() {
    let desk = Desk::new();
    let output = desk.run("verify -c 1nfa-dhm --cases 1 --observations -").ends_with(0);
    assert!(output.stdout.lines().all(|line| serde_json::from_str::<Value>(line).is_ok()));
    assert!(
        !output.stdout.is_empty()
            && output.stderr.contains("No counterexample")
            && !desk.path("-").exists()
    );
}

#[rstest]
#[case::its_own("", 0)]
#[case::with_anothers("{\"run_start\": 1}\n", 3)]
fn a_resumed_campaign_is_one_run_with_each_case_once(#[case] foreign: &str, #[case] more: u64) {
    let desk = Desk::new();
    let line = "campaign c -c 1nfa-dhm --seed 1 --observations c/o.jsonl --html c/r.html --cases";
    desk.json(&format!("{line} 2"), 0);
    // What a kill leaves: a line that was never saved as done, and half of another.
    let saved = desk.read("c/o.jsonl");
    let last = saved.lines().last().unwrap();
    desk.write("c/o.jsonl", format!("{saved}{foreign}{last}\n{}", &last[..20]));

    let entry = &desk.json(&format!("{line} 4"), 0)["constructions"][0];
    let text = desk.read("c/o.jsonl");
    assert_eq!(
        text.lines().count() as u64,
        number(&entry["cases"]) + number(&entry["skipped"]) + more
    );
    let start = |line: &str| serde_json::from_str::<Value>(line).unwrap()["run_start"].clone();
    assert_eq!(start(last), start(text.lines().last().unwrap()));
}
