//! The Mata format and its forerunner VTF, for automata with explicit symbols.

use rustc_hash::FxHashSet;

use super::sketch::Sketch;
use super::text::excerpt;
use super::{FormatError, Limit, Limits, Reading};
use crate::automaton::{Direction, State};

pub(super) fn read(text: &str, limits: &Limits) -> Result<Reading, FormatError> {
    let mut file = Mata {
        sketch: Sketch::new(limits),
        in_section: false,
        epsilons: FxHashSet::default(),
        letters_listed: false,
        states_listed: false,
        initial: None,
        finals: None,
    };
    // Keys may follow the transitions that they bear on.
    for_each_line(text, limits, |tokens| file.declaration(tokens))?;
    for_each_line(text, limits, |tokens| file.transition(tokens))?;
    let Mata { mut sketch, initial, finals, .. } = file;
    let missing = |key: &str| FormatError::new(format!("there is no {key} line"));
    sketch.initial = initial.ok_or_else(|| missing("%Initial"))?.members(sketch.states.len());
    sketch.finals = finals.ok_or_else(|| missing("%Final"))?.members(sketch.states.len());
    sketch.finish()
}

struct Token {
    text: String,
    quoted: bool,
}

impl Token {
    /// Its text, if that can be syntax.
    fn bare(&self) -> &str {
        if self.quoted { "" } else { &self.text }
    }
}

/// The states named, together with every state outside one of the exclusions.
#[derive(Default)]
struct StateSet {
    named: Vec<State>,
    all_but: Option<FxHashSet<State>>,
}

impl StateSet {
    fn add_all_but(&mut self, excluded: FxHashSet<State>) {
        self.all_but =
            Some(self.all_but.take().map_or(excluded.clone(), |earlier| &earlier & &excluded));
    }

    fn members(mut self, states: usize) -> Vec<State> {
        if let Some(excluded) = self.all_but {
            self.named.extend((0..states).filter(|state| !excluded.contains(state)));
        }
        self.named
    }
}

struct Mata<'a> {
    sketch: Sketch<'a>,
    in_section: bool,
    epsilons: FxHashSet<String>,
    letters_listed: bool,
    states_listed: bool,
    initial: Option<StateSet>,
    finals: Option<StateSet>,
}

impl Mata<'_> {
    fn declaration(&mut self, tokens: &[Token]) -> Result<(), FormatError> {
        let (key, values) = (tokens[0].bare().to_lowercase(), &tokens[1..]);
        match key.as_str() {
            _ if key.starts_with('@') && self.in_section => {
                return Err(FormatError::new(
                    "a second section starts here; keep one automaton to a file",
                ));
            }
            "@nfa" | "@nfa-explicit" => self.in_section = true,
            _ if key.starts_with('@') => {
                let section = excerpt(&tokens[0].text);
                return Err(FormatError::new(format!(
                    "the section {section} is not read: only @NFA-explicit and @NFA list their symbols"
                )));
            }
            _ if !self.in_section => {
                return Err(FormatError::new("expected the section @NFA-explicit or @NFA first"));
            }
            "%alphabet" | "%alphabet-enum" => {
                self.letters_listed |= !values.is_empty();
                values.iter().try_for_each(|value| self.sketch.letter(&value.text).map(drop))?;
            }
            "%states" | "%states-enum" => {
                self.states_listed |= !values.is_empty();
                values.iter().try_for_each(|value| self.sketch.state(&value.text).map(drop))?;
            }
            "%epsilon" => self.epsilons.extend(values.iter().map(|value| value.text.clone())),
            "%initial" | "%final" | "%name" | "%alphabet-auto" | "%alphabet-numbers"
            | "%alphabet-chars" | "%alphabet-utf" => {}
            _ if key.starts_with("%states-") || !key.starts_with('%') => {}
            _ => return Err(FormatError::new(format!("unknown key {}", excerpt(&tokens[0].text)))),
        }
        if key == "%epsilon" || key.starts_with("%alphabet") {
            self.sketch.alphabet.retain(|name| !self.epsilons.contains(name));
        }
        Ok(())
    }

    fn transition(&mut self, tokens: &[Token]) -> Result<(), FormatError> {
        match (tokens[0].bare().to_lowercase().as_str(), tokens) {
            ("%initial", [_, values @ ..]) => {
                self.initial = Some(self.extended(|file| &mut file.initial, values)?)
            }
            ("%final", [_, values @ ..]) => {
                self.finals = Some(self.extended(|file| &mut file.finals, values)?)
            }
            (key, _) if key.starts_with(['@', '%']) => {}
            (_, [from, symbol, to]) => {
                let (from, to) = (self.state(&from.text)?, self.state(&to.text)?);
                if symbol.bare() == "()" || self.epsilons.contains(&symbol.text) {
                    return self.sketch.add_silent(from, None, to);
                }
                if self.letters_listed && !self.sketch.alphabet.contains(&symbol.text) {
                    return Err(FormatError::new(format!(
                        "unknown symbol {}: it is not in %Alphabet",
                        excerpt(&symbol.text)
                    )));
                }
                let letter = self.sketch.letter(&symbol.text)?;
                self.sketch.add(from, letter, Direction::Right, to)?;
            }
            _ => {
                return Err(FormatError::new(format!(
                    "expected `from symbol to`, and found {} fields",
                    tokens.len()
                )));
            }
        }
        Ok(())
    }

    /// A set with the states of one more line: a list, `\true`, `\false`, or `!p & !q`.
    fn extended(
        &mut self,
        set: fn(&mut Self) -> &mut Option<StateSet>,
        values: &[Token],
    ) -> Result<StateSet, FormatError> {
        let mut set = set(self).take().unwrap_or_default();
        let (mut named, mut excluded) = (Vec::new(), FxHashSet::default());
        let (mut negated, mut and, mut or, mut everything) = (false, false, false, false);
        for value in values {
            for (piece, quoted) in operators_apart(value) {
                match (piece, quoted) {
                    ("!", false) => negated = !negated,
                    ("&", false) => and = true,
                    ("|", false) => or = true,
                    ("(" | ")", false) => return Err(unread_formula()),
                    (_, false) if piece.eq_ignore_ascii_case("\\true") => everything = true,
                    (_, false) if piece.eq_ignore_ascii_case("\\false") => {}
                    _ if std::mem::take(&mut negated) => drop(excluded.insert(self.state(piece)?)),
                    _ => named.push(self.state(piece)?),
                }
            }
        }
        let conjunction = !excluded.is_empty() && named.is_empty() && !or && !everything;
        if negated || (!conjunction && (and || !excluded.is_empty())) {
            return Err(unread_formula());
        }
        if conjunction || everything {
            set.add_all_but(excluded);
        }
        set.named.extend(named);
        Ok(set)
    }

    fn state(&mut self, name: &str) -> Result<State, FormatError> {
        if self.states_listed && !self.sketch.states.contains(name) {
            return Err(FormatError::new(format!(
                "unknown state {}: it is not in %States",
                excerpt(name)
            )));
        }
        self.sketch.state(name)
    }
}

fn unread_formula() -> FormatError {
    FormatError::new("this formula is not read: give a list of states, \\true, or the form !p & !q")
}

fn operators_apart(token: &Token) -> Vec<(&str, bool)> {
    if token.quoted {
        return vec![(&token.text, true)];
    }
    let is_operator = |c| "!&|()".contains(c);
    let pieces = token.text.split_inclusive(is_operator).flat_map(|piece| {
        let (name, operator) = piece.split_at(piece.trim_end_matches(is_operator).len());
        [name, operator]
    });
    pieces.filter(|piece| !piece.is_empty()).map(|piece| (piece, false)).collect()
}

/// Calls `handle` on the tokens of each line that has any, with continued lines joined.
fn for_each_line(
    text: &str,
    limits: &Limits,
    mut handle: impl FnMut(&[Token]) -> Result<(), FormatError>,
) -> Result<(), FormatError> {
    let (mut tokens, mut first) = (Vec::new(), 1);
    for (number, line) in (1..).zip(text.lines().chain([""])) {
        if tokens.is_empty() {
            first = number;
        }
        let continued =
            tokenize(line, &mut tokens, limits).map_err(|error| error.at_line(number))?;
        if !continued && !tokens.is_empty() {
            handle(&tokens).map_err(|error| error.at_line(first))?;
            tokens.clear();
        }
    }
    Ok(())
}

/// Adds the tokens of `line`, and tells whether it ends in `\`.
fn tokenize(line: &str, tokens: &mut Vec<Token>, limits: &Limits) -> Result<bool, FormatError> {
    let mut rest = line.trim();
    while !rest.is_empty() && !rest.starts_with('#') {
        limits.check(Limit::TableSize, tokens.len())?;
        if let Some(inside) = rest.strip_prefix('"') {
            let (text, after) =
                unquote(inside).ok_or_else(|| FormatError::new("a quote is not closed"))?;
            tokens.push(Token { text, quoted: true });
            rest = after.trim_start();
            continue;
        }
        let (text, after) = rest.split_at(
            rest.find(|c: char| c.is_whitespace() || "#\"".contains(c)).unwrap_or(rest.len()),
        );
        rest = after.trim_start();
        let joined = text.strip_suffix('\\').filter(|_| rest.is_empty() || rest.starts_with('#'));
        if joined != Some("") {
            tokens.push(Token { text: joined.unwrap_or(text).to_owned(), quoted: false });
        }
        if joined.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The text up to the closing quote, and what follows it.
fn unquote(inside: &str) -> Option<(String, &str)> {
    let (mut text, mut chars) = (String::new(), inside.chars());
    loop {
        match chars.next()? {
            '"' => return Some((text, chars.as_str())),
            '\\' if chars.as_str().starts_with(['"', '\\']) => text.extend(chars.next()),
            c => text.push(c),
        }
    }
}
