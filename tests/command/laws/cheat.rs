//! Each law can fail. Its test is run once more, on `cheat.sh`, which is hennie with that law broken.

use std::process::Command;

use rstest::rstest;

use crate::support::Output;

const CHEAT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/command/laws/cheat.sh");

#[rstest]
#[case(1, "a wrong subject passed")]
#[case(2, "--operation was ignored")]
#[case(3, "an unfinished campaign passed")]
#[case(4, "verify and campaign differ")]
#[case(5, "the way of running changed the totals")]
#[case(6, "it did not fail again")]
#[case(7, "the JUnit report differs")]
#[case(8, "a planted item passed")]
#[ignore = "long"]
fn a_law_fails_on_a_command_that_breaks_it(#[case] law: u32, #[case] complaint: &str) {
    let mut test = Command::new(std::env::current_exe().unwrap());
    test.args([&format!("laws::law_{law}_"), "--nocapture"])
        .env("HENNIE_UNDER_TEST", CHEAT)
        .env("HONEST_HENNIE", env!("CARGO_BIN_EXE_hennie"))
        .env("LAW_TO_BREAK", law.to_string())
        // No command line is drawn, so the law runs only on its one fixed line.
        .env("PROPTEST_CASES", "0");
    let stderr = Output::from(test.output().unwrap()).ends_with(101).stderr;
    assert!(stderr.contains(complaint), "{stderr}");
}
