//! A default search reaches the sizes and the names at which code breaks, and shrinks to them.

use hennie::{
    Automaton, Built, Claims, Construction, Counterexample, Direction, Document, Kind, Machine,
    Property, Scanned, Search, Step, Symbol, Word, subject,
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
fn letters_that_share_their_low_bits_are_told_apart(#[values(8, 32, 256)] apart: usize) {
    let construction = with(Slip::Letters(apart));
    let find = first_find(Search::new(&construction));
    assert_eq!(find.automaton().unwrap().alphabet().len(), apart + 1);
    Search::new(&construction).max_letters(apart).automata(80).run().unwrap().assert_holds();
}

#[test]
fn small_automata_get_words_of_over_256_letters() {
    let find = first_find(Search::new(&with(Slip::Length(256))).max_states(3).max_letters(2));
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
    let findings = Search::new(&with(Slip::States(128))).automata(80).run().unwrap();
    let compared = serde_json::json!(findings.evidence().of(Property::Agreement));
    assert_eq!([&compared["most_states"], &compared["most_letters"]], [65, 257]);
    assert!(compared["longest_word"].as_u64() > Some(256));
}

/// The states, the letters and the longest word of each input.
fn sizes(search: Search) -> Vec<[usize; 3]> {
    let size = |(input, words): (Document, Vec<Word>)| {
        [input.states(), input.alphabet().len(), words.iter().map(Vec::len).max().unwrap()]
    };
    search.cases().unwrap().map(size).collect()
}

#[test]
fn sizes_grow_past_a_default_search_and_vary_together() {
    let theorem = || Search::over([subject("theorem2").unwrap()]).kind(Kind::OneWay);
    let all = sizes(theorem().automata(6_000));
    let most = |inputs: &[[usize; 3]], which: usize| inputs.iter().map(|size| size[which]).max();
    let default = &all[..sizes(theorem()).len()];
    assert_eq!((most(default, 0), most(default, 1)), (Some(17), Some(257)));
    assert_eq!((most(&all, 0), most(&all, 1)), (Some(257), Some(4_097)));
    assert!(most(&all, 2) > Some(4_096));
    assert!((1..=24).all(|n| all.iter().any(|size| size[0] == n)));
    assert!(all.iter().any(|&[n, letters, _]| n > 8 && letters > 8));
}

#[rstest]
fn the_most_states_and_letters_are_reached_as_well_as_obeyed(#[values(1, 2, 3)] seed: u64) {
    let theorem = || Search::over([subject("theorem5").unwrap()]).seed(seed).automata(8);
    let all = sizes(theorem().max_states(23).max_letters(70));
    let most = |which: usize| all.iter().map(|size| size[which]).max().unwrap();
    assert_eq!((most(0), most(1)), (23, 70));
    assert!(sizes(theorem().letters(40).automata(80)).iter().all(|size| size[1] == 40));
}

#[rstest]
fn the_highest_state_is_initial_and_final_and_on_the_markers(#[values(1, 2, 3)] seed: u64) {
    let cases = Search::over([subject("theorem1").unwrap()]).seed(seed).cases().unwrap();
    let large = cases.map(|(input, _)| input).find(|input| input.states() == 65).unwrap();
    let automaton = large.as_automaton().unwrap();
    assert!(automaton.initial() == 64 && automaton.is_final(64));
    for marker in [Scanned::LeftMarker, Scanned::RightMarker] {
        assert!(automaton.targets(64, marker, Direction::Right).eq([64]));
    }
}
