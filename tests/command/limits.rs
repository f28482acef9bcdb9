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
    assert!((output.stdout + &output.stderr).contains("ran out of time"));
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

fn regex(text: &str) -> String {
    format!(r#"{{"kind": "regex", "expression": "{text}"}}"#)
}

fn regex_tree(tree: &str) -> String {
    format!(r#"{{"kind": "regex", "tree": {tree}}}"#)
}

fn jflap_regex(text: &str) -> String {
    format!("<structure><type>re</type><expression>{text}</expression></structure>")
}

fn nested(opening: &str, inside: &str, closing: &str, levels: usize) -> String {
    format!("{}{inside}{}", opening.repeat(levels), closing.repeat(levels))
}

/// Each of these files has fewer bytes and fewer letters than the limits allow.
#[rstest]
#[case::text(regex(&"ab".repeat(5_000)))]
#[case::no_letters(regex(&"|".repeat(10_000)))]
#[case::tree(regex_tree(&format!(r#"["then"{}]"#, ",0".repeat(10_000))))]
#[case::jflap(jflap_regex(&"ab".repeat(5_000)))]
fn the_nodes_of_an_expression_count_for_their_memory(#[case] file: String) {
    let desk = Desk::new();
    let line = "prove ends-in-ab.jff --against long --memory 16";
    desk.write("long", file).run(line).refuses(&["memory", "--limit-table-size"]);
    desk.run(&format!("{line} --limit-table-size 60000")).ends_with(1);
}

#[rstest]
#[case::text(regex(&nested("(", "a", ")*b", 10_000)))]
#[case::jflap(jflap_regex(&nested("(", "a", ")*b", 10_000)))]
#[case::xml(nested("<structure>", "", "</structure>", 100_000))]
#[case::tree(regex_tree(&nested(r#"["star","#, "0", "]", 10_000)))]
fn no_limit_on_nesting_is_too_high(#[case] file: String) {
    let line = "accepts deep a --limit-nesting 1000000";
    Desk::new().write("deep", file).run(line).refuses(&["120", "the most that --limit-nesting"]);
}

/// Each bracket makes three levels of the tree.
#[test]
fn the_deepest_expression_fits_into_the_stack_of_a_worker() {
    let desk = Desk::new();
    desk.write("deep.json", regex(&nested("(a|b", "a", ")*", 120)));
    let options = "--limit-nesting 120 --jobs 2 --automata 1 --attempts 1";
    let answer = "while read -r line; do cat deep.json; echo; done";
    desk.run(&format!("verify ends-in-ab.jff --against deep.json {options}")).ends_with(1);
    desk.run(&format!("verify ends-in-ab.jff --command '{answer}' {options}")).ends_with(1);
    let skip = r#"while read -r line; do echo {\"skip\":0}; done"#;
    desk.run(&format!("verify deep.json --kind regex --command '{skip}' {options}")).ends_with(3);
}

/// One `line` for each of ten letters, which stands in place of its `#`.
fn ten(line: &str, separator: &str) -> String {
    let lines: Vec<_> = ('a'..='j').map(|letter| line.replace('#', &letter.to_string())).collect();
    lines.join(separator)
}

fn json_with_ten(fields: &str, row: &str) -> String {
    let (letters, rows) = (ten(r##""#""##, ","), ten(row, ","));
    format!(
        r#"{{{fields}, "alphabet": [{letters}], "states": [0], "initial": 0, "final": [], "transitions": [{rows}]}}"#
    )
}

fn jflap_with_ten(kind: &str, fields: &str) -> String {
    let arrows = ten(&format!("<transition><from>0</from><to>0</to>{fields}</transition>"), "");
    format!("<structure><type>{kind}</type><state id='0'><initial/></state>{arrows}</structure>")
}

#[rstest]
#[case::one_way(json_with_ten(r#""kind": "1nfa""#, r##"[0, "#", 0]"##))]
#[case::two_way(json_with_ten(r#""kind": "2nfa""#, r##"[0, "#", 0, "R"]"##))]
#[case::machine(json_with_ten(
    r#""kind": "dtm", "end_marked": false, "blank": "_""#,
    r##"[0, "#", 0, "x", "R"]"##
))]
#[case::att(ten("0 0 #", "\n"))]
#[case::epsilon_moves((0..10).map(|state| format!("{state} {} <eps>\n", state + 1)).collect())]
#[case::mata(format!("@NFA\n%Initial p\n{}", ten("p # p", "\n")))]
#[case::bits(format!("@NFA-bits\n%Initial p\n{}", ten("p a1 & !a2 & a3 & !a4 & a5 & a6 q#", "\n")))]
#[case::jflap(jflap_with_ten("fa", "<read>#</read>"))]
#[case::jflap_machine(jflap_with_ten("turing", "<read>#</read><write>a</write><move>R</move>"))]
fn the_table_size_counts_transitions_in_every_format(#[case] file: String) {
    let desk = Desk::new();
    desk.write("ten", file).run("convert ten -o - --limit-table-size 10").ends_with(0);
    desk.run("convert ten -o - --limit-table-size 9").refuses(&["limit of 9 entries"]);
}

/// No list here is longer than the 39,056 entries that 16 MiB allow.
#[rstest]
fn empty_lists_and_objects_count_for_their_memory(#[values("[]", "{}", "[[[]]]")] empty: &str) {
    let tree = format!("[{}]", vec![empty; 30_000].join(","));
    let line = "prove ends-in-ab.jff --against empty --memory 16";
    Desk::new()
        .write("empty", regex_tree(&tree))
        .run(line)
        .refuses(&["memory", "--limit-table-size"]);
}

/// The window of 100,000 states has 10¹⁰ cells, and allocating those would abort the process.
#[rstest]
fn a_window_that_would_not_fit_in_memory_is_left_undecided(
    #[values("window-step", "window-step-lean")] step: &str,
) {
    let desk = Desk::new();
    desk.write("long.att", one_length(99_999));
    let report = desk.json(&format!("verify long.att -c {step}"), 3);
    assert!(report["open"][0]["reason"].to_string().contains("would not fit in memory"));
}
