//! Building an automaton from the lines of an AT&T file, once their [`Dialect`] is known.
//!
//! A line with one or two fields is a final state, perhaps with a weight. A line with more is a
//! transition. The initial state is the one that starts the first line, except in a file of the
//! dialect [`Dialect::TwoWay`], where it is state 0. A two-way file has no end-markers, and may
//! have *stay moves*, which leave the head where it is.
//!
//! | dialect | a transition |
//! |---|---|
//! | `OneLabel` | `from to label [weight]` |
//! | `TwoLabels` | `from to label label [weight]` |
//! | `TwoWay` | `from to label direction` |
//!
//! Two labels are a transducer's input and output, and must be equal. A weight is a cost. The
//! weight 0, like none, *allows* the transition or makes the state final. The weight Infinity does
//! not, and any other is refused.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::dialect::Dialect;
use super::fields::{is_a_flag_diacritic, is_allowed_by, parse_label, parse_number};
use crate::format::draft_builder::DraftBuilder;
use crate::format::text::excerpt;
use crate::format::{FormatError, ParsedFile, Reader};
use crate::model::{Automaton, Direction, NfaExtensions, State};

/// The automaton of the lines that have been read so far.
pub(super) struct AttReader<'a> {
    builder: DraftBuilder<'a>,
    dialect: Dialect,
    /// Whether the label 0 of a one-way file is ε, as in OpenFst's numeric labels.
    zero_is_epsilon: bool,
    /// The final states. They are kept here until the end, since a later line can remove one.
    finals: FxHashSet<State>,
}

impl<'a> AttReader<'a> {
    pub fn new(dialect: Dialect, reader: &'a Reader) -> Self {
        let mut builder = DraftBuilder::new(&reader.limits);
        builder.two_way = dialect == Dialect::TwoWay;
        AttReader {
            builder,
            dialect,
            zero_is_epsilon: reader.zero_is_epsilon,
            finals: FxHashSet::default(),
        }
    }

    /// Adds the final state or the transition of one line, which has at least one field.
    pub fn add_line(&mut self, fields: &[&str]) -> Result<(), FormatError> {
        let is_the_first_line = self.builder.initial.is_empty();
        if is_the_first_line {
            let initial = if self.dialect == Dialect::TwoWay { "0" } else { fields[0] };
            self.builder.initial = vec![self.find_or_add_state(initial)?];
        }

        let from = self.find_or_add_state(fields[0])?;
        if fields.len() <= 2 {
            return self.set_finality(from, fields.get(1).copied());
        }
        // pyfoma writes ε as an empty field, and OpenFst skips empty fields. With any other target,
        // OpenFst's reading has a weight that no automaton has.
        if parse_number(fields[1]) == Some(0.0) && fields[2..].iter().all(|field| field.is_empty())
        {
            return Err(FormatError::new(
                "the tab at the end makes this both a final state with the weight 0 and a move to \
                 state 0 with an empty label; remove the tab, or write the label <eps>",
            ));
        }
        let to = self.find_or_add_state(fields[1])?;
        if self.dialect == Dialect::TwoWay {
            self.add_two_way_move(from, to, &fields[2..])
        } else {
            self.add_one_way_move(from, to, &fields[2..])
        }
    }

    /// Makes `state` final or not, as its `weight` says. This replaces any earlier line for it.
    fn set_finality(&mut self, state: State, weight: Option<&str>) -> Result<(), FormatError> {
        if is_allowed_by(weight)? {
            self.finals.insert(state);
        } else {
            self.finals.remove(&state);
        }
        Ok(())
    }

    /// Adds the one-way transition whose fields after the two states are `rest`.
    fn add_one_way_move(
        &mut self,
        from: State,
        to: State,
        rest: &[&str],
    ) -> Result<(), FormatError> {
        let (label, weight) = self.label_and_weight(rest)?;
        if !is_allowed_by(weight)? {
            return Ok(());
        }
        // `parse_label` gives `None` for any spelling of ε. A flag diacritic is a label such as
        // `@P.case.upper@`, which reads nothing, and sets or tests a variable.
        match parse_label(label).as_deref() {
            None => self.builder.add_epsilon_move(from, to),
            Some("0") if self.zero_is_epsilon => self.builder.add_epsilon_move(from, to),
            Some(name) if is_a_flag_diacritic(name) || name == "@_UNKNOWN_SYMBOL_@" => {
                Err(FormatError::new(format!(
                    "{} is no letter, but a flag diacritic or a transducer's unknown symbol; eliminate those first",
                    excerpt(name)
                )))
            }
            Some(name) => {
                let letter = self.builder.find_or_add_letter(name)?;
                self.builder.add_move(from, letter, Direction::Right, to)
            }
        }
    }

    /// Picks the label and any weight out of `rest`, the fields after the two states of a one-way
    /// transition. Three such fields are two labels and a weight in either one-way dialect.
    fn label_and_weight<'f>(
        &self,
        rest: &[&'f str],
    ) -> Result<(&'f str, Option<&'f str>), FormatError> {
        match *rest {
            [label] | [label, _] if self.dialect == Dialect::OneLabel => {
                Ok((label, rest.get(1).copied()))
            }
            [input, output] | [input, output, _] => {
                if parse_label(input) != parse_label(output) {
                    return Err(FormatError::new(format!(
                        "this reads {} and writes {}, so it is a transducer, and only acceptors are read",
                        excerpt(input),
                        excerpt(output)
                    )));
                }
                Ok((input, rest.get(2).copied()))
            }
            _ => Err(FormatError::new(
                "expected `from to label`, then at most the label again and a weight",
            )),
        }
    }

    /// Adds the two-way transition whose fields after the two states are `rest`.
    fn add_two_way_move(
        &mut self,
        from: State,
        to: State,
        rest: &[&str],
    ) -> Result<(), FormatError> {
        let &[label, direction] = rest else {
            return Err(FormatError::new("some transitions have a direction and others have none"));
        };
        let name = match parse_label(label) {
            Some(name) => name,
            // The two-way form has no ε-moves, so the character ε is free to be a letter.
            None if label == "ε" => Cow::Borrowed(label),
            None => {
                return Err(FormatError::new(
                    "a two-way automaton has no ε-moves; write a stay move S for each symbol",
                ));
            }
        };
        let letter = self.builder.find_or_add_letter(&name)?;
        match direction {
            "R" | "r" => self.builder.add_move(from, letter, Direction::Right, to),
            "L" | "l" => self.builder.add_move(from, letter, Direction::Left, to),
            "S" | "s" => self.builder.add_stay_move(from, letter, to),
            other => Err(FormatError::new(format!(
                "the direction {} is not L, R or S; transducers are not read",
                excerpt(other)
            ))),
        }
    }

    /// The state that `field` names. It is parsed as a number, so that `7` and `007` are one state.
    fn find_or_add_state(&mut self, field: &str) -> Result<State, FormatError> {
        let Ok(number) = field.parse::<u64>() else {
            return Err(FormatError::new(format!("the state {} is not a number", excerpt(field))));
        };
        self.builder.find_or_add_state(&number.to_string())
    }

    /// Converts the automaton as [`DraftBuilder::finish`] does, to one initial state and no ε-move,
    /// unless `kept_extensions` allows several initial states or ε-moves. The result's notes, which
    /// tell the user how the file was taken, start with the caller's `notes`. At least one line
    /// must have been added.
    pub fn finish(
        mut self,
        mut notes: Vec<String>,
        kept_extensions: NfaExtensions,
    ) -> Result<ParsedFile, FormatError> {
        notes.extend(self.notes_on_conventions());
        self.builder.notes = notes;
        self.builder.finals = self.finals.into_iter().collect();
        self.builder.finish(kept_extensions)
    }

    /// Sentences on each convention of the format that applied here and may surprise the user.
    fn notes_on_conventions(&self) -> Vec<String> {
        let DraftBuilder { states, alphabet, initial, two_way, .. } = &self.builder;
        let mut notes = Vec::new();
        if *two_way {
            let note = "read the fourth column as the moves of a two-way automaton, and not as the outputs of a transducer";
            notes.push(note.to_owned());
        }
        let initial = &states[initial[0]];
        if initial != "0" && states.contains("0") {
            notes.push(format!("the initial state is {initial}, which starts the first line"));
        }
        let has_numeric_labels = alphabet.iter().all(|name| name.parse::<u32>().is_ok());
        if has_numeric_labels && alphabet.contains("0") && !two_way {
            let note = "read the label 0 as a letter. In OpenFst's numeric labels it is ε: for that, give --zero-is-epsilon";
            notes.push(note.to_owned());
        }
        if alphabet.contains(Automaton::ANY_OTHER_LETTER) {
            let name = Automaton::ANY_OTHER_LETTER;
            notes.push(format!(
                "the letter {name} stands for any symbol that the file does not name"
            ));
        }
        notes
    }
}
