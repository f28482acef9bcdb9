//! The classes of assignments that some formulas cannot tell apart.
//!
//! All the formulas' decision diagrams are gone down together, one variable after another. A formula is
//! dropped as soon as it is false, so thousands of formulas that exclude each other cost little.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use biodivine_lib_bdd::{Bdd, BddPointer, BddVariable};
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::format::limits::check_time;
use crate::format::{FormatError, Limit, Limits};

pub(super) struct AssignmentClass {
    /// The formulas that hold on it, by their numbers and in order.
    pub formulas: Vec<u32>,
    /// The true variables of one member: as few as can be, and then as late as can be.
    pub example: Vec<BddVariable>,
}

/// After some variables: each formula that is not false yet, with the node that it has come to.
type ResidualFormulas = Vec<(u32, BddPointer)>;

/// For each rest, the true variables of the simplest assignment that leads to it.
type SimplestAssignments = FxHashMap<ResidualFormulas, Vec<BddVariable>>;

/// Keeping one more rest takes about the time and memory of this many of its entries.
const COST_OF_A_REST: usize = 24;

/// None of `formulas` is false.
pub(super) fn of(
    formulas: &IndexSet<Bdd>,
    limits: &Limits,
) -> Result<Vec<AssignmentClass>, FormatError> {
    let diagram = |formula: u32| &formulas[formula as usize];
    let (mut open, mut closed, mut work) =
        (BTreeMap::<BddVariable, SimplestAssignments>::new(), SimplestAssignments::default(), 0);
    let mut keep = |open: &mut BTreeMap<_, SimplestAssignments>,
                    rest: ResidualFormulas,
                    example: Vec<BddVariable>| {
        check_time(rest.len())?;
        work += COST_OF_A_REST + rest.len() + example.len() / 4;
        let undecided = rest.iter().filter(|(_, node)| !node.is_terminal());
        let next = undecided.map(|&(formula, node)| diagram(formula).var_of(node)).min();
        let examples = next.map_or(&mut closed, |next| open.entry(next).or_default());
        let kept = examples.entry(rest).or_insert_with(|| example.clone());
        if (example.len(), Reverse(&example)) < (kept.len(), Reverse(kept)) {
            *kept = example;
        }
        limits.check(Limit::Classes, closed.len()).and(limits.check(Limit::Memory, work / 10))
    };
    keep(&mut open, (0..).zip(formulas.iter().map(Bdd::root_pointer)).collect(), Vec::new())?;
    while let Some((variable, examples)) = open.pop_first() {
        for (rest, example) in examples {
            let after = |follow: fn(&Bdd, BddPointer) -> BddPointer| {
                let moved = |&(formula, node): &(u32, BddPointer)| {
                    let asks_for_it =
                        !node.is_terminal() && diagram(formula).var_of(node) == variable;
                    (formula, if asks_for_it { follow(diagram(formula), node) } else { node })
                };
                rest.iter().map(moved).filter(|(_, node)| !node.is_zero()).collect()
            };
            keep(&mut open, after(Bdd::high_link_of), [&example[..], &[variable]].concat())?;
            keep(&mut open, after(Bdd::low_link_of), example)?;
        }
    }
    let class = |(rest, example): (ResidualFormulas, _)| AssignmentClass {
        formulas: rest.into_iter().map(|(formula, _)| formula).collect(),
        example,
    };
    Ok(in_order_of_splitting(closed.into_iter().map(class).collect(), formulas.len()))
}

/// For each formula, the classes on which it holds.
pub(super) fn by_formula(classes: &[AssignmentClass], formulas: usize) -> Vec<Vec<usize>> {
    let mut members = vec![Vec::new(); formulas];
    for (number, class) in classes.iter().enumerate() {
        class.formulas.iter().for_each(|&formula| members[formula as usize].push(number));
    }
    members
}

/// The order in which they turn up if each formula in turn splits its own part off each block. Stored
/// campaigns have their letters in this order.
fn in_order_of_splitting(classes: Vec<AssignmentClass>, formulas: usize) -> Vec<AssignmentClass> {
    let (mut block_of, mut sizes) = (vec![0; classes.len()], vec![classes.len()]);
    for members in by_formula(&classes, formulas) {
        let by_block = members.into_iter().into_group_map_by(|&class| block_of[class]);
        for (block, inside) in by_block.into_iter().sorted() {
            if inside.len() < sizes[block] {
                sizes[block] -= inside.len();
                inside.iter().for_each(|&class| block_of[class] = sizes.len());
                sizes.push(inside.len());
            }
        }
    }
    classes
        .into_iter()
        .zip(block_of)
        .sorted_by_key(|&(_, block)| block)
        .map(|(class, _)| class)
        .collect()
}
