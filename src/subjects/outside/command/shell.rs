//! Starts a user's command through the shell, and sees to it that the command can be killed.
//!
//! This is the part of running a command that differs between operating systems. Killing the shell
//! alone is not enough, since it would leave running whatever the shell has started.
//!
//! - On Unix, the command runs in a process group of its own with a *watchdog*. That is a second,
//!   tiny shell, which waits for its standard input to close and then kills the whole group. The
//!   input closes however hennie ends, even by SIGKILL. So hennie needs no signal handler for this,
//!   and a hennie that was started with `nohup` still ignores SIGHUP.
//! - On Windows there is no watchdog, and hennie kills the tree of processes itself. That works
//!   only if hennie ends in an orderly way.

use std::io;
use std::process::{Child, Command};

/// The command that runs `text` in the system's shell.
#[cfg(not(windows))]
pub(super) fn shell_command(text: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", text]);
    shell
}

/// The command that runs `text` in the system's shell.
#[cfg(windows)]
pub(super) fn shell_command(text: &str) -> Command {
    use std::os::windows::process::CommandExt;

    // `cmd` does not follow the usual rules for quoting, so the argument is passed raw. With `/S`
    // it takes off just the outer quotes. `/D` skips the user's AutoRun commands, and `/C` runs the
    // text and exits.
    let mut shell = Command::new("cmd");
    shell.args(["/D", "/S", "/C"]).raw_arg(format!("\"{text}\""));
    shell
}

/// Starts a watchdog in a new process group, and sets `command` to join that group when it starts.
///
/// To kill the group, close the standard input of the returned process, as waiting for it does.
#[cfg(unix)]
pub(super) fn start_watchdog_for(command: &mut Command) -> io::Result<Option<Child>> {
    use std::os::unix::process::CommandExt;
    use std::process::Stdio;

    // The script ignores the signals that could end it early. Nothing is ever written to it, so
    // `read` returns when its input closes. To `kill`, the process 0 means the script's own group.
    const SCRIPT: &str = "trap '' HUP INT TERM; read -r line; kill -s KILL 0";

    // The group 0 stands for a new group, whose id is that of the watchdog.
    let watchdog = shell_command(SCRIPT)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .process_group(0)
        .spawn()?;
    command.process_group(watchdog.id() as i32);
    Ok(Some(watchdog))
}

/// Gives `None`, since only Unix has a watchdog.
#[cfg(not(unix))]
pub(super) fn start_watchdog_for(_: &mut Command) -> io::Result<Option<Child>> {
    Ok(None)
}

/// On Windows, kills the process `shell` and all that it has started, if it is still running.
/// Elsewhere this does nothing.
pub(super) fn kill_tree_on_windows(shell: &mut Child) {
    if cfg!(windows) && matches!(shell.try_wait(), Ok(None)) {
        // `/T` takes in the whole tree, and `/F` forces it to end.
        let arguments = ["/T", "/F", "/PID", &shell.id().to_string()];
        let _ = Command::new("taskkill").args(arguments).output();
    }
}
