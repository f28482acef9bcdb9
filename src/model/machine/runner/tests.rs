//! Runs with walks against the definition, down to each cell of the final tape.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Runner;
use crate::model::machine::loops::ConfigurationView;
use crate::model::machine::{Execution, SymbolCode};
use crate::{Kind, construction, testing};

const WITH_WALKS: [(&str, Kind, usize); 5] = [
    ("2nfa-wrdtm", Kind::TwoWay, 5),
    ("2nfa-wrdhm-long", Kind::TwoWay, 5),
    ("2nfa-dhm", Kind::TwoWay, 4),
    ("1nfa-wrdhm-long", Kind::OneWay, 30),
    ("1nfa-dhm", Kind::OneWay, 20),
];

fn same_as_the_plain_stepper(
    runner: &mut Runner,
    word: &[usize],
    max_steps: u64,
) -> Result<u64, TestCaseError> {
    let run = runner.run(word, max_steps);
    prop_assert!(runner.take_false_walk().is_none());
    let mut plain = Execution::new(runner.machine(), word);
    while plain.steps < max_steps && plain.step().is_some() {}
    for (index, cell) in runner.tape.cells.iter().enumerate() {
        let position = runner.tape.position_of(index);
        prop_assert_eq!(
            (cell.symbol, cell.visits),
            (SymbolCode::of(plain.symbol(position)), plain.visits(position))
        );
    }
    let state = runner.machine().permanent_number(runner.tape.state());
    prop_assert_eq!((state, runner.tape.position()), (plain.state, plain.position()));
    let plain = plain.finish(word.len(), max_steps);
    prop_assert_eq!(
        (run.ending, run.steps, run.max_visits, run.blank_cells),
        (plain.ending, plain.steps, plain.max_visits, plain.blank_cells)
    );
    Ok(run.walked)
}

#[test]
fn a_run_with_walks_is_the_plain_steppers() {
    let config = ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(30)
    };
    for (name, kind, most_states) in WITH_WALKS {
        let walked = std::cell::Cell::new(0);
        let letters = proptest::collection::vec(0..60_usize, 0..45);
        let cases =
            (testing::automata(kind, most_states), letters, 0..400_000_u64, proptest::bool::ANY);
        proptest!(config.clone(), |((automaton, letters, max_steps, has_no_memory) in cases)| {
            let word: Vec<_> = letters.iter().map(|letter| letter % automaton.letters()).collect();
            let built = construction(name).unwrap().build(&automaton)?;
            let mut runner = Runner::new(built.without_counters());
            if has_no_memory {
                (runner.memory, runner.sure_rows) = (0, 0);
            }
            for (word, max_steps) in [(&word[..], max_steps), (&word[word.len() / 2..], max_steps / 50)] {
                walked.set(walked.get() + same_as_the_plain_stepper(&mut runner, word, max_steps)?);
            }
        });
        assert!(walked.get() > 10_000, "{name} walked {} steps", walked.get());
    }
}
