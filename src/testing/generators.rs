//! The two sources of cases behind the public proptest strategies.
//!
//! A search draws an input together with all its words, but proptest wants one *case* at a time: an
//! input with a single word. Each [`CaseGenerator`] here draws such cases with the search's own
//! generators, and shrinks them with the search's own edits. Those come in numbered groups, the
//! *passes*. An edit is skipped unless `includes` says that the edited input is still of the sort
//! that the generator draws.

use super::strategy::CaseGenerator;
use crate::cases::generate::words::DrawnWords;
use crate::cases::generate::{self, Choices, Drawn};
use crate::cases::shrink::{self, SmallerCases};
use crate::check::{AnySubject, Draw, catch_panic};
use crate::construction::Built;
use crate::model::induction::ProofStep;
use crate::model::{Automaton, Case, Claims, Document, Kind, Word};
use crate::tuning::Budget;

/// Draws automata of one kind, with no subject in mind.
#[derive(Clone, Debug)]
pub(super) struct KindGenerator {
    pub kind: Kind,
    /// The most states of an automaton. A value of 0 is taken as 1.
    pub max_states: usize,
    /// Whether to draw a word too. If not, each case has the empty word.
    pub with_word: bool,
}

impl CaseGenerator for KindGenerator {
    type Input = Automaton;

    fn draw(&self, choices: &mut dyn Choices) -> Option<Case<Automaton>> {
        let n = generate::state_count(choices, self.max_states.max(1));
        let drawn = generate::automaton(choices, self.kind, n, generate::AlphabetSizes::ANY);
        let word =
            if self.with_word { generate::words::single(choices, &drawn) } else { Word::new() };
        Some(Case { input: drawn.input, word })
    }

    fn smaller(&self, case: &Case<Automaton>, pass: usize) -> Option<SmallerCases<Automaton>> {
        shrink::automaton::smaller(case, pass)
    }

    fn includes(&self, automaton: &Automaton) -> bool {
        self.kind.includes(automaton)
    }
}

/// Draws the cases that a search would draw for one subject.
#[derive(Clone, Debug)]
pub(super) struct SubjectGenerator<'a> {
    pub subject: AnySubject<'a>,
    /// The kind of automaton to draw, or `None` if the subject's inputs are not automata.
    pub kind: Option<Kind>,
    /// The most states of an input. A value of 0 is taken as 1.
    pub max_states: usize,
}

impl CaseGenerator for SubjectGenerator<'_> {
    type Input = Document;

    fn draw(&self, choices: &mut dyn Choices) -> Option<Case> {
        let states = generate::state_count(choices, self.max_states.max(1));
        // Ask the subject for an ordinary input of that size.
        let request = &mut Draw::plain(choices, states, self.kind);
        let drawn = self.subject.draw(request);
        match self.subject.step() {
            Some(step) => case_with_a_start(
                step.as_ref(),
                drawn.input.underlying_automaton()?,
                request.choices,
            ),
            None => self.case_with_a_word(drawn, request),
        }
    }

    fn smaller(&self, case: &Case, pass: usize) -> Option<SmallerCases<Document>> {
        self.subject.smaller(case, pass)
    }

    fn includes(&self, input: &Document) -> bool {
        let is_of_the_kind = match (self.kind, input.underlying_automaton()) {
            (Some(kind), Some(automaton)) => kind.includes(automaton),
            _ => true,
        };
        is_of_the_kind && self.subject.takes(input).is_ok()
    }
}

/// Theorem 4's machine decides a short word by the recursive procedure `reachable`, which is slow.
/// Such a word is used only if its recursion is expected to take at most this many steps. That is a
/// hundredth of the budget with which [`holds`](super::holds) checks the case.
const MOST_EXPECTED_STEPS: u64 = Budget::QUICK.steps / 100;

/// Some machines claim to be right only from some length of word on, so their verdict on a shorter
/// word does not count. One case in this many may have such a word, even if there are longer ones.
const SHORT_WORD_ALLOWED_ONE_IN: usize = 4;

impl SubjectGenerator<'_> {
    /// The `drawn` input, with one of the words that a search would draw for it. The result is
    /// `None` if there is no word that is cheap enough to run.
    fn case_with_a_word(&self, drawn: Drawn<Document>, request: &mut Draw) -> Option<Case> {
        // The machine is built only to learn its claims, and how many steps a word is expected to
        // take. A panic or an error is ignored here, and left for the check to find, since the
        // check can report it.
        let built = catch_panic(|| self.subject.build(&drawn.input)).ok().and_then(Result::ok);
        // Without a machine, words of every length are drawn as if their verdicts counted.
        let claims =
            built.as_ref().map_or(Claims::ONLY_AGREEMENT, |built| built.claims_without_counters);

        // The `needed` words are those that matter most, which a search would run before the
        // others. Here all have the same chance.
        let DrawnWords { needed, others: mut words, .. } =
            self.subject.builder()?.words(&drawn, request, claims);
        words.extend(needed);
        if let Some(built) = &built {
            words.retain(|word| is_cheap_enough(built, word));
        }

        let choices = &mut *request.choices;
        let verdict_counts = |word: &Word| word.len() >= claims.agrees_from;
        if words.iter().any(verdict_counts) && !choices.one_in(SHORT_WORD_ALLOWED_ONE_IN) {
            words.retain(verdict_counts);
        }
        if words.is_empty() {
            return None;
        }
        let word = words.swap_remove(choices.below(words.len()));
        Some(Case { input: drawn.input, word })
    }
}

/// Whether the machine that was `built` is cheap enough to run on `word`. Only a word that the
/// machine decides by recursion can be too costly.
fn is_cheap_enough(built: &Built, word: &Word) -> bool {
    built.recursion_steps(word.len()).is_none_or(|steps| steps <= MOST_EXPECTED_STEPS)
}

/// A case for a `step` of a proof: `automaton`, with a *start*, which describes the configuration
/// that the step begins in. The result is `None` if the step has no start on this automaton.
fn case_with_a_start(
    step: &dyn ProofStep,
    automaton: &Automaton,
    choices: &mut dyn Choices,
) -> Option<Case> {
    // A step for two-way automata is always handed a 2NFA, but the case keeps what was drawn.
    let converted =
        if step.kind().is_two_way() { automaton.to_two_way() } else { automaton.clone() };

    // A search would draw several starts, and tell the step the index of each, which is its *turn*.
    // Only one of them is drawn here.
    let turns = step.turns(&converted);
    if turns == 0 {
        return None;
    }
    let turn = choices.below(turns);
    Some(Case::of_proof_step(automaton, step.draw(&converted, turn, choices)))
}
