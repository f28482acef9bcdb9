//! The fuzz targets. The programs in `fuzz/` and the tests both call [`Target::run`].
//!
//! A target decodes a fuzzer's bytes into one case, and hands it to the driver that every search uses.

use std::sync::LazyLock;

use crate::automaton::Kind;
use crate::check::{AnySubject, Effort, Failure, guarded};
use crate::counterexample::Counterexample;
use crate::document::{Case, Document};
use crate::format::jflap::{self, Labels};
use crate::format::words::WordReader;
use crate::format::{Limits, Reader, json};
use crate::generate::bytes::{decode, split};
use crate::generate::{self, lemmas};
use crate::registry;
use crate::search::SingleCase;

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
        let named = |name| registry::subject(name).unwrap_or_else(|unknown| panic!("{unknown}"));
        if let Some(counterexample) = self.failures(bytes, ONLY.as_deref().map(named)).first() {
            panic!("{counterexample}");
        }
    }

    /// The first failure of each subject on the case that `bytes` stand for, not yet shrunk. The
    /// subjects are all the sound ones, or `only` that one. [`Target::Readers`] has none.
    pub fn failures(self, bytes: &[u8], only: Option<AnySubject>) -> Vec<Counterexample> {
        let Some(Case { input, word }) = self.decode(bytes) else { return Vec::new() };
        let steps = if input.as_machine().is_some() { STEPS / 100 } else { STEPS };
        let suits = |subject: &AnySubject| {
            subject.profile().is_lemma == (self == Target::Lemmas) && subject.takes(&input).is_ok()
        };
        let first_failure = |subject: AnySubject| {
            let (input, words) = (input.clone(), vec![word.clone()]);
            let findings =
                SingleCase { input, words, effort: Effort::QUICK }.search(&subject, steps);
            findings.ok()?.counterexamples().first().cloned()
        };
        let subjects = only.map_or_else(|| registry::sound().cloned().collect(), |only| vec![only]);
        subjects.into_iter().filter(suits).filter_map(first_failure).collect()
    }

    fn decode(self, bytes: &[u8]) -> Option<Case> {
        let (automaton, word) = match self {
            Target::OneWay => decode(bytes, Kind::OneWay, 5),
            Target::TwoWay => decode(bytes, Kind::TwoWay, 4),
            Target::Unary => decode(bytes, Kind::Unary, 4),
            Target::Lemmas => return Some(lemma_case(bytes)),
            Target::Readers => return None,
        };
        Some(Case { input: automaton.into(), word })
    }
}

/// The panic, if `bytes` make [`Target::Readers`] fail.
pub fn reader_failure(bytes: &[u8]) -> Option<Failure> {
    guarded(|| read_and_rewrite(bytes)).err()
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

fn read_and_rewrite(bytes: &[u8]) {
    let limits = Limits { table_size: 20_000, ..Limits::DEFAULT };
    let two_letters = Document::custom(&(), vec!["a".to_owned(), "bc".to_owned()], 0);
    for labels in [None, Some(Labels::List), Some(Labels::Literal)] {
        let reader = Reader { limits, labels, encoding: None };
        let Ok(text) = reader.decode(bytes) else { return };
        if let Ok(stored) = Counterexample::parse(&text, &reader) {
            let again = Counterexample::parse(&stored.to_json(), &Reader::default())
                .expect("a written counterexample can be read");
            assert_eq!((again.property(), again.word()), (stored.property(), stored.word()));
        }
        let _ = WordReader::new(&two_letters, limits).lines(&text);
        if let Ok(reading) = reader.parse(&text) {
            rewrite(&reading.document);
        }
    }
}

fn rewrite(document: &Document) {
    let read = |text: &str| {
        let reader = Reader::default();
        let reading = reader.decode(text.as_bytes()).and_then(|text| reader.parse(&text));
        reading.expect("what was written can be read").document
    };
    let size = |document: &Document| (document.states(), document.transitions());
    if let Some(table) = document.as_machine() {
        assert_eq!(size(&read(&json::pretty(table))), size(document));
    }
    if let Some(automaton) = document.as_automaton() {
        assert_eq!(&read(&json::pretty(automaton)), document);
        if let Ok(xml) = jflap::write(automaton) {
            assert_eq!(size(&read(&xml)), size(document));
        }
    }
}
