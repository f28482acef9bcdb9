//! Files as people write and save them.

use rstest::rstest;

use crate::support::Desk;

fn jflap(body: &str) -> String {
    let states =
        r#"<state id="7" name="q"><initial/></state><state id="3" name="q"><final/></state>"#;
    format!("<structure>\n<type>fa</type>\n{states}\n{body}\n</structure>")
}

fn arrow(label: &str) -> String {
    jflap(&format!("<transition><from>7</from><to>3</to><read>{label}</read></transition>"))
}

#[rstest]
#[case::string(arrow("ab"), "ab a ''", "+--", "n = 3, from 2")]
#[case::range(arrow("[a-c]"), "a b c ab", "+++-", "")]
#[case::epsilon(arrow(""), "''", "+", "removed the ε-moves")]
#[case::lambda(arrow("λ"), "''", "+", "λ and ε as the empty word")]
#[case::entity(arrow("&lt;&#233;"), "'<é' é", "+-", "")]
#[case::comma_list(arrow("a, b"), "--labels list a b ab", "++-", "")]
#[case::comma_literal(arrow("a,b"), "--labels literal a,b a", "+-", "")]
#[case::several_initial("@NFA\n%Initial p\n%Initial q\n%Final r\np a r\nq b r".into(), "a b ab", "++-", "n = 4, from 3")]
#[case::all_but("@NFA-explicit\n%Initial p\n%Final !p &!q\np a q\nq a r".into(), "'' a aa", "--+", "")]
#[case::all("@NFA\n%Initial p\n%Final \\true\np a q".into(), "'' a aa", "++-", "")]
#[case::named_epsilon("@NFA\n%Alphabet e a\n%Initial p\n%Final r\np e q\nq a r\n%Epsilon e".into(), "a ''", "+-", "ε-moves")]
#[case::quotes_and_joins("@NFA # x\n%Initial \"p #1\"\n%Final \\\n q\n\"p #1\" go q".into(), "go 'go go'", "+-", "")]
#[case::stay("0 1 a S\n1 2 a R\n1 2 b R\n2".into(), "a b", "+-", "stay moves")]
#[case::off_the_left("0 0 a L\n0 1 b R\n1 0 a L\n1 1 b R\n1".into(), "b a ba bb", "+--+", "n = 3, from 2")]
#[case::bounce_is_no_return("0 0 a L\n0 1 a S\n1 1 b R\n0 2 b R\n2".into(), "a b", "-+", "")]
#[case::one_way_att("0 1 <eps>\n1 1 a\n1".into(), "'' aa", "++", "")]
#[case::ascii_markers(r#"{"kind": "2NFA", "alphabet": [], "states": ["p"], "initial": "p", "final": ["p"], "transitions": [["p", "|-", "p", "r"], ["p", "-|", "p", "R"]]}"#.into(), "''", "+", "")]
fn it_reads(#[case] file: String, #[case] words: &str, #[case] verdicts: &str, #[case] note: &str) {
    let desk = Desk::new();
    let line = format!("accepts file {words}");
    assert_eq!(
        desk.write("file", file).verdicts(&line),
        verdicts.chars().map(|sign| sign == '+').collect::<Vec<_>>()
    );
    let stderr = desk.run(&line).stderr;
    assert!(stderr.contains(note), "{stderr}");
}

fn json(from: &str, to: &str) -> String {
    include_str!("../../examples/automata/second-from-the-end.json").replacen(from, to, 1)
}

#[rstest]
#[case(String::new(), &["empty"])]
#[case("hello".into(), &["line 1", "none of the formats"])]
#[case(json("\"final\"", "\"finals\""), &["line 7", "unknown field `finals`"])]
#[case(json("\"kind\"", "\"knid\""), &["line 3", "unknown field `knid`"])]
#[case(json("\"version\": 1", "\"version\": 2"), &["version 2"])]
#[case(json("\"back\", \"L\"", "\"bakc\", \"L\""), &["transitions[3]", "unknown state \"bakc\""])]
#[case(json("\"skip\", \"a\"", "\"skip\", \"c\""), &["transitions[1]", "unknown symbol \"c\""])]
#[case(json("\"skip\", \"R\"", "\"skip\", \"L\""), &["transitions[0]", "off the marker ⊢"])]
#[case(json("\"back\", \"L\"", "\"back\", \"R\""), &["transitions[3]", "off the marker ⊣"])]
#[case(json("\"back\", \"L\"", "\"back\", \"S\""), &["transitions[3]", "not L or R"])]
#[case(json("\"back\", \"L\"", "\"back\""), &["transitions[3]", "ends with its move"])]
#[case(json("\"back\", \"check\"", "\"back\", \"back\""), &["states[2]", "twice"])]
#[case(json("\"b\"]", "\"|-\"]"), &["alphabet[1]", "end-marker"])]
#[case(json("]\n}", ""), &["line 2", "EOF"])]
#[case(include_str!("../../examples/automata/even-length-machine.json").into(), &["Turing machine"])]
#[case(include_str!("../../examples/automata/even-length-machine.json").replace("visits", "vists"), &["unknown field `vists`"])]
#[case(include_str!("../../examples/automata/even-length-machine.json").replace("[\"odd\"", "[\"even\""), &["not deterministic"])]
#[case(include_str!("../../examples/automata/even-length-machine.json").replace("[\"odd\"", "[\" odd\""), &["differ only in spaces"])]
#[case(arrow("a,b"), &["line 4", "\"a,b\"", "--labels"])]
#[case(arrow("[b-a]"), &["line 4", "backwards"])]
#[case(arrow("a").replace("<to>3", "<to>4"), &["line 4", "unknown state"])]
#[case(arrow("a").replace("read>", "raed>"), &["line 4", "no <read>"])]
#[case(arrow("a").replace("fa", "pda"), &["line 2", "pushdown automaton"])]
#[case(arrow("a").replace("<initial/>", ""), &["no state is marked as initial"])]
#[case(arrow("a").replace("</structure>", ""), &["ends inside <structure>"])]
#[case(jflap("<state id=\"3\"/>"), &["line 4", "second state"])]
#[case("@NFA-bits\n%Initial p".into(), &["line 1", "@NFA-bits"])]
#[case("@NFA\n%Initial p\n%Fnal p".into(), &["line 3", "%Fnal"])]
#[case("@NFA\n%Initial p\n%Final p & q".into(), &["line 3", "formula"])]
#[case("@NFA\n%Initial p\n%Final p\n%Alphabet a\np b p".into(), &["line 5", "unknown symbol"])]
#[case("@NFA\n%Initial p\n%Final p\np a".into(), &["line 4", "2 fields"])]
#[case("0 1 a R\n1 1 a".into(), &["line 2", "direction"])]
#[case("0 1 a U".into(), &["line 1", "\"U\""])]
#[case("0 x a".into(), &["line 1", "not a number"])]
fn it_refuses_with_the_file_the_place_and_the_cause(#[case] file: String, #[case] parts: &[&str]) {
    Desk::new()
        .write("bad.txt", file)
        .run("accepts bad.txt ''")
        .refuses(&[&["bad.txt: "], parts].concat());
}

#[rstest]
fn saving_a_file_differently_changes_nothing(
    #[values(
        "second-from-the-end.json",
        "ends-in-ab.jff",
        "two-or-three.mata",
        "a-before-each-b.att"
    )]
    name: &str,
) {
    let desk = Desk::new();
    let (clean, text) =
        (desk.run(&format!("convert {name} -o -")).ends_with(0).stdout, desk.read(name));
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let variants = [
        format!("\u{FEFF}{text}").into_bytes(),
        utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
        utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        format!("\n {}", text.replace('\n', " \t\n\n  ")).into_bytes(),
        text.replace("@NFA-explicit", "@nfa-EXPLICIT")
            .replace("%Final", "%FINAL")
            .replace(">fa<", ">FA<")
            .replace("\tR", "\tr")
            .into_bytes(),
    ];
    for (number, variant) in variants.iter().enumerate() {
        assert_eq!(
            desk.write("SAVED.JSON", variant).run("convert SAVED.JSON -o -").ends_with(0).stdout,
            clean,
            "variant {number}"
        );
    }
}

#[test]
fn a_legacy_encoding_is_read_only_when_it_is_named() {
    let desk = Desk::new();
    let latin = |text: String| text.chars().map(|c| c as u8).collect::<Vec<_>>();
    desk.write(
        "declared",
        latin(format!("<?xml version='1.0' encoding='ISO-8859-1'?>{}", arrow("é"))),
    );
    assert_eq!(desk.verdicts("accepts declared é"), [true]);
    desk.write("silent", latin("1\n0 1 é\n".into()))
        .run("accepts silent é")
        .refuses(&["silent: line 2", "--encoding"]);
    assert_eq!(desk.verdicts("accepts silent é --encoding windows-1252"), [true]);
}

#[rstest]
#[case("0 1 a\n".repeat(20), "--limit-file-size", 100)]
#[case(format!("{{\"kind\": {}", "[".repeat(100_000)), "--limit-nesting", 64)]
#[case(format!("<structure>{}", "<a>".repeat(100_000)), "--limit-nesting", 64)]
#[case("0 1 a\n1 2 a\n".into(), "--limit-states", 2)]
#[case(json("", ""), "--limit-states", 3)]
#[case("0 0 a\n".into(), "--limit-word-length", 3)]
#[case(arrow("[a-z]"), "--limit-table-size", 20)]
fn a_limit_names_itself_and_its_option(
    #[case] file: String,
    #[case] option: &str,
    #[case] limit: usize,
) {
    Desk::new()
        .write("big", file)
        .run(&format!("accepts big aaaa {option} {limit}"))
        .refuses(&[option, &format!("limit of {limit} ")]);
}

#[test]
fn ten_thousand_states_and_a_hundred_symbols_are_ordinary() {
    let desk = Desk::new();
    let lines: String =
        (0..10_000).map(|state| format!("{state} {} s{}\n", state + 1, state % 100)).collect();
    desk.write("big", lines + "10000\n").write(
        "words",
        (0..10_000).map(|index| format!("s{} ", index % 100)).collect::<String>() + "\ns0",
    );
    assert_eq!(desk.verdicts("accepts big --words words"), [true, false]);
}
