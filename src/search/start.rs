//! From the options of a [`Search`] to a search that runs.
//!
//! Starting has three steps. The seed and the other defaults are filled in. The subjects are
//! checked against the options, so that bad usage is refused before any work is done. And the
//! *parts* of their proofs, which are the lemmas and steps that they rest on, are added as further
//! subjects. The *driver*, which is the main loop of a search, then does the work.

use std::sync::Arc;

use itertools::Itertools;

use super::error::SearchError;
use super::findings::Findings;
use super::options::Search;
use super::plan::{InputSource, Plan};
use super::progress::Progress;
use super::report::Report;
use super::shard::Shard;
use super::supply::InputSupply;
use crate::check::{AnySubject, InputOrigin};
use crate::construction::BuildError;
use crate::format::Limit;
use crate::model::{Document, Word};
use crate::subjects;

/// An input is *dense* if it may have transitions between most of its n² pairs of states. Its table
/// is estimated to have this many entries for each pair. The estimate only decides from which n on
/// a search is refused as over the limit on table size.
const DENSE_ENTRIES_PER_PAIR_OF_STATES: usize = 32;

/// Running the search.
impl<'a> Search<'a> {
    /// Searches until the automata are used up or one of them fails, and shrinks that failure. With
    /// several subjects, the result is the findings that have the worst verdict.
    ///
    /// # Errors
    /// As for [`Search::report`].
    pub fn run(self) -> Result<Findings, BuildError> {
        Ok(self.report()?.into_worst_findings())
    }

    /// Searches, and reports on every subject.
    ///
    /// # Errors
    /// If the options do not suit the subjects, or the search could not go on. Once the search has
    /// found a counterexample, such an error is among the [warnings](Report::warnings) instead, so
    /// that the counterexample is not lost.
    pub fn report(self) -> Result<Report, BuildError> {
        self.report_with_typed_error().map_err(|error| error.to_build_error())
    }

    /// As [`Search::report`], with the error as data, which the command words in its own way.
    pub(crate) fn report_with_typed_error(self) -> Result<Report, SearchError> {
        let (mut progress, subjects) = self.start()?;
        // Only a campaign has a function that saves its progress.
        let save = None;
        self.driver.drive(&mut progress, subjects, save)
    }

    /// The inputs that the first subject would be checked on, each with its words. No machine is
    /// built.
    ///
    /// # Errors
    /// If the options do not suit the subject.
    pub fn cases(self) -> Result<impl Iterator<Item = (Document, Vec<Word>)> + 'a, BuildError> {
        self.cases_with_typed_error().map_err(|error| error.to_build_error())
    }

    /// As [`Search::cases`], with the error as data.
    pub(crate) fn cases_with_typed_error(
        self,
    ) -> Result<impl Iterator<Item = (Document, Vec<Word>)> + 'a, SearchError> {
        let (progress, mut subjects) = self.start()?;
        let supply = InputSupply::new(subjects.swap_remove(0), Arc::clone(&progress.plan))?;
        let shard = progress.shard;
        // The total is the number of inputs that was requested, or else the default number.
        let count = shard.share_of(supply.finite_total(progress.requested_inputs));
        Ok((0..count).map(move |nth| supply.preview(shard.input_number(nth))))
    }

    /// The progress of this search before anything is checked, and its subjects in the order of
    /// [`Progress::subjects`]. There is at least one subject.
    pub(crate) fn start(&self) -> Result<(Progress, Vec<AnySubject<'a>>), SearchError> {
        let plan = Arc::new(self.plan.clone().with_seed_and_defaults(self.choose_seed()?));
        let subjects = self.suitable_subjects(&plan)?;
        self.check_size_limit(&subjects)?;
        let subjects = with_claims_and_proof_parts(&subjects, &plan);

        let mut progress = Progress::new(plan, self.shard.unwrap_or(Shard::WHOLE), &subjects);
        progress.requested_inputs = self.requested_inputs;
        progress.subjects_are_named = !self.subjects.is_empty();
        progress.files.clone_from(&self.files);
        progress.unreadable.clone_from(&self.unreadable);
        Ok((progress, subjects))
    }

    fn choose_seed(&self) -> Result<u64, SearchError> {
        // An exhaustive search draws no input, so its seed is always 0, even if another was given.
        if self.plan.inputs.origin() == InputOrigin::Enumerated {
            return Ok(0);
        }
        if let Some(seed) = self.plan.inputs.seed {
            return Ok(seed);
        }
        // A random seed is drawn only if that was asked for. All the shards of a search must have
        // the same seed, so none may draw its own.
        if !self.draws_a_seed || self.shard.is_some() {
            return Ok(0);
        }
        match getrandom::u32() {
            Ok(seed) => Ok(u64::from(seed)),
            Err(error) => Err(SearchError::NoSeed(error.to_string().into())),
        }
    }

    /// The subjects to check under `plan`. If the user named some, each of those must suit the
    /// plan. Otherwise they are the [`default_subjects`] that suit the plan, of which there must be
    /// at least one.
    fn suitable_subjects(&self, plan: &Arc<Plan>) -> Result<Vec<AnySubject<'a>>, SearchError> {
        let are_named = !self.subjects.is_empty();
        let candidates = if are_named { self.subjects.clone() } else { default_subjects(plan) };
        check_given_inputs_are_taken(&candidates, plan)?;

        // A subject suits the plan if a supply of inputs can be set up for it.
        let mut suitable = Vec::new();
        let mut errors = Vec::new();
        for subject in candidates {
            match InputSupply::new(subject, Arc::clone(plan)) {
                Ok(supply) => suitable.push(supply.subject),
                Err(error) => errors.push(error),
            }
        }
        if let Some(first_error) = errors.into_iter().next()
            && (are_named || suitable.is_empty())
        {
            return Err(first_error);
        }

        // The only subject that takes some given input may be among those that were left out.
        check_given_inputs_are_taken(&suitable, plan)?;
        Ok(suitable)
    }

    /// Refuses a number of states at which the drawn inputs would be over the limit on table size,
    /// which bounds the entries of a list such as an input's transitions.
    ///
    /// A dense input takes memory quadratic in n. The usual generators of automata keep their large
    /// inputs sparse, but uniformly random inputs and the inputs of lemmas may be dense.
    fn check_size_limit(&self, subjects: &[AnySubject]) -> Result<(), SearchError> {
        let options = &self.plan.inputs;
        let may_be_dense = match options.origin() {
            InputOrigin::Uniform => true,
            InputOrigin::Generated => subjects.iter().any(|subject| subject.profile().is_lemma),
            InputOrigin::Enumerated | InputOrigin::Given => false,
        };
        let n = options.states.or(options.max_states).unwrap_or(1);
        let entries = if may_be_dense {
            n.saturating_mul(n).saturating_mul(DENSE_ENTRIES_PER_PAIR_OF_STATES)
        } else {
            0
        };
        self.driver.limits.check(Limit::TableSize, entries).map_err(SearchError::OverLimit)
    }
}

/// The subjects that a search may check if the user names none.
///
/// They are the built-in ones that are not known to be wrong. If the user gave a machine, that is
/// first held to its own claims. A claim that the user adds is then about that machine, and not
/// about what Lemmas 1 and 2 make of it, so those two are left out.
fn default_subjects(plan: &Plan) -> Vec<AnySubject<'static>> {
    let mut subjects: Vec<_> = subjects::unrefuted().cloned().collect();
    let InputSource::Given(given) = plan.inputs.source() else { return subjects };
    let machines = given.inputs().filter(|input| input.as_machine().is_some()).collect_vec();
    if machines.is_empty() {
        return subjects;
    }

    if !plan.checks.claims.is_empty() {
        subjects.retain(|subject| machines.iter().all(|machine| subject.takes(machine).is_err()));
    }
    subjects.insert(0, subjects::own_claims().clone());
    subjects
}

/// Checks that each input that the user gave in `plan` is taken by at least one of `subjects`.
fn check_given_inputs_are_taken(subjects: &[AnySubject], plan: &Plan) -> Result<(), SearchError> {
    if let InputSource::Given(given) = plan.inputs.source() {
        for input in given.inputs() {
            check_some_subject_takes(subjects, input)?;
        }
    }
    Ok(())
}

/// Checks that at least one of `subjects` takes `input`.
///
/// # Errors
/// If none does. The error says what each subject takes instead.
pub(crate) fn check_some_subject_takes(
    subjects: &[AnySubject],
    input: Document,
) -> Result<(), SearchError> {
    let mut refusals = Vec::new();
    for subject in subjects {
        match subject.takes(&input) {
            Ok(()) => return Ok(()),
            Err(why) => refusals.push((subject.name().to_owned(), why)),
        }
    }
    Err(SearchError::NotTaken { input, refusals })
}

/// All that a search of `subjects` checks. First come those subjects, each with the claims that the
/// user made in `plan`. Then comes each lemma and step that their proofs rest on, once, if it suits
/// the plan.
pub(crate) fn with_claims_and_proof_parts<'a>(
    subjects: &[AnySubject<'a>],
    plan: &Arc<Plan>,
) -> Vec<AnySubject<'a>> {
    let mut all = Vec::new();
    for subject in subjects {
        // A subject that was made straight from a construction does not list its parts yet.
        let mut subject = subjects::with_proof_steps(subject);
        for claim in &plan.checks.claims {
            subject = subject.claiming(claim.clone());
        }
        all.push(subject);
    }

    // A search of uniformly random inputs is a baseline, which shows what plain runs on words can
    // find. So it checks no parts of proofs.
    if plan.inputs.origin() == InputOrigin::Uniform {
        return all;
    }
    // Each part is marked with the subject that rests on it, so its failures count against that.
    let parts = all.iter().flat_map(AnySubject::attributed_proof_parts).collect_vec();
    for part in parts {
        let is_new = !all.iter().any(|known| known.is_same_subject(&part));
        if is_new && InputSupply::new(part.clone(), Arc::clone(plan)).is_ok() {
            all.push(part);
        }
    }
    all
}
