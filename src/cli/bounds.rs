//! `hennie bounds`

use std::path::PathBuf;

use clap::Args;
use hennie::format::columns::wrapped;
use hennie::growth::{Gauge, Growth};
use hennie::report::{growth_lines, growth_page, growth_picture};
use hennie::{AnySubject, ExitStatus, Profile, Standing};
use rayon::prelude::*;
use serde_json::json;

use super::options::{Claimed, Common, Subjects};
use super::outside::{Shell, as_subject};
use super::{Result, outputs, terminal};

const LEGEND: &str = "The automaton has n states and |Σ| letters. The paper gives the stated growth, \
    the checks use the declared bound, and the fitted growth is that of all the measurements. The top \
    growth is between the two largest sizes, and for visits that of the fastest family. The ratio is \
    the declared visits over the measured ones. Lemma 1's counters are left out. Visits with * are \
    added up from single letters, a table with ≥ was too large to list, and – is none, or over the budget.";

#[derive(Args)]
pub(super) struct Bounds {
    /// A construction to measure; repeatable [default: all but the refuted ones]
    #[arg(short, long, value_name = "NAME", value_parser = Subjects, hide_possible_values = true)]
    construction: Vec<AnySubject<'static>>,
    #[command(flatten)]
    shell: Shell,
    #[command(flatten)]
    claimed: Claimed,
    /// The least number of states, n
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=64))]
    min_states: u8,
    /// The greatest number of states [default: 2 to 8, 12, 16 and 24, or up to 6 for --command]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=64))]
    max_states: Option<u8>,
    /// Seeds the search for costly automata
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Give a run up after this many steps
    #[arg(long, value_name = "STEPS", default_value_t = 2_000_000_000)]
    max_steps: u64,
    /// Plot the measured, declared and stated visits in a web page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// The same plots as one picture
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Bounds {
    pub fn run(self, common: &Common) -> Result<ExitStatus> {
        self.shell.check_kind()?;
        outputs::check(self.html.iter().chain(&self.svg), Vec::<PathBuf>::new(), &[])?;
        let command = self.shell.construction(common);
        let mut subjects: Vec<_> =
            self.construction.iter().cloned().chain(command.as_ref().map(as_subject)).collect();
        let is_named = !subjects.is_empty();
        if !is_named {
            let has_bounds = |profile: &Profile| !profile.refuted && profile.declared().is_some();
            subjects.extend(
                hennie::subjects().iter().filter(|subject| has_bounds(subject.profile())).cloned(),
            );
        }
        let differs = |subject: &&AnySubject| {
            self.shell.kind.is_some_and(|kind| subject.profile().kind != Some(kind))
        };
        if let Some(subject) = subjects.iter().find(differs) {
            let (name, takes) = (subject.name(), subject.profile().takes);
            return Err(format!("{name} is measured on {takes}, and on no other --kind").into());
        }
        let subjects: Vec<_> =
            subjects.into_iter().map(|subject| self.claimed.on(subject)).collect();
        let sizes =
            subjects.iter().map(|subject| self.gauge(subject, common).each_size().count() as u64);
        let bar = terminal::progress(Some(sizes.sum()), "sizes");
        let measure = |subject| self.gauge(subject, common).measure(subject, &|| bar.inc(1));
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
        if let Some(path) = &self.html {
            terminal::save(path, |out| writeln!(out, "{}", growth_page(&growths)))?;
        }
        if let Some(path) = &self.svg {
            terminal::save(path, |out| writeln!(out, "{}", growth_picture(&growths)))?;
        }
        violations.iter().for_each(|violation| terminal::error(violation));
        let standing = |growth: &Growth| Standing::of(Some(growth.verdict()), is_named);
        Ok(ExitStatus::of(growths.iter().map(standing)))
    }

    fn gauge(&self, subject: &AnySubject, common: &Common) -> Gauge {
        let mut gauge = Gauge::default();
        // An outside construction may well be exponential.
        let usual = if subject.profile().declared().is_some() { 24 } else { 6 };
        let most = self.max_states.unwrap_or(self.min_states.max(usual));
        gauge.sizes = self.min_states.min(most).into()..=most.into();
        gauge.skips_sizes = self.max_states.is_none() && self.min_states < usual;
        (gauge.seed, gauge.max_steps) = (self.seed, self.max_steps);
        // Several tables may be in memory at once.
        gauge.table_size = common.reader().limits.table_size / 2;
        gauge
    }
}
