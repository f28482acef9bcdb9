//! `hennie bounds`: measures how each construction's machines grow with n, the automaton's number
//! of states, and compares that with their bounds.
//!
//! This file chooses the *subjects*, which are the constructions to measure, and the *sizes*, which
//! are the values of n. A [`Gauge`] measures each subject at those sizes, and gives the results as
//! a [`Growth`]. This file then shrinks any counterexample to a bound, and prints.
//!
//! A bound has one of three sources. The paper *states* a degree, a built-in construction
//! *declares* a polynomial, and the user *claims* a bound with `--claim`.

use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use serde_json::json;

use super::help::UNDER_TEST;
use super::options::{ClaimOptions, CommonOptions, SubjectParser};
use super::outputs::{self, NO_FOLDERS_TO_BE_MADE};
use super::outside::{OutsideOptions, ShellCommandOptions, command_as_subject};
use super::result::CliResult;
use super::terminal;
use crate::check::{AnySubject, Verdict};
use crate::construction::BuildError;
use crate::counterexample::{Archive, Minimizer};
use crate::growth::{Gauge, Growth};
use crate::report::{bounds_contents, growth_picture};
use crate::search::{ExitStatus, OpenWork};
use crate::subjects::{self, CommandConstruction};

/// The largest value that `--min-states` and `--max-states` accept.
const MOST_STATES: i64 = 64;

/// The largest value that `--letters` accepts. The complete automaton has n² moves for each letter.
const MOST_LETTERS: i64 = 256;

/// The least n that is measured, without `--min-states`.
const DEFAULT_MIN_STATES: u8 = 2;

/// The greatest n that is measured without `--max-states`, for a construction that declares
/// polynomial bounds.
const DEFAULT_MAX_STATES_IF_POLYNOMIAL: u8 = 24;

/// The greatest n that is measured without `--max-states`, under `--letters 1`. The largest DFA of
/// a unary 1NFA looks quadratic up to n = 19, so smaller sizes would let a false claim pass.
const DEFAULT_MAX_STATES_ON_ONE_LETTER: u8 = 24;

/// The greatest n that is measured without `--max-states`, for any other construction. It is small,
/// since a construction of the user's may well be exponential.
const DEFAULT_MAX_STATES_OTHERWISE: u8 = 6;

/// The largest n that may be measured beyond the sizes, if `--max-states` is not given.
///
/// A bound may hold at every size, while the measurements predict that it fails at a larger n. That
/// one n is then measured too, in order to get a counterexample.
const FURTHEST_STATES_FOR_A_COUNTEREXAMPLE: usize = 128;

// The arguments of `hennie bounds`. The `///` comments on the fields are the text of `--help`.
#[derive(Args)]
pub(super) struct BoundsArgs {
    /// A construction to measure; repeatable [default: all but the refuted ones]
    #[arg(
        short,
        long,
        value_name = "NAME",
        value_parser = SubjectParser,
        hide_possible_values = true,
        help_heading = UNDER_TEST
    )]
    construction: Vec<AnySubject<'static>>,
    #[command(flatten)]
    shell: ShellCommandOptions,
    #[command(flatten)]
    claimed: ClaimOptions,
    /// The least number of states, n [default: 2, or 1 with --max-states 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=MOST_STATES))]
    min_states: Option<u8>,
    /// The greatest number of states [default: 2 to 10, 12, 16 and 24, or up to 6 for a --command
    /// without --letters 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=MOST_STATES))]
    max_states: Option<u8>,
    /// The exact number of letters of each automaton, and the s of a claim [default: up to 2]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_LETTERS))]
    letters: Option<u16>,
    /// Seeds the search for worst-case automata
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
    /// Also write the result as a web page, with plots of the visits and the sizes
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Write those plots as one picture
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl BoundsArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        self.shell.check_command_has_kind()?;
        if let (Some(least), Some(most)) = (self.min_states, self.max_states)
            && least > most
        {
            return Err("--min-states is over --max-states, so there is no size to measure".into());
        }
        let no_inputs: [PathBuf; 0] = [];
        outputs::check_paths(
            self.html.iter().chain(&self.svg),
            no_inputs,
            NO_FOLDERS_TO_BE_MADE,
            common.json,
        )?;

        let command = self.shell.command_construction(common);
        let subjects = self.subjects(command.as_ref(), common)?;
        let growths = self.measure_all(&subjects, common)?;
        self.show(&growths, &subjects, common)
    }

    /// Whether the user chose the subjects, with `--construction` or `--command`.
    fn names_subjects(&self) -> bool {
        !self.construction.is_empty() || self.shell.command.is_some()
    }

    /// The subjects to measure, each with the user's claims. `command` is that of `--command`.
    fn subjects<'a>(
        &self,
        command: Option<&'a CommandConstruction>,
        common: &CommonOptions,
    ) -> CliResult<Vec<AnySubject<'a>>> {
        let mut chosen: Vec<AnySubject<'a>> =
            if self.names_subjects() { self.construction.clone() } else { default_subjects() };
        chosen.extend(command.map(command_as_subject));

        let mut subjects = Vec::new();
        for subject in chosen {
            // `--kind` names a class of automata. If given, it must be exactly the class that the
            // subject takes.
            self.shell.check_kind_matches(&subject)?;
            let mut subject = self.claimed.add_to(subject);
            // The user's claims are not about automata that are smaller than `--min-states`.
            subject.min_states_for_claims = self.min_states.unwrap_or(0).into();
            match self.gauge(&subject, common).narrowed(&subject) {
                Ok(narrowed) => subjects.push(narrowed),
                Err(refusal) if self.names_subjects() => return Err(refusal.into()),
                // The user has named no subject, so one that cannot be measured on `--letters` is
                // left out with a note.
                Err(refusal) => terminal::note(&refusal.to_string()),
            }
        }
        Ok(subjects)
    }

    /// Measures the `subjects` in parallel, and returns their growths in the same order.
    fn measure_all(
        &self,
        subjects: &[AnySubject],
        common: &CommonOptions,
    ) -> Result<Vec<Growth>, BuildError> {
        let total_sizes = subjects
            .iter()
            .map(|subject| self.gauge(subject, common).each_size().count() as u64)
            .sum();
        let bar = terminal::progress_bar(Some(total_sizes), "sizes");
        // `with_max_len(1)` makes each subject a task of its own, which any idle thread can take.
        let growths = subjects
            .par_iter()
            .with_max_len(1)
            .map(|subject| {
                let after_each_size = || bar.inc(1);
                let mut growth = self.gauge(subject, common).measure(subject, &after_each_size)?;
                self.shrink_counterexamples(&mut growth, subject, common);
                Ok(growth)
            })
            .collect::<Result<_, BuildError>>()?;
        bar.finish_and_clear();
        Ok(growths)
    }

    /// The settings with which `subject` is measured.
    fn gauge(&self, subject: &AnySubject, common: &CommonOptions) -> Gauge {
        let default_most = if subject.profile().declared_polynomials().is_some() {
            DEFAULT_MAX_STATES_IF_POLYNOMIAL
        } else if self.letters == Some(1) {
            DEFAULT_MAX_STATES_ON_ONE_LETTER
        } else {
            DEFAULT_MAX_STATES_OTHERWISE
        };
        let least = self.min_states.unwrap_or(DEFAULT_MIN_STATES);
        let most = self.max_states.unwrap_or(least.max(default_most));
        // The default range skips most n past 10, to save time. But if `--min-states` is at least
        // `default_most`, the range has only that one n, and skipping it would leave nothing.
        let skips_sizes = self.max_states.is_none() && least < default_most;
        // With `--max-states`, nothing beyond the sizes is measured, which is what 0 says.
        let furthest =
            if self.max_states.is_some() { 0 } else { FURTHEST_STATES_FOR_A_COUNTEREXAMPLE };
        Gauge {
            // `--max-states 1` also lowers the default for the least n.
            sizes: least.min(most).into()..=most.into(),
            skips_sizes,
            letters: self.letters.map(usize::from),
            seed: self.seed,
            max_steps: self.max_steps,
            // This limits how far a machine's table is counted. Each table gets only half of the
            // limit on table size, since several may be in memory at once.
            table_size: common.reader.limits.table_size / 2,
            furthest,
            // The gauge also searches for inputs that break the user's claims, up to this size.
            max_states: self.max_states.map(usize::from),
        }
    }

    /// Replaces each counterexample in `growth` by a shrunk one, which is also archived, and which
    /// has the shell command that repeats its failure.
    fn shrink_counterexamples(
        &self,
        growth: &mut Growth,
        subject: &AnySubject,
        common: &CommonOptions,
    ) {
        let archive = Archive::new(&self.archive);
        let minimizer =
            Minimizer { attempts: self.attempts, archive: Some(&archive), ..Minimizer::default() };
        let outside = OutsideOptions::of_shell_command(self.shell.clone());
        for original in std::mem::take(&mut growth.counterexamples) {
            let (mut shrunk, archive_error) = minimizer.minimize(subject, original);
            if let Some(error) = archive_error {
                terminal::note(&error.to_string());
            }
            shrunk.set_repeat_command(outside.repeat_command(&shrunk, common));
            growth.counterexamples.push(shrunk);
        }
    }

    /// Prints the `growths` of the `subjects`, writes their plots, and returns the exit status.
    fn show(
        &self,
        growths: &[Growth],
        subjects: &[AnySubject],
        common: &CommonOptions,
    ) -> CliResult<ExitStatus> {
        // A subject that the user named gets its full tables, and any other gets one line.
        let in_full = self.names_subjects();
        let contents = bounds_contents(growths, subjects, in_full);

        // A violation is a sentence on one way in which a subject's bounds fail. It need not have a
        // counterexample, as when a declared degree is over the stated one.
        let violations: Vec<_> = growths.iter().flat_map(Growth::violations).collect();
        let open = self.open_items(growths);
        if common.json {
            let fields = json!({"constructions": growths, "violations": violations});
            terminal::print_json_with_open_items(fields, &open)?;
            terminal::print_open_items(&open);
            for violation in &violations {
                terminal::error(violation);
            }
        } else {
            terminal::print_lines(contents.lines())?;
        }

        if let Some(path) = &self.html {
            terminal::save_page(path, &contents, Vec::new())?;
        }
        if let Some(path) = &self.svg {
            terminal::save_file(path, |out| writeln!(out, "{}", growth_picture(growths)))?;
        }
        Ok(ExitStatus::of(!violations.is_empty(), &open))
    }

    /// The undecided work that keeps the command from passing.
    ///
    /// An undecided claim of the user's always counts. An undecided subject counts only if the user
    /// named it. Even so, the command does not pass if every subject is undecided.
    fn open_items(&self, growths: &[Growth]) -> Vec<OpenWork> {
        let mut open: Vec<_> = growths.iter().flat_map(|growth| growth.open.clone()).collect();
        if !self.names_subjects() {
            open.retain(|work| !work.is_an_undecided_subject());
        }
        if open.is_empty() && growths.iter().all(|growth| growth.verdict() == Verdict::Undecided) {
            open.push(OpenWork::NothingHolds);
        }
        open
    }
}

/// The subjects that are measured if the user names none: all the built-in ones that are not known
/// to be wrong, and whose bounds are polynomials in n.
fn default_subjects() -> Vec<AnySubject<'static>> {
    subjects::unrefuted()
        .filter(|subject| subject.profile().declared_polynomials().is_some())
        .cloned()
        .collect()
}
