//! The known families of automata whose languages need the largest deterministic automata.
//!
//! A *family* here is a fixed pattern, with one member for each number of states n. These families
//! test the bounds that users claim for their own constructions and routines. The families for
//! the paper's own machines are in [`costly`](super::costly). A member of either is a
//! [`CostlyCase`].
//!
//! State 0 is always initial. The call [`add_markers(q)`](Draft::add_markers) gives a 2NFA a move
//! from that state off ⊢ into state q, and a move off ⊣ from each final state.
//!
//! Several of the families lead to exponentially many sets of states, or tables τ. The table τ of a
//! prefix has the pair (p, q) if the head can step back onto that prefix in state p, and come out
//! of it again in state q. As a matrix of bits, τ has a row for each p and a column for each q.

use itertools::iproduct;

use super::costly::CostlyCase;
use super::empty_drafts::{one_way_draft, two_way_draft};
use crate::model::{Automaton, Direction, Draft, Kind, Scanned, State};

use Direction::{Left, Right};
use Scanned::{LeftMarker, Letter, RightMarker};

struct HardFamily {
    /// The name that reports give the family.
    name: &'static str,
    /// The number of states of the family's largest member. It is low enough that a user's program
    /// in an interpreted language still answers within its timeout.
    most_states: usize,
    /// Builds the member with the given number of states, which is at least 2.
    build: fn(usize) -> Draft,
}

fn families_of(kind: Kind) -> &'static [HardFamily] {
    match kind {
        Kind::OneWay | Kind::Regex | Kind::WeightReducing => &[],
        Kind::Deterministic => {
            &[HardFamily { name: "universal witness", most_states: 12, build: universal_witness }]
        }
        Kind::TwoWayDeterministic => {
            &[HardFamily { name: "every function", most_states: 10, build: every_function }]
        }
        Kind::Unary => &[
            HardFamily { name: "Landau", most_states: 64, build: landau },
            HardFamily { name: "Wielandt", most_states: 64, build: wielandt },
        ],
        Kind::TwoWay => &[
            HardFamily { name: "every function", most_states: 10, build: every_function },
            HardFamily { name: "every table", most_states: 7, build: every_table },
            HardFamily { name: "liveness", most_states: 5, build: liveness },
        ],
    }
}

/// The families of this `kind` that are the worst cases among automata with one letter.
fn unary_families_of(kind: Kind) -> &'static [HardFamily] {
    match kind {
        Kind::Regex | Kind::WeightReducing => &[],
        Kind::Deterministic => &[HardFamily { name: "cycle", most_states: 128, build: cycle }],
        Kind::OneWay => &[
            HardFamily { name: "Wielandt", most_states: 128, build: one_way_wielandt },
            HardFamily { name: "Chrobak", most_states: 64, build: chrobak },
        ],
        Kind::TwoWayDeterministic => {
            &[HardFamily { name: "sweeps", most_states: 64, build: sweeps }]
        }
        Kind::Unary | Kind::TwoWay => families_of(Kind::Unary),
    }
}

/// The member with `n` states of each family of this `kind` that has one.
pub(crate) fn automata(kind: Kind, n: usize) -> Vec<CostlyCase<Automaton>> {
    members_of(families_of(kind), n)
}

/// As [`automata`], for the families that take the place of those if there is only one letter.
pub(crate) fn unary_automata(kind: Kind, n: usize) -> Vec<CostlyCase<Automaton>> {
    members_of(unary_families_of(kind), n)
}

/// The member with `n` states of each of the `families` that has one. Its word goes round and round
/// the alphabet, and is a little longer than Theorem 1's window of n² + n cells.
fn members_of(families: &[HardFamily], n: usize) -> Vec<CostlyCase<Automaton>> {
    let mut members = Vec::new();
    for family in families {
        if (2..=family.most_states).contains(&n) {
            let automaton = (family.build)(n).finish();
            let word = (0..automaton.letters()).cycle().take(n * n + n + 2).collect();
            members.push(CostlyCase::new(family.name, automaton, word));
        }
    }
    members
}

/// A function on the states, as the list of its values.
type StateFunction = Vec<State>;

fn identity(n: usize) -> StateFunction {
    (0..n).collect()
}

/// Takes each state to the next, and the last state to state 0.
fn rotation(n: usize) -> StateFunction {
    (0..n).map(|state| (state + 1) % n).collect()
}

/// Three functions whose compositions give every function on `n` states: the rotation, the swap of
/// the first two states, and the merge of the last state into the first.
fn generating_functions(n: usize) -> [StateFunction; 3] {
    let mut swap = identity(n);
    if n >= 2 {
        swap.swap(0, 1);
    }
    let mut merge = identity(n);
    merge[n - 1] = 0;
    [rotation(n), swap, merge]
}

/// The DFA that Brzozowski calls a universal witness, since it is a worst case for many operations,
/// such as reversal, star and concatenation. Its three letters generate every function on its
/// states.
fn universal_witness(n: usize) -> Draft {
    let letters = 3;
    let mut draft = one_way_draft(n, letters);
    draft.finals[n - 1] = true;
    for (letter, function) in generating_functions(n).iter().enumerate() {
        for (from, &to) in function.iter().enumerate() {
            draft.add(from, Letter(letter), Right, to);
        }
    }
    draft
}

/// Adds a cycle on the first letter through the `length` states from `first` on.
fn add_cycle(draft: &mut Draft, first: State, length: usize, direction: Direction) {
    for place in 0..length {
        draft.add(first + place, Letter(0), direction, first + (place + 1) % length);
    }
}

/// The unary DFA that counts modulo `n`, which is minimal.
fn cycle(n: usize) -> Draft {
    let mut draft = one_way_draft(n, 1);
    add_cycle(&mut draft, 0, n, Right);
    draft.finals[n - 1] = true;
    draft
}

/// Chrobak's unary 1NFA, whose first move chooses among disjoint cycles of coprime lengths. The
/// initial state is on no cycle, so the period is Landau's function of n − 1.
fn chrobak(n: usize) -> Draft {
    let mut draft = one_way_draft(n, 1);
    let mut first = 1;
    for length in landau_cycle_lengths(n - 1) {
        add_cycle(&mut draft, first, length, Right);
        draft.add(0, Letter(0), Right, first);
        draft.finals[first] = true;
        first += length;
    }
    draft
}

/// A unary 2DFA that sweeps over the word once for each of several coprime numbers, and accepts if
/// they all divide its length. The last state only leaves the tape, so the period is Landau's
/// function of n − 1.
fn sweeps(n: usize) -> Draft {
    let mut draft = two_way_draft(n, 1);
    // A sweep has counted to 0 if it reaches the end-marker in the first state of its cycle. Only
    // then is there a move, which starts the next sweep.
    let mut turning_state = 0;
    let mut marker = LeftMarker;
    let mut first = 0;
    for length in landau_cycle_lengths(n - 1) {
        let direction = if marker == LeftMarker { Right } else { Left };
        draft.add(turning_state, marker, direction, first);
        add_cycle(&mut draft, first, length, direction);
        turning_state = first;
        marker = if direction == Right { RightMarker } else { LeftMarker };
        first += length;
    }

    let accepting = n - 1;
    draft.finals[accepting] = true;
    draft.add(turning_state, marker, Right, accepting);
    draft.add(accepting, Letter(0), Right, accepting);
    draft.add(accepting, RightMarker, Right, accepting);
    draft
}

/// A unary automaton that chooses on ⊢ among several cycles. Its language has the longest period
/// that `n` states allow, which is Landau's function of n.
fn landau(n: usize) -> Draft {
    let mut draft = two_way_draft(n, 1);
    // Each cycle takes the next `length` states, from `first` on.
    let mut first = 0;
    for length in landau_cycle_lengths(n) {
        add_cycle(&mut draft, first, length, Right);
        draft.add(0, LeftMarker, Right, first);
        draft.finals[first] = true;
        first += length;
    }
    draft.add_markers(0);
    draft
}

/// The lengths with a sum of at most `n` that have the greatest least common multiple.
///
/// The best lengths are powers of distinct primes, whose least common multiple is their product. So
/// this is a knapsack problem, which takes at most one power of each prime.
fn landau_cycle_lengths(n: usize) -> Vec<usize> {
    // `best[sum]` has the best lengths that add up to at most `sum`, among the primes so far.
    let mut best = vec![Vec::<usize>::new(); n + 1];
    for prime in (2..=n).filter(|&number| is_prime(number)) {
        // The sums go downwards, so that `best` of a smaller sum has no power of this prime yet.
        for sum in (prime..=n).rev() {
            let mut options = Vec::new();
            let mut power = prime;
            while power <= sum {
                options.push([&best[sum - power][..], &[power]].concat());
                power *= prime;
            }
            options.push(best[sum].clone());
            best[sum] = options
                .into_iter()
                .max_by_key(|lengths| lengths.iter().product::<usize>())
                .unwrap_or_default();
        }
    }
    best.swap_remove(n)
}

/// Whether `number`, which is at least 2, is a prime.
fn is_prime(number: usize) -> bool {
    (2..number).all(|divisor| !number.is_multiple_of(divisor))
}

/// Wielandt's unary automaton: two cycles, of n and of n − 1 states, that overlap. The set of
/// states that it can be in has all n of them only after (n − 1)² + 1 letters.
fn one_way_wielandt(n: usize) -> Draft {
    let mut draft = one_way_draft(n, 1);
    add_cycle(&mut draft, 0, n, Right);
    draft.add(n - 1, Letter(0), Right, 1);
    draft.finals[0] = true;
    draft
}

/// [`one_way_wielandt`] as a 2NFA.
fn wielandt(n: usize) -> Draft {
    let mut draft = one_way_wielandt(n);
    draft.add_markers(0);
    draft
}

/// The states and moves that [`every_function`] and [`every_table`] share.
///
/// The lower half of the states goes left as far as ⊢, and comes back as the upper half. So τ
/// relates the lower half to the upper half. The letter a applies `going_left[a]` to the lower
/// half, which are τ's rows, and `going_right[a]` to the upper half, which are its columns. Each of
/// those functions numbers its half from 0.
fn there_and_back(n: usize, going_left: &[StateFunction], going_right: &[StateFunction]) -> Draft {
    let half = n / 2;
    let letters = going_left.len();
    let mut draft = two_way_draft(n, letters);
    for (letter, state) in iproduct!(0..letters, 0..half) {
        draft.add(state, Letter(letter), Left, going_left[letter][state]);
        draft.add(half + state, Letter(letter), Right, half + going_right[letter][state]);
    }
    for state in 0..half {
        draft.add(state, LeftMarker, Right, half + state);
    }
    draft.finals[half] = true;
    draft.add_markers(half);
    draft
}

/// A 2DFA that is modelled on one of Meyer and Fischer. Words lead τ through every function from
/// the lower half of the states to the upper half.
fn every_function(n: usize) -> Draft {
    let half = n / 2;
    there_and_back(n, &vec![identity(half); 3], &generating_functions(half))
}

/// A 2NFA after Kapoutsis. One letter rotates the rows of τ, and the other rotates its columns and
/// sets one bit. Together they can set any bit.
fn every_table(n: usize) -> Draft {
    let half = n / 2;
    let going_left = [rotation(half), identity(half)];
    let going_right = [identity(half), rotation(half)];
    let mut draft = there_and_back(n, &going_left, &going_right);
    // This move comes back at once, and so sets the bit in τ's first row and first column.
    draft.add(0, Letter(1), Right, half);
    draft
}

/// A 2NFA after Sakoda and Sipser, whose letters stand for relations between all the states.
///
/// There are three letters for each state k. The *next* state after q is q + 1 modulo n.
///
/// - `link` lets every state go right unchanged, and lets k go left as the next state.
/// - `rotate` lets every state go right as the next state, and lets k go left unchanged.
/// - `drop` has no move from k, and lets every other state go either way unchanged.
fn liveness(n: usize) -> Draft {
    let mut draft = two_way_draft(n, 3 * n);
    for k in 0..n {
        let link = Letter(3 * k);
        let rotate = Letter(3 * k + 1);
        let drop = Letter(3 * k + 2);
        draft.add(k, link, Left, (k + 1) % n);
        draft.add(k, rotate, Left, k);
        for state in 0..n {
            draft.add(state, link, Right, state);
            draft.add(state, rotate, Right, (state + 1) % n);
            if state != k {
                draft.add(state, drop, Left, state);
                draft.add(state, drop, Right, state);
            }
        }
    }
    draft.finals[n - 1] = true;
    draft.add_markers(0);
    draft
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::oracle::{LazyDfa, ShepherdsonDfa};

    /// The number of states of the automaton's DFA, which are the tables or the sets of states that
    /// words lead to.
    fn dfa_size(draft: Draft) -> usize {
        let automaton = draft.finish();
        let mut dfa = ShepherdsonDfa::new(&automaton);
        // The DFA numbers its states in the order in which it meets them.
        let mut known = 1;
        let mut state = 0;
        while state < known {
            for letter in 0..automaton.letters() {
                known = known.max(dfa.next(state, letter) + 1);
            }
            state += 1;
        }
        known
    }

    #[test]
    fn each_family_has_the_size_that_it_is_known_for() {
        assert_eq!(dfa_size(landau(12)), 60);
        assert_eq!(dfa_size(wielandt(7)), 6 * 6 + 2);
        assert_eq!(dfa_size(one_way_wielandt(7)), 6 * 6 + 2);
        assert_eq!(dfa_size(chrobak(13)), 60 + 1);
        assert!(dfa_size(sweeps(13)) >= 60);
        assert!(dfa_size(every_function(8)) >= 4_usize.pow(4));
        assert!(dfa_size(every_table(6)) >= 7_usize.pow(3));
        assert!(dfa_size(liveness(4)) > 10 * 4_usize.pow(3));
    }
}
