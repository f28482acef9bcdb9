//! The bytes of the target `steps`: which step of a proof, on which automaton, from which start.
//!
//! They are a recipe of a few bytes: a size, a seed for the automaton, some moves to add or drop,
//! and a seed for the start. So a mutation can change one move and keep all the rest.

use crate::automaton::{Direction, Scanned, Transition};
use crate::check::AnySubject;
use crate::choices::{Choices, Seeded};
use crate::document::Case;
use crate::generate::dense;

#[derive(Clone)]
pub(super) struct Recipe {
    /// The [`Recipe::mark`] of the step, n − 1, the turn, and three bytes for each seed.
    head: [u8; 9],
    /// The source, the symbol, the direction and the target of each move to add or drop.
    flips: Vec<[u8; 4]>,
}

impl Recipe {
    const MOST_FLIPS: usize = 24;

    pub fn read(bytes: &[u8]) -> Self {
        let head = std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0));
        let (flips, _) = bytes.get(head.len()..).unwrap_or_default().as_chunks();
        Recipe { head, flips: flips.iter().copied().take(Recipe::MOST_FLIPS).collect() }
    }

    pub fn bytes(&self) -> Vec<u8> {
        [&self.head, self.flips.as_flattened()].concat()
    }

    /// It comes from the name, so that the bytes mean the same whichever other steps are fuzzed.
    fn mark(step: &AnySubject) -> u8 {
        step.name().bytes().fold(0, |mark: u8, byte| mark.wrapping_mul(31).wrapping_add(byte))
    }

    /// The one of `steps` that this is for.
    pub fn step<'s, 'a>(&self, steps: &'s [AnySubject<'a>]) -> Option<&'s AnySubject<'a>> {
        let any = || steps.get(usize::from(self.head[0]).checked_rem(steps.len())?);
        steps.iter().find(|step| Recipe::mark(step) == self.head[0]).or_else(any)
    }

    /// `None` if the step has no start on this automaton.
    pub fn case(&self, subject: &AnySubject) -> Option<Case> {
        let step = subject.step.as_deref()?;
        let [_, n, turn, a, b, c, x, y, z] = self.head;
        let seeded = |seed: [u8; 3]| {
            Seeded::new(u32::from_le_bytes([seed[0], seed[1], seed[2], 0]).into(), 0)
        };
        let n = 1 + usize::from(n) % most_states(subject);
        let mut automaton =
            dense::automaton(&mut seeded([a, b, c]), step.kind(), n, usize::MAX, None);
        if !self.flips.is_empty() {
            let (mut draft, symbols) =
                (automaton.draft(), Vec::from_iter(Scanned::all(automaton.letters())));
            for [from, read, way, to] in self.flips.iter().map(|flip| flip.map(usize::from)) {
                let direction = [Direction::Right, Direction::Left][way % 2];
                draft.flip(Transition {
                    from: from % n,
                    read: symbols[read % symbols.len()],
                    direction,
                    to: to % n,
                });
            }
            automaton = draft.finish_as(step.kind());
        }
        let turn = usize::from(turn).checked_rem(step.turns(&automaton))?;
        Some(Case::of_step(&automaton, step.draw(&automaton, turn, &mut seeded([x, y, z]))))
    }

    /// A small change, or else a new recipe for one of `steps`, which are not none.
    pub fn mutated(mut self, steps: &[AnySubject], choices: &mut dyn Choices) -> Self {
        let mut byte = || choices.below(256) as u8;
        let (how, flip) = (byte() % 8, [byte(), byte(), byte(), byte()]);
        match how {
            0 if self.flips.len() < Recipe::MOST_FLIPS => self.flips.push(flip),
            1 => (self.head[2], self.head[6], self.head[7]) = (flip[0], flip[1], flip[2]),
            _ => {
                self = Recipe { head: std::array::from_fn(|_| byte()), flips: Vec::new() };
                let step = &steps[choices.below(steps.len())];
                // Large automata are costly, so the chance of an n falls as n grows.
                let n =
                    (0..3).fold(most_states(step), |most, _| choices.between(3.min(most), most));
                (self.head[0], self.head[1]) = (
                    Recipe::mark(step),
                    if choices.one_in(16) { choices.below(3) } else { n - 1 } as u8,
                );
            }
        }
        self
    }
}

/// Twice what a search draws.
fn most_states(step: &AnySubject) -> usize {
    (2 * step.profile().boundary_states).clamp(1, 256)
}
