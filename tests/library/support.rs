use hennie::{
    AnySubject, Automaton, BuildError, Built, Construction, Counterexample, Direction, Findings,
    Kind, Machine, Property, Run, Scanned, Search, Status, Symbol, Table, Transition, Word,
};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};
use std::collections::HashMap;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn named(name: &str) -> &'static dyn Construction {
    hennie::construction(name).unwrap()
}

pub fn example(name: &str) -> Automaton {
    Automaton::open(format!("{}/examples/automata/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub fn word(automaton: &Automaton, text: &str) -> Word {
    text.chars()
        .map(|c| automaton.alphabet().iter().position(|name| *name == c.to_string()).unwrap())
        .collect()
}

/// Every word up to this length, shortest first.
pub fn all_words(letters: usize, longest: u32) -> impl Iterator<Item = Word> {
    (0..=longest).flat_map(move |length| {
        (0..letters.pow(length)).map(move |number| {
            (0..length).map(|place| number / letters.pow(place) % letters).collect()
        })
    })
}

/// A 1NFA from `(from, letter, to)`, with initial state 0.
pub fn one_way(
    states: usize,
    letters: usize,
    finals: &[usize],
    edges: &[(usize, usize, usize)],
) -> Automaton {
    let transition = |&(from, letter, to)| Transition {
        from,
        read: Scanned::Letter(letter),
        direction: Direction::Right,
        to,
    };
    Automaton::new(
        Kind::OneWay,
        states,
        letters,
        0,
        finals,
        &edges.iter().map(transition).collect::<Vec<_>>(),
    )
    .unwrap()
}

/// A machine over `a` from rows such as `"s a t x R"`. It starts in `s`, and `f` is final.
pub fn table(end_marked: bool, rows: &[&str], claims: Value) -> Table {
    let rows: Vec<Vec<_>> = rows.iter().map(|row| row.split(' ').collect()).collect();
    let machine = json!({
        "kind": "dtm", "end_marked": end_marked, "alphabet": ["a"], "blank": "_", "initial": "s", "final": ["f"],
        "transitions": rows, "claims": claims,
    });
    Table::from_json(&machine.to_string()).unwrap()
}

/// A construction from a closure.
pub struct Outside<F>(pub Kind, pub F);

impl<F: Fn(&Automaton) -> Built + Sync> Construction for Outside<F> {
    fn name(&self) -> &str {
        "outside"
    }

    fn kind(&self) -> Kind {
        self.0
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        Ok((self.1)(automaton))
    }
}

/// A construction from 1NFAs that may give an error.
pub struct Answering<F: Fn(&Automaton) -> Result<Built, BuildError>>(pub F);

impl<F: Fn(&Automaton) -> Result<Built, BuildError> + Sync> Construction for Answering<F> {
    fn name(&self) -> &str {
        "mine"
    }

    fn kind(&self) -> Kind {
        Kind::OneWay
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        (self.0)(automaton)
    }
}

pub fn listed(table: Table) -> impl Construction {
    Outside(Kind::TwoWay, move |automaton: &Automaton| {
        Built::from_table(&table, automaton).unwrap()
    })
}

/// The verdict, steps, most visits and blanks overwritten, by the definition. `None` past `max_steps`.
pub fn simulate<M: Machine>(
    machine: &M,
    word: &[usize],
    max_steps: u64,
) -> Option<(bool, u64, u64, u64)> {
    let mut tape: HashMap<i64, _> =
        (1..).zip(word.iter().map(|&letter| Symbol::Input(letter))).collect();
    if machine.end_marked() {
        tape.extend([(0, Symbol::LeftMarker), (word.len() as i64 + 1, Symbol::RightMarker)]);
    }
    let (initial_cells, mut visits) = (tape.len(), HashMap::<i64, u64>::new());
    let (mut state, mut head) = (machine.initial(), i64::from(!machine.end_marked()));
    for steps in 0..=max_steps {
        let Some(step) = machine.step(state, tape.get(&head).copied().unwrap_or(Symbol::Blank))
        else {
            let most = visits.into_values().max().unwrap_or(0);
            return Some((
                machine.is_final(state),
                steps,
                most,
                (tape.len() - initial_cells) as u64,
            ));
        };
        tape.insert(head, step.write);
        *visits.entry(head).or_default() += 1;
        (state, head) = (step.next, head + if step.direction == Direction::Left { -1 } else { 1 });
    }
    None
}

/// What `subject` fails on from each of 20 seeds. Each has at most `most` states, and fails `property`.
pub fn finds_from_every_seed(
    subject: impl Into<AnySubject<'static>>,
    property: Property,
    most: usize,
) -> Vec<Counterexample> {
    let subject = subject.into();
    let find = |seed| {
        let findings = Search::over([subject.clone()]).seed(seed).fail_fast(true).run().unwrap();
        let find =
            findings.counterexamples().first().unwrap_or_else(|| panic!("seed {seed}")).clone();
        assert!(
            find.property() == property && find.case().input.states() <= most,
            "seed {seed}: {find}"
        );
        find
    };
    (1..=20).map(find).collect()
}

/// Asserts that `subject` is proved right on 150 inputs of up to `most` states.
pub fn assert_proved(subject: impl Into<AnySubject<'static>>, most: usize) -> Findings {
    let findings =
        Search::over([subject.into()]).automata(150).max_states(most).max_letters(3).run().unwrap();
    findings.assert_holds();
    assert_eq!(findings.evidence().of(Property::Agreement).status, Status::Proved);
    findings
}

/// Asserts that `property` is undecided, for a reason that has these `words`.
#[track_caller]
pub fn assert_undecided(findings: &Findings, property: Property, words: &str) {
    let assessment = findings.evidence().of(property);
    assert_eq!(assessment.status, Status::Undecided);
    assert!(assessment.reason().unwrap().contains(words), "{assessment:?}");
}

/// Whether `run` was shown to go on for ever, which rejects its word.
pub fn never_halts(run: &Run) -> bool {
    run.accepted() == Some(false) && !run.halted()
}
