//! A user's own `Subject`, whose input is a number and no automaton.

use hennie::subject::{Draw, Drawn, Expectation, Input, Reference};
use hennie::{
    AnySubject, BuildError, Built, Campaign, Claims, Counterexample, Document, Letter, Machine,
    Profile, Property, Replay, Run, Search, StateView, Step, Subject, Symbol, Verdict, Word,
};
use rstest::rstest;

/// Accepts the words whose length is a multiple of this number. It counts in two bits, so it is
/// wrong from 5 on.
#[derive(Clone)]
struct Modulus(usize);

impl Input for Modulus {
    fn to_document(&self) -> Document {
        Document::custom(&self.0, vec!["a".to_owned()], self.0)
    }

    fn from_document(document: &Document) -> Option<Self> {
        document.custom_value().map(Modulus)
    }
}

impl Machine for Modulus {
    type State = usize;
    type Work = ();

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> usize {
        0
    }

    fn is_final(&self, count: usize) -> bool {
        count == 0
    }

    fn step(&self, count: usize, read: Symbol<()>) -> Option<Step<usize, ()>> {
        (read == Symbol::Input(0)).then(|| Step::right(Symbol::Work(()), (count + 1) % self.0 % 4))
    }

    fn state_view(&self, count: usize) -> StateView {
        StateView::new("count").with("so far", count)
    }
}

impl Reference for Modulus {
    fn expect(&mut self, word: &[Letter], _: &Run, claims: Claims, _: u64) -> Expectation {
        Expectation::new(claims).with_verdict(word.len().is_multiple_of(self.0))
    }
}

struct Multiples;

impl Subject for Multiples {
    type Input = Modulus;

    fn profile(&self) -> Profile {
        Profile::of_lemma("multiples", "a modulus")
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Modulus> {
        Drawn::new(Modulus(draw.states))
    }

    fn build(&self, modulus: &Modulus) -> Result<Built, BuildError> {
        Ok(Built::new(modulus.clone(), Claims::default()))
    }

    fn reference(&self, modulus: &Modulus) -> Box<dyn Reference> {
        Box::new(modulus.clone())
    }
}

#[test]
fn its_failure_is_found_archived_and_replayed() {
    let (folder, multiples) = (tempfile::tempdir().unwrap(), AnySubject::new(Multiples));
    let campaign = Campaign::new(folder.path());
    let report = campaign.run(Search::over([multiples.clone()]).automata(50)).unwrap();
    let file = report.counterexamples().next().unwrap().file().unwrap();

    let stored = Counterexample::open(file).unwrap();
    assert_eq!(stored.case().input.custom_value(), Some(5));
    assert!(matches!(stored.replay_as(&multiples), Ok(Replay::Fails(_))));
    assert_eq!(Campaign::sum(&[campaign]).unwrap().verdict(), Verdict::Fails);
}

#[test]
fn it_holds_on_the_inputs_that_it_is_right_for() {
    let search = Search::over([AnySubject::new(Multiples)]).max_states(4).automata(20);
    search.run().unwrap().assert_holds();
}

#[rstest]
fn a_case_that_a_release_stored_still_fails(
    #[values("4d7e48f", "73dbf36", "e6df6ac")] release: &str,
) {
    let archive =
        format!("{}/tests/fixtures/releases/{release}/archive", env!("CARGO_MANIFEST_DIR"));
    let stored =
        Counterexample::open(format!("{archive}/multiples-agreement-1d2fd77733bfd665.json"));
    let replay = stored.unwrap().replay_as(&AnySubject::new(Multiples));
    assert!(matches!(replay, Ok(Replay::Fails(_))));
}

/// [`Multiples`] of 3, each with this word as its witness.
struct WithAWitness(Word);

impl Subject for WithAWitness {
    type Input = Modulus;

    fn profile(&self) -> Profile {
        Multiples.profile()
    }

    fn draw(&self, _: &mut Draw) -> Drawn<Modulus> {
        let mut drawn = Drawn::new(Modulus(3));
        drawn.witnesses.push(self.0.clone());
        drawn
    }

    fn build(&self, modulus: &Modulus) -> Result<Built, BuildError> {
        Multiples.build(modulus)
    }

    fn reference(&self, modulus: &Modulus) -> Box<dyn Reference> {
        Multiples.reference(modulus)
    }
}

#[test]
fn a_word_that_it_draws_is_run() {
    let search = Search::over([AnySubject::new(WithAWitness(vec![0; 99]))]).automata(1);
    let agreement = search.run().unwrap().evidence().of(Property::Agreement);
    assert_eq!(serde_json::json!(agreement)["longest_word"], 99);
}

#[test]
#[should_panic = "multiples drew a witness that cannot be run"]
fn a_drawn_word_with_a_foreign_letter_is_named() {
    let _ = Search::over([AnySubject::new(WithAWitness(vec![7]))]).automata(1).run();
}
