//! One running copy of a user's command, which is sent a line and replies with a line.
//!
//! The command may hang, stop reading, or flood its output, and none of that may block the
//! *worker*, which is the thread that waits for the reply. So each of its three pipes has a thread
//! of its own, and the worker only waits on a channel, with a timeout. Each thread ends when its
//! pipe or its channel closes.
//!
//! Dropping a [`ChildProcess`] kills the command and all that it has started. [`shell`] says how.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender, TryRecvError};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::shell;
use crate::model::{locked, must_stop};

/// Only this many of the last bytes on standard error are kept between two replies.
const MAX_STDERR_BYTES: usize = 1 << 16;

/// How long a child that has closed its output may take to exit, and to finish its standard error.
/// That happens at once, unless the computer is busy or the child has left a process behind.
const TIME_TO_EXIT_AFTER_CLOSING_OUTPUT: Duration = Duration::from_secs(2);

/// How long a child may take to exit by itself once its input is closed, before it is killed.
const TIME_TO_EXIT_AFTER_CLOSING_INPUT: Duration = Duration::from_millis(300);

/// How long to wait for more standard error from a child that is still running.
const TIME_FOR_STDERR_TO_ARRIVE: Duration = Duration::from_millis(20);

/// The longest wait for a reply between two looks at the worker's deadline, which ends all its work
/// and is separate from the timeout for one reply.
const DEADLINE_CHECK_INTERVAL: Duration = Duration::from_millis(50);

/// The pause between two attempts in [`poll_for`].
const POLL_INTERVAL: Duration = Duration::from_millis(2);

/// A running command, with the threads that serve its pipes.
pub(super) struct ChildProcess {
    /// The shell that runs the command.
    process: Child,
    /// On Unix, the process that kills the command and all that it has started, once its own
    /// standard input closes.
    watchdog: Option<Child>,
    /// Takes the lines for the command's standard input. It is set to `None` to close that input.
    stdin_lines: Option<Sender<String>>,
    /// Gives the lines of the command's standard output, and disconnects when that output closes.
    stdout_lines: Receiver<Vec<u8>>,
    /// What the command has written to its standard error since this buffer was last emptied.
    stderr_buffer: Arc<Mutex<Vec<u8>>>,
    /// The thread that fills `stderr_buffer`. It finishes when the standard error closes.
    stderr_thread: JoinHandle<()>,
}

/// Why a child has given no reply.
pub(super) enum NoReplyReason {
    /// The search has run out of time, or has been interrupted.
    Stopped,
    /// The timeout for this one reply has passed.
    TooSlow,
    /// The child has closed its standard output, but has not exited.
    ClosedOutput,
    /// The child has exited with this status.
    Exited(ExitStatus),
}

impl ChildProcess {
    /// Runs `shell_command` in the shell. `max_line_length` is the most bytes that a reply may
    /// have.
    pub fn start(shell_command: &str, max_line_length: usize) -> io::Result<Self> {
        let mut command = shell::shell_command(shell_command);
        let watchdog = shell::start_watchdog_for(&mut command)?;
        let mut process =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let stdin = process.stdin.take().expect("it is piped");
        let stdout = process.stdout.take().expect("it is piped");
        let stderr = process.stderr.take().expect("it is piped");

        let (stdin_sender, stdin_receiver) = mpsc::channel();
        thread::spawn(move || write_lines(stdin_receiver, stdin));

        // This channel has no buffer, so the lines of a child that floods its output do not pile
        // up.
        let (stdout_sender, stdout_receiver) = mpsc::sync_channel(0);
        thread::spawn(move || read_lines(stdout, max_line_length, stdout_sender));

        let stderr_buffer = Arc::default();
        let shared_buffer = Arc::clone(&stderr_buffer);
        let stderr_thread = thread::spawn(move || keep_last_bytes(stderr, &shared_buffer));

        Ok(ChildProcess {
            process,
            watchdog,
            stdin_lines: Some(stdin_sender),
            stdout_lines: stdout_receiver,
            stderr_buffer,
            stderr_thread,
        })
    }

    /// Sends `request`, which has no newline, as one line. Waits up to `timeout` for a line in
    /// reply.
    pub fn send_and_receive(
        &mut self,
        request: String,
        timeout: Duration,
    ) -> Result<Vec<u8>, NoReplyReason> {
        if let Some(stdin_lines) = &self.stdin_lines {
            // Sending fails if the child has gone, which the wait below finds out and reports.
            let _ = stdin_lines.send(request + "\n");
        }

        let sent_at = Instant::now();
        loop {
            let error = match self.stdout_lines.recv_timeout(timeout.min(DEADLINE_CHECK_INTERVAL)) {
                Ok(reply) => return Ok(reply),
                Err(error) => error,
            };
            if must_stop() {
                return Err(NoReplyReason::Stopped);
            }
            if error == RecvTimeoutError::Disconnected {
                return Err(match self.wait_for_exit(TIME_TO_EXIT_AFTER_CLOSING_OUTPUT) {
                    Some(status) => NoReplyReason::Exited(status),
                    None => NoReplyReason::ClosedOutput,
                });
            }
            if sent_at.elapsed() >= timeout {
                return Err(NoReplyReason::TooSlow);
            }
        }
    }

    /// Takes a line that the child has written while no reply was awaited, if there is one.
    pub fn take_unrequested_line(&self) -> Option<Vec<u8>> {
        self.stdout_lines.try_recv().ok()
    }

    /// Moves what the child has written to its standard error on to hennie's own standard error.
    pub fn forward_stderr(&self) {
        let _ = io::stderr().write_all(&self.take_stderr());
    }

    /// Takes what the child has written to its standard error, once the last of that has had time
    /// to arrive.
    pub fn collect_stderr(&self) -> String {
        let has_closed_output =
            matches!(self.stdout_lines.try_recv(), Err(TryRecvError::Disconnected));
        let timeout = if has_closed_output {
            TIME_TO_EXIT_AFTER_CLOSING_OUTPUT
        } else {
            TIME_FOR_STDERR_TO_ARRIVE
        };
        poll_for(timeout, || self.stderr_thread.is_finished().then_some(()));
        String::from_utf8_lossy(&self.take_stderr()).into_owned()
    }

    /// Closes the child's input, gives it a moment to exit by itself, and forwards the rest of its
    /// standard error. The child is then dropped, which kills whatever is left of it.
    pub fn shut_down(mut self) {
        self.stdin_lines = None;
        self.wait_for_exit(TIME_TO_EXIT_AFTER_CLOSING_INPUT);
        let _ = io::stderr().write_all(self.collect_stderr().as_bytes());
    }

    fn take_stderr(&self) -> Vec<u8> {
        std::mem::take(&mut locked(&self.stderr_buffer))
    }

    /// The child's exit status, or `None` if it is still running after `timeout`.
    fn wait_for_exit(&mut self, timeout: Duration) -> Option<ExitStatus> {
        poll_for(timeout, || self.process.try_wait().ok().flatten())
    }
}

impl Drop for ChildProcess {
    /// Kills the command and all that it has started. Errors are ignored, since the processes may
    /// have ended already.
    fn drop(&mut self) {
        shell::kill_tree_on_windows(&mut self.process);
        let _ = self.process.kill();
        if let Some(watchdog) = &mut self.watchdog {
            // Waiting for the watchdog closes its input, which makes it kill the process group.
            let _ = watchdog.wait();
        }
        let _ = self.process.wait();
    }
}

/// Calls `attempt` again and again until it gives a value, or gives `None` after `timeout`.
fn poll_for<T>(timeout: Duration, mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        let result = attempt();
        if result.is_some() || start.elapsed() >= timeout {
            return result;
        }
        thread::sleep(POLL_INTERVAL);
    }
}

/// Writes each of the `lines` to the child's `stdin`, until either of the two is closed.
fn write_lines(lines: Receiver<String>, mut stdin: impl Write) {
    for line in lines {
        if stdin.write_all(line.as_bytes()).is_err() {
            return;
        }
    }
}

/// Sends each line of the child's `stdout` that is not blank to `lines`, until either is closed.
///
/// A line of more than `max_length` bytes is cut one byte past that limit. So it takes bounded
/// memory, and whoever parses it can still tell that it is too long. The rest of that line is read
/// as further lines.
fn read_lines(stdout: impl Read, max_length: usize, lines: SyncSender<Vec<u8>>) {
    let mut stdout = BufReader::new(stdout);
    let max_bytes = (max_length as u64).saturating_add(1);
    loop {
        let mut line = Vec::new();
        let bytes_read = stdout.by_ref().take(max_bytes).read_until(b'\n', &mut line);
        if matches!(bytes_read, Ok(0) | Err(_)) {
            return;
        }
        let is_blank = line.trim_ascii().is_empty();
        if !is_blank && lines.send(line).is_err() {
            return;
        }
    }
}

/// Appends the child's `stderr` to `buffer` until it closes, and drops the oldest bytes so that the
/// buffer never has more than [`MAX_STDERR_BYTES`].
fn keep_last_bytes(mut stderr: impl Read, buffer: &Mutex<Vec<u8>>) {
    let mut chunk = [0; 8192];
    while let Ok(length @ 1..) = stderr.read(&mut chunk) {
        let mut buffer = locked(buffer);
        buffer.extend(&chunk[..length]);
        let excess = buffer.len().saturating_sub(MAX_STDERR_BYTES);
        buffer.drain(..excess);
    }
}
