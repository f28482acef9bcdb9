//! A construction in any language: a child process that answers each automaton with a machine.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{self, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::automaton::{Automaton, Kind};
use crate::clock::must_stop;
use crate::construction::{BuildError, Built, Construction, Profile};
use crate::format::text::excerpt;
use crate::format::{Reader, json};

/// The construction that a shell command computes: `--command CMD`.
///
/// The command reads one automaton to a line, and answers each with one machine on a line. It is
/// started when it is first needed, once for each worker, and killed when this value is dropped.
///
/// ```no_run
/// let powerset = hennie::Command::new("python3 examples/powerset.py", hennie::Kind::OneWay);
/// hennie::Search::new(&powerset).run()?.assert_holds();
/// # Ok::<(), hennie::BuildError>(())
/// ```
pub struct Command {
    line: String,
    kind: Kind,
    timeout: Duration,
    reader: Reader,
    interrupted: Arc<AtomicBool>,
    /// A worker takes a child for one automaton, and starts one only if none is idle.
    idle: Mutex<Vec<Child>>,
}

impl Command {
    /// Its name in reports and archives.
    pub const NAME: &'static str = "command";

    /// `line` goes to the shell, and is sent automata of this kind.
    pub fn new(line: &str, kind: Kind) -> Self {
        Command {
            line: line.to_owned(),
            kind,
            timeout: Duration::from_secs(10),
            reader: Reader::default(),
            interrupted: Arc::default(),
            idle: Mutex::default(),
        }
    }

    /// How long it may take over one automaton. The default is 10 seconds.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Command { timeout, ..self }
    }

    /// How its answers are read.
    #[must_use]
    pub fn reader(self, reader: Reader) -> Self {
        Command { reader, ..self }
    }

    /// No answer is waited for once `flag` is set.
    #[must_use]
    pub fn interrupted_by(self, flag: Arc<AtomicBool>) -> Self {
        Command { interrupted: flag, ..self }
    }

    fn idle(&self) -> std::sync::MutexGuard<'_, Vec<Child>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn failed(&self, what: impl std::fmt::Display) -> BuildError {
        BuildError::Failed(format!("the command `{}` {what}", self.line))
    }

    fn ask(&self, child: &mut Child, automaton: &Automaton) -> Result<Vec<u8>, BuildError> {
        if let Ok(extra) = child.answers.try_recv() {
            return Err(self.failed(format!(
                "wrote a line that answers no automaton: {}",
                excerpt(&String::from_utf8_lossy(&extra))
            )));
        }
        // If the child has gone, the wait below says so.
        let _ =
            child.questions.as_ref().map(|questions| questions.send(automaton.to_json() + "\n"));
        let asked = Instant::now();
        loop {
            match child.answers.recv_timeout(Duration::from_millis(50)) {
                Ok(answer) => return Ok(answer),
                _ if self.interrupted.load(Ordering::Relaxed) || must_stop() => {
                    return Err(BuildError::TooLarge(
                        "it was stopped before it answered".to_owned(),
                    ));
                }
                Err(RecvTimeoutError::Disconnected) => {
                    let how =
                        child.wait_briefly().map_or("closed its output".to_owned(), |status| {
                            format!("ended ({status})")
                        });
                    return Err(self.failed(format!("{how} without answering")));
                }
                Err(RecvTimeoutError::Timeout) if asked.elapsed() < self.timeout => {}
                Err(RecvTimeoutError::Timeout) => {
                    let timeout = humantime::format_duration(self.timeout);
                    return Err(self.failed(format!(
                        "gave no answer within {timeout}; it must end each machine with a newline and flush, \
                         and if it is just slow, raise --command-timeout"
                    )));
                }
            }
        }
    }
}

impl Construction for Command {
    fn name(&self) -> &str {
        Command::NAME
    }

    fn kind(&self) -> Kind {
        self.kind
    }

    fn profile(&self) -> Profile {
        Profile {
            identity: Some(self.line.clone()),
            ..Profile::of_automata(self.name(), self.kind)
        }
    }

    /// A child that goes wrong is dropped, and so killed.
    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        let idle = self.idle().pop();
        let start = || {
            Child::start(&self.line, self.reader.limits.file_size)
                .map_err(|error| self.failed(format!("could not start: {error}")))
        };
        let mut child = idle.map_or_else(start, Ok)?;
        let answer = self.ask(&mut child, automaton)?;
        let table = self
            .reader
            .decode(&answer)
            .and_then(|text| json::read_any_machine(&text, &self.reader.limits))
            .map_err(|error| {
                let start = String::from_utf8_lossy(answer[..answer.len().min(256)].trim_ascii());
                self.failed(format!(
                    "answered {}, which is not a machine: {error}",
                    excerpt(&start)
                ))
            })?;
        self.idle().push(child);
        Built::from_table(&table, automaton)
            .map_err(|error| self.failed(format!("answered wrongly: {error}")))
    }
}

/// Threads do its reading and writing, so that a child that does neither cannot block a worker.
struct Child {
    process: process::Child,
    questions: Option<Sender<String>>,
    answers: Receiver<Vec<u8>>,
}

impl Child {
    fn start(line: &str, longest_answer: usize) -> io::Result<Self> {
        let mut process = shell(line).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (mut input, output) =
            process.stdin.take().zip(process.stdout.take()).expect("both are piped");
        let (questions, asked) = mpsc::channel::<String>();
        thread::spawn(move || {
            asked.iter().try_for_each(|question| input.write_all(question.as_bytes()))
        });
        let (answered, answers) = mpsc::sync_channel(0);
        thread::spawn(move || {
            let mut output = BufReader::new(output);
            loop {
                let mut answer = Vec::new();
                let read = output
                    .by_ref()
                    .take((longest_answer as u64).saturating_add(1))
                    .read_until(b'\n', &mut answer);
                if !matches!(read, Ok(1..))
                    || (!answer.trim_ascii().is_empty() && answered.send(answer).is_err())
                {
                    break;
                }
            }
        });
        Ok(Child { process, questions: Some(questions), answers })
    }

    fn wait_briefly(&mut self) -> Option<process::ExitStatus> {
        (0..60).find_map(|_| {
            self.process.try_wait().ok().flatten().or_else(|| {
                thread::sleep(Duration::from_millis(5));
                None
            })
        })
    }
}

impl Drop for Child {
    /// Closes its input so that it can end by itself, then kills it with all that it started.
    fn drop(&mut self) {
        self.questions = None;
        if !must_stop() {
            self.wait_briefly();
        }
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.process),
            rustix::process::Signal::KILL,
        );
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn shell(line: &str) -> process::Command {
    let (program, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
    let mut shell = process::Command::new(program);
    shell.args([flag, line]);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut shell, 0);
    shell
}
