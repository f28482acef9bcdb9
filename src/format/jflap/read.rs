//! Telling the version and the type of a JFLAP file, and passing it to the reader for that type.
//!
//! Every file is one `<structure>`. In versions 6 and 7, that has a child such as
//! `<type>fa</type>`. Version 8 has no such child. It gives the type as an attribute, as in
//! `<structure type="fsa">`.
//!
//! An error that is passed through [`Element::locate`] gets the line of that element as its place.

use super::xml::{self, Element};
use super::{expression, read_automaton, read_machine};
use crate::format::text::excerpt;
use crate::format::{FormatError, ParsedFile, Reader};

/// The types of the elements that the editor of version 8 wraps around the automaton itself.
const EDITOR_WRAPPERS: [&str; 2] = ["editor_panel", "transition_graph"];

/// The types that are not read. Each pair has a part of the type's name, and what the user is told
/// that such a file is. The first pair that fits counts.
const UNREAD_TYPES: [(&str, &str); 8] = [
    ("pda", "a pushdown automaton"),
    ("turing", "a Turing machine of JFLAP 8"),
    ("mealy", "a Mealy machine"),
    ("moore", "a Moore machine"),
    ("grammar", "a grammar"),
    ("regex", "a regular expression of JFLAP 8"),
    ("system", "an L-system"),
    ("pumping", "a pumping lemma game"),
];

/// Reads the automaton, the expression or the machine in `text`.
pub(crate) fn read(text: &str, reader: &Reader) -> Result<ParsedFile, FormatError> {
    let file = xml::parse(text, &reader.limits)?;
    let structure = top_level_structure(&file)?;
    match structure.child("type")? {
        Some(type_element) => read_version_6_or_7(structure, type_element, reader),
        None => read_version_8(&file, reader),
    }
}

/// The `<structure>` that must be the only top-level element of `file`.
fn top_level_structure(file: &Element) -> Result<&Element, FormatError> {
    match &file.children[..] {
        [structure] if &*structure.name == "structure" => Ok(structure),
        [first, ..] if &*first.name != "structure" => Err(first
            .error(format!("a JFLAP file starts with <structure>, not {}", excerpt(&first.name)))),
        _ => Err(FormatError::new("a JFLAP file is one <structure>")),
    }
}

fn read_version_6_or_7(
    structure: &Element,
    type_element: &Element,
    reader: &Reader,
) -> Result<ParsedFile, FormatError> {
    match type_element.text.trim().to_lowercase().as_str() {
        "fa" => read_automaton::read_version_6_or_7(structure, reader),
        "re" => {
            let element = structure.required_child("expression")?;
            expression::read(&element.text, reader).map_err(|error| element.locate(error))
        }
        // A `turingbb` may use whole machines as states. It is read only if it does not.
        "turing" | "turingbb" => read_machine::read(structure, &reader.limits),
        other => Err(type_element.locate(unread_type(other))),
    }
}

/// Reads the first element of `file` that has a type and is no wrapper. It must be an automaton.
fn read_version_8(file: &Element, reader: &Reader) -> Result<ParsedFile, FormatError> {
    let typed_elements = file.descendants(|element| {
        element.attribute("type").is_some_and(|name| !EDITOR_WRAPPERS.contains(&name))
    });
    let Some(content) = typed_elements.first() else {
        return Err(FormatError::new("there is no <type>; a finite automaton has <type>fa</type>"));
    };
    match content.attribute("type").unwrap_or_default().to_lowercase().as_str() {
        "fsa" => read_automaton::read_version_8(content, reader),
        other => Err(content.locate(unread_type(other))),
    }
}

/// The error for a file whose type, called `name`, is not read.
fn unread_type(name: &str) -> FormatError {
    let what = match UNREAD_TYPES.iter().find(|(part, _)| name.contains(part)) {
        Some(&(_, description)) => description.to_owned(),
        None => format!("of the unknown type {}", excerpt(name)),
    };
    FormatError::new(format!("this is {what}, not a finite automaton"))
}
