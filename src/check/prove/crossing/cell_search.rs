//! Finding the edges of the NFA in the [method of crossing sequences](super). That method sees a
//! machine as an NFA whose nodes are crossing sequences, and whose edges are cells.
//!
//! A *crossing sequence* lists the states in which the head crosses one boundary of a cell:
//! rightwards, leftwards, rightwards and so on. Here the sequence on a cell's left is given. The
//! search finds every sequence on the cell's right that fits it.
//!
//! It does so by running the machine on that one cell. When the head leaves to the left, the left
//! sequence says what happens next, or shows that the run is impossible. When the head leaves to
//! the right, nothing is known, so the search *guesses*: the head never comes back, or it comes
//! back in one of the states that `CrossingTable::returns` lists, which include all those in which
//! it really can. The guesses form a tree, which is searched depth-first.

use super::cell_run::{CellRun, CellRunStop};
use super::limits::CrossingLimits;
use super::sequence::{CrossingSequence, RestOfWord};
use super::table::CrossingTable;
use crate::check::prove::explored_nfa::{EdgeVisits, NfaRunEnd, Successors};
use crate::check::prove::meter::ProofBudgetMeter;
use crate::model::{Claims, Direction, Symbol};

/// The estimated bytes for one entry of [`CellRunSearch::found`], besides its states.
const BYTES_PER_SUCCESSOR: usize = 100;

/// The search for all the runs on one cell that fit the sequence on its left.
pub(super) struct CellRunSearch<'a> {
    table: &'a CrossingTable,
    claims: &'a Claims,
    /// The most visits to a cell, and the most overwritten blanks, up to which a run is followed.
    limits: CrossingLimits,
    /// The given sequence on the cell's left.
    left: &'a CrossingSequence,
    /// The states on the cell's right so far, for the run that is being followed. The search is
    /// depth-first, so the states of each waiting run are a prefix of this list.
    right: Vec<u32>,
    /// The stack of guesses that are still to be tried. In each of these runs the head has just
    /// come back from the right, and that crossing is not counted yet.
    waiting: Vec<CellRun>,
    /// The right sequences found so far, each with its visits to the cell.
    found: Vec<(CrossingSequence, EdgeVisits)>,
}

impl<'a> CellRunSearch<'a> {
    pub fn new(
        table: &'a CrossingTable,
        claims: &'a Claims,
        limits: CrossingLimits,
        left: &'a CrossingSequence,
    ) -> Self {
        CellRunSearch {
            table,
            claims,
            limits,
            left,
            right: Vec::new(),
            waiting: Vec::new(),
            found: Vec::new(),
        }
    }

    /// The right sequences of a cell with `symbol`, where the blank stands for all the blanks after
    /// the word. The left sequence must not be empty.
    pub fn on_cell(
        mut self,
        symbol: Symbol<u32>,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<CrossingSequence> {
        let first_state = self.left.states[0];
        self.follow_run(CellRun::entering(symbol, first_state), meter);
        self.follow_guesses(meter)
    }

    /// The sequences between the blanks before the word and the word itself. The left sequence must
    /// be empty.
    pub fn on_blanks_before_the_word(
        mut self,
        initial_state: u32,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<CrossingSequence> {
        // The head starts on the first letter, as if it had just left the blanks to the right.
        self.leave_to_the_right(CellRun::on_blanks_before_the_word(initial_state));
        self.follow_guesses(meter)
    }

    /// Tries each waiting guess, and the further guesses that it leads to. Gives all that is found.
    fn follow_guesses(mut self, meter: &mut ProofBudgetMeter) -> Successors<CrossingSequence> {
        while let Some(mut run) = self.waiting.pop() {
            let successor_bytes = BYTES_PER_SUCCESSOR + size_of::<u32>() * self.right.len();
            meter.check(self.found.len() * successor_bytes)?;

            // Go back to where this guess was made, and record the guessed crossing.
            self.right.truncate(run.right_crossings);
            self.record_right_crossing(&mut run);
            self.follow_run(run, meter);
        }
        Ok(self.found)
    }

    /// Follows `run` until one of these happens: the head leaves to the right, the head leaves to
    /// the left and never comes back, the machine's run is over, or the left sequence contradicts
    /// the run.
    fn follow_run(&mut self, mut run: CellRun, meter: &mut ProofBudgetMeter) {
        loop {
            match run.advance(self.table, self.limits, meter) {
                CellRunStop::Leaves(Direction::Right) => {
                    self.leave_to_the_right(run);
                    return;
                }
                CellRunStop::Over(outcome) => {
                    if self.has_used_up_the_left_sequence(&run) {
                        self.add_successor(&run, Some(outcome));
                    }
                    return;
                }
                CellRunStop::Leaves(Direction::Left) => {
                    match self.left.states[run.left_crossings..] {
                        [leaves_in, returns_in, ..] if leaves_in == run.state => {
                            run.state = returns_in;
                            run.left_crossings += 2;
                        }
                        // The head never comes back, so the run ends as the left sequence says.
                        [leaves_in] if leaves_in == run.state => {
                            self.add_successor(&run, self.left.outcome);
                            return;
                        }
                        // The left sequence has no such crossing here, so some guess was wrong.
                        _ => return,
                    }
                }
            }
        }
    }

    /// Records that the head of `run` has left to the right, and makes every guess about its
    /// return.
    fn leave_to_the_right(&mut self, mut run: CellRun) {
        self.record_right_crossing(&mut run);

        // One guess is that the head never comes back. The run then ends further right.
        if self.has_used_up_the_left_sequence(&run) {
            self.add_successor(&run, None);
        }

        for state_on_return in self.table.returns(run.state) {
            self.waiting.push(run.resumed_in(state_on_return));
        }
    }

    /// Appends the present state of `run` to the sequence on the right.
    fn record_right_crossing(&mut self, run: &mut CellRun) {
        self.right.push(run.state);
        run.right_crossings += 1;
    }

    /// Whether `run` has made every crossing of the left sequence. A run whose head never goes left
    /// of the cell again fits that sequence only if it has.
    fn has_used_up_the_left_sequence(&self, run: &CellRun) -> bool {
        run.left_crossings == self.left.states.len()
    }

    /// Adds the right sequence of `run`, which fits the left sequence and takes no more steps on
    /// the cell. `outcome` is how the machine's run ends, or `None` if it ends further right.
    fn add_successor(&mut self, run: &CellRun, mut outcome: Option<NfaRunEnd>) {
        // All the blanks on one side of the word count as one cell. `outwards` is that side, and is
        // `None` for any other cell.
        let is_before_the_word = run.outwards == Some(Direction::Left);
        let is_after_the_word = run.outwards == Some(Direction::Right);
        // Each sequence passes on how many blanks the run overwrites left of the word.
        let left_blanks =
            if is_before_the_word { run.blanks_overwritten() } else { self.left.blanks };
        let right_blanks = if is_after_the_word { run.blanks_overwritten() } else { 0 };
        // Only on the blanks after the word are the counts of both sides known. If they break the
        // claimed bound on overwritten blanks, the word must be run on the real machine to confirm
        // that.
        if is_after_the_word && !self.claims.allows_blanks(left_blanks, right_blanks) {
            outcome = Some(NfaRunEnd::NeedsConfirming);
        }

        let sequence = CrossingSequence {
            states: self.right[..].into(),
            outcome,
            // Without a claim on blanks, nodes should not differ by a count that nothing checks.
            blanks: if self.claims.blank_cells.is_some() { left_blanks + right_blanks } else { 0 },
            rest: RestOfWord::Any,
        };
        // One edge has all the visits to its cell, so it shares none with other edges.
        let visits = EdgeVisits { unshared: run.most_visits(), ..EdgeVisits::default() };
        self.found.push((sequence, visits));
    }
}
