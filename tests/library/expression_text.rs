//! The text of a regular expression is read as libraries read it, or is refused by name.

use hennie::{Automaton, Counterexample, Document, Expression, FormatError};
use rstest::rstest;
use serde_json::{Value, json};

/// The automaton for `text`. Each character of `letters` is a letter of its alphabet, and with no
/// letters the file lists none.
fn read(text: &str, letters: &str) -> Result<Automaton, FormatError> {
    let mut file = json!({"kind": "regex", "expression": text});
    if !letters.is_empty() {
        file["alphabet"] = letters.chars().map(String::from).collect();
    }
    Automaton::from_json(&file.to_string())
}

/// `accepted` and `rejected` are words with commas between them.
#[rstest]
#[case::a_class("[xz][a-c]", "", "xa,zb,zc", "x,ax")]
#[case::a_class_keeps_to_the_alphabet("[b-z]", "abc", "b,c", "a")]
#[case::a_negated_class("[^a]", "abc", "b,c", "a,")]
#[case::the_wildcard("a.", "ab\n", "aa,ab", "a\n,a")]
#[case::shorthands(r"\d[\s\W]\w", "1a -", "1 a,1-1", "a a,1aa,1 -")]
#[case::an_exact_count("(ab){2}", "", "abab", "ab,ababab")]
#[case::a_range_of_counts("a{1,3}b{0}", "ab", "a,aaa", ",aaaa,ab")]
#[case::a_least_count("a{2,}", "", "aa,aaaaa", ",a")]
#[case::lazy_repetitions("a+?b{2}?", "", "abb,aabb", "bb,a")]
#[case::a_group_that_does_not_capture("(?:a|b)c", "", "ac,bc", "a")]
#[case::escapes(r"\(\x61\u0062\.\t\u03b5", "", "(ab.\tε", "")]
#[case::empty_alternatives("(|a)(b|)()", "", ",a,b,ab", "ba")]
#[case::the_two_constants("aε|b∅|∅*", "", "a,", "b")]
#[case::a_run_of_operators("a+*b?*c**", "", ",aabbcc", "ba")]
#[case::a_listed_dot("a.", "a.", "a.", "aa")]
#[case::listed_brackets("[a]{2}", "[a]{2}", "[a]{2}", "aa")]
#[case::listed_backslash_and_anchors(r"^\a*$", r"^\a$", r"^\$,^\aa$", "a")]
#[case::a_listed_sign_may_be_escaped(r"\.[^^]", "a.^", ".a,..", ".^,aa")]
fn a_text_has_the_words_that_libraries_give_it(
    #[case] text: &str,
    #[case] letters: &str,
    #[case] accepted: &str,
    #[case] rejected: &str,
) {
    let automaton = read(text, letters).unwrap();
    let accepts = |word| hennie::accepts(&automaton, &crate::support::word(&automaton, word));
    for word in accepted.split(',') {
        assert!(accepts(word), "{word:?}");
    }
    for word in rejected.split(',') {
        assert!(!accepts(word), "{word:?}");
    }
}

#[rstest]
#[case(r"(a)\1", "a", r#"a backreference at "\\1""#)]
#[case("a(?=b)", "ab", r#"a look-around at "(?=b)""#)]
#[case("^a", "a", "an anchor")]
#[case(r"a\b", "a", "an anchor")]
#[case("(?i)a", "a", "flags")]
#[case("(?s:a)", "a", "flags")]
#[case("(?P<name>a)", "a", "a named group")]
#[case("(?>a)", "a", "a special group")]
#[case("a*+a", "a", r#"a possessive repetition at "*+a""#)]
#[case("a{2}+", "a", "a possessive repetition")]
#[case("a{2}{3}", "a", "a count beside another repetition")]
#[case("a{,2}", "a", "an incomplete count")]
#[case("a{1, 2}", "a", "a count with a space")]
#[case("a{2,1}", "a", "malformed")]
#[case(r"\pL", "a", "a Unicode class")]
#[case("[[:alpha:]]", "a", "a POSIX class")]
#[case("[a[b]]", "ab", "a class within a class")]
#[case("[a&&b]", "ab", "a class with &&")]
#[case("[--a]", "a", "a class with &&, --")]
#[case("[]a]", "a", "a class that starts with ]")]
#[case("[aε]", "a", "ε or ∅ in a class")]
#[case(r"\x{61}", "a", "an escape")]
#[case(r"\w", "aé", r"the class \w")]
#[case(".", "a\r", "a line end")]
#[case("a.", "", "ranges over the `alphabet`")]
#[case("[^a]", "", "ranges over the `alphabet`")]
#[case(r"\d", "", "ranges over the `alphabet`")]
#[case::the_place_is_that_in_the_text("..(.", ".", r#"at "(.": this bracket is not closed"#)]
#[case("((a{999}){999}){999}", "a", "--limit-table-size")]
fn what_libraries_do_not_read_alike_is_refused_by_name(
    #[case] text: &str,
    #[case] letters: &str,
    #[case] name: &str,
) {
    let error = read(text, letters).unwrap_err().to_string();
    assert!(error.contains(name), "{error}");
}

#[test]
fn a_letter_of_several_characters_is_in_no_class_and_bars_the_shorthands() {
    let read = |text: &str| {
        let file = json!({"kind": "regex", "alphabet": ["a", "xy"], "expression": text});
        Automaton::from_json(&file.to_string())
    };
    for text in [".", "[^a-z]"] {
        assert!(hennie::accepts(&read(text).unwrap(), &[1]), "{text}");
    }
    assert!(read(r"\D").unwrap_err().to_string().contains("one ASCII character"));
}

#[test]
fn a_count_in_a_stored_case_is_held_to_the_limits() {
    let case = json!({
        "construction": "command", "property": "agreement", "operation": "identity", "word": [],
        "automaton": {"kind": "regex", "expression": "a{4000000000}"},
    });
    let error = Counterexample::from_json(&case.to_string()).map(drop).unwrap_err();
    assert!(error.to_string().contains("over the limit"), "{error}");
}

#[test]
fn a_long_run_of_operators_is_one_operator() {
    let expression: Expression = format!("a{}", "*".repeat(100_000)).parse().unwrap();
    assert_eq!(expression.to_string(), "a*");
}

#[test]
fn a_letter_that_is_a_sign_displays_as_text_that_reads_back() {
    for sign in r"()|*+?.[]{}\^$-# εϵ∅".chars() {
        let expression = Expression::Star(Expression::Letter(sign.into()).into());
        assert_eq!(expression.to_string().parse(), Ok(expression));
    }
}

#[test]
fn the_letters_of_a_tree_serve_where_no_alphabet_is_listed() {
    let file = json!({"kind": "regex", "expression": "a.", "tree": ["then", "a", "."]});
    assert_eq!(Automaton::from_json(&file.to_string()), read("a.", "a."));
}

#[rstest]
#[case("[ba]{2}", json!(["then", ["or", "a", "b"], ["or", "a", "b"]]))]
#[case("a()|∅", json!("a"))]
#[case("a?*", json!(["star", "a"]))]
fn a_tree_may_stand_beside_any_text_that_says_the_same(#[case] text: &str, #[case] tree: Value) {
    let file = json!({"kind": "regex", "expression": text, "tree": tree});
    let document: Document = file.to_string().parse().unwrap();
    assert_eq!(document.as_automaton(), Some(&read(text, "").unwrap()));
}
