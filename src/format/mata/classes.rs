//! Finding the classes of assignments that some Boolean formulas cannot tell apart.
//!
//! An *assignment* gives each variable a truth value. Two assignments are in one *class* if the
//! same formulas hold on both. Each class becomes one letter of an automaton whose transitions are
//! labelled with those formulas. There are far too many assignments to try each, so this module
//! walks down the binary decision diagrams of all the formulas at once, one variable after another.
//!
//! After some variables have been assigned, each formula has come to one node of its diagram. The
//! list of those nodes is the *residual*. Partial assignments with the same residual behave alike
//! from there on, so each residual is continued only once. When all of its nodes are the terminal
//! true, it is a class. Each residual keeps an *example*, which is the simplest partial assignment
//! that leads to it, as a list of the variables that are true.
//!
//! A formula is dropped from a residual as soon as it is false. So thousands of formulas that
//! exclude each other cost little.

use std::collections::BTreeMap;

use biodivine_lib_bdd::{Bdd, BddPointer, BddVariable};
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::format::limits::check_time;
use crate::format::{FormatError, Limit, Limits};

/// Each node in a residual is one *unit of work*. Keeping a residual takes about the time and the
/// memory of this many units, on top of those for its nodes.
const WORK_OF_A_RESIDUAL: usize = 24;

/// How many true variables of an example count as one unit of work.
const VARIABLES_PER_UNIT_OF_WORK: usize = 4;

/// How many units of work count as one entry of [`Limits::memory`], which is about 160 bytes.
const WORK_PER_MEMORY_ENTRY: usize = 10;

/// One class of assignments.
pub(super) struct AssignmentClass {
    /// The numbers of the formulas that hold on it, in increasing order.
    pub formulas: Vec<u32>,
    /// The true variables of its [simplest](is_simpler) member, in increasing order.
    pub example: Vec<BddVariable>,
}

/// A residual: for each formula that is not false yet, its number and the node that it has come to.
type ResidualFormulas = Vec<(u32, BddPointer)>;

/// For each residual, the true variables of the simplest partial assignment that leads to it.
type SimplestAssignments = FxHashMap<ResidualFormulas, Vec<BddVariable>>;

/// The classes of `formulas`, none of which may be false on all assignments. The number of a
/// formula is its index. The assignments on which no formula holds are a class too, if there are
/// any.
pub(super) fn find_classes(
    formulas: &IndexSet<Bdd>,
    limits: &Limits,
) -> Result<Vec<AssignmentClass>, FormatError> {
    let mut search = ClassSearch {
        formulas,
        limits,
        pending: BTreeMap::new(),
        complete: SimplestAssignments::default(),
        work: 0,
    };
    let roots = (0..).zip(formulas.iter().map(Bdd::root_pointer)).collect();
    search.add(roots, Vec::new())?;

    // Taking the variables in order means that all ways to a residual have been found, and its
    // example is final, before it is continued.
    while let Some((variable, residuals)) = search.pending.pop_first() {
        for (residual, example) in residuals {
            let if_true = search.assign(&residual, variable, Bdd::high_link_of);
            search.add(if_true, [&example[..], &[variable]].concat())?;
            let if_false = search.assign(&residual, variable, Bdd::low_link_of);
            search.add(if_false, example)?;
        }
    }

    let mut classes = Vec::new();
    for (residual, example) in search.complete {
        let holding = residual.into_iter().map(|(formula, _)| formula).collect();
        classes.push(AssignmentClass { formulas: holding, example });
    }
    Ok(in_order_of_refinement(classes, formulas.len()))
}

/// The residuals that have been found so far.
struct ClassSearch<'a> {
    formulas: &'a IndexSet<Bdd>,
    limits: &'a Limits,
    /// The residuals that are still to be continued, by the first variable that any node of theirs
    /// tests.
    pending: BTreeMap<BddVariable, SimplestAssignments>,
    /// The residuals that test no more variables. Each is a class.
    complete: SimplestAssignments,
    /// The [units of work](WORK_OF_A_RESIDUAL) so far.
    work: usize,
}

impl ClassSearch<'_> {
    /// Records that the partial assignment whose true variables are `example` leads to `residual`.
    fn add(
        &mut self,
        residual: ResidualFormulas,
        example: Vec<BddVariable>,
    ) -> Result<(), FormatError> {
        check_time(residual.len())?;
        self.work +=
            WORK_OF_A_RESIDUAL + residual.len() + example.len() / VARIABLES_PER_UNIT_OF_WORK;

        let next_variable =
            residual.iter().filter_map(|&(formula, node)| self.tested_at(formula, node)).min();
        let examples = match next_variable {
            Some(variable) => self.pending.entry(variable).or_default(),
            None => &mut self.complete,
        };
        let simplest = examples.entry(residual).or_insert_with(|| example.clone());
        if is_simpler(&example, simplest) {
            *simplest = example;
        }

        let classes = self.limits.check(Limit::Classes, self.complete.len());
        let memory = self.limits.check(Limit::Memory, self.work / WORK_PER_MEMORY_ENTRY);
        classes.and(memory)
    }

    /// What `residual` becomes once `variable` has a value. Each node that tests the variable is
    /// replaced by the child that `child_of` gives: the high one for true, the low one for false.
    fn assign(
        &self,
        residual: &ResidualFormulas,
        variable: BddVariable,
        child_of: fn(&Bdd, BddPointer) -> BddPointer,
    ) -> ResidualFormulas {
        let mut assigned = ResidualFormulas::new();
        for &(formula, mut node) in residual {
            if self.tested_at(formula, node) == Some(variable) {
                node = child_of(&self.formulas[formula as usize], node);
            }
            let is_false = node.is_zero();
            if !is_false {
                assigned.push((formula, node));
            }
        }
        assigned
    }

    /// The variable that a `node` of a `formula` tests, or `None` if the node is a terminal.
    fn tested_at(&self, formula: u32, node: BddPointer) -> Option<BddVariable> {
        if node.is_terminal() { None } else { Some(self.formulas[formula as usize].var_of(node)) }
    }
}

/// Whether the true variables `one` make a simpler example than `other`. Fewer variables are
/// simpler. Among as many, the list that has the later variable where they first differ is simpler.
/// A letter is named after the example of its class, so changing this rule would rename letters.
fn is_simpler(one: &[BddVariable], other: &[BddVariable]) -> bool {
    one.len() < other.len() || (one.len() == other.len() && one > other)
}

/// For each of `formula_count` formulas, the indices of the `classes` on which it holds.
pub(super) fn classes_by_formula(
    classes: &[AssignmentClass],
    formula_count: usize,
) -> Vec<Vec<usize>> {
    let mut by_formula = vec![Vec::new(); formula_count];
    for (index, class) in classes.iter().enumerate() {
        for &formula in &class.formulas {
            by_formula[formula as usize].push(index);
        }
    }
    by_formula
}

/// Sorts `classes` into the order in which partition refinement would find them. This becomes the
/// order of the letters, and it must not change, because stored campaigns have their letters in it.
///
/// All classes start in block 0. Each formula in turn splits every block on only a part of which it
/// holds, and that part becomes a new block with the next number. In the end each class is alone in
/// its block, and the blocks' numbers give the order.
fn in_order_of_refinement(
    classes: Vec<AssignmentClass>,
    formula_count: usize,
) -> Vec<AssignmentClass> {
    let mut block_of_class = vec![0; classes.len()];
    let mut block_sizes = vec![classes.len()];
    for holding in classes_by_formula(&classes, formula_count) {
        let parts_by_block = holding.into_iter().into_group_map_by(|&class| block_of_class[class]);
        for (block, part) in parts_by_block.into_iter().sorted() {
            if part.len() == block_sizes[block] {
                continue;
            }
            let new_block = block_sizes.len();
            block_sizes[block] -= part.len();
            block_sizes.push(part.len());
            for class in part {
                block_of_class[class] = new_block;
            }
        }
    }
    let with_blocks = classes.into_iter().zip(block_of_class);
    with_blocks.sorted_by_key(|&(_, block)| block).map(|(class, _)| class).collect()
}
