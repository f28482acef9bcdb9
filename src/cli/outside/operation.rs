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
use crate::subjects::OperandFeatures;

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
    /// Send the command expressions that may have ∅
    ///
    /// --operation is-empty implies it
    #[arg(long, help_heading = INPUTS, hide_short_help = true)]
    empty_set: bool,
    /// Send the command two operands whose alphabets may differ
    ///
    /// Given files keep their own. The answer is held to the operation over the letters of both
    #[arg(long, help_heading = INPUTS, hide_short_help = true)]
    two_alphabets: bool,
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

    /// All that the program's inputs may have beyond the plainest form.
    pub fn features(self) -> OperandFeatures {
        OperandFeatures {
            extensions: self.extensions(),
            empty_set: self.empty_set,
            two_alphabets: self.two_alphabets,
        }
    }

    /// Whether the options change nothing, as if none of them had been given.
    pub fn are_default(self) -> bool {
        self.operation() == Operation::Identity && self.features() == OperandFeatures::default()
    }

    /// Refuses these options if there is no `--command` for them to apply to. Also refuses a
    /// feature that the inputs of `--kind` or of `--operation` cannot have.
    pub fn check(self, shell: &ShellCommandOptions) -> CliResult<()> {
        if shell.command.is_none() && !self.are_default() {
            let option = self.features().options().first().copied().unwrap_or("--operation");
            return Err(format!("{option} says what a command gets, so it needs --command").into());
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
        if self.empty_set && shell.kind != Some(Kind::Regex) {
            return Err("--empty-set is for regular expressions: give --kind regex".into());
        }
        if self.two_alphabets && self.operation().arity() != 2 {
            return Err(
                "--two-alphabets needs an --operation with two operands, such as union".into()
            );
        }
        if self.two_alphabets && shell.kind == Some(Kind::Unary) {
            return Err(
                "unary automata have one letter, so they cannot have --two-alphabets".into()
            );
        }
        Ok(())
    }
}
