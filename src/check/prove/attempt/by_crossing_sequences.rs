//! One turn of the method of [crossing sequences](crate::check::prove::crossing).
//!
//! In an *attempt* to prove a machine, the methods of proof take *turns*, each with a share of the
//! budget. This one sees the machine as an NFA whose nodes are crossing sequences, and searches the
//! product of that NFA with a DFA for the language that the machine should accept.
//!
//! The method follows a run only up to its *limits*: so many visits to a cell, and so many blanks
//! on each side of the word. A word whose run goes further is handed back as a *word to confirm*,
//! just as a word with a wrong verdict is. The checker then runs the word, which tells the two
//! apart. If that run passes its checks, the limits were too low, so they are raised and the search
//! starts again. The limits start low, since the work grows quickly with them.

use super::exit::{MethodExit, MethodResult};
use super::proof_attempt::ProofAttempt;
use crate::check::proof::{Proof, ProofMethod};
use crate::check::prove::crossing::{CrossingMethod, CrossingTable};
use crate::check::prove::explored_nfa::ExploredNfa;
use crate::format::text::format_count;
use crate::model::{EndlessRun, Run};

/// Tries to prove the machine of `attempt`. `Ok` is always a [`Proof::Proved`], and a refutation is
/// a [`MethodExit`].
pub(super) fn prove(attempt: &mut ProofAttempt) -> MethodResult<Proof> {
    // The method needs the machine's whole table, which is listed only once. The table is taken out
    // of the attempt for the turn, and put back for the next turn.
    let from_earlier_turn = attempt.crossing_table.take();
    let table = from_earlier_turn.or_else(|| CrossingTable::list(attempt.built, attempt.alphabet));
    let Some(table) = table else {
        let reason = "the table is too large for crossing sequences".to_owned();
        return Err(MethodExit::GaveUp { reason });
    };
    let result = prove_with_rising_limits(attempt, &table);
    attempt.crossing_table = Some(table);
    result
}

/// Searches again and again with higher limits, until a search covers every word or the turn ends.
fn prove_with_rising_limits(
    attempt: &mut ProofAttempt,
    table: &CrossingTable,
) -> MethodResult<Proof> {
    let claims = attempt.built.claims_without_counters;
    loop {
        let limits = attempt.crossing_limits;
        let method = CrossingMethod { table, claims: attempt.claims_for_a_method(), limits };
        let mut nfa = ExploredNfa::new(method, attempt.language.letters());
        let word = match attempt.search(&mut nfa) {
            Ok(Some(word)) => word,
            Ok(None) => return conclude(attempt, &nfa),
            // `stopped.limit` is a limit of the budget, such as its time, and not one of `limits`.
            Err(stopped) => {
                let node_noun = "crossing sequence";
                return Err(MethodExit::at_limit(stopped.limit, &nfa, node_noun));
            }
        };

        // If the word fails, it is a shortest word that does, even if its failure is too many
        // visits. The limit on visits is never above the bound that is claimed for all words, so
        // the search has not passed over a word with more visits than that bound.
        let run = attempt.check_word(&word).map_err(MethodExit::marked_as_shortest)?;

        // The machine may be allowed to run for ever. But only a drift keeps within some limits.
        if run.endless().is_some_and(|endless| endless != EndlessRun::Drift) {
            let length = format_count(word.len() as u64, "letter");
            let reason = format!("the run on a word of {length} goes back and forth for ever");
            return Err(MethodExit::GaveUp { reason });
        }

        attempt.crossing_limits = limits.raised_for(&run, &claims);
        if attempt.crossing_limits == limits {
            return Err(no_bound_was_found(&run, word.len()));
        }
    }
}

/// Completes the proof once the search of `nfa` has covered every word.
fn conclude(attempt: &mut ProofAttempt, nfa: &ExploredNfa<CrossingMethod>) -> MethodResult<Proof> {
    // The checklist records how many rows of the table the proof covers.
    attempt.checker.checklist().note_rows_of(attempt.built, nfa.method.table.rows);
    // The *busiest* word has the most visits to one cell. A real run on it checks the claimed
    // visits.
    let busiest = attempt.conclude(nfa)?;
    Ok(Proof::Proved {
        max_visits: busiest.visits,
        word: busiest.word,
        // These two counts belong to the other method of proof, that of frames.
        look_back: 0,
        frames: 0,
        method: ProofMethod::CrossingSequences.name(),
    })
}

/// The exit for a `run` that is right, but goes beyond limits that cannot be raised any further.
fn no_bound_was_found(run: &Run, word_length: usize) -> MethodExit {
    let reason = format!(
        "no bound on the visits was found: a word of {} takes {} to one cell, and overwrites {}",
        format_count(word_length as u64, "letter"),
        format_count(run.max_visits, "visit"),
        format_count(run.blank_cells, "blank"),
    );
    MethodExit::GaveUp { reason }
}
