//! Every subject against every property that it claims. A check that cannot fail fails here.
//!
//! The machine is damaged and its claims stay, so each bound must be within the reach of a search.

use crate::automaton::Direction;
use crate::check::{AnySubject, Draw, Property, Reference, Status, Subject};
use crate::construction::{BuildError, Built, Profile};
use crate::document::Document;
use crate::generate::Drawn;
use crate::generate::words::Words;
use crate::machine::{Claims, Machine, Numbered, Step, Symbol};
use crate::registry;
use crate::search::{Findings, Search};

/// A subject whose machines go through `damage`.
struct Sabotaged<F>(&'static AnySubject<'static>, F);

impl<F: Fn(Built) -> Built + Send + Sync> Subject for Sabotaged<F> {
    type Input = Document;

    fn profile(&self) -> Profile {
        self.0.profile().clone()
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Document> {
        self.0.erased.draw(draw)
    }

    fn words(&self, drawn: &Drawn<Document>, draw: &mut Draw, claims: Claims) -> Words {
        self.0.erased.words(drawn, draw, claims)
    }

    fn build(&self, input: &Document) -> Result<Built, BuildError> {
        self.0.build(input).map(&self.1)
    }

    fn reference(&self, input: &Document) -> Box<dyn Reference> {
        self.0.erased.reference(input)
    }
}

fn search(
    subject: &'static AnySubject,
    damage: impl Fn(Built) -> Built + Send + Sync,
    goal: Option<Property>,
) -> Findings {
    let subject = AnySubject::new(Sabotaged(subject, damage));
    let attempt = |inputs| {
        let search = Search::over([subject.clone()]).seed(1).max_states(2).automata(inputs);

        search.attempts(0).max_steps(1_000_000).fail_fast(false).run().unwrap()
    };
    let first = attempt(4);
    let is_met = goal.is_some_and(|goal| first.evidence().of(goal).status == Status::Failed);
    if is_met { first } else { attempt(24) }
}

/// `inner`, made to break one property.
struct Breaking {
    property: Property,
    inner: Numbered,
}

impl Machine for Breaking {
    /// The inner state, and a counter.
    type State = (u32, u32);
    type Work = u32;

    fn end_marked(&self) -> bool {
        self.inner.end_marked()
    }

    fn initial(&self) -> (u32, u32) {
        (self.inner.initial(), 0)
    }

    fn is_final(&self, (state, _): (u32, u32)) -> bool {
        self.inner.is_final(state) != (self.property == Property::Agreement)
    }

    fn step(&self, (state, count): (u32, u32), read: Symbol<u32>) -> Option<Step<(u32, u32), u32>> {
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

fn breaking(property: Property, mut built: Built) -> Built {
    if property == Property::Size && !built.parts.is_empty() {
        // Its totals are out of reach, and it is held to their factors.
        return understating(0, built);
    }
    if property == Property::WeightReducing {
        // Counters would mend it. The planted faults break the counters themselves.
        built.claims.weight_reducing |= built.counters.take().is_some();
    }
    Built { machine: Numbered::new(Breaking { property, inner: built.machine }), ..built }
}

/// The same machine, with one factor of its size declared eight times too small.
fn understating(factor: usize, mut built: Built) -> Built {
    built.parts[factor].1 = built.parts[factor].1.div_ceil(8);
    built
}

#[test]
fn each_claimed_property_of_each_subject_can_fail() {
    let (mut cells, mut silent) = (0, Vec::new());
    for subject in registry::subjects() {
        let whole = search(subject, |built| built, None);
        for (property, assessment) in whole.evidence().assessments() {
            // The steps of a proof are other machines. The planted faults show that they fire.
            if assessment.status == Status::NotClaimed || property == Property::Invariant {
                continue;
            }
            assert_ne!(assessment.status, Status::Undecided, "{}: {property}", subject.name());
            let damaged = search(subject, move |built| breaking(property, built), Some(property));
            cells += 1;
            if damaged.evidence().of(property).status != Status::Failed {
                silent.push(format!("{}: {property}", subject.name()));
            }
        }
    }
    assert_eq!(silent, [""; 0]);
    // All but end-markers for the three wrDTMs, and weight reduction for the five DHMs.
    assert_eq!(cells, registry::subjects().len() * (Property::ALL.len() - 1) - 3 - 5);
}

/// The products are out of reach, so each factor must be near enough to the truth to be exceeded.
#[test]
fn each_factor_of_a_declared_size_can_fail() {
    let sample: Document =
        crate::Automaton::new(crate::Kind::OneWay, 1, 1, 0, &[], &[]).unwrap().into();
    let mut factors = 0;
    for subject in registry::sound().filter(|subject| subject.takes(&sample).is_ok()) {
        for (index, (part, _)) in subject.build(&sample).unwrap().parts.into_iter().enumerate() {
            let understated = move |built| understating(index, built);
            let findings = search(subject, understated, Some(Property::Size));
            let failures = findings.counterexamples().iter().map(|find| &find.failure().expected);
            assert!(
                { failures }.any(|expected| expected.ends_with(part)),
                "{}: {part}",
                subject.name()
            );
            factors += 1;
        }
    }
    assert_eq!(factors, 4 * 2 + 7 + 4);
}
