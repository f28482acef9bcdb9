//! `@NFA-bits`, whose symbols are assignments to variables and whose transitions carry formulas.
//!
//! Sixteen variables make 65,536 symbols, but the automaton can tell few of them apart. So a letter is
//! a *class*: the assignments on which all of its formulas agree. Formulas and classes are kept as
//! binary decision diagrams.

use biodivine_lib_bdd::{Bdd, BddValuation, BddVariable, BddVariableSet, op_function};
use indexmap::IndexSet;
use itertools::Itertools;

use super::formula::{self, Algebra, Piece};
use crate::automaton::{Direction, Letter, State};
use crate::format::sketch::Sketch;
use crate::format::{FormatError, Limit, Limits};

/// The transitions so far.
pub(super) struct Bits<'a> {
    limits: &'a Limits,
    names: IndexSet<String>,
    variables: BddVariableSet,
    formulas: IndexSet<Bdd>,
    transitions: Vec<(State, usize, State)>,
    /// The nodes of all the diagrams that have been made, as a measure of time.
    work: usize,
}

/// The letters of an automaton that has been read.
pub(super) struct Classes {
    names: IndexSet<String>,
    classes: Vec<Bdd>,
}

/// The number of a variable such as `a12`.
pub(super) fn variable_number(name: &str) -> Option<u32> {
    let digits = name
        .strip_prefix(char::is_alphabetic)?
        .trim_start_matches(|c: char| c.is_alphabetic() || c == '_');
    digits.parse().ok()
}

impl<'a> Bits<'a> {
    const MOST_VARIABLES: usize = 4_096;

    /// `names` are those of all the variables.
    pub fn new(mut names: IndexSet<String>, limits: &'a Limits) -> Result<Self, FormatError> {
        if names.len() > Bits::MOST_VARIABLES {
            return Err(FormatError::new(format!(
                "it has over {} variables",
                Bits::MOST_VARIABLES
            )));
        }
        names.sort_by_key(|name| variable_number(name));
        let variables = BddVariableSet::new_anonymous(names.len() as u16);
        Ok(Bits {
            limits,
            names,
            variables,
            formulas: IndexSet::new(),
            transitions: Vec::new(),
            work: 0,
        })
    }

    /// With no target, the formula must be one that never holds.
    pub fn add(
        &mut self,
        from: State,
        formula: &[Piece],
        to: Option<State>,
    ) -> Result<(), FormatError> {
        let formula = formula::evaluate(formula, self)?;
        if !formula.is_false() {
            let to = to.ok_or_else(|| {
                FormatError::new("a transition that can be taken must lead to one state")
            })?;
            self.transitions.push((from, self.formulas.insert_full(formula).0, to));
        }
        self.limits.check(Limit::TableSize, self.transitions.len())
    }

    /// Gives `sketch` a letter for each class, named by one of its assignments, and the transitions.
    pub fn finish(mut self, sketch: &mut Sketch) -> Result<Classes, FormatError> {
        let formulas = std::mem::take(&mut self.formulas);
        let mut classes = vec![self.variables.mk_true()];
        for formula in &formulas {
            for index in 0..classes.len() {
                let inside = self.apply(&classes[index], formula, op_function::and)?;
                if !inside.is_false() && inside != classes[index] {
                    classes[index] = self.apply(&classes[index], formula, op_function::and_not)?;
                    classes.push(inside);
                    self.limits.check(Limit::Classes, classes.len())?;
                }
            }
        }
        let examples = classes.iter().filter_map(Bdd::most_negative_valuation).collect_vec();
        for example in &examples {
            let is_true =
                |&(index, _): &(usize, &String)| example.value(BddVariable::from_index(index));
            let mut trues = self.names.iter().enumerate().filter(is_true).map(|(_, name)| name);
            sketch.letter(&format!("{{{}}}", trues.join(",")))?;
        }
        let letters_of = |formula: &Bdd| {
            examples.iter().positions(|example| formula.eval_in(example)).collect_vec()
        };
        let letters = formulas.iter().map(letters_of).collect_vec();
        for &(from, formula, to) in &self.transitions {
            letters[formula]
                .iter()
                .try_for_each(|&letter| sketch.add(from, letter, Direction::Right, to))?;
        }
        sketch.notes.push(format!(
            "its formulas tell {} classes of assignments to {} variables apart, and those are the letters",
            classes.len(),
            self.names.len()
        ));
        Ok(Classes { names: self.names, classes })
    }

    fn apply(&mut self, left: &Bdd, right: &Bdd, operator: Operator) -> Result<Bdd, FormatError> {
        let result = Bdd::binary_op_with_limit(self.limits.table_size / 10, left, right, operator);
        let result = result.ok_or_else(|| self.limits.exceeded(Limit::TableSize))?;
        self.work += left.size() + right.size() + result.size();
        self.limits.check(Limit::TableSize, self.work / 200).map(|()| result)
    }
}

type Operator = fn(Option<bool>, Option<bool>) -> Option<bool>;

impl Algebra for Bits<'_> {
    type Value = Bdd;

    fn name(&mut self, name: &str) -> Result<Bdd, FormatError> {
        let index = self.names.get_index_of(name).ok_or_else(|| formula::unexpected(name))?;
        Ok(self.variables.mk_var(BddVariable::from_index(index)))
    }

    fn constant(&mut self, value: bool) -> Bdd {
        if value { self.variables.mk_true() } else { self.variables.mk_false() }
    }

    fn not(&mut self, value: Bdd) -> Bdd {
        value.not()
    }

    fn join(&mut self, left: Bdd, operator: char, right: Bdd) -> Result<Bdd, FormatError> {
        match operator {
            '&' => self.apply(&left, &right, op_function::and),
            '|' => self.apply(&left, &right, op_function::or),
            _ => Err(FormatError::new(
                "expected `from formula to`, and the formula lacks an & or a |",
            )),
        }
    }
}

impl Classes {
    /// The letter for a set of true variables, such as `{a1,a3}`. One that no formula has changes nothing.
    pub fn letter(&self, set: &str) -> Option<Letter> {
        let mut assignment = BddValuation::all_false(self.names.len() as u16);
        let inside = set.strip_prefix('{')?.strip_suffix('}')?;
        for name in
            inside.split(|c: char| c == ',' || c.is_whitespace()).filter(|name| !name.is_empty())
        {
            match self.names.get_index_of(name) {
                Some(index) => assignment.set(BddVariable::from_index(index)),
                None => drop(name.strip_prefix('a')?.parse::<u32>().ok()?),
            }
        }
        self.classes.iter().position(|class| class.eval_in(&assignment))
    }
}
