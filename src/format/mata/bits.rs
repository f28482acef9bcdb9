//! `@NFA-bits`, whose symbols are assignments to variables and whose transitions carry formulas.
//!
//! Sixteen variables make 65,536 symbols, but the automaton can tell few of them apart. So a letter is
//! a *class*: the assignments on which all of its formulas agree. Formulas are kept as binary
//! decision diagrams.

use biodivine_lib_bdd::{Bdd, BddValuation, BddVariable, BddVariableSet, op_function};
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::classes;
use super::formula::{self, Algebra, FormulaToken};
use crate::format::draft_builder::DraftBuilder;
use crate::format::limits::check_time;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limit, Limits};
use crate::model::{Direction, Letter, State};

/// The transitions so far.
pub(super) struct BitsReader<'a> {
    limits: &'a Limits,
    names: IndexSet<String>,
    variables: BddVariableSet,
    formulas: IndexSet<Bdd>,
    transitions: Vec<(State, usize, State)>,
    /// The nodes of the large diagrams that have been made, as a measure of time.
    work: usize,
    /// The nodes of `formulas`.
    kept: usize,
}

/// The letters of an automaton that has been read.
pub(super) struct LetterLookup {
    names: IndexSet<String>,
    formulas: IndexSet<Bdd>,
    /// By the formulas that hold on it.
    letters: FxHashMap<Vec<u32>, Letter>,
}

/// The number of a variable such as `a12`.
fn variable_number(name: &str) -> Option<u32> {
    let digits = name
        .strip_prefix(char::is_alphabetic)?
        .trim_start_matches(|c: char| c.is_alphabetic() || c == '_');
    digits.parse().ok()
}

impl<'a> BitsReader<'a> {
    const MOST_VARIABLES: usize = 4_096;
    /// An operation on this many nodes takes a time that the size of the file pays for.
    const SMALL: usize = 200;

    /// `names` are those of all the variables.
    pub fn new(mut names: IndexSet<String>, limits: &'a Limits) -> Result<Self, FormatError> {
        if names.len() > BitsReader::MOST_VARIABLES {
            return Err(FormatError::new(format!(
                "it has over {} variables",
                BitsReader::MOST_VARIABLES
            )));
        }
        if let Some(name) = names.iter().find(|name| {
            name.is_empty() || name.contains(|c: char| ",{}".contains(c) || c.is_whitespace())
        }) {
            return Err(FormatError::new(format!(
                "the variable {} could not be told from others in a letter such as {{a,b}}",
                excerpt(name)
            )));
        }
        names.sort_by_key(|name| variable_number(name));
        let variables = BddVariableSet::new_anonymous(names.len() as u16);
        Ok(BitsReader {
            limits,
            names,
            variables,
            formulas: IndexSet::new(),
            transitions: Vec::new(),
            work: 0,
            kept: 0,
        })
    }

    /// With no target, the formula must be one that never holds.
    pub fn add(
        &mut self,
        from: State,
        formula: &[FormulaToken],
        to: Option<State>,
    ) -> Result<(), FormatError> {
        let formula = formula::evaluate(formula, self)?;
        if !formula.is_false() {
            let to = to.ok_or_else(|| {
                FormatError::new("a transition that can be taken must lead to one state")
            })?;
            let (nodes, (number, is_new)) = (formula.size(), self.formulas.insert_full(formula));
            self.kept += if is_new { nodes } else { 0 };
            self.transitions.push((from, number, to));
        }
        self.limits.check(Limit::TableSize, self.transitions.len())?;
        self.limits.check(Limit::Memory, self.kept)
    }

    /// Gives `builder` a letter for each class, named by one of its assignments, and the transitions.
    pub fn finish(self, builder: &mut DraftBuilder) -> Result<LetterLookup, FormatError> {
        let classes = classes::find_classes(&self.formulas, self.limits)?;
        for class in &classes {
            let mut trues = class.example.iter().map(|variable| &self.names[variable.to_index()]);
            builder.find_or_add_letter(&format!("{{{}}}", trues.join(",")))?;
        }
        let letters = classes::classes_by_formula(&classes, self.formulas.len());
        for &(from, formula, to) in &self.transitions {
            letters[formula]
                .iter()
                .try_for_each(|&letter| builder.add_move(from, letter, Direction::Right, to))?;
        }
        builder.notes.push(format!(
            "its formulas tell {} classes of assignments to {} variables apart, and those are the letters",
            classes.len(),
            self.names.len()
        ));
        let letters = classes.into_iter().map(|class| class.formulas).zip(0..).collect();
        Ok(LetterLookup { names: self.names, formulas: self.formulas, letters })
    }

    fn apply(
        &mut self,
        left: &Bdd,
        right: &Bdd,
        operator: BddOperator,
    ) -> Result<Bdd, FormatError> {
        // Two large diagrams can meet in very many pairs of nodes, and still give a small result.
        if left.size().saturating_mul(right.size()) > BitsReader::SMALL * BitsReader::SMALL / 10 {
            let counted = Bdd::check_binary_op(self.limits.table_size / 5, left, right, operator);
            let (_, pairs) = counted.ok_or_else(|| self.limits.exceeded(Limit::TableSize))?;
            self.spend(pairs)?;
        }
        let result = Bdd::binary_op(left, right, operator);
        self.spend(result.size()).map(|()| result)
    }

    fn spend(&mut self, nodes: usize) -> Result<(), FormatError> {
        check_time(nodes)?;
        self.work += nodes.saturating_sub(BitsReader::SMALL);
        self.limits.check(Limit::TableSize, self.work / 2)
    }
}

type BddOperator = fn(Option<bool>, Option<bool>) -> Option<bool>;

impl Algebra for BitsReader<'_> {
    type Value = Bdd;

    fn name(&mut self, name: &str) -> Result<Bdd, FormatError> {
        let index = self.names.get_index_of(name).ok_or_else(|| formula::unexpected(name))?;
        Ok(self.variables.mk_var(BddVariable::from_index(index)))
    }

    fn constant(&mut self, value: bool) -> Bdd {
        if value { self.variables.mk_true() } else { self.variables.mk_false() }
    }

    fn not(&mut self, value: Bdd) -> Result<Bdd, FormatError> {
        self.spend(value.size() / 10).map(|()| value.not())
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

impl LetterLookup {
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
        let holding = self.formulas.iter().positions(|formula| formula.eval_in(&assignment));
        self.letters.get(&holding.map(|number| number as u32).collect_vec()).copied()
    }
}
