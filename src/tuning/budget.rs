//! What a check may spend. Each preset stands here with its reason.
//!
//! Budgets count steps and not seconds, so one seed gives one report on any computer. Only a
//! [deadline](crate::model::Deadline) cuts work by the clock. A walk that is taken in bulk counts as a few steps.

use crate::construction::Built;
use crate::model::{Document, NumberedMachine, Runner};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// The steps of one run, or of one proof.
    pub steps: u64,
    /// A word that its construction expects to take more steps gets only a [short run](Budget::SHORT_RUN).
    pub most_expected_steps: u64,
    /// The bytes for the runner's cache, and those for a proof's tables or a count.
    pub memory: usize,
    pub proof_memory: usize,
    /// How many entries of a computed table are listed. A listed table is always checked whole.
    pub entries_to_list: usize,
    /// How many entries are counted for a declared size, and for one that the user claims.
    pub entries_to_count: u64,
    pub entries_for_user_claim: u64,
    /// The steps repeated with Lemma 1's real counters, on the first word of each branch that counts.
    pub steps_with_counters: u64,
    /// Every one of those counters is gone through if they are at most this many, and else the edges.
    pub most_counters_to_check: u64,
    /// Whether a run that is past its claims may be cut short.
    pub stops_early: bool,
    /// Whether a run's changes of phase are noted, as features.
    pub notes_phases: bool,
    /// Whether walks are taken step by step on a large input too.
    pub every_step: bool,
}

impl Budget {
    /// A machine that takes the wrong branch on a word, or runs out of room, shows it this soon.
    pub const SHORT_RUN: u64 = 1_000;
    /// A run that the deadline cuts after this many steps, with nothing to explain them, is in doubt.
    pub const LONG_RUN: u64 = 10_000_000;
    /// The further steps for the words that a user's own input needs most: a few seconds' worth.
    pub const GIVEN_INPUT_RESERVE: u64 = 1_500_000_000;

    /// The bytes for a proof that is all that the user asks for. `hennie prove` gives its tables as many.
    pub const MEMORY_OF_A_SOLE_PROOF: usize = 768 << 20;

    /// This many entries take a tenth of a second, which a machine that is checked on its own is worth.
    pub const LONG_COUNT: u64 = 5_000_000;

    /// `hennie run` shows a run as it is, so nothing is listed, repeated or cut short.
    pub const JUST_RUN: Budget = Budget {
        steps: 2_000_000_000,
        most_expected_steps: u64::MAX,
        memory: Runner::MEMORY,
        proof_memory: 64 << 20,
        entries_to_list: 0,
        entries_to_count: 0,
        entries_for_user_claim: Budget::LONG_COUNT,
        steps_with_counters: 0,
        most_counters_to_check: 0,
        stops_early: false,
        notes_phases: false,
        every_step: false,
    };

    /// Most inputs of a search. Listing and counters are some thirty times slower than a run, so
    /// they get far fewer steps than the words do.
    pub const QUICK: Budget = Budget {
        steps: 50_000_000,
        entries_to_list: 1_000,
        entries_to_count: 2_000,
        steps_with_counters: 25_000,
        // That covers the paper's machines up to n = 8, and takes a second, once for each k.
        // Unoptimized it would take minutes, so there it covers only n ≤ 5.
        most_counters_to_check: if cfg!(unoptimized) { 1 << 18 } else { 1 << 24 },
        stops_early: true,
        ..Budget::JUST_RUN
    };

    /// A case that is checked on its own, and a few inputs of a search, can take seconds.
    pub const THOROUGH: Budget = Budget {
        steps: Budget::JUST_RUN.steps,
        entries_to_list: 200_000,
        entries_to_count: 200_000,
        steps_with_counters: 300_000,
        ..Budget::QUICK
    };

    /// A stored failure of size may have come from the longest count that any command makes.
    pub const COUNTING: Budget = Budget {
        entries_to_count: 200_000_000,
        entries_for_user_claim: 200_000_000,
        proof_memory: 1 << 30,
        ..Budget::THOROUGH
    };

    /// A proof meets every row that a run can use, so listing would add little.
    pub const PROOF: Budget = Budget { entries_to_list: 0, ..Budget::QUICK };

    /// A fuzzer learns more from many short runs than from a long one.
    pub const FUZZ: Budget = Budget {
        steps: 60_000,
        most_expected_steps: 15_000,
        entries_for_user_claim: 10_000,
        stops_early: true,
        notes_phases: true,
        every_step: true,
        ..Budget::JUST_RUN
    };
    pub const FUZZ_WITH_COUNTERS: Budget = Budget { steps_with_counters: 1_000, ..Budget::FUZZ };

    /// A step on a sparse automaton of twice the usual size fits in this, and the costly ones get
    /// only their share of the time. [`Budget::QUICK`] has more of everything, for `triage`.
    pub const FUZZ_PROOF_STEP: Budget =
        Budget { steps: 10_000_000, most_counters_to_check: 1 << 22, ..Budget::FUZZ };

    /// `triage` must see again whatever a fuzzer saw, so it has far more of everything.
    pub const TRIAGE: Budget = Budget { steps: 4_000_000, ..Budget::QUICK };

    /// Whether the runs of `built` take its walks in bulk. A walk rewrites nothing, so a machine that
    /// claims to reduce weight must be seen to take those steps.
    pub fn takes_walks(self, built: &Built, input: &Document) -> bool {
        !self.every_step
            && input.states() > super::MOST_STATES_OF_A_SMALL_INPUT
            && !built.claims_without_counters.weight_reducing
    }

    /// For `machine`, which is that of `built` or stands in for it.
    pub fn runner(self, machine: NumberedMachine, built: &Built, input: &Document) -> Runner {
        let runner = Runner::of(machine).with_memory(self.memory);
        if self.takes_walks(built, input) { runner } else { runner.taking_every_step() }
    }

    /// For a fuzzer's input. A drawn machine is tiny, so one that runs for long is not about to halt.
    pub fn for_fuzzer_input(self, input: &Document) -> Budget {
        let is_tiny = input.as_machine().is_some();
        Budget { steps: if is_tiny { (self.steps / 10).min(40_000) } else { self.steps }, ..self }
    }

    /// One edit of the shrinker, which tries thousands within the steps of one thorough check. It
    /// neither lists nor counts, unless the failure needs that.
    pub fn for_shrinker_edit(lists: bool, counts: bool) -> Budget {
        let (Budget { steps, .. }, usual) =
            (Budget::QUICK, if lists { Budget::THOROUGH } else { Budget::PROOF });
        let [count, count_for_the_user] =
            if counts { [Budget::THOROUGH.entries_to_count, Budget::LONG_COUNT] } else { [0; 2] };
        Budget {
            steps,
            most_expected_steps: steps,
            entries_to_count: count,
            entries_for_user_claim: count_for_the_user,
            ..usual
        }
    }

    /// For proving one of many drawn tables before its words are run. Most such proofs take
    /// microseconds, and one that cannot close would otherwise take a hundred times as long as the words.
    pub fn quick_proof(self) -> Budget {
        Budget { steps: self.steps / 50, proof_memory: 4 << 20, ..self }
    }

    /// For a run that did not end within its share of `self`. Its claims no longer cut it short,
    /// so that it can be shown to go on for ever.
    pub fn second_try(self) -> Budget {
        let steps = self.steps.saturating_mul(20).max(100_000_000);
        let Budget { memory, every_step, .. } = self;
        Budget { steps, memory, every_step, entries_for_user_claim: 0, ..Budget::JUST_RUN }
    }
}
