//! A search for the automata that cost a construction most.

use crate::automaton::{Automaton, Direction, Draft, Kind, Scanned, Word};
use crate::case::Input;
use crate::check::Subject;
use crate::generate::{Choices, Seeded};
use crate::machine::{Claims, Listing, Runner};

/// The worst found at one n.
pub(crate) struct Cost {
    pub claims: Claims,
    /// `None` if not even one run ended within the budget.
    pub visits: Option<u64>,
    pub states: u64,
    pub symbols: u64,
    /// Whether those two count the whole table. Otherwise they count what was met.
    pub listed: bool,
}

/// Starts from the automaton with every transition, on two letters unless it must be unary, and
/// climbs by flipping transitions. Its words are long enough for a cell to be in every place of a window.
pub(crate) fn search(
    subject: Subject,
    n: usize,
    seed: u64,
    max_steps: u64,
    table_size: usize,
) -> Option<Cost> {
    const ATTEMPTS: usize = 300;
    const CLIMBING_STEPS: u64 = 20_000_000;

    let choices: &mut dyn Choices = &mut Seeded::new(seed, n as u64);
    let (kind, lemma) = (subject.kind()?, subject.lemma().is_some());
    let mut draft =
        Draft::new(kind != Kind::OneWay, n, if kind == Kind::Unary || lemma { 1 } else { 2 });
    draft.finals.fill(true);
    let mut possible = draft.admissible();
    possible.retain(|t| !lemma || t.read == Scanned::Letter(0));
    draft.transitions.clone_from(&possible);
    let input = |automaton: Automaton| {
        if lemma { Input::Moves(automaton) } else { Input::Automaton(automaton) }
    };
    let word: Word = if lemma {
        vec![1; n * n + n]
    } else {
        vec![0; if kind == Kind::OneWay { n + 3 } else { n * n + n + 2 }]
    };

    let complete = input(draft.clone().finish());
    let built = subject.build(&complete).ok()?;
    let listing = Listing::closure(&built.machine, complete.alphabet().len(), table_size);
    let (states, symbols) = listing.machine.met();
    let mut cost = Cost {
        claims: built.claims,
        visits: None,
        states: states as u64,
        symbols: symbols as u64,
        listed: listing.complete,
    };

    let (mut best, mut steps) = ((draft, word), 0);
    for attempt in 0..ATTEMPTS {
        let (mut draft, mut word) = best.clone();
        for _ in 0..attempt.min(choices.between(1, 3)) {
            let flipped = choices.pick(&possible);
            // Right moves set τ, whose gaps make the closure take more passes.
            if lemma && flipped.direction == Direction::Right {
                word[n + flipped.from * n + flipped.to] ^= 1;
            } else if draft.transitions.extract_if(.., |t| *t == flipped).count() == 0 {
                draft.transitions.push(flipped);
            }
        }
        let run = Runner::of(subject.build(&input(draft.clone().finish())).ok()?.machine)
            .run(&word, max_steps);
        if run.accepted().is_some() && Some(run.max_visits) >= cost.visits {
            (cost.visits, best) = (Some(run.max_visits), (draft, word));
        }
        steps += run.steps;
        if steps >= CLIMBING_STEPS.min(max_steps) {
            break;
        }
    }
    Some(cost)
}
