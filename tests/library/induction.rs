//! A step of a proof, as a user states one for a construction of their own.

use std::sync::Arc;

use hennie::induction::{Bench, ProofStep, Snapshot, Start, StepError, Value};
use hennie::subject::Choices;
use hennie::{
    AnySubject, Automaton, BuildError, Built, Campaign, Claims, Construction, Counterexample,
    Direction, Kind, Letter, Machine, Property, Replay, Scanned, Search, Status, Step, Symbol,
};
use rstest::rstest;

#[derive(Clone, Copy, PartialEq)]
enum Slip {
    None,
    /// A set of more than six states loses its last.
    CrowdedSet,
    /// State 0 is never entered.
    FirstState,
    StepsBack,
    Dawdles,
}

/// The subset construction, with the set in its state.
struct Subsets(Automaton, Slip);

fn successors(automaton: &Automaton, set: u128, letter: Letter) -> u128 {
    let members = (0..automaton.states().len()).filter(|state| set >> state & 1 == 1);
    let targets = members
        .flat_map(|state| automaton.targets(state, Scanned::Letter(letter), Direction::Right));
    targets.fold(0, |set, state| set | 1 << state)
}

impl Machine for Subsets {
    /// The set, and the steps since the last letter.
    type State = (u128, u8);
    type Work = ();

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> (u128, u8) {
        (1 << self.0.initial(), 0)
    }

    fn is_final(&self, (set, _): (u128, u8)) -> bool {
        (0..self.0.states().len()).any(|state| set >> state & 1 == 1 && self.0.is_final(state))
    }

    fn step(&self, (set, since): (u128, u8), read: Symbol<()>) -> Option<Step<(u128, u8), ()>> {
        let (letter, seen) = match (since, read) {
            (0, Symbol::Input(letter)) => (letter, Symbol::Work(())),
            (1, _) => return Some(Step::left(read, (set, 2))),
            (2, _) => return Some(Step::right(read, (set, 0))),
            _ => return None,
        };
        let next = match self.1 {
            Slip::CrowdedSet if set.count_ones() > 6 => {
                successors(&self.0, set ^ 1 << set.ilog2(), letter)
            }
            Slip::FirstState => successors(&self.0, set, letter) & !1,
            Slip::StepsBack => return Some(Step::left(seen, (set, 0))),
            _ => successors(&self.0, set, letter),
        };
        Some(Step::right(seen, (next, u8::from(self.1 == Slip::Dawdles))))
    }
}

fn starting(set: u128, letter: Letter) -> Start {
    Start::on(vec![letter])
        .with("set", Value::states((0..128).filter(|state| set >> state & 1 == 1)))
}

impl ProofStep for Slip {
    fn name(&self) -> &str {
        "one-letter"
    }

    fn kind(&self) -> Kind {
        Kind::OneWay
    }

    fn draw(&self, automaton: &Automaton, _: usize, choices: &mut dyn Choices) -> Start {
        starting(
            choices.below(1 << automaton.states().len()) as u128,
            choices.below(automaton.alphabet().len()),
        )
    }

    fn along(&self, automaton: &Automaton, word: &[Letter], letters: usize) -> Option<Start> {
        let set = word[..letters]
            .iter()
            .fold(1 << automaton.initial(), |set, &letter| successors(automaton, set, letter));
        Some(starting(set, *word.get(letters)?))
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let &[letter] = &start.word[..] else { return Err(StepError::NotAllowed) };
        let set =
            start.list("set")?.iter().try_fold(0, |set, state| Ok(set | 1 << state.state()?))?;
        let mut now =
            Snapshot { state: (set, 0), tape: vec![Symbol::Input(letter), Symbol::Blank], head: 0 };
        bench.hold_visits_to(1);
        bench.run(&Subsets(automaton.clone(), *self), &mut now, |(_, since), _| since == 0)?;
        let is_right = now.state.0 == successors(automaton, set, letter);
        if is_right {
            Ok(())
        } else {
            Err(StepError::broken("the successors", "the set is another"))
        }
    }
}

impl Construction for Slip {
    fn name(&self) -> &str {
        "subsets"
    }

    fn kind(&self) -> Kind {
        Kind::OneWay
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        Ok(Built::new(Subsets(automaton.clone(), *self), Claims::default()))
    }

    fn steps(&self) -> Vec<Arc<dyn ProofStep>> {
        vec![Arc::new(*self)]
    }
}

#[test]
fn a_right_step_is_evidence_that_stays_apart_from_whole_runs() {
    let findings = Search::new(&Slip::None).automata(10).run().unwrap();
    findings.assert_holds();
    let (invariant, step) =
        (findings.evidence().of(Property::Invariant), &findings.steps_of_its_proof()[0]);
    assert_eq!((invariant.status, invariant.cases, step.cases()), (Status::Sampled, 240, 240));
    assert_eq!(findings.evidence().of(Property::Agreement).cases, findings.cases());
}

#[test]
fn a_quiet_fault_is_shrunk_archived_and_replayed_as_a_start() {
    let folder = tempfile::tempdir().unwrap();
    let findings = Search::new(&Slip::CrowdedSet).archive(folder.path()).run().unwrap();
    assert_eq!(findings.evidence().of(Property::Agreement).status, Status::Sampled);
    let stored = Counterexample::open(findings.counterexamples()[0].file().unwrap()).unwrap();
    assert_eq!(
        (stored.construction(), stored.step(), stored.property()),
        ("subsets", Some("one-letter"), Property::Invariant)
    );
    let automaton = stored.automaton().unwrap();
    assert_eq!((automaton.states().len(), automaton.transitions().len()), (7, 1));
    assert!(matches!(stored.replay_on(&Slip::CrowdedSet), Ok(Replay::Fails(_))));
    assert_eq!(stored.replay_on(&Slip::None), Ok(Replay::Passes));
    assert!(stored.replay_on(hennie::construction("1nfa-dhm").unwrap()).is_err());
}

#[rstest]
#[case(Slip::StepsBack, "the head leaves")]
#[case(Slip::Dawdles, "a cell gets 2 visits")]
fn the_bench_holds_a_step_to_its_cells_and_its_share(#[case] slip: Slip, #[case] observed: &str) {
    let findings = Search::new(&slip).run().unwrap();
    assert!(findings.counterexamples()[0].failure().observed.contains(observed));
}

#[test]
fn a_whole_run_says_where_it_first_left_the_proof() {
    let cycle = crate::support::one_way(3, 1, &[0], &[(0, 0, 1), (1, 0, 2), (2, 0, 0)]);
    let findings =
        Search::new(&Slip::FirstState).given([cycle]).attempts(0).fail_fast(false).run().unwrap();
    let whole =
        findings.counterexamples().iter().find(|find| find.property() == Property::Agreement);
    let text = whole.unwrap().to_string();
    assert!(text.contains("first leaves the proof after letter 3, the set is another"), "{text}");
}

/// A step with two starts, of which the last panics.
struct PanicsAtTheEnd;

impl ProofStep for PanicsAtTheEnd {
    fn name(&self) -> &str {
        "panics-at-the-end"
    }

    fn kind(&self) -> Kind {
        Kind::OneWay
    }

    fn draw(&self, _: &Automaton, _: usize, _: &mut dyn Choices) -> Start {
        starting(0, 0)
    }

    fn every_start(&self, _: &Automaton) -> Option<Vec<Start>> {
        Some(vec![starting(0, 0), starting(1, 0)])
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        assert!(start.list("set")?.is_empty());
        Slip::None.check(automaton, start, bench)
    }
}

#[test]
fn a_panic_on_the_last_start_does_not_prove_the_invariant() {
    let step = AnySubject::of_step(Arc::new(PanicsAtTheEnd));
    let search = Search::over([step]).exhaustive(Some(1)).states(1).attempts(0).fail_fast(false);
    let findings = search.run().unwrap();
    assert_eq!(findings.evidence().of(Property::Panic).status, Status::Failed);
    assert_ne!(findings.evidence().of(Property::Invariant).status, Status::Proved);
}

#[test]
fn a_campaign_resumes_its_steps() {
    let folder = tempfile::tempdir().unwrap();
    let run = |automata| {
        Campaign::new(folder.path()).run(Search::new(&Slip::None).automata(automata)).unwrap()
    };
    run(4);
    assert_eq!(run(10).findings()[0].steps_of_its_proof()[0].cases(), 240);
}

#[rstest]
#[case(100, Status::Proved)]
#[case(1 << 40, Status::Sampled)]
fn counters_are_all_gone_through_or_else_tried_at_the_edges(
    #[case] k: u64,
    #[case] status: Status,
) {
    let counted = crate::support::Outside(Kind::OneWay, |automaton: &Automaton| {
        Built::new(Subsets(automaton.clone(), Slip::None), Claims::default()).with_counters(k)
    });
    let weights =
        Search::new(&counted).automata(3).run().unwrap().evidence().of(Property::WeightReducing);
    assert_eq!(weights.status, status);
    let at_the_edges = serde_json::json!(weights)["counters_at_the_edges"].as_u64();
    assert_eq!(at_the_edges, (status == Status::Sampled).then_some(3));
}
