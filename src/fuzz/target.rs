//! The built-in fuzz targets, and the thorough check of one input that `triage` makes.

use std::sync::LazyLock;

use arbitrary::Unstructured;

use super::steps::EncodedStepCase;
use crate::cases::generate::sizes::StateProgression;
use crate::cases::generate::{self, Choices, fuzzer_bytes, lemmas};
use crate::check::{AnySubject, check_case};
use crate::construction::BuildError;
use crate::counterexample::Replay;
use crate::model::{Automaton, Case, Document, Kind};
use crate::subjects;
use crate::tuning::Budget;

/// What a fuzzer's bytes are taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum), clap(rename_all = "snake_case"))]
pub(crate) enum Target {
    /// A 1NFA and a word, for every construction that takes one.
    OneWay,
    /// A 2NFA and a word, for every construction that takes one.
    TwoWay,
    /// A unary 2NFA and a word, for every construction that takes one.
    Unary,
    /// An input and a word for one of the lemmas.
    Lemmas,
    /// A file, which must be refused with a message or else survive being written and read again.
    Readers,
    /// An automaton and a start, for one of the steps of the proofs.
    Steps,
}

impl Target {
    /// The target with this name in `fuzz/fuzz_targets`.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "one_way" => Some(Target::OneWay),
            "two_way" => Some(Target::TwoWay),
            "unary" => Some(Target::Unary),
            "lemmas" => Some(Target::Lemmas),
            "readers" => Some(Target::Readers),
            "steps" => Some(Target::Steps),
            _ => None,
        }
    }

    /// What becomes of the case that `bytes` stand for, on each subject that takes it. The subjects
    /// are all the sound ones, or `only` that one. [`Target::Readers`] has none.
    pub fn replay<'a>(
        self,
        bytes: &[u8],
        only: Option<AnySubject<'a>>,
    ) -> Vec<(AnySubject<'a>, Case, Result<Replay, BuildError>)> {
        let Some((mut subjects, case)) = self.subjects_and_case(bytes, only) else {
            return Vec::new();
        };
        let budget = if self == Target::Steps {
            Budget::QUICK
        } else {
            Budget::TRIAGE.for_fuzzer_input(&case.input)
        };
        subjects.retain(|subject| subject.takes(&case.input).is_ok());
        let replayed = |subject| {
            let outcome =
                check_case(&subject, &case.input, std::slice::from_ref(&case.word), budget);
            (subject, case.clone(), Replay::of(outcome, None))
        };
        subjects.into_iter().map(replayed).collect()
    }

    fn subjects_and_case<'a>(
        self,
        bytes: &[u8],
        only: Option<AnySubject<'a>>,
    ) -> Option<(Vec<AnySubject<'a>>, Case)> {
        if self == Target::Steps {
            let steps = steps_of(only);
            let (step, case) = EncodedStepCase::from_bytes(bytes).case(&steps)?;
            return Some((vec![step.clone()], case));
        }
        let is_meant =
            |subject: &&AnySubject| subject.profile().is_lemma == (self == Target::Lemmas);
        let all = || subjects::unrefuted().filter(is_meant).cloned().collect();
        Some((only.map_or_else(all, |only| vec![only]), self.decode(bytes)?))
    }

    /// Whether any bytes stand for an input that `subject` takes.
    pub fn can_run(self, subject: &AnySubject) -> bool {
        match (self, subject.profile().kind) {
            (Target::Steps, _) => !steps_of(Some(subject.clone())).is_empty(),
            (Target::Readers, _) => false,
            _ if subject.step().is_some() => false,
            (Target::Lemmas, kind) => kind.is_none_or(Kind::is_two_way),
            (_, None) => false,
            (target, Some(kind)) => target == Target::OneWay || kind.is_two_way(),
        }
    }

    pub(super) fn kind(self) -> Option<Kind> {
        match self {
            Target::OneWay => Some(Kind::OneWay),
            Target::TwoWay => Some(Kind::TwoWay),
            Target::Unary => Some(Kind::Unary),
            Target::Lemmas | Target::Readers | Target::Steps => None,
        }
    }

    /// What `bytes` stand for, if this target takes automata.
    pub(super) fn input(self, bytes: &[u8]) -> Option<FuzzInput> {
        let most_states = if self == Target::OneWay { 5 } else { 4 };
        let source = &mut Unstructured::new(bytes);
        let case = fuzzer_bytes::any_case(source, self.kind()?, most_states);
        Some(FuzzInput { case, choice: source.arbitrary().ok()? })
    }

    pub(super) fn decode(self, bytes: &[u8]) -> Option<Case> {
        match self {
            Target::Lemmas => Some(lemma_case(bytes)),
            _ => Some(self.input(bytes)?.case.map(Into::into)),
        }
    }
}

/// A case, and the byte after it. That picks the construction, and whether it gets its counters.
pub(super) struct FuzzInput {
    pub case: Case<Automaton>,
    pub choice: u8,
}

impl FuzzInput {
    /// `None` if that takes more than `most` bytes.
    pub fn bytes(&self, most: usize) -> Option<Vec<u8>> {
        Some([fuzzer_bytes::write(&self.case)?, vec![self.choice]].concat())
            .filter(|bytes| bytes.len() <= most)
    }
}

/// The steps of the proof of `only`, which may be one itself, or else all the built-in ones. A
/// theorem that has counters comes last, for Lemma 1. Seams are left out, since they depend on n
/// alone, and a search goes through every n.
pub(super) fn steps_of(only: Option<AnySubject>) -> Vec<AnySubject> {
    let is_fuzzed =
        |part: &AnySubject| matches!(part.state_progression(), StateProgression::Densities { .. });
    let Some(only) = only else {
        let theorem_1 = subjects::find_built_in("2nfa-wrdtm", false);
        return subjects::proof_steps()
            .iter()
            .filter(|step| is_fuzzed(step))
            .chain(theorem_1)
            .cloned()
            .collect();
    };
    let declared = only.profile().declared.as_ref();
    let has_counters =
        !only.profile().is_lemma && declared.is_some_and(|declared| declared.has_counters);
    let mut steps: Vec<_> = subjects::with_proof_steps(&only).attributed_proof_parts().collect();
    steps.retain(is_fuzzed);
    steps.extend((only.step().is_some() || has_counters).then_some(only));
    steps
}

/// A target that could check nothing must not run on and seem to pass.
pub(super) fn named_subject(target: Target) -> Option<AnySubject<'static>> {
    static NAME: LazyLock<Option<String>> =
        LazyLock::new(|| std::env::var("HENNIE_CONSTRUCTION").ok().filter(|name| !name.is_empty()));
    let subject = subjects::subject(NAME.as_deref()?).unwrap_or_else(|unknown| panic!("{unknown}"));
    assert!(
        target == Target::Readers || target.can_run(&subject),
        "this target never runs {}",
        subject.name()
    );
    Some(subject)
}

/// Runs `draw` on two sources: all but the last bytes, and those last ones. A change to the
/// automaton's bytes then leaves the word's choices alone, and the other way round.
fn split<T>(bytes: &[u8], draw: impl FnOnce(&mut dyn Choices, &mut dyn Choices) -> T) -> T {
    let (front, back) = bytes.split_at(bytes.len() - (bytes.len() / 2).min(48));
    let back: Vec<_> = back.iter().rev().copied().collect();
    draw(&mut Unstructured::new(front), &mut Unstructured::new(&back))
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
