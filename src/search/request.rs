//! The options as the user gave them, and how they become a plan.

use std::sync::Arc;

use itertools::Itertools;
use rand::TryRngCore;

use super::error::SearchError;
use super::plan::{Plan, Source};
use super::progress::Progress;
use super::shard::Shard;
use super::supply::Supply;
use crate::automaton::Kind;
use crate::check::{AnySubject, Budget};
use crate::claim::Claim;
use crate::document::Document;
use crate::format::{Limit, Limits};
use crate::registry;

/// The options as they were given. A campaign that resumes takes the missing ones from its folder.
#[derive(Default)]
pub(crate) struct Request<'a> {
    /// Those that were named. With none, all the sound ones are meant.
    pub subjects: Vec<AnySubject<'a>>,
    pub seed: Option<u64>,
    pub draws_a_seed: bool,
    pub inputs: Option<u64>,
    pub source: Option<Source>,
    pub files: Vec<String>,
    pub kind: Option<Kind>,
    pub states: Option<usize>,
    pub max_states: Option<usize>,
    pub max_letters: Option<usize>,
    pub plain_names: bool,
    pub max_steps: Option<u64>,
    pub all_words: bool,
    pub every_step: bool,
    pub claims: Vec<Claim>,
    pub shard: Option<Shard>,
    pub limits: Limits,
}

impl<'a> Request<'a> {
    /// A search that has checked nothing yet, and its subjects.
    pub fn start(&self) -> Result<(Progress, Vec<AnySubject<'a>>), SearchError> {
        let source = self.source.clone().unwrap_or(Source::Generated);
        let has_reserve = self.max_steps.is_none() && matches!(source, Source::Given(_));
        let plan = Arc::new(Plan {
            generators: Plan::GENERATORS,
            seed: self.choose_seed()?,
            source,
            kind: self.kind,
            states: self.states,
            max_states: self.max_states,
            max_steps: self.max_steps.unwrap_or(Budget::QUICK.steps),
            reserve: if has_reserve { Budget::RESERVE } else { 0 },
            max_letters: self.max_letters,
            plain_names: self.plain_names,
            all_words: self.all_words,
            every_step: self.every_step,
            claims: self.claims.clone(),
        });
        let subjects = self.suitable_subjects(&plan)?;
        self.check_size(&plan, &subjects)?;
        let subjects = with_their_parts(&subjects, &plan);
        let mut progress = Progress::new(plan, self.shard.unwrap_or(Shard::WHOLE), &subjects);
        (progress.inputs, progress.named) = (self.inputs, !self.subjects.is_empty());
        progress.files.clone_from(&self.files);
        Ok((progress, subjects))
    }

    /// The seed, if one was given and it has any effect.
    pub fn given_seed(&self) -> Option<u64> {
        self.seed.filter(|_| !self.is_exhaustive())
    }

    fn is_exhaustive(&self) -> bool {
        matches!(self.source, Some(Source::Exhaustive { .. }))
    }

    fn choose_seed(&self) -> Result<u64, SearchError> {
        if self.seed.is_some() || !self.draws_a_seed || self.shard.is_some() || self.is_exhaustive()
        {
            return Ok(self.given_seed().unwrap_or(0));
        }
        let seed = rand::rngs::OsRng.try_next_u32();
        seed.map(u64::from).map_err(|error| SearchError::NoSeed(error.to_string().into()))
    }

    /// A subject that was named must suit the plan. The others are left out if they do not.
    fn suitable_subjects(&self, plan: &Arc<Plan>) -> Result<Vec<AnySubject<'a>>, SearchError> {
        let named = !self.subjects.is_empty();
        let candidates =
            if named { self.subjects.clone() } else { registry::sound().cloned().collect() };
        if let Source::Given(given) = &plan.source {
            given.inputs().try_for_each(|input| taken_by_one_of(&candidates, input))?;
        }
        let suits = |subject: AnySubject<'a>| Supply::new(subject, Arc::clone(plan));
        let (suited, unsuited): (Vec<_>, Vec<_>) =
            candidates.into_iter().map(suits).partition_result();
        match unsuited.into_iter().next() {
            Some(error) if named || suited.is_empty() => Err(error),
            _ => Ok(suited.into_iter().map(|supply| supply.subject).collect()),
        }
    }

    /// A dense input takes memory quadratic in n. Only the generators of automata keep large ones sparse.
    fn check_size(&self, plan: &Plan, subjects: &[AnySubject]) -> Result<(), SearchError> {
        let n = plan.states.or(plan.max_states).unwrap_or(1);
        let is_quadratic = match plan.source {
            Source::Uniform => true,
            Source::Generated => !subjects.iter().all(|subject| subject.profile().can_be_proved()),
            _ => false,
        };
        let entries = if is_quadratic { n.saturating_mul(n).saturating_mul(32) } else { 0 };
        self.limits.check(Limit::TableSize, entries).map_err(SearchError::OverLimit)
    }
}

fn taken_by_one_of(subjects: &[AnySubject], input: Document) -> Result<(), SearchError> {
    let refusal =
        |subject: &AnySubject| Some((subject.name().to_owned(), subject.takes(&input).err()?));
    match subjects.iter().map(refusal).collect() {
        Some(refusals) => Err(SearchError::NotTaken { input, refusals }),
        None => Ok(()),
    }
}

/// `subjects` with the plan's claims, and after them each step and lemma that their proofs rest on,
/// once, if it suits the plan.
pub(crate) fn with_their_parts<'a>(
    subjects: &[AnySubject<'a>],
    plan: &Arc<Plan>,
) -> Vec<AnySubject<'a>> {
    let claiming = |subject| plan.claims.iter().cloned().fold(subject, AnySubject::claiming);
    let mut all = subjects.iter().map(registry::with_its_steps).map(claiming).collect_vec();
    // Uniform inputs are a baseline of what whole runs find.
    let parts = all
        .iter()
        .filter(|_| plan.source != Source::Uniform)
        .flat_map(AnySubject::parts)
        .collect_vec();
    for part in parts {
        if !all.iter().any(|known| known.is(&part))
            && Supply::new(part.clone(), Arc::clone(plan)).is_ok()
        {
            all.push(part);
        }
    }
    all
}
