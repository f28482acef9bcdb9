//! Tests of shards, the exit status and *observers*, which a search tells of its progress. The
//! public API does not reach those, so these tests cannot be in `tests/library`.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::{Campaign, Caveat, ExitStatus, Observer, Search};
use crate::check::{Evidence, Property, Status, Verdict};
use crate::subjects::subject;

/// A quick search of Theorem 4, with no number of inputs set yet. The limit on steps is low only to
/// keep the test quick.
fn small_search() -> Search<'static> {
    Search::over([subject("2nfa-dhm").unwrap()]).seed(3).max_states(3).max_steps(99_999)
}

/// The evidence of one `shard`, such as `0/3`, of a [`small_search`] of this many `inputs` in all.
/// The *evidence* is what a search has established about each property.
fn evidence_of_shard(shard: &str, inputs: u64) -> Evidence {
    let findings = small_search().automata(inputs).shard(shard.parse().unwrap()).run().unwrap();
    findings.evidence().clone()
}

#[test]
fn evidence_adds_up_the_same_over_workers_shards_and_restarts() {
    let whole = small_search().automata(12).run().unwrap();

    let in_parallel = small_search().automata(12).jobs(3).run().unwrap();
    assert_eq!(in_parallel.evidence(), whole.evidence());

    // The shards are added out of order, since the order must not matter.
    let mut sum = evidence_of_shard("2/3", 12);
    sum.merge(evidence_of_shard("0/3", 12));
    sum.merge(evidence_of_shard("1/3", 12));
    assert_eq!(&sum, whole.evidence());

    let folder = tempfile::tempdir().unwrap();
    let campaign = Campaign::new(folder.path());
    campaign.run(small_search().automata(5)).unwrap();
    // The subject and the other options come from the folder.
    let resumed = campaign.run(Search::over([]).automata(12)).unwrap();
    assert_eq!(resumed.findings()[0].evidence(), whole.evidence());
}

/// A search of all the inputs of Lemma 3 that have one state. An input is the set of moves on one
/// letter, and the state may or may not have a move in each direction, which makes four.
fn exhaustive_search_of_lemma_3() -> Search<'static> {
    let default_alphabet_size = None;
    Search::over([subject("table-update").unwrap()]).states(1).exhaustive(default_alphabet_size)
}

#[test]
fn a_lemma_is_proved_by_running_every_input() {
    let mut report = exhaustive_search_of_lemma_3().report().unwrap();
    // This is `--strict`, under which more gaps count as open work, such as a branch that never
    // ran. Even then the search must pass.
    report.is_strict = true;
    let findings = &report.findings()[0];
    assert_eq!(findings.verdict(), Verdict::Holds);
    assert_eq!(report.exit_status(), ExitStatus::Holds);
    assert_eq!(findings.evidence().of(Property::Agreement).status, Status::Proved);

    let caveats = exhaustive_search_of_lemma_3().automata(3).run().unwrap().caveats();
    assert!(matches!(caveats[..], [Caveat::UnfinishedEnumeration { taken: 3, of: 4 }]));
}

/// An observer that records how many inputs a search says at its start that it will check, and how
/// many it then finishes.
#[derive(Default)]
struct CountingObserver {
    announced: AtomicU64,
    finished: AtomicU64,
}

impl Observer for CountingObserver {
    fn started(&self, inputs: Option<u64>) -> std::io::Result<()> {
        self.announced.store(inputs.unwrap(), Relaxed);
        Ok(())
    }

    fn tick(&self) {
        self.finished.fetch_add(1, Relaxed);
    }
}

/// The search also checks inputs for the parts of the theorem's proof, and those must not count.
#[test]
fn progress_counts_the_automata_that_were_asked_for() {
    let observer = CountingObserver::default();
    let search = Search::over([subject("theorem5").unwrap()]).automata(12).observer(&observer);
    search.run().unwrap().assert_holds();
    assert_eq!(observer.announced.into_inner(), 12);
    assert_eq!(observer.finished.into_inner(), 12);
}
