//! Edits of an automaton, alone or together with its word.

use itertools::{Itertools, iproduct};

use super::draft::{
    edited, fewer_states, fewer_transitions, pairs, rewired, swapping, tie_breakers,
    with_fewer_letters,
};
use super::{Rank, lower, word};
use crate::cases::generate::words::{short_words, thresholds};
use crate::model::{Automaton, Case, Direction, Draft, Scanned, Word};
use crate::oracle;

type SmallerAutomatonCases = super::SmallerCases<Automaton>;

/// The edits of pass number `pass`, or `None` after the last.
pub(crate) fn smaller(case: &Case<Automaton>, pass: usize) -> Option<SmallerAutomatonCases> {
    let passes = if is_large(&case.input) { &PASSES[..PASSES_THAT_CUT] } else { &PASSES };
    let edits = passes.get(pass)?(case.input.clone(), case.word.clone());
    Some(lower(rank, case, edits))
}

/// The edits of [`smaller`], without the last pass, which tries other words.
pub(super) fn smaller_on_its_word(
    case: &Case<Automaton>,
    pass: usize,
) -> Option<SmallerAutomatonCases> {
    smaller(case, pass).filter(|_| pass + 1 < PASSES.len())
}

/// Each edit of the first few passes makes the case smaller.
const PASSES_THAT_CUT: usize = 6;
const PASSES: [fn(Automaton, Word) -> SmallerAutomatonCases; 11] = [
    |automaton, word| cases(word::deletions(word).map(move |word| (automaton.draft(), word))),
    |automaton, word| cases(fewer_letters(automaton, word)),
    |automaton, word| cases(along_the_run(automaton, word)),
    |automaton, word| with(word, fewer_transitions(automaton.draft())),
    |automaton, word| with(word, fewer_states(automaton.draft())),
    fewer_states_and_letters_of_the_word,
    |automaton, word| with(word, rewired(automaton.draft())),
    |automaton, word| cases(word::simplifications(word).map(move |word| (automaton.draft(), word))),
    |automaton, word| cases(renamed(automaton, word)),
    |automaton, word| with(word, one_name_made_plain(automaton)),
    any_edit_with_any_short_word,
];

pub(super) fn rank(Case { input: automaton, word }: &Case<Automaton>) -> Rank {
    let own_names = automaton.as_draft().nonstandard_name_count();
    let counts =
        vec![automaton.letters(), automaton.finals().count(), own_names, automaton.initial()];
    Rank {
        states: automaton.n(),
        length: word.len(),
        transitions: automaton.transitions().len(),
        counts,
        word: word.clone(),
        details: tie_breakers(automaton.as_draft()),
    }
}

fn cases(edits: impl Iterator<Item = (Draft, Word)> + 'static) -> SmallerAutomatonCases {
    Box::new(edits.map(|(draft, word)| Case { input: draft.finish(), word }))
}

fn with(word: Word, drafts: impl Iterator<Item = Draft> + 'static) -> SmallerAutomatonCases {
    cases(drafts.map(move |draft| (draft, word.clone())))
}

fn fewer_letters(automaton: Automaton, word: Word) -> impl Iterator<Item = (Draft, Word)> {
    with_fewer_letters(automaton.letters(), word).map(move |((image, count), word)| {
        (edited(automaton.as_draft(), |draft| draft.map_letters(&image, count)), word)
    })
}

/// Starts later in the accepting run, or ends earlier. The states before and after are then free to go.
fn along_the_run(automaton: Automaton, word: Word) -> impl Iterator<Item = (Draft, Word)> {
    let is_worth_it = automaton.n() > 8 && !is_large(&automaton);
    let run = is_worth_it.then(|| oracle::accepting_run(&automaton, &word)).flatten();
    let on_letters = run.into_iter().flatten().filter(move |at| at.position > 1);
    on_letters.take(4 * automaton.n()).flat_map(move |at| {
        let (before, after) = word.split_at((at.position - 1).min(word.len()));
        let starts_here = edited(automaton.as_draft(), |draft| {
            draft.set_initial(at.state);
            draft.add(at.state, Scanned::LeftMarker, Direction::Right, at.state);
        });
        let ends_here = edited(automaton.as_draft(), |draft| {
            draft.finals[at.state] = true;
            draft.add(at.state, Scanned::RightMarker, Direction::Right, at.state);
        });
        [(ends_here, before.to_vec()), (starts_here, after.to_vec())]
    })
}

/// Some passes look through n² edits for one that ranks lower, and cannot be interrupted meanwhile.
fn is_large(automaton: &Automaton) -> bool {
    automaton.n().max(automaton.letters()) > 128 || automaton.transitions().len() > 1_000
}

/// One state or one letter under its standard name, if that is free.
fn one_name_made_plain(automaton: Automaton) -> impl Iterator<Item = Draft> {
    let plain = edited(automaton.as_draft(), Draft::rename);
    let (n, count) = (automaton.n(), automaton.n() + automaton.letters());
    (0..count).filter_map(move |index| {
        let (mut draft, is_state) = (automaton.draft(), index < n);
        let (names, place, name) = match is_state {
            true => (&mut draft.states, index, &plain.states[index]),
            false => (&mut draft.alphabet, index - n, &plain.alphabet[index - n]),
        };
        let is_free = !names.contains(name);
        names[place].clone_from(name);
        is_free.then_some(draft)
    })
}

/// A fault at a threshold survives the loss of a state only if the word's length follows the threshold.
fn fewer_states_and_letters_of_the_word(automaton: Automaton, word: Word) -> SmallerAutomatonCases {
    let n = automaton.n();
    let moved = thresholds(n)
        .into_iter()
        .zip(thresholds(n.max(2) - 1))
        .map(|(before, after)| before - after);
    let losses = moved.chain([1, 2]).filter(|&loss| (1..=word.len()).contains(&loss)).unique();
    let starts = |loss: usize| {
        (0..=word.len() - loss)
            .step_by(1 + (word.len() - loss) / 6)
            .chain([word.len() - loss])
            .unique()
    };
    let words = losses
        .flat_map(|loss| starts(loss).map(move |start| start..start + loss))
        .map(|range| word::without(&word, range))
        .collect_vec();
    cases(iproduct!(fewer_states(automaton.draft()), words))
}

/// Standard names, and swaps of two states or two letters that keep them.
fn renamed(automaton: Automaton, word: Word) -> impl Iterator<Item = (Draft, Word)> {
    let (n, letters) = (automaton.n(), automaton.letters());
    let swaps = [((0, 0), (0, 0))]
        .into_iter()
        .chain(pairs(n).map(|pair| (pair, (0, 0))))
        .chain(pairs(letters).map(|pair| ((0, 0), pair)));
    swaps.map(move |(of_states, of_letters)| {
        let image = swapping(letters, of_letters.0, of_letters.1);
        let draft = edited(automaton.as_draft(), |draft| {
            draft.map_states(&swapping(n, of_states.0, of_states.1), n);
            draft.map_letters(&image, letters);
            draft.rename();
        });
        (draft, word.iter().filter_map(|&letter| image[letter]).collect())
    })
}

/// The way out of most local minima, and too costly for any but small cases.
fn any_edit_with_any_short_word(automaton: Automaton, word: Word) -> SmallerAutomatonCases {
    if automaton.n() > 8 || automaton.transitions().len() > 24 {
        return Box::new(std::iter::empty());
    }
    let words = short_words(automaton.letters(), 40)
        .into_iter()
        .filter(|short| short.len() <= word.len())
        .chain([word.clone()])
        .unique()
        .collect_vec();
    let smaller = [automaton.draft()]
        .into_iter()
        .chain(fewer_states(automaton.draft()))
        .chain(fewer_transitions(automaton.draft()));
    cases(iproduct!(smaller.chain(rewired(automaton.draft())), words))
}
