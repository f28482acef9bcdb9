//! How far a proof for all automata has got, and what it takes for granted.

use crate::check::Obstacle;
use crate::counterexample::Counterexample;
use crate::search::{OpenWork, Report, WorkItem};
use crate::symbolic::Exhausted;

/// What a proof for all automata assumes, in sentences for the user.
pub(crate) const ASSUMPTIONS: [&str; 5] = [
    "A machine's step is a pure function. It treats all letters alike, and ignores what the \
     letters and the states are called.",
    "A machine that wraps another, such as Lemma 2's fold, treats all the states and symbols of \
     that machine alike. The stack of a recursion does so with all calls.",
    "An automaton's own methods answer as its transitions say. A state of the trie is final just \
     if its graph has an accepting path.",
    "Theorem 1's tables, Theorem 5's set of states and the halving of paths each decide \
     acceptance, as the paper proves, and the pieces of a machine add up as the manual says.",
    "The compiler, the symbolic run and the SAT solver are right. Each symbolic run is checked \
     against ordinary runs.",
];

/// The result of trying to prove one construction for every automaton with up to `states` states.
pub(crate) struct TheoremProof {
    /// The construction's name.
    pub construction: &'static str,
    pub states: usize,
    /// One entry for each method among which the machine picks by the length of its word.
    pub branches: Vec<BranchProof>,
    /// A case on which a plain run fails, shrunk.
    pub counterexample: Option<Counterexample>,
}

/// How far one branch of a machine is proved.
pub(crate) struct BranchProof {
    pub name: &'static str,
    /// The branch is proved for each n from 1 up to this one. It is 0 if there is no such n.
    pub proved_up_to: usize,
    /// Why the branch is not proved for the next n. This is `None` if that was not tried.
    pub(super) stopped_by: Option<ProofStop>,
}

/// Why a branch is not proved at some size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum ProofStop {
    Exhausted(Exhausted),
    /// The branch's machine departs from what the proof says that it does. The text says how, as a
    /// clause for the user's report.
    Departure(String),
}

impl TheoremProof {
    /// The greatest n up to which all of the construction is proved, or 0.
    pub fn proved_up_to(&self) -> usize {
        self.branches.iter().map(|branch| branch.proved_up_to).min().unwrap_or(0)
    }

    /// Records in `report` how far the construction is proved, which of its branches are left open,
    /// and the counterexample if there is one.
    pub fn add_to(self, report: &mut Report) {
        for work in self.open_items() {
            report.leave_open(work);
        }
        report.add_proof_for_all_automata(
            self.construction,
            self.proved_up_to(),
            self.counterexample,
        );
    }

    /// The work that is left undone, which is one item for each branch that falls short. There is
    /// none if the construction is refuted, since that settles it.
    pub fn open_items(&self) -> Vec<OpenWork> {
        if self.counterexample.is_some() {
            return Vec::new();
        }
        self.branches.iter().filter_map(|branch| self.open_work_on(branch)).collect()
    }

    /// The work that is left undone on `branch`, if it falls short.
    pub fn open_work_on(&self, branch: &BranchProof) -> Option<OpenWork> {
        let subject = self.construction.to_owned();
        let item = WorkItem::Branch { branch: branch.name.to_owned(), subject };
        Some(OpenWork::Undecided { item, why: branch.obstacle()? })
    }
}

impl BranchProof {
    /// Why the branch is proved no further and what may help, as a clause, or `None` if nothing
    /// stopped it.
    pub fn reason(&self) -> Option<String> {
        Some(match self.obstacle()? {
            Obstacle::OpenProof { why } => why,
            obstacle => obstacle.to_string(),
        })
    }

    fn obstacle(&self) -> Option<Obstacle> {
        let n = self.proved_up_to + 1;
        let what = match self.stopped_by.as_ref()? {
            ProofStop::Exhausted(Exhausted::Time) => return Some(Obstacle::SizeOutOfTime { n }),
            ProofStop::Exhausted(Exhausted::Memory) => {
                return Some(Obstacle::SizeOutOfMemory { n });
            }
            ProofStop::Exhausted(Exhausted::Interrupted) => "it was interrupted",
            ProofStop::Departure(what) => what,
        };
        Some(Obstacle::OpenProof { why: format!("at n = {n}, {what}") })
    }
}
