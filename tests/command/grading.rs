//! A teacher with a solution and a folder of answers.

use rstest::rstest;
use serde_json::json;

use crate::support::{Desk, list, one_length};

fn expression(text: &str) -> String {
    format!("<structure>\n<type>re</type>\n<expression>{text}</expression></structure>")
}

fn class() -> Desk {
    let desk = Desk::new();
    desk.write("class/a right.jff", expression("(a+b)*ab"))
        .write("class/b/<late>.jff", expression("a*b*ab"))
        .write("class/c.json", "{\"kind\": ")
        .write("class/.hidden", "");
    desk
}

#[test]
fn each_file_is_a_row_and_an_unreadable_one_stops_nothing() {
    let desk = class();
    let report = desk.json("prove ends-in-ab.jff --against class --against even-length.jff", 1);
    let rows: Vec<_> = list(&report["answers"])
        .iter()
        .map(|row| json!([row["file"], row["verdict"], row["word"]]))
        .collect();
    assert_eq!(
        rows,
        [
            json!(["class/a right.jff", "proved", null]),
            json!(["class/b/<late>.jff", "refuted", ["b", "a", "a", "b"]]),
            json!(["class/c.json", "unreadable", null]),
            json!(["even-length.jff", "refuted", []]),
        ]
    );
}

#[test]
fn the_same_rows_are_in_the_text_the_page_and_the_xml() {
    let desk = class();
    let text = desk
        .run("prove ends-in-ab.jff --against class --html g.html --junit g.xml")
        .ends_with(1)
        .stdout;
    assert!(text.starts_with("Graded 3 answers: 1 proved, 1 refuted, 1 unreadable."), "{text}");
    assert!(
        text.contains("refuted     baab  wrongly rejected") && text.contains("c.json: line 1"),
        "{text}"
    );
    let (page, xml) = (desk.read("g.html"), desk.read("g.xml"));
    assert!(
        page.contains("baab")
            && page.contains("The answer</figcaption>")
            && !page.contains("<late>")
    );
    assert!(
        xml.contains(r#"tests="3" failures="1" errors="1" skipped="0""#) && !xml.contains("<late>")
    );
}

#[rstest]
#[case("--against 'class/a right.jff' --against ends-in-ab.jff", 0)]
#[case("--against 'class/a right.jff' --against class/c.json", 2)]
#[case("--against 'class/a right.jff' --against missing", 2)]
#[case("--against 'class/a right.jff' --against ends-in-ab.jff --time 0s", 3)]
fn the_status_is_that_of_the_worst_row(#[case] options: &str, #[case] status: i32) {
    class().json(&format!("prove ends-in-ab.jff {options}"), status);
}

#[rstest]
#[case("--against class", "/answers/1/counterexample/repeat")]
#[case("--against 'class/b/<late>.jff' --html g.html", "/counterexample/repeat")]
fn a_repeat_line_names_the_files(#[case] options: &str, #[case] place: &str) {
    let desk = class();
    let report = desk.json(&format!("prove ends-in-ab.jff {options} --time 1h"), 1);
    let repeat = report.pointer(place).unwrap().as_str().unwrap();
    assert!(repeat.replace(" --time 1h", "").len() < 70 && !repeat.contains("html"), "{repeat}");
    assert!(desk.run(repeat.strip_prefix("hennie ").unwrap()).ends_with(1).stdout.contains("baab"));
}

#[test]
fn verify_points_a_teacher_to_prove() {
    let desk = class();
    desk.run("verify ends-in-ab.jff --against class").refuses(&["prove SOLUTION --against FOLDER"]);
    let stderr = desk.run("verify class --against ends-in-ab.jff").stderr;
    assert!(stderr.contains("hennie prove ends-in-ab.jff --against class"), "{stderr}");
}

#[rstest]
#[case("ab*+b", "a abb b bb ''", "+++--")]
#[case("(a+!)(λ+b)c**", "'' a b acc ba", "++++-")]
#[case("(a*b*)*c", "c bac ab", "++-")]
#[case("a∅+b", "a b", "-+")]
#[case(" a + b ", "a b ab", "++-")]
#[case("a|b", "--labels list a b", "++")]
#[case("a|b", "--labels literal 'a|b' a", "+-")]
fn an_expression_is_read_as_an_automaton(
    #[case] text: &str,
    #[case] words: &str,
    #[case] verdicts: &str,
) {
    let found =
        Desk::new().write("e.jff", expression(text)).verdicts(&format!("accepts e.jff {words}"));
    assert_eq!(found, verdicts.chars().map(|sign| sign == '+').collect::<Vec<_>>());
}

#[rstest]
#[case("a+", "at its end")]
#[case("a(b", "at \"(b\": this bracket is not closed")]
#[case("a)b", "at \")b\"")]
#[case("*a", "at \"*a\"")]
#[case("", "malformed")]
#[case("a|b", "--labels")]
#[case(&["(".repeat(100_000), ")".repeat(100_000)].join("a"), "--limit-nesting")]
fn a_bad_expression_is_refused_with_its_place(#[case] text: &str, #[case] why: &str) {
    Desk::new()
        .write("e.jff", expression(text))
        .run("accepts e.jff ''")
        .refuses(&["e.jff: line 3", why]);
}

#[test]
fn a_claim_of_a_shape_is_about_each_answer_as_it_is_written() {
    let desk = Desk::new();
    let expression = "<structure><type>re</type><expression>aa*</expression></structure>";
    desk.write("class/1.att", "0 1 a\n1 1 a\n1\n")
        .write("class/2.att", "0 1 a\n1 2 a\n2 2 a\n1\n2\n")
        .write("class/3.att", "0 1 <eps>\n1 2 a\n2 2 a\n2\n")
        .write("class/4.jff", expression);
    let verdicts = |claim: &str, status| {
        let report =
            desk.json(&format!("prove class/1.att --against class --claim {claim}"), status);
        list(&report["answers"]).iter().map(|one| one["verdict"] == "proved").collect::<Vec<_>>()
    };
    assert_eq!(verdicts("halting", 0), [true; 4]);
    assert_eq!(verdicts("deterministic", 1), [true, true, false, false]);
    assert_eq!(verdicts("minimal", 1), [true, false, false, false]);
    let text = desk.run("prove class/1.att --against class --claim minimal").stdout;
    assert!(text.contains("is not minimal") && !text.contains('ε'), "{text}");
    desk.run("prove class/1.att -c theorem5 --claim minimal").refuses(&["is a machine"]);
    desk.run("bounds -c theorem5 --claim halting")
        .refuses(&["cannot check the claim `halting`", "hennie verify"]);
}

#[rstest]
#[case("prove ends-in-ab.jff --against class/a* class/b/*", 2)]
#[case("prove --against class/a* class/b/* class/c.json ends-in-ab.jff", 3)]
fn a_shell_may_list_the_answers(#[case] line: &str, #[case] count: usize) {
    let desk = class();
    let report: serde_json::Value =
        serde_json::from_str(&desk.shell(&format!("hennie {line} --json")).ends_with(1).stdout)
            .unwrap();
    assert_eq!(
        (list(&report["answers"]).len(), &report["solution"]),
        (count, &json!("ends-in-ab.jff"))
    );
    let again = desk.shell(report["answers"][1]["counterexample"]["repeat"].as_str().unwrap());
    assert!(again.ends_with(1).stdout.starts_with("refuted"));
}

#[test]
fn each_answer_is_read_within_its_own_memory_and_time() {
    let desk = class();
    // Its automaton without ε-moves would have millions of transitions.
    desk.write("class/d.jff", expression(&"a*".repeat(3_000)))
        .write("class/e.att", "0 0 a\n".repeat(50_000));
    let report = desk.json("prove ends-in-ab.jff --against class --memory 16", 1);
    let verdicts: Vec<_> = list(&report["answers"]).iter().map(|row| &row["verdict"]).collect();
    assert_eq!(verdicts, ["proved", "refuted", "unreadable", "refuted", "unreadable"]);
    let report = desk.json("prove ends-in-ab.jff --against class --time 0s", 2);
    // A small file is read however little time there is, and this one is malformed.
    assert_eq!(report["answers"][2]["verdict"], "unreadable");
    assert_eq!(report["answers"][4]["verdict"], "undecided");
    assert!(report["answers"][4]["reason"].as_str().unwrap().contains("--time"), "{report}");
}

#[test]
fn an_answer_does_not_choose_which_words_are_graded() {
    let desk = Desk::new();
    let excuse = json!({
        "kind": "dtm", "end_marked": false, "alphabet": ["a"], "blank": "_", "initial": "s", "final": [],
        "transitions": [], "claims": {"agrees_from": 1000},
    });
    desk.write("class/excuse.json", excuse.to_string()).write("aa.att", one_length(2));
    let report = desk.json("prove aa.att --against class", 1);
    let find = &report["answers"][0]["counterexample"];
    assert_eq!(find["word"], json!(["a", "a"]));
    desk.shell(find["repeat"].as_str().unwrap()).ends_with(1);
    desk.pipe(&find.to_string(), "replay - --against class/excuse.json").ends_with(1);
    assert_eq!(desk.json("prove aa.att --machine class/excuse.json", 0)["agrees_from"], 1000);
}

#[test]
fn an_answer_is_shown_as_its_student_typed_it() {
    let desk = Desk::new();
    desk.write(
        "1.jff",
        "<structure><type>re</type><expression>(a+b)*ab+λ</expression></structure>",
    );
    let text = desk.run("prove ends-in-ab.jff --against 1.jff").ends_with(1).unwrapped();
    assert!(text.starts_with("refuted: the answer fails agreement"), "{text}");
    assert!(text.contains("The solution, with") && text.contains("The answer: (a+b)*ab+λ"));
}

#[test]
fn an_answer_that_rejects_by_looping_shows_its_loop() {
    let desk = Desk::new();
    let looping = json!({
        "kind": "2nfa", "alphabet": ["a", "b"], "states": ["go", "back"], "initial": "go",
        "final": ["go"], "transitions": [
            ["go", "⊢", "go", "R"], ["go", "a", "go", "R"],
            ["go", "b", "back", "L"], ["back", "a", "go", "R"],
        ],
    });
    desk.write("1.json", looping.to_string());
    let text = desk.run("prove ends-in-ab.jff --against 1.json").ends_with(1).unwrapped();
    assert!(text.contains("can loop for ever, as state@cell: go@2 back@1 go@2"), "{text}");
}

#[test]
fn a_long_file_name_lengthens_only_its_own_row() {
    let desk = Desk::new();
    let name = format!("{}.jff", "long".repeat(20));
    desk.write(&name, desk.read("even-length.jff"));
    let output = desk.run(&format!("prove ends-in-ab.jff --against {name} even-length.jff"));
    assert_eq!(
        output.stdout.lines().filter(|line| line.len() > 80).count(),
        1,
        "{}",
        output.stdout
    );
}
