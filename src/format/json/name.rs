//! The names of states and symbols.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, Visitor};

use crate::format::FormatError;
use crate::format::draft_builder::check_letter_name;
use crate::format::limits::check_time;
use crate::format::text::excerpt;

/// A name, borrowed from the text unless it has escapes. A number stands for the name with its digits.
pub(super) struct Name<'a>(Cow<'a, str>);

impl std::ops::Deref for Name<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Name<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        check_time(1).map_err(D::Error::custom)?;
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

    /// JSON readers round a number past 64 bits, which would merge the sets of states that it may stand for.
    fn visit_f64<E: Error>(self, number: f64) -> Result<Self::Value, E> {
        Err(E::custom(format!(
            "the name {number} is not a whole number of up to 64 bits; write it as a string"
        )))
    }
}

/// Numbers the entries of the list `field`, which must be distinct.
pub(super) fn distinct<'a>(
    names: &'a [Name],
    field: &str,
) -> Result<indexmap::IndexSet<&'a str>, FormatError> {
    let mut numbered = indexmap::IndexSet::new();
    for (index, name) in names.iter().enumerate() {
        let checked = if field == "alphabet" { check_letter_name(name) } else { Ok(()) };
        let repeated = || FormatError::new(format!("{} is listed twice", excerpt(name)));
        let checked =
            checked.and_then(|()| numbered.insert(&**name).then_some(()).ok_or_else(repeated));
        checked.map_err(|error| error.at(format!("{field}[{index}]")))?;
    }
    Ok(numbered)
}

/// The error for a state that is not among those `listed`.
pub(super) fn unlisted<'a>(name: &str, listed: impl Iterator<Item = &'a str>) -> FormatError {
    let is_short = |name: &&str| name.len() < 64;
    let distances = listed
        .take(10_000)
        .filter(is_short)
        .map(|known| (strsim::osa_distance(known, name), known));
    let nearest =
        is_short(&name).then(|| distances.min()).flatten().filter(|&(distance, _)| distance <= 2);
    let hint =
        nearest.map(|(_, known)| format!("; did you mean {}?", excerpt(known))).unwrap_or_default();
    FormatError::new(format!("unknown state {}, which is not in `states`{hint}", excerpt(name)))
}
