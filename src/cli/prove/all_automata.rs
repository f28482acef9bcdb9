//! `hennie prove -c NAME --states N`, which proves a built-in construction for every automaton with
//! up to N states.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::{Value, json};

use super::args::ProveArgs;
use super::conclusion::verdict_word;
use crate::check::AnySubject;
use crate::cli::options::{self, CommonOptions};
use crate::cli::outputs::{self, NO_FOLDERS_TO_BE_MADE};
use crate::cli::result::CliResult;
use crate::cli::terminal;
use crate::cli::theorem_proofs::ProofSettings;
use crate::counterexample::Minimizer;
use crate::format::path_for_messages;
use crate::format::text::format_count;
use crate::report::{Block, Contents, FileResults, FileResultsEntry, FileVerdict, Section};
use crate::search::ExitStatus;
use crate::theorem_proof::{ASSUMPTIONS, BranchProof, ProvableTheorem, TheoremProof};

/// Makes the proof for up to this many `states`, and shows it.
pub(super) fn run(
    args: &ProveArgs,
    states: usize,
    common: &CommonOptions,
) -> CliResult<ExitStatus> {
    let subject = args.construction.as_ref().ok_or("--states needs --construction NAME")?;
    let theorem = ProvableTheorem::named(subject.name()).ok_or_else(|| {
        format!(
            "--states takes a construction from automata, such as theorem1, and {} is a lemma or a \
             part of a proof",
            subject.name()
        )
    })?;
    let no_inputs: [PathBuf; 0] = [];
    outputs::check_paths(args.output_files(), no_inputs, NO_FOLDERS_TO_BE_MADE, common.json)?;
    let options = &args.all_automata;
    if let Some(folder) = &options.dimacs {
        std::fs::create_dir_all(folder)
            .map_err(|cause| format!("cannot write to {}: {cause}", path_for_messages(folder)))?;
    }

    let settings = ProofSettings {
        time: args.time,
        mebibytes: args.mebibytes(),
        jobs: options::jobs_or_all_cores(options.jobs),
        archive: options.archive.as_deref().unwrap_or(Path::new(options::DEFAULT_ARCHIVE)),
        attempts: Minimizer::ATTEMPTS,
        dimacs_folder: options.dimacs.as_deref(),
    };
    let mut proof = settings.prove(&[(theorem, states)])?.remove(0);
    if let Some(counterexample) = &mut proof.counterexample {
        counterexample.set_repeat_command(args.outside.repeat_command(counterexample, common));
    }

    let shown = ShownProof { subject, theorem, proof };
    let contents = shown.contents();
    if common.json {
        terminal::print_json_with_open_items(shown.to_json(), &shown.proof.open_items())?;
    } else {
        terminal::print_lines(contents.lines())?;
    }
    args.save(&contents, &shown.to_file_results())
}

/// A finished proof, to be put into each form of output.
struct ShownProof<'a> {
    subject: &'a AnySubject<'static>,
    theorem: ProvableTheorem,
    proof: TheoremProof,
}

impl ShownProof<'_> {
    fn verdict(&self) -> FileVerdict {
        if self.proof.counterexample.is_some() {
            return FileVerdict::Fails;
        }
        self.proof.open_items().into_iter().next().map_or(FileVerdict::Holds, FileVerdict::Open)
    }

    /// The rest of the headline, which starts with the verdict's word.
    fn summary(&self) -> String {
        let name = self.proof.construction;
        let asked = format_count(self.proof.states as u64, "state");
        let proved = format_count(self.proof.proved_up_to() as u64, "state");
        match self.verdict() {
            FileVerdict::Holds => format!("{name} is right for every automaton with up to {asked}"),
            FileVerdict::Fails => format!("{name} has a counterexample"),
            FileVerdict::Open(_) if self.proof.proved_up_to() == 0 => {
                format!("{name} is proved for no size")
            }
            FileVerdict::Open(_) => {
                format!("{name} is proved only for automata with up to {proved}")
            }
        }
    }

    fn headline(&self) -> String {
        format!("{}: {}", verdict_word(&self.verdict()), self.summary())
    }

    /// The proof for a terminal or a web page.
    fn contents(&self) -> Contents<'_> {
        let mut contents = Contents::new(Some(self.verdict().to_verdict()), self.headline());
        let properties = self.theorem.properties().iter().join(", ");
        contents.opening.push(Block::Facts(vec![
            ("it gives a".to_owned(), self.subject.profile().gives.to_owned()),
            ("the proof covers".to_owned(), format!("{properties}, on every word and alphabet")),
        ]));

        let branches = self.proof.branches.iter();
        let branches = branches.map(|branch| (branch.name.to_owned(), how_far_proved(branch)));
        let title = "Each branch, which is its method for some lengths of word";
        contents.sections.push(Section::of(Block::Facts(branches.collect())).titled(title));

        if let Some(counterexample) = &self.proof.counterexample {
            let subject = Some(self.subject.clone());
            contents.sections.push(Section::of_counterexample(counterexample, subject));
        } else {
            let assumptions = Block::List(ASSUMPTIONS.map(str::to_owned).to_vec());
            contents.sections.push(Section::of(assumptions).titled("The proof assumes"));
        }
        contents
    }

    fn to_json(&self) -> Value {
        let branches = self.proof.branches.iter().map(|branch| {
            let reason = branch.reason();
            json!({"name": branch.name, "proved_up_to": branch.proved_up_to, "reason": reason})
        });
        json!({
            "verdict": verdict_word(&self.verdict()),
            "construction": self.proof.construction,
            "gives": self.subject.profile().gives,
            "states": self.proof.states,
            "proved_up_to": self.proof.proved_up_to(),
            "properties": self.theorem.properties(),
            "branches": branches.collect_vec(),
            "assumes": ASSUMPTIONS,
            "counterexamples": self.proof.counterexample.as_slice(),
        })
    }

    /// The proof as a list, for the JUnit report and the exit status. It has an entry
    /// for each branch, or else just one for the counterexample.
    fn to_file_results(&self) -> FileResults<'static> {
        let name = self.proof.construction;
        let word = verdict_word(&self.verdict());
        let mut results = FileResults::new(&self.headline());
        if let Some(counterexample) = &self.proof.counterexample {
            let entry = FileResultsEntry::new(name, word, FileVerdict::Fails);
            results
                .entries
                .push(FileResultsEntry { counterexample: Some(counterexample.clone()), ..entry });
            return results;
        }

        for branch in &self.proof.branches {
            let verdict =
                self.proof.open_work_on(branch).map_or(FileVerdict::Holds, FileVerdict::Open);
            let label = format!("{name}, {}", branch.name);
            let remark = Some(format!("{label}: {}", how_far_proved(branch)));
            let entry = FileResultsEntry::new(&label, verdict_word(&verdict), verdict);
            results.entries.push(FileResultsEntry { remark, ..entry });
        }
        results
    }
}

/// A phrase on how far `branch` is proved, and on what stopped it.
fn how_far_proved(branch: &BranchProof) -> String {
    let reached = format!("proved up to n = {}", branch.proved_up_to);
    match branch.reason() {
        Some(reason) => format!("{reached}, but {reason}"),
        None => reached,
    }
}
