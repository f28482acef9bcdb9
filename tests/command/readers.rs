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
#[case::first_line_is_initial("5 0 a\n0 1 b\n1".into(), "ab b", "+-", "initial state is 5")]
#[case::labels_like_directions("0\t1\ts\ts\n1\t2\tr\tr\n2".into(), "sr r", "+-", "not directions")]
#[case::label_zero("0 1 0\n1 2 7\n2".into(), "07 7", "+-", "--zero-is-epsilon")]
#[case::label_zero_as_epsilon("0 1 0\n1 2 7\n2".into(), "--zero-is-epsilon 7 ''", "+-", "ε-moves")]
#[case::weights("0\t1\ta\t0\n0\t2\tb\tInfinity\n1\t2\tb\n1\tInfinity\n2\t0.0\n--\n".into(), "ab a b", "+--", "")]
#[case::a_space_between_tabs("0\t1\t \t \n1\t2\tε\tε\n2\t3\tx\tx\n3".into(), "' x' x 'x '", "+--", "")]
#[case::tabs_and_spaces_mixed("0\t1\ta R\n1 2\tb\tR\n2".into(), "ab a", "+-", "")]
#[case::hfst(include_str!("../../examples/automata/go-on.att").into(), "'go on' goon", "+-", "")]
#[case::two_ranges(arrow("[a-bx-y]"), "--labels list b y ax", "++-", "")]
#[case::two_ranges_in_jflap(arrow("[a-bx-y]"), "--labels literal b ab", "+-", "")]
#[case::starred(arrow("[1-2]*"), "--labels list '' 2 121", "+++", "")]
#[case::one_or_more(arrow("x[1,2]+"), "--labels list x x2 x21", "-++", "")]
#[case::dotted(arrow("0..2, a-b"), "--labels list 1 b 02", "++-", "")]
#[case::dotted_in_jflap(arrow("0..2"), "--labels literal 0..2 0", "+-", "")]
#[case::trailing_space(arrow("a "), "a", "+", "dropped a space")]
#[case::space_as_a_letter(arrow("a b"), "--labels literal 'a b' ab 'a b '", "+--", "")]
#[case::no_read(arrow("").replace("<read></read>", ""), "''", "+", "ε-moves")]
#[case::jflap_8(include_str!("../../examples/automata/odd-number-of-a.jflap").into(), "bab aa", "+-", "")]
#[case::largest_symbol("@NFA\n%Initial p\n%Final q\np 4294967295 q\nq 1 q".into(), "'' 1", "++", "ε-moves")]
#[case::lists("@NFA\n%Epsilon e|f\n%Initial p\n%Final r\np f q\nq a|b r\nq c | d r\nq \"x|y\" r".into(), "b d x|y ''", "+++-", "")]
#[case::lists_in_brackets("@NFA\n%Initial p\n%Final q\np (a | b) q\np ((c)|\"d e\" | \\false) & q\np (f) q".into(), "a b c f ab", "++++-", "")]
#[case::names_that_are_no_formula("@NFA\n%Initial p\n%Final r\np f(x) q\nq ! r\nq \"!x\" r".into(), "'f(x) !' 'f(x) !x' 'f(x)'", "++-", "")]
#[case::a_listed_name_is_no_formula("@NFA\n%Initial p\n%Final q\np !x q\n%Alphabet x !x".into(), "'!x' x", "+-", "")]
#[case::a_list_in_the_alphabet("@NFA\n%Alphabet (a)|(b)\n%Initial p\n%Final q\np a q".into(), "a b", "+-", "")]
#[case::no_final("@NFA\n%Initial p\n%Origin me\np a p".into(), "'' a", "--", "no %Final")]
#[case::nested("@NFA\n%Initial (p & !q)\n%Final !(p | (q))\np a q\nq a r".into(), "'' a aa", "--+", "")]
#[case::bare_true("@NFA\n%Initial p\n%Final true\np a q".into(), "'' a", "++", "")]
#[case::a_state_called_true("@NFA\n%Initial p\n%Final true\np a true".into(), "'' a", "-+", "")]
#[case::a_symbol_called_false("@NFA\n%Initial p\n%Final true\np false true".into(), "'' false", "-+", "")]
#[case::bits(include_str!("../../examples/automata/rising-bit.mata").into(), "'{} {a0,a2}' '{a1}{a1, a0, a9}' '{} {a0}' '{a0,a1}'", "++--", "3 classes")]
#[case::deep_formula(format!("@NFA-bits\n%Initial p\n%Final q\np {}a1{} (q)\nr \\false \\true", "(!".repeat(50_000), ")".repeat(50_000)), "{a1} {}", "+-", "")]
#[case::ascii_markers(r#"{"kind": "2NFA", "alphabet": [], "states": ["p"], "initial": "p", "final": ["p"], "transitions": [["p", "|-", "p", "r"], ["p", "-|", "p", "R"]]}"#.into(), "''", "+", "")]
#[case::outputs_like_directions("0 1 x r\n1".into(), "x", "+", "not as the outputs of a transducer")]
#[case::final_taken_back("0 1 a\n1 2 a\n1\n2 Infinity\n1 Infinity\n2".into(), "a aa", "-+", "")]
#[case::a_space_inside("0\t1\tNew@_SPACE_@York\tNew@_SPACE_@York\n1".into(), "'New York' ''", "+-", "")]
#[case::any_other("0 1 @_IDENTITY_SYMBOL_@\n1 2 z\n2".into(), "qz 'long z' zz", "++-", "any symbol")]
#[case::all_weights_shown("0\t1\t7\t0\n1\t2\t0\t0\n2\t0".into(), "--zero-is-epsilon 7 ''", "+-", "")]
#[case::plus(arrow("x + y|λ"), "--labels list x y '' xy", "+++-", "")]
#[case::plus_in_jflap(arrow("x+y"), "--labels literal x+y x", "+-", "")]
#[case::plus_as_a_symbol(arrow("+,-"), "--labels list + +-", "+-", "")]
#[case::lambda_after_a_range(arrow("[0-1]").replace("</structure>", "<transition><from>3</from><to>7</to></transition></structure>"), "01", "+", "JFLAP 7.1 does not")]
#[case::epsilon_in_bits("@NFA-bits\n%Initial p\n%Final r\np (e) q\nq a1 r\n%Epsilon e".into(), "{a1} {}", "+-", "ε-moves")]
#[case::named_bits("@NFA-bits\n%Initial p\n%Final q\np (hot | wet) & !dark & q".into(), "{hot} {wet,dark}", "+-", "")]
#[case::ranks("@NFA\n%Alphabet s:0 f:1 g:1\n%Initial p\n%Final q\np g q".into(), "g f", "+-", "")]
#[case::no_ranks("@NFA\n%Alphabet f:1 f:2\n%Initial p\n%Final q\np f:2 q".into(), "f:2 f:1", "+-", "")]
#[case::and_before_the_target("@NFA\n%Initial p\n%Final r\np x & q\nq & r".into(), "'x&' x", "+-", "")]
#[case::free_json(r#"{"kind": "1nfa", "alphabet": ["a"], "states": [0, 1, 2], "initial": [0, 1], "final": [2], "transitions": [[0, null, 2], [1, "a", 2]]}"#.into(), "'' a aa", "++-", "ε-moves")]
#[case::cycles_of_epsilon_moves("0 1 ε\n1 2 ε\n2 0 ε\n1 3 ε\n3 4 a\n4 2 b\n4 5 ε\n5".into(), "a aba ab ''", "++--", "")]
#[case::empty_label("0\t1\t\t0.0\n1\t2\ta\t0.0\n2\t0.0".into(), "a ''", "+-", "empty label")]
#[case::two_empty_labels("1\t2\ta\ta\n2\t1\t\t\n2".into(), "aa ''", "+-", "empty label")]
#[case::a_tab_after_a_decimal_weight("0\t1\ta\n1\t0.0\t\n1\t2\tb\n2".into(), "a ab aa", "++-", "")]
#[case::only_empty_labels("0\t1\t\t0.0\n1\t0.0".into(), "''", "+", "empty label")]
#[case::columns_that_are_lined_up("0\t1\t\ta\n1\t1\t\tb\n1".into(), "ab ''", "+-", "")]
#[case::rows_that_are_filled_up("0\t1\ta\ta\n1\t0\t\t".into(), "a aa", "+-", "")]
#[case::the_signs_of_jflap("<structure><type>re</type><expression>ϵ+aø+b</expression></structure>".into(), "'' b a", "++-", "")]
#[case::epsilon_in_brackets("@NFA\n%Epsilon (e)\n%Initial p\n%Final q\np e q".into(), "''", "+", "ε-moves")]
#[case::a_long_chain_of_epsilon_moves((1..30_000).map(|q| format!("{} {} ε\n", q, q + 1)).chain(["30000 0 a\n0".into()]).collect(), "a aa", "+-", "")]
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
#[case("@AFA-bits\n%Initial p".into(), &["line 1", "@AFA-bits"])]
#[case("@NFA-bits\np (a1 & a2 q".into(), &["line 2", "parentheses"])]
#[case("@NFA-bits\np a1 a2 q".into(), &["line 2", "lacks an &"])]
#[case("@NFA-bits\np a1 \\true".into(), &["line 2", "one state"])]
#[case(arrow("[a-cx-z]"), &["line 4", "\"[a-cx-z]\"", "--labels"])]
#[case(arrow("[1-9]*"), &["line 4", "\"[1-9]*\"", "--labels"])]
#[case(arrow("0..9"), &["line 4", "\"0..9\"", "--labels"])]
#[case(include_str!("../../examples/automata/odd-number-of-a.jflap").replace("\"fsa\"", "\"pda\""), &["line 2", "pushdown"])]
#[case("0\t1\ta\ta\n1\t2\ta\tb\n2".into(), &["line 2", "transducer"])]
#[case("0\t1\ta\ta\t0.5\n1".into(), &["line 1", "weight \"0.5\""])]
#[case("0 1 @P.x.y@\n1".into(), &["line 1", "flag diacritic"])]
#[case("0 1 a\n--\n0 1 b".into(), &["line 3", "second automaton"])]
#[case("@NFA\n%Initial p\n%Fnal p".into(), &["line 3", "%Fnal"])]
#[case("@NFA\n%Initial p\n%Final p & q".into(), &["line 3", "formula"])]
#[case("@NFA\n%Initial p\n%Final p\n%Alphabet a\np b p".into(), &["line 5", "unknown symbol"])]
#[case("@NFA\n%Initial p\n%Final p\np a".into(), &["line 4", "2 fields"])]
#[case("0 1 a R\n1 1 a".into(), &["line 2", "direction"])]
#[case("0 1 a U".into(), &["line 1", "\"U\""])]
#[case("0 x a".into(), &["line 1", "not a number"])]
#[case(arrow("x+y"), &["line 4", "\"x+y\"", "--labels"])]
#[case(json("\"version\": 1", "\"version\": \"1\""), &["line 2", "in version", "invalid type"])]
#[case(json("\"back\", \"L\"", "true, \"L\""), &["in transitions[3][2]", "invalid type"])]
#[case("@NFA-bits\n%Epsilon e\np e & a1 q".into(), &["line 3", "%Epsilon"])]
#[case("@NFA-bits\n%Epsilon a1 & !a2\np a1 q".into(), &["line 2", "%Epsilon"])]
#[case("@NFA-bits\nn7 a1 | a2\np !n7 q".into(), &["\"n7\" is a shared node"])]
#[case("@NFA\nn7 a | b\np n7 q".into(), &["line 2", "shared node"])]
#[case("0 1 a l 2\n1 0 b s".into(), &["line 1", "transducer"])]
#[case("0\t1\ta\ta\n1\t2\t\tb\n2".into(), &["line 2", "transducer"])]
#[case("@NFA-bits\np a1 & p & q".into(), &["alternating"])]
#[case("@NFA-bits\np !both q\nboth a1 & a2\n%Nodes-enum both".into(), &["line 2", "\"both\" is a shared node"])]
#[case("@NFA\n%Nodes-enum any\nany (a | b)\np any q".into(), &["line 3", "\"any\" is a shared node"])]
#[case("@NFA-bits\n%Nodes-auto\np both q\nboth a1 & a2".into(), &["\"both\" is a shared node"])]
#[case("@NFA\np !x q".into(), &["line 2", "a formula with !"])]
#[case("@NFA\np (x | ! y) q".into(), &["line 2", "a formula with !"])]
#[case("@NFA\np x&y q".into(), &["line 2", "a formula with &"])]
#[case("@NFA\np \\true q".into(), &["line 2", "a formula with \\true"])]
#[case("@NFA\np (x | y q".into(), &["line 2", "parentheses"])]
#[case("@NFA\np x y q".into(), &["line 2", "no | between them"])]
#[case("0\t1\ta\n1\t0\t\n1\t2\tb\n2".into(), &["line 2", "both a final state", "remove the tab"])]
#[case("0\t1\ta\ta\n1\t0\t\t\n1".into(), &["line 2", "both a final state"])]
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
        "a-before-each-b.att",
        "go-on.att",
        "rising-bit.mata",
        "odd-number-of-a.jflap",
        "even-length.jff"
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
    desk.write("silent", latin("0 0 a\n0 1 é\n1".into()))
        .run("accepts silent é")
        .refuses(&["silent: line 2", "--encoding"]);
    assert_eq!(desk.verdicts("accepts silent é --encoding windows-1252"), [true]);
}

#[test]
fn utf_16_without_a_mark_is_read_only_when_it_is_named() {
    let desk = Desk::new();
    let bytes: Vec<u8> = "ab\nba\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    desk.write("words", bytes).run("accepts ends-in-ab.jff --words words").refuses(&[
        "words: line 1",
        "NUL",
        "--encoding",
    ]);

    let bytes: Vec<u8> = "0 1 é\n1".encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert_eq!(desk.write("file", bytes).verdicts("accepts file é --encoding utf-16be"), [true]);
}

#[rstest]
#[case::utf_32(b"\xFF\xFE\0\x000\0\0\0", "line 1: this is not UTF-16LE text")]
#[case::half_a_character(b"\xFF\xFE0\0\n\x001", "line 2: this is not UTF-16LE text")]
#[case::after_carriage_returns(b"0 1 a\r1 1 b\r1 1 \xE9\r1", "line 3: this is not UTF-8 text")]
#[case::unknown_declaration(
    b"<?xml version='1.0' encoding='x'?>\n\xE9",
    "line 2: this is not UTF-8"
)]
fn malformed_bytes_are_refused_with_their_line(#[case] bytes: &[u8], #[case] message: &str) {
    Desk::new().write("bad", bytes).run("accepts bad a").refuses(&["bad: ", message]);
}

#[test]
fn a_counterexample_is_in_utf_8_whatever_the_other_files_are_in() {
    let desk = Desk::new();
    let stored = r#"{"construction": "1nfa-dhm", "property": "agreement", "word": ["é"],
        "automaton": {"kind": "1nfa", "alphabet": ["é"], "states": ["p"], "initial": "p",
        "final": [], "transitions": []}}"#;
    // In this encoding the two bytes of é are malformed.
    desk.write("case.json", stored).run("replay case.json --encoding iso-2022-jp").ends_with(0);

    let latin: Vec<u8> = stored.chars().map(|c| c as u8).collect();
    let refused = desk.write("case.json", latin).run("shrink case.json --encoding latin1");
    refused.refuses(&["case.json: line 1", "save it as UTF-8"]);
}

#[rstest]
#[case("0 1 a\n".repeat(20), "--limit-file-size", 100)]
#[case(format!("{{\"kind\": {}", "[".repeat(100_000)), "--limit-nesting", 64)]
#[case(format!("<structure>{}", "<a>".repeat(100_000)), "--limit-nesting", 64)]
#[case("0 1 a\n1 2 a\n".into(), "--limit-states", 2)]
#[case(json("", ""), "--limit-states", 3)]
#[case("0 0 a\n".into(), "--limit-word-length", 3)]
#[case(arrow("[a-z]"), "--limit-table-size", 20)]
#[case("@NFA-bits\np a0 p\np a1 p".into(), "--limit-classes", 3)]
#[case(format!("{{\"states\": [{}0]}}", "0,".repeat(40)), "--limit-table-size", 20)]
#[case(format!("{{\"tree\": [{}true]}}", "null,".repeat(40)), "--limit-table-size", 20)]
#[case(format!("@NFA-bits\np {} p", (0..12).map(|bit| format!("(a{bit} & a{} | !a{bit} & !a{})", bit + 12, bit + 12)).collect::<Vec<_>>().join(" & ")), "--limit-table-size", 5_000)]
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

#[test]
fn a_jflap_machine_is_taken_wherever_a_machine_is() {
    let desk = Desk::new();
    assert_eq!(desk.verdicts("run --machine even-length.jff '' a aa"), [true, false, true]);
    assert!(desk.run("run --machine even-length.jff a").stderr.contains("never write the blank"));
    // Its symbol x is no letter of the automaton, and its lack of b is no fault.
    desk.write("even.att", "0 1 a\n1 0 a\n0 2 b\n0\n");
    desk.run("prove even.att --machine even-length.jff").ends_with(0);
    desk.run("verify even.att --against even-length.jff").ends_with(0);
    let blocks = desk
        .read("even-length.jff")
        .replace("<state ", "<block ")
        .replace("</state>", "<tag>M0</tag></block>");
    assert_eq!(desk.write("six.jff", blocks).verdicts("run --machine six.jff aa"), [true]);
}

#[rstest]
#[case("</type>", "</type><tapes>2</tapes>", "several tapes")]
#[case("<read/>", "<read>~</read>", "wildcard")]
#[case("<read/>", "<read>!</read>", "wildcard \"!\"")]
#[case("<read/>", "<read>a</read>", "nondeterministic")]
#[case("</automaton>", "<M0><block id=\"0\"/></M0></automaton>", "building blocks")]
fn other_jflap_machines_are_refused_by_name(
    #[case] from: &str,
    #[case] to: &str,
    #[case] why: &str,
) {
    let desk = Desk::new();
    desk.write("m.jff", desk.read("even-length.jff").replace(from, to));
    desk.run("run --machine m.jff a").refuses(&["m.jff: line", why]);
}

#[rstest]
#[case::end_marked("1nfa-dhm")]
#[case::on_blanks("2nfa-wrdtm-lean")]
fn a_machine_written_for_jflap_has_the_same_language(#[case] name: &str) {
    let desk = Desk::new();
    desk.write("odd.att", "0 1 <\n1 0 <\n1\n");
    let stderr =
        desk.run(&format!("convert odd.att -c {name} --no-counters -o m.jff")).ends_with(0).stderr;
    assert!(stderr.contains("legend") && desk.read("m.jff").contains("<note><text>A = t0: "));
    assert_eq!(
        desk.verdicts("run --machine m.jff '' '<' '<<' '<<<' '<<<<<<<<'"),
        [false, true, false, true, false]
    );
}

#[test]
fn an_empty_att_file_is_the_empty_language() {
    let desk = Desk::new();
    assert_eq!(desk.write("none.att", "").verdicts("accepts none.att '' ab"), [false, false]);
    assert_eq!(
        desk.json("prove ends-in-ab.jff --against none.att", 1)["word"],
        serde_json::json!(["a", "b"])
    );
}

#[test]
fn any_other_symbol_takes_the_letters_that_only_the_other_file_names() {
    let desk = Desk::new();
    desk.write("short.att", "0 1 @_IDENTITY_SYMBOL_@\n1")
        .write("long.att", "0 1 @_IDENTITY_SYMBOL_@\n0 1 k\n1");
    desk.write("not-k.att", "0 1 @_IDENTITY_SYMBOL_@\n0 2 k\n1");
    for line in ["prove short.att --against long.att", "prove long.att --against short.att"] {
        assert!(!desk.run(line).ends_with(0).stderr.contains("lacks"));
    }
    assert_eq!(
        desk.json("prove short.att --against not-k.att", 1)["word"],
        serde_json::json!(["k"])
    );
}

#[test]
fn states_that_differ_only_in_case_get_a_note() {
    let desk = Desk::new();
    desk.write("m.json", desk.read("even-length-machine.json").replace("[\"odd\"", "[\"Odd\""));
    let stderr = desk.run("run --machine m.json a").ends_with(0).stderr;
    assert!(stderr.contains("\"odd\" and \"Odd\" are two states"), "{stderr}");
}

#[test]
fn the_letters_of_bit_vectors_keep_their_names_and_their_order() {
    let desk = Desk::new();
    desk.write("bits", "@NFA-bits\n%Initial p\n%Final p\np a1 | a2 p\np a2 & a3 p\np !a1 p");
    let written: serde_json::Value =
        serde_json::from_str(&desk.run("convert bits -o -").stdout).unwrap();
    assert_eq!(
        written["alphabet"],
        serde_json::json!(["{}", "{a1}", "{a1,a2,a3}", "{a2}", "{a2,a3}"])
    );
}

#[cfg(target_os = "linux")]
#[test]
fn run_takes_a_path_that_is_not_utf_8() {
    use std::os::unix::ffi::OsStrExt;

    let (desk, name) = (Desk::new(), std::ffi::OsStr::from_bytes(b"caf\xe9.jff"));
    std::fs::copy(desk.path("ends-in-ab.jff"), desk.path("").join(name)).unwrap();
    assert!(desk.command("run -c 1nfa-dhm").arg(name).arg("ab").output().unwrap().status.success());
}

#[test]
fn observations_into_a_closed_pipe_leave_the_status_true() {
    let desk = Desk::new();
    let mut child =
        desk.command("verify -c 1nfa-dhm --automata 20 --seed 1 --observations -").spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(0));
}

#[test]
fn an_empty_file_of_another_format_is_just_empty() {
    let stderr = Desk::new().write("empty.jff", "").run("accepts empty.jff a").ends_with(2).stderr;
    assert!(stderr.ends_with("empty.jff: it is empty\n"), "{stderr}");
}
