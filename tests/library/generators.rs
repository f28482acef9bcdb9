//! What the generators reach.

use hennie::{Automaton, Built, Claims, Direction, Kind, Machine, Scanned, Search, Step, Symbol};
use rstest::rstest;

use crate::support::Outside;

/// Shepherdson's DFA, with an update that follows at most `returns` returns from the left.
struct CutShort {
    automaton: Automaton,
    returns: usize,
}

/// γ and the rows of τ, as sets of at most 8 states.
type Tables = (u8, [u8; 8]);

fn members(set: u8) -> impl Iterator<Item = usize> {
    (0..8).filter(move |state| set >> state & 1 == 1)
}

impl CutShort {
    fn moves(&self, from: u8, read: Scanned, direction: Direction) -> u8 {
        members(from)
            .flat_map(|state| self.automaton.targets(state, read, direction))
            .fold(0, |set, to| set | 1 << to)
    }

    fn update(&self, (gamma, tau): Tables, read: Scanned) -> Tables {
        let image =
            |set: u8, rows: &[u8; 8]| members(set).fold(0, |image, state| image | rows[state]);
        let mut next = [0; 8];
        for (p, row) in next.iter_mut().enumerate().take(self.automaton.states().len()) {
            let z = (0..self.returns)
                .fold(1 << p, |z, _| z | image(self.moves(z, read, Direction::Left), &tau));
            *row = self.moves(z, read, Direction::Right);
        }
        (image(gamma, &next), next)
    }
}

impl Machine for CutShort {
    type State = Tables;
    type Work = ();

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> Tables {
        self.update((1 << self.automaton.initial(), [0; 8]), Scanned::LeftMarker)
    }

    fn is_final(&self, tables: Tables) -> bool {
        self.update(tables, Scanned::RightMarker).0 != 0
    }

    fn step(&self, tables: Tables, scanned: Symbol<()>) -> Option<Step<Tables, ()>> {
        let Symbol::Input(letter) = scanned else { return None };
        Some(Step::right(Symbol::Work(()), self.update(tables, Scanned::Letter(letter))))
    }
}

fn cut_short(kind: Kind, returns: usize) -> impl hennie::Construction {
    Outside(kind, move |automaton: &Automaton| {
        Built::new(CutShort { automaton: automaton.clone(), returns }, Claims::default())
    })
}

#[rstest]
#[case::quick(2)]
#[ignore = "long"]
#[case::long(20)]
fn an_update_that_stops_early_is_caught_from_every_seed(
    #[case] seeds: u64,
    #[values(Kind::TwoWay, Kind::Unary)] kind: Kind,
    #[values(1, 2, 3, 4)] returns: usize,
) {
    let construction = cut_short(kind, returns);
    let mut cases = Vec::new();
    for seed in 1..=seeds {
        let findings =
            Search::new(&construction).seed(seed).max_states(6).automata(2_000).run().unwrap();
        let counterexample =
            findings.counterexamples().first().unwrap_or_else(|| panic!("seed {seed} missed it"));
        assert!(counterexample.automaton().unwrap().states().len() >= returns + 2);
        cases.push(findings.cases());
    }
    cases.sort_unstable();
    println!(
        "{kind}, {returns} returns: {} cases in the median, {} at most",
        cases[cases.len() / 2],
        cases[cases.len() - 1]
    );
}

#[test]
fn five_returns_are_enough_for_six_states() {
    Search::new(&cut_short(Kind::TwoWay, 5))
        .max_states(6)
        .automata(500)
        .run()
        .unwrap()
        .assert_holds();
}
