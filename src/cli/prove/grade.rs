//! `hennie prove SOLUTION --against FOLDER`: each answer is held to the solution.

use std::path::Path;
use std::time::Instant;

use itertools::Itertools;
use serde_json::{Value, json};

use super::ProveArgs;
use super::conclusion::Conclusion;
use crate::cli::command_line::quote;
use crate::cli::options::{CommonOptions, read_in_time};
use crate::cli::outside::SuppliedConstruction;
use crate::cli::result::{CliResult, ReadResult};
use crate::cli::{outputs, terminal};
use crate::format::path_for_messages;
use crate::format::text::{format_count, format_number};
use crate::model::Document;
use crate::report::{FileResults, FileResultsEntry, FileVerdict};
use crate::search::{ExitStatus, FileList, OpenWork, WantedFiles};

/// What became of an answer that could be read.
struct GradedAnswer {
    conclusion: Conclusion,
    /// The answer itself, which is kept only if a page is to show it.
    answer: Option<SuppliedConstruction>,
}

/// The most bytes of all the files whose answers are kept.
const KEPT_FOR_THE_PAGE: u64 = 4 << 20;

pub(super) fn run(prove: &ProveArgs, common: &CommonOptions) -> CliResult<ExitStatus> {
    prove.outside.check_operation_options()?;
    let files = FileList::of(&prove.outside.against, WantedFiles::Inputs).sorted();
    outputs::check_paths(prove.outputs(), files.paths().chain([&prove.file]), &[], common.json)?;
    let Some(solution) =
        read_in_time(Some(prove.time), || prove.input(None, &prove.within_memory(common)))?
    else {
        return prove.tell(&Conclusion::not_read_in_time(&prove.file), None, common);
    };

    let mut room = if prove.html.is_some() { KEPT_FOR_THE_PAGE } else { 0 };
    let bar = terminal::progress_bar(Some(files.paths().len() as u64), "answers");
    let gathered = files.read(&common.reader, |file| {
        bar.inc(1);
        let start = Instant::now();
        let within = common.within_memory(prove.memory());
        let read = || prove.outside.read_candidate(file, &within);
        let Some(answer) = read_in_time(Some(prove.time), read)? else {
            return Ok(Ok(GradedAnswer {
                conclusion: Conclusion::not_read_in_time(file),
                answer: None,
            }));
        };
        // From here on the file is known to be an answer, so no error lets it be passed over.
        Ok(grade(prove, &solution, (file, &answer), start, common).map(|conclusion| {
            let is_kept =
                conclusion.result == FileVerdict::Fails && try_to_reserve(file, &mut room);
            GradedAnswer { conclusion, answer: is_kept.then_some(answer) }
        }))
    });
    drop(bar);
    let items = gathered.items.into_iter();
    let all = items.map(|(file, graded)| (file, graded.and_then(|graded| graded))).collect_vec();

    let entries = all.iter().map(|(file, graded)| entry(file, graded)).collect_vec();
    let mut docket = FileResults::new(&headline(&entries, gathered.passed_over.len()));
    docket.entries = entries;
    terminal::warn_of_passed_over(&gathered.passed_over);
    if common.json {
        let answers = all.iter().map(|(file, graded)| as_json(file, graded)).collect_vec();
        let solution = path_for_messages(&prove.file);
        let fields =
            json!({"solution": solution, "answers": answers, "passed_over": gathered.passed_over});
        terminal::print_json_with_open_items(fields, &docket.open_items())?;
    } else {
        terminal::print_lines(docket.lines())?;
    }
    prove.save(docket)
}

/// Takes the size of `file` off the bytes in `room`, if it fits. Tells whether it did.
fn try_to_reserve(file: &Path, room: &mut u64) -> bool {
    let left = file.metadata().ok().and_then(|about| room.checked_sub(about.len()));
    *room = left.unwrap_or(*room);
    left.is_some()
}

/// Holds the `answer` in `file` to `solution`, in the time that is left since `start`.
fn grade(
    prove: &ProveArgs,
    solution: &Document,
    (file, answer): (&Path, &SuppliedConstruction),
    start: Instant,
    common: &CommonOptions,
) -> ReadResult<Conclusion> {
    let input = answer.make_input(std::slice::from_ref(solution), &prove.file)?;
    let against = format!("--against={}", quote(&path_for_messages(file)));
    let line = prove.line_without(&["--against"]).map(|line| format!("{line} {against}"));
    let conclusion = prove.decide(file, &answer.subject(), &input, start, line, common);
    conclusion.map_err(|error| error.in_file(file))
}

fn entry<'a>(file: &Path, graded: &'a ReadResult<GradedAnswer>) -> FileResultsEntry<'a> {
    match graded {
        Ok(GradedAnswer { conclusion, answer }) => {
            conclusion.entry(answer.as_ref().map(SuppliedConstruction::subject))
        }
        Err(why) => {
            let result = FileVerdict::Open(OpenWork::Unreadable(why.clone()));
            let entry = FileResultsEntry::new(&path_for_messages(file), "unreadable", result);
            FileResultsEntry { remark: Some(why.to_string()), ..entry }
        }
    }
}

fn as_json(file: &Path, graded: &ReadResult<GradedAnswer>) -> Value {
    let mut fields = match graded {
        Ok(GradedAnswer { conclusion, .. }) => conclusion.to_json(),
        Err(why) => json!({"verdict": "unreadable", "reason": why.to_string()}),
    };
    fields["file"] = path_for_messages(file).into();
    // Every answer has a `word`, which is null unless it is refuted.
    fields["word"] = fields["word"].take();
    fields
}

fn headline(entries: &[FileResultsEntry], passed_over: usize) -> String {
    let with = |outcome: &str| {
        let count = entries.iter().filter(|entry| entry.outcome == outcome).count() as u64;
        (count > 0).then(|| format!("{} {outcome}", format_number(count)))
    };
    let counts =
        ["proved", "refuted", "undecided", "unreadable"].into_iter().filter_map(with).join(", ");
    let mut headline =
        format!("Graded {}: {counts}.", format_count(entries.len() as u64, "answer"));
    if passed_over > 0 {
        headline += &format!(" Passed over {}.", format_count(passed_over as u64, "other file"));
    }
    headline
}
