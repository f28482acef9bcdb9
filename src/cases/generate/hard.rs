//! The known families whose languages need the largest automata, for constructions that are not ours.
//!
//! Several have exponentially many tables or subsets. They end at the size where a program in an
//! interpreted language still answers within its timeout.

use itertools::{Itertools, iproduct};

use super::CostlyCase;
use crate::model::{Automaton, Direction, Draft, Kind, Scanned};

use Direction::{Left, Right};
use Scanned::{LeftMarker, Letter};

/// The members with `n` states of each family of this `kind`.
pub(crate) fn automata(kind: Kind, n: usize) -> Vec<CostlyCase<Automaton>> {
    type HardFamily = (&'static str, usize, fn(usize) -> Draft);
    // Each with its name and its most states.
    let families: &[HardFamily] = match kind {
        Kind::OneWay | Kind::Regex => &[],
        Kind::Deterministic => &[("universal witness", 12, universal_witness)],
        Kind::TwoWayDeterministic => &[("every function", 10, every_function)],
        Kind::Unary => &[("Landau", 64, landau), ("Wielandt", 64, wielandt)],
        Kind::TwoWay => &[
            ("every function", 10, every_function),
            ("every table", 7, every_table),
            ("liveness", 5, liveness),
        ],
    };
    let member = |&(family, _, draft): &HardFamily| {
        let automaton = draft(n).finish();
        let word = (0..automaton.letters()).cycle().take(n * n + n + 2).collect();
        CostlyCase::new(family, automaton, word)
    };
    families.iter().filter(|&&(_, most, _)| (2..=most).contains(&n)).map(member).collect()
}

/// A cycle, a swap and a merge of `n` things, which together generate every function on them.
fn generators(n: usize) -> [Vec<usize>; 3] {
    let image = |of: &dyn Fn(usize) -> usize| (0..n).map(of).collect();
    [
        image(&|q| (q + 1) % n),
        image(&|q| if q < 2 { (1 - q) % n } else { q }),
        image(&|q| if q + 1 == n { 0 } else { q }),
    ]
}

/// Brzozowski's DFA, which is a worst case for reversal, star and concatenation.
fn universal_witness(n: usize) -> Draft {
    let mut draft = Draft::new(false, n, 3);
    draft.finals[n - 1] = true;
    for (letter, image) in generators(n).iter().enumerate() {
        (0..n).for_each(|state| draft.add(state, Letter(letter), Right, image[state]));
    }
    draft
}

/// Cycles whose lengths have the greatest least common multiple that `n` states allow, which is Landau's function.
fn landau(n: usize) -> Draft {
    // For each number of states, the best lengths among the powers of the primes so far.
    let mut best = vec![Vec::<usize>::new(); n + 1];
    for prime in (2..=n).filter(|&number| (2..number).all(|divisor| number % divisor != 0)) {
        for states in (prime..=n).rev() {
            let powers =
                (1..).map(|exponent| prime.pow(exponent)).take_while(|&power| power <= states);
            let options = powers.map(|power| [&best[states - power][..], &[power]].concat());
            let options = options.chain([best[states].clone()]);
            best[states] =
                options.max_by_key(|lengths| lengths.iter().product::<usize>()).unwrap_or_default();
        }
    }
    let (mut draft, mut first) = (Draft::new(true, n, 1), 0);
    for &length in &best[n] {
        (0..length).for_each(|step| {
            draft.add(first + step, Letter(0), Right, first + (step + 1) % length)
        });
        draft.add(0, LeftMarker, Right, first);
        draft.finals[first] = true;
        first += length;
    }
    draft.add_markers(0);
    draft
}

/// Cycles of n and of n − 1 states that overlap. The set of states fills up only after (n − 1)² + 1 letters.
fn wielandt(n: usize) -> Draft {
    let mut draft = Draft::new(true, n, 1);
    (0..n).for_each(|state| draft.add(state, Letter(0), Right, (state + 1) % n));
    draft.add(n - 1, Letter(0), Right, 1);
    draft.finals[0] = true;
    draft.add_markers(0);
    draft
}

/// The lower half of the states goes left as far as ⊢, and comes back as the upper half. So τ is a
/// relation between the halves, and `left` and `right` say what each letter does to its two sides.
fn there_and_back(n: usize, left: &[Vec<usize>], right: &[Vec<usize>]) -> Draft {
    let (mut draft, half) = (Draft::new(true, n, left.len()), n / 2);
    for (letter, state) in iproduct!(0..left.len(), 0..half) {
        draft.add(state, Letter(letter), Left, left[letter][state]);
        draft.add(half + state, Letter(letter), Right, half + right[letter][state]);
    }
    (0..half).for_each(|state| draft.add(state, LeftMarker, Right, half + state));
    draft.finals[half] = true;
    draft.add_markers(half);
    draft
}

/// After Meyer and Fischer: it is deterministic, and τ runs through every function between the halves.
fn every_function(n: usize) -> Draft {
    there_and_back(n, &vec![(0..n / 2).collect_vec(); 3], &generators(n / 2))
}

/// After Kapoutsis: one letter rotates the rows of τ, and the other rotates its columns and sets a bit.
fn every_table(n: usize) -> Draft {
    let ([cycle, ..], same) = (generators(n / 2), (0..n / 2).collect_vec());
    let mut draft = there_and_back(n, &[cycle.clone(), same.clone()], &[same, cycle]);
    draft.add(0, Letter(1), Right, n / 2);
    draft
}

/// After Sakoda and Sipser: the letters stand for relations between all the states. For each state,
/// one links it to the next, one loops on it and rotates the others, and one drops it.
fn liveness(n: usize) -> Draft {
    let mut draft = Draft::new(true, n, 3 * n);
    for k in 0..n {
        let [link, rotate, drop] = [0, 1, 2].map(|offset| Letter(3 * k + offset));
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

    /// The tables or the subsets that words lead to.
    fn reached(draft: Draft) -> usize {
        let automaton = draft.finish();
        let (mut dfa, mut known, mut next) = (ShepherdsonDfa::new(&automaton), 1, 0);
        while next < known {
            known = (0..automaton.letters())
                .map(|letter| dfa.next(next, letter) + 1)
                .fold(known, usize::max);
            next += 1;
        }
        known
    }

    #[test]
    fn each_family_has_the_size_that_it_is_known_for() {
        assert_eq!(reached(landau(12)), 60);
        assert_eq!(reached(wielandt(7)), 6 * 6 + 2);
        assert!(reached(every_function(8)) >= 4_usize.pow(4));
        assert!(reached(every_table(6)) >= 7_usize.pow(3));
        assert!(reached(liveness(4)) > 10 * 4_usize.pow(3));
    }
}
