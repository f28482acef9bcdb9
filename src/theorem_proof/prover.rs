//! Proves constructions for one number of states after another, until something stops it.
//!
//! For each n, the obligations of all the constructions are proved side by side, each once. A
//! branch that runs out of memory is dropped, and the others go on. A branch whose machine departs
//! from the proof goes on too, unless a counterexample is found, since the departure may do harm
//! only at a larger n.

use std::collections::HashMap;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use itertools::Itertools;
use rayon::prelude::*;

use super::obligation::{
    CandidateCase, Obligation, ObligationContext, ObligationError, ObligationResult,
};
use super::provable::ProvableTheorem;
use super::refute::Refuter;
use super::result::{BranchProof, ProofStop, TheoremProof};
use super::theorems::Outline;
use crate::model::Deadline;
use crate::subjects;
use crate::symbolic::{Exhausted, Resources};

/// The settings of a proof for all automata.
pub(crate) struct TheoremProver<'a> {
    pub deadline: Deadline,
    /// About the most memory for all the threads together.
    pub most_bytes: usize,
    /// The number of threads.
    pub jobs: usize,
    /// The folder in which counterexamples are stored.
    pub archive: &'a Path,
    /// The most edits to try in shrinking a counterexample.
    pub attempts: u64,
    /// A folder that exists, in which to write each question for the solver.
    pub dimacs_folder: Option<&'a Path>,
    /// Called now and then with the n that is being proved, and the questions decided so far.
    pub show_progress: &'a (dyn Fn(usize, u64) + Sync),
    /// Called with the message of an error that ends nothing, such as an archive that is not
    /// writable.
    pub warn: &'a (dyn Fn(&str) + Sync),
}

/// The proof of one construction, as far as it has got.
struct ProofUnderWay {
    theorem: ProvableTheorem,
    result: TheoremProof,
    /// The indices of the branches that have not run out of time or memory.
    branches_going_on: Vec<usize>,
}

/// What has kept one branch from being proved at one size. It is proved if nothing has.
#[derive(Default)]
struct BranchStops<'a> {
    /// What the machine does, in the first departure.
    departure: Option<&'a str>,
    /// The candidates of all the departures.
    candidates: Vec<&'a CandidateCase>,
    exhausted: Option<Exhausted>,
}

/// The result of each obligation that has been tried, by its name.
type ObligationResults = HashMap<String, ObligationResult>;

impl TheoremProver<'_> {
    /// Tries to prove each of `goals`, which is a construction with the most states to prove it
    /// for. Gives the results in the same order.
    ///
    /// # Errors
    /// If the threads cannot be started, or a question cannot be written to its file.
    pub fn prove(&self, goals: &[(ProvableTheorem, usize)]) -> Result<Vec<TheoremProof>, String> {
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.jobs).build();
        let threads = threads.map_err(|error| format!("cannot start the workers: {error}"))?;
        let resources = Resources::new(self.deadline.clone(), self.most_bytes);
        let decided_questions = AtomicU64::new(0);
        let mut proofs = goals
            .iter()
            .map(|&(theorem, states)| ProofUnderWay::new(theorem, states))
            .collect_vec();
        let mut results = ObligationResults::new();

        for n in 1.. {
            let going_on = proofs.iter_mut().filter(|proof| proof.goes_on_to(n));
            let outlined = going_on.map(|proof| (proof.theorem.outline(n), proof)).collect_vec();
            if outlined.is_empty() {
                break;
            }

            let needed =
                outlined.iter().flat_map(|(outline, proof)| proof.needed_obligations(outline));
            let new_obligations = needed
                .filter(|obligation| !results.contains_key(&obligation.name))
                .unique_by(|obligation| &obligation.name)
                .collect_vec();
            let new_results = threads.install(|| {
                self.prove_obligations(&new_obligations, n, &resources, &decided_questions)
            });
            results.extend(new_results);

            for (outline, proof) in outlined {
                self.record_size(proof, n, &outline, &results, &resources)?;
            }
        }
        Ok(proofs.into_iter().map(|proof| proof.result).collect())
    }

    /// Proves `obligations`, which belong to the size `n`, side by side.
    fn prove_obligations(
        &self,
        obligations: &[&Obligation],
        n: usize,
        resources: &Resources,
        decided_questions: &AtomicU64,
    ) -> ObligationResults {
        let show_progress = &|| (self.show_progress)(n, decided_questions.load(Ordering::Relaxed));
        show_progress();
        let results = obligations.par_iter().with_max_len(1).map(|obligation| {
            let context = ObligationContext {
                name: &obligation.name,
                resources,
                dimacs_folder: self.dimacs_folder,
                decided_questions,
                show_progress,
            };
            (obligation.name.clone(), obligation.prove(&context))
        });
        results.collect()
    }

    /// Notes in `proof` how each of its branches has fared at the size `n`. If the machine departs
    /// from the proof there, looks for a counterexample.
    fn record_size(
        &self,
        proof: &mut ProofUnderWay,
        n: usize,
        outline: &Outline,
        results: &ObligationResults,
        resources: &Resources,
    ) -> Result<(), String> {
        let mut has_departed = false;
        let mut candidates = Vec::new();
        for index in std::mem::take(&mut proof.branches_going_on) {
            let stops = match outline {
                Ok(branches) => BranchStops::among(&branches[index].obligations, results)?,
                // No obligation has run that could have noticed the end of the time.
                Err(misfit) => BranchStops {
                    departure: Some(misfit),
                    candidates: Vec::new(),
                    exhausted: resources.check_time().err(),
                },
            };
            proof.record_branch(index, n, &stops);
            has_departed |= stops.departure.is_some();
            candidates.extend(stops.candidates);
        }

        if has_departed {
            let refuter = Refuter {
                subject: subjects::subject(proof.theorem.name()).expect("it is built in"),
                deadline: &self.deadline,
                archive: self.archive,
                attempts: self.attempts,
                warn: self.warn,
            };
            proof.result.counterexample = refuter.refute(candidates, n);
        }
        Ok(())
    }
}

impl<'a> BranchStops<'a> {
    /// The stops among the `results` of `obligations`.
    ///
    /// # Errors
    /// If one of the obligations could not write its questions.
    fn among(obligations: &[Obligation], results: &'a ObligationResults) -> Result<Self, String> {
        let mut stops = BranchStops::default();
        for obligation in obligations {
            match &results[&obligation.name] {
                Ok(()) => {}
                Err(ObligationError::Departure { what, candidates }) => {
                    stops.departure.get_or_insert(what);
                    stops.candidates.extend(candidates);
                }
                Err(ObligationError::Exhausted(what)) => stops.exhausted = Some(*what),
                Err(ObligationError::NotWritten(message)) => return Err(message.clone()),
            }
        }
        Ok(stops)
    }
}

impl ProofUnderWay {
    fn new(theorem: ProvableTheorem, states: usize) -> Self {
        let names = theorem.branch_names();
        let branches =
            names.iter().map(|&name| BranchProof { name, proved_up_to: 0, stopped_by: None });
        let result = TheoremProof {
            construction: theorem.name(),
            states,
            branches: branches.collect(),
            counterexample: None,
        };
        ProofUnderWay { theorem, result, branches_going_on: (0..names.len()).collect() }
    }

    /// Whether there is anything to try at the size `n`.
    fn goes_on_to(&self, n: usize) -> bool {
        n <= self.result.states
            && self.result.counterexample.is_none()
            && !self.branches_going_on.is_empty()
    }

    /// The obligations that the branches which go on have in `outline`.
    fn needed_obligations<'o>(&self, outline: &'o Outline) -> Vec<&'o Obligation> {
        let Ok(branches) = outline else { return Vec::new() };
        self.branches_going_on.iter().flat_map(|&index| &branches[index].obligations).collect()
    }

    /// Notes that the branch `index` has met these `stops` at the size `n`.
    fn record_branch(&mut self, index: usize, n: usize, stops: &BranchStops) {
        if stops.exhausted.is_none() {
            self.branches_going_on.push(index);
        }
        let branch = &mut self.result.branches[index];
        if branch.stopped_by.is_some() {
            return;
        }
        // A departure says more than a lack of time or memory does.
        match (stops.departure, stops.exhausted) {
            (Some(what), _) => branch.stopped_by = Some(ProofStop::Departure(what.to_owned())),
            (None, Some(what)) => branch.stopped_by = Some(ProofStop::Exhausted(what)),
            (None, None) => branch.proved_up_to = n,
        }
    }
}
