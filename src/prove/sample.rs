//! What is left when no proof closes: trying words, so that a wrong machine is still refuted.

use crate::automaton::{Automaton, Word};
use crate::check::{Failure, Harness, Property};
use crate::clock::must_stop;
use crate::generate::{Drawn, Seeded, words};
use crate::shrink;

/// The most words that are tried in order, the rounds of drawn ones, and the most steps for each sort.
const IN_ORDER: usize = 4_096;
const ROUNDS: u64 = 8;
const STEPS: u64 = 100_000_000;

struct Sampling<'a> {
    harness: &'a mut Harness,
    steps_left: u64,
}

/// A word that fails. It is a shortest one if it is among the first few thousand.
pub(super) fn refutation(
    harness: &mut Harness,
    automaton: &Automaton,
    steps: u64,
) -> Option<(Word, Failure)> {
    let (steps, agrees_from) = (steps.min(STEPS), harness.built().claims.agrees_from);
    let mut sampling = Sampling { harness, steps_left: steps };
    let in_order = std::iter::successors(Some(Word::new()), |word| next(word, automaton.letters()));
    if let Some(shortest) = sampling.first_failure(in_order.take(IN_ORDER), None) {
        return Some(shortest);
    }

    let drawn = Drawn::new(automaton.clone());
    let round =
        |round| words::draw(&mut Seeded::new(0, round), &drawn, agrees_from, usize::MAX).words;
    sampling.steps_left = steps;
    let rounds = (0..ROUNDS).take_while(|_| !must_stop());
    let mut found = sampling.first_failure(rounds.flat_map(round), None)?;
    sampling.steps_left = steps;
    while let Some(shorter) =
        sampling.first_failure(shrink::word::cuts(found.0.clone()), Some(found.1.property))
    {
        found = shorter;
    }
    Some(found)
}

/// The word after `word`, by length and then in the order of the alphabet.
fn next(word: &Word, letters: usize) -> Option<Word> {
    let mut next = vec![0; word.len()];
    match word.iter().rposition(|&letter| letter + 1 < letters) {
        Some(place) => {
            next[..=place].copy_from_slice(&word[..=place]);
            next[place] += 1;
        }
        None => next.push(0),
    }
    (letters > 0).then_some(next)
}

impl Sampling<'_> {
    /// Each word may take a quarter of the steps that are left.
    fn first_failure(
        &mut self,
        words: impl Iterator<Item = Word>,
        wanted: Option<Property>,
    ) -> Option<(Word, Failure)> {
        for word in words {
            if self.steps_left < 100 || must_stop() {
                break;
            }
            let outcome = self.harness.check(&word, self.steps_left / 4);
            self.steps_left = self.steps_left.saturating_sub(outcome.steps() + word.len() as u64);
            let is_wanted = |failure: &Failure| wanted.is_none_or(|own| own == failure.property);
            if let Some(failure) = outcome.into_failures().into_iter().find(is_wanted) {
                return Some((word, failure));
            }
        }
        None
    }
}
