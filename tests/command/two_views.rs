//! The terminal and the web page are two views of one result, so they say the same.

use itertools::Itertools;
use rstest::rstest;

use crate::support::Desk;

/// The words of a page as a reader meets them, without its markup, its style and its script.
fn words_of_a_page(page: &str) -> Vec<String> {
    let body = page.split_once("<main>").unwrap().1.split_once("</main>").unwrap().0;
    let mut text = body.split('<').map(|tag| tag.split_once('>').unwrap_or_default().1).join(" ");
    for (code, sign) in [(34, "\""), (39, "'"), (60, "<"), (62, ">"), (38, "&")] {
        text = text.replace(&format!("&#{code};"), sign);
    }
    words_of(&text)
}

/// The words of `text`, without the colons and the dashes with which a terminal lays it out.
fn words_of(text: &str) -> Vec<String> {
    let words = text.split_whitespace().map(|word| word.trim_end_matches(':').to_owned());
    words.filter(|word| word != "-").collect()
}

/// The first line of `terminal` whose words the page does not have side by side.
fn line_missing_from<'a>(page: &str, terminal: &'a str) -> Option<&'a str> {
    let on_the_page = words_of_a_page(page);
    terminal.lines().find(|line| {
        let words = words_of(line);
        !words.is_empty() && !on_the_page.windows(words.len()).any(|window| window == words)
    })
}

#[rstest]
#[case("verify -c theorem5 -c theorem4 --automata 3 --states 5 --claim 'visits <= 9*n^9'", 0)]
#[case("verify -c 1nfa-undirected --fail-fast", 1)]
#[case("verify two-or-three.mata missing.json -c theorem5", 2)]
#[case("verify --exhaustive --states 2 --letters 1 -c theorem5 --automata 5", 3)]
#[case("campaign c -c lemma2 --automata 5", 0)]
#[case("bounds -c theorem5 --max-states 6 --claim 'states <= 5000*n'", 1)]
#[case("bounds -c theorem5 --max-states 3 --claim 'visits <= 3*n^2'", 1)]
#[case("prove ends-in-ab.jff -c 1nfa-dhm-as-printed", 1)]
#[case("prove ends-in-ab.jff -c theorem5", 0)]
#[case("prove even-length-machine.json", 0)]
#[case("prove -c theorem5 --states 2", 0)]
#[case("prove ends-in-ab.jff --against even-length.jff two-or-three.mata missing.json", 1)]
#[case("run ends-in-ab.jff -c theorem2 abab", 0)]
#[case("run ends-in-ab.jff -c theorem1 abab --max-steps 5", 3)]
fn the_page_has_each_line_that_the_terminal_prints(#[case] line: &str, #[case] status: i32) {
    let desk = Desk::new();
    let output = desk.run(&format!("{line} --html page.html")).ends_with(status);
    let page = desk.read("page.html");
    assert_eq!(line_missing_from(&page, &output.stdout), None);
    assert_eq!(line_missing_from(&page, &output.stderr), None);
    assert!(words_of_a_page(&page).join(" ").contains("--html page.html"), "it names no command");
}

/// The terminal puts each file's outcome before its name, and the page's table after it.
#[test]
fn the_page_of_a_replay_has_each_outcome_and_each_counterexample() {
    let desk = Desk::new();
    desk.run("verify -c 1nfa-undirected --fail-fast --archive found").ends_with(1);
    let text = desk.run("replay found --strict --html page.html").ends_with(1).stdout;
    let (first_line, counterexample) = text.split_once('\n').unwrap();
    let (outcome, file) = first_line.rsplit_once(' ').unwrap();
    let in_the_order_of_the_page = format!("{file} {outcome}\n{counterexample}");
    assert_eq!(line_missing_from(&desk.read("page.html"), &in_the_order_of_the_page), None);
}

#[test]
fn a_page_that_lacks_a_line_is_noticed() {
    let page = "<main><h1>No <b>fault</b></h1><p>a &#60;= b</p></main>";
    assert_eq!(line_missing_from(page, "No fault:\n- a <= b"), None);
    assert_eq!(line_missing_from(page, "No fault\nb <= a"), Some("b <= a"));
}

#[test]
fn a_refuted_construction_is_blamed_and_not_the_file() {
    let desk = Desk::new();
    desk.run("prove ends-in-ab.jff -c 1nfa-dhm-as-printed --html page.html").ends_with(1);
    let text = words_of_a_page(&desk.read("page.html")).join(" ");
    assert!(text.contains("refuted 1nfa-dhm-as-printed fails agreement"), "{text}");
    assert!(!text.contains("ends-in-ab.jff fails") && !text.contains("ends-in-ab.jff refuted"));
}
