//! Names as people and programs write them.
//!
//! The paper's machines never look at a name. A construction that keys its states by name does, and
//! goes wrong on these: it takes `10` to sort before `9`, or the set {p, q} for the state `p,q`.

use itertools::Itertools;

use super::Choices;
use crate::model::{Automaton, Direction, Draft, Operand, Scanned, State};

/// Some names that are easy to confuse. Past the end of a list, its names come again with a number.
const STATES: [&[&str]; 5] = [
    &["1", "10", "0", "01", "2", "-1", "11", "1.0", "100"],
    &["q", "Q", "p", "P", "start", "Start", "START"],
    &["é", "e\u{301}", "E", "状態", "ß", "ss", "SS", "q₀", "🙂"],
    &["q 1", "q1", "q  1", "q_1", "(q, 1)", "{q1}", "{}", "[q1]", "q'", "\"q\""],
    &["None", "null", "trap", "dead", "sink", "∅", "new", "q0", "TRAP", "Empty"],
];
const LETTERS: [&[&str]; 4] = [
    &["0", "1", "10", "2", "01", "11"],
    &["a", "aa", "ab", "b", "ba", "aab"],
    &["a", "A", "α", "á", "字", "ß"],
    &["if", "a,b", "(", ")", "{a}", "a b", "*"],
];
/// How programs write a set of names: before, between and after them.
const JOINS: [[&str; 3]; 8] = [
    ["", "", ""],
    ["", ",", ""],
    ["", ", ", ""],
    ["", " ", ""],
    ["", "_", ""],
    ["", ";", ""],
    ["{", ",", "}"],
    ["{", ", ", "}"],
];

/// The same automaton under other names.
pub(crate) fn renamed(choices: &mut dyn Choices, automaton: &Automaton) -> Automaton {
    let mut draft = automaton.draft();
    if choices.one_in(2) {
        let list = choices.pick(&STATES);
        draft.states = shuffled(choices, list, automaton.n());
    } else {
        draft.states = with_a_joined_name(choices, automaton);
    }
    if choices.one_in(2) {
        let list = choices.pick(&LETTERS);
        draft.alphabet = shuffled(choices, list, automaton.letters());
    }
    draft.finish()
}

/// An automaton whose states and letters have the names that [`renamed`] would give those of `operand`.
pub(crate) fn for_operand(choices: &mut dyn Choices, operand: &Operand) -> Automaton {
    let Some(draft) = operand.as_draft() else {
        let alphabet = operand.alphabet().to_vec();
        return Draft { alphabet, ..Draft::new(false, 1, 0) }.finish();
    };
    // Only the sets of targets matter for the names, so an ε-move may count as one on the first letter.
    let mut draft = draft.clone();
    for (from, to) in std::mem::take(&mut draft.epsilon_moves) {
        draft.add(from, Scanned::Letter(0), Direction::Right, to);
    }
    if !draft.two_way {
        draft.rename();
        draft.set_initial(0);
    }
    renamed(choices, &draft.finish())
}

fn shuffled(choices: &mut dyn Choices, list: &[&str], count: usize) -> Vec<String> {
    let name = |index: usize| match index / list.len() {
        0 => list[index].to_owned(),
        round => format!("{}~{round}", list[index % list.len()]),
    };
    choices.permutation(count).into_iter().map(name).collect()
}

/// One state is called what a program would call a set of others that some move leads to.
fn with_a_joined_name(choices: &mut dyn Choices, automaton: &Automaton) -> Vec<String> {
    let stem = choices.pick(&["", "q"]);
    let mut names: Vec<_> = (0..automaton.n()).map(|state| format!("{stem}{state}")).collect();
    let by_source = automaton.transitions().chunk_by(|a, b| (a.from, a.read) == (b.from, b.read));
    let sets = by_source.map(|moves| moves.iter().map(|t| t.to).sorted().dedup().collect_vec());
    let mut sets: Vec<Vec<State>> =
        sets.filter(|set| (2..names.len()).contains(&set.len())).collect();
    if sets.is_empty() {
        sets.push((0..names.len().saturating_sub(1).min(2)).collect());
    }
    let set = &sets[choices.below(sets.len())];
    let outsiders = (0..names.len()).filter(|state| !set.contains(state)).collect_vec();
    let [before, between, after] = choices.pick(&JOINS);
    let joined = format!("{before}{}{after}", set.iter().map(|&state| &names[state]).join(between));
    if !joined.is_empty() && !names.contains(&joined) {
        names[choices.pick(&outsiders)] = joined;
    }
    names
}
