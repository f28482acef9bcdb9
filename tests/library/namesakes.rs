//! Two subjects of one name are never taken for each other, even if one of them is built in.

use hennie::{
    Automaton, BuildError, Built, Campaign, Construction, Counterexample, Kind, Replay, Search,
    Verdict, subject,
};
use rstest::rstest;

use crate::support::{Outside, named};

/// A wrong construction under any name.
struct Called(&'static str);

impl Construction for Called {
    fn name(&self) -> &str {
        self.0
    }

    fn kind(&self) -> Kind {
        Kind::OneWay
    }

    fn build(&self, automaton: &Automaton) -> Result<Built, BuildError> {
        named("1nfa-undirected").build(automaton)
    }
}

#[rstest]
#[case("theorem1")]
#[case("2nfa-wrdtm")]
#[case("2NFA-wrDTM")]
fn a_case_of_an_outside_construction_is_never_replayed_on_ours(#[case] name: &'static str) {
    let (folder, mine) = (tempfile::tempdir().unwrap(), Called(name));
    let findings =
        Search::new(&mine).archive(folder.path()).max_states(2).attempts(0).run().unwrap();
    assert!(findings.steps_of_its_proof().is_empty());
    let stored = Counterexample::open(findings.counterexamples()[0].file().unwrap()).unwrap();
    assert!(stored.replay().unwrap_err().to_string().contains("an outside construction"));
    assert!(matches!(stored.replay_on(&mine), Ok(Replay::Fails(_))));
}

#[test]
fn a_campaign_of_an_outside_construction_is_never_resumed_on_ours() {
    let (folder, mine) = (tempfile::tempdir().unwrap(), Called("1nfa-dhm"));
    let campaign = Campaign::new(folder.path());
    campaign.run(Search::new(&mine).automata(1)).unwrap();
    for search in [Search::over([]), Search::new(named("1nfa-dhm"))] {
        let error = campaign.run(search.automata(2)).unwrap_err().to_string();
        assert!(error.contains("checks an outside construction"), "{error}");
    }
    let report = campaign.run(Search::new(&mine).automata(2)).unwrap();
    assert_eq!(report.findings()[0].inputs(), 2);
    assert!(report.findings()[0].steps_of_its_proof().is_empty());
}

#[test]
fn a_second_subject_of_one_name_is_checked_too() {
    let [right, wrong] = ["1nfa-dhm", "1nfa-undirected"].map(|name| {
        Outside(Kind::OneWay, move |automaton: &Automaton| named(name).build(automaton).unwrap())
    });
    let lemma = || subject("tape-fold").unwrap();
    let subjects = [
        (&right as &dyn Construction).into(),
        (&wrong as &dyn Construction).into(),
        lemma(),
        lemma(),
    ];
    let report =
        Search::over(subjects).automata(20).max_states(3).fail_fast(false).report().unwrap();
    let verdicts: Vec<_> =
        report.findings().iter().map(|own| (own.name(), own.verdict())).collect();
    assert_eq!(
        verdicts,
        [
            ("outside", Verdict::Holds),
            ("outside (2)", Verdict::Fails),
            ("tape-fold", Verdict::Holds)
        ]
    );
}
