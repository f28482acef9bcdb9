//! Families of automata, one for each n, that make machines work hard or grow large.
//!
//! Chance does not find them, and neither does climbing from the automaton with every move: a dense
//! closure is done in one pass. Each family here is a pattern, and says why it is costly.

use std::ops::Range;

use itertools::iproduct;

use crate::model::{Automaton, Case, Choices, Direction, Draft, Kind, Scanned, State, Word};

const A: Scanned = Scanned::Letter(0);
const B: Scanned = Scanned::Letter(1);

/// One member of a family of costly inputs. See [`Builder::families`](crate::check::Builder::families).
#[derive(Clone, Debug)]
pub(crate) struct CostlyCase<I> {
    /// The family's name, which is the same for each n.
    pub family: &'static str,
    /// The input, with the word on which it costs most.
    pub case: Case<I>,
}

impl<I> CostlyCase<I> {
    /// The member of `family` with this input and word.
    pub fn new(family: &'static str, input: I, word: Word) -> Self {
        CostlyCase { family, case: Case { input, word } }
    }
}

/// The members with `n` states of each family of this `kind`.
pub(crate) fn automata(kind: Kind, n: usize) -> Vec<CostlyCase<Automaton>> {
    // The words are long enough to take a cell through every place of a window.
    let length = if kind.is_two_way() { n * n + n + 2 } else { n + 3 };
    let member = |family, draft: Draft, period: &[usize]| {
        CostlyCase::new(
            family,
            draft.finish(),
            period.iter().copied().cycle().take(length).collect(),
        )
    };
    let complete = |letters| member("complete", complete(kind.is_two_way(), n, letters), &[0]);
    let bouncing = || (n >= 4).then(|| member("bouncing", bouncing(n), &[0]));
    let members = match kind {
        Kind::Deterministic | Kind::TwoWayDeterministic | Kind::Regex => vec![],
        Kind::OneWay => {
            vec![Some(complete(2)), Some(member("every subset", every_subset(n), &[0, 1]))]
        }
        Kind::Unary => vec![Some(complete(1)), bouncing()],
        Kind::TwoWay => {
            vec![Some(complete(2)), Some(member("chain and block", relaid(n), &[1, 0])), bouncing()]
        }
    };
    members.into_iter().flatten().collect()
}

/// `automaton` with one small change, for a climb. It stays of its `kind`.
pub(crate) fn changed(choices: &mut dyn Choices, automaton: &Automaton, kind: Kind) -> Automaton {
    let mut draft = automaton.draft();
    if choices.one_in(8) {
        draft.finals[choices.below(automaton.n())] ^= true;
    } else if choices.one_in(3) && !draft.transitions.is_empty() {
        draft.transitions.swap_remove(choices.below(draft.transitions.len()));
    } else if let admissible @ [_, ..] = &draft.admissible()[..] {
        // It goes first, so that in a DFA it takes the place of the move that was there.
        draft.flip(choices.pick(admissible));
        draft.transitions.reverse();
    }
    draft.finish_as(kind)
}

/// For Lemma 3 alone: the moves on one symbol, with γ and τ as the word.
pub(crate) fn moves(n: usize) -> Vec<CostlyCase<Automaton>> {
    let mut every_move = complete(true, n, 1);
    every_move.transitions.retain(|t| t.read == A);
    // Only the visits count here. So the block gets the first rows of τ, where the walks are short.
    let (closure, row) = (SlowClosure::new(n / 4, n), |s: State| n - 1 - s);
    let (mut draft, mut tables) = (Draft::new(true, n, 1), [vec![1; n], vec![0; n * n]].concat());
    closure.left_moves().for_each(|(r, s)| draft.add(r, A, Direction::Left, row(s)));
    closure.returns().for_each(|(s, back)| tables[n + row(s) * n + back] = 1);
    vec![
        CostlyCase::new("complete", every_move.finish(), vec![1; n * n + n]),
        CostlyCase::new("chain and block", draft.finish(), tables),
    ]
}

/// Every move is there, so every loop over moves has its full length.
fn complete(two_way: bool, n: usize, letters: usize) -> Draft {
    let mut draft = Draft::new(two_way, n, letters);
    draft.finals.fill(true);
    draft.transitions = draft.admissible();
    draft
}

/// Meyer and Fischer's automaton. The letter a rotates the states, and b adds state 0 to any others,
/// so that words lead to all 2ⁿ sets of states.
fn every_subset(n: usize) -> Draft {
    let mut draft = Draft::new(false, n, 2);
    draft.finals[0] = true;
    for state in 0..n {
        draft.add(state, A, Direction::Right, (state + 1) % n);
    }
    for state in 1..n {
        draft.add(state, B, Direction::Right, state);
        draft.add(state, B, Direction::Right, 0);
    }
    draft
}

/// Left moves and a τ whose closure takes many passes, each of which is costly.
///
/// The first states are a chain. A pass goes through the states upwards and the chain
/// leads downwards, so each link takes a pass of its own. The rest is a dense block: in each pass,
/// each state goes left into all of it, and returns in all of it.
struct SlowClosure {
    chain: Range<State>,
    block: Range<State>,
}

impl SlowClosure {
    fn new(links: usize, states: usize) -> Self {
        SlowClosure { chain: 0..links, block: links..states }
    }

    fn left_moves(&self) -> impl Iterator<Item = (State, State)> {
        let links = self.chain.clone().map(|link| (link, link));
        links.chain(iproduct!(0..self.block.end, self.block.clone()))
    }

    /// τ. The block returns to itself and to the top of the chain.
    fn returns(&self) -> impl Iterator<Item = (State, State)> {
        let links = self.chain.clone().skip(1).map(|link| (link, link - 1));
        let from_the_top = self.chain.end.saturating_sub(1)..self.block.end;
        links.chain(iproduct!(self.block.clone(), from_the_top))
    }
}

/// The letter a has the slow closure. The letter b has no left move, so its right moves become the
/// new τ, and that lays the slow closure's τ again.
fn relaid(n: usize) -> Draft {
    let closure = SlowClosure::new(n / 4, n);
    let mut draft = Draft::new(true, n, 2);
    closure.left_moves().for_each(|(r, s)| draft.add(r, A, Direction::Left, s));
    closure.returns().for_each(|(s, back)| draft.add(s, B, Direction::Right, back));
    (0..n).for_each(|state| draft.add(state, A, Direction::Right, state));
    draft.finals.fill(true);
    draft.add_markers(0);
    draft
}

/// A slow closure on one letter. The lower half of the states only moves left, into the upper half, which
/// only bounces back. So the upper half's rows of τ never change.
fn bouncing(n: usize) -> Draft {
    let (closure, half) = (SlowClosure::new(n / 4, n / 2), n / 2);
    let mut draft = Draft::new(true, n, 1);
    closure.left_moves().for_each(|(r, s)| draft.add(r, A, Direction::Left, n - half + s));
    closure.returns().for_each(|(s, back)| draft.add(n - half + s, A, Direction::Right, back));
    draft.finals.fill(true);
    draft.add_markers(0);
    draft
}
