//! What the user asked for and did not get.
//!
//! Each command ends with one list of what is [`Open`]. The exit status, the headline, the JSON, the
//! JUnit report, the page and `assert_holds` are all read from that list, so they cannot disagree.

use std::fmt;

use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::shard::Shard;
use crate::check::{FrontEnd, Obstacle, Remedy, with_remedies};
use crate::format::FormatError;
use crate::format::text::{format_automata, format_automata_out_of};

/// One piece of work that has neither held nor failed. It displays as a sentence for the command.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Open {
    /// A file cannot be read, or cannot be used for what was asked.
    Unreadable(FormatError),
    /// This error ended a search that had already found a counterexample.
    Error(String),
    /// The user stopped a search that cannot be resumed.
    Interrupted,
    /// The user stopped a campaign before its time was up.
    StoppedEarly,
    /// An item was tried, and that decided nothing.
    Undecided { item: Item, why: Obstacle },
    /// Some of the inputs that are due for an item were never tried.
    Unreached { item: Item, unreached: u64, of: u64, remedies: Vec<Remedy> },
    /// A sum of campaigns lacks these shards of the campaign with this seed.
    MissingShards { seed: u64, shards: Vec<Shard> },
    /// Nothing else is open, and yet nothing was found to hold.
    NothingHolds,
}

/// Something that the user can ask for. A field `subject` names the subject that it was checked on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    Subject(String),
    /// A step or a lemma of a subject's proof.
    Part {
        part: String,
        subject: String,
    },
    Branch {
        branch: String,
        subject: String,
    },
    Claim {
        claim: String,
        subject: String,
    },
    /// A given input or an answer. With no subject, it stands for every subject that takes the file.
    File {
        file: String,
        subject: Option<String>,
    },
    /// The counterexample in this file.
    StoredCase(String),
    /// The part of a campaign that is in this folder.
    Shard {
        folder: String,
        shard: Shard,
    },
    /// A word to run, as reports show it.
    Word(String),
    /// Those of a subject's drawn inputs on which nothing was checked.
    DrawnInputs {
        count: u64,
        subject: String,
    },
}

impl Item {
    /// What kind of item it is, as the JSON says it.
    fn kind(&self) -> &'static str {
        match self {
            Item::Subject(_) => "construction",
            Item::Part { .. } => "part",
            Item::Branch { .. } => "branch",
            Item::Claim { .. } => "claim",
            Item::File { .. } => "file",
            Item::StoredCase(_) => "stored-case",
            Item::Shard { .. } => "shard",
            Item::Word(_) => "word",
            Item::DrawnInputs { .. } => "drawn-inputs",
        }
    }

    /// Its own name, if it has one apart from its subject's.
    fn name(&self) -> Option<&str> {
        match self {
            Item::Subject(_) | Item::DrawnInputs { .. } => None,
            Item::Part { part: name, .. }
            | Item::Branch { branch: name, .. }
            | Item::Claim { claim: name, .. }
            | Item::File { file: name, .. }
            | Item::Shard { folder: name, .. }
            | Item::StoredCase(name)
            | Item::Word(name) => Some(name),
        }
    }

    fn subject(&self) -> Option<&str> {
        match self {
            Item::Subject(subject)
            | Item::Part { subject, .. }
            | Item::Branch { subject, .. }
            | Item::Claim { subject, .. }
            | Item::DrawnInputs { subject, .. } => Some(subject),
            Item::File { subject, .. } => subject.as_deref(),
            Item::StoredCase(_) | Item::Shard { .. } | Item::Word(_) => None,
        }
    }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Item::Subject(subject) => f.write_str(subject),
            Item::Part { part, subject } => write!(f, "the part `{part}` of {subject}"),
            Item::Branch { branch, subject } => write!(f, "the branch `{branch}` of {subject}"),
            Item::Claim { claim, subject } => write!(f, "the claim `{claim}` on {subject}"),
            Item::File { file, subject: Some(subject) } => write!(f, "{file}, for {subject}"),
            Item::File { file, subject: None } => f.write_str(file),
            Item::StoredCase(file) => write!(f, "the stored case {file}"),
            Item::Shard { folder, shard } => write!(f, "{folder} (shard {shard})"),
            Item::Word(word) => write!(f, "the word {word}"),
            Item::DrawnInputs { count, subject } => {
                write!(f, "{} drawn for {subject}", format_automata(*count))
            }
        }
    }
}

impl Open {
    /// Whether it is bad input or an error, and not just work that is left to do.
    pub fn is_an_error(&self) -> bool {
        matches!(self, Open::Unreadable(_) | Open::Error(_))
    }

    /// Whether it only says that the verdict of a whole subject is undecided.
    pub fn is_an_undecided_subject(&self) -> bool {
        matches!(self, Open::Undecided { item: Item::Subject(_), .. })
    }

    pub fn item(&self) -> Option<&Item> {
        match self {
            Open::Undecided { item, .. } | Open::Unreached { item, .. } => Some(item),
            _ => None,
        }
    }

    /// Why it is open, in one word for programs.
    pub fn cause(&self) -> &'static str {
        match self {
            Open::Unreadable(_) => "unreadable",
            Open::Error(_) => "error",
            Open::Interrupted | Open::StoppedEarly => "interrupted",
            Open::Undecided { .. } => "undecided",
            Open::Unreached { .. } => "unreached",
            Open::MissingShards { .. } => "missing-shards",
            Open::NothingHolds => "nothing-holds",
        }
    }

    fn remedies(&self) -> Vec<Remedy> {
        match self {
            Open::Undecided { why, .. } => why.remedies(),
            Open::Unreached { remedies, .. } => remedies.clone(),
            Open::StoppedEarly => vec![Remedy::Resume],
            _ => Vec::new(),
        }
    }

    /// What is open, why, and what to do about it.
    pub fn in_words(&self, front_end: FrontEnd) -> String {
        let cause = match self {
            Open::Unreadable(error) => error.to_string(),
            Open::Error(error) => format!("the search ended early: {error}"),
            Open::Interrupted => "the search was interrupted".to_owned(),
            Open::StoppedEarly => "the campaign was stopped before its time was up".to_owned(),
            Open::Undecided { item, why } => format!("{item}: undecided: {}", why.cause()),
            Open::Unreached { item, unreached, of, .. } => {
                let counts = format_automata_out_of(*unreached, *of);
                format!("{item}: unfinished: it never reached {counts}")
            }
            Open::MissingShards { seed, shards } => {
                format!("unfinished: missing shards of seed {seed}: {}", first_few(shards))
            }
            Open::NothingHolds => "nothing was checked to the end".to_owned(),
        };
        with_remedies(&cause, &self.remedies(), front_end)
    }

    fn to_json(&self) -> Value {
        let mut fields = json!({"cause": self.cause(), "reason": self.to_string()});
        if let Some(item) = self.item() {
            fields["item"] = json!(item.kind());
            fields["name"] = json!(item.name().or(item.subject()));
            fields["construction"] = json!(item.subject());
        }
        if let Open::Unreadable(error) = self {
            fields["item"] = json!("file");
            fields["name"] = json!(error.file());
        }
        let settings = self.remedies().into_iter().flat_map(Remedy::settings);
        fields["options"] = settings.map(|setting| setting.name(FrontEnd::Command)).collect();
        fields
    }
}

/// A campaign may have a million shards, which no one wants listed.
fn first_few(shards: &[Shard]) -> String {
    const MOST_TO_NAME: usize = 50;
    let names = shards.iter().take(MOST_TO_NAME).join(", ");
    match shards.len().saturating_sub(MOST_TO_NAME) {
        0 => names,
        others => format!("{names} and {others} more"),
    }
}

impl fmt::Display for Open {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_words(FrontEnd::Command))
    }
}

impl Serialize for Open {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_json().serialize(serializer)
    }
}
