//! What the check of one input may spend, with a preset for each use and the reason for it.
//!
//! Budgets count steps and not seconds, so that one seed gives one report on any computer. Only a
//! [deadline](crate::model::Deadline) cuts work by the clock. A [walk](crate::Walk) that the runner
//! takes in one go counts as a few steps.
//!
//! A check runs words, or else attempts a *proof* that the machine is right on all of them. It can
//! also do three other things:
//!
//! - It *lists* the machine's table, to check the rules that each row must obey, such as never to
//!   overwrite an end-marker. An *entry* of the table is a state with a symbol. Most tables are
//!   computed on demand and are far too large to list whole.
//! - It *counts* the table's states, symbols and transitions, to check a bound on the size. A count
//!   goes through entries as a listing does, but stores no rows.
//! - It checks Lemma 1's *counters*, which count the visits to each cell down from a limit k. The
//!   runs on words leave the counters out, so they have checks of their own.

use crate::model::{Document, Runner};

/// The limits and the switches for the check of one input. Start from one of the presets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// The most steps of one run, or of one proof. In a search, the words of one input share them.
    pub steps: u64,
    /// Some machines, such as Theorem 4's, decide short words by a slow recursion. If that is
    /// expected to take more steps than this, the word gets only a [short run](Budget::SHORT_RUN).
    pub most_expected_steps: u64,
    /// The bytes for the runner's cache of steps.
    pub memory: usize,
    /// The bytes for what the prover stores during a proof, or for a count.
    pub proof_memory: usize,
    /// How many entries of a computed table are listed. A table that comes written out is always
    /// checked whole.
    pub entries_to_list: usize,
    /// How many entries are counted to check a size that a built-in construction declares.
    pub entries_to_count: u64,
    /// How many entries are counted to check a size that the user claims.
    pub entries_for_user_claim: u64,
    /// How many steps of a run are repeated with Lemma 1's real counters.
    ///
    /// A machine may pick one of several methods, or *branches*, by the length of its word. Only
    /// one run of each branch is repeated: the first on a word where the machine claims to be
    /// right.
    pub steps_with_counters: u64,
    /// If the limit k of Lemma 1's counters is at most this, then every value of a counter is
    /// checked. For a larger k, the check takes only the values near k or near a power of two.
    pub most_counters_to_check: u64,
    /// Whether a run is stopped once it has used more visits or more blank cells than are claimed.
    pub stops_early: bool,
    /// Whether a run notes each change of [phase](crate::Machine::phase), such as from one sweep to
    /// the next. The changes become [features](crate::check::feature), which guide a fuzzer.
    pub notes_phases: bool,
    /// Whether walks are taken step by step on every input, as they are on one with few states.
    pub every_step: bool,
}

/// Single amounts, for code that makes a budget of its own or treats one run specially.
impl Budget {
    /// The steps that a word gets if its run has no hope of ending within the budget. A machine
    /// that takes the wrong branch on a word, or has too little tape for its work, shows it this
    /// soon.
    pub const SHORT_RUN: u64 = 1_000;

    /// If the deadline cuts the [second try](Budget::second_try) of a word, and either try has
    /// taken at least this many steps, then the machine may be hanging. Halting is then left
    /// undecided.
    pub const LONG_RUN: u64 = 10_000_000;

    /// The further steps that an input which the user gave gets for its needed words. They take a
    /// few seconds.
    pub const GIVEN_INPUT_RESERVE: u64 = 1_500_000_000;

    /// The [`proof_memory`](Budget::proof_memory) for a subject that must be proved and may not be
    /// sampled, which is an automaton or an expression given with `--against`. `hennie prove` gives
    /// its proofs as many bytes.
    pub const MEMORY_OF_A_SOLE_PROOF: usize = 768 << 20;

    /// The entries to count for a machine that is checked on its own, and not as one of many. They
    /// take a tenth of a second.
    pub const LONG_COUNT: u64 = 5_000_000;
}

/// The presets.
impl Budget {
    /// For `hennie run`, which shows a run as it is. So nothing is listed, repeated or cut short.
    /// The other presets start from this one, and so also inherit its limits for a proof and for a
    /// user's claim.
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

    /// For most inputs of a search. Listing an entry or taking a step with the counters is some
    /// thirty times slower than a step of a run, so those get far less than the words do.
    pub const QUICK: Budget = Budget {
        steps: 50_000_000,
        entries_to_list: 1_000,
        entries_to_count: 2_000,
        steps_with_counters: 25_000,
        // The higher limit covers the paper's machines up to n = 8, and takes a second, once for
        // each k. An unoptimized build, which `build.rs` detects, would take minutes. So its limit
        // covers only n ≤ 5.
        most_counters_to_check: if cfg!(unoptimized) { 1 << 18 } else { 1 << 24 },
        stops_early: true,
        ..Budget::JUST_RUN
    };

    /// For a case that is checked on its own, and for a few inputs of each search. Such a check can
    /// take seconds.
    pub const THOROUGH: Budget = Budget {
        steps: Budget::JUST_RUN.steps,
        entries_to_list: 200_000,
        entries_to_count: 200_000,
        steps_with_counters: 300_000,
        ..Budget::QUICK
    };

    /// For confirming or replaying a case whose machine was larger than claimed. That may have
    /// shown only in the longest count that any command makes, so this budget counts at least as
    /// far.
    pub const COUNTING: Budget = Budget {
        entries_to_count: 200_000_000,
        entries_for_user_claim: 200_000_000,
        proof_memory: 1 << 30,
        ..Budget::THOROUGH
    };

    /// For proving a machine right on all words. A proof meets every row that a run can use, so a
    /// listing would add little.
    pub const PROOF: Budget = Budget { entries_to_list: 0, ..Budget::QUICK };

    /// For most inputs of a fuzzer, which learns more from many short runs than from a long one.
    pub const FUZZ: Budget = Budget {
        steps: 60_000,
        most_expected_steps: 15_000,
        entries_for_user_claim: 10_000,
        stops_early: true,
        notes_phases: true,
        every_step: true,
        ..Budget::JUST_RUN
    };

    /// For the inputs of a fuzzer whose run is also repeated with Lemma 1's counters.
    pub const FUZZ_WITH_COUNTERS: Budget = Budget { steps_with_counters: 1_000, ..Budget::FUZZ };

    /// For a fuzzer that checks a [part of a proof](crate::induction::ProofStep).
    ///
    /// The steps are enough for a sparse automaton with twice the states that a search draws. Such
    /// costly inputs cannot crowd out the others, since the fuzzer shares its time among the sizes.
    /// `hennie triage` checks these inputs again with [`Budget::QUICK`], which in an optimized
    /// build has more of everything.
    pub const FUZZ_PROOF_STEP: Budget =
        Budget { steps: 10_000_000, most_counters_to_check: 1 << 22, ..Budget::FUZZ };

    /// For `hennie triage`, which checks a fuzzer's input again. It must see whatever the fuzzer
    /// saw, so it has far more of everything than [`Budget::FUZZ`].
    pub const TRIAGE: Budget = Budget { steps: 4_000_000, ..Budget::QUICK };
}

/// Budgets that are derived from another.
impl Budget {
    /// This budget, adapted to the `input` that a fuzzer's bytes stand for.
    ///
    /// The input of Lemmas 1 and 2 is itself a Turing machine, and gets far fewer steps. A drawn
    /// machine is tiny, so one that runs for long is not about to halt.
    pub fn for_fuzzer_input(self, input: &Document) -> Budget {
        const DRAWN_MACHINE_STEPS_DIVISOR: u64 = 10;
        const MOST_STEPS_OF_A_DRAWN_MACHINE: u64 = 40_000;

        if input.as_machine().is_none() {
            return self;
        }
        let steps = (self.steps / DRAWN_MACHINE_STEPS_DIVISOR).min(MOST_STEPS_OF_A_DRAWN_MACHINE);
        Budget { steps, ..self }
    }

    /// The budget for checking one edit that the shrinker proposes.
    ///
    /// The shrinker tries thousands of edits within the steps of one thorough check. So the caller
    /// asks to list or to count the table only if the failure would not show otherwise.
    pub fn for_shrinker_edit(lists_the_table: bool, counts_the_table: bool) -> Budget {
        let without_listing = Budget { entries_to_list: 0, ..Budget::QUICK };
        let preset = if lists_the_table { Budget::THOROUGH } else { without_listing };
        Budget {
            steps: Budget::QUICK.steps,
            most_expected_steps: Budget::QUICK.steps,
            entries_to_count: if counts_the_table { Budget::THOROUGH.entries_to_count } else { 0 },
            entries_for_user_claim: if counts_the_table { Budget::LONG_COUNT } else { 0 },
            ..preset
        }
    }

    /// A small part of this budget, for an attempt at a proof before any words are run. In a search
    /// that samples words, a drawn input gets no more than this for its proof, since it is one of
    /// many.
    ///
    /// Most such proofs take microseconds. With the whole budget, one that cannot be finished would
    /// take a hundred times as long as the words.
    pub fn quick_proof(self) -> Budget {
        const QUICK_PROOF_STEPS_DIVISOR: u64 = 50;
        Budget { steps: self.steps / QUICK_PROOF_STEPS_DIVISOR, proof_memory: 4 << 20, ..self }
    }

    /// A larger budget, for running a word again whose run did not end. In the first try, that word
    /// shared this budget's steps with the other words of its input.
    ///
    /// Nothing is listed or counted. The run is not stopped when it has used more visits or blank
    /// cells than are claimed, so that it can be shown to go on for ever.
    pub fn second_try(self) -> Budget {
        const SECOND_TRY_STEPS_MULTIPLIER: u64 = 20;
        const LEAST_STEPS_OF_A_SECOND_TRY: u64 = 100_000_000;

        let multiplied_steps = self.steps.saturating_mul(SECOND_TRY_STEPS_MULTIPLIER);
        Budget {
            steps: multiplied_steps.max(LEAST_STEPS_OF_A_SECOND_TRY),
            memory: self.memory,
            every_step: self.every_step,
            entries_for_user_claim: 0,
            ..Budget::JUST_RUN
        }
    }
}
