//! *Open work* is what the user asked for and did not get: it has neither held nor failed.
//!
//! Each command ends with one list of [`OpenWork`]. The exit status, the headline, the JSON, the
//! JUnit report, the web page and `assert_holds` are all read from that list, so they cannot
//! disagree. For a search, the module `search::asked` decides what goes on the list.
//!
//! An entry keeps its cause and its *remedies*, such as an option to increase, as data. They are
//! put into words last, since the command names options where the library names methods.

use std::fmt;

use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::shard::Shard;
use crate::check::{FrontEnd, Obstacle, Remedy, cause_with_remedies};
use crate::format::FormatError;
use crate::format::text::{format_automata, format_automata_out_of};

/// The most missing shards that a message names. A campaign may have a million of them.
const MAX_SHARDS_NAMED: usize = 50;

/// One piece of work that has neither held nor failed. It displays as a sentence whose remedies
/// name options of the command line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum OpenWork {
    /// A file cannot be read, or cannot be used for what was asked.
    Unreadable(FormatError),
    /// An error with this message ended a search that had already found a counterexample. A search
    /// that has found none returns the error in place of a report.
    Error(String),
    /// The user stopped a search that is no campaign, and so cannot be resumed.
    Interrupted,
    /// The user stopped a campaign, which can be resumed, before its time was up.
    StoppedEarly,
    /// `item` was tried, but the obstacle `why` kept it from being decided.
    Undecided { item: WorkItem, why: Obstacle },
    /// Some of the inputs that are required for `item` were never tried. A search must try every
    /// input that was given or is enumerated, and a campaign also as many as the user asked for.
    Unreached {
        item: WorkItem,
        /// How many of the required inputs were never tried.
        unreached: u64,
        /// How many inputs are required in all.
        required: u64,
        /// What the user can do to reach them.
        remedies: Vec<Remedy>,
    },
    /// A report adds up the folders of several shards, but lacks these `shards` of the campaign
    /// with this `seed`.
    MissingShards { seed: u64, shards: Vec<Shard> },
    /// Nothing else is open, and yet nothing was found to hold. This entry keeps a command that has
    /// checked nothing from passing.
    NothingHolds,
}

/// Something that the user can ask to have checked. Each field `subject` is the name of the subject
/// that it was to be checked on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum WorkItem {
    /// The whole subject with this name.
    Subject(String),
    /// A proof step or a lemma that a subject's proof rests on.
    Part { part: String, subject: String },
    /// One of the methods among which a subject's machine picks by the length of its word.
    Branch { branch: String, subject: String },
    /// A bound that the user added, as text.
    Claim { claim: String, subject: String },
    /// A file with an input that the user gave, or with an answer to an exercise, which
    /// `prove --against` is to compare with the solution. If `subject` is `None`, the item stands
    /// for every subject that takes the file.
    File { file: String, subject: Option<String> },
    /// The archived counterexample in the file with this name.
    StoredCase(String),
    /// One shard of a campaign, with the folder that holds it.
    Shard { folder: String, shard: Shard },
    /// A word to run, as reports show it.
    Word(String),
    /// The `count` inputs that were drawn for a subject and on which nothing was checked.
    DrawnInputs { count: u64, subject: String },
}

impl WorkItem {
    /// The keyword for this variant, which is the value of the field `item` in the JSON.
    pub fn kind(&self) -> &'static str {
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

    /// The item's own name, or `None` if it goes by the name of its subject.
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

    /// The name of the subject that the item is about, or `None` if it is about no one subject.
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
            WorkItem::File { file, subject: Some(subject) } => write!(f, "{file} for {subject}"),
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
    /// Whether this is bad input or an error, and not just work that is left to do.
    pub fn is_an_error(&self) -> bool {
        matches!(self, OpenWork::Unreadable(_) | OpenWork::Error(_))
    }

    /// Whether this only says that the verdict of a whole subject is undecided.
    pub fn is_an_undecided_subject(&self) -> bool {
        matches!(self, OpenWork::Undecided { item: WorkItem::Subject(_), .. })
    }

    /// The item that is undecided or unreached. The other variants are about no one item.
    pub fn item(&self) -> Option<&WorkItem> {
        match self {
            OpenWork::Undecided { item, .. } | OpenWork::Unreached { item, .. } => Some(item),
            _ => None,
        }
    }

    /// Why the work is open, as the keyword that the JSON has in its field `cause`.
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

    /// What the user can do to get the work done. There may be nothing to suggest.
    fn remedies(&self) -> Vec<Remedy> {
        match self {
            OpenWork::Undecided { why, .. } => why.remedies(),
            OpenWork::Unreached { remedies, .. } => remedies.clone(),
            OpenWork::StoppedEarly => vec![Remedy::Resume],
            _ => Vec::new(),
        }
    }

    /// A sentence on what is open, why, and what to do about it. `front_end` decides whether it
    /// names options of the command or methods of the library.
    pub fn in_words(&self, front_end: FrontEnd) -> String {
        let cause = match self {
            OpenWork::Unreadable(error) => error.to_string(),
            OpenWork::Error(error) => format!("the search ended early: {error}"),
            OpenWork::Interrupted => "the search was interrupted".to_owned(),
            OpenWork::StoppedEarly => "the campaign was stopped before its time was up".to_owned(),
            OpenWork::Undecided { item, why } => format!("{item}: undecided: {}", why.cause()),
            OpenWork::Unreached { item, unreached, required, .. } => {
                format!("{item}: {}", unreached_phrase(*unreached, *required))
            }
            OpenWork::MissingShards { seed, shards } => {
                format!("unfinished: missing shards of seed {seed}: {}", shard_list(shards))
            }
            OpenWork::NothingHolds => "nothing was checked to the end".to_owned(),
        };
        cause_with_remedies(&cause, &self.remedies(), front_end)
    }

    /// The entry as a JSON report has it. Its field `options` lists the options of the command that
    /// the remedies name.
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

/// Says that `unreached` of the `required` inputs were never tried. It follows the name of what
/// they were to be tried on.
pub(crate) fn unreached_phrase(unreached: u64, required: u64) -> String {
    format!("unfinished: the search never reached {}", format_automata_out_of(unreached, required))
}

/// The names of up to [`MAX_SHARDS_NAMED`] of `shards`, and the number of any others.
fn shard_list(shards: &[Shard]) -> String {
    let names = shards.iter().take(MAX_SHARDS_NAMED).join(", ");
    match shards.len().saturating_sub(MAX_SHARDS_NAMED) {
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
