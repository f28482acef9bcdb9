//! The `repeat` line of a counterexample, pasted into a shell.

use rstest::rstest;

use crate::support::{Desk, EMPTY_LANGUAGE};

#[rstest]
#[case::newline("while read -r line\ndo cat answer.json; done")]
#[case::quotes("while read -r line; do\tprintf '%s\\n' \"$(cat answer.json)\"; done # é\u{202e}")]
fn a_repeat_line_keeps_the_command_whatever_is_in_it(#[case] command: &str) {
    let (desk, command) = (Desk::new(), shlex::try_quote(command).unwrap());
    desk.write("answer.json", EMPTY_LANGUAGE);
    let text = desk.run(&format!("verify ends-in-ab.jff --command {command} --attempts 0")).stdout;
    let (_, rest) = text.split_once("\n  repeat ").unwrap();
    let again = desk.shell(rest.split("\n\n").next().unwrap()).ends_with(1);
    assert!(again.stdout.contains("fails agreement"), "{}", again.stdout);
}

#[test]
fn a_repeat_line_reads_its_files_as_the_search_did() {
    let desk = Desk::new();
    desk.write("solution.att", b"0 1 \xE9\n1 2 0\n2\n").write("all.att", b"0 0 \xE9\n0 1 0\n1\n");
    let options = "--encoding latin1 --zero-is-epsilon --limit-states 2000000";
    let report = desk.json(&format!("verify all.att --against solution.att {options}"), 1);
    let repeat = report["constructions"][0]["counterexamples"][0]["repeat"].as_str().unwrap();
    assert!(repeat.contains("--limit-states 2000000"), "{repeat}");
    assert!(desk.shell(repeat).ends_with(1).stdout.contains('é'));
    desk.shell(&repeat.replace("solution.att", "all.att")).ends_with(0);
}
