//! Checking a step of a proof on one automaton, from start after start.

use super::examination::Examination;
use crate::check::{Compared, Draw, Ledger, Obstacle, Outcome, Property, Stepping, Test, guarded};
use crate::counterexample::Counterexample;
use crate::document::Case;

/// It stops at the first start that fails, or when the steps are used up.
pub(super) fn examine(mut stepping: Stepping, draw: &mut Draw, result: &mut Examination) {
    let (automaton, statistics) =
        (result.input.automaton().expect("a step takes automata"), &mut result.ledger.tally);
    let mut ledger = Ledger::of_one_input(automaton.n());
    ledger.note_result();
    ledger.owe(Property::Invariant);
    // A panic in drawing has no start to keep, so it is reported as undecided.
    let (starts, are_all) = guarded(|| stepping.starts(draw)).unwrap_or_else(|panic| {
        ledger.doubt(Property::Invariant, Obstacle::NoMachine { why: panic.observed });
        (Vec::new(), false)
    });
    let count = starts.len() as u64;
    for start in starts {
        if !stepping.has_steps_left() {
            break;
        }
        let outcome = stepping.check(&start);
        statistics.steps += outcome.steps();
        let obstacle = match outcome {
            Outcome::Held(checked) => {
                if let Some(features) = &mut result.features {
                    let (step, n) = (result.subject.name(), automaton.n());
                    features.of_run(step, n, start.word.len(), &checked);
                    features.of_start(step, n, &start.values);
                }
                statistics.cases += 1;
                ledger.record(Property::Invariant, &Test::Held);
                continue;
            }
            Outcome::Failed(mut checked) => {
                let failure = checked.failures.remove(0);
                statistics.cases += 1;
                statistics.failing.insert(failure.property, 1);
                ledger.record(Property::Invariant, &Test::Held);
                ledger.fail(failure.property);
                result.cases_to_failure = statistics.cases;
                result.finds.push(Counterexample::unexplained(
                    &result.subject,
                    Case::of_step(automaton, start),
                    failure,
                ));
                break;
            }
            Outcome::OutOfSteps(_) => Obstacle::OutOfSteps { length: start.word.len() },
            Outcome::Cancelled(_) => Obstacle::OutOfTime,
            Outcome::NotTaken(why) => Obstacle::NoMachine { why: why.to_string() },
        };
        statistics.skipped += 1;
        ledger.record(Property::Invariant, &Test::Blind(obstacle));
    }
    statistics.sampled = 1;
    if are_all && statistics.cases == count {
        ledger.prove(Property::Invariant);
    }
    if statistics.cases > 0 {
        ledger.note_compared(Compared { most_states: automaton.n(), ..Compared::default() });
    }
    result.ledger.evidence = ledger.evidence;
}
