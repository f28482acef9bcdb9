//! Drawing one case at a time, where a search draws an input with all its words.

use super::strategy::CaseGenerator;
use crate::cases::generate::words::DrawnWords;
use crate::cases::generate::{self, Choices, Drawn};
use crate::cases::shrink::{self, SmallerCases};
use crate::check::{AnySubject, Draw, catch_panic};
use crate::model::{Automaton, Case, Claims, Document, Kind, Word};
use crate::tuning::Budget;

#[derive(Clone, Debug)]
pub(super) struct KindGenerator {
    pub kind: Kind,
    pub max_states: usize,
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

#[derive(Clone, Debug)]
pub(super) struct SubjectGenerator<'a> {
    pub subject: AnySubject<'a>,
    pub kind: Option<Kind>,
    pub max_states: usize,
}

impl CaseGenerator for SubjectGenerator<'_> {
    type Input = Document;

    fn draw(&self, choices: &mut dyn Choices) -> Option<Case> {
        let states = generate::state_count(choices, self.max_states.max(1));
        let draw = &mut Draw::plain(choices, states, self.kind);
        let drawn = self.subject.draw(draw);
        let Some(step) = self.subject.step() else { return self.with_a_word(drawn, draw) };
        let automaton = drawn.input.automaton()?;
        let seen =
            if step.kind().is_two_way() { automaton.to_two_way() } else { automaton.clone() };
        let turns = Some(step.turns(&seen)).filter(|&turns| turns > 0)?;
        let turn = draw.choices.below(turns);
        Some(Case::of_step(automaton, step.draw(&seen, turn, draw.choices)))
    }

    fn smaller(&self, case: &Case, pass: usize) -> Option<SmallerCases<Document>> {
        self.subject.smaller(case, pass)
    }

    fn includes(&self, input: &Document) -> bool {
        let is_of_the_kind = self
            .kind
            .zip(input.automaton())
            .is_none_or(|(kind, automaton)| kind.includes(automaton));
        is_of_the_kind && self.subject.takes(input).is_ok()
    }
}

impl SubjectGenerator<'_> {
    /// One of the words that a search could afford. Mostly it is long enough for its verdict to count.
    fn with_a_word(&self, drawn: Drawn<Document>, draw: &mut Draw) -> Option<Case> {
        // A panic here is left for the check to find, since that can report it.
        let built = catch_panic(|| self.subject.build(&drawn.input)).ok().and_then(Result::ok);
        let claims = built.as_ref().map_or(Claims::NONE, |built| built.claims_without_counters);
        let DrawnWords { needed, others: mut words, .. } =
            self.subject.builder()?.words(&drawn, draw, claims);
        words.extend(needed);
        let cost = |word: &Word| built.as_ref().and_then(|built| built.recursion_steps(word.len()));
        words.retain(|word| cost(word) <= Some(Budget::QUICK.steps / 100));
        let counts = |word: &Word| word.len() >= claims.agrees_from;
        if words.iter().any(counts) && !draw.choices.one_in(4) {
            words.retain(counts);
        }
        let word =
            (!words.is_empty()).then(|| words.swap_remove(draw.choices.below(words.len())))?;
        Some(Case { input: drawn.input, word })
    }
}
