//! Running the binary in a scratch folder, with nothing left to chance or to the machine's speed.
//!
//! Each line gets a seed, and limits on time that no machine reaches, unless it has its own. A test
//! that is about such a limit sets it to zero, or has a command [hang](HANG) until it is over.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// A shell command that outlasts every limit on time in these tests.
pub const HANG: &str = "sleep 10000000";

/// An empty working folder with the example files in it.
pub struct Desk(TempDir);

pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Name another build in `HENNIE_UNDER_TEST`, to see that a test fails on it.
fn binary() -> OsString {
    std::env::var_os("HENNIE_UNDER_TEST").unwrap_or(env!("CARGO_BIN_EXE_hennie").into())
}

fn has(arguments: &[String], option: &str) -> bool {
    arguments.iter().any(|argument| argument.split('=').next() == Some(option))
}

impl Desk {
    pub fn new() -> Self {
        let desk = Desk(TempDir::new().unwrap());
        for entry in Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("examples/automata")
            .read_dir()
            .unwrap()
            .flatten()
        {
            std::fs::copy(entry.path(), desk.0.path().join(entry.file_name())).unwrap();
        }
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn files(&self, folder: &str) -> Vec<String> {
        let entries = self.path(folder).read_dir().into_iter().flatten().flatten();
        let mut names: Vec<_> =
            entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Whether hennie would draw a seed of its own for these arguments.
    fn draws_a_seed(&self, arguments: &[String]) -> bool {
        let is_a_new_search = match arguments {
            [command, folder, ..] if command == "campaign" => {
                !self.path(folder).join("campaign.json").exists()
            }
            [command, ..] => command == "verify" || command == "generate",
            [] => false,
        };
        let fixes_the_cases = ["--seed", "--shard", "--exhaustive"];
        is_a_new_search && !fixes_the_cases.iter().any(|option| has(arguments, option))
    }

    /// The options that keep chance and the clock out of a run with these arguments.
    fn steadying_options(&self, arguments: &[String]) -> Vec<String> {
        let mut options = Vec::new();
        if self.draws_a_seed(arguments) {
            options.push("--seed=1".to_owned());
        }
        if has(arguments, "--command") && !has(arguments, "--command-timeout") {
            options.push("--command-timeout=1day".to_owned());
        }
        let is_a_proof = arguments.first().is_some_and(|command| command == "prove");
        if is_a_proof && !has(arguments, "--time") {
            options.push("--time=1day".to_owned());
        }
        options
    }

    /// `line` is split as a shell would split it.
    pub fn command(&self, line: &str) -> Command {
        let (mut command, mut arguments) = (Command::new(binary()), shlex::split(line).unwrap());
        for option in self.steadying_options(&arguments) {
            arguments.insert(1, option);
        }
        command.args(arguments).current_dir(&self.0).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// `script` as if it were pasted into a shell.
    pub fn shell(&self, script: &str) -> Output {
        let script = format!("hennie() {{ \"$0\" \"$@\"; }}\n{script}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script]).arg(binary()).current_dir(&self.0).output().unwrap().into()
    }

    pub fn run(&self, line: &str) -> Output {
        self.pipe("", line)
    }

    pub fn pipe(&self, input: &str, line: &str) -> Output {
        let mut child = self.command(line).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        child.wait_with_output().unwrap().into()
    }

    #[track_caller]
    pub fn json(&self, line: &str, status: i32) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json")).ends_with(status).stdout).unwrap()
    }

    /// The verdicts that `accepts` or `run` gives.
    #[track_caller]
    pub fn verdicts(&self, line: &str) -> Vec<bool> {
        list(&self.json(line, 0)["results"])
            .iter()
            .map(|result| result["accepted"].as_bool().unwrap())
            .collect()
    }
}

impl From<std::process::Output> for Output {
    fn from(output: std::process::Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Output { status: output.status.code().unwrap_or(-1), stdout, stderr }
    }
}

impl Output {
    #[track_caller]
    pub fn ends_with(self, status: i32) -> Self {
        assert_eq!(self.status, status, "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    /// The standard output on one line, so that a test need not know where it was wrapped.
    pub fn unwrapped(&self) -> String {
        self.stdout.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Status 2, with each of `parts` in the message.
    #[track_caller]
    pub fn refuses(self, parts: &[&str]) {
        let stderr = self.ends_with(2).stderr;
        assert!(parts.iter().all(|part| stderr.contains(part)), "{parts:?} not in: {stderr}");
    }
}

/// Returns once `child` has made `is_ready` true, however long that takes.
///
/// # Panics
/// If `child` ends without having done so.
#[track_caller]
pub fn wait_until(child: &mut Child, is_ready: impl Fn() -> bool) {
    while !is_ready() {
        if let Some(status) = child.try_wait().unwrap() {
            // Its last act may have come after the look above.
            assert!(is_ready(), "hennie ended too soon, with {status}");
        }
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub fn number(value: &Value) -> u64 {
    value.as_u64().unwrap()
}

/// States, transitions and the word's length.
pub fn size(counterexample: &Value) -> [usize; 3] {
    let automaton = &counterexample["automaton"];
    [&automaton["states"], &automaton["transitions"], &counterexample["word"]]
        .map(|items| list(items).len())
}

/// The 1NFA with `n` states for "the letter n − 1 from the end is `a`", as JSON.
pub fn kth_from_the_end(n: usize) -> String {
    let states: Vec<_> = (0..n).map(|state| format!("q{state}")).collect();
    let mut transitions = vec![["q0", "a", "q0"], ["q0", "b", "q0"], ["q0", "a", "q1"]];
    for pair in states[1..].windows(2) {
        transitions.extend(["a", "b"].map(|letter| [&pair[0], letter, &pair[1]]));
    }
    serde_json::json!({
        "kind": "1nfa", "alphabet": ["a", "b"], "states": states, "initial": "q0",
        "final": [states[n - 1]], "transitions": transitions,
    })
    .to_string()
}

/// A 1NFA for the words of exactly one length, in AT&T form.
pub fn one_length(length: usize) -> String {
    let moves = (0..length).map(|state| format!("{state} {} a\n", state + 1));
    moves.chain([format!("{length}\n")]).collect()
}

/// A command's answer, on one line, that accepts no word.
pub const EMPTY_LANGUAGE: &str = "{\"initial\": 0, \"final\": [], \"transitions\": []}\n";
