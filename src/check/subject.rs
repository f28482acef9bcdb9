//! What can be put on trial: a theorem, a lemma, or someone else's construction.

use super::Lemma;
use crate::automaton::Kind;
use crate::case::Input;
use crate::construction::{BuildError, Built, Construction, Size, Stated, THEOREMS, Theorem};

#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Theorem(&'static Theorem),
    Lemma(Lemma),
    Outside(&'a dyn Construction),
}

impl<'a> Subject<'a> {
    /// Everything built in, refuted or not.
    pub fn all() -> impl Iterator<Item = Self> {
        THEOREMS.iter().copied().map(Subject::Theorem).chain(Lemma::ALL.map(Subject::Lemma))
    }

    /// The error suggests the nearest name.
    pub fn named(name: &str) -> Result<Self, String> {
        Subject::all().find(|subject| subject.name().eq_ignore_ascii_case(name.trim())).ok_or_else(
            || {
                let likeness =
                    |subject: &Subject| strsim::jaro_winkler(subject.name(), &name.to_lowercase());
                let nearest = Subject::all()
                    .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
                    .filter(|s| likeness(s) > 0.7);
                let hint = nearest.map_or("`hennie list` shows them all".to_owned(), |s| {
                    format!("did you mean {}?", s.name())
                });
                format!("no construction is called {name:?}; {hint}")
            },
        )
    }

    /// Recognizes a built-in construction that has been through the public interface.
    pub fn of(construction: &'a dyn Construction) -> Self {
        let same = |theorem: &&&Theorem| {
            std::ptr::addr_eq(**theorem, construction) && theorem.name == construction.name()
        };
        THEOREMS
            .iter()
            .find(same)
            .map_or(Subject::Outside(construction), |theorem| Subject::Theorem(theorem))
    }

    pub fn name(self) -> &'a str {
        match self {
            Subject::Theorem(theorem) => theorem.name,
            Subject::Lemma(lemma) => lemma.name(),
            Subject::Outside(construction) => construction.name(),
        }
    }

    pub fn lemma(self) -> Option<Lemma> {
        if let Subject::Lemma(lemma) = self { Some(lemma) } else { None }
    }

    /// Its declared and its stated bounds, where they are polynomials in n.
    pub fn bounds(self) -> Option<(Size, Stated)> {
        match self {
            Subject::Theorem(theorem) => Some((theorem.bounds.size, theorem.stated)),
            _ => self.lemma()?.bounds(),
        }
    }

    /// Where it comes from.
    pub fn source(self) -> &'static str {
        match self {
            Subject::Theorem(theorem) => theorem.source,
            Subject::Lemma(lemma) => lemma.source(),
            Subject::Outside(_) => "outside",
        }
    }

    /// The automata that it takes, or `None` if it takes machines.
    pub fn kind(self) -> Option<Kind> {
        match self {
            Subject::Theorem(theorem) => Some(theorem.kind),
            Subject::Lemma(lemma) => lemma.takes_automata().then_some(Kind::TwoWay),
            Subject::Outside(construction) => Some(construction.kind()),
        }
    }

    pub fn is_refuted(self) -> bool {
        matches!(
            self,
            Subject::Lemma(Lemma::TapeFoldUntagged)
                | Subject::Theorem(Theorem { refuted: true, .. })
        )
    }

    pub fn branches(self) -> &'static [&'static str] {
        if let Subject::Theorem(theorem) = self { theorem.branches } else { &[] }
    }

    /// The largest n, and the number of inputs, when the user names none.
    pub fn defaults(self) -> (usize, u64) {
        match self {
            Subject::Theorem(theorem) => (theorem.max_states, theorem.automata),
            Subject::Lemma(lemma) if lemma.takes_automata() => (5, 300),
            Subject::Lemma(_) => (4, 4_000),
            Subject::Outside(_) => (5, 1_000),
        }
    }

    /// The error says what it takes instead.
    pub fn takes(self, input: &Input) -> Result<(), String> {
        let suits = match (self, input) {
            (Subject::Lemma(lemma), _) => lemma.takes(input),
            (_, Input::Automaton(automaton)) => {
                self.kind().is_some_and(|kind| kind.includes(automaton))
            }
            _ => false,
        };
        suits
            .then_some(())
            .ok_or_else(|| format!("{} takes {}", self.name(), self.input_description()))
    }

    pub fn input_description(self) -> &'static str {
        match (self, self.kind()) {
            (Subject::Lemma(Lemma::VisitCounter), _) => "a DTM that claims visits",
            (_, None) => "a DTM without end-markers",
            (_, Some(Kind::OneWay)) => "a 1NFA",
            (_, Some(Kind::TwoWay)) => "a 2NFA",
            (_, Some(Kind::Unary)) => "a unary 2NFA",
        }
    }

    /// Whether a word of length `m` can be expected to end, when all of an automaton's words share
    /// `budget` steps. Only the recursions are ever not: their cost is beyond any polynomial.
    pub fn affords(self, n: usize, m: usize, budget: u64) -> bool {
        let Subject::Theorem(theorem) = self else { return true };
        let short =
            theorem.bounds.recursion.as_ref().filter(|short| (m as u64) < short.below.at(n, 1));
        short.is_none_or(|short| (short.typical_steps)(n, m) <= budget / 100)
    }

    pub fn build(self, input: &Input) -> Result<Built, BuildError> {
        self.takes(input).map_err(BuildError::Failed)?;
        match (self, input) {
            (Subject::Lemma(lemma), _) => Ok(lemma.build(input)),
            (Subject::Theorem(theorem), Input::Automaton(automaton)) => theorem.build(automaton),
            (Subject::Outside(construction), Input::Automaton(automaton)) => {
                construction.build(automaton)
            }
            _ => unreachable!("only lemmas take other inputs"),
        }
    }
}
