//! The runner and `verify` against a bare table loop, all in one run: `cargo bench`.
//!
//! Divan prints each benchmark's rate in steps. The ratios between them follow at the end. Every step
//! of a machine counts, whether it is taken on its own or as part of a walk.

use std::collections::BTreeMap;
use std::process::Command;
use std::sync::Mutex;
use std::time::Instant;

use divan::Bencher;
use divan::counter::ItemsCount;
use hennie::{Automaton, Direction, Kind, Runner, Scanned, Table, Transition, construction};
use serde_json::{Value, json};

/// The five-state busy beaver: for each state, what to write, where to move and where to go on 0 and on 1.
const BUSY_BEAVER: &str = "1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA";
const BUSY_BEAVER_STEPS: u64 = 47_176_870;

/// The best steps per second of each benchmark.
static RATES: Mutex<BTreeMap<String, f64>> = Mutex::new(BTreeMap::new());

/// For those that walk in bulk: the share of their steps that were taken one by one.
static ONE_BY_ONE: Mutex<BTreeMap<String, f64>> = Mutex::new(BTreeMap::new());

fn main() {
    divan::main();
    let (rates, one_by_one) = (RATES.lock().unwrap(), ONE_BY_ONE.lock().unwrap());
    let compare = |name: &str, base: &str| {
        if let Some((rate, of)) = rates.get(name).zip(rates.get(base)) {
            let share =
                one_by_one.get(name).map(|share| format!(", {:.0}% one by one", 100.0 * share));
            println!(
                "{name:<42} {:>5.0} M steps/s  {:.2} × {base}{}",
                rate / 1e6,
                rate / of,
                share.unwrap_or_default()
            );
        }
    };
    rates
        .keys()
        .filter(|name| !name.contains("jobs") && !name.contains("word of"))
        .for_each(|name| compare(name, "bare loop"));
    ["listed table", "verify 2nfa-wrdtm"]
        .iter()
        .for_each(|name| compare(name, "branching bare loop"));
    compare("verify 2nfa-wrdtm, 2 jobs", "verify 2nfa-wrdtm");
    ["word of 10000", "word of 100000", "word of 1000000"]
        .iter()
        .for_each(|name| compare(name, "word of 10000"));
}

/// `work` returns the steps that it took, which are the same each time.
fn measure(bencher: Bencher, name: &str, mut work: impl FnMut() -> u64) {
    bencher.counter(ItemsCount::new(work())).bench_local(|| {
        let start = Instant::now();
        note_rate(name, work() as f64 / start.elapsed().as_secs_f64());
    });
}

fn note_rate(name: &str, rate: f64) {
    let mut rates = RATES.lock().unwrap();
    let best = rates.entry(name.to_owned()).or_default();
    *best = best.max(rate);
}

fn note_one_by_one(name: &str, steps: u64, of: u64) {
    ONE_BY_ONE.lock().unwrap().insert(name.to_owned(), steps as f64 / of as f64);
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
fn bare(bencher: Bencher, name: &str, moved: impl Fn(u16, i8) -> u16) {
    const HALT: u8 = 2 * (b'Z' - b'A');
    let mut table = [(0_u8, 0_i8, 0_u8); 256];
    for (state, read, write, moves, next) in busy_beaver() {
        table[usize::from(2 * (state - b'A') + read - b'0')] =
            (write - b'0', if moves == b'R' { 1 } else { -1 }, 2 * (next - b'A'));
    }
    measure(bencher, name, || {
        let table = divan::black_box(table);
        // Sixteen-bit positions and eight-bit indices need no bounds checks.
        let (mut tape, mut head, mut state, mut steps) = ([0_u8; 1 << 16], 1_u16 << 15, 0_u8, 0);
        while state != HALT {
            let (write, moves, next) = table[usize::from(state | tape[usize::from(head)])];
            tape[usize::from(head)] = write;
            (head, state, steps) = (moved(head, moves), next, steps + 1);
        }
        assert_eq!(steps, BUSY_BEAVER_STEPS);
        steps
    });
}

/// The loop that anyone would write: it adds the move to the head.
#[divan::bench(sample_count = 7, sample_size = 1)]
fn bare_loop(bencher: Bencher) {
    bare(bencher, "bare loop", |head, moves| head.wrapping_add_signed(moves.into()));
}

/// With the runner's trick of branching on the move, for a harder comparison.
#[divan::bench(sample_count = 7, sample_size = 1)]
fn bare_loop_branching(bencher: Bencher) {
    bare(bencher, "branching bare loop", |head, moves| {
        if moves > 0 {
            // Keeps the compiler from turning the branch back into an addition.
            divan::black_box(());
            head.wrapping_add(1)
        } else {
            head.wrapping_sub(1)
        }
    });
}

/// Our machines write no blanks, so a blank reads as 0.
#[divan::bench(sample_count = 7, sample_size = 1)]
fn listed_table(bencher: Bencher) {
    let rows = busy_beaver().flat_map(|(state, read, write, moves, next)| {
        let reads = if read == b'0' { &b"0_"[..] } else { b"1" };
        reads.iter().map(move |&read| [state, read, next, write, moves].map(char::from))
    });
    let machine = json!({
        "kind": "dtm", "end_marked": false, "alphabet": [], "blank": "_", "initial": "A", "final": ["Z"],
        "transitions": rows.collect::<Vec<_>>(),
    });
    let table = Table::from_json(&machine.to_string()).unwrap();
    measure(bencher, "listed table", || {
        let steps = Runner::new(table.clone()).run(&[], u64::MAX).steps;
        assert_eq!(steps, BUSY_BEAVER_STEPS);
        steps
    });
}

/// The whole command as a user runs it, with every step that any machine takes for it.
/// A second rate is for the whole runs alone, with their drawing, their oracle and all their checks.
fn verify(name: &str, jobs: &str) -> u64 {
    let junit = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    let arguments = ["verify", "-c", name, "--jobs", jobs, "--seed", "1", "--json", "--junit"];
    let output =
        Command::new(env!("CARGO_BIN_EXE_hennie")).args(arguments).arg(&junit).output().unwrap();
    assert!(output.status.success());
    let report = &serde_json::from_slice::<Value>(&output.stdout).unwrap()["constructions"][0];
    let steps = |of: &Value| of["steps"].as_u64().unwrap();
    if jobs == "1" {
        let xml = std::fs::read_to_string(&junit).unwrap();
        let (_, time) = xml.split_once(&format!(r#"name="{name}" time=""#)).unwrap();
        let seconds: f64 = time.split('"').next().unwrap().parse().unwrap();
        let row = format!("verify {name}, whole runs");
        note_rate(&row, steps(report) as f64 / seconds);
        note_one_by_one(&row, report["steps_one_by_one"].as_u64().unwrap(), steps(report));
    }
    let parts = report["steps_of_its_proof"].as_array().unwrap();
    parts.iter().chain([report]).map(|of| of["all_steps"].as_u64().unwrap()).sum()
}

#[divan::bench(args = ["2nfa-wrdtm", "2nfa-wrdtm-lean", "1nfa-wrdhm-long"], sample_count = 3, sample_size = 1)]
fn verify_with_one_worker(bencher: Bencher, name: &str) {
    measure(bencher, &format!("verify {name}"), || verify(name, "1"));
}

#[divan::bench(sample_count = 3, sample_size = 1)]
fn verify_with_two_workers(bencher: Bencher) {
    measure(bencher, "verify 2nfa-wrdtm, 2 jobs", || verify("2nfa-wrdtm", "2"));
}

/// Time is linear in the word if the rate stays level. The memory shows under `max alloc`.
#[divan::bench(args = [10_000, 100_000, 1_000_000], sample_count = 3, sample_size = 1)]
fn word_length(bencher: Bencher, length: usize) {
    let automaton = Automaton::open(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/examples/automata/second-from-the-end.json"
    ))
    .unwrap();
    let built = construction("2nfa-wrdtm").unwrap().build(&automaton).unwrap();
    let word: Vec<_> = (0..length).map(|index| index % 3 % 2).collect();
    measure(bencher, &format!("word of {length}"), || {
        Runner::new(built.without_counters()).run(&word, u64::MAX).steps
    });
}

/// Theorem 1 where its distinct steps run to millions: on "the letter n − 1 from the end is `a`".
#[divan::bench(args = [(32, 500), (64, 500), (100, 300)], sample_count = 3, sample_size = 1)]
fn large_automaton(bencher: Bencher, (n, length): (usize, usize)) {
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
    let name = format!("Theorem 1 at n = {n}");
    measure(bencher, &name, || {
        let run = Runner::new(built.without_counters()).run(&word, u64::MAX);
        note_one_by_one(&name, run.steps - run.walked, run.steps);
        run.steps
    });
}

#[global_allocator]
static ALLOCATOR: divan::AllocProfiler = divan::AllocProfiler::system();
