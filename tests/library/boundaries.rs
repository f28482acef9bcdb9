//! A default search reaches the sizes and the names at which code breaks, and shrinks to them.

use hennie::{
    Automaton, Built, Claims, Construction, Counterexample, Direction, Kind, Machine, Property,
    Scanned, Search, Step, Symbol,
};
use rstest::rstest;

use crate::support::Outside;

/// What a careless subset construction loses.
#[derive(Clone, Copy)]
enum Slip {
    /// The states from this number on.
    States(usize),
    /// The difference between letters that are this far apart.
    Letters(usize),
    /// All that follows this many letters.
    Length(u16),
    /// The difference between names that differ only in case.
    Case,
}

struct Subsets(Automaton, Slip);

impl Subsets {
    fn set_of(&self, state: usize) -> u128 {
        let names = self.0.states();
        let alike = |other: &String| other.eq_ignore_ascii_case(&names[state]);
        match self.1 {
            Slip::States(bits) if state >= bits => 0,
            Slip::Case => 1 << names.iter().position(alike).unwrap(),
            _ => 1 << state,
        }
    }
}

impl Machine for Subsets {
    type State = (u128, u16);
    type Work = ();

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> (u128, u16) {
        (self.set_of(self.0.initial()), 0)
    }

    fn is_final(&self, (set, _): (u128, u16)) -> bool {
        (0..self.0.states().len()).any(|state| set >> state & 1 == 1 && self.0.is_final(state))
    }

    fn step(&self, (set, read): (u128, u16), on: Symbol<()>) -> Option<Step<(u128, u16), ()>> {
        let (letter, read) = match (on, self.1) {
            (Symbol::Input(letter), Slip::Letters(apart)) => (letter % apart, 0),
            (Symbol::Input(letter), Slip::Length(most)) => {
                (letter, (read < most).then(|| read + 1)?)
            }
            (Symbol::Input(letter), _) => (letter, 0),
            _ => return None,
        };
        let members = (0..self.0.states().len()).filter(|state| set >> state & 1 == 1);
        let targets = members
            .flat_map(|from| self.0.targets(from, Scanned::Letter(letter), Direction::Right));
        Some(Step::right(
            Symbol::Work(()),
            (targets.fold(0, |set, to| set | self.set_of(to)), read),
        ))
    }
}

fn with(slip: Slip) -> impl Construction {
    Outside(Kind::OneWay, move |automaton: &Automaton| {
        Built::new(Subsets(automaton.clone(), slip), Claims::default())
    })
}

fn first_find(search: Search) -> Counterexample {
    let find = search.run().unwrap().counterexamples()[0].clone();
    assert_eq!(find.property(), Property::Agreement);
    find
}

#[rstest]
#[case(8)]
#[case(16)]
#[ignore = "long"]
#[case(32)]
#[ignore = "long"]
#[case(64)]
fn a_set_of_states_in_a_machine_word_fails_one_state_past_it(
    #[case] bits: usize,
    #[values(1, 2)] seed: u64,
) {
    let construction = with(Slip::States(bits));
    let find = first_find(Search::new(&construction).seed(seed));
    assert_eq!(find.automaton().unwrap().states().len(), bits + 1);
    assert_eq!(find.automaton().unwrap().states()[bits], format!("q{bits}"));

    let capped = Search::new(&construction).max_states(bits).automata(80).run().unwrap();
    capped.assert_holds();
}

#[rstest]
fn letters_that_share_their_low_bits_are_told_apart(#[values(8, 16)] apart: usize) {
    let construction = with(Slip::Letters(apart));
    let find = first_find(Search::new(&construction));
    assert_eq!(find.automaton().unwrap().alphabet().len(), apart + 1);
    Search::new(&construction).max_letters(apart).automata(80).run().unwrap().assert_holds();
}

#[test]
fn small_automata_get_words_of_over_256_letters() {
    let find = first_find(Search::new(&with(Slip::Length(256))).max_states(3));
    assert_eq!(find.case().word.len(), 257);
}

#[test]
fn only_the_names_that_matter_survive_shrinking() {
    let construction = with(Slip::Case);
    let find = first_find(Search::new(&construction));
    let automaton = find.automaton().unwrap();
    let [one, other] = automaton.states() else { panic!("{find}") };
    assert!(one != other && one.eq_ignore_ascii_case(other));
    assert_eq!(automaton.alphabet(), ["a"]);
    Search::new(&construction).plain_names().automata(200).run().unwrap().assert_holds();
}

#[test]
fn the_evidence_gives_the_largest_sizes_compared() {
    let findings = Search::new(&with(Slip::States(128))).automata(64).run().unwrap();
    let compared = findings.evidence().of(Property::Agreement).compared.unwrap();
    assert_eq!((compared.most_states, compared.most_letters), (65, 17));
    assert!(compared.longest_word > 256);
}
