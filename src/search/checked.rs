//! What checking one input showed.

use super::Tally;
use crate::automaton::Word;
use crate::case::{Case, Input};
use crate::check::{Failure, Outcome};
use crate::machine::Run;
use crate::oracle;

#[derive(Default)]
pub(crate) struct Checked {
    pub tally: Tally,
    /// The first failing case for each property, and how many cases it took to meet the very first.
    pub failures: Vec<(Case, Failure)>,
    pub cases_to_failure: u64,
    /// Every case, if they were asked for.
    pub observations: Vec<Observation>,
}

pub(crate) struct Observation {
    pub case: Case,
    pub run: Option<Run>,
    pub decided: bool,
    pub failure: Option<Failure>,
}

impl Checked {
    pub(super) fn note_visits(&mut self, n: usize, visits: u64, claimed: Option<u64>) {
        let size = self.tally.sizes.entry(n).or_default();
        (size.max_visits, size.claimed_visits) =
            (size.max_visits.max(visits), claimed.unwrap_or(0));
    }

    pub(super) fn fail(&mut self, case: Case, failure: Failure) {
        if self.failures.is_empty() {
            self.cases_to_failure = self.tally.cases;
        }
        if self.tally.failing.insert(failure.property, 1).is_none() {
            self.failures.push((case, failure));
        }
    }

    pub(super) fn record(&mut self, input: &Input, word: Word, outcome: Outcome, observe: bool) {
        let (decided, case) = (outcome.is_decided(), Case { input: input.clone(), word });
        self.tally.steps += outcome.steps();
        if decided {
            self.count(&case, &outcome)
        } else {
            self.tally.skipped += 1
        }
        outcome.failures.iter().for_each(|failure| self.fail(case.clone(), failure.clone()));
        if observe {
            self.observations.push(Observation {
                case,
                run: outcome.run,
                decided,
                failure: outcome.failures.into_iter().next(),
            });
        }
    }

    fn count(&mut self, case: &Case, outcome: &Outcome) {
        self.tally.cases += 1;
        if let Some(branch) = outcome.run.and_then(|run| run.branch) {
            *self.tally.branches.entry(branch.to_owned()).or_default() += 1;
        }
        let tested = &mut self.tally.tested;
        tested.count_length(case.word.len());
        tested.compared += u64::from(outcome.compared);
        tested.accepted += u64::from(outcome.verdict == Some(true));
        tested.rejected += u64::from(outcome.verdict == Some(false));
        if let Input::Automaton(automaton) = &case.input
            && automaton.is_two_way()
            && outcome.verdict == Some(true)
            && !oracle::accepts_rightwards(automaton, &case.word)
        {
            let run = oracle::accepting_run(automaton, &case.word).unwrap_or_default();
            tested.left_moves_mattered += 1;
            tested.deepest_return = tested.deepest_return.max(oracle::deepest_return(&run));
        }
    }
}
