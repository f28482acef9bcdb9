//! `hennie bounds`

use clap::Args;
use rayon::prelude::*;
use serde_json::json;

use super::options::{Common, Subjects};
use super::{Result, Status, terminal};
use crate::campaign::growth::Growth;
use crate::check::Subject;
use crate::report::text;
use crate::search::costly;

#[derive(Args)]
pub(super) struct Bounds {
    /// A construction to measure; repeatable [default: all the sound ones]
    #[arg(short, long, value_name = "NAME", value_parser = Subjects, hide_possible_values = true)]
    construction: Vec<Subject<'static>>,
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
    pub fn run(mut self, common: &Common) -> Result<Status> {
        if let Some(subject) = self.construction.iter().find(|subject| subject.bounds().is_none()) {
            return Err(format!(
                "{}'s bounds depend on the machine that it wraps, and not on an n",
                subject.name()
            )
            .into());
        }
        if self.construction.is_empty() {
            self.construction.extend(
                Subject::all()
                    .filter(|subject| !subject.is_refuted() && subject.bounds().is_some()),
            );
        }
        let sizes =
            usize::from(self.min_states.min(self.max_states))..=usize::from(self.max_states);
        let bar = terminal::progress(
            Some((self.construction.len() * sizes.clone().count()) as u64),
            "sizes",
        );
        // Several tables may be in memory at once.
        let table_size = common.reader().limits.table_size / 2;
        let measure = |&subject: &Subject<'static>| {
            let mut max_steps = self.max_steps;
            let cost = |n| {
                let cost = costly::search(subject, n, self.seed, max_steps, table_size)?;
                // Once a size is out of reach, so are the larger ones.
                max_steps *= u64::from(cost.visits.is_some());
                bar.inc(1);
                Some((n, cost))
            };
            Growth::of(subject, &sizes.clone().filter_map(cost).collect::<Vec<_>>())
        };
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
                "≥: the table was too large to list to the end. –: skipped, as over the budget."
                    .to_owned();
            terminal::lines(growths.iter().flat_map(text::growth).chain([legend]))?;
        }
        violations.iter().for_each(|violation| terminal::error(violation));
        let measured = growths
            .iter()
            .flat_map(|growth| &growth.visits.points)
            .any(|point| point.measured.is_some());
        Ok(if !violations.is_empty() {
            Status::Counterexample
        } else if measured {
            Status::Holds
        } else {
            Status::Undecided
        })
    }
}
