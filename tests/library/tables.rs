//! Tables as people write them: with stay moves, numbers for names, and a list of states.

use hennie::{Runner, Table, check};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{listed, never_halts, one_way, seeded, table};

/// For each state and symbol: the next state, the symbol written, and the move as −1, 0 or 1.
type Rows = Vec<Option<(usize, usize, isize)>>;

const STATES: [&str; 3] = ["s", "t", "f"];
const SYMBOLS: [&str; 4] = ["a", "x", "y", "_"];

/// The verdict by the definition with stay moves, or `None` after 300 steps.
fn verdict(rows: &Rows, length: usize) -> Option<bool> {
    let mut tape = [vec![3; 300], vec![0; length], vec![3; 301]].concat();
    let (mut state, mut head) = (0, 300_usize);
    for _ in 0..300 {
        let Some((next, write, moves)) = rows[4 * state + tape[head]] else {
            return Some(state == 2);
        };
        tape[head] = write;
        (state, head) = (next, head.wrapping_add_signed(moves));
    }
    None
}

proptest! {
    #![proptest_config(seeded(1_000))]

    #[test]
    fn stay_moves_change_no_verdict(
        rows in proptest::collection::vec(proptest::option::weighted(0.8, (0..3_usize, 0..3_usize, -1..=1_isize)), 12),
        length in 0..4_usize,
    ) {
        let written = rows.iter().enumerate().filter_map(|(index, row)| {
            let (next, write, moves) = (*row)?;
            let moves = ["L", "S", "R"][(moves + 1) as usize];
            Some([STATES[index / 4], SYMBOLS[index % 4], STATES[next], SYMBOLS[write], moves].join(" "))
        });
        let written: Vec<_> = written.collect();
        let machine = table(false, &written.iter().map(String::as_str).collect::<Vec<_>>(), json!({}));
        let run = Runner::new(machine).run(&vec![0; length], 300);
        prop_assert_eq!(run.accepted().filter(|_| run.halted()), verdict(&rows, length));
    }
}

#[test]
fn staying_on_a_marker_keeps_to_the_markers() {
    let halts = table(true, &["s ⊢ s ⊢ R", "s ⊣ f ⊣ S"], json!({}));
    let only_the_empty_word = one_way(1, 1, &[0], &[]);
    let run = check(&listed(halts), &only_the_empty_word, &[]).unwrap();
    assert_eq!(run.accepted(), Some(true));
    let stays = table(true, &["s ⊢ s ⊢ R", "s ⊣ f ⊣ S", "f ⊣ s ⊣ S"], json!({}));
    assert!(never_halts(&Runner::new(stays).run(&[], 100_000)));
}

fn with(states: Value, rows: Value) -> Result<Table, String> {
    let machine = json!({
        "kind": "dtm", "end_marked": false, "alphabet": [0, 1], "blank": "_", "states": states,
        "initial": 0, "final": ["done"], "transitions": rows,
    });
    Table::from_json(&machine.to_string()).map_err(|error| error.to_string())
}

#[test]
fn numbers_are_names_and_a_list_of_states_catches_a_slip() {
    let machine = with(json!([0, "done"]), json!([[0, 1, "done", "0", "R"]])).unwrap();
    assert_eq!(Runner::new(machine).run(&[1], 9).accepted(), Some(true));
    let idle = with(json!([0, "idle", "done"]), json!([])).unwrap();
    assert_eq!(Table::from_json(&idle.to_json()), Ok(idle));
    let slip = with(json!([0, "done"]), json!([[0, 1, "doen", 0, "R"]])).unwrap_err();
    assert!(
        slip.starts_with("transitions[0]: unknown state") && slip.contains("mean \"done\""),
        "{slip}"
    );
    assert!(with(json!(null), json!([[1e30, 1, 0, 0, "R"]])).unwrap_err().contains("as a string"));
}

#[test]
fn a_machine_that_writes_the_blank_is_told_how_to_mend_it() {
    let erases = table(false, &["s a s _ R"], json!({}));
    let failure = check(&listed(erases), &one_way(1, 1, &[], &[]), &[0]).unwrap_err().to_string();
    assert!(
        failure.contains("never been visited") && failure.contains("Write a new symbol"),
        "{failure}"
    );
}
