//! Reading a [`MachineSurvey`] off a machine's NFA, once a search has explored all of it.
//!
//! In that NFA each word has one path that can end, and the end says how the word's run ends and
//! how many blanks it overwrites. The [`WordPaths`] have those ends in breadth-first order, so the
//! first end of some sort belongs to a shortest word of that sort.

use std::sync::Arc;

use super::explored_nfa::{EndOfWord, ExploredNfa, NfaMethod, NfaRunEnd};
use super::visits::BusiestWord;
use super::word_paths::{START, WordPaths};
use crate::check::proof::Proof;
use crate::check::survey::{MachineSurvey, MostUsed};
use crate::model::{Ending, EndlessRun, Letter, Word};
use crate::oracle::{RunNfa, RunNfaNode};

/// The survey of the machine that `nfa` stands for. `busiest` is the word with the most visits to a
/// cell. The NFA must be fully explored, by a method that counted the blanks.
pub(super) fn survey_of<M: NfaMethod>(
    nfa: &ExploredNfa<M>,
    busiest: &BusiestWord,
) -> MachineSurvey {
    let paths = WordPaths::new(nfa, 0..usize::MAX);
    let has_a_bound = busiest.visits != Proof::UNBOUNDED_VISITS;
    MachineSurvey {
        runs: Arc::new(run_nfa(&paths)),
        endless_word: paths.shortest_word(|end| matches!(end.run_end, NfaRunEnd::Endless(_))),
        visits: MostUsed {
            amount: has_a_bound.then_some(busiest.visits),
            word: busiest.word.clone(),
        },
        blanks: most_blanks(&paths),
    }
}

fn most_blanks(paths: &WordPaths) -> MostUsed {
    let is_a_drift = |end: &EndOfWord| end.run_end == NfaRunEnd::Endless(EndlessRun::Drift);
    if let Some(word) = paths.shortest_word(is_a_drift) {
        return MostUsed { amount: None, word };
    }
    let amount = paths.live_edges().filter_map(|edge| edge.end).map(|end| end.blanks).max();
    let word: Option<Word> = paths.shortest_word(|end| Some(end.blanks) == amount);
    MostUsed { amount, word: word.expect("the empty word has a path that ends") }
}

/// The NFA whose nodes are the places of `paths`, with just the live edges. So it has no path that
/// rests on a guess which is wrong for every word.
fn run_nfa(paths: &WordPaths) -> RunNfa {
    let mut nfa =
        RunNfa { initial: Vec::new(), nodes: vec![RunNfaNode::default(); paths.place_count()] };
    for edge in paths.live_edges() {
        let node = &mut nfa.nodes[edge.from as usize];
        if edge.from == START {
            nfa.initial.push(edge.to);
        } else if let Some(letter) = edge.letter {
            // The edges of a place come in the order of their letters.
            node.moves.push((letter as Letter, edge.to));
        } else if let Some(end) = edge.end {
            node.ending = Some(ending_of(end.run_end));
        }
    }
    nfa
}

fn ending_of(run_end: NfaRunEnd) -> Ending {
    match run_end {
        NfaRunEnd::Halted { accepted: true } => Ending::Accepted,
        NfaRunEnd::Halted { accepted: false } => Ending::Rejected,
        NfaRunEnd::Endless(endless) => Ending::NeverHalts(endless),
        NfaRunEnd::NeedsConfirming => unreachable!("a search with such a word does not close"),
    }
}
