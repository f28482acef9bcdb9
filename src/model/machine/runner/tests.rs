//! A property test that the fast [`Runner`] agrees with the plain simulator, [`Execution`], on
//! machines that declare walks. The two are compared down to each cell of the final tape.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Runner;
use crate::model::machine::execution::Execution;
use crate::model::machine::loops::ConfigurationView;
use crate::model::machine::symbol_code::SymbolCode;
use crate::{Kind, construction, testing};

/// Constructions whose machines declare walks. Each has its name, the kind of automaton that it
/// takes, and the most states to draw for it.
const WITH_WALKS: [(&str, Kind, usize); 5] = [
    ("2nfa-wrdtm", Kind::TwoWay, 5),
    ("2nfa-wrdhm-long", Kind::TwoWay, 5),
    ("2nfa-dhm", Kind::TwoWay, 4),
    ("1nfa-wrdhm-long", Kind::OneWay, 30),
    ("1nfa-dhm", Kind::OneWay, 20),
];

/// Runs `word` on `runner` and on the plain simulator, and fails if they differ. Returns how many
/// steps the runner took as walks.
fn compare_with_plain_simulator(
    runner: &mut Runner,
    word: &[usize],
    max_steps: u64,
) -> Result<u64, TestCaseError> {
    let run = runner.run(word, max_steps);
    // The runner must have found no declared walk that differs from the machine's real steps.
    prop_assert!(runner.take_false_walk().is_none());

    // Each copy of a machine numbers its states and symbols as it meets them. Both simulators use
    // the same copy, so they have the same numbers.
    let mut plain = Execution::new(runner.machine(), word);
    while plain.steps < max_steps && plain.step().is_some() {}

    for (index, cell) in runner.tape.cells.iter().enumerate() {
        let position = runner.tape.position_of(index);
        prop_assert_eq!(cell.symbol, SymbolCode::of(plain.symbol(position)));
        prop_assert_eq!(cell.visits, plain.visits(position));
    }
    // The runner gives a state in the middle of a walk only a temporary number, and a run may stop
    // there. The plain simulator has the state's permanent number.
    prop_assert_eq!(runner.machine().permanent_number(runner.tape.state()), plain.state);
    prop_assert_eq!(runner.tape.position(), plain.position());

    let plain_run = plain.finish(word.len(), max_steps);
    prop_assert_eq!(run.ending, plain_run.ending);
    prop_assert_eq!(run.steps, plain_run.steps);
    prop_assert_eq!(run.max_visits, plain_run.max_visits);
    prop_assert_eq!(run.blank_cells, plain_run.blank_cells);
    Ok(run.walked)
}

#[test]
fn a_run_with_walks_agrees_with_the_plain_simulator() {
    let config = ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(30)
    };
    for (name, kind, most_states) in WITH_WALKS {
        // The steps taken as walks over all cases, to show that the test is not vacuous.
        let walked = Cell::new(0);
        // The alphabet is not known yet, so each number is later reduced to one of its letters.
        // Every size of alphabet up to 6 divides 60, so the letters are then equally likely.
        let numbers = proptest::collection::vec(0..60_usize, 0..45);
        let cases =
            (testing::automata(kind, most_states), numbers, 0..400_000_u64, proptest::bool::ANY);
        proptest!(config.clone(), |((automaton, numbers, max_steps, empties_cache) in cases)| {
            let word: Vec<_> = numbers.iter().map(|number| number % automaton.letters()).collect();
            let built = construction(name).unwrap().build(&automaton)?;
            let mut runner = Runner::new(built.without_counters());
            if empties_cache {
                // The runner then takes every chance to empty its cache of steps, and to number the
                // machine's states and symbols afresh.
                runner.memory_limit = 0;
                runner.rows_always_cached = 0;
            }

            let in_first_run = compare_with_plain_simulator(&mut runner, &word, max_steps)?;
            // A second, shorter run shows that a runner can be used again.
            let suffix = &word[word.len() / 2..];
            let in_second_run = compare_with_plain_simulator(&mut runner, suffix, max_steps / 50)?;
            walked.set(walked.get() + in_first_run + in_second_run);
        });
        assert!(walked.get() > 10_000, "{name} walked {} steps", walked.get());
    }
}
