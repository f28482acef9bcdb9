//! `hennie bounds`

use clap::Args;
use hennie::format::columns::wrapped;
use hennie::growth::{Gauge, Growth};
use hennie::report::growth_lines;
use hennie::{AnySubject, ExitStatus, Profile};
use rayon::prelude::*;
use serde_json::json;

use super::options::{Common, Subjects};
use super::outside::{Shell, as_subject};
use super::{Result, terminal};

const LEGEND: &str = "The automaton has n states and |Σ| letters. The paper gives the stated growth, \
    the checks use the declared bound, and the fitted growth is that of the measurements. The ratio \
    is the declared visits over the measured ones. Lemma 1's counters are left out. A table with ≥ \
    was too large to list to the end, and – is none, or over the budget.";

#[derive(Args)]
pub(super) struct Bounds {
    /// A construction to measure; repeatable [default: all but the refuted ones]
    #[arg(short, long, value_name = "NAME", value_parser = Subjects, hide_possible_values = true)]
    construction: Vec<AnySubject<'static>>,
    #[command(flatten)]
    shell: Shell,
    /// The least number of states, n
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=64))]
    min_states: u8,
    /// The greatest number of states
    #[arg(long, value_name = "N", default_value_t = 6, value_parser = clap::value_parser!(u8).range(1..=64))]
    max_states: u8,
    /// Seeds the search for costly automata
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Give a run up after this many steps
    #[arg(long, value_name = "STEPS", default_value_t = 300_000_000)]
    max_steps: u64,
}

impl Bounds {
    pub fn run(self, common: &Common) -> Result<ExitStatus> {
        self.shell.check_kind()?;
        let command = self.shell.construction(common);
        let mut subjects: Vec<_> =
            self.construction.iter().cloned().chain(command.as_ref().map(as_subject)).collect();
        if subjects.is_empty() {
            let has_bounds = |profile: &Profile| !profile.refuted && profile.declared().is_some();
            subjects.extend(
                hennie::subjects().iter().filter(|subject| has_bounds(subject.profile())).cloned(),
            );
        }
        let mut gauge = Gauge::default();
        gauge.sizes = self.min_states.min(self.max_states).into()..=self.max_states.into();
        (gauge.seed, gauge.max_steps) = (self.seed, self.max_steps);
        // Several tables may be in memory at once.
        gauge.table_size = common.reader().limits.table_size / 2;
        let sizes = subjects.len() * gauge.sizes.clone().count();
        let bar = terminal::progress(Some(sizes as u64), "sizes");
        let measure = |subject| gauge.measure(subject, &|| bar.inc(1));
        let growths: Vec<_> = subjects
            .par_iter()
            .with_max_len(1)
            .map(measure)
            .collect::<std::result::Result<_, _>>()?;
        bar.finish_and_clear();

        let violations: Vec<_> = growths.iter().flat_map(Growth::violations).collect();
        if common.json {
            terminal::json(
                &json!({"version": 1, "constructions": growths, "violations": violations}),
            )?;
        } else {
            terminal::lines(growths.iter().flat_map(growth_lines).chain(wrapped(LEGEND, "", "")))?;
        }
        violations.iter().for_each(|violation| terminal::error(violation));
        let measured = growths
            .iter()
            .flat_map(|growth| match growth.states.declared.is_empty() {
                true => &growth.states.points,
                false => &growth.visits.points,
            })
            .any(|point| point.measured.is_some());
        Ok(if !violations.is_empty() {
            ExitStatus::Counterexample
        } else if measured {
            ExitStatus::Holds
        } else {
            ExitStatus::Undecided
        })
    }
}
