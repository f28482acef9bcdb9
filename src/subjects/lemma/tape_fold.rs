//! Lemma 2 on trial: the fold is right wherever the wrapped machine halts on at most m blanks.
//!
//! If that machine never halts, the mended fold must not accept at all, and the fold as printed must
//! not from m ≥ C on.

use crate::cases::generate::words::{DrawnWords, short_words};
use crate::cases::generate::{Drawn, lemmas};
use crate::check::{Builder, Draw, Expectation, Reference};
use crate::construction::{BuildError, Built, Profile};
use crate::model::{Claims, Ending, Letter, Machine, Run, Runner, Table};
use crate::paper::lemma2_fold::{self, Fold, FoldStyle};
use crate::paper::{Poly, SizeBounds};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TapeFold {
    Mended,
    AsPrinted,
}

impl Builder for TapeFold {
    type Input = Table;

    fn profile(&self) -> Profile {
        let (name, source) = match self {
            TapeFold::Mended => ("tape-fold", "Lemma 2"),
            TapeFold::AsPrinted => ("tape-fold-untagged", "Lemma 2, as printed"),
        };
        Profile {
            source,
            gives: "wrDHM, right for m ≥ C",
            refuted: *self == TapeFold::AsPrinted,
            max_states: 4,
            inputs: 2_000,
            ..Profile::of_lemma(name, "a DTM without end-markers")
        }
    }

    fn takes(&self, table: &Table) -> bool {
        !table.end_marked()
    }

    fn draw(&self, draw: &mut Draw) -> Drawn<Table> {
        Drawn::new(lemmas::busy_machine(draw.choices, draw.states, false))
    }

    fn words(&self, drawn: &Drawn<Table>, draw: &mut Draw, _: Claims) -> DrawnWords {
        super::words_for_machine(&drawn.input, draw)
    }

    fn build(&self, table: &Table) -> Result<Built, BuildError> {
        let count = |names: &[String]| Poly::constant(names.len() as u64);
        let size = lemma2_fold::size(SizeBounds {
            states: count(&table.parts().states),
            symbols: count(&table.parts().work),
            visits: Poly::ZERO,
        });
        let claims = Claims {
            weight_reducing: table.reduces_weight(),
            states: Some(size.states.at(1, table.alphabet().len())),
            symbols: Some(size.symbols.at(1, table.alphabet().len())),
            blank_cells: Some(0),
            ..Claims::default()
        };
        let style = if *self == TapeFold::Mended { FoldStyle::Tagged } else { FoldStyle::Untagged };
        Ok(Built::new(Fold::new(table.clone(), style), claims))
    }

    fn reference(&self, table: &Table) -> Box<dyn Reference> {
        Box::new(UnfoldedReference {
            fold: *self,
            runner: Runner::new(table.clone()),
            letters: table.alphabet().len(),
            halting_blanks: None,
        })
    }
}

/// The wrapped machine, on a tape with room on both sides.
struct UnfoldedReference {
    fold: TapeFold,
    runner: Runner,
    letters: usize,
    halting_blanks: Option<u64>,
}

impl Reference for UnfoldedReference {
    fn expect(&mut self, word: &[Letter], _: &Run, claims: Claims, max_steps: u64) -> Expectation {
        let (unfolded, m) = (self.runner.run(word, max_steps), word.len() as u64);
        // A machine may halt on one more blank than it overwrites. The paper's fold gets the
        // benefit of counting that one, so that it is refuted under either reading of "uses".
        let binds = match (self.fold, unfolded.halted()) {
            (TapeFold::Mended, true) => unfolded.blank_cells <= m,
            (TapeFold::Mended, false) => true,
            (TapeFold::AsPrinted, true) => unfolded.blank_cells < m,
            (TapeFold::AsPrinted, false) => claims.weight_reducing && self.halting_blanks() < m,
        };
        let fits = unfolded.halted() && binds;
        let visits = fits.then(|| 2 * unfolded.max_visits + 1);
        Expectation {
            halts: claims.weight_reducing || fits,
            verdict: unfolded.accepted().filter(|_| binds),
            counts_toward_declared_bound: fits,
            ..Expectation::new(Claims { visits, ..claims })
        }
    }
}

impl UnfoldedReference {
    /// The lemma's C, as far as the halting runs on the first 500 words show it.
    fn halting_blanks(&mut self) -> u64 {
        *self.halting_blanks.get_or_insert_with(|| {
            let words = short_words(self.letters, 511);
            let runs = words.iter().map(|word| self.runner.run(word, 100_000));
            let may_halt = runs.filter(|run| run.ending != Ending::NeverHalts);
            may_halt.map(|run| run.blank_cells).max().unwrap_or(0)
        })
    }
}
