//! The names that a JSON file gives to its states and symbols, and the lists that declare them.
//!
//! A name is a string or a whole number, so that a library's numbered states can be printed as they
//! are. A number stands for the name with its digits: `7` and `"7"` are one name.

use std::borrow::Cow;
use std::fmt;

use indexmap::IndexSet;
use serde::de::{Deserialize, Deserializer, Error, Visitor};

use crate::format::FormatError;
use crate::format::draft_builder::check_letter_name;
use crate::format::limits::check_time;
use crate::format::text::excerpt;

/// A name, which is borrowed from the text of the file unless it is a number or has escapes.
pub(super) struct Name<'a>(Cow<'a, str>);

impl std::ops::Deref for Name<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Name<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // A large file consists mostly of names, so this is where parsing it obeys the deadline.
        let units_of_work = 1;
        check_time(units_of_work).map_err(D::Error::custom)?;
        deserializer.deserialize_any(NameVisitor).map(Name)
    }
}

struct NameVisitor;

impl<'de> Visitor<'de> for NameVisitor {
    type Value = Cow<'de, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a name, which is a string or a whole number")
    }

    fn visit_borrowed_str<E: Error>(self, name: &'de str) -> Result<Self::Value, E> {
        Ok(name.into())
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Self::Value, E> {
        Ok(name.to_owned().into())
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Self::Value, E> {
        Ok(number.to_string().into())
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Self::Value, E> {
        Ok(number.to_string().into())
    }

    /// Refuses a fraction, and also a whole number of over 64 bits, which arrives here rounded. A
    /// subset construction may name its states by bit masks that large, and rounding would give two
    /// such states one name.
    fn visit_f64<E: Error>(self, number: f64) -> Result<Self::Value, E> {
        Err(E::custom(format!(
            "the name {number} is not a whole number of up to 64 bits; write it as a string"
        )))
    }
}

/// The names in the field `states`, in their order. They must be distinct.
pub(super) fn distinct_states<'a>(names: &'a [Name]) -> Result<IndexSet<&'a str>, FormatError> {
    let mut states = IndexSet::new();
    for (index, name) in names.iter().enumerate() {
        insert_new(&mut states, name).map_err(|error| error.at(format!("states[{index}]")))?;
    }
    Ok(states)
}

/// The names in the field `alphabet`, in their order. They must be distinct, and none may be empty
/// or the name of an end-marker.
pub(super) fn distinct_letters<'a>(names: &'a [Name]) -> Result<IndexSet<&'a str>, FormatError> {
    let mut letters = IndexSet::new();
    for (index, name) in names.iter().enumerate() {
        check_letter_name(name)
            .and_then(|()| insert_new(&mut letters, name))
            .map_err(|error| error.at(format!("alphabet[{index}]")))?;
    }
    Ok(letters)
}

/// Adds `name` to `names`, and fails if it is there already.
fn insert_new<'a>(names: &mut IndexSet<&'a str>, name: &'a str) -> Result<(), FormatError> {
    if !names.insert(name) {
        return Err(FormatError::new(format!("{} is listed twice", excerpt(name))));
    }
    Ok(())
}

/// The error for a state that is not among those `listed`. It suggests a listed name if `name`
/// looks like a typo for that.
pub(super) fn unknown_state<'a>(name: &str, listed: impl Iterator<Item = &'a str>) -> FormatError {
    let hint = match most_similar(name, listed) {
        Some(similar) => format!("; did you mean {}?", excerpt(similar)),
        None => String::new(),
    };
    FormatError::new(format!("unknown state {}, which is not in `states`{hint}", excerpt(name)))
}

/// The one of `candidates` that is nearest to `name`, if it is near enough for a typo.
fn most_similar<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    /// The most edits in a typo. An edit inserts, deletes or replaces a character, or swaps two.
    const MOST_EDITS: usize = 2;
    /// A comparison takes quadratic time, so names of this many bytes or more are not compared.
    const TOO_LONG: usize = 64;
    /// Only this many candidates are looked at, which bounds the time too.
    const MOST_CANDIDATES: usize = 10_000;

    if name.len() >= TOO_LONG {
        return None;
    }
    let (edits, nearest) = candidates
        .take(MOST_CANDIDATES)
        .filter(|candidate| candidate.len() < TOO_LONG)
        .map(|candidate| (strsim::osa_distance(candidate, name), candidate))
        .min()?;
    if edits <= MOST_EDITS { Some(nearest) } else { None }
}
