//! `hennie bounds`

use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use serde_json::json;

use super::help::UNDER_TEST;
use super::options::{ClaimOptions, CommonOptions, SubjectParser};
use super::outside::{OutsideOptions, ShellCommandOptions, command_as_subject};
use super::result::CliResult;
use super::{outputs, terminal};
use crate::check::{AnySubject, Verdict};
use crate::construction::Profile;
use crate::counterexample::{Archive, Minimizer};
use crate::growth::{Gauge, Growth};
use crate::report::{bounds_lines, growth_page, growth_picture};
use crate::search::{ExitStatus, OpenWork};

#[derive(Args)]
pub(super) struct BoundsArgs {
    /// A construction to measure; repeatable [default: all but the refuted ones]
    #[arg(short, long, value_name = "NAME", value_parser = SubjectParser, hide_possible_values = true, help_heading = UNDER_TEST)]
    construction: Vec<AnySubject<'static>>,
    #[command(flatten)]
    shell: ShellCommandOptions,
    #[command(flatten)]
    claimed: ClaimOptions,
    /// The least number of states, n [default: 2, or 1 with --max-states 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=64))]
    min_states: Option<u8>,
    /// The greatest number of states [default: 2 to 10, 12, 16 and 24, or up to 6 for --command]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=64))]
    max_states: Option<u8>,
    /// Seeds the search for costly automata
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Give a run up after this many steps
    #[arg(long, value_name = "STEPS", default_value_t = 2_000_000_000)]
    max_steps: u64,
    /// Where counterexamples go
    #[arg(long, value_name = "DIR", default_value = "counterexamples")]
    archive: PathBuf,
    /// Stop shrinking a failure after trying this many edits
    #[arg(long, value_name = "N", default_value_t = Minimizer::ATTEMPTS)]
    attempts: u64,
    /// Plot the measured, declared and stated visits and sizes in a web page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// The same plots as one picture
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl BoundsArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        self.shell.check_command_has_kind()?;
        if self.max_states.is_some_and(|most| self.min_states > Some(most)) {
            return Err("--min-states is over --max-states, so there is no size to measure".into());
        }
        outputs::check_paths(
            self.html.iter().chain(&self.svg),
            Vec::<PathBuf>::new(),
            &[],
            common.json,
        )?;
        let command = self.shell.command_construction(common);
        let mut subjects: Vec<_> = self
            .construction
            .iter()
            .cloned()
            .chain(command.as_ref().map(command_as_subject))
            .collect();
        let is_named = !subjects.is_empty();
        if !is_named {
            let has_bounds =
                |profile: &Profile| !profile.refuted && profile.declared_polynomials().is_some();
            subjects.extend(
                crate::subjects::subjects()
                    .iter()
                    .filter(|subject| has_bounds(subject.profile()))
                    .cloned(),
            );
        }
        subjects.iter().try_for_each(|subject| self.shell.check_kind_matches(subject))?;
        let mut subjects: Vec<_> =
            subjects.into_iter().map(|subject| self.claimed.add_to(subject)).collect();
        for subject in &mut subjects {
            subject.min_states_for_claims = self.min_states.unwrap_or(0).into();
        }
        let sizes =
            subjects.iter().map(|subject| self.gauge(subject, common).each_size().count() as u64);
        let bar = terminal::progress_bar(Some(sizes.sum()), "sizes");
        let measure = |subject| {
            let growth = self.gauge(subject, common).measure(subject, &|| bar.inc(1));
            growth.map(|growth| self.shrunk(growth, subject, common))
        };
        let growths: Vec<_> =
            subjects.par_iter().with_max_len(1).map(measure).collect::<Result<_, _>>()?;
        bar.finish_and_clear();

        let violations: Vec<_> = growths.iter().flat_map(Growth::violations).collect();
        let open = open_items(&growths, is_named);
        if common.json {
            let fields = json!({"constructions": growths, "violations": violations});
            terminal::print_json_with_open_items(fields, &open)?;
            terminal::print_open_items(&open);
            violations.iter().for_each(|violation| terminal::error(violation));
        } else {
            terminal::print_lines(bounds_lines(&growths, is_named))?;
        }
        if let Some(path) = &self.html {
            terminal::save_file(path, |out| writeln!(out, "{}", growth_page(&growths)))?;
        }
        if let Some(path) = &self.svg {
            terminal::save_file(path, |out| writeln!(out, "{}", growth_picture(&growths)))?;
        }
        Ok(ExitStatus::of(!violations.is_empty(), &open))
    }

    /// With its counterexamples shrunk and archived.
    fn shrunk(&self, mut growth: Growth, subject: &AnySubject, common: &CommonOptions) -> Growth {
        let (archive, mut minimizer) = (Archive::new(&self.archive), Minimizer::default());
        (minimizer.attempts, minimizer.archive) = (self.attempts, Some(&archive));
        let outside = OutsideOptions { shell: self.shell.clone(), ..OutsideOptions::default() };
        for large in std::mem::take(&mut growth.counterexamples) {
            let (mut small, trouble) = minimizer.minimize(subject, large);
            trouble.inspect(|trouble| terminal::note(&trouble.to_string()));
            small.set_repeat_command(outside.repeat_command(&small, common));
            growth.counterexamples.push(small);
        }
        growth
    }

    fn gauge(&self, subject: &AnySubject, common: &CommonOptions) -> Gauge {
        let mut gauge = Gauge::default();
        // An outside construction may well be exponential.
        let usual = if subject.profile().declared_polynomials().is_some() { 24 } else { 6 };
        let least = self.min_states.unwrap_or(2);
        let most = self.max_states.unwrap_or(least.max(usual));
        gauge.sizes = least.min(most).into()..=most.into();
        gauge.skips_sizes = self.max_states.is_none() && least < usual;
        gauge.max_states = self.max_states.map(usize::from);
        (gauge.seed, gauge.max_steps) = (self.seed, self.max_steps);
        gauge.furthest = if self.max_states.is_none() { 128 } else { 0 };
        // Several tables may be in memory at once.
        gauge.table_size = common.reader.limits.table_size / 2;
        gauge
    }
}

/// Each claim is asked for. A whole subject is asked for only if it `is_named`.
fn open_items(growths: &[Growth], is_named: bool) -> Vec<OpenWork> {
    let mut open: Vec<OpenWork> = growths.iter().flat_map(|growth| growth.open.clone()).collect();
    open.retain(|open| is_named || !open.is_an_undecided_subject());
    if open.is_empty() && growths.iter().all(|growth| growth.verdict() == Verdict::Undecided) {
        open.push(OpenWork::NothingHolds);
    }
    open
}
