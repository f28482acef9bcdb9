//! A walk is a claim. These tests make false ones.

use hennie::{
    AnySubject, Automaton, Counterexample, Direction, Findings, Machine, Property, Replay, Runner,
    Search, Status, Step, Symbol, Walk,
};
use rstest::rstest;

use crate::support::{named, one_way, simulate};

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    /// A walk of over 40 cells is declared one cell too short.
    Length,
    /// The real step halts 40 cells from the end of a walk.
    Row,
    /// It does so only on a cell with both bits set, so that most new walks do not show it.
    RowOnFewSymbols,
}

struct Faulty<M>(M, Fault);

impl<M: Machine> Machine for Faulty<M> {
    type State = M::State;
    type Work = M::Work;

    fn end_marked(&self) -> bool {
        self.0.end_marked()
    }

    fn initial(&self) -> M::State {
        self.0.initial()
    }

    fn is_final(&self, state: M::State) -> bool {
        self.0.is_final(state)
    }

    fn step(&self, state: M::State, read: Symbol<M::Work>) -> Option<Step<M::State, M::Work>> {
        let is_there = || self.0.walk(state).is_some_and(|walk| walk.cells == 40);
        let is_rare = || matches!(read, Symbol::Work(work) if self.0.tracks(work, &[]).iter().all(|(_, bit)| bit == "1"));
        match self.1 {
            Fault::Row if is_there() && read != Symbol::Blank => None,
            Fault::RowOnFewSymbols if is_there() && is_rare() => None,
            _ => self.0.step(state, read),
        }
    }

    fn walk(&self, state: M::State) -> Option<Walk<M::State>> {
        let mut walk = self.0.walk(state)?;
        walk.cells -= usize::from(self.1 == Fault::Length && walk.cells > 40);
        Some(walk)
    }

    fn short_of(&self, arrival: M::State, direction: Direction, cells: usize) -> M::State {
        self.0.short_of(arrival, direction, cells)
    }

    fn passes(&self, lane: usize, symbol: Symbol<M::Work>) -> bool {
        self.0.passes(lane, symbol)
    }
}

fn theorem_1_with(fault: Fault) -> AnySubject<'static> {
    hennie::subject("2nfa-wrdtm").unwrap().altering(move |built| {
        let machine = Faulty(built.without_counters(), fault);
        built.with_machine(machine)
    })
}

fn ring(n: usize) -> Automaton {
    let moves: Vec<_> =
        (0..n).flat_map(|q| [(q, 0, (q + 1) % n), (q, 1, q), (q, 1, q * 2 % n)]).collect();
    one_way(n, 2, &[n - 1], &moves)
}

fn search(fault: Fault, n: usize) -> Search<'static> {
    Search::over([theorem_1_with(fault)]).given([ring(n)]).max_steps(3_000_000).attempts(0)
}

fn false_walk(findings: &Findings) -> &Counterexample {
    findings
        .counterexamples()
        .iter()
        .find(|find| find.property() == Property::Walks)
        .expect("a false walk")
}

#[test]
fn only_a_large_automaton_walks_in_bulk_and_every_step_stops_that() {
    let share = |search: Search| {
        let report = search.report().unwrap();
        let findings = &report.findings()[0];
        assert_eq!(findings.evidence().of(Property::Walks).status, Status::Sampled);
        let walked = serde_json::json!(report)["constructions"][0]["walked"].as_f64().unwrap();
        1.0 - walked / findings.steps() as f64
    };
    assert_eq!(share(search(Fault::None, 8)), 1.0);
    assert!(share(search(Fault::None, 12)) < 0.5);
    assert_eq!(share(search(Fault::None, 12).every_step()), 1.0);
}

#[rstest]
fn a_false_walk_is_a_counterexample_that_replays(
    #[values(Fault::Length, Fault::Row, Fault::RowOnFewSymbols)] fault: Fault,
) {
    let findings = search(fault, 12).run().unwrap();
    let replay = false_walk(&findings).replay_as(&theorem_1_with(fault));
    assert!(matches!(replay, Ok(Replay::Fails(_))));
}

#[test]
fn a_false_length_is_caught_where_every_step_is_taken_too() {
    let findings = search(Fault::Length, 8).run().unwrap();
    assert!(false_walk(&findings).failure().expected.starts_with("a walk of"));
}

#[rstest]
fn a_runner_that_finds_a_false_walk_gives_the_real_run(
    #[values(Fault::Length, Fault::Row)] fault: Fault,
) {
    let built = named("2nfa-wrdtm").build(&ring(12)).unwrap();
    let machine = || Faulty(built.without_counters(), fault);
    let run = Runner::new(machine()).run(&[0, 1, 1], u64::MAX);
    let plain = simulate(&machine(), &[0, 1, 1], 1_000_000).unwrap();
    assert_eq!((run.accepted().unwrap(), run.steps, run.max_visits, run.blank_cells), plain);
    assert_eq!(run.walked, 0);
}

/// Walks right, walks back, crosses a letter out and walks right again, which must stop at that cross.
struct Blocking;

impl Machine for Blocking {
    /// The round, and the cells to go in it. The even rounds go right.
    type State = (u8, usize);
    type Work = ();

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> Self::State {
        (0, 30)
    }

    fn is_final(&self, _: Self::State) -> bool {
        true
    }

    fn step(&self, (round, to_go): Self::State, read: Symbol<()>) -> Option<Step<Self::State, ()>> {
        match (round, to_go, read) {
            (_, _, Symbol::Work(()) | Symbol::Blank) => None,
            (0 | 2, 1.., _) => Some(Step::right(read, (round, to_go - 1))),
            (_, 1.., _) => Some(Step::left(read, (round, to_go - 1))),
            (0, 0, _) => Some(Step::left(read, (1, 9))),
            (1, 0, _) => Some(Step::left(Symbol::Work(()), (2, 20))),
            _ => None,
        }
    }

    fn walk(&self, (round, to_go): Self::State) -> Option<Walk<Self::State>> {
        Walk::new(if round == 1 { Direction::Left } else { Direction::Right }, to_go, (round, 0))
    }

    fn short_of(&self, (round, _): Self::State, _: Direction, cells: usize) -> Self::State {
        (round, cells)
    }

    fn passes(&self, _: usize, symbol: Symbol<()>) -> bool {
        matches!(symbol, Symbol::Input(_))
    }
}

#[test]
fn a_walk_stops_at_a_cell_that_was_rewritten_since_the_last_one() {
    let mut runner = Runner::new(Blocking);
    for _ in 0..2 {
        let run = runner.run(&[0; 50], u64::MAX);
        assert_eq!((run.steps, run.walked), (simulate(&Blocking, &[0; 50], 100).unwrap().1, 40));
    }
}
