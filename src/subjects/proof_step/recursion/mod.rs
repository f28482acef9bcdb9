//! Checks the recursions in the proof of Theorem 4 and in section 5, one level at a time.
//!
//! The functions `reachable` and `reachableOneWay` ask whether the automaton's configuration graph
//! has a path between two nodes within some number of moves, the call's *span*. Each call tries
//! every midpoint, with two inner calls of half the span. The machine under test keeps a stack on a
//! track of its word, with one *record* of the arguments of each pending call.
//!
//! **The invariant.** A call returns what a search of the graph gives, and leaves the stack as it
//! found it.
//!
//! **Where a run starts.** It starts as the machine enters any call that the recursion may make on
//! the word, on top of any stack that leaves room for that call. The *base* starts instead in the
//! machine's initial configuration, and must lead to the first call, which asks for any accepting
//! computation.
//!
//! **Where it stops.** It stops when that call returns. Its inner calls are not run, since by
//! induction on the span they are right: the check hands the machine their answers. With K nodes
//! in the graph, one level then takes about K calls, where the whole recursion takes about K to the
//! power of log K.
//!
//! **What it is compared with.** The result must be the oracle's, each inner call must have at most
//! half its caller's span, rounded up, and the tape must be as it was at the start.
//!
//! This file is the [`ProofStep`]. [`start`] stores a call and its stack as a [`Start`], [`draw`]
//! draws those at random, and [`run`] runs the machine from them.

mod draw;
mod run;
pub(crate) mod start;

use std::marker::PhantomData;
use std::ops::Range;

use super::configuration_graph::ConfigurationGraph;
use crate::model::induction::{Bench, ProofStep, Start, StepError};
use crate::model::{Automaton, Choices, Kind, Letter, Word, enumerate_choices};
use crate::paper::short_words::stack_layout::ReachabilityRecursion;
use run::RecursionRun;
use start::CallOnStack;

/// Drawn and enumerated words are shorter than this. Each length gets a start of its own, so with
/// longer words, checking one level would cost more than a whole run does.
const WORD_LENGTH_LIMIT: usize = 100;

/// The fewest starts that are drawn for one 2NFA.
const MIN_TWO_WAY_STARTS: usize = 24;

/// The fewest starts that are drawn for one 1NFA.
const MIN_ONE_WAY_STARTS: usize = 64;

/// One drawn start in this many is the base.
const STARTS_PER_BASE: usize = 12;

/// The proof step for the recursion `R`, which is `reachable` or `reachableOneWay`.
pub(super) struct RecursionProofStep<R> {
    name: &'static str,
    recursion: PhantomData<fn() -> R>,
}

impl<R: ReachabilityRecursion<Automaton = Automaton>> RecursionProofStep<R> {
    pub fn new(name: &'static str) -> Self {
        RecursionProofStep { name, recursion: PhantomData }
    }

    /// Whether the theorem's machine for `automaton` gives `word` to the recursion. It decides
    /// words of other lengths in other ways.
    fn is_decided_by_recursion(automaton: &Automaton, word: &[Letter]) -> bool {
        R::lengths(automaton.n()).contains(&word.len())
    }

    /// The lengths of the words to test: those that the recursion decides, up to
    /// [`WORD_LENGTH_LIMIT`]. The range may be empty.
    fn tested_lengths(automaton: &Automaton) -> Range<usize> {
        let lengths = R::lengths(automaton.n());
        lengths.start..lengths.end.min(WORD_LENGTH_LIMIT)
    }

    /// The starts of an exhaustive search on one word: the base, and then every call. The empty
    /// word is decided without any call.
    fn starts_on_word(automaton: &Automaton, word: Word) -> Box<dyn Iterator<Item = Start> + '_> {
        let base = std::iter::once(Start::on(word.clone()));
        if word.is_empty() {
            return Box::new(base);
        }
        // `enumerate_choices` runs the closure once for every sequence of choices that it can make.
        let calls = enumerate_choices(move |choices| {
            let graph = ConfigurationGraph::new(automaton, &word);
            draw::call_on_shallow_stack::<R>(&graph, choices).into_start(word.clone())
        });
        Box::new(base.chain(calls))
    }
}

impl<R: ReachabilityRecursion<Automaton = Automaton>> ProofStep for RecursionProofStep<R> {
    fn name(&self) -> &str {
        self.name
    }

    fn kind(&self) -> Kind {
        if R::IS_TWO_WAY { Kind::TwoWay } else { Kind::OneWay }
    }

    /// The number of starts to draw, which is enough for each tested length to get at least one.
    fn turns(&self, automaton: &Automaton) -> usize {
        let lengths = Self::tested_lengths(automaton);
        if lengths.is_empty() {
            return 0;
        }
        let min_starts = if R::IS_TWO_WAY { MIN_TWO_WAY_STARTS } else { MIN_ONE_WAY_STARTS };
        lengths.len().max(min_starts)
    }

    /// Draws start number `turn` for this automaton. The turns cycle through the tested lengths.
    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        let lengths = Self::tested_lengths(automaton);
        let length = lengths.start + turn % lengths.len().max(1);
        let word = choices.word(automaton.letters(), length);
        if word.is_empty() || choices.one_in(STARTS_PER_BASE) {
            return Start::on(word);
        }
        let graph = ConfigurationGraph::new(automaton, &word);
        // A borderline call is one whose answer a small mistake is apt to change. Most ask for a
        // path to a far node that can be reached, and for a 2NFA their span is within 1 of that
        // node's distance.
        let call_on_stack = draw::borderline_call_on_any_stack::<R>(&graph, choices);
        call_on_stack.into_start(word)
    }

    /// Lists the base and every call on every word. A call comes on an empty stack and on a stack
    /// of one record.
    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        let words = Self::tested_lengths(automaton).flat_map(move |length| {
            enumerate_choices(move |choices| choices.word(automaton.letters(), length))
        });
        Some(Box::new(words.flat_map(move |word| Self::starts_on_word(automaton, word))))
    }

    /// Explains a theorem's failure on `word`. It runs the whole recursion, inner calls included,
    /// and names the first call that returns the wrong answer.
    fn departure(
        &self,
        automaton: &Automaton,
        word: &[Letter],
        bench: &mut Bench,
    ) -> Option<String> {
        if !Self::is_decided_by_recursion(automaton, word) {
            return None;
        }
        RecursionRun::<R>::new(automaton, word).describe_first_wrong_return(bench)
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        // A start on a word that the recursion does not decide is skipped.
        StepError::allows(Self::is_decided_by_recursion(automaton, &start.word))?;
        let mut run = RecursionRun::<R>::new(automaton, &start.word);

        if start.is_base() {
            let Some(first_call) = run.run_to_first_call(bench)? else {
                // The machine has given the right verdict without any call.
                return Ok(());
            };
            let empty_stack = &[];
            run.check_call(first_call, empty_stack, bench)
        } else {
            let call_on_stack = CallOnStack::from_start(start)?;
            run.jump_to(&call_on_stack)?;
            run.check_call(call_on_stack.call, &call_on_stack.stack, bench)
        }
    }
}
