//! No false verdict in either direction, for constructions in Rust.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use hennie::{
    Automaton, BuildError, Built, Claims, Construction, Findings, Kind, Machine, Observer,
    Obstacle, Property, Search, Shard, Step, Symbol, Verdict, accepts, subject,
};
use rstest::rstest;

use crate::support::{Answering, Outside, named, one_way};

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

fn reason(findings: &Findings, property: Property) -> Option<Obstacle> {
    findings.evidence().of(property).reason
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
fn neither_a_claim_nor_a_slow_run_excuses_an_endless_one(#[values("0/1", "1/2")] shard: Shard) {
    let slow_or_endless =
        dawdling(|automaton| if automaton.states().len() == 1 { 5_000 } else { u64::MAX });
    let search = Search::new(&slow_or_endless).given([one_way(1, 1, &[0], &[(0, 0, 0)]), even()]);
    let findings = search.max_steps(1_000).shard(shard).run().unwrap();
    assert_eq!(reason(&findings, Property::Halting), Some(Obstacle::Unending));
    assert_eq!(findings.suspect().unwrap().case().input.states(), 2);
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
    let findings = search.interrupted_by(Arc::clone(&flag)).run().unwrap();
    assert!(findings.skipped() > 0 && findings.suspect().is_none());
    assert_eq!(findings.verdict(), Verdict::Holds);
}

#[test]
fn giving_up_on_every_accepted_word_is_no_agreement() {
    // The paper's machines get no second try, and here the short words are all rejected.
    let edges: Vec<_> = (0..5).map(|state| (state, 0, state + 1)).collect();
    let search = Search::new(named("2nfa-wrdtm")).given([one_way(6, 1, &[5], &edges)]);
    let findings = search.max_steps(3_000).run().unwrap();
    assert!(matches!(
        reason(&findings, Property::Agreement),
        Some(Obstacle::OneVerdict { accepted: true, .. })
    ));
}

/// Theorem 1's machine, or whatever `otherwise` gives for an automaton with more than one state.
fn only_small(otherwise: fn(&Automaton) -> Result<Built, BuildError>) -> impl Construction {
    Answering(move |automaton| match automaton.states().len() {
        1 => named("2nfa-wrdtm").build(automaton),
        _ => otherwise(automaton),
    })
}

#[test]
fn leaving_most_inputs_out_is_no_agreement() {
    let skips = only_small(|_| Err(BuildError::TooLarge("too large".to_owned())));
    let findings = Search::new(&skips).automata(40).max_states(2).run().unwrap();
    assert!(matches!(
        reason(&findings, Property::Agreement),
        Some(Obstacle::MostLeftOut { inputs: 40, .. })
    ));
    Search::new(&skips).automata(10).max_states(1).run().unwrap().assert_holds();
}

#[test]
#[ignore = "long"]
fn comparing_only_one_state_automata_is_no_agreement() {
    let promises_nothing = only_small(|automaton| {
        let mut claims = Claims::default();
        claims.agrees_from = 1_000_000;
        Ok(Built::new(named("1nfa-dhm").build(automaton)?.without_counters(), claims))
    });
    let findings = Search::new(&promises_nothing).automata(20).max_states(2).run().unwrap();
    assert_eq!(reason(&findings, Property::Agreement), Some(Obstacle::OneState));
}

#[test]
fn an_answer_with_plain_letters_for_odd_ones_is_an_error_that_names_its_cause() {
    let copy = |keeps_the_names: bool| {
        Outside(Kind::OneWay, move |input: &Automaton| {
            let (n, letters, moves) =
                (input.states().len(), input.alphabet().len(), input.transitions());
            let finals: Vec<_> = (0..n).filter(|&state| input.is_final(state)).collect();
            let answer = match keeps_the_names {
                true => Automaton::over_alphabet_of(
                    input,
                    Kind::OneWay,
                    n,
                    input.initial(),
                    &finals,
                    moves,
                ),
                false => Automaton::new(Kind::OneWay, n, letters, input.initial(), &finals, moves),
            };
            Built::from_automaton(&answer.unwrap(), input)
        })
    };
    Search::new(&copy(true)).automata(100).run().unwrap().assert_holds();
    let error = Search::new(&copy(false)).automata(100).run().unwrap_err();
    assert!(error.to_string().contains("over_alphabet_of"), "{error}");
}

#[test]
fn two_panics_with_one_message_are_two_faults() {
    let panics = Outside(Kind::OneWay, |automaton: &Automaton| {
        assert!(automaton.states().len() < 5, "no");
        assert!(automaton.transitions().len() > 30, "no");
        named("1nfa-dhm").build(automaton).unwrap()
    });
    let findings = Search::new(&panics).automata(40).fail_fast(false).run().unwrap();
    let mut finds: Vec<_> = findings.counterexamples().iter().collect();
    finds.sort_by_key(|find| find.case().input.states());
    assert_eq!(finds.iter().map(|find| find.case().input.states()).collect::<Vec<_>>(), [1, 5]);
    assert!(finds[0].failure().observed.contains("honesty.rs:"));
}

#[derive(Default)]
struct Warnings(Mutex<Vec<String>>);

impl Observer for Warnings {
    fn warn(&self, message: &str) {
        self.0.lock().unwrap().push(message.to_owned());
    }
}

#[test]
fn an_error_after_a_find_does_not_lose_it() {
    let wrong_and_then_broken = only_small(|automaton| match automaton.states().len() {
        2 => Ok(Built::from_automaton(&one_way(1, 1, &[], &[]), automaton)),
        _ => Err(BuildError::Failed("broken".to_owned())),
    });
    let search = Search::new(&wrong_and_then_broken).given([even(), one_way(3, 1, &[], &[])]);
    let warnings = Warnings::default();
    let findings = search.fail_fast(false).observer(&warnings).run().unwrap();
    assert_eq!(findings.counterexamples().len(), 1);
    assert!(warnings.0.lock().unwrap().concat().starts_with("the search ended early: broken"));
}

#[test]
fn a_second_subject_of_one_name_is_checked_too() {
    let [right, wrong] = ["1nfa-dhm", "1nfa-undirected"].map(|name| {
        Outside(Kind::OneWay, move |automaton: &Automaton| named(name).build(automaton).unwrap())
    });
    let lemma = || subject("tape-fold").unwrap();
    let subjects = [
        (&right as &dyn Construction).into(),
        (&wrong as &dyn Construction).into(),
        lemma(),
        lemma(),
    ];
    let report =
        Search::over(subjects).automata(20).max_states(3).fail_fast(false).report().unwrap();
    let verdicts: Vec<_> =
        report.findings().iter().map(|own| (own.name(), own.verdict())).collect();
    assert_eq!(
        verdicts,
        [
            ("outside", Verdict::Holds),
            ("outside (2)", Verdict::Fails),
            ("tape-fold", Verdict::Holds)
        ]
    );
}
