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
pub(crate) enum OpenWork {
    /// A file cannot be read, or cannot be used for what was asked.
    Unreadable(FormatError),
    /// This error ended a search that had already found a counterexample.
    Error(String),
    /// The user stopped a search that cannot be resumed.
    Interrupted,
    /// The user stopped a campaign before its time was up.
    StoppedEarly,
    /// An item was tried, and that decided nothing.
    Undecided { item: WorkItem, why: Obstacle },
    /// Some of the inputs that are due for an item were never tried.
    Unreached { item: WorkItem, unreached: u64, of: u64, remedies: Vec<Remedy> },
    /// A sum of campaigns lacks these shards of the campaign with this seed.
    MissingShards { seed: u64, shards: Vec<Shard> },
    /// Nothing else is open, and yet nothing was found to hold.
    NothingHolds,
}

/// Something that the user can ask for. A field `subject` names the subject that it was checked on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum WorkItem {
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

impl WorkItem {
    /// What kind of item it is, as the JSON says it.
    fn kind(&self) -> &'static str {
        match self {
            WorkItem::Subject(_) => "construction",
            WorkItem::Part { .. } => "part",
            WorkItem::Branch { .. } => "branch",
            WorkItem::Claim { .. } => "claim",
            WorkItem::File { .. } => "file",
            WorkItem::StoredCase(_) => "stored-case",
            WorkItem::Shard { .. } => "shard",
            WorkItem::Word(_) => "word",
            WorkItem::DrawnInputs { .. } => "drawn-inputs",
        }
    }

    /// Its own name, if it has one apart from its subject's.
    fn name(&self) -> Option<&str> {
        match self {
            WorkItem::Subject(_) | WorkItem::DrawnInputs { .. } => None,
            WorkItem::Part { part: name, .. }
            | WorkItem::Branch { branch: name, .. }
            | WorkItem::Claim { claim: name, .. }
            | WorkItem::File { file: name, .. }
            | WorkItem::Shard { folder: name, .. }
            | WorkItem::StoredCase(name)
            | WorkItem::Word(name) => Some(name),
        }
    }

    fn subject(&self) -> Option<&str> {
        match self {
            WorkItem::Subject(subject)
            | WorkItem::Part { subject, .. }
            | WorkItem::Branch { subject, .. }
            | WorkItem::Claim { subject, .. }
            | WorkItem::DrawnInputs { subject, .. } => Some(subject),
            WorkItem::File { subject, .. } => subject.as_deref(),
            WorkItem::StoredCase(_) | WorkItem::Shard { .. } | WorkItem::Word(_) => None,
        }
    }
}

impl fmt::Display for WorkItem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            WorkItem::Subject(subject) => f.write_str(subject),
            WorkItem::Part { part, subject } => write!(f, "the part `{part}` of {subject}"),
            WorkItem::Branch { branch, subject } => write!(f, "the branch `{branch}` of {subject}"),
            WorkItem::Claim { claim, subject } => write!(f, "the claim `{claim}` on {subject}"),
            WorkItem::File { file, subject: Some(subject) } => write!(f, "{file}, for {subject}"),
            WorkItem::File { file, subject: None } => f.write_str(file),
            WorkItem::StoredCase(file) => write!(f, "the stored case {file}"),
            WorkItem::Shard { folder, shard } => write!(f, "{folder} (shard {shard})"),
            WorkItem::Word(word) => write!(f, "the word {word}"),
            WorkItem::DrawnInputs { count, subject } => {
                write!(f, "{} drawn for {subject}", format_automata(*count))
            }
        }
    }
}

impl OpenWork {
    /// Whether it is bad input or an error, and not just work that is left to do.
    pub fn is_an_error(&self) -> bool {
        matches!(self, OpenWork::Unreadable(_) | OpenWork::Error(_))
    }

    /// Whether it only says that the verdict of a whole subject is undecided.
    pub fn is_an_undecided_subject(&self) -> bool {
        matches!(self, OpenWork::Undecided { item: WorkItem::Subject(_), .. })
    }

    pub fn item(&self) -> Option<&WorkItem> {
        match self {
            OpenWork::Undecided { item, .. } | OpenWork::Unreached { item, .. } => Some(item),
            _ => None,
        }
    }

    /// Why it is open, in one word for programs.
    pub fn cause_keyword(&self) -> &'static str {
        match self {
            OpenWork::Unreadable(_) => "unreadable",
            OpenWork::Error(_) => "error",
            OpenWork::Interrupted | OpenWork::StoppedEarly => "interrupted",
            OpenWork::Undecided { .. } => "undecided",
            OpenWork::Unreached { .. } => "unreached",
            OpenWork::MissingShards { .. } => "missing-shards",
            OpenWork::NothingHolds => "nothing-holds",
        }
    }

    fn remedies(&self) -> Vec<Remedy> {
        match self {
            OpenWork::Undecided { why, .. } => why.remedies(),
            OpenWork::Unreached { remedies, .. } => remedies.clone(),
            OpenWork::StoppedEarly => vec![Remedy::Resume],
            _ => Vec::new(),
        }
    }

    /// What is open, why, and what to do about it.
    pub fn in_words(&self, front_end: FrontEnd) -> String {
        let cause = match self {
            OpenWork::Unreadable(error) => error.to_string(),
            OpenWork::Error(error) => format!("the search ended early: {error}"),
            OpenWork::Interrupted => "the search was interrupted".to_owned(),
            OpenWork::StoppedEarly => "the campaign was stopped before its time was up".to_owned(),
            OpenWork::Undecided { item, why } => format!("{item}: undecided: {}", why.cause()),
            OpenWork::Unreached { item, unreached, of, .. } => {
                let counts = format_automata_out_of(*unreached, *of);
                format!("{item}: unfinished: it never reached {counts}")
            }
            OpenWork::MissingShards { seed, shards } => {
                format!("unfinished: missing shards of seed {seed}: {}", first_few(shards))
            }
            OpenWork::NothingHolds => "nothing was checked to the end".to_owned(),
        };
        with_remedies(&cause, &self.remedies(), front_end)
    }

    fn to_json(&self) -> Value {
        let mut fields = json!({"cause": self.cause_keyword(), "reason": self.to_string()});
        if let Some(item) = self.item() {
            fields["item"] = json!(item.kind());
            fields["name"] = json!(item.name().or(item.subject()));
            fields["construction"] = json!(item.subject());
        }
        if let OpenWork::Unreadable(error) = self {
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

impl fmt::Display for OpenWork {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_words(FrontEnd::Command))
    }
}

impl Serialize for OpenWork {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_json().serialize(serializer)
    }
}
