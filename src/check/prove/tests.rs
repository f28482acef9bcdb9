//! Tests of the prover's two methods for machines, which are frames and crossing sequences. A
//! *frame* is a state with the last few symbols behind the head, as the head steps onto a new cell.
//!
//! The main test draws thousands of small machines over the letters a and b, of which many are
//! wrong. It gives each machine to each method alone. The two answers must agree with each other,
//! and with brute force, which runs the machine on all the short words.

use std::rc::Rc;

use itertools::{Itertools, iproduct};
use serde_json::{Value, json};

use super::attempt::attempt_by;
use super::{Proof, ProofMethod};
use crate::check::{AnySubject, MachineChecker, Property};
use crate::construction::Construction;
use crate::export::Tabulation;
use crate::model::{Automaton, Choices, SeededChoices, Table, Word};
use crate::oracle::Language;
use crate::subjects::CandidateAnswer;
use crate::support::{all_words, named, one_way};
use crate::tuning::Budget;

/// Brute force runs every word of at most this length.
const LONGEST_SHORT_WORD: usize = 6;
/// Brute force gives a run up after this many steps.
const STEPS_PER_SHORT_WORD: u64 = 4_000;

/// A row of a machine's table: its state, symbol read, next state, symbol written and move.
type TestTableRow = [String; 5];

// The indices of some fields of a `TestTableRow`.
const READ: usize = 1;
const NEXT_STATE: usize = 2;
const MOVE: usize = 4;

fn row(fields: [&str; 5]) -> TestTableRow {
    fields.map(String::from)
}

/// A machine over a and b, whose initial state is called `0` and whose blank is `_`.
fn table(end_marked: bool, finals: &[String], rows: &[TestTableRow], claims: &Value) -> Table {
    let machine = json!({
        "kind": "dtm",
        "end_marked": end_marked,
        "alphabet": ["a", "b"],
        "blank": "_",
        "initial": "0",
        "final": finals,
        "transitions": rows,
        "claims": claims,
    });
    Table::from_json(&machine.to_string()).unwrap()
}

/// The automaton that accepts every word over a and b.
fn accepting_all_words() -> Automaton {
    let states = 1;
    let letters = 2;
    let finals = [0];
    // Each move is (from, letter, to).
    let loops_on_a_and_b = [(0, 0, 0), (0, 1, 0)];
    one_way(states, letters, &finals, &loops_on_a_and_b)
}

/// A DFA over a and b with `n` states. Of its 2n possible moves, by state and then by letter, it
/// has only the first `moves`.
fn draw_dfa(choices: &mut dyn Choices, n: usize, moves: usize) -> Automaton {
    let mut finals = Vec::new();
    for state in 0..n {
        if choices.one_in(2) {
            finals.push(state);
        }
    }
    let mut edges = Vec::new();
    for (state, letter) in iproduct!(0..n, 0..2).take(moves) {
        edges.push((state, letter, choices.below(n)));
    }
    one_way(n, 2, &finals, &edges)
}

/// Claims with perhaps a small bound on the visits, and perhaps one on the blanks.
fn draw_claims(choices: &mut dyn Choices) -> Value {
    let visits = if choices.one_in(3) { Some(choices.between(1, 6)) } else { None };
    let blank_cells = if choices.one_in(3) { Some(choices.below(4)) } else { None };
    json!({"visits": visits, "blank_cells": blank_cells})
}

/// A machine with random rows, and the automaton of all words to hold it to. In most of these
/// machines every state is final, so that their verdict cannot be wrong, and only halting and the
/// claims are in question.
fn random_machine(choices: &mut dyn Choices, end_marked: bool) -> (Table, Automaton) {
    let states: Vec<_> = (0..choices.between(2, 5)).map(|state| state.to_string()).collect();
    let symbols: &[&str] =
        if end_marked { &["a", "b", "x", "y", "⊢", "⊣"] } else { &["a", "b", "x", "y", "_"] };

    let mut rows = Vec::new();
    for state in &states {
        // Such a state goes on alike from a and from b, but leaves different symbols. The method of
        // frames can then put off choosing the cell's letter, which this exercises.
        let passes_over_letters = choices.one_in(3);
        let mut next = 0;
        let mut drawn_move = "R";
        for &read in symbols {
            let goes_on_as_from_a = passes_over_letters && read == "b";
            if !goes_on_as_from_a {
                next = choices.below(states.len());
                drawn_move = choices.pick(&["L", "R", "R"]);
            }
            let (write, direction) = match read {
                "⊢" => ("⊢", "R"),
                "⊣" => ("⊣", "L"),
                "a" if passes_over_letters => ("x", drawn_move),
                "b" if passes_over_letters => ("b", drawn_move),
                _ => (choices.pick(&["x", "y", "y", "a"]), drawn_move),
            };
            // A missing row is a halt, which is rarer on the symbols that a run starts with.
            let halts_once_in = if ["a", "b", "⊢"].contains(&read) { 12 } else { 3 };
            if !choices.one_in(halts_once_in) {
                rows.push(row([state, read, &states[next], write, direction]));
            }
        }
    }

    let finals = if choices.one_in(4) { &states[1..] } else { &states[..] };
    (table(end_marked, finals, &rows, &draw_claims(choices)), accepting_all_words())
}

/// A machine that walks to the end of its word and back, and then runs a DFA, with that DFA. In
/// half of these machines one row is altered, which may make the machine wrong.
fn sweeping_machine(choices: &mut dyn Choices, end_marked: bool) -> (Table, Automaton) {
    let n = choices.between(1, 4);
    let dfa = draw_dfa(choices, n, 2 * n);
    let dfa_states = dfa.states();
    let dfa_start = dfa_states[0].as_str();

    let mut rows = Vec::new();
    for letter in ["a", "b"] {
        rows.push(row(["0", letter, "0", letter, "R"]));
        rows.push(row(["back", letter, "back", letter, "L"]));
    }
    if end_marked {
        rows.push(row(["0", "⊢", "0", "⊢", "R"]));
        rows.push(row(["0", "⊣", "back", "⊣", "L"]));
        rows.push(row(["back", "⊢", dfa_start, "⊢", "R"]));
    } else {
        rows.push(row(["0", "_", "back", "y", "L"]));
        rows.push(row(["back", "_", dfa_start, "y", "R"]));
    }
    // The DFA's transitions read a and b by turns.
    for (transition, letter) in dfa.transitions().iter().zip(["a", "b"].into_iter().cycle()) {
        let from = &dfa_states[transition.from];
        let to = &dfa_states[transition.to];
        rows.push(row([from, letter, to, "x", "R"]));
    }

    if choices.one_in(2) {
        let altered = choices.below(rows.len());
        let source = choices.below(rows.len());
        let field = choices.pick(&[NEXT_STATE, NEXT_STATE, MOVE]);
        // A row on a marker keeps its move, so that the head stays between the markers.
        let reads_a_marker = ["⊢", "⊣"].contains(&rows[altered][READ].as_str());
        if !reads_a_marker || field == NEXT_STATE {
            rows[altered][field] = rows[source][field].clone();
        }
    }

    let finals: Vec<_> = (0..n)
        .filter(|&state| dfa.is_final(state))
        .map(|state| dfa_states[state].clone())
        .collect();
    (table(end_marked, &finals, &rows, &draw_claims(choices)), dfa)
}

/// Theorem 5's machine, whose tape is folded, with the automaton of one state that it is built for.
/// Half of these machines lack one row.
fn folded_machine(choices: &mut dyn Choices) -> (Table, Automaton) {
    let moves = choices.between(1, 2);
    let automaton = draw_dfa(choices, 1, moves);
    let theorem_5 = named("1nfa-wrdhm-long");
    let built = theorem_5.build(&automaton).unwrap();
    // The machine's rows are listed without Lemma 1's counters, which keeps the table small.
    let tabulation = Tabulation { counters: false, ..Tabulation::default() };
    let mut table = json!(tabulation.table(&built, automaton.alphabet()).unwrap());
    if choices.one_in(2) {
        let rows = table["transitions"].as_array_mut().unwrap();
        rows.remove(choices.below(rows.len()));
    }
    (Table::from_json(&table.to_string()).unwrap(), automaton)
}

/// The machine with this `number` in the main test, and the automaton that it should agree with.
///
/// Of each seven machines, five are random, one sweeps and one is folded. Seven is odd, so the
/// random and the sweeping machines come both with end-markers and without.
fn numbered_machine(number: usize) -> (Table, Automaton) {
    let seed = 0;
    let choices = &mut SeededChoices::new(seed, number as u64);
    let end_marked = number.is_multiple_of(2);
    match number % 7 {
        0..5 => random_machine(choices, end_marked),
        5 => sweeping_machine(choices, end_marked),
        _ => folded_machine(choices),
    }
}

/// The parts of a [`Proof`] on which the two methods should agree.
#[derive(Debug, PartialEq)]
enum ProofSummary {
    Proved { max_visits: u64 },
    Refuted { word: Word, property: Property },
}

/// What `method` alone says of the machine of `subject`, or `None` if it stays undecided.
fn decide_by(
    method: ProofMethod,
    subject: &AnySubject,
    automaton: &Automaton,
) -> Option<ProofSummary> {
    let mut checker = MachineChecker::new(subject, &automaton.clone().into()).unwrap();
    let budget = Budget { steps: 300_000, proof_memory: 4 << 20, ..Budget::PROOF };
    let built = Rc::clone(&checker.built);
    let language = Language::Of(automaton.clone());
    match attempt_by(vec![method], &mut checker, &built, &language, budget).proof {
        Proof::Proved { max_visits, .. } => Some(ProofSummary::Proved { max_visits }),
        Proof::Refuted { word, failure, .. } => {
            Some(ProofSummary::Refuted { word, property: failure.property })
        }
        Proof::Undecided { .. } => None,
    }
}

/// What plain runs on all the short words show of one machine.
#[derive(Default)]
struct BruteForce<'a> {
    /// The most visits to one cell in any of the runs.
    most_visits: u64,
    /// Each failing word, in the order of the runs, once for each property that it fails.
    failures: Vec<(&'a Word, Property)>,
    /// The words whose runs did not end within their steps.
    given_up: Vec<&'a Word>,
}

impl<'a> BruteForce<'a> {
    /// Runs the machine of `subject` on `words`, which are by length and then by alphabet.
    fn run(subject: &AnySubject, automaton: &Automaton, words: &'a [Word]) -> Self {
        let mut checker = MachineChecker::new(subject, &automaton.clone().into()).unwrap();
        let mut found = BruteForce::default();
        for word in words {
            let checked = checker.run(word, STEPS_PER_SHORT_WORD);
            let run = checked.run.unwrap();
            found.most_visits = found.most_visits.max(run.max_visits);
            if run.accepted().is_none() {
                found.given_up.push(word);
            }
            found.failures.extend(checked.failures.iter().map(|failure| (word, failure.property)));
        }
        found
    }

    /// Whether a method's `answer` fits these runs. A refutation must have the first word that
    /// fails its property.
    fn is_consistent_with(&self, answer: &ProofSummary) -> bool {
        let (word, property) = match answer {
            ProofSummary::Proved { max_visits } => {
                return self.failures.is_empty() && self.most_visits <= *max_visits;
            }
            ProofSummary::Refuted { word, property } => (word, property),
        };
        let first_failure = self.failures.iter().find(|(_, failed)| failed == property);
        let first_failing = first_failure.map(|(failing, _)| *failing);
        if word.len() > LONGEST_SHORT_WORD {
            return first_failing.is_none();
        }
        if first_failing == Some(word) {
            return true;
        }
        // The prover's longer run may decide an earlier word that brute force gave up.
        let is_earlier =
            first_failing.is_none_or(|first| (word.len(), word) < (first.len(), first));
        is_earlier && self.given_up.contains(&word)
    }
}

/// Whether the answers of the two methods agree.
fn methods_agree(by_frames: &ProofSummary, by_crossing: &ProofSummary) -> bool {
    match (by_frames, by_crossing) {
        // The method of frames checks the bound on visits after all else, so it may first find that
        // another property fails.
        (
            ProofSummary::Refuted { .. },
            ProofSummary::Refuted { property: Property::VisitBound, .. },
        ) => true,
        _ => by_frames == by_crossing,
    }
}

/// How many machines got each answer.
#[derive(Debug, Default)]
struct AnswerCounts {
    proved: usize,
    refuted: usize,
}

impl AnswerCounts {
    fn add(&mut self, answer: &ProofSummary) {
        match answer {
            ProofSummary::Proved { .. } => self.proved += 1,
            ProofSummary::Refuted { .. } => self.refuted += 1,
        }
    }

    /// The count of the rarer answer.
    fn least(&self) -> usize {
        self.proved.min(self.refuted)
    }
}

#[test]
fn both_methods_agree_with_each_other_and_with_brute_force() {
    let machines = 3_000;
    let short_words = all_words(2, LONGEST_SHORT_WORD as u32)
        .sorted_by_key(|word| (word.len(), word.clone()))
        .collect_vec();
    let mut by_both = AnswerCounts::default();
    let mut by_crossing_alone = AnswerCounts::default();

    for number in 0..machines {
        let (table, automaton) = numbered_machine(number);
        // A candidate is a construction that gives the same machine for every automaton.
        let candidate = CandidateAnswer::from(table.clone());
        let subject = AnySubject::from(&candidate as &dyn Construction);
        let brute_force = BruteForce::run(&subject, &automaton, &short_words);
        let by_frames = decide_by(ProofMethod::Frames, &subject, &automaton);
        let by_crossing = decide_by(ProofMethod::CrossingSequences, &subject, &automaton);

        let failures = &brute_force.failures;
        let context = format!("{by_frames:?}, {by_crossing:?}, {failures:?}\n{}", table.to_json());
        for answer in by_frames.iter().chain(&by_crossing) {
            assert!(brute_force.is_consistent_with(answer), "{context}");
        }
        match (&by_frames, &by_crossing) {
            (Some(by_frames), Some(by_crossing)) => {
                assert!(methods_agree(by_frames, by_crossing), "{context}");
                by_both.add(by_crossing);
            }
            (None, Some(by_crossing)) => by_crossing_alone.add(by_crossing),
            (_, None) => {}
        }
    }

    // The comparison would show little if the methods seldom decided a machine.
    println!("by both: {by_both:?}, by crossing sequences alone: {by_crossing_alone:?}");
    assert!(by_both.least() > machines / 6);
    assert!(by_crossing_alone.least() > machines / 15);
}

/// The machine here claims to overwrite no blank. Only a word that starts with `b` breaks that
/// claim, and its run never gets to the right of the word.
#[test]
fn both_methods_count_the_blanks_of_a_run_that_ends_left_of_its_word() {
    // Each proof ends with an ordinary run on its *busiest* word, which is one with the most visits
    // to a cell. That run could find the failure by luck. So the rows on `a` make the busiest word
    // `aa`, which keeps to the claim.
    let on_a = [["0", "a", "1", "x", "R"], ["1", "a", "3", "x", "L"], ["3", "x", "3", "y", "R"]];
    let on_b = [["0", "b", "2", "x", "L"], ["2", "_", "1", "x", "L"]];
    let rows = on_a.into_iter().chain(on_b).map(row).collect_vec();
    let finals = ["0", "1", "2", "3"].map(String::from);
    let end_marked = false;
    let machine = table(end_marked, &finals, &rows, &json!({"blank_cells": 0}));
    let candidate = CandidateAnswer::from(machine);
    let subject = AnySubject::from(&candidate as &dyn Construction);

    for method in [ProofMethod::Frames, ProofMethod::CrossingSequences] {
        let refuted = ProofSummary::Refuted { word: vec![1], property: Property::BlankCells };
        let answer = decide_by(method, &subject, &accepting_all_words());
        assert_eq!(answer, Some(refuted), "{method:?}");
    }
}
