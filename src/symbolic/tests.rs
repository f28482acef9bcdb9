//! Tests of the engine by itself, on random circuits and on a small machine with a loop.

use itertools::Itertools;

use super::loop_order::{OrderItem, order_with_loops};
use super::point_graph::Breach;
use super::*;
use crate::model::{
    Automaton, AutomatonQueries, Bits, Choices, Deadline, Direction, Machine, Scanned,
    SeededChoices, Step, Symbol,
};

fn no_limits() -> Resources {
    Resources::new(Deadline::default(), usize::MAX)
}

/// The values of the circuit for each choice of `inputs`.
fn every_choice<'a>(circuit: &'a Circuit, inputs: &'a [Wire]) -> impl Iterator<Item = WireValues> {
    (0..1_u32 << inputs.len()).map(|pattern| {
        circuit.evaluate(|input| {
            inputs
                .iter()
                .position(|&it| it == input)
                .is_some_and(|index| (pattern >> index) & 1 == 1)
        })
    })
}

#[test]
fn the_solver_finds_a_solution_of_a_random_circuit_just_if_there_is_one() {
    let choices: &mut dyn Choices = &mut SeededChoices::new(1, 0);
    let mut answers = Vec::new();
    for _ in 0..500 {
        let circuit = Circuit::new();
        let inputs = circuit.new_inputs(5);
        let mut wires = inputs.clone();
        for _ in 0..25 {
            let [a, b, c] = [(); 3].map(|()| {
                let wire = choices.pick(&wires[wires.len().saturating_sub(8)..]);
                if choices.one_in(3) { !wire } else { wire }
            });
            wires.push(if choices.one_in(4) { circuit.choose(a, b, c) } else { circuit.and(a, b) });
        }
        let output = *wires.last().unwrap();

        let solution = solve(&Cnf::asserting(&circuit, output), &no_limits()).unwrap();
        let can_be_true = every_choice(&circuit, &inputs).any(|values| values.get(output));
        assert_eq!(solution.is_some(), can_be_true);
        if let Some(solution) = solution {
            assert!(solution.values_in(&circuit, || choices.one_in(2)).get(output));
        }
        answers.push(can_be_true);
    }
    assert!(answers.iter().counts().values().filter(|&&count| count > 50).count() == 2);
}

#[test]
fn a_count_of_wires_is_compared_exactly() {
    let circuit = Circuit::new();
    let inputs = circuit.new_inputs(7);
    let limits = (0..=17).map(|limit| (limit, circuit.more_than(limit, &inputs))).collect_vec();
    for values in every_choice(&circuit, &inputs) {
        let count = inputs.iter().filter(|&&input| values.get(input)).count() as u64;
        for &(limit, is_more) in &limits {
            assert_eq!(values.get(is_more), count > limit);
        }
    }
}

#[test]
fn loops_are_nested_under_their_lowest_nodes() {
    use OrderItem::{Loop, Node};
    let successors = [vec![1], vec![2, 5], vec![3], vec![2, 4], vec![1], vec![]];
    let inner = Loop { head: 2, body: vec![Node(3)] };
    let outer = Loop { head: 1, body: vec![inner, Node(4)] };
    assert_eq!(order_with_loops(&successors), [Node(0), outer, Node(5)]);
}

#[test]
fn the_choices_of_facts_give_every_automaton_and_its_answers() {
    // With two states and no letter there are 2 initial states, 2⁴ sets of moves on ⊢ and 2⁴ of
    // left moves on ⊣. Each state is not final, or else is the target of one of 4 sets of moves off
    // ⊣.
    let unknown = UnknownAutomaton::new(true, 2, 0);
    fn all_of(automaton: &impl AutomatonQueries) -> String {
        let finals = [0, 1].map(|state| automaton.is_final(state));
        format!(
            "{} {finals:?} {:?}",
            automaton.initial(),
            automaton.all_transitions().collect_vec()
        )
    }
    let tree = unknown.decision_tree::<_, ()>(|| Ok(all_of(&unknown))).unwrap();
    assert_eq!(tree.results().into_iter().unique().count(), 2 * 16 * 16 * 25);

    let choices: &mut dyn Choices = &mut SeededChoices::new(1, 0);
    for _ in 0..100 {
        let expected = all_of(&unknown.instance(unknown.facts().filter(|_| choices.one_in(2))));
        let is_other = || if all_of(&unknown) == expected { Err(()) } else { Ok(()) };
        let ((), answers) = unknown.first_failure(is_other, &no_limits()).unwrap().unwrap();
        let true_facts = answers.into_iter().filter(|&(_, answer)| answer).map(|(fact, _)| fact);
        assert_eq!(all_of(&unknown.instance(true_facts)), expected);
    }
}

/// A machine whose cell p says whether state p is in a set. Going right, it adds p − 1 for each p
/// of the set that has a move to p − 1, and it sweeps again for as long as that adds anything. One
/// more cell ends the sweep, and holds the verdict.
struct Spreader<A>(A);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum SpreaderState {
    Test { p: usize, has_grown: bool },
    Add { p: usize, has_grown: bool },
    Skip { p: usize, has_grown: bool },
    Rewind { p: usize },
    Done { accepts: bool },
}

impl Bits for SpreaderState {
    fn for_each_bit(&mut self, visit: &mut impl FnMut(&mut bool)) {
        use SpreaderState::{Add, Skip, Test};
        if let Test { has_grown, .. } | Add { has_grown, .. } | Skip { has_grown, .. } = self {
            visit(has_grown);
        }
    }
}

impl<A: AutomatonQueries> Machine for Spreader<A> {
    type State = SpreaderState;
    type Work = [bool; 1];

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> SpreaderState {
        SpreaderState::Rewind { p: 0 }
    }

    fn is_final(&self, state: SpreaderState) -> bool {
        state == SpreaderState::Done { accepts: true }
    }

    fn step(
        &self,
        state: SpreaderState,
        scanned: Symbol<[bool; 1]>,
    ) -> Option<Step<SpreaderState, [bool; 1]>> {
        use SpreaderState::{Add, Done, Rewind, Skip, Test};
        let Symbol::Work([bit]) = scanned else { return None };
        let n = self.0.n();
        Some(match state {
            Rewind { p: 0 } => Step::right(scanned, Test { p: 1, has_grown: false }),
            Rewind { p } => Step::left(scanned, Rewind { p: p - 1 }),
            Test { p, has_grown: true } if p == n => Step::left(scanned, Rewind { p: p - 1 }),
            Test { p, .. } if p == n => Step::left(scanned, Done { accepts: bit }),
            Test { p, has_grown }
                if bit && self.0.has_transition(p, Scanned::Letter(0), Direction::Right, p - 1) =>
            {
                Step::left(scanned, Add { p, has_grown })
            }
            Test { p, has_grown } | Skip { p, has_grown } => {
                Step::right(scanned, Test { p: p + 1, has_grown })
            }
            Add { p, has_grown } => {
                Step::right(Symbol::Work([true]), Skip { p, has_grown: has_grown || !bit })
            }
            Done { .. } => return None,
        })
    }
}

const N: usize = 4;

type StartAndRun = (SnapshotOf<Spreader<Automaton>>, SymbolicRun<Spreader<UnknownAutomaton>>);

/// The runs of a [`Spreader`] with [`N`] states from any set, on this many `cells`.
fn spread(
    unknowns: &Unknowns,
    encoding: BitEncoding,
    most_turns: usize,
    cells: usize,
    resources: &Resources,
) -> Result<StartAndRun, Exhausted> {
    let machine = Spreader(unknowns.automaton.clone());
    let bits = unknowns.circuit.new_inputs(cells).into_iter();
    let start = SymbolicSnapshot {
        state: SymbolicValue::constant(machine.initial()),
        tape: bits.map(|bit| SymbolicValue::depending_on(bit, |bit| Symbol::Work([bit]))).collect(),
        head: 0,
    };
    let symbolic = SymbolicMachine { machine, unknowns, encoding, most_turns, resources };
    let run = symbolic.run(&start, |_| false, Some(1))?;
    Ok((start, run))
}

fn unknowns() -> Unknowns {
    Unknowns::new(UnknownAutomaton::new(false, N, 1))
}

/// The breaches that some run commits.
fn possible_breaches(most_turns: usize, cells: usize) -> Vec<Breach> {
    let unknowns = unknowns();
    let (_, run) = spread(&unknowns, BitEncoding::Gates, most_turns, cells, &no_limits()).unwrap();
    let is_possible =
        |wire| solve(&Cnf::asserting(&unknowns.circuit, wire), &no_limits()).unwrap().is_some();
    run.breaches
        .into_iter()
        .filter(|&(_, wire)| is_possible(wire))
        .map(|(breach, _)| breach)
        .collect()
}

#[test]
fn each_encoding_says_what_each_plain_run_does_and_how_often_it_visits_a_cell() {
    for encoding in [BitEncoding::Gates, BitEncoding::Diagrams] {
        let unknowns = unknowns();
        let (start, run) = spread(&unknowns, encoding, N, N + 1, &no_limits()).unwrap();
        let inputs = unknowns.circuit.inputs();
        for values in every_choice(&unknowns.circuit, &inputs) {
            assert!(!run.breaches.iter().any(|&(_, wire)| values.get(wire)));
            let plain = Spreader(unknowns.automaton_with(&values));
            let visits = run.check_against_plain_run(&plain, &start, |_| false, &values).unwrap();
            let counted = run.counted_visits.iter().filter(|&&visit| values.get(visit)).count();
            assert_eq!(counted as u64, visits[1]);
        }
    }
}

#[test]
fn a_circuit_that_differs_from_the_plain_machine_is_noticed() {
    let unknowns = unknowns();
    let (start, run) = spread(&unknowns, BitEncoding::Gates, N, N + 1, &no_limits()).unwrap();
    // Only the last state is in the set, and the automaton has every move.
    let not_in_the_set = start.tape[..N - 1].iter().map(|cell| cell.bits[0]).collect_vec();
    let values = unknowns.circuit.evaluate(|input| !not_in_the_set.contains(&input));
    let with_no_move = Spreader(unknowns.automaton.instance([]));
    assert!(run.check_against_plain_run(&with_no_move, &start, |_| false, &values).is_err());
}

#[test]
fn too_few_turns_or_too_few_cells_are_a_breach() {
    assert_eq!(possible_breaches(N, N + 1), []);
    assert_eq!(possible_breaches(N - 1, N + 1), [Breach::RepeatsALoop]);
    assert_eq!(possible_breaches(N, N), [Breach::LeavesItsCells]);
}

#[test]
fn a_run_stops_when_its_time_or_its_memory_is_used_up() {
    let no_time = Resources::new(Deadline::after(Some(std::time::Duration::ZERO)), usize::MAX);
    let little_memory = Resources::new(Deadline::default(), 1_000);
    for (resources, expected) in [(no_time, Exhausted::Time), (little_memory, Exhausted::Memory)] {
        let result = spread(&unknowns(), BitEncoding::Gates, N, N + 1, &resources);
        assert_eq!(result.err(), Some(expected));
    }
}
