//! Time, memory and the stack are bounded for every reader.

use rstest::rstest;

use crate::support::{Desk, one_length};

#[rstest]
#[case("verify large.att")]
#[case("verify small.att --against large.att")]
#[case("prove large.att --against small.att")]
#[case("prove small.att --against large.att")]
fn reading_is_part_of_the_time(#[case] line: &str) {
    let desk = Desk::new();
    desk.write("small.att", one_length(1)).write("large.att", one_length(20_000));
    let output = desk.run(&format!("{line} --time 0s")).ends_with(3);
    assert!((output.stdout + &output.stderr).contains("all of --time"));
}

#[test]
fn a_small_file_is_read_with_no_time_at_all() {
    Desk::new()
        .write("bad.att", "0 1 a\n0 x a")
        .run("verify bad.att --time 0s")
        .refuses(&["line 2"]);
}

#[rstest]
#[case("window-step --states 4")]
#[case("crease-step --states 8")]
fn an_enumeration_of_starts_that_is_cut_is_undecided(#[case] options: &str) {
    let line = format!("verify --exhaustive -c {options} --automata 1 --max-steps 100");
    let report = Desk::new().json(&line, 3);
    assert_eq!(report["constructions"][0]["evidence"]["invariant"]["status"], "undecided");
}
