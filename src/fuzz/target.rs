//! The built-in fuzz targets, and the thorough check of one input that `triage` makes.

use std::sync::LazyLock;

use arbitrary::Unstructured;

use super::fuzzer::Fuzzer;
use super::readers::read_and_rewrite;
use crate::automaton::{Automaton, Kind, Word};
use crate::check::{AnySubject, Budget, trial};
use crate::counterexample::Counterexample;
use crate::document::{Case, Document};
use crate::generate::bytes::{decode, split};
use crate::generate::{self, lemmas, stored};
use crate::registry;

/// What a fuzzer's bytes are taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum), clap(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Target {
    /// A 1NFA and a word, for every construction that takes one.
    OneWay,
    /// A 2NFA and a word, likewise.
    TwoWay,
    /// A unary 2NFA and a word, likewise.
    Unary,
    /// An input and a word for one of the lemmas.
    Lemmas,
    /// A file, which must be refused with a message or else survive being written and read again.
    Readers,
}

impl Target {
    /// Checks what `bytes` stand for, on all the sound constructions. If the environment variable
    /// `HENNIE_CONSTRUCTION` names one, refuted or not, it checks that one alone.
    ///
    /// # Panics
    /// On a failure, which is how a fuzzer learns of it.
    ///
    /// ```
    /// hennie::fuzz::Target::TwoWay.run(b"any bytes at all");
    /// ```
    pub fn run(self, bytes: &[u8]) {
        if self == Target::Readers {
            return read_and_rewrite(bytes);
        }
        if let Some(counterexample) = self.failures(bytes, named_subject()).first() {
            panic!("{counterexample}");
        }
    }

    /// The first failure of each subject on the case that `bytes` stand for, not yet shrunk. The
    /// subjects are all the sound ones, or `only` that one. [`Target::Readers`] has none.
    pub fn failures(self, bytes: &[u8], only: Option<AnySubject>) -> Vec<Counterexample> {
        let Some(Case { input, word }) = self.decode(bytes) else { return Vec::new() };
        let mut budget = Budget::TRIAGE;
        if input.as_machine().is_some() {
            budget.steps /= 100;
        }
        let suits = |subject: &AnySubject| {
            subject.profile().is_lemma == (self == Target::Lemmas) && subject.takes(&input).is_ok()
        };
        let first_failure = |subject: AnySubject| {
            let failures =
                trial(&subject, &input, std::slice::from_ref(&word), budget).into_failures();
            let case = Case { input: input.clone(), word: word.clone() };
            Some(Counterexample::unexplained(&subject, case, failures.into_iter().next()?))
        };
        let subjects = only.map_or_else(|| registry::sound().cloned().collect(), |only| vec![only]);
        subjects.into_iter().filter(suits).filter_map(first_failure).collect()
    }

    /// The fast form of this target, with feedback and mutations. `HENNIE_CONSTRUCTION` narrows it too.
    pub fn fuzzer(self) -> Fuzzer<'static> {
        let suits = |subject: &&AnySubject| match (subject.profile(), self.kind()) {
            (profile, None) => profile.is_lemma,
            (profile, kind) => {
                !profile.is_lemma && [kind, Some(Kind::TwoWay)].contains(&profile.kind)
            }
        };
        let all = || registry::sound().filter(suits).cloned().collect();
        Fuzzer::with(self, self.kind(), named_subject().map_or_else(all, |only| vec![only]))
    }

    fn kind(self) -> Option<Kind> {
        match self {
            Target::OneWay => Some(Kind::OneWay),
            Target::TwoWay => Some(Kind::TwoWay),
            Target::Unary => Some(Kind::Unary),
            Target::Lemmas | Target::Readers => None,
        }
    }

    pub(super) fn decode(self, bytes: &[u8]) -> Option<Case> {
        if self == Target::Lemmas {
            return Some(lemma_case(bytes));
        }
        let drawn = || first_form(self, bytes).map(|(input, word)| Case { input, word });
        let case = stored::read(&mut Unstructured::new(bytes), self.kind()?).or_else(drawn)?;
        Some(case.map(Into::into))
    }
}

fn named_subject() -> Option<AnySubject<'static>> {
    static NAME: LazyLock<Option<String>> =
        LazyLock::new(|| std::env::var("HENNIE_CONSTRUCTION").ok().filter(|name| !name.is_empty()));
    NAME.as_deref()
        .map(|name| registry::subject(name).unwrap_or_else(|unknown| panic!("{unknown}")))
}

/// Bytes without the mark of a stored case are the generators' choices. Corpora and artifacts of the
/// first release have this form, so what it gives must never change.
pub(super) fn first_form(target: Target, bytes: &[u8]) -> Option<(Automaton, Word)> {
    Some(decode(bytes, target.kind()?, if target == Target::OneWay { 5 } else { 4 }))
}

/// The first byte picks the type of the input, and every lemma that takes that type gets it.
fn lemma_case(bytes: &[u8]) -> Case {
    split(bytes, |front, back| {
        let (shape, n, length) = (front.below(5), front.between(1, 4), back.below(13));
        let input: Document = match shape {
            0 => lemmas::machine(front, n, true).into(),
            2 => {
                let input = Document::Moves(lemmas::moves(front, n));
                return Case { input, word: lemmas::tables(back, n) };
            }
            3 => generate::any_automaton(front, Kind::TwoWay, n).input.into(),
            _ => lemmas::machine(front, n, false).into(),
        };
        Case { word: back.word(input.alphabet().len(), length), input }
    })
}
