//! The options that decide which cases `verify` and `campaign` check.

use std::path::PathBuf;

use clap::builder::TypedValueParser;
use clap::{Args, value_parser};

use super::inputs::{SubjectsUnderTest, VerifyInputs};
use crate::check::AnySubject;
use crate::cli::command_line::quote;
use crate::cli::help::{EFFORT, INPUTS, UNDER_TEST};
use crate::cli::options::{self, ClaimOptions, CommonOptions, SubjectParser, set_if_given};
use crate::cli::outside::{OutsideOptions, SuppliedConstruction};
use crate::cli::result::CliResult;
use crate::cli::terminal;
use crate::format::path_for_messages;
use crate::search::{Search, Shard};

#[derive(Args)]
pub(super) struct ScopeOptions {
    /// Automata or folders of them [default: drawn ones]
    ///
    /// They may be in JSON, JFLAP, Mata or AT&T format. Lemmas 1 and 2 take machines
    #[arg(value_name = "FILE", conflicts_with_all = ["exhaustive", "uniform"])]
    files: Vec<PathBuf>,
    /// A built-in construction; see `hennie list`
    ///
    /// It may be repeated. By default all are checked but the refuted ones
    #[arg(short, long, value_name = "NAME", value_parser = SubjectParser, hide_possible_values = true, help_heading = UNDER_TEST)]
    construction: Vec<AnySubject<'static>>,
    /// How many for each construction
    ///
    /// Given files take turns, with new words each time
    #[arg(long, value_name = "N", visible_alias = "cases", help_heading = INPUTS)]
    automata: Option<u64>,
    /// The same seed gives the same cases
    ///
    /// By default it is random, or 0 for a shard
    #[arg(long, value_name = "S", help_heading = INPUTS)]
    seed: Option<u64>,
    /// The most states of a drawn automaton
    ///
    /// By default most have up to 4 to 12, a few up to 65, and more in a long search
    #[arg(long, value_name = "N", value_parser = options::count_parser(), help_heading = INPUTS)]
    max_states: Option<usize>,
    /// The most letters of a drawn automaton
    ///
    /// By default most have up to 5, a few up to 257, and more in a long search
    #[arg(long, value_name = "N", value_parser = options::count_parser(), help_heading = INPUTS)]
    max_letters: Option<usize>,
    /// Call all generated states q0, q1, … and all letters a, b, …
    #[arg(long, help_heading = INPUTS, hide_short_help = true)]
    plain_names: bool,
    /// The exact number of states of a generated automaton
    #[arg(long, value_name = "N", value_parser = options::count_parser(), conflicts_with = "max_states", help_heading = INPUTS, hide_short_help = true)]
    states: Option<usize>,
    /// The exact number of letters of a generated automaton [default with --exhaustive: 2, or 1 if unary]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(0..=10_000).map(usize::from), conflicts_with = "files", help_heading = INPUTS, hide_short_help = true)]
    letters: Option<usize>,

    /// The steps that all the words of one automaton share [default: 50000000, and for a file 1500000000 more]
    #[arg(long, value_name = "STEPS", help_heading = EFFORT, hide_short_help = true)]
    max_steps: Option<u64>,
    /// Take each step on its own, also where the head of a large machine only walks past cells
    #[arg(long, help_heading = EFFORT, hide_short_help = true)]
    every_step: bool,
    /// Check one of N parts: the automata whose number is I modulo N
    #[arg(long, value_name = "I/N", help_heading = INPUTS, hide_short_help = true)]
    shard: Option<Shard>,
    /// Prove each machine, in place of sampling words
    #[arg(long, help_heading = EFFORT)]
    all_words: bool,
    /// Take every automaton with --states states
    ///
    /// Each is proved on all words
    #[arg(long, help_heading = INPUTS, hide_short_help = true)]
    exhaustive: bool,
    /// Draw automata and words uniformly at random, as a baseline
    #[arg(long, conflicts_with = "exhaustive", help_heading = INPUTS, hide_short_help = true)]
    uniform: bool,
    #[command(flatten)]
    claimed: ClaimOptions,
    #[command(flatten)]
    pub outside: OutsideOptions,
}

impl ScopeOptions {
    /// The outside construction, if there is one, and what the given files and folders hold.
    pub fn read(
        &self,
        common: &CommonOptions,
    ) -> CliResult<(Option<SuppliedConstruction>, VerifyInputs)> {
        let supplied = self.outside.supplied_construction(common)?;
        let on_trial = SubjectsUnderTest {
            named: &self.construction,
            outside: &self.outside,
            supplied: supplied.as_ref(),
        };
        let inputs = VerifyInputs::read(&self.files, &on_trial, common)?;
        Ok((supplied, inputs))
    }

    /// The files and folders that were named.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(&self.outside.against)
    }

    /// The subjects that were named on the command line.
    fn subjects<'a>(&self, outside: Option<&'a SuppliedConstruction>) -> Vec<AnySubject<'a>> {
        self.construction
            .iter()
            .cloned()
            .chain(outside.map(SuppliedConstruction::subject))
            .collect()
    }

    /// Options that a new search needs, and that a campaign which resumes has in its folder.
    pub fn check_complete(&self) -> CliResult<()> {
        if self.files.is_empty() {
            self.outside.shell.check_command_has_kind()?;
        }
        if self.letters == Some(0) && !self.exhaustive {
            return Err(
                "--letters 0 needs --exhaustive, since no drawn automaton is without letters"
                    .into(),
            );
        }
        if let (Some(other), Some(folder)) =
            (self.outside.against.first(), self.files.iter().find(|path| path.is_dir()))
        {
            let [other, folder] = [other, folder].map(|path| quote(&path_for_messages(path)));
            terminal::note(&format!(
                "this takes each file in {folder} to be right, and puts {other} on trial. To grade the files instead: hennie prove {other} --against {folder}"
            ));
        }
        if !self.outside.against.is_empty() && self.files.is_empty() {
            return Err("--against needs the automaton to compare with: FILE --against FILE".into());
        }
        Ok(())
    }

    /// A search with just the options that were given.
    pub fn search<'a>(
        &self,
        inputs: &VerifyInputs,
        outside: Option<&'a SuppliedConstruction>,
    ) -> Search<'a> {
        let mut search = Search::over(self.subjects(outside)).random_seed();
        search = set_if_given(search, self.seed, Search::seed);
        search = set_if_given(search, self.automata, Search::automata);
        search = set_if_given(search, self.max_states, Search::max_states);
        search = set_if_given(search, self.states, Search::states);
        search = set_if_given(search, self.max_steps, Search::max_steps);
        search = set_if_given(search, self.shard, Search::shard);
        search = set_if_given(search, self.outside.shell.kind, Search::kind);
        search = set_if_given(search, self.max_letters, Search::max_letters);
        search = self.claimed.claims.iter().cloned().fold(search, Search::claim);
        if self.plain_names {
            search = search.plain_names();
        }
        if self.every_step {
            search = search.every_step();
        }
        if self.all_words {
            search = search.all_words();
        }
        if !self.exhaustive {
            search = set_if_given(search, self.letters, Search::letters);
        }
        if !inputs.documents.is_empty() {
            let files = inputs.files.iter().map(|path| path_for_messages(path));
            let unreadable = inputs.unreadable.iter().map(|(_, error)| error.clone()).collect();
            search.given_files(files.zip(inputs.documents.clone()).collect(), unreadable)
        } else if self.exhaustive {
            search.exhaustive(self.letters)
        } else if self.uniform {
            search.uniform()
        } else {
            search
        }
    }
}
