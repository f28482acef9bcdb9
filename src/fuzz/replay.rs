//! Checks a fuzzer's stored input again, for `hennie triage`.
//!
//! A [`Target`] is one of the fuzzers, each of which has its own sort of input. The bytes are read
//! as that fuzzer read them, but the check is more thorough. The budget is far larger, so that it
//! shows whatever the fuzzer saw. And where the fuzzer gave a case to one subject, which a byte of
//! the input picked, here every subject that takes the case gets it. Only the case for a step of a
//! proof goes to that one step alone.

use super::automaton_input::FuzzInput;
use super::lemma_input::lemma_case;
use super::selection::fuzzed_steps;
use super::steps::EncodedStepCase;
use super::target::Target;
use crate::check::{AnySubject, check_case};
use crate::construction::BuildError;
use crate::counterexample::Replay;
use crate::model::Case;
use crate::subjects;
use crate::tuning::Budget;

impl Target {
    /// Checks the case that `bytes` stand for on each subject that takes it. The candidates are the
    /// built-in subjects that are not known to be wrong, or `only` that subject if one is given.
    ///
    /// Each item of the result has a subject, the case, and how the check ended. An `Err` there
    /// means that the subject could not be run at all. The result is empty if the bytes stand for
    /// no case, which is always so for [`Target::Readers`], whose bytes are a file to parse.
    pub fn replay<'a>(
        self,
        bytes: &[u8],
        only: Option<AnySubject<'a>>,
    ) -> Vec<(AnySubject<'a>, Case, Result<Replay, BuildError>)> {
        let Some((mut subjects, case)) = self.candidates_and_case(bytes, only) else {
            return Vec::new();
        };
        subjects.retain(|subject| subject.takes(&case.input).is_ok());
        // `Target::Steps` fuzzes the steps of proofs. There `TRIAGE` would allow fewer machine
        // steps than the fuzzer had, whereas `QUICK`, a search's usual budget, allows more.
        // `for_fuzzer_input` allows fewer machine steps if the input is itself a Turing machine.
        let budget = if self == Target::Steps {
            Budget::QUICK
        } else {
            Budget::TRIAGE.for_fuzzer_input(&case.input)
        };

        let words = std::slice::from_ref(&case.word);
        // Bare bytes do not record which property failed. So if a case fails in several ways, a
        // panic is reported in preference to the rest.
        let recorded_property = None;
        let mut results = Vec::new();
        for subject in subjects {
            let outcome = check_case(&subject, &case.input, words, budget);
            results.push((subject, case.clone(), Replay::of(outcome, recorded_property)));
        }
        results
    }

    /// The subjects that might take the case that `bytes` stand for, and that case. The result is
    /// `None` if the bytes stand for no case. `only` is as for [`Target::replay`].
    fn candidates_and_case<'a>(
        self,
        bytes: &[u8],
        only: Option<AnySubject<'a>>,
    ) -> Option<(Vec<AnySubject<'a>>, Case)> {
        if self == Target::Steps {
            let steps = fuzzed_steps(only);
            let (step, case) = EncodedStepCase::from_bytes(bytes).case(&steps)?;
            return Some((vec![step.clone()], case));
        }

        let is_for_lemmas = self == Target::Lemmas;
        let candidates = match only {
            Some(only) => vec![only],
            None => subjects::unrefuted()
                .filter(|subject| subject.profile().is_lemma == is_for_lemmas)
                .cloned()
                .collect(),
        };
        let case = if is_for_lemmas {
            lemma_case(bytes)
        } else {
            FuzzInput::decode(self, bytes)?.case.map(Into::into)
        };
        Some((candidates, case))
    }
}
