//! Lemma 2's fold and Theorem 2's crease, one row at a time.
//!
//! The invariant: the folded configuration stands for an unfolded one. From any tape, and for any row
//! of the machine inside, it must still do so after that row. Neither wrapper can look into the
//! symbols or the states of that machine, so each cell gets a symbol of its own, and a machine with
//! one row stands for all. Only the automaton's n and its letters matter here.

use std::ops::Range;

use super::compare::{compare_configurations, compare_verdicts};
use crate::check::Enumeration;
use crate::model::induction::{Bench, ProofStep, Snapshot, Start, StepError, Value};
use crate::model::{
    Automaton, Choices, Direction, Draft, Kind, Machine, Step, Symbol, enumerate_choices,
};
use crate::paper::lemma2_fold::{Fold, FoldStyle};
use crate::paper::theorem2_long::Crease;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum OneRowState {
    BeforeTheRow,
    AfterTheRow,
    ShownTheWrongSymbol,
}

#[derive(Clone, Copy)]
struct OneRowMachine {
    read: Symbol<usize>,
    /// `None` halts, with this verdict.
    step: Option<Step<OneRowState, usize>>,
    accepts: bool,
}

impl Machine for OneRowMachine {
    type State = OneRowState;
    type Work = usize;

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> OneRowState {
        OneRowState::BeforeTheRow
    }

    fn is_final(&self, _: OneRowState) -> bool {
        self.accepts
    }

    fn step(&self, stage: OneRowState, scanned: Symbol<usize>) -> Option<Step<OneRowState, usize>> {
        match stage {
            OneRowState::BeforeTheRow if scanned == self.read => self.step,
            OneRowState::BeforeTheRow => {
                Some(Step::left(scanned, OneRowState::ShownTheWrongSymbol))
            }
            _ => None,
        }
    }
}

/// What the row does. The start holds its number.
const ROWS: usize = 5;
const REJECTS: usize = 0;
const ACCEPTS: usize = 1;
const KEEPS_THE_SYMBOL: usize = 2;
const WRITES_A_LETTER: usize = 4;

/// A start with this many cells written left of a word of `m` letters, and that many right of it.
fn with_a_row(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    m: usize,
    [left, right]: [usize; 2],
) -> Start {
    let rewritten: Value = (0..m).filter(|_| choices.one_in(2)).map(Value::Number).collect();
    Start::on((0..automaton.letters()).cycle().take(m).collect())
        .with("written on the left", left)
        .with("written on the right", right)
        .with("rewritten", rewritten)
        .with("head", choices.below(left + m + right + 2))
        .with("row", choices.below(ROWS))
        .with("moves left", choices.below(2))
}

/// The unfolded machine before its row and after it, with `room` cells on each side of the input.
struct UnfoldedTransition {
    machine: OneRowMachine,
    before: Snapshot<OneRowMachine>,
    after: Snapshot<OneRowMachine>,
    input: Range<usize>,
}

impl UnfoldedTransition {
    /// `end` is what follows the word. The base has nothing written, and no row.
    fn of(start: &Start, room: usize, end: Symbol<usize>) -> Result<Self, StepError> {
        let input = room..room + start.word.len();
        let letters = start.word.iter().map(|&letter| Symbol::Input(letter));
        let mut tape: Vec<_> =
            vec![Symbol::Blank; room].into_iter().chain(letters).chain([end]).collect();
        tape.resize(input.end + room + 1, Symbol::Blank);
        let (mut head, mut machine) =
            (room, OneRowMachine { read: tape[room], step: None, accepts: false });
        if !start.is_base() {
            let (left, right) =
                (start.number("written on the left")?, start.number("written on the right")?);
            let place = start.number("head")?;
            StepError::allows(left.max(right) <= room && place <= left + input.len() + right + 1)?;
            head = (room + place).checked_sub(left + 1).ok_or(StepError::NotAllowed)?;
            for index in start.list("rewritten")? {
                let index = Some(room + index.number()?)
                    .filter(|index| input.contains(index))
                    .ok_or(StepError::NotAllowed)?;
                tape[index] = Symbol::Work(index);
            }
            (room - left..room)
                .chain(input.end..input.end + right)
                .for_each(|index| tape[index] = Symbol::Work(index));
            machine = OneRowMachine::of(start, tape[head])?;
        }
        let mut after = Snapshot { state: OneRowState::BeforeTheRow, tape: tape.clone(), head };
        if let Some(Step { next, write, direction }) = machine.step {
            StepError::allows(head > 0 || direction == Direction::Right)?;
            (after.tape[head], after.state, after.head) = (write, next, direction.moved(head));
        }
        Ok(UnfoldedTransition {
            machine,
            before: Snapshot { state: OneRowState::BeforeTheRow, tape, head },
            after,
            input,
        })
    }
}

impl OneRowMachine {
    fn of(start: &Start, read: Symbol<usize>) -> Result<Self, StepError> {
        let (row, is_on_the_marker) = (start.number("row")?, read == Symbol::RightMarker);
        let write = match row {
            _ if is_on_the_marker => read,
            KEEPS_THE_SYMBOL if read != Symbol::Blank => read,
            WRITES_A_LETTER => Symbol::Input(0),
            _ => Symbol::Work(usize::MAX),
        };
        let direction = if start.flag("moves left")? || is_on_the_marker {
            Direction::Left
        } else {
            Direction::Right
        };
        let step = (row != REJECTS && row != ACCEPTS).then_some(Step {
            next: OneRowState::AfterTheRow,
            write,
            direction,
        });
        Ok(OneRowMachine { read, step, accepts: row != REJECTS })
    }
}

/// Runs `machine` from `now`, which stands for a machine that halts where it is.
fn halts<M: Machine>(
    machine: &M,
    mut now: Snapshot<M>,
    accepts: bool,
    bench: &mut Bench,
) -> Result<(), StepError> {
    bench.run(machine, &mut now, |_, _| false)?;
    compare_verdicts(machine.is_final(now.state), accepts)
}

pub(super) struct FoldProofStep;

impl FoldProofStep {
    fn any(automaton: &Automaton, choices: &mut dyn Choices) -> Start {
        let (m, left_only) = (choices.below(automaton.n().min(64) + 2), choices.below(2));
        let left = choices.between(0, m);
        let right = if left_only == 1 { 0 } else { choices.between(0, m - left) };
        with_a_row(choices, automaton, m, [left, right]).with("left only", left_only)
    }
}

impl ProofStep for FoldProofStep {
    fn name(&self) -> &str {
        "fold-step"
    }

    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        if turn < 2 {
            Start::on(choices.word(automaton.letters(), turn))
        } else {
            FoldProofStep::any(automaton, choices)
        }
    }

    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        let bases = (0..automaton.n() + 2).map(|m| Start::on(vec![0; m]));
        Some(Box::new(
            bases.chain(enumerate_choices(|choices| FoldProofStep::any(automaton, choices))),
        ))
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let (m, is_left_only) = (start.word.len(), start.flag("left only") == Ok(true));
        let (style, end) = if is_left_only {
            (FoldStyle::LeftOnly, Symbol::RightMarker)
        } else {
            (FoldStyle::Tagged, Symbol::Blank)
        };
        let UnfoldedTransition { machine: inner, before, after, input } =
            UnfoldedTransition::of(start, m + 2, end)?;
        let written = |snapshot: &Snapshot<OneRowMachine>, cells: Range<usize>| {
            snapshot.tape[cells].iter().filter(|cell| ![Symbol::Blank, end].contains(cell)).count()
        };
        let folded = |snapshot| {
            (written(snapshot, 0..input.start), written(snapshot, input.end..before.tape.len()))
        };
        let (left, right) = folded(&before);
        StepError::allows(left + right <= m && !(is_left_only && right > 0))?;

        let machine = Fold::new(inner, style);
        let mut now = machine.snapshot_for(&before, input.clone());
        if start.is_base() {
            (now.state, now.head) = (machine.initial(), 0);
        }
        bench.hold_visits_to(1);
        let (left, right) = folded(&after);
        if !start.is_base() && (inner.step.is_none() || left + right > m) {
            // With no room for what the row writes, the fold rejects.
            return halts(&machine, now, inner.accepts && inner.step.is_none(), bench);
        }
        bench.run(&machine, &mut now, |state, scanned| {
            !machine.only_turns_on_marker(state, scanned)
        })?;
        compare_configurations(
            &machine,
            &now,
            &machine.snapshot_for(&after, input),
            automaton.alphabet(),
        )
    }
}

pub(super) struct CreaseProofStep;

/// The distance of Theorem 2's crease, as far as a step can afford to lay it.
fn distance(automaton: &Automaton) -> usize {
    automaton.n().min(128).pow(2)
}

impl CreaseProofStep {
    /// The head never leaves the 2·distance − 1 cells, and only the input's cells take letters.
    fn any(automaton: &Automaton, choices: &mut dyn Choices) -> Start {
        let (m, left) = (choices.between(1, 3), choices.between(0, 2 * distance(automaton) - 2));
        let start = with_a_row(choices, automaton, m, [left, 0]);
        let number = |name| start.number(name).unwrap_or(0);
        let (head, row, moves_left) = (number("head"), number("row"), number("moves left"));
        let is_outermost = head == 0 && left + 2 == 2 * distance(automaton);
        start
            .with("row", if head <= left { row.min(WRITES_A_LETTER - 1) } else { row })
            .with("moves left", if is_outermost { 0 } else { moves_left })
            .with("from far", choices.below(2))
    }
}

impl ProofStep for CreaseProofStep {
    fn name(&self) -> &str {
        "crease-step"
    }

    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    fn most_states(&self) -> usize {
        17
    }

    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        if turn == 0 {
            Start::on(choices.word(automaton.letters(), 2))
        } else {
            CreaseProofStep::any(automaton, choices)
        }
    }

    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        let rows = enumerate_choices(|choices| CreaseProofStep::any(automaton, choices));
        Some(Box::new([Start::on(vec![0])].into_iter().chain(rows)))
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let distance = distance(automaton);
        let UnfoldedTransition { machine: inner, before, after, input } =
            UnfoldedTransition::of(start, 2 * distance - 1, Symbol::Blank)?;
        let has_a_letter_outside =
            after.tape[..input.start].iter().any(|cell| matches!(cell, Symbol::Input(_)));
        StepError::allows(
            !input.is_empty() && !has_a_letter_outside && after.head < after.tape.len(),
        )?;

        let machine = Crease { inner, distance };
        let mut now = machine.snapshot_for(&before, start.flag("from far") == Ok(true));
        if start.is_base() {
            now.state = machine.initial();
            now.tape[..distance].fill(Symbol::Blank);
        }
        // Laying the crease is a walk there and back.
        bench.hold_visits_to(if start.is_base() { 2 } else { 1 });
        if !start.is_base() && inner.step.is_none() {
            return halts(&machine, now, inner.accepts, bench);
        }
        bench.run(&machine, &mut now, |state, _| Crease::<OneRowMachine>::is_running(state))?;
        compare_configurations(
            &machine,
            &now,
            &machine.snapshot_for(&after, before.head + 1 < distance),
            automaton.alphabet(),
        )
    }
}

/// One automaton stands for all of its size.
pub(super) fn enumerate(n: usize) -> Option<Enumeration<Automaton>> {
    (n <= 8).then(|| Enumeration::new(1, move |_| Draft::new(true, n, 2).finish()))
}
