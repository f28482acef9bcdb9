//! `hennie prove`: decides whether a machine or an automaton is right on every word.
//!
//! It has four modes. Usually it makes one proof, about one automaton and the machine that is
//! compared with it. If `--against` names a folder or several files, it *grades* them: each is an
//! *answer*, such as a student's, and is compared with the one *solution*. Given only a machine, it
//! tells the facts about that. With `--states`, it proves a built-in construction for every
//! automaton of a size.
//!
//! | file | its job |
//! |---|---|
//! | [`args`] | It has the arguments, and the steps that the modes share. |
//! | [`one_proof`] | It makes and shows a single proof. |
//! | [`grade`] | It makes a proof for each answer, and shows them as a table. |
//! | [`machine_facts`] | It decides and shows what one machine is. |
//! | [`all_automata`] | It makes and shows a proof for all automata. |
//! | [`conclusion`] | It puts the result of one proof into text, JSON and an entry of a report. |

mod all_automata;
mod args;
mod conclusion;
mod grade;
mod machine_facts;
mod one_proof;

use std::time::Instant;

use super::options::CommonOptions;
use super::result::CliResult;
use crate::search::ExitStatus;

pub(super) use args::ProveArgs;

impl ProveArgs {
    /// Runs `hennie prove` in the mode that the arguments call for.
    pub fn run(mut self, common: &CommonOptions) -> CliResult<ExitStatus> {
        if let Some(states) = self.all_automata.states {
            return all_automata::run(&self, states, common);
        }
        let start = Instant::now();
        // A shell expands `--against class/*.jff` into many arguments, and clap takes all but the
        // first for positional ones. This call moves them back to `--against`, which is a field of
        // `self.outside`.
        self.regroup_positional_answers();
        if !self.names_what_is_under_test() {
            machine_facts::run(&self, start, common)
        } else if self.outside.has_several_answers() {
            grade::run(&self, common)
        } else {
            one_proof::run(self, start, common)
        }
    }
}
