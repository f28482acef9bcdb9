//! Work that a limit or a signal cuts short is reported as such, and proves nothing.

use rstest::rstest;
use rustix::process::{Pid, Signal, kill_process};
use serde_json::json;

use crate::support::{Desk, EMPTY_LANGUAGE, HANG, Output, one_length, wait_until};

/// The command answers once and then hangs. The time ends either before that answer or after it,
/// and the outcome is the same.
#[rstest]
fn files_that_the_time_did_not_reach_are_unfinished_work(#[values("0s", "500ms")] time: &str) {
    let desk = Desk::new();
    desk.write("a.att", one_length(1));
    let line = format!("verify a.att a.att a.att --command 'head -n 1; {HANG}' --jobs 1");
    let report = desk.json(&format!("{line} --time {time}"), 3);
    assert_eq!(report["unfinished"], true);
}

#[test]
fn a_part_of_an_enumeration_proves_nothing_and_is_not_green() {
    let line = "verify --exhaustive --states 3 -c powerset-step --automata 1";
    let report = Desk::new().json(line, 3);
    assert_eq!(report["unfinished"], true);
    assert_ne!(report["constructions"][0]["evidence"]["invariant"]["status"], "proved");
}

#[test]
fn a_campaign_that_is_out_of_time_is_not_green() {
    let desk = Desk::new();
    desk.run("campaign night -c tape-fold --automata 16 --strict").ends_with(0);
    let report = desk.json("campaign night --automata 17 --time 0s", 3);
    assert_eq!(report["unfinished"], true);
}

#[test]
fn a_missing_shard_is_unfinished_work() {
    let desk = Desk::new();
    desk.run("campaign first --shard 0/2 -c tape-fold --automata 16 --strict").ends_with(0);
    assert!(desk.run("report first").ends_with(3).stdout.contains("unfinished"));
    desk.run("campaign second --shard 1/2 -c tape-fold --automata 16").ends_with(0);
    desk.run("report first second --strict").ends_with(0);
}

#[test]
fn an_unfinished_enumeration_stands_beside_the_verdict() {
    let desk = Desk::new();
    let options = "-c 1nfa-wrdhm-long --exhaustive --states 2 --letters 1";
    let part = format!("verify {options} --cases 5");
    let report = desk.json(&format!("{part} --junit j.xml --html r.html"), 3);
    assert_eq!(report["constructions"][0]["enumeration"], json!({"inputs": 64, "taken": 5}));
    for shown in [desk.run(&part).unwrapped(), desk.read("j.xml"), desk.read("r.html")] {
        assert!(shown.contains("unfinished: the search never reached 59 of 64"), "{shown}");
    }
    let text = desk.run(&part).unwrapped();
    assert!(text.contains("Theorem 5 unfinished"), "{text}");
    assert!(text.contains("the rest of the enumeration takes about "), "{text}");
    assert!(!report.to_string().contains("takes about"), "the JSON depends on the clock");
    for shard in 0..2 {
        desk.json(&format!("campaign s{shard} {options} --shard {shard}/2"), 0);
    }
    let whole = desk.json("report s0 s1", 0);
    assert_eq!(whole["constructions"][0]["enumeration"], json!({"inputs": 64, "taken": 64}));
    assert_eq!(whole["constructions"][0]["evidence"]["agreement"]["status"], "proved");
}

#[test]
fn an_interrupted_verify_is_no_pass() {
    let desk = Desk::new();
    let endless = "verify -c tape-fold --time 1year --observations o.jsonl";
    let mut child = desk.command(endless).spawn().unwrap();
    wait_until(&mut child, || desk.path("o.jsonl").metadata().is_ok_and(|file| file.len() > 0));
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let output = Output::from(child.wait_with_output().unwrap()).ends_with(130);
    assert!(output.stdout.contains("before it was interrupted"));
}

/// A search whose command gives one wrong answer. When the shrinker asks it again, it makes the
/// file `shrinking` and hangs.
fn hanging_in_the_shrinker(desk: &Desk, time: &str) -> String {
    desk.write("a.att", one_length(3)).write("answer.json", EMPTY_LANGUAGE);
    let command = format!("read -r line; cat answer.json; read -r line; touch shrinking; {HANG}");
    format!("verify a.att --command '{command}' --jobs 1 --time {time}")
}

#[test]
fn an_interrupt_stops_the_shrinking_and_keeps_the_find() {
    let desk = Desk::new();
    let mut child = desk.command(&hanging_in_the_shrinker(&desk, "1year")).spawn().unwrap();
    wait_until(&mut child, || desk.path("shrinking").exists());
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let output = Output::from(child.wait_with_output().unwrap()).ends_with(1);
    assert!(output.stdout.contains("fails agreement"), "{}", output.stdout);
}

/// Only the end of the overtime can end this search, unless its time is up before the first answer.
#[test]
#[ignore = "long"]
fn shrinking_past_the_time_comes_to_an_end() {
    let desk = Desk::new();
    let output = desk.run(&hanging_in_the_shrinker(&desk, "1s"));
    if desk.path("shrinking").exists() {
        output.ends_with(1);
    }
}

/// The time ends either before the command is asked or while it hangs, and the outcome is the same.
#[rstest]
fn a_proof_does_not_wait_for_a_command_past_its_time(#[values("0s", "100ms")] time: &str) {
    let line = format!("prove ends-in-ab.jff --command '{HANG}' --time {time}");
    assert!(Desk::new().json(&line, 3)["reason"].as_str().unwrap().contains("stopped"));
}

#[test]
fn a_comparison_that_was_cut_short_proves_nothing() {
    let desk = Desk::new();
    desk.write("dense.json", desk.run("generate --states 40 --count 1 --uniform").stdout);
    let proof = desk.json("prove dense.json --against dense.json --time 0s", 3);
    assert!(proof["reason"].as_str().unwrap().contains("out of time"));
}
