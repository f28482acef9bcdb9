//! Theorem 5, one letter at a time.
//!
//! The invariant: on a new letter, one track of the n cells left of the head holds γ, and the state
//! says whether γ has a final state. From any γ on either track, the machine must leave the new γ on
//! the other track, one cell further on, with the right flag and within one letter's share of the
//! visits. At the end of the word it must halt, with that flag as its verdict.

use super::compare::{bits_of, same, same_tables, same_verdict, set_of};
use crate::cases::generate::dense;
use crate::cases::generate::exhaustive::AutomatonSpace;
use crate::check::Enumeration;
use crate::model::induction::{Bench, Paused, ProofStep, Snapshot, Start, StepError, Value};
use crate::model::{Automaton, Choices, Kind, Letter, Machine, Symbol, enumerate_choices};
use crate::oracle;
use crate::paper::theorem5_powerset::Powerset;

/// The cells left of γ, which must stay as they are.
const MARGIN: usize = 2;

pub(super) struct PowersetProofStep;

fn first_gamma(automaton: &Automaton) -> Vec<bool> {
    (0..automaton.n()).map(|state| state == automaton.initial()).collect()
}

impl ProofStep for PowersetProofStep {
    fn name(&self) -> &str {
        "powerset-step"
    }

    fn kind(&self) -> Kind {
        Kind::OneWay
    }

    fn most_states(&self) -> usize {
        65
    }

    fn turns(&self, _: &Automaton) -> usize {
        16
    }

    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        let length = if turn == 1 || turn == 2 { 0 } else { 2 };
        let start = Start::on(choices.word(automaton.letters(), length));
        match turn {
            2 | 3 => start,
            _ => start
                .with("γ", Value::states(dense::set(choices, automaton.n())))
                .with("track", choices.below(2)),
        }
    }

    fn along(&self, automaton: &Automaton, word: &[Letter], letters: usize) -> Option<Start> {
        let start = Start::on(word[letters..].iter().take(2).copied().collect());
        let next = |gamma: Vec<bool>, &letter| oracle::gamma_after(automaton, &gamma, letter);
        let gamma = word[..letters].iter().fold(first_gamma(automaton), next);
        Some(if letters == 0 {
            start
        } else {
            start.with("γ", set_of(&gamma)).with("track", letters % 2)
        })
    }

    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        Some(Box::new(enumerate_choices(|choices| {
            let length = choices.below(2);
            let start = Start::on(choices.word(automaton.letters(), length));
            if choices.one_in(2) {
                return start;
            }
            let gamma = (0..automaton.n()).filter(|_| choices.one_in(2));
            start.with("γ", Value::states(gamma)).with("track", choices.below(2))
        })))
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let (n, machine) = (automaton.n(), Powerset::new(automaton));
        let accepts = |gamma: &[bool]| automaton.finals().any(|state| gamma[state]);
        let is_checkpoint = |state, _| Powerset::is_between_letters(state);
        let margin = if start.is_base() { Symbol::Blank } else { Symbol::Work([true; 2]) };
        // The configuration with `gamma` on `track`, after `read` of the start's letters.
        let laid = |gamma: &[bool], track: usize, read: usize, accepting: bool| {
            let mut tape = vec![margin; MARGIN];
            tape.extend(
                vec![false; read]
                    .iter()
                    .chain(gamma)
                    .map(|&bit| Powerset::cell_between_letters(track, bit)),
            );
            tape.extend(
                start.word[read..]
                    .iter()
                    .map(|&letter| Symbol::Input(letter))
                    .chain([Symbol::Blank]),
            );
            Snapshot::<Powerset> {
                state: Powerset::between_letters(track, accepting),
                tape,
                head: MARGIN + n + read,
            }
        };
        let (gamma, track) = match start.is_base() {
            true => (first_gamma(automaton), 0),
            false => (bits_of(start.list("γ")?, n)?, usize::from(start.flag("track")?)),
        };
        let mut now = laid(&gamma, track, 0, accepts(&gamma));
        if start.is_base() {
            now.state = machine.initial();
            now.tape[..now.head].fill(Symbol::Blank);
        }
        let Some(&letter) = start.word.first() else {
            bench.hold_visits_to(0);
            bench.run(&machine, &mut now, |_, _| false)?;
            return same_verdict(machine.is_final(now.state), accepts(&gamma));
        };
        if start.is_base() {
            // One sweep each way writes the first γ. Its flag is never read, since a letter follows.
            bench.hold_visits_to(2);
            bench.run(&machine, &mut now, is_checkpoint)?;
            same(&machine, &now, &laid(&gamma, 0, 0, false), automaton.alphabet())?;
        }
        bench.hold_each_cell_to([vec![0; MARGIN], machine.visits_for_a_letter()].concat());
        let (new, track) = (oracle::gamma_after(automaton, &gamma, letter), 1 - track);
        if bench.run(&machine, &mut now, is_checkpoint)? == Paused::AtCheckpoint {
            let bit =
                |symbol: &Symbol<[bool; 2]>| matches!(symbol, Symbol::Work(cell) if cell[track]);
            same_tables(automaton, now.tape[MARGIN + 1..].iter().map(bit), &new)?;
        }
        same(&machine, &now, &laid(&new, track, 1, accepts(&new)), automaton.alphabet())
    }
}

/// Every set of moves on one letter, with every set of final states and every initial state.
pub(super) fn enumerate(n: usize) -> Option<Enumeration<Automaton>> {
    let space = AutomatonSpace::of_automata(Kind::OneWay, n, 1)?;
    Some(Enumeration::new(space.len().checked_mul(n as u64)?, move |number| {
        let mut draft = space.nth(number / n as u64).draft();
        draft.set_initial((number % n as u64) as usize);
        draft.finish()
    }))
}
