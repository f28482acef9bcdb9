//! The options that decide which cases `verify` and `campaign` check.
//!
//! They name the *subjects*, which are the constructions to check, and the source of the automata.
//! The automata come from the user's files, or are all those of one size (`--exhaustive`), or are
//! *drawn*, which is made at random from a seed. In the help, a *generated* automaton is either
//! drawn or one of those of `--exhaustive`.
//!
//! Besides the built-in subjects, the user may supply one. `--command` names a program, and
//! `--against` names one machine or automaton, which is compared with each of the user's files.
//!
//! No option has a default here. Only what the user gave is passed on to the [`Search`], so that a
//! campaign which resumes can take the rest from its folder.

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
use crate::model::Kind;
use crate::search::{Search, Shard};

// What a search is to check. The `///` comments on the fields are the text of `--help`.
#[derive(Args)]
pub(super) struct ScopeOptions {
    /// Automata or folders of them [default: drawn ones]
    ///
    /// They may be in JSON, JFLAP, Mata or AT&T format. A machine is held to its own claims, and
    /// then given to Lemmas 1 and 2
    #[arg(value_name = "FILE", conflicts_with_all = ["exhaustive", "uniform"])]
    files: Vec<PathBuf>,
    /// A built-in construction; see `hennie list`
    ///
    /// It may be repeated. By default all are checked but those known to be wrong
    #[arg(
        short,
        long,
        value_name = "NAME",
        value_parser = SubjectParser,
        hide_possible_values = true,
        help_heading = UNDER_TEST
    )]
    construction: Vec<AnySubject<'static>>,
    // The number of automata to check.
    /// How many for each construction
    ///
    /// Given files are used in rotation, with new words each time
    #[arg(long, value_name = "N", visible_alias = "cases", help_heading = INPUTS)]
    automata: Option<u64>,
    /// The same seed gives the same cases
    ///
    /// By default it is random, or 0 for a shard
    #[arg(long, value_name = "S", help_heading = INPUTS)]
    seed: Option<u64>,
    /// The most states of a drawn automaton
    ///
    /// By default most have up to 4 to 12, and a few up to 65. That limit rises as a search goes on
    #[arg(long, value_name = "N", value_parser = options::count_parser(), help_heading = INPUTS)]
    max_states: Option<usize>,
    /// The most letters of a drawn automaton
    ///
    /// By default most have up to 5, and a few up to 257. That limit rises as a search goes on
    #[arg(long, value_name = "N", value_parser = options::count_parser(), help_heading = INPUTS)]
    max_letters: Option<usize>,
    /// Call all generated states q0, q1, … and all letters a, b, …
    #[arg(long, help_heading = INPUTS, hide_short_help = true)]
    plain_names: bool,
    /// The exact number of states of a generated automaton
    #[arg(
        long,
        value_name = "N",
        value_parser = options::count_parser(),
        conflicts_with = "max_states",
        help_heading = INPUTS,
        hide_short_help = true
    )]
    states: Option<usize>,
    // Unlike the other counts this may be 0, for the exhaustive search of automata with no letters.
    /// The exact number of letters of a generated automaton [default with --exhaustive: 2, or 1 if
    /// unary]
    #[arg(
        long,
        value_name = "N",
        value_parser = value_parser!(u16).range(0..=options::MOST_STATES_OR_LETTERS).map(usize::from),
        conflicts_with = "files",
        help_heading = INPUTS,
        hide_short_help = true
    )]
    letters: Option<usize>,

    /// The steps that all the words of one automaton share [default: 50000000, and for a file
    /// 1500000000 more]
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
    pub exhaustive: bool,
    /// Draw automata and words uniformly at random, as a baseline
    #[arg(long, conflicts_with = "exhaustive", help_heading = INPUTS, hide_short_help = true)]
    uniform: bool,
    #[command(flatten)]
    claimed: ClaimOptions,
    // `--command` or `--against`, which name a construction of the user's own, and `--kind`, which
    // names the class of automata to draw, or that the files must hold.
    #[command(flatten)]
    pub outside: OutsideOptions,
}

impl ScopeOptions {
    /// Reads all the files that the options name. Returns the construction of `--command` or
    /// `--against`, if there is one, and the inputs in the given files and folders.
    pub fn read(
        &self,
        common: &CommonOptions,
    ) -> CliResult<(Option<SuppliedConstruction>, VerifyInputs)> {
        let supplied = self.outside.supplied_construction(common)?;
        let under_test = SubjectsUnderTest {
            named: &self.construction,
            outside: &self.outside,
            supplied: supplied.as_ref(),
        };
        let inputs = VerifyInputs::read(&self.files, &under_test, common)?;
        Ok((supplied, inputs))
    }

    /// Whether the search takes the usual number of the usual drawn automata, and holds them only
    /// to the built-in claims. Any other search asks a narrower question than a theorem answers.
    pub fn is_the_default(&self) -> bool {
        let sizes = [self.max_states, self.states, self.max_letters, self.letters];
        self.files.is_empty()
            && self.automata.is_none()
            && self.shard.is_none()
            && sizes.iter().all(Option::is_none)
            && self.outside.shell.kind.is_none()
            && !self.exhaustive
            && !self.uniform
            && self.claimed.claims.is_empty()
    }

    /// The files and folders that the user named, with the file of `--against`.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(&self.outside.against)
    }

    /// Refuses options that lack something which a new search needs. A campaign that resumes skips
    /// this check, since its folder has the options that it was started with.
    ///
    /// It also prints a note if the user seems to have meant `hennie prove`.
    pub fn check_for_a_new_search(&self) -> CliResult<()> {
        if self.files.is_empty() {
            // The inputs will be generated, so a `--command` needs `--kind` to say what it takes.
            self.outside.shell.check_command_has_kind()?;
            let names_no_subject =
                self.construction.is_empty() && self.outside.shell.command.is_none();
            if let Some(kind) = self.outside.shell.kind
                && names_no_subject
                && !Kind::ALL.contains(&kind)
            {
                return Err(format!(
                    "no built-in construction takes --kind {kind}: give --command"
                )
                .into());
            }
        }
        if self.letters == Some(0) && !self.exhaustive {
            return Err(
                "--letters 0 needs --exhaustive, since no drawn automaton is without letters"
                    .into(),
            );
        }
        self.note_if_grading_was_meant();
        if !self.outside.against.is_empty() && self.files.is_empty() {
            return Err("--against needs the automaton to compare with: FILE --against FILE".into());
        }
        Ok(())
    }

    /// Prints a note on `verify FOLDER --against FILE`. That looks like grading a folder of answers
    /// against a solution, but it tests the one file, and takes the folder's files to be right.
    fn note_if_grading_was_meant(&self) {
        let Some(candidate) = self.outside.against.first() else { return };
        let Some(folder) = self.files.iter().find(|path| path.is_dir()) else { return };
        let candidate = quote(&path_for_messages(candidate));
        let folder = quote(&path_for_messages(folder));
        terminal::note(&format!(
            "this takes each file in {folder} to be right, and puts {candidate} on trial. \
             To grade the files instead: hennie prove {candidate} --against {folder}"
        ));
    }

    /// A search with just the options that were given. `inputs` and `supplied` are what
    /// [`Self::read`] returned.
    pub fn search<'a>(
        &self,
        inputs: &VerifyInputs,
        supplied: Option<&'a SuppliedConstruction>,
    ) -> Search<'a> {
        // If this list is empty, the search takes all built-in subjects but the refuted ones, which
        // are known to be wrong.
        let mut subjects: Vec<AnySubject<'a>> = self.construction.clone();
        subjects.extend(supplied.map(SuppliedConstruction::subject));

        // The seed is random only if `--seed` does not set it.
        let mut search = Search::over(subjects).draw_a_seed_if_none();
        search = set_if_given(search, self.seed, Search::seed);
        search = set_if_given(search, self.automata, Search::automata);
        search = set_if_given(search, self.max_states, Search::max_states);
        search = set_if_given(search, self.states, Search::states);
        search = set_if_given(search, self.max_steps, Search::max_steps);
        search = set_if_given(search, self.shard, Search::shard);
        search = set_if_given(search, self.outside.shell.kind, Search::kind);
        search = set_if_given(search, self.max_letters, Search::max_letters);
        for claim in &self.claimed.claims {
            search = search.claim(claim.clone());
        }
        if self.plain_names {
            search = search.plain_names();
        }
        if self.every_step {
            search = search.every_step();
        }
        if self.all_words {
            search = search.all_words();
        }
        // An exhaustive search gets `--letters` later, from `set_input_source`.
        if !self.exhaustive {
            search = set_if_given(search, self.letters, Search::letters);
        }
        self.set_input_source(search, inputs)
    }

    /// Tells `search` where its automata come from. Left as it is, it draws them with its usual
    /// generators.
    fn set_input_source<'a>(&self, search: Search<'a>, inputs: &VerifyInputs) -> Search<'a> {
        if !inputs.documents.is_empty() {
            // `files` has the path of each document. The unreadable files are in neither list.
            let file_names = inputs.files.iter().map(|path| path_for_messages(path));
            let named_documents = file_names.zip(inputs.documents.clone()).collect();
            let errors = inputs.unreadable.iter().map(|(_path, error)| error.clone()).collect();
            search.given_files(named_documents, errors)
        } else if self.exhaustive {
            search.exhaustive(self.letters)
        } else if self.uniform {
            search.uniform()
        } else {
            search
        }
    }
}
