//! What `list` says of each construction.

use rstest::rstest;

use crate::support::Desk;

#[test]
fn the_listed_symbols_include_the_counters() {
    let listed = Desk::new().json("list", 0);
    let (stated, declared) =
        (&listed["constructions"][0]["stated"], &listed["constructions"][0]["declared"]);
    assert_eq!([&stated["symbols"], &declared["symbols_without_counters"]], ["O(n⁷)", "4"]);
    assert!(declared["symbols"].as_str().unwrap().starts_with("2|Σ|n⁷ + 8n⁷"), "{declared}");
}

#[test]
fn the_list_says_what_each_machine_promises() {
    let listed = Desk::new().json("list", 0);
    let promises = |index: usize| {
        ["gives", "agrees_from", "blank_cells"].map(|field| &listed["constructions"][index][field])
    };
    assert_eq!(promises(0), ["halting wrDTM", "0", "n² + n + 1"]);
    assert_eq!(promises(1), ["wrDHM, right for m ≥ n²", "n²", "0"]);
}

#[rstest]
#[case("completions bash --limit-classes 5", "--limit-classes")]
#[case("completions bash --json", "no JSON form")]
#[case("list --encoding utf-8", "--encoding")]
#[case("report folder --limit-states 5", "--limit-states")]
#[case("generate --limit-file-size 5", "--limit-file-size")]
#[case("bounds --zero-is-epsilon", "--zero-is-epsilon")]
#[case("triage one_way artifact --labels list", "--labels")]
fn a_command_refuses_an_option_that_it_would_not_use(#[case] line: &str, #[case] cause: &str) {
    Desk::new().run(line).refuses(&[cause]);
}
