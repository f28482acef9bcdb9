//! Green has to be earned, in Rust too.

use hennie::{
    Automaton, BuildError, Built, Campaign, CampaignError, Conflict, Construction, Counterexample,
    Kind, Replay, Search,
};
use rstest::rstest;

use crate::support::named;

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
        assert!(matches!(
            campaign.run(search.automata(2)),
            Err(CampaignError::Conflict { conflict: Conflict::MissingSubject(_), .. })
        ));
    }
    let report = campaign.run(Search::new(&mine).automata(2)).unwrap();
    assert!(!report.lines().concat().contains("Section 5"));
}

#[cfg(feature = "markup")]
#[test]
fn a_failed_file_is_a_failure_in_junit_even_with_no_counterexample() {
    use hennie::Verdict;
    use hennie::report::{Docket, DocketEntry};

    let mut docket = Docket::new("One fails.");
    docket.entries.push(DocketEntry::new("mine.jff", "refuted", Some(Verdict::Fails)));
    assert!(
        docket.to_junit().contains(r#"<failure type="fails" message="refuted">refuted</failure>"#)
    );
}
