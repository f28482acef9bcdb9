//! Any bytes as a file: it must be refused with a message, or else survive being written and read again.

use itertools::Itertools;

use crate::check::{Failure, catch_panic};
use crate::counterexample::Counterexample;
use crate::format::jflap::{self, LabelSyntax};
use crate::format::words::WordReader;
use crate::format::{Limits, Reader, json};
use crate::model::{Document, NfaExtensions};

/// The panic, if `bytes` make [`Target::Readers`](super::Target::Readers) fail.
pub(crate) fn reader_failure(bytes: &[u8]) -> Option<Failure> {
    catch_panic(|| read_and_rewrite(bytes)).err()
}

pub(super) fn read_and_rewrite(bytes: &[u8]) {
    let limits = Limits { table_size: 20_000, classes: 64, memory: 20_000, ..Limits::DEFAULT };
    let two_letters = Document::custom(&(), vec!["a".to_owned(), "bc".to_owned()], 0);
    let plain = Reader { limits, ..Reader::default() };
    let Ok(text) = plain.decode(bytes) else { return };
    let _ = WordReader::new(&two_letters, limits).parse_lines(&text);
    if let Ok(stored) = Counterexample::parse(&text, &plain) {
        let again = Counterexample::parse(&stored.to_json(), &Reader::default())
            .expect("a written counterexample can be read");
        assert_eq!((again.property(), again.word()), (stored.property(), stored.word()));
    }
    let readers = [
        plain,
        Reader { labels: Some(LabelSyntax::List), zero_is_epsilon: true, ..plain },
        Reader { labels: Some(LabelSyntax::Literal), zero_is_epsilon: true, ..plain },
        Reader { kept_forms: NfaExtensions::ALL, keeps_expressions: true, ..plain },
    ];
    let documents = readers.iter().filter_map(|reader| Some(reader.parse(&text).ok()?.document));
    // Most files read the same with every option, and writing one costs more than reading it.
    for document in documents.dedup() {
        let _ = WordReader::new(&document, limits).parse_lines(&text);
        rewrite(&document);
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
        if let Ok((xml, _)) = jflap::write_machine(table) {
            assert!(read(&xml).as_machine().is_some());
        }
    }
    if let Some(automaton) = document.as_automaton() {
        assert_eq!(&read(&json::pretty(automaton)), document);
        if let Ok(xml) = jflap::write(automaton) {
            assert_eq!(size(&read(&xml)), size(document));
        }
    }
}
