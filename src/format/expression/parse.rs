//! Turning the syntax tree that regex-syntax gives for a text into an [`Expression`].
//!
//! The text is read as Python, JavaScript and Rust read it when they match a whole word. What they
//! do not read alike is refused by name, and so is what is not regular. hennie adds two signs to
//! their syntax: `ε` is the empty word, and `∅` is the empty set.
//!
//! An [`Expression`] has only letters, lists and the operators `*`, `+` and `?`. So a class becomes
//! a union of letters, and a count such as `{2,3}` becomes copies of its part. A short text can
//! thus stand for a huge tree, and the nodes are counted against the limits as they are made.

use regex_syntax::ast::{
    Ast, Group, GroupKind, Literal, LiteralKind, Repetition, RepetitionKind, RepetitionRange,
};

use super::class::ClassReader;
use super::pattern::{Pattern, PatternCharacter};
use crate::format::limits::check_time;
use crate::format::{FormatError, Limit, Limits};
use crate::model::Expression;

/// The signs that are letters in a text whose alphabet lists them. They had no other meaning in
/// hennie's first releases, and the files of those must keep their languages.
pub(super) const SIGNS_THAT_MAY_BE_LETTERS: [&str; 6] = [".", "[", "{", "\\", "^", "$"];

/// How one format spells its regular expressions.
pub(in crate::format) struct RegexSyntax<'a> {
    /// The names of the letters, or `None` if the expression comes without them.
    pub alphabet: Option<&'a [String]>,
    /// Whether an alternative may be empty, as in `a|` or `()`. It is then the empty word.
    pub allows_empty_alternatives: bool,
}

/// Parses `text` in the syntax of JSON files and of the library.
///
/// `.` and classes range over `alphabet`. A letter that the text names may be outside it.
pub(in crate::format) fn from_text(
    text: &str,
    alphabet: Option<&[String]>,
    limits: &Limits,
) -> Result<Expression, FormatError> {
    let listed_signs: String = (alphabet.unwrap_or_default().iter())
        .map(String::as_str)
        .filter(|name| SIGNS_THAT_MAY_BE_LETTERS.contains(name))
        .collect();

    // The previous character of the text, unless that was escaped or is a listed letter. It is kept
    // to recognize `\` and `[`, which change what the next character means.
    let mut last_sign = None;
    let translate = |character| {
        let previous = last_sign.take();
        let is_escaped = previous == Some('\\');
        let negates_a_class = previous == Some('[') && character == '^';
        if is_escaped || negates_a_class {
            PatternCharacter::Sign(character)
        } else if listed_signs.contains(character) {
            PatternCharacter::Letter(character)
        } else {
            last_sign = Some(character);
            PatternCharacter::Sign(character)
        }
    };
    RegexSyntax { alphabet, allows_empty_alternatives: true }.parse(text, translate, limits)
}

/// Refuses an expression whose tree would have too many `nodes`. Call it before they are made.
pub(in crate::format) fn check_node_count(
    nodes: usize,
    limits: &Limits,
) -> Result<(), FormatError> {
    limits.check(Limit::Memory, nodes.saturating_mul(MEMORY_OF_A_NODE))
}

/// What one node counts for against `Limits::memory`, whose unit is about 160 bytes. Proving a
/// claim about the expression takes a few copies of its tree, and a few NFAs that have a state and
/// moves for the node.
const MEMORY_OF_A_NODE: usize = 5;

/// The default limits, raised so that an expression may have this many `nodes` more.
///
/// These limits are for reading an expression again. It may first have been read under higher
/// limits, so its own size must be allowed. A count such as `a{4000000000}` must still be refused.
pub(in crate::format) fn limits_with_room_for(nodes: usize) -> Limits {
    // A higher `table_size` also raises the limit on memory, which nodes count against.
    Limits { table_size: Limits::DEFAULT.table_size + MEMORY_OF_A_NODE * nodes, ..Limits::DEFAULT }
}

impl RegexSyntax<'_> {
    /// Parses all of `text` as one expression. `translate` says what each of its characters means.
    pub fn parse(
        &self,
        text: &str,
        translate: impl FnMut(char) -> PatternCharacter,
        limits: &Limits,
    ) -> Result<Expression, FormatError> {
        let node_count = text.chars().count();
        check_node_count(node_count, limits)?;
        let pattern = &Pattern::new(text, translate);
        let mut converter = SyntaxTreeConverter {
            pattern,
            classes: ClassReader { pattern, alphabet: self.alphabet },
            allows_empty_alternatives: self.allows_empty_alternatives,
            limits,
            node_count,
        };
        let depth = 0;
        converter.convert(&pattern.syntax_tree()?, depth)
    }
}

/// Converts the syntax tree of one pattern.
struct SyntaxTreeConverter<'a> {
    pattern: &'a Pattern<'a>,
    classes: ClassReader<'a>,
    allows_empty_alternatives: bool,
    limits: &'a Limits,
    /// One node for each character of the text, and those that classes and counts have added.
    node_count: usize,
}

impl SyntaxTreeConverter<'_> {
    /// The expression for `ast`, which lies within `depth` brackets.
    fn convert(&mut self, ast: &Ast, depth: usize) -> Result<Expression, FormatError> {
        // Only brackets make this function recurse by more than a few levels, so this limit keeps
        // it from overflowing the stack.
        self.limits.check(Limit::Nesting, depth)?;
        match ast {
            Ast::Empty(_) if self.allows_empty_alternatives => Ok(Expression::EMPTY_WORD),
            Ast::Empty(span) => Err(self.pattern.malformed(span, "an alternative is empty")),
            Ast::Literal(literal) => self.letter_or_constant(literal),
            Ast::Dot(span) => self.any_of(self.classes.letters_of_dot(span)?),
            Ast::ClassPerl(class) => self.any_of(self.classes.letters_of_shorthand(class)?),
            Ast::ClassBracketed(class) => self.any_of(self.classes.letters_of_brackets(class)?),
            Ast::Repetition(repetition) => self.repetition(repetition, depth),
            Ast::Group(group) => self.group(group, depth),
            Ast::Concat(list) => Ok(Expression::then(self.convert_each(&list.asts, depth)?)),
            Ast::Alternation(list) => Ok(Expression::or(self.convert_each(&list.asts, depth)?)),
            Ast::Assertion(assertion) => {
                let why = "an expression is matched with whole words, and takes no anchors";
                Err(self.pattern.refusal(&assertion.span, "an anchor", why))
            }
            Ast::Flags(flags) => Err(self.pattern.not_portable(&flags.span, "flags")),
            Ast::ClassUnicode(class) => {
                Err(self.pattern.not_portable(&class.span, "a Unicode class"))
            }
        }
    }

    fn convert_each(&mut self, asts: &[Ast], depth: usize) -> Result<Vec<Expression>, FormatError> {
        asts.iter().map(|ast| self.convert(ast, depth)).collect()
    }

    /// A letter, or else ε or ∅ if `literal` is one of their signs and is not escaped.
    fn letter_or_constant(&self, literal: &Literal) -> Result<Expression, FormatError> {
        if literal.kind == LiteralKind::Verbatim
            && let Some(constant) = Expression::of_constant(literal.c)
        {
            return Ok(constant);
        }
        Ok(Expression::Letter(self.classes.character(literal)?.into()))
    }

    /// The union of `letters`.
    fn any_of(&mut self, letters: Vec<String>) -> Result<Expression, FormatError> {
        self.add_nodes(letters.len())?;
        Ok(Expression::or(letters.into_iter().map(Expression::Letter).collect()))
    }

    fn group(&mut self, group: &Group, depth: usize) -> Result<Expression, FormatError> {
        match &group.kind {
            GroupKind::CaptureName { .. } => {
                Err(self.pattern.not_portable(&group.span, "a named group"))
            }
            GroupKind::NonCapturing(flags) if !flags.items.is_empty() => {
                Err(self.pattern.not_portable(&group.span, "flags"))
            }
            _ => self.convert(&group.ast, depth + 1),
        }
    }

    /// A part with the operators that follow it. A lazy repetition, such as `a+?`, prefers shorter
    /// matches, but has the same words as `a+`.
    fn repetition(&mut self, outer: &Repetition, depth: usize) -> Result<Expression, FormatError> {
        // A run of operators, as in `a**` or `a+*`, has the words of a single one. Only Rust reads
        // it, but the other two languages give it no other meaning, and hennie has always read it.
        let mut kind = &outer.op.kind;
        let mut innermost = outer;
        while let Ast::Repetition(inner) = &*innermost.ast {
            self.check_stacking(inner, innermost)?;
            if inner.op.kind != *kind {
                kind = &RepetitionKind::ZeroOrMore;
            }
            innermost = inner;
        }

        let part = self.convert(&innermost.ast, depth)?;
        match kind {
            RepetitionKind::ZeroOrMore => Ok(Expression::Star(Box::new(part))),
            RepetitionKind::OneOrMore => Ok(Expression::Plus(Box::new(part))),
            RepetitionKind::ZeroOrOne => Ok(Expression::Maybe(Box::new(part))),
            RepetitionKind::Range(range) => {
                // Only Rust allows the space in `{2, 3}`. To the others, that is all letters.
                if self.pattern.piece(&outer.op.span).contains(char::is_whitespace) {
                    return Err(self.pattern.not_portable(&outer.op.span, "a count with a space"));
                }
                self.counted(part, range)
            }
        }
    }

    /// Refuses the operator of `second` if it cannot come straight after that of `first`.
    fn check_stacking(&self, first: &Repetition, second: &Repetition) -> Result<(), FormatError> {
        match (&first.op.kind, &second.op.kind) {
            // In Python, `a*+` never gives a letter back, and so `a*+a` matches no word.
            (_, RepetitionKind::OneOrMore) => {
                Err(self.pattern.not_portable(&first.op.span, "a possessive repetition"))
            }
            (RepetitionKind::Range(_), _) | (_, RepetitionKind::Range(_)) => {
                Err(self.pattern.not_portable(&first.op.span, "a count beside another repetition"))
            }
            _ => Ok(()),
        }
    }

    /// Writes a count out: `e{2,4}` becomes `eee?e?`, and `e{2,}` becomes `eee*`.
    fn counted(
        &mut self,
        part: Expression,
        range: &RepetitionRange,
    ) -> Result<Expression, FormatError> {
        let (RepetitionRange::Exactly(least)
        | RepetitionRange::AtLeast(least)
        | RepetitionRange::Bounded(least, _)) = *range;
        let mut parts = self.copies(&part, least)?;
        match *range {
            RepetitionRange::Exactly(_) => {}
            RepetitionRange::AtLeast(_) => {
                parts.extend(self.copies(&Expression::Star(Box::new(part)), 1)?);
            }
            RepetitionRange::Bounded(_, most) => {
                parts.extend(self.copies(&Expression::Maybe(Box::new(part)), most - least)?);
            }
        }
        Ok(Expression::then(parts))
    }

    fn copies(&mut self, part: &Expression, count: u32) -> Result<Vec<Expression>, FormatError> {
        let count = count as usize;
        self.add_nodes(part.nodes().count().saturating_mul(count))?;
        Ok(vec![part.clone(); count])
    }

    /// Counts this many further `nodes` against the limits and the deadline.
    fn add_nodes(&mut self, nodes: usize) -> Result<(), FormatError> {
        self.node_count = self.node_count.saturating_add(nodes);
        check_node_count(self.node_count, self.limits)?;
        check_time(nodes)
    }
}
