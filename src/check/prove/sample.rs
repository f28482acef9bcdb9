//! What is left when no proof closes: trying words, so that a wrong machine is still refuted.

use crate::cases::generate::{Drawn, SeededChoices, operands, words};
use crate::cases::shrink;
use crate::check::checker::Checker;
use crate::check::failure::Failure;
use crate::check::proof::Proof;
use crate::check::property::Property;
use crate::model::{Word, must_stop};
use crate::oracle::Language;
use crate::tuning;

struct FailingWordSearch<'a> {
    trial: &'a mut dyn Checker,
    steps_left: u64,
    /// Whether every word so far was run to its end.
    is_gapless: bool,
}

/// A word that fails, among the first few thousand or else among drawn ones.
pub(super) fn refutation(
    trial: &mut dyn Checker,
    language: &Language,
    agrees_from: usize,
    steps: u64,
) -> Option<Proof> {
    let round = |round| {
        let choices = &mut SeededChoices::new(0, round);
        match language {
            Language::Of(automaton) => {
                words::draw(choices, &Drawn::new(automaton.clone()), agrees_from, usize::MAX).others
            }
            Language::ResultOf(operands) => operands::words(choices, operands),
        }
    };
    let rounds = (0..tuning::ROUNDS_OF_WORDS).take_while(|_| !must_stop()).flat_map(round);
    let first = FailingWordSearch::new(trial, steps).first_failure(in_order(language), None);
    let (word, failure) =
        first.or_else(|| FailingWordSearch::new(trial, steps).first_failure(rounds, None))?;
    Some(Proof::Refuted { word, failure, is_shortest: false })
}

/// The shortest word that can be found with the same property as `failure`, which `word` shows.
pub(super) fn shortened(
    trial: &mut dyn Checker,
    language: &Language,
    steps: u64,
    word: Word,
    failure: Failure,
) -> Proof {
    let (wanted, mut found) = (Some(failure.property), (word, failure));
    let mut cutting = FailingWordSearch::new(trial, steps);
    while let Some(shorter) =
        cutting.first_failure(shrink::word::deletions(found.0.clone()), wanted)
    {
        found = shorter;
    }
    let is_shorter = |word: &Word| word.len() < found.0.len();
    let is_all = in_order(language).any(|word| !is_shorter(&word));
    let mut sampling = FailingWordSearch::new(trial, steps);
    let first = sampling.first_failure(in_order(language).take_while(is_shorter), wanted);
    let is_shortest = sampling.is_gapless && (is_all || first.is_some());
    let (word, failure) = first.unwrap_or(found);
    Proof::Refuted { word, failure, is_shortest }
}

fn in_order(language: &Language) -> impl Iterator<Item = Word> {
    std::iter::successors(Some(Word::new()), |word| next(word, language.letters()))
        .take(tuning::SHORTEST_WORDS_TRIED)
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

impl<'a> FailingWordSearch<'a> {
    fn new(trial: &'a mut dyn Checker, steps: u64) -> Self {
        FailingWordSearch {
            trial,
            steps_left: steps.min(tuning::STEPS_FOR_WORDS),
            is_gapless: true,
        }
    }

    /// Each word may take a quarter of the steps that are left.
    fn first_failure(
        &mut self,
        words: impl Iterator<Item = Word>,
        wanted: Option<Property>,
    ) -> Option<(Word, Failure)> {
        for word in words {
            if self.steps_left < 100 || must_stop() {
                self.is_gapless = false;
                break;
            }
            let outcome = self.trial.check(&word, self.steps_left / 4);
            self.steps_left =
                self.steps_left.saturating_sub(outcome.run().effort + word.len() as u64);
            self.is_gapless &= outcome.is_decided();
            let is_wanted =
                |failure: &Failure| wanted.is_none_or(|property| property == failure.property);
            if let Some(failure) = outcome.into_failures().into_iter().find(is_wanted) {
                return Some((word, failure));
            }
        }
        None
    }
}
