//! The second pass over a Mata file, which reads its transitions and its initial and final states.
//! Mata is an automata library. In its files, a line `@…` starts the *section*, a line `%…` gives
//! the value of a *key*, and any other line is a transition.
//!
//! The first pass has read the section's line and the other keys, and its [`MataDeclarations`] say
//! what each name means. An *explicit* transition names its symbols, and goes straight into the
//! automaton. A transition *over bits* has a Boolean formula over *variables* instead, and reads
//! each assignment of those that makes the formula true. It is held back in a [`BitsReader`], since
//! a letter is a class of assignments that none of the file's formulas tells apart.

use super::bits::BitsReader;
use super::declarations::{MataDeclarations, MataSection};
use super::formula::{self, FormulaToken};
use super::state_set::{StateSet, StateSetAlgebra};
use super::symbols::symbol_names;
use super::tokens::Token;
use super::transition::{BitsTransition, ExplicitTransition, shared_node_error};
use crate::format::draft_builder::DraftBuilder;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limits, ParsedFile};
use crate::model::{Direction, Document, NfaExtensions, State};

/// The automaton of the lines that the second pass has read so far.
pub(super) struct MataReader<'a> {
    /// The result of the first pass, whose builder collects the automaton.
    declarations: MataDeclarations<'a>,
    /// The transitions of a section over bits. It is `None` for an explicit section.
    bits: Option<BitsReader<'a>>,
    /// The union of all `%Initial` lines, or `None` if there has been none.
    initial: Option<StateSet>,
    /// The union of all `%Final` lines, or `None` if there has been none.
    finals: Option<StateSet>,
}

impl<'a> MataReader<'a> {
    pub fn new(
        mut declarations: MataDeclarations<'a>,
        limits: &'a Limits,
    ) -> Result<Self, FormatError> {
        let bits = if declarations.section == Some(MataSection::Bits) {
            Some(BitsReader::new(std::mem::take(&mut declarations.variables), limits)?)
        } else {
            None
        };
        Ok(MataReader { declarations, bits, initial: None, finals: None })
    }

    /// Reads one line, which has at least one token.
    pub fn read_line(&mut self, tokens: &[Token]) -> Result<(), FormatError> {
        let declarations = &mut self.declarations;
        // `as_syntax` is the text of a token, but is empty for a quoted one, which is always a
        // name.
        match tokens[0].as_syntax().to_lowercase().as_str() {
            "%initial" => add_states(&mut self.initial, &tokens[1..], declarations),
            "%final" => add_states(&mut self.finals, &tokens[1..], declarations),
            // The first pass has read the section and all other keys.
            other if other.starts_with(['@', '%']) => Ok(()),
            _ => {
                refuse_listed_nodes(tokens, declarations)?;
                match &mut self.bits {
                    Some(bits) => add_bits_transition(tokens, bits, declarations),
                    None => add_explicit_transition(tokens, declarations),
                }
            }
        }
    }

    /// Completes the automaton, and converts it as [`DraftBuilder::finish`] does. That leaves no
    /// ε-move and one initial state, unless `kept_extensions` says to keep those as they are.
    pub fn finish(self, kept_extensions: NfaExtensions) -> Result<ParsedFile, FormatError> {
        refuse_second_targets(&self.declarations)?;
        let mut builder = self.declarations.builder;
        builder.initial = members_or_note(self.initial, "%Initial", &mut builder);
        builder.finals = members_or_note(self.finals, "%Final", &mut builder);
        let Some(bits) = self.bits else {
            return builder.finish(kept_extensions);
        };

        let letter_lookup = bits.finish(&mut builder)?;
        let mut parsed = builder.finish(kept_extensions)?;
        // A letter stands for all the sets of true variables that no formula tells apart. It is
        // named after one of those sets, but a word may spell it by any of them.
        if let Document::Automaton(automaton) = &mut parsed.document {
            *automaton = automaton.clone().with_aliases(move |set| letter_lookup.letter(set));
        }
        Ok(parsed)
    }
}

/// Adds to `set` the states that the `values` of an `%Initial` or a `%Final` line describe. The
/// values are a list of states, or a formula over their names such as `!p & !q`. A line with no
/// values adds none, but still makes `set` a `Some`.
fn add_states(
    set: &mut Option<StateSet>,
    values: &[Token],
    declarations: &mut MataDeclarations,
) -> Result<(), FormatError> {
    let mut states = set.take().unwrap_or_default();
    let formula = formula_tokens(values, declarations);
    if !formula.is_empty() {
        let mut algebra =
            StateSetAlgebra { resolve_state: |name: &str| declarations.resolve_state(name) };
        states = states.union(formula::evaluate(&formula, &mut algebra)?);
    }
    *set = Some(states);
    Ok(())
}

/// Splits `tokens` as a formula, in which `true` or `false` is a name if a state is called so.
fn formula_tokens<'t>(
    tokens: &'t [Token],
    declarations: &MataDeclarations,
) -> Vec<FormulaToken<'t>> {
    formula::tokenize_with_names(tokens, |name| {
        declarations.states_named_like_constants.contains(name)
    })
}

/// Refuses a line that defines or uses one of the shared nodes that `%Nodes-enum` lists.
fn refuse_listed_nodes(
    tokens: &[Token],
    declarations: &MataDeclarations,
) -> Result<(), FormatError> {
    if declarations.listed_nodes.is_empty() {
        return Ok(());
    }
    for token in formula::tokenize(tokens) {
        if let FormulaToken::Name(name) = token
            && declarations.listed_nodes.contains(name)
        {
            return Err(shared_node_error(name));
        }
    }
    Ok(())
}

/// Adds a move for each symbol of a line such as `p a|b q`.
fn add_explicit_transition(
    tokens: &[Token],
    declarations: &mut MataDeclarations,
) -> Result<(), FormatError> {
    let ExplicitTransition { from, symbols, to } = ExplicitTransition::split(tokens)?;
    let from = declarations.resolve_state(&from.text)?;
    let names = symbol_names(symbols, |name| declarations.lists_letter(name))?;
    // A transition on `\false` can never be taken, so the line adds no move, and no state but its
    // source.
    if names.is_empty() {
        return Ok(());
    }
    let to = declarations.resolve_state(&to.text)?;
    for name in names {
        // An empty pair of parentheses is one more spelling of ε.
        let is_epsilon = symbols[0].as_syntax() == "()" || declarations.epsilons.contains(name);
        if is_epsilon {
            declarations.builder.add_epsilon_move(from, to)?;
        } else {
            let letter = declarations.resolve_letter(name)?;
            declarations.builder.add_move(from, letter, Direction::Right, to)?;
        }
    }
    Ok(())
}

/// Adds a line such as `p (a1 & !a2) q` to `bits`. If its whole formula is a name for ε, such as
/// one that `%Epsilon` declares, it goes into the automaton as an ε-move instead.
fn add_bits_transition(
    tokens: &[Token],
    bits: &mut BitsReader,
    declarations: &mut MataDeclarations,
) -> Result<(), FormatError> {
    let line = formula_tokens(tokens, declarations);
    let Some(transition) = BitsTransition::split(&line) else {
        return Err(FormatError::new("expected `from formula to`"));
    };
    let from = declarations.resolve_state(transition.from)?;
    // There is no target if a constant stands in its place, as in `p \false \true`.
    let to = transition.to.map(|name| declarations.resolve_state(name)).transpose()?;
    let is_epsilon =
        transition.lone_name().is_some_and(|name| declarations.epsilons.contains(name));
    match to {
        Some(to) if is_epsilon => declarations.builder.add_epsilon_move(from, to),
        _ => bits.add_transition(from, transition.formula, to),
    }
}

/// Refuses a transition such as `p a & q & r`, in which `q` was taken for a variable but has turned
/// out to be a state.
fn refuse_second_targets(declarations: &MataDeclarations) -> Result<(), FormatError> {
    let mut states = declarations.builder.states.iter();
    match states.find(|&name| declarations.variables_beside_a_target.contains(name)) {
        Some(state) => Err(FormatError::new(format!(
            "a formula has the state {} beside its target, and only an alternating automaton can move to two states at once",
            excerpt(state)
        ))),
        None => Ok(()),
    }
}

/// The states in the `set` of a `key`. If the file has no line for that key, there are none, and
/// `builder` gets a note that says so.
fn members_or_note(set: Option<StateSet>, key: &str, builder: &mut DraftBuilder) -> Vec<State> {
    match set {
        Some(set) => set.members(builder.states.len()),
        None => {
            builder.notes.push(format!("there is no {key} line, so no word is accepted"));
            Vec::new()
        }
    }
}
