//! Holds a JSON text to the limits before anything is built from it.
//!
//! A short value such as `0` takes many times its own bytes once it is read, so the limit on the
//! file's size does not bound the memory. serde_json walks the text here, and nothing is kept but
//! a depth and a count.
//!
//! Each list is held to the table size by its own length. The memory is counted in values.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::refusal;
use crate::format::limits::check_time;
use crate::format::{FormatError, Limit, Limits};

/// The most fields of a transition. A list of so few inside another list is one entry of that.
const FIELDS_OF_A_ROW: usize = 5;
/// A list takes the memory of this many values even if it has fewer.
const VALUES_IN_A_LIST: usize = 3;
/// An object takes the memory of this many values on top of its own.
const VALUES_IN_AN_OBJECT: usize = 6;

/// Refuses `text` if it is nested too deeply, has too long a list or too many values, or does not
/// start with JSON.
pub(super) fn check(text: &str, limits: &Limits) -> Result<(), FormatError> {
    let mut shape =
        JsonLimitVisitor { limits, depth: 0, values: 0, is_in_a_list: false, passed_limit: None };
    if let Err(error) = shape.deserialize(&mut serde_json::Deserializer::from_str(text)) {
        return Err(match shape.passed_limit {
            Some(passed) => passed.at_line(error.line()),
            None => refusal(&error, None),
        });
    }
    // Three values take the memory of two entries.
    limits.check(Limit::Memory, shape.values * 2 / 3)
}

struct JsonLimitVisitor<'a> {
    limits: &'a Limits,
    /// The lists and objects that are open.
    depth: usize,
    /// The keys and values so far, with what the lists and objects add to their memory.
    values: usize,
    /// Whether the innermost of those that are open is a list.
    is_in_a_list: bool,
    /// Why the walk was stopped. An error of serde can carry only a message.
    passed_limit: Option<FormatError>,
}

impl JsonLimitVisitor<'_> {
    fn count<E: de::Error>(&mut self) -> Result<(), E> {
        self.values += 1;
        self.go_on_if(check_time(1))
    }

    fn descend<E: de::Error>(&mut self) -> Result<(), E> {
        self.depth += 1;
        self.go_on_if(self.limits.check(Limit::Nesting, self.depth))
    }

    fn go_on_if<E: de::Error>(&mut self, checked: Result<(), FormatError>) -> Result<(), E> {
        checked.map_err(|passed| {
            self.passed_limit = Some(passed);
            E::custom("a limit is passed")
        })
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
        let may_be_a_row = std::mem::replace(&mut self.is_in_a_list, true);
        let mut length = 0;
        while list.next_element_seed(&mut *self)?.is_some() {
            length += 1;
        }
        if !may_be_a_row || length > FIELDS_OF_A_ROW {
            self.go_on_if(self.limits.check(Limit::TableSize, length))?;
        }
        self.values += VALUES_IN_A_LIST.saturating_sub(length);
        self.is_in_a_list = may_be_a_row;
        self.depth -= 1;
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<(), A::Error> {
        self.descend()?;
        let was_in_a_list = std::mem::replace(&mut self.is_in_a_list, false);
        while object.next_key_seed(&mut *self)?.is_some() {
            object.next_value_seed(&mut *self)?;
        }
        self.values += VALUES_IN_AN_OBJECT;
        self.is_in_a_list = was_in_a_list;
        self.depth -= 1;
        Ok(())
    }

    fn visit_str<E: de::Error>(self, _: &str) -> Result<(), E> {
        self.count()
    }

    fn visit_u64<E: de::Error>(self, _: u64) -> Result<(), E> {
        self.count()
    }

    fn visit_i64<E: de::Error>(self, _: i64) -> Result<(), E> {
        self.count()
    }

    fn visit_f64<E: de::Error>(self, _: f64) -> Result<(), E> {
        self.count()
    }

    fn visit_bool<E: de::Error>(self, _: bool) -> Result<(), E> {
        self.count()
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.count()
    }
}
