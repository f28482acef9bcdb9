//! Reading a JFLAP file: telling its version and its type, and then reading a finite automaton.

use rustc_hash::FxHashSet;

use super::graph::{JflapGraph, field};
use super::label::{self, Repeat, RepeatedCharSet};
use super::xml::{self, Element};
use super::{expression, read_machine};
use crate::format::draft_builder::DraftBuilder;
use crate::format::text::excerpt;
use crate::format::{FormatError, LabelSyntax, ParsedFile, Reader};
use crate::model::{Direction, State};

pub(crate) fn read(text: &str, reader: &Reader) -> Result<ParsedFile, FormatError> {
    let file = xml::parse(text, &reader.limits)?;
    let structure = match &file.children[..] {
        [structure] if &*structure.name == "structure" => structure,
        [first, ..] if &*first.name != "structure" => {
            return Err(first.error(format!(
                "a JFLAP file starts with <structure>, not {}",
                excerpt(&first.name)
            )));
        }
        _ => return Err(FormatError::new("a JFLAP file is one <structure>")),
    };
    let mut automaton = JflapAutomatonReader {
        builder: DraftBuilder::new(&reader.limits),
        reader,
        remarks: Default::default(),
    };
    if let Some(kind) = structure.child("type")? {
        return match kind.text.trim().to_lowercase().as_str() {
            "fa" => automaton.read(&JflapGraph::of_version_7(structure)?, "read"),
            "re" => {
                let element = structure.required("expression")?;
                expression::read(&element.text, reader).map_err(|error| element.place(error))
            }
            "turing" | "turingbb" => read_machine::read(structure, &reader.limits),
            other => Err(kind.place(wrong_type(other))),
        };
    }
    let is_a_frame = |kind: &str| ["editor_panel", "transition_graph"].contains(&kind);
    let typed =
        file.find_all(|element| element.attribute("type").is_some_and(|kind| !is_a_frame(kind)));
    let no_type = || FormatError::new("there is no <type>; a finite automaton has <type>fa</type>");
    let inner = *typed.first().ok_or_else(no_type)?;
    match inner.attribute("type").unwrap_or_default().to_lowercase().as_str() {
        "fsa" => {}
        other => return Err(inner.place(wrong_type(other))),
    }
    let alphabets = inner.find_all(|element| element.attribute("type") == Some("input_alph"));
    for symbol in alphabets.iter().flat_map(|alphabet| alphabet.named(&["symbol"])) {
        automaton.builder.find_or_add_letter(&symbol.text).map_err(|error| symbol.place(error))?;
    }
    automaton.read(&JflapGraph::of_version_8(inner)?, "input")
}

fn wrong_type(name: &str) -> FormatError {
    let known = [
        ("pda", "a pushdown automaton"),
        ("turing", "a Turing machine of JFLAP 8"),
        ("mealy", "a Mealy machine"),
        ("moore", "a Moore machine"),
        ("grammar", "a grammar"),
        ("regex", "a regular expression of JFLAP 8"),
        ("system", "an L-system"),
        ("pumping", "a pumping lemma game"),
    ];
    let what =
        known.iter().find(|(part, _)| name.contains(part)).map(|(_, what)| (*what).to_owned());
    let what = what.unwrap_or_else(|| format!("of the unknown type {}", excerpt(name)));
    FormatError::new(format!("this is {what}, not a finite automaton"))
}

fn has_a_lambda_after_a_range(graph: &JflapGraph, label: &str) -> bool {
    let arrows = |is_wanted: fn(&str) -> bool| {
        graph.arrows.iter().filter(move |(_, arrow, _)| field(arrow, label).is_ok_and(is_wanted))
    };
    let after_a_range: FxHashSet<_> =
        arrows(label::is_a_range_to_jflap).map(|&(_, _, to)| to).collect();
    arrows(str::is_empty).any(|(from, ..)| after_a_range.contains(from))
}

struct JflapAutomatonReader<'a> {
    builder: DraftBuilder<'a>,
    reader: &'a Reader,
    remarks: std::collections::BTreeSet<&'static str>,
}

impl JflapAutomatonReader<'_> {
    /// Each arrow has its label in the element called `label`.
    fn read(mut self, graph: &JflapGraph, label: &str) -> Result<ParsedFile, FormatError> {
        let declared = self.builder.alphabet.len();
        graph.names.iter().try_for_each(|name| self.builder.add_new_state(name).map(drop))?;
        (self.builder.initial, self.builder.finals) = (vec![graph.initial], graph.finals.clone());
        for &(from, arrow, to) in &graph.arrows {
            self.arrow(from, arrow, label, to, declared).map_err(|error| arrow.place(error))?;
        }
        if self.reader.labels != Some(LabelSyntax::List) && has_a_lambda_after_a_range(graph, label)
        {
            self.remarks.insert("a λ-move follows a range. It is taken here, but the simulator of JFLAP 7.1 does not take it");
        }
        self.builder.notes.extend(self.remarks.into_iter().map(str::to_owned));
        self.builder.finish(self.reader.kept_forms)
    }

    /// Version 8 declares its first few letters, which may have several characters each.
    fn arrow(
        &mut self,
        from: State,
        arrow: &Element,
        label: &str,
        to: State,
        declared: usize,
    ) -> Result<(), FormatError> {
        let text = field(arrow, label)?;
        let find = |name: &str| {
            self.builder.alphabet.get_index_of(name).filter(|&letter| letter < declared)
        };
        let spaced = || text.split(' ').map(find).collect::<Option<Vec<_>>>();
        if let Some(letters) = find(text).map(|letter| vec![letter]).or_else(spaced) {
            return self.add_path(from, &letters, to, |file, from, &letter, to| {
                file.builder.add_move(from, letter, Direction::Right, to)
            });
        }
        let alternatives = label::parse(text, self.reader.labels, &mut self.remarks)?;
        alternatives
            .iter()
            .try_for_each(|pieces| self.add_path(from, pieces, to, JflapAutomatonReader::add_piece))
    }

    /// The `steps` in a row, through new states. With none it is an ε-move.
    fn add_path<T>(
        &mut self,
        mut from: State,
        steps: &[T],
        to: State,
        add: impl Fn(&mut Self, State, &T, State) -> Result<(), FormatError>,
    ) -> Result<(), FormatError> {
        let Some((last, others)) = steps.split_last() else {
            return self.builder.add_epsilon_move(from, to);
        };
        for step in others {
            let next = self.new_state()?;
            add(self, std::mem::replace(&mut from, next), step, next)?;
        }
        add(self, from, last, to)
    }

    fn add_piece(
        &mut self,
        from: State,
        piece: &RepeatedCharSet,
        to: State,
    ) -> Result<(), FormatError> {
        if matches!(piece.repeat, Repeat::AnyNumber | Repeat::AtMostOnce) {
            self.builder.add_epsilon_move(from, to)?;
        }
        // A loop needs a state of its own, or it would mix with the other arrows at either end.
        let mut ends = vec![(from, to)];
        if matches!(piece.repeat, Repeat::AnyNumber | Repeat::AtLeastOnce) {
            let again = self.new_state()?;
            ends.extend([(from, again), (again, again), (again, to)]);
        }
        for symbol in piece.ranges.iter().cloned().flatten() {
            let letter = self.builder.find_or_add_letter(symbol.encode_utf8(&mut [0; 4]))?;
            ends.iter().try_for_each(|&(from, to)| {
                self.builder.add_move(from, letter, Direction::Right, to)
            })?;
        }
        Ok(())
    }

    fn new_state(&mut self) -> Result<State, FormatError> {
        self.builder.added_states += 1;
        self.builder.add_new_state(&format!("via{}", self.builder.added_states))
    }
}
