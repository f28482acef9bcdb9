//! What the command says of a campaign that was made from Rust, whose construction it cannot run.

use hennie::{Campaign, Nfa, Operation, Routine, Search};

use crate::support::Desk;

/// Runs a campaign in `folder` on a wrong routine with this `name`, and gives the file of its find.
fn failing_campaign(desk: &Desk, folder: &str, name: &str) -> String {
    let unreversed = Routine::new(name, Operation::Reverse, |nfas: &[Nfa]| nfas[0].clone());
    let search = Search::over([unreversed.into()]).automata(50);
    Campaign::new(desk.path(folder)).run(search).unwrap();
    let archive = format!("{folder}/counterexamples");
    format!("{archive}/{}", desk.files(&archive)[0])
}

#[test]
fn each_command_advises_the_calls_of_the_library() {
    let desk = Desk::new();
    let file = failing_campaign(&desk, "night", "mine");
    for (line, status, advice) in [
        (format!("replay {file}"), 3, "`replay_on`"),
        (format!("shrink {file}"), 2, "`Counterexample::open`"),
        ("report night --html page.html --junit junit.xml".to_owned(), 1, ".replay_as(&subject)"),
        ("report night --json".to_owned(), 1, "mine"),
        ("campaign night".to_owned(), 2, "`Campaign::run`"),
    ] {
        let output = desk.run(&line).ends_with(status);
        let text = output.stdout + &output.stderr;
        assert!(text.contains(advice) && !text.contains("--command"), "{line}: {text}");
    }
    for report in [desk.read("page.html"), desk.read("junit.xml")] {
        assert!(report.contains("replay_as") && !report.contains("--command"), "{report}");
    }
}

#[test]
fn a_stray_case_from_rust_is_not_sent_to_hennie_replay() {
    let desk = Desk::new();
    let file = failing_campaign(&desk, "other", "mine");
    desk.run("campaign night -c tape-fold --automata 16").ends_with(0);
    desk.write("night/counterexamples/stray.json", desk.read(&file));
    let reason = desk.json("report night", 3)["open"][0]["reason"].to_string();
    assert!(reason.contains("`Counterexample::open`"), "{reason}");
}
