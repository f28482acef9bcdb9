//! One attempt at a proof for all words, in which the methods of proof take turns.
//!
//! A machine can be proved by [frames](super::frames) or by [crossing sequences](super::crossing).
//! Both methods see the machine as an NFA. Its nodes are either *frames*, each of which is a state
//! with the last few symbols behind the head, or the lists of states in which the head crosses from
//! one cell to the next. A result that is itself an automaton has a third method, which compares
//! DFAs.
//!
//! Neither of the first two methods suits every machine, and there is no telling in advance which
//! does. So each gets a *turn* with a small share of the budget. A method that uses up its share
//! gets another turn in the next round, with eight times as much. A method that gives up for any
//! other reason drops out. In a round that starts with only one method, that method gets the whole
//! budget.
//!
//! Each turn starts its search anew. The attempt ends with the first turn that proves or refutes
//! the machine, and is undecided if every method has dropped out.
//!
//! | file | its job |
//! |---|---|
//! | [`proof_attempt`] | It has the attempt's state, and the stages that all the methods share. |
//! | [`by_frames`], [`by_crossing_sequences`], [`by_automata`] | Each takes one method through one turn. |
//! | [`exit`] | It has the ways in which a turn ends without proving the machine. |

mod by_automata;
mod by_crossing_sequences;
mod by_frames;
mod exit;
mod proof_attempt;

use super::meter::ProofLimit;
use crate::check::checker::Checker;
use crate::check::proof::{Proof, ProofAttemptResult, ProofMethod};
use crate::check::property::Property;
use crate::construction::Built;
use crate::oracle::{Language, MachineLanguage};
use crate::tuning::Budget;
use exit::{MethodExit, MethodResult};
use proof_attempt::ProofAttempt;

/// The bytes that each turn of the first round may hold.
const FIRST_TURN_MEMORY: usize = 16 << 20;
/// The machine steps that each turn of the first round may take.
const FIRST_TURN_STEPS: u64 = 1 << 26;
/// A proof about a machine that is itself an input starts this many rounds earlier, with shares
/// that are that much smaller. Such a machine is usually tiny and sweeps its whole word. So
/// crossing sequences prove it at once, while frames would use up any share before they gave up.
const EARLIER_ROUNDS_FOR_AN_INPUT_MACHINE: u32 = 3;
/// The memory and the steps of a turn grow by this factor from one round to the next.
const GROWTH_PER_ROUND: u8 = 8;

/// Tries to decide whether `built` accepts `language` and keeps its claims, on all words.
///
/// `checker` is the checker of `built`. It runs the real machine on each word on which a method
/// suspects a failure, and its checklist learns what the attempt shows. An attempt that stays
/// undecided marks no property as undecided there: that is up to the caller.
pub(crate) fn attempt(
    checker: &mut dyn Checker,
    built: &Built,
    language: &Language,
    budget: Budget,
) -> ProofAttemptResult {
    let is_an_automaton = built.answer().is_some();
    let methods = if is_an_automaton {
        vec![ProofMethod::Automata]
    } else {
        vec![ProofMethod::Frames, ProofMethod::CrossingSequences]
    };
    attempt_by(methods, checker, built, language, budget)
}

/// As [`attempt`], with just these `methods`. The tests use it to compare the methods.
pub(super) fn attempt_by(
    methods: Vec<ProofMethod>,
    checker: &mut dyn Checker,
    built: &Built,
    language: &Language,
    budget: Budget,
) -> ProofAttemptResult {
    // An automaton may have endless runs, unless it claims otherwise.
    if methods != [ProofMethod::Automata] && language.demands_halting() {
        checker.checklist().require(Property::Halting);
    }
    if let Language::OfMachine(MachineLanguage { runs: Err(why), .. }) = language {
        let reason = format!("the words that the given machine accepts were not found: {why}");
        return ProofAttemptResult::without_machine_steps(Proof::Undecided { reason });
    }
    let mut attempt = ProofAttempt::new(checker, built, language, budget);
    let proof = take_turns(&mut attempt, methods);
    ProofAttemptResult {
        proof,
        steps: attempt.meter.steps,
        // This is the latest word on which the real machine ran out of steps, if there was one.
        unfinished_word: attempt.unfinished_word,
        survey: attempt.survey,
    }
}

/// Gives the `methods` their turns, round after round, until one decides or all have dropped out.
fn take_turns(attempt: &mut ProofAttempt, mut methods: Vec<ProofMethod>) -> Proof {
    let whole = attempt.whole_budget;
    let earlier_rounds = match attempt.language {
        Language::Of(_) | Language::ResultOf(_) => 0,
        Language::OfMachine(_) | Language::Own(_) => EARLIER_ROUNDS_FOR_AN_INPUT_MACHINE,
    };
    let mut turn_memory = FIRST_TURN_MEMORY / usize::from(GROWTH_PER_ROUND).pow(earlier_rounds);
    let mut turn_steps = FIRST_TURN_STEPS / u64::from(GROWTH_PER_ROUND).pow(earlier_rounds);
    let mut reasons_for_dropping_out = Vec::new();

    while !methods.is_empty() {
        let mut next_round = Vec::new();
        for &method in &methods {
            let mut share = whole;
            if methods.len() > 1 {
                share.proof_memory = whole.proof_memory.min(turn_memory);
                // The meter counts the steps of the whole attempt, and ends a turn when they pass
                // `share.steps`. So that limit must include the earlier turns' steps.
                share.steps = whole.steps.min(attempt.meter.steps.saturating_add(turn_steps));
            }
            attempt.meter.budget = share;

            match take_turn(attempt, method) {
                Ok(proof) | Err(MethodExit::Refuted(proof)) => return proof,
                Err(MethodExit::AtLimit { limit, .. }) if can_be_raised(limit, &share, &whole) => {
                    next_round.push(method);
                }
                Err(MethodExit::AtLimit { reason, .. } | MethodExit::GaveUp { reason }) => {
                    reasons_for_dropping_out.push(reason);
                }
            }
        }
        methods = next_round;
        turn_memory = turn_memory.saturating_mul(GROWTH_PER_ROUND.into());
        turn_steps = turn_steps.saturating_mul(GROWTH_PER_ROUND.into());
    }
    Proof::Undecided { reason: reasons_for_dropping_out.join("; ") }
}

/// One turn of `method`, within the budget that the attempt's meter has been given.
fn take_turn(attempt: &mut ProofAttempt, method: ProofMethod) -> MethodResult<Proof> {
    match method {
        ProofMethod::Frames => by_frames::prove(attempt),
        ProofMethod::CrossingSequences => by_crossing_sequences::prove(attempt),
        ProofMethod::Automata => by_automata::prove(attempt),
    }
}

/// Whether a turn that reached `limit` with this `share` could get further with the `whole` budget.
fn can_be_raised(limit: ProofLimit, share: &Budget, whole: &Budget) -> bool {
    match limit {
        ProofLimit::Memory => share.proof_memory < whole.proof_memory,
        ProofLimit::Steps => share.steps < whole.steps,
        // Neither is a part of the share. The look-back is the number of symbols in a frame.
        ProofLimit::Time | ProofLimit::LookBack => false,
    }
}
