//! Looking for a failing word by running the machine on one word at a time.
//!
//! The prover falls back on this in two cases. If it stays undecided, [`refutation`] tries some
//! thousands of words, so that a wrong machine is usually refuted all the same. And if a failing
//! word is not known to be a shortest one, [`shortened`] looks for a shorter one.
//!
//! Trying words can refute a machine, but can never prove it. "In order" always means by length,
//! and then in the order of the alphabet.
//!
//! A budget of `steps` is held to at most [`tuning::STEPS_FOR_WORDS`]. A word is charged its length
//! and its run's *effort*, which is the run's time in units of one cached step.

use crate::cases::generate::{Drawn, SeededChoices, operands, words};
use crate::cases::shrink;
use crate::check::checker::Checker;
use crate::check::failure::Failure;
use crate::check::proof::Proof;
use crate::check::property::Property;
use crate::model::{Word, must_stop};
use crate::oracle::Language;
use crate::tuning;

/// The refutation by a word that fails any property, or `None` if no such word is found. The first
/// few thousand words in order are tried, and then words that are drawn at random.
///
/// `agrees_from` is the length from which the machine claims to be right, which guides the lengths
/// that are drawn. Each of the two sorts of word gets a budget of `steps` for all its runs.
pub(super) fn refutation(
    checker: &mut dyn Checker,
    language: &Language,
    agrees_from: usize,
    steps: u64,
) -> Option<Proof> {
    let any_property = None;
    let shortest_words = words_in_order(language);
    let mut found =
        FailingWordSearch::new(checker, steps).first_failure(shortest_words, any_property);
    if found.is_none() {
        // A round is drawn only once its words are needed, and only if there is time left.
        let rounds = (0..tuning::ROUNDS_OF_WORDS).take_while(|_| !must_stop());
        let drawn = rounds.flat_map(|round| draw_words(language, agrees_from, round));
        found = FailingWordSearch::new(checker, steps).first_failure(drawn, any_property);
    }
    let (word, failure) = found?;
    Some(Proof::Refuted { word, failure, is_shortest: false })
}

/// The random words of one `round`. The seed is fixed, so that a proof can be repeated.
fn draw_words(language: &Language, agrees_from: usize, round: u64) -> Vec<Word> {
    let seed = 0;
    let choices = &mut SeededChoices::new(seed, round);
    match language {
        Language::Of(automaton) => {
            let longest_affordable = usize::MAX;
            let input = Drawn::new(automaton.clone());
            // `words::draw` marks no word as needed, so `others` has all that it draws.
            words::draw(choices, &input, agrees_from, longest_affordable).others
        }
        // The language is the result of an operation, such as the union of two operands.
        Language::ResultOf(operands) => operands::words(choices, operands),
        Language::OfMachine(_) | Language::Own(_) => {
            words::short_and_longer(choices, language.letters())
        }
    }
}

/// Given that `word` shows `failure`, gives the refutation by the shortest word that can be found
/// to fail the same property. That may be `word` itself.
///
/// It first shrinks `word`, and then tries the shorter words in order. Each of those two stages
/// gets a budget of `steps`.
pub(super) fn shortened(
    checker: &mut dyn Checker,
    language: &Language,
    steps: u64,
    mut word: Word,
    mut failure: Failure,
) -> Proof {
    let property = Some(failure.property);

    // First, delete stretches of the word for as long as it still fails.
    let mut search = FailingWordSearch::new(checker, steps);
    while let Some(shorter) = search.first_failure(shrink::word::deletions(word.clone()), property)
    {
        (word, failure) = shorter;
    }

    // Then try the words that are shorter still, in order.
    let length = word.len();
    let lists_all_shorter_words = words_in_order(language).any(|other| other.len() >= length);
    let shorter_words = words_in_order(language).take_while(|other| other.len() < length);
    let mut search = FailingWordSearch::new(checker, steps);
    let first_in_order = search.first_failure(shorter_words, property);

    let is_shortest =
        search.has_decided_every_word && (lists_all_shorter_words || first_in_order.is_some());
    if let Some(shorter) = first_in_order {
        (word, failure) = shorter;
    }
    Proof::Refuted { word, failure, is_shortest }
}

/// The first few thousand words over the alphabet of `language`, in order.
fn words_in_order(language: &Language) -> impl Iterator<Item = Word> {
    std::iter::successors(Some(Word::new()), |word| next_word(word, language.letters()))
        .take(tuning::SHORTEST_WORDS_TRIED)
}

/// The word that comes after `word` in order, or `None` if the alphabet has no `letters`.
fn next_word(word: &Word, letters: usize) -> Option<Word> {
    if letters == 0 {
        return None;
    }
    // As in counting, the last letter that can be raised is raised, and those after it go back to
    // 0. If no letter can be raised, the word gets longer.
    let mut next = vec![0; word.len()];
    match word.iter().rposition(|&letter| letter + 1 < letters) {
        Some(place) => {
            next[..=place].copy_from_slice(&word[..=place]);
            next[place] += 1;
        }
        None => next.push(0),
    }
    Some(next)
}

/// Checks words one after the other, out of one budget of steps.
struct FailingWordSearch<'a> {
    checker: &'a mut dyn Checker,
    steps_left: u64,
    /// Whether each word so far is known to hold or known to fail. It becomes false once a word is
    /// skipped, or its run is given up, for lack of steps or time.
    has_decided_every_word: bool,
}

impl<'a> FailingWordSearch<'a> {
    /// The search counts its budget as used up once fewer steps than this are left.
    const FEWEST_STEPS_TO_GO_ON: u64 = 100;
    /// One word may take the steps that are left, divided by this number. So a run that never ends
    /// leaves steps for the words after it.
    const STEPS_PER_WORD_DIVISOR: u64 = 4;

    fn new(checker: &'a mut dyn Checker, steps: u64) -> Self {
        FailingWordSearch {
            checker,
            steps_left: steps.min(tuning::STEPS_FOR_WORDS),
            has_decided_every_word: true,
        }
    }

    /// The first of `words` that fails the `wanted` property, with its failure. With `None` for
    /// `wanted`, any property will do.
    fn first_failure(
        &mut self,
        words: impl Iterator<Item = Word>,
        wanted: Option<Property>,
    ) -> Option<(Word, Failure)> {
        for word in words {
            if self.steps_left < Self::FEWEST_STEPS_TO_GO_ON || must_stop() {
                self.has_decided_every_word = false;
                break;
            }
            let outcome = self.checker.check(&word, self.steps_left / Self::STEPS_PER_WORD_DIVISOR);
            let cost = outcome.run().effort + word.len() as u64;
            self.steps_left = self.steps_left.saturating_sub(cost);
            self.has_decided_every_word &= outcome.is_decided();

            for failure in outcome.into_failures() {
                if wanted.is_none_or(|property| property == failure.property) {
                    return Some((word, failure));
                }
            }
        }
        None
    }
}
