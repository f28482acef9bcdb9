//! The runner and `verify` against a bare table loop, all in one run: `cargo bench`.
//!
//! Each line has a rate, its ratio to the bare loop's, and the most memory allocated in this process.
//! Every step of a machine counts, whether it is taken on its own or as part of a walk.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use hennie::{Automaton, Direction, Kind, Runner, Scanned, Table, Transition, construction};
use serde_json::{Value, json};

/// The five-state busy beaver: for each state, what to write, where to move and where to go on 0 and on 1.
const BUSY_BEAVER: &str = "1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA";
const BUSY_BEAVER_STEPS: u64 = 47_176_870;

#[global_allocator]
static ALLOCATOR: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

/// What one sample did: its steps, and how many of them it took one by one, if that is known.
type Work = (u64, Option<u64>);

fn main() {
    let bare = measure("bare loop", None, || {
        bare_loop(|head, moves| head.wrapping_add_signed(moves.into()))
    });
    let against_it = |name: &str, work: &dyn Fn() -> Work| measure(name, Some(bare), work);
    against_it("bare loop that branches", &|| bare_loop(branching));
    against_it("listed table", &listed_table);
    for (n, length) in [(32, 500), (64, 500), (100, 300)] {
        against_it(&format!("Theorem 1 at n = {n}"), &|| large_automaton(n, length));
    }
    for (name, jobs) in
        [("2nfa-wrdtm", 1), ("2nfa-wrdtm-lean", 1), ("1nfa-wrdhm-long", 1), ("2nfa-wrdtm", 2)]
    {
        against_it(&format!("verify -c {name} --jobs {jobs}"), &|| verify(name, jobs));
    }
    for length in [10_000, 100_000, 1_000_000] {
        against_it(&format!("word of {length}"), &|| long_word(length));
    }
}

/// Prints the best rate of a few samples, with its ratio to that of the bare loop, and returns it.
fn measure(name: &str, bare: Option<f64>, work: impl Fn() -> Work) -> f64 {
    ALLOCATOR.reset_peak_usage();
    let sample = |_| {
        let (start, work) = (Instant::now(), work());
        (work.0 as f64 / start.elapsed().as_secs_f64(), work)
    };
    let (rate, (steps, one_by_one)) =
        (0..5).map(sample).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    let share =
        one_by_one.map(|taken| format!("{:.0}% one by one", 100.0 * taken as f64 / steps as f64));
    println!(
        "{name:<36} {:>5.0} M steps/s {:>6.2} × {:>7.2} MB  {}",
        rate / 1e6,
        rate / bare.unwrap_or(rate),
        ALLOCATOR.peak_usage() as f64 / 1e6,
        share.unwrap_or_default()
    );
    rate
}

/// Each row as (state, read, write, move, next), in the notation's own letters.
fn busy_beaver() -> impl Iterator<Item = (u8, u8, u8, u8, u8)> {
    (b'A'..).zip(BUSY_BEAVER.split('_')).flat_map(|(state, rows)| {
        (b'0'..)
            .zip(rows.as_bytes().chunks(3))
            .map(move |(read, row)| (state, read, row[0], row[1], row[2]))
    })
}

/// A look-up, a write and a move. It counts no visits and checks no rule.
fn bare_loop(moved: impl Fn(u16, i8) -> u16) -> Work {
    const HALT: u8 = 2 * (b'Z' - b'A');
    let mut table = [(0_u8, 0_i8, 0_u8); 256];
    for (state, read, write, moves, next) in busy_beaver() {
        table[usize::from(2 * (state - b'A') + read - b'0')] =
            (write - b'0', if moves == b'R' { 1 } else { -1 }, 2 * (next - b'A'));
    }
    let table = black_box(table);
    // Sixteen-bit positions and eight-bit indices need no bounds checks.
    let (mut tape, mut head, mut state, mut steps) = ([0_u8; 1 << 16], 1_u16 << 15, 0_u8, 0);
    while state != HALT {
        let (write, moves, next) = table[usize::from(state | tape[usize::from(head)])];
        tape[usize::from(head)] = write;
        (head, state, steps) = (moved(head, moves), next, steps + 1);
    }
    assert_eq!(steps, BUSY_BEAVER_STEPS);
    (steps, None)
}

/// The runner's trick of branching on the move, for a harder comparison.
fn branching(head: u16, moves: i8) -> u16 {
    if moves > 0 {
        // Keeps the compiler from turning the branch back into an addition.
        black_box(());
        head.wrapping_add(1)
    } else {
        head.wrapping_sub(1)
    }
}

/// Our machines write no blanks, so a blank reads as 0.
fn listed_table() -> Work {
    let rows = busy_beaver().flat_map(|(state, read, write, moves, next)| {
        let reads = if read == b'0' { &b"0_"[..] } else { b"1" };
        reads.iter().map(move |&read| [state, read, next, write, moves].map(char::from))
    });
    let machine = json!({
        "kind": "dtm", "end_marked": false, "alphabet": [], "blank": "_", "initial": "A", "final": ["Z"],
        "transitions": rows.collect::<Vec<_>>(),
    });
    let table = Table::from_json(&machine.to_string()).unwrap();
    let steps = Runner::new(table).run(&[], u64::MAX).steps;
    assert_eq!(steps, BUSY_BEAVER_STEPS);
    (steps, None)
}

/// The whole command as a user runs it, with every step that any machine takes for it.
fn verify(name: &str, jobs: u32) -> Work {
    let arguments = ["verify", "-c", name, "--jobs", &jobs.to_string(), "--seed", "1", "--json"];
    let output = Command::new(env!("CARGO_BIN_EXE_hennie")).args(arguments).output().unwrap();
    assert!(output.status.success());
    let report = &serde_json::from_slice::<Value>(&output.stdout).unwrap()["constructions"][0];
    let parts = report["steps_of_its_proof"].as_array().unwrap();
    (parts.iter().chain([report]).map(|of| of["all_steps"].as_u64().unwrap()).sum(), None)
}

/// Time is linear in the word if the rate stays level.
fn long_word(length: usize) -> Work {
    let automaton = Automaton::open(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/examples/automata/second-from-the-end.json"
    ))
    .unwrap();
    let built = construction("2nfa-wrdtm").unwrap().build(&automaton).unwrap();
    let word: Vec<_> = (0..length).map(|index| index % 3 % 2).collect();
    (Runner::new(built.without_counters()).run(&word, u64::MAX).steps, None)
}

/// Theorem 1 where its distinct steps run to millions: on "the letter n − 1 from the end is `a`".
fn large_automaton(n: usize, length: usize) -> Work {
    let on = |from, letter, to| Transition {
        from,
        read: Scanned::Letter(letter),
        direction: Direction::Right,
        to,
    };
    let mut transitions = vec![on(0, 0, 0), on(0, 1, 0), on(0, 0, 1)];
    transitions
        .extend((1..n - 1).flat_map(|state| [0, 1].map(|letter| on(state, letter, state + 1))));
    let automaton = Automaton::new(Kind::OneWay, n, 2, 0, &[n - 1], &transitions).unwrap();
    let built = construction("2nfa-wrdtm").unwrap().build(&automaton).unwrap();
    // The Thue–Morse word, which has no period.
    let word: Vec<_> = (0..length).map(|index| index.count_ones() as usize % 2).collect();
    let run = Runner::new(built.without_counters()).run(&word, u64::MAX);
    (run.steps, Some(run.steps - run.walked))
}
