//! A program written against the first release, commit 5cf4150. It must keep working as it is.
//!
//! `.ci/releases` builds it against that commit too, so it can use nothing that came later.

use arbitrary::{Arbitrary, Unstructured};
use hennie::fuzz::Target;
use hennie::testing::{self, OneWayCase, TwoWayCase, UnaryCase};
use hennie::*;
use proptest::prelude::*;

/// Follows the first transition only.
struct Greedy(Automaton);

impl Machine for Greedy {
    type State = Option<State>;
    type Work = ();

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> Option<State> {
        Some(self.0.initial())
    }

    fn is_final(&self, state: Option<State>) -> bool {
        state.is_some_and(|state| self.0.is_final(state))
    }

    fn step(&self, state: Option<State>, read: Symbol<()>) -> Option<Step<Option<State>, ()>> {
        let Symbol::Input(letter) = read else { return None };
        let next = self.0.targets(state?, Scanned::Letter(letter), Direction::Right).next();
        Some(Step { next, write: Symbol::Work(()), direction: Direction::Right })
    }

    fn weight(&self, symbol: Symbol<()>) -> Option<u64> {
        Some(u64::from(symbol != Symbol::Work(())))
    }

    fn branch(&self, _: Option<State>) -> Option<&'static str> {
        None
    }

    fn describe(&self, state: Option<State>) -> String {
        format!("{state:?}")
    }

    fn tracks(&self, (): (), _: &[String]) -> Tracks {
        vec![("seen".to_owned(), "x".to_owned())]
    }
}

struct TakeTheFirst;

impl Construction for TakeTheFirst {
    fn name(&self) -> &str {
        "take-the-first"
    }

    fn kind(&self) -> Kind {
        Kind::OneWay
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        if automaton.states().len() > 60 {
            return Err(BuildError::TooLarge("too many states".to_owned()));
        }
        let mut claims = Claims::default();
        (claims.weight_reducing, claims.agrees_from) = (true, 0);
        (claims.visits, claims.blank_cells) = (Some(1), Some(0));
        (claims.states, claims.symbols) = (Some(61), Some(1));
        Ok(Built::new(Greedy(automaton.clone()), claims))
    }
}

fn ends_in_a() -> Result<Automaton, AutomatonError> {
    let on = |letter, to| Transition {
        from: 0,
        read: Scanned::Letter(letter),
        direction: Direction::Right,
        to,
    };
    Automaton::new(Kind::OneWay, 2, 2, 0, &[1], &[on(0, 0), on(1, 0), on(0, 1)])
}

type Fallible = Result<(), Box<dyn std::error::Error>>;

#[test]
fn it_searches_archives_and_replays() -> Fallible {
    let folder = tempfile::tempdir()?;
    let search: Search = Search::new(&TakeTheFirst).seed(1).automata(200).max_states(4);
    let findings: Result<Findings, BuildError> = search.archive(folder.path()).run();
    let findings: Findings = serde_json::from_str(&serde_json::to_string(&findings?)?)?;
    assert!(findings.cases() > findings.skipped() && findings.steps() > 0);

    let found: &Counterexample = &findings.counterexamples()[0];
    assert_eq!((found.construction(), found.property()), ("take-the-first", Property::Agreement));
    assert!(accepts(found.automaton().unwrap(), found.word()));
    let stored = Counterexample::open(folder.path().read_dir()?.next().unwrap()?.path())?;
    assert_eq!(stored.to_json(), found.to_json());
    assert!(matches!(stored.replay_on(&TakeTheFirst)?, Replay::Fails(_)));
    assert!(stored.replay_on(construction("1nfa-dhm").unwrap())?.is_as_expected());
    assert!(stored.replay().is_err());
    Search::new(construction("1nfa-wrdhm-long").unwrap()).automata(10).run()?.assert_holds();
    Ok(())
}

#[test]
fn it_runs_checks_and_proves() -> Fallible {
    let automaton = Automaton::from_json(&ends_in_a()?.to_json())?;
    let (word, theorem_1): (Word, &'static dyn Construction) =
        (vec![1, 0], construction("2nfa-wrdtm").unwrap());
    assert!(Kind::TwoWay.includes(&automaton) && automaton.to_two_way().is_two_way());
    assert_eq!(
        accepting_run(&automaton, &word).unwrap()[2],
        Configuration { state: 1, position: 3 }
    );

    let built = theorem_1.build(&automaton)?;
    let Run { ending, steps, max_visits, blank_cells, .. } =
        Runner::new(built.machine()).with_cache_limit(99).run(&word, u64::MAX);
    assert_eq!((ending, blank_cells), (Ending::Accepted, 6));
    assert!(built.claims().weight_reducing && Some(max_visits) <= built.claims().visits);
    assert_eq!(Runner::new(built.without_counters()).run(&word, steps).accepted(), Some(true));

    let Err(CheckError::Failed(failures)) = check(&TakeTheFirst, &automaton, &word) else {
        panic!()
    };
    let Failure { property, expected, observed, .. } = failures[0].clone();
    assert_eq!(
        (property, &*expected, &*observed),
        (Property::Agreement, "acceptance", "rejection")
    );
    let Proof::Proved { max_visits, word, look_back, frames, .. } = prove(theorem_1, &automaton)?
    else {
        panic!()
    };
    assert_eq!((check(theorem_1, &automaton, &word)?.max_visits, look_back), (max_visits, 6));
    assert!(frames > 0 && matches!(prove(&TakeTheFirst, &automaton)?, Proof::Refuted { .. }));

    let table: Result<Table, FormatError> =
        Table::from_json(include_str!("../examples/automata/even-length-machine.json"));
    let (table, unary) = (table?, Automaton::open("examples/automata/two-or-three.mata")?);
    assert_eq!(
        (table.alphabet(), Table::from_json(&table.to_json())?),
        (unary.alphabet(), table.clone())
    );
    assert_eq!(Built::from_table(&table, &unary)?.with_counters(2).claims().visits, Some(2));
    Ok(())
}

#[test]
fn it_generates() -> Fallible {
    let config =
        ProptestConfig { cases: 5, failure_persistence: None, ..ProptestConfig::default() };
    proptest!(config, |((automaton, word) in testing::cases(Kind::OneWay, 3), unary in testing::automata(Kind::Unary, 2))| {
        check(construction("1nfa-dhm").unwrap(), &automaton, &word)?;
        prop_assert_eq!(unary.alphabet().len(), 1);
    });
    let bytes = || Unstructured::new(b"some bytes of a fuzzer");
    let OneWayCase { automaton, word, .. } = OneWayCase::arbitrary(&mut bytes())?;
    assert!(word.iter().all(|&letter: &Letter| letter < automaton.alphabet().len()));
    assert!(TwoWayCase::arbitrary(&mut bytes())?.automaton.is_two_way());
    assert_eq!(UnaryCase::arbitrary(&mut bytes())?.automaton.alphabet().len(), 1);
    for target in [Target::OneWay, Target::TwoWay, Target::Unary, Target::Lemmas, Target::Readers] {
        target.run(b"some bytes of a fuzzer");
    }
    Ok(())
}

#[test]
fn its_values_cross_threads() {
    fn shared<T: Send + Sync>() {}
    shared::<(
        Automaton,
        Table,
        Findings,
        Counterexample,
        Search,
        Proof,
        Replay,
        CheckError,
        FormatError,
    )>();
}
