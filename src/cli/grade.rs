//! `hennie prove SOLUTION --against FOLDER`: each answer is held to the solution.

use std::path::{Path, PathBuf};
use std::time::Instant;

use itertools::Itertools;
use serde_json::json;

use super::command_line::quote;
use super::options::Common;
use super::outside::Supplied;
use super::prove::{Conclusion, Prove};
use super::{Read, Result, outputs, terminal};
use crate::check::Verdict;
use crate::format::text::{counted, grouped};
use crate::format::{FormatError, file_name};
use crate::model::{Deadline, Document, was_cut_short};
use crate::report::{Docket, DocketEntry, FileResult};
use crate::search::{ExitStatus, Open};
use crate::subjects::Candidate;

const ALL_WORDS: &str = "agrees_from <= 0";

/// A file, with what became of it. The answer itself is kept only if a page is to show it.
type Graded = (PathBuf, Read<(Option<Supplied>, Conclusion)>);

/// The most bytes of all the files whose answers are kept.
const KEPT_FOR_THE_PAGE: u64 = 4 << 20;

pub(super) fn run(prove: &Prove, common: &Common) -> Result<ExitStatus> {
    prove.outside.check()?;
    let listed = |path: &PathBuf| match path.is_dir() {
        true => files_in(path).collect(),
        false => vec![(path.clone(), Ok(()))],
    };
    let files = prove
        .outside
        .against
        .iter()
        .flat_map(listed)
        .sorted_by(|a, b| a.0.cmp(&b.0))
        .dedup()
        .collect_vec();
    if files.is_empty() {
        return Err(FormatError::new("it holds no file to grade")
            .in_file(&prove.outside.against[0])
            .into());
    }
    outputs::prepare(
        prove.outputs(),
        files.iter().map(|(file, _)| file).chain([&prove.file]),
        &[],
        common.json,
    )?;
    let read = || prove.input(None, &common.within(prove.memory));
    let solution = Deadline::after(Some(prove.time)).enforce(read)?;
    let mut room = if prove.html.is_some() { KEPT_FOR_THE_PAGE } else { 0 };
    let graded = |(file, is_listed): (PathBuf, Read<()>)| {
        let graded = is_listed.and_then(|()| grade(prove, &solution, &file, common));
        let kept = graded.map(|(answer, conclusion)| {
            let left = file.metadata().ok().and_then(|about| room.checked_sub(about.len()));
            let left = left.filter(|_| conclusion.verdict == Verdict::Fails);
            (left.inspect(|&left| room = left).and(answer), conclusion)
        });
        (file, kept)
    };
    let bar = terminal::progress(Some(files.len() as u64), "answers");
    let graded: Vec<Graded> = bar.wrap_iter(files.into_iter()).map(graded).collect();
    drop(bar);

    let entries = graded.iter().map(entry).collect_vec();
    let mut docket = Docket::new(&headline(&entries));
    docket.entries = entries;
    if common.json {
        let answers = graded.iter().map(|(file, graded)| {
            let mut fields = match graded {
                Ok((_, conclusion)) => conclusion.fields.clone(),
                Err(why) => json!({"verdict": "unreadable", "reason": why.to_string()}),
            };
            (fields["file"], fields["word"]) = (file_name(file).into(), fields["word"].take());
            fields
        });
        terminal::json(
            &json!({"version": 1, "solution": file_name(&prove.file), "answers": answers.collect_vec()}),
        )?;
    } else {
        terminal::lines(docket.lines())?;
    }
    prove.save(docket)
}

fn grade(
    prove: &Prove,
    solution: &Document,
    file: &Path,
    common: &Common,
) -> Read<(Option<Supplied>, Conclusion)> {
    let start = Instant::now();
    let within = common.within(prove.memory);
    let read = || (prove.outside.candidate(file, &within), was_cut_short());
    let supplied = match Deadline::after(Some(prove.time)).enforce(read) {
        (Err(_), true) => return Ok((None, Conclusion::unread())),
        (read, _) => read?,
    };
    let input = supplied.input(std::slice::from_ref(solution), &prove.file)?;
    let (mut subject, mut options) =
        (supplied.subject(), format!("--against={}", quote(&file_name(file))));
    // An answer does not choose which words are graded.
    if matches!(&supplied, Supplied::Candidate(Candidate::Machine(table), _) if table.claims().agrees_from > 0)
    {
        subject = subject.claiming(ALL_WORDS.parse().expect("it is a claim"));
        options += &format!(" --claim {}", quote(ALL_WORDS));
    }
    let time = prove.time.saturating_sub(start.elapsed());
    let line = prove.line_without(&["--against"]).map(|line| format!("{line} {options}"));
    let conclusion =
        prove.decide(&subject, &input, time, line, common).map_err(|error| error.in_file(file))?;
    drop(subject);
    Ok((Some(supplied), conclusion))
}

fn entry((file, graded): &Graded) -> DocketEntry<'_> {
    match graded {
        Ok((supplied, conclusion)) => {
            conclusion.entry(file, supplied.as_ref().map(Supplied::subject))
        }
        Err(why) => {
            let mut entry = DocketEntry::new(
                &file_name(file),
                "unreadable",
                FileResult::Open(Open::Unreadable(why.clone())),
            );
            entry.remark = Some(why.to_string());
            entry
        }
    }
}

fn headline(entries: &[DocketEntry]) -> String {
    let with = |outcome: &str| {
        let count = entries.iter().filter(|entry| entry.outcome == outcome).count() as u64;
        (count > 0).then(|| format!("{} {outcome}", grouped(count)))
    };
    let counts =
        ["proved", "refuted", "undecided", "unreadable"].into_iter().filter_map(with).join(", ");
    format!("Graded {}: {counts}.", counted(entries.len() as u64, "answer"))
}

/// The files in `folder` and its subfolders, in the order of their names and without the hidden ones.
/// What cannot be listed comes with the reason.
fn files_in(folder: &Path) -> impl Iterator<Item = (PathBuf, Read<()>)> {
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
    };
    let walk = walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name();
    walk.into_iter().filter_entry(is_shown).filter_map(move |entry| match entry {
        Ok(entry) => entry.file_type().is_file().then(|| (entry.into_path(), Ok(()))),
        Err(error) => {
            let path = error.path().unwrap_or(folder);
            Some((
                path.to_owned(),
                Err(FormatError::new(format!("cannot read it: {error}")).in_file(path)),
            ))
        }
    })
}
