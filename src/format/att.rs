//! The AT&T text format, as OpenFst, foma, HFST and lttoolbox write acceptors, and its two-way form.
//!
//! A transition's fourth column may be a direction, the label again, or a weight. No line tells which
//! on its own, so the [`Dialect`] is worked out from all of them first.

use std::borrow::Cow;
use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::draft_builder::DraftBuilder;
use super::limits::out_of_time;
use super::text::excerpt;
use super::{FormatError, ParsedFile, Reader};
use crate::model::{Automaton, Direction, NfaExtensions, State, must_stop_after};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    /// `from to label [weight]`
    OneLabel,
    /// `from to label label [weight]`
    TwoLabels,
    /// `from to label direction`
    TwoWay,
}

pub(super) fn read(text: &str, reader: &Reader) -> Result<ParsedFile, FormatError> {
    // The dialect takes several passes over the rows. Once the time is over, each of them is empty.
    let is_cut = Cell::new(false);
    let rows = || {
        let numbered =
            (1..).zip(text.lines()).filter(|(_, line)| !line.trim_start().starts_with('#'));
        let in_time = numbered.take_while(|_| {
            is_cut.set(is_cut.get() || must_stop_after(1));
            !is_cut.get()
        });
        in_time.map(|(number, line)| (number, columns(line))).filter(|(_, row)| !row.is_empty())
    };
    let gaps = EmptyColumnRules::of(|| rows().map(|(_, row)| row));
    let lines = || rows().map(|(number, row)| (number, gaps.fields(row)));
    let transitions = || lines().map(|(_, fields)| fields).filter(|fields| fields.len() > 2);
    let has_a_direction =
        |fields: &[&str]| matches!(fields, [_, _, _, "L" | "R" | "S" | "l" | "r" | "s"]);
    // `fstprint --acceptor --show_weight_one` gives each line a weight, which may equal a numeric label.
    let shows_all_weights = || {
        let has_its_weight =
            |fields: &[&str]| matches!(fields, [_, "0" | "Infinity"] | [_, _, _, "0" | "Infinity"]);
        lines().all(|(_, fields)| has_its_weight(&fields))
    };
    let dialect = match () {
        () if shows_all_weights() => Dialect::OneLabel,
        () if transitions().all(|t| t.len() > 3 && label(t[2]) == label(t[3])) => {
            Dialect::TwoLabels
        }
        () if transitions()
            .any(|t| t.len() > 4 && label(t[2]) != label(t[3]) && is_a_number(t[4])) =>
        {
            Dialect::TwoLabels
        }
        () if transitions().any(|t| has_a_direction(&t) && t[2] != t[3]) => Dialect::TwoWay,
        () if transitions().any(|t| t.len() > 3 && label(t[2]) == label(t[3]))
            && transitions().all(|t| t.len() > 3) =>
        {
            Dialect::TwoLabels
        }
        () => Dialect::OneLabel,
    };
    let mut file = AttReader {
        builder: DraftBuilder::new(&reader.limits),
        dialect,
        zero_is_epsilon: reader.zero_is_epsilon,
        finals: FxHashSet::default(),
    };
    file.builder.two_way = dialect == Dialect::TwoWay;
    let mut is_over = false;
    for (number, fields) in lines() {
        if fields == ["--"] {
            is_over = true;
        } else if is_over {
            return Err(FormatError::new("a second automaton starts here; keep one to a file")
                .at_line(number));
        } else {
            file.line(&fields).map_err(|error| error.at_line(number))?;
        }
    }
    if dialect == Dialect::TwoLabels
        && transitions().next().is_some()
        && transitions().all(|t| has_a_direction(&t))
    {
        file.builder.notes.push(
            "the last two columns are always equal, so they are labels and not directions"
                .to_owned(),
        );
    }
    if transitions().any(|t| t[2].is_empty()) {
        file.builder.notes.push("read each empty label as ε".to_owned());
    }
    if is_cut.get() {
        return Err(out_of_time());
    }
    file.finish(reader.kept_forms)
}

/// What foma and HFST mean by an empty file.
pub(super) fn empty_language(reader: &Reader) -> Result<ParsedFile, FormatError> {
    let mut builder = DraftBuilder::new(&reader.limits);
    builder.initial = vec![builder.find_or_add_state("0")?];
    builder.find_or_add_letter(Automaton::ANY_OTHER_LETTER)?;
    builder
        .notes
        .push("it is empty, which is how foma and HFST write the empty language".to_owned());
    builder.finish(reader.kept_forms)
}

/// Where a line has tabs, only they separate, so that a label can be a space or empty.
fn columns(line: &str) -> Vec<&str> {
    let by_tabs = line.trim_start().split('\t').enumerate().take(40);
    let by_tabs = by_tabs.map(|(column, field)| match field {
        " " if (2..4).contains(&column) => field,
        _ => field.trim(),
    });
    let by_tabs: Vec<_> = by_tabs.collect();
    let filled: Vec<_> = by_tabs.iter().filter(|field| !field.is_empty()).collect();
    let mixes_them = filled.iter().take(2).any(|field| field.contains(char::is_whitespace))
        || matches!(filled[..], [_, _, last] if [" L", " R", " S"].iter().any(|end| last.ends_with(end)));
    if mixes_them || filled.is_empty() {
        line.split_whitespace().take(6).collect()
    } else {
        by_tabs
    }
}

/// What a file's empty columns are. pyfoma writes ε so, but people also line their columns up with
/// tabs, and spreadsheets fill short rows up.
#[derive(Clone, Copy)]
struct EmptyColumnRules {
    line_up: bool,
    fill_up: bool,
}

impl EmptyColumnRules {
    fn of<'t, I: Iterator<Item = Vec<&'t str>>>(rows: impl Fn() -> I) -> Self {
        let is_filled = |row: &[&str]| row.iter().any(|field| !field.is_empty());
        let has_a_label = |row: &Vec<&str>| {
            row.iter().skip(2).any(|field| !["", "0.0", "0.000000"].contains(field))
        };
        let is_in_place = |row: Vec<&str>| !row[2].is_empty();
        EmptyColumnRules {
            line_up: rows().any(|row| matches!(&row[..], [_, "", rest @ ..] if is_filled(rest)))
                || (rows().any(|row| has_a_label(&row))
                    && !rows().filter(has_a_label).any(is_in_place)),
            fill_up: rows().all(|row| row.len() > 2),
        }
    }

    fn fields(self, mut row: Vec<&str>) -> Vec<&str> {
        let has_empty_labels =
            matches!(row[..], [_, to, "", ..] if !to.is_empty() && !self.fill_up);
        let is_a_label = |row: &[&str]| has_empty_labels && row.len() <= 4;
        while row.last() == Some(&"") && !is_a_label(&row) {
            row.pop();
        }
        row.retain(|field| !field.is_empty() || !self.line_up);
        row
    }
}

fn is_a_number(field: &str) -> bool {
    field.replace(',', ".").parse::<f64>().is_ok()
}

/// The letter that `field` spells, or `None` for ε.
fn label(field: &str) -> Option<Cow<'_, str>> {
    let epsilons = ["", "<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@", "ε"];
    if epsilons.iter().any(|name| name.eq_ignore_ascii_case(field)) {
        return None;
    }
    Some(match field.contains("@_") {
        true => field
            .replace("@_SPACE_@", " ")
            .replace("@_TAB_@", "\t")
            .replace("@_COLON_@", ":")
            .into(),
        false => field.into(),
    })
}

/// Whether a final state or a transition with this weight is there at all.
fn is_present(weight: Option<&&str>) -> Result<bool, FormatError> {
    let Some(text) = weight.filter(|text| !text.is_empty()) else { return Ok(true) };
    match text.replace(',', ".").parse::<f64>() {
        Ok(0.0) => Ok(true),
        Ok(f64::INFINITY) => Ok(false),
        Ok(_) => Err(FormatError::new(format!(
            "the weight {} is neither 0 nor Infinity; weighted automata and transducers are not read",
            excerpt(text)
        ))),
        Err(_) => Err(FormatError::new(format!(
            "{} is no weight, no direction L, R or S, and not the label again; transducers are not read",
            excerpt(text)
        ))),
    }
}

struct AttReader<'a> {
    builder: DraftBuilder<'a>,
    dialect: Dialect,
    zero_is_epsilon: bool,
    finals: FxHashSet<State>,
}

impl AttReader<'_> {
    fn line(&mut self, fields: &[&str]) -> Result<(), FormatError> {
        if self.builder.initial.is_empty() {
            let first = if self.dialect == Dialect::TwoWay { "0" } else { fields[0] };
            self.builder.initial = vec![self.state(first)?];
        }
        let from = self.state(fields[0])?;
        if fields.len() <= 2 {
            // A later line for the same state replaces an earlier one.
            if is_present(fields.get(1))? {
                self.finals.insert(from)
            } else {
                self.finals.remove(&from)
            };
            return Ok(());
        }
        let to = self.state(fields[1])?;
        let (symbol, weight) = match (self.dialect, &fields[2..]) {
            (Dialect::TwoWay, [symbol, direction]) => {
                return self.two_way(from, symbol, direction, to);
            }
            (Dialect::TwoWay, _) => {
                return Err(FormatError::new(
                    "some transitions have a direction and others have none",
                ));
            }
            (Dialect::OneLabel, [symbol, weight @ ..]) if weight.len() < 2 => (symbol, weight),
            (_, [input, output, weight @ ..]) if weight.len() < 2 => {
                match label(input) == label(output) {
                    true => (input, weight),
                    false => {
                        let [input, output] = [input, output].map(|label| excerpt(label));
                        return Err(FormatError::new(format!(
                            "this reads {input} and writes {output}, so it is a transducer, and only acceptors are read"
                        )));
                    }
                }
            }
            _ => {
                return Err(FormatError::new(
                    "expected `from to label`, then at most the label again and a weight",
                ));
            }
        };
        if !is_present(weight.first())? {
            return Ok(());
        }
        match label(symbol).as_deref().filter(|&name| !(self.zero_is_epsilon && name == "0")) {
            None => self.builder.add_epsilon_move(from, to),
            Some(name) if is_a_flag(name) || name == "@_UNKNOWN_SYMBOL_@" => {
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

    fn two_way(
        &mut self,
        from: State,
        symbol: &str,
        direction: &str,
        to: State,
    ) -> Result<(), FormatError> {
        let no_epsilon = "a two-way automaton has no ε-moves; write a stay move S for each symbol";
        let name = label(symbol).or((symbol == "ε").then(|| symbol.into()));
        let letter =
            self.builder.find_or_add_letter(&name.ok_or_else(|| FormatError::new(no_epsilon))?)?;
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

    fn state(&mut self, field: &str) -> Result<State, FormatError> {
        let number: u64 = field.parse().map_err(|_| {
            FormatError::new(format!("the state {} is not a number", excerpt(field)))
        })?;
        self.builder.find_or_add_state(&number.to_string())
    }

    fn finish(self, keeps: NfaExtensions) -> Result<ParsedFile, FormatError> {
        let mut builder = self.builder;
        builder.finals = self.finals.into_iter().collect();
        if builder.two_way {
            let note = "read the fourth column as the moves of a two-way automaton, and not as the outputs of a transducer";
            builder.notes.push(note.to_owned());
        }
        let initial = &builder.states[builder.initial[0]];
        if initial != "0" && builder.states.contains("0") {
            builder
                .notes
                .push(format!("the initial state is {initial}, which starts the first line"));
        }
        let is_numeric = builder.alphabet.iter().all(|name| name.parse::<u32>().is_ok());
        if is_numeric && builder.alphabet.contains("0") && !builder.two_way {
            let note = "read the label 0 as a letter. In OpenFst's numeric labels it is ε: for that, give --zero-is-epsilon";
            builder.notes.push(note.to_owned());
        }
        if builder.alphabet.contains(Automaton::ANY_OTHER_LETTER) {
            let name = Automaton::ANY_OTHER_LETTER;
            builder.notes.push(format!(
                "the letter {name} stands for any symbol that the file does not name"
            ));
        }
        builder.finish(keeps)
    }
}

/// Such as `@P.case.upper@`. It makes a path depend on those before it, and reads nothing.
fn is_a_flag(name: &str) -> bool {
    matches!(
        name.as_bytes(),
        [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', .., b'@']
    )
}
