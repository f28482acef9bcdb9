//! One turn of the method of [frames](crate::check::prove::frames): one try at a proof by it. An
//! *attempt* at a proof gives each method such turns, with a growing share of the budget.
//!
//! A *frame* is a state of the machine with the last few cells of the tape, and the *look-back* is
//! the number of those cells. The method needs a look-back that the head never goes beyond, and
//! none is known in advance. So it is 0 at the start of the attempt. Each time that the head goes
//! left of a frame's cells, the look-back is widened and the search starts again. The search sees
//! the machine as an NFA whose nodes are frames, and compares that NFA with the language that the
//! machine should accept.

use super::exit::{MethodExit, MethodResult};
use super::proof_attempt::ProofAttempt;
use crate::check::proof::{Proof, ProofMethod};
use crate::check::property::Property;
use crate::check::prove::explored_nfa::ExploredNfa;
use crate::check::prove::frames::FrameMethod;
use crate::check::prove::meter::ProofLimit;
use crate::check::prove::product::StoppedSearch;
use crate::format::text::format_number;

/// What the frames of a search remember.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FrameKind {
    /// The frames have no counts of visits. The claimed visits are checked after the search.
    Plain,
    /// The frames also count the visits to their cells. They are then many more, but the search
    /// meets a shortest word with too many visits.
    CountingVisits,
}

/// Tries to prove the machine of `attempt`. `Ok` is always a [`Proof::Proved`], and a refutation is
/// a [`MethodExit`].
pub(super) fn prove(attempt: &mut ProofAttempt) -> MethodResult<Proof> {
    let result = prove_by_plain_frames(attempt);

    // Plain frames refute the claimed visits by the word with the most visits to one cell, but a
    // shorter word may have too many as well. A second search can find the shortest. If that search
    // refutes nothing, the first refutation stands. The second search knows of only one bound on
    // visits, so it does not suit a machine that claims another bound for short words.
    let has_one_visit_bound = attempt.built.claims_without_counters.short_words.is_none();
    if let Err(MethodExit::Refuted(Proof::Refuted { failure, .. })) = &result
        && failure.property == Property::VisitBound
        && has_one_visit_bound
        && let Err(refuted @ MethodExit::Refuted(_)) =
            explore_all_frames(attempt, FrameKind::CountingVisits)
    {
        return Err(refuted.marked_as_shortest());
    }
    result
}

/// Explores the plain frames, records which branches and how many rows of the machine their runs
/// used, and then checks the claimed visits.
fn prove_by_plain_frames(attempt: &mut ProofAttempt) -> MethodResult<Proof> {
    let nfa = explore_all_frames(attempt, FrameKind::Plain)?;

    let checklist = attempt.checker.checklist();
    checklist.note_rows_of(attempt.built, nfa.method.rows());
    for branch in nfa.method.branches() {
        checklist.note_branch(branch);
    }

    // This runs the word with the most visits to one cell, and marks the properties as proved if
    // that run holds.
    let busiest = attempt.conclude(&nfa)?;
    Ok(Proof::Proved {
        max_visits: busiest.visits,
        word: busiest.word,
        look_back: nfa.method.look_back,
        // A node that is not running stands for a run that is over, and does not count as a frame.
        frames: nfa.nodes().filter(|frame| frame.is_running()).count(),
        method: ProofMethod::Frames.name(),
    })
}

/// Searches until no frame is new, and gives the NFA of all the frames.
///
/// # Errors
/// If the search meets a word on which something seems wrong, if it runs out of its budget, or if
/// no look-back is wide enough.
fn explore_all_frames<'a>(
    attempt: &mut ProofAttempt<'a>,
    kind: FrameKind,
) -> MethodResult<ExploredNfa<FrameMethod<'a>>> {
    let letters = attempt.language.letters();
    let claims = attempt.claims_for_a_method();
    let mut method =
        FrameMethod::new(attempt.built, claims, attempt.alphabet, letters, attempt.look_back);
    method.counts_visits = kind == FrameKind::CountingVisits;

    // What a message about a limit calls the NFA's nodes, as in "after 12 frames".
    let node_noun = "frame";
    loop {
        let mut nfa = ExploredNfa::new(method, letters);
        let word_that_left_its_frame = match attempt.search(&mut nfa) {
            Ok(None) => return Ok(nfa),
            // Something seems wrong on this word, and an ordinary run must confirm that.
            Ok(Some(word)) => return Err(attempt.refute_or_give_up(&word)),
            Err(StoppedSearch { limit: ProofLimit::LookBack, word }) => word,
            Err(stopped) => return Err(MethodExit::at_limit(stopped.limit, &nfa, node_noun)),
        };

        let is_wide_enough = nfa
            .method
            .widen_look_back(&word_that_left_its_frame, &mut attempt.meter)
            .map_err(|limit| MethodExit::at_limit(limit, &nfa, node_noun))?;
        if !is_wide_enough {
            let most = format_number(FrameMethod::MAX_LOOK_BACK as u64);
            let reason = format!("the head goes back more than {most} cells");
            return Err(MethodExit::GaveUp { reason });
        }

        // The frames so far are too narrow to keep, but the method keeps the steps it has computed.
        method = nfa.method;
        attempt.look_back = method.look_back;
    }
}
