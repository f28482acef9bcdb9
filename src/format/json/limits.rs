//! Checking a JSON text against the limits, before anything is built from it.
//!
//! A short value such as `0` takes many times its own bytes once it is read, so the limit on the
//! file's size does not bound the memory. Therefore serde_json first walks the text with a visitor
//! that keeps nothing but a depth and a count. It checks three things:
//!
//! - the depth of the lists and objects, against the limit on nesting;
//! - the length of each list, against the limit on the *table size*, which bounds the transitions
//!   of a file and any other list in it;
//! - an estimate of the memory, which is counted in *values*. Each key, string, number, boolean and
//!   `null` is one value, and lists and objects add some for themselves.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::error::error_in_text;
use crate::format::limits::check_time;
use crate::format::{FormatError, Limit, Limits};

/// The most items in the list that spells one transition. A machine's row has that many, and an
/// automaton's transition has fewer.
const FIELDS_OF_A_ROW: usize = 5;
/// A list takes the memory of this many values even if it has fewer.
const FEWEST_VALUES_OF_A_LIST: usize = 3;
/// An object takes the memory of this many values on top of its own.
const EXTRA_VALUES_OF_AN_OBJECT: usize = 6;

/// Refuses `text` if it is nested too deeply, has too long a list or too many values, or does not
/// start with JSON.
pub(super) fn check_limits(text: &str, limits: &Limits) -> Result<(), FormatError> {
    let mut visitor =
        JsonLimitVisitor { limits, depth: 0, values: 0, is_in_a_list: false, limit_error: None };
    if let Err(error) = visitor.deserialize(&mut serde_json::Deserializer::from_str(text)) {
        return Err(match visitor.limit_error {
            Some(limit_error) => limit_error.at_line(error.line()),
            None => {
                let path_of_the_field = None;
                error_in_text(&error, path_of_the_field)
            }
        });
    }
    // `Limits::memory` counts in entries of about 160 bytes. Three values take as much as two
    // entries.
    limits.check(Limit::Memory, visitor.values * 2 / 3)
}

/// Visits every value of a text. One visitor serves the whole text: a `&mut` to it is also the
/// [`DeserializeSeed`] with which it visits the values inside a list or an object.
struct JsonLimitVisitor<'a> {
    limits: &'a Limits,
    /// How many lists and objects are open.
    depth: usize,
    /// The estimate of the memory so far, in values.
    values: usize,
    /// Whether the innermost open list or object is a list.
    is_in_a_list: bool,
    /// The error of the limit or the deadline that has stopped the walk, if one has. It is kept
    /// here because an error of serde can carry only a message.
    limit_error: Option<FormatError>,
}

impl JsonLimitVisitor<'_> {
    /// Counts one key, or one value that is neither a list nor an object.
    fn count_value<E: de::Error>(&mut self) -> Result<(), E> {
        self.values += 1;
        let units_of_work = 1;
        self.stop_on_error(check_time(units_of_work))
    }

    /// Opens a list or an object.
    fn descend<E: de::Error>(&mut self) -> Result<(), E> {
        self.depth += 1;
        self.stop_on_error(self.limits.check(Limit::Nesting, self.depth))
    }

    /// If a `check` has failed, saves its error, and returns an error of serde to stop the walk.
    fn stop_on_error<E: de::Error>(&mut self, check: Result<(), FormatError>) -> Result<(), E> {
        if let Err(error) = check {
            self.limit_error = Some(error);
            return Err(E::custom("a limit is passed"));
        }
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for &mut JsonLimitVisitor<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut JsonLimitVisitor<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        self.descend()?;
        let was_in_a_list = std::mem::replace(&mut self.is_in_a_list, true);
        let mut length = 0;
        while list.next_element_seed(&mut *self)?.is_some() {
            length += 1;
        }

        // A short list inside another list is taken for a transition. That is one entry of the
        // outer list, so its own fields must not be refused even if the table size is 1.
        let may_be_a_row = was_in_a_list && length <= FIELDS_OF_A_ROW;
        if !may_be_a_row {
            self.stop_on_error(self.limits.check(Limit::TableSize, length))?;
        }

        self.values += FEWEST_VALUES_OF_A_LIST.saturating_sub(length);
        self.is_in_a_list = was_in_a_list;
        self.depth -= 1;
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<(), A::Error> {
        self.descend()?;
        let was_in_a_list = std::mem::replace(&mut self.is_in_a_list, false);
        while object.next_key_seed(&mut *self)?.is_some() {
            object.next_value_seed(&mut *self)?;
        }

        self.values += EXTRA_VALUES_OF_AN_OBJECT;
        self.is_in_a_list = was_in_a_list;
        self.depth -= 1;
        Ok(())
    }

    fn visit_str<E: de::Error>(self, _: &str) -> Result<(), E> {
        self.count_value()
    }

    fn visit_u64<E: de::Error>(self, _: u64) -> Result<(), E> {
        self.count_value()
    }

    fn visit_i64<E: de::Error>(self, _: i64) -> Result<(), E> {
        self.count_value()
    }

    fn visit_f64<E: de::Error>(self, _: f64) -> Result<(), E> {
        self.count_value()
    }

    fn visit_bool<E: de::Error>(self, _: bool) -> Result<(), E> {
        self.count_value()
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.count_value()
    }
}
