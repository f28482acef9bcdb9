//! Proves constructions for one number of states after another, until something stops it.
//!
//! For each n, the parts of all the constructions are proved side by side, each once. A branch that
//! runs out of memory is dropped, and the others go on. A branch whose machine departs from the
//! proof goes on too, unless a counterexample is found, since the departure may do harm only at a
//! larger n.

use std::collections::HashMap;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use itertools::Itertools;
use rayon::prelude::*;

use super::part::{CandidateCase, PartContext, PartError, PartResult, ProofPart};
use super::provable::ProvableTheorem;
use super::refute::Refuter;
use super::result::{BranchProof, ProofStop, TheoremProof};
use super::theorems::Outline;
use crate::model::Deadline;
use crate::subjects;
use crate::symbolic::Resources;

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
    /// Called with the message if a counterexample cannot be stored.
    pub warn: &'a (dyn Fn(&str) + Sync),
}

/// The proof of one construction, as far as it has got.
struct ProofUnderWay {
    theorem: ProvableTheorem,
    result: TheoremProof,
    /// For each branch, whether it has run out of time or memory.
    is_exhausted: Vec<bool>,
}

/// The result of each part that has been tried, by its name.
type PartResults = HashMap<String, PartResult>;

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
        let mut results = PartResults::new();

        for n in 1.. {
            let going_on = proofs.iter_mut().filter(|proof| proof.goes_on_to(n));
            let outlined = going_on.map(|proof| (proof.theorem.outline(n), proof)).collect_vec();
            if outlined.is_empty() {
                break;
            }

            let needed = outlined.iter().flat_map(|(outline, proof)| proof.needed_parts(outline));
            let new_parts = needed
                .filter(|part| !results.contains_key(&part.name))
                .unique_by(|part| &part.name)
                .collect_vec();
            let new_results =
                threads.install(|| self.prove_parts(&new_parts, n, &resources, &decided_questions));
            results.extend(new_results);

            for (outline, proof) in outlined {
                self.record_size(proof, n, &outline, &results, &resources)?;
            }
        }
        Ok(proofs.into_iter().map(|proof| proof.result).collect())
    }

    /// Proves `parts`, which belong to the size `n`, side by side.
    fn prove_parts(
        &self,
        parts: &[&ProofPart],
        n: usize,
        resources: &Resources,
        decided_questions: &AtomicU64,
    ) -> PartResults {
        let show_progress = &|| (self.show_progress)(n, decided_questions.load(Ordering::Relaxed));
        show_progress();
        let results = parts.par_iter().with_max_len(1).map(|part| {
            let context = PartContext {
                name: &part.name,
                resources,
                dimacs_folder: self.dimacs_folder,
                decided_questions,
                show_progress,
            };
            (part.name.clone(), part.prove(&context))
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
        results: &PartResults,
        resources: &Resources,
    ) -> Result<(), String> {
        let mut has_departed = false;
        let mut candidates: Vec<&CandidateCase> = Vec::new();
        for index in proof.branches_going_on() {
            let mut stops = Vec::new();
            match outline {
                Err(misfit) => {
                    stops.push(ProofStop::Departure(misfit.clone()));
                    // No part has run that could have noticed the end of the time.
                    stops.extend(resources.check_time().err().map(ProofStop::Exhausted));
                }
                Ok(branches) => {
                    for part in &branches[index].parts {
                        match &results[&part.name] {
                            Ok(()) => {}
                            Err(PartError::Departure { what, candidates: its_candidates }) => {
                                // A departure says more than a lack of time, so it comes first.
                                stops.insert(0, ProofStop::Departure(what.clone()));
                                candidates.extend(its_candidates);
                            }
                            Err(PartError::Exhausted(what)) => {
                                stops.push(ProofStop::Exhausted(*what))
                            }
                            Err(PartError::NotWritten(message)) => return Err(message.clone()),
                        }
                    }
                }
            }
            has_departed |= matches!(stops.first(), Some(ProofStop::Departure(_)));
            proof.record_branch(index, n, stops);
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
        ProofUnderWay { theorem, result, is_exhausted: vec![false; names.len()] }
    }

    /// Whether there is anything to try at the size `n`.
    fn goes_on_to(&self, n: usize) -> bool {
        n <= self.result.states
            && self.result.counterexample.is_none()
            && self.is_exhausted.contains(&false)
    }

    /// The indices of the branches that have not run out of time or memory.
    fn branches_going_on(&self) -> Vec<usize> {
        self.is_exhausted.iter().positions(|is_exhausted| !is_exhausted).collect()
    }

    /// The parts that those branches have in `outline`.
    fn needed_parts<'o>(&self, outline: &'o Outline) -> Vec<&'o ProofPart> {
        let Ok(branches) = outline else { return Vec::new() };
        self.branches_going_on().into_iter().flat_map(|index| &branches[index].parts).collect()
    }

    /// Notes that at the size `n`, the branch `index` has met these `stops`, the chief one first.
    fn record_branch(&mut self, index: usize, n: usize, stops: Vec<ProofStop>) {
        self.is_exhausted[index] = stops.iter().any(|stop| matches!(stop, ProofStop::Exhausted(_)));
        let branch = &mut self.result.branches[index];
        if branch.stopped_by.is_none() {
            match stops.into_iter().next() {
                Some(stop) => branch.stopped_by = Some(stop),
                None => branch.proved_up_to = n,
            }
        }
    }
}
