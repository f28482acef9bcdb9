//! `hennie bounds`

use clap::Args;
use hennie::growth::{Gauge, Growth};
use hennie::report::growth_lines;
use hennie::{AnySubject, ExitStatus};
use rayon::prelude::*;
use serde_json::json;

use super::options::{Common, Subjects};
use super::{Result, terminal};

#[derive(Args)]
pub(super) struct Bounds {
    /// A construction to measure; repeatable [default: all the sound ones]
    #[arg(short, long, value_name = "NAME", value_parser = Subjects, hide_possible_values = true)]
    construction: Vec<AnySubject<'static>>,
    /// The least n
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=64))]
    min_states: u8,
    /// The greatest n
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
    pub fn run(mut self, common: &Common) -> Result<ExitStatus> {
        let has_bounds = |subject: &AnySubject| subject.profile().declared().is_some();
        if let Some(name) = self.construction.iter().find(|s| !has_bounds(s)).map(AnySubject::name)
        {
            let cause = "bounds depend on the machine that it wraps, and not on an n";
            return Err(format!("{name}'s {cause}").into());
        }
        if self.construction.is_empty() {
            let sound = hennie::subjects().iter().filter(|subject| !subject.profile().refuted);
            self.construction.extend(sound.filter(|subject| has_bounds(subject)).cloned());
        }
        let mut gauge = Gauge::default();
        gauge.sizes = self.min_states.min(self.max_states).into()..=self.max_states.into();
        (gauge.seed, gauge.max_steps) = (self.seed, self.max_steps);
        // Several tables may be in memory at once.
        gauge.table_size = common.reader().limits.table_size / 2;
        let sizes = self.construction.len() * gauge.sizes.clone().count();
        let bar = terminal::progress(Some(sizes as u64), "sizes");
        let measure = |subject| gauge.measure(subject, &|| bar.inc(1));
        let growths: Vec<_> =
            self.construction.par_iter().with_max_len(1).filter_map(measure).collect();
        bar.finish_and_clear();

        let violations: Vec<_> = growths.iter().flat_map(Growth::violations).collect();
        if common.json {
            terminal::json(
                &json!({"version": 1, "constructions": growths, "violations": violations}),
            )?;
        } else {
            let legend =
                "All are without Lemma 1's counters. ≥: too large to list to the end. –: over the budget."
                    .to_owned();
            terminal::lines(growths.iter().flat_map(growth_lines).chain([legend]))?;
        }
        violations.iter().for_each(|violation| terminal::error(violation));
        let measured = growths
            .iter()
            .flat_map(|growth| &growth.visits.points)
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
