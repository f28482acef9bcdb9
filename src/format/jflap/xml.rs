//! A JFLAP file as a tree of elements, since its versions put the same parts in different orders.
//!
//! quick-xml does the parsing, and this module only stacks up its events. That way the limits on depth,
//! size and time hold while a file is read, where roxmltree can limit only the number of its nodes. The
//! entities that a file defines for itself are refused, and so never expanded.

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::format::text::Encoding;
use crate::format::{FormatError, Limit, Limits};

#[derive(Default)]
pub(super) struct Element {
    /// Names are in lower case.
    pub name: Box<str>,
    attributes: Box<[(String, String)]>,
    /// Only an element without children keeps its text.
    pub text: String,
    pub children: Vec<Element>,
    line: usize,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    /// The one child with this name, if there is any.
    pub fn child(&self, name: &str) -> Result<Option<&Element>, FormatError> {
        let mut named = self.children.iter().filter(|child| &*child.name == name);
        let first = named.next();
        named.next().map_or(Ok(first), |second| {
            Err(second.error(format!("a {} has a second <{name}>", self.name)))
        })
    }

    pub fn required(&self, name: &str) -> Result<&Element, FormatError> {
        self.child(name)?.ok_or_else(|| self.error(format!("a {} has no <{name}>", self.name)))
    }

    /// All the elements below it that `is_wanted`, in the order of the file, but none inside one of those.
    pub fn find_all(&self, is_wanted: impl Fn(&Element) -> bool) -> Vec<&Element> {
        let (mut found, mut waiting) = (Vec::new(), Vec::from_iter(self.children.iter().rev()));
        while let Some(element) = waiting.pop() {
            match is_wanted(element) {
                true => found.push(element),
                false => waiting.extend(element.children.iter().rev()),
            }
        }
        found
    }

    pub fn named(&self, names: &[&str]) -> Vec<&Element> {
        self.find_all(|element| names.contains(&&*element.name))
    }

    pub fn error(&self, cause: impl ToString) -> FormatError {
        self.place(FormatError::new(cause))
    }

    pub fn place(&self, error: FormatError) -> FormatError {
        error.at_line(self.line)
    }
}

/// The encoding that `bytes` name in their XML declaration, if they start with one.
pub(crate) fn declared_encoding(bytes: &[u8]) -> Option<Encoding> {
    let mut xml = quick_xml::Reader::from_reader(bytes.trim_ascii_start());
    let Ok(Event::Decl(declaration)) = xml.read_event() else {
        return None;
    };
    // This declaration was read one byte to a character, so the file cannot be in UTF-16. If it
    // claims to be, `output_encoding` gives UTF-8 instead.
    Some(Encoding(declaration.encoder()?.output_encoding()))
}

/// An element that holds the whole file.
pub(super) fn parse(text: &str, limits: &Limits) -> Result<Element, FormatError> {
    let skipped = text.len() - text.trim_start().len();
    let mut xml = quick_xml::Reader::from_str(&text[skipped..]);
    xml.config_mut().expand_empty_elements = true;
    let (mut open, mut current) = (Vec::new(), Element::default());
    let (mut line, mut counted_to, mut parts) = (1, 0, 0);
    loop {
        let offset = (skipped + xml.buffer_position() as usize).min(text.len());
        line += text.as_bytes()[counted_to..offset].iter().filter(|&&byte| byte == b'\n').count();
        counted_to = offset;
        let place = |error: FormatError| error.at_line(line);
        match xml.read_event().map_err(|error| place(ill_formed(error)))? {
            Event::Start(tag) => {
                open.push(std::mem::replace(&mut current, element(&tag, line).map_err(place)?));
                // An attribute takes about half the memory of an element.
                parts += 1 + current.attributes.len() / 2;
                limits
                    .check(Limit::Nesting, open.len())
                    .and(limits.check(Limit::Memory, parts))
                    .map_err(place)?;
            }
            Event::End(_) => {
                let parent = open.pop().ok_or_else(|| place(ill_formed("a tag closes nothing")))?;
                let mut closed = std::mem::replace(&mut current, parent);
                if !closed.children.is_empty() {
                    closed.text = String::new();
                    closed.children.shrink_to_fit();
                }
                current.children.push(closed);
            }
            Event::Text(text) => current.text.push_str(&text),
            Event::CData(text) => current.text.push_str(&text),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                current
                    .text
                    .push_str(&unescape(&reference).map_err(|error| place(ill_formed(error)))?);
            }
            Event::Eof if open.is_empty() => return Ok(current),
            Event::Eof => {
                return Err(place(ill_formed(format!("the file ends inside <{}>", current.name))));
            }
            _ => {}
        }
    }
}

fn element(tag: &BytesStart, line: usize) -> Result<Element, FormatError> {
    let attributes = tag.attributes().map(|attribute| {
        let attribute = attribute.map_err(ill_formed)?;
        let value = unescape(&attribute.value).map_err(ill_formed)?.trim().to_owned();
        Ok((attribute.key.as_ref().to_lowercase(), value))
    });
    let name = tag.local_name().as_ref().to_lowercase().into();
    Ok(Element {
        name,
        attributes: attributes.collect::<Result<_, FormatError>>()?,
        line,
        ..Element::default()
    })
}

fn ill_formed(cause: impl std::fmt::Display) -> FormatError {
    FormatError::new(format!("the XML is not well formed: {cause}"))
}
