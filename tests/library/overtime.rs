//! A failure that is found in time is shrunk and explained after the time is up.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use hennie::{Automaton, Built, Findings, Kind, Search};

use crate::support::Outside;

/// Searches for `time` on a construction that panics on two states or more. Its first call returns
/// only once that time is up. The result is `None` if the time was up before any call.
fn found_as_the_time_ends(time: Duration) -> Option<Findings> {
    let first_call = OnceLock::new();
    let slow = Outside(Kind::OneWay, |automaton: &Automaton| {
        // The search began before the first call, so its deadline is before this one.
        let deadline = *first_call.get_or_init(Instant::now) + time;
        std::thread::sleep(deadline.saturating_duration_since(Instant::now()));
        assert!(automaton.states().len() < 2, "too many states");
        Built::from_automaton(automaton, automaton)
    });
    let findings = Search::new(&slow).states(8).fail_fast(false).time(time).run().unwrap();
    first_call.get().map(|_| findings)
}

#[test]
fn a_late_find_is_shrunk_and_no_further_input_is_started() {
    // A busy computer may need more than the first time to start an input at all.
    let mut times = (0..).map(|doublings| Duration::from_millis(50 << doublings));
    let findings = times.find_map(found_as_the_time_ends).unwrap();
    assert_eq!(findings.inputs(), 1);
    let find = &findings.counterexamples()[0];
    assert_eq!(find.case().input.states(), 2);
    assert!(find.to_string().contains("a local minimum"), "{find}");
}
