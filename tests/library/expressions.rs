//! Regular expressions as inputs and as answers, with the slips that compilers make.

use std::ops::Range;
use std::sync::Mutex;

use hennie::Expression::{self, Letter, Maybe, Or, Plus, Star, Then};
use hennie::{
    AnySubject, Counterexample, Document, Kind, Nfa, Operands, Operation, Property, Replay,
    Routine, Search,
};
use itertools::{Itertools, iproduct};
use rstest::rstest;

use crate::routines::accepts;
use crate::support::{all_words, assert_proved, finds_from_every_seed};

/// By the definition of each operator.
fn matches(expression: &Expression, word: &[&String]) -> bool {
    let cut = |first: &Expression, rest: &Expression, least: usize| {
        (least..=word.len()).any(|cut| matches(first, &word[..cut]) && matches(rest, &word[cut..]))
    };
    match expression {
        Letter(name) => word == [name],
        Or(parts) => parts.iter().any(|part| matches(part, word)),
        Then(parts) if parts.is_empty() => word.is_empty(),
        Then(parts) => cut(&parts[0], &Then(parts[1..].to_vec()), 0),
        Star(part) => word.is_empty() || cut(part, expression, 1),
        Plus(part) => cut(part, &Star(part.clone()), 0),
        Maybe(part) => word.is_empty() || matches(part, word),
        _ => unreachable!(),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Slip {
    None,
    /// A repetition loops back to the first state of its part, and so into an earlier loop.
    SharesStates,
    /// `x+` is never taken to match ε.
    PlusIsNotNullable,
    /// ε matches nothing.
    DropsEpsilon,
    /// ∅ matches ε.
    FillsTheEmptySet,
    /// The letter with this number matches nothing.
    LosesLetter(usize),
}

/// Adds the fragment for `expression`, and gives its first and its last state.
fn fragment(expression: &Expression, nfa: &mut Nfa, slip: Slip) -> (usize, usize) {
    if let (Star(part), Slip::SharesStates) = (expression, slip) {
        let (first, last) = fragment(part, nfa, slip);
        nfa.moves.extend([(first, None, last), (last, None, first)]);
        return (first, last);
    }
    let (start, mut end) = (nfa.add_state(), nfa.add_state());
    match expression {
        Letter(name) => {
            let letter = nfa.alphabet.iter().position(|a| a == name).unwrap();
            if slip != Slip::LosesLetter(letter) {
                nfa.moves.push((start, Some(letter), end));
            }
        }
        Then(parts) if parts.is_empty() && slip == Slip::DropsEpsilon => {}
        Or(parts) if parts.is_empty() && slip == Slip::FillsTheEmptySet => {
            nfa.moves.push((start, None, end));
        }
        Then(parts) if parts.is_empty() => nfa.moves.push((start, None, end)),
        Then(parts) => {
            let fragments = parts.iter().map(|part| fragment(part, nfa, slip)).collect_vec();
            nfa.moves.extend(fragments.iter().tuple_windows().map(|(a, b)| (a.1, None, b.0)));
            end = fragments[fragments.len() - 1].1;
            return (fragments[0].0, end);
        }
        Plus(part) if slip == Slip::PlusIsNotNullable && matches!(**part, Maybe(_) | Star(_)) => {
            let (Maybe(inner) | Star(inner)) = &**part else { unreachable!() };
            return fragment(&Plus(inner.clone()), nfa, slip);
        }
        Or(parts) => {
            for (first, last) in parts.iter().map(|part| fragment(part, nfa, slip)).collect_vec() {
                nfa.moves.extend([(start, None, first), (last, None, end)]);
            }
        }
        Star(part) | Plus(part) | Maybe(part) => {
            let (first, last) = fragment(part, nfa, slip);
            nfa.moves.extend([(start, None, first), (last, None, end)]);
            nfa.moves.extend((!matches!(expression, Maybe(_))).then_some((last, None, first)));
            nfa.moves.extend((!matches!(expression, Plus(_))).then_some((start, None, end)));
        }
        _ => unreachable!(),
    }
    (start, end)
}

fn compiler(slip: Slip) -> Routine<'static> {
    Routine::of("compiles", Kind::Regex, Operation::Identity, move |operands| {
        let mut nfa = Nfa::new(operands.alphabet(), 0);
        let (first, last) = fragment(operands.expressions()[0], &mut nfa, slip);
        (nfa.initial, nfa.finals) = (vec![first], vec![last]);
        Ok(nfa)
    })
}

fn drawn() -> Vec<Operands> {
    let search =
        Search::over([compiler(Slip::None).into()]).max_states(7).max_letters(3).automata(200);
    search.cases().unwrap().map(|(input, _)| input.as_operands().unwrap().clone()).collect()
}

#[test]
fn the_oracle_and_the_reader_agree_with_the_definition() {
    for operands in drawn() {
        let (expression, alphabet) = (operands.expressions()[0], operands.alphabet());
        let file = serde_json::json!({"kind": "regex", "alphabet": alphabet, "expression": operands.texts()[0]});
        let converted = hennie::Automaton::from_json(&file.to_string()).unwrap();
        for word in all_words(alphabet.len(), 4) {
            let truth = matches(expression, &word.iter().map(|&a| &alphabet[a]).collect_vec());
            assert_eq!(accepts(&operands.automata()[0], &word), truth, "{expression} on {word:?}");
            assert_eq!(hennie::accepts(&converted, &word), truth, "{expression} on {word:?}");
        }
    }
}

#[test]
fn a_tree_displays_as_text_that_reads_back_and_needs_its_brackets() {
    for operands in drawn() {
        let (expression, text) = (operands.expressions()[0], operands.expressions()[0].to_string());
        assert_eq!(&text.parse::<Expression>().unwrap(), expression);
        assert!(!text.contains('∅'));
        for (open, close) in iproduct!(text.match_indices('('), text.match_indices(')')) {
            // `()` is ε, which an empty alternative could also spell.
            if text[open.0..].starts_with("()") || text[..=close.0].ends_with("()") {
                continue;
            }
            let less: String = text
                .char_indices()
                .filter(|&(at, _)| at != open.0 && at != close.0)
                .map(|it| it.1)
                .collect();
            assert_ne!(less.parse::<Expression>().ok().as_ref(), Some(expression), "{text}");
        }
    }
}

#[rstest]
#[case(Slip::SharesStates, 3)]
#[case(Slip::PlusIsNotNullable, 1)]
#[case(Slip::DropsEpsilon, 0)]
fn a_slip_shrinks_to_a_few_signs_and_is_archived_as_it_was_sent(
    #[case] slip: Slip,
    #[case] most: usize,
) {
    assert_proved(compiler(Slip::None), 12);
    for find in finds_from_every_seed(compiler(slip), Property::Agreement, most) {
        assert!(
            find.case().input.as_operands().unwrap().expressions()[0].to_string().len() <= 7,
            "{find}"
        );
        let stored = Counterexample::from_json(&find.to_json()).unwrap();
        assert_eq!(stored.case(), find.case());
        assert!(matches!(stored.replay_as(&compiler(slip).into()), Ok(Replay::Fails(_))));
    }
}

#[test]
fn the_empty_set_is_drawn_only_on_request() {
    assert_proved(compiler(Slip::FillsTheEmptySet), 12);
    assert_proved(compiler(Slip::None).empty_set(), 12);
    let faulty = compiler(Slip::FillsTheEmptySet).empty_set();
    for find in finds_from_every_seed(faulty, Property::Agreement, 0) {
        assert_eq!(find.case().input.as_operands().unwrap().texts(), ["∅"]);
    }
}

#[test]
fn a_stored_case_with_the_empty_set_is_replayed_only_where_that_is_drawn() {
    let archive = tempfile::tempdir().unwrap();
    let finds = |routine: Routine, inputs| {
        let search = Search::over([routine.into()]).archive(archive.path()).automata(inputs);
        search.run().unwrap().counterexamples().len()
    };
    assert!(finds(compiler(Slip::FillsTheEmptySet).empty_set(), 100) > 0);
    assert!(finds(compiler(Slip::FillsTheEmptySet).empty_set(), 1) > 0);
    assert_eq!(finds(compiler(Slip::FillsTheEmptySet), 1), 0);
}

/// Whether `expression` has no word. The slip is to take the star of such a part for empty too.
fn is_empty(expression: &Expression, slips: bool) -> bool {
    match expression {
        Or(parts) => parts.iter().all(|part| is_empty(part, slips)),
        Then(parts) => parts.iter().any(|part| is_empty(part, slips)),
        Plus(part) => is_empty(part, slips),
        Star(part) => slips && is_empty(part, slips),
        _ => false,
    }
}

#[test]
fn a_test_of_emptiness_meets_both_answers_with_no_option() {
    let routine = |slips| {
        Routine::of("is-empty", Kind::Regex, Operation::IsEmpty, move |operands| {
            Ok(is_empty(operands.expressions()[0], slips))
        })
    };
    assert_proved(routine(false), 12);
    finds_from_every_seed(routine(true), Property::Agreement, 0);
}

#[rstest]
#[case(39..40, 0..3)]
#[ignore = "long"]
#[case(0..52, 0..20)]
fn a_fault_on_any_one_letter_is_found(#[case] letters: Range<usize>, #[case] seeds: Range<u64>) {
    for (letter, seed) in iproduct!(letters, seeds) {
        let search = Search::over([compiler(Slip::LosesLetter(letter)).into()]).seed(seed);
        let findings = search.attempts(0).fail_fast(true).run().unwrap();
        assert!(!findings.counterexamples().is_empty(), "letter {letter}, seed {seed}");
    }
}

/// An optimizer that takes a word which stands twice in brackets for one that stands once.
#[test]
fn a_fault_on_one_spelling_is_found_and_shrinks_in_that_spelling() {
    let routine = Routine::of("folds", Kind::Regex, Operation::Identity, |operands| {
        let mut text = operands.texts()[0].to_owned();
        for word in operands.texts()[0].split(['(', ')']) {
            if word.len() >= 2 && word.chars().all(|sign| sign.is_ascii_alphabetic()) {
                text = text.replace(&format!("({word})({word})"), &format!("({word})"));
            }
        }
        Ok(text.parse::<Expression>()?)
    });
    for find in finds_from_every_seed(routine, Property::Agreement, 4) {
        let stored = Counterexample::from_json(&find.to_json()).unwrap();
        assert_eq!(stored.case().input.as_operands().unwrap().texts(), ["(aa)(aa)"]);
    }
}

#[test]
fn shrinking_gives_a_routine_no_syntax_that_is_not_drawn() {
    let sent = Mutex::new(Vec::new());
    let routine = Routine::of("nested", Kind::Regex, Operation::Identity, |operands| {
        let text = operands.texts()[0];
        sent.lock().unwrap().push(text.to_owned());
        let is_hit = text.contains("+)?") || text.contains("*)+");
        Ok(if is_hit { Or(Vec::new()) } else { operands.expressions()[0].clone() })
    });
    let findings = Search::over([routine.into()]).automata(100).run().unwrap();
    assert!(!findings.counterexamples().is_empty());
    for text in sent.lock().unwrap().iter() {
        let is_an_operator = |sign| "*+?".contains(sign);
        let mut pairs = text.chars().tuple_windows();
        assert!(!pairs.any(|(first, second)| is_an_operator(first) && is_an_operator(second)));
        assert!(!text.is_empty() && !text.contains('∅'), "{text}");
    }
}

#[test]
fn shrinking_keeps_the_escape_of_a_letter_that_is_a_sign() {
    let routine = Routine::of("loses dots", Kind::Regex, Operation::Identity, |operands| {
        let is_hit = operands.texts()[0].contains(".a");
        Ok(if is_hit { Or(Vec::new()) } else { operands.expressions()[0].clone() })
    });
    let given = routine.operands(&[r"b\.a".parse::<Expression>().unwrap().into()]).unwrap();
    let findings = Search::over([routine.into()]).given([given]).run().unwrap();
    let shrunk = findings.counterexamples()[0].case().input.as_operands().unwrap();
    assert_eq!(shrunk.texts(), [r"\.a"]);
}

#[test]
fn a_parser_that_lets_or_bind_tightly_is_found() {
    let routine = Routine::of("misreads", Kind::Regex, Operation::Identity, |operands| {
        let text = operands.expressions()[0].to_string();
        let signs = text.as_bytes();
        let is_between_letters = |&at: &usize| {
            signs[at] == b'|'
                && signs[at - 1].is_ascii_alphabetic()
                && signs[at + 1].is_ascii_alphabetic()
        };
        let misread = (1..signs.len().saturating_sub(1))
            .find(is_between_letters)
            .map(|at| format!("{}({}){}", &text[..at - 1], &text[at - 1..at + 2], &text[at + 2..]));
        Ok(misread.unwrap_or(text).parse::<Expression>()?)
    });
    finds_from_every_seed(routine, Property::Agreement, 3);
}

/// Kleene's construction. Its slip is to leave out the loops on the state that it goes through.
fn kleene(nfa: &Nfa, has_loops: bool) -> Expression {
    let n = nfa.states.len();
    let direct = |(p, q)| {
        let moves = nfa.moves.iter().filter(|edge| (edge.0, edge.2) == (p, q));
        let letters = moves.map(|edge| Letter(nfa.alphabet[edge.1.unwrap()].clone()));
        Or(letters.chain((p == q).then(|| Then(vec![]))).collect())
    };
    let mut paths = iproduct!(0..n, 0..n).map(direct).collect_vec();
    for k in 0..n {
        let round = if has_loops { Star(paths[k * n + k].clone().into()) } else { Then(vec![]) };
        let through = |p: usize, q: usize| {
            Then(vec![paths[p * n + k].clone(), round.clone(), paths[k * n + q].clone()])
        };
        paths = iproduct!(0..n, 0..n)
            .map(|(p, q)| Or(vec![paths[p * n + q].clone(), through(p, q)]))
            .collect();
    }
    Or(nfa.finals.iter().map(|&last| paths[nfa.initial[0] * n + last].clone()).collect())
}

#[test]
fn an_answer_may_be_an_expression_over_any_letters() {
    let routine = |has_loops| {
        Routine::of("Kleene", Kind::OneWay, Operation::Identity, move |operands| {
            match &operands.automata()[0] {
                small if small.states.len() <= 4 => Ok(kleene(small, has_loops)),
                _ => Err(hennie::BuildError::Skipped("too long".into())),
            }
        })
    };
    assert_proved(routine(true), 3);
    finds_from_every_seed(routine(false), Property::Agreement, 1);
}

#[test]
fn an_expression_of_your_own_is_an_input() {
    let (routine, given) =
        (compiler(Slip::SharesStates), Document::from("(0*1)*".parse::<Expression>().unwrap()));
    let operands = routine.operands(&[given]).unwrap();
    let findings =
        Search::over([AnySubject::from(routine)]).given([operands]).attempts(0).run().unwrap();
    assert_eq!(findings.counterexamples()[0].word(), [0]);
}

#[rstest]
#[case(r#""tree": ["star", "a", "b"]"#, "tree: ")]
#[case(r#""tree": ["than", "a"]"#, "is no letter")]
#[case(r#""tree": "a", "expression": "a*""#, "give just one")]
#[case(r#""expression": "a(b""#, "not closed")]
#[case(r#""expression": "*a""#, "malformed")]
#[case(r#""expression": "ab", "alphabet": ["a"]"#, "unknown symbol \"b\"")]
#[case(r#""expression": "a", "initial": 0"#, "an automaton has states")]
#[case(r#""alphabet": []"#, "needs a `tree`")]
fn a_bad_expression_is_refused_with_its_cause(#[case] fields: &str, #[case] cause: &str) {
    let error = format!(r#"{{"kind": "regex", {fields}}}"#).parse::<Document>().unwrap_err();
    assert!(error.to_string().contains(cause), "{error}");
}

/// Each of the 4,000 places may be followed by each, which makes 16 million transitions.
#[test]
#[ignore = "long"]
fn an_expression_that_serde_reads_as_an_automaton_is_held_to_the_limits() {
    let expression = format!("({})*", ["a"; 4_000].join("|"));
    let json = serde_json::json!({"kind": "regex", "expression": expression}).to_string();
    let error = serde_json::from_str::<hennie::Automaton>(&json).map(drop).unwrap_err();
    assert!(error.to_string().contains("--limit-table-size"), "{error}");
}
