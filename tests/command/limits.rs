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
