//! Theorem 1, one letter at a time.
//!
//! The invariant: on a new letter, the window just left of the head holds γ and τ of the letters so
//! far. From any γ and τ, the machine must move the window on and leave the new tables in it, change
//! no other cell, and keep to one letter's share of the visits. At the end of the word it must
//! accept just if the new γ has a final state. The base starts from blanks, with the tables of ⊢.

use std::marker::PhantomData;

use itertools::{Itertools, iproduct};

use super::compare::{bits_of, same, same_tables, same_verdict, set_of};
use crate::cases::generate::exhaustive::AutomatonSpace;
use crate::cases::generate::{Density, dense};
use crate::check::Enumeration;
use crate::model::induction::{Bench, Paused, ProofStep, Snapshot, Start, StepError, Value};
use crate::model::{Automaton, Choices, Direction, Kind, Letter, Machine, Scanned, Symbol, Word};
use crate::oracle;
use crate::paper::lemma3_update::TableUpdater;
use crate::paper::theorem1_window::{WindowMachine, WindowState, visits_for_a_letter};
use crate::paper::{N, Poly};

/// Set where the end of the word is ⊣, as in Theorem 2, and not a blank.
const MARKER: &str = "⊣ in view";
/// The cells left of the window, which must stay as they are.
const MARGIN: usize = 2;

pub(super) struct WindowProofStep<U> {
    name: &'static str,
    share: Poly,
    update: PhantomData<fn() -> U>,
}

impl<U: TableUpdater> WindowProofStep<U> {
    pub fn new(name: &'static str) -> Self {
        WindowProofStep { name, share: visits_for_a_letter::<U>(N), update: PhantomData }
    }
}

fn from_tables(tables: &[bool], n: usize, word: Word) -> Start {
    let pair = |index: usize| Value::states([index / n, index % n]);
    let tau: Value = tables[n..].iter().positions(|&bit| bit).map(pair).collect();
    Start::on(word).with("γ", set_of(&tables[..n])).with("τ", tau)
}

fn moves_on_the_first_letter(automaton: &Automaton) -> usize {
    (0..automaton.n()).map(|state| automaton.moves(state, Scanned::Letter(0)).len()).sum()
}

fn tables_of(start: &Start, n: usize) -> Result<Vec<bool>, StepError> {
    let mut tables = bits_of(start.list("γ")?, n + n * n)?;
    for pair in start.list("τ")? {
        let [p, q] = pair.list()? else { return Err(StepError::NotAllowed) };
        tables[n + p.state()? * n + q.state()?] = true;
    }
    Ok(tables)
}

impl<U: TableUpdater> ProofStep for WindowProofStep<U> {
    fn name(&self) -> &str {
        self.name
    }

    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    fn most_states(&self) -> usize {
        17
    }

    /// The first letter, the end, the base, and two more letters. Large and dense, it affords only two.
    fn turns(&self, automaton: &Automaton) -> usize {
        if automaton.n() > 8 && moves_on_the_first_letter(automaton) > automaton.n().pow(2) / 2 {
            2
        } else {
            5
        }
    }

    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        let (n, letters) = (automaton.n(), automaton.letters());
        let word = match turn % 5 {
            0 => vec![0; letters.min(1)],
            1 => Word::new(),
            2 if choices.one_in(4) => return Start::on(Word::new()),
            2 => return Start::on(choices.word(letters, 2)),
            _ => choices.word(letters, 2),
        };
        // Dense moves on the first letter get dense tables to match.
        let tau = match turn == 0 && 2 * moves_on_the_first_letter(automaton) > 3 * n * n {
            true => Density::Full.relation(choices, n),
            false => dense::relation(choices, n),
        };
        let tau: Value =
            tau.into_iter().sorted().dedup().map(|(p, q)| Value::states([p, q])).collect();
        let start = Start::on(word).with("γ", Value::states(dense::set(choices, n))).with("τ", tau);
        if start.word.is_empty() { start.with(MARKER, choices.below(2)) } else { start }
    }

    fn along(&self, automaton: &Automaton, word: &[Letter], letters: usize) -> Option<Start> {
        let next = word[letters..].iter().take(2).copied().collect();
        Some(match letters {
            0 => Start::on(next),
            _ => from_tables(
                &oracle::tables_of_prefix(automaton, &word[..letters]),
                automaton.n(),
                next,
            ),
        })
    }

    /// The base, and all tables, before each letter and before the end.
    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        let n = automaton.n();
        let words = (0..automaton.letters()).map(|letter| vec![letter]).chain([Word::new()]);
        let start = move |(word, number): (Word, usize)| {
            from_tables(&(0..n + n * n).map(|bit| number >> bit & 1 == 1).collect_vec(), n, word)
        };
        let steps = iproduct!(words.clone(), 0..1_usize << (n + n * n)).map(start);
        Some(Box::new(words.map(Start::on).chain(steps)))
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let (n, machine, sigma) =
            (automaton.n(), WindowMachine::<U>::new(automaton), Scanned::at(&start.word, 1));
        let cell = |bit: bool| Symbol::Work(U::cell_between_updates(bit));
        let (state, old, mut tape) = if start.is_base() {
            (
                machine.initial(),
                oracle::tables_of_prefix(automaton, &[]),
                vec![Symbol::Blank; MARGIN + n + n * n],
            )
        } else {
            let old = tables_of(start, n)?;
            let tape = [true; MARGIN].iter().chain(&old).map(|&bit| cell(bit)).collect();
            (WindowMachine::<U>::BETWEEN_LETTERS, old, tape)
        };
        let head = tape.len();
        tape.extend(start.word.iter().map(|&letter| Symbol::Input(letter)));
        tape.push(if start.flag(MARKER) == Ok(true) { Symbol::RightMarker } else { Symbol::Blank });

        let (new, is_the_end) =
            (oracle::tables_after(automaton, &old, sigma), sigma == Scanned::RightMarker);
        let mut promised = Snapshot {
            state: WindowMachine::<U>::BETWEEN_LETTERS,
            tape: tape.clone(),
            head: head + 1,
        };
        // A letter moves the window on, and the cell that it leaves is emptied. So is the blank at the end.
        let (first, emptied) = if is_the_end { (MARGIN, head) } else { (MARGIN + 1, MARGIN) };
        let is_written = if is_the_end { tape[head] == Symbol::Blank } else { !start.is_base() };
        if is_written {
            promised.tape[emptied] = cell(false);
        }
        promised.tape.splice(first..first + new.len(), new.iter().map(|&bit| cell(bit)));

        // At the end, one more sweep looks for a final state.
        bench.hold_visits_to(self.share.at(n, 0).saturating_add(is_the_end.into()));
        let mut now = Snapshot { state, tape, head };
        let is_checkpoint = |state| matches!(state, WindowState::Read { .. });
        // The lean update takes far more steps than it has states.
        let paused = match bench.has_many_starts || (U::STATED.states < Some(3) && n > 5) {
            true => bench.run_remembering(
                || WindowMachine::<U>::new(automaton),
                &mut now,
                is_checkpoint,
            )?,
            false => bench.run(&machine, &mut now, |state, _| is_checkpoint(state))?,
        };
        let bit = |symbol: &Symbol<U::Cell>| matches!(*symbol, Symbol::Work(cell) if U::bit(cell));
        same_tables(automaton, now.tape[first..].iter().map(bit), &new)?;
        if is_the_end && paused == Paused::Halted {
            same_verdict(machine.is_final(now.state), automaton.finals().any(|state| new[state]))?;
            (promised.state, promised.head) = (now.state, now.head);
        }
        same(&machine, &now, &promised, automaton.alphabet())
    }
}

/// Three lists go by side by side: every set of moves on one letter, every set of final states with
/// every set of moves on ⊣, and every initial state with every set of moves on ⊢. The second is the
/// longest, so the last automata need no letter.
pub(super) fn enumerate(n: usize) -> Option<Enumeration<Automaton>> {
    let (on_the_letter, at_the_end) =
        (AutomatonSpace::of_moves(n)?, AutomatonSpace::of_right_marker_moves(n)?);
    Some(Enumeration::new(at_the_end.len(), move |number| {
        let mut draft = at_the_end.nth(number).draft();
        if number < on_the_letter.len() {
            let moves = on_the_letter.nth(number).draft();
            draft.alphabet = moves.alphabet;
            draft.transitions.extend(moves.transitions);
        }
        // This prime shares no factor with the number of bases, so each comes, and apart from the moves.
        let base = number * 1_000_003 % ((n as u64) << (n * n));
        draft.set_initial((base >> (n * n)) as usize);
        for index in (0..n * n).filter(|index| base >> index & 1 == 1) {
            draft.add(index / n, Scanned::LeftMarker, Direction::Right, index % n);
        }
        draft.finish()
    }))
}
