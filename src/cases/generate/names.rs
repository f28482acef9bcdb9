//! Unusual names for states and letters, such as people and programs write.
//!
//! The paper's machines never look at a name. A construction that keys its states by name does, and
//! goes wrong on these: it takes `10` to sort before `9`, or the set {p, q} for the state `p,q`.

use itertools::Itertools;

use super::empty_drafts::one_way_draft;
use crate::model::{
    Automaton, Choices, Direction, Draft, Expression, Operand, Scanned, State, Table,
};

/// Lists of names for states. The names of one list are easy to confuse with each other, or with
/// something that a program uses itself.
const STATE_NAMES: [&[&str]; 5] = [
    // Numbers, some of which are equal once parsed, and which sort otherwise as text.
    &["1", "10", "0", "01", "2", "-1", "11", "1.0", "100"],
    // Names that differ only in case.
    &["q", "Q", "p", "P", "start", "Start", "START"],
    // Names beyond ASCII, some of which are equal after normalization or a change of case.
    &["é", "e\u{301}", "E", "状態", "ß", "ss", "SS", "q₀", "🙂"],
    // Names with spaces, brackets and quotes.
    &["q 1", "q1", "q  1", "q_1", "(q, 1)", "{q1}", "{}", "[q1]", "q'", "\"q\""],
    // Names that a program might give to a state that it adds, or use for no state at all.
    &["None", "null", "trap", "dead", "sink", "∅", "new", "q0", "TRAP", "Empty"],
];

/// Lists of names for letters.
const LETTER_NAMES: [&[&str]; 4] = [
    // Numbers, some of which spell others when they are written in a row.
    &["0", "1", "10", "2", "01", "11"],
    // Names that are prefixes of each other.
    &["a", "aa", "ab", "b", "ba", "aab"],
    // Names that differ in case or by an accent, and names beyond ASCII.
    &["a", "A", "α", "á", "字", "ß"],
    // A keyword, separators and operators.
    &["if", "a,b", "(", ")", "{a}", "a b", "*"],
];

/// How programs write a set of names. Each entry has the text before the names, the text between
/// two of them, and the text after them.
const SET_NOTATIONS: [[&str; 3]; 8] = [
    ["", "", ""],
    ["", ",", ""],
    ["", ", ", ""],
    ["", " ", ""],
    ["", "_", ""],
    ["", ";", ""],
    ["{", ",", "}"],
    ["{", ", ", "}"],
];

/// Gives the same automaton with unusual names for its states, and half of the time for its
/// letters.
pub(crate) fn renamed(choices: &mut dyn Choices, automaton: &Automaton) -> Automaton {
    let mut draft = automaton.draft();
    if choices.one_in(2) {
        let list = choices.pick(&STATE_NAMES);
        draft.states = names_from_list(choices, list, automaton.n());
    } else {
        draft.states = names_with_one_like_a_set(choices, automaton);
    }
    if choices.one_in(2) {
        let list = choices.pick(&LETTER_NAMES);
        draft.alphabet = names_from_list(choices, list, automaton.letters());
    }
    draft.finish()
}

/// Gives the same machine with unusual names for its states, and half of the time for its letters.
pub(crate) fn renamed_machine(choices: &mut dyn Choices, machine: &Table) -> Table {
    let mut parts = machine.parts().clone();
    let list = choices.pick(&STATE_NAMES);
    parts.states = names_from_list(choices, list, parts.states.len());
    if choices.one_in(2) {
        let list = choices.pick(&LETTER_NAMES);
        parts.alphabet = names_from_list(choices, list, parts.alphabet.len());
    }
    Table::new(parts)
}

/// Draws names for the states and the letters of a routine's `operand`, as [`renamed`] does.
///
/// The automaton that this gives only carries those names, and its language means nothing. Where no
/// names are drawn for its letters, a 1NFA's letters get the standard names a, b, …. The letters of
/// a regular expression are any of the 52 of ASCII, in any order.
pub(crate) fn for_operand(choices: &mut dyn Choices, operand: &Operand) -> Automaton {
    let Some(draft) = operand.as_draft() else {
        let ascii_letters = Expression::standard_alphabet(Expression::ASCII_LETTERS);
        let order = choices.permutation(ascii_letters.len());
        let chosen = &order[..operand.alphabet().len()];
        let alphabet = chosen.iter().map(|&index| ascii_letters[index].clone()).collect_vec();
        let one_state = one_way_draft(1, alphabet.len());
        return Draft { alphabet, ..one_state }.finish();
    };

    // `renamed` takes an automaton with no ε-move and one initial state. It uses the moves only to
    // find sets of states to name a state after, so an ε-move may count as a move on the first
    // letter, and any state may be initial.
    let mut draft = draft.clone();
    for (from, to) in std::mem::take(&mut draft.epsilon_moves) {
        draft.add(from, Scanned::Letter(0), Direction::Right, to);
    }
    if !draft.two_way {
        // A two-way operand has one initial state already. Resetting the names puts back the
        // standard ones of both the states and the letters.
        draft.reset_names();
        draft.set_initial(0);
    }
    renamed(choices, &draft.finish())
}

/// The first `count` names of `list`, in a random order. If the list is too short, its names come
/// again with `~1` after them, then with `~2`, and so on.
fn names_from_list(choices: &mut dyn Choices, list: &[&str], count: usize) -> Vec<String> {
    let mut names = Vec::new();
    for index in choices.permutation(count) {
        let name = list[index % list.len()];
        let round = index / list.len();
        names.push(if round == 0 { name.to_owned() } else { format!("{name}~{round}") });
    }
    names
}

/// Numbered names for the states, except that one state has the name which a program would give to
/// a set of other states. A subset construction that names its sets in that way confuses the two.
fn names_with_one_like_a_set(choices: &mut dyn Choices, automaton: &Automaton) -> Vec<String> {
    let n = automaton.n();
    let prefix = choices.pick(&["", "q"]);
    let mut names = (0..n).map(|state| format!("{prefix}{state}")).collect_vec();

    let sets = likely_sets(automaton);
    let set = &sets[choices.below(sets.len())];
    let [before, between, after] = choices.pick(&SET_NOTATIONS);
    let members = set.iter().map(|&state| &names[state]).join(between);
    let name_of_the_set = format!("{before}{members}{after}");

    if !name_of_the_set.is_empty() && !names.contains(&name_of_the_set) {
        let outside_the_set = (0..n).filter(|state| !set.contains(state)).collect_vec();
        names[choices.pick(&outside_the_set)] = name_of_the_set;
    }
    names
}

/// Sets that a subset construction is likely to meet: the targets of one state on one symbol, where
/// those are at least two states and not all. Each set is sorted.
///
/// If there is no such set, the list has one set of the first two states, or of fewer. Every set
/// leaves some state out.
fn likely_sets(automaton: &Automaton) -> Vec<Vec<State>> {
    let n = automaton.n();
    let mut sets = Vec::new();
    for moves in automaton.transitions().chunk_by(|a, b| a.from == b.from && a.read == b.read) {
        let targets = moves.iter().map(|t| t.to).sorted().dedup().collect_vec();
        if (2..n).contains(&targets.len()) {
            sets.push(targets);
        }
    }
    if sets.is_empty() {
        sets.push((0..n.saturating_sub(1).min(2)).collect());
    }
    sets
}
