//! The exact maximum of visits to a cell, over all words.
//!
//! A cell is read on one edge, lies 1 behind on the next, and so on until it leaves the frame. So
//! its visits are a sum along a path of B + 1 edges, and the maximum is a longest path.

use super::frames::{Edge, Frames, Target};
use crate::automaton::Word;

/// The maximum, a frame (`None` for the first) and the letters to read from there to reach it.
pub(super) fn most(frames: &Frames) -> (u64, Option<usize>, Word) {
    // `to_come[d][f]`: the most visits still to come, from frame f, for the cell d behind the next one.
    let mut to_come = vec![vec![0; frames.len()]; frames.look_back + 2];
    for behind in (0..=frames.look_back).rev() {
        let best = |frame| {
            frames.edges(frame).map(|(_, edge)| through(edge, behind, &to_come)).max().unwrap_or(0)
        };
        to_come[behind] = (0..frames.len()).map(best).collect();
    }

    // A cell is one that some frame reads, a blank left of the word, or ⊢.
    let read = (0..frames.len()).map(|frame| (to_come[0][frame], frame, 0));
    let left = (1..=frames.look_back)
        .filter(|_| frames.entrance.is_none())
        .map(|behind| (to_come[behind][0], 0, behind));
    let marker = frames.entrance.iter().map(|edge| (through(edge, 0, &to_come), 0, 1));
    let (most, first, behind) =
        read.chain(left).chain(marker).rev().max_by_key(|&(visits, ..)| visits).unwrap_or_default();

    let (mut word, mut frame) = (Word::new(), first);
    for behind in behind..=frames.look_back {
        let best = frames
            .edges(frame)
            .find(|(_, edge)| through(edge, behind, &to_come) == to_come[behind][frame]);
        let Some((Some(letter), edge)) = best else { break };
        word.push(letter);
        let Target::Frame(next) = edge.target else { break };
        frame = next;
    }
    (most, (first > 0).then_some(first), word)
}

/// The most visits for the cell `behind` the one that `edge` reads, on that edge and after it.
fn through(edge: &Edge, behind: usize, to_come: &[Vec<u64>]) -> u64 {
    let later = if let Target::Frame(next) = edge.target { to_come[behind + 1][next] } else { 0 };
    let own = edge.visits[behind] + later;
    if behind == 0 { own.max(edge.beyond) } else { own }
}
