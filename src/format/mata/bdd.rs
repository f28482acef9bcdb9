//! Evaluating the formula of a transition [over bits](super) to a binary decision diagram (BDD).
//!
//! In a Mata file *over bits*, a symbol gives each of some variables a truth value, and a
//! transition has a Boolean formula that says which symbols it reads.
//!
//! A BDD is a graph that tests the variables in one fixed order, and ends in true or false. For a
//! given order, equivalent formulas have the same BDD, so equal sets of symbols are easy to find.
//! The crate biodivine-lib-bdd provides them.
//!
//! A short formula can have an exponentially large BDD. So the *work* of the operations is counted
//! in nodes, and a file that needs too much of it is refused as being over the *table size*.
//! That is the limit on the *entries* of a file's lists, such as its transitions.

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use indexmap::IndexSet;

use super::formula::{self, Algebra, Connective};
use crate::format::limits::check_time;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limit, Limits};

/// The most variables that a file may have. It must fit the `u16` in which biodivine counts them.
const MOST_VARIABLES: usize = 4_096;

/// The work that each operation may do without being counted. Every operation is written out in the
/// file, so the limit on the file's size already bounds the sum of these.
const FREE_NODES: usize = 200;

/// Joining two BDDs visits pairs of nodes, one from each. If there are more possible pairs than
/// this, a dry run first counts the pairs that would really be visited.
const MOST_UNMEASURED_PAIRS: usize = 4_000;

/// How many nodes of counted work take one entry of the table size.
const NODES_PER_ENTRY: usize = 2;

/// A single operation may visit as many pairs of nodes as the table size divided by this number.
const ENTRIES_PER_PAIR: usize = 5;

/// Negating this many nodes counts as one node of work, since negation only copies a BDD and swaps
/// its true and false ends.
const NEGATED_NODES_PER_NODE_OF_WORK: usize = 10;

/// A Boolean operator in the form that biodivine takes. `None` is a value that is not known yet.
type BddOperator = fn(Option<bool>, Option<bool>) -> Option<bool>;

/// Evaluates all the formulas of one file, and keeps count of the work for them.
pub(super) struct BddAlgebra<'a> {
    limits: &'a Limits,
    /// The name of each variable, at the index of its [`BddVariable`].
    pub variable_names: IndexSet<String>,
    variables: BddVariableSet,
    /// The work so far, in nodes, apart from the [`FREE_NODES`] of each operation.
    counted_work: usize,
}

impl<'a> BddAlgebra<'a> {
    /// An algebra whose variables have these `names`.
    ///
    /// The BDDs test the variables in the order of the numbers in their names, so `a2` comes before
    /// `a10`. Names without a number come first, in the order in which they are given.
    pub fn new(mut names: IndexSet<String>, limits: &'a Limits) -> Result<Self, FormatError> {
        if names.len() > MOST_VARIABLES {
            return Err(FormatError::new(format!("it has over {MOST_VARIABLES} variables")));
        }
        if let Some(name) = names.iter().find(|name| !can_be_listed_in_braces(name)) {
            return Err(FormatError::new(format!(
                "the variable {} could not be told from others in a letter such as {{a,b}}",
                excerpt(name)
            )));
        }
        names.sort_by_key(|name| number_in_name(name));
        let variables = BddVariableSet::new_anonymous(names.len() as u16);
        Ok(BddAlgebra { limits, variable_names: names, variables, counted_work: 0 })
    }

    fn apply(
        &mut self,
        left: &Bdd,
        right: &Bdd,
        operator: BddOperator,
    ) -> Result<Bdd, FormatError> {
        // The operation can visit very many pairs of nodes even if its result is small. So a dry
        // run, which builds nothing, counts them first.
        if left.size().saturating_mul(right.size()) > MOST_UNMEASURED_PAIRS {
            let most_pairs = self.limits.table_size / ENTRIES_PER_PAIR;
            let dry_run = Bdd::check_binary_op(most_pairs, left, right, operator);
            let Some((_is_satisfiable, pairs)) = dry_run else {
                return Err(self.limits.over_limit_error(Limit::TableSize));
            };
            self.count_work(pairs)?;
        }
        let result = Bdd::binary_op(left, right, operator);
        self.count_work(result.size())?;
        Ok(result)
    }

    /// Counts work on this many `nodes` against the deadline and against the table size.
    fn count_work(&mut self, nodes: usize) -> Result<(), FormatError> {
        check_time(nodes)?;
        self.counted_work += nodes.saturating_sub(FREE_NODES);
        self.limits.check(Limit::TableSize, self.counted_work / NODES_PER_ENTRY)
    }
}

impl Algebra for BddAlgebra<'_> {
    type Value = Bdd;

    fn name(&mut self, name: &str) -> Result<Bdd, FormatError> {
        // An earlier pass over the file took every name in a formula for a variable, except for the
        // names of ε, which the file's line `%Epsilon` lists.
        let Some(index) = self.variable_names.get_index_of(name) else {
            return Err(formula::malformed(&format!(
                "{} is in %Epsilon, so it must be a transition's whole formula",
                excerpt(name)
            )));
        };
        Ok(self.variables.mk_var(BddVariable::from_index(index)))
    }

    fn constant(&mut self, value: bool) -> Bdd {
        if value { self.variables.mk_true() } else { self.variables.mk_false() }
    }

    fn not(&mut self, value: Bdd) -> Result<Bdd, FormatError> {
        self.count_work(value.size() / NEGATED_NODES_PER_NODE_OF_WORK)?;
        Ok(value.not())
    }

    fn join(&mut self, left: Bdd, connective: Connective, right: Bdd) -> Result<Bdd, FormatError> {
        match connective {
            Connective::And => self.apply(&left, &right, op_function::and),
            Connective::Or => self.apply(&left, &right, op_function::or),
            // Two values stand side by side, with no operator between them.
            Connective::Juxtaposition => Err(FormatError::new(
                "expected `from formula to`, and the formula lacks an & or a |",
            )),
        }
    }
}

/// Whether a variable called `name` can be read back from the name of a letter. That name lists the
/// variables that are true, as in `{a1,a3}`.
fn can_be_listed_in_braces(name: &str) -> bool {
    !name.is_empty() && !name.contains(|c: char| ",{}".contains(c) || c.is_whitespace())
}

/// The number in a name such as `a12` or `bit_3`.
fn number_in_name(name: &str) -> Option<u32> {
    let after_first_letter = name.strip_prefix(char::is_alphabetic)?;
    let digits = after_first_letter.trim_start_matches(|c: char| c.is_alphabetic() || c == '_');
    digits.parse().ok()
}
