//! Shards, observers and the exit status, which only the command can reach.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::{Campaign, Caveat, ExitStatus, Observer, Search};
use crate::check::{Property, Status, Verdict};
use crate::subjects::subject;

#[test]
fn evidence_adds_up_the_same_over_workers_shards_and_restarts() {
    let search =
        || Search::over([subject("2nfa-dhm").unwrap()]).seed(3).max_states(3).max_steps(99_999);
    let whole = search().automata(12).run().unwrap();
    assert_eq!(search().automata(12).jobs(3).run().unwrap().evidence(), whole.evidence());

    let shard = |text: &str| search().automata(12).shard(text.parse().unwrap()).run().unwrap();
    let mut sum = shard("2/3").evidence().clone();
    sum.merge(shard("0/3").evidence().clone());
    sum.merge(shard("1/3").evidence().clone());
    assert_eq!(&sum, whole.evidence());

    let folder = tempfile::tempdir().unwrap();
    let campaign = Campaign::new(folder.path());
    campaign.run(search().automata(5)).unwrap();
    let resumed = campaign.run(Search::over([]).automata(12)).unwrap();
    assert_eq!(resumed.findings()[0].evidence(), whole.evidence());
}

#[test]
fn a_lemma_is_proved_by_running_every_input() {
    let search = || Search::over([subject("table-update").unwrap()]).states(1).exhaustive(None);
    let mut report = search().report().unwrap();
    report.is_strict = true;
    let findings = &report.findings()[0];
    assert_eq!((findings.verdict(), report.exit_status()), (Verdict::Holds, ExitStatus::Holds));
    assert_eq!(findings.evidence().of(Property::Agreement).status, Status::Proved);
    let part = search().automata(3).run().unwrap();
    assert!(matches!(part.caveats()[..], [Caveat::UnfinishedEnumeration { taken: 3, of: 4, .. }]));
}

#[derive(Default)]
struct Counts {
    announced: AtomicU64,
    ticks: AtomicU64,
}

impl Observer for Counts {
    fn started(&self, inputs: Option<u64>) -> std::io::Result<()> {
        self.announced.store(inputs.unwrap(), Relaxed);
        Ok(())
    }

    fn tick(&self) {
        self.ticks.fetch_add(1, Relaxed);
    }
}

#[test]
fn progress_counts_the_automata_that_were_asked_for() {
    let counts = Counts::default();
    let search = Search::over([subject("theorem5").unwrap()]).automata(12).observer(&counts);
    search.run().unwrap().assert_holds();
    assert_eq!((counts.announced.into_inner(), counts.ticks.into_inner()), (12, 12));
}
