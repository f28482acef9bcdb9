//! The trial of an answer of yes or no.
//!
//! The truth is yes just if no word is a witness. So a yes is wrong on each witness, and a no is
//! wrong as a whole, with no word of its own.

use crate::check::case_outcome::CaseOutcome;
use crate::check::checked_run::CheckedRun;
use crate::check::checker::Checker;
use crate::check::checklist::{Checklist, ComparedCases, Obstacle};
use crate::check::draw::InputOrigin;
use crate::check::failure::Failure;
use crate::check::case_source::CaseSource;
use crate::check::input_results::InputResults;
use crate::check::proof::{Decision, Proof, ProofAttemptResult};
use crate::check::property::Property;
use crate::construction::BuildError;
use crate::format::words;
use crate::model::{
    Claims, Deadline, Ending, Letter, Operands, QuestionAnswer, Run, without_deadline,
};
use crate::oracle::operation::result_contains;
use crate::oracle::{Language, ShortestWord};
use crate::tuning::Budget;

pub(super) struct QuestionChecker {
    operands: Operands,
    says_yes: bool,
    proof: Proof,
    checklist: Checklist,
}

impl QuestionChecker {
    /// It fails if the oracle cannot settle the question within `budget`.
    pub fn new(
        operands: &Operands,
        answer: &QuestionAnswer,
        budget: Budget,
    ) -> Result<Self, BuildError> {
        let (proof, n) = (decide_question(operands, answer, budget)?, operands.n());
        let says_yes = matches!(answer, QuestionAnswer::Yes);
        let mut ledger = Checklist::of_one_result(n, [Property::Agreement, Property::Panic]);
        ledger.prove(Property::Panic);
        if matches!(proof, Proof::Proved { .. }) {
            ledger.prove(Property::Agreement);
            ledger.clear_agreement_obstacle(Obstacle::OneAnswer { missing: says_yes });
        } else {
            ledger.fail(Property::Agreement);
        }
        let most_letters = operands.alphabet().len();
        ledger.note_compared(ComparedCases {
            most_states: n,
            most_letters,
            ..ComparedCases::default()
        });
        Ok(QuestionChecker { operands: operands.clone(), says_yes, proof, checklist: ledger })
    }
}

fn decide_question(
    operands: &Operands,
    answer: &QuestionAnswer,
    budget: Budget,
) -> Result<Proof, BuildError> {
    let wrong = |expected: &str, observed: &str| {
        Ok(Proof::refuted_without_word(Failure::new(Property::Agreement, expected, observed)))
    };
    let (witnesses, letters) = (Language::ResultOf(operands.clone()), operands.alphabet().len());
    let truth = match answer {
        QuestionAnswer::No(Some(word)) if is_a_witness(operands, word) => {
            ShortestWord::Word(word.clone())
        }
        QuestionAnswer::No(Some(word)) => {
            let word = words::show(word, operands.alphabet());
            return wrong(
                "a word which shows that the answer is false",
                &format!("{word}, which does not"),
            );
        }
        _ => ShortestWord::search(witnesses.dfa(), letters, budget.proof_memory),
    };
    match (truth, answer) {
        (ShortestWord::Word(word), QuestionAnswer::Yes) => {
            let failure = against_yes(operands, &word).expect("the DFA accepts only witnesses");
            Ok(Proof::Refuted { word, failure, is_shortest: true })
        }
        (ShortestWord::NoWord, QuestionAnswer::No(_)) => wrong("true", "false"),
        (ShortestWord::NoWord, QuestionAnswer::Yes)
        | (ShortestWord::Word(_), QuestionAnswer::No(_)) => Ok(Proof::proved_without_machine()),
        (ShortestWord::Unknown, _) => {
            Err(BuildError::TooLarge("the search for a witness ran out of memory or time".into()))
        }
    }
}

/// The verdict on an answer rests on this one word, so its search is never cut.
fn is_a_witness(operands: &Operands, word: &[Letter]) -> bool {
    without_deadline(|| result_contains(operands, word))
}

fn against_yes(operands: &Operands, word: &[Letter]) -> Option<Failure> {
    let expected = format!("false, as {} shows", words::show(word, operands.alphabet()));
    is_a_witness(operands, word).then(|| Failure::new(Property::Agreement, expected, "true"))
}

impl Checker for QuestionChecker {
    fn check(&mut self, word: &[Letter], _: u64) -> CaseOutcome {
        let failure = match &self.proof {
            _ if self.says_yes => against_yes(&self.operands, word),
            Proof::Refuted { failure, .. } => Some(failure.clone()),
            _ => None,
        };
        let run = Some(Run { ending: Ending::Accepted, ..Run::REJECTED_WITHOUT_STEPS });
        CheckedRun { run, failures: Vec::from_iter(failure), ..CheckedRun::default() }.into()
    }

    fn check_cases(
        &mut self,
        _: CaseSource,
        examination: &mut InputResults,
    ) -> Result<(), BuildError> {
        examination.record_proof(self.proof.clone(), 0, Claims::NONE);
        Ok(())
    }

    fn decide(&mut self, _: &Language, _: &Deadline) -> Result<Decision, BuildError> {
        Ok(Decision::without_steps(self.proof.clone(), &self.checklist, Claims::NONE))
    }

    fn try_quick_proof(&mut self, _: &Language) -> Option<ProofAttemptResult> {
        Some(ProofAttemptResult { proof: self.proof.clone(), steps: 0, unfinished_word: None })
    }

    fn require_both_verdicts(&mut self, _: &Language, origin: InputOrigin) {
        // An input that was left out owes words of both verdicts, and any settled one pays for those.
        self.checklist.require_both_verdicts(|_, _| false);
        // The user's own inputs have the answers that they have.
        if origin != InputOrigin::Given {
            self.checklist.add_agreement_obstacle(Obstacle::OneAnswer { missing: !self.says_yes });
        }
    }

    fn checklist(&mut self) -> &mut Checklist {
        &mut self.checklist
    }
}
