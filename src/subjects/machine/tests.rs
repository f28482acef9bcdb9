//! Holds the facts about drawn machines, and their languages, to the plain simulator.
//!
//! The simulator knows nothing of endless runs. The machines here are tiny, so a run that has not
//! halted after some thousands of steps is taken for an endless one.

use itertools::Itertools;

use super::{Halting, MachineFacts};
use crate::cases::generate::{lemmas, weight_reducing};
use crate::check::prover::Prover;
use crate::check::{MachineSurvey, MostUsed};
use crate::export::minimal_dfa;
use crate::format::Limits;
use crate::model::{Choices, Claims, Execution, Run, SeededChoices, Symbol, Table, Word};
use crate::oracle;
use crate::subjects::own_claims;
use crate::support::all_words;

const MACHINES: u64 = 1_500;
const LONGEST_WORD: u32 = 5;
const STEPS_OF_AN_ENDLESS_RUN: u64 = 2_000;

/// A machine over at most two letters. One in four need not reduce weight.
fn numbered_machine(number: u64) -> Table {
    let seed = 1;
    let choices: &mut dyn Choices = &mut SeededChoices::new(seed, number);
    let n = choices.between(1, 5);
    if !choices.one_in(4) {
        let letters = choices.between(1, 2);
        return weight_reducing::machine(choices, n, letters);
    }
    let may_have_end_markers = true;
    let mut parts = lemmas::busy_machine(choices, n, may_have_end_markers).parts().clone();
    parts.claims = Claims::default();
    Table::new(parts)
}

fn plain_run(machine: &Table, word: &Word, steps: u64) -> Run {
    Execution::new(machine, word).finish(word.len(), steps)
}

/// Asserts that no run on `words` uses more than `most`, and that the run on its word uses just
/// that. An amount with no bound must keep rising as that run goes on.
fn assert_is_the_most(machine: &Table, words: &[Word], most: &MostUsed, used: fn(&Run) -> u64) {
    let used_on = |word, steps| used(&plain_run(machine, word, steps));
    let on_its_word = used_on(&most.word, STEPS_OF_AN_ENDLESS_RUN);
    let Some(amount) = most.amount else {
        assert!(
            used_on(&most.word, 2 * STEPS_OF_AN_ENDLESS_RUN) > on_its_word,
            "{}",
            machine.to_json()
        );
        return;
    };
    assert_eq!(on_its_word, amount, "{}", machine.to_json());
    for word in words {
        assert!(used_on(word, STEPS_OF_AN_ENDLESS_RUN) <= amount, "{}", machine.to_json());
    }
}

/// Asserts that `halting` fits the runs on `words`, which are sorted by length.
fn assert_halting(machine: &Table, words: &[Word], halting: &Halting) {
    let halts_on = |word| plain_run(machine, word, STEPS_OF_AN_ENDLESS_RUN).halted();
    let first_endless = words.iter().find(|word| !halts_on(word));
    match halting {
        Halting::OnEveryWord => assert_eq!(first_endless, None, "{}", machine.to_json()),
        Halting::NotOn { word, is_shortest } => {
            assert!(!halts_on(word), "{}", machine.to_json());
            let has_a_shorter_one = first_endless.is_some_and(|first| first.len() < word.len());
            assert!(!(*is_shortest && has_a_shorter_one), "{}", machine.to_json());
        }
        Halting::Undecided => assert!(!machine.reduces_weight(), "{}", machine.to_json()),
    }
}

/// Asserts that each row lowers `order`, or that each link of its cycle is some row's rewrite.
fn assert_weight_order(machine: &Table, order: &Result<Vec<Symbol<u32>>, Vec<Symbol<u32>>>) {
    let rows = machine.rows().iter().filter(|row| !row.read.is_marker());
    let rewrites = rows.map(|row| (row.read, row.step.write)).collect_vec();
    match order {
        Ok(order) => {
            let rank = |symbol| order.iter().position(|&other| other == symbol).unwrap();
            assert!(rewrites.iter().all(|&(read, written)| rank(read) < rank(written)));
        }
        Err(cycle) => {
            assert!(cycle.len() > 1 && cycle.first() == cycle.last());
            assert!(cycle.iter().copied().tuple_windows().all(|link| rewrites.contains(&link)));
        }
    }
}

fn assert_dfa(machine: &Table, words: &[Word]) {
    let Ok(dfa) = minimal_dfa(&machine.clone().into(), &Limits::DEFAULT) else {
        panic!("no DFA for {}", machine.to_json());
    };
    assert!(dfa.nondeterministic_transition().is_none() && oracle::redundancy(&dfa).is_none());
    for word in words {
        let accepted = plain_run(machine, word, STEPS_OF_AN_ENDLESS_RUN).accepted() == Some(true);
        assert_eq!(oracle::accepts(&dfa, word), accepted, "{word:?} on {}", machine.to_json());
    }
}

/// How many of the machines were of each sort.
#[derive(Debug, Default)]
struct SortCounts {
    halting: u64,
    drifting: u64,
    cycling: u64,
    without_a_survey: u64,
}

#[test]
fn the_facts_and_the_dfa_are_those_of_a_plain_simulator() {
    let prover = Prover { max_steps: 20_000_000, max_memory: 256 << 20, max_time: None };
    let mut counts = SortCounts::default();
    for number in 0..MACHINES {
        let machine = numbered_machine(number);
        let letters = machine.alphabet().len();
        let words = all_words(letters, LONGEST_WORD).sorted_by_key(Word::len).collect_vec();

        let facts = MachineFacts::of(&machine, own_claims(), prover).unwrap();
        assert_weight_order(&machine, &facts.weight_order);
        assert_halting(&machine, &words, &facts.halting);
        let Ok(MachineSurvey { visits, blanks, endless_word, .. }) = &facts.survey else {
            // Every question about a weight-reducing machine can be decided.
            assert!(!machine.reduces_weight(), "{:?} for {}", facts.survey, machine.to_json());
            counts.without_a_survey += 1;
            continue;
        };
        assert_is_the_most(&machine, &words, visits, |run| run.max_visits);
        assert_is_the_most(&machine, &words, blanks, |run| run.blank_cells);
        assert_dfa(&machine, &words);

        counts.halting += u64::from(endless_word.is_none());
        counts.drifting += u64::from(blanks.amount.is_none());
        counts.cycling += u64::from(visits.amount.is_none());
    }

    println!("{counts:?}");
    let rarest = counts.halting.min(counts.drifting).min(counts.cycling);
    assert!(rarest > MACHINES / 20 && counts.without_a_survey < MACHINES / 10);
}
