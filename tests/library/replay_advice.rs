//! A failure says how to replay it in Rust, and that code compiles and fails again.

use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};

use hennie::{
    AnySubject, Automaton, Construction, Counterexample, Findings, Kind, Nfa, Operation, Routine,
    Search,
};

use crate::support::{Outside, named};

/// The message with which `test` panics.
fn panic_of<T>(test: impl FnOnce() -> T) -> String {
    let payload = catch_unwind(AssertUnwindSafe(test)).err().expect("it should panic");
    *payload.downcast().unwrap()
}

/// The value after `label` in the message of a failed `assert_holds`.
fn printed(findings: &Findings, label: &str) -> String {
    let message = panic_of(|| findings.assert_holds());
    let value = message.lines().find_map(|line| line.strip_prefix(&format!("  {label} ")));
    value.unwrap_or_else(|| panic!("{message}")).trim().to_owned()
}

/// Asserts that the message of `findings` advises `code`, and that `code` fails on the case. Where
/// `code` has the variable `file`, the message has the path.
macro_rules! assert_advice_fails_again {
    ($findings:expr, $($code:tt)*) => {{
        let path = format!("({:?})", $findings.counterexamples()[0].file().unwrap_or("".as_ref()));
        let advised = printed(&$findings, "in Rust").replace(&path, "(file)");
        assert_eq!(advised, stringify!($($code)*).replace(char::is_whitespace, ""));
        let message = panic_of(|| -> Result<(), Box<dyn Error>> {
            $($code)*
            Ok(())
        });
        assert!(message.starts_with("the stored case fails"), "{message}");
    }};
}

fn wrong_construction() -> impl Construction {
    Outside(Kind::OneWay, |nfa: &Automaton| named("1nfa-undirected").build(nfa).unwrap())
}

#[test]
fn an_archived_failure_of_a_construction_is_replayed_both_ways() {
    let folder = tempfile::tempdir().unwrap();
    let construction = wrong_construction();
    let search = || Search::new(&construction).max_states(2).archive(folder.path());
    let findings = search().run().unwrap();
    let file = printed(&findings, "archived");
    assert_advice_fails_again!(
        findings,
        Counterexample::open(file)?.replay_on(&construction)?.assert_as_expected();
    );

    assert!(printed(&findings, "or").contains("`Search::archive`"));
    assert!(printed(&search().automata(0).run().unwrap(), "replayed").contains("failed before"));
}

#[test]
fn a_failure_of_a_routine_is_replayed_from_its_json() {
    let unreversed = Routine::new("mine", Operation::Reverse, |nfas: &[Nfa]| nfas[0].clone());
    let subject = AnySubject::from(unreversed);
    let findings = Search::over([subject.clone()]).run().unwrap();
    let json = &printed(&findings, "as JSON");
    assert_advice_fails_again!(
        findings,
        Counterexample::from_json(json)?.replay_as(&subject)?.assert_as_expected();
    );
}

#[test]
fn a_broken_claim_on_a_built_in_construction_needs_no_subject() {
    let search = Search::new(named("1nfa-wrdhm-long")).claim("states <= 1".parse().unwrap());
    let findings = search.attempts(0).run().unwrap();
    let json = &printed(&findings, "as JSON");
    assert_advice_fails_again!(
        findings,
        Counterexample::from_json(json)?.replay()?.assert_as_expected();
    );
}
