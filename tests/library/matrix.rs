//! Every subject against every property that it claims. A check that cannot fail fails here.
//!
//! The machine is damaged and its claims stay, so each bound must be within the reach of a search.

use hennie::{
    AnySubject, Built, Direction, Findings, Machine, Property, Search, Status, Step, Symbol,
};
use rstest::rstest;

const HELD_TO_FACTORS: [&str; 6] = [
    "1nfa-dhm",
    "2nfa-dhm",
    "2nfa-wrdhm-long",
    "2nfa-wrdhm-long-lean",
    "unary-wrdhm",
    "unary-wrdhm-lean",
];

fn search(
    subject: &AnySubject,
    damage: impl Fn(Built) -> Built + Send + Sync,
    goal: Option<Property>,
) -> Findings {
    let subject = subject.clone().altering(damage);
    let attempt = |inputs| {
        let search = Search::over([subject.clone()]).seed(1).max_states(2).automata(inputs);
        search.attempts(0).max_steps(1_000_000).fail_fast(false).run().unwrap()
    };
    let is_met = |findings: &Findings| {
        goal.is_some_and(|goal| findings.evidence().of(goal).status == Status::Failed)
    };
    [1, 4].into_iter().map(attempt).find(is_met).unwrap_or_else(|| attempt(24))
}

/// `inner`, made to break one property.
struct Breaking<M> {
    property: Property,
    inner: M,
}

impl<M: Machine> Machine for Breaking<M> {
    /// The inner state, and a counter.
    type State = (M::State, u32);
    type Work = M::Work;

    fn end_marked(&self) -> bool {
        self.inner.end_marked()
    }

    fn initial(&self) -> Self::State {
        (self.inner.initial(), 0)
    }

    fn is_final(&self, (state, _): Self::State) -> bool {
        self.inner.is_final(state) != (self.property == Property::Agreement)
    }

    fn step(
        &self,
        (state, count): Self::State,
        read: Symbol<M::Work>,
    ) -> Option<Step<Self::State, M::Work>> {
        // A step to the right and back, which changes nothing.
        let pace = |next_count| {
            let direction = if count % 2 == 0 { Direction::Right } else { Direction::Left };
            Some(Step { next: (state, next_count), write: read, direction })
        };
        match self.property {
            Property::Halting => return pace((count + 1) % 2),
            Property::VisitBound if count < 20_000 => return pace(count + 1),
            _ => {}
        }
        let Step { next, write, direction } = self.inner.step(state, read)?;
        let (count, write) = match (self.property, read) {
            (Property::Panic, _) => panic!("sabotage"),
            (Property::Size, _) => (count + 1, write),
            (Property::EndMarkers, Symbol::LeftMarker) => (count, Symbol::RightMarker),
            (Property::BlankCells, Symbol::Input(_)) => (count, Symbol::Blank),
            (Property::WeightReducing, Symbol::Input(_)) => (count, read),
            _ => (count, write),
        };
        Some(Step { next: (next, count), write, direction })
    }
}

fn breaking(property: Property, built: Built) -> Built {
    let machine = Breaking { property, inner: built.without_counters() };
    match property {
        // Counters would mend it. The planted faults break the counters themselves.
        Property::WeightReducing => Built::new(machine, built.claims()),
        _ => built.with_machine(machine),
    }
}

/// Whether the sort of machine that `subject` gives has `property` by definition.
fn is_promised(subject: &AnySubject, property: Property) -> bool {
    let gives = subject.profile().gives;
    match property {
        // Lemma 1 keeps the markers of a machine that has them.
        Property::EndMarkers => !gives.contains("wrDTM") || subject.name() == "visit-counter",
        Property::WeightReducing => gives.contains("wrD"),
        _ => true,
    }
}

#[rstest]
// Between them, these two claim every property.
#[case::quick(|name: &str| ["2nfa-wrdtm-lean", "1nfa-wrdhm-long"].contains(&name))]
#[ignore = "long"]
#[case::long(|_: &str| true)]
fn each_claimed_property_of_each_subject_can_fail(#[case] is_wanted: fn(&str) -> bool) {
    let mut silent = Vec::new();
    for subject in hennie::subjects().iter().filter(|subject| is_wanted(subject.name())) {
        let whole = search(subject, |built| built, None);
        for (property, assessment) in whole.evidence().assessments() {
            // The steps of a proof are other machines. The planted faults show that they fire.
            // False walks have a file of their own.
            if [Property::Invariant, Property::Walks].contains(&property) {
                continue;
            }
            let is_claimed = assessment.status != Status::NotClaimed;
            assert_eq!(
                is_claimed,
                is_promised(subject, property),
                "{}: {property}",
                subject.name()
            );
            if !is_claimed {
                continue;
            }
            assert_ne!(assessment.status, Status::Undecided, "{}: {property}", subject.name());
            // These totals are out of reach, so the machines are held to their factors. The unit
            // test `each_factor_of_a_declared_size_can_fail` names the same six, and breaks each factor.
            if property == Property::Size && HELD_TO_FACTORS.contains(&subject.name()) {
                continue;
            }
            let damaged = search(subject, move |built| breaking(property, built), Some(property));
            if damaged.evidence().of(property).status != Status::Failed {
                silent.push(format!("{}: {property}", subject.name()));
            }
        }
    }
    assert_eq!(silent, [""; 0]);
}
