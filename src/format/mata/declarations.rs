//! The first pass over a Mata file, which finds all that must be known before a transition is read.
//!
//! It reads the line of the section, and the keys that declare letters, states and names for ε,
//! wherever in the file they are. It also looks at each transition, without adding it, to see how
//! the file uses its names. The keys `%Initial` and `%Final` are left to the second pass.
//!
//! A file has one [*section*](MataSection), which starts with a line such as `@NFA-explicit`. That is
//! either *explicit*, with transitions such as `p a q`, or *over bits*, with transitions such as
//! `p (a1 & !a2) q`. A line such as `%Initial p` gives the value of a *key*. A line may also define
//! a *shared node*, which is a name for a subformula, but a file that has one is refused.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::formula::{self, FormulaToken};
use super::symbols::{names_in_alphabet_token, symbol_names};
use super::tokens::{Token, for_each_line};
use super::transition::{BitsTransition, ExplicitTransition, may_be_a_node, shared_node_error};
use crate::format::draft_builder::DraftBuilder;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limits};
use crate::model::{Letter, State};

/// The library Mata numbers its symbols, and writes ε as the largest such number, which is this
/// one.
const LARGEST_SYMBOL: &str = "4294967295";

/// The most unknown keys that the user is told about in a note.
const MOST_NOTES_ON_KEYS: usize = 5;

/// How the transitions of a file say what they read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MataSection {
    /// They name their symbols.
    Explicit,
    /// They have formulas over Boolean variables.
    Bits,
}

/// What the first pass has found.
pub(super) struct MataDeclarations<'a> {
    /// The letters and the states that the keys list. The second pass adds everything else.
    pub builder: DraftBuilder<'a>,
    /// The type of the section, or `None` until the line `@…` has been read.
    pub section: Option<MataSection>,
    /// The names that stand for ε.
    pub epsilons: FxHashSet<String>,
    /// The states that are called `true` or `false`, which a formula would otherwise take for its
    /// Boolean constants.
    pub states_named_like_constants: FxHashSet<String>,
    /// For a section over bits: the names in the formulas of its transitions.
    pub variables: IndexSet<String>,
    /// Those of the `variables` that occur in a transition of the form `from formula & to`. In
    /// `p a & q & r`, the state `q` is a second target, but it looks like a variable. So none of
    /// these names may turn out to be a state.
    pub variables_beside_a_target: FxHashSet<String>,
    /// Whether `%Alphabet` lists any letters. If so, no other letter is allowed.
    are_letters_listed: bool,
    /// Whether `%States` lists any states. If so, no other state is allowed.
    are_states_listed: bool,
    /// The shared nodes that `%Nodes-enum` lists, whatever their names start with.
    pub listed_nodes: FxHashSet<String>,
    /// Whether the file has `%Nodes-auto`, under which any name may be that of a shared node.
    are_nodes_unmarked: bool,
    /// For a section over bits: the names that start a line. One that
    /// [may be a node](may_be_a_node) is a shared node if a formula uses it, and otherwise a state.
    first_names: FxHashSet<String>,
    /// Whether some transition reads a symbol such as `a:1`. In `%Alphabet`, such a suffix is then
    /// a part of the name, and is no [rank](without_rank) to take off.
    reads_a_symbol_with_a_rank: bool,
}

impl<'a> MataDeclarations<'a> {
    /// Makes the first pass over `text`.
    pub fn read(text: &str, limits: &'a Limits) -> Result<Self, FormatError> {
        let mut declarations = MataDeclarations {
            builder: DraftBuilder::new(limits),
            section: None,
            epsilons: FxHashSet::from_iter([LARGEST_SYMBOL.to_owned()]),
            states_named_like_constants: FxHashSet::default(),
            variables: IndexSet::new(),
            variables_beside_a_target: FxHashSet::default(),
            are_letters_listed: false,
            are_states_listed: false,
            listed_nodes: FxHashSet::default(),
            are_nodes_unmarked: false,
            first_names: FxHashSet::default(),
            reads_a_symbol_with_a_rank: false,
        };
        for_each_line(text, limits, |tokens| declarations.read_line(tokens))?;
        declarations.refuse_shared_nodes()?;
        declarations.remove_ranks_and_epsilons()?;
        Ok(declarations)
    }

    /// The state called `name`. A new name is an error if the states are listed, and else is added.
    pub fn resolve_state(&mut self, name: &str) -> Result<State, FormatError> {
        if self.are_states_listed && !self.builder.states.contains(name) {
            let cause = format!("unknown state {}: it is not in %States", excerpt(name));
            return Err(FormatError::new(cause));
        }
        self.builder.find_or_add_state(name)
    }

    /// Whether `%Alphabet` lists `name`.
    pub fn lists_letter(&self, name: &str) -> bool {
        self.are_letters_listed && self.builder.alphabet.contains(name)
    }

    /// As [`MataDeclarations::resolve_state`], for a letter.
    pub fn resolve_letter(&mut self, name: &str) -> Result<Letter, FormatError> {
        if self.are_letters_listed && !self.builder.alphabet.contains(name) {
            let cause = format!("unknown symbol {}: it is not in %Alphabet", excerpt(name));
            return Err(FormatError::new(cause));
        }
        self.builder.find_or_add_letter(name)
    }

    fn read_line(&mut self, tokens: &[Token]) -> Result<(), FormatError> {
        // `as_syntax` gives the empty string for a quoted token, which therefore never starts a
        // section or a key.
        let first = tokens[0].as_syntax();
        if first.starts_with('@') {
            return self.start_section(first);
        }
        let Some(section) = self.section else {
            return Err(FormatError::new(
                "expected the section @NFA-explicit, @NFA or @NFA-bits first",
            ));
        };
        if first.starts_with('%') {
            return self.read_key(first, &tokens[1..], section);
        }
        match section {
            MataSection::Explicit => self.scan_explicit_transition(tokens),
            MataSection::Bits => self.scan_bits_transition(tokens),
        }
        Ok(())
    }

    fn start_section(&mut self, name: &str) -> Result<(), FormatError> {
        if self.section.is_some() {
            return Err(FormatError::new(
                "a second section starts here; keep one automaton to a file",
            ));
        }
        match name.to_lowercase().as_str() {
            "@nfa" | "@nfa-explicit" => self.section = Some(MataSection::Explicit),
            "@nfa-bits" => self.section = Some(MataSection::Bits),
            _ => {
                return Err(FormatError::new(format!(
                    "the section {} is not read: only @NFA-explicit, @NFA and @NFA-bits are",
                    excerpt(name)
                )));
            }
        }
        Ok(())
    }

    fn read_key(
        &mut self,
        key: &str,
        values: &[Token],
        section: MataSection,
    ) -> Result<(), FormatError> {
        match key.to_lowercase().as_str() {
            "%alphabet" | "%alphabet-enum" if section == MataSection::Explicit => {
                self.are_letters_listed |= !values.is_empty();
                for value in values {
                    for name in names_in_alphabet_token(value)? {
                        self.builder.find_or_add_letter(name)?;
                    }
                }
            }
            "%states" | "%states-enum" => {
                self.are_states_listed |= !values.is_empty();
                for value in values {
                    self.builder.find_or_add_state(&value.text)?;
                }
            }
            "%epsilon" => self.declare_epsilons(values)?,
            "%nodes" | "%nodes-enum" => {
                self.listed_nodes.extend(values.iter().map(|value| value.text.clone()));
            }
            "%nodes-auto" => self.are_nodes_unmarked = true,
            // The second pass reads these.
            "%initial" | "%final" => {}
            // These are known and are not needed. They include `%Alphabet` in a section over bits.
            "%name" | "%alphabet" | "%nodes-marked" => {}
            other if other.starts_with("%states-") || other.starts_with("%alphabet-") => {}
            _ => self.skip_unknown_key(key)?,
        }
        Ok(())
    }

    /// Reads the value of `%Epsilon`. That is a formula, but only names that are listed or joined
    /// by `|` are supported.
    fn declare_epsilons(&mut self, values: &[Token]) -> Result<(), FormatError> {
        use FormulaToken::{Close, Constant, Name, Open, Or};

        for token in formula::tokenize(values) {
            match token {
                Name(name) => {
                    self.epsilons.insert(name.to_owned());
                }
                Or | Open | Close | Constant(false) => {}
                _ => {
                    return Err(FormatError::new(
                        "%Epsilon is read only where it lists names, and this formula does more",
                    ));
                }
            }
        }
        Ok(())
    }

    /// Skips a key with a note, since other tools add keys of their own. But a key that looks like
    /// a typo is refused, because skipping it would change the language.
    fn skip_unknown_key(&mut self, key: &str) -> Result<(), FormatError> {
        for known in ["%Initial", "%Final", "%Epsilon", "%Alphabet"] {
            if looks_like_a_typo(key, known) {
                let cause = format!("unknown key {}; did you mean {known}?", excerpt(key));
                return Err(FormatError::new(cause));
            }
        }
        if self.builder.notes.len() < MOST_NOTES_ON_KEYS {
            self.builder.notes.push(format!("passed over the key {}", excerpt(key)));
        }
        Ok(())
    }

    /// Records how a line of an explicit section uses its names. The second pass reports any fault.
    fn scan_explicit_transition(&mut self, tokens: &[Token]) {
        self.record_state_name(&tokens[0]);
        // A line such as `p \false true` is a transition on no symbol, which only says that p is a
        // state. Its last word is no state.
        if let [_, symbol, to] = tokens
            && symbol.as_syntax() != "\\false"
        {
            self.record_state_name(to);
        }
        if let Ok(transition) = ExplicitTransition::split(tokens)
            && let Ok(names) = symbol_names(transition.symbols, |_| false)
        {
            self.reads_a_symbol_with_a_rank |=
                names.iter().any(|name| without_rank(name).is_some());
        }
    }

    /// Records how a line of a section over bits uses its names. The second pass reports any fault.
    fn scan_bits_transition(&mut self, tokens: &[Token]) {
        self.record_state_name(&tokens[0]);
        let line = formula::tokenize(tokens);
        if let Some(&FormulaToken::Name(first)) = line.first()
            && !self.first_names.contains(first)
        {
            self.first_names.insert(first.to_owned());
        }

        let Some(transition) = BitsTransition::split(&line) else { return };
        for &token in transition.formula {
            let FormulaToken::Name(name) = token else { continue };
            // Most names are known already, and asking first saves copying them.
            if !self.variables.contains(name) {
                self.variables.insert(name.to_owned());
            }
            if transition.is_joined_by_and && !self.variables_beside_a_target.contains(name) {
                self.variables_beside_a_target.insert(name.to_owned());
            }
        }
    }

    /// Remembers the name of a `state` if it could be taken for a constant.
    fn record_state_name(&mut self, state: &Token) {
        let name = state.as_syntax();
        if name.eq_ignore_ascii_case("true") || name.eq_ignore_ascii_case("false") {
            self.states_named_like_constants.insert(name.to_owned());
        }
    }

    /// Refuses a variable that is really a shared node, and that `%Nodes-enum` need not list.
    fn refuse_shared_nodes(&self) -> Result<(), FormatError> {
        let is_a_node = |name: &&String| {
            self.first_names.contains(*name) && (self.are_nodes_unmarked || may_be_a_node(name))
        };
        match self.variables.iter().find(is_a_node) {
            Some(node) => Err(shared_node_error(node)),
            None => Ok(()),
        }
    }

    /// Takes the [ranks](without_rank) off the listed letters, if they all have one and no
    /// transition does. Also removes the names of ε from those letters and from the variables.
    fn remove_ranks_and_epsilons(&mut self) -> Result<(), FormatError> {
        let listed = std::mem::take(&mut self.builder.alphabet);
        let has_ranks = !self.reads_a_symbol_with_a_rank
            && listed.iter().all(|name| without_rank(name).is_some());
        for listed_name in &listed {
            let name = match without_rank(listed_name) {
                Some(name) if has_ranks => name,
                _ => listed_name,
            };
            if !self.epsilons.contains(name) {
                self.builder.find_or_add_letter(name)?;
            }
        }
        self.variables.retain(|name| !self.epsilons.contains(name));
        Ok(())
    }
}

/// Whether `key` starts with the `known` key or is a few edits from it, whatever their case.
fn looks_like_a_typo(key: &str, known: &str) -> bool {
    const MOST_EDITS: usize = 2;
    /// A key of this many bytes is far from all known ones, so its distance is not computed.
    const TOO_LONG: usize = 20;

    let key = key.to_lowercase();
    let known = known.to_lowercase();
    key.starts_with(&known)
        || (key.len() < TOO_LONG && strsim::osa_distance(&key, &known) <= MOST_EDITS)
}

/// Returns `a` for `a:1`, and `None` for a symbol that has no such suffix.
///
/// The number is a *rank*. VTF, the forerunner of Mata's format, is for tree automata too, so its
/// alphabet says how many children the node of each symbol has.
fn without_rank(symbol: &str) -> Option<&str> {
    let (name, rank) = symbol.rsplit_once(':')?;
    if !name.is_empty() && rank.parse::<u8>().is_ok() { Some(name) } else { None }
}
