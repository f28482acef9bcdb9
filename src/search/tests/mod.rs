//! Tests that reach inside a `Built`, or that `scripts/mutants` runs on the library alone.

mod matrix;

use crate::check::{Property, Verdict};
use crate::registry;
use crate::search::Search;

/// The one test that `scripts/mutants` runs, so it uses nothing but the search and its properties.
#[test]
fn every_sound_subject_holds_and_every_refuted_one_fails() {
    for subject in registry::subjects() {
        let profile = subject.profile();
        let inputs = if profile.refuted { profile.inputs } else { profile.inputs / 8 };
        let search = Search::over([subject.clone()]).seed(1).automata(inputs);
        let findings = search.max_steps(8_000_000).attempts(0).jobs(2).run().unwrap();
        if profile.refuted {
            let failing: Vec<_> = findings.statistics.failing.keys().copied().collect();
            assert_eq!(failing, [Property::Agreement], "{}", profile.name);
        } else {
            findings.assert_holds();
            assert_eq!(findings.verdict(), Verdict::Holds);
        }
    }
}
