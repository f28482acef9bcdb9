//! Runs the machine for `reachable` or `reachableOneWay`, and checks what its calls return.
//!
//! The machine is a [`StackMachine`], which keeps its pending calls as records on the tape. It is
//! run from one [`RecursionEvent`] to the next: it *enters* a call, *returns* from a call, or
//! *ends* with its verdict. The first two come with a *depth*, which is the number of records on
//! the stack below that call. Between two events the head only walks to the next cell that it
//! needs.
//!
//! A call asks for a path of at most `span` moves between two nodes of the [`ConfigurationGraph`],
//! which gives the right answer. The call tries each possible *midpoint* of that path, with an
//! inner call for each half. [`RecursionRun::check_call`] is the induction step of the proof. It
//! runs one call, and answers the inner calls from the graph in place of running them.

use super::start::{CallOnStack, records_needed, stack_capacity};
use crate::model::induction::{Bench, Snapshot, StepError};
use crate::model::{Automaton, Letter, Machine};
use crate::oracle;
use crate::paper::short_words::stack::StackMachine;
use crate::paper::short_words::stack_layout::{CallRecord, ReachabilityRecursion, RecursionEvent};
use crate::subjects::proof_step::compare::{compare_configurations, compare_verdicts};
use crate::subjects::proof_step::configuration_graph::ConfigurationGraph;

/// A run of the machine for the recursion `R` on one word.
pub(super) struct RecursionRun<'a, R: ReachabilityRecursion<Automaton = Automaton>> {
    machine: StackMachine<R>,
    /// The automaton, the word, and the right answer to each call.
    graph: ConfigurationGraph<'a>,
    /// The machine's current configuration.
    now: Snapshot<StackMachine<R>>,
}

impl<'a, R: ReachabilityRecursion<Automaton = Automaton>> RecursionRun<'a, R> {
    /// A run that is in the machine's initial configuration on `word`.
    pub fn new(automaton: &'a Automaton, word: &'a [Letter]) -> Self {
        let machine = R::machine(automaton);
        let tape = machine.tape_with_stack(word, &[]);
        let now = Snapshot { state: machine.initial(), tape, head: 0 };
        RecursionRun { machine, graph: ConfigurationGraph::new(automaton, word), now }
    }

    /// Checks the base of the proof: from its initial configuration, the machine must measure the
    /// word and enter a call that asks for any accepting computation.
    ///
    /// Gives that call, or `None` if the machine has ended with the right verdict and made no call,
    /// as it does on the empty word.
    pub fn run_to_first_call(
        &mut self,
        bench: &mut Bench,
    ) -> Result<Option<CallRecord>, StepError> {
        self.run_to_next_event(bench)?;
        match self.machine.event(self.now.state) {
            Some(RecursionEvent::Enters(call, depth))
                if depth == 0 && self.decides_the_word(call) =>
            {
                Ok(Some(call))
            }
            Some(RecursionEvent::Ends(_)) => {
                let should_accept = oracle::accepts(self.graph.automaton, self.graph.word);
                compare_verdicts(self.machine.is_final(self.now.state), should_accept)?;
                Ok(None)
            }
            _ => Err(self.wrong_state_error("a first call that asks for any accepting run")),
        }
    }

    /// Puts the machine into the configuration in which it enters the given call.
    ///
    /// # Errors
    /// [`StepError::NotAllowed`] if the recursion may not make the call on this word, if the stack
    /// has no room for the records of the call and its inner calls, or if the head is off the tape.
    pub fn jump_to(&mut self, call_on_stack: &CallOnStack) -> Result<(), StepError> {
        let CallOnStack { call, ref stack, head } = *call_on_stack;
        let word = self.graph.word;
        StepError::allows(self.graph.is_valid_call(call))?;
        StepError::allows(stack.len() + records_needed(call) <= stack_capacity::<R>(word.len()))?;
        StepError::allows(head <= word.len() + 1)?;

        let no_result_yet = None;
        self.now = Snapshot {
            state: self.machine.state_for_call(call, no_result_yet, word.len(), head, stack.len()),
            tape: self.machine.tape_with_stack(word, stack),
            head,
        };
        Ok(())
    }

    /// Checks `call`, which the machine is about to enter on top of `stack`. The call must return
    /// the right answer, and leave just that stack on the tape.
    pub fn check_call(
        &mut self,
        call: CallRecord,
        stack: &[CallRecord],
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        self.graph.precompute_distances_to(call.to);
        self.run_until_return(call, stack.len(), bench)?;

        // Only the tape is in question, so the state and the head are taken as they are.
        let tape = self.machine.tape_with_stack(self.graph.word, stack);
        let expected = Snapshot { tape, ..self.now };
        compare_configurations(&self.machine, &self.now, &expected, self.graph.automaton.alphabet())
    }

    /// Runs the whole recursion from the initial configuration, and describes the first call that
    /// returns a wrong answer. Gives `None` if the run ends, fails otherwise or uses up its budget
    /// before there is such a call.
    pub fn describe_first_wrong_return(mut self, bench: &mut Bench) -> Option<String> {
        let Ok(Some(first_call)) = self.run_to_first_call(bench) else { return None };
        loop {
            let steps_before = bench.steps;
            self.run_to_next_event(bench).ok()?;
            let has_halted = bench.steps == steps_before;
            if has_halted {
                return None;
            }
            let (call, result) = match self.machine.event(self.now.state)? {
                RecursionEvent::Enters(..) => continue,
                RecursionEvent::Returns(call, _depth, result) => (call, result),
                RecursionEvent::Ends(result) => (first_call, result),
            };
            if self.graph.is_valid_call(call) && result != self.graph.answer(call) {
                return Some(format!("where {} returns {result}", self.graph.show_call(call)));
            }
        }
    }

    /// Whether `call` is true just if the automaton accepts the word, and fits on an empty stack.
    /// Its span must be at least the most moves that a shortest path can have.
    fn decides_the_word(&self, call: CallRecord) -> bool {
        call.from == self.graph.initial_node()
            && call.to == self.graph.accepting_node()
            && call.span >= self.graph.longest_distance()
            && records_needed(call) <= stack_capacity::<R>(self.graph.word.len())
    }

    /// Runs `call`, which has `depth` records below it, until it returns, and checks its result.
    fn run_until_return(
        &mut self,
        call: CallRecord,
        depth: usize,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        // Each midpoint has two inner calls, and a call has at most two events: its entry and its
        // return. The call under test adds its own two events, and two more are to spare.
        let max_events = 4 * self.count_midpoints() + 4;
        let inner_depth = depth + 1;
        for _ in 0..max_events {
            match self.machine.event(self.now.state) {
                // The events of the call itself.
                Some(RecursionEvent::Enters(entered, its_depth))
                    if entered == call && its_depth == depth => {}
                Some(RecursionEvent::Returns(returning, its_depth, result))
                    if returning == call && its_depth == depth =>
                {
                    return self.graph.compare_result(call, result);
                }
                // A call at the bottom of the stack returns by ending the run.
                Some(RecursionEvent::Ends(result)) if depth == 0 => {
                    self.graph.compare_result(call, result)?;
                    return compare_verdicts(self.machine.is_final(self.now.state), result);
                }

                // The events of its inner calls.
                Some(RecursionEvent::Enters(inner, its_depth)) if its_depth == inner_depth => {
                    self.check_is_smaller(inner, call)?;
                    self.skip_to_return_of(inner, inner_depth);
                }
                // A call that needs neither a symbol of the word nor an inner call has no entry,
                // and returns at once.
                Some(RecursionEvent::Returns(inner, its_depth, result))
                    if its_depth == inner_depth =>
                {
                    self.check_is_smaller(inner, call)?;
                    self.graph.compare_result(inner, result)?;
                    self.skip_to_return_of(inner, inner_depth);
                }

                _ => {
                    let expected = format!("{} to go on", self.graph.show_call(call));
                    return Err(self.wrong_state_error(&expected));
                }
            }
            self.run_to_next_event(bench)?;
        }
        Err(StepError::broken(
            "at most two inner calls for each midpoint",
            format!("{} does not return", self.graph.show_call(call)),
        ))
    }

    /// How many midpoints one call may try.
    fn count_midpoints(&self) -> usize {
        let n = self.graph.automaton.n();
        if R::IS_TWO_WAY {
            // `reachable` tries every state at every position.
            n * (self.graph.last_position() + 1)
        } else {
            // `reachableOneWay` tries every state, and the paper's single final state q_f, at one
            // position.
            n + 1
        }
    }

    /// Checks that the induction hypothesis covers `inner`: it must be a call that the recursion
    /// may make on this word, whose span is less than its caller's and at most half of that,
    /// rounded up.
    fn check_is_smaller(&self, inner: CallRecord, caller: CallRecord) -> Result<(), StepError> {
        let is_halved = inner.span <= caller.span.div_ceil(2) && inner.span != caller.span;
        if self.graph.is_valid_call(inner) && is_halved {
            return Ok(());
        }
        Err(StepError::broken(
            "inner calls of half the span",
            format!("{} makes {}", self.graph.show_call(caller), self.graph.show_call(inner)),
        ))
    }

    /// Applies the induction hypothesis. It puts the machine into the state in which `inner`, at
    /// this `depth`, has returned the right answer. The tape and the head stay as they are.
    fn skip_to_return_of(&mut self, inner: CallRecord, depth: usize) {
        let result = Some(self.graph.answer(inner));
        let word_length = self.graph.word.len();
        self.now.state =
            self.machine.state_for_call(inner, result, word_length, self.now.head, depth);
    }

    /// Runs the machine for at least one step, up to its next event. It takes no step if it has
    /// already halted.
    fn run_to_next_event(&mut self, bench: &mut Bench) -> Result<(), StepError> {
        let machine = &self.machine;
        bench.run(machine, &mut self.now, |state, _scanned| machine.is_at_an_event(state))?;
        Ok(())
    }

    /// The failure that says what was `expected`, and which state the machine is in instead.
    fn wrong_state_error(&self, expected: &str) -> StepError {
        let state = self.machine.state_view(self.now.state);
        StepError::broken(expected, format!("it is in state {state}"))
    }
}
