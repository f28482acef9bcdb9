//! A construction in any language: a child process that answers each input with one line.
//!
//! The user gives a shell command with `--command`. It is sent one input to a line, as JSON, and
//! must reply to each with one line. A process is reused from one input to the next, and this file
//! keeps the pool of those that are idle.
//!
//! When the command goes wrong, the variant of the [`BuildError`] says what the search does next.
//!
//! | what happens | error | effect |
//! |---|---|---|
//! | It exits, reports an error or replies with nonsense. | `Crashed` | The input is a counterexample. |
//! | It does not reply in time. | `TooSlow` | The input is skipped. |
//! | It asks to skip, its reply is over a limit on size, or the search is stopped. | `TooLarge` | The input is skipped. |
//! | It cannot start, or fails on even the simplest inputs. | `Failed` | The search ends. |
//! | It writes a line unasked, or crashes only when reused. | `Failed` | The search ends. |
//!
//! [`child`] is one running process, and [`shell`] has what differs between operating systems.
//! [`reply`] reads what the process writes, and [`timeout_policy`] decides how long to wait for it.
//! [`smoke_test`] has the inputs that tell a command with a fault from one that does not work at
//! all.

mod child;
mod reply;
mod shell;
mod smoke_test;
mod timeout_policy;

use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::response::check_result_fits_input;
use crate::construction::{BuildError, Built, Construction, Profile};
use crate::format::{Reader, json};
use crate::model::{Automaton, Document, Kind, locked};
use crate::tuning;
use child::{ChildProcess, NoReplyReason};
use timeout_policy::{InputSize, TimeoutPolicy};

/// How long a command may take over one input, unless the user says otherwise.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// The construction that a shell command computes: `--command CMD`.
///
/// The command is started when it is first needed, once for each worker, and again after a crash or
/// a timeout. Its processes are killed when this value is dropped, or when hennie ends.
pub(crate) struct CommandConstruction {
    /// The text that is given to the shell.
    shell_command: String,
    /// The kind of the automata that the command is sent.
    kind: Kind,
    /// The longest that the command may take over one input.
    timeout: Duration,
    /// The encoding and the limits with which its replies are read.
    reader: Reader,
    /// The processes that are waiting for an input. A worker takes one for a single input and then
    /// puts it back. It starts a new process only if none is idle.
    idle_children: Mutex<Vec<ChildProcess>>,
    timeout_policy: Mutex<TimeoutPolicy>,
    /// The result of [`CommandConstruction::run_smoke_test`], which is run after the first crash or
    /// timeout.
    smoke_test_result: OnceLock<Result<(), BuildError>>,
}

impl CommandConstruction {
    /// The name of every command in reports and archives.
    pub const NAME: &'static str = "command";

    /// A construction that runs `shell_command`, and sends it automata of this `kind`. No process
    /// is started yet.
    pub fn new(shell_command: &str, kind: Kind) -> Self {
        CommandConstruction {
            shell_command: shell_command.to_owned(),
            kind,
            timeout: DEFAULT_TIMEOUT,
            reader: Reader::default(),
            idle_children: Mutex::default(),
            timeout_policy: Mutex::default(),
            smoke_test_result: OnceLock::new(),
        }
    }

    /// The text that tells a command from others in a report: its [`identity`](Profile::identity),
    /// and the `kind` of its inputs if the user named one.
    pub fn describe(identity: &str, kind: Option<Kind>) -> String {
        match kind {
            Some(kind) => format!("{identity} --kind {kind}"),
            None => identity.to_owned(),
        }
    }

    /// Sets how long the command may take over one input. The default is [`DEFAULT_TIMEOUT`].
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    /// Sets how the command's replies are read.
    #[must_use]
    pub fn reader(mut self, reader: Reader) -> Self {
        self.reader = reader;
        self
    }

    /// Gets the command's answer to `input`, which is an automaton, a machine or the operands of an
    /// operation. The table at the top of the file lists the errors. An input is also skipped as
    /// `TooLarge`, without being sent, if the command has timed out too often on inputs with no
    /// more states.
    pub(super) fn answer(&self, input: &Document) -> Result<Built, BuildError> {
        let timeout = locked(&self.timeout_policy).timeout_for(size_of_input(input), self.timeout);
        let Some(timeout) = timeout else {
            return Err(BuildError::TooLarge(
                "the command was always too slow at this size".to_owned(),
            ));
        };

        let result = self.ask_idle_or_new_child(input, timeout);
        if matches!(result, Err(BuildError::Crashed { .. } | BuildError::TooSlow(_))) {
            // The input is to blame only if the command can answer something else.
            self.smoke_test_result.get_or_init(|| self.run_smoke_test(input)).clone()?;
        }
        result
    }

    /// Sends `input` to an idle process, or to a new one if none is idle.
    ///
    /// A counterexample must fail again when it is replayed. So a crash of a reused process, which
    /// an earlier input may have damaged, counts only if a new process crashes too.
    fn ask_idle_or_new_child(
        &self,
        input: &Document,
        timeout: Duration,
    ) -> Result<Built, BuildError> {
        let idle_child = locked(&self.idle_children).pop();
        let Some(child) = idle_child else {
            return self.ask_child(self.start_child()?, input, timeout);
        };
        if let Some(line) = child.take_unrequested_line() {
            return Err(self.fatal_error(format!(
                "wrote {}, which answers no automaton; print anything else to standard error",
                reply::excerpt_of_line(&line)
            )));
        }

        let crash = match self.ask_child(child, input, timeout) {
            Err(crash @ BuildError::Crashed { .. }) => crash,
            other => return other,
        };
        // If the new process goes wrong too, its error is the result.
        self.ask_child(self.start_child()?, input, timeout)?;
        Err(self.fatal_error(format!(
            "went wrong on an automaton that a fresh process of it then answered. It must answer \
             line after line, each on its own merits. The first time, {crash}"
        )))
    }

    /// Sends `input` to `child`, and reads its reply.
    ///
    /// If the reply can be parsed, the child goes back to the pool, even if that reply reports an
    /// error. Otherwise the child is in no state to go on, so it is dropped, which kills it.
    fn ask_child(
        &self,
        mut child: ChildProcess,
        input: &Document,
        timeout: Duration,
    ) -> Result<Built, BuildError> {
        let sent_at = Instant::now();
        let line = match child.send_and_receive(json::document_as_sent(input), timeout) {
            Ok(line) => line,
            Err(reason) => return Err(self.handle_no_reply(reason, &child, input, timeout)),
        };
        locked(&self.timeout_policy).note_answer(input.states(), sent_at.elapsed());

        let parsed = reply::parse(&line, input, &self.reader, &child)?;
        let result = reply::into_built(parsed, input, &self.reader, &child);
        child.forward_stderr();
        locked(&self.idle_children).push(child);

        let built = result?;
        // The result must be a yes or no if the input asks a question, and only then.
        check_result_fits_input(&built, input)?;
        Ok(built)
    }

    /// Gives the error for a `child` that has not replied to `input`, and records any timeout.
    fn handle_no_reply(
        &self,
        reason: NoReplyReason,
        child: &ChildProcess,
        input: &Document,
        timeout: Duration,
    ) -> BuildError {
        match reason {
            NoReplyReason::Stopped => {
                BuildError::TooLarge("it was stopped before it answered".to_owned())
            }
            NoReplyReason::TooSlow => {
                locked(&self.timeout_policy).note_timeout(size_of_input(input));
                let whole_milliseconds = Duration::from_millis(timeout.as_millis() as u64);
                let shown = humantime::format_duration(whole_milliseconds);
                BuildError::TooSlow(format!("no answer within {shown}"))
            }
            NoReplyReason::ClosedOutput => {
                reply::crash_error(child, "it closed its output without answering")
            }
            NoReplyReason::Exited(status) => {
                reply::crash_error(child, format!("it ended without answering ({status})"))
            }
        }
    }

    /// Checks that the command works at all, by sending it two tiny inputs, each to a new process.
    /// They have the operation of `failed_input`, if any, and like it are one-way, two-way or
    /// expressions. The test passes if the command answers or skips any of them.
    ///
    /// # Errors
    /// An error that ends the search, and shows what went wrong on the first of those inputs.
    fn run_smoke_test(&self, failed_input: &Document) -> Result<(), BuildError> {
        let mut failures = Vec::new();
        for input in &smoke_test::simplest_inputs_like(failed_input) {
            let what_happened = match self.ask_child(self.start_child()?, input, self.timeout) {
                Ok(_) | Err(BuildError::TooLarge(_)) => return Ok(()),
                Err(BuildError::TooSlow(why)) => format!(
                    "it gave {why}; it must end each answer with a newline and flush, and if it is \
                     just slow, raise --command-timeout"
                ),
                Err(other) => other.to_string(),
            };
            let json = json::document_as_sent(input);
            failures.push(format!("{what_happened}\nThat simplest automaton was: {json}"));
        }
        Err(self.fatal_error(format!("fails on even the simplest automaton: {}", failures[0])))
    }

    fn start_child(&self) -> Result<ChildProcess, BuildError> {
        let max_line_length = self.reader.limits.file_size;
        ChildProcess::start(&self.shell_command, max_line_length)
            .map_err(|error| self.fatal_error(format!("could not start: {error}")))
    }

    /// An error that ends the search. `what_it_did` completes a sentence about the command.
    fn fatal_error(&self, what_it_did: String) -> BuildError {
        BuildError::Failed(format!("the command `{}` {what_it_did}", self.shell_command))
    }
}

/// What the timeout policy needs to know about `input`. An input is *small* if a command that times
/// out on it has hung, and is not merely slow.
fn size_of_input(input: &Document) -> InputSize {
    InputSize { states: input.states(), is_small: tuning::timeout_means_a_hang(input) }
}

impl Construction for CommandConstruction {
    fn name(&self) -> &str {
        CommandConstruction::NAME
    }

    fn kind(&self) -> Kind {
        self.kind
    }

    /// All commands have one name, so a campaign recognizes this one by its shell command.
    fn profile(&self) -> Profile {
        Profile {
            identity: Some(self.shell_command.clone()),
            ..Profile::of_automata(self.name(), self.kind)
        }
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        self.answer(&automaton.clone().into())
    }
}

impl Drop for CommandConstruction {
    /// Shuts the idle processes down in parallel, since each is given a moment to exit by itself.
    fn drop(&mut self) {
        let children = locked(&self.idle_children).drain(..).collect_vec();
        std::thread::scope(|scope| {
            for child in children {
                scope.spawn(|| child.shut_down());
            }
        });
    }
}
