//! Tests Lemma 2: the blanks that a machine uses can be folded onto a second track of its word.
//!
//! The construction under test is [`Fold`]. Its input is a Turing machine without end-markers,
//! given as a [`Table`]. The folded machine is compared with that input machine, which runs on an
//! ordinary, unfolded tape. Below, m is the length of the word, and C is the lemma's bound on the
//! blanks that any *halting* run of the input machine uses.
//!
//! The paper's fold is wrong. In a run that never halts, the blanks from the left and from the
//! right can meet on the shared track, and the fold may then accept. So there are two subjects.
//!
//! - [`TapeFold::Tagged`] must give the input machine's verdict if that machine halts and
//!   overwrites at most m blanks. If the input machine never halts, this fold must not accept.
//! - [`TapeFold::Untagged`] must give the input machine's verdict if that machine halts and
//!   overwrites fewer than m blanks. If the input machine never halts, is weight-reducing and has
//!   C < m, this fold must not accept.

use crate::cases::generate::words::{DrawnWords, short_words};
use crate::cases::generate::{Drawn, lemmas};
use crate::check::{Builder, Draw, Expectation, Reference};
use crate::construction::{BuildError, Built, Profile};
use crate::model::{Claims, Letter, Machine, Run, Runner, Table};
use crate::paper::lemma2_fold::{self, Fold, FoldStyle};
use crate::paper::{Poly, SizeBounds};

/// The most words that are run to estimate C. On two letters, these are all words up to length 8.
const WORDS_TO_ESTIMATE_C: usize = 511;

/// The step limit for each of the runs that estimate C.
const STEPS_TO_ESTIMATE_C: u64 = 100_000;

/// The two subjects for Lemma 2.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TapeFold {
    /// The corrected fold. Each folded symbol is tagged with the side that wrote it, and the
    /// machine rejects rather than overwrite a symbol of the other side.
    Tagged,
    /// The fold as the paper prints it, without tags. A search is expected to refute it.
    Untagged,
}

impl Builder for TapeFold {
    type Input = Table;

    fn profile(&self) -> Profile {
        let (name, source) = match self {
            TapeFold::Tagged => ("tape-fold", "Lemma 2"),
            TapeFold::Untagged => ("tape-fold-untagged", "Lemma 2, as printed"),
        };
        Profile {
            source,
            // A wrDHM is a weight-reducing deterministic Hennie machine.
            gives: "wrDHM, right for m ≥ C",
            refuted: *self == TapeFold::Untagged,
            // By default a search draws `inputs` machines, of which the ordinary ones have up to
            // `max_states` states.
            max_states: 4,
            inputs: 2_000,
            ..Profile::of_lemma(name, "a DTM without end-markers")
        }
    }

    fn takes(&self, table: &Table) -> bool {
        !table.end_marked()
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Table> {
        // `busy_machine` draws a few machines and keeps the one that does most on a short word,
        // since most random machines halt at once. It also serves Lemma 1, whose machines may have
        // end-markers.
        let for_lemma_1 = false;
        Drawn::new(lemmas::busy_machine(draw.choices, draw.states, for_lemma_1))
    }

    fn words(&self, drawn: &Drawn<Table>, draw: &mut Draw, _: Claims) -> DrawnWords {
        super::words_for_machine(&drawn.input, draw)
    }

    /// Folds the machine. The bound on visits depends on the input machine's run on the word, so
    /// `UnfoldedReference::expect` supplies it.
    fn build(&self, table: &Table) -> Result<Built, BuildError> {
        let parts = table.parts();
        let size = lemma2_fold::size(SizeBounds {
            states: Poly::constant(parts.states.len() as u64),
            symbols: Poly::constant(parts.work.len() as u64),
            // Only the states and the symbols of `size` are used.
            visits: Poly::ZERO,
        });
        // These polynomials do not mention n, so any value of n will do.
        let any_n = 1;
        let letters = table.alphabet().len();
        let claims = Claims {
            weight_reducing: table.reduces_weight(),
            states: Some(size.states.at(any_n, letters)),
            symbols: Some(size.symbols.at(any_n, letters)),
            blank_cells: Some(0),
            ..Claims::default()
        };
        let style = match self {
            TapeFold::Tagged => FoldStyle::Tagged,
            TapeFold::Untagged => FoldStyle::Untagged,
        };
        Ok(Built::new(Fold::new(table.clone(), style), claims))
    }

    fn reference(&self, table: &Table) -> Box<dyn Reference> {
        Box::new(UnfoldedReference {
            fold: *self,
            runner: Runner::new(table.clone()),
            letters: table.alphabet().len(),
            cached_c: None,
        })
    }
}

/// The input machine, on a tape with endless blanks on both sides.
struct UnfoldedReference {
    /// Which fold is under test.
    fold: TapeFold,
    /// Runs the input machine.
    runner: Runner,
    /// The size of the input machine's alphabet.
    letters: usize,
    /// The result of [`UnfoldedReference::estimated_c`], once it has been needed.
    cached_c: Option<u64>,
}

impl Reference for UnfoldedReference {
    fn expect(&mut self, word: &[Letter], _: &Run, claims: Claims, max_steps: u64) -> Expectation {
        let unfolded = self.runner.run(word, max_steps);
        let must_agree = self.must_agree(&unfolded, word.len() as u64, claims);
        // The run *fits* if it halts and the second track has room for its blanks.
        let whole_run_fits = must_agree && unfolded.halted();

        // A folded cell stands for two unfolded cells, and an end-marker can get one visit more
        // than the cell beside it.
        let visits = if whole_run_fits { Some(2 * unfolded.max_visits + 1) } else { None };
        Expectation {
            halts: claims.weight_reducing || whole_run_fits,
            verdict: if must_agree { unfolded.accepted() } else { None },
            // Nothing is promised about the visits of a run that does not fit on the word. So a
            // report leaves such a run out when it gives the most visits that it saw.
            counts_toward_declared_bound: whole_run_fits,
            ..Expectation::new(Claims { visits, ..claims })
        }
    }
}

impl UnfoldedReference {
    /// Whether the fold must give the verdict of `unfolded`, the input machine's run on a word of
    /// `m` letters. The top of the file lists the cases.
    fn must_agree(&mut self, unfolded: &Run, m: u64, claims: Claims) -> bool {
        match self.fold {
            TapeFold::Tagged => !unfolded.halted() || unfolded.blank_cells <= m,
            // A machine may halt on one more blank than it overwrites, and the paper does not say
            // whether it "uses" that blank. Counting it, with `<` in place of `<=`, asks less of
            // the paper's fold. So a counterexample refutes the lemma under either reading.
            TapeFold::Untagged if unfolded.halted() => unfolded.blank_cells < m,
            TapeFold::Untagged => claims.weight_reducing && self.estimated_c() < m,
        }
    }

    /// An estimate of the lemma's C: the most blanks that the input machine overwrites on any short
    /// word, leaving out the runs that are known never to halt.
    fn estimated_c(&mut self) -> u64 {
        if let Some(c) = self.cached_c {
            return c;
        }
        let mut c = 0;
        for word in short_words(self.letters, WORDS_TO_ESTIMATE_C) {
            let run = self.runner.run(&word, STEPS_TO_ESTIMATE_C);
            if run.endless().is_none() {
                c = c.max(run.blank_cells);
            }
        }
        self.cached_c = Some(c);
        c
    }
}
