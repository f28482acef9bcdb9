//! Checks that a theorem's machine is assembled rightly from the parts that its proof names.
//!
//! The other proof steps check those parts, each built on its own. The *seams* are the numbers that
//! join them: the *threshold* of length at which the machine switches from one method, or *branch*,
//! to another; the length that each branch was built for; and the distance from the word to Theorem
//! 2's crease. Seams depend only on n and on the length of the word. So this step goes through
//! every n up to a limit, and every length within 1 of a threshold.
//!
//! **The invariant.** The assembled machine hands each word to the right part, in the configuration
//! from which that part's own proof step begins. That configuration is its [*arrival*](arrival).
//!
//! **Where a run starts and stops.** It starts in the initial configuration of the whole machine,
//! without Lemma 1's counters, and stops in the state of the arrival. If the rest of the run is
//! cheap, it then goes on until the machine halts.
//!
//! **What it is compared with.** The machine must reach exactly the arrival within a few sweeps,
//! and any verdict must be the oracle's. Also, the visits that the other steps allow to a cell,
//! their *shares*, must add up to no more than the theorem claims.

use std::sync::Arc;

use itertools::{Itertools, iproduct};

use super::arrival;
use super::compare::{compare_configurations, compare_verdicts, run_to_verdict};
use crate::cases::generate::needed;
use crate::cases::generate::sizes::StateProgression;
use crate::check::{Draw, StepSubject};
use crate::construction::{BuildError, Built, Construction, construction};
use crate::model::induction::{Bench, Paused, ProofStep, Snapshot, Start, StepError};
use crate::model::{Automaton, Choices, Direction, Draft, Kind, Letter, Machine, Scanned};
use crate::{oracle, tuning};

/// A default search checks the seams at every n up to this, which is just past a power of two, to
/// catch a number that is kept in too few bits.
const LARGEST_N: usize = 65;

/// The most visits to a cell before the arrival.
///
/// Five things can each take a sweep each way, which makes 10 visits: comparing the length with
/// each of two thresholds, laying Theorem 2's crease, and writing the first tables on the blanks on
/// each side of that crease. The limit is a little higher, since the same cell may also hold the
/// first letter.
const MAX_VISITS_BEFORE_ARRIVAL: u64 = 12;

/// The most states on the cycle of [`draw_cycle`]. The limit keeps that automaton cheap at any n.
const MAX_CYCLE_LENGTH: usize = 13;

/// A *recursion* is the branch that decides short words with a stack on the tape. Its cost varies
/// widely, so its typical cost is multiplied by this when deciding whether a run is cheap enough to
/// finish.
const RECURSION_COST_MARGIN: u64 = 10;

/// What the check needs to know about one theorem, whose machine has the type `M`.
pub(super) struct TheoremSeams<M: Machine> {
    /// Builds the machine under test. It must be the very function that the theorem uses.
    pub build_machine: fn(&Automaton) -> Result<M, BuildError>,
    /// The configuration that the machine must reach on a word that is not empty.
    pub arrival: fn(&Automaton, &[Letter]) -> Snapshot<M>,
    /// The thresholds for an automaton with n states. Each is the least length of word at which the
    /// machine takes another branch, or at which the theorem begins to apply. None may be 0.
    pub thresholds: fn(usize) -> Vec<usize>,
    /// The sum of the other steps' shares of visits, for the words that no recursion decides.
    pub total_visits: fn(&Automaton) -> u64,
}

impl<M: Machine> TheoremSeams<M> {
    /// The subject that checks these seams of the built-in theorem `construction_name`.
    pub fn into_subject(self, construction_name: &str) -> StepSubject {
        let theorem = construction(construction_name).expect("it is built in");
        let thresholds = self.thresholds;
        let step =
            SeamsProofStep { name: seams_step_name(construction_name), theorem, seams: self };
        StepSubject {
            source: theorem.profile().source,
            // A default search draws one automaton for each n, and none besides.
            default_inputs: 0,
            progression: StateProgression::EveryN(LARGEST_N),
            draw: Box::new(move |kind, draw| draw_cycle(kind, &thresholds(draw.states), draw)),
            ..StepSubject::new(Arc::new(step))
        }
    }
}

/// The name of the proof step that checks the seams of the theorem `construction_name`.
pub(crate) fn seams_step_name(construction_name: &str) -> String {
    format!("{construction_name}-seams")
}

/// The proof step for one theorem. Its starts have just a word, and no named values.
struct SeamsProofStep<M: Machine> {
    name: String,
    /// The theorem as a construction, which supplies its claims and its expected costs.
    theorem: &'static dyn Construction,
    seams: TheoremSeams<M>,
}

impl<M: Machine> ProofStep for SeamsProofStep<M> {
    fn name(&self) -> &str {
        &self.name
    }

    fn kind(&self) -> Kind {
        self.theorem.kind()
    }

    fn most_states(&self) -> usize {
        LARGEST_N
    }

    /// One start for each of the lengths to check.
    fn turns(&self, automaton: &Automaton) -> usize {
        self.lengths_to_check(automaton).len()
    }

    /// Draws a word whose length has the index `turn` among the lengths to check. The word is an
    /// accepted one if such a word can be found.
    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        let lengths = self.lengths_to_check(automaton);
        let length = if lengths.is_empty() { 0 } else { lengths[turn % lengths.len()] };
        let accepted = needed::accepted(choices, automaton, length);
        Start::on(accepted.unwrap_or_else(|| choices.word(automaton.letters(), length)))
    }

    /// Explains the theorem's failure on `word`, if the machine misses its arrival on that word.
    fn departure(
        &self,
        automaton: &Automaton,
        word: &[Letter],
        bench: &mut Bench,
    ) -> Option<String> {
        let machine = (self.seams.build_machine)(automaton).ok()?;
        if word.is_empty() {
            return None;
        }
        let claims = self.theorem.build(automaton).ok()?.claims_without_counters;
        if word.len() < claims.agrees_from {
            return None;
        }
        let mut now = arrival::initial_configuration(&machine, automaton.n(), word);
        match self.check_arrival(&machine, automaton, word, &mut now, bench) {
            Err(StepError::Broken { observed, .. }) => Some(format!("at a seam, where {observed}")),
            _ => None,
        }
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let word = &start.word;
        let built = self.theorem.build(automaton).map_err(|_| StepError::NotAllowed)?;
        let machine = (self.seams.build_machine)(automaton).map_err(|_| StepError::NotAllowed)?;
        let claims = built.claims_without_counters;
        // A start is skipped as `NotAllowed` unless its word is long enough for the theorem to
        // apply, and its automaton small enough to check.
        StepError::allows(word.len() >= claims.agrees_from)?;
        StepError::allows(!self.lengths_to_check(automaton).is_empty())?;

        self.check_total_visits(automaton, claims.visits.unwrap_or(0))?;

        let mut now = arrival::initial_configuration(&machine, automaton.n(), word);
        if !word.is_empty() {
            self.check_arrival(&machine, automaton, word, &mut now, bench)?;
        }

        if estimated_steps(&built, word.len()) > tuning::MOST_STEPS_OF_A_SEAM_RUN {
            return Ok(());
        }
        bench.hold_visits_to(claims.visits_on(word.len()).unwrap_or(u64::MAX));
        let accepts = run_to_verdict(&machine, now, bench)?;
        compare_verdicts(accepts, oracle::accepts(automaton, word))
    }
}

impl<M: Machine> SeamsProofStep<M> {
    /// The lengths of word that are within 1 of a threshold, and long enough for the theorem to
    /// apply. There are none if the automaton is too large to build a machine for, or to check.
    fn lengths_to_check(&self, automaton: &Automaton) -> Vec<usize> {
        let Ok(built) = self.theorem.build(automaton) else { return Vec::new() };
        let n = automaton.n();
        // This is about how many cells the machine's tables take. Those cells are its *window*.
        let table_cells = if self.kind().is_two_way() { n * n } else { n };
        if table_cells > tuning::MOST_CELLS_OF_A_SEAM_WINDOW {
            return Vec::new();
        }
        let agrees_from = built.claims_without_counters.agrees_from;
        lengths_near(&(self.seams.thresholds)(n)).filter(|&length| length >= agrees_from).collect()
    }

    /// Checks that the other steps' shares add up to no more than the `claimed` visits to a cell.
    fn check_total_visits(&self, automaton: &Automaton, claimed: u64) -> Result<(), StepError> {
        let total = (self.seams.total_visits)(automaton);
        if total <= claimed {
            return Ok(());
        }
        Err(StepError::broken(
            format!("the steps' shares of visits to add up to at most {claimed}"),
            format!("they add up to {total}"),
        ))
    }

    /// Runs `machine` from `now`, its initial configuration on `word`, to the state of its arrival.
    /// The whole configuration must then be the arrival.
    fn check_arrival(
        &self,
        machine: &M,
        automaton: &Automaton,
        word: &[Letter],
        now: &mut Snapshot<M>,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let expected = (self.seams.arrival)(automaton, word);
        bench.hold_visits_to(MAX_VISITS_BEFORE_ARRIVAL);
        let is_checkpoint = |state, _scanned| state == expected.state;
        let does_instead = match bench.run(machine, now, is_checkpoint) {
            Ok(Paused::AtCheckpoint) => {
                return compare_configurations(machine, now, &expected, automaton.alphabet());
            }
            Ok(Paused::Halted) => "halts",
            // The machine has made too many visits, or has left the cells that its configuration
            // has.
            Err(StepError::Broken { .. }) => "goes on",
            Err(other) => return Err(other),
        };
        Err(StepError::broken(
            format!("a few sweeps to state {}", machine.state_view(expected.state)),
            format!("it {does_instead} in state {}", machine.state_view(now.state)),
        ))
    }
}

/// The lengths that are within 1 of any of the `thresholds`, without duplicates.
fn lengths_near(thresholds: &[usize]) -> impl Iterator<Item = usize> {
    thresholds.iter().flat_map(|&threshold| threshold - 1..=threshold + 1).unique()
}

/// About how many steps the whole run of `built` takes on a word of this `length`. It is 0 for the
/// branches that take only a few sweeps.
fn estimated_steps(built: &Built, length: usize) -> u64 {
    if let Some(typical_steps) = built.recursion_steps(length) {
        return typical_steps.saturating_mul(RECURSION_COST_MARGIN);
    }
    match built.window_cost() {
        // The machine updates its tables for each letter, and once more at the end of the word.
        Some(cost) if length >= cost.min_length => cost.steps(length + 1),
        _ => 0,
    }
}

/// Draws a cheap automaton that counts the letters of its word, modulo the length of a cycle
/// through a few of its states. The other states have no moves on letters.
///
/// It accepts the lengths near the `thresholds` and few others, so a machine that miscounts is
/// likely to reject.
fn draw_cycle(kind: Kind, thresholds: &[usize], draw: &mut Draw) -> Automaton {
    let n = draw.states;
    // One letter is enough, unless the user has asked for more.
    let letters = draw.alphabet_sizes().nearest_to(1, kind);
    // The cycle starts in the last state, and goes on through random ones.
    let mut cycle = vec![n - 1];
    cycle.extend(draw.choices.permutation(n - 1));
    cycle.truncate(MAX_CYCLE_LENGTH);

    let is_two_way = false;
    let mut draft = Draft::new(is_two_way, n, letters);
    draft.set_initial(cycle[0]);
    for ((&from, &to), letter) in iproduct!(cycle.iter().circular_tuple_windows(), 0..letters) {
        draft.add(from, Scanned::Letter(letter), Direction::Right, to);
    }
    for length in lengths_near(thresholds) {
        draft.finals[cycle[length % cycle.len()]] = true;
    }
    if kind.is_two_way() {
        // Moves on ⊢ and ⊣ turn the 1NFA into a 2NFA with the same language.
        draft.add_markers(cycle[0]);
    }
    draft.finish()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::SeededChoices;
    use crate::paper::section5_one_way::{self, Section5Machine};
    use crate::paper::short_words::ByLength;
    use crate::subjects::proof_step::visit_totals;

    /// The right seams of section 5, for a test to spoil.
    fn section_5_seams() -> TheoremSeams<Section5Machine> {
        TheoremSeams {
            build_machine: |automaton| Ok(section5_one_way::machine(automaton)),
            arrival: arrival::section_5,
            thresholds: |n| vec![n + 1],
            total_visits: visit_totals::section_5,
        }
    }

    /// The least n at which the check of `seams` fails, and the message of that failure.
    fn first_failure(seams: TheoremSeams<Section5Machine>) -> (usize, String) {
        let subject = seams.into_subject("1nfa-dhm");
        let step = &subject.step;
        for n in 1..=LARGEST_N {
            let seed = 0;
            let stream_number = 0;
            let requested_kind = None;
            let choices = &mut SeededChoices::new(seed, stream_number);
            let automaton =
                (subject.draw)(Kind::OneWay, &mut Draw::plain(choices, n, requested_kind));
            for turn in 0..step.turns(&automaton) {
                let start = step.draw(&automaton, turn, choices);
                assert!(oracle::accepts(&automaton, &start.word));
                if let Err(error) = step.check(&automaton, &start, &mut Bench::new(u64::MAX)) {
                    return (n, error.to_string());
                }
            }
        }
        panic!("the check passes at every n")
    }

    #[test]
    fn a_threshold_that_is_wrong_only_where_no_whole_run_is_made_is_caught() {
        let (n, message) = first_failure(TheoremSeams {
            build_machine: |automaton| {
                let sound = section5_one_way::machine(automaton);
                Ok(ByLength { threshold: sound.threshold.min(60), ..sound })
            },
            ..section_5_seams()
        });
        assert!(n == 60 && message.contains("a few sweeps to state push"), "{n}: {message}");
    }

    #[test]
    fn shares_that_add_up_to_more_than_the_bound_are_caught() {
        let (n, message) = first_failure(TheoremSeams {
            total_visits: |automaton| visit_totals::section_5(automaton) + 1,
            ..section_5_seams()
        });
        assert!(n == 1 && message.contains("add up to at most 13"), "{n}: {message}");
    }
}
