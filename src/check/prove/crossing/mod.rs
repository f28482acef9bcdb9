//! The method of crossing sequences, for a machine whose visits are bounded and whose whole table
//! can be listed.
//!
//! # The idea
//!
//! The *crossing sequence* at the boundary between two cells is the list of states in which the
//! head crosses that boundary: rightwards, leftwards, rightwards and so on. The tape on one side
//! affects the tape on the other side only through this list. So the method sees the machine as an
//! NFA whose nodes are crossing sequences, and whose edges are cells.
//!
//! Given the sequence on a cell's left and the cell's letter, the machine can be run on that one
//! cell:
//!
//! - The head first arrives in the first state of the left sequence.
//! - When the head leaves to the left, its state must be the next one in the left sequence. It
//!   comes back in the state after that.
//! - When the head leaves to the right, the method *guesses* the state in which it comes back, or
//!   that it never does.
//!
//! Each such run that uses up the left sequence yields a sequence for the cell's right, and so an
//! edge. The blanks on either side of the word are known in advance, so each side is treated as one
//! wide cell.
//!
//! For example, take a machine that walks to ⊣ in state p, back to ⊢ in state q, and to ⊣ again in
//! state r, where it halts. Take a letter with the sequence p q r on its left. The head arrives in
//! p and leaves to the right in p. The guess that it never comes back leaves q r unused, and is
//! dropped. With the guess that it comes back in q, it leaves to the left in q, as the sequence
//! says. It comes back in r and leaves to the right in r, and now it may stay away. So there is an
//! edge from p q r to p q r.
//!
//! # Why it is sound
//!
//! A guess about one cell's right is part of the next cell's left sequence, where it is checked.
//! The last cell is ⊣ or the blanks, where nothing is left to guess. So along a path that reaches
//! the end of the word, the runs on the single cells fit together into a run on the whole tape. The
//! machine is deterministic, so that is the real run. Conversely, the real run's sequences form
//! such a path, since every state in which the head could come back is among the guesses. This is
//! Hennie's proof (1965) that such a machine accepts a regular language.
//!
//! To make the sequences finitely many, a run is followed only within [`CrossingLimits`] on its
//! visits to a cell and on its blanks. A run that would go further ends as
//! [`NfaRunEnd::NeedsConfirming`]. So does a run that overwrites more blanks than claimed, or
//! breaks a [rule about rows](crate::check::property_checks), which is a property that one row can
//! break, such as `end-markers`. Such a word is then checked on the real machine, which tells
//! whether it fails. If no word's run ends that way, every run is accounted for.
//!
//! Two sorts of endless run have bounded sequences, or need none, and so are followed to an
//! [`NfaRunEnd::Endless`]. One never comes back from the blanks on one side. The other bounces
//! between the end-markers of the empty word. A weight-reducing machine has no others.
//!
//! # When it gives up
//!
//! - The table is too large to list. See [`CrossingTable::list`].
//! - Some run goes beyond even the highest limits. The limits start low, and are raised each time
//!   that a run goes beyond them without failing.
//! - The budget runs out. The sequences can be exponentially many in the number of visits.
//!
//! # The files
//!
//! | file | its job |
//! |---|---|
//! | [`sequence`] | It has the nodes of the NFA. |
//! | [`cell_search`] | It tries all the guesses on one cell, which gives the edges. |
//! | [`cell_run`] | It runs the machine on one cell, until the head leaves that cell. |
//! | [`table`] | It lists the machine's table. |
//! | [`returns`] | It works out which guesses are worth trying. |
//! | [`limits`] | It says how far a run is followed, and how those limits rise. |

mod cell_run;
mod cell_search;
mod limits;
mod returns;
mod sequence;
mod table;

use super::explored_nfa::{
    EdgeVisits, EndOfWord, EndOfWordResult, NfaMethod, NfaRunEnd, Successors,
};
use super::meter::{ProofBudgetMeter, ProofLimit};
use crate::model::{Claims, EndlessRun, Letter, Symbol};
use cell_search::CellRunSearch;
pub(super) use limits::CrossingLimits;
use sequence::{CrossingSequence, RestOfWord};
pub(super) use table::CrossingTable;

/// The number of a machine's initial state.
const INITIAL_STATE: u32 = 0;

/// A machine, seen as an NFA whose nodes are crossing sequences.
pub(super) struct CrossingMethod<'a> {
    pub table: &'a CrossingTable,
    /// The machine's claims, of which only those about blanks are used here.
    pub claims: Claims,
    pub limits: CrossingLimits,
}

impl CrossingMethod<'_> {
    /// Every sequence that can be on the right of a cell with `symbol`, if `left` is on its left.
    /// The blank stands for all the blanks after the word.
    ///
    /// Each sequence comes with the visits that the machine makes to the cell on the way to that
    /// sequence. The work is charged to `meter`, and it is an error if the budget runs out.
    fn sequences_after(
        &self,
        left: &CrossingSequence,
        symbol: Symbol<u32>,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<CrossingSequence> {
        if left.states.is_empty() {
            // The head never gets this far, so nothing changes.
            let same = CrossingSequence { rest: RestOfWord::Any, ..left.clone() };
            return Ok(vec![(same, EdgeVisits::default())]);
        }
        CellRunSearch::new(self.table, &self.claims, self.limits, left).on_cell(symbol, meter)
    }

    /// The initial nodes of an end-marked machine, which are about the boundary right of ⊢.
    fn sequences_after_the_left_marker(
        &self,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<CrossingSequence> {
        // The head starts on ⊢, as if it had just crossed onto that cell from the left.
        let onto_the_marker =
            CrossingSequence { states: [INITIAL_STATE].into(), ..CrossingSequence::default() };
        let mut nodes = self.sequences_after(&onto_the_marker, Symbol::LeftMarker, meter)?;

        if self.table.bounces_on_the_empty_word(INITIAL_STATE) {
            for (sequence, _visits) in &mut nodes {
                sequence.rest = RestOfWord::NotEmpty;
            }
            let bounce = CrossingSequence {
                outcome: Some(NfaRunEnd::Endless(EndlessRun::Cycle)),
                rest: RestOfWord::Empty,
                ..CrossingSequence::default()
            };
            nodes.push((bounce, EdgeVisits::default()));
        }
        Ok(nodes)
    }
}

impl NfaMethod for CrossingMethod<'_> {
    type Node = CrossingSequence;

    fn start(&mut self, meter: &mut ProofBudgetMeter) -> Successors<CrossingSequence> {
        if self.table.is_end_marked {
            return self.sequences_after_the_left_marker(meter);
        }
        // The blanks before the word have no boundary on their left, so nothing crosses there.
        let no_crossings = CrossingSequence::default();
        CellRunSearch::new(self.table, &self.claims, self.limits, &no_crossings)
            .on_blanks_before_the_word(INITIAL_STATE, meter)
    }

    fn follow(
        &mut self,
        left: &CrossingSequence,
        letter: Letter,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<CrossingSequence> {
        if left.rest == RestOfWord::Empty {
            return Ok(Vec::new());
        }
        self.sequences_after(left, Symbol::Input(letter), meter)
    }

    /// How the run ends if the word ends at the boundary whose sequence is `left`. The result is
    /// `None` if `left` holds a guess that is wrong for such a word.
    ///
    /// A sequence's `outcome` says how the run ends, if it does so left of the boundary. Its
    /// `blanks` counts the blanks that are overwritten left of the word.
    fn finish(
        &mut self,
        left: &CrossingSequence,
        meter: &mut ProofBudgetMeter,
    ) -> Result<EndOfWordResult, ProofLimit> {
        if left.rest == RestOfWord::NotEmpty {
            return Ok(None);
        }

        // The claimed blanks are checked by the run on the blanks after the word. A run that never
        // gets that far has used blanks only on the left, and those have to be checked here.
        let ends_without_getting_here = left.states.is_empty() && left.outcome.is_some();
        let right_blanks = 0;
        if ends_without_getting_here && !self.claims.allows_blanks(left.blanks, right_blanks) {
            return Ok(Some(EndOfWord::at_once(NfaRunEnd::NeedsConfirming)));
        }

        // The head cannot leave ⊣ or the blanks to the right. So there is nothing to guess, and at
        // most one run fits the left sequence.
        let end = if self.table.is_end_marked { Symbol::RightMarker } else { Symbol::Blank };
        let Some((last, visits)) = self.sequences_after(left, end, meter)?.pop() else {
            return Ok(None);
        };
        Ok(last.outcome.map(|run_end| EndOfWord { run_end, visits, blanks: last.blanks }))
    }

    fn bytes_of(sequence: &CrossingSequence) -> usize {
        size_of::<u32>() * sequence.states.len()
    }

    /// The table has a limit of its own on its size, and is not counted.
    fn memory(&self) -> usize {
        0
    }
}
