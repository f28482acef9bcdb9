//! Reading a finite automaton of JFLAP as a 1NFA.
//!
//! An arrow of the paper's automata reads one letter. An arrow in JFLAP has a *label*, which may
//! stand for the empty word, for several symbols in a row, or for a choice among those. [`label`]
//! parses it. Here each arrow becomes one path of single moves for each alternative of its label,
//! through new states where a path has several steps. A *range* such as `[a-z]` reads any one of
//! its characters.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::graph::{JflapArrow, JflapGraph};
use super::label::{self, Repeat, RepeatedCharSet};
use super::xml::Element;
use crate::format::draft_builder::DraftBuilder;
use crate::format::{FormatError, LabelSyntax, ParsedFile, Reader};
use crate::model::{Direction, Letter, State};

/// Reads the automaton in `structure`, which is the root XML element of a file from JFLAP 6 or 7.
/// Such a file lists no alphabet, so the letters are the characters of its labels.
pub(super) fn read_version_6_or_7(
    structure: &Element,
    reader: &Reader,
) -> Result<ParsedFile, FormatError> {
    let graph = JflapGraph::of_version_6_or_7(structure)?;
    let label_field = "read";
    JflapAutomatonReader::new(DraftBuilder::new(&reader.limits), label_field, reader).read(&graph)
}

/// Reads the element of an `automaton` in a file of version 8, which also lists its letters.
pub(super) fn read_version_8(
    automaton: &Element,
    reader: &Reader,
) -> Result<ParsedFile, FormatError> {
    let mut builder = DraftBuilder::new(&reader.limits);
    // Each letter is a `<symbol>` inside the element of the type `input_alph`.
    for symbol in automaton.items_of_part("input_alph", "symbol") {
        builder.find_or_add_letter(&symbol.text).map_err(|error| symbol.locate(error))?;
    }
    let graph = JflapGraph::of_version_8(automaton)?;
    let label_field = "input";
    JflapAutomatonReader::new(builder, label_field, reader).read(&graph)
}

/// The automaton of the arrows that have been read so far.
struct JflapAutomatonReader<'a> {
    builder: DraftBuilder<'a>,
    options: &'a Reader,
    /// The name of the field in which an arrow has its label.
    label_field: &'static str,
    /// How many letters the file lists. They are the first letters of the builder's alphabet, and
    /// only they may have names of several characters.
    listed_letters: usize,
    /// Sentences for the user. They are a set, since many labels may give rise to the same one.
    notes: BTreeSet<&'static str>,
}

impl<'a> JflapAutomatonReader<'a> {
    /// `builder` must have the letters that the file lists, and nothing else.
    fn new(builder: DraftBuilder<'a>, label_field: &'static str, options: &'a Reader) -> Self {
        let listed_letters = builder.alphabet.len();
        JflapAutomatonReader {
            builder,
            options,
            label_field,
            listed_letters,
            notes: BTreeSet::new(),
        }
    }

    fn read(mut self, graph: &JflapGraph) -> Result<ParsedFile, FormatError> {
        // Each state gets the same number in the builder as in the graph, even if names repeat.
        for name in &graph.names {
            self.builder.add_new_state(name)?;
        }
        self.builder.initial = vec![graph.initial];
        self.builder.finals = graph.finals.clone();
        for arrow in &graph.arrows {
            self.add_arrow(arrow).map_err(|error| arrow.element.locate(error))?;
        }

        // The user can choose how labels are read. `LabelSyntax::List` reads one as its author
        // likely meant it, so that `a,b` is a or b. A user who picks that does not expect JFLAP's
        // own behaviour, and so needs no note on a difference from it.
        if self.options.labels != Some(LabelSyntax::List) && self.has_epsilon_after_a_range(graph) {
            self.notes.insert("a λ-move follows a range. It is taken here, but the simulator of JFLAP 7.1 does not take it");
        }
        self.builder.notes.extend(self.notes.into_iter().map(str::to_owned));
        // This converts the ε-moves away, unless the caller has asked in `kept_extensions` to keep
        // them.
        self.builder.finish(self.options.kept_extensions)
    }

    /// Whether an arrow with an empty label leaves a state that an arrow with a range enters. JFLAP
    /// calls an ε-move a λ-move.
    fn has_epsilon_after_a_range(&self, graph: &JflapGraph) -> bool {
        let after_a_range: FxHashSet<State> = graph
            .arrows
            .iter()
            .filter(|arrow| arrow.field(self.label_field).is_ok_and(label::is_a_range_to_jflap))
            .map(|arrow| arrow.to)
            .collect();
        graph.arrows.iter().any(|arrow| {
            after_a_range.contains(&arrow.from)
                && arrow.field(self.label_field).is_ok_and(str::is_empty)
        })
    }

    fn add_arrow(&mut self, arrow: &JflapArrow) -> Result<(), FormatError> {
        let text = arrow.field(self.label_field)?;
        if let Some(letters) = self.parse_as_listed_letters(text) {
            return self.add_path(arrow, &letters, JflapAutomatonReader::add_letter);
        }
        for sequence in label::parse(text, self.options.labels, &mut self.notes)? {
            self.add_path(arrow, &sequence, JflapAutomatonReader::add_char_set)?;
        }
        Ok(())
    }

    /// The letters in a row that `label` spells, if it is one letter that the file lists, or is
    /// several of those with single spaces between them.
    fn parse_as_listed_letters(&self, label: &str) -> Option<Vec<Letter>> {
        if let Some(letter) = self.listed_letter(label) {
            return Some(vec![letter]);
        }
        label.split(' ').map(|name| self.listed_letter(name)).collect()
    }

    fn listed_letter(&self, name: &str) -> Option<Letter> {
        self.builder.alphabet.get_index_of(name).filter(|&letter| letter < self.listed_letters)
    }

    /// Adds a path along `arrow` that takes the `steps` in a row, with a new state between each
    /// two. `add_step` adds the moves for one step from one state to another. A path with no steps
    /// is an ε-move.
    fn add_path<T>(
        &mut self,
        arrow: &JflapArrow,
        steps: &[T],
        add_step: impl Fn(&mut Self, State, &T, State) -> Result<(), FormatError>,
    ) -> Result<(), FormatError> {
        let Some((last_step, earlier_steps)) = steps.split_last() else {
            return self.builder.add_epsilon_move(arrow.from, arrow.to);
        };
        let mut current = arrow.from;
        for step in earlier_steps {
            let next = self.add_intermediate_state()?;
            add_step(self, current, step, next)?;
            current = next;
        }
        add_step(self, current, last_step, arrow.to)
    }

    fn add_letter(&mut self, from: State, letter: &Letter, to: State) -> Result<(), FormatError> {
        self.builder.add_move(from, *letter, Direction::Right, to)
    }

    /// Adds the moves that lead from `from` to `to` on a string of characters of `set`, whose
    /// `repeat` says how long that string may be. For example, `[a-c]` allows exactly one, and
    /// `[a-c]*` any number.
    fn add_char_set(
        &mut self,
        from: State,
        set: &RepeatedCharSet,
        to: State,
    ) -> Result<(), FormatError> {
        if matches!(set.repeat, Repeat::AnyNumber | Repeat::AtMostOnce) {
            self.builder.add_epsilon_move(from, to)?;
        }

        // The source and the target of each move that every character of the set gets.
        let mut edges = vec![(from, to)];
        if matches!(set.repeat, Repeat::AnyNumber | Repeat::AtLeastOnce) {
            // A loop needs a state of its own, or it would mix with the other arrows at either end.
            let looping = self.add_intermediate_state()?;
            edges.extend([(from, looping), (looping, looping), (looping, to)]);
        }
        for character in set.ranges.iter().cloned().flatten() {
            let letter = self.builder.find_or_add_letter(character.encode_utf8(&mut [0; 4]))?;
            for &(source, target) in &edges {
                self.builder.add_move(source, letter, Direction::Right, target)?;
            }
        }
        Ok(())
    }

    /// Adds a state that is not in the file. These are called `via1`, `via2` and so on.
    fn add_intermediate_state(&mut self) -> Result<State, FormatError> {
        self.builder.added_states += 1;
        self.builder.add_new_state(&format!("via{}", self.builder.added_states))
    }
}
