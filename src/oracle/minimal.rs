//! Whether a DFA has the fewest states, with or without one dead state.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::{Automaton, State, must_stop};

/// Why a smaller DFA has the same language.
pub(crate) enum Redundancy {
    Unreachable(State),
    /// No word tells these two apart.
    Equivalent(State, State),
}

/// `None` if `dfa` is minimal, or if it [must stop](must_stop) before that is known.
pub(crate) fn redundancy(dfa: &Automaton) -> Option<Redundancy> {
    let (mut reached, mut index) = (IndexSet::<_, FxBuildHasher>::from_iter([dfa.initial()]), 0);
    while let Some(&state) = reached.get_index(index) {
        reached.extend(dfa.leaving(state).iter().map(|t| t.to));
        index += 1;
    }
    if let Some(state) = (0..dfa.n()).find(|state| !reached.contains(state)) {
        return Some(Redundancy::Unreachable(state));
    }
    let mut firsts = FxHashMap::default();
    let twin = |(state, class)| Some(Redundancy::Equivalent(firsts.insert(class, state)?, state));
    classes(dfa)?.into_iter().take(dfa.n()).enumerate().find_map(twin)
}

/// Moore's method: after k rounds, two states share a class unless a word of k letters tells them
/// apart. One more state comes last, and stands for where a missing move leads.
fn classes(dfa: &Automaton) -> Option<Vec<usize>> {
    let (dead, mut count) = (dfa.n(), 0);
    let mut classes =
        (0..=dead).map(|state| usize::from(state < dead && dfa.is_final(state))).collect_vec();
    while !must_stop() {
        let mut kinds = IndexSet::<_, FxBuildHasher>::default();
        let refined = |state: State| {
            let moves = if state < dead { dfa.leaving(state) } else { &[] };
            let alive = moves
                .iter()
                .map(|t| (t.read, classes[t.to]))
                .filter(|&(_, class)| class != classes[dead]);
            kinds.insert_full((classes[state], alive.collect_vec())).0
        };
        classes = (0..=dead).map(refined).collect();
        if std::mem::replace(&mut count, kinds.len()) == kinds.len() {
            return Some(classes);
        }
    }
    None
}
