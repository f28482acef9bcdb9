//! Checks the simulation in the proof of Lemma 2, one transition at a time.
//!
//! [`Fold`] wraps an *inner* machine, and folds the blanks that it uses on both sides of the word
//! onto a second track of the word's m cells. Here the inner machine is a [`OneRowMachine`], which
//! has a single transition, or *row*. If it has no row, it halts at once. The automaton of a case
//! gives only n and the alphabet.
//!
//! **The invariant.** The folded configuration stands for the inner machine's unfolded one, in the
//! layout of [`Fold::snapshot_for`]: the k-th blank on each side of the word lies on the second
//! track, k cells in from that side's end-marker. At most m blanks have been overwritten.
//!
//! **Where a run starts.** It starts in the folded form of any such configuration, with any row.
//! The *base* of the induction starts instead in the fold's initial state on ⊢, and has no row.
//!
//! **Where it stops.** It stops when the fold is about to simulate the next transition. That is
//! after the row, and after any turn on an end-marker that takes the head to the other track.
//!
//! **What it is compared with.** The result must be the folded form of the inner machine's
//! configuration after the row, and no cell may get more than one visit. If the inner machine
//! halts, the fold must halt with the same verdict. If the row makes the overwritten blanks more
//! than m, the fold must reject. Either way, the markers must still be there.

use super::compare::{compare_configurations, compare_verdicts};
use super::one_row::{OneRowMachine, RowStartValues, UnfoldedTransition};
use crate::model::induction::{Bench, ProofStep, Snapshot, Start, StepError};
use crate::model::{Automaton, Choices, Kind, Machine, Symbol, enumerate_choices};
use crate::paper::lemma2_fold::{Fold, FoldStyle};

/// The name of a start's flag, which is 1 for Theorem 2's style of fold. There the inner machine
/// sees ⊣ after the word, and uses blanks only on the left. If the flag is 0 or missing, it uses
/// blanks on both sides. Stored counterexamples have this text, so it must not change.
const LEFT_ONLY: &str = "left only";

/// A drawn word has up to n + 1 letters, but n is first capped at this number.
const MAX_N_FOR_WORD_LENGTH: usize = 64;

/// The subject `fold-step`.
pub(super) struct FoldProofStep;

impl ProofStep for FoldProofStep {
    fn name(&self) -> &str {
        "fold-step"
    }

    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    /// Draws a start for this automaton, which has had `turn` starts before. The first two are the
    /// base, on no letter and on one letter, and each later one has a row.
    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        if turn < 2 {
            let length = turn;
            Start::on(choices.word(automaton.letters(), length))
        } else {
            draw_start_with_row(automaton, choices)
        }
    }

    /// Lists the base for each length up to n + 1, and then every start with a row.
    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        let bases = (0..=automaton.n() + 1).map(|length| Start::on(vec![0; length]));
        let with_rows = enumerate_choices(|choices| draw_start_with_row(automaton, choices));
        Some(Box::new(bases.chain(with_rows)))
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let m = start.word.len();
        let is_left_only = start.flag(LEFT_ONLY) == Ok(true);
        // `Tagged` is the corrected Lemma 2, in which the blanks of both sides share the second
        // track, but neither side reads the other's symbols.
        let style = if is_left_only { FoldStyle::LeftOnly } else { FoldStyle::Tagged };
        let symbol_after_word = if is_left_only { Symbol::RightMarker } else { Symbol::Blank };

        // `padding` is how many blanks are added at each end of the unfolded tape. Each side needs
        // room for m written cells, the head's cell beyond those, and one move more.
        let padding = m + 2;
        let UnfoldedTransition { machine: inner, before, after, word_cells } =
            UnfoldedTransition::from_start(start, padding, symbol_after_word)?;
        let left_before = count_written(&before.tape[..word_cells.start]);
        let right_before = count_written(&before.tape[word_cells.end..]);
        // A start that does not meet these two conditions is skipped.
        StepError::allows(left_before + right_before <= m)?;
        StepError::allows(!is_left_only || right_before == 0)?;

        let fold = Fold::new(inner, style);
        let mut now = fold.snapshot_for(&before, word_cells.clone());
        if start.is_base() {
            now.state = fold.initial();
            now.head = 0;
        }
        // From here on, a second visit to any cell fails the check.
        bench.hold_visits_to(1);

        if !start.is_base() {
            if inner.row.is_none() {
                return check_halts(&fold, now, inner.accepts, bench);
            }
            let left_after = count_written(&after.tape[..word_cells.start]);
            let right_after = count_written(&after.tape[word_cells.end..]);
            if left_after + right_after > m {
                // The second track has no room for what the row writes.
                let should_accept = false;
                return check_halts(&fold, now, should_accept, bench);
            }
        }

        run_to_next_transition(&fold, &mut now, bench)?;
        let expected = fold.snapshot_for(&after, word_cells);
        compare_configurations(&fold, &now, &expected, automaton.alphabet())
    }
}

/// Draws a start that keeps the invariant: it has no more written blanks than letters.
fn draw_start_with_row(automaton: &Automaton, choices: &mut dyn Choices) -> Start {
    let m = choices.between(0, automaton.n().min(MAX_N_FOR_WORD_LENGTH) + 1);
    let left_only_flag = choices.below(2);
    let is_left_only = left_only_flag == 1;
    let written_left = choices.between(0, m);
    let written_right = if is_left_only { 0 } else { choices.between(0, m - written_left) };
    let values = RowStartValues::draw(choices, automaton, m, written_left, written_right);
    values.into_start().with(LEFT_ONLY, left_only_flag)
}

/// Checks that `fold` halts from `now` with the verdict `should_accept`, and that on the way it
/// writes no blank and leaves the markers where they are.
fn check_halts(
    fold: &Fold<OneRowMachine>,
    mut now: Snapshot<Fold<OneRowMachine>>,
    should_accept: bool,
    bench: &mut Bench,
) -> Result<(), StepError> {
    bench.run(fold, &mut now, |_state, _scanned| false)?;
    compare_verdicts(fold.is_final(now.state), should_accept)?;
    match &now.tape[..] {
        [Symbol::LeftMarker, word @ .., Symbol::RightMarker]
            if word.iter().all(|cell| matches!(cell, Symbol::Input(_) | Symbol::Work(_))) =>
        {
            Ok(())
        }
        _ => Err(StepError::broken(
            "the markers at the ends, and no blank",
            "it halts on another tape",
        )),
    }
}

/// How many of these `cells`, which lie beside the word on the unfolded tape, have been written.
fn count_written(cells: &[Symbol<usize>]) -> usize {
    cells.iter().filter(|cell| !matches!(cell, Symbol::Blank | Symbol::RightMarker)).count()
}

/// Runs `fold` from `now` for at least one step, and on through any steps that only turn the head
/// round on an end-marker.
fn run_to_next_transition(
    fold: &Fold<OneRowMachine>,
    now: &mut Snapshot<Fold<OneRowMachine>>,
    bench: &mut Bench,
) -> Result<(), StepError> {
    let stops_at = |state, scanned| !fold.only_turns_on_marker(state, scanned);
    bench.run(fold, now, stops_at)?;
    Ok(())
}
