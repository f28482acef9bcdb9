//! The states and the arrows of a JFLAP file, whichever version wrote it.
//!
//! This much is the same for a finite automaton and a Turing machine. They differ in what an arrow
//! carries, so each arrow keeps its XML element for its own reader to look into.
//!
//! A file tells its states apart by their *ids*, which are not their names. Versions 6 and 7 write:
//!
//! ```xml
//! <state id="0" name="q0"><initial/><final/></state>
//! <transition><from>0</from><to>0</to><read>a</read></transition>
//! ```
//!
//! Version 8 has one element each, called a *part*, for the states, the initial state, the final
//! states and the transitions. It refers to a state by an element with an `<id>` inside.

use rustc_hash::FxHashMap;

use super::xml::Element;
use crate::format::FormatError;
use crate::format::text::excerpt;
use crate::model::State;

/// The children that the element of an arrow is known to have. The last two place its curve.
const KNOWN_FIELDS: [&str; 7] = ["from", "to", "read", "write", "move", "controlx", "controly"];

/// The graph that a JFLAP file draws. Its states are numbered in the order of the file.
pub(super) struct JflapGraph<'a> {
    /// The name of each state. Two states may have the same name.
    pub names: Vec<String>,
    pub initial: State,
    pub finals: Vec<State>,
    pub arrows: Vec<JflapArrow<'a>>,
}

/// One transition of the file.
pub(super) struct JflapArrow<'a> {
    pub from: State,
    pub to: State,
    /// The transition's element, whose children are its *fields*, such as `<read>`.
    pub element: &'a Element,
}

impl<'a> JflapGraph<'a> {
    /// Reads the graph from the top-level `structure` of a file of version 6 or 7.
    pub fn of_version_6_or_7(structure: &'a Element) -> Result<Self, FormatError> {
        let mut states = JflapStates::default();
        let mut initial = None;
        let mut finals = Vec::new();
        // A Turing machine may have `<block>` in place of `<state>`.
        for element in structure.descendants_named(&["state", "block"]) {
            let id = element.attribute("id").ok_or_else(|| element.error("a state has no id"))?;
            let state = states.add(element, id, element.attribute("name"))?;
            if let Some(mark) = element.descendants_named(&["initial"]).first() {
                if initial.is_some() {
                    return Err(mark.error("a second state is marked as initial"));
                }
                initial = Some(state);
            }
            if !element.descendants_named(&["final"]).is_empty() {
                finals.push(state);
            }
        }

        let mut arrows = Vec::new();
        for element in structure.descendants_named(&["transition"]) {
            let from = states.find(element, &element.required_child("from")?.text)?;
            let to = states.find(element, &element.required_child("to")?.text)?;
            arrows.push(JflapArrow { from, to, element });
        }

        let initial = initial.ok_or_else(no_initial_state)?;
        Ok(JflapGraph { names: states.names, initial, finals, arrows })
    }

    /// Reads the graph from the element of a finite `automaton` in a file of version 8.
    pub fn of_version_8(automaton: &'a Element) -> Result<Self, FormatError> {
        let mut states = JflapStates::default();
        for element in automaton.items_of_part("state_set", "state") {
            let name = element.child("name")?.map(|name| name.text.trim());
            let id = element.required_child("id")?.text.trim();
            states.add(element, id, name)?;
        }

        let mut finals = Vec::new();
        for element in automaton.items_of_part("final_states", "state") {
            finals.push(states.find_by_id_child(element)?);
        }
        let initial = match automaton.items_of_part("start_state", "state").first() {
            Some(element) => Some(states.find_by_id_child(element)?),
            None => None,
        };

        let mut arrows = Vec::new();
        for element in automaton.items_of_part("transition_set", "fsa_trans") {
            let from = states.find_by_id_child(element.required_child("from")?)?;
            let to = states.find_by_id_child(element.required_child("to")?)?;
            arrows.push(JflapArrow { from, to, element });
        }

        let initial = initial.ok_or_else(no_initial_state)?;
        Ok(JflapGraph { names: states.names, initial, finals, arrows })
    }
}

fn no_initial_state() -> FormatError {
    FormatError::new("no state is marked as initial")
}

impl<'a> JflapArrow<'a> {
    /// The text of the field called `name`.
    ///
    /// A missing field is empty, as it is to JFLAP. But if the arrow has an unknown child instead,
    /// that may be the field misspelt, and is an error.
    pub fn field(&self, name: &str) -> Result<&'a str, FormatError> {
        if let Some(field) = self.element.child(name)? {
            return Ok(&field.text);
        }
        match self.element.children.iter().find(|child| !KNOWN_FIELDS.contains(&&*child.name)) {
            None => Ok(""),
            Some(unknown) => {
                let cause = format!("a transition has no <{name}>, but a <{}>", unknown.name);
                Err(self.element.error(cause))
            }
        }
    }
}

/// The states that have been read so far.
#[derive(Default)]
struct JflapStates<'a> {
    /// The name of each state.
    names: Vec<String>,
    by_id: FxHashMap<&'a str, State>,
}

impl<'a> JflapStates<'a> {
    /// Adds the state that `element` defines. If it has no `name`, it is named after its `id`.
    fn add(
        &mut self,
        element: &Element,
        id: &'a str,
        name: Option<&str>,
    ) -> Result<State, FormatError> {
        let state = self.names.len();
        if self.by_id.insert(id, state).is_some() {
            return Err(element.error(format!("a second state has the id {}", excerpt(id))));
        }
        self.names.push(match name {
            None | Some("") => format!("q{id}"),
            Some(name) => name.to_owned(),
        });
        Ok(state)
    }

    /// The state with this `id`. If there is none, the error is placed at `element`.
    fn find(&self, element: &Element, id: &str) -> Result<State, FormatError> {
        let id = id.trim();
        match self.by_id.get(id) {
            Some(&state) => Ok(state),
            None => {
                Err(element.error(format!("unknown state: no state has the id {}", excerpt(id))))
            }
        }
    }

    /// The state that `element` refers to by its child `<id>`, as in version 8.
    fn find_by_id_child(&self, element: &Element) -> Result<State, FormatError> {
        self.find(element, &element.required_child("id")?.text)
    }
}
