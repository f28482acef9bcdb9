//! Proves the machines that wrap another: the fold, the crease, the choice by length and the
//! counters.
//!
//! A wrapper is generic in the machine inside it, so it can look at neither that machine's states
//! and symbols nor its automaton. One step of the wrapper depends on a single row of the inner
//! machine. So a [`OneRowMachine`] can stand for all machines, and each wrapper has few enough
//! cases to go through them all by plain runs. No solver is needed.

use itertools::chain;

use super::obligation::{
    CandidateCase, Obligation, ObligationContext, ObligationError, ObligationResult,
};
use crate::check::catch_panic;
use crate::model::induction::{Bench, Snapshot, StepError};
use crate::model::{Draft, Machine, Step, Symbol, letter_name};
use crate::paper::lemma1_counter::{Counted, CountedSymbol};
use crate::paper::lemma2_fold::{Fold, FoldStyle};
use crate::paper::short_words::ByLength;
use crate::paper::theorem2_long::Crease;
use crate::subjects;
use crate::subjects::proof_step::compare::{compare_configurations, compare_verdicts};
use crate::subjects::proof_step::one_row::{OneRowMachine, OneRowState};
use crate::subjects::proof_step::visit_totals::VISITS_TO_PICK_A_BRANCH;

/// The n at which the starts of the fold's proof step are listed. Its words then have up to 4
/// letters. A step of the fold sees only one cell, and at most moves onto a marker and back. So
/// those words show each kind of cell beside each other kind, and longer ones show nothing new.
const SIZE_FOR_THE_FOLD: usize = 3;

/// The working symbol on which the wrappers' cases are tried. A wrapper cannot tell the inner
/// machine's working symbols apart, so this one stands for them all.
const SOME_WORKING_SYMBOL: Symbol<usize> = Symbol::Work(0);

/// Lemma 2's fold takes one step for each step of the inner machine, and one more to turn on a
/// marker. It halts when that machine does, with the same verdict, and rejects if that machine
/// overwrites more blanks than the word has letters.
pub(super) fn fold() -> Obligation {
    Obligation::new("fold".to_owned(), |context| {
        // The proof step checks its base in just one of the two styles.
        let inner = OneRowMachine::halting_at_once(Symbol::Blank);
        if Fold::new(inner, FoldStyle::LeftOnly).initial()
            != Fold::new(inner, FoldStyle::Tagged).initial()
        {
            return Err(ObligationError::departure(
                "the fold's initial state depends on its style",
            ));
        }
        check_every_start("fold-step", SIZE_FOR_THE_FOLD, context)
    })
}

/// Theorem 2's crease, at the distance n², takes one step for each step of the inner machine, once
/// it has been laid by one sweep each way. On the empty word it halts at once.
pub(super) fn crease(n: usize) -> Obligation {
    Obligation::new(format!("crease-n{n}"), move |context| {
        for inner in OneRowMachine::all_on(Symbol::RightMarker) {
            let crease = Crease { inner, distance: n * n };
            if crease.step(crease.initial(), Symbol::RightMarker).is_some() {
                return Err(ObligationError::departure(
                    "the crease does not halt on the empty word",
                ));
            }
        }
        check_every_start("crease-step", n, context)
    })
}

/// Checks each start that the proof step of this name lists for an automaton with `n` states.
fn check_every_start(
    step_name: &'static str,
    n: usize,
    context: &ObligationContext,
) -> ObligationResult {
    let subject = subjects::subject(step_name).expect("it is built in");
    let step = subject.step().expect("it is a proof step");
    // The proof steps of the fold and the crease use only the numbers of states and letters.
    let is_two_way = true;
    let letters = 2;
    let automaton = Draft::new(is_two_way, n, letters).finish();

    let mut bench = Bench::new(u64::MAX);
    let starts = step.starts_one_by_one(&automaton).expect("it lists its starts");
    for start in starts {
        context.resources.check_time()?;
        bench.clear();
        let what = match catch_panic(|| step.check(&automaton, &start, &mut bench)) {
            Ok(Ok(())) => continue,
            Ok(Err(error)) => error.to_string(),
            Err(panic) => panic.observed,
        };
        let candidate = CandidateCase { step: step_name, automaton: automaton.clone(), start };
        return Err(ObligationError::Departure { what, candidates: vec![candidate] });
    }
    Ok(())
}

/// A [`ByLength`] with this `threshold` starts its short branch on each shorter word and its long
/// branch on any other, and then does just what that branch does.
pub(super) fn by_length(threshold: usize) -> Obligation {
    Obligation::new(format!("by-length-{threshold}"), move |context| {
        for length in 0..=threshold {
            context.resources.check_time()?;
            check_choice_of_branch(threshold, length)?;
        }
        let symbols =
            [Symbol::LeftMarker, Symbol::RightMarker, Symbol::Input(1), SOME_WORKING_SYMBOL];
        for branch in symbols.into_iter().flat_map(OneRowMachine::all_on) {
            for is_long in [false, true] {
                check_row_of_branch(TwoBranches { threshold, branch, is_long })?;
            }
        }
        Ok(())
    })
}

type ChoiceOfOneRow = ByLength<OneRowMachine, OneRowMachine>;

/// A [`ByLength`] of which one branch is under test.
#[derive(Clone, Copy)]
struct TwoBranches {
    threshold: usize,
    branch: OneRowMachine,
    /// Whether `branch` is the long one.
    is_long: bool,
}

impl TwoBranches {
    fn machine(self) -> ChoiceOfOneRow {
        // The other branch expects a blank, so it shows itself on any symbol that is there.
        let other =
            OneRowMachine { read: Symbol::Blank, accepts: !self.branch.accepts, ..self.branch };
        let (short, long) = if self.is_long { (other, self.branch) } else { (self.branch, other) };
        ByLength { threshold: self.threshold, short, long, branches: ["short", "long"] }
    }

    /// The configuration of the whole machine that stands for this one of the branch.
    fn snapshot_for(self, of_branch: Snapshot<OneRowMachine>) -> Snapshot<ChoiceOfOneRow> {
        if self.is_long {
            ByLength::snapshot_for_long(of_branch)
        } else {
            ByLength::snapshot_for_short(of_branch)
        }
    }

    /// Checks that the whole machine, from `now`, halts as the branch does in `expected`.
    fn check_run(
        self,
        mut now: Snapshot<ChoiceOfOneRow>,
        expected: Snapshot<OneRowMachine>,
        share: u64,
    ) -> Result<(), StepError> {
        let machine = self.machine();
        let mut bench = Bench::new(u64::MAX);
        bench.hold_visits_to(share);
        bench.run(&machine, &mut now, |_state, _scanned| false)?;
        compare_verdicts(machine.is_final(now.state), self.branch.accepts)?;
        let alphabet = [0, 1].map(letter_name);
        compare_configurations(&machine, &now, &self.snapshot_for(expected), &alphabet)
    }
}

/// Checks that on a word of this `length`, the correct branch takes its first step on ⊢, and the
/// tape is as it was. The length `threshold` stands for all longer ones too, since its tape has no
/// ⊣.
fn check_choice_of_branch(threshold: usize, length: usize) -> Result<(), StepError> {
    let is_long = length == threshold;
    let letters = (0..length).map(|index| Symbol::Input(index % 2));
    let end = if is_long { None } else { Some(Symbol::RightMarker) };
    let tape: Vec<_> = chain!([Symbol::LeftMarker], letters, end).collect();

    let row = Some(Step::right(Symbol::LeftMarker, OneRowState::AfterTheRow));
    let branch =
        OneRowMachine { state: OneRowState::Initial, read: Symbol::LeftMarker, row, accepts: true };
    let branches = TwoBranches { threshold, branch, is_long };
    let expected = Snapshot { state: OneRowState::AfterTheRow, tape: tape.clone(), head: 1 };
    let at_the_start = branches.snapshot_for(Snapshot { state: branch.initial(), tape, head: 0 });
    let initial = Snapshot { state: branches.machine().initial(), ..at_the_start };
    branches.check_run(initial, expected, VISITS_TO_PICK_A_BRANCH)
}

/// Checks that once a branch is running, the whole machine takes that branch's row.
fn check_row_of_branch(branches: TwoBranches) -> Result<(), StepError> {
    let tape = vec![Symbol::Input(1), branches.branch.read, Symbol::Input(1)];
    let before = Snapshot { state: OneRowState::BeforeTheRow, tape, head: 1 };
    let after = branches.branch.after_its_row(&before)?;
    let visits = 1;
    branches.check_run(branches.snapshot_for(before), after, visits)
}

/// With Lemma 1's counters for `k` visits, a machine that keeps to that bound does just what it did
/// without them, and each step that is not on a marker lowers the weight of its cell.
pub(super) fn counters(k: u64) -> Obligation {
    Obligation::new(format!("counters-{k}"), move |context| {
        // A cell that has not been visited has no counter yet, and counts as having all k visits.
        for scanned in [Symbol::Blank, Symbol::Input(1), Symbol::LeftMarker, Symbol::RightMarker] {
            let without_counter = scanned.map(|_: CountedSymbol<usize>| 0);
            for inner in OneRowMachine::all_on(without_counter) {
                check_counted_row(inner, k, scanned, k)?;
            }
        }
        for symbol in [Symbol::Input(1), SOME_WORKING_SYMBOL] {
            for inner in OneRowMachine::all_on(symbol) {
                for visits_left in 0..k {
                    if visits_left % (1 << 16) == 0 {
                        context.resources.check_time()?;
                    }
                    let scanned = Symbol::Work(CountedSymbol { symbol, visits_left });
                    check_counted_row(inner, k, scanned, visits_left)?;
                }
            }
        }
        Ok(())
    })
}

/// Checks the step of `inner` with counters for `k` visits, on `scanned`, which stands for the
/// symbol that `inner` reads with this many `visits_left`.
fn check_counted_row(
    inner: OneRowMachine,
    k: u64,
    scanned: Symbol<CountedSymbol<usize>>,
    visits_left: u64,
) -> ObligationResult {
    let expected = inner.row.and_then(|Step { next, write, direction }| {
        if scanned.is_marker() {
            return Some(Step { next, write: scanned, direction });
        }
        let counted = CountedSymbol { symbol: write, visits_left: visits_left.checked_sub(1)? };
        Some(Step { next, write: Symbol::Work(counted), direction })
    });

    let machine = Counted::new(inner, k);
    let is_correct = machine.initial() == inner.initial()
        && machine.step(inner.state, scanned) == expected
        && machine.is_final(inner.state) == inner.accepts
        && machine.weight(scanned) == Some(visits_left);
    if is_correct {
        return Ok(());
    }
    Err(ObligationError::departure(format!("the counters go wrong with {visits_left} visits left")))
}
