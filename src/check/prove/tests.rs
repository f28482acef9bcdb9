//! The two methods against each other, and against brute force over the short words.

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

const LONGEST: usize = 6;

type TestTableRows = Vec<[String; 5]>;

fn row(fields: [&str; 5]) -> [String; 5] {
    fields.map(String::from)
}

fn table(end_marked: bool, finals: &[String], rows: &TestTableRows, claims: &Value) -> Table {
    let machine = json!({
        "kind": "dtm", "end_marked": end_marked, "alphabet": ["a", "b"], "blank": "_", "initial": "0",
        "final": finals, "transitions": rows, "claims": claims,
    });
    Table::from_json(&machine.to_string()).unwrap()
}

/// It has only the first `moves` of its moves.
fn any_dfa(choices: &mut dyn Choices, n: usize, moves: usize) -> Automaton {
    let finals = (0..n).filter(|_| choices.one_in(2)).collect_vec();
    let all = iproduct!(0..n, 0..2).map(|(state, letter)| (state, letter, choices.below(n)));
    one_way(n, 2, &finals, &all.take(moves).collect_vec())
}

fn any_claims(choices: &mut dyn Choices) -> Value {
    let visits = choices.one_in(3).then(|| choices.between(1, 6));
    json!({"visits": visits, "blank_cells": choices.one_in(3).then(|| choices.below(4))})
}

/// Any table. Most accept wherever they halt, so that only halting and the claims are in question.
fn random(choices: &mut dyn Choices, end_marked: bool) -> (Table, Automaton) {
    let states: Vec<_> = (0..choices.between(2, 5)).map(|state| state.to_string()).collect();
    let (mut rows, n) = (TestTableRows::new(), states.len());
    for state in &states {
        let passes_over_letters = choices.one_in(3);
        let mut next_and_move = (0, "R");
        for read in if end_marked {
            &["a", "b", "x", "y", "⊢", "⊣"][..]
        } else {
            &["a", "b", "x", "y", "_"]
        } {
            if !(passes_over_letters && *read == "b") {
                next_and_move = (choices.below(n), choices.pick(&["L", "R", "R"]));
            }
            let (write, moves) = match *read {
                "⊢" => ("⊢", "R"),
                "⊣" => ("⊣", "L"),
                "a" if passes_over_letters => ("x", next_and_move.1),
                "b" if passes_over_letters => ("b", next_and_move.1),
                _ => (choices.pick(&["x", "y", "y", "a"]), next_and_move.1),
            };
            if !choices.one_in(if ["a", "b", "⊢"].contains(read) { 12 } else { 3 }) {
                rows.push(row([state, read, &states[next_and_move.0], write, moves]));
            }
        }
    }
    let everything = one_way(1, 2, &[0], &[(0, 0, 0), (0, 1, 0)]);
    let finals = &states[usize::from(choices.one_in(4))..];
    (table(end_marked, finals, &rows, &any_claims(choices)), everything)
}

/// It walks to the end and back, and then runs a DFA. One row in two tables is changed.
fn sweeping(choices: &mut dyn Choices, end_marked: bool) -> (Table, Automaton) {
    let n = choices.between(1, 4);
    let dfa = any_dfa(choices, n, 2 * n);
    let (mut rows, start) = (TestTableRows::new(), dfa.states()[0].as_str());
    for letter in ["a", "b"] {
        rows.extend([
            row(["0", letter, "0", letter, "R"]),
            row(["back", letter, "back", letter, "L"]),
        ]);
    }
    rows.extend(match end_marked {
        true => vec![
            row(["0", "⊢", "0", "⊢", "R"]),
            row(["0", "⊣", "back", "⊣", "L"]),
            row(["back", "⊢", start, "⊢", "R"]),
        ],
        false => vec![row(["0", "_", "back", "y", "L"]), row(["back", "_", start, "y", "R"])],
    });
    for (t, letter) in dfa.transitions().iter().zip(["a", "b"].into_iter().cycle()) {
        rows.push(row([&dfa.states()[t.from], letter, &dfa.states()[t.to], "x", "R"]));
    }
    if choices.one_in(2) {
        let (one, other) = (choices.below(rows.len()), choices.below(rows.len()));
        let field = choices.pick(&[2, 2, 4]);
        if !["⊢", "⊣"].contains(&rows[one][1].as_str()) || field == 2 {
            rows[one][field] = rows[other][field].clone();
        }
    }
    let finals: Vec<_> = (0..n)
        .filter(|&state| dfa.is_final(state))
        .map(|state| dfa.states()[state].clone())
        .collect();
    (table(end_marked, &finals, &rows, &any_claims(choices)), dfa)
}

/// Theorem 5's folded machine for one state, with one row missing in half of the tables.
fn folded(choices: &mut dyn Choices, _: bool) -> (Table, Automaton) {
    let moves = choices.between(1, 2);
    let automaton = any_dfa(choices, 1, moves);
    let built = named("1nfa-wrdhm-long").build(&automaton).unwrap();
    let tabulation = Tabulation { counters: false, ..Tabulation::default() };
    let mut table = json!(tabulation.table(&built, automaton.alphabet()).unwrap());
    if choices.one_in(2) {
        let rows = table["transitions"].as_array_mut().unwrap();
        rows.remove(choices.below(rows.len()));
    }
    (Table::from_json(&table.to_string()).unwrap(), automaton)
}

/// What there is to compare between two answers.
#[derive(Debug, PartialEq)]
enum ProofSummary {
    Proved { max_visits: u64 },
    Refuted { word: Word },
}

fn answer(
    method: ProofMethod,
    subject: &AnySubject,
    automaton: &Automaton,
) -> Option<(ProofSummary, Option<Property>)> {
    let mut harness = MachineChecker::new(subject, &automaton.clone().into()).unwrap();
    let budget = Budget { steps: 300_000, proof_memory: 4 << 20, ..Budget::PROOF };
    let (built, language) = (Rc::clone(&harness.built), Language::Of(automaton.clone()));
    match attempt_by(vec![method], &mut harness, &built, &language, budget).proof {
        Proof::Proved { max_visits, .. } => Some((ProofSummary::Proved { max_visits }, None)),
        Proof::Refuted { word, failure, .. } => {
            Some((ProofSummary::Refuted { word }, Some(failure.property)))
        }
        _ => None,
    }
}

#[test]
fn both_methods_agree_with_each_other_and_with_brute_force() {
    let machines = 3_000;
    let short_words =
        all_words(2, LONGEST as u32).sorted_by_key(|word| (word.len(), word.clone())).collect_vec();
    // By the method, and then by whether it proved: what both decided, and crossing sequences alone.
    let mut counts = [[0; 2]; 2];
    for number in 0..machines {
        let family = [random, random, random, random, random, sweeping, folded][number % 7];
        let (table, automaton) = family(&mut SeededChoices::new(0, number as u64), number % 2 == 0);
        let candidate = CandidateAnswer::from(table.clone());
        let subject = AnySubject::from(&candidate as &dyn Construction);
        let mut harness = MachineChecker::new(&subject, &automaton.clone().into()).unwrap();
        let (mut most_visits, mut failing, mut given_up) = (0, Vec::new(), Vec::new());
        for word in &short_words {
            let checked = harness.run(word, 4_000);
            most_visits = most_visits.max(checked.run.unwrap().max_visits);
            given_up.extend(checked.run.unwrap().accepted().is_none().then_some(word));
            failing.extend(checked.failures.iter().map(|failure| (word, failure.property)));
        }

        let [by_frames, by_crossing] = [ProofMethod::Frames, ProofMethod::CrossingSequences]
            .map(|method| answer(method, &subject, &automaton));
        let context = format!("{by_frames:?}, {by_crossing:?}, {failing:?}\n{}", table.to_json());
        for (answer, property) in by_frames.iter().chain(&by_crossing) {
            let first = failing.iter().find(|(_, own)| Some(*own) == *property);
            match answer {
                ProofSummary::Proved { max_visits } => {
                    assert!(failing.is_empty() && most_visits <= *max_visits, "{context}");
                }
                ProofSummary::Refuted { word } if word.len() > LONGEST => {
                    assert!(first.is_none(), "{context}")
                }
                ProofSummary::Refuted { word } => {
                    // The prover's longer run may decide a word that brute force gave up.
                    let is_earlier =
                        first.is_none_or(|first| (word.len(), word) < (first.0.len(), first.0));
                    let is_first = first.is_some_and(|first| first.0 == word);
                    assert!(is_first || is_earlier && given_up.contains(&word), "{context}");
                }
            }
        }
        // Frames look at the visits last, so they may find another property to fail.
        if let (Some(one), Some(other)) = (&by_frames, &by_crossing) {
            assert!(
                one == other || one.1.is_some() && other.1 == Some(Property::VisitBound),
                "{context}"
            );
        }
        if let Some((_, property)) = by_crossing {
            counts[usize::from(by_frames.is_none())][usize::from(property.is_none())] += 1;
        }
    }
    println!(
        "[refuted, proved] by both: {:?}, by crossing sequences alone: {:?}",
        counts[0], counts[1]
    );
    assert!(
        counts[0].iter().all(|&count| count > machines / 6)
            && counts[1].iter().all(|&count| count > machines / 15)
    );
}

/// Only a word that starts with `b` overwrites a blank, and its run never gets to the right of the word.
#[test]
fn both_methods_count_the_blanks_of_a_run_that_ends_left_of_its_word() {
    // The busiest word is run as a check of each proof, so here that is `aa`, which keeps to the claim.
    let on_a = [["0", "a", "1", "x", "R"], ["1", "a", "3", "x", "L"], ["3", "x", "3", "y", "R"]];
    let on_b = [["0", "b", "2", "x", "L"], ["2", "_", "1", "x", "L"]];
    let rows = on_a.into_iter().chain(on_b).map(row).collect();
    let finals = ["0", "1", "2", "3"].map(String::from);
    let machine = table(false, &finals, &rows, &json!({"blank_cells": 0}));
    let candidate = CandidateAnswer::from(machine);
    let subject = AnySubject::from(&candidate as &dyn Construction);
    let everything = one_way(1, 2, &[0], &[(0, 0, 0), (0, 1, 0)]);
    for method in [ProofMethod::Frames, ProofMethod::CrossingSequences] {
        let refuted = (ProofSummary::Refuted { word: vec![1] }, Some(Property::BlankCells));
        assert_eq!(answer(method, &subject, &everything), Some(refuted), "{method:?}");
    }
}
