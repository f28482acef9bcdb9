//! `--claim`, with which the user states a bound or a property that the subjects must keep to.
//!
//! A *subject* is whatever is checked: a construction, a lemma or a program of the user's.

use clap::Args;

use crate::check::AnySubject;
use crate::cli::help::UNDER_TEST;
use crate::model::Claim;

// The user's claims, for `verify`, `campaign`, `prove` and `bounds`.
#[derive(Args)]
pub(crate) struct ClaimOptions {
    /// A claim of your own, such as 'visits <= 2*n^2'
    ///
    /// It may be repeated. It bounds visits (to one cell), states, symbols, transitions, blanks
    /// (overwritten) or agrees_from (the word length from which verdicts are right). Its right side
    /// has whole numbers, n for the automaton's states, s for its letters, +, -, *, /, ^, !
    /// (factorial), binom(a, b), log(a) (base 2), sqrt(a) and parentheses. Of an answer that is an
    /// automaton, you may also claim deterministic, minimal or halting (every run ends), and of a
    /// machine halting or weight-reducing
    #[arg(long = "claim", value_name = "CLAIM", help_heading = UNDER_TEST)]
    pub claims: Vec<Claim>,
}

impl ClaimOptions {
    /// Returns `subject` with the user's claims added to those that it makes itself.
    pub fn add_to<'a>(&self, mut subject: AnySubject<'a>) -> AnySubject<'a> {
        for claim in &self.claims {
            subject = subject.claiming(claim.clone());
        }
        subject
    }
}
