//! The fuzz target `readers`, which tests the code that reads and writes files.
//!
//! The fuzzer's bytes are taken as the contents of a file, and are given to the readers of words,
//! of counterexamples, and of automata and machines. Two things must hold:
//!
//! - No reader panics. It may refuse the file with an error, as it does for most bytes.
//! - What was read survives a *round trip*: it can be written, and then be read again.
//!
//! The checks here are assertions, since a panic is how libFuzzer learns of a failure.

use itertools::Itertools;

use crate::check::{Failure, catch_panic};
use crate::counterexample::Counterexample;
use crate::format::jflap::{self, LabelSyntax};
use crate::format::words::WordReader;
use crate::format::{Limits, Reader, json};
use crate::model::{Document, NfaExtensions};

/// The limits under which the fuzzer's bytes are read. They are far below the defaults, so that one
/// input takes little time and memory. `table_size` counts the entries of any list in a file,
/// `classes` the letters that Mata's formulas tell apart, and `memory` the entries of about 160
/// bytes that a reader holds while it works.
const FUZZING_LIMITS: Limits =
    Limits { table_size: 20_000, classes: 64, memory: 20_000, ..Limits::DEFAULT };

/// Runs this target on `bytes` for `hennie triage` and `hennie replay`, which must not crash.
/// Returns the panic as a failure, or `None` if the bytes pass.
pub(crate) fn reader_failure(bytes: &[u8]) -> Option<Failure> {
    catch_panic(|| read_and_rewrite(bytes)).err()
}

/// Reads `bytes` as each sort of file, and takes whatever could be read on a round trip.
///
/// # Panics
/// If a reader or a writer panics, or a round trip fails.
pub(super) fn read_and_rewrite(bytes: &[u8]) {
    let plain = Reader { limits: FUZZING_LIMITS, ..Reader::default() };
    let Ok(text) = plain.decode(bytes) else { return };

    // Words are read for some input. This one is no automaton, and has nothing but an alphabet of
    // two letters, one with a short name and one with a longer. `size` is what a report would show
    // as its n.
    let no_value = ();
    let alphabet = vec!["a".to_owned(), "bc".to_owned()];
    let size = 0;
    read_as_words(&text, &Document::custom(&no_value, alphabet, size));

    if let Ok(counterexample) = Counterexample::parse(&text, &plain) {
        check_counterexample_round_trip(&counterexample);
    }

    // Read the text as an automaton or a machine, with each option that changes what it means.
    // `labels` says whether JFLAP's label `a,b` is a choice or three symbols in a row, and
    // `zero_is_epsilon` makes AT&T's label 0 an ε. The last reader keeps ε-moves, several initial
    // states and regular expressions, which the others convert.
    let readers = [
        plain,
        Reader { labels: Some(LabelSyntax::List), zero_is_epsilon: true, ..plain },
        Reader { labels: Some(LabelSyntax::Literal), zero_is_epsilon: true, ..plain },
        Reader { kept_extensions: NfaExtensions::ALL, keeps_expressions: true, ..plain },
    ];
    let documents = readers.iter().filter_map(|reader| Some(reader.parse(&text).ok()?.document));
    // Most files read the same with every option, and writing one costs more than reading it. So a
    // document is skipped if it equals the one before.
    for document in documents.dedup() {
        read_as_words(&text, &document);
        check_round_trip(&document);
    }
}

/// Reads `text` as a list of words for `input`. The result is ignored, since only a panic matters.
fn read_as_words(text: &str, input: &Document) {
    let _ = WordReader::new(input, FUZZING_LIMITS).parse_lines(text);
}

/// Asserts that `counterexample` has the same property and the same word after a round trip.
fn check_counterexample_round_trip(counterexample: &Counterexample) {
    let again = Counterexample::parse(&counterexample.to_json(), &Reader::default())
        .expect("a written counterexample can be read");
    assert_eq!(
        (again.property(), again.word()),
        (counterexample.property(), counterexample.word())
    );
}

/// Asserts that a machine or an automaton survives a round trip through JSON, and one through
/// JFLAP's XML unless that writer refuses it. Any other `document` is not checked.
///
/// Only an automaton in JSON must come back equal. The other round trips must keep the size, except
/// that a machine in JFLAP's format need only come back as a machine.
fn check_round_trip(document: &Document) {
    if let Some(table) = document.as_machine() {
        let from_json = read_back(&json::pretty(table));
        assert_eq!(states_and_transitions(&from_json), states_and_transitions(document));
        if let Ok((xml, _notes_for_the_user)) = jflap::machine_to_xml(table) {
            assert!(read_back(&xml).as_machine().is_some());
        }
    }
    if let Some(automaton) = document.as_automaton() {
        let from_json = read_back(&json::pretty(automaton));
        assert_eq!(&from_json, document);
        if let Ok(xml) = jflap::automaton_to_xml(automaton) {
            let from_xml = read_back(&xml);
            assert_eq!(states_and_transitions(&from_xml), states_and_transitions(document));
        }
    }
}

/// Reads a `text` that hennie has written, with the default options and limits.
///
/// # Panics
/// If the text is refused.
fn read_back(text: &str) -> Document {
    let reader = Reader::default();
    let parsed = reader.decode(text.as_bytes()).and_then(|text| reader.parse(&text));
    parsed.expect("what was written can be read").document
}

/// The number of states of `document`, and its number of transitions.
fn states_and_transitions(document: &Document) -> (usize, usize) {
    (document.states(), document.transitions())
}
