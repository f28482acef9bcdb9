//! Reading a JFLAP file.

use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::label::{self, Label};
use crate::automaton::{Direction, State};
use crate::format::sketch::Sketch;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limit, Reader, Reading};

pub(crate) fn read(text: &str, reader: &Reader) -> Result<Reading, FormatError> {
    let mut file = Jflap {
        reader,
        sketch: Sketch::new(&reader.limits),
        open: Vec::new(),
        content: String::new(),
        typed: false,
        ids: FxHashMap::default(),
        arrows: Vec::new(),
        typed_epsilon: false,
    };
    let skipped = text.len() - text.trim_start().len();
    let mut xml = quick_xml::Reader::from_str(&text[skipped..]);
    xml.config_mut().expand_empty_elements = true;
    loop {
        let offset = skipped + xml.buffer_position() as usize;
        let place = |error: FormatError| error.at_offset(text.as_bytes(), offset);
        match (xml.read_event().map_err(|error| place(ill_formed(error)))?, file.open.last()) {
            (Event::Eof, Some(name)) => {
                return Err(place(ill_formed(format!("the file ends inside <{name}>"))));
            }
            (Event::Eof, None) => break,
            (event, _) => file.event(event, offset).map_err(place)?,
        }
    }
    for arrow in std::mem::take(&mut file.arrows) {
        file.transition(&arrow).map_err(|error| error.at_offset(text.as_bytes(), arrow.offset))?;
    }
    file.finish()
}

fn ill_formed(cause: impl std::fmt::Display) -> FormatError {
    FormatError::new(format!("the XML is not well formed: {cause}"))
}

/// A transition as written, since it may come before its states.
#[derive(Default)]
struct Arrow {
    offset: usize,
    from: Option<String>,
    to: Option<String>,
    read: Option<String>,
}

struct Jflap<'a> {
    reader: &'a Reader,
    sketch: Sketch<'a>,
    /// The elements that are open, in lower case, and the text since the last tag.
    open: Vec<String>,
    content: String,
    typed: bool,
    ids: FxHashMap<String, State>,
    arrows: Vec<Arrow>,
    typed_epsilon: bool,
}

impl Jflap<'_> {
    fn event(&mut self, event: Event, offset: usize) -> Result<(), FormatError> {
        match event {
            Event::Start(tag) => self.start(&tag, offset)?,
            Event::End(_) => self.end()?,
            Event::Text(text) => self.content.push_str(&text),
            Event::CData(text) => self.content.push_str(&text),
            Event::GeneralRef(name) => {
                self.content.push_str(
                    &quick_xml::escape::unescape(&format!("&{};", &*name)).map_err(ill_formed)?,
                );
            }
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart, offset: usize) -> Result<(), FormatError> {
        let name = tag.local_name().as_ref().to_lowercase();
        let newest = self.sketch.states.len().saturating_sub(1);
        match (self.open.last().map(String::as_str), name.as_str()) {
            (None, "structure") => {}
            (None, _) => {
                return Err(FormatError::new(format!(
                    "a JFLAP file starts with <structure>, not {}",
                    excerpt(&name)
                )));
            }
            (_, "state") => self.state(tag)?,
            (Some("state"), "initial")
                if self.sketch.initial.iter().any(|&state| state != newest) =>
            {
                return Err(FormatError::new("a second state is marked as initial"));
            }
            (Some("state"), "initial") => self.sketch.initial = vec![newest],
            (Some("state"), "final") => self.sketch.finals.push(newest),
            (_, "transition") => self.arrows.push(Arrow { offset, ..Arrow::default() }),
            _ => {}
        }
        self.open.push(name);
        self.content.clear();
        self.reader.limits.check(Limit::TableSize, self.arrows.len().saturating_mul(2))?;
        self.reader.limits.check(Limit::Nesting, self.open.len())
    }

    fn end(&mut self) -> Result<(), FormatError> {
        let (name, content) =
            (self.open.pop().unwrap_or_default(), std::mem::take(&mut self.content));
        let field =
            match (self.open.last().map(String::as_str), name.as_str(), self.arrows.last_mut()) {
                (Some("structure"), "type", _) => {
                    return check_type(content.trim()).map(|()| self.typed = true);
                }
                (Some("transition"), "from", Some(arrow)) => &mut arrow.from,
                (Some("transition"), "to", Some(arrow)) => &mut arrow.to,
                (Some("transition"), "read", Some(arrow)) => &mut arrow.read,
                _ => return Ok(()),
            };
        field.replace(content).map_or(Ok(()), |_| {
            Err(FormatError::new(format!("a transition has a second <{name}>")))
        })
    }

    fn state(&mut self, tag: &BytesStart) -> Result<(), FormatError> {
        let (mut id, mut name) = (None, None);
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(ill_formed)?;
            let value = quick_xml::escape::unescape(&attribute.value)
                .map_err(ill_formed)?
                .trim()
                .to_owned();
            match attribute.key.as_ref().to_lowercase().as_str() {
                "id" => id = Some(value),
                "name" => name = Some(value).filter(|name| !name.is_empty()),
                _ => {}
            }
        }
        let id = id.ok_or_else(|| FormatError::new("a state has no id"))?;
        let state = self.sketch.new_state(&name.unwrap_or_else(|| format!("q{id}")))?;
        let repeated = FormatError::new(format!("a second state has the id {}", excerpt(&id)));
        self.ids.insert(id, state).map_or(Ok(()), |_| Err(repeated))
    }

    fn transition(&mut self, arrow: &Arrow) -> Result<(), FormatError> {
        let missing = |name: &str| FormatError::new(format!("a transition has no <{name}>"));
        let end = |id: &Option<String>, name: &str| {
            let id = id.as_deref().ok_or_else(|| missing(name))?.trim();
            self.ids.get(id).copied().ok_or_else(|| {
                FormatError::new(format!("unknown state: no state has the id {}", excerpt(id)))
            })
        };
        let (from, to) = (end(&arrow.from, "from")?, end(&arrow.to, "to")?);
        for label in label::alternatives(
            arrow.read.as_deref().ok_or_else(|| missing("read"))?,
            self.reader.labels,
        )? {
            match label {
                Label::Empty { typed } => {
                    self.typed_epsilon |= typed;
                    self.sketch.add_silent(from, None, to)?;
                }
                Label::Range(low, high) => {
                    (low..=high).try_for_each(|symbol| self.add(from, symbol, to))?
                }
                Label::String(symbols) => self.add_path(from, symbols, to)?,
            }
        }
        Ok(())
    }

    fn add_path(&mut self, mut from: State, symbols: &str, to: State) -> Result<(), FormatError> {
        for (start, symbol) in symbols.char_indices() {
            let next = if start + symbol.len_utf8() == symbols.len() {
                to
            } else {
                self.sketch.added += 1;
                self.sketch.new_state(&format!("via{}", self.sketch.added))?
            };
            self.add(from, symbol, next)?;
            from = next;
        }
        Ok(())
    }

    fn add(&mut self, from: State, symbol: char, to: State) -> Result<(), FormatError> {
        let letter = self.sketch.letter(symbol.encode_utf8(&mut [0; 4]))?;
        self.sketch.add(from, letter, Direction::Right, to)
    }

    fn finish(mut self) -> Result<Reading, FormatError> {
        if !self.typed {
            return Err(FormatError::new(
                "there is no <type>; a finite automaton has <type>fa</type>",
            ));
        }
        if self.sketch.initial.is_empty() {
            return Err(FormatError::new("no state is marked as initial"));
        }
        if self.typed_epsilon {
            self.sketch.notes.push("read the labels λ and ε as the empty word".to_owned());
        }
        self.sketch.finish()
    }
}

fn check_type(name: &str) -> Result<(), FormatError> {
    let what = match name.to_lowercase().as_str() {
        "fa" => return Ok(()),
        "pda" => "a pushdown automaton".to_owned(),
        "turing" | "turingbb" => "a Turing machine".to_owned(),
        "mealy" => "a Mealy machine".to_owned(),
        "moore" => "a Moore machine".to_owned(),
        "grammar" => "a grammar".to_owned(),
        "re" => "a regular expression".to_owned(),
        "lsystem" => "an L-system".to_owned(),
        pumping if pumping.contains("pumping") => "a pumping lemma game".to_owned(),
        _ => format!("of the unknown type {}", excerpt(name)),
    };
    Err(FormatError::new(format!("this is {what}, not a finite automaton")))
}
