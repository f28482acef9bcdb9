//! How a search starts: its plan is settled, and its subjects are held to that plan.

use std::sync::Arc;

use itertools::Itertools;

use super::Search;
use super::error::SearchError;
use super::plan::{InputSource, Plan};
use super::progress::Progress;
use super::shard::Shard;
use super::supply::InputSupply;
use crate::check::{AnySubject, InputOrigin};
use crate::format::Limit;
use crate::model::Document;
use crate::subjects;

impl<'a> Search<'a> {
    /// A search that has checked nothing yet, and its subjects.
    pub(crate) fn start(&self) -> Result<(Progress, Vec<AnySubject<'a>>), SearchError> {
        let plan = Arc::new(self.plan.clone().with_seed_and_defaults(self.choose_seed()?));
        let subjects = self.suitable_subjects(&plan)?;
        self.check_size(&subjects)?;
        let subjects = with_claims_and_proof_parts(&subjects, &plan);
        let mut progress = Progress::new(plan, self.shard.unwrap_or(Shard::WHOLE), &subjects);
        (progress.requested_inputs, progress.named) =
            (self.requested_inputs, !self.subjects.is_empty());
        progress.files.clone_from(&self.files);
        progress.unreadable.clone_from(&self.unreadable);
        Ok((progress, subjects))
    }

    fn choose_seed(&self) -> Result<u64, SearchError> {
        match self.plan.inputs.seed {
            _ if self.plan.inputs.origin() == InputOrigin::Enumerated => Ok(0),
            None if self.draws_a_seed && self.shard.is_none() => {
                let seed = getrandom::u32();
                seed.map(u64::from).map_err(|error| SearchError::NoSeed(error.to_string().into()))
            }
            seed => Ok(seed.unwrap_or(0)),
        }
    }

    /// A subject that was named must suit the plan. The others are left out if they do not.
    fn suitable_subjects(&self, plan: &Arc<Plan>) -> Result<Vec<AnySubject<'a>>, SearchError> {
        let named = !self.subjects.is_empty();
        let candidates =
            if named { self.subjects.clone() } else { subjects::unrefuted().cloned().collect() };
        each_is_taken(&candidates, plan)?;
        let suits = |subject: AnySubject<'a>| InputSupply::new(subject, Arc::clone(plan));
        let (suited, unsuited): (Vec<_>, Vec<_>) =
            candidates.into_iter().map(suits).partition_result();
        if let Some(error) = unsuited.into_iter().next()
            && (named || suited.is_empty())
        {
            return Err(error);
        }
        // The one subject that takes some input may be among those that were left out.
        let suited = suited.into_iter().map(|supply| supply.subject).collect_vec();
        each_is_taken(&suited, plan)?;
        Ok(suited)
    }

    /// A dense input takes memory quadratic in n. Only the generators of automata keep large ones sparse.
    fn check_size(&self, subjects: &[AnySubject]) -> Result<(), SearchError> {
        let inputs = &self.plan.inputs;
        let n = inputs.states.or(inputs.max_states).unwrap_or(1);
        let is_quadratic = match inputs.origin() {
            InputOrigin::Uniform => true,
            InputOrigin::Generated => subjects.iter().any(|subject| subject.profile().is_lemma),
            _ => false,
        };
        let entries = if is_quadratic { n.saturating_mul(n).saturating_mul(32) } else { 0 };
        self.driver.limits.check(Limit::TableSize, entries).map_err(SearchError::OverLimit)
    }
}

/// Refuses a given input that none of `subjects` takes.
fn each_is_taken(subjects: &[AnySubject], plan: &Plan) -> Result<(), SearchError> {
    let InputSource::Given(given) = plan.inputs.source() else { return Ok(()) };
    given.inputs().try_for_each(|input| check_some_subject_takes(subjects, input))
}

/// # Errors
/// If none of `subjects` takes `input`.
pub(crate) fn check_some_subject_takes(
    subjects: &[AnySubject],
    input: Document,
) -> Result<(), SearchError> {
    let refusal =
        |subject: &AnySubject| Some((subject.name().to_owned(), subject.takes(&input).err()?));
    match subjects.iter().map(refusal).collect() {
        Some(refusals) => Err(SearchError::NotTaken { input, refusals }),
        None => Ok(()),
    }
}

/// `subjects` with the plan's claims, and after them each step and lemma that their proofs rest on,
/// once, if it suits the plan.
pub(crate) fn with_claims_and_proof_parts<'a>(
    subjects: &[AnySubject<'a>],
    plan: &Arc<Plan>,
) -> Vec<AnySubject<'a>> {
    let claiming = |subject| plan.checks.claims.iter().cloned().fold(subject, AnySubject::claiming);
    let mut all = subjects.iter().map(subjects::with_proof_steps).map(claiming).collect_vec();
    // Uniform inputs are a baseline of what whole runs find.
    let parts = all
        .iter()
        .filter(|_| plan.inputs.origin() != InputOrigin::Uniform)
        .flat_map(AnySubject::attributed_proof_parts)
        .collect_vec();
    for part in parts {
        if !all.iter().any(|known| known.is_same_subject(&part))
            && InputSupply::new(part.clone(), Arc::clone(plan)).is_ok()
        {
            all.push(part);
        }
    }
    all
}
