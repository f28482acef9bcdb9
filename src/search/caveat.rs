//! A *caveat* says what a subject's verdict does not cover, such as a branch that never ran.
//!
//! A search can only sample, so a verdict of "holds" may leave gaps that the user should know of.
//! Caveats stand beside the verdict in every report, and change no exit status. In that they differ
//! from [`OpenWork`](super::OpenWork), which the user asked for and did not get, and which keeps
//! the command from passing.

use std::fmt;

use itertools::Itertools;

use super::findings::{EnumerationProgress, Findings};
use crate::check::{
    FrontEnd, GrowingVisits, Obstacle, Remedy, UserSetting, WordOutOfReach, cause_with_remedies,
};
use crate::format::text::{format_automata, format_automata_out_of, format_count};

/// One gap in what a verdict covers. It displays as a sentence in a report of the command.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Caveat {
    /// No run halted in the branches with these names. A *branch* is one of the methods among which
    /// a machine picks by the length of its word.
    BranchesNeverRan(Vec<String>),
    /// The step or lemma with this name, which the subject's proof rests on, is undecided.
    PartUndecided(String),
    /// An exhaustive search has checked only `taken` out `of` all its inputs, as when it is one of
    /// several shards.
    UnfinishedEnumeration { taken: u64, of: u64 },
    /// For some of the inputs that the user gave, a needed word was not run, since it was expected
    /// to take more steps than were left of the input's budget.
    InputsWithWordsOutOfReach {
        /// How many given inputs needed such a word.
        inputs: u64,
        /// Of all those words, the one that is expected to take the fewest steps.
        cheapest: WordOutOfReach,
    },
    /// This many words were not expected to end within the budget, and so were not checked.
    WordsTooCostly(u64),
    /// This many runs had not ended when their steps or the search's time ran out.
    RunsGivenUp(u64),
    /// The construction gave no machine for some inputs, since it skipped them or was too slow.
    LeftOut {
        /// How many inputs got no machine.
        inputs: u64,
        /// How many inputs the search gave the construction, including those left out.
        of: u64,
        /// Why one of the inputs was left out.
        why: Obstacle,
    },
    /// The visits to a cell grow with the length of the word, so the time is not linear.
    VisitsGrow(Box<GrowingVisits>),
    /// This many inputs come from a campaign of an early release, which stored only its totals.
    /// They count in the totals, but support no verdict.
    WithoutEvidence(u64),
    /// The tables of this many machines were too large to count, so their sizes were not checked
    /// against their bounds.
    TooLargeToCount(u64),
}

impl Caveat {
    /// The caveat as a sentence that follows the name of its subject. `front_end` decides whether
    /// any advice names options of the command or methods of the library.
    pub fn in_words(&self, front_end: FrontEnd) -> String {
        let more_steps_or_time = [Remedy::Raise(&[UserSetting::MaxSteps, UserSetting::Time])];
        match self {
            Caveat::BranchesNeverRan(branches) => {
                let noun = if branches.len() == 1 { "branch" } else { "branches" };
                let names = branches.iter().map(|branch| format!("`{branch}`")).join(", ");
                let cause = format!("the {noun} {names} never ran");
                cause_with_remedies(&cause, &more_steps_or_time, front_end)
            }
            Caveat::PartUndecided(part) => {
                let details = match front_end {
                    FrontEnd::Command => format!("-c {part}"),
                    FrontEnd::Library => "Findings::steps_of_its_proof".to_owned(),
                };
                format!("the part `{part}` of its proof is undecided; `{details}` says why")
            }
            &Caveat::UnfinishedEnumeration { taken, of } => {
                format!("not exhaustive: only {}", format_automata_out_of(taken, of))
            }
            &Caveat::TooLargeToCount(tables) => {
                let machines = format_count(tables, "machine");
                let measurer = match front_end {
                    FrontEnd::Command => "hennie bounds",
                    FrontEnd::Library => "Gauge",
                };
                format!(
                    "the size of {machines} is not proved, since such a table is too large to \
                     count in a search; `{measurer}` counts further"
                )
            }
            Caveat::VisitsGrow(growing) => growing.to_string(),
            &Caveat::InputsWithWordsOutOfReach { inputs, cheapest } => {
                let cheapest = Obstacle::OutOfReach(cheapest).in_words(front_end);
                if inputs == 1 {
                    return cheapest;
                }
                format!("{inputs} automata need words that were not run. At best, {cheapest}")
            }
            &Caveat::WordsTooCostly(words) => {
                let words = format_count(words, "word");
                let cause = format!("the search left out {words} that would take too many steps");
                cause_with_remedies(&cause, &[Remedy::Raise(&[UserSetting::MaxSteps])], front_end)
            }
            &Caveat::RunsGivenUp(runs) => {
                let runs = format_count(runs, "run");
                let cause = format!("the search gave up {runs} for lack of steps or time");
                cause_with_remedies(&cause, &more_steps_or_time, front_end)
            }
            Caveat::LeftOut { inputs, of, why } => {
                let why = why.in_words(front_end);
                format!("{} went unchecked. For one, {why}", format_automata_out_of(*inputs, *of))
            }
            &Caveat::WithoutEvidence(inputs) => {
                format!("the totals include {} stored without evidence", format_automata(inputs))
            }
        }
    }
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_words(FrontEnd::Command))
    }
}

impl Findings {
    /// All that the subject's verdict does not cover, in the order in which reports list it.
    pub(crate) fn caveats(&self) -> Vec<Caveat> {
        let evidence = self.evidence();
        let tally = &self.checklist.tally;
        let mut caveats = Vec::new();
        let branches = self.checklist.branches_never_run().map(str::to_owned).collect_vec();
        if !branches.is_empty() {
            caveats.push(Caveat::BranchesNeverRan(branches));
        }
        for part in self.undecided_parts() {
            caveats.push(Caveat::PartUndecided(part.name().to_owned()));
        }
        if let Some(growing) = &tally.growing_visits {
            caveats.push(Caveat::VisitsGrow(Box::new(growing.clone())));
        }
        if let Some(EnumerationProgress { taken, inputs }) = self.enumeration
            && taken < inputs
        {
            caveats.push(Caveat::UnfinishedEnumeration { taken, of: inputs });
        }
        // The next two caveats are both about words that were not run. The first is the more
        // specific, so it replaces the second.
        if let Some(cheapest) = evidence.cheapest_out_of_reach {
            caveats.push(Caveat::InputsWithWordsOutOfReach {
                inputs: evidence.inputs_out_of_reach,
                cheapest,
            });
        } else if tally.words_too_costly > 0 {
            caveats.push(Caveat::WordsTooCostly(tally.words_too_costly));
        }
        if tally.runs_given_up() > 0 {
            caveats.push(Caveat::RunsGivenUp(tally.runs_given_up()));
        }
        if let Some((inputs, why)) = evidence.left_out() {
            caveats.push(Caveat::LeftOut { inputs, of: self.inputs(), why: why.clone() });
        }
        if evidence.tables_too_large_to_count > 0 {
            caveats.push(Caveat::TooLargeToCount(evidence.tables_too_large_to_count));
        }
        if evidence.inputs_without_evidence > 0 {
            caveats.push(Caveat::WithoutEvidence(evidence.inputs_without_evidence));
        }
        caveats
    }
}
