//! The options that decide which cases `verify` and `campaign` check.

use std::path::PathBuf;

use clap::Args;
use itertools::Itertools;
use rand::TryRngCore;

use super::Result;
use super::options::{self, Common, Outside, Subjects};
use crate::campaign::{Campaign, Command, Shard};
use crate::case::Input;
use crate::check::Subject;
use crate::format::{FormatError, Limit};
use crate::search::{Recipe, Source, Task};

#[derive(Args)]
pub(super) struct Plan {
    /// Automata in JSON, JFLAP, Mata or AT&T format, or machines for Lemmas 1 and 2 [default: generated ones]
    #[arg(value_name = "FILE", conflicts_with_all = ["exhaustive", "uniform"])]
    files: Vec<PathBuf>,
    /// A construction to check; repeatable; see `hennie list` [default: all the sound ones]
    #[arg(short, long, value_name = "NAME", value_parser = Subjects, hide_possible_values = true)]
    construction: Vec<Subject<'static>>,
    /// Automata per construction. Given files take turns, with new words each time
    #[arg(long, value_name = "N")]
    cases: Option<u64>,
    /// The same seed gives the same cases [default: random, or 0 for a shard]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// The most states of a generated automaton [default: 4 to 8, by construction]
    #[arg(long, value_name = "N", value_parser = options::states())]
    max_states: Option<usize>,
    /// The exact number of states of a generated automaton
    #[arg(long, value_name = "N", value_parser = options::states(), conflicts_with = "max_states")]
    states: Option<usize>,
    /// The steps that all the words of one automaton share [default: 50000000]
    #[arg(long, value_name = "STEPS")]
    max_steps: Option<u64>,
    /// Check only the automata whose number is I modulo N
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Prove each machine right on all words, in place of sampling words
    #[arg(long)]
    all_words: bool,
    /// Go through every automaton with --states states, on all words
    #[arg(long)]
    exhaustive: bool,
    /// The alphabet's size for --exhaustive [default: 2, or 1 if unary]
    #[arg(long, value_name = "N", requires = "exhaustive")]
    letters: Option<usize>,
    /// Draw automata and words uniformly at random, as a baseline
    #[arg(long, conflicts_with = "exhaustive")]
    uniform: bool,
    #[command(flatten)]
    pub outside: Outside,
}

impl Plan {
    fn source(&self, common: &Common) -> Result<Option<Source>> {
        if self.files.is_empty() {
            let exhaustive =
                self.exhaustive.then_some(Source::Exhaustive { letters: self.letters });
            return Ok(exhaustive.or(self.uniform.then_some(Source::Uniform)));
        }
        let (mut automata, mut machines) = (Vec::new(), Vec::new());
        for file in &self.files {
            let input = common.input(file)?;
            let refusals: Vec<_> =
                self.candidates().into_iter().map(|subject| subject.takes(&input)).collect();
            let for_command = matches!(&input, Input::Automaton(automaton) if self.outside.command.is_some() && self.outside.kind.is_none_or(|kind| kind.includes(automaton)));
            if !for_command && refusals.iter().all(|refusal| refusal.is_err()) {
                let reasons =
                    refusals.into_iter().filter_map(|refusal| refusal.err()).take(3).join("; ");
                return Err(FormatError::new(format!(
                    "no construction that is being checked takes it. {reasons}"
                ))
                .in_file(file)
                .into());
            }
            match input {
                Input::Automaton(automaton) | Input::Moves(automaton) => automata.push(automaton),
                Input::Machine(table) => machines.push(table),
            }
        }
        Ok(Some(Source::Given { automata, machines }))
    }

    /// The built-in subjects that were named, or else all the sound ones, unless a command was named.
    fn candidates(&self) -> Vec<Subject<'static>> {
        if self.construction.is_empty() && self.outside.command.is_none() {
            return Subject::all().filter(|subject| !subject.is_refuted()).collect();
        }
        self.construction.iter().copied().unique_by(|subject| subject.name()).collect()
    }

    /// A campaign that has checked nothing yet.
    pub fn start(&self, common: &Common) -> Result<Campaign> {
        if self.outside.command.is_some() && self.outside.kind.is_none() {
            return Err("--command needs --kind: 1nfa, 2nfa or unary-2nfa".into());
        }
        let random = || {
            rand::rngs::OsRng
                .try_next_u32()
                .map(u64::from)
                .map_err(|error| format!("give --seed, since none could be drawn: {error}"))
        };
        let seed = match self.seed {
            _ if self.exhaustive => 0,
            Some(seed) => seed,
            None if self.shard.is_some() => 0,
            None => random()?,
        };
        let recipe = Recipe {
            source: self.source(common)?.unwrap_or(Source::Generated),
            kind: self.outside.kind,
            states: self.states,
            max_states: self.max_states,
            max_steps: self.max_steps.unwrap_or(Recipe::MAX_STEPS),
            all_words: self.all_words,
            ..Recipe::new(seed)
        };
        let command = self.outside.construction(recipe.kind, common);
        let mut subjects = self.candidates();
        if self.construction.is_empty() {
            let (suited, unsuited): (Vec<_>, Vec<_>) = subjects
                .iter()
                .map(|&subject| Task::new(subject, &recipe).map(|_| subject))
                .partition_result();
            if let Some(reason) = unsuited.into_iter().next().filter(|_| suited.is_empty()) {
                return Err(reason.into());
            }
            subjects = suited;
        }
        let subjects = subjects
            .into_iter()
            .chain(command.as_ref().map(|command| Subject::Outside(command)))
            .collect_vec();
        check_size(&recipe, &subjects, common)?;
        Ok(Campaign::new(
            recipe,
            self.shard.unwrap_or(Shard::WHOLE),
            self.cases,
            self.outside.command.clone(),
            &subjects,
        ))
    }

    /// `stored`, if no option given now conflicts with it. `--cases` may be raised.
    pub fn resume(
        &self,
        mut stored: Campaign,
        common: &Common,
    ) -> std::result::Result<Campaign, String> {
        fn same<T: PartialEq + std::fmt::Display>(
            option: &str,
            given: Option<T>,
            stored: Option<T>,
        ) -> std::result::Result<(), String> {
            match (given, stored) {
                (Some(given), Some(stored)) if given != stored => {
                    Err(format!("with {option} {stored}, not {given}"))
                }
                (Some(_), None) => Err(format!("without {option}")),
                _ => Ok(()),
            }
        }
        let recipe = &stored.recipe;
        let names = (!self.construction.is_empty())
            .then(|| self.candidates().iter().map(|subject| subject.name()).sorted().join(", "));
        let source = self.source(common).map_err(|error| error.to_string())?;
        let checks = [
            same("--seed", self.seed.filter(|_| !self.exhaustive), Some(recipe.seed)),
            same(
                "--construction",
                names,
                Some(stored.names().filter(|&name| name != Command::NAME).sorted().join(", ")),
            ),
            same("--max-states", self.max_states, recipe.max_states),
            same("--states", self.states, recipe.states),
            same("--max-steps", self.max_steps, Some(recipe.max_steps)),
            same("--shard", self.shard, Some(stored.shard)),
            same("--kind", self.outside.kind, recipe.kind),
            same("--all-words", self.all_words.then_some(true), recipe.all_words.then_some(true)),
            same("--command", self.outside.command.as_ref(), stored.command.as_ref()),
            same(
                "--cases",
                self.cases.filter(|&cases| stored.cases.is_none_or(|earlier| cases < earlier)),
                stored.cases,
            ),
            source.filter(|source| *source != recipe.source).map_or(Ok(()), |_| {
                Err("on other inputs (files, --exhaustive, --letters or --uniform)".to_owned())
            }),
        ];
        let conflict = checks.into_iter().find_map(|check| check.err());
        if let Some(conflict) = conflict {
            return Err(format!(
                "this campaign was started {conflict}. Leave the option out to resume it, or use a new folder"
            ));
        }
        if stored.command.is_some() && self.outside.command.is_none() {
            return Err("this campaign checks an outside command, which is never run from the folder: give the same --command again".to_owned());
        }
        stored.cases = self.cases.or(stored.cases);
        Ok(stored)
    }
}

/// Uniform automata and Lemma 3's tables take memory quadratic in n.
pub(super) fn check_size(recipe: &Recipe, subjects: &[Subject], common: &Common) -> Result<()> {
    let (n, limits) = (recipe.states.or(recipe.max_states).unwrap_or(1), common.reader().limits);
    let quadratic = recipe.source == Source::Uniform
        || (recipe.source == Source::Generated
            && subjects.iter().any(|subject| subject.lemma().is_some()));
    Ok(limits.check(Limit::TableSize, if quadratic { 32 * n * n } else { 0 })?)
}
