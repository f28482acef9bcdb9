//! Edits of an automaton, alone or together with its word.

use itertools::{Itertools, iproduct};

use super::{Rank, lower, word};
use crate::cases::generate::words::{short_words, thresholds};
use crate::model::{Automaton, Case, Direction, Draft, Scanned, State, Transition, Word};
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
    |automaton, word| with(word, fewer_transitions(automaton)),
    |automaton, word| with(word, fewer_states(automaton)),
    fewer_states_and_letters_of_the_word,
    |automaton, word| with(word, rewired(automaton)),
    |automaton, word| cases(word::simplifications(word).map(move |word| (automaton.draft(), word))),
    |automaton, word| cases(renamed(automaton, word)),
    |automaton, word| with(word, one_name_made_plain(automaton)),
    any_edit_with_any_short_word,
];

pub(super) fn rank(Case { input: automaton, word }: &Case<Automaton>) -> Rank {
    let mut standard = automaton.draft();
    standard.rename();
    let names = automaton.states().iter().chain(automaton.alphabet());
    let plain = standard.states.iter().chain(&standard.alphabet);
    let own_names = names.zip(plain).filter(|(name, plain)| name != plain).count();
    let counts =
        vec![automaton.letters(), automaton.finals().count(), own_names, automaton.initial()];
    let column = |read: Scanned| read.column(automaton.letters());
    let details = automaton
        .transitions()
        .iter()
        .flat_map(|t| [t.from, column(t.read), t.direction as usize, t.to]);
    Rank {
        states: automaton.n(),
        length: word.len(),
        transitions: automaton.transitions().len(),
        counts,
        word: word.clone(),
        details: details.chain(automaton.finals()).collect(),
    }
}

fn cases(edits: impl Iterator<Item = (Draft, Word)> + 'static) -> SmallerAutomatonCases {
    Box::new(edits.map(|(draft, word)| Case { input: draft.finish(), word }))
}

fn with(word: Word, drafts: impl Iterator<Item = Draft> + 'static) -> SmallerAutomatonCases {
    cases(drafts.map(move |draft| (draft, word.clone())))
}

fn edited(automaton: &Automaton, edit: impl FnOnce(&mut Draft)) -> Draft {
    let mut draft = automaton.draft();
    edit(&mut draft);
    draft
}

/// Drops the numbers below `count` that fail `keep`. It gives the new number of each, and how many
/// are left.
pub(super) fn keeping(count: usize, keep: impl Fn(usize) -> bool) -> (Vec<Option<usize>>, usize) {
    let mut kept = 0..;
    let image = (0..count).map(|old| keep(old).then(|| kept.next()).flatten()).collect();
    (image, kept.start)
}

/// Where each of some numbers goes, and how many are left.
pub(super) type IndexMapping = (Vec<Option<usize>>, usize);

/// Drops the letters that the word lacks, then drops or merges single letters. One always stays.
pub(super) fn with_fewer_letters(
    letters: usize,
    word: Word,
) -> impl Iterator<Item = (IndexMapping, Word)> {
    let unused =
        keeping(letters, |letter| word.contains(&letter) || (word.is_empty() && letter == 0));
    let single = iproduct!(0..letters, [None].into_iter().chain((0..letters.min(4)).map(Some)))
        .filter(|&(gone, into)| Some(gone) != into);
    let single = single.map(move |(gone, into)| {
        let (mut image, count) = keeping(letters, |letter| letter != gone);
        image[gone] = into.and_then(|into| image[into]);
        (image, count)
    });
    [unused].into_iter().chain(single).filter(|(_, count)| *count > 0).map(move |(image, count)| {
        let word = word.iter().filter_map(|&letter| image[letter]).collect();
        ((image, count), word)
    })
}

fn fewer_letters(automaton: Automaton, word: Word) -> impl Iterator<Item = (Draft, Word)> {
    with_fewer_letters(automaton.letters(), word).map(move |((image, count), word)| {
        (edited(&automaton, |draft| draft.map_letters(&image, count)), word)
    })
}

/// Starts later in the accepting run, or ends earlier. The states before and after are then free to go.
fn along_the_run(automaton: Automaton, word: Word) -> impl Iterator<Item = (Draft, Word)> {
    let is_worth_it = automaton.n() > 8 && !is_large(&automaton);
    let run = is_worth_it.then(|| oracle::accepting_run(&automaton, &word)).flatten();
    let on_letters = run.into_iter().flatten().filter(move |at| at.position > 1);
    on_letters.take(4 * automaton.n()).flat_map(move |at| {
        let (before, after) = word.split_at((at.position - 1).min(word.len()));
        let starts_here = edited(&automaton, |draft| {
            draft.initial = at.state;
            draft.add(at.state, Scanned::LeftMarker, Direction::Right, at.state);
        });
        let ends_here = edited(&automaton, |draft| {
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
    let plain = edited(&automaton, Draft::rename);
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

pub(super) fn fewer_transitions(automaton: Automaton) -> impl Iterator<Item = Draft> {
    let (source, finals) = (automaton.clone(), automaton.finals().collect_vec());
    let dropped = word::chunks(automaton.transitions().len())
        .filter(|range| !(3..=6).contains(&range.len()))
        .map(move |range| edited(&source, |draft| drop(draft.transitions.drain(range))));
    dropped.chain(
        finals
            .into_iter()
            .map(move |state| edited(&automaton, |draft| draft.finals[state] = false)),
    )
}

/// Drops the states that are not `used`, then drops or merges single states. `kept` is never dropped.
pub(super) fn with_fewer_states(
    n: usize,
    used: Vec<State>,
    kept: Option<State>,
) -> impl Iterator<Item = IndexMapping> + Clone {
    let mut is_used = vec![false; n];
    used.into_iter().chain(kept).for_each(|state| is_used[state] = true);
    let dropped = (0..n).rev().filter(move |&gone| Some(gone) != kept).map(|gone| (gone, None));
    let merged = (0..n).flat_map(|gone| (0..gone).map(move |into| (gone, Some(into))));
    let single = dropped.chain(merged).map(move |(gone, into)| {
        let (mut image, count) = keeping(n, |state| state != gone);
        image[gone] = into;
        (image, count)
    });
    [keeping(n, |state| is_used[state])]
        .into_iter()
        .chain(single)
        .filter(move |(_, count)| *count < n)
}

pub(super) fn fewer_states(automaton: Automaton) -> impl Iterator<Item = Draft> + Clone {
    let used = automaton.transitions().iter().flat_map(|t| [t.from, t.to]).collect();
    let images = with_fewer_states(automaton.n(), used, Some(automaton.initial()));
    images.map(move |(image, count)| edited(&automaton, |draft| draft.map_states(&image, count)))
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
    cases(iproduct!(fewer_states(automaton), words))
}

/// One end of one transition, the initial state or a final state, moved to another state.
pub(super) fn rewired(automaton: Automaton) -> impl Iterator<Item = Draft> {
    let (n, source) = (automaton.n(), automaton.clone());
    let moved = |t: Transition, state: State| {
        [Transition { to: state, ..t }, Transition { from: state, ..t }]
    };
    let transitions =
        iproduct!(0..automaton.transitions().len(), 0..n, 0..2).map(move |(index, state, end)| {
            edited(&source, |draft| {
                draft.transitions[index] = moved(draft.transitions[index], state)[end]
            })
        });
    let source = automaton.clone();
    let initial = (0..n).map(move |state| edited(&source, |draft| draft.initial = state));
    let finals = iproduct!(automaton.finals().collect_vec(), 0..n)
        .map(move |(from, to)| edited(&automaton, |draft| draft.finals.swap(from, to)));
    transitions.chain(initial).chain(finals)
}

/// Standard names, and swaps of two states or two letters that keep them.
fn renamed(automaton: Automaton, word: Word) -> impl Iterator<Item = (Draft, Word)> {
    let (n, letters) = (automaton.n(), automaton.letters());
    let pairs =
        |count: usize| (0..count).flat_map(|second| (0..second).map(move |first| (first, second)));
    let swaps = [((0, 0), (0, 0))]
        .into_iter()
        .chain(pairs(n).map(|pair| (pair, (0, 0))))
        .chain(pairs(letters).map(|pair| ((0, 0), pair)));
    let swap = |count: usize, (a, b): (usize, usize)| {
        (0..count)
            .map(|x| {
                Some(if x == a {
                    b
                } else if x == b {
                    a
                } else {
                    x
                })
            })
            .collect_vec()
    };
    swaps.map(move |(of_states, of_letters)| {
        let image = swap(letters, of_letters);
        let draft = edited(&automaton, |draft| {
            draft.map_states(&swap(n, of_states), n);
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
        .chain(fewer_states(automaton.clone()))
        .chain(fewer_transitions(automaton.clone()));
    cases(iproduct!(smaller.chain(rewired(automaton)), words))
}
