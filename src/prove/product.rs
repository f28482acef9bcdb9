//! Breadth-first search of the product of the machine's frames and the automaton's DFA.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::frames::{Frames, Stuck, Target};
use super::{Budget, Decision, Proof, visits};
use crate::automaton::{Automaton, Letter, Word};
use crate::check::{Harness, Obstacle, Property, guarded, too_large};
use crate::machine::Machine;
use crate::oracle::{Dfa, DfaState};

/// A state of the product: where the machine and the automaton stand after a word, and its length
/// up to the threshold.
type Node = (Target, DfaState, usize);

pub(super) struct Product<'a> {
    harness: Harness,
    frames: Frames<'a>,
    dfa: Dfa,
    budget: Budget<'a>,
    /// In the order of their shortest words, each with the node and the letter before it.
    nodes: IndexSet<Node, FxBuildHasher>,
    parents: Vec<(usize, Letter)>,
}

impl<'a> Product<'a> {
    pub fn new(harness: Harness, automaton: &'a Automaton, budget: Budget<'a>) -> Self {
        Product {
            frames: Frames::new(harness.built(), automaton.alphabet(), budget),
            harness,
            dfa: Dfa::new(automaton),
            budget,
            nodes: IndexSet::default(),
            parents: Vec::new(),
        }
    }

    pub fn decide(mut self) -> Decision {
        let mut proof = self.search();
        // A written table can also break a rule in rows that no run uses.
        if self.harness.built().table.is_some()
            && !matches!(proof, Proof::Refuted { .. })
            && let Some(failure) = self.harness.check_table().into_iter().next()
        {
            proof = Proof::Refuted { word: Word::new(), failure };
        }
        self.note_evidence(&proof);
        let (claims, steps) = (self.harness.built().claims(), self.frames.steps);
        Decision { proof, claims, steps, evidence: self.harness.into_evidence() }
    }

    fn search(&mut self) -> Proof {
        loop {
            match self.explore() {
                Ok(None) => return self.conclude(),
                Ok(Some(suspect)) => return self.confirm(suspect, "a run that leaves every frame"),
                Err((Stuck::LookBack, word)) if self.frames.widen(&word) => {}
                Err((Stuck::LookBack, word)) => return self.confirm(word, "no bounded look-back"),
                Err((Stuck::Budget(what), _)) => {
                    return Proof::Undecided { reason: self.frames.explain(what) };
                }
            }
        }
    }

    /// What a closed search does not cover is left to the one run that confirmed it.
    fn note_evidence(&mut self, proof: &Proof) {
        self.harness.note_rows(self.frames.rows());
        let built = self.harness.built();
        let (claims, end_marked) = (built.claims, built.machine.end_marked());
        let evidence = self.harness.evidence();
        evidence.claim(Property::Halting);
        self.frames.branches.iter().for_each(|branch| evidence.note_branch(branch));
        match proof {
            Proof::Proved { max_visits, .. } => {
                let covered = [
                    (Property::Agreement, true),
                    (Property::Halting, true),
                    (Property::Panic, true),
                    (Property::EndMarkers, true),
                    (Property::Size, true),
                    (Property::BlankCells, end_marked),
                    (Property::VisitBound, Some(*max_visits) <= claims.visits),
                ];
                let covered = covered.into_iter().filter(|&(_, is_covered)| is_covered);
                covered.for_each(|(property, _)| evidence.prove(property));
            }
            Proof::Refuted { .. } => {}
            Proof::Undecided { reason } => {
                for &property in Property::ALL {
                    if evidence.is_claimed(property) && !evidence.is_proved(property) {
                        evidence.doubt(property, Obstacle::OpenProof { why: reason.clone() });
                    }
                }
            }
        }
    }

    /// The first word on which something seems wrong, or `None` if the search closes.
    fn explore(&mut self) -> Result<Option<Word>, (Stuck, Word)> {
        let (threshold, letters) = (self.harness.built().claims.agrees_from, self.frames.letters());
        let start = guarded(|| self.frames.start())
            .unwrap_or(Ok(Target::Suspect))
            .map_err(|stuck| (stuck, Word::new()))?;
        (self.nodes, self.parents) = (IndexSet::from_iter([(start, 0, 0)]), vec![(0, 0)]);
        let mut index = 0;
        while let Some(&(target, state, length)) = self.nodes.get_index(index) {
            self.frames
                .check_budget(80 * self.nodes.len() + 24 * self.dfa.work as usize)
                .map_err(|stuck| (stuck, Word::new()))?;
            match self.follow(index, target, None)? {
                Target::Halted(accepted)
                    if length < threshold || accepted == self.dfa.accepts(state) => {}
                _ => return Ok(Some(self.word(index))),
            }
            for letter in 0..letters {
                let node = (
                    self.follow(index, target, Some(letter))?,
                    self.dfa.next(state, letter),
                    threshold.min(length + 1),
                );
                if self.nodes.insert(node) {
                    self.parents.push((index, letter));
                }
            }
            index += 1;
        }
        Ok(None)
    }

    /// Where the machine stands after one more letter, or after the end of the word.
    fn follow(
        &mut self,
        index: usize,
        target: Target,
        letter: Option<Letter>,
    ) -> Result<Target, (Stuck, Word)> {
        let Target::Frame(frame) = target else { return Ok(target) };
        let next = guarded(|| self.frames.follow(frame, letter)).unwrap_or(Ok(Target::Suspect));
        next.map_err(|stuck| (stuck, self.word(index).into_iter().chain(letter).collect()))
    }

    fn word(&self, mut index: usize) -> Word {
        let mut word = Word::new();
        while index > 0 {
            word.push(self.parents[index].1);
            index = self.parents[index].0;
        }
        word.reverse();
        word
    }

    /// Only an ordinary run refutes. If it finds nothing, the trouble was `otherwise`.
    fn confirm(&mut self, word: Word, otherwise: &str) -> Proof {
        let checked = self.harness.run_until(&word, self.budget.steps, self.budget.cancelled);
        match checked.failures.into_iter().next() {
            Some(failure) => Proof::Refuted { word, failure },
            None => Proof::Undecided { reason: self.frames.explain(otherwise) },
        }
    }

    /// The search has closed. The busiest word is run too, which checks the claimed visits and this count.
    fn conclude(&mut self) -> Proof {
        if let Some(failure) = too_large(self.frames.met(), &self.harness.built().claims) {
            self.harness.evidence().fail(Property::Size);
            return Proof::Refuted { word: Word::new(), failure };
        }
        let (max_visits, frame, suffix) = visits::most(&self.frames);
        let index = self.nodes.iter().position(|node| Some(node.0) == frame.map(Target::Frame));
        let word = [self.word(index.unwrap_or(0)), suffix].concat();
        let checked = self.harness.run_until(&word, self.budget.steps, self.budget.cancelled);
        match (checked.failures.into_iter().next(), checked.run) {
            (Some(failure), _) => Proof::Refuted { word, failure },
            (None, Some(run)) if run.accepted().is_some() && run.max_visits == max_visits => {
                Proof::Proved {
                    max_visits,
                    word,
                    look_back: self.frames.look_back,
                    frames: self.frames.len(),
                }
            }
            _ => Proof::Undecided {
                reason: "the run on the busiest word did not confirm its count of visits"
                    .to_owned(),
            },
        }
    }
}
