//! The manual's transcripts are what the command really prints, and its links lead somewhere.
//!
//! A transcript is a `console` block. A line that starts with `$ ` is a command, and the other lines
//! are its output. A line that is only `…` stands for any lines.

use std::path::{Path, PathBuf};

use itertools::Itertools;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages() -> Vec<(PathBuf, String)> {
    let files = [root(), &root().join("docs")].map(|folder| folder.read_dir().unwrap());
    let files = files.into_iter().flatten().map(|entry| entry.unwrap().path());
    let pages = files.filter(|file| file.extension().is_some_and(|own| own == "md"));
    pages.map(|page| (page.clone(), std::fs::read_to_string(page).unwrap())).collect()
}

/// Each command of a page's transcripts, with the lines that it is shown to print.
#[cfg(unix)]
fn transcript(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut commands: Vec<(&str, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.split("```").next().unwrap().lines() {
            match line.strip_prefix("$ ") {
                Some(command) => commands.push((command, Vec::new())),
                None => commands.last_mut().expect("a transcript starts with `$ `").1.push(line),
            }
        }
    }
    commands
}

#[cfg(unix)]
fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"…", rest)) => {
            (0..=printed.len()).any(|left_out| matches(rest, &printed[left_out..]))
        }
        Some((line, rest)) => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

/// Runs the page's commands in order, in a folder that has the checkout's examples.
#[cfg(unix)]
fn follow(page: &str) -> Result<usize, String> {
    let folder = tempfile::TempDir::new().unwrap();
    for name in ["examples", "regressions"] {
        std::os::unix::fs::symlink(root().join(name), folder.path().join(name)).unwrap();
    }
    let binaries = Path::new(env!("CARGO_BIN_EXE_hennie")).parent().unwrap().display();
    let path = format!("{binaries}:{}", std::env::var("PATH").unwrap());
    let (commands, mut status) = (transcript(page), 0);
    for (command, shown) in &commands {
        // The last command's status is set first, for `echo $?`.
        let script = format!("exec 2>&1; (exit {status}); {command}");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script]).current_dir(&folder).env("PATH", &path);
        let output = shell.env_remove("CLICOLOR_FORCE").output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        if !matches(shown, &printed.lines().collect_vec()) {
            return Err(format!("`{command}` prints:\n{printed}"));
        }
        status = output.status.code().unwrap();
    }
    Ok(commands.len())
}

#[cfg(unix)]
#[test]
fn each_transcript_is_the_real_output() {
    for (file, page) in pages() {
        let commands = follow(&page).unwrap_or_else(|why| panic!("{}: {why}", file.display()));
        assert!(commands >= 10 || !file.ends_with("tutorial.md"));
    }
}

#[cfg(unix)]
#[test]
fn a_stale_transcript_is_noticed() {
    let page = |output: &str| format!("```console\n$ printf 'a\\nb\\nc\\n'\n{output}\n```");
    assert_eq!(follow(&page("a\n…\nc")), Ok(1));
    assert!(follow(&page("a\nb")).is_err() && follow(&page("…\nd")).is_err());
}

/// The name that a link gives to a heading.
fn anchor(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    title.chars().filter(|&c| c.is_alphanumeric() || c == '-').collect()
}

#[test]
fn each_link_leads_somewhere() {
    for (file, page) in pages() {
        let links = page.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (path, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if path.is_empty() { file.clone() } else { file.with_file_name(path) };
            // The packaged crate has none of these folders.
            let is_left_out = ["faults/", "fuzz/", "rustfst/"].iter().any(|own| path.contains(own))
                && !root().join("fuzz").exists();
            assert!(target.exists() || is_left_out, "{}: {link}", file.display());
            if !heading.is_empty() {
                let text = std::fs::read_to_string(target).unwrap();
                let headings = text.lines().filter(|line| line.starts_with('#'));
                assert!(headings.map(anchor).contains(heading), "{}: {link}", file.display());
            }
        }
    }
}
