//! The *seams* of a theorem's machine: the threshold that picks a branch, the length that a branch
//! was built for, and the distance of the crease.
//!
//! The other steps check the parts, each built on its own. The seams lie between those, and depend
//! only on n and the word's length. So this goes through every n, and every length beside a threshold.
//! The assembled machine must [arrive](super::arrival) where the other steps begin. If the rest of its
//! run is cheap, it must then give the oracle's verdict. The steps' shares of visits must also add up
//! to no more than it claims.

use std::sync::Arc;

use itertools::Itertools;

use super::arrival;
use super::compare::{compare_configurations, compare_verdicts};
use crate::cases::generate::needed;
use crate::cases::generate::sizes::StateProgression;
use crate::check::{Draw, StepSubject};
use crate::construction::{BuildError, Built, Construction, construction};
use crate::model::induction::{Bench, Paused, ProofStep, Snapshot, Start, StepError};
use crate::model::{Automaton, Choices, Direction, Draft, Kind, Letter, Machine, Scanned, Symbol};
use crate::oracle;
use crate::paper::lemma3_update::{LeanUpdate, PaperUpdate, TableUpdater};
use crate::paper::theorem1_window::{self, WindowMachine};
use crate::paper::theorem5_powerset::{self, Powerset};
use crate::paper::{N, section5_one_way, theorem2_long, theorem3_unary, theorem4_savitch};
use crate::tuning;

struct SeamsProofStep<M: Machine> {
    name: String,
    theorem: &'static dyn Construction,
    /// The very function that the theorem builds its machine with.
    machine: fn(&Automaton) -> Result<M, BuildError>,
    arrival: fn(&Automaton, &[Letter]) -> Snapshot<M>,
    /// From n: the least length of each branch, but for the branch of ε.
    thresholds: fn(usize) -> Vec<usize>,
    /// The most visits to a cell that the shares of the steps allow, on a word that no recursion decides.
    shares: fn(&Automaton) -> u64,
}

/// The name of the step that checks the seams of `theorem`.
pub(crate) fn seams_of(theorem: &str) -> String {
    format!("{theorem}-seams")
}

/// One step for each sound theorem.
pub(super) fn all() -> Vec<StepSubject> {
    let others = [
        of(
            "2nfa-dhm",
            |automaton| Ok(theorem4_savitch::machine(automaton)?),
            arrival::theorem_4,
            |n| vec![n.ilog2() as usize + 1, n * n],
            |automaton| PICKING_A_BRANCH + creased::<PaperUpdate>(automaton),
        ),
        of(
            "1nfa-wrdhm-long",
            |automaton| Ok(theorem5_powerset::machine(automaton)),
            arrival::theorem_5,
            |n| vec![n],
            powerset,
        ),
        of(
            "1nfa-dhm",
            |automaton| Ok(section5_one_way::machine(automaton)),
            arrival::section_5,
            |n| vec![n + 1],
            |automaton| PICKING_A_BRANCH + powerset(automaton),
        ),
    ];
    let paper = with_update::<PaperUpdate>(["2nfa-wrdtm", "2nfa-wrdhm-long", "unary-wrdhm"]);
    let lean =
        with_update::<LeanUpdate>(["2nfa-wrdtm-lean", "2nfa-wrdhm-long-lean", "unary-wrdhm-lean"]);
    [paper, others, lean].into_iter().flatten().collect()
}

/// For Theorems 1, 2 and 3.
fn with_update<U: TableUpdater>([one, two, three]: [&'static str; 3]) -> [StepSubject; 3] {
    [
        of(
            one,
            |automaton| Ok(WindowMachine::<U>::new(automaton)),
            arrival::theorem_1,
            |_| vec![1],
            window::<U>,
        ),
        of(
            two,
            |automaton| Ok(theorem2_long::machine::<U>(automaton)),
            arrival::theorem_2,
            |n| vec![n * n],
            creased::<U>,
        ),
        of(
            three,
            |automaton| Ok(theorem3_unary::machine::<U>(automaton)?),
            arrival::theorem_3,
            |n| vec![n * n],
            |automaton| PICKING_A_BRANCH + creased::<U>(automaton),
        ),
    ]
}

fn of<M: Machine>(
    name: &'static str,
    machine: fn(&Automaton) -> Result<M, BuildError>,
    arrival: fn(&Automaton, &[Letter]) -> Snapshot<M>,
    thresholds: fn(usize) -> Vec<usize>,
    shares: fn(&Automaton) -> u64,
) -> StepSubject {
    let theorem = construction(name).expect("it is built in");
    let seams =
        SeamsProofStep { name: seams_of(name), theorem, machine, arrival, thresholds, shares };
    StepSubject {
        source: theorem.profile().source,
        inputs: 0,
        progression: StateProgression::EveryN(EVERY_N_UP_TO),
        draw: Box::new(move |kind, draw| counter(kind, thresholds(draw.states), draw)),
        ..StepSubject::new(Arc::new(seams))
    }
}

const EVERY_N_UP_TO: usize = 65;

/// One sweep each way.
const PICKING_A_BRANCH: u64 = 2;

/// A cell is in the step of each letter that brings it into the window, keeps it there or leaves it
/// behind. The step at the end takes the place of one of those, and has one sweep more.
fn window<U: TableUpdater>(automaton: &Automaton) -> u64 {
    let (n, share) = (automaton.n() as u64, theorem1_window::visits_for_a_letter::<U>(N));
    share.at(automaton.n(), 0).saturating_mul(n * n + n + 1).saturating_add(1)
}

/// A cell stands for a letter and for a blank on each side of the crease. Laying the crease visits
/// the letter once and the blank twice, and a marker can be one ahead of its neighbour.
fn creased<U: TableUpdater>(automaton: &Automaton) -> u64 {
    window::<U>(automaton).saturating_mul(3).saturating_add(3 + 1)
}

/// A cell is at each position of the segment once, after two visits of the base. Folded, it stands
/// for two cells, and a marker can be one ahead of its neighbour.
fn powerset(automaton: &Automaton) -> u64 {
    2 * (Powerset::new(automaton).visits_for_a_letter().iter().sum::<u64>() + 2) + 1
}

/// A cheap automaton that counts the letters modulo a few of its states. It accepts the lengths beside
/// the `thresholds` and few others, so a machine that miscounts is likely to reject.
fn counter(kind: Kind, thresholds: Vec<usize>, draw: &mut Draw) -> Automaton {
    let (n, letters) = (draw.states, draw.letters().nearest_to(1, kind));
    let mut cycle = draw.choices.permutation(n - 1);
    cycle.insert(0, n - 1);
    cycle.truncate(13);
    let mut draft = Draft::new(false, n, letters);
    draft.set_initial(cycle[0]);
    for ((&from, &to), letter) in
        itertools::iproduct!(cycle.iter().circular_tuple_windows(), 0..letters)
    {
        draft.add(from, Scanned::Letter(letter), Direction::Right, to);
    }
    beside(thresholds).for_each(|length| draft.finals[cycle[length % cycle.len()]] = true);
    if kind.is_two_way() {
        draft.add_markers(cycle[0]);
    }
    draft.finish()
}

fn beside(thresholds: Vec<usize>) -> impl Iterator<Item = usize> {
    thresholds.into_iter().flat_map(|length| length - 1..=length + 1).unique()
}

impl<M: Machine> SeamsProofStep<M> {
    fn lengths(&self, automaton: &Automaton) -> Vec<usize> {
        let (n, built) = (automaton.n(), self.theorem.build(automaton));
        let Ok(Built { claims_without_counters: claims, .. }) = built else { return Vec::new() };
        let cells = if self.kind().is_two_way() { n * n } else { n };
        let is_wanted = |length: &usize| {
            *length >= claims.agrees_from && cells <= tuning::MOST_CELLS_OF_A_SEAM_WINDOW
        };
        beside((self.thresholds)(n)).filter(is_wanted).collect()
    }

    /// Runs `machine` from the start of its run on `word` to its arrival.
    fn arrive(
        &self,
        machine: &M,
        (automaton, word): (&Automaton, &[Letter]),
        now: &mut Snapshot<M>,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        // Each of two thresholds, the crease and each of its two tracks take a sweep each way, on a
        // cell that may also be the first letter.
        const VISITS: u64 = 12;
        let promised = (self.arrival)(automaton, word);
        bench.hold_visits_to(VISITS);
        let outcome = match bench.run(machine, now, |state, _| state == promised.state) {
            Ok(Paused::AtCheckpoint) => {
                return compare_configurations(machine, now, &promised, automaton.alphabet());
            }
            Ok(Paused::Halted) => "halts",
            Err(StepError::Broken { .. }) => "goes on",
            Err(other) => return Err(other),
        };
        Err(StepError::broken(
            format!("a few sweeps to state {}", machine.state_view(promised.state)),
            format!("it {outcome} in state {}", machine.state_view(now.state)),
        ))
    }
}

impl<M: Machine> ProofStep for SeamsProofStep<M> {
    fn name(&self) -> &str {
        &self.name
    }

    fn kind(&self) -> Kind {
        self.theorem.kind()
    }

    fn most_states(&self) -> usize {
        EVERY_N_UP_TO
    }

    fn turns(&self, automaton: &Automaton) -> usize {
        self.lengths(automaton).len()
    }

    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        let lengths = self.lengths(automaton);
        let length = lengths.get(turn % lengths.len().max(1)).copied().unwrap_or(0);
        let accepted = needed::accepted(choices, automaton, length);
        Start::on(accepted.unwrap_or_else(|| choices.word(automaton.letters(), length)))
    }

    fn departure(
        &self,
        automaton: &Automaton,
        word: &[Letter],
        bench: &mut Bench,
    ) -> Option<String> {
        let machine = (self.machine)(automaton).ok().filter(|_| !word.is_empty())?;
        let mut now = first_configuration(&machine, automaton.n(), word);
        let is_promised =
            word.len() >= self.theorem.build(automaton).ok()?.claims_without_counters.agrees_from;
        match is_promised.then(|| self.arrive(&machine, (automaton, word), &mut now, bench))? {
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
        let (word, length) = (&start.word, start.word.len());
        let built = self.theorem.build(automaton).map_err(|_| StepError::NotAllowed)?;
        let machine = (self.machine)(automaton).map_err(|_| StepError::NotAllowed)?;
        StepError::allows(
            length >= built.claims_without_counters.agrees_from && self.turns(automaton) > 0,
        )?;
        let (shares, claimed) =
            ((self.shares)(automaton), built.claims_without_counters.visits.unwrap_or(0));
        if shares > claimed {
            let expected = format!("the steps' shares of visits to add up to at most {claimed}");
            return Err(StepError::broken(expected, format!("they add up to {shares}")));
        }

        let mut now = first_configuration(&machine, automaton.n(), word);
        if length > 0 {
            self.arrive(&machine, (automaton, word), &mut now, bench)?;
        }
        // The end of the word costs a window as much as a letter. A recursion's cost varies widely.
        let by_a_window = built
            .window_cost()
            .filter(|cost| length >= cost.min_length)
            .map_or(0, |cost| cost.steps(length + 1));
        if built.recursion_steps(length).map_or(by_a_window, |steps| steps.saturating_mul(10))
            > tuning::MOST_STEPS_OF_A_SEAM_RUN
        {
            return Ok(());
        }
        bench.hold_visits_to(built.claims_without_counters.visits_on(length).unwrap_or(u64::MAX));
        bench.run(&machine, &mut now, |_, _| false)?;
        compare_verdicts(machine.is_final(now.state), oracle::accepts(automaton, word))
    }
}

fn first_configuration<M: Machine>(machine: &M, n: usize, word: &[Letter]) -> Snapshot<M> {
    let (tape, head) = match machine.end_marked() {
        true => (arrival::tape(0, vec![Symbol::LeftMarker], word, Symbol::RightMarker), 0),
        false => {
            (arrival::tape(arrival::room(n), Vec::new(), word, Symbol::Blank), arrival::room(n))
        }
    };
    Snapshot { state: machine.initial(), tape, head }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::SeededChoices;
    use crate::paper::short_words::ByLength;

    type SeamTestMachine = section5_one_way::Section5Machine;

    /// The first n at which Section 5's seams fail, and what was found there.
    fn first_failure(
        machine: fn(&Automaton) -> Result<SeamTestMachine, BuildError>,
        shares: fn(&Automaton) -> u64,
    ) -> (usize, String) {
        let thresholds = |n| vec![n + 1];
        let step = of("1nfa-dhm", machine, arrival::section_5, thresholds, shares);
        let failure = (1..=EVERY_N_UP_TO).find_map(|n| {
            let choices = &mut SeededChoices::new(0, 0);
            let automaton = (step.draw)(Kind::OneWay, &mut Draw::plain(choices, n, None));
            (0..step.step.turns(&automaton)).find_map(|turn| {
                let start = step.step.draw(&automaton, turn, choices);
                assert!(oracle::accepts(&automaton, &start.word));
                let error = step.step.check(&automaton, &start, &mut Bench::new(u64::MAX)).err()?;
                Some((n, error.to_string()))
            })
        });
        failure.expect("it fails")
    }

    #[test]
    fn a_threshold_that_is_wrong_only_where_no_whole_run_is_made_is_caught() {
        let capped = |automaton: &Automaton| {
            let sound = section5_one_way::machine(automaton);
            Ok(ByLength { threshold: sound.threshold.min(60), ..sound })
        };
        let (n, found) = first_failure(capped, powerset);
        assert!(n == 60 && found.contains("a few sweeps to state push"), "{n}: {found}");
    }

    #[test]
    fn shares_that_add_up_to_more_than_the_bound_are_caught() {
        let sound = |automaton: &Automaton| Ok(section5_one_way::machine(automaton));
        let (n, found) =
            first_failure(sound, |automaton| PICKING_A_BRANCH + powerset(automaton) + 1);
        assert!(n == 1 && found.contains("add up to at most 13"), "{n}: {found}");
    }
}
