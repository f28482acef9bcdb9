//! The checker for an answer of yes or no.
//!
//! A *question* is a routine such as a test of inclusion or of equivalence. Its input is one
//! automaton or more, called the *operands*. Each question asks whether some language of those
//! operands is empty: for inclusion, that is the words which the first accepts and the second does
//! not. A word of that language is a *witness*, since it shows that the true answer is no.
//!
//! So the oracle can decide the answer outright, by searching for a shortest witness. That is done
//! when the checker is made, and no words are sampled. A wrong yes fails on each witness. A wrong
//! no has no word that shows it, and so fails on every word alike.

use crate::check::case_outcome::CaseOutcome;
use crate::check::case_source::CaseSource;
use crate::check::checked_run::CheckedRun;
use crate::check::checker::Checker;
use crate::check::checklist::{Checklist, ComparedCases, Obstacle};
use crate::check::draw::InputOrigin;
use crate::check::failure::Failure;
use crate::check::input_results::InputResults;
use crate::check::proof::{Decision, Proof, ProofAttemptResult};
use crate::check::property::Property;
use crate::construction::BuildError;
use crate::format::words;
use crate::model::{
    Claims, Deadline, Ending, Letter, Operands, QuestionAnswer, Run, without_deadline,
};
use crate::oracle::operation::result_contains;
use crate::oracle::{Language, ShortestWord, dfa_of_result};
use crate::tuning::Budget;

/// Checks the subject's answer to one question.
pub(super) struct QuestionChecker {
    /// The question, with the automata that it is about.
    operands: Operands,
    /// What the subject answered.
    says_yes: bool,
    /// Whether that answer is right. This is proved or refuted, and never undecided.
    proof: Proof,
    checklist: Checklist,
}

impl QuestionChecker {
    /// Decides at once whether `answer` is right.
    ///
    /// # Errors
    /// If the oracle cannot find the true answer within the memory of `budget` and the deadline.
    pub fn new(
        operands: &Operands,
        answer: &QuestionAnswer,
        budget: Budget,
    ) -> Result<Self, BuildError> {
        let proof = decide_question(operands, answer, budget)?;
        let says_yes = matches!(answer, QuestionAnswer::Yes);

        let n = operands.n();
        let claimed = [Property::Agreement, Property::Panic];
        let mut checklist = Checklist::of_one_result(n, claimed);
        // `Panic` asks that the subject does not panic. It has answered, and nothing is left to
        // run.
        checklist.prove(Property::Panic);
        if matches!(proof, Proof::Proved { .. }) {
            checklist.prove(Property::Agreement);
            // Agreement stays undecided until the subject has rightly said yes on some input and no
            // on another. `OneAnswer` is the obstacle that one of those is still `missing`, where
            // `true` stands for yes. This answer is now cleared for all the inputs.
            checklist.clear_agreement_obstacle(Obstacle::OneAnswer { missing: says_yes });
        } else {
            checklist.fail(Property::Agreement);
        }
        checklist.note_compared(ComparedCases {
            most_states: n,
            most_letters: operands.alphabet().len(),
            ..ComparedCases::default()
        });
        Ok(QuestionChecker { operands: operands.clone(), says_yes, proof, checklist })
    }
}

/// Proves or refutes `answer`. A no that names its witness is right exactly if that word is one.
fn decide_question(
    operands: &Operands,
    answer: &QuestionAnswer,
    budget: Budget,
) -> Result<Proof, BuildError> {
    if let QuestionAnswer::No(Some(word)) = answer {
        if is_a_witness(operands, word) {
            return Ok(Proof::proved_without_machine());
        }
        let expected = "a word which shows that the answer is false";
        let observed = format!("{}, which does not", words::show(word, operands.alphabet()));
        let failure = Failure::new(Property::Agreement, expected, observed);
        return Ok(Proof::refuted_without_word(failure));
    }

    // The result of a question is defined as the set of its witnesses.
    let witnesses = dfa_of_result(operands);
    let shortest_witness =
        ShortestWord::search(witnesses, operands.alphabet().len(), budget.proof_memory);
    match (shortest_witness, answer) {
        (ShortestWord::NoWord, QuestionAnswer::Yes)
        | (ShortestWord::Word(_), QuestionAnswer::No(_)) => Ok(Proof::proved_without_machine()),
        (ShortestWord::Word(word), QuestionAnswer::Yes) => {
            let failure = failure_of_yes(operands, &word).expect("the DFA accepts only witnesses");
            Ok(Proof::Refuted { word, failure, is_shortest: true })
        }
        (ShortestWord::NoWord, QuestionAnswer::No(_)) => {
            let expected = "true";
            let observed = "false";
            Ok(Proof::refuted_without_word(Failure::new(Property::Agreement, expected, observed)))
        }
        (ShortestWord::Unknown, _) => {
            Err(BuildError::TooLarge("the search for a witness ran out of memory or time".into()))
        }
    }
}

/// Whether `word` shows that the true answer is no. The deadline may not cut this short, since the
/// whole decision rests on this one word.
fn is_a_witness(operands: &Operands, word: &[Letter]) -> bool {
    without_deadline(|| result_contains(operands, word))
}

/// The failure of the answer yes, if `word` is a witness against it.
fn failure_of_yes(operands: &Operands, word: &[Letter]) -> Option<Failure> {
    let expected = format!("false, as {} shows", words::show(word, operands.alphabet()));
    if !is_a_witness(operands, word) {
        return None;
    }
    Some(Failure::new(Property::Agreement, expected, "true"))
}

impl Checker for QuestionChecker {
    fn check(&mut self, word: &[Letter], _steps: u64) -> CaseOutcome {
        let failure = if self.says_yes {
            failure_of_yes(&self.operands, word)
        } else if let Proof::Refuted { failure, .. } = &self.proof {
            Some(failure.clone())
        } else {
            None
        };
        // Nothing is run, but a case can hold only with a run that has ended. This one stands in.
        let run = Run { ending: Ending::Accepted, ..Run::REJECTED_WITHOUT_STEPS };
        CheckedRun { run: Some(run), failures: Vec::from_iter(failure), ..CheckedRun::default() }
            .into()
    }

    fn check_cases(
        &mut self,
        _: CaseSource,
        _: Option<&Language>,
        results: &mut InputResults,
    ) -> Result<(), BuildError> {
        let machine_steps = 0;
        results.record_proof(self.proof.clone(), machine_steps, Claims::ONLY_AGREEMENT);
        Ok(())
    }

    fn decide(&mut self, _: &Language, _: &Deadline) -> Result<Decision, BuildError> {
        Ok(Decision::without_machine_steps(
            self.proof.clone(),
            &self.checklist,
            Claims::ONLY_AGREEMENT,
        ))
    }

    fn try_quick_proof(&mut self, _: &dyn Fn() -> Option<Language>) -> Option<ProofAttemptResult> {
        Some(ProofAttemptResult::without_machine_steps(self.proof.clone()))
    }

    /// A question has answers where a machine has verdicts. Among all its inputs the subject must
    /// give both answers, so that a subject which always says the same cannot pass.
    fn require_both_verdicts(&mut self, _: &Language, origin: InputOrigin) {
        // The subject may have given no answer on some other input. That input's checker then
        // requires that an accepted and a rejected word are compared, on any input, but no words
        // are sampled for a question. So this call lets a proof of this answer meet both
        // requirements. The checklist would pass over a verdict for which `is_ruled_out` says that
        // no word has it.
        let is_ruled_out = |_accepted: bool, _least_word_length: usize| false;
        self.checklist.require_both_verdicts(is_ruled_out);

        // Each input requires the answer that it did not get, and has cleared the one that it did.
        // The user's own inputs are exempt, since they may well all have the same answer.
        if origin != InputOrigin::Given {
            self.checklist.add_agreement_obstacle(Obstacle::OneAnswer { missing: !self.says_yes });
        }
    }

    fn checklist(&mut self) -> &mut Checklist {
        &mut self.checklist
    }
}
