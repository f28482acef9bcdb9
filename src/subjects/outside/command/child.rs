//! One running copy of a command: a line in, a line out, and no way to outlive this process.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{self, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::model::{locked, must_stop};

/// Threads do its reading and writing, so that a child that does neither cannot block a worker.
pub(super) struct ChildProcess {
    process: process::Child,
    /// A process that kills the child and all that the child started, once its standard input closes.
    keeper: Option<process::Child>,
    questions: Option<Sender<String>>,
    answers: Receiver<Vec<u8>>,
    /// What it has written to standard error since that was last taken, and the thread that reads it.
    remarks: Arc<Mutex<Vec<u8>>>,
    listener: JoinHandle<()>,
}

/// Why there is no line to read.
pub(super) enum NoReplyReason {
    /// The search must stop.
    Stopped,
    TooSlow,
    /// The child ended. It has an exit status, unless it has only closed its output.
    Ended(Option<process::ExitStatus>),
}

impl ChildProcess {
    /// Only this many of the last bytes on standard error are kept between two answers.
    const MOST_REMARKS: usize = 1 << 16;

    /// How long a child that has closed its output may take to end, and to finish its standard error.
    /// That is at once, unless the computer is busy or the child has left a process behind.
    const TIME_TO_END: Duration = Duration::from_secs(2);

    pub fn start(line: &str, longest_answer: usize) -> io::Result<Self> {
        let mut command = shell(line);
        let keeper = keep(&mut command)?;
        let mut process =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let mut input = process.stdin.take().expect("it is piped");
        let (output, errors) =
            process.stdout.take().zip(process.stderr.take()).expect("both are piped");

        let (questions, asked) = mpsc::channel::<String>();
        thread::spawn(move || {
            asked.iter().try_for_each(|question| input.write_all(question.as_bytes()))
        });
        let (answered, answers) = mpsc::sync_channel(0);
        thread::spawn(move || {
            lines(output, longest_answer).try_for_each(|line| answered.send(line))
        });
        let remarks = Arc::default();
        let listener = thread::spawn({
            let remarks = Arc::clone(&remarks);
            move || listen(errors, &remarks)
        });
        Ok(ChildProcess { process, keeper, questions: Some(questions), answers, remarks, listener })
    }

    /// A line that it has written without being asked.
    pub fn stray_line(&self) -> Option<Vec<u8>> {
        self.answers.try_recv().ok()
    }

    pub fn ask(&mut self, question: String, patience: Duration) -> Result<Vec<u8>, NoReplyReason> {
        // If the child has gone, the wait below says so.
        let _ = self.questions.as_ref().map(|questions| questions.send(question + "\n"));
        let start = Instant::now();
        loop {
            match self.answers.recv_timeout(patience.min(Duration::from_millis(50))) {
                Ok(answer) => return Ok(answer),
                _ if must_stop() => return Err(NoReplyReason::Stopped),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(NoReplyReason::Ended(
                        self.wait_for_its_end(ChildProcess::TIME_TO_END),
                    ));
                }
                Err(RecvTimeoutError::Timeout) if start.elapsed() < patience => {}
                Err(RecvTimeoutError::Timeout) => return Err(NoReplyReason::TooSlow),
            }
        }
    }

    /// Hands on what it has written to standard error, as its own.
    pub fn pass_on_remarks(&self) {
        let _ = io::stderr().write_all(&self.take_remarks());
    }

    /// What the child wrote to standard error, once the last of it has had time to arrive.
    pub fn last_remarks(&self) -> String {
        let has_ended = matches!(self.answers.try_recv(), Err(TryRecvError::Disconnected));
        let patience =
            if has_ended { ChildProcess::TIME_TO_END } else { Duration::from_millis(20) };
        within(patience, || self.listener.is_finished().then_some(()));
        String::from_utf8_lossy(&self.take_remarks()).into_owned()
    }

    fn take_remarks(&self) -> Vec<u8> {
        std::mem::take(&mut locked(&self.remarks))
    }

    /// Closes its input, and gives it a moment to end by itself.
    pub fn dismiss(mut self) {
        self.questions = None;
        self.wait_for_its_end(Duration::from_millis(300));
        let _ = io::stderr().write_all(self.last_remarks().as_bytes());
    }

    fn wait_for_its_end(&mut self, patience: Duration) -> Option<process::ExitStatus> {
        within(patience, || self.process.try_wait().ok().flatten())
    }
}

impl Drop for ChildProcess {
    fn drop(&mut self) {
        // Windows has no keeper, and killing `cmd` alone would leave the command itself running.
        if cfg!(windows) && matches!(self.process.try_wait(), Ok(None)) {
            let whole_tree = ["/T", "/F", "/PID", &self.process.id().to_string()];
            let _ = process::Command::new("taskkill").args(whole_tree).output();
        }
        let _ = self.process.kill();
        // Waiting for the keeper closes its input.
        let _ = self.keeper.as_mut().map(process::Child::wait);
        let _ = self.process.wait();
    }
}

/// Polls `ready` up to this many times, two milliseconds apart.
/// What `ready` gives, if it gives anything before `patience` is used up.
fn within<T>(patience: Duration, mut ready: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        let result = ready();
        if result.is_some() || start.elapsed() >= patience {
            return result;
        }
        thread::sleep(Duration::from_millis(2));
    }
}

/// The lines that are not blank. One that is too long is cut a byte past the limit.
fn lines(output: impl Read, longest: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut output = BufReader::new(output);
    let next_line = move || {
        let mut line = Vec::new();
        let mut limited = output.by_ref().take((longest as u64).saturating_add(1));
        matches!(limited.read_until(b'\n', &mut line), Ok(1..)).then_some(line)
    };
    std::iter::from_fn(next_line).filter(|line| !line.trim_ascii().is_empty())
}

fn listen(mut errors: impl Read, remarks: &Mutex<Vec<u8>>) {
    let mut chunk = [0; 8192];
    while let Ok(length @ 1..) = errors.read(&mut chunk) {
        let mut remarks = locked(remarks);
        remarks.extend(&chunk[..length]);
        let excess = remarks.len().saturating_sub(ChildProcess::MOST_REMARKS);
        remarks.drain(..excess);
    }
}

#[cfg(not(windows))]
fn shell(line: &str) -> process::Command {
    let mut shell = process::Command::new("sh");
    shell.args(["-c", line]);
    shell
}

/// `cmd` does not follow the usual rules for quoting. With `/S` it takes off just the outer quotes.
#[cfg(windows)]
fn shell(line: &str) -> process::Command {
    use std::os::windows::process::CommandExt;

    let mut shell = process::Command::new("cmd");
    shell.args(["/D", "/S", "/C"]).raw_arg(format!("\"{line}\""));
    shell
}

/// Starts a keeper, and has `command` join its process group. The keeper's input closes however this
/// process ends, even by SIGKILL, so no signal handler is needed and `nohup` keeps its meaning.
#[cfg(unix)]
fn keep(command: &mut process::Command) -> io::Result<Option<process::Child>> {
    use std::os::unix::process::CommandExt;

    let mut keeper = shell("trap '' HUP INT TERM; read -r line; kill -s KILL 0");
    let keeper = keeper.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    let keeper = keeper.process_group(0).spawn()?;
    command.process_group(keeper.id() as i32);
    Ok(Some(keeper))
}

#[cfg(not(unix))]
fn keep(_: &mut process::Command) -> io::Result<Option<process::Child>> {
    Ok(None)
}
