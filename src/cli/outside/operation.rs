//! The options that say what the program of `--command` computes, and in what form it gets its
//! input.
//!
//! Without them, the program gets one automaton in the paper's form, which has no ε-moves and one
//! initial state, and its answer must have the same language. With them it can be a routine of an
//! automata library, such as a union or a test for emptiness.

use clap::Args;

use super::shell_command::ShellCommandOptions;
use crate::cli::help::{INPUTS, UNDER_TEST};
use crate::cli::result::CliResult;
use crate::model::{Kind, NfaExtensions, Operation};

// What the program of `--command` is sent and must compute. The `///` comments on the fields are
// the text of `--help`.
#[derive(Args, Clone, Copy, Default)]
pub(super) struct OperationOptions {
    /// What the command does, such as union or is-empty
    ///
    /// Two operands are sent to the command as a JSON array
    #[arg(long, value_name = "NAME", help_heading = UNDER_TEST)]
    operation: Option<Operation>,
    /// Send the command ε-moves, as transitions whose symbol is null
    #[arg(long, help_heading = INPUTS, hide_short_help = true)]
    epsilon_moves: bool,
    /// Send the command several initial states, with `initial` as a list
    #[arg(long, help_heading = INPUTS, hide_short_help = true)]
    initial_states: bool,
}

impl OperationOptions {
    /// The operation that the program computes. By default that is the identity, whose answer must
    /// have the input's own language.
    pub fn operation(self) -> Operation {
        self.operation.unwrap_or_default()
    }

    /// The extensions of the paper's form that the program's inputs may have.
    pub fn extensions(self) -> NfaExtensions {
        NfaExtensions { epsilon_moves: self.epsilon_moves, initial_states: self.initial_states }
    }

    /// Whether the options change nothing, as if none of them had been given.
    pub fn are_default(self) -> bool {
        self.operation() == Operation::Identity && self.extensions() == NfaExtensions::NONE
    }

    /// Refuses these options if there is no `--command` for them to apply to. Also refuses the
    /// extensions if `--kind` names another class of inputs than 1NFAs, since only those can have
    /// them.
    pub fn check(self, shell: &ShellCommandOptions) -> CliResult<()> {
        if shell.command.is_none() && !self.are_default() {
            return Err("--operation, --epsilon-moves and --initial-states say what a command \
                gets, so they need --command"
                .into());
        }
        if shell.kind == Some(Kind::WeightReducing) && self.operation() != Operation::Identity {
            return Err("--operation takes automata or expressions, and not --kind wrdtm".into());
        }
        let is_another_kind = shell.kind.is_some_and(|kind| kind != Kind::OneWay);
        if is_another_kind && self.extensions() != NfaExtensions::NONE {
            return Err("only one-way nondeterministic automata have ε-moves and several initial \
                states: give --kind 1nfa"
                .into());
        }
        Ok(())
    }
}
