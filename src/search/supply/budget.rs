//! What the check of input number i may spend.
//!
//! All the words of an input share the plan's `max_steps`, which is the budget's `steps`. Some
//! inputs also get a *reserve*: more steps, which the checker gets apart from the budget and spends
//! only on the *needed* words. Those are one accepted and one rejected word from each range of
//! lengths in which the machine works in one way.
//!
//! Besides running words, a check goes through *entries* of the machine's table, each a state with
//! a symbol, to check their rows and to count the table's size. One entry takes far longer than one
//! step of a run. So most inputs get the small allowances of [`Budget::QUICK`] for that, and a few
//! get those of [`Budget::THOROUGH`]. A *costly* input is a member of a costly family. A *large*
//! input is drawn with many states, many letters or long words, and the way in which it is large is
//! called its *boundary*.

use super::InputSupply;
use crate::cases::generate::InputDecision;
use crate::check::InputOrigin;
use crate::tuning::{self, Budget};

impl InputSupply<'_> {
    /// The budget for checking input `number`.
    pub fn budget(&self, number: u64) -> Budget {
        let steps = self.plan.checks.max_steps();
        let steps_with_reserve = steps.saturating_add(self.reserve_steps(number));
        if self.subject.must_be_proved {
            // The subject is an answer that the user submitted, such as an automaton. No sample of
            // words could decide it, so its only check is a proof, which gets the reserve too and
            // more memory.
            return Budget {
                steps: steps_with_reserve,
                proof_memory: Budget::MEMORY_OF_A_SOLE_PROOF,
                ..Budget::PROOF
            };
        }

        // A search `proves` if it is to prove each machine on all words, in place of a sample.
        let preset = if self.proves() {
            Budget::PROOF
        } else if self.is_checked_thoroughly(number) {
            Budget::THOROUGH
        } else {
            Budget::QUICK
        };
        // This is how far the table is counted to check the size that a built-in subject declares.
        let entries_to_count = if self.origin() == InputOrigin::Given {
            Budget::LONG_COUNT
        } else if self.costly_case(number).is_some() {
            Budget::THOROUGH.entries_to_count
        } else {
            preset.entries_to_count
        };
        Budget {
            steps,
            entries_to_count,
            // Counting a table for a size that the user claims may take as long as the words do.
            // Each entry takes the effort of one new row.
            entries_for_user_claim: steps_with_reserve / tuning::EFFORT_OF_A_NEW_ROW,
            every_step: self.plan.checks.every_step,
            ..preset
        }
    }

    /// Whether input `number` gets the thorough budget. The first input does, and so do a few
    /// others that the seed picks. A large input is likelier to be picked.
    fn is_checked_thoroughly(&self, number: u64) -> bool {
        let is_large = self.large_sizes(number).boundary().is_some();
        let one_in =
            if is_large { tuning::THOROUGH_AT_A_BOUNDARY_ONE_IN } else { tuning::THOROUGH_ONE_IN };
        // The draw is below `one_in`, and depends only on the seed and the input's number.
        number == 0 || InputDecision::Thorough.draw(self.plan.inputs.seed(), number, one_in) == 0
    }

    /// The reserve of input `number`, in steps.
    pub(super) fn reserve_steps(&self, number: u64) -> u64 {
        let max_steps = self.plan.checks.max_steps();
        if self.costly_case(number).is_some() {
            max_steps.saturating_mul(tuning::COSTLY_RESERVE_MULTIPLIER)
        } else if self.subject.part_of.is_some() {
            // The subject is checked only as a part of another subject's proof.
            0
        } else if self.sizes.exceeds_default_limits(self.large_sizes(number)) {
            // The input is *far*: it is larger than any that a search of the default length draws.
            max_steps.saturating_mul(tuning::FAR_INPUT_RESERVE_MULTIPLIER)
        } else {
            self.plan.checks.reserve
        }
    }
}
