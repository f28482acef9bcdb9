//! A stand-in for every automaton of one size, which answers each question both ways.
//!
//! An automaton with n states is given by its [`Fact`]s. Code that is generic in
//! [`AutomatonQueries`] learns those only by asking. [`UnknownAutomaton::decision_tree`] runs such
//! code once for each sequence of answers that it can get. A step of a machine asks few questions,
//! so its tree is small, and yet says what the step does for every automaton.

use std::cell::RefCell;
use std::rc::Rc;

use itertools::{Either, iproduct};

use super::decision_tree::DecisionTree;
use super::resources::{Exhausted, Resources};
use crate::model::{Automaton, AutomatonQueries, Direction, Draft, Scanned, State, Transition};

/// One unknown bit of an automaton. Every choice of these bits gives an automaton, and every
/// automaton is given by some choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fact {
    /// The initial state is the lowest one of which this is true, or else the last state.
    Initial(State),
    Final(State),
    /// The automaton has this transition, provided that the paper's model allows it.
    Move(Transition),
}

/// Some questions about an automaton, in the order in which they were asked, each with its answer.
pub(crate) type Answers = Vec<(Fact, bool)>;

/// Any automaton with a given number of states and letters. Its clones share their answers.
#[derive(Clone)]
pub(crate) struct UnknownAutomaton {
    script: Rc<AnswerScript>,
    /// Whether this stands for what a user gave in place of a 2NFA, and so may be a 1NFA. Its moves
    /// must then not be asked about, except through [`AutomatonQueries::to_two_way`].
    must_be_converted: bool,
}

struct AnswerScript {
    /// The names of the states and the letters, and whether the automaton is two-way. It has no
    /// transition and no final state.
    empty: Draft,
    /// The answers that the code has had in its present call.
    answers: RefCell<Answers>,
}

impl UnknownAutomaton {
    pub fn new(is_two_way: bool, n: usize, letters: usize) -> Self {
        let empty = Draft::new(is_two_way, n, letters);
        let script = Rc::new(AnswerScript { empty, answers: RefCell::default() });
        UnknownAutomaton { script, must_be_converted: false }
    }

    /// This automaton as a construction is given it. One that takes 2NFAs also takes 1NFAs.
    pub fn as_given(&self) -> Self {
        UnknownAutomaton { must_be_converted: self.is_two_way(), ..self.clone() }
    }

    pub fn is_two_way(&self) -> bool {
        self.script.empty.two_way
    }

    /// The answer that the present call gets about `fact`. A new question gets the answer no.
    fn ask(&self, fact: Fact) -> bool {
        let mut answers = self.script.answers.borrow_mut();
        if let Some(&(_, answer)) = answers.iter().find(|(asked, _)| *asked == fact) {
            return answer;
        }
        answers.push((fact, false));
        false
    }

    /// Runs `work` for each sequence of answers to the questions that it asks of this automaton,
    /// and gives all its results. `work` must be pure. Its first error ends the whole.
    ///
    /// # Panics
    /// If a question has been asked outside such a call, as by the constructor of a machine. Only
    /// one answer to that question has been followed, so no proof may go on.
    pub fn decision_tree<T: PartialEq, E>(
        &self,
        mut work: impl FnMut() -> Result<T, E>,
    ) -> Result<DecisionTree<Fact, T>, E> {
        assert!(!self.has_been_asked(), "the machine looks at its automaton as it is built");
        let tree = self.tree_after_current_answers(&mut work);
        self.script.answers.borrow_mut().clear();
        tree
    }

    /// The part of the tree that follows the answers which are in the script now.
    fn tree_after_current_answers<T: PartialEq, E>(
        &self,
        work: &mut impl FnMut() -> Result<T, E>,
    ) -> Result<DecisionTree<Fact, T>, E> {
        let answers = &self.script.answers;
        let fixed = answers.borrow().len();
        let mut tree = DecisionTree::Leaf(work()?);
        let asked = answers.borrow().len();

        // The call just made got a no to each new question. Try a yes to each, from the last to the
        // first.
        for index in (fixed..asked).rev() {
            answers.borrow_mut().truncate(index + 1);
            answers.borrow_mut()[index].1 = true;
            let (fact, _) = answers.borrow()[index];
            tree = DecisionTree::asking(fact, tree, self.tree_after_current_answers(work)?);
        }
        Ok(tree)
    }

    /// Runs `check` for each sequence of answers to what it asks. Gives its first error, with the
    /// answers that led to it, or `None` if it passes for every automaton.
    pub fn first_failure<E>(
        &self,
        check: impl Fn() -> Result<(), E>,
        resources: &Resources,
    ) -> Result<Option<(E, Answers)>, Exhausted> {
        let tree = self.decision_tree(|| match check() {
            Ok(()) => resources.check_time().map_err(Either::Right),
            Err(error) => Err(Either::Left((error, self.script.answers.borrow().clone()))),
        });
        match tree {
            Ok(_) => Ok(None),
            Err(Either::Left(failure)) => Ok(Some(failure)),
            Err(Either::Right(exhausted)) => Err(exhausted),
        }
    }

    /// As [`UnknownAutomaton::first_failure`], for a check that says only whether it `holds`.
    pub fn first_exception(
        &self,
        holds: impl Fn() -> bool,
        resources: &Resources,
    ) -> Result<Option<Answers>, Exhausted> {
        let failure = self.first_failure(|| if holds() { Ok(()) } else { Err(()) }, resources)?;
        Ok(failure.map(|((), answers)| answers))
    }

    /// Whether the present call has asked a question. Outside [`UnknownAutomaton::decision_tree`],
    /// a question counts for good.
    pub fn has_been_asked(&self) -> bool {
        !self.script.answers.borrow().is_empty()
    }

    /// Runs `work` once, with just the `true_facts` true.
    pub fn with_facts<T>(&self, true_facts: &[Fact], work: impl FnOnce() -> T) -> T {
        self.script.answers.replace(true_facts.iter().map(|&fact| (fact, true)).collect());
        let result = work();
        self.script.answers.take();
        result
    }

    /// The automaton of which just the `true_facts` are true.
    pub fn instance(&self, true_facts: impl IntoIterator<Item = Fact>) -> Automaton {
        let mut draft = self.script.empty.clone();
        let mut initial = self.n() - 1;
        for fact in true_facts {
            match fact {
                Fact::Initial(state) => initial = initial.min(state),
                Fact::Final(state) => draft.finals[state] = true,
                Fact::Move(transition) => draft.transitions.push(transition),
            }
        }
        draft.set_initial(initial);
        // Finishing the draft drops the transitions that the model forbids.
        draft.finish()
    }

    /// Every fact about this automaton. Some are moves that the model forbids.
    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        let states = 0..self.n();
        let about_states = states.flat_map(|state| [Fact::Initial(state), Fact::Final(state)]);
        about_states.chain(self.possible_transitions().map(Fact::Move))
    }

    fn possible_transitions(&self) -> impl Iterator<Item = Transition> {
        let states = 0..self.n();
        let directions = [Direction::Left, Direction::Right];
        iproduct!(states.clone(), Scanned::all(self.letters()), directions, states)
            .map(|(from, read, direction, to)| Transition { from, read, direction, to })
    }
}

impl AutomatonQueries for UnknownAutomaton {
    fn states(&self) -> &[String] {
        &self.script.empty.states
    }

    fn alphabet(&self) -> &[String] {
        &self.script.empty.alphabet
    }

    fn initial(&self) -> State {
        let last = self.n() - 1;
        (0..last).find(|&state| self.ask(Fact::Initial(state))).unwrap_or(last)
    }

    fn is_final(&self, state: State) -> bool {
        assert!(state < self.n(), "the automaton has no state {state}");
        self.ask(Fact::Final(state))
    }

    fn has_transition(&self, from: State, read: Scanned, direction: Direction, to: State) -> bool {
        assert!(!self.must_be_converted, "the machine would take a 1NFA for a 2NFA");
        assert!(from < self.n(), "the automaton has no state {from}");
        let transition = Transition { from, read, direction, to };
        let is_foreign = matches!(read, Scanned::Letter(letter) if letter >= self.letters());
        !is_foreign
            && to < self.n()
            && transition.check_move(self.is_two_way(), |state| self.is_final(state)).is_ok()
            && self.ask(Fact::Move(transition))
    }

    fn targets(
        &self,
        from: State,
        read: Scanned,
        direction: Direction,
    ) -> impl Iterator<Item = State> {
        (0..self.n()).filter(move |&to| self.has_transition(from, read, direction, to))
    }

    fn all_transitions(&self) -> impl Iterator<Item = Transition> {
        self.possible_transitions()
            .filter(|t| self.has_transition(t.from, t.read, t.direction, t.to))
    }

    fn to_two_way(&self) -> Self {
        assert!(self.is_two_way(), "a proof about 2NFAs starts from an unknown 2NFA");
        UnknownAutomaton { must_be_converted: false, ..self.clone() }
    }
}
