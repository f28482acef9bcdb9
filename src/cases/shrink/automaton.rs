//! Shrinks a case that is an automaton with a word.
//!
//! The edits come in the *passes* of [`PASSES`]. The first passes cut something out of the case.
//! The later ones mostly keep its size: they bring it into a normal form, or get it out of a local
//! minimum so that cutting can go on. A pass may give edits that are no simpler than the case, and
//! [`smaller`] keeps only those that lower its [`rank`].
//!
//! The *standard names* are `q0`, `q1`, … for states and `a`, `b`, … for letters.

use itertools::{Itertools, iproduct};

use super::draft::{self, edited};
use super::index_mapping::{IndexMapping, pairs};
use super::rank::{Rank, ranked_lower};
use super::shrinker::SmallerCases;
use super::{lists, word};
use crate::cases::generate::words::{short_words, thresholds};
use crate::model::{Automaton, Case, Direction, Draft, Scanned, Word};
use crate::oracle;

/// Lists one pass's edits of an automaton and its word.
type AutomatonPass = fn(Automaton, Word) -> SmallerCases<Automaton>;

const PASSES: [AutomatonPass; 11] = [
    shorter_word,
    fewer_letters,
    part_of_the_run,
    fewer_transitions,
    fewer_states,
    fewer_states_and_shorter_word,
    rewired,
    earlier_letter_in_the_word,
    standard_names_and_order,
    one_standard_name,
    any_edit_with_any_short_word,
];

/// How many passes at the start of [`PASSES`] cut something out. A [large](is_large) automaton gets
/// only these.
const PASSES_THAT_CUT: usize = 6;

/// An automaton with more states or more letters than this is [large](is_large).
const LARGE_ABOVE_STATES_OR_LETTERS: usize = 128;

/// An automaton with more transitions than this is [large](is_large).
const LARGE_ABOVE_TRANSITIONS: usize = 1_000;

/// Up to this many states, [`any_edit_with_any_short_word`] is affordable. [`part_of_the_run`] is
/// tried only on cases with more.
const MOST_STATES_OF_A_SMALL_CASE: usize = 8;

/// [`any_edit_with_any_short_word`] is also skipped above this many transitions.
const MOST_TRANSITIONS_OF_A_SMALL_CASE: usize = 24;

/// The most short words that [`any_edit_with_any_short_word`] tries with each edit.
const MOST_SHORT_WORDS: usize = 40;

/// [`part_of_the_run`] makes at most this many cuts for each state, however long the run is.
const MOST_CUTS_PER_STATE: usize = 4;

/// The edits of pass number `pass`, or `None` after the last pass.
pub(crate) fn smaller(case: &Case<Automaton>, pass: usize) -> Option<SmallerCases<Automaton>> {
    let passes = if is_large(&case.input) { &PASSES[..PASSES_THAT_CUT] } else { &PASSES };
    let list_edits = passes.get(pass)?;
    let edits = list_edits(case.input.clone(), case.word.clone());
    Some(ranked_lower(rank, case, edits))
}

/// As [`smaller`], for the automaton and the word of a proof step's [start](super::start). It
/// leaves out the last pass, [`any_edit_with_any_short_word`], whose words are unrelated to the
/// case's own.
pub(super) fn smaller_without_other_words(
    case: &Case<Automaton>,
    pass: usize,
) -> Option<SmallerCases<Automaton>> {
    let last_pass = PASSES.len() - 1;
    if pass < last_pass { smaller(case, pass) } else { None }
}

/// How simple `case` is, where lower is simpler. Ranks compare field by field, in the order below.
/// So among cases with the same numbers of states and transitions and the same length of word, the
/// simplest has the fewest letters, then the fewest final states, then the fewest names that are
/// not the standard ones, and then the lowest initial state.
pub(super) fn rank(case: &Case<Automaton>) -> Rank {
    let Case { input: automaton, word } = case;
    Rank {
        states: automaton.n(),
        word_length: word.len(),
        transitions: automaton.transitions().len(),
        other_counts: vec![
            automaton.letters(),
            automaton.finals().count(),
            automaton.as_draft().nonstandard_name_count(),
            automaton.initial(),
        ],
        word: word.clone(),
        tie_breakers: draft::tie_breakers(automaton.as_draft()),
    }
}

/// Whether `automaton` is too large for the passes that do not cut. Those may look through n² edits
/// for one that ranks lower, and cannot be interrupted meanwhile.
fn is_large(automaton: &Automaton) -> bool {
    automaton.n().max(automaton.letters()) > LARGE_ABOVE_STATES_OR_LETTERS
        || automaton.transitions().len() > LARGE_ABOVE_TRANSITIONS
}

/// Makes a case of each edited draft and its word.
fn as_cases(edits: impl Iterator<Item = (Draft, Word)> + 'static) -> SmallerCases<Automaton> {
    Box::new(edits.map(|(draft, word)| Case { input: draft.finish(), word }))
}

/// Makes a case of each of `drafts`, all with the same `word`.
fn with_the_same_word(
    word: Word,
    drafts: impl Iterator<Item = Draft> + 'static,
) -> SmallerCases<Automaton> {
    as_cases(drafts.map(move |draft| (draft, word.clone())))
}

/// Makes a case of each of `words`, all with the same `automaton`.
fn with_the_same_automaton(
    automaton: Automaton,
    words: impl Iterator<Item = Word> + 'static,
) -> SmallerCases<Automaton> {
    as_cases(words.map(move |word| (automaton.draft(), word)))
}

/// Deletes a stretch of the word.
fn shorter_word(automaton: Automaton, word: Word) -> SmallerCases<Automaton> {
    with_the_same_automaton(automaton, word::deletions(word))
}

/// Drops or merges letters of the alphabet, in the automaton and in the word.
fn fewer_letters(automaton: Automaton, word: Word) -> SmallerCases<Automaton> {
    let alphabets = draft::smaller_alphabets(automaton.letters(), word);
    as_cases(alphabets.map(move |(mapping, word)| {
        (edited(automaton.as_draft(), |draft| mapping.apply_to_letters(draft)), word)
    }))
}

/// Cuts the case at one configuration of a shortest accepting run, and keeps the part before it or
/// the part after it. Later passes can then drop the states that only the other part used.
///
/// The part before has the letters to the left of the head, and accepts in the configuration's
/// state. The part after has the remaining letters, and starts in that state.
fn part_of_the_run(automaton: Automaton, word: Word) -> SmallerCases<Automaton> {
    if automaton.n() <= MOST_STATES_OF_A_SMALL_CASE || is_large(&automaton) {
        return Box::new(std::iter::empty());
    }
    let run = oracle::accepting_run(&automaton, &word).unwrap_or_default();
    // The word's first letter is at position 1, so these have some of the word to their left.
    let cuts =
        run.into_iter().filter(|cut| cut.position > 1).take(MOST_CUTS_PER_STATE * automaton.n());
    as_cases(cuts.flat_map(move |cut| {
        let (before, after) = word.split_at((cut.position - 1).min(word.len()));
        let ends_here = edited(automaton.as_draft(), |draft| {
            draft.finals[cut.state] = true;
            draft.add(cut.state, Scanned::RightMarker, Direction::Right, cut.state);
        });
        let starts_here = edited(automaton.as_draft(), |draft| {
            draft.set_initial(cut.state);
            draft.add(cut.state, Scanned::LeftMarker, Direction::Right, cut.state);
        });
        [(ends_here, before.to_vec()), (starts_here, after.to_vec())]
    }))
}

/// Drops transitions, or makes a state no longer final.
fn fewer_transitions(automaton: Automaton, word: Word) -> SmallerCases<Automaton> {
    with_the_same_word(word, draft::fewer_transitions(automaton.draft()))
}

/// Drops or merges states.
fn fewer_states(automaton: Automaton, word: Word) -> SmallerCases<Automaton> {
    with_the_same_word(word, draft::fewer_states(automaton.draft()))
}

/// Drops or merges states, and shortens the word at the same time.
///
/// A fault may show only on words whose length is at a [threshold](thresholds), such as n², where
/// one of the paper's machines changes its behaviour. With one state fewer that threshold is lower,
/// so the fault survives only if the word gets as much shorter.
fn fewer_states_and_shorter_word(automaton: Automaton, word: Word) -> SmallerCases<Automaton> {
    let n = automaton.n();
    let new_n = (n - 1).max(1);

    // The word loses as many letters as some threshold does, or else one letter or two.
    let differences = thresholds(n).into_iter().zip(thresholds(new_n)).map(|(old, new)| old - new);
    let losses = differences.chain([1, 2]).filter(|loss| (1..=word.len()).contains(loss)).unique();

    let mut words = Vec::new();
    for loss in losses {
        // The letters are deleted at up to seven places that are spread over the word, of which one
        // is its start and one its end.
        let last_start = word.len() - loss;
        let spread = (0..=last_start).step_by(1 + last_start / 6);
        for start in spread.chain([last_start]).unique() {
            words.push(lists::without(&word, start..start + loss));
        }
    }
    as_cases(iproduct!(draft::fewer_states(automaton.draft()), words))
}

/// Gives one transition another source or target, or moves the initial state or a final one.
fn rewired(automaton: Automaton, word: Word) -> SmallerCases<Automaton> {
    with_the_same_word(word, draft::rewired(automaton.draft()))
}

/// Replaces one letter of the word by a letter that comes earlier in the alphabet.
fn earlier_letter_in_the_word(automaton: Automaton, word: Word) -> SmallerCases<Automaton> {
    with_the_same_automaton(automaton, word::with_an_earlier_letter(word))
}

/// Gives all states and letters their standard names: first with no other change, then with two
/// states swapped, and then with two letters swapped.
fn standard_names_and_order(automaton: Automaton, word: Word) -> SmallerCases<Automaton> {
    let n = automaton.n();
    let letters = automaton.letters();

    // Each renumbering is a mapping of the states with a mapping of the letters.
    let no_swap = (IndexMapping::identity(n), IndexMapping::identity(letters));
    let state_swaps = pairs(n).map(move |(one, other)| {
        (IndexMapping::swapping(n, one, other), IndexMapping::identity(letters))
    });
    let letter_swaps = pairs(letters).map(move |(one, other)| {
        (IndexMapping::identity(n), IndexMapping::swapping(letters, one, other))
    });
    let renumberings = std::iter::once(no_swap).chain(state_swaps).chain(letter_swaps);

    as_cases(renumberings.map(move |(of_states, of_letters)| {
        let mut draft = automaton.draft();
        of_states.apply_to_states(&mut draft);
        of_letters.apply_to_letters(&mut draft);
        draft.reset_names();
        (draft, of_letters.mapped_word(&word))
    }))
}

/// Gives one state or one letter its standard name, if that name is not in use. Where a fault
/// depends on some unusual names, this leaves only those.
fn one_standard_name(automaton: Automaton, word: Word) -> SmallerCases<Automaton> {
    let standard = edited(automaton.as_draft(), Draft::reset_names);

    let draft = automaton.draft();
    let of_states = standard.states.into_iter().enumerate().filter_map(move |(state, name)| {
        if draft.states.contains(&name) {
            return None;
        }
        Some(edited(&draft, |draft| draft.states[state] = name))
    });

    let draft = automaton.draft();
    let of_letters = standard.alphabet.into_iter().enumerate().filter_map(move |(letter, name)| {
        if draft.alphabet.contains(&name) {
            return None;
        }
        Some(edited(&draft, |draft| draft.alphabet[letter] = name))
    });

    with_the_same_word(word, of_states.chain(of_letters))
}

/// Tries the automaton as it is, and after each edit of its states or transitions, with each short
/// word that is no longer than the case's word, and with that word itself.
///
/// This is the way out of most local minima, and is too costly for any but small cases.
fn any_edit_with_any_short_word(automaton: Automaton, word: Word) -> SmallerCases<Automaton> {
    if automaton.n() > MOST_STATES_OF_A_SMALL_CASE
        || automaton.transitions().len() > MOST_TRANSITIONS_OF_A_SMALL_CASE
    {
        return Box::new(std::iter::empty());
    }
    let mut words = short_words(automaton.letters(), MOST_SHORT_WORDS);
    words.retain(|short| short.len() <= word.len());
    if !words.contains(&word) {
        words.push(word);
    }
    let drafts = std::iter::once(automaton.draft())
        .chain(draft::fewer_states(automaton.draft()))
        .chain(draft::fewer_transitions(automaton.draft()))
        .chain(draft::rewired(automaton.draft()));
    as_cases(iproduct!(drafts, words))
}
