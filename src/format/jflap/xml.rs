//! Parsing a JFLAP file into a tree of XML elements.
//!
//! A tree is needed because JFLAP's versions put the same parts in different orders and at
//! different depths. The crate quick-xml does the parsing, and this module only stacks its events
//! up. That way the limits on depth, memory and time hold while the file is read. A crate that
//! builds the tree itself would not allow that: roxmltree can limit only the number of its nodes.
//!
//! The entities that a file defines for itself are refused, and so are never expanded.

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::format::text::Encoding;
use crate::format::{FormatError, Limit, Limits};

/// How many attributes take about the memory of one element, which counts as one entry of
/// [`Limits::memory`]. An *entry* is that limit's unit, of about 160 bytes.
const ATTRIBUTES_PER_ELEMENT: usize = 2;

/// An XML element, with all that is inside it.
#[derive(Default)]
pub(super) struct Element {
    /// The name of its tag, in lower case and without a namespace.
    pub name: Box<str>,
    /// The name in lower case and the trimmed value of each attribute.
    attributes: Box<[(String, String)]>,
    /// The text inside it, which is not trimmed. It is empty if the element has children.
    pub text: String,
    pub children: Vec<Element>,
    /// The number of the line on which it starts.
    line: usize,
}

impl Element {
    /// The value of the attribute called `name`, if the element has one.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|(key, _)| key == name)?;
        Some(value)
    }

    /// The child called `name`, if there is one. It is an error if there are two.
    pub fn child(&self, name: &str) -> Result<Option<&Element>, FormatError> {
        let mut named = self.children.iter().filter(|child| &*child.name == name);
        let first = named.next();
        match named.next() {
            Some(second) => Err(second.error(format!("a {} has a second <{name}>", self.name))),
            None => Ok(first),
        }
    }

    /// The child called `name`. It is an error unless there is exactly one.
    pub fn required_child(&self, name: &str) -> Result<&Element, FormatError> {
        self.child(name)?.ok_or_else(|| self.error(format!("a {} has no <{name}>", self.name)))
    }

    /// The elements at any depth below this one that `is_wanted`, in the order of the file. The
    /// search does not go on inside an element that it has found.
    pub fn descendants(&self, is_wanted: impl Fn(&Element) -> bool) -> Vec<&Element> {
        let mut found = Vec::new();
        // Children are pushed in reverse, so that the first child is popped first.
        let mut stack = Vec::from_iter(self.children.iter().rev());
        while let Some(element) = stack.pop() {
            if is_wanted(element) {
                found.push(element);
            } else {
                stack.extend(element.children.iter().rev());
            }
        }
        found
    }

    /// The [`descendants`](Element::descendants) that have one of these `names`.
    pub fn descendants_named(&self, names: &[&str]) -> Vec<&Element> {
        self.descendants(|element| names.contains(&&*element.name))
    }

    /// The elements called `item_name` inside each element whose attribute `type` is `part_type`.
    /// JFLAP 8 marks the parts of an automaton so, as in `<structure type="state_set">`.
    pub fn items_of_part(&self, part_type: &str, item_name: &str) -> Vec<&Element> {
        let parts = self.descendants(|element| element.attribute("type") == Some(part_type));
        parts.into_iter().flat_map(|part| part.descendants_named(&[item_name])).collect()
    }

    /// A new error, which points the user to the line of this element.
    pub fn error(&self, cause: impl ToString) -> FormatError {
        self.locate(FormatError::new(cause))
    }

    /// Makes `error` point to the line of this element, unless it points to a place already.
    pub fn locate(&self, error: FormatError) -> FormatError {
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

/// Parses `text`, and returns a nameless element whose children are the file's top-level elements.
pub(super) fn parse(text: &str, limits: &Limits) -> Result<Element, FormatError> {
    let leading_whitespace = text.len() - text.trim_start().len();
    let mut xml = quick_xml::Reader::from_str(&text[leading_whitespace..]);
    // With this, `<initial/>` gives a start event and an end event, as any other element does.
    xml.config_mut().expand_empty_elements = true;

    let mut tree =
        XmlTreeBuilder { limits, current: Element::default(), ancestors: Vec::new(), memory: 0 };
    // `line` is the number of the line that holds byte `counted_to` of the text.
    let mut line = 1;
    let mut counted_to = 0;
    loop {
        let offset = (leading_whitespace + xml.buffer_position() as usize).min(text.len());
        line += text.as_bytes()[counted_to..offset].iter().filter(|&&byte| byte == b'\n').count();
        counted_to = offset;

        match xml.read_event().map_err(|error| ill_formed(error).at_line(line))? {
            Event::Eof => return tree.finish().map_err(|error| error.at_line(line)),
            event => tree.add(event, line).map_err(|error| error.at_line(line))?,
        }
    }
}

/// The part of the tree that has been read so far.
struct XmlTreeBuilder<'a> {
    limits: &'a Limits,
    /// The innermost element whose end has not come yet.
    current: Element,
    /// The elements around `current`, with its parent last. Each lacks the child that is still
    /// open.
    ancestors: Vec<Element>,
    /// An estimate of the tree's memory, in entries of [`Limits::memory`].
    memory: usize,
}

impl XmlTreeBuilder<'_> {
    /// Takes in one `event`, which starts on `line`. Comments and declarations are skipped.
    fn add(&mut self, event: Event, line: usize) -> Result<(), FormatError> {
        match event {
            Event::Start(tag) => self.open(empty_element(&tag, line)?)?,
            Event::End(_) => self.close()?,
            Event::Text(text) => self.current.text.push_str(&text),
            Event::CData(text) => self.current.text.push_str(&text),
            // `unescape` knows only numeric references, such as `&#65;`, and XML's own entities,
            // such as `&amp;`.
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                self.current.text.push_str(&unescape(&reference).map_err(ill_formed)?);
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, element: Element) -> Result<(), FormatError> {
        self.memory += 1 + element.attributes.len() / ATTRIBUTES_PER_ELEMENT;
        let parent = std::mem::replace(&mut self.current, element);
        self.ancestors.push(parent);
        let nesting = self.limits.check(Limit::Nesting, self.ancestors.len());
        let memory = self.limits.check(Limit::Memory, self.memory);
        nesting.and(memory)
    }

    fn close(&mut self) -> Result<(), FormatError> {
        let parent = self.ancestors.pop().ok_or_else(|| ill_formed("a tag closes nothing"))?;
        let mut closed = std::mem::replace(&mut self.current, parent);
        // JFLAP has only indentation between elements, so that text is not worth its memory.
        if !closed.children.is_empty() {
            closed.text = String::new();
            closed.children.shrink_to_fit();
        }
        self.current.children.push(closed);
        Ok(())
    }

    /// The whole tree, once the text has ended.
    fn finish(self) -> Result<Element, FormatError> {
        if !self.ancestors.is_empty() {
            return Err(ill_formed(format!("the file ends inside <{}>", self.current.name)));
        }
        Ok(self.current)
    }
}

/// The element that `tag` starts on `line`, with its attributes and with no content yet.
fn empty_element(tag: &BytesStart, line: usize) -> Result<Element, FormatError> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(ill_formed)?;
        let value = unescape(&attribute.value).map_err(ill_formed)?.trim().to_owned();
        attributes.push((attribute.key.as_ref().to_lowercase(), value));
    }
    let name = tag.local_name().as_ref().to_lowercase().into();
    Ok(Element { name, attributes: attributes.into(), line, ..Element::default() })
}

fn ill_formed(cause: impl std::fmt::Display) -> FormatError {
    FormatError::new(format!("the XML is not well formed: {cause}"))
}
