//! The Mata format and its forerunner VTF: NFAs whose symbols are listed, or are formulas over bits.

mod bits;
mod classes;
mod formula;
mod state_set;
mod tokens;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::draft_builder::DraftBuilder;
use super::text::excerpt;
use super::{FormatError, ParsedFile, Reader};
use crate::model::{Direction, Document, State};
use bits::BitsReader;
use formula::FormulaToken;
use state_set::{StateSet, StateSetAlgebra};
use tokens::{Token, for_each_line};

/// Mata's own library writes ε as its largest symbol.
const LARGEST_SYMBOL: &str = "4294967295";

pub(super) fn read(text: &str, reader: &Reader) -> Result<ParsedFile, FormatError> {
    let limits = &reader.limits;
    let mut file = MataReader {
        builder: DraftBuilder::new(limits),
        section: None,
        epsilons: FxHashSet::from_iter([LARGEST_SYMBOL.to_owned()]),
        letters_listed: false,
        states_listed: false,
        names_like_constants: FxHashSet::default(),
        variables: IndexSet::new(),
        bits: None,
        uses_a_ranked_symbol: false,
        beside_a_target: FxHashSet::default(),
        may_be_nodes: FxHashSet::default(),
        ends: [None, None],
    };
    // Keys may follow the transitions that they bear on.
    for_each_line(text, limits, |tokens| file.declaration(tokens))?;
    if let Some(node) = file.variables.iter().find(|&name| file.may_be_nodes.contains(name)) {
        return Err(shared_node(node));
    }
    file.settle_the_symbols()?;
    if file.section == Some(Section::Bits) {
        file.bits = Some(BitsReader::new(std::mem::take(&mut file.variables), limits)?);
    }
    for_each_line(text, limits, |tokens| file.line(tokens))?;
    if let Some(state) =
        file.builder.states.iter().find(|&name| file.beside_a_target.contains(name))
    {
        return Err(FormatError::new(format!(
            "a formula has the state {} beside its target, and only an alternating automaton can move to two states at once",
            excerpt(state)
        )));
    }

    let MataReader { mut builder, bits, ends: [initial, finals], .. } = file;
    let mut members = |set: Option<StateSet>, key: &str| {
        builder.notes.extend(
            set.is_none().then(|| format!("there is no {key} line, so no word is accepted")),
        );
        set.unwrap_or_default().members(builder.states.len())
    };
    (builder.initial, builder.finals) = (members(initial, "%Initial"), members(finals, "%Final"));
    let classes = bits.map(|bits| bits.finish(&mut builder)).transpose()?;
    let mut reading = builder.finish(reader.kept_forms)?;
    if let (Some(classes), Document::Automaton(automaton)) = (classes, &mut reading.document) {
        *automaton = automaton.clone().with_aliases(move |set| classes.letter(set));
    }
    Ok(reading)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Explicit,
    Bits,
}

struct MataReader<'a> {
    builder: DraftBuilder<'a>,
    section: Option<Section>,
    epsilons: FxHashSet<String>,
    letters_listed: bool,
    states_listed: bool,
    /// A bare `true` is a constant, unless it starts a transition and so is a state.
    names_like_constants: FxHashSet<String>,
    variables: IndexSet<String>,
    /// The variables of transitions that are written `formula & target`, where a second state would pass for one.
    beside_a_target: FxHashSet<String>,
    /// The names that start both with `n` and a line, as that of a shared node does where it is defined.
    may_be_nodes: FxHashSet<String>,
    /// Whether a transition has a symbol such as `a:1`, so that the `:1` is part of its name.
    uses_a_ranked_symbol: bool,
    bits: Option<BitsReader<'a>>,
    /// The initial and the final states.
    ends: [Option<StateSet>; 2],
}

impl MataReader<'_> {
    fn declaration(&mut self, tokens: &[Token]) -> Result<(), FormatError> {
        let (key, values) = (tokens[0].as_syntax().to_lowercase(), &tokens[1..]);
        match key.as_str() {
            _ if key.starts_with('@') && self.section.is_some() => {
                return Err(FormatError::new(
                    "a second section starts here; keep one automaton to a file",
                ));
            }
            "@nfa" | "@nfa-explicit" => self.section = Some(Section::Explicit),
            "@nfa-bits" => self.section = Some(Section::Bits),
            _ if key.starts_with('@') => {
                let section = excerpt(&tokens[0].text);
                return Err(FormatError::new(format!(
                    "the section {section} is not read: only @NFA-explicit, @NFA and @NFA-bits are"
                )));
            }
            _ if self.section.is_none() => {
                return Err(FormatError::new(
                    "expected the section @NFA-explicit, @NFA or @NFA-bits first",
                ));
            }
            _ if !key.starts_with('%') => self.survey(tokens),
            "%alphabet" | "%alphabet-enum" if self.section == Some(Section::Explicit) => {
                self.letters_listed |= !values.is_empty();
                values
                    .iter()
                    .flat_map(alternatives)
                    .try_for_each(|name| self.builder.find_or_add_letter(name).map(drop))?;
            }
            "%states" | "%states-enum" => {
                self.states_listed |= !values.is_empty();
                values
                    .iter()
                    .try_for_each(|value| self.builder.find_or_add_state(&value.text).map(drop))?;
            }
            "%epsilon" => self.declare_epsilon(values)?,
            "%initial" | "%final" | "%name" | "%alphabet" => {}
            _ if key.starts_with("%states-") || key.starts_with("%alphabet-") => {}
            _ => self.unknown_key(&tokens[0].text)?,
        }
        Ok(())
    }

    /// Its value is a formula, of which only a choice among names is read.
    fn declare_epsilon(&mut self, formula: &[Token]) -> Result<(), FormatError> {
        for piece in formula::pieces(formula, |_| false) {
            match piece {
                FormulaToken::Name(name) => _ = self.epsilons.insert(name.to_owned()),
                FormulaToken::Operator('|' | '(' | ')') | FormulaToken::Constant(false) => {}
                _ => {
                    return Err(FormatError::new(
                        "%Epsilon is read only where it lists names, and this formula does more",
                    ));
                }
            }
        }
        Ok(())
    }

    /// Takes the ranks off the listed letters, and the names of ε out of them and of the variables.
    fn settle_the_symbols(&mut self) -> Result<(), FormatError> {
        let listed = std::mem::take(&mut self.builder.alphabet);
        let has_ranks = !self.uses_a_ranked_symbol
            && listed.iter().all(|name| without_its_rank(name).is_some());
        for name in &listed {
            let name = without_its_rank(name).filter(|_| has_ranks).unwrap_or(name);
            if !self.epsilons.contains(name) {
                self.builder.find_or_add_letter(name)?;
            }
        }
        self.variables.retain(|name| !self.epsilons.contains(name));
        Ok(())
    }

    /// Other tools add keys of their own. But one that is nearly a known key is a slip, and would change the language.
    fn unknown_key(&mut self, key: &str) -> Result<(), FormatError> {
        let is_near = |known: &&str| {
            let (given, known) = (key.to_lowercase(), known.to_lowercase());
            given.starts_with(&known)
                || (given.len() < 20 && strsim::osa_distance(&given, &known) <= 2)
        };
        if let Some(known) =
            ["%Initial", "%Final", "%Epsilon", "%Alphabet"].into_iter().find(is_near)
        {
            return Err(FormatError::new(format!(
                "unknown key {}; did you mean {known}?",
                excerpt(key)
            )));
        }
        if self.builder.notes.len() < 5 {
            self.builder.notes.push(format!("passed over the key {}", excerpt(key)));
        }
        Ok(())
    }

    /// Notes what must be known of a transition before any is read.
    fn survey(&mut self, tokens: &[Token]) {
        let is_explicit = self.section == Some(Section::Explicit);
        let ends = [
            tokens.first(),
            tokens
                .last()
                .filter(|_| is_explicit && tokens.len() == 3 && tokens[1].as_syntax() != "false"),
        ];
        let like_constants = |name: &&str| {
            ["true", "false"].iter().any(|constant| constant.eq_ignore_ascii_case(name))
        };
        self.names_like_constants.extend(
            ends.into_iter()
                .flatten()
                .map(Token::as_syntax)
                .filter(like_constants)
                .map(str::to_owned),
        );
        if is_explicit {
            let symbols = tokens.get(1..tokens.len() - 1).unwrap_or_default();
            self.uses_a_ranked_symbol |=
                listed(symbols).any(|name| without_its_rank(name).is_some());
            return;
        }
        let pieces = formula::pieces(tokens, |_| false);
        if let Some(FormulaToken::Name(first)) = pieces.first()
            && first.starts_with('n')
        {
            self.may_be_nodes.insert((*first).to_owned());
        }
        let Some((_, formula, _)) = bits_transition(&pieces) else { return };
        let is_beside_a_target =
            pieces.get(1 + formula.len()) == Some(&FormulaToken::Operator('&'));
        for piece in formula {
            let FormulaToken::Name(name) = *piece else { continue };
            if !self.variables.contains(name) {
                self.variables.insert(name.to_owned());
            }
            if is_beside_a_target && !self.beside_a_target.contains(name) {
                self.beside_a_target.insert(name.to_owned());
            }
        }
    }

    fn line(&mut self, tokens: &[Token]) -> Result<(), FormatError> {
        let pieces =
            |tokens| formula::pieces(tokens, |name| self.names_like_constants.contains(name));
        match tokens[0].as_syntax().to_lowercase().as_str() {
            key @ ("%initial" | "%final") => {
                let (pieces, end) = (pieces(&tokens[1..]), usize::from(key == "%final"));
                let mut set = self.ends[end].take().unwrap_or_default();
                if !pieces.is_empty() {
                    set = set.union(formula::evaluate(
                        &pieces,
                        &mut StateSetAlgebra(|name: &str| self.state(name)),
                    )?);
                }
                self.ends[end] = Some(set);
                Ok(())
            }
            key if key.starts_with(['@', '%']) => Ok(()),
            _ if self.bits.is_none() => self.explicit_transition(tokens),
            _ => {
                let pieces = pieces(tokens);
                let malformed = || FormatError::new("expected `from formula to`");
                let (from, formula, to) = bits_transition(&pieces).ok_or_else(malformed)?;
                let (from, to) = (self.state(from)?, to.map(|to| self.state(to)).transpose()?);
                let mut inside = formula
                    .iter()
                    .filter(|piece| !matches!(piece, FormulaToken::Operator('(' | ')')));
                match (inside.next(), inside.next(), to) {
                    (Some(FormulaToken::Name(name)), None, Some(to))
                        if self.epsilons.contains(*name) =>
                    {
                        self.builder.add_epsilon_move(from, to)
                    }
                    _ => self.bits.as_mut().map_or(Ok(()), |bits| bits.add(from, formula, to)),
                }
            }
        }
    }

    fn explicit_transition(&mut self, tokens: &[Token]) -> Result<(), FormatError> {
        let is_a_list = |symbols: &[Token]| {
            symbols.windows(2).all(|pair| {
                pair[0].as_syntax().ends_with('|') || pair[1].as_syntax().starts_with('|')
            })
        };
        let (from, symbols, to) = match tokens {
            [node, _, .., bar, _]
                if node.as_syntax().starts_with('n') && bar.as_syntax() == "|" =>
            {
                return Err(shared_node(&node.text));
            }
            // Mata reads a transition as a formula, in which `&` may join the symbol to the target.
            [from, symbols @ .., and, to]
                if and.as_syntax() == "&" && !symbols.is_empty() && is_a_list(symbols) =>
            {
                (from, symbols, to)
            }
            [from, symbols @ .., to] if !symbols.is_empty() && is_a_list(symbols) => {
                (from, symbols, to)
            }
            _ => {
                return Err(FormatError::new(format!(
                    "expected `from symbol to`, and found {} fields",
                    tokens.len()
                )));
            }
        };
        let from = self.state(&from.text)?;
        if symbols[0].as_syntax() == "\\false" {
            return Ok(());
        }
        let to = self.state(&to.text)?;
        for symbol in listed(symbols) {
            if (symbol == "()" && !symbols[0].is_quoted) || self.epsilons.contains(symbol) {
                self.builder.add_epsilon_move(from, to)?;
            } else if self.letters_listed && !self.builder.alphabet.contains(symbol) {
                return Err(FormatError::new(format!(
                    "unknown symbol {}: it is not in %Alphabet",
                    excerpt(symbol)
                )));
            } else {
                let letter = self.builder.find_or_add_letter(symbol)?;
                self.builder.add_move(from, letter, Direction::Right, to)?;
            }
        }
        Ok(())
    }

    fn state(&mut self, name: &str) -> Result<State, FormatError> {
        if self.states_listed && !self.builder.states.contains(name) {
            return Err(FormatError::new(format!(
                "unknown state {}: it is not in %States",
                excerpt(name)
            )));
        }
        self.builder.find_or_add_state(name)
    }
}

fn shared_node(name: &str) -> FormatError {
    FormatError::new(format!(
        "{} is a shared node, and those are not read; write its formula out where it is used",
        excerpt(name)
    ))
}

/// `a` for `a:1`. The VTF format gives ranks, since it is for tree automata too.
fn without_its_rank(symbol: &str) -> Option<&str> {
    symbol
        .rsplit_once(':')
        .filter(|(name, rank)| !name.is_empty() && rank.parse::<u8>().is_ok())
        .map(|(name, _)| name)
}

/// The symbols of a token such as `a|b` or `(a|b)`. A quoted token is one symbol, and so is a lone `|`.
fn alternatives(token: &Token) -> Vec<&str> {
    let whole = token.text.as_str();
    let inside = whole
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
        .filter(|rest| rest.contains('|'));
    let parts: Vec<_> =
        inside.unwrap_or(whole).split('|').filter(|part| !part.is_empty()).collect();
    if token.is_quoted || parts.is_empty() { vec![whole] } else { parts }
}

/// The names in a list that may have spaces around its bars.
fn listed(tokens: &[Token]) -> impl Iterator<Item = &str> {
    tokens
        .iter()
        .filter(|token| tokens.len() == 1 || token.as_syntax() != "|")
        .flat_map(alternatives)
}

/// The source, the formula, and the target unless that is a constant.
fn bits_transition<'a, 'b>(
    pieces: &'b [FormulaToken<'a>],
) -> Option<(&'a str, &'b [FormulaToken<'a>], Option<&'a str>)> {
    use FormulaToken::{Constant, Name, Operator};
    let (from, formula, to) = match pieces {
        [Name(from), formula @ .., Operator('('), Name(to), Operator(')')]
        | [Name(from), formula @ .., Name(to)] => (*from, formula, Some(*to)),
        [Name(from), formula @ .., Constant(_)] => (*from, formula, None),
        _ => return None,
    };
    Some((from, formula.strip_suffix(&[Operator('&')]).unwrap_or(formula), to))
}
