//! The fuzz targets. The programs in `fuzz/` and the tests both call [`Target::run`].

use std::sync::LazyLock;

use crate::automaton::Kind;
use crate::case::{Case, Input};
use crate::check::{Effort, Lemma, Subject, judge};
use crate::counterexample::Counterexample;
use crate::format::jflap::{self, Labels};
use crate::format::{Limits, Reader, json, words};
use crate::generate::bytes::{decode, split};
use crate::generate::{self, lemmas};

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

/// The steps that one case may take. It is low, since a fuzzer needs many cases a second.
const STEPS: u64 = 4_000_000;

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
        static ONLY: LazyLock<Option<String>> = LazyLock::new(|| {
            std::env::var("HENNIE_CONSTRUCTION").ok().filter(|name| !name.is_empty())
        });
        if self == Target::Readers {
            return read_and_rewrite(bytes);
        }
        let only = ONLY
            .as_deref()
            .map(|name| Subject::named(name).unwrap_or_else(|unknown| panic!("{unknown}")));
        if let Some((_, counterexample)) = self.failures(bytes, only).into_iter().next() {
            panic!("{counterexample}");
        }
    }

    pub(crate) fn failures(
        self,
        bytes: &[u8],
        only: Option<Subject<'static>>,
    ) -> Vec<(Subject<'static>, Counterexample)> {
        let Some(case) = self.decode(bytes) else { return Vec::new() };
        let chosen = |subject: &Subject| {
            only.map_or(!subject.is_refuted(), |only| only.name() == subject.name())
        };
        let suits = |subject: &Subject| {
            matches!(subject, Subject::Lemma(_)) == (self == Target::Lemmas)
                && subject.takes(&case.input).is_ok()
                && subject.affords(case.input.states(), case.word.len(), 10 * STEPS)
        };
        let steps = if matches!(case.input, Input::Machine(_)) { STEPS / 100 } else { STEPS };
        let failure = |subject: Subject<'static>| {
            let outcome = judge(subject, &case.input, &case.word, Effort::QUICK, steps).ok()?;
            Some((
                subject,
                Counterexample::new(subject, case.clone(), outcome.failures.into_iter().next()?),
            ))
        };
        Subject::all().filter(chosen).filter(suits).filter_map(failure).collect()
    }

    fn decode(self, bytes: &[u8]) -> Option<Case> {
        let (automaton, word) = match self {
            Target::OneWay => decode(bytes, Kind::OneWay, 5),
            Target::TwoWay => decode(bytes, Kind::TwoWay, 4),
            Target::Unary => decode(bytes, Kind::Unary, 4),
            Target::Lemmas => return Some(lemma_case(bytes)),
            Target::Readers => return None,
        };
        Some(Case { input: Input::Automaton(automaton), word })
    }
}

fn lemma_case(bytes: &[u8]) -> Case {
    split(bytes, |front, back| {
        let (lemma, n, length) = (front.pick(&Lemma::ALL), front.between(1, 4), back.below(13));
        let input = match lemma {
            Lemma::TableUpdate => {
                return Case {
                    input: Input::Moves(lemmas::moves(front, n)),
                    word: lemmas::tables(back, n),
                };
            }
            Lemma::TableUpdateLean => {
                Input::Automaton(generate::any_automaton(front, Kind::TwoWay, n).automaton)
            }
            _ => Input::Machine(lemmas::machine(front, n, lemma == Lemma::VisitCounter)),
        };
        Case { word: back.word(input.alphabet().len(), length), input }
    })
}

fn read_and_rewrite(bytes: &[u8]) {
    let limits = Limits { table_size: 20_000, ..Limits::DEFAULT };
    for labels in [None, Some(Labels::List), Some(Labels::Literal)] {
        let reader = Reader { limits, labels, encoding: None };
        let Ok(text) = reader.decode(bytes) else { return };
        if let Ok(stored) = Counterexample::parse(&text, &reader) {
            let again = Counterexample::parse(&stored.to_json(), &Reader::default())
                .expect("a written counterexample can be read");
            assert_eq!((again.property(), again.word()), (stored.property(), stored.word()));
        }
        let _ = words::WordReader::new(&["a".to_owned(), "bc".to_owned()], limits).lines(&text);
        if let Ok(document) = reader.parse(&text) {
            rewrite(&document.input);
        }
    }
}

fn rewrite(input: &Input) {
    let read = |text: &str| {
        let reader = Reader::default();
        reader
            .decode(text.as_bytes())
            .and_then(|text| reader.parse(&text))
            .expect("what was written can be read")
            .input
    };
    match input {
        Input::Machine(table) => {
            let again = read(&json::pretty(table));
            assert_eq!(
                (again.states(), again.transitions()),
                (input.states(), input.transitions())
            );
        }
        Input::Automaton(automaton) | Input::Moves(automaton) => {
            assert_eq!(&read(&json::pretty(automaton)), input);
            if let Ok(xml) = jflap::write(automaton) {
                let again = read(&xml);
                assert_eq!(
                    (again.states(), again.transitions()),
                    (input.states(), input.transitions())
                );
            }
        }
    }
}
