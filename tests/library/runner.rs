//! The fast runner against the definition.

use hennie::{Kind, Machine, Runner, Table, testing};
use proptest::prelude::*;
use serde_json::json;

use crate::support::{named, never_halts, one_way, seeded, simulate, table};

fn compare<M: Machine>(
    runner: &mut Runner,
    machine: &M,
    word: &[usize],
    max_steps: u64,
) -> Result<(), TestCaseError> {
    let run = runner.run(word, max_steps);
    match simulate(machine, word, max_steps) {
        Some(plain) => prop_assert_eq!(
            (run.accepted() == Some(true), run.steps, run.max_visits, run.blank_cells),
            plain
        ),
        None => prop_assert!(never_halts(&run) || (run.accepted(), run.steps) == (None, max_steps)),
    }
    Ok(())
}

fn any_table() -> impl Strategy<Value = Table> {
    let (states, symbols) = (["s", "t", "u", "f"], ["a", "x", "y", "_"]);
    proptest::collection::vec(
        proptest::option::weighted(0.95, (0..4_usize, 0..3_usize, any::<bool>())),
        16,
    )
    .prop_map(move |steps| {
        let row = |(index, step): (usize, Option<(usize, usize, bool)>)| {
            let (next, write, left) = step?;
            Some(
                [
                    states[index / 4],
                    symbols[index % 4],
                    states[next],
                    symbols[write],
                    if left { "L" } else { "R" },
                ]
                .join(" "),
            )
        };
        let rows: Vec<_> = steps.into_iter().enumerate().filter_map(row).collect();
        table(false, &rows.iter().map(String::as_str).collect::<Vec<_>>(), json!({}))
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn on_the_papers_machines_with_any_memory(
        (automaton, word) in testing::cases(Kind::TwoWay, 3),
        name in proptest::sample::select(&["2nfa-wrdtm", "2nfa-wrdhm-long-lean", "2nfa-dhm"][..]),
        memory in proptest::sample::select(&[0, 20_000, Runner::MEMORY][..]),
    ) {
        let built = named(name).build(&automaton)?;
        let mut runner = Runner::new(built.without_counters()).with_memory(memory);
        for word in [&word[..], &word[word.len() / 2..], &word] {
            compare(&mut runner, &built.machine(), word, 60_000)?;
        }
    }

    #[test]
    fn on_any_table_halting_or_not(machine in any_table(), length in 0..2_000_usize) {
        let mut runner = Runner::new(machine.clone());
        for length in [length % 5, length] {
            compare(&mut runner, &machine, &vec![0; length], 30_000)?;
        }
    }
}

/// With some of these sizes the cache is emptied before the run ends.
#[test]
fn a_full_cache_changes_no_result() {
    let chain: Vec<_> = (0..9).flat_map(|q| [(q, 0, (q + 1) % 9), (q, 1, q * 2 % 9)]).collect();
    let built = named("2nfa-wrdtm").build(&one_way(9, 2, &[3], &chain)).unwrap();
    let word: Vec<_> = (0..200_usize).map(|index| index.count_ones() as usize % 2).collect();
    for memory in [0, 10_000, 100_000, 400_000, 1_000_000] {
        let mut runner =
            Runner::new(built.without_counters()).with_memory(memory).taking_every_step();
        compare(&mut runner, &built.without_counters(), &word, u64::MAX / 2).unwrap();
    }
}

#[test]
fn a_run_that_zigzags_outwards_never_halts() {
    let rows = ["s a s x R", "s x s x R", "s _ t x L", "t x t x L", "t _ s x R"];
    assert!(never_halts(&Runner::new(table(false, &rows, json!({}))).run(&[0; 3], 100_000)));
}

#[test]
fn the_five_state_busy_beaver_is_never_said_not_to_halt() {
    let rows = [
        "s 0 B 1 R",
        "s 1 C 1 L",
        "B 0 C 1 R",
        "B 1 B 1 R",
        "C 0 D 1 R",
        "C 1 E 0 L",
        "D 0 s 1 L",
        "D 1 D 1 L",
        "E 0 f 1 R",
        "E 1 s 0 L",
        "s _ B 1 R",
        "B _ C 1 R",
        "C _ D 1 R",
        "D _ s 1 L",
        "E _ f 1 R",
    ];
    let mut runner = Runner::new(table(false, &rows, json!({})));
    for steps in [5_000, 100_000, 3_000_000, 47_176_869] {
        assert_eq!(runner.run(&[], steps).accepted(), None);
    }
    let run = runner.run(&[], u64::MAX);
    assert_eq!((run.accepted(), run.steps), (Some(true), 47_176_870));
}

#[test]
fn a_long_sweep_over_equal_cells_is_no_loop() {
    let there_and_back =
        table(false, &["s a s x R", "s _ t x L", "t x t x L", "t _ f x L"], json!({}));
    let run = Runner::new(there_and_back).run(&vec![0; 100_000], u64::MAX);
    assert_eq!((run.accepted(), run.steps, run.blank_cells), (Some(true), 200_002, 2));
}

#[test]
fn a_run_may_halt_on_its_last_allowed_step() {
    let mut runner = Runner::new(table(false, &["s a s x R"], json!({})));
    let run = runner.run(&[0; 3], 3);
    assert_eq!((run.halted(), run.accepted()), (true, Some(false)));
    assert_eq!(runner.run(&[0; 3], 2).accepted(), None);
}
