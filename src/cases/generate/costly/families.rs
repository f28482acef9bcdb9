//! Families of automata that make the paper's machines work hard or grow large.
//!
//! A *family* here is a fixed pattern, with one member for each number of states n.
//!
//! Most of a two-way machine's work is in Lemma 3. For each letter it computes the *closure* Zₚ of
//! each state p: the states in which the head can be back on that letter, after any number of left
//! moves and returns by the table τ. It does so in *passes* over the states, until a pass adds
//! none.
//!
//! Chance does not find an automaton that needs many passes. Neither does hill climbing from the
//! automaton with every move, whose closure is done in one pass. The pattern that needs many is the
//! [*slow closure*](SlowClosure). It has a *chain* of states, each of which is a *link* and takes a
//! pass, and a *block* of states that makes each pass costly.
//!
//! State 0 is always initial. [`Draft::add_markers`] gives a 2NFA a right move on ⊢ from state 0
//! into the state that the call names, and a right move on ⊣ from each final state.

use std::ops::Range;

use itertools::iproduct;

use crate::cases::generate::empty_drafts::{one_way_draft, two_way_draft};
use crate::model::{Automaton, Case, Direction, Draft, Kind, Letter, Scanned, State, Word};

// The first two letters, as they stand in a word and as a transition reads them.
const LETTER_A: Letter = 0;
const LETTER_B: Letter = 1;
const A: Scanned = Scanned::Letter(LETTER_A);
const B: Scanned = Scanned::Letter(LETTER_B);

// The two sizes of alphabet.
const ONE_LETTER: usize = 1;
const TWO_LETTERS: usize = 2;

/// One in this many of an automaton's states is a link in the chain of its [`SlowClosure`]. More
/// links mean more passes, but leave a smaller block to make each pass costly.
const STATES_PER_LINK: usize = 4;

/// The fewest states for which [`bouncing`] has a chain, and so a member.
const SMALLEST_BOUNCING: usize = STATES_PER_LINK;

/// One member of a family of costly inputs.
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

/// The member with `n` states of each family of this `kind`. The deterministic kinds and regular
/// expressions have no family here.
pub(crate) fn automata(kind: Kind, n: usize) -> Vec<CostlyCase<Automaton>> {
    let mut members = Vec::new();
    match kind {
        Kind::Deterministic | Kind::TwoWayDeterministic | Kind::Regex | Kind::WeightReducing => {
            return members;
        }
        Kind::OneWay => {
            members.push(with_periodic_word(
                "complete",
                complete(kind, n, TWO_LETTERS),
                &[LETTER_A],
            ));
            members.push(with_periodic_word(
                "every subset",
                every_subset(n),
                &[LETTER_A, LETTER_B],
            ));
        }
        Kind::Unary => {
            members.push(with_periodic_word("complete", complete(kind, n, ONE_LETTER), &[LETTER_A]))
        }
        Kind::TwoWay => {
            members.push(with_periodic_word(
                "complete",
                complete(kind, n, TWO_LETTERS),
                &[LETTER_A],
            ));
            members.push(with_periodic_word(
                "chain and block",
                chain_and_block(n),
                &[LETTER_B, LETTER_A],
            ));
        }
    }
    if kind.is_two_way() && n >= SMALLEST_BOUNCING {
        members.push(with_periodic_word("bouncing", bouncing(n), &[LETTER_A]));
    }
    members
}

/// As [`automata`], for the families that take the place of those if there is only one letter.
pub(crate) fn unary_automata(kind: Kind, n: usize) -> Vec<CostlyCase<Automaton>> {
    match kind {
        Kind::Deterministic | Kind::TwoWayDeterministic | Kind::Regex | Kind::WeightReducing => {
            Vec::new()
        }
        Kind::OneWay => {
            vec![with_periodic_word("complete", complete(kind, n, ONE_LETTER), &[LETTER_A])]
        }
        Kind::Unary | Kind::TwoWay => automata(Kind::Unary, n),
    }
}

/// Makes `draft` a member of `family`, with a word that repeats `period`.
///
/// The paper's machines keep their tables in a *window* that slides along the word, and has n² + n
/// cells for a 2NFA and n for a 1NFA. The word is a little longer than the window, so that some
/// cell comes to lie at every place in it.
fn with_periodic_word(
    family: &'static str,
    draft: Draft,
    period: &[Letter],
) -> CostlyCase<Automaton> {
    let n = draft.n();
    let length = if draft.two_way { n * n + n + 2 } else { n + 3 };
    let word = period.iter().copied().cycle().take(length).collect();
    CostlyCase::new(family, draft.finish(), word)
}

/// The costly inputs with `n` states for Lemma 3 alone.
///
/// Such an input is a 2NFA that has moves on just one letter. Its "word" is the old tables: the n
/// bits of γ, and then the n rows of n bits of τ.
pub(crate) fn table_update_inputs(n: usize) -> Vec<CostlyCase<Automaton>> {
    let mut every_move = complete(Kind::TwoWay, n, ONE_LETTER);
    // The moves on the end-markers are dropped.
    every_move.transitions.retain(|t| t.read == A);
    let full_tables = vec![1; n + n * n];

    // This input should make the most visits to one cell, in as few steps as can be, so that its
    // check is quick. So the targets of the left moves are numbered backwards. That gives the block
    // the first rows of τ, which the head reaches soonest.
    let closure = SlowClosure::new(n / STATES_PER_LINK, n);
    let mut slow_moves = two_way_draft(n, ONE_LETTER);
    for (from, to) in closure.left_moves() {
        slow_moves.add(from, A, Direction::Left, n - 1 - to);
    }
    let gamma = vec![1; n];
    let mut tau = vec![0; n * n];
    for (left_in, back_in) in closure.tau() {
        let row = n - 1 - left_in;
        tau[row * n + back_in] = 1;
    }

    vec![
        CostlyCase::new("complete", every_move.finish(), full_tables),
        CostlyCase::new("chain and block", slow_moves.finish(), [gamma, tau].concat()),
    ]
}

/// The automaton with every move, on which each of a machine's loops over moves has its full
/// length.
fn complete(kind: Kind, n: usize, letters: usize) -> Draft {
    let mut draft = Draft::new(kind.is_two_way(), n, letters);
    draft.finals.fill(true);
    draft.transitions = draft.admissible_transitions();
    draft
}

/// Meyer and Fischer's 1NFA. The letter a rotates the states, and b adds state 0 to any others, so
/// that words lead to all 2ⁿ sets of states.
fn every_subset(n: usize) -> Draft {
    let mut draft = one_way_draft(n, TWO_LETTERS);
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

/// Left moves and a table τ whose closure takes many passes, each of which is costly.
struct SlowClosure {
    /// The first states. Each goes left as itself, and returns as the state before it. A pass goes
    /// through the states upwards while the chain leads downwards, so each link takes a whole pass.
    chain: Range<State>,
    /// The remaining states, which make each pass costly. Every state goes left into all of the
    /// block, and each state of the block returns in all of it.
    block: Range<State>,
}

impl SlowClosure {
    /// The pattern on `states` states, of which the first `links` are the chain.
    fn new(links: usize, states: usize) -> Self {
        SlowClosure { chain: 0..links, block: links..states }
    }

    /// The source and the target of each left move.
    fn left_moves(&self) -> impl Iterator<Item = (State, State)> {
        let of_the_chain = self.chain.clone().map(|link| (link, link));
        let into_the_block = iproduct!(0..self.block.end, self.block.clone());
        of_the_chain.chain(into_the_block)
    }

    /// The pairs of τ: the state in which the head has gone left, and one in which it can come
    /// back. The block also returns in the chain's highest state, which starts the way down the
    /// chain.
    fn tau(&self) -> impl Iterator<Item = (State, State)> {
        let of_the_chain = self.chain.clone().skip(1).map(|link| (link, link - 1));
        let highest_link_and_block = self.chain.end.saturating_sub(1)..self.block.end;
        of_the_chain.chain(iproduct!(self.block.clone(), highest_link_and_block))
    }
}

/// A 2NFA for which each a of the word baba… needs a [slow closure](SlowClosure).
///
/// The letter a has the left moves of the slow closure. The letter b has no left move, so its right
/// moves become the new τ. They are the slow closure's τ, which each b therefore restores.
fn chain_and_block(n: usize) -> Draft {
    let closure = SlowClosure::new(n / STATES_PER_LINK, n);
    let mut draft = two_way_draft(n, TWO_LETTERS);
    for (from, to) in closure.left_moves() {
        draft.add(from, A, Direction::Left, to);
    }
    for (left_in, back_in) in closure.tau() {
        draft.add(left_in, B, Direction::Right, back_in);
    }
    for state in 0..n {
        draft.add(state, A, Direction::Right, state);
    }
    draft.finals.fill(true);
    draft.add_markers(0);
    draft
}

/// A unary 2NFA for which every letter needs a [slow closure](SlowClosure), on half of its states.
///
/// The lower half of the states only moves left, into the upper half. The upper half only bounces
/// back to the right, so its rows of τ never change, and no second letter has to restore them.
fn bouncing(n: usize) -> Draft {
    let half = n / 2;
    let first_upper_state = n - half;
    let closure = SlowClosure::new(n / STATES_PER_LINK, half);
    let mut draft = two_way_draft(n, ONE_LETTER);
    for (from, to) in closure.left_moves() {
        draft.add(from, A, Direction::Left, first_upper_state + to);
    }
    for (left_in, back_in) in closure.tau() {
        draft.add(first_upper_state + left_in, A, Direction::Right, back_in);
    }
    draft.finals.fill(true);
    draft.add_markers(0);
    draft
}
