//! The letters and the transitions of an `@NFA-bits` section, in a file of the automata library
//! Mata.
//!
//! A symbol of such a section is an *assignment*, which gives each variable a truth value. A
//! transition has a formula, and reads each assignment on which that holds. Sixteen variables make
//! 65,536 symbols, but an automaton can usually tell few of them apart. So each letter here is a
//! *class*: a largest set of assignments on which all of the file's formulas agree. The literature
//! on symbolic automata calls those minterms.
//!
//! A letter is named after one assignment of its class, by the set of the true variables, as in
//! `{a1,a3}`. A word may spell the letter by any assignment of the class.

use biodivine_lib_bdd::{Bdd, BddValuation, BddVariable};
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::bdd::BddAlgebra;
use super::classes::{classes_by_formula, find_classes};
use super::formula::{self, FormulaToken};
use crate::format::draft_builder::DraftBuilder;
use crate::format::{FormatError, Limit, Limits};
use crate::model::{Direction, Letter, State};

/// Holds the transitions of a section over bits until all of its formulas are known.
pub(super) struct BitsReader<'a> {
    limits: &'a Limits,
    /// What turns each formula into a binary decision diagram. It also has the variables' names.
    algebra: BddAlgebra<'a>,
    /// The distinct formulas so far, as binary decision diagrams. The index of each is its number.
    formulas: IndexSet<Bdd>,
    /// How many nodes `formulas` have in all. [`Limits::memory`] counts in entries of a fixed size,
    /// and each node is taken for one.
    stored_nodes: usize,
    transitions: Vec<FormulaTransition>,
}

/// A transition that reads each assignment on which its formula holds.
struct FormulaTransition {
    from: State,
    /// An index into [`BitsReader::formulas`].
    formula: usize,
    to: State,
}

impl<'a> BitsReader<'a> {
    /// A reader for a file that has these `variables`.
    pub fn new(variables: IndexSet<String>, limits: &'a Limits) -> Result<Self, FormatError> {
        Ok(BitsReader {
            limits,
            algebra: BddAlgebra::new(variables, limits)?,
            formulas: IndexSet::new(),
            stored_nodes: 0,
            transitions: Vec::new(),
        })
    }

    /// Adds a transition, unless its `formula` never holds. `to` may be `None` only if the formula
    /// never holds.
    pub fn add_transition(
        &mut self,
        from: State,
        formula: &[FormulaToken],
        to: Option<State>,
    ) -> Result<(), FormatError> {
        let diagram = formula::evaluate(formula, &mut self.algebra)?;
        if !diagram.is_false() {
            let Some(to) = to else {
                let cause = "a transition that can be taken must lead to one state";
                return Err(FormatError::new(cause));
            };
            let nodes = diagram.size();
            let (number, is_new) = self.formulas.insert_full(diagram);
            if is_new {
                self.stored_nodes += nodes;
            }
            self.transitions.push(FormulaTransition { from, formula: number, to });
        }
        self.limits.check(Limit::TableSize, self.transitions.len())?;
        self.limits.check(Limit::Memory, self.stored_nodes)
    }

    /// Gives `builder` a letter for each class, and a move for each transition and each class on
    /// which its formula holds. `builder` must have no letters yet, so that the number of each
    /// letter is that of its class.
    pub fn finish(self, builder: &mut DraftBuilder) -> Result<LetterLookup, FormatError> {
        let variable_names = self.algebra.variable_names;
        let classes = find_classes(&self.formulas, self.limits)?;
        for class in &classes {
            // The class's `example` lists the true variables of one of its assignments that has the
            // fewest.
            builder.find_or_add_letter(&letter_name(&class.example, &variable_names))?;
        }

        let letters_by_formula = classes_by_formula(&classes, self.formulas.len());
        for transition in &self.transitions {
            for &letter in &letters_by_formula[transition.formula] {
                builder.add_move(transition.from, letter, Direction::Right, transition.to)?;
            }
        }
        builder.notes.push(format!(
            "its formulas tell {} classes of assignments to {} variables apart, and those are the letters",
            classes.len(),
            variable_names.len()
        ));

        let letters = classes.into_iter().map(|class| class.formulas).zip(0..).collect();
        Ok(LetterLookup { variable_names, formulas: self.formulas, letters })
    }
}

/// Spells the assignment that has these `true_variables`, as in `{a1,a3}`.
fn letter_name(true_variables: &[BddVariable], variable_names: &IndexSet<String>) -> String {
    let mut names = true_variables.iter().map(|variable| &variable_names[variable.to_index()]);
    format!("{{{}}}", names.join(","))
}

/// Finds the letter of any assignment, for the words of an automaton that has been read.
pub(super) struct LetterLookup {
    /// The name of each variable, at the index of its [`BddVariable`].
    variable_names: IndexSet<String>,
    formulas: IndexSet<Bdd>,
    /// Each letter, by the sorted numbers of the formulas that hold on its class.
    letters: FxHashMap<Vec<u32>, Letter>,
}

impl LetterLookup {
    /// The letter for a `set` of true variables, such as `{a1,a3}`, or `None` if it is no such set.
    pub fn letter(&self, set: &str) -> Option<Letter> {
        let assignment = self.parse_assignment(set)?;
        let holding = self.formulas.iter().positions(|formula| formula.eval_in(&assignment));
        self.letters.get(&holding.map(|number| number as u32).collect_vec()).copied()
    }

    fn parse_assignment(&self, set: &str) -> Option<BddValuation> {
        let inside = set.strip_prefix('{')?.strip_suffix('}')?;
        let names = inside.split(|c: char| c == ',' || c.is_whitespace());
        let mut assignment = BddValuation::all_false(self.variable_names.len() as u16);
        for name in names.filter(|name| !name.is_empty()) {
            match self.variable_names.get_index_of(name) {
                Some(index) => assignment.set(BddVariable::from_index(index)),
                // A variable that no formula mentions cannot change the class.
                None if is_a_standard_variable(name) => {}
                None => return None,
            }
        }
        Some(assignment)
    }
}

/// Whether `name` is `a` and then a number, which is how Mata names its variables.
fn is_a_standard_variable(name: &str) -> bool {
    name.strip_prefix('a').is_some_and(|digits| digits.parse::<u32>().is_ok())
}
