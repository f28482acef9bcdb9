//! What the library says that it checked, and that it can do what the command does.

use hennie::{
    Automaton, Built, Campaign, Caveat, Claims, Counterexample, ExitStatus, Kind, Machine,
    Property, Replay, Search, Status, Step, Symbol, Verdict, subject,
};

use crate::support::{Outside, named, one_way};

#[test]
#[should_panic = "agreement undecided"]
fn assert_holds_refuses_a_search_that_compared_nothing() {
    let far = Outside(Kind::OneWay, |automaton: &Automaton| {
        let mut claims = Claims::default();
        claims.agrees_from = 1_000_000;
        Built::new(named("1nfa-dhm").build(automaton).unwrap().without_counters(), claims)
    });
    Search::new(&far).automata(2).max_states(2).run().unwrap().assert_holds();
}

/// Counts the letters for ever, so its table has no end, and offers no weights. Far out, it rewrites
/// `a` to x on one length and x to `a` on another.
struct LateCycle;

impl Machine for LateCycle {
    type State = (u32, bool);
    type Work = bool;

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> (u32, bool) {
        (0, false)
    }

    fn is_final(&self, _: (u32, bool)) -> bool {
        true
    }

    fn step(&self, state: (u32, bool), read: Symbol<bool>) -> Option<Step<(u32, bool), bool>> {
        const FAR: u32 = 150_000;
        match (state, read) {
            ((count, false), Symbol::Input(_)) => {
                Some(Step::right(Symbol::Work(true), (count + 1, false)))
            }
            ((FAR, false), Symbol::Blank) => Some(Step::left(Symbol::Work(false), (FAR, true))),
            ((FAR, true), Symbol::Work(true)) => Some(Step::right(Symbol::Input(0), (0, true))),
            _ => None,
        }
    }
}

#[test]
fn a_cycle_past_any_listing_is_seen_when_it_is_run() {
    let late = Outside(Kind::OneWay, |_: &Automaton| {
        let mut claims = Claims::default();
        claims.weight_reducing = true;
        Built::new(LateCycle, claims)
    });
    let everything = one_way(1, 1, &[0], &[(0, 0, 0)]);
    assert!(hennie::check(&late, &everything, &vec![0; 149_999]).is_ok());
    let error = hennie::check(&late, &everything, &vec![0; 150_000]).unwrap_err();
    assert!(error.to_string().contains("the cycle a → true → a"), "{error}");
}

/// Remembers its first letters. No one word meets many states, and all the words together do.
struct Remembering;

impl Machine for Remembering {
    type State = u64;
    type Work = ();

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> u64 {
        1
    }

    fn is_final(&self, _: u64) -> bool {
        true
    }

    fn step(&self, seen: u64, read: Symbol<()>) -> Option<Step<u64, ()>> {
        let Symbol::Input(letter) = read else { return None };
        Some(Step::right(Symbol::Work(()), seen.wrapping_mul(3).wrapping_add(letter as u64)))
    }
}

#[test]
fn a_size_is_counted_without_any_word_and_replays() {
    let remembering = Outside(Kind::OneWay, |_: &Automaton| {
        let mut claims = Claims::default();
        (claims.states, claims.agrees_from) = (Some(110_000), 20_000);
        Built::new(Remembering, claims)
    });
    let everything = one_way(1, 2, &[0], &[(0, 0, 0), (0, 1, 0)]);
    let findings = Search::new(&remembering).given([everything]).run().unwrap();
    let stored = findings.counterexamples()[0].to_json();
    assert!(stored.contains("\"word\":[]") && !stored.contains("\"after\""), "{stored}");
    let read = Counterexample::parse(&stored, &Default::default()).unwrap();
    let replay = read.replay_on(&remembering).unwrap();
    assert!(matches!(replay, Replay::Fails(failure) if failure.property == Property::Size));
}

#[test]
fn a_claimed_size_that_is_too_large_to_count_is_undecided() {
    let vast = Outside(Kind::OneWay, |_: &Automaton| {
        let mut claims = Claims::default();
        claims.states = Some(1 << 40);
        Built::new(Remembering, claims)
    });
    let findings = Search::new(&vast).given([one_way(1, 1, &[0], &[(0, 0, 0)])]).run().unwrap();
    assert_eq!(findings.evidence().of(Property::Size).status, Status::Undecided);
    assert_eq!(findings.evidence().of(Property::Agreement).status, Status::Sampled);
}

#[test]
fn the_claimed_symbols_are_those_of_the_machine_with_its_counters() {
    let automaton = one_way(2, 1, &[1], &[(0, 0, 1)]);
    let built = named("2nfa-wrdtm").build(&automaton).unwrap();
    let mut claims = built.claims();
    (claims.visits, claims.blank_cells) = (None, None);
    let whole = Outside(Kind::OneWay, |_: &Automaton| {
        Built::new(named("2nfa-wrdtm").build(&automaton).unwrap().machine(), claims)
    });
    hennie::check(&whole, &automaton, &[0; 20]).unwrap();
    assert!(claims.symbols > Some(2_914));
}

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
    let report = search().report().unwrap();
    let findings = &report.findings()[0];
    assert_eq!((findings.verdict(), report.exit_status(true)), (Verdict::Holds, ExitStatus::Holds));
    assert_eq!(findings.evidence().of(Property::Agreement).status, Status::Proved);
    let part = search().automata(3).run().unwrap();
    assert!(matches!(part.caveats()[..], [Caveat::UnfinishedEnumeration { taken: 3, of: 4, .. }]));
}
