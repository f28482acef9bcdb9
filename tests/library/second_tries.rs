//! A run that was given up is tried once more, to tell a slow one from an endless one.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use hennie::{
    Automaton, Built, Claims, Construction, Kind, Machine, Property, Report, Search, Step, Symbol,
    Verdict, accepts,
};
use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Outside, assert_undecided, named, one_way};

/// Counts the letters, and then walks on over the blanks for `extra` steps. Its verdicts are right.
struct Dawdling {
    automaton: Automaton,
    extra: u64,
}

impl Machine for Dawdling {
    /// The letters read, and the extra steps made.
    type State = (usize, u64);
    type Work = ();

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> (usize, u64) {
        (0, 0)
    }

    fn is_final(&self, (length, _): (usize, u64)) -> bool {
        accepts(&self.automaton, &vec![0; length])
    }

    fn step(
        &self,
        (length, made): (usize, u64),
        read: Symbol<()>,
    ) -> Option<Step<(usize, u64), ()>> {
        let (write, next) = (Symbol::Work(()), (length, made + 1));
        match read {
            Symbol::Input(_) => Some(Step::right(write, (length + 1, 0))),
            _ if made == self.extra => None,
            _ => Some(Step::right(write, next)),
        }
    }
}

fn dawdling(extra: fn(&Automaton) -> u64) -> impl Construction {
    Outside(Kind::OneWay, move |automaton: &Automaton| {
        let mut claims = Claims::default();
        (claims.visits, claims.blank_cells) = (Some(1 << 40), Some(1 << 40));
        Built::new(Dawdling { automaton: automaton.clone(), extra: extra(automaton) }, claims)
    })
}

fn even() -> Automaton {
    one_way(2, 1, &[0], &[(0, 0, 1), (1, 0, 0)])
}

/// The case whose run did not end, or null.
fn suspect(report: &Report) -> Value {
    json!(report)["constructions"][0]["evidence"]["halting"]["suspect"].take()
}

#[test]
fn a_slow_run_counts_once_its_second_try_has_ended() {
    let slow = dawdling(|_| 300);
    let findings = Search::new(&slow).given([even()]).max_steps(200).run().unwrap();
    findings.assert_holds();
    assert!(findings.cases() > 10 && findings.skipped() == 0);
}

#[rstest]
#[ignore = "long"]
fn neither_a_claim_nor_a_slow_run_excuses_an_endless_one(
    #[values(true, false)] follows_a_slow_one: bool,
) {
    let slow_or_endless =
        dawdling(|automaton| if automaton.states().len() == 1 { 5_000 } else { u64::MAX });
    let slow = follows_a_slow_one.then(|| one_way(1, 1, &[0], &[(0, 0, 0)]));
    let search = Search::new(&slow_or_endless).given(slow.into_iter().chain([even()]));
    let report = search.max_steps(1_000).report().unwrap();
    assert_undecided(&report.findings()[0], Property::Halting, "even on a second try");
    assert_eq!(suspect(&report)["automaton"]["states"], json!(["q0", "q1"]));
}

#[test]
fn a_deadline_in_a_second_try_invents_no_suspect() {
    let (flag, builds) = (Arc::new(AtomicBool::new(false)), AtomicU32::new(0));
    let slow = dawdling(|automaton| if automaton.states().len() == 2 { 3_000 } else { 0 });
    let interrupted_on_the_third_build = Outside(Kind::OneWay, |automaton: &Automaton| {
        flag.store(builds.fetch_add(1, Ordering::Relaxed) == 2, Ordering::Relaxed);
        slow.build(automaton).unwrap()
    });
    let inputs = [one_way(3, 1, &[1], &[(0, 0, 1)]), even()];
    let search = Search::new(&interrupted_on_the_third_build).given(inputs).max_steps(2_000);
    let report = search.interrupted_by(Arc::clone(&flag)).report().unwrap();
    assert!(report.findings()[0].skipped() > 0 && suspect(&report).is_null());
    assert_eq!(report.verdict(), Verdict::Holds);
}

#[test]
fn a_second_try_takes_every_step_if_the_search_does() {
    // Theorem 1's machine declares walks. With no claims, nothing explains a run that does not end.
    let unexplained = Outside(Kind::OneWay, |automaton: &Automaton| {
        let machine = named("2nfa-wrdtm-lean").build(automaton).unwrap().without_counters();
        Built::new(machine, Claims::default())
    });
    let walked = |search: Search| {
        let report =
            json!(search.given([one_way(9, 1, &[0], &[])]).max_steps(10).report().unwrap());
        assert_ne!(report["constructions"][0]["cases"], 0);
        report["constructions"][0]["walked"].as_u64().unwrap()
    };
    assert!(walked(Search::new(&unexplained)) > 0);
    assert_eq!(walked(Search::new(&unexplained).every_step()), 0);
}
