//! The search for a word on which the machine seems wrong.
//!
//! The machine is given as an [`ExploredNfa`], and the language that it should accept as a DFA. The
//! search runs both side by side on all words at once: it explores their *product*, whose states
//! are *pairs* of a node of the NFA and a state of the DFA.
//!
//! A path through the NFA follows the machine's run letter by letter, and *guesses* what the rest
//! of the word will make the machine do. Each word has just one path with no wrong guess, and that
//! path carries the machine's verdict. So no subset construction is needed, and each pair can be
//! checked on its own. The search ends in one of three ways:
//!
//! - It meets a pair at which the two verdicts differ, at which the machine runs for ever and must
//!   not, or at which its run [needs confirming](NfaRunEnd::NeedsConfirming), as when it broke a
//!   rule about rows or a claim, or made more visits or used more blanks than the NFA follows. The
//!   word that led there is a *word to confirm*: the caller has to run the real machine on it, to
//!   see whether it fails.
//! - It runs out of new pairs. The search has then *closed*, and there is no word to confirm.
//! - It reaches a [`ProofLimit`].
//!
//! The search is breadth-first, and keeps together the pairs that one word reaches first. So the
//! word that it gives is the first word to confirm, by length and then in the order of the
//! alphabet.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::explored_nfa::{ExploredNfa, NfaMethod, NfaRunEnd};
use super::meter::{ProofBudgetMeter, ProofLimit};
use crate::construction::Built;
use crate::model::{ClaimedShape, EndlessRun, Letter, Word};
use crate::oracle::{DfaState, Language, LazyDfa};

/// The estimated bytes for one entry of [`ProductSearch::pairs`].
const BYTES_PER_PAIR: usize = 80;
/// The estimated bytes for one entry of [`ProductSearch::prefixes`].
const BYTES_PER_PREFIX: usize = 48;

/// Where the machine and the DFA stand after a word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct NfaDfaPair {
    /// The number of the NFA's node. It is `None` once the word has a letter that is in the DFA's
    /// alphabet and not in the machine's, since the machine rejects every such word.
    node: Option<u32>,
    /// The DFA's state.
    state: u32,
    /// The word's length, but at most `agrees_from`, which is the length from which the machine
    /// claims to be right. Longer words need not be told apart.
    capped_length: usize,
}

/// A word that is the first to reach some pairs. The word is stored as a shorter one and a letter.
struct Prefix {
    /// The index of the prefix that is this word without its last letter.
    parent: usize,
    last_letter: Letter,
    /// The indices of the pairs that this word is the first to reach.
    pairs: Range<usize>,
}

/// Why a search stopped before it had an answer.
pub(super) struct StoppedSearch {
    pub limit: ProofLimit,
    /// The word that the search was exploring when it reached the limit.
    pub word: Word,
}

/// One breadth-first search of the product.
pub(super) struct ProductSearch<'a, M: NfaMethod> {
    nfa: &'a mut ExploredNfa<M>,
    /// The machine that `nfa` stands for. It is asked for its claims, which are those of the
    /// machine without Lemma 1's counters, and for the letters of the input that the machine lacks.
    built: &'a Built,
    /// The DFA of the language that the machine should accept.
    dfa: Box<dyn LazyDfa>,
    /// Whether the machine's verdicts are held to those of `dfa`.
    demands_verdicts: bool,
    /// The pairs reached so far, in the order in which they were reached.
    pairs: IndexSet<NfaDfaPair, FxBuildHasher>,
    /// The queue of the search, by length and then in the order of the alphabet. Nothing is ever
    /// removed. Index 0 is the empty word, whose `parent` and `last_letter` mean nothing.
    prefixes: Vec<Prefix>,
}

impl<'a, M: NfaMethod> ProductSearch<'a, M> {
    /// A search that holds the machine `built` to `language`. Its `nfa` must be unexplored.
    ///
    /// # Panics
    /// If `language` has no DFA.
    pub fn new(nfa: &'a mut ExploredNfa<M>, built: &'a Built, language: &Language) -> Self {
        ProductSearch {
            nfa,
            built,
            dfa: language.dfa().expect("an attempt starts only if the language has a DFA"),
            demands_verdicts: language.demands_verdicts(),
            pairs: IndexSet::default(),
            prefixes: Vec::new(),
        }
    }

    /// The first word on which something seems wrong, or `None` if the search closes. The `meter`
    /// holds the search to its limits on memory, steps and time.
    pub fn first_word_to_confirm(
        mut self,
        meter: &mut ProofBudgetMeter,
    ) -> Result<Option<Word>, StoppedSearch> {
        self.add_empty_word(meter).map_err(|limit| StoppedSearch { limit, word: Word::new() })?;

        let mut prefix = 0;
        while prefix < self.prefixes.len() {
            match self.needs_confirming(prefix, meter) {
                Ok(false) => {}
                Ok(true) => return Ok(Some(self.word_of(prefix))),
                Err(limit) => return Err(StoppedSearch { limit, word: self.word_of(prefix) }),
            }
            for letter in 0..self.nfa.letters {
                if let Err(limit) = self.extend(prefix, letter, meter) {
                    let mut word = self.word_of(prefix);
                    word.push(letter);
                    return Err(StoppedSearch { limit, word });
                }
            }
            prefix += 1;
        }
        Ok(None)
    }

    /// Adds the empty word, which pairs each initial node of the NFA with the DFA's initial state.
    fn add_empty_word(&mut self, meter: &mut ProofBudgetMeter) -> Result<(), ProofLimit> {
        let initial_state = 0;
        for edge_into_initial_node in self.nfa.start(meter)? {
            let node = Some(edge_into_initial_node.target as u32);
            self.pairs.insert(NfaDfaPair { node, state: initial_state, capped_length: 0 });
        }
        self.prefixes.push(Prefix { parent: 0, last_letter: 0, pairs: 0..self.pairs.len() });
        Ok(())
    }

    /// Whether something seems wrong if the word ends after the prefix with index `prefix`.
    fn needs_confirming(
        &mut self,
        prefix: usize,
        meter: &mut ProofBudgetMeter,
    ) -> Result<bool, ProofLimit> {
        let agrees_from = self.built.claims_without_counters.agrees_from;
        for index in self.prefixes[prefix].pairs.clone() {
            meter.check(self.memory())?;
            let NfaDfaPair { node, state, capped_length } = self.pairs[index];
            let run_end = match node {
                Some(node) => self.nfa.finish(node as usize, meter)?,
                None => Some(NfaRunEnd::Halted { accepted: false }),
            };
            // With no end, the path to this node made a guess that is wrong for this word.
            let Some(run_end) = run_end else { continue };
            let must_agree = self.demands_verdicts && capped_length == agrees_from;
            if self.seems_wrong(run_end, state as DfaState, must_agree) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a run with this end seems wrong, on a word that takes the DFA to `state`.
    fn seems_wrong(&self, run_end: NfaRunEnd, state: DfaState, must_agree: bool) -> bool {
        let accepted = match run_end {
            NfaRunEnd::NeedsConfirming => return true,
            NfaRunEnd::Halted { accepted } => accepted,
            NfaRunEnd::Endless(endless) => {
                if !self.dfa.allows_an_endless_run(state) || self.breaks_a_claim(endless) {
                    return true;
                }
                false
            }
        };
        must_agree && accepted != self.dfa.accepts(state)
    }

    /// Whether the machine claims something that every run of this `endless` sort breaks.
    fn breaks_a_claim(&self, endless: EndlessRun) -> bool {
        let claims = &self.built.claims_without_counters;
        let has_a_bound_to_break = match endless {
            EndlessRun::Cycle => claims.visits.is_some(),
            EndlessRun::Drift => claims.blank_cells.is_some(),
            EndlessRun::Unclassified => claims.visits.is_some() || claims.blank_cells.is_some(),
        };
        has_a_bound_to_break || claims.has_shape(ClaimedShape::Halting)
    }

    /// Follows `letter` from each pair of the prefix with index `parent`. If that reaches new
    /// pairs, the longer word joins the queue.
    fn extend(
        &mut self,
        parent: usize,
        letter: Letter,
        meter: &mut ProofBudgetMeter,
    ) -> Result<(), ProofLimit> {
        let agrees_from = self.built.claims_without_counters.agrees_from;
        let machine_has_letter = !self.built.missing_letters().contains(&letter);
        let first_new_pair = self.pairs.len();

        for index in self.prefixes[parent].pairs.clone() {
            meter.check(self.memory())?;
            let pair = self.pairs[index];
            let state = self.dfa.next(pair.state as DfaState, letter) as u32;
            let capped_length = agrees_from.min(pair.capped_length + 1);
            if let Some(node) = pair.node
                && machine_has_letter
            {
                for edge in self.nfa.follow(node as usize, letter, meter)? {
                    let node = Some(edge.target as u32);
                    self.pairs.insert(NfaDfaPair { node, state, capped_length });
                }
            } else {
                self.pairs.insert(NfaDfaPair { node: None, state, capped_length });
            }
        }

        let pairs = first_new_pair..self.pairs.len();
        if !pairs.is_empty() {
            self.prefixes.push(Prefix { parent, last_letter: letter, pairs });
        }
        Ok(())
    }

    /// About how many bytes the search holds, with both automata.
    fn memory(&self) -> usize {
        self.nfa.memory()
            + self.dfa.memory()
            + BYTES_PER_PAIR * self.pairs.len()
            + BYTES_PER_PREFIX * self.prefixes.len()
    }

    /// The letters of the prefix with index `prefix`.
    fn word_of(&self, mut prefix: usize) -> Word {
        let mut word = Word::new();
        while prefix > 0 {
            word.push(self.prefixes[prefix].last_letter);
            prefix = self.prefixes[prefix].parent;
        }
        word.reverse();
        word
    }
}
