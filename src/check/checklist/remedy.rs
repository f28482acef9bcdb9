//! What a user can do about something that is undecided.
//!
//! Each [`Obstacle`](super::Obstacle) comes with a few remedies, such as allowing more steps. A
//! remedy is data and is put into words last, because the command and the library call the same
//! setting by different names: `--max-steps` in one is `Search::max_steps` in the other.

use itertools::Itertools;

/// The way in which the user calls hennie, which decides what a setting is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FrontEnd {
    /// From the command line, where a setting is an option.
    Command,
    /// From Rust, where a setting is a method.
    Library,
}

/// Something that the user can set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UserSetting {
    /// Whether a search proves each machine on all words.
    AllWords,
    /// How many inputs a search draws.
    Automata,
    /// How long an outside construction may take to answer.
    CommandTimeout,
    /// The kind of automata that a search draws.
    Kind,
    /// The most letters of an input.
    MaxLetters,
    /// The most states of an input.
    MaxStates,
    /// The machine steps for the words of one input.
    MaxSteps,
    /// The memory that the work may take.
    Memory,
    /// How long a search may take.
    Time,
}

impl UserSetting {
    /// What advice for this `front_end` calls the setting.
    pub fn name(self, front_end: FrontEnd) -> &'static str {
        let (option, in_rust) = match self {
            UserSetting::AllWords => ("--all-words", "`Search::all_words`"),
            UserSetting::Automata => ("--automata", "`Search::automata`"),
            UserSetting::CommandTimeout => ("--command-timeout", "the construction's timeout"),
            UserSetting::Kind => ("--kind", "`Search::kind`"),
            UserSetting::MaxLetters => ("--max-letters", "`Search::max_letters`"),
            UserSetting::MaxStates => ("--max-states", "`Search::max_states`"),
            UserSetting::MaxSteps => ("--max-steps", "`Search::max_steps`"),
            UserSetting::Memory => ("--memory", "`Search::memory`"),
            UserSetting::Time => ("--time", "`Search::time`"),
        };
        match front_end {
            FrontEnd::Command => option,
            FrontEnd::Library => in_rust,
        }
    }
}

/// One thing that the user can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    /// Raise one of these settings.
    Raise(&'static [UserSetting]),
    /// Allow this many steps for the words of one input.
    AllowSteps(u64),
    /// Let the construction take longer to answer. It may be a command, or Rust code with a timeout
    /// of its own, and `hennie report` shows the campaigns of both.
    AllowALaterAnswer,
    /// Ask for fewer or smaller inputs, with one of these settings.
    Narrow(&'static [UserSetting]),
    /// Have the search prove each machine, in place of sampling words.
    ProveInTheSearch,
    /// Give one input to the prover.
    Prove,
    /// Run a campaign again, so that it goes on.
    Resume,
    /// Advice that involves no setting, in words that suit both front ends.
    Other(&'static str),
}

impl Remedy {
    /// The settings that this remedy asks the user to change.
    pub fn settings(self) -> &'static [UserSetting] {
        match self {
            Remedy::Raise(settings) | Remedy::Narrow(settings) => settings,
            Remedy::AllowSteps(_) => &[UserSetting::MaxSteps],
            Remedy::AllowALaterAnswer => &[UserSetting::CommandTimeout],
            Remedy::ProveInTheSearch => &[UserSetting::AllWords],
            Remedy::Prove | Remedy::Resume | Remedy::Other(_) => &[],
        }
    }

    /// The remedy as a phrase, such as "raise --max-steps or --time".
    fn in_words(self, front_end: FrontEnd) -> String {
        let names = self.settings().iter().map(|setting| setting.name(front_end).to_owned());
        let settings = alternatives(names.collect(), " or ");
        match self {
            Remedy::Raise(_) => format!("raise {settings}"),
            Remedy::AllowSteps(steps) => format!("it needs {settings} {steps}"),
            Remedy::AllowALaterAnswer if front_end == FrontEnd::Command => {
                format!("raise its timeout ({settings} for a command)")
            }
            Remedy::AllowALaterAnswer => format!("raise {settings}"),
            Remedy::Narrow(_) => format!("narrow the inputs with {settings}"),
            Remedy::ProveInTheSearch => format!("prove it with {settings}"),
            Remedy::Prove if front_end == FrontEnd::Command => "use `hennie prove`".to_owned(),
            Remedy::Prove => "use `hennie::prove`".to_owned(),
            Remedy::Resume => "run the campaign again to resume it".to_owned(),
            Remedy::Other(advice) => advice.to_owned(),
        }
    }
}

/// A sentence of the form "`cause`; one remedy, another, or a third". With no `remedies` it is just
/// `cause`.
pub(crate) fn cause_with_remedies(cause: &str, remedies: &[Remedy], front_end: FrontEnd) -> String {
    if remedies.is_empty() {
        return cause.to_owned();
    }
    let remedies = remedies.iter().map(|remedy| remedy.in_words(front_end));
    format!("{cause}; {}", alternatives(remedies.collect(), ", or "))
}

/// Joins `phrases` with commas, except that `last_separator` stands before the last one.
fn alternatives(phrases: Vec<String>, last_separator: &str) -> String {
    match phrases.split_last() {
        Some((last, earlier)) if !earlier.is_empty() => {
            format!("{}{last_separator}{last}", earlier.iter().join(", "))
        }
        // There is one phrase or none.
        _ => phrases.concat(),
    }
}
