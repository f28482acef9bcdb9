//! The states and arrows of a JFLAP file, whichever version wrote it and whatever the arrows carry.

use rustc_hash::FxHashMap;

use super::xml::Element;
use crate::format::FormatError;
use crate::format::text::excerpt;
use crate::model::State;

#[derive(Default)]
pub(super) struct JflapGraph<'a> {
    /// Names may be repeated, since states are told apart by their ids.
    pub names: Vec<String>,
    pub initial: State,
    pub finals: Vec<State>,
    /// The source, the element with the label, and the target.
    pub arrows: Vec<(State, &'a Element, State)>,
    ids: FxHashMap<&'a str, State>,
}

impl<'a> JflapGraph<'a> {
    /// Up to version 7, each state says whether it is initial or final.
    pub fn of_version_7(structure: &'a Element) -> Result<Self, FormatError> {
        let (mut graph, mut initial) = (JflapGraph::default(), None);
        for element in structure.named(&["state", "block"]) {
            let id = element.attribute("id").ok_or_else(|| element.error("a state has no id"))?;
            let state = graph.add(element, id, element.attribute("name"))?;
            if let Some(mark) = element.named(&["initial"]).first()
                && initial.replace(state).is_some()
            {
                return Err(mark.error("a second state is marked as initial"));
            }
            graph.finals.extend(element.named(&["final"]).first().map(|_| state));
        }
        for arrow in structure.named(&["transition"]) {
            let end = |name| arrow.required(name).and_then(|end| graph.find(arrow, &end.text));
            let (from, to) = (end("from")?, end("to")?);
            graph.arrows.push((from, arrow, to));
        }
        graph.with_initial(initial)
    }

    /// Version 8 has a `<structure>` for each part of the definition.
    pub fn of_version_8(automaton: &'a Element) -> Result<Self, FormatError> {
        let part = |name: &str, item: &str| {
            let parts = automaton.find_all(|element| element.attribute("type") == Some(name));
            parts.into_iter().flat_map(|part| part.named(&[item])).collect::<Vec<_>>()
        };
        let mut graph = JflapGraph::default();
        for element in part("state_set", "state") {
            let name = element.child("name")?.map(|name| name.text.trim());
            graph.add(element, element.required("id")?.text.trim(), name)?;
        }
        let find = |element: &Element| graph.find(element, &element.required("id")?.text);
        let finals =
            part("final_states", "state").into_iter().map(find).collect::<Result<_, _>>()?;
        let initial = part("start_state", "state").into_iter().map(find).next().transpose()?;
        let arrow = |arrow: &'a Element| {
            Ok((find(arrow.required("from")?)?, arrow, find(arrow.required("to")?)?))
        };
        let arrows = part("transition_set", "fsa_trans")
            .into_iter()
            .map(arrow)
            .collect::<Result<_, FormatError>>()?;
        JflapGraph { finals, arrows, ..graph }.with_initial(initial)
    }

    fn add(
        &mut self,
        element: &Element,
        id: &'a str,
        name: Option<&str>,
    ) -> Result<State, FormatError> {
        if self.ids.insert(id, self.names.len()).is_some() {
            return Err(element.error(format!("a second state has the id {}", excerpt(id))));
        }
        self.names.push(
            name.filter(|name| !name.is_empty()).map_or_else(|| format!("q{id}"), str::to_owned),
        );
        Ok(self.names.len() - 1)
    }

    fn find(&self, element: &Element, id: &str) -> Result<State, FormatError> {
        let unknown =
            || element.error(format!("unknown state: no state has the id {}", excerpt(id.trim())));
        self.ids.get(id.trim()).copied().ok_or_else(unknown)
    }

    fn with_initial(self, initial: Option<State>) -> Result<Self, FormatError> {
        Ok(JflapGraph {
            initial: initial.ok_or_else(|| FormatError::new("no state is marked as initial"))?,
            ..self
        })
    }
}

/// The text of an arrow's field. JFLAP takes a missing one for empty, but a misspelt one must not pass for that.
pub(super) fn field<'a>(arrow: &'a Element, name: &str) -> Result<&'a str, FormatError> {
    let known = ["from", "to", "read", "write", "move", "controlx", "controly"];
    let stray = arrow.children.iter().find(|child| !known.contains(&&*child.name));
    match (arrow.child(name)?, stray) {
        (Some(field), _) => Ok(&field.text),
        (None, None) => Ok(""),
        (None, Some(stray)) => {
            Err(arrow.error(format!("a transition has no <{name}>, but a <{}>", stray.name)))
        }
    }
}
